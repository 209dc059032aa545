//! A bound on what any seeds meet of reverse-reachable sets that are never stored.
//!
//! Seeds meet a set at most once, and at most once for each of them that it holds. The first counts where the
//! fractional seeds in the set add up to 1, and the set need not be drawn beyond that point.

use crate::diffusion::averaging::Averaging;
use crate::diffusion::influence::sample::reverse::Reverse;
use crate::diffusion::live_arcs::Reached;
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::search::{Random, Run, TimeLimit};

pub(crate) struct Stream<'a> {
    sampler: Sampler<Reached>,
    pub(crate) averaging: Averaging<'a>,
    /// The sets that count as met, whatever the seeds.
    met: usize,
    /// No seeds meet more of the sets so far.
    most: f64,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(run: &'a Run, seeds: &[u32]) -> Self {
        let (sampler, averaging) =
            (Sampler::new(run.seed, Purpose::Bound), Averaging::new(&run.rules, seeds));
        Stream { sampler, averaging, met: 0, most: 0.0 }
    }

    /// The most that any seeds meet of the first so many `sets`, or `None` if time runs out.
    pub(crate) fn bound(&mut self, reverse: &Reverse, sets: usize, time_limit: &TimeLimit) -> Option<f64> {
        let Stream { sampler, averaging, met, most } = self;
        debug_assert!(sampler.drawn <= sets);
        while sampler.drawn < sets {
            if time_limit.is_reached() {
                return None;
            }
            let draw = |set: &mut Reached, random: &mut Random, (met, members): &mut (usize, Vec<u32>)| {
                let mut held = 0.0;
                let is_met = |node: u32| {
                    held += averaging.shares[node as usize];
                    held >= 1.0
                };
                if reverse.draw(set, random, is_met) {
                    *met += 1
                } else {
                    members.extend(set.nodes())
                }
                set.nodes().len()
            };
            let total = sets.min(sampler.drawn + averaging.batch(sampler.drawn, sampler.work));
            for (count, members) in sampler.wave(total, || reverse.scratch(), draw) {
                *met += count;
                members.into_iter().for_each(|node| averaging.add(node, 1.0));
            }
            *most = *met as f64 + averaging.step();
        }
        Some(*most)
    }
}
