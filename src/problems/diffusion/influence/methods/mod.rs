//! The methods: what each supports and guarantees, and a file or a folder for each algorithm.

pub(super) mod dense;
pub(super) mod opim;
pub(super) mod rounds;
pub(super) mod schedule;

use crate::search::{Declaration, Feature, Guarantee, methods};

/// A sample that certifies this gap gives seeds that are hard to tell from the best.
const DEFAULT_GAP: f64 = 0.025;

methods! {
    /// How to choose the seeds.
    pub enum Method {
        /// Max coverage on ever more reverse-reachable sets, until the certified gap is [`Options::gap`](crate::Options::gap), by
        /// default 2.5%, or the time is up, by default after 30 s. On a dense network it also ends where the rest
        /// of the gap is the LP's own.
        Auto => Declaration::auto().stopping_at(|_| DEFAULT_GAP),
        /// Refused: a sampled problem has no proof.
        Exact => Declaration::exact(),
        /// As [`Method::Auto`], with no tree search and no default time limit.
        Heuristic => Declaration::heuristic().stopping_at(|_| DEFAULT_GAP),
        /// Scores [`Options::start`](crate::Options::start).
        Evaluate => Declaration::evaluate(),
        /// OPIM-C, by Tang, Tang, Xiao and Yuan: 1 − 1/e − [`Options::epsilon`](crate::Options::epsilon) of the optimum, by default with
        /// 0.1.
        Opim => Declaration::direct().with(Feature::Epsilon).guaranteeing(Guarantee::SampledSubmodular),
        /// The nodes with the most arcs out.
        Degree => Declaration::direct(),
        /// Nodes at random.
        Random => Declaration::direct(),
        /// The max-coverage MILP, which is exact for a small sample.
        Milp => Declaration::direct().constrained(),
        /// Every selection in turn, on the same sample.
        BruteForce => Declaration::direct().constrained(),
    }
}
