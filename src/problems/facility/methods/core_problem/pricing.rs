//! Finds multipliers on a core of the sites, and values every site at them. That gives a bound for the whole
//! instance, rules out sites that cannot help, and shows which ones the core lacks.

use rand::seq::IndexedRandom;

use super::earnings::from_either;
use super::values::{Valuation, proof, stated};
use crate::facility::bound::{Pace, Root};
use crate::facility::instance::nearest::SizeEstimate;
use crate::facility::instance::prepared::Prepared;
use crate::facility::methods::polish::Polisher;
use crate::facility::strategy::median;
use crate::proof::Step;
use crate::search::{Choice, Effort, Random, Rules, Run, params, random};
use crate::{Solution, Status};

params! {
    PricingParams {
        /// The first core has this many sites for each one that is selected, so that its lists are short.
        first_span: usize = 30,
        /// Each round adds this many.
        added_span: usize = 10,
        /// Each round values every site, which can take seconds.
        most_rounds: usize = 30,
        /// Only within this gap can a slow round mean that the relaxation is at its limit.
        narrow_gap: f64 = 0.01,
        /// A round is slow if it closes under one part in this many of the gap.
        stall_divisor: f64 = 10.0,
        /// The core changes after each climb, so a long one would be wasted.
        steps: u32 = 150,
        /// The first climb starts from a guess, with long steps.
        first_factor: f64 = 1.0,
        /// Later ones start near their end.
        later_factor: f64 = 0.5,
        /// The steps without progress before the factor halves.
        patience: u32 = 10,
    }
}

pub(crate) fn has_a_core(prepared: &Prepared, rules: &Rules) -> bool {
    let core = (PARAMS.first_span + PARAMS.added_span) * rules.size;
    rules.size > 0 && size_estimate(prepared, core, rules.size) != SizeEstimate::Huge
}

fn size_estimate(prepared: &Prepared, sites: usize, k: usize) -> SizeEstimate {
    SizeEstimate::of(&prepared.instance.distances, sites, sites.div_ceil(k))
}

pub(crate) fn search(prepared: &Prepared, run: &Run) {
    let (k, mut random) = (run.rules.size, random(run.seed, 3));
    // The sites that a better solution could hold.
    let mut hopeful: Vec<u32> = run.rules.free().collect();
    let mut core: Vec<u32> = hopeful.sample(&mut random, PARAMS.first_span * k).copied().collect();
    let (mut multipliers, mut bound) = (None, 0.0);
    for _ in 0..PARAMS.most_rounds {
        let Some(found) = solve_the_core(prepared, run, &core, multipliers.take()) else { break };
        let rules = restricted(run, &hopeful);
        let Some(valuation) = Valuation::new(prepared, &rules, &found, from_either, &run.time_limit) else {
            break;
        };
        run.prove_bound(valuation.bound.min(run.objective().unwrap_or(f64::INFINITY)), || proof(&found));
        let gap = run.cutoff() - valuation.bound;
        let has_stalled =
            gap < PARAMS.narrow_gap * run.cutoff() && valuation.bound - bound < gap / PARAMS.stall_divisor;
        if has_stalled {
            search_among(prepared, run, &core, false);
        }
        // The incumbent's sites stay, so that a search can begin from it.
        let is_open = prepared.flags(&run.best().map(|best| best.selected.clone()).unwrap_or_default());
        let stays = |&&(value, site): &&(f64, u32)| {
            is_open[site as usize] || !run.prunes(valuation.bound_with(value))
        };
        hopeful = valuation.ranked.iter().filter(stays).map(|entry| entry.1).collect();
        if hopeful.len() < valuation.ranked.len() {
            let dropped = valuation.ranked.iter().filter(|entry| !stays(entry));
            run.record(|| [stated(&found), Step::Out(dropped.map(|entry| entry.1).collect())]);
        }
        (multipliers, bound) = (Some(found), valuation.bound.max(bound));
        let gives_way = has_stalled && size_estimate(prepared, hopeful.len(), k) != SizeEstimate::Huge;
        if gives_way || hopeful.len() <= core.len() + PARAMS.added_span * k {
            break;
        }
        core = renewed(prepared, &core, &hopeful, k, &mut random);
    }
    match search_among(prepared, run, &hopeful, true) {
        Some(Status::Optimal(_) | Status::Infeasible(_)) => run.claim_exhausted(),
        None if !run.is_over() => run.warn(
            "too many sites are left for their distances to be listed, so the search ends here; use fewer --customers or --sites",
        ),
        _ => {}
    }
}

/// The run's rules, with no free sites but these and the incumbent's.
fn restricted(run: &Run, sites: &[u32]) -> Rules {
    let narrow = |&choice: &Choice| if choice == Choice::Free { Choice::Out } else { choice };
    let mut choices: Vec<Choice> = run.rules.choices.iter().map(narrow).collect();
    for &site in sites.iter().chain(run.best().iter().flat_map(|best| &best.selected)) {
        choices[site as usize] = run.rules.choices[site as usize];
    }
    Rules::new(choices, Some(run.rules.size))
}

/// The instance under these rules with its first lists made, if there is room and time for them.
fn listed<'a>(prepared: &Prepared<'a>, run: &Run, rules: &Rules) -> Option<Prepared<'a>> {
    (!run.is_over()).then_some(())?;
    Some(Prepared::allowed_by(prepared.instance, rules))
        .filter(|core_problem| !core_problem.needs_core() && core_problem.nearest.prepare(&run.time_limit))
}

/// Improves the multipliers and the incumbent as if there were no other sites.
fn solve_the_core(
    prepared: &Prepared,
    run: &Run,
    core: &[u32],
    multipliers: Option<Vec<f64>>,
) -> Option<Vec<f64>> {
    let (best, rules) = (run.best()?, restricted(run, core));
    let core_problem = listed(prepared, run, &rules)?;
    let nested = run.nested(&core_problem, rules, 0.0);
    nested.offer(best.selected.clone());
    let factor = if multipliers.is_some() { PARAMS.later_factor } else { PARAMS.first_factor };
    let (mut root, mut polisher) =
        (Root::new(&core_problem, &nested, multipliers), Polisher::new(&core_problem, &nested, 0));
    polisher.offer_polished(Some(best.selected.clone().into()));
    polisher.offer_polished(root.climb(Pace::new(PARAMS.steps, factor, PARAMS.patience).even()));
    run.offer(nested.best()?.selected.clone());
    Some(root.node.multipliers)
}

/// The core without what is ruled out, and with some of the sites that lead it. `hopeful` is best first.
fn renewed(prepared: &Prepared, core: &[u32], hopeful: &[u32], k: usize, random: &mut Random) -> Vec<u32> {
    let (in_core, count) = (prepared.flags(core), PARAMS.added_span * k);
    let (mut kept, others): (Vec<u32>, Vec<u32>) = hopeful.iter().partition(|&&site| in_core[site as usize]);
    // The best sites crowd together, so the choice is spread over all that beat the core's k-th.
    let leaders = hopeful.iter().take_while(|&site| Some(site) != kept.get(k)).count();
    let (first, rest) = others[..leaders.max(k + count).min(others.len())].split_at(k.min(others.len()));
    kept.extend(first.iter().chain(rest.sample(random, count)));
    kept
}

/// The usual search among these sites, if they can be listed. Unless they are `all` that a better solution
/// could hold, its bounds say nothing, and only its heuristics run.
fn search_among(prepared: &Prepared, run: &Run, sites: &[u32], all: bool) -> Option<Status> {
    let rules = restricted(run, sites);
    let core_problem = listed(prepared, run, &rules)?;
    let pass_on = |nested: &Run, found: Option<&Solution>| {
        match (found, nested.bound()) {
            (Some(found), _) => _ = run.offer(found.clone()),
            (None, Some(bound)) if all => run.claim_bound(bound),
            (None, _) => {}
        }
        run.is_over()
    };
    let mut nested = if all {
        run.nested_with_proof(&core_problem, rules, 0.0)
    } else {
        run.nested(&core_problem, rules, 0.0)
    };
    if !all {
        (nested.effort, nested.fills_time) = (Effort::Heuristic, false);
    }
    nested.start = run.best().map(|best| best.selected.clone());
    nested.observer = Some(&pass_on);
    run.best().map(|best| nested.offer(best.selected.clone()));
    median::search(&core_problem, &nested);
    if nested.is_out_of_time() {
        run.claim_out_of_time();
    }
    let outcome = nested.outcome();
    if let Some((bound, proof)) = outcome.bound.zip(outcome.proof) {
        run.prove_bound(bound, || proof.steps);
    }
    Some(outcome.status)
}
