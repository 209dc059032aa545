//! The expected spread, from simulations that played no part in the search.

use std::time::{Duration, Instant};

use super::cascade::Simulator;
use super::sampler::{Purpose, Sampler};
use crate::search::{Run, TimeLimit, params};

params! {
    EstimateParams {
        /// Enough simulations for the standard error itself to be believed.
        fewest_simulations: usize = 100,
        /// An estimate aims at this share of the promised error, which is itself an estimate.
        aim: f64 = 0.9,
        /// While it has cost less than this, an estimate goes on beyond what is promised.
        spare_work: usize = 2_000_000,
        /// It then aims at this error.
        fine_error: f64 = 0.001,
        /// And at this many simulations, which also catch rare outbreaks.
        fine_simulations: usize = 20_000,
        /// About a minute.
        most_work: usize = 4_000_000_000,
        /// How long an estimate goes on when the time limit is already reached.
        grace: Duration = Duration::from_millis(150),
    }
}

/// The standard error that a default estimate keeps below, as a share of the spread.
const PROMISED_ERROR: f64 = 0.005;

/// The mean of some simulations, and their scatter.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Estimate {
    pub(super) simulations: usize,
    pub(super) mean: f64,
    squared_deviations: f64,
    work: usize,
}

impl Estimate {
    /// Simulates the spread from `seeds` without the `blocked` nodes.
    pub(super) fn simulate(
        simulator: &Simulator,
        seeds: &[u32],
        blocked: &[u32],
        seed: u64,
        time_limit: &TimeLimit,
    ) -> Estimate {
        let (network, began) = (simulator.network, Instant::now());
        let (mut sampler, mut estimate) = (Sampler::new(seed, Purpose::Estimate), Estimate::default());
        loop {
            let chunks = sampler.wave(
                network.simulations.unwrap_or(usize::MAX),
                || simulator.cascade(blocked),
                |cascade, random, chunk: &mut Estimate| {
                    let work = simulator.run(cascade, seeds, random, |_, _| ());
                    let mean = network.weigh(cascade.active.nodes());
                    *chunk = chunk.merged(Estimate { simulations: 1, mean, squared_deviations: 0.0, work });
                    work
                },
            );
            estimate = chunks.into_iter().fold(estimate, Estimate::merged);
            let done =
                network.simulations.map_or(estimate.suffices(sampler.work), |all| sampler.drawn == all);
            if done || (time_limit.is_reached() && began.elapsed() > PARAMS.grace) {
                return estimate;
            }
        }
    }

    /// From the `hits` among `samples` reverse-reachable sets, in a network of this `weight`.
    pub(super) fn from_hits(hits: usize, samples: usize, weight: f64) -> Estimate {
        let share = hits as f64 / samples as f64;
        let squared_deviations = hits as f64 * (1.0 - share) * weight * weight;
        Estimate { simulations: samples, mean: share * weight, squared_deviations, work: 0 }
    }

    pub(super) fn standard_error(&self) -> f64 {
        let count = self.simulations as f64;
        (self.squared_deviations / (count * (count - 1.0))).sqrt()
    }

    /// The standard deviation of one simulation.
    pub(super) fn deviation(&self) -> f64 {
        (self.squared_deviations / self.simulations as f64).sqrt()
    }

    pub(super) fn work_each(&self) -> f64 {
        self.work as f64 / self.simulations as f64
    }

    /// Makes `selected` the run's answer.
    pub(super) fn report(&self, run: &Run, selected: &[u32], bound: Option<f64>) {
        // Weakening a bound keeps it true, and noise can put the estimate beyond it.
        let weakened = |bound| if run.sense().prefers(self.mean, bound) { self.mean } else { bound };
        run.set_estimate(selected.to_vec(), self.mean, bound.map(weakened));
        run.set_figure("standard_error", self.standard_error());
        run.set_figure("simulations", self.simulations as f64);
    }

    /// Like [`Self::report`], with a warning if the estimate had to stop early.
    pub(super) fn conclude(&self, simulator: &Simulator, run: &Run, selected: &[u32], bound: Option<f64>) {
        self.report(run, selected, bound);
        let wanted = simulator.network.simulations;
        if wanted.map_or(!self.is_within(PROMISED_ERROR), |wanted| self.simulations < wanted) {
            run.warn(format!(
                "the estimate stopped after {} simulations, at a standard error of {:.2}%",
                self.simulations,
                100.0 * self.standard_error() / self.mean.max(f64::MIN_POSITIVE)
            ));
        }
    }

    fn is_within(&self, share: f64) -> bool {
        self.standard_error() <= share * self.mean
    }

    fn suffices(&self, work: usize) -> bool {
        let fine = self.simulations >= PARAMS.fine_simulations && self.is_within(PARAMS.fine_error);
        let fair =
            self.simulations >= PARAMS.fewest_simulations && self.is_within(PARAMS.aim * PROMISED_ERROR);
        fine || (fair && work >= PARAMS.spare_work) || work >= PARAMS.most_work
    }

    /// Chan, Golub and LeVeque's update, which does not cancel.
    fn merged(self, other: Estimate) -> Estimate {
        let simulations = self.simulations + other.simulations;
        let (shift, share) = (other.mean - self.mean, other.simulations as f64 / simulations as f64);
        let between = shift * shift * share * self.simulations as f64;
        let squared_deviations = self.squared_deviations + other.squared_deviations + between;
        Estimate {
            simulations,
            mean: self.mean + shift * share,
            squared_deviations,
            work: self.work + other.work,
        }
    }
}
