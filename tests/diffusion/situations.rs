//! Small graphs that trip tools up, bad input, `verify` and the public files, through the command line.

use serde_json::{Value, json};

use crate::common::{Folder, data};

#[track_caller]
fn assert_spread(result: &Value, exact: f64) {
    let (estimate, error) =
        (result["objective"].as_f64().unwrap(), result["standard_error"].as_f64().unwrap());
    assert!((estimate - exact).abs() <= 4.0 * error + 1e-9, "{estimate} ± {error} for {exact}");
}

#[test]
fn weighted_cascade_counts_neither_loops_nor_repeats() {
    let folder = Folder::with(&[("mail.txt", "p hub\nq hub\nr hub\nr hub\nhub hub\nw hub\nhub end\n")]);
    assert_spread(&folder.solve("influence mail.txt --evaluate p"), 1.5);
}

#[test]
fn the_second_seed_avoids_the_first_ones_audience() {
    let fans = "big v\nbig w\nbig x\nbig y\nbig z\nrival v\nrival w\nrival x\nrival y\nniche m\nniche n\n";
    let result = Folder::with(&[("fans.txt", fans)]).solve("influence fans.txt -k 2 --probability 1");
    assert_eq!((&result["objective"], &result["selected"]), (&json!(9.0), &json!(["big", "niche"])));
}

#[test]
fn an_undirected_edge_has_a_probability_for_each_direction() {
    let folder = Folder::with(&[("wheel.txt", "axle p\naxle q\naxle r\naxle s\naxle t\n")]);
    assert_spread(&folder.solve("influence wheel.txt --undirected --evaluate p"), 2.0);
    assert_spread(&folder.solve("influence wheel.txt --undirected --evaluate axle"), 6.0);
}

#[test]
fn threshold_weights_add_up_where_cascades_overlap() {
    let folder = Folder::with(&[("advice.txt", "p voter 0.5\nq voter 0.25\n")]);
    assert_spread(&folder.solve("influence advice.txt --model lt --evaluate p,q"), 2.75);
    assert_spread(&folder.solve("influence advice.txt --model ic --evaluate p,q"), 2.625);
}

#[test]
fn nodes_that_cut_only_together_are_found() {
    let mut arcs = String::from("s decoy\ndecoy d1\ns lure\nlure l1\ns bait\nbait b1\n");
    for gate in ["g1", "g2", "g3"] {
        arcs += &format!("s {gate}\n");
        arcs.extend((0..9).map(|town| format!("{gate} town{town}\n")));
    }
    let folder = Folder::with(&[("gates.txt", &arcs)]);
    for method in ["dominators", "milp"] {
        let result =
            folder.solve(&format!("immunize gates.txt -k 3 --sources s --probability 1 --method {method}"));
        assert_eq!(result["selected"], json!(["g1", "g2", "g3"]), "{method}");
        assert_eq!((result["objective"].as_f64(), result["spread_before"].as_f64()), (Some(7.0), Some(19.0)));
    }
    // The published method takes a separator as met once it holds one of its nodes.
    let result = folder.solve("immunize gates.txt -k 3 --sources s --probability 1 --method separators");
    assert_eq!(
        result["selected"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|node| node.as_str().unwrap().starts_with('g'))
            .count(),
        1
    );
}

#[test]
fn a_selection_is_filled_when_nothing_is_left_to_gain() {
    let folder = Folder::with(&[("pair.txt", "p q 0\nq r 1\n"), ("zero.csv", "p,0\nq,0\nr,0\n")]);
    for method in ["dominators", "separators", "milp"] {
        let result = folder.solve(&format!("immunize pair.txt -k 5 --sources p --method {method}"));
        assert_eq!((&result["selected"], &result["objective"]), (&json!(["q", "r"]), &json!(1.0)));
    }
    assert_eq!(folder.solve("influence pair.txt -k 5")["objective"], 3.0);
    assert_eq!(folder.solve("influence pair.txt -k 1 --weights zero.csv")["bound"], 0.0);
    assert_eq!(folder.solve("influence pair.txt -k 1 --forbid p,q,r")["selected"], json!([]));
}

#[test]
fn bad_input_is_refused_by_name() {
    let folder = Folder::with(&[
        ("heavy.txt", "p voter 0.9\nq voter 0.4\n"),
        ("odds.txt", "p q 1.5\n"),
        ("bare.txt", "p q\n"),
    ]);
    folder.refuses("influence heavy.txt -k 1 --model lt", 2, &["`voter`", "1.3"]);
    folder.refuses("influence heavy.txt -k 1 --model lt --probability 0.6", 2, &["`voter`", "1.2"]);
    folder.refuses("influence odds.txt -k 1", 2, &["line 1", "1.5"]);
    folder.refuses("influence bare.txt -k 1 --probability edge", 2, &["no values"]);
    folder.refuses("influence bare.txt -k 1 --probability 2", 2, &["0 to 1"]);
    folder.refuses("influence bare.txt -k 1 --exact", 2, &["--method milp"]);
    folder.refuses("influence bare.txt -k 1 --certify", 2, &["sampled"]);
    folder.refuses("influence bare.txt -k 1 --epsilon 0.2", 2, &["opim"]);
    folder.refuses("influence bare.txt -k 1 --simulations 1", 2, &["at least 2"]);
    folder.refuses("immunize bare.txt -k 1 --sources nobody", 2, &["nobody"]);
    folder.refuses("immunize bare.txt -k 1 --sources p --require p", 2, &["`p`", "source"]);
    folder.refuses("immunize bare.txt -k 1 --sources p --method dominators --gap 0.1", 2, &["--gap"]);
    folder.refuses("immunize bare.txt -k 1 --sources p --exact", 2, &["--method milp"]);
}

#[test]
fn verify_confirms_an_estimate_but_not_a_sampled_bound() {
    let folder = Folder::with_samples();
    folder.write("sources.txt", "Ada\n");
    for (command, code) in [
        ("influence instances/office.txt -k 2", 5),
        ("influence instances/office.txt --model lt --probability 0.3 --evaluate Ada", 0),
        ("immunize instances/office.txt -k 2 --sources @sources.txt --method dominators", 0),
        ("immunize instances/office.txt -k 2 --sources Ada", 0),
    ] {
        let mut result = folder.solve(command);
        assert_eq!(folder.verify(&result).code, code, "{command}");
        (result["objective"], result["gap"]) =
            (json!(0.95 * result["objective"].as_f64().unwrap()), Value::Null);
        assert_eq!(folder.verify(&result).code, 1, "{command}");
    }
}

#[test]
#[ignore = "reads the public files"]
fn public_graphs_reach_the_best_known_spreads() {
    let folder = Folder::with(&[]);
    let seeded =
        folder.solve(&format!("influence {} -k 50 --probability wc --heuristic", data("social/NetHEPT.txt")));
    assert!(
        seeded["objective"].as_f64().unwrap() > 1290.0 && seeded["certified_gap"].as_f64().unwrap() <= 0.025
    );
    let sources = "--sources 160,82,121,107,86,62,13,249,183,434";
    let immunized =
        folder.solve(&format!("immunize {} -k 20 {sources} --heuristic", data("social/email-Eu-core.txt")));
    assert!(immunized["objective"].as_f64().unwrap() < 232.0);
}

#[test]
fn threshold_weights_may_be_over_by_their_rounding() {
    let arcs = |weight: &str| {
        (1..=7).map(|voter| format!("v{voter} hub {weight}\n")).collect::<String>() + "hub fan 1\n"
    };
    let command = "influence votes.txt -k 1 --model lt";
    let folder = Folder::with(&[("votes.txt", &arcs("0.1429"))]);
    folder.refuses(command, 0, &["rounding"]);
    assert_eq!(folder.solve(command)["selected"][0], "hub");
    Folder::with(&[("votes.txt", &arcs("0.1431"))]).refuses(command, 2, &["hub", "at most 1"]);
}
