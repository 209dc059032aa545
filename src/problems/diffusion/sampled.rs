//! What the shared machinery needs to know of a sampled problem.

use crate::search::{Candidate, Feature, Problem, Sense};

/// The share of the time that a search gets. The rest is for the final estimate.
pub(super) const SEARCH_SHARE: f64 = 0.9;

/// The share for all that, where each loss then takes an estimate of its own.
pub(super) const SHARE_BEFORE_LOSSES: f64 = 0.5;

/// The chance that a run on so many nodes may report a false bound.
pub(super) fn risk(nodes: usize) -> f64 {
    (nodes as f64).recip().min(0.01)
}

/// A problem whose objective can only be estimated, so nothing is ever offered to it.
pub(super) struct Sampled {
    pub(super) sense: Sense,
    pub(super) nodes: usize,
    /// The weight of all nodes, or of the sources. `None` where the method has no bound.
    pub(super) first_bound: Option<f64>,
}

impl Problem for Sampled {
    fn sense(&self) -> Sense {
        self.sense
    }

    fn items(&self) -> usize {
        self.nodes
    }

    fn unit(&self) -> f64 {
        0.0
    }

    fn first_bound(&self) -> Option<f64> {
        self.first_bound
    }

    fn score(&self, _: &Candidate) -> Option<f64> {
        None
    }

    fn rules_out(&self, feature: Feature) -> Option<&'static str> {
        match feature {
            Feature::Exactness => Some(
                "the spread is sampled, so --exact has no proof to wait for; --method milp solves a sample exactly",
            ),
            Feature::Certificate => {
                Some("the spread is sampled, so there is no proof to write; leave out --certify")
            }
            Feature::Gap if self.first_bound.is_none() => {
                Some("this method has no bound to close, so it cannot honour --gap; the default run has one")
            }
            _ => None,
        }
    }
}
