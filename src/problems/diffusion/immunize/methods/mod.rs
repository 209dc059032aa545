//! The methods: what each supports and guarantees, and a file or a folder for each algorithm.

pub(super) mod oscillate;
pub(super) mod replace;
pub(super) mod separators;

use crate::search::{Declaration, methods};

methods! {
    /// How to choose the nodes.
    pub enum Method {
        /// [`Method::Dominators`] and a lower bound, for at most 30 s.
        Auto => Declaration::auto(),
        /// Refused: a sampled problem has no proof.
        Exact => Declaration::exact(),
        /// The same; with a time limit, on ever larger samples until then.
        Heuristic => Declaration::heuristic(),
        /// Scores [`Options::start`](crate::Options::start).
        Evaluate => Declaration::evaluate(),
        /// Greedy on the dominator trees of sampled spreads, then replacement of one pick at a time.
        Dominators => Declaration::iterative().constrained(),
        /// Logins's method: the nodes that meet the most minimal separators.
        Separators => Declaration::direct(),
        /// The nodes with the most arcs out.
        Degree => Declaration::direct(),
        /// Nodes at random.
        Random => Declaration::direct(),
        /// The scenario MILP, which is exact for a small sample.
        Milp => Declaration::iterative().constrained(),
        /// Every selection in turn, on the same sample.
        BruteForce => Declaration::direct().constrained(),
    }
}

impl Method {
    pub(super) fn has_bound(self) -> bool {
        matches!(self, Method::Auto | Method::Heuristic)
    }
}
