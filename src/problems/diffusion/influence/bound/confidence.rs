//! From counts of reverse-reachable sets to limits on a spread (Tang, Tang, Xiao and Yuan).
//!
//! See `tang` in `docs/bibliography.md`.

use crate::diffusion::sampled::risk;

/// Limits on the share of all sets that some seeds meet. Each fails with probability at most
/// `exp(−exponent)`.
#[derive(Clone, Copy)]
pub(crate) struct Confidence {
    exponent: f64,
}

impl Confidence {
    /// Splits the risk evenly between so many limits.
    pub(crate) fn new(nodes: usize, limits: usize) -> Confidence {
        Confidence { exponent: (limits as f64 / risk(nodes)).ln() }
    }

    /// For seeds that meet at most `hits` of the `sets`.
    pub(crate) fn upper(self, hits: f64, sets: usize) -> f64 {
        let half = self.exponent / 2.0;
        (((hits + half).sqrt() + half.sqrt()).powi(2) / sets as f64).min(1.0)
    }

    /// For seeds that meet `hits` of the `sets`, and were chosen without seeing them.
    pub(crate) fn lower(self, hits: f64, sets: usize) -> f64 {
        let root = ((hits + 2.0 * self.exponent / 9.0).sqrt() - (self.exponent / 2.0).sqrt()).max(0.0);
        (root * root - self.exponent / 18.0).max(0.0) / sets as f64
    }
}
