//! A Lagrangian bound that needs no lists and no steps: every customer's multiplier is its cost at one common
//! radius. The work grows with the radius, so a weak bound comes at once. Ignoring capacities only weakens it.

use super::earnings::from_customers;
use super::values::{Valuation, proof};
use crate::facility::instance::distances::Distances;
use crate::facility::instance::prepared::Prepared;
use crate::search::{Run, Sense, safe_sum};

/// The visits to nodes or points that take about a tenth of a second.
pub(crate) const FIRST_VISITS: usize = 1_000_000;
/// The radius is the typical one of this many customers.
const PROBES: usize = 32;

/// Claims the bound of a radius that takes about so many `visits`. `None` if no wider one could do better.
pub(crate) fn claim(prepared: &Prepared, run: &Run, visits: usize) -> Option<()> {
    let (distances, customers) = (&prepared.instance.distances, prepared.customers().len());
    let allowed: Vec<u32> = (0..prepared.sites() as u32).filter(|&site| run.rules.allows(site)).collect();
    let places = match distances {
        Distances::Network(network, _) => network.nodes().max(allowed.len()),
        _ => allowed.len(),
    };
    // The best radius holds about the sites that there are for each selected one.
    let widest = allowed.len() / run.rules.size.max(1);
    let rank = (visits / customers * allowed.len() / places.max(1)).max(1).min(widest);
    let probes = prepared.customers().step_by(customers.div_ceil(PROBES));
    let mut radii: Vec<f64> = probes
        .filter_map(|customer| Some(prepared.nearest.first(customer, rank + 1).last()?.distance))
        .collect();
    radii.sort_by(f64::total_cmp);
    let radius = *radii.get(radii.len() / 2)?;

    // Up to its cost at its nearest site, a customer's multiplier earns no site anything.
    let nearest: Vec<f64> =
        distances.closest(&allowed).into_iter().map(|link| link.map_or(0.0, |link| link.distance)).collect();
    let weighted = || nearest.iter().zip(prepared.weights);
    let least: Vec<f64> = weighted().map(|(distance, weight)| weight * distance).collect();
    run.prove_bound(safe_sum(least.iter().copied(), Sense::Minimise), || proof(&least));
    let multipliers: Vec<f64> = weighted().map(|(distance, weight)| weight * distance.max(radius)).collect();
    run.prove_bound(
        Valuation::new(prepared, &run.rules, &multipliers, from_customers, &run.time_limit)?.bound,
        || proof(&multipliers),
    );
    (rank < widest).then_some(())
}

/// Widens the radius for as long as a valuation takes at most `most_visits`.
pub(super) fn widen(prepared: &Prepared, run: &Run, most_visits: usize) {
    let mut visits = 2 * FIRST_VISITS;
    while visits <= most_visits && !run.is_over() && claim(prepared, run, visits).is_some() {
        visits *= 2;
    }
}
