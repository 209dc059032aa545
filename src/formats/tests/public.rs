//! The public benchmark files, from the folder that `NODESELECT_DATA` names.

use super::*;

fn path(name: &str) -> String {
    format!("{}/{name}", std::env::var("NODESELECT_DATA").expect("NODESELECT_DATA names the data folder"))
}

#[test]
#[ignore = "needs the public files"]
fn set_files_are_detected() {
    for format in ["scp", "rail", "steiner"] {
        for entry in std::fs::read_dir(path(format)).unwrap() {
            let mut reader = Reader::new(TableOptions::default());
            reader.sets(entry.unwrap().path().to_str().unwrap(), None).unwrap();
            assert_eq!((reader.files[0].format.as_str(), reader.warnings.len()), (format, 0));
        }
    }
    let cases = [
        ("scp/scp41.txt", "1000 200"),
        ("rail/rail507", "63009 507"),
        ("steiner/data.27", "27 117"),
        ("pace2025/exact_001.hgr", "450 1185"),
        ("pace2025/exact_017.gr", "1518 1518"),
    ];
    assert_all(cases, |name| {
        let file = Reader::new(TableOptions::default()).sets(&path(name), None).unwrap();
        format!("{} {}", file.sets.len(), file.elements.len())
    });
}

#[test]
#[ignore = "needs the public files"]
fn graph_files_are_detected() {
    let cases = [
        ("pmed/pmed1.txt", "pmed 100"),
        ("dimacs/rome99.gr", "dimacs 3353"),
        ("graphs/frb30-15-1.mis", "dimacs 450"),
        ("graphs/ca-GrQc-lcc.txt", "edge-list 4158"),
        ("bipartite/malaria.edgelist", "edge-list 1103"),
        ("social/NetHEPT.txt", "edge-list 15233"),
        ("social/wiki-Vote.txt", "edge-list 7115"),
        ("social/email-Eu-core.txt", "edge-list 1005"),
        ("social/soc-Slashdot0902.txt.gz", "edge-list 82168"),
    ];
    assert_all(cases, |name| {
        let mut reader = Reader::new(TableOptions::default());
        let graph = reader.graph(&path(name), None, &GraphOptions::default(), GraphPurpose::Distance);
        graph.map_or_else(
            |error| error.to_string(),
            |graph| format!("{} {}", reader.files[0].format, graph.nodes.len()),
        )
    });
}
