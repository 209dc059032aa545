//! No files of `problems/` or `search/` use each other in a circle, unless an algorithm calls itself.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

/// The circles that are allowed, because a strategy calls itself on another instance.
const RECURSIONS: &[&[&str]] = &[
    // On a sample, or on the median problem that stands for a radius or for the shortest trips.
    &[
        "problems::facility::strategy",
        "problems::facility::strategy::center",
        "problems::facility::strategy::center::reach",
        "problems::facility::strategy::center::relaxation",
        "problems::facility::strategy::center::weighting",
        "problems::facility::strategy::center_proof",
        "problems::facility::strategy::limited",
        "problems::facility::strategy::partial",
        "problems::facility::strategy::radius",
        "problems::facility::strategy::shortest",
        "problems::facility::strategy::then",
        "problems::facility::methods::core_problem",
        "problems::facility::methods::core_problem::coarse",
        "problems::facility::methods::core_problem::samples",
    ],
];

/// A source file, without its comments and tests.
#[derive(Default)]
struct Module {
    /// The path behind each name that it imports.
    imports: BTreeMap<String, String>,
    /// The paths that its code names. One that it only passes on is not among them.
    uses: BTreeSet<String>,
}

/// `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`.
fn spelt_out(tree: &str) -> Vec<String> {
    let (mut found, mut prefixes, mut path) = (Vec::new(), vec![String::new()], String::new());
    for piece in tree.split_inclusive(['{', '}', ',']).map(str::trim) {
        let name = piece.trim_end_matches(['{', '}', ',']).trim();
        path.clone_from(&prefixes[prefixes.len() - 1]);
        path += name;
        if piece.ends_with('{') {
            prefixes.push(path.clone());
        } else if !name.is_empty() {
            found.push(path.replace("::self", ""));
        }
        prefixes.truncate(prefixes.len() - usize::from(piece.ends_with('}')));
    }
    found
}

fn parse(text: &str) -> Module {
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    let mut lines = lines.map(|line| line.split("//").next().unwrap().trim());
    let mut module = Module::default();
    while let Some(line) = lines.next() {
        let Some((visibility, tree)) = line.split_once("use ").filter(|(before, _)| {
            before.is_empty() || (before.starts_with("pub") && before.split_whitespace().count() == 1)
        }) else {
            let words =
                line.split(|character: char| !character.is_alphanumeric() && !"_:".contains(character));
            module.uses.extend(words.filter(|word| word.contains("::")).map(String::from));
            continue;
        };
        let mut tree = tree.to_owned();
        while !tree.ends_with(';') {
            tree += lines.next().unwrap();
        }
        for import in spelt_out(tree.trim_end_matches(';')) {
            let (path, name) =
                import.split_once(" as ").unwrap_or((&import, import.rsplit(':').next().unwrap()));
            module.imports.insert(name.into(), path.into());
            module.uses.extend(visibility.is_empty().then(|| path.to_owned()));
        }
    }
    module
}

fn read(path: &Path, name: &str, modules: &mut BTreeMap<String, Module>) {
    for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = match entry.file_stem().unwrap().to_str().unwrap() {
            "tests" => continue,
            "mod" | "lib" => name.to_owned(),
            stem => format!("{name}::{stem}"),
        };
        if entry.is_dir() {
            read(&entry, &name, modules);
        } else if entry.extension().is_some_and(|kind| kind == "rs") {
            modules.insert(name, parse(&std::fs::read_to_string(entry).unwrap()));
        }
    }
}

/// The module that a path leads to, and whether it ends at an item there. Imports are followed to their source.
fn resolve<'a>(modules: &'a BTreeMap<String, Module>, from: &'a str, path: &str) -> (&'a str, bool) {
    let mut at = from;
    for segment in path.split("::") {
        let child = modules.get_key_value(&format!("{at}::{segment}"));
        let import = modules[at].imports.get(segment).filter(|import| *import != segment);
        let is_item;
        (at, is_item) = match (segment, child, import) {
            ("crate", ..) => ("crate", false),
            ("super", ..) => (at.rsplit_once("::").unwrap().0, false),
            (_, Some((child, _)), _) => (child.as_str(), false),
            (_, _, Some(import)) => resolve(modules, at, import),
            _ => (at, true),
        };
        if is_item {
            return (at, true);
        }
    }
    (at, false)
}

fn circles(modules: &BTreeMap<String, Module>) -> BTreeSet<BTreeSet<&str>> {
    let mut graph = DiGraphMap::<&str, ()>::new();
    for (name, module) in modules
        .iter()
        .filter(|(name, _)| name.starts_with("crate::problems") || name.starts_with("crate::search"))
    {
        for (source, _) in module.uses.iter().map(|path| resolve(modules, name, path)).filter(|end| end.1) {
            graph.add_edge(name, source, ());
        }
    }
    let tied = tarjan_scc(&graph).into_iter().filter(|files| files.len() > 1);
    tied.map(|files| files.into_iter().map(|file| &file["crate::".len()..]).collect()).collect()
}

#[test]
fn only_recursion_ties_the_files_of_the_solvers_in_a_circle() {
    let mut modules = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut modules);
    let allowed = RECURSIONS.iter().map(|files| files.iter().copied().collect()).collect();
    assert_eq!(circles(&modules), allowed);
}

#[test]
fn a_circle_is_found_behind_a_re_export() {
    let files = [
        ("crate", ""),
        ("crate::search", "pub(crate) use a::A;\npub(crate) use b::{\nB, f,\n};"),
        ("crate::search::a", "use super::{c, B};"),
        ("crate::search::b", "use crate::search::{self};\nfn f() { search::A::new() }"),
        ("crate::search::c", "use super::f;"),
    ];
    let modules = files.into_iter().map(|(name, text)| (name.to_owned(), parse(text))).collect();
    assert_eq!(circles(&modules), [["search::a", "search::b"].into()].into());
}
