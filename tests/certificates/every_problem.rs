//! Random instances of every problem, as files: what is written verifies, whatever the scale of the numbers.

use std::fmt::Write;

use nodeselect::diffusion::{immunize, influence};
use nodeselect::{coverage, line, set_cover, vertex_cover};
use proptest::prelude::*;
use proptest::sample::select;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use strum::VariantNames;

use crate::common::{Folder, close, seeded};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    SetCover,
    MaxCoverage,
    VertexCover,
    Line(&'static str),
    Spread(&'static str),
    Facility { objective: &'static str, capacities: bool, split: bool },
}

const fn facility(objective: &'static str, capacities: bool, split: bool) -> Kind {
    Kind::Facility { objective, capacities, split }
}

const CERTIFIED: [Kind; 17] = [
    Kind::SetCover,
    Kind::MaxCoverage,
    Kind::VertexCover,
    Kind::Line("facility"),
    Kind::Line("influence"),
    facility("median", false, false),
    facility("coverage", false, false),
    facility("count", false, false),
    facility("median", true, false),
    facility("median", true, true),
    facility("center", false, false),
    facility("center", true, false),
    facility("center", true, true),
    facility("coverage", true, false),
    facility("coverage", true, true),
    facility("count", true, false),
    facility("count", true, true),
];

const ITEMS: usize = 6;
const ELEMENTS: usize = 8;

/// Draws the numbers of an instance.
struct Numbers {
    random: Xoshiro256PlusPlus,
    /// Mixes zeros, tiny and huge numbers, instead of numbers of one size.
    extreme: bool,
    /// What multiplies every cost, weight and distance, and what every demand and capacity.
    factors: [f64; 2],
}

impl Numbers {
    fn new(seed: u64, extreme: bool, factors: [f64; 2]) -> Numbers {
        Numbers { random: Xoshiro256PlusPlus::seed_from_u64(seed), extreme, factors }
    }

    fn plain(&mut self) -> f64 {
        let usual = f64::from(self.random.random_range(100_000..1_000_000)) / 1e5;
        let extremes = [0.0, 0.0, 1e-9, 1e-6, 0.5, 1.0, 2.0, 3.0, usual, 1e6, 1e7, 1e12];
        if self.extreme { *extremes.choose(&mut self.random).unwrap() } else { usual }
    }

    fn cost(&mut self) -> f64 {
        self.plain() * self.factors[0]
    }

    fn demand(&mut self) -> f64 {
        self.plain() * self.factors[1]
    }

    fn lines(
        &mut self,
        header: &str,
        count: usize,
        mut line: impl FnMut(&mut Self, usize) -> String,
    ) -> String {
        (0..count).fold(header.to_owned(), |text, at| text + &line(self, at) + "\n")
    }

    /// A folder with an instance, and the command that reads it.
    fn instance(&mut self, kind: Kind) -> (Folder, String) {
        let (folder, k) = (Folder::with(&[]), self.random.random_range(2..5));
        folder.write(
            "weights.csv",
            self.lines("id,weight\n", ELEMENTS, |own, at| format!("e{at},{:e}", own.cost())),
        );
        let set = |own: &mut Self, set: usize| {
            let mut line = format!("s{set} cost={:e}:", own.cost());
            for element in
                (0..ELEMENTS).filter(|element| element % ITEMS == set || own.random.random_bool(0.3))
            {
                write!(line, " e{element}").unwrap();
            }
            line
        };
        let (text, command) = match kind {
            Kind::SetCover => (self.lines("", ITEMS, set), "set-cover main.txt --format sets".into()),
            Kind::MaxCoverage => (
                self.lines("", ITEMS, set),
                format!("max-coverage main.txt --format sets --weights weights.csv -k {k}"),
            ),
            Kind::VertexCover => {
                let edge = |own: &mut Self, at| {
                    format!("l{} r{} {:e}", at % 5, own.random.random_range(0..5), own.cost())
                };
                (self.lines("", 14, edge), format!("max-vertex-cover main.txt -k {k}"))
            }
            Kind::Line(objective) => {
                let link = |own: &mut Self, at| {
                    let value = if objective == "facility" { own.cost() } else { 1.0 / (1.0 + own.plain()) };
                    format!("e{at} e{} {value:e}", at + 1)
                };
                let command = format!("line main.txt --objective {objective} --weights weights.csv -k {k}");
                (self.lines("", ELEMENTS - 1, link), command)
            }
            Kind::Spread(command) => {
                let arc = |own: &mut Self, at| {
                    format!(
                        "e{} e{} {}",
                        at % ELEMENTS,
                        (at + 1 + at / ELEMENTS) % ELEMENTS,
                        own.plain() / 16.0
                    )
                };
                (
                    self.lines("", 2 * ELEMENTS, arc),
                    format!("{command} main.txt --weights weights.csv --simulations 500 -k 2"),
                )
            }
            Kind::Facility { objective, capacities, split } => {
                let customer = |own: &mut Self, at| format!("e{at},{:e}", own.demand());
                folder.write("customers.csv", self.lines("id,demand\n", ELEMENTS, customer));
                let site = |own: &mut Self, at| {
                    format!("s{at},{:e}", if capacities { 3.0 * own.demand() } else { f64::INFINITY })
                };
                folder.write("sites.csv", self.lines("id,capacity\n", ITEMS, site));
                let pair = |own: &mut Self, at| format!("e{},s{},{:e}", at / ITEMS, at % ITEMS, own.cost());
                let mut command = format!(
                    "facility --costs main.txt --customers customers.csv --sites sites.csv --objective {objective}"
                );
                command.extend((objective != "count").then(|| format!(" -k {k}")));
                command.extend(
                    objective.starts_with("co").then(|| format!(" --radius {:e}", 5.5 * self.factors[0])),
                );
                command.extend(split.then_some(" --split"));
                (self.lines("customer,site,cost\n", ITEMS * ELEMENTS, pair), command)
            }
        };
        folder.write("main.txt", text);
        (folder, command + " --threads 1 --decimal point")
    }
}

/// Says whether the instance has a solution.
fn certificate_verifies(kind: Kind, seed: u64, flags: &str) -> bool {
    let (folder, command) = Numbers::new(seed, true, [1.0; 2]).instance(kind);
    let ran = folder.run(&format!("{command} {flags} --certify --json"));
    assert!([0, 3, 4].contains(&ran.code), "{kind:?} {seed}: {ran:?}");
    let verdict = folder.verify(&ran.json());
    assert_eq!(
        verdict.code,
        if ran.code == 4 { 5 } else { 0 },
        "{kind:?} {seed} {flags}: {}",
        verdict.stderr
    );
    ran.code == 0
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(300) })]

    #[test]
    fn whatever_certify_writes_verifies(
        kind in select(&CERTIFIED[..]),
        seed in any::<u64>(),
        flags in select(&["", "--heuristic", "--gap 0.2"][..]),
    ) {
        certificate_verifies(kind, seed, flags);
    }
}

#[test]
fn certificates_for_split_demand_verify_with_empty_tiny_and_huge_sites() {
    let seeds = 0..u64::from(seeded(120).cases);
    let solved = seeds.filter(|&seed| certificate_verifies(facility("median", true, true), seed, "")).count();
    assert!(solved > 30, "{solved}");
}

const UNCERTIFIED: [Kind; 2] = [Kind::Spread("influence"), Kind::Spread("immunize --sources e0")];

impl Kind {
    /// The flags of each way to solve it.
    fn ways(self) -> impl Iterator<Item = String> {
        let names = match self {
            Kind::SetCover => set_cover::Method::VARIANTS,
            Kind::MaxCoverage => coverage::Method::VARIANTS,
            Kind::VertexCover => vertex_cover::Method::VARIANTS,
            Kind::Line(_) => line::Method::VARIANTS,
            Kind::Spread("influence") => influence::Method::VARIANTS,
            Kind::Spread(_) => immunize::Method::VARIANTS,
            Kind::Facility { .. } => nodeselect::facility::Method::VARIANTS,
        };
        names.iter().filter_map(|&name| match name {
            "auto" => Some(String::new()),
            "heuristic" => Some("--heuristic".into()),
            "exact" | "evaluate" => None,
            _ => Some(format!("--method {name}")),
        })
    }

    /// Whether many selections are equally good, so that rounding decides among them.
    fn has_ties(self) -> bool {
        match self {
            Kind::Facility { objective, .. } => objective != "median",
            other => matches!(other, Kind::MaxCoverage | Kind::VertexCover),
        }
    }

    /// What the objective is multiplied by.
    fn growth(self, [cost, demand]: [f64; 2]) -> f64 {
        match self {
            Kind::Line("facility") => cost * cost,
            Kind::Facility { objective: "median", .. } => cost * demand,
            Kind::Facility { objective: "coverage", .. } => demand,
            Kind::Facility { objective: "count", .. } => 1.0,
            _ => cost,
        }
    }
}

#[test]
fn no_method_depends_on_the_scale_of_the_numbers() {
    let (mut compared, kinds) = (0, CERTIFIED.into_iter().chain(UNCERTIFIED));
    for (kind, seed) in kinds.flat_map(|kind| (0..u64::from(seeded(1).cases)).map(move |seed| (kind, seed))) {
        let scales = [[1.0, 1.0], [1e-9, 1e12], [1e12, 1e-9], [0.37 / 3.0, 7e8 / 9.0]];
        let instances = scales.map(|factors| Numbers::new(seed, false, factors).instance(kind));
        // Each step of this greedy is a tie between customers, and where it ends depends on how they fall.
        let is_a_toss = |way: &String| {
            way == "--method greedy"
                && kind.has_ties()
                && matches!(kind, Kind::Facility { capacities: true, .. })
        };
        for way in kind.ways().filter(|way| !is_a_toss(way)) {
            let runs =
                instances.each_ref().map(|(folder, command)| folder.run(&format!("{command} {way} --json")));
            for (ran, factors) in runs.iter().zip(scales) {
                let case = format!("{kind:?} {seed} {way} {factors:?}");
                assert!(ran.code == runs[0].code && !ran.stderr.contains("HiGHS"), "{case}: {ran:?}");
                if ran.code == 0 {
                    let (scaled, plain) = (ran.json(), runs[0].json());
                    let [found, expected] =
                        [&scaled, &plain].map(|result| result["objective"].as_f64().unwrap());
                    assert!(close(found, expected * kind.growth(factors)), "{case}: {found}, not {expected}");
                    assert!(kind.has_ties() || scaled["selected"] == plain["selected"], "{case}");
                    assert!(way != "--method milp" || scaled["status"] == plain["status"], "{case}");
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn a_run_that_is_stopped_at_once_has_a_bound_and_a_certified_one_a_proof() {
    for kind in CERTIFIED.into_iter().chain(UNCERTIFIED) {
        let (folder, command) = Numbers::new(0, false, [1.0; 2]).instance(kind);
        let certify = if CERTIFIED.contains(&kind) { "--certify" } else { "" };
        for flags in ["", "--heuristic", certify] {
            let result = folder.run(&format!("{command} {flags} --time-limit 1e-9 --json")).json();
            assert!(
                result["bound"].is_number() || result["status"] == "infeasible",
                "{kind:?} {flags}: {result}"
            );
            // The bound of `immunize` is listed as not checked.
            let passes = flags == "--certify" || kind == Kind::Spread("immunize --sources e0");
            let expected = if passes && result["status"] != "unknown" { 0 } else { 5 };
            let verdict = folder.verify(&result);
            assert_eq!(verdict.code, expected, "{kind:?} {flags}: {verdict:?}");
        }
    }
}
