//! A flow that is close to the best, for sites with thousands of customers each. There each shortest path
//! passes all of them, so prices on the sites first send nearly everyone to a site with room.

use super::transport::Transport;
use crate::Assignment;
use crate::facility::instance::prepared::Prepared;
use crate::search::{TimeLimit, params};

params! {
    PriceParams {
        /// The passes over the customers. A price has to travel across the map, one site at a time.
        sweeps: usize = 150,
        /// A first step is this share of the mean cost of a unit of demand.
        first_step: f64 = 0.1,
        /// A site's step grows by this while its load stays on one side of its room.
        growth: f64 = 1.2,
        /// It shrinks by this when the load crosses over.
        decay: f64 = 0.5,
    }
}

/// `prepared` has only the `selected` sites. `None` if there is too little room or time.
pub(crate) fn flow_by_prices(
    prepared: &Prepared,
    selected: &[u32],
    time_limit: &TimeLimit,
) -> Option<Vec<Assignment>> {
    let least: f64 = prepared.customers().map(|customer| prepared.least_cost(customer)).sum();
    let first = PARAMS.first_step * least / prepared.sizes.iter().sum::<f64>();
    let (mut prices, mut steps) = (vec![0.0; prepared.sites()], vec![first; selected.len()]);
    let mut loads = prices.clone();
    for _ in (0..PARAMS.sweeps).take_while(|_| !time_limit.is_reached()) {
        for (customer, &size) in prepared.customers().zip(&prepared.sizes) {
            loads[cheapest(prepared, customer, &prices)?] += size;
        }
        for (&site, step) in selected.iter().zip(&mut steps) {
            let (at, price) = (site as usize, &mut prices[site as usize]);
            let is_overfull = std::mem::take(&mut loads[at]) > prepared.rooms[at];
            if is_overfull || *price > 0.0 {
                *step *= if is_overfull == (*step > 0.0) { PARAMS.growth } else { -PARAMS.decay };
                *price = (*price + *step).max(0.0);
            }
        }
    }
    let mut transport = Transport::to(prepared, selected);
    transport.charge(&prices);
    for customer in prepared.customers() {
        (!time_limit.is_reached()).then_some(())?;
        transport.send(customer).ok()?;
    }
    Some(transport.rows())
}

/// The site at which a customer pays least for its trip and its room.
fn cheapest(prepared: &Prepared, customer: u32, prices: &[f64]) -> Option<usize> {
    let (mut best, mut least) = (None, f64::INFINITY);
    for link in prepared.nearest.links(customer) {
        let (site, cost) = (link.site as usize, prepared.cost(customer, link));
        if cost >= least {
            break;
        }
        let paid = cost + prepared.sizes[customer as usize] * prices[site];
        if paid < least {
            (best, least) = (Some(site), paid);
        }
    }
    best
}
