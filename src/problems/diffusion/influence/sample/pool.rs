//! The stored reverse-reachable sets, which make a max-coverage instance.
//!
//! Most nodes soon show that they reach too little to be seeds. From then on such a *minor* node is taken out
//! of each set that is drawn, and counted as a set of its own. Any seeds meet at least as many of these parts
//! as of the whole sets, so a bound stays true, and few distinct sets are left to store and to solve.

use rayon::prelude::*;

use super::reverse::Reverse;
use crate::coverage;
use crate::diffusion::Network;
use crate::diffusion::live_arcs::Reached;
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::diffusion::tally::Tally;
use crate::graph::Rows;
use crate::search::{Random, TimeLimit};

/// Larger sets seldom recur.
const LARGEST_MATCHED: usize = 12;
/// Sets are tallied apart by their first node: in parallel, and in tables that stay in the cache.
const SHARDS: usize = 16;
/// What the pool, the coverage instance and its solver take for each node of a set, and for each set.
const BYTES_PER_ENTRY: usize = 14;
const BYTES_PER_SET: usize = 80;
/// Their counts are 32-bit.
pub(crate) const MOST_SETS: usize = 1 << 31;

/// Why the pool could not grow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shortage {
    Time,
    Memory,
}

/// What one task draws.
#[derive(Default)]
struct Chunk {
    shards: [Rows; SHARDS],
    minors: Vec<u32>,
}

pub(crate) struct Pool<'a> {
    pub(crate) reverse: Reverse<'a>,
    sampler: Sampler<(Reached, Vec<u32>)>,
    tallies: [Tally; SHARDS],
    pub(crate) is_minor: Vec<bool>,
    /// Minor nodes are left out altogether, so a bound on the pool says nothing of them.
    drops_minors: bool,
    seed: u64,
    /// How many sets each node was taken out of.
    taken_out: Vec<u32>,
    /// How many sets were drawn for the tallies, with repeats.
    pub(crate) sets: usize,
    pub(crate) shortage: Option<Shortage>,
}

impl<'a> Pool<'a> {
    pub(crate) fn new(network: &'a Network, seed: u64) -> Self {
        Pool {
            reverse: Reverse::new(network),
            sampler: Sampler::new(seed, Purpose::Selection),
            tallies: Default::default(),
            is_minor: vec![false; network.len()],
            drops_minors: false,
            seed,
            taken_out: vec![0; network.len()],
            sets: 0,
            shortage: None,
        }
    }

    /// Empties the pool. From here on its sets hold only these nodes.
    pub(crate) fn begin_within(&mut self, core: &[u32]) {
        (self.sampler, self.tallies) = (Sampler::new(self.seed, Purpose::Selection), Default::default());
        (self.sets, self.drops_minors) = (0, true);
        self.taken_out.fill(0);
        self.is_minor.fill(true);
        core.iter().for_each(|&node| self.is_minor[node as usize] = false);
    }

    pub(crate) fn entries(&self) -> usize {
        self.lists().map(|lists| lists.entries().len()).sum()
    }

    fn lists(&self) -> impl Iterator<Item = &Rows> {
        self.tallies.iter().map(|tally| &tally.lists)
    }

    /// Grows to exactly `sets` and returns true, or else stays as it is for good. A bound holds only at sizes
    /// that were fixed in advance.
    pub(crate) fn grow(&mut self, sets: usize, time_limit: &TimeLimit) -> bool {
        let (reverse, is_minor, drops_minors) = (&self.reverse, &self.is_minor, self.drops_minors);
        let draw = |(set, kept): &mut (Reached, Vec<u32>), random: &mut Random, chunk: &mut Chunk| {
            reverse.draw(set, random, |_| false);
            kept.clear();
            for &node in set.nodes() {
                if !is_minor[node as usize] {
                    kept.push(node);
                } else if !drops_minors {
                    chunk.minors.push(node);
                }
            }
            if kept.len() <= LARGEST_MATCHED {
                kept.sort_unstable();
            }
            if let Some(&first) = kept.first() {
                chunk.shards[first as usize % SHARDS].push(kept.iter().copied());
            }
            set.nodes().len()
        };
        let bytes = |lists: &Rows| BYTES_PER_ENTRY * lists.entries().len() + BYTES_PER_SET * lists.len();
        let (mut chunks, mut needed) = (Vec::new(), self.lists().map(bytes).sum::<usize>());
        let mut taken_out = self.taken_out.clone();
        while self.shortage.is_none() && self.sampler.drawn < sets {
            for Chunk { shards, minors } in self.sampler.wave(sets, || (reverse.scratch(), Vec::new()), draw)
            {
                minors.into_iter().for_each(|node| taken_out[node as usize] += 1);
                needed += shards.iter().map(bytes).sum::<usize>();
                chunks.push(shards);
            }
            if needed > reverse.network.memory || sets > MOST_SETS {
                self.shortage = Some(Shortage::Memory);
            } else if time_limit.is_reached() {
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
        (self.sets, self.taken_out) = (sets, taken_out);
        true
    }

    /// Nodes are its sets, and each distinct reverse-reachable set is an element that weighs its count.
    pub(crate) fn instance(&self) -> coverage::Instance {
        let mut weights: Vec<f64> = self.tallies.iter().flat_map(Tally::weights).collect();
        let mut holders = Rows::with_capacity(weights.len(), self.entries());
        self.lists().flat_map(Rows::iter).for_each(|set| holders.push(set.iter().copied()));
        for (node, &count) in (0..).zip(&self.taken_out).filter(|entry| *entry.1 > 0) {
            holders.push([node]);
            weights.push(f64::from(count));
        }
        coverage::Instance::from_holders(self.reverse.network.len(), holders, Some(weights))
    }
}
