//! Choose the best k nodes, sets or sites, and know how good the choice is.
//!
//! Each problem has a module with an `Instance`, a `Method` and a function `solve`. They share
//! [`Options`], [`Outcome`] and [`Error`]. Sets, nodes and sites are numbered from 0.

#[doc(hidden)]
pub mod cli;
pub mod coverage;
pub mod diffusion;
pub mod facility;
#[cfg(fuzzing)]
pub mod fuzzing;
pub mod line;
pub mod set_cover;
pub mod vertex_cover;

mod bike_demand;
mod compare;
mod covering;
mod error;
mod formats;
mod generate;
mod graph;
mod input;
mod labels;
mod milp;
mod proof;
mod report;
mod solve;
mod verify;

pub use error::{Error, Message, Result};
pub use proof::Proof;
pub use solve::{Assignment, Monitor, Options, Outcome, Progress, Solution, Status, Stop};

#[cfg(doctest)]
#[doc = include_str!("../docs/researcher.md")]
struct ResearcherPage;

/// Settings for a property test that draws the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
