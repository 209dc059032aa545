//! Which code serves which method.

use super::methods::{oscillate, replace, separators};
use super::sample::pieces;
use super::{Instance, Method, bound, model};
use crate::Result;
use crate::diffusion::cascade::Simulator;
use crate::diffusion::constrained::any_selection;
use crate::diffusion::sampled::risk;
use crate::diffusion::{Estimate, SEARCH_SHARE, baselines};
use crate::search::Run;

/// The share of the time that the search gets where a bound follows the final estimate.
const SHARE_BEFORE_BOUND: f64 = 0.7;

pub(super) fn search(instance: &Instance, run: &Run, method: Method, gap: f64) -> Result<()> {
    let Instance { network, sources } = instance;
    let simulator = Simulator::new(network);
    let outbreak = pieces::Outbreak { simulator: &simulator, sources };
    let valid = match run.rules.side.is_some() && method != Method::Evaluate {
        true => match any_selection(run)? {
            None => return Ok(()),
            valid => valid,
        },
        false => None,
    };
    let before =
        Estimate::simulate(&simulator, sources, &[], run.seed, &run.time_limit.share(1.0 - SEARCH_SHARE));
    run.set_figure("spread_before", before.mean);
    run.set_figure("spread_before_standard_error", before.standard_error());
    let has_bound = method.has_bound() && !run.stops_at_first();
    let time_limit = run.time_limit.share(if has_bound { SHARE_BEFORE_BOUND } else { SEARCH_SHARE });
    let found = match method {
        Method::Auto | Method::Exact | Method::Heuristic | Method::Dominators => Some(match &valid {
            Some(valid) => oscillate::search(outbreak, run, valid.clone(), &time_limit),
            None => replace::search(outbreak, run, &time_limit),
        }),
        Method::Evaluate => run.start.clone(),
        Method::Separators => Some(separators::search(outbreak, run, &time_limit)?),
        Method::Degree => Some(baselines::by_degree(network, &run.rules)),
        Method::Random => Some(baselines::at_random(run)),
        Method::Milp | Method::BruteForce => model::solve_sample(outbreak, run, &time_limit, method)?,
    };
    if time_limit.is_reached() {
        run.claim_out_of_time();
    }
    if let Some(removed) = found.or(valid) {
        let after = Estimate::simulate(&simulator, sources, &removed, run.seed, &run.time_limit);
        after.conclude(&simulator, run, &removed, has_bound.then(|| network.weigh(sources)));
        if has_bound {
            run.set_figure("confidence", 1.0 - risk(network.len()));
            let report = |bound| after.report(run, &removed, Some(bound));
            bound::tighten(outbreak, run, [before, after], &removed, gap, report)?;
        }
    }
    Ok(())
}
