//! `compare` and `generate`, against closed forms and the problems' own commands.

mod common;

use common::{Folder, close};
use serde_json::Value;

fn standing<'a>(comparison: &'a Value, method: &str) -> &'a Value {
    comparison["methods"].as_array().unwrap().iter().find(|standing| standing["method"] == method).unwrap()
}

fn figure(comparison: &Value, method: &str, field: &str) -> f64 {
    standing(comparison, method)[field].as_f64().unwrap()
}

fn harmonic(count: u32) -> f64 {
    (1..=count).map(|place| f64::from(place).recip()).sum()
}

#[test]
fn greedy_does_as_badly_on_its_worst_cases_as_theory_says() {
    let folder = Folder::with(&[]);
    let slices = 1.0 - 0.75f64.powi(4);
    for (problem, ratio, guarantee) in [
        ("set-cover --family greedy-worst --size 4", harmonic(4), Some(harmonic(4))),
        ("set-cover --family harmonic --size 30", harmonic(30), Some(harmonic(30))),
        ("max-coverage --family greedy-worst --size 4", slices, Some(1.0 - (-1f64).exp())),
        ("max-vertex-cover --family greedy-worst --size 4", slices, Some(1.0 - (-1f64).exp())),
        ("facility --family greedy-worst --size 6", 36_010.0 / 6010.0, None),
    ] {
        let comparison = folder.solve(&format!("compare {problem} --generate 1 --methods greedy"));
        let found = figure(&comparison, "greedy", "worst_ratio");
        assert!((found / ratio - 1.0).abs() < 1e-5, "{problem}: {found}, not {ratio}");
        assert!(close(
            standing(&comparison, "greedy")["guarantee"].as_f64().unwrap_or(0.0),
            guarantee.unwrap_or(0.0)
        ));
    }
}

#[test]
fn all_methods_keep_their_claims_on_small_instances() {
    let folder = Folder::with(&[]);
    for problem in [
        "set-cover --values 1e-9..1e9:log",
        "max-coverage -k 1..3 --require 1 --forbid 2",
        "max-vertex-cover -k 1..3 --family bipartite --epsilon 0.2,0.01",
        "facility -k 1..3 --values 0..3",
        "facility -k 2..3 --family points",
        "line -k 1..3 --objective facility --values 0..5",
        "line -k 1..3 --objective influence",
    ] {
        let comparison = folder.solve(&format!("compare {problem} --generate 9 --size 5..7 --methods all"));
        assert_eq!(comparison["instances"].as_array().unwrap().len(), 9);
        for method in ["exact", "milp", "brute-force"] {
            assert_eq!(figure(&comparison, method, "optimal_share"), 1.0, "{problem}: {method}");
        }
    }
}

#[test]
fn a_generated_file_is_the_instance_that_compare_solves() {
    let folder = Folder::with(&[]);
    for (problem, shape, flags) in [
        ("set-cover", "--size 20 --elements 12 --density 3", ""),
        ("max-coverage", "--family min-flow --size 20", "-k 2"),
        ("max-vertex-cover", "--family power-law --size 30 --values 0.5..2.0", "-k 4"),
        ("facility", "--family streets --size 50", "-k 2 --capacity 3"),
        ("line", "--size 30", "-k 3 --objective influence"),
    ] {
        let text = |seed: u32| folder.run(&format!("generate {problem} {shape} --seed {seed}")).stdout;
        assert!(text(6) == text(6) && text(6) != text(5));
        folder.write("made.txt", text(6));
        let solved = folder.run(&format!("{problem} made.txt {flags} --json"));
        assert_eq!((solved.code, solved.stderr.as_str()), (0, ""), "{problem}");
        let comparison =
            folder.solve(&format!("compare {problem} {shape} {flags} --generate 2 --seed 5 --methods exact"));
        assert_eq!(comparison["instances"][1]["reference"], solved.json()["objective"], "{problem}");
    }
}

#[test]
fn the_min_flow_family_has_the_shape_that_the_paper_states() {
    let folder = Folder::with(&[]);
    for (sets, elements) in [(10, 5), (50, 23), (100, 45)] {
        let text = folder.run(&format!("generate set-cover --family min-flow --size {sets}")).stdout;
        let members: Vec<Vec<&str>> =
            text.lines().map(|line| line.split_whitespace().skip(1).collect()).collect();
        assert!(members.len() == sets && members.iter().all(|set| set.len() <= 7));
        let holders =
            |element: u32| members.iter().filter(|set| set.contains(&element.to_string().as_str())).count();
        assert!(
            (1..=elements).all(|element| (5..=10).contains(&holders(element))) && holders(elements + 1) == 0
        );
    }
}

#[test]
fn a_power_law_graph_has_hubs_and_feeds_both_sampled_problems() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("generate influence --size 1000 --density 4 -o web.txt").code, 0);
    let text = folder.read("web.txt");
    // Node 1 is a tenth of all ends, less its repeats.
    assert!((200..400).contains(&text.lines().filter(|line| line.starts_with("1 ")).count()));
    assert_eq!(folder.solve("influence web.txt -k 1 --gap 0.1")["selected"][0], "1");
    assert_eq!(folder.solve("immunize web.txt -k 1 --sources 1 --method degree")["selected"][0], "2");
}

#[test]
fn files_are_solved_for_each_k_with_the_problems_own_flags() {
    let folder = Folder::with(&[("lure.txt", "1 1 4\n1 2 4\n2 1 3\n3 2 3\n"), ("one.txt", "1 1 5\n")]);
    let command = "compare max-vertex-cover lure.txt one.txt --bipartite -k 1..2 --methods greedy,ptas --epsilon 0.3,0.05";
    let ran = folder.run(&format!("{command} -o all.json -o table.csv"));
    assert!(ran.code == 0 && ran.stdout.contains("4 instances") && ran.stdout.contains("1-1/e"), "{ran:?}");
    let comparison: Value = serde_json::from_str(&folder.read("all.json")).unwrap();
    let optima: Vec<_> = comparison["instances"]
        .as_array()
        .unwrap()
        .iter()
        .map(|case| case["reference"].as_f64().unwrap())
        .collect();
    assert_eq!(optima, [8.0, 14.0, 5.0, 5.0]);
    assert_eq!(figure(&comparison, "greedy", "worst_ratio"), 11.0 / 14.0);
    assert_eq!(figure(&comparison, "greedy", "optimal_share"), 0.75);
    assert_eq!(figure(&comparison, "ptas 0.05", "guarantee"), 0.95);
    let table = folder.read("table.csv");
    let names: Vec<_> = table.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(names, ["method", "exact", "greedy", "ptas 0.3", "ptas 0.05"]);
}

#[test]
fn an_optimum_that_is_not_proved_in_time_is_said_to_be_a_bound() {
    let ran = Folder::with(&[]).run(
        "compare max-coverage --generate 1 --size 1500 --density 30 -k 50 --methods greedy --time-limit 0.3",
    );
    assert!(
        ran.code == 0 && ran.stdout.contains("only a bound") && ran.stdout.contains("exact was stopped"),
        "{ran:?}"
    );
}

#[test]
fn a_method_that_does_not_fit_is_an_error_only_when_it_was_named() {
    let folder = Folder::with(&[("ring.txt", "p q\nq r\nr p\n")]);
    let ran = folder.run("compare max-vertex-cover ring.txt -k 1");
    assert!(ran.code == 0 && ran.stdout.contains("ptas 0.01 refused 1"), "{ran:?}");
    folder.refuses("compare max-vertex-cover ring.txt -k 1 --methods ptas", 2, &["bipartite"]);
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::with(&[("pair.sets", "p: a\nq: b\n"), ("pair.csv", "set,element\np,a\n")]);
    folder.refuses("compare set-cover", 2, &["--generate"]);
    folder.refuses("compare set-cover pair.sets --generate 3", 2, &["not both"]);
    folder.refuses("compare set-cover pair.sets --family harmonic", 2, &["--generate"]);
    folder.refuses("compare set-cover pair.sets -k 1", 2, &["no -k"]);
    folder.refuses("compare set-cover pair.sets missing.sets", 2, &["missing.sets"]);
    folder.refuses("compare set-cover pair.csv -o pair.csv", 2, &["an input"]);
    folder.refuses("compare set-cover pair.sets --methods wma", 2, &["min-flow"]);
    folder.refuses("compare max-coverage pair.sets", 2, &["-k"]);
    folder.refuses("compare max-vertex-cover --generate 1 --methods greedy --epsilon 0.1", 2, &["ptas"]);
    folder.refuses("generate line --family streets", 2, &["random"]);
    folder.refuses("generate line --density 3", 2, &["--density"]);
    folder.refuses("generate line -k 3", 2, &["-k"]);
    folder.refuses("generate set-cover --family greedy-worst --size 20", 2, &["2 to 8"]);
    folder.refuses("generate set-cover --size 1000000 --density 1000", 2, &["at most"]);
    folder.refuses("generate set-cover --values 9..1", 2, &["upward"]);
    folder.refuses("generate influence --values 1..5", 2, &["probabilities"]);
}
