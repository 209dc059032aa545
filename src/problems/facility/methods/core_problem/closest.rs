//! Each customer's nearest of a few sites, found from the sites' side, with no lists.

use rayon::prelude::*;

use crate::facility::instance::distances::{Distances, Link, Places};
use crate::graph::SpatialIndex;

impl Distances {
    pub(crate) fn closest(&self, sites: &[u32]) -> Vec<Option<Link>> {
        match self {
            Distances::Network(network, nodes) => {
                let targets = sites.iter().map(|&site| (nodes.sites[site as usize], 0.0));
                let cells = network.reversed().nearest_sources(targets);
                let link = |&node: &u32| {
                    cells[node as usize].map(|(at, distance)| Link { site: sites[at as usize], distance })
                };
                nodes.customers.iter().map(link).collect()
            }
            Distances::Plane(places, _) => self.closest_points(places, sites),
            Distances::Globe(places) => self.closest_points(places, sites),
            Distances::Table(rows, _) => rows
                .iter()
                .map(|links| links.iter().copied().find(|link| sites.contains(&link.site)))
                .collect(),
        }
    }

    fn closest_points<const N: usize>(&self, places: &Places<[f64; N]>, sites: &[u32]) -> Vec<Option<Link>> {
        let index = SpatialIndex::new(sites.iter().map(|&site| (site, places.sites[site as usize])));
        let link = |(customer, &place): (usize, &[f64; N])| {
            let site = index.around(place).next()?;
            Some(Link { site, distance: self.direct(customer as u32, site)? })
        };
        places.customers.par_iter().enumerate().map(link).collect()
    }
}
