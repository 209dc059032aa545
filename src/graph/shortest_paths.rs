//! Dijkstra's algorithm, one node at a time, so that a search can stop as soon as it has seen enough.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Edge, Least, Rows};

/// The arcs out of each node, as `(head, length)`. Lengths are at least 0.
#[derive(Debug, Clone)]
pub(crate) struct Network {
    pub(super) arcs: Rows<(u32, f64)>,
}

impl Network {
    pub(crate) fn new(nodes: usize, edges: &[Edge], directed: bool) -> Network {
        let forward = edges.iter().map(|edge| (edge.tail, (edge.head, edge.value)));
        let backward = edges.iter().filter(|_| !directed).map(|edge| (edge.head, (edge.tail, edge.value)));
        Network { arcs: Rows::grouped(nodes, forward.chain(backward)) }
    }

    pub(crate) fn nodes(&self) -> usize {
        self.arcs.len()
    }

    #[inline]
    pub(crate) fn arcs_from(&self, node: u32) -> &[(u32, f64)] {
        &self.arcs[node]
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = Edge> + Clone {
        (0..)
            .zip(self.arcs.iter())
            .flat_map(|(tail, arcs)| arcs.iter().map(move |&(head, value)| Edge { tail, head, value }))
    }

    /// For each node, the position of its nearest source and the distance from there. Each source comes with a
    /// distance to start at.
    pub(crate) fn nearest_sources(
        &self,
        sources: impl Iterator<Item = (u32, f64)>,
    ) -> Vec<Option<(u32, f64)>> {
        let mut nearest = vec![None; self.nodes()];
        let mut queue: BinaryHeap<_> =
            sources.zip(0..).map(|((node, start), at)| Least(start, (node, at))).collect();
        while let Some(Least(distance, (node, at))) = queue.pop() {
            if nearest[node as usize].is_none() {
                nearest[node as usize] = Some((at, distance));
                let unreached = self.arcs_from(node).iter().filter(|arc| nearest[arc.0 as usize].is_none());
                queue.extend(unreached.map(|&(head, length)| Least(distance + length, (head, at))));
            }
        }
        nearest
    }

    pub(crate) fn reversed(&self) -> Network {
        Network {
            arcs: Rows::grouped(self.nodes(), self.arcs().map(|arc| (arc.head, (arc.tail, arc.value)))),
        }
    }
}

/// The buffers of a search. Reusing them makes a search cost only what it visits.
#[derive(Debug, Default)]
pub(crate) struct Dijkstra {
    distances: Vec<f64>,
    touched: Vec<u32>,
    /// A distance's bits above its node: such numbers order as the distances do, and compare faster.
    queue: BinaryHeap<Reverse<u128>>,
}

impl Dijkstra {
    /// The nodes that `source` reaches, with their distances, nearest first.
    pub(crate) fn search<'a>(
        &'a mut self,
        network: &'a Network,
        source: u32,
    ) -> impl Iterator<Item = (u32, f64)> {
        for node in self.touched.drain(..) {
            self.distances[node as usize] = f64::INFINITY;
        }
        self.distances.resize(network.nodes(), f64::INFINITY);
        self.queue.clear();
        self.reach(source, 0.0);
        std::iter::from_fn(move || {
            loop {
                let Reverse(entry) = self.queue.pop()?;
                let (node, distance) = (entry as u32, f64::from_bits((entry >> 64) as u64));
                if distance == self.distances[node as usize] {
                    for &(head, length) in network.arcs_from(node) {
                        self.reach(head, distance + length);
                    }
                    return Some((node, distance));
                }
            }
        })
    }

    #[inline]
    fn reach(&mut self, node: u32, distance: f64) {
        let known = &mut self.distances[node as usize];
        if distance < *known {
            if *known == f64::INFINITY {
                self.touched.push(node);
            }
            *known = distance;
            self.queue.push(Reverse(u128::from(distance.to_bits()) << 64 | u128::from(node)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_follow_direction_and_reuse_their_buffers() {
        let edges = [(0, 1, 4.0), (0, 2, 1.0), (2, 1, 0.0), (3, 0, 2.0)];
        let network = Network::new(4, &edges.map(|(tail, head, value)| Edge { tail, head, value }), true);
        let mut dijkstra = Dijkstra::default();
        assert_eq!(dijkstra.search(&network, 0).collect::<Vec<_>>(), [(0, 0.0), (2, 1.0), (1, 1.0)]);
        assert_eq!(
            dijkstra.search(&network.reversed(), 2).collect::<Vec<_>>(),
            [(2, 0.0), (0, 1.0), (3, 3.0)]
        );
    }
}
