//! The flags that every problem takes.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use strum::VariantNames;

use super::commands::Command;
use crate::formats::TableOptions;

/// Methods that have a flag of their own, or none.
const UNNAMED: [&str; 4] = ["auto", "exact", "heuristic", "evaluate"];
const MOST_RANGE: usize = 10_000;

/// A problem's whole command line.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("effort"))]
pub(super) struct Flags<C: Command> {
    /// How many to select; FROM..TO or FROM..TO:STEP solves for each
    #[arg(short, value_parser = parse_sizes, hide = !C::TAKES_K)]
    pub(super) k: Option<Sizes>,
    /// Search until there is a proof, instead of for at most 30 s
    #[arg(long, group = "effort")]
    exact: bool,
    /// Heuristics and a bound only; repeatable, and longer with --time-limit
    #[arg(long, group = "effort")]
    heuristic: bool,
    /// Run this one algorithm, as published
    #[arg(long, group = "effort", value_name = "NAME", value_parser = named_methods::<C::Method>())]
    method: Option<String>,
    /// Wall time for the whole process, reading included
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) time_limit: Option<Duration>,
    /// Stop once the gap is this small, such as 0.01 for 1%
    #[arg(long, value_name = "FRACTION")]
    pub(super) gap: Option<f64>,
    /// Print the result as one JSON document
    #[arg(long)]
    pub(super) json: bool,
    /// Write the result as .json, .csv, .html or .geojson; may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Vec<PathBuf>,
    /// Add a proof of the bound, for `nodeselect verify`
    #[arg(long)]
    pub(super) certify: bool,
    /// Already chosen, and counted toward k: a comma list, or @FILE
    #[arg(long, value_name = "IDS", allow_negative_numbers = true)]
    pub(super) require: Option<String>,
    /// Ruled out
    #[arg(long, value_name = "IDS", allow_negative_numbers = true)]
    pub(super) forbid: Option<String>,
    /// Begin from this selection
    #[arg(long, value_name = "IDS", allow_negative_numbers = true)]
    pub(super) start: Option<String>,
    /// Only score this selection
    #[arg(
        long,
        value_name = "IDS",
        allow_negative_numbers = true,
        group = "effort",
        conflicts_with = "start"
    )]
    pub(super) evaluate: Option<String>,
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub(super) threads: Option<usize>,
    /// Also write the MILP, as .lp or .mps
    #[arg(long, value_name = "FILE")]
    pub(super) write_model: Option<PathBuf>,
    #[command(flatten)]
    pub(super) command: C,
    #[command(flatten, next_help_heading = "Input")]
    pub(super) tables: TableOptions,
}

impl<C: Command> Flags<C> {
    pub(super) fn method_name(&self) -> &str {
        match &self.method {
            Some(name) => name,
            None if self.exact => "exact",
            None if self.heuristic => "heuristic",
            None if self.evaluate.is_some() => "evaluate",
            None => "auto",
        }
    }
}

fn named_methods<M: VariantNames>() -> PossibleValuesParser {
    PossibleValuesParser::new(M::VARIANTS.iter().filter(|name| !UNNAMED.contains(name)))
}

/// The values of k to solve for.
#[derive(Debug, Clone)]
pub(super) struct Sizes {
    pub(super) values: Vec<usize>,
    pub(super) is_range: bool,
}

pub(super) fn parse_sizes(text: &str) -> Result<Sizes, String> {
    let count = |word: &str| {
        word.parse()
            .ok()
            .filter(|&count: &usize| count > 0)
            .ok_or("use a whole number from 1 up, or a range such as 5..40 or 5..40:5")
    };
    let Some((first, rest)) = text.split_once("..") else {
        return Ok(Sizes { values: vec![count(text)?], is_range: false });
    };
    let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let values: Vec<usize> =
        (count(first)?..=count(last)?).step_by(count(step)?).take(MOST_RANGE + 1).collect();
    match values.len() {
        0 => Err("a range runs upward, as in 5..40".into()),
        1..=MOST_RANGE => Ok(Sizes { values, is_range: true }),
        _ => Err(format!("a range has at most {MOST_RANGE} values; give it a step, as in 1..100000:100")),
    }
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("use a number of seconds above 0")
}
