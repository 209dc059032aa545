//! How a solver hands its run the steps of a proof. A run that does not certify never builds them.

use std::time::Duration;

use super::incumbent::Proved;
use super::run::new_incumbent;
use super::{Outcome, Problem, Rules, Run, Solution, Status, Stop, params};
use crate::proof::Step;
use crate::{Message, Result};

params! {
    AfterwardsParams {
        /// The share of a time limit for a search whose bound is proved afterwards.
        search_share: f64 = 0.5,
        /// Where the proof leaves time, the search goes on from its best solution, up to this many times in all.
        most_searches: usize = 5,
        /// The share of the time left for each bound to prove. If it fails, a weaker one needs the rest.
        attempt_share: f64 = 0.6,
        /// The weaker bounds to try, each halving the range.
        most_attempts: usize = 10,
        /// The share of the time left for a search that only finds solutions. The proof needs the rest.
        finding_share: f64 = 0.2,
        /// A cap on that, for a run with no time limit.
        most_finding: Duration = Duration::from_secs(6),
    }
}

/// One part in 10⁹ of this many units is well below one.
const MOST_UNITS_IN_PARTS: f64 = 1e8;

impl Run<'_> {
    /// Whether only bounds that come with a proof are wanted.
    pub(crate) fn certifies(&self) -> bool {
        self.incumbent.certify
    }

    /// Whether an engine that writes no proof may run. Ask when it is about to: a run that certifies will say
    /// that it was left out.
    pub(crate) fn admits(&self, engine: &'static str) -> bool {
        if self.certifies() {
            self.incumbent.left_out.lock().unwrap().insert(engine);
        }
        !self.certifies()
    }

    pub(super) fn report_what_was_left_out(&self) {
        let engines: Vec<_> = self.incumbent.left_out.lock().unwrap().iter().copied().collect();
        if !engines.is_empty() {
            self.warn(format!(
                "--certify left out what writes no proof: {}; without it the run may be faster, or its bound closer",
                engines.join(", ")
            ));
        }
    }

    /// As [`Self::nested`], for a run that certifies if this one does.
    pub(crate) fn nested_with_proof<'b>(&self, problem: &'b dyn Problem, rules: Rules, gap: f64) -> Run<'b> {
        let incumbent = new_incumbent(problem, gap, self.certifies()).inside(&self.incumbent);
        Run { incumbent, ..self.nested(problem, rules, gap) }
    }

    /// Whether the bounds of parts add up to one that the checker confirms. It takes each with some leeway, which
    /// only rounding to a unit makes up for.
    pub(crate) fn can_prove_in_parts(&self) -> bool {
        self.objective().is_some_and(|objective| objective <= MOST_UNITS_IN_PARTS * self.unit())
    }

    /// Adds reductions or fixings to the beginning of every later proof.
    pub(crate) fn record<S: IntoIterator<Item = Step>>(&self, steps: impl FnOnce() -> S) {
        if self.certifies() {
            let steps = steps().into_iter().filter(|step| step.size() > 0);
            self.incumbent.update(|state| state.prelude.extend(steps));
        }
    }

    /// States a bound along with the steps that prove it.
    pub(crate) fn prove_bound(&self, bound: f64, steps: impl FnOnce() -> Vec<Step>) {
        self.claim_bound(bound);
        if bound.is_finite() {
            self.keep_proof(bound, steps);
        }
    }

    /// As [`Self::claim_infeasible`], with the steps that prove it.
    pub(crate) fn prove_infeasible(&self, reason: Message, steps: impl FnOnce() -> Vec<Step>) {
        self.keep_proof(self.sense().sign() * f64::INFINITY, steps);
        self.claim_infeasible(reason);
    }

    /// As [`Self::claim_exhausted`], with the steps that prove it.
    pub(crate) fn prove_exhausted(&self, steps: impl FnOnce() -> Vec<Step>) {
        self.keep_proof(self.objective().unwrap_or(self.sense().sign() * f64::INFINITY), steps);
        self.claim_exhausted();
    }

    fn keep_proof(&self, bound: f64, steps: impl FnOnce() -> Vec<Step>) {
        let is_stronger =
            |old: &Option<Proved>| old.as_ref().is_none_or(|old| self.sense().prefers(old.bound, bound));
        if self.certifies() && self.incumbent.read(|state| is_stronger(&state.proof)) {
            let steps = steps();
            self.incumbent.update(|state| {
                is_stronger(&state.proof)
                    .then(|| state.proof = Some(Proved { bound, after: state.prelude.len(), steps }))
            });
        }
    }

    /// A limit such that ruling out every solution within it proves `bound`, in a problem that minimises.
    pub(crate) fn limit_below(&self, bound: f64) -> f64 {
        let precision = self.incumbent.precision;
        precision
            .cutoff(self.objective().filter(|_| self.prunes(bound)).unwrap_or_else(|| precision.round(bound)))
    }

    /// Runs a `search` that writes no proof. A run that certifies then has `refute` prove the bound that it
    /// reached, or failing that a weaker one: it is given a limit, and shows that no solution is within it.
    pub(crate) fn prove_afterwards(
        &self,
        search: impl Fn(&Run) -> Result<()>,
        mut refute: impl FnMut(&Run, f64) -> Result<Option<Vec<Step>>>,
    ) -> Result<()> {
        if !self.certifies() {
            return search(self);
        }
        for _ in 0..PARAMS.most_searches {
            let Outcome { status, bound, stop, .. } =
                self.phase(PARAMS.search_share, |run| run.without_proof(&search))?;
            match status {
                Status::Infeasible(reason) => match refute(self, f64::MAX)? {
                    Some(steps) => self.prove_infeasible(reason, || steps),
                    None => self.claim_infeasible(reason),
                },
                _ => self.prove_up_to(bound.unwrap_or(0.0), &mut refute)?,
            }
            if stop != Stop::TimeLimit || self.is_over() {
                break;
            }
        }
        Ok(())
    }

    fn prove_up_to(
        &self,
        bound: f64,
        mut refute: impl FnMut(&Run, f64) -> Result<Option<Vec<Step>>>,
    ) -> Result<()> {
        let (mut proved, mut next, mut failed) = (self.bound().unwrap_or(0.0), bound, f64::INFINITY);
        for _ in 0..PARAMS.most_attempts {
            if self.is_over() || next <= proved || next >= failed {
                break;
            }
            match self.phase(PARAMS.attempt_share, |run| refute(run, run.limit_below(next)))? {
                Some(steps) => {
                    self.prove_bound(next, || steps);
                    proved = next;
                }
                None => failed = next,
            }
            next = self.incumbent.precision.round(proved.midpoint(failed) - self.unit() / 2.0);
        }
        Ok(())
    }

    /// Gives a brief turn to a `search` that writes no proof, for the sake of its solutions.
    pub(crate) fn find_without_proof(&self, search: impl FnOnce(&Run)) {
        let time_limit =
            self.time_limit.share(PARAMS.finding_share).between(Duration::ZERO, PARAMS.most_finding);
        let (rules, start, incumbent) = (self.rules.clone(), self.start.clone(), self.incumbent.clone());
        let brief = Run { rules, start, incumbent, time_limit, fills_time: false, ..*self };
        let search = |run: &Run| {
            search(run);
            Ok(())
        };
        brief.without_proof(search).expect("the search cannot fail");
    }

    /// This run takes over the solutions, and no bound.
    fn without_proof(&self, search: impl FnOnce(&Run) -> Result<()>) -> Result<Outcome> {
        let pass_on = |_: &Run, found: Option<&Solution>| {
            found.map(|found| self.offer(found.clone()));
            self.is_settled()
        };
        let nested = self.nested(self.problem, self.rules.clone(), self.incumbent.target_gap);
        let nested = Run { start: self.start.clone(), observer: Some(&pass_on), ..nested };
        self.best().map(|best| nested.offer((*best).clone()));
        search(&nested)?;
        let outcome = nested.outcome();
        outcome.warnings.iter().for_each(|warning| self.warn(warning));
        Ok(outcome)
    }
}
