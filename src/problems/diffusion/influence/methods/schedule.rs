//! How large the pool is in each round.
//!
//! Its sizes lie on a ladder that is fixed in advance, and the risk is split between all the rungs. So the
//! limits hold on every rung at once, and the rule for which to visit and when to stop can be anything.

use std::time::Instant;

use super::rounds::{Counts, Plan, Rounds};
use crate::Result;
use crate::coverage;
use crate::diffusion::influence::bound::confidence::Confidence;
use crate::diffusion::influence::sample::pool::{Pool, Shortage};
use crate::diffusion::sampler::Purpose;
use crate::search::{Effort, TimeLimit, params};

params! {
    ScheduleParams {
        /// The first round has 4,096 sets, or fewer if they are large.
        first_rung: usize = 36,
        /// Sets are large if they hold this many nodes together before that.
        first_entries: usize = 1_000_000,
        /// A small pool predicts poorly, so the next is at most 32 times as large.
        longest_climb: usize = 5 * RUNGS_PER_DOUBLING,
        /// The sample for an exact method has at most 262,144 sets.
        exact_rung: usize = 60,
        /// It stops sooner once the distinct sets hold this many nodes, so that the search can end.
        exact_entries: usize = 30_000,
        /// The share of the time left for drawing sets. The rest is for solving and validating.
        sampling_time: f64 = 0.6,
        /// The coverage solver stops at the wanted gap over this, so that sampling may use up the rest.
        solver_divisor: f64 = 10.0,
        /// The share of a round's time that the next one saves, since those sets are drawn already.
        drawn_share: f64 = 0.3,
        /// The next round aims at this share of the gap, because a near miss costs a whole round.
        aim: f64 = 0.95,
    }
}

pub(super) const RUNGS: usize = 112;
pub(super) const RUNGS_PER_DOUBLING: usize = 4;

pub(super) fn sets_at(rung: usize) -> usize {
    (8.0 * (rung as f64 / RUNGS_PER_DOUBLING as f64).exp2()).round() as usize
}

/// Grows the pool over `rungs`, until it holds so many `entries`. Returns the last rung reached.
fn climb(
    pool: &mut Pool,
    rungs: impl Iterator<Item = usize>,
    entries: usize,
    time_limit: &TimeLimit,
) -> Option<usize> {
    rungs.take_while(|&rung| pool.entries() < entries && pool.grow(sets_at(rung), time_limit)).last()
}

/// Each rung has an upper limit and a lower one, whose sets no other round sees.
pub(super) fn plan(rounds: &Rounds, rung: usize, method: coverage::Method, gap: f64) -> Plan {
    let confidence = Confidence::new(rounds.network().len(), 2 * RUNGS * rounds.schedules);
    Plan { method, gap, confidence, validation: Purpose::Validation(rung as u8), narrows: true }
}

/// Plays rounds until the certified gap is at most `gap`.
pub(crate) fn close_gap(rounds: &mut Rounds, gap: f64) -> Result<()> {
    let (mut rungs, mut entries, mut method) =
        (0..=PARAMS.first_rung, PARAMS.first_entries, coverage::Method::Heuristic);
    let began = Instant::now();
    while let Some(rung) =
        climb(&mut rounds.pool, rungs, entries, &rounds.time_limit.share(PARAMS.sampling_time))
    {
        let plan = plan(rounds, rung, method, gap / PARAMS.solver_divisor);
        let Some(counts) = rounds.play(plan)? else { break };
        if rounds.certified_gap() <= gap {
            return Ok(());
        }
        // More sets cannot mend a gap that the coverage solver leaves; a tree search can.
        let (sampling_gap, solver_gap) = (
            predict(plan, &counts, rung, rung) - counts.most / counts.covered + 1.0,
            counts.most / counts.covered - 1.0,
        );
        if rounds.run.effort == Effort::Auto && solver_gap > sampling_gap.max(gap / 2.0) {
            method = coverage::Method::Auto;
        }
        // All rounds so far took a little longer than one round of this size would.
        let affords = |next: &usize| {
            let needed =
                began.elapsed().mul_f64(sets_at(*next) as f64 / sets_at(rung) as f64 - PARAMS.drawn_share);
            rounds.time_limit.remaining().is_none_or(|left| needed <= left)
        };
        let within_reach = (rung + 1..RUNGS).take(PARAMS.longest_climb).take_while(affords);
        let enough =
            within_reach.clone().find(|&next| predict(plan, &counts, rung, next) <= PARAMS.aim * gap);
        let Some(next) = enough.or(within_reach.last()) else { break };
        (rungs, entries) = (rung + 1..=next, usize::MAX);
    }
    rounds.give_up();
    Ok(())
}

/// The certified gap on the rung `next`, if the seeds meet the same share of its sets.
fn predict(plan: Plan, counts: &Counts, rung: usize, next: usize) -> f64 {
    let (sets, growth) = (sets_at(next), sets_at(next) as f64 / sets_at(rung) as f64);
    // Seeds do better in their own pool than outside it, by a share that shrinks as the pool grows.
    let overfit = (counts.covered - counts.validated).max(0.0) / growth;
    let most = (counts.validated + overfit) * counts.most / counts.covered;
    plan.confidence.upper(growth * most, sets) / plan.confidence.lower(growth * counts.validated, sets) - 1.0
}

/// Returns the rung reached.
pub(crate) fn grow_for_exact_method(pool: &mut Pool, time_limit: &TimeLimit) -> Option<usize> {
    climb(pool, 0..=PARAMS.exact_rung, PARAMS.exact_entries, time_limit)
}

/// One round on a pool that is small enough for an exact method.
pub(crate) fn solve_once(rounds: &mut Rounds, method: coverage::Method) -> Result<()> {
    let rung = grow_for_exact_method(&mut rounds.pool, &rounds.time_limit);
    let played = rung.map(|rung| rounds.play(plan(rounds, rung, method, 0.0))).transpose()?.flatten();
    if played.is_none() || rounds.pool.shortage == Some(Shortage::Memory) {
        rounds.give_up();
    }
    Ok(())
}
