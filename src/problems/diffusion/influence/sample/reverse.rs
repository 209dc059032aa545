//! Reverse-reachable sets: the nodes that would activate a random node, in one draw of the live arcs.
//!
//! Seeds meet such a set with probability equal to their spread over the total weight (Borgs et al.).
//!
//! See `borgs` in `docs/bibliography.md`.

use rand::RngExt;

use crate::diffusion::alias::{self, Slot};
use crate::diffusion::live_arcs::{LiveArcs, Reached};
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::diffusion::{Model, Network};
use crate::search::{Random, TimeLimit};

pub(crate) struct Reverse<'a> {
    pub(crate) network: &'a Network,
    live_arcs: LiveArcs,
    /// Picks a node by weight, if there are weights.
    roots: Option<Vec<Slot>>,
}

impl<'a> Reverse<'a> {
    /// Some node must have a positive weight.
    pub(crate) fn new(network: &'a Network) -> Self {
        let roots = network.weights.as_ref().map(|weights| alias::table(weights.iter().copied()));
        Reverse { network, live_arcs: LiveArcs::new(&network.reversed(), network.model), roots }
    }

    pub(crate) fn scratch(&self) -> Reached {
        Reached::new(self.network.len(), &[])
    }

    /// Draws a set into `set`. It stops early, and returns true, at a node that `is_seed`.
    #[inline]
    pub(crate) fn draw(
        &self,
        set: &mut Reached,
        random: &mut Random,
        mut is_seed: impl FnMut(u32) -> bool,
    ) -> bool {
        set.clear();
        set.visit(match &self.roots {
            Some(table) => alias::pick(table, random),
            None => random.random_range(0..self.network.len() as u32),
        });
        let mut next = 0;
        while let Some(&node) = set.nodes().get(next) {
            if is_seed(node) {
                return true;
            }
            next += 1;
            match self.network.model {
                Model::IndependentCascade => self.live_arcs.for_each(node, random, |tail| set.visit(tail)),
                Model::LinearThreshold => set.visit(self.live_arcs.only(node, random)),
            }
        }
        false
    }

    /// The mean size of so many `sets`, or of fewer if time runs out.
    pub(crate) fn mean_size(&self, sets: usize, seed: u64, time_limit: &TimeLimit) -> f64 {
        let (mut sampler, mut nodes) = (Sampler::new(seed, Purpose::Targets), 0);
        let draw = |set: &mut Reached, random: &mut Random, nodes: &mut usize| {
            self.draw(set, random, |_| false);
            *nodes += set.nodes().len();
            set.nodes().len()
        };
        while sampler.drawn < sets && !time_limit.is_reached() {
            nodes += sampler.wave(sets, || self.scratch(), draw).iter().sum::<usize>();
        }
        nodes as f64 / sampler.drawn.max(1) as f64
    }

    /// How many of so many `sets` the seeds meet, or `None` if time runs out. The sets are not stored.
    pub(crate) fn count_hits(
        &self,
        seeds: &[u32],
        sets: usize,
        seed: u64,
        purpose: Purpose,
        time_limit: &TimeLimit,
    ) -> Option<usize> {
        let mut is_seed = vec![false; self.network.len()];
        seeds.iter().for_each(|&node| is_seed[node as usize] = true);
        let draw = |set: &mut Reached, random: &mut Random, hits: &mut usize| {
            *hits += usize::from(self.draw(set, random, |node| is_seed[node as usize]));
            set.nodes().len()
        };
        let (mut sampler, mut hits) = (Sampler::new(seed, purpose), 0);
        while sampler.drawn < sets {
            if time_limit.is_reached() {
                return None;
            }
            hits += sampler.wave(sets, || self.scratch(), draw).iter().sum::<usize>();
        }
        Some(hits)
    }
}
