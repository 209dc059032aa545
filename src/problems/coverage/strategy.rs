//! The order in which the algorithms run, and how the work is shared among them.

use super::Method;
use super::bound::{cliques, cuts};
use super::instance::sides;
use super::methods::anneal::Annealer;
use super::methods::local_search::Swapper;
use super::methods::{greedy, pipage};
use super::{Instance, model, reduce};
use crate::Result;
use crate::problems::covering::{
    Ascent, Blocks, Brancher, Node, Pace, Residual, ascend_on_core, constrained, settle,
};
use crate::search::{
    Effort, Improver, Portfolio, Run, StepSize, for_each_selection, improve_in_rounds, improve_while_it_pays,
    params, prove, random, solve_milp,
};

params! {
    StrategyParams {
        /// The share of the time left for the first bound. The rest is for the search that uses it.
        bound_time: f64 = 0.6,
        /// Starts for the multipliers, as shares of the reward of an element that is covered not at all, once
        /// or more often. Which is best depends on how much the sets overlap.
        first_shares: [[f64; 3]; 4] = [[1.0, 1.0, 0.0], [1.0, 0.5, 0.0], [0.5, 0.25, 0.0], [0.0; 3]],
        /// The rounds and the step factor of each search for multipliers. The short one gives an early bound.
        phases: [(usize, f64); 2] = [(2, 0.5), (8, 0.25)],
        /// The steps between two pricings, which each cost a pass over all sets.
        round_steps: usize = 60,
        /// The steps without progress before the factor halves.
        step_patience: u32 = 15,
        /// The core's sets for each one to select: the relaxation picks few others.
        core_per_pick: usize = 3,
        /// With these on top, a small k still has a choice.
        core_spare: usize = 50,
        /// Below this size a core saves less than building it costs.
        small_size: u64 = 100_000,
        /// A short search before the second fixing, in passes over the instance: a better selection fixes
        /// more sets.
        warm_up_passes: u64 = 300,
        /// A cap on that, so that the tree starts soon.
        most_warm_up: u64 = 100_000_000,
        /// How often the lanes exchange selections within that.
        warm_up_rounds: u64 = 4,
        /// The tree's head start, and then local search's work for each unit of the tree's. Easy instances
        /// close within the first.
        tree_turns: (u64, f64) = (100_000_000, 0.5),
        /// The same where cliques matter. The tree knows nothing of them, so it is of little use there.
        clique_tree_turns: (u64, f64) = (10_000_000, 4.0),
        /// The same on a map.
        map_turns: (u64, f64) = (100_000_000, 2.0),
        /// A map of this size after fixing is beyond both HiGHS and the tree, at a narrow gap and at a wide one.
        hard_map_sizes: [u64; 2] = [150_000, 30_000],
        /// Each place where the LP is fractional adds to the gap, and multiplies the nodes of a proof.
        wide_gap: f64 = 0.0025,
        /// So the annealing gets nearly all the work there.
        hard_map_turns: (u64, f64) = (0, 20.0),
        /// On a map, a set's share goes from 0 to 1 over this part of the mean gain of a pick.
        share_width: f64 = 0.1,
        /// The most passes of the augmented Lagrangian method there.
        passes: usize = 400,
        /// The fruitless passes over the instance that end a heuristic.
        patience_passes: u64 = 10_000,
        /// Even a tiny instance gets this much work.
        least_patience: u64 = 10_000,
        /// A heuristic should answer within about a second.
        most_patience: u64 = 300_000_000,
        /// How often the lanes exchange selections within the patience.
        patience_rounds: u64 = 8,
        /// From this size on a swap touches too many sets, so the search keeps to a core.
        large_size: u64 = 1_000_000,
        /// That core has two sets for each one to select, and these on top.
        swap_spare: usize = 500,
    }
}

/// As [`solve`](super::solve), inside a run that exists.
pub(crate) fn search(instance: &Instance, run: &Run, method: Method) -> Result<()> {
    if instance.is_constrained(&run.rules) {
        return constrained::search(instance.cover(), run);
    }
    match method {
        Method::Auto | Method::Exact | Method::Heuristic => _ = combined(instance, run),
        Method::Evaluate => _ = run.offer(run.start.clone().unwrap_or_default()),
        Method::Milp => {
            run.start.iter().for_each(|start| _ = run.offer(run.rules.padded(start)));
            solve_milp(run, &model::formulate(instance, &run.rules)?);
        }
        Method::BruteForce => {
            let (size, work) = (run.rules.size, (instance.system.size() + instance.weights.len()) as f64);
            for_each_selection(run, size..=size, work, |selected| _ = run.offer(selected.to_vec()))?;
        }
        Method::Greedy => _ = begin(instance, run),
        Method::Pipage => pipage::solve(instance.residual(&run.rules), run)?,
        Method::LocalSearch => local_search(instance, run),
    }
    Ok(())
}

/// The default run, `--exact` and `--heuristic`. `None` if the run is over before its last phase.
pub(super) fn combined(instance: &Instance, run: &Run) -> Option<()> {
    let residual = begin(instance, run);
    let is_graph = sides::is_graph(&residual.system);
    let simplify = |residual| simplify(residual, is_graph, run);
    let residual = simplify(residual)?;
    if !is_graph && Blocks::suit(&residual.system) {
        return on_a_map(instance, residual, run);
    }
    let residual =
        simplify(if is_graph { bound_by_cuts(residual, run) } else { bound_by_ascent(residual, run) })?;
    let warm_up = (PARAMS.warm_up_passes * residual.size()).min(PARAMS.most_warm_up);
    improve_while_it_pays(
        run,
        &mut improvers(&residual, run, 0),
        warm_up / PARAMS.warm_up_rounds + 1,
        warm_up,
    );
    let mut residual = simplify(settle(residual, &mut Ascent::default(), run))?;
    let mut cliques = Vec::new();
    if is_graph && run.admits("clique inequalities") {
        (residual, cliques) = cliques::tighten(residual, run);
        residual = simplify(residual)?;
    }
    let mut improvers = improvers(&residual, run, 1);
    if run.effort == Effort::Heuristic {
        improve_in_rounds(
            run,
            &mut improvers,
            patience(&residual) / PARAMS.patience_rounds,
            patience(&residual),
        );
        return Some(());
    }
    let reduced_model = || {
        let choices = residual.choices_around(&*run.best()?, instance.system.sets());
        model::reduced(instance, &run.rules, &choices, &cliques).ok()
    };
    let (head_start, improver_share) =
        if cliques.is_empty() { PARAMS.tree_turns } else { PARAMS.clique_tree_turns };
    let (relaxation, root) = (&Brancher { run }, Node::root(&residual));
    prove(
        run,
        Portfolio { relaxation, root, head_start, reduced_model: &reduced_model, improvers, improver_share },
    );
    Some(())
}

/// Where the sets overlap as discs do. The first bound is then close, and the tree is slow to improve on it.
fn on_a_map(instance: &Instance, mut residual: Residual, run: &Run) -> Option<()> {
    let mut annealers = improvers(&residual, run, 0);
    let warm_up = (PARAMS.warm_up_passes * residual.size()).min(PARAMS.most_warm_up);
    let round = warm_up / PARAMS.warm_up_rounds + 1;
    improve_while_it_pays(run, &mut annealers, round, 1);
    let (best, mut ascent) = (run.best()?, Ascent::default());
    start_multipliers(&mut residual, &mut ascent, &best.selected);
    let width = PARAMS.share_width * best.objective / run.rules.size as f64;
    let time_limit = run.time_limit.share(PARAMS.bound_time);
    residual.augment(
        &mut Ascent::default(),
        width,
        PARAMS.passes,
        -run.enough(),
        &mut random(run.seed, 0),
        &time_limit,
    );
    residual.claim(&mut ascent, run);
    if run.effort == Effort::Heuristic {
        improve_in_rounds(run, &mut annealers, round, patience(&residual));
        return Some(());
    }
    improve_while_it_pays(run, &mut annealers, round, warm_up);
    let residual = simplify(settle(residual, &mut ascent, run), false, run)?;
    let is_wide = !run.prunes(run.bound()? * (1.0 - PARAMS.wide_gap));
    let is_hard = residual.size() > PARAMS.hard_map_sizes[usize::from(is_wide)];
    let reduced_model = || {
        let choices = residual.choices_around(&*run.best().filter(|_| !is_hard)?, instance.system.sets());
        model::reduced(instance, &run.rules, &choices, &[]).ok()
    };
    let (head_start, improver_share) = if is_hard { PARAMS.hard_map_turns } else { PARAMS.map_turns };
    let (relaxation, root) = (&Brancher { run }, Node::root(&residual));
    let improvers = annealers;
    prove(
        run,
        Portfolio { relaxation, root, head_start, reduced_model: &reduced_model, improvers, improver_share },
    );
    Some(())
}

fn local_search(instance: &Instance, run: &Run) {
    let residual = begin(instance, run);
    improve_in_rounds(
        run,
        &mut improvers(&residual, run, 0),
        patience(&residual) / PARAMS.patience_rounds,
        patience(&residual),
    );
}

/// The instance under its rules, with a greedy selection offered.
fn begin(instance: &Instance, run: &Run) -> Residual {
    let residual = instance.residual(&run.rules);
    if let Some(start) = &run.start {
        residual.offer(&greedy::complete(&residual, residual.lower(start)), run);
    }
    residual.offer(&greedy::complete(&residual, Vec::new()), run);
    residual
}

fn patience(residual: &Residual) -> u64 {
    (PARAMS.patience_passes * residual.size()).clamp(PARAMS.least_patience, PARAMS.most_patience)
}

/// The kernel, or `None` if the run is over. A proof has no steps for the kernel, so it gets none.
fn simplify(mut residual: Residual, is_graph: bool, run: &Run) -> Option<Residual> {
    if !run.is_over() && !run.certifies() {
        if is_graph {
            residual = reduce::shrink(residual, &run.time_limit);
        }
        if residual.elements.is_empty() {
            residual.offer(&greedy::complete(&residual, Vec::new()), run);
            run.claim_exhausted();
        }
    }
    (!run.is_over()).then_some(residual)
}

fn bound_by_cuts(mut residual: Residual, run: &Run) -> Residual {
    let optimum = cuts::solve_lp(&mut residual, &run.time_limit.share(PARAMS.bound_time));
    let mut ascent = Ascent::default();
    residual.claim(&mut ascent, run);
    for start in [pipage::round(&residual, optimum.shares, &run.time_limit), optimum.sure] {
        if !run.is_over() {
            residual.offer(&greedy::complete(&residual, start), run);
        }
    }
    settle(residual, &mut ascent, run)
}

fn bound_by_ascent(mut residual: Residual, run: &Run) -> Residual {
    let (mut ascent, time_limit) = (Ascent::default(), run.time_limit.share(PARAMS.bound_time));
    let best = run.best().expect("greedy comes first");
    start_multipliers(&mut residual, &mut ascent, &best.selected);
    let width = PARAMS.core_per_pick * residual.room + PARAMS.core_spare;
    for (rounds, factor) in PARAMS.phases {
        residual.claim(&mut ascent, run);
        if run.is_over() {
            break;
        }
        let target = -run.objective().expect("greedy comes first");
        let mut pace =
            Pace::new(PARAMS.round_steps, StepSize::new(factor, PARAMS.step_patience), target, -run.enough());
        if residual.sets.len() <= 2 * width || residual.size() < PARAMS.small_size {
            ascent.ascend(&mut residual, &mut Pace { steps: rounds * pace.steps, ..pace }, &time_limit);
        } else {
            ascend_on_core(&mut residual, &mut ascent, &mut pace, rounds, &time_limit, |_, ascent| {
                greedy::least(&ascent.values, width)
            });
        }
        ascent.found.take().inspect(|found| residual.offer(found, run));
    }
    settle(residual, &mut ascent, run)
}

/// An element that a good selection misses is at its reward, and one that it covers twice at 0. Those that
/// it covers once get the share of their reward that gives the best bound. Multipliers of 0 are tried too.
fn start_multipliers(residual: &mut Residual, ascent: &mut Ascent, selected: &[u32]) {
    let mut counts = vec![0u8; residual.elements.len()];
    for &element in residual.lower(selected).iter().flat_map(|&set| &residual.system.members[set]) {
        counts[element as usize] = 2.min(counts[element as usize] + 1);
    }
    let mut lower_bound_at = |shares: [f64; 3]| {
        residual.multipliers = (0..)
            .zip(&counts)
            .map(|(element, &count)| shares[count as usize] * residual.reward(element))
            .collect();
        ascent.evaluate(residual)
    };
    let tried = PARAMS.first_shares.map(|shares| (lower_bound_at(shares), shares));
    lower_bound_at(tried.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are four").1);
}

/// One for each lane. Tabu search keeps to the sets that the multipliers favour.
fn improvers(residual: &Residual, run: &Run, phase: u64) -> Vec<Box<dyn Improver>> {
    if run.is_over() {
        return Vec::new();
    }
    let lanes = run.lanes as u64;
    let randoms = (0..lanes).map(|lane| random(run.seed, phase * lanes + lane));
    if Blocks::suit(&residual.system) {
        return Annealer::for_each(residual, randoms)
            .into_iter()
            .map(|annealer| Box::new(annealer) as _)
            .collect();
    }
    let mut ascent = Ascent::default();
    ascent.evaluate(residual);
    let incumbent = run.best().map(|best| residual.lower(&best.selected)).unwrap_or_default();
    let width = if residual.size() < PARAMS.large_size {
        residual.sets.len()
    } else {
        2 * residual.room + PARAMS.swap_spare
    };
    let core = residual.with_only(greedy::least(&ascent.values, width).into_iter().chain(incumbent));
    randoms.map(|random| Box::new(Swapper::new(core.clone(), random)) as _).collect()
}
