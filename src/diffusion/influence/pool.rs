//! The stored reverse-reachable sets, which make a max-coverage instance.

use rayon::prelude::*;

use super::reverse::Reverse;
use crate::coverage;
use crate::diffusion::Network;
use crate::diffusion::live_arcs::Reached;
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::diffusion::tally::Tally;
use crate::graph::Rows;
use crate::solve::{Budget, Random};

/// Larger sets seldom recur.
const LARGEST_MATCHED: usize = 12;
/// Sets are tallied apart by their first node: in parallel, and in tables that stay in the cache.
const SHARDS: usize = 16;
/// What the pool, the coverage instance and its solver take for each node of a set, and for each set.
const BYTES_PER_ENTRY: usize = 14;
const BYTES_PER_SET: usize = 80;
/// Their counts are 32-bit.
pub(super) const MOST_SETS: usize = 1 << 31;

/// Why the pool could not grow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Shortage {
    Time,
    Memory,
}

pub(super) struct Pool<'a> {
    pub(super) reverse: Reverse<'a>,
    sampler: Sampler<Reached>,
    tallies: [Tally; SHARDS],
    /// How many sets were drawn for the tallies, with repeats.
    pub(super) sets: usize,
    pub(super) shortage: Option<Shortage>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(network: &'a Network, seed: u64) -> Self {
        let sampler = Sampler::new(seed, Purpose::Selection);
        Pool { reverse: Reverse::new(network), sampler, tallies: Default::default(), sets: 0, shortage: None }
    }

    pub(super) fn entries(&self) -> usize {
        self.lists().map(|lists| lists.entries().len()).sum()
    }

    fn lists(&self) -> impl Iterator<Item = &Rows> {
        self.tallies.iter().map(|tally| &tally.lists)
    }

    /// Grows to exactly `sets` and returns true, or else stays as it is for good. A bound holds only at sizes
    /// that were fixed in advance.
    pub(super) fn grow(&mut self, sets: usize, budget: &Budget) -> bool {
        let reverse = &self.reverse;
        let draw = |set: &mut Reached, random: &mut Random, chunk: &mut [Rows; SHARDS]| {
            reverse.draw(set, random, |_| false);
            let size = set.nodes().len();
            if size <= LARGEST_MATCHED {
                set.sort();
            }
            chunk[set.nodes()[0] as usize % SHARDS].push(set.nodes().iter().copied());
            size
        };
        let bytes = |lists: &Rows| BYTES_PER_ENTRY * lists.entries().len() + BYTES_PER_SET * lists.len();
        let (mut chunks, mut needed) = (Vec::new(), self.lists().map(bytes).sum::<usize>());
        while self.shortage.is_none() && self.sampler.drawn < sets {
            let wave = self.sampler.wave(sets, || reverse.scratch(), draw);
            needed += wave.iter().flatten().map(bytes).sum::<usize>();
            chunks.extend(wave);
            if needed > reverse.network.memory || sets > MOST_SETS {
                self.shortage = Some(Shortage::Memory);
            } else if budget.is_spent() {
                self.shortage = Some(Shortage::Time);
            }
        }
        if self.shortage.is_some() {
            return false;
        }
        self.tallies.par_iter_mut().enumerate().for_each(|(shard, tally)| {
            for set in chunks.iter().flat_map(|chunk| chunk[shard].iter()) {
                if set.len() <= LARGEST_MATCHED { tally.add(set) } else { tally.add_unmatched(set) }
            }
        });
        self.sets = sets;
        true
    }

    /// Nodes are its sets, and each distinct reverse-reachable set is an element that weighs its count.
    pub(super) fn instance(&self) -> coverage::Instance {
        let weights: Vec<f64> = self.tallies.iter().flat_map(Tally::weights).collect();
        let mut holders = Rows::with_capacity(weights.len(), self.entries());
        self.lists().flat_map(Rows::iter).for_each(|set| holders.push(set.iter().copied()));
        coverage::Instance::from_holders(self.reverse.network.len(), holders, Some(weights))
    }
}
