//! The default search for the least total cost: a first solution, the Lagrangian bound and the solutions it
//! suggests, regions solved again, and then the tree.

use crate::facility::bound::{Brancher, Pace, Root, reduced_model};
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::polish::Polisher;
use crate::facility::methods::regions::{Neighbours, Regions};
use crate::facility::methods::tournament::Tournament;
use crate::facility::methods::{greedy, knots};
use crate::search::{
    Effort, Improver, Portfolio, Run, Shared, improve_in_rounds, improve_while_it_pays, params, prove, random,
};

params! {
    MedianParams {
        /// The first climb, in long steps, gives an early bound and an early selection.
        rough_pace: Pace = Pace::new(150, 1.0, 8),
        /// The second aims at the better incumbent that the first has led to.
        closer_pace: Pace = Pace::new(400, 0.3, 20),
        /// The last is long, since fixing and the tree both build on its bound.
        fine_pace: Pace = Pace::new(1000, 0.3, 40),
        /// With up to this many sites to select, a region is much of the instance, so the tree comes first.
        few_sites: usize = 30,
        /// With fewer sites to select, the tree closes sooner than a dive would pay.
        fewest_to_dive: usize = 12,
        /// With fewer, the LP has so few knots that the tree can take them all at once.
        fewest_to_untie: usize = 150,
        /// Greedy sees two spans and this many more sites, which is enough for a start.
        greedy_spare: usize = 8,
        /// The lanes exchange solutions this often within as much work as the root's, which grows with the
        /// instance.
        rounds_per_climb: u64 = 20,
        /// A shorter round would not finish a region.
        shortest_round: u64 = 2_000_000,
        /// In a longer one a lane would work on a stale solution.
        longest_round: u64 = 100_000_000,
        /// With whole demands the bound guides less, so a heuristic waits this many times the root's work for
        /// a gain.
        packing_patience: u64 = 4,
        /// Even a small instance gets this much.
        least_patience: u64 = 100_000_000,
        /// A tiny one has been searched through by the time that it has had this much for each pair.
        patience_per_pair: u64 = 20_000,
        /// A heuristic should answer within seconds.
        most_patience: u64 = 2_000_000_000,
        /// The same for plain local search, in short annealings.
        local_patience: u64 = 100,
        /// The tree's work alone, with few sites and no capacities. It is then the fastest way to a proof.
        long_head_start: u64 = 2_000_000_000,
        /// The same elsewhere, where HiGHS and the regions are needed soon.
        head_start: u64 = 100_000_000,
        /// The regions' work for each unit of the tree's, where the tree is likely to close.
        small_improver_share: f64 = 0.3,
        /// Without capacities it is not likely to, beyond this gap at the root.
        closable_gap: f64 = 0.1,
        /// The regions' work where it is not, and a better solution is the likelier gain.
        improver_share: f64 = 3.0,
        /// With whole customers and opening costs, the tournament's share of that work. Regions get the rest.
        tournament_share: f64 = 0.75,
        /// With whole customers and opening costs, HiGHS does less than the tournament beyond this many pairs.
        most_packed_pairs: usize = 5000,
        /// The same as the regions' work above, for such an instance. Its tree has much of the gap to close.
        tournament_turns: f64 = 1.5,
        /// The climbs of the plain Lagrangian method. Each gives one selection.
        climbs: i32 = 20,
        /// Each is short, so that there are many selections.
        climb_steps: u32 = 100,
        /// Each starts with this share of the step factor of the last, so that they converge.
        climb_decay: f64 = 0.75,
        /// The steps without progress before the factor halves.
        climb_patience: u32 = 20,
    }
}

pub(crate) fn search(prepared: &Prepared, run: &Run) {
    // A bound with no proof could settle the run before the proof is found.
    if !run.certifies() {
        run.claim_sum(prepared.customers().map(|customer| prepared.least_cost(customer)));
    }
    let mut polisher = Polisher::new(prepared, run, 0);
    begin(prepared, run, &mut polisher);
    let mut root = Root::new(prepared, run, None);
    climb_and_dive(prepared, run, &mut root, &mut polisher);
    let is_smooth = prepared.service == Service::Nearest && run.rules.side.is_none();
    let is_large = run.best().is_some_and(|best| best.selected.len() >= PARAMS.fewest_to_untie);
    if is_smooth
        && is_large
        && run.effort != Effort::Heuristic
        && !run.is_over()
        && run.admits("the bound by knots")
    {
        knots::untie(prepared, run, &mut root, &mut polisher);
    }
    if run.is_over() {
        return;
    }
    let (neighbours, multipliers) = (Neighbours::new(prepared), root.node.multipliers.clone());
    let improver = |lane| -> Box<dyn Improver> {
        let regions = Regions::new(prepared, run, &neighbours, Some(&multipliers), lane);
        match polisher.repacks() {
            true => Box::new(Shared {
                first: Tournament::new(prepared, run, &root.node, lane),
                second: regions,
                share: PARAMS.tournament_share,
            }),
            false => Box::new(regions),
        }
    };
    let mut improvers: Vec<_> = (0..run.lanes).map(improver).collect();
    let (round, is_small) = (
        (root.work() / PARAMS.rounds_per_climb).clamp(PARAMS.shortest_round, PARAMS.longest_round),
        run.best().filter(|_| prepared.may_select_fewer).map_or(run.rules.size, |best| best.selected.len())
            <= PARAMS.few_sites,
    );
    if run.effort == Effort::Heuristic {
        let pairs = (prepared.customers().len() * prepared.sites()) as u64;
        let least = PARAMS.least_patience.min(PARAMS.patience_per_pair * pairs);
        let patience =
            if prepared.service == Service::Packing { PARAMS.packing_patience } else { 1 } * root.work();
        improve_in_rounds(run, &mut improvers, round, patience.clamp(least, PARAMS.most_patience));
    } else if !is_small {
        improve_while_it_pays(run, &mut improvers, round, root.work() / 2);
    }
    if !run.is_over() && (run.effort == Effort::Heuristic || !is_small) {
        root.climb(PARAMS.fine_pace);
    }
    if run.effort == Effort::Heuristic {
        return;
    }
    let has_cover = prepared.may_select_fewer
        && prepared.service != Service::Nearest
        && run.rules.side.is_none()
        && !run.certifies();
    let likely_closes = match prepared.service {
        Service::Nearest if is_smooth => {
            !is_large && run.prunes(run.bound().unwrap_or(0.0) * (1.0 + PARAMS.closable_gap))
        }
        Service::Nearest => is_small,
        Service::Flow => is_small || has_cover,
        Service::Packing => false,
    };
    // Where the bound is strong and its nodes are cheap, a second thread does more in the tree.
    let wants_highs = match prepared.service {
        Service::Nearest => !is_smooth || is_large,
        Service::Flow => !has_cover,
        Service::Packing => {
            !has_cover || prepared.customers().len() * prepared.sites() <= PARAMS.most_packed_pairs
        }
    };
    let portfolio = Portfolio {
        relaxation: &Brancher { prepared, run },
        root: root.node.clone(),
        head_start: if prepared.service == Service::Nearest && is_small {
            PARAMS.long_head_start
        } else {
            PARAMS.head_start
        },
        reduced_model: &|| wants_highs.then(|| reduced_model(prepared, run, &root.node))?,
        improvers,
        improver_share: if likely_closes {
            PARAMS.small_improver_share
        } else if has_cover {
            PARAMS.tournament_turns
        } else {
            PARAMS.improver_share
        },
    };
    prove(run, portfolio);
}

/// Raises the bound in ever finer steps, and offers the solutions that it suggests.
fn climb_and_dive(prepared: &Prepared, run: &Run, root: &mut Root, polisher: &mut Polisher) {
    let skips_dives = run.rules.size < PARAMS.fewest_to_dive
        && run.effort != Effort::Heuristic
        && prepared.service == Service::Nearest;
    let mut random = random(run.seed, 2);
    polisher.offer_polished(root.climb(PARAMS.rough_pace));
    for pace in [PARAMS.closer_pace, PARAMS.fine_pace].into_iter().take_while(|_| !run.is_over()) {
        polisher.offer_polished(root.climb(pace));
        if skips_dives || run.is_over() {
            return;
        }
        polisher.offer_polished(root.dive(0.0, &mut random));
    }
}

/// Offers the start, filled up by greedy, and then a local optimum near it.
fn begin(prepared: &Prepared, run: &Run, polisher: &mut Polisher) {
    let given = run.start.as_ref().unwrap_or(&run.rules.required);
    if run.rules.side.is_some() && prepared.service == Service::Nearest {
        // The tabu search begins with a greedy of its own, which weighs what each site uses up.
        run.start.clone().map(|start| run.offer(start));
        return polisher.offer_polished(Some(given.clone().into()));
    }
    let sketch = greedy::from_scratch(
        prepared,
        &run.rules,
        given,
        2 * prepared.span + PARAMS.greedy_spare,
        &run.time_limit,
    );
    if prepared.service == Service::Nearest || run.start.is_some() {
        polisher.settle(&sketch).map(|found| run.offer(found));
    }
    polisher.polish(&sketch).map(|found| run.offer(found));
}

/// The sites in the bound at the end of each of a few climbs, with the customers assigned to them.
pub(crate) fn lagrangian(prepared: &Prepared, run: &Run) {
    let (mut root, mut polisher) = (Root::new(prepared, run, None), Polisher::new(prepared, run, 0));
    run.start.clone().and_then(|start| polisher.settle(&start.into())).map(|found| run.offer(found));
    for climb in 0..PARAMS.climbs {
        let sketch = root
            .climb(Pace::new(PARAMS.climb_steps, PARAMS.climb_decay.powi(climb), PARAMS.climb_patience))
            .filter(|_| !run.is_over());
        let Some(sketch) = sketch else { return };
        polisher.settle_or_balance(&sketch).map(|found| run.offer(found));
    }
}

/// Swaps without capacities and annealing with them, region by region, with no help from a relaxation.
pub(crate) fn local_search(prepared: &Prepared, run: &Run) {
    let mut polisher = Polisher::new(prepared, run, 0);
    begin(prepared, run, &mut polisher);
    let neighbours = Neighbours::new(prepared);
    let mut improvers: Vec<_> =
        (0..run.lanes).map(|lane| Regions::new(prepared, run, &neighbours, None, lane)).collect();
    improve_in_rounds(
        run,
        &mut improvers,
        2 * polisher.brief(),
        (PARAMS.local_patience * polisher.brief()).min(PARAMS.most_patience),
    );
}
