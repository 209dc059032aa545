use proptest::prelude::*;

use super::*;
use crate::formats::reader::format_named;
use crate::labels::Interner;

fn read_sets(bytes: impl AsRef<[u8]>, flags: &str) -> Result<(SetsFile, Reader)> {
    let (mut reader, source, flags) = open(bytes, flags)?;
    let file = reader.sets_from(&source, flags.format.as_deref().map(format_named).transpose()?)?;
    Ok((file, reader))
}

/// The format and the sets as `scp 1=5{1 2}`, or the error.
fn sets(text: &str, flags: &str) -> String {
    let (file, reader) = match read_sets(text, flags) {
        Ok(read) => read,
        Err(error) => return format!("error: {error}"),
    };
    let shown = (0..).zip(file.members.iter()).map(|(set, members)| {
        let cost = file.costs.as_ref().map(|costs| format!("={}", costs[set as usize])).unwrap_or_default();
        let members: Vec<_> = members.iter().map(|&element| file.elements.get(element)).collect();
        format!(" {}{cost}{{{}}}", file.sets.get(set), members.join("|"))
    });
    reader.files[0].format.clone() + &shown.collect::<String>()
}

#[test]
fn benchmark_formats() {
    let cases = [
        ("3 2\n5 7\n1 1\n2 2 1\n1 2\n", "scp 1=5{1|2} 2=7{2|3}"),
        ("3 2 5 7 1 1 2 2 1 1 2", "scp 1=5{1|2} 2=7{2|3}"),
        ("3 2\n5 2 2 1\n7 2 3 2\n", "rail 1=5{1|2} 2=7{2|3}"),
        ("4 2\n1 2 3\n2 3 4\n", "steiner 1{1} 2{1|2} 3{1|2} 4{2}"),
        ("c x\np hs 3 2\n1 2\nc y\n3\n", "hgr 1{1} 2{1} 3{2}"),
        ("p ds 3 1\n1 2\n", "ds 1{1|2} 2{1|2} 3{3}"),
        ("3 2\n5 7\n1 1\n2 2", "error: line 4…cut short"),
        ("3 2\n5 2 2 1\n7 2 x 2\n", "error: line 3…\"x\""),
        ("4000000000 4000000000\n1 1\n", "error: line 1…limit"),
        ("p hs 3 2\n1 2\n", "error: cut short"),
        ("p edge 2 1\ne 1 2\n", "error: graph"),
        ("1 2 3\n2 4\n7 8 9\n", "error: --format fimi"),
    ];
    assert_all(cases, |text| sets(text, ""));
    assert_eq!(sets("5 2 5\n\n007\n\n", "--format fimi"), "fimi 1{5|2} 2{} 3{007}");
    assert_mentions(&sets("a: b", "--format csv"), &["error", "scp, rail"]);
}

#[test]
fn named_sets() {
    let cases = [
        ("# crews\nall week cost=11: a b a\nidle Cost = 0:\n", "sets all week=11{a|b} idle=0{}"),
        ("Route 66: a, b,c # note\n2: (1,2)\n", "sets Route 66{a|b|c} 2{(1,2)}"),
        ("\"a: b\" cost=1: \"c d\" \"\"\"e\"\n", "sets a: b=1{c d|\"e}"),
        ("08:00: a\nlate:b \"c: d\"\n", "sets 08:00{a} late{b|c: d}"),
        ("a cost=1: x\nb: y\n", "error: line 2…no cost"),
        ("a: x\nb cost=1: y\n", "error: line 2…a cost"),
        ("a: x\na: y\n", "error: line 2…second set"),
        ("a: x\nb y\n", "error: line 2…no colon"),
        ("a: cost=3 x\n", "error: before the colon"),
        ("a cost=-1: x\n", "error: negative"),
    ];
    assert_all(cases, |text| sets(text, ""));
}

#[test]
fn tables_and_matrices() {
    let cases = [
        ("element,set,cost\nx,a,2\ny,b,3\ny,a,\n", "table a=2{x|y} b=3{y}"),
        ("08:00,mon\n09:00,tue\n", "table 08:00{mon} 09:00{tue}"),
        ("a,1,1\nb,1,1\n", "table a=1{1} b=1{1}"),
        ("set,element,cost\na,x,2\na,y,3\n", "error: line 3…one cost"),
        ("set,element,cost\na,x,2\nb,y,\n", "error: line 3…no cost"),
        (",x,y\na,1,0\nb,1,1\n", "matrix a{x} b{x|y}"),
        ("set;1;2;cost\na;x;;2,5\nb;0;1;3\n", "matrix a=2.5{1} b=3{2}"),
        ("note,y,x,set\nnew,0,1,a\nold,1,1,b\n", "matrix a{x} b{y|x}"),
        (",north,,south\nset,x,y,z\na,1,0,0\n", "matrix a{x}"),
        ("x y z\na 1 0 0\nb 0 1 1\n", "matrix a{x} b{y|z}"),
        ("element,a,b\nx,1,1\ny,0,1\ncost,4,5\n", "matrix-transposed a=4{x} b=5{x|y}"),
        ("set,x,y,z\na,1,0,0\nb,1,2,0\n", "error: line 3…0 or 1"),
    ];
    assert_all(cases, |text| sets(text, ""));
    assert_mentions(&read_sets(",x,y\na,1,0\n", "").unwrap().1.warnings[0], &["matrix-transposed"]);
}

proptest! {
    #[test]
    fn written_sets_read_back(
        listed in prop::collection::btree_map(LABEL, (0.0..1e9, prop::collection::vec(LABEL, 0..4)), 1..5),
        has_costs: bool,
    ) {
        let mut elements = Interner::default();
        let intern = |(_, members): &(f64, Vec<String>)| members.iter().map(|label| elements.intern(label)).collect::<Vec<_>>();
        let mut members: crate::graph::Rows = listed.values().map(intern).collect();
        members.normalise();
        let costs = has_costs.then(|| listed.values().map(|set| set.0).collect());
        let file = SetsFile { members, costs, sets: listed.keys().collect(), elements: elements.finish() };
        let mut bytes = Vec::new();
        write_sets(&file, &mut bytes).unwrap();
        let (read, _) = read_sets(bytes, "").unwrap();
        prop_assert_eq!((read.members, read.costs), (file.members, file.costs));
        prop_assert!(read.sets.iter().eq(file.sets.iter()) && read.elements.iter().eq(file.elements.iter()));
    }
}

const LABEL: &str = "(cost=|[a1:#,= \"'\\\\nr\n\r\t\0(é\u{feff}]){1,6}";
