//! The best assignment to given sites, where it is easy to find, with the multipliers that prove it best.

pub(super) mod knapsack;
pub(super) mod prices;
pub(super) mod repack;
pub(super) mod transport;

use super::instance::prepared::{Prepared, Service};
use crate::Assignment;
use crate::search::TimeLimit;
use transport::Transport;

pub(super) enum Assigned {
    Done {
        rows: Vec<Assignment>,
        multipliers: Vec<f64>,
    },
    /// Multipliers whose bound is 1, and grows in proportion with them.
    Impossible(Vec<(u32, f64)>),
    Interrupted,
}

/// Sends each customer to its nearest site, or else by a minimum-cost flow, which may split unequal demands.
pub(super) fn assign(
    prepared: &Prepared,
    selected: &[u32],
    time_limit: &TimeLimit,
    work: &mut u64,
) -> Assigned {
    if prepared.service == Service::Nearest {
        let rows = prepared.nearest_rows(selected);
        if let Some(stranded) = prepared
            .customers()
            .find(|&customer| rows.get(customer as usize).is_none_or(|row| row.customer != customer))
        {
            return Assigned::Impossible(vec![(stranded, 1.0)]);
        }
        *work += (rows.len() * (20 + prepared.span)) as u64;
        let multipliers =
            rows.iter().map(|row| prepared.weights[row.customer as usize] * row.distance).collect();
        return Assigned::Done { rows, multipliers };
    }
    let mut transport = Transport::to(prepared, selected);
    for customer in prepared.customers() {
        if customer % 16 == 15 && time_limit.is_reached() {
            return Assigned::Interrupted;
        }
        let sent = transport.send(customer);
        *work += std::mem::take(&mut transport.work);
        match sent {
            Ok(()) => {}
            Err(0.0) => return Assigned::Impossible(vec![(customer, 1.0)]),
            Err(excess) => {
                let multiplier = |customer: u32| (customer, prepared.sizes[customer as usize] / excess);
                let mut multipliers: Vec<_> = transport.blocked().map(multiplier).collect();
                multipliers.sort_unstable_by_key(|multiplier| multiplier.0);
                return Assigned::Impossible(multipliers);
            }
        }
    }
    Assigned::Done {
        rows: transport.rows(),
        multipliers: prepared.customers().map(|customer| transport.multiplier(customer)).collect(),
    }
}
