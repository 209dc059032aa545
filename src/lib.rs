//! Choose the best k nodes, sets or sites, and know how good the choice is.

pub mod diffusion;
pub mod facility;
pub mod line;

mod error;
mod formats;
mod graph;
mod milp;
mod proof;
mod solve;

pub use error::{Error, Message, Result};
pub use proof::Proof;
pub use solve::{Assignment, Monitor, Options, Outcome, Progress, Solution, Status, Stop};
