//! What both problems need under side constraints, and their losses.

use super::Estimate;
use crate::graph::Rows;
use crate::search::{Declared, Run, conclude};
use crate::{Result, Status, coverage};

/// A selection that obeys the rules, for a search to begin from and fall back on. Without one the run is
/// settled, or out of time.
pub(super) fn any_selection(run: &Run) -> Result<Option<Vec<u32>>> {
    let nothing = coverage::Instance::from_holders(run.rules.choices.len(), Rows::default(), None);
    let mut nested = run.nested(&nothing, run.rules.clone(), f64::INFINITY);
    (nested.effort, nested.lanes, nested.start) = (coverage::Method::Exact.effort(), 1, run.start.clone());
    coverage::search(&nothing, &nested, coverage::Method::Exact)?;
    let outcome = nested.outcome();
    if let Status::Infeasible(reason) = outcome.status {
        run.claim_infeasible(reason);
        return Ok(None);
    }
    let selected = outcome.solution().map(|found| found.selected.clone());
    if let Some(selected) = selected.as_ref().filter(|_| run.stops_at_first()) {
        run.set_estimate(selected.clone(), 0.0, None);
        return Ok(None);
    }
    Ok(selected)
}

/// No selection that obeys the rules has more of these `gains`.
pub(super) fn most_gain(run: &Run, gains: &[f64]) -> Result<f64> {
    // The start's nodes have a token gain, which is too small for the solver's sums.
    let gainers = || (0..).zip(gains).filter(|(_, gain)| **gain > f64::MIN_POSITIVE);
    let (holders, weights) = (gainers().map(|(node, _)| [node]), gainers().map(|(_, &gain)| gain));
    let own = coverage::Instance::from_holders(gains.len(), holders.collect(), Some(weights.collect()));
    let mut nested = run.nested(&own, run.rules.clone(), 0.0);
    (nested.effort, nested.lanes, nested.fills_time) = (coverage::Method::Heuristic.effort(), 1, false);
    coverage::search(&own, &nested, coverage::Method::Heuristic)?;
    Ok(nested.bound().unwrap_or_else(|| gains.iter().sum()))
}

/// Reports each loss as the difference of two estimates, which share their random numbers.
pub(super) fn estimate_losses(run: &Run, simulate: impl Fn(&[u32]) -> Estimate) {
    conclude(run, |best| {
        let loss = |&node: &u32| {
            let rest = (!run.time_limit.is_reached()).then(|| simulate(&best.without(node)))?;
            Some(Some(run.sense().sign() * (rest.mean - best.objective) + 0.0))
        };
        let losses: Option<_> = best.selected.iter().map(loss).collect();
        if losses.is_none() {
            run.warn("there was no time to estimate the losses; raise --time-limit");
        }
        losses
    });
}
