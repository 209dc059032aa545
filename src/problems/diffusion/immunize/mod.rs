//! k nodes to remove, so that a spread from known sources reaches the least.
//!
//! ```
//! use nodeselect::Options;
//! use nodeselect::diffusion::immunize::{Instance, Method, solve};
//! use nodeselect::diffusion::{Model, Network};
//!
//! // Everything that node 0 sets off passes through node 1.
//! let arcs = [(0, 1, 0.9), (1, 2, 0.5), (1, 3, 0.5)];
//! let outbreak = Instance::new(Network::new(Model::IndependentCascade, 4, &arcs)?, &[0])?;
//! let outcome = solve(&outbreak, 1, Method::Auto, &Options::default())?;
//! assert_eq!(outcome.solution().unwrap().selected, [1]);
//! assert_eq!(outcome.objective(), Some(1.0));
//! assert!((outcome.figure("spread_before").unwrap() - 2.8).abs() < 0.05);
//! # Ok::<(), nodeselect::Error>(())
//! ```

mod bound;
mod instance;
mod methods;
mod sample;
mod strategy;

mod model;
#[cfg(test)]
mod tests;

pub use instance::Instance;
pub use methods::Method;
pub(crate) use model::sample_model;

use super::cascade::Simulator;
use super::constrained::estimate_losses;
use super::sampled::SHARE_BEFORE_LOSSES;
use super::{Estimate, Sampled};
use crate::search::{Sense, drive};
use crate::{Options, Outcome, Result};

/// Chooses `k` nodes to remove. The figure `spread_before` is the spread with none removed. A bound holds with the
/// probability in the figure `confidence`.
pub fn solve(instance: &Instance, k: usize, method: Method, options: &Options) -> Result<Outcome> {
    let options = instance.protect_sources(options)?;
    let gap = options.gap.unwrap_or(0.0);
    let problem = Sampled {
        sense: Sense::Minimise,
        nodes: instance.network.len(),
        first_bound: method.has_bound().then(|| instance.network.weigh(&instance.sources)),
    };
    drive(&problem, Some(k), method, &options, |run| {
        if !options.losses {
            return strategy::search(instance, run, method, gap);
        }
        run.phase(SHARE_BEFORE_LOSSES, |run| strategy::search(instance, run, method, gap))?;
        let simulator = Simulator::new(&instance.network);
        estimate_losses(run, |rest| {
            Estimate::simulate(&simulator, &instance.sources, rest, run.seed, &run.time_limit)
        });
        Ok(())
    })
}
