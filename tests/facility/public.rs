//! Published optima.

use crate::common::{Folder, data};

#[test]
#[ignore = "reads NODESELECT_DATA"]
fn benchmarks_reach_their_published_optima_with_proofs() {
    let folder = Folder::with(&[]);
    for (file, flags, optimum) in [
        ("pmed/pmed6.txt", "", 7824.0),
        ("pmed/pmed40.txt", "", 5128.0),
        ("pmed/pmedcap1.txt", "--instance 1", 713.0),
    ] {
        assert_eq!(
            folder.certify(&format!("facility {} --exact {flags}", data(file)))["objective"],
            optimum,
            "{file}"
        );
    }
    assert_eq!(
        folder.solve(&format!("facility {} --exact --objective center", data("pmed/pmed1.txt")))["objective"],
        127.0
    );
}

#[test]
#[ignore = "reads NODESELECT_DATA"]
fn copenhagen_is_read_as_its_authors_wrote_it() {
    let (network, docks) = (data("copenhagen/bikes_cph.ntw"), data("copenhagen/facility_location_hours.csv"));
    let result = Folder::with(&[]).certify(&format!("facility {network} --sites {docks} -k 590 --exact"));
    assert_eq!(result["objective"], 520934.0);
}

#[test]
#[ignore = "reads NODESELECT_DATA"]
fn a_few_sites_among_thousands_get_a_gap_without_the_full_lists() {
    let command = format!("facility {} --round floor -k 10 --gap 0.002 --exact", data("tsplib/usa13509.tsp"));
    let result = Folder::with(&[]).solve(&command);
    assert!(result["gap"].as_f64().unwrap() <= 0.002, "{}", result["gap"]);
}
