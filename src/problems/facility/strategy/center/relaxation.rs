//! Rules out a radius by the Lagrangian bound on the sites that it takes.

use super::reach::Reach;
use crate::facility::instance::catchment::{Catchment, Catchments};
use crate::facility::instance::distances::Distances;
use crate::facility::instance::prepared::Prepared;
use crate::problems::covering::{Ascent, Residual};
use crate::search::{Run, params, random};

params! {
    RelaxationParams {
        /// The most passes for one radius. The next starts from their multipliers, so they add up.
        passes: usize = 200,
        /// A site's share goes from 0 to 1 over this much of its value.
        width: f64 = 0.5,
        /// The most rounds of adding customers at one radius. Those that it adds stay for the next.
        most_rounds: usize = 4,
        /// A round adds this many for each site to select.
        added_per_site: usize = 2,
        /// A customer whose sites' shares add up to this would hardly raise the bound.
        enough_cover: f64 = 0.8,
        /// Sites with less than this share are not worth a search.
        least_share: f64 = 0.01,
    }
}

/// Whether k sites cannot reach everyone. Those whom the LP of these `customers` covers too little join them.
/// `multipliers` has an entry for every customer, and is empty at first.
pub(super) fn rules_out(
    prepared: &Prepared,
    run: &Run,
    customers: &mut Vec<u32>,
    radius: f64,
    multipliers: &mut Vec<f64>,
) -> bool {
    let (count, distances) = (prepared.customers().len(), &prepared.instance.distances);
    let may_grow = customers.len() < count && !matches!(distances, Distances::Table(..));
    let catchments = may_grow.then(|| Catchments::new(distances, &vec![radius; count]));
    for _ in 0..PARAMS.most_rounds {
        let Some(reach) = Reach::new(prepared, run, customers, radius) else { break };
        let Some(shares) = shares_within_k(prepared, run, &reach, multipliers) else { return true };
        let Some(catchments) = &catchments else { break };
        let required = run.rules.required.iter().map(|&site| (site, 1.0));
        let open: Vec<(u32, f64)> = reach
            .sites
            .iter()
            .copied()
            .zip(shares)
            .filter(|site| site.1 > PARAMS.least_share)
            .chain(required)
            .collect();
        let (mut covers, mut catchment) = (vec![(0.0, 0u64); count], Catchment::default());
        for (site, share) in open {
            catchments.find(&[site], &mut catchment);
            for (customer, _) in
                catchment.iter().filter(|(_, [distance])| f64::from(*distance) * catchments.unit <= radius)
            {
                let (cover, key) = &mut covers[customer as usize];
                (*cover, *key) = (*cover + share, key.rotate_left(7) ^ u64::from(site));
            }
        }
        customers.iter().for_each(|&customer| covers[customer as usize].0 = 1.0);
        let mut short: Vec<u32> = prepared
            .customers()
            .filter(|&customer| covers[customer as usize].0 < PARAMS.enough_cover)
            .collect();
        short.sort_by_key(|&customer| covers[customer as usize].0.to_bits());
        // Customers that the same sites reach lie together, and one of them will do.
        short.dedup_by_key(|customer| covers[*customer as usize].1);
        if short.is_empty() {
            break;
        }
        customers.extend(short.into_iter().take(PARAMS.added_per_site * run.rules.size));
    }
    false
}

/// The sets' shares in the LP, or `None` if its bound is above k.
fn shares_within_k(
    prepared: &Prepared,
    run: &Run,
    reach: &Reach,
    multipliers: &mut Vec<f64>,
) -> Option<Vec<f64>> {
    (!reach.has_a_hole()).then_some(())?;
    let (system, slots) = (&reach.system, (run.rules.size - run.rules.required.len()) as f64);
    if multipliers.is_empty() {
        multipliers.resize(prepared.customers().len(), 0.0);
        for (sets, &customer) in system.holders.iter().zip(&reach.customers) {
            // The sets are in order of size, so no set is paid more than its cost.
            multipliers[customer as usize] = (system.members[sets[0]].len() as f64).recip();
        }
    }
    let mut residual = Residual::to_cover(system.clone(), vec![1.0; system.sets()]);
    residual.multipliers = reach.customers.iter().map(|&customer| multipliers[customer as usize]).collect();
    let (cutoff, mut ascent) = (slots * (1.0 + 1e-6) + 1e-6, Ascent::default());
    let bound = residual.augment(
        &mut ascent,
        PARAMS.width,
        PARAMS.passes,
        cutoff,
        &mut random(run.seed, 0),
        &run.time_limit,
    );
    reach
        .customers
        .iter()
        .zip(residual.multipliers)
        .for_each(|(&customer, found)| multipliers[customer as usize] = found);
    (bound < cutoff).then_some(ascent.shares)
}
