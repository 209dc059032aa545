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
        ("social/dolphins.gml", "gml 62"),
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

#[test]
#[ignore = "needs the public files"]
fn the_karate_club_is_one_graph_in_four_formats() {
    let graphs = ["graph", "graphml", "mtx", "paj"].map(|extension| {
        let bytes = std::fs::read(path(&format!("social/karate.{extension}"))).unwrap();
        let (graph, reader) = read_graph(bytes, "", GraphPurpose::Probability).unwrap();
        assert_eq!((graph.directed, graph.has_values, reader.warnings), (false, false, vec![]));
        let mut edges: Vec<_> =
            graph.edges.iter().map(|edge| (edge.tail.min(edge.head), edge.tail.max(edge.head))).collect();
        edges.sort_unstable();
        (graph.nodes.iter().map(String::from).collect::<Vec<_>>(), edges)
    });
    assert_eq!((graphs[0].0.len(), graphs[0].1.len()), (34, 78));
    assert!(graphs.iter().all(|graph| *graph == graphs[0]));
}

#[test]
#[ignore = "needs the public files"]
fn osmnx_streets_have_lengths_and_places() {
    let bytes = std::fs::read(path("graphml/campinas_osmnx2.graphml")).unwrap();
    let (graph, _) = read_graph(bytes, "", GraphPurpose::Distance).unwrap();
    let coordinates = graph.coordinates.unwrap();
    assert!(graph.directed && coordinates.geographic);
    assert_eq!(
        (coordinates.points[0], graph.edges[0].value),
        ([-47.0594672, -22.849141], 48.239257100170114)
    );
}
