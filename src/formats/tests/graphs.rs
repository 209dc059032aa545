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
        ("3 3\n2 3\n1 3\n1 2\n", "metis"),
        ("3 3\n1 2\n2 3\n3 1\n", "edge-list"),
        ("graph node\nnode edge\n", "edge-list"),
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

#[test]
fn metis() {
    let cases = [
        ("% note\n4 2\n2\n1 4\n\n2\n", "1-2 2-4"),
        ("3 2 011\n7 2 5\n7 1 5 3 6\n7 2 6\n", "1-2=5 2-3=6"),
        ("3 2\n2\n1 3\n1\n", "error: line 4…1 and 3 disagree"),
        ("3 2\n2\n1 3\n", "error: line 3…2 and 3 disagree"),
        ("2 1\n2\n1\n1\n", "error: line 4…last node"),
    ];
    assert_all(cases, |text| edges(text, "--format metis"));
    assert_eq!(edges("2 1\n2\n1\n", "--directed"), "1>2 2>1");
}

#[test]
fn matrix_market() {
    let cases = [
        ("coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n", "2-1 3-2"),
        ("Coordinate Real General\n2 2 1\n1 2 0.5\n", "1>2=0.5"),
        ("array integer general\n2 2\n0\n3\n4\n0\n", "2>1=3 1>2=4"),
        ("array integer symmetric\n2 2\n0\n3\n0\n", "2-1=3"),
        ("coordinate pattern general\n3 3 2\n2 1\n", "error: line 2…cut short"),
        ("coordinate pattern general\n2 3 1\n2 3\n", "error: --bipartite"),
        ("coordinate complex hermitian\n2 2 0\n", "error: line 1…real"),
    ];
    assert_all(cases, |text| edges(format!("%%MatrixMarket matrix {text}"), ""));
    let ratings = "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 3\n";
    assert_eq!(edges_for(ratings, "--bipartite", Coverage), "L:2-R:3");
}

#[test]
fn pajek() {
    let cases = [
        ("*Network n\n*vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n*Arcs\n*Edges\n1 2\n2 3\n", "a b-c c-3"),
        ("*Vertices 3\n*Arcs\n1 2 5 c Red\n*Edges\n2 3 c Blue\n", "1>2=5 2>3=1 3>2=1"),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n", "1-2 1-3"),
        ("*Vertices 2\n*Matrix\n0 4\n0 0\n", "1>2=4"),
        ("*Vertices 3 1\n*Matrix\n0 4\n", "1>3=4"),
        ("*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", "1-2"),
        ("*Vertices 2\n*Edges\n1 3\n", "error: line 3…no vertex 3"),
        ("*Vertices 2\n*Matrix\n0 4\n", "error: cut short"),
    ];
    assert_all(cases, |text| edges(text, ""));
}

#[test]
fn gml() {
    let cases = [
        ("edge [ source 0 target 1 ]]", "é & b-c"),
        ("edge[source 0 target 1 value 2.5 graphics [ width 9 ]] directed 1]", "é & b>c=2.5"),
        ("edge [ source 0 target 2 ]]", "error: line 3…\"2\"…no node"),
        ("edge [ source 0 ]]", "error: line 3…no target"),
        ("edge [ source 0 target 1 ]", "error: line 2…cut short"),
    ];
    let start =
        "Creator \"me\" # note\ngraph [ node [ id 0 label \"&#233; &amp; b\" ] node [ id 1 label \"c\" ]\n";
    assert_all(cases, |text| edges([start, text].concat(), ""));
    assert_mentions(&edges("graph [ ".repeat(100), ""), &["limit of 64"]);
}

#[test]
fn graphml() {
    let document = |edges: &str| {
        format!(
            r#"<graphml><key id="n" for="node" attr.name="name"/><key id="t" for="edge" attr.name="minutes"/>
            <key id="l" for="edge" attr.name="length"><default>7</default></key><graph edgedefault="undirected">
            {edges}<node id="a&amp;b"><data key="n">A &lt; B</data></node><node id="c"/></graph></graphml>"#
        )
    };
    let cases = [
        (r#"<edge source="c" target="a&amp;b"/>"#, "c-a&b=7"),
        (r#"<edge source="c" target="a&amp;b" directed="true"><data key="l"> 2 </data></edge>"#, "c>a&b=2"),
        (r#"<edge source="c" target="d"/>"#, "error: line 3…\"d\""),
        (r#"<edge source="c" target="c"><data key="l">-1</data></edge>"#, "error: line 3…negative"),
        (r#"<node id="c"/>"#, "error: second node"),
        ("<hyperedge/>", "error: hyperedge"),
        ("<edge source=", "error: line 3"),
    ];
    assert_all(cases, |text| edges(document(text), ""));
    let timed = document(r#"<edge source="c" target="a&amp;b"><data key="t">3</data></edge>"#);
    assert_eq!(edges(&timed, "--column length=minutes --column node-label=name"), "c-A < B=3");
    assert_eq!(edges(format!("<!-- Created by igraph -->{timed}"), ""), "c-A < B=7");
    assert_mentions(&edges(timed.trim_end_matches("</graphml>"), ""), &["cut short"]);
    assert_mentions(&edges(document(&"<a>".repeat(100)), ""), &["limit of 64"]);
}
