//! Which code serves which method.

use super::methods::rounds::Rounds;
use super::methods::{dense, opim, schedule};
use super::{Instance, Method};
use crate::diffusion::cascade::Simulator;
use crate::diffusion::constrained::any_selection;
use crate::diffusion::{Estimate, SEARCH_SHARE, baselines};
use crate::search::{Declared, Run};
use crate::{Options, Result, coverage};

pub(super) fn search(
    instance: &Instance,
    run: &Run,
    method: Method,
    options: &Options,
    epsilon: f64,
) -> Result<()> {
    let gap = method.declaration().gap(options);
    let network = &instance.network;
    let simulator = Simulator::new(network);
    // These stand if not even one round can be played.
    let first = match &run.start {
        _ if run.rules.side.is_some() && method != Method::Evaluate => any_selection(run)?,
        Some(start) => Some(run.rules.padded(start)),
        None => Some(baselines::by_degree(network, &run.rules)),
    };
    let Some(first) = first else { return Ok(()) };
    let sampled = |schedule: &dyn Fn(&mut Rounds) -> Result<()>| {
        // With no weight or no seed, there is nothing to sample.
        if network.total_weight() == 0.0 || run.rules.size == 0 {
            return Ok((first.clone(), Some(0.0)));
        }
        let mut rounds = Rounds::new(network, run, first.clone(), run.time_limit.share(SEARCH_SHARE));
        schedule(&mut rounds).map(|()| rounds.finish())
    };
    let (seeds, bound) = match method {
        Method::Auto | Method::Exact | Method::Heuristic => sampled(&|rounds| match dense::suits(rounds) {
            true => dense::close_gap(rounds, gap, options.gap.is_some() && method == Method::Auto),
            false => schedule::close_gap(rounds, gap),
        })?,
        Method::Opim => sampled(&|rounds| opim::search(rounds, epsilon))?,
        Method::Milp => sampled(&|rounds| schedule::solve_once(rounds, coverage::Method::Milp))?,
        Method::BruteForce => sampled(&|rounds| schedule::solve_once(rounds, coverage::Method::BruteForce))?,
        Method::Evaluate => (run.start.clone().unwrap_or_default(), None),
        Method::Degree => (first, None),
        Method::Random => (baselines::at_random(run), None),
    };
    Estimate::simulate(&simulator, &seeds, &[], run.seed, &run.time_limit)
        .conclude(&simulator, run, &seeds, bound);
    Ok(())
}
