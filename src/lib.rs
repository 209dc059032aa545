//! Choose the best k nodes, sets or sites, and know how good the choice is.

mod error;
mod formats;
mod graph;

pub use error::{Error, Message, Result};
