//! Facility selection: the k sites that serve the customers best, each within its capacity.
//!
//! ```
//! use nodeselect::{Options, facility};
//! use petgraph::graph::{NodeIndex, UnGraph};
//!
//! let roads = UnGraph::<(), f64>::from_edges([(0, 1, 4.0), (1, 2, 3.0), (2, 3, 6.0), (3, 4, 1.0)]);
//! let customers: Vec<NodeIndex> = roads.node_indices().collect();
//! let sites = [1, 2, 4].map(NodeIndex::new);
//! let instance = facility::Instance::from_graph(&roads, &customers, &sites, |road| *road.weight())?;
//! let instance = instance.with_capacities([2.0, 3.0, 2.0])?;
//! let outcome = facility::solve(&instance, Some(2), facility::Method::Exact, &Options::default())?;
//! assert!(outcome.is_optimal());
//! let solution = outcome.solution().unwrap();
//! assert_eq!((&solution.selected[..], solution.objective), (&[1, 2][..], 11.0));
//! # Ok::<(), nodeselect::Error>(())
//! ```

mod assignment;
mod bound;
mod instance;
mod methods;
mod model;
mod strategy;

pub(crate) use instance::LENIENCE;
pub use instance::distances::Rounding;
pub(crate) use instance::distances::{Distances, Link, Places};
use instance::nearest::SizeEstimate;
use instance::prepared::{Prepared, Service};
pub use instance::{Instance, Objective};
pub use methods::Method;

use crate::engines::Model;
use crate::search::{Candidate, Rules, Run, drive};
use crate::{Error, Options, Outcome, Result, Solution};
use methods::core_problem;

/// Selects `k` sites and assigns the customers to them.
///
/// With opening costs `k` is an upper limit, and may be `None`. [`Objective::Count`] takes none.
///
/// # Errors
/// If the options contradict each other or the instance, or the method cannot honour them.
pub fn solve(instance: &Instance, k: Option<usize>, method: Method, options: &Options) -> Result<Outcome> {
    let (rules, k) = checked_rules(instance, k, method, options)?;
    let mut prepared = match &options.start {
        Some(start) if method == Method::Evaluate => {
            Prepared::new(instance, rules.with_required(start), rules.size)
        }
        _ => Prepared::allowed_by(instance, &rules),
    };
    if prepared.size_estimate == SizeEstimate::Large
        && instance.objective == Objective::Median
        && method.is_combined()
        && rules.side.is_none()
        && core_problem::can_price(&prepared, &rules)
    {
        prepared = prepared.unlisted();
    }
    drive(&prepared, k, method, options, |run| {
        check_input(&prepared, &run.rules, method)?;
        strategy::solve(&prepared, run, method, options)
    })
}

/// Solves a median in place of the run's own problem, as [`Run::delegate`] does.
pub(crate) fn stand_in(
    (instance, rules): (&Instance, Rules),
    method: Method,
    run: &Run,
    offset: f64,
    restore: &(dyn Fn(&Solution) -> Candidate + Sync),
) -> Result<()> {
    let prepared = Prepared::allowed_by(instance, &rules);
    check_input(&prepared, &rules, method)?;
    strategy::stand_in((&prepared, rules), method, run, offset, restore)
}

/// The model that [`Method::Milp`] solves.
pub(crate) fn textbook_model(
    instance: &Instance,
    k: Option<usize>,
    method: Method,
    options: &Options,
) -> Result<Model> {
    let (rules, _) = checked_rules(instance, k, method, options)?;
    let prepared = Prepared::allowed_by(instance, &rules);
    check_times(&prepared)?;
    Ok(model::textbook(&prepared, &rules)?.model)
}

fn checked_rules(
    instance: &Instance,
    k: Option<usize>,
    method: Method,
    options: &Options,
) -> Result<(Rules, Option<usize>)> {
    if instance.customers() == 0 || instance.sites() == 0 {
        return Err(Error::invalid("there must be at least one customer and one site"));
    }
    if options.then_median && instance.objective == Objective::Median {
        return Err(Error::invalid("--then median is for --objective coverage, count or center"));
    }
    let k = match (instance.objective, k) {
        (Objective::Count(_), Some(_)) if method != Method::Evaluate => {
            return Err(Error::invalid("--objective count finds how many sites it takes; leave out -k"));
        }
        (Objective::Count(_), _) => None,
        (_, None) if !instance.charges_for_sites() && options.constraints.is_empty() => {
            return Err(Error::invalid("say how many to select with -k"));
        }
        _ => k,
    };
    Ok((Rules::checked(instance.sites(), k, options)?, k))
}

fn check_times(prepared: &Prepared) -> Result<()> {
    if prepared.instance.covering.times > 1 && prepared.service != Service::Nearest {
        return Err(Error::invalid(
            "--times cannot be used with capacities, since a second site carries no load; --column capacity= leaves them out",
        ));
    }
    Ok(())
}

/// Refuses an instance that lacks what the method works on.
fn check_input(prepared: &Prepared, rules: &Rules, method: Method) -> Result<()> {
    check_times(prepared)?;
    if prepared.needs_core() && rules.side.is_some() && method != Method::Evaluate {
        return Err(Error::invalid(
            "the instance is too large for its distances to be listed, which side constraints need; use fewer --customers or --sites",
        ));
    }
    let (instance, refuse) = (prepared.instance, |cause: String| Err(Error::invalid(cause)));
    if method == Method::Hilbert && instance.positions.is_none() {
        return refuse(
            "--method hilbert needs coordinates for the customers and the sites, and these inputs have none"
                .into(),
        );
    }
    let copes = match instance.objective {
        _ if method == Method::Evaluate => prepared.service == Service::Nearest,
        Objective::Center => method.is_combined() && prepared.service == Service::Nearest,
        _ => method.is_combined(),
    };
    if prepared.needs_core() && !copes {
        return refuse("the instance is too large for its distances to be listed; use fewer --customers or --sites, or the default run and objective".into());
    }
    Ok(())
}
