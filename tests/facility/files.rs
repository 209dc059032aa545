//! The formats of `facility`, and the habits of its tables.

use serde_json::json;

use crate::common::Folder;
use crate::situations::expect;

fn solve(text: &str, flags: &str) -> serde_json::Value {
    Folder::with(&[("data", text)]).solve(&format!("facility {flags}"))
}

#[test]
fn benchmark_files_are_known_by_their_content() {
    let pmedcap = "2\n1 0\n1 1 5\n1 0 0 1\n2 9\n3 1 9\n1 0 0 4\n2 3 3 2\n3 9 3 3\n";
    let tsplib = "NAME: t\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3e0 4\n3 3 5.5\nEOF\n";
    for (text, flags, format, objective, selected) in [
        (pmedcap, "--instance 2", "pmedcap", 10.0, "2"),
        ("3 1\n0 0 9 4\n3 4 8 2\n9 12 9 3\n", "", "cpmp", 20.0, "1"),
        (tsplib, "-k 1", "tsplib", 6.5, "2"),
        (tsplib, "-k 1 --round floor", "tsplib", 6.0, "2"),
        ("77 3 2 3\n0 1 4\n1 2 5\n2\n0\n2\n0 0\n4 0\n9 0\n", "-k 1", "ntw", 9.0, "2"),
        ("3 3 1\n1 2 1\n2 3 2\n2 1 6\n", "", "pmed", 8.0, "2"),
    ] {
        let result = solve(text, &format!("data {flags}"));
        assert_eq!(result["input"]["files"][0]["format"], format);
        expect(&result, objective, &[selected]);
    }
}

#[test]
fn a_benchmark_file_that_is_cut_short_is_refused() {
    for (text, flags, words) in [
        ("1\n1 0\n2 1 5\n1 0 0 1\n", "", "cut short"),
        ("1\n1 0\n1 1 5\n1 0 0 1\n", "--instance 2", "--instance"),
        ("3 1\n0 0 9 4\n", "--format cpmp", "cut short"),
        ("DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n", "", "announces 3"),
        ("EDGE_WEIGHT_TYPE: EXPLICIT\n", "", "--costs"),
        ("0 2 1 1\n0 2 4\n0\n0 0\n1 1\n", "", "no node 2"),
    ] {
        Folder::with(&[("data", text)]).refuses(&format!("facility data -k 1 {flags}"), 2, &["data", words]);
    }
}

#[test]
fn costs_come_as_pairs_or_as_a_matrix_and_a_gap_is_forbidden() {
    for text in [
        "customer,site,cost\n001,07,2\n001,08,3\n002,08,4\n",
        "001,07,2\n001,08,3\n002,08,4\n002,07,inf\n",
        "Minutes;To;From\n2,0;07;001\n3,0;08;001\n4,0;08;002\n",
        ",07,08\n001,2,3\n002,,4\n",
        "customer\t07\t08\n001\t2\t3\n002\tNA\t4\n",
        "site,001,002\n07,2,inf\n08,3,4\n",
        "customer,07,08,notes\n001,2,3,checked\n002,inf,4,new\n",
        "08,customer,07\n3,001,2\n4,002,NA\n",
    ] {
        expect(&solve(text, "--costs data -k 1"), 7.0, &["08"]);
    }
    expect(&solve("customer,site,cost,demand\np,s,2,10\nq,s,3,1\n", "--costs data -k 1"), 23.0, &["s"]);
}

#[test]
fn a_cost_table_that_contradicts_itself_or_its_sites_is_refused() {
    let folder = Folder::with(&[("places.csv", "id,capacity\nNorth,5\n")]);
    for (text, flags, words) in [
        ("customer,site,cost\np,s,1\np,s,2\n", "", "line 3"),
        ("customer,site,cost,demand\np,s,1,5\np,t,2,6\n", "", "demand"),
        ("customer,site,cost\np,s,-1\n", "", "negative"),
        ("customer,site,cost\np,north,1\n", "--sites places.csv", "did you mean \"north\""),
    ] {
        folder.write("trips.csv", text);
        folder.refuses(&format!("facility --costs trips.csv -k 1 {flags}"), 2, &[words]);
    }
}

#[test]
fn places_on_a_network_are_found_by_name_or_by_position() {
    let folder = Folder::with(&[("roads.txt", "10 20 1\n20 30 2\n")]);
    for (text, labels) in [
        ("Node,Population\n10,1\n30,5\n30,1\n", ["10", "30", "30#2"]),
        ("10 1\n30 5\n30 1\n", ["10", "30", "30#2"]),
        ("id,people\n10,1\n30,5\n30,1\n", ["10", "30", "30#2"]),
        ("a,10,1\nb,30,5\nc,30,1\n", ["a", "b", "c"]),
        ("demand,name,node\n1,a,10\n5,b,30\n1,c,30\n", ["a", "b", "c"]),
    ] {
        folder.write("people.csv", text);
        let result = folder.solve("facility roads.txt --customers people.csv -k 1");
        expect(&result, 3.0, &["30"]);
        assert_eq!(
            json!([0, 1, 2].map(|row| &result["assignment"][row]["customer"])),
            json!(labels),
            "{text}"
        );
    }
    folder.write("people.csv", "node\n10\n31\n");
    folder.refuses("facility roads.txt --customers people.csv -k 1", 2, &["people.csv", "line 3", "31"]);
}

#[test]
fn weight_multiplies_distance_and_demand_uses_capacity() {
    let text = "id,x,y,demand,weight\nbig,0,0,9,1\nkeen,3,4,1,2\n";
    expect(&solve(text, "--customers data -k 1"), 5.0, &["keen"]);
    expect(&solve(text, "--customers data -k 1 --column weight="), 5.0, &["big"]);
    expect(&solve("0 0\n3 4\n6 8\n", "--customers data -k 1"), 10.0, &["2"]);
}

#[test]
fn degrees_are_measured_on_the_globe() {
    let folder = Folder::with(&[
        ("a.csv", "name,LAT,Long\nhut,70,20\n"),
        ("b.csv", "name,lon,lat\nup,20,71\nacross,22,70\n"),
    ]);
    assert_eq!(folder.solve("facility --customers a.csv --sites b.csv -k 1")["selected"], json!(["across"]));
    folder.write("b.csv", "name,x,y\nup,20,71\n");
    folder.refuses("facility --customers a.csv --sites b.csv -k 1", 2, &["b.csv", "lat,lon"]);
    folder.write("a.csv", "name,lat,lon\nbay,139.7,35.6\n");
    folder.refuses("facility --customers a.csv -k 1", 2, &["a.csv", "139.7", "swapped"]);
}
