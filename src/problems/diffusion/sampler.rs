//! Draws samples in parallel, in waves that are short enough to keep a time limit.
//!
//! Each chunk of a wave has a generator of its own, and the waves follow from counts of work. So the results
//! do not depend on the number of threads.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::search::{Random, params, random};

params! {
    WaveParams {
        /// A unit of work is about one node of a search, so a wave takes some tens of milliseconds.
        work: usize = 1 << 20,
        /// The first wave is short, since nothing is known yet of what a sample costs.
        fewest_samples: usize = 8,
        /// A wave has at most this many times the samples so far, in case those were cheap by chance.
        most_growth: usize = 3,
        /// Enough to keep the cores busy. It is fixed, so that the threads change no result.
        chunks: usize = 32,
    }
}

/// What samples are for. Those for different purposes are independent.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Baseline,
    Bound,
    Estimate,
    Selection,
    Targets,
    /// In the numbered round.
    Validation(u8),
}

impl Purpose {
    pub(super) fn random(self, seed: u64, first_sample: usize) -> Random {
        let stream = match self {
            Purpose::Bound => 0,
            Purpose::Baseline => 1,
            Purpose::Estimate => 2,
            Purpose::Selection => 3,
            Purpose::Targets => 4,
            Purpose::Validation(round) => 5 + u64::from(round),
        };
        random(seed, (stream << 48) + first_sample as u64)
    }
}

/// `S` is a thread's scratch space.
pub(super) struct Sampler<S> {
    seed: u64,
    purpose: Purpose,
    spare: Mutex<Vec<S>>,
    pub(super) drawn: usize,
    pub(super) work: usize,
}

impl<S: Send> Sampler<S> {
    pub(super) fn new(seed: u64, purpose: Purpose) -> Self {
        Sampler { seed, purpose, spare: Mutex::default(), drawn: 0, work: 0 }
    }

    /// Draws the next samples, stopping at `total` in all. `draw` adds one to a chunk and returns its work.
    pub(super) fn wave<T: Default + Send>(
        &mut self,
        total: usize,
        scratch: impl Fn() -> S + Sync,
        draw: impl Fn(&mut S, &mut Random, &mut T) -> usize + Sync,
    ) -> Vec<T> {
        let affordable = (PARAMS.work as f64 * self.drawn as f64 / self.work.max(1) as f64) as usize;
        let count = affordable
            .min(PARAMS.most_growth * self.drawn)
            .max(PARAMS.fewest_samples)
            .min(total - self.drawn);
        let chunks = count.min(PARAMS.chunks);
        let boundary = |chunk: usize| self.drawn + count * chunk / chunks;
        let fill = |chunk: usize| {
            let spare = self.spare.lock().unwrap().pop();
            let (mut space, mut output, mut work) = (spare.unwrap_or_else(&scratch), T::default(), 0);
            let mut random = self.purpose.random(self.seed, boundary(chunk));
            for _ in boundary(chunk)..boundary(chunk + 1) {
                work += 1 + draw(&mut space, &mut random, &mut output);
            }
            self.spare.lock().unwrap().push(space);
            (output, work)
        };
        let (outputs, work): (Vec<T>, Vec<usize>) = (0..chunks).into_par_iter().map(fill).unzip();
        self.drawn += count;
        self.work += work.iter().sum::<usize>();
        outputs
    }
}
