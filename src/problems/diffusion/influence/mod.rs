//! k seeds for the most expected spread, with a bound on what any k seeds can reach.
//!
//! ```
//! use nodeselect::Options;
//! use nodeselect::diffusion::influence::{Instance, Method, solve};
//! use nodeselect::diffusion::{Model, Network};
//!
//! let follows = [(0, 1, 0.5), (0, 2, 0.5), (2, 3, 0.4), (4, 3, 0.1)];
//! let instance = Instance::new(Network::new(Model::IndependentCascade, 5, &follows)?);
//! let outcome = solve(&instance, 1, Method::Auto, &Options::default())?;
//! assert_eq!(outcome.solution().unwrap().selected, [0]);
//! assert!((outcome.objective().unwrap() - 2.2).abs() < 0.02);
//! assert!(outcome.gap().unwrap() <= 0.025);
//! # Ok::<(), nodeselect::Error>(())
//! ```

mod bound;
mod instance;
mod methods;
mod model;
mod sample;
mod strategy;

pub use instance::Instance;
pub use methods::Method;
pub(crate) use model::sample_model;

use super::cascade::Simulator;
use super::constrained::estimate_losses;
use super::sampled::SHARE_BEFORE_LOSSES;
use super::{Estimate, Sampled};
use crate::search::{Sense, drive};
use crate::{Error, Options, Outcome, Result};

const DEFAULT_EPSILON: f64 = 0.1;

/// Chooses `k` seeds. A bound holds with the probability in the figure `confidence`, and so does
/// `certified_gap`, which compares it with a lower limit on the seeds' spread instead of the estimate.
pub fn solve(instance: &Instance, k: usize, method: Method, options: &Options) -> Result<Outcome> {
    let epsilon = options.epsilon.unwrap_or(DEFAULT_EPSILON);
    if !(epsilon > 0.0 && epsilon < bound::gains::GREEDY_RATIO) {
        return Err(Error::invalid("--epsilon must lie between 0 and 1 - 1/e = 0.632"));
    }
    let problem = Sampled {
        sense: Sense::Maximise,
        nodes: instance.network.len(),
        first_bound: Some(instance.network.total_weight()),
    };
    drive(&problem, Some(k), method, options, |run| {
        if !options.losses {
            return strategy::search(instance, run, method, options, epsilon);
        }
        run.phase(SHARE_BEFORE_LOSSES, |run| strategy::search(instance, run, method, options, epsilon))?;
        let simulator = Simulator::new(&instance.network);
        estimate_losses(run, |rest| Estimate::simulate(&simulator, rest, &[], run.seed, &run.time_limit));
        Ok(())
    })
}
