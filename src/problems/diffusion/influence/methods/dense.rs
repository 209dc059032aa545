//! The schedule for dense networks, whose reverse-reachable sets are large.
//!
//! A coverage solver passes over its pool hundreds of times, and few large sets recur. So here the bound comes
//! from one pass over sets that are not stored, and the seeds from a pool that keeps only the core: the nodes
//! that lead in that bound. The sizes and the risks are those of [`schedule`](super::schedule).

use std::time::Instant;

use super::rounds::{Plan, Rounds};
use super::schedule::{self, RUNGS, RUNGS_PER_DOUBLING, plan, sets_at};
use crate::diffusion::influence::bound::stream::Stream;
use crate::diffusion::influence::sample::pool::Pool;
use crate::diffusion::sampler::Purpose;
use crate::search::params;
use crate::{Result, coverage};

params! {
    DenseParams {
        /// With fewer arcs for each node, hubs stand out, and leaving out minor nodes keeps the pool small enough.
        least_mean_degree: usize = 20,
        /// Sets are large if they hold this many nodes on average.
        least_mean_size: f64 = 5.0,
        /// So many sets show that.
        probe_sets: usize = 500,
        /// For fewer seeds, a tree search on the pool can close the LP's gap.
        fewest_picks: usize = 5,
        /// The core's nodes for each seed. It is wide, since the LP favours other nodes than a selection does.
        core_per_pick: usize = 6,
        /// With these on top.
        core_spare: usize = 100,
        /// The first round has 4,096 sets.
        first_rung: usize = 36,
        /// A small round predicts poorly, so the next is at most 32 times as large.
        longest_climb: usize = 5 * RUNGS_PER_DOUBLING,
        /// The seeds are chosen last on a pool whose sampling error is this share of the gap.
        choosing_error: f64 = 0.8,
        /// More sets are drawn to close the gap only while their error stays above this share of it.
        least_error: f64 = 0.33,
        /// A round aims at this share of the gap, because a near miss costs another.
        aim: f64 = 0.97,
    }
}

pub(crate) fn suits(rounds: &Rounds) -> bool {
    let rules = &rounds.run.rules;
    let picks = rules.size - rules.required.len();
    rules.side.is_none()
        && picks >= PARAMS.fewest_picks
        && rounds.network().arcs.entries().len() >= PARAMS.least_mean_degree * rules.choices.len()
        && rules.free().count() > 2 * core_size(picks)
        && rounds.pool.reverse.mean_size(PARAMS.probe_sets, rounds.run.seed, &rounds.time_limit)
            >= PARAMS.least_mean_size
}

fn core_size(picks: usize) -> usize {
    PARAMS.core_per_pick * picks + PARAMS.core_spare
}

/// Plays rounds until the certified gap is at most `gap`, or what is left of it is the LP's own. If the caller
/// `insists`, the usual schedule then takes over, since its tree search can get below that.
pub(crate) fn close_gap(rounds: &mut Rounds, gap: f64, insists: bool) -> Result<()> {
    rounds.schedules += usize::from(insists);
    let (run, began) = (rounds.run, Instant::now());
    let mut stream = Stream::new(run, rounds.seeds());
    let (mut rung, mut choosing_rung) = (PARAMS.first_rung, RUNGS);
    loop {
        // Local search takes several times the rest of the run here, and adds little to greedy.
        let (plan, sets) = (plan(rounds, rung, coverage::Method::Greedy, 0.0), sets_at(rung));
        let plan = Plan { validation: Purpose::Validation((RUNGS + rung) as u8), ..plan };
        let Some(most) = stream.bound(&rounds.pool.reverse, sets, &rounds.time_limit) else { break };
        rounds.limit_by(plan, most, sets);
        if rung <= choosing_rung && !choose_in_core(rounds, &stream, plan, sets)? {
            break;
        }
        let Some(hits) = rounds.validate(plan, sets) else { break };
        if rounds.certified_gap() <= gap {
            return Ok(());
        }
        // The certified gap on a later rung, if the seeds met `hits` of these sets and none could meet over `most`.
        let predict = |next: usize, most: f64| {
            let (later, growth) = (sets_at(next), sets_at(next) as f64 / sets as f64);
            plan.confidence.upper(growth * most, later) / plan.confidence.lower(growth * hits, later) - 1.0
        };
        let first_within =
            |share: f64, most: f64| (rung + 1..RUNGS).find(|&next| predict(next, most) <= share * gap);
        let is_chosen = rung >= choosing_rung;
        let wanted = if is_chosen {
            let closing = first_within(PARAMS.aim, most)
                .filter(|&next| predict(next, hits) >= PARAMS.least_error * gap);
            let Some(next) = closing else {
                if insists && rounds.time_limit.remaining().is_none_or(|left| left > began.elapsed()) {
                    rounds.pool = Pool::new(rounds.network(), run.seed);
                    return schedule::close_gap(rounds, gap);
                }
                let (reached, own) = (100.0 * rounds.certified_gap(), 100.0 * (most / hits - 1.0));
                run.warn(format!(
                    "stopped at a certified gap of {reached:.1}%: {own:.1}% is not sampling error, but lies between seeds and bound"
                ));
                return Ok(());
            };
            next
        } else {
            first_within(PARAMS.choosing_error, hits).unwrap_or(RUNGS - 1)
        };
        let affords = |next: &usize| {
            let needed = began.elapsed().mul_f64(sets_at(*next) as f64 / sets as f64);
            *next == rung + 1 || rounds.time_limit.remaining().is_none_or(|left| needed <= left)
        };
        let Some(next) = (rung + 1..=wanted).take(PARAMS.longest_climb).take_while(affords).last() else {
            break;
        };
        if !is_chosen && next == wanted {
            choosing_rung = next;
        }
        rung = next;
    }
    rounds.give_up();
    Ok(())
}

/// Says whether there was the time and the memory.
fn choose_in_core(rounds: &mut Rounds, stream: &Stream, plan: Plan, sets: usize) -> Result<bool> {
    let rules = &rounds.run.rules;
    let mut core = stream.averaging.leaders(core_size(rules.size - rules.required.len()));
    core.extend(rounds.seeds());
    rounds.pool.begin_within(&core);
    Ok(rounds.pool.grow(sets, &rounds.time_limit) && rounds.choose(plan, &rounds.pool.instance())?.is_some())
}
