//! Spread through a network: which nodes to seed ([`influence`]), and which to remove ([`immunize`]).
//!
//! Both are sampled. An objective is an estimate from fresh simulations, and
//! [`Outcome::figure`](crate::Outcome::figure) gives its `standard_error` and the number of `simulations`.

pub mod immunize;
pub mod influence;

mod alias;
mod averaging;
mod baselines;
mod cascade;
mod constrained;
mod estimate;
mod live_arcs;
mod network;
mod portrait;
mod sampled;
mod sampler;
mod tally;

pub(crate) use network::THRESHOLD_TOLERANCE;
pub use network::{Model, Network};
pub(crate) use portrait::Portrayer;

use estimate::Estimate;
use sampled::{SEARCH_SHARE, Sampled};
