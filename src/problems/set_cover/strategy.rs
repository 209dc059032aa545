//! The order in which the algorithms run, and how the work is shared among them.

use super::methods::greedy;
use super::methods::lagrangian;
use super::methods::lagrangian::Refiner;
use super::methods::local_search::Walker;
use super::methods::{Method, min_flow};
use super::portfolio::LastPhase;
use super::reduce::kernel::solve_kernel;
use super::reduce::{Search, components, reduce};
use super::searcher::{SMALL_SIZE, Searcher};
use super::{Instance, cliques, exact};
use crate::problems::covering::constrained;
use crate::problems::covering::{Ascent, Pace, Residual, settle};
use crate::proof::Step;
use crate::search::{
    Run, StepSize, for_each_selection, improve_in_rounds, improve_while_it_pays, params, random, solve_milp,
};
use crate::{Message, Result};

params! {
    StrategyParams {
        /// The share of the time left for each round of reductions, which by themselves give no bound.
        reduction_time: f64 = 0.25,
        /// The share of the time left for the first multipliers. Most is kept for the search that uses them.
        bound_time: f64 = 0.4,
        /// The rounds and the step factor of each search for multipliers. The short one gives a better cover,
        /// and so a better target for the long one.
        phases: [(usize, f64); 2] = [(3, 1.0), (20, 0.5)],
        /// The steps between two pricings, which each cost a pass over all sets.
        round_steps: usize = 60,
        /// The steps without progress before the factor halves, on a small instance.
        small_step_patience: u32 = 20,
        /// The same on a large one, where the tree cannot make up for a weak bound.
        step_patience: u32 = 40,
        /// A short search before the second fixing, in passes over the instance: a better cover fixes more
        /// sets.
        warm_up_passes: u64 = 200,
        /// A cap on that, so that the tree starts soon.
        most_warm_up: u64 = 200_000_000,
        /// How often the lanes exchange covers within that.
        warm_up_rounds: u64 = 4,
        /// The fruitless passes over the instance that end a heuristic.
        patience_passes: u64 = 40_000,
        /// Even a tiny instance gets this much work.
        least_patience: u64 = 10_000,
        /// A heuristic should answer within about a second.
        most_patience: u64 = 300_000_000,
        /// It may overrun that where it would otherwise not get this many passes.
        fewest_passes: u64 = 300,
        /// How often the lanes exchange covers within the patience.
        patience_rounds: u64 = 8,
        /// They do so at least this often, so that none works on a stale cover for long.
        longest_round: u64 = 50_000_000,
    }
}

/// As [`solve`](super::solve), inside a run that exists. Only under side constraints may its rules limit the
/// number of sets.
pub(crate) fn search(instance: &Instance, run: &Run, method: Method) -> Result<()> {
    if let Some(reason) = find_hole(instance, run) {
        run.prove_infeasible(reason, || vec![Step::Close]);
        return Ok(());
    }
    if method != Method::Evaluate && (run.rules.side.is_some() || !instance.covering.is_plain()) {
        return constrained::search(instance.cover(), run);
    }
    let start = run.start.as_ref().unwrap_or(&run.rules.required);
    if method == Method::Greedy || (run.start.is_some() && method != Method::Evaluate) {
        run.offer(greedy::complete(&instance.system, &instance.costs, None, run.rules.free(), start.clone()));
    }
    match method {
        Method::Auto | Method::Exact | Method::Heuristic => combined(instance, run),
        Method::Lagrangian => lagrangian(instance, run),
        Method::LocalSearch => local_search(instance, run),
        Method::Evaluate => evaluate(instance, run, start),
        Method::Milp => solve_milp(run, &instance.cover().formulate(&run.rules, &run.rules.choices)?),
        Method::BruteForce => {
            let work = (instance.system.size() + instance.system.elements()) as f64;
            for_each_selection(run, 0..=run.rules.size, work, |selected| _ = run.offer(selected.to_vec()))?;
        }
        Method::Greedy => {}
        Method::MinFlow => min_flow::solve(instance, run),
    }
    Ok(())
}

/// Names an element that too few allowed sets hold.
fn find_hole(instance: &Instance, run: &Run) -> Option<Message> {
    let (holders, times) = (&instance.system.holders, instance.covering.times as usize);
    if let Some(share) = instance.covering.share {
        let allowed: Vec<u32> = run.rules.free().chain(run.rules.required.iter().copied()).collect();
        let cause = format!("all that may be selected covers less than a share of {share}; lower --share");
        return instance.cover().score(&allowed).is_none().then(|| cause.into());
    }
    let allowed = |element: u32| holders[element].iter().filter(|&&set| run.rules.allows(set));
    let mut holes = (0..holders.len() as u32).filter(|&element| allowed(element).nth(times - 1).is_none());
    let first = holes.next()?;
    let cause = match allowed(first).count() {
        0 if holders[first].is_empty() => " is in no set".into(),
        0 => " is only in sets that --forbid rules out".into(),
        count => format!(" is in {count} of the sets that may be selected, and --times asks for {times}"),
    };
    Some(
        Message::from("element ")
            .element(first)
            .text(cause)
            .text(and_others(holes.count(), "cannot be covered")),
    )
}

fn evaluate(instance: &Instance, run: &Run, selected: &[u32]) {
    if run.offer(selected.to_vec()) {
        return;
    }
    let times = instance.covering.times;
    let mut missed = (0..).zip(instance.cover().counts(selected)).filter(|&(_, count)| count < times);
    run.claim_infeasible(match missed.next().filter(|_| instance.covering.share.is_none()) {
        None => "the given selection covers less than --share asks for".into(),
        Some((element, _)) => Message::from("the given selection does not cover element ")
            .element(element)
            .text(if times > 1 { format!(" {times} times") } else { String::new() })
            .text(and_others(missed.count(), "are left out too")),
    });
}

fn and_others(count: usize, what: &str) -> String {
    if count == 0 { String::new() } else { format!(", and {count} more {what}") }
}

/// The default run, `--exact` and `--heuristic`. A proof has no steps for a kernel, and on a sparse instance the
/// tree is slow to find the best cover, so a plain run finds it first.
fn combined(instance: &Instance, run: &Run) {
    let Some(residual) = simplify(begin(instance, run), run) else { return };
    let whole: Search = &|instance, residual, run| _ = bound_and_search(instance, residual, run);
    if run.certifies() {
        if exact::Cores::suit(&residual) {
            run.find_without_proof(|run| combined(instance, run));
        }
        return components::solve_each(instance, residual, run, whole);
    }
    solve_kernel(instance, residual, run, &|instance, residual, run| {
        components::solve_each(instance, residual, run, whole)
    });
}

/// `None` if the run is over before its last phase.
fn bound_and_search(instance: &Instance, residual: Residual, run: &Run) -> Option<()> {
    exact::try_narrow_tables(&residual, run);
    if run.is_settled() {
        return None;
    }
    let mut residual = simplify(bound_and_fix(residual, run), run)?;
    if run.certifies() {
        cliques::prove_bound(&residual, run);
    }
    let warm_up = (PARAMS.warm_up_passes * residual.size()).min(PARAMS.most_warm_up);
    let mut searchers = Searcher::for_each_lane(&residual, run, false);
    improve_while_it_pays(run, &mut searchers, warm_up / PARAMS.warm_up_rounds + 1, warm_up);
    drop(searchers);
    residual = simplify(settle(residual, &mut Ascent::default(), run), run)?;

    let searchers = Searcher::for_each_lane(&residual, run, true);
    let (residual, round, patience) = (&residual, round(&residual), patience(&residual));
    exact::with_tree(residual, run, LastPhase { instance, residual, run, searchers, round, patience });
    Some(())
}

fn lagrangian(instance: &Instance, run: &Run) {
    let residual = bound_and_fix(begin(instance, run), run);
    // Fixing can leave an element in no set, and then nothing beats the incumbent.
    if residual.system.holders.iter().any(<[u32]>::is_empty) {
        return run.claim_exhausted();
    }
    let mut refiners: Vec<_> =
        (0..run.lanes as u64).map(|lane| Refiner::new(&residual, random(run.seed, lane))).collect();
    improve_in_rounds(run, &mut refiners, round(&residual), patience(&residual));
}

fn local_search(instance: &Instance, run: &Run) {
    let residual = begin(instance, run);
    let mut walkers: Vec<_> =
        (0..run.lanes as u64).map(|lane| Walker::new(residual.clone(), random(run.seed, lane))).collect();
    improve_in_rounds(run, &mut walkers, round(&residual), patience(&residual));
}

fn round(residual: &Residual) -> u64 {
    (patience(residual) / PARAMS.patience_rounds).min(PARAMS.longest_round)
}

fn patience(residual: &Residual) -> u64 {
    (PARAMS.patience_passes * residual.size())
        .clamp(PARAMS.least_patience, PARAMS.most_patience)
        .max(PARAMS.fewest_passes * residual.size())
}

/// The instance under its rules, with a greedy cover offered.
fn begin(instance: &Instance, run: &Run) -> Residual {
    let residual = Residual::to_cover(instance.system.clone(), instance.costs.clone())
        .into_restricted(&run.rules.choices);
    run.offer(residual.lift(&greedy::cover(&residual, Vec::new())));
    residual
}

/// What the reductions leave, or `None` if the run is over.
fn simplify(residual: Residual, run: &Run) -> Option<Residual> {
    if run.is_over() {
        return None;
    }
    let mut steps = Vec::new();
    let reduced =
        reduce(residual, &run.time_limit.share(PARAMS.reduction_time), run.certifies().then_some(&mut steps));
    run.record(|| steps);
    match reduced {
        Some(residual) if !residual.elements.is_empty() => return Some(residual),
        Some(solved) => _ = run.offer(solved.taken),
        None => {}
    }
    run.prove_exhausted(|| vec![Step::Multipliers(Default::default()), Step::Close]);
    None
}

/// Finds good multipliers, offers covers by them, and fixes the sets that they decide.
fn bound_and_fix(mut residual: Residual, run: &Run) -> Residual {
    lagrangian::start_multipliers(&mut residual);
    let mut ascent = Ascent::default();
    let time_limit = run.time_limit.share(PARAMS.bound_time);
    let patience =
        if residual.size() < SMALL_SIZE { PARAMS.small_step_patience } else { PARAMS.step_patience };
    for (rounds, factor) in PARAMS.phases {
        let target = run.objective().expect("greedy comes first");
        let mut pace = Pace::new(PARAMS.round_steps, StepSize::new(factor, patience), target, run.enough());
        lagrangian::improve_multipliers(&mut residual, &mut ascent, &mut pace, rounds, &time_limit);
        run.offer(residual.lift(&greedy::cover(&residual, ascent.found.take().unwrap_or_default())));
    }
    settle(residual, &mut ascent, run)
}
