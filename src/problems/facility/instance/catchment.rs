//! The customers around a few sites at a time, where each customer has a radius of its own. No pair is stored.

use std::collections::BTreeMap;

use crate::facility::instance::distances::{Distances, Places, Rounding};
use crate::graph::globe::{self, straight_line};
use crate::graph::{Bundle, Dijkstra, Network, Rows, SpatialIndex, WholeArcs};
use crate::search::params;

params! {
    CatchmentParams {
        /// A group takes what is left among this many times its size of the nearest sites. Wider ones are slow.
        group_spread: usize = 4,
    }
}

pub(crate) struct Catchments<'a> {
    finder: Finder<'a>,
    /// What distances are counted in. No finite radius is above 2²³ of them.
    pub(crate) unit: f64,
}

enum Finder<'a> {
    /// With its arcs reversed. A site is of use to nobody beyond a node that is further than its limit.
    Network {
        network: Network,
        arcs: WholeArcs,
        sites: &'a [u32],
        limits: Vec<f32>,
        customers_at: Rows,
    },
    Plane(Discs<'a, 2>, Rounding),
    Globe(Discs<'a, 3>),
}

/// A thread's buffers, which hold the last catchment.
#[derive(Default)]
pub(crate) struct Catchment<const LANES: usize> {
    /// Each with the place of its distances in the bundle.
    customers: Vec<(u32, u32)>,
    bundle: Bundle<LANES>,
}

impl<const LANES: usize> Catchment<LANES> {
    /// The customers and their distances. One within the customer's radius is too long by at most a 32-bit
    /// float's rounding, and too short by at most a unit for each arc.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (u32, &[f32; LANES])> + Clone {
        self.customers.iter().map(|&(customer, place)| (customer, &self.bundle.distances[place as usize]))
    }
}

impl<'a> Catchments<'a> {
    /// A customer whose radius is not above 0 is left out.
    pub(crate) fn new(distances: &'a Distances, radii: &[f64]) -> Self {
        let widened = (0u32..).zip(radii).filter(|entry| *entry.1 > 0.0);
        let widened = widened.map(|(customer, radius)| (customer, radius * (1.0 + 1e-9)));
        let widest = radii.iter().copied().filter(|radius| radius.is_finite()).fold(1e-200, f64::max);
        let unit = 2f64.powi(widest.log2().ceil() as i32 - 23);
        let finder = match distances {
            Distances::Network(network, nodes) => {
                let placed =
                    widened.map(|(customer, radius)| (nodes.customers[customer as usize], customer, radius));
                let left = network.nearest_sources(placed.clone().map(|(node, _, radius)| (node, -radius)));
                let reversed = network.reversed();
                Finder::Network {
                    arcs: WholeArcs::new(&reversed, unit),
                    network: reversed,
                    sites: &nodes.sites,
                    limits: left
                        .into_iter()
                        .map(|found| found.map_or(0.0, |found| (2.0 - found.1 / unit) as f32))
                        .collect(),
                    customers_at: Rows::grouped(
                        network.nodes(),
                        placed.map(|(node, customer, _)| (node, customer)),
                    ),
                }
            }
            Distances::Plane(places, rounding) => {
                let slack = if *rounding == Rounding::None { 0.0 } else { 1.0 };
                Finder::Plane(Discs::new(places, widened.map(|own| (own.0, own.1 + slack))), *rounding)
            }
            Distances::Globe(places) => {
                Finder::Globe(Discs::new(places, widened.map(|own| (own.0, own.1 / globe::RADIUS))))
            }
            Distances::Table(..) => unreachable!("a table is listed already, so it needs no search"),
        };
        Catchments { finder, unit }
    }

    /// The sites in groups of neighbours, each of at most `size`.
    pub(crate) fn groups(&self, mut sites: Vec<u32>, size: usize) -> Rows {
        match &self.finder {
            Finder::Network { network, sites: nodes, .. } => {
                return groups_in(network, nodes, &sites, size);
            }
            Finder::Plane(discs, _) => arrange(&discs.places.sites, &mut sites, size),
            Finder::Globe(discs) => arrange(&discs.places.sites, &mut sites, size),
        }
        sites.chunks(size).map(|group| group.iter().copied()).collect()
    }

    /// The lanes beyond the `sites` hold nothing of meaning.
    pub(crate) fn find<const LANES: usize>(&self, sites: &[u32], catchment: &mut Catchment<LANES>) {
        catchment.customers.clear();
        let scale = self.unit.recip();
        match &self.finder {
            Finder::Network { arcs, sites: nodes, limits, customers_at, .. } => {
                let sources: Vec<u32> = sites.iter().map(|&site| nodes[site as usize]).collect();
                catchment.bundle.search(arcs, &sources, limits);
                for (&node, place) in catchment.bundle.nodes.iter().zip(0..) {
                    catchment.customers.extend(customers_at[node].iter().map(|&customer| (customer, place)));
                }
            }
            Finder::Plane(discs, Rounding::None) => discs.find(sites, |length| scale * length, catchment),
            Finder::Plane(discs, rounding) => {
                discs.find(sites, |length| scale * rounding.apply(length), catchment)
            }
            Finder::Globe(discs) => {
                discs.find(sites, |chord| scale * globe::metres_of_chord(chord), catchment)
            }
        }
    }
}

fn groups_in(network: &Network, nodes: &[u32], sites: &[u32], size: usize) -> Rows {
    let sites_at: Rows =
        Rows::grouped(network.nodes(), sites.iter().map(|&site| (nodes[site as usize], site)));
    let (mut groups, mut is_placed, mut dijkstra) =
        (Rows::default(), vec![false; nodes.len()], Dijkstra::default());
    for &seed in sites {
        if !std::mem::replace(&mut is_placed[seed as usize], true) {
            let near = dijkstra.search(network, nodes[seed as usize]).flat_map(|(node, _)| &sites_at[node]);
            let others = near.take(PARAMS.group_spread * size).copied();
            let others = others.filter(|&site| !std::mem::replace(&mut is_placed[site as usize], true));
            groups.push([seed].into_iter().chain(others).take(size));
        }
    }
    groups
}

/// Orders the sites as the leaves of a k-d tree, each but the last with `size` of them.
fn arrange<const N: usize>(points: &[[f64; N]], sites: &mut [u32], size: usize) {
    if sites.len() <= size {
        return;
    }
    let extent = |axis: &usize| {
        let along = sites.iter().map(|&site| points[site as usize][*axis]);
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    };
    let axis = (0..N).max_by(|a, b| extent(a).total_cmp(&extent(b))).expect("points have an axis");
    let middle = (sites.len() / 2).next_multiple_of(size);
    sites.select_nth_unstable_by(middle, |&a, &b| {
        points[a as usize][axis].total_cmp(&points[b as usize][axis])
    });
    let (below, above) = sites.split_at_mut(middle);
    arrange(points, below, size);
    arrange(points, above, size);
}

/// Customers as points, each with a radius in straight-line distance.
pub(crate) struct Discs<'a, const N: usize> {
    places: &'a Places<[f64; N]>,
    radii: Vec<f64>,
    /// Those whose radii are within a factor of two, behind the largest.
    classes: Vec<(f64, SpatialIndex<N>)>,
}

impl<'a, const N: usize> Discs<'a, N> {
    fn new(places: &'a Places<[f64; N]>, given: impl Iterator<Item = (u32, f64)>) -> Self {
        let (mut radii, mut classes) = (vec![0.0; places.customers.len()], BTreeMap::<i32, Vec<u32>>::new());
        for (customer, radius) in given {
            radii[customer as usize] = radius.min(f64::MAX / 4.0);
            classes.entry(radius.log2().floor() as i32).or_default().push(customer);
        }
        let class = |members: Vec<u32>| {
            let widest = members.iter().map(|&customer| radii[customer as usize]).fold(0.0, f64::max);
            let points = members.into_iter().map(|customer| (customer, places.customers[customer as usize]));
            (widest, SpatialIndex::new(points))
        };
        let classes = classes.into_values().map(class).collect();
        Discs { places, radii, classes }
    }

    fn find<const LANES: usize>(
        &self,
        sites: &[u32],
        measure: impl Fn(f64) -> f64,
        found: &mut Catchment<LANES>,
    ) {
        let points: [[f64; N]; LANES] =
            std::array::from_fn(|lane| self.places.sites[sites[lane % sites.len()] as usize]);
        let centre =
            std::array::from_fn(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / LANES as f64);
        let spread =
            points.iter().map(|&point| straight_line([centre, point])).fold(0.0, f64::max) * (1.0 + 1e-9);
        let distances = &mut found.bundle.distances;
        distances.clear();
        for (widest, index) in &self.classes {
            index.visit_around(centre, widest + spread, |customer, length| {
                if length <= self.radii[customer as usize] + spread {
                    let home = self.places.customers[customer as usize];
                    found.customers.push((customer, distances.len() as u32));
                    distances.push(std::array::from_fn(|lane| {
                        (measure(straight_line([home, points[lane]])) as f32).min(f32::MAX)
                    }));
                }
            });
        }
    }
}
