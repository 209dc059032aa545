//! `influence` and `immunize`.

use serde::Serialize;

use super::Command;
use crate::cli::reading::GraphFlags;
use crate::cli::values;
use crate::diffusion::Model;
use crate::load::diffusion::{ImmunizeInput, InfluenceInput, Probability};

pub(super) const INFLUENCE_EXAMPLES: &str = "\
The spread is sampled. The default run stops at a certified gap of 2.5%, or at --gap.
On a dense network it also stops, with a warning, where more samples would not get there.

Examples:
  nodeselect influence instances/office.txt -k 2
  nodeselect influence instances/office.txt --model lt --probability wc --evaluate Ada,Gus";

pub(super) const IMMUNIZE_EXAMPLES: &str = "\
The spread is sampled. The search and the bound each stop by a count of work.

Examples:
  nodeselect immunize instances/office.txt -k 2 --sources Ada
  nodeselect immunize instances/office.txt -k 2 --sources Ada --method separators";

#[derive(clap::Args, Serialize)]
struct NetworkFlags {
    /// The arcs along which it spreads; `-` is standard input
    #[arg(value_name = "GRAPH")]
    file: String,
    /// How an active node activates others
    #[arg(long, default_value = "ic")]
    model: Model,
    /// The file's values, one over the head's in-degree, or a constant [default: edge if there are values, else wc]
    #[arg(long, value_name = "edge|wc|NUMBER", allow_negative_numbers = true)]
    probability: Option<Probability>,
    /// A table of `id,weight` for the nodes
    #[arg(long, value_name = "FILE")]
    weights: Option<String>,
    /// The size of the final estimate [default: until its standard error is below 0.5%]
    #[arg(long, value_name = "N")]
    simulations: Option<usize>,
    /// The memory for samples, in MiB [default: 2048]
    #[arg(long, value_name = "MIB")]
    memory: Option<usize>,
    /// The file's format, instead of the detected one
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    format: Option<String>,
    #[command(flatten, next_help_heading = "Input")]
    #[serde(flatten)]
    graph: GraphFlags,
}

#[derive(clap::Args, Serialize)]
pub(in crate::cli) struct Influence {
    /// For --method opim, which then guarantees 1 - 1/e - E of the optimum [default: 0.1]
    #[arg(long, value_name = "E", value_parser = values::number)]
    epsilon: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    network: NetworkFlags,
}

impl Command for Influence {
    type Input = InfluenceInput;
}

#[derive(clap::Args, Serialize)]
pub(in crate::cli) struct Immunize {
    /// Where the spread begins: a comma list, or @FILE
    #[arg(long, value_name = "IDS", allow_negative_numbers = true)]
    sources: String,
    #[command(flatten)]
    #[serde(flatten)]
    network: NetworkFlags,
}

impl Command for Immunize {
    type Input = ImmunizeInput;
}
