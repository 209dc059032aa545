//! Distances along a network.

use super::{FacilityInput, Ground};
use crate::facility::{Distances, Instance, Places};
use crate::formats::facility::{PlacesFile, Setting, Side};
use crate::formats::{GraphFile, Reader};
use crate::graph::Network;
use crate::{Error, Result};

impl FacilityInput {
    /// `listed` are the customers' nodes, where the network's own file has them.
    pub(super) fn on_network(
        &self,
        reader: &mut Reader,
        path: &str,
        graph: GraphFile,
        listed: Option<Vec<u32>>,
    ) -> Result<Ground> {
        self.refuse_flags(&["--round"], "a network")?;
        let count = graph.nodes.len();
        let every_node = || PlacesFile {
            nodes: Some((0..count as u32).collect()),
            ..PlacesFile::bare(path, graph.nodes.clone())
        };
        let setting = Setting::Network(&graph.nodes);
        let listed = || listed.map(|nodes| PlacesFile::at_nodes(path, nodes, &graph.nodes));
        let customers =
            self.read_places(reader, Side::Customers, setting)?.or_else(listed).unwrap_or_else(every_node);
        let sites = self.read_places(reader, Side::Sites, setting)?.unwrap_or_else(every_node);
        let nodes = Places { customers: nodes_of(&customers)?, sites: nodes_of(&sites)? };
        let positions =
            graph.coordinates.map(|coordinates| nodes.map(|node| coordinates.points[node as usize]));
        let network = Network::new(count, &graph.edges, graph.directed);
        let instance = Instance::new(Distances::Network(network, nodes))
            .with_positions(positions.or_else(|| own_positions(&customers, &sites)));
        Ok(Ground {
            instance,
            customers,
            sites,
            k: graph.k,
            source: format!("on a network of {count} nodes"),
        })
    }
}

fn nodes_of(places: &PlacesFile) -> Result<Vec<u32>> {
    let cause = "no column holds the node; add it, or use --column node=NAME";
    places.nodes.clone().ok_or_else(|| Error::file(&places.path, None, cause))
}

/// The coordinates in the two tables, if both have them.
pub(super) fn own_positions(customers: &PlacesFile, sites: &PlacesFile) -> Option<Places<[f64; 2]>> {
    let (customers, sites) = (customers.coordinates.as_ref()?, sites.coordinates.as_ref()?);
    (customers.geographic == sites.geographic)
        .then(|| Places { customers: customers.points.clone(), sites: sites.points.clone() })
}
