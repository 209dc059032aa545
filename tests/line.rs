//! `line`: its methods against each other, its certificates, and its command line.

mod common;

use common::{Folder, amounts, close, seeded};
use nodeselect::line::{Instance, Method, Objective, solve};
use nodeselect::{Options, Outcome};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

#[derive(Debug, Clone)]
struct Case {
    objective: Objective,
    links: Vec<f64>,
    weights: Vec<f64>,
    k: usize,
    require: Vec<u32>,
    forbid: Vec<u32>,
}

fn chances(count: usize) -> impl Strategy<Value = Vec<f64>> {
    prop_oneof![
        Just(vec![0.5; count]),
        prop::collection::vec(select(&[0.0, 0.5, 1.0, 1.0][..]), count),
        prop::collection::vec(0.0..1.0, count),
        prop::collection::vec(select(&[1e-200, 1e-9, 0.3, 0.999, 1.0 - 1e-9][..]), count),
    ]
}

fn cases(most_nodes: usize) -> impl Strategy<Value = Case> {
    let shape = (2..=most_nodes, select(&[Objective::Facility, Objective::Influence][..]), any::<bool>());
    shape.prop_flat_map(|(count, objective, constrained)| {
        let links = if objective == Objective::Facility {
            amounts(count - 1).boxed()
        } else {
            chances(count - 1).boxed()
        };
        let rolls = prop::collection::vec(if constrained { 0..8 } else { 7..8 }, count);
        (links, amounts(count), rolls, 0.0..1f64).prop_map(move |(links, mut weights, rolls, share)| {
            let rolled = |faces: &[i32]| -> Vec<u32> {
                (0..).zip(&rolls).filter(|(_, roll)| faces.contains(roll)).map(|(node, _)| node).collect()
            };
            let (require, mut forbid) = (rolled(&[0]), rolled(&[1, 2, 3]));
            forbid.truncate(count - 1);
            // Otherwise the optimum could be too faint a share of the total weight to prove.
            let allowed = (0..count).find(|&node| !forbid.contains(&(node as u32))).unwrap();
            weights[allowed] = weights[allowed].max(1e-9);
            let k = (require.len() + (share * share * (count + 2) as f64) as usize).max(1);
            Case { objective, links, weights, k, require, forbid }
        })
    })
}

impl Case {
    fn solve(&self, method: Method) -> Outcome {
        let instance = Instance::new(self.objective, self.links.clone()).unwrap();
        let mut options = Options::default();
        (options.require, options.forbid, options.threads) =
            (self.require.clone(), self.forbid.clone(), Some(1));
        let outcome =
            solve(&instance.with_weights(&self.weights[..]).unwrap(), self.k, method, &options).unwrap();
        let size = self.k.min(self.weights.len() - self.forbid.len());
        assert_eq!(outcome.solution().unwrap().selected.len(), size, "{method}");
        outcome
    }

    #[track_caller]
    fn optimum(&self, method: Method) -> f64 {
        let outcome = self.solve(method);
        assert!(outcome.is_optimal(), "{method}: {outcome:?}");
        outcome.objective().unwrap()
    }

    /// Its files, with the edges out of order, and the command that solves it.
    fn on_disk(&self) -> (Folder, String) {
        let mut edges: Vec<String> =
            self.links.iter().enumerate().map(|(at, link)| format!("n{at} n{} {link:e}\n", at + 1)).collect();
        edges.rotate_left(self.links.len() / 2);
        let weights: String =
            self.weights.iter().enumerate().map(|(at, weight)| format!("n{at},{weight:e}\n")).collect();
        let objective = if self.objective == Objective::Facility { "facility" } else { "influence" };
        let mut command =
            format!("line path.txt --weights weights.csv -k {} --objective {objective}", self.k);
        for (flag, nodes) in [("--require", &self.require), ("--forbid", &self.forbid)] {
            let labels: Vec<String> = nodes.iter().map(|node| format!("n{node}")).collect();
            if !labels.is_empty() {
                command += &format!(" {flag} {}", labels.join(","));
            }
        }
        (Folder::with(&[("path.txt", &edges.concat()), ("weights.csv", &weights)]), command)
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn all_exact_methods_agree(case in cases(9)) {
        let optimum = case.optimum(Method::BruteForce);
        for method in [Method::Auto, Method::Dp, Method::Milp] {
            let found = case.optimum(method);
            prop_assert!(close(found, optimum), "{method} finds {found}, not {optimum}");
        }
    }

    #[test]
    fn the_fast_method_agrees_with_the_plain_one_on_longer_paths(case in cases(150)) {
        prop_assert!(close(case.optimum(Method::Heuristic), case.optimum(Method::Dp)));
    }

    #[test]
    fn the_linearised_model_brackets_the_optimum(case in cases(7)) {
        if case.objective == Objective::Influence {
            let (optimum, outcome) = (case.optimum(Method::Dp), case.solve(Method::MilpLinearised));
            prop_assert!(outcome.objective().unwrap() <= optimum * (1.0 + 1e-9));
            prop_assert!(outcome.bound.unwrap() >= optimum * (1.0 - 1e-9));
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn certificates_verify(case in cases(60)) {
        let (folder, command) = case.on_disk();
        let result = folder.certify(&command);
        prop_assert_eq!(&result["status"], "optimal");
        prop_assert!(close(result["objective"].as_f64().unwrap(), case.optimum(Method::Dp)));
    }

    #[test]
    fn no_price_passes_off_a_worse_selection(case in cases(12), factor in select(&[0.0, 0.5, 1.0, 1.0, 3.0, 1e60][..])) {
        let (folder, command) = case.on_disk();
        let honest = folder.certify(&command);
        let spare = (0..case.weights.len() as u32).filter(|node| !case.forbid.contains(node) && !case.require.contains(node));
        let first: Vec<String> = case.require.iter().copied().chain(spare).take(case.k).map(|node| format!("n{node}")).collect();
        let mut forged = folder.solve(&format!("{command} --evaluate {}", first.join(",")));
        let (worse, best) = (forged["objective"].as_f64().unwrap(), honest["objective"].as_f64().unwrap());
        if (worse - best).abs() > 2e-9 * worse {
            let price = honest["proof"]["steps"][0]["prices"]["values"][0].as_f64().unwrap_or(1.0) * factor;
            forged["proof"] = json!({"steps": [{"prices": {"at": [0], "values": [price]}}, "close"]});
            (forged["status"], forged["bound"], forged["gap"]) = (json!("optimal"), json!(worse), json!(0.0));
            prop_assert_eq!(folder.verify(&forged).code, 1);
        }
    }
}

#[test]
fn a_proof_of_another_shape_is_rejected() {
    let folder = Folder::with_samples();
    let honest = folder.certify("line instances/valley-road.txt -k 2 --objective facility");
    let priced = |at, values| json!([{"prices": {"at": at, "values": values}}, "close"]);
    for steps in [json!([]), json!(["close"]), priced([1], [9.0]), priced([0], [-9.0]), priced([0], [1e300])]
    {
        let mut forged = honest.clone();
        forged["proof"]["steps"] = steps;
        assert_eq!(folder.verify(&forged).code, 1, "{forged}");
    }
}

#[test]
fn a_run_that_stops_at_a_gap_proves_its_bound() {
    let edges: String = (0..400).map(|at| format!("{at} {} 0.{}\n", at + 1, 50 + at * at % 47)).collect();
    let folder = Folder::with(&[("path.txt", &edges)]);
    for objective in ["facility", "influence"] {
        let result = folder.certify(&format!("line path.txt -k 37 --objective {objective} --gap 0.5"));
        assert_eq!(result["stop"], "gap");
    }
}

#[test]
fn an_even_path_has_every_size_between_its_ties() {
    let instance = Instance::new(Objective::Facility, vec![1.0; 2999]).unwrap();
    for k in [1000, 1234, 1500, 2999] {
        let outcome = solve(&instance, k, Method::Auto, &Options::default()).unwrap();
        assert!(outcome.is_optimal());
        assert_eq!(outcome.objective(), Some(3000.0 - k as f64));
    }
}

#[test]
fn an_optimum_too_faint_to_prove_keeps_a_true_bound() {
    let folder =
        Folder::with(&[("faint.txt", "p q 1e-100\n"), ("cut.txt", "p q 0\n"), ("weights.csv", "p,0\nq,1\n")]);
    let flags = "-k 1 --objective influence --weights weights.csv --forbid q";
    let faint = folder.certify(&format!("line faint.txt {flags}"));
    assert_eq!((&faint["status"], &faint["objective"]), (&json!("feasible"), &json!(1e-100)));
    assert_eq!(folder.solve(&format!("line faint.txt {flags} --method dp"))["status"], "optimal");
    assert_eq!(folder.certify(&format!("line cut.txt {flags}"))["status"], "optimal");
}

#[test]
fn edges_may_come_in_any_order_and_direction() {
    let folder = Folder::with(&[("canal.txt", "lock weir 20\nmill quay 2\nford weir 1\nlock quay 5\n")]);
    let result = folder.solve("line canal.txt -k 2 --objective facility");
    assert_eq!(result["objective"], 8.0);
    assert!(result["selected"].as_array().unwrap().contains(&json!("quay")));
}

#[test]
fn an_edge_that_never_passes_splits_the_path() {
    let folder = Folder::with(&[("wire.txt", "p q 1\nq r 0\nr s 0.25\ns t 0.25\n")]);
    assert_eq!(folder.certify("line wire.txt -k 2 --objective influence")["objective"], 3.5);
}

#[test]
fn a_node_between_two_picks_is_counted_once() {
    let folder = Folder::with(&[("wire.txt", "west hut 0.75\nhut east 0.75\n")]);
    for method in ["dp", "milp", "milp-linearised"] {
        let result = folder.solve(&format!("line wire.txt -k 2 --objective influence --method {method}"));
        assert_eq!((&result["objective"], &result["selected"]), (&json!(2.9375), &json!(["west", "east"])));
    }
}

#[test]
fn what_is_not_a_path_is_refused_by_name() {
    let folder = Folder::with(&[
        ("star.txt", "p hub 1\nhub q 1\nr hub 1\n"),
        ("ring.txt", "p q 1\nq r 1\nr p 1\n"),
        ("halves.txt", "p q 1\nr s 1\n"),
        ("bare.txt", "p q\nq r\n"),
        ("long.txt", "p q 7\n"),
    ]);
    folder.refuses("line star.txt -k 1 --objective facility", 2, &["`hub`", "more than two"]);
    folder.refuses("line ring.txt -k 1 --objective facility", 2, &["`p`", "cycle"]);
    folder.refuses("line halves.txt -k 1 --objective facility", 2, &["`p`", "`r`"]);
    folder.refuses("line bare.txt -k 1 --objective influence", 2, &["no probabilities"]);
    folder.refuses("line long.txt -k 1 --objective influence", 2, &["line 1", "7"]);
    folder.refuses("line long.txt -k 1 --objective facility --method milp-linearised", 2, &["--method milp"]);
    folder.refuses("line long.txt -k 1 --objective facility --forbid p,q", 3, &["forbidden"]);
}

#[test]
fn a_petgraph_path_keeps_its_node_indices() {
    let graph = petgraph::graph::UnGraph::<(), f64>::from_edges([(2, 0, 1.0), (1, 0, 4.0)]);
    let instance = Instance::from_graph(Objective::Facility, &graph, |edge| *edge.weight()).unwrap();
    let outcome = solve(&instance, 1, Method::Auto, &Options::default()).unwrap();
    assert_eq!((&outcome.solution().unwrap().selected[..], outcome.objective()), (&[0][..], Some(5.0)));
}
