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
