//! OPIM-C (Tang, Tang, Xiao and Yuan): double two pools, choose greedily on one and validate on the other,
//! until the seeds are shown to reach 1 − 1/e − ε of the optimum.
//!
//! See `tang` in `docs/bibliography.md`.

use super::rounds::{Plan, Rounds};
use crate::Result;
use crate::coverage;
use crate::diffusion::influence::bound::confidence::Confidence;
use crate::diffusion::influence::bound::gains::GREEDY_RATIO;
use crate::diffusion::sampled::risk;
use crate::diffusion::sampler::Purpose;

pub(crate) fn search(rounds: &mut Rounds, epsilon: f64) -> Result<()> {
    let (nodes, k) = (rounds.network().len(), rounds.run.rules.size);
    let log_selections: f64 = (0..k).map(|pick| ((nodes - pick) as f64 / (pick + 1) as f64).ln()).sum();
    let log_risk = (6.0 / risk(nodes)).ln();
    let first =
        2.0 * (GREEDY_RATIO * log_risk.sqrt() + (GREEDY_RATIO * (log_selections + log_risk)).sqrt()).powi(2);
    // With n/(ε²k) times as many sets, greedy has its guarantee whatever the validation says.
    let doublings = (nodes as f64 / (epsilon * epsilon * k as f64)).log2().ceil().min(64.0) as usize;
    let plan = Plan {
        method: coverage::Method::Greedy,
        gap: 0.0,
        confidence: Confidence::new(nodes, 3 * (doublings + 1)),
        validation: Purpose::Validation(0),
        narrows: false,
    };
    let mut sets = first.ceil() as usize;
    for _ in 0..=doublings {
        if !rounds.pool.grow(sets, &rounds.time_limit) || rounds.play(plan)?.is_none() {
            rounds.give_up();
            break;
        }
        if (1.0 + rounds.certified_gap()).recip() >= GREEDY_RATIO - epsilon {
            break;
        }
        sets *= 2;
    }
    Ok(())
}
