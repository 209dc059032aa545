//! The least total cost where few sites are selected among so many that lists of nearest sites would hold
//! much of the full matrix. Samples give solutions. Without capacities, pricing then gives the bound and
//! rules out sites until the rest can be listed. Elsewhere the multipliers of a coarse instance give the bound.

mod closest;
mod clusters;
mod coarse;
mod earnings;
mod pricing;
pub(crate) mod radius_bound;
mod samples;
#[cfg(test)]
mod tests;
mod values;

use crate::Result;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::search::{Rules, Run, params};

params! {
    CoreProblemParams {
        /// Samples of this size give pricing a good start.
        first_samples: usize = 600,
        /// The coarse instance needs only a rough plan, and most of the time.
        coarse_samples: usize = 250,
        /// Where the bound is that of a radius, the samples get this share of the time.
        sampling_time: f64 = 0.75,
    }
}

pub(crate) fn search(prepared: &Prepared, run: &Run) -> Result<()> {
    if can_price(prepared, &run.rules) {
        samples::search(prepared, run, PARAMS.first_samples)?;
        pricing::search(prepared, run);
    } else if coarse::suits(prepared, run) && run.admits("the bound from a coarse instance") {
        samples::search(prepared, run, PARAMS.coarse_samples)?;
        coarse::search(prepared, run);
    } else {
        run.warn("the instance is too large for its distances to be listed, so samples of it are solved and the bound is weak; fewer --customers or --sites would give a closer one");
        run.phase(PARAMS.sampling_time, |run| samples::search(prepared, run, usize::MAX))?;
        radius_bound::widen(prepared, run, values::MOST_VISITS);
    }
    Ok(())
}

/// Whether a core of the sites can be listed, and all of them valued in a few seconds.
pub(crate) fn can_price(prepared: &Prepared, rules: &Rules) -> bool {
    prepared.service == Service::Nearest
        && pricing::has_a_core(prepared, rules)
        && values::are_affordable(&prepared.instance.distances, rules.size)
}
