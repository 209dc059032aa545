//! The Lagrangian bound over all sites, from pairs that are visited once and never stored.

use super::earnings::Earnings;

use crate::facility::instance::distances::Distances;

use crate::facility::instance::prepared::Prepared;
use crate::proof::Step;
use crate::search::{Rules, TimeLimit};

/// The most pairs of points, and the most nodes of a network, that one valuation may visit.
const MOST_PAIRS: usize = 1_000_000_000;
pub(super) const MOST_VISITS: usize = 200_000_000;

/// What one valuation visits. A customer's multiplier reaches about a k-th of all places.
pub(super) fn visits(distances: &Distances, k: usize) -> usize {
    let (customers, sites) = distances.counts();
    match distances {
        Distances::Network(network, _) => customers * network.nodes().max(sites) / k.max(1),
        _ => customers * sites / k.max(1),
    }
}

/// Whether there is time for many valuations.
pub(super) fn are_affordable(distances: &Distances, k: usize) -> bool {
    visits(distances, k) <= if matches!(distances, Distances::Network(..)) { MOST_VISITS } else { MOST_PAIRS }
}

pub(super) fn stated(multipliers: &[f64]) -> Step {
    Step::Multipliers((0..).zip(multipliers.iter().copied()).collect())
}

/// The proof of the bound at these multipliers.
pub(super) fn proof(multipliers: &[f64]) -> Vec<Step> {
    vec![stated(multipliers), Step::Close]
}

/// What some multipliers show about the selections among some sites.
pub(super) struct Valuation {
    pub(super) bound: f64,
    /// The free sites, best first, each behind its value.
    pub(super) ranked: Vec<(f64, u32)>,
    /// The value of the worst free site in the bound, or 0 if a slot is empty.
    evicted: f64,
}

impl Valuation {
    /// `None` if time runs out.
    pub(super) fn new(
        prepared: &Prepared,
        rules: &Rules,
        multipliers: &[f64],
        earnings: Earnings,
        time_limit: &TimeLimit,
    ) -> Option<Valuation> {
        let allowed = rules.free().chain(rules.required.iter().copied()).collect();
        let earnings = earnings(prepared, allowed, rules.size, multipliers, time_limit)?;
        let value = |site: u32| prepared.opening_cost(site) - earnings[site as usize];
        let mut ranked: Vec<(f64, u32)> = rules.free().map(|site| (value(site), site)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let slots = rules.size - rules.required.len();
        let picked = &ranked[..slots.min(ranked.partition_point(|entry| entry.0 < 0.0))];
        let evicted = picked.last().filter(|_| picked.len() == slots).map_or(0.0, |worst| worst.0);
        let values = rules.required.iter().map(|&site| value(site)).chain(picked.iter().map(|pick| pick.0));
        let terms = multipliers.iter().copied().chain(values);
        // The terms can cancel, so what rounding may have added is taken off.
        let noise =
            (multipliers.len() + rules.size) as f64 * f64::EPSILON * terms.clone().map(f64::abs).sum::<f64>();
        Some(Valuation { bound: terms.sum::<f64>() - 4.0 * noise, ranked, evicted })
    }

    /// The bound on the selections that hold a free site of this value.
    pub(super) fn bound_with(&self, value: f64) -> f64 {
        self.bound + (value - self.evicted).max(0.0) * (1.0 - 1e-12)
    }
}
