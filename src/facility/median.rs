//! The default search for the least total cost: a first solution, the Lagrangian bound and the solutions it
//! suggests, regions solved again, and then the tree.

use super::greedy;
use super::lagrangian::{Brancher, Root, reduced_model};
use super::polish::Polisher;
use super::regions::{Neighbours, Regions};
use super::siting::{Service, Siting};
use crate::solve::{Candidate, Effort, Portfolio, Run, improve_in_rounds, improve_while_it_pays, prove};

pub(super) fn search(siting: &Siting, run: &Run) {
    let mut polisher = Polisher::new(siting, run, 0);
    begin(siting, run, &mut polisher);
    trace!(run, "begun");
    let mut root = Root::new(siting, run, None);
    let mut offer = |sketch: Option<Candidate>| {
        sketch
            .filter(|_| !run.is_over())
            .and_then(|sketch| polisher.polish(&sketch))
            .map(|found| run.offer(found));
    };
    let mut random = crate::solve::random(run.seed, 2);
    offer(root.climb(tune!("S1", 150.0) as u32, tune!("F1", 1.0), tune!("P1", 8.0) as u32));
    trace!(run, "climb 1");
    for (steps, factor, patience) in [
        (tune!("S2", 400.0), tune!("F2", 0.3), tune!("P2", 20.0)),
        (tune!("S3", 1000.0), tune!("F3", 0.3), tune!("P3", 40.0)),
    ] {
        if run.is_over() {
            return;
        }
        offer(root.climb(steps as u32, factor, patience as u32));
        trace!(run, "climb");
        if run.rules.size < 12 && run.effort != Effort::Heuristic && siting.service == Service::Nearest {
            break;
        }
        if !run.is_over() {
            offer(root.dive(0.0, &mut random));
        }
        trace!(run, "dive");
    }
    if run.is_over() {
        return;
    }
    let neighbours = Neighbours::new(siting);
    let prices = root.node.prices.clone();
    let mut improvers: Vec<_> =
        (0..run.lanes).map(|lane| Regions::new(siting, run, &neighbours, Some(&prices), lane)).collect();
    let (round, is_small) = ((root.work() / 20).clamp(2_000_000, 100_000_000), run.rules.size <= 30);
    if run.effort == Effort::Heuristic {
        let patience = if siting.service == Service::Packing { 4 } else { 1 } * root.work();
        improve_in_rounds(run, &mut improvers, round, patience.clamp(100_000_000, 2_000_000_000));
    } else if !is_small {
        improve_while_it_pays(run, &mut improvers, round, (root.work() as f64 * tune!("PAT", 0.5)) as u64);
    }
    trace!(run, "rounds");
    if !run.is_over() && (run.effort == Effort::Heuristic || !is_small) {
        root.climb(1000, 0.3, 40);
    }
    trace!(run, "climb");
    if run.effort != Effort::Heuristic {
        let reduced_model = || reduced_model(siting, run, &root.node).filter(|_| tune!("HIGHS", 1.0) > 0.0);
        let improver_share =
            if is_small && siting.service != Service::Packing { 0.3 } else { tune!("SHARE", 3.0) };
        let head_start =
            if siting.service == Service::Nearest && is_small { 2_000_000_000 } else { 100_000_000 };
        let relaxation = &Brancher { siting, run };
        prove(
            run,
            Portfolio {
                relaxation,
                root: root.node.clone(),
                head_start,
                reduced_model: &reduced_model,
                improvers,
                improver_share,
            },
        );
    }
}

/// Offers the start, filled up by greedy, and then a local optimum near it.
fn begin(siting: &Siting, run: &Run, polisher: &mut Polisher) {
    let given = run.start.as_ref().unwrap_or(&run.rules.required);
    let sketch = greedy::from_scratch(siting, &run.rules, given, 2 * siting.span + 8, &run.budget);
    if siting.service == Service::Nearest || run.start.is_some() {
        polisher.settle(&sketch).map(|found| run.offer(found));
    }
    polisher.polish(&sketch).map(|found| run.offer(found));
}

/// The sites in the bound at the end of each of a few climbs, with the customers assigned to them.
pub(super) fn lagrangian(siting: &Siting, run: &Run) {
    let (mut root, mut polisher) = (Root::new(siting, run, None), Polisher::new(siting, run, 0));
    run.start.clone().and_then(|start| polisher.settle(&start.into())).map(|found| run.offer(found));
    for climb in 0..20 {
        let sketch = root.climb(100, 0.75f64.powi(climb), 20).filter(|_| !run.is_over());
        let Some(sketch) = sketch else { return };
        polisher.settle_or_balance(&sketch).map(|found| run.offer(found));
    }
}

/// Swaps without capacities and annealing with them, region by region, with no help from a relaxation.
pub(super) fn local_search(siting: &Siting, run: &Run) {
    let mut polisher = Polisher::new(siting, run, 0);
    begin(siting, run, &mut polisher);
    let neighbours = Neighbours::new(siting);
    let mut improvers: Vec<_> =
        (0..run.lanes).map(|lane| Regions::new(siting, run, &neighbours, None, lane)).collect();
    improve_in_rounds(run, &mut improvers, 2 * polisher.brief(), (100 * polisher.brief()).min(2_000_000_000));
}
