//! Customers merged at a sample of them.

use rand::RngExt;

use crate::facility::Instance;
use crate::facility::instance::distances::{Distances, Places};
use crate::facility::instance::prepared::Prepared;
use crate::search::Random;

pub(super) struct Clusters {
    /// The customer around which each is formed.
    pub(super) hubs: Vec<u32>,
    /// The cluster of each customer.
    pub(super) homes: Vec<u32>,
}

impl Clusters {
    /// About `size` hubs, heavy customers rather than light ones, and the `given` ones on top.
    pub(super) fn drawn(prepared: &Prepared, size: usize, given: Vec<u32>, random: &mut Random) -> Clusters {
        let count = prepared.customers().len() as f64;
        let mean = prepared.weights.iter().sum::<f64>() / count;
        let is_drawn = |&customer: &u32| {
            random.random::<f64>() * 2.0 * mean * count
                <= (mean + prepared.weights[customer as usize]) * size as f64
        };
        let mut hubs: Vec<u32> = prepared.customers().filter(is_drawn).chain(given).collect();
        let everyone: Vec<u32> = prepared.customers().collect();
        let nearest = between(&prepared.instance.distances, &everyone, &hubs)
            .closest(&(0..hubs.len() as u32).collect::<Vec<_>>());
        let mut homes = Vec::with_capacity(everyone.len());
        for (customer, link) in (0..).zip(nearest) {
            homes.push(link.map_or(hubs.len() as u32, |link| link.site));
            hubs.extend(link.is_none().then_some(customer));
        }
        Clusters { hubs, homes }
    }

    /// The sum of a number over each cluster's customers.
    pub(super) fn sums(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.hubs.len()];
        self.homes.iter().zip(values).for_each(|(&home, value)| sums[home as usize] += value);
        sums
    }

    /// The instance with the clusters as customers, at these `distances` from these `sites`.
    pub(super) fn instance(&self, prepared: &Prepared, distances: Distances, sites: &[u32]) -> Instance {
        let whole = prepared.instance;
        let of_sites = |values: &[f64]| sites.iter().map(|&site| values[site as usize]).collect();
        let mut merged = Instance::new(distances).with_split(true);
        merged.demands = self.sums(whole.demands.iter().copied());
        merged.weights = Some(self.sums(prepared.weights.iter().copied()));
        (merged.capacities, merged.opening_costs) =
            (of_sites(&whole.capacities), of_sites(&whole.opening_costs));
        merged
    }
}

/// The distances between other places, numbered through the customers and then on through the sites.
pub(super) fn between(distances: &Distances, from: &[u32], to: &[u32]) -> Distances {
    fn picked<T: Copy>(places: &Places<T>, from: &[u32], to: &[u32]) -> Places<T> {
        let all = [&places.customers[..], &places.sites].concat();
        Places { customers: from.to_vec(), sites: to.to_vec() }.map(|number| all[number as usize])
    }
    match distances {
        Distances::Network(network, nodes) => Distances::Network(network.clone(), picked(nodes, from, to)),
        Distances::Plane(places, rounding) => Distances::Plane(picked(places, from, to), *rounding),
        Distances::Globe(places) => Distances::Globe(picked(places, from, to)),
        Distances::Table(..) => unreachable!("a table is listed already, so it needs no core problem"),
    }
}
