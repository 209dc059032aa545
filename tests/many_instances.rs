//! 100,000 random small instances through every method, against brute force.
//!
//! `compare` exits 1 on a crash, a broken guarantee, a bound that a solution beats, or a false claim of
//! optimality or infeasibility. `NODESELECT_CASES` changes the count.

mod common;

use common::Folder;

/// Ties and zeros, plain reals, and eighteen orders of magnitude.
const VALUES: [&str; 3] = ["0..3", "0.0..10.0", "1e-9..1e9:log"];
const RULES: [&str; 2] = ["", "--require 2 --forbid 3"];

fn recipes() -> Vec<String> {
    let valued = [
        "set-cover --density 2",
        "set-cover --density 3 --elements 12",
        "max-vertex-cover -k 1..4 --density 2",
        "max-vertex-cover -k 1..4 --density 2 --family bipartite --epsilon 0.2,0.01",
        "line -k 1..4 --objective facility",
        "facility -k 1..3 --density 1.5",
        "facility -k 2..3 --density 1.5 --capacity 3",
        "facility -k 1..3 --density 1.5 --objective center",
    ];
    let plain = [
        "set-cover --density 3 --values 1",
        "max-coverage -k 1..4 --density 2",
        "max-coverage -k 1..4 --density 4 --elements 20",
        "line -k 1..4 --objective influence",
        "line -k 1..4 --objective influence --values 1e-9..1:log",
        "facility -k 2..3 --family points",
        "facility -k 2..3 --family points --split",
        "facility -k 2..3 --family points --objective center",
        "facility -k 1..3 --family points --objective coverage --radius 400",
        "facility -k 1..3 --density 1.5 --objective coverage --radius 50",
        "facility --density 1.5 --objective count --radius 50",
        "facility --density 1.5 --objective count --radius 80 --capacity 3",
    ];
    let valued = valued.iter().flat_map(|recipe| VALUES.map(|values| format!("{recipe} --values {values}")));
    let all = valued.chain(plain.map(String::from));
    all.flat_map(|recipe| RULES.map(|rules| format!("{recipe} {rules}"))).collect()
}

#[test]
#[ignore = "takes a long time"]
fn no_method_makes_a_claim_that_brute_force_refutes() {
    let (folder, recipes) = (Folder::with(&[]), recipes());
    let count = (common::seeded(100_000).cases as usize).div_ceil(recipes.len());
    let mut faults = Vec::new();
    for (number, recipe) in recipes.iter().enumerate() {
        let seed = number * count;
        let command = format!("compare {recipe} --generate {count} --size 4..8 --seed {seed} --methods all");
        let ran = folder.run(&format!("{command} --json"));
        if ran.code != 0 {
            faults.push(format!("{command}\n{}", ran.stderr));
            continue;
        }
        let comparison = ran.json();
        let methods = comparison["methods"].as_array().unwrap();
        let judge = methods.iter().find(|standing| standing["method"] == "brute-force").unwrap();
        assert!(judge["refused"] == 0 && judge["cut_short"] == 0, "{command}: {judge}");
        assert_eq!(comparison["instances"].as_array().unwrap().len(), count);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
