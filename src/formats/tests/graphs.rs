use GraphPurpose::{Coverage, Distance, PathProbability, Probability};

use super::*;

fn format_of(text: &str) -> String {
    read_graph(text, "", Distance)
        .map_or_else(|error| format!("error: {error}"), |(_, reader)| reader.files[0].format.clone())
}

#[test]
fn formats_are_detected_by_content() {
    let cases = [
        ("c roads\np sp 2 1\na 1 2 5\n", "dimacs"),
        (" 3 2 1\n 1 2 5\n 2 3 4\n", "pmed"),
        ("1 2 1\n1 3 5\n2 3 4\n", "edge-list"),
        ("p q 1 2\nq r 3 4\n", "error: line 1…p edge"),
        ("p q 1\nc d 2\n", "edge-list"),
    ];
    assert_all(cases, format_of);
}

#[test]
fn dimacs_and_pmed() {
    let cases = [
        ("c x\np edge 3 2\ne 1 2\ne 3 2\n", "1-2 3-2"),
        ("p sp 3 2\na 1 2 5\na 2 1 6\n", "1>2=5 2>1=6"),
        ("p edge 3 2\ne 1 2\n", "error: line 1…2 edges…cut short"),
        ("p edge 3 1\ne 1 4\n", "error: line 2…no node 4"),
        ("p edge 4000000000 0\n", "error: 4000000000…limit"),
        ("3 3 2\n1 2 5\n2 3 4\n2 1 9\n", "1-2=9 2-3=4"),
    ];
    assert_all(cases, |text| edges(text, ""));
    assert_eq!(read_graph("2 1 2\n1 2 5\n", "", Distance).unwrap().0.k, Some(2));
}

#[test]
fn a_first_line_of_counts_is_told_from_an_edge() {
    assert_all([("9 2\n1 2\n2 9\n", "1-2 2-9"), ("1 2\n2 3\n3 4\n", "1-2 2-3 3-4")], |text| edges(text, ""));
    assert_mentions(&warnings("9 2\n1 2\n2 9\n", ""), &["--header no"]);
    assert_eq!(edges("9 2\n1 2\n2 8\n", "--header no"), "9-2 1-2 2-8");
}

#[test]
fn direction_follows_flags_then_format_then_purpose() {
    assert_eq!(edges_for("a b\nb a\n", "", Probability), "a>b b>a");
    assert_eq!(edges_for("a b\nb a\n", "--undirected", Probability), "a-b");
    assert_eq!(edges_for("# Directed graph\na b\nb a\n", "", Distance), "a-b");
    assert_eq!(edges_for("a b\n", "--directed", Distance), "a>b");
    assert_eq!(edges_for("p edge 2 1\ne 1 2\n", "", Probability), "1-2");
    assert_eq!(edges_for("p sp 2 1\na 1 2 1\n", "", PathProbability), "1-2=1");
    assert_eq!(edges_for("p edge 3 2\ne 1 2\na 2 3\n", "", Distance), "1>2 2>3 2>1");
    assert_mentions(&edges_for("a b\n", "--directed", Coverage), &["error", "--directed"]);
}

#[test]
fn repeats_and_loops() {
    let text = "a b 0.5\nc c 1\nb a 0.25\na b 0.25\n";
    assert_eq!(edges_for(text, "", Coverage), "a-b=0.75 c-c=1");
    assert_eq!(edges_for(text, "", Distance), "a-b=0.25");
    assert_mentions(&warnings(text, ""), &["line 1", "line 3", "--repeats"]);
    assert_mentions(&edges_for(text, "", Probability), &["error", "line 4", "--repeats"]);
    let rules = [("sum", "a-b=1"), ("min", "a-b=0.25"), ("max", "a-b=0.5"), ("first", "a-b=0.5")];
    assert_all(rules, |rule| edges(text, &format!("--repeats {rule}")));
    assert_eq!(edges("a b\nb a\n", "--repeats sum"), "a-b=2");
    assert_eq!(warnings("a b 1\nb a 1\n", ""), "");
    assert_mentions(
        &edges_for("a b 0.6\na b 0.6\n", "--repeats sum", Probability),
        &["error", "from 0 to 1"],
    );
    assert_mentions(&edges_for("a b 2\n", "", Probability), &["line 1", "from 0 to 1"]);
}

#[test]
fn bipartite_columns_are_separate() {
    assert_eq!(edges_for("1 1 1\n1 2 2\n2 1 4\n", "--bipartite", Coverage), "L:1-R:1=1 L:1-R:2=2 L:2-R:1=4");
    assert_mentions(&edges_for("p edge 2 1\ne 1 2\n", "--bipartite", Coverage), &["error", "--bipartite"]);
}
