//! What each method takes, and that it refuses the rest by name.

use std::fmt::Debug;
use std::str::FromStr;

use nodeselect::diffusion::{Model, Network, immunize, influence};
use nodeselect::facility::{Objective, Rounding};
use nodeselect::{Options, Outcome, Result, coverage, facility, line, set_cover, vertex_cover};

/// Each row has some methods, and the flags that they take.
#[track_caller]
fn check<M: FromStr<Err: Debug>>(solve: impl Fn(M, &Options) -> Result<Outcome>, rows: &[(&str, &str)]) {
    for (name, taken) in
        rows.iter().flat_map(|(names, taken)| names.split(' ').map(move |name| (name, taken)))
    {
        for flag in ["--start", "--gap", "--certify", "--epsilon"] {
            let mut options = Options::default();
            options.start = (flag == "--start" || name == "evaluate").then(|| vec![1]);
            options.gap = (flag == "--gap").then_some(0.5);
            options.epsilon = (flag == "--epsilon").then_some(0.3);
            (options.certify, options.threads) = (flag == "--certify", Some(1));
            match solve(name.parse().unwrap(), &options) {
                Ok(_) => assert!(taken.contains(flag), "{name} takes {flag}"),
                Err(error) => assert!(
                    !taken.contains(flag) && error.to_string().contains(flag),
                    "{name} {flag}: {error}"
                ),
            }
        }
    }
}

const COMBINED: (&str, &str) = ("auto exact heuristic", "--start --gap --certify");
const EVALUATE: (&str, &str) = ("evaluate", "--start");
const ITERATIVE: &str = "--start --gap";

fn towns() -> facility::Instance {
    let points = [[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]];
    facility::Instance::from_points(points, points, Rounding::None).unwrap()
}

#[test]
fn a_method_takes_the_options_that_it_did_and_names_those_that_it_refuses() {
    let (sets, arcs) = ([vec![0], vec![0, 1], vec![1]], [(0, 1, 1.0), (1, 2, 1.0)]);
    let instance = set_cover::Instance::new(2, sets.clone()).unwrap();
    let rows = [
        COMBINED,
        EVALUATE,
        ("milp lagrangian local-search", ITERATIVE),
        ("brute-force greedy min-flow", ""),
    ];
    check(|method, options| set_cover::solve(&instance, method, options), &rows);

    let instance = coverage::Instance::new(2, sets).unwrap();
    let rows = [COMBINED, EVALUATE, ("milp local-search", ITERATIVE), ("brute-force greedy pipage", "")];
    check(|method, options| coverage::solve(&instance, 1, method, options), &rows);
    let instance = vertex_cover::Instance::new(3, &arcs).unwrap();
    let rows = [&rows[..], &[("ptas", "--epsilon")]].concat();
    check(|method, options| vertex_cover::solve(&instance, 1, method, options), &rows);

    let direct = ("brute-force greedy wma uniform-wma hilbert", "");
    let rows = [COMBINED, EVALUATE, ("milp lagrangian local-search", ITERATIVE), direct];
    check(|method, options| facility::solve(&towns(), Some(1), method, options), &rows);

    let instance = line::Instance::new(line::Objective::Influence, [0.5, 0.5]).unwrap();
    let rows = [COMBINED, EVALUATE, ("milp", ITERATIVE), ("dp milp-linearised brute-force", "")];
    check(|method, options| line::solve(&instance, 1, method, options), &rows);

    let network = Network::new(Model::IndependentCascade, 3, &arcs).unwrap();
    let instance = influence::Instance::new(network.clone());
    let rows = [
        ("auto heuristic", ITERATIVE),
        EVALUATE,
        ("opim", "--epsilon"),
        ("degree random milp brute-force", ""),
    ];
    check(|method, options| influence::solve(&instance, 1, method, options), &rows);
    let instance = immunize::Instance::new(network, &[0]).unwrap();
    let rows = [
        ("auto heuristic", ITERATIVE),
        ("evaluate dominators milp", "--start"),
        ("separators degree random brute-force", ""),
    ];
    check(|method, options| immunize::solve(&instance, 1, method, options), &rows);
}

#[test]
fn a_method_refuses_the_objectives_and_the_costs_that_it_is_not_for() {
    let refuses = |instance: Result<facility::Instance>, name: &str, words: &str| {
        let outcome =
            facility::solve(&instance.unwrap(), Some(1), name.parse().unwrap(), &Options::default());
        outcome.is_err_and(|error| error.to_string().contains(words))
    };
    for name in "auto exact heuristic milp brute-force greedy lagrangian local-search wma uniform-wma hilbert"
        .split(' ')
    {
        let is_baseline = ["wma", "uniform-wma", "hilbert"].contains(&name);
        assert_eq!(
            refuses(towns().with_opening_costs([1.0; 3]), name, "opening costs"),
            is_baseline,
            "{name}"
        );
        for objective in [Objective::Center, Objective::Coverage(1.0)] {
            let is_for_median = is_baseline || ["lagrangian", "local-search"].contains(&name);
            assert_eq!(
                refuses(towns().with_objective(objective), name, "--objective median"),
                is_for_median,
                "{name}"
            );
        }
    }
    let road = line::Instance::new(line::Objective::Facility, [1.0]).unwrap();
    let error = line::solve(&road, 1, line::Method::MilpLinearised, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("--objective influence"), "{error}");
}
