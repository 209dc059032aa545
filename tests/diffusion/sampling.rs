//! Estimates and bounds against exact enumeration and the line solver, and the limits on sampling.

use nodeselect::diffusion::{Model, Network, immunize, influence};
use nodeselect::{Options, Outcome, Stop, line};
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{Folder, seeded};

const MODELS: [Model; 2] = [Model::IndependentCascade, Model::LinearThreshold];

/// A graph that is small enough to enumerate its live arcs.
#[derive(Debug, Clone)]
struct Tiny {
    model: Model,
    arcs: Vec<(u32, u32, f64)>,
    weights: Vec<f64>,
}

const NODES: u32 = 6;

fn tiny() -> impl Strategy<Value = Tiny> {
    let chance = prop_oneof![select(&[0.0, 0.05, 0.15, 0.5, 1.0][..]), 0.0..0.2, 0.0..1.0];
    let arcs = prop::collection::vec((0..NODES, 1..NODES, chance), 4..=11);
    let weights =
        prop_oneof![Just(vec![1.0; NODES as usize]), prop::collection::vec(0.5..4.0, NODES as usize)];
    (select(&MODELS[..]), arcs, weights).prop_map(|(model, arcs, weights)| {
        let arcs: Vec<_> =
            arcs.into_iter().map(|(tail, step, chance)| (tail, (tail + step) % NODES, chance)).collect();
        let into = |head: u32| arcs.iter().filter(|arc| arc.1 == head).map(|arc| arc.2).sum::<f64>();
        let scale = |head: u32| if model == Model::LinearThreshold { into(head).max(1.0) } else { 1.0 };
        let arcs = arcs.iter().map(|&(tail, head, chance)| (tail, head, chance / scale(head))).collect();
        Tiny { model, arcs, weights }
    })
}

fn bits(nodes: &[u32]) -> u32 {
    nodes.iter().map(|node| 1 << node).sum()
}

impl Tiny {
    fn network(&self) -> Network {
        Network::new(self.model, NODES as usize, &self.arcs).unwrap().with_weights(&self.weights[..]).unwrap()
    }

    /// The probability that just the arcs in the bit set `live` are live.
    fn probability(&self, live: u32) -> f64 {
        let arcs = || self.arcs.iter().enumerate().map(move |(at, arc)| (live >> at & 1 == 1, arc));
        if self.model == Model::IndependentCascade {
            return arcs().map(|(live, arc)| if live { arc.2 } else { 1.0 - arc.2 }).product();
        }
        let choice = |head: u32| {
            let into = arcs().filter(|(_, arc)| arc.1 == head);
            match into.clone().filter(|(live, _)| *live).collect::<Vec<_>>()[..] {
                [] => 1.0 - into.map(|(_, arc)| arc.2).sum::<f64>(),
                [(_, only)] => only.2,
                _ => 0.0,
            }
        };
        (0..NODES).map(choice).product()
    }

    /// The exact spread. The seeds and the removed nodes are bit sets.
    fn spread(&self, seeds: u32, removed: u32) -> f64 {
        let weight = |live: u32| {
            let arcs = self.arcs.iter().enumerate().filter(|(at, _)| live >> at & 1 == 1);
            let step = |active: u32| {
                arcs.clone().fold(active, |all, (_, arc)| all | (all >> arc.0 & 1) << arc.1 & !removed)
            };
            let active = (0..NODES).fold(seeds, |active, _| step(active));
            self.weights
                .iter()
                .enumerate()
                .map(|(node, weight)| f64::from(active >> node & 1) * weight)
                .sum::<f64>()
        };
        (0..1 << self.arcs.len()).map(|live| self.probability(live) * weight(live)).sum()
    }

    fn most_spread(&self, k: u32, allowed: impl Fn(u32) -> bool) -> f64 {
        let selections = (0..1u32 << NODES).filter(|&seeds| seeds.count_ones() == k && allowed(seeds));
        selections.map(|seeds| self.spread(seeds, 0)).fold(0.0, f64::max)
    }
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.threads = Some(1);
    change(&mut options);
    options
}

fn selected(outcome: &Outcome) -> &[u32] {
    &outcome.solution().unwrap().selected
}

#[track_caller]
fn assert_estimates(outcome: &Outcome, exact: f64) {
    let (estimate, error) = (outcome.objective().unwrap(), outcome.figure("standard_error").unwrap());
    assert!((estimate - exact).abs() <= 4.5 * error + 2e-4 * exact, "{estimate} ± {error} for {exact}");
    assert!(error <= 0.005 * estimate && !outcome.is_optimal());
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn seeds_and_their_bound_match_enumeration(graph in tiny(), k in 1..=3u32, constrained: bool) {
        let options = options(|options| if constrained { (options.require, options.forbid) = (vec![4], vec![0]) });
        let optimum = graph.most_spread(k, |seeds| !constrained || seeds & 0b10001 == 0b10000);
        let instance = influence::Instance::new(graph.network());
        use influence::Method::*;
        for (method, ratio, gap) in [(Auto, 0.98, 0.025), (Milp, 0.98, 0.06), (BruteForce, 0.98, 0.06), (Opim, 0.53, 0.88)] {
            let outcome = influence::solve(&instance, k as usize, method, &options).unwrap();
            let exact = graph.spread(bits(selected(&outcome)), 0);
            assert_estimates(&outcome, exact);
            prop_assert!(ratio * optimum <= exact && exact <= optimum * (1.0 + 1e-9), "{method}: {exact} of {optimum}");
            // Both limits come from reverse-reachable sets, so a bias in either direction would show.
            let (upper, certified) = (outcome.bound.unwrap(), outcome.figure("certified_gap").unwrap());
            prop_assert!(upper >= optimum * (1.0 - 1e-6) && certified <= gap, "{method}: {upper}, {certified}");
            prop_assert!(upper / (1.0 + certified) <= exact * 1.001);
        }
    }

    #[test]
    fn removals_match_enumeration(graph in tiny(), k in 1..=2u32, constrained: bool) {
        let options = options(|options| if constrained { (options.require, options.forbid) = (vec![4], vec![2]) });
        let allowed = |&removed: &u32| removed.count_ones() == k && removed & 0b11 == 0 && (!constrained || removed & 0b10100 == 0b10000);
        let optimum = (0..1 << NODES).filter(allowed).map(|removed| graph.spread(0b11, removed)).fold(f64::MAX, f64::min);
        let instance = immunize::Instance::new(graph.network(), &[1, 0]).unwrap();
        use immunize::Method::*;
        for method in [Auto, Milp, BruteForce, Separators, Degree, Random] {
            let outcome = immunize::solve(&instance, k as usize, method, &options).unwrap();
            let removed = bits(selected(&outcome));
            let exact = graph.spread(0b11, removed);
            assert_estimates(&outcome, exact);
            prop_assert!(allowed(&removed) && outcome.bound.is_some() == (method == Auto));
            prop_assert!(outcome.bound.is_none_or(|bound| (0.8 * optimum..=1.000001 * optimum).contains(&bound)), "{outcome:?} for {optimum}");
            prop_assert!(matches!(method, Separators | Degree | Random) || exact <= 1.01 * optimum, "{method}");
            prop_assert!((outcome.figure("spread_before").unwrap() / graph.spread(0b11, 0) - 1.0).abs() < 0.01);
        }
    }

    #[test]
    fn on_a_path_influence_agrees_with_the_line_solver(links in prop::collection::vec(0.0..1.0, 5..25), k in 1..5usize) {
        let arcs: Vec<_> = (0..).zip(&links).flat_map(|(at, &link)| [(at, at + 1, link), (at + 1, at, link)]).collect();
        let instance = influence::Instance::new(Network::new(Model::IndependentCascade, links.len() + 1, &arcs).unwrap());
        let sampled = influence::solve(&instance, k, influence::Method::Auto, &options(|_| ())).unwrap();
        let path = line::Instance::new(line::Objective::Influence, links).unwrap();
        let on_path = |method, options| line::solve(&path, k, method, &options).unwrap().objective().unwrap();
        let optimum = on_path(line::Method::Dp, options(|_| ()));
        let exact = on_path(line::Method::Evaluate, options(|options| options.start = Some(selected(&sampled).to_vec())));
        assert_estimates(&sampled, exact);
        prop_assert!(exact >= 0.99 * optimum && sampled.bound.unwrap() >= optimum);
    }
}

#[test]
fn the_bound_fails_no_more_often_than_its_confidence_allows() {
    // One seed is best by far, so the maximum over selections adds no slack to the bound.
    let arcs = vec![(0, 1, 0.7), (0, 2, 0.15), (1, 3, 0.6), (2, 3, 0.3), (3, 4, 0.1), (5, 4, 0.1)];
    for model in MODELS {
        let graph = Tiny { model, arcs: arcs.clone(), weights: vec![1.0; NODES as usize] };
        let optimum = graph.most_spread(1, |_| true);
        let instance = influence::Instance::new(graph.network().with_simulations(2).unwrap());
        let fails = |&seed: &u64| {
            let options = options(|options| (options.seed, options.gap) = (seed, Some(0.15)));
            let outcome = influence::solve(&instance, 1, influence::Method::Auto, &options).unwrap();
            assert_eq!(outcome.figure("confidence"), Some(0.99));
            outcome.bound.unwrap() < optimum
        };
        assert!((0..300).filter(fails).count() <= 3);
    }
}

#[test]
fn the_bound_on_an_outbreak_fails_no_more_often_than_its_confidence_allows() {
    // A tree, so that the LP adds no slack. Its rare large outbreak would fool a bound from the sample's variance.
    let arcs = vec![(0, 1, 0.9), (1, 2, 0.9), (0, 3, 0.3), (0, 4, 0.01), (4, 5, 0.5)];
    let graph = Tiny { model: MODELS[0], arcs, weights: vec![1.0, 9.0, 9.0, 1.0, 1.0, 500.0] };
    let optimum = (1..NODES).map(|node| graph.spread(1, 1 << node)).fold(f64::MAX, f64::min);
    let instance = immunize::Instance::new(graph.network(), &[0]).unwrap();
    let bound = |seed: u64| {
        let outcome =
            immunize::solve(&instance, 1, immunize::Method::Auto, &options(|options| options.seed = seed))
                .unwrap();
        assert_eq!(outcome.figure("confidence"), Some(0.99));
        outcome.bound.unwrap()
    };
    let bounds: Vec<f64> = (0..8).map(bound).collect();
    assert!(
        bounds.iter().all(|bound| (0.75 * optimum..=optimum).contains(bound)),
        "{bounds:?} for {optimum}"
    );
}

#[test]
fn an_outbreaks_bound_heeds_a_budget_and_a_gap() {
    let folder = Folder::with(&[
        ("star.txt", "s a 1\ns b 1\ns c 1\na d 1\na e 1\n"),
        ("prices.csv", "id,cost\ns,1\na,9\nb,1\nc,1\nd,9\ne,9\n"),
    ]);
    for (flags, least, optimum) in [("--items prices.csv --budget 2", 1.5, 4.0), ("-k 1", 2.9, 3.0)] {
        let result = folder.solve(&format!("immunize star.txt --sources s {flags}"));
        assert_eq!(result["objective"], optimum);
        assert!((least..=optimum).contains(&result["bound"].as_f64().unwrap()), "{result}");
    }
    assert_eq!(folder.solve("immunize star.txt --sources s -k 1 --gap 0.1")["stop"], "gap");
}

#[test]
fn with_large_reverse_sets_influence_agrees_with_the_line_solver() {
    let links: Vec<f64> = (0..300).map(|at| 0.8 + f64::from(at * at % 19) / 100.0).collect();
    let arcs: Vec<_> =
        (0..).zip(&links).flat_map(|(at, &link)| [(at, at + 1, link), (at + 1, at, link)]).collect();
    // Arcs that are never live make the network count as dense.
    let arcs: Vec<_> = arcs.into_iter().chain(std::iter::repeat_n((0, 1, 0.0), 6000)).collect();
    let instance = influence::Instance::new(Network::new(MODELS[0], links.len() + 1, &arcs).unwrap());
    let path = line::Instance::new(line::Objective::Influence, links).unwrap();
    for mut options in [
        options(|_| ()),
        options(|options| (options.require, options.forbid) = (vec![0], (100..120).collect())),
    ] {
        let optimum = line::solve(&path, 6, line::Method::Auto, &options).unwrap().objective().unwrap();
        options.gap = Some(0.08);
        let sampled = influence::solve(&instance, 6, influence::Method::Auto, &options).unwrap();
        let (bound, certified) = (sampled.bound.unwrap(), sampled.figure("certified_gap").unwrap());
        (options.gap, options.start) = (None, Some(selected(&sampled).to_vec()));
        let exact = line::solve(&path, 6, line::Method::Evaluate, &options).unwrap().objective().unwrap();
        assert!(bound >= optimum && certified <= 0.08 && bound / (1.0 + certified) <= exact, "{sampled:?}");
        assert!(exact >= 0.93 * optimum, "{exact} of {optimum}");
    }
}

#[test]
fn a_run_ends_where_the_lp_keeps_the_gap_open() {
    // In a clique all seeds are alike, and a sliver of each node covers more than any few whole ones.
    let arcs: Vec<_> = (0..300).flat_map(|tail| (0..300).map(move |head| (tail, head))).collect();
    let instance = influence::Instance::new(Network::weighted_cascade(MODELS[1], 300, &arcs).unwrap());
    let outcome = influence::solve(
        &instance,
        5,
        influence::Method::Heuristic,
        &options(|options| options.gap = Some(0.1)),
    )
    .unwrap();
    assert_eq!(outcome.stop, Stop::Finished);
    assert!(outcome.figure("certified_gap").unwrap() > 0.1);
}

#[test]
fn a_hub_with_thousands_of_unlikely_arcs_is_sampled_fairly() {
    let chance = |leaf: u32| 0.19 / f64::from(1 + leaf % 3);
    let arcs: Vec<_> = (1..=9000).map(|leaf| (0, leaf, chance(leaf))).collect();
    let weights: Vec<f64> = (0..=9000).map(|node| f64::from(node % 3)).collect();
    let network =
        Network::new(Model::IndependentCascade, 9001, &arcs).unwrap().with_weights(weights).unwrap();
    let instance = influence::Instance::new(network.with_simulations(2000).unwrap());
    let options = options(|options| options.start = Some(vec![0]));
    let outcome = influence::solve(&instance, 1, influence::Method::Evaluate, &options).unwrap();
    assert_estimates(&outcome, (1..=9000).map(|leaf| chance(leaf) * f64::from(leaf % 3)).sum());
    assert_eq!(outcome.figure("simulations"), Some(2000.0));
}

/// An edge list with a few hubs.
fn web(nodes: u64) -> String {
    (1..4 * nodes)
        .map(|arc| format!("{} {}\n", (arc * arc * 31 % nodes).pow(2) / nodes, arc * 7919 % 1009 % nodes))
        .collect()
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let folder = Folder::with(&[("web.txt", &web(200))]);
    for command in ["influence web.txt -k 5 --gap 0.05", "immunize web.txt -k 3 --sources 4,76 --model lt"] {
        let [one, three] = [1, 3].map(|threads| folder.solve(&format!("{command} --threads {threads}")));
        for field in ["selected", "objective", "bound", "standard_error", "samples"] {
            assert_eq!(one[field], three[field], "{command}: {field}");
        }
    }
}

#[test]
fn sampling_stops_at_the_memory_budget_and_says_so() {
    let folder = Folder::with(&[("web.txt", &web(200))]);
    let ran = folder.run("influence web.txt -k 5 --memory 1 --json");
    assert!(ran.code == 0 && ran.stderr.contains("1 MiB") && ran.stderr.contains("certified gap"), "{ran:?}");
    assert!(ran.json()["certified_gap"].as_f64().unwrap() > 0.025);
    folder.refuses("immunize web.txt -k 3 --sources 4,76 --memory 1", 0, &["--memory"]);
}

#[test]
fn an_interrupted_solve_still_answers() {
    let network =
        Network::weighted_cascade(Model::IndependentCascade, 4, &[(0, 1), (1, 2), (1, 3), (0, 3)]).unwrap();
    let options = options(|options| options.monitor.interrupt());
    let seeded =
        influence::solve(&influence::Instance::new(network.clone()), 2, influence::Method::Auto, &options);
    let immunized = immunize::solve(
        &immunize::Instance::new(network, &[0]).unwrap(),
        2,
        immunize::Method::Auto,
        &options,
    );
    for outcome in [seeded.unwrap(), immunized.unwrap()] {
        assert_eq!(selected(&outcome).len(), 2);
        assert!(matches!(outcome.stop, Stop::Interrupt | Stop::Gap));
    }
}

#[test]
fn an_undirected_petgraph_edge_runs_both_ways() {
    let graph = petgraph::graph::UnGraph::<(), f64>::from_edges([(0, 1, 1.0), (2, 1, 1.0)]);
    let network = Network::from_graph(Model::IndependentCascade, &graph, |edge| *edge.weight()).unwrap();
    let outcome =
        influence::solve(&influence::Instance::new(network), 1, influence::Method::Degree, &options(|_| ()));
    assert_eq!(outcome.unwrap().objective(), Some(3.0));
}
