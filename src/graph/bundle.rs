//! Shortest paths from several sources at once, with a lane for each. Where the sources lie close together their
//! fronts nearly coincide, so a node is scanned only a few times for all of them, with vector instructions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Network, Rows};

const UNREACHED: u32 = u32::MAX;

/// Arcs whose lengths are rounded down to whole units, so that 32-bit floats add them exactly below 2²⁴.
pub(crate) struct WholeArcs(Rows<(u32, f32)>);

impl WholeArcs {
    pub(crate) fn new(network: &Network, unit: f64) -> WholeArcs {
        let whole = |&(head, length): &(u32, f64)| (head, (length / unit).floor().min(1e9) as f32);
        WholeArcs(network.arcs.iter().map(|arcs| arcs.iter().map(whole)).collect())
    }
}

/// The buffers of such a search, and its result.
#[derive(Default)]
pub(crate) struct Bundle<const LANES: usize> {
    /// The nodes that were reached, and the distances of each.
    pub(crate) nodes: Vec<u32>,
    pub(crate) distances: Vec<[f32; LANES]>,
    /// Each node's place in those.
    places: Vec<u32>,
    /// For each, its least distance, and whether it has changed since it was scanned.
    keys: Vec<(f32, bool)>,
    /// A key's bits above its place.
    queue: BinaryHeap<Reverse<u64>>,
}

impl<const LANES: usize> Bundle<LANES> {
    /// A distance is exact if its path stays below the `limits` of all nodes on the way, and else is no less.
    pub(crate) fn search(&mut self, arcs: &WholeArcs, sources: &[u32], limits: &[f32]) {
        self.places.resize(limits.len(), UNREACHED);
        self.nodes.drain(..).for_each(|node| self.places[node as usize] = UNREACHED);
        self.distances.clear();
        self.keys.clear();

        for (lane, &source) in sources.iter().enumerate() {
            let mut start = [f32::INFINITY; LANES];
            start[lane] = 0.0;
            self.reach(source, &start, [0.0; 2], f32::INFINITY);
        }
        while let Some(Reverse(entry)) = self.queue.pop() {
            let place = entry as u32 as usize;
            let (key, has_changed) = self.keys[place];
            if has_changed {
                self.keys[place].1 = false;

                let from = self.distances[place];
                for &(head, length) in &arcs.0[self.nodes[place]] {
                    self.reach(head, &from, [key, length], limits[head as usize]);
                }
            }
        }
    }

    /// `key` is the least of the distances `from`.
    #[inline(always)]
    fn reach(&mut self, node: u32, from: &[f32; LANES], [key, length]: [f32; 2], limit: f32) {
        if key + length >= limit {
            return;
        }
        let place = &mut self.places[node as usize];
        if *place == UNREACHED {
            *place = self.nodes.len() as u32;
            self.nodes.push(node);
            self.distances.push([f32::INFINITY; LANES]);
            self.keys.push((f32::INFINITY, false));
        }
        let mut changes = 0;
        for (known, distance) in self.distances[*place as usize].iter_mut().zip(from) {
            let least = if distance + length < *known { distance + length } else { *known };
            changes |= least.to_bits() ^ known.to_bits();
            *known = least;
        }
        let (least, has_changed) = &mut self.keys[*place as usize];
        if changes != 0 && (!*has_changed || key + length < *least) {
            (*least, *has_changed) = (least.min(key + length), true);
            self.queue.push(Reverse(u64::from(least.to_bits()) << 32 | u64::from(*place)));
        }
    }
}
