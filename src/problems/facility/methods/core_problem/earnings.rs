//! What each site can earn from the customers' multipliers, by pairs that are visited once and never stored.

use rayon::prelude::*;

use crate::facility::assignment::knapsack::Knapsack;
use crate::facility::instance::catchment::{Catchment, Catchments};
use crate::facility::instance::distances::Distances;
use crate::facility::instance::nearest::Nearest;
use crate::facility::instance::prepared::Prepared;
use crate::search::{TimeLimit, params};

params! {
    EarningParams {
        /// The price of a site's room is judged on about this many of its customers. Any price gives a bound.
        probes: usize = 1000,
        /// With this many points for each selected one, a group of them has much the same customers.
        dense_span: usize = 100,
    }
}

/// The customers are summed in this many parts whatever the threads, so that a run repeats.
const PARTS: usize = 32;
/// So many neighbouring sites share one search.
const LANES: usize = 64;
/// So many customers' profits are added in 32-bit floats, before the sum goes into a 64-bit one.
const BLOCK: usize = 32;
/// More than such floats can take off a profit, as a share of the multiplier, and off a block's sum.
const ROUNDING: [f64; 2] = [4.0 * f32::EPSILON as f64, BLOCK as f64 * f32::EPSILON as f64];

/// Gives a number for every site, of which those of the `allowed` ones are at least what they can earn. It is told
/// k too. `None` if time runs out.
pub(super) type Earnings = fn(&Prepared, Vec<u32>, usize, &[f64], &TimeLimit) -> Option<Vec<f64>>;

/// From the side that is faster without capacities.
pub(super) fn from_either(
    prepared: &Prepared,
    allowed: Vec<u32>,
    k: usize,
    multipliers: &[f64],
    time_limit: &TimeLimit,
) -> Option<Vec<f64>> {
    let is_network = matches!(prepared.instance.distances, Distances::Network(..));
    let side = if is_network || allowed.len() < PARAMS.dense_span * k { from_customers } else { from_sites };
    side(prepared, allowed, k, multipliers, time_limit)
}

/// With a search around each customer. It ignores capacities, so the checker finds the same.
pub(super) fn from_customers(
    prepared: &Prepared,
    allowed: Vec<u32>,
    k: usize,
    multipliers: &[f64],
    time_limit: &TimeLimit,
) -> Option<Vec<f64>> {
    let span = allowed.len() / k.max(1);
    let nearest = Nearest::new(&prepared.instance.distances, allowed, span);
    let customers: Vec<u32> =
        prepared.customers().filter(|&customer| multipliers[customer as usize] > 0.0).collect();
    let earn = |customers: &[u32]| {
        let mut earnings = vec![0.0; prepared.sites()];
        for &customer in customers {
            (!time_limit.is_reached()).then_some(())?;
            let (multiplier, weight) = (multipliers[customer as usize], prepared.weights[customer as usize]);
            nearest.visit_around(customer, multiplier / weight, |link| {
                earnings[link.site as usize] += (multiplier - weight * link.distance).max(0.0);
            });
        }
        Some(earnings)
    };
    let parts: Vec<Vec<f64>> =
        customers.par_chunks(customers.len() / PARTS + 1).map(earn).collect::<Option<_>>()?;
    Some((0..prepared.sites()).map(|site| parts.iter().map(|part| part[site]).sum()).collect())
}

/// With a search around each group of sites. That is many times faster where both sides are dense, and it heeds
/// capacities.
pub(super) fn from_sites(
    prepared: &Prepared,
    allowed: Vec<u32>,
    _: usize,
    multipliers: &[f64],
    time_limit: &TimeLimit,
) -> Option<Vec<f64>> {
    let radii: Vec<f64> =
        multipliers.iter().zip(prepared.weights).map(|(price, weight)| price / weight).collect();
    let catchments = Catchments::new(&prepared.instance.distances, &radii);
    let groups = catchments.groups(allowed, LANES);
    // Money and sizes are counted in their largest, to stay within the range of those floats.
    let [money, bulk] =
        [multipliers, &prepared.sizes].map(|values| values.iter().copied().fold(1e-200, f64::max));
    let narrow = |value: f64| (value as f32).min(f32::MAX);
    let terms = |at: usize| {
        [
            multipliers[at] * (1.0 + ROUNDING[0]) / money,
            prepared.weights[at] * catchments.unit / money,
            prepared.sizes[at] / bulk,
        ]
    };
    let terms: Vec<[f32; 3]> = (0..multipliers.len()).map(|at| terms(at).map(narrow)).collect();

    let earn = |(catchment, knapsack): &mut (Catchment<LANES>, Knapsack), group: u32| {
        (!time_limit.is_reached()).then_some(())?;
        catchments.find(&groups[group], catchment);
        let (mut prices, mut earned) = ([0.0; LANES], [0.0; LANES]);
        for (lane, &site) in groups[group].iter().enumerate() {
            let room = prepared.rooms[site as usize];
            if room < f64::INFINITY {
                let offers = catchment
                    .iter()
                    .map(|(customer, distances)| (customer, f64::from(distances[lane]) * catchments.unit));
                let price = price_of_room(prepared, multipliers, offers, room, knapsack);
                (prices[lane], earned[lane]) = (narrow(price * bulk / money), price * room);
            }
        }
        let mut customers = catchment.iter();
        while customers.len() > 0 {
            let mut sums = [0f32; LANES];
            for (customer, distances) in customers.by_ref().take(BLOCK) {
                let [multiplier, weight, size] = terms[customer as usize];
                for ((sum, distance), price) in sums.iter_mut().zip(distances).zip(&prices) {
                    // With no weight and no path this is NaN, which counts for nothing.
                    let profit = multiplier - weight * distance - size * price;
                    *sum += if profit > 0.0 { profit } else { 0.0 };
                }
            }
            earned
                .iter_mut()
                .zip(sums)
                .for_each(|(earned, sum)| *earned += money * (1.0 + ROUNDING[1]) * f64::from(sum));
        }
        Some(earned)
    };
    let earned: Vec<[f64; LANES]> =
        (0..groups.len() as u32).into_par_iter().map_init(Default::default, earn).collect::<Option<_>>()?;
    let mut earnings = vec![0.0; prepared.sites()];
    for (&site, earned) in groups.iter().zip(earned).flat_map(|(sites, earned)| sites.iter().zip(earned)) {
        earnings[site as usize] = earned;
    }
    Some(earnings)
}

/// About the price at which the customers that still pay, at these distances, just fill the room.
fn price_of_room(
    prepared: &Prepared,
    multipliers: &[f64],
    offers: impl ExactSizeIterator<Item = (u32, f64)>,
    room: f64,
    knapsack: &mut Knapsack,
) -> f64 {
    let (count, stride) = (offers.len(), offers.len() / PARAMS.probes + 1);
    knapsack.clear();
    for (customer, distance) in offers.step_by(stride) {
        let profit = multipliers[customer as usize] - prepared.weights[customer as usize] * distance;
        if profit > 0.0 {
            knapsack.push(customer, profit, prepared.sizes[customer as usize]);
        }
    }
    knapsack.solve(room * count.div_ceil(stride) as f64 / count.max(1) as f64, false).room_multiplier
}
