//! One round: choose seeds on the pool, bound the optimum from it, and validate the seeds on other sets.

use crate::Result;
use crate::coverage;
use crate::diffusion::influence::bound::confidence::Confidence;
use crate::diffusion::influence::bound::gains;
use crate::diffusion::influence::sample::pool::{Pool, Shortage};
use crate::diffusion::sampled::risk;
use crate::diffusion::sampler::Purpose;
use crate::diffusion::{Estimate, Network};
use crate::search::{Declared, Run, TimeLimit, conclude, params};

params! {
    RoundParams {
        /// The share of the time left for the coverage solver. The rest is for validating its seeds.
        solver_time: f64 = 0.8,
    }
}

pub(crate) struct Rounds<'a> {
    pub(crate) run: &'a Run<'a>,
    pub(crate) time_limit: TimeLimit,
    pub(crate) pool: Pool<'a>,
    /// How many schedules may follow each other. They share the risk.
    pub(crate) schedules: usize,
    seeds: Vec<u32>,
    /// Shares of the total weight: no seeds reach more than `upper`, and `seeds` reach at least `lower`.
    upper: f64,
    lower: f64,
}

/// How a round goes.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) method: coverage::Method,
    /// The gap at which the coverage solver may stop.
    pub(crate) gap: f64,
    pub(crate) confidence: Confidence,
    pub(crate) validation: Purpose,
    /// Whether later sets may leave out the nodes that this round finds minor.
    pub(crate) narrows: bool,
}

/// Counts of sets, from one round.
pub(crate) struct Counts {
    /// That the seeds meet in the pool.
    pub(crate) covered: f64,
    /// That any seeds can meet in the pool.
    pub(crate) most: f64,
    /// That the seeds meet among as many other sets.
    pub(crate) validated: f64,
}

impl<'a> Rounds<'a> {
    pub(crate) fn new(
        network: &'a Network,
        run: &'a Run<'a>,
        seeds: Vec<u32>,
        time_limit: TimeLimit,
    ) -> Self {
        run.set_figure("confidence", 1.0 - risk(network.len()));

        Rounds {
            run,
            time_limit,
            pool: Pool::new(network, run.seed),
            schedules: 1,
            seeds,
            upper: 1.0,
            lower: 0.0,
        }
    }

    pub(crate) fn network(&self) -> &'a Network {
        self.pool.reverse.network
    }

    pub(crate) fn certified_gap(&self) -> f64 {
        self.upper / self.lower - 1.0
    }

    pub(crate) fn seeds(&self) -> &[u32] {
        &self.seeds
    }

    /// Here and below, `None` means that the time ran out on the way.
    pub(crate) fn play(&mut self, plan: Plan) -> Result<Option<Counts>> {
        if self.time_limit.is_reached() {
            return Ok(None);
        }
        let (rules, sets, instance) = (&self.run.rules, self.pool.sets, self.pool.instance());
        let Some((covered, most)) = self.choose(plan, &instance)? else { return Ok(None) };
        self.limit_by(plan, most, sets);
        let Some(validated) = self.validate(plan, sets) else { return Ok(None) };
        // Under side constraints a weak node may be worth its price.
        if plan.narrows && rules.side.is_none() {
            self.pool.is_minor = gains::minor_nodes(&instance, rules, &self.seeds);
        }
        Ok(Some(Counts { covered, most, validated }))
    }

    /// Chooses seeds on the pool's `instance`. Returns what they cover of it, and the most that any can.
    pub(crate) fn choose(&mut self, plan: Plan, instance: &coverage::Instance) -> Result<Option<(f64, f64)>> {
        let (run, sets) = (self.run, self.pool.sets as f64);
        let mut inner = run.nested(instance, run.rules.clone(), plan.gap);
        // One lane keeps the seeds the same on any number of threads.
        (inner.lanes, inner.fills_time) = (1, false);
        (inner.effort, inner.time_limit) = (plan.method.effort(), self.time_limit.share(PARAMS.solver_time));
        inner.start.clone_from(&run.start);
        if run.rules.side.is_some() {
            inner.offer(self.seeds.clone());
        }
        coverage::search(instance, &inner, plan.method)?;
        if run.rules.side.is_some() {
            conclude(&inner, |best| Some(instance.cover().losses(&best.selected)));
        }
        if let Some(best) = inner.best().filter(|_| plan.method == coverage::Method::Greedy) {
            inner.claim_bound(gains::greedy_bound(instance, &run.rules, &best));
        }
        let most = inner.bound().unwrap_or(sets);
        // A search that was cut short may do worse than the seeds of the round before.
        if inner.time_limit.is_reached() {
            inner.offer(self.seeds.clone());
        }
        let Some(best) = inner.best() else { return Ok(None) };
        (self.seeds, self.lower) = (run.rules.padded(&best.selected), 0.0);
        run.set_figure("samples", sets);
        Ok(Some((best.objective, most)))
    }

    /// Takes note that no seeds meet more than `most` of so many `sets`.
    pub(crate) fn limit_by(&mut self, plan: Plan, most: f64, sets: usize) {
        self.upper = self.upper.min(plan.confidence.upper(most, sets));
    }

    /// How many the seeds meet of so many fresh `sets`.
    pub(crate) fn validate(&mut self, plan: Plan, sets: usize) -> Option<f64> {
        let (run, weight) = (self.run, self.network().total_weight());
        let hits =
            self.pool.reverse.count_hits(&self.seeds, sets, run.seed, plan.validation, &self.time_limit)?;
        self.lower = plan.confidence.lower(hits as f64, sets);
        Estimate::from_hits(hits, sets, weight).report(run, &self.seeds, Some(self.upper * weight));
        Some(hits as f64)
    }

    /// For a schedule that ends before its goal.
    pub(crate) fn give_up(&self) {
        if self.pool.shortage != Some(Shortage::Memory) {
            return self.run.claim_out_of_time();
        }
        let reached = match self.certified_gap() {
            gap if gap.is_finite() => format!("a certified gap of {:.1}%", 100.0 * gap),
            _ => "no certified gap".into(),
        };
        let (sets, mebibytes) = (self.pool.sets, self.network().memory >> 20);
        self.run.warn(format!(
            "sampling stopped at {sets} sets and {reached}, to stay within {mebibytes} MiB; raise --memory"
        ));
    }

    /// The seeds and the bound.
    pub(crate) fn finish(self) -> (Vec<u32>, Option<f64>) {
        if self.lower > 0.0 {
            self.run.set_figure("certified_gap", self.certified_gap().max(0.0));
        }
        let bound = self.upper * self.network().total_weight();
        (self.seeds, Some(bound))
    }
}
