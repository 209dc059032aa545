//! The objectives with a radius. Without capacities they are max coverage and set cover. With them they are
//! a least total cost in which every site within the radius is at no distance.

use rayon::prelude::*;

use crate::facility::instance::components::Components;
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::{Instance, Method, Objective, model, strategy};
use crate::graph::Rows;
use crate::problems::covering::SetSystem;
use crate::search::{Candidate, Declared, Effort, Rules, Run, params, solve_milp};
use crate::{Assignment, Error, Outcome, Result, Solution, coverage, set_cover};

params! {
    RadiusParams {
        /// Customers whose lists are made side by side, between two looks at the clock and the memory.
        batch: usize = 256,
    }
}

/// Each takes some 50 bytes by the time that it is solved.
const MOST_PAIRS: usize = 200_000_000;

pub(crate) fn search(prepared: &Prepared, run: &Run, method: Method) -> Result<()> {
    let (whole, objective) = (prepared.instance, prepared.instance.objective);
    let Some(holders) = holders(prepared, run, &prepared.customers().collect::<Vec<_>>(), objective.reach())?
    else {
        return Ok(());
    };
    let is_count = matches!(objective, Objective::Count(_));
    // Their methods that a facility search can ask for have the same names as ours.
    let (name, unknown) =
        (method.to_string(), |_| Error::invalid(format!("--method {method} is for --objective median")));
    match prepared.service {
        Service::Nearest if is_count => {
            let instance = set_cover::Instance {
                costs: (0..prepared.sites() as u32).map(|site| whole.site_cost(site)).collect(),
                covering: whole.covering,
                weights: if whole.covering.share.is_some() { prepared.weights.to_vec() } else { Vec::new() },
                ..cover(prepared, holders)
            };
            set_cover::search(&instance, run, name.parse().map_err(unknown)?)
        }
        Service::Nearest => {
            let instance =
                coverage::Instance::from_holders(prepared.sites(), holders, Some(prepared.weights.to_vec()));
            coverage::search(
                &coverage::Instance { times: whole.covering.times, ..instance },
                run,
                name.parse().map_err(unknown)?,
            )
        }
        _ => {
            if is_count && !whole.counts_costs && method.is_combined() {
                let components = Components::new(prepared, &run.rules);
                run.prove_bound(components.fewest_sites() as f64, || components.proof());
            }
            let weights = Some(prepared.weights).filter(|_| !is_count);
            Flattened { prepared, run, rules: &run.rules, holders, weights }.stand_in(method)?;
            // The least loss is known to a share of the whole weight, which may be far more than is covered.
            let is_exact = matches!(run.effort, Effort::Auto | Effort::Exact) || method == Method::BruteForce;
            let is_unfinished = !is_count && is_exact && !run.is_over();
            if is_unfinished && !run.is_out_of_time() && run.admits("HiGHS") {
                solve_milp(run, &model::textbook(prepared, &run.rules)?);
            }
            Ok(())
        }
    }
}

/// For each of these customers, the sites within the radius, nearest first. `None` if time runs out.
pub(crate) fn holders(
    prepared: &Prepared,
    run: &Run,
    customers: &[u32],
    radius: f64,
) -> Result<Option<Rows>> {
    let (mut holders, within) =
        (Rows::default(), |&customer: &u32| prepared.nearest.within(customer, radius));
    for batch in customers.chunks(PARAMS.batch) {
        let lists: Vec<&[Link]> = if run.lanes > 1 {
            batch.par_iter().map(within).collect()
        } else {
            batch.iter().map(within).collect()
        };
        lists.iter().for_each(|links| {
            holders.push(links.iter().map(|link| link.site).filter(|&site| run.rules.allows(site)))
        });
        if holders.entries().len() > MOST_PAIRS {
            return Err(Error::invalid(format!(
                "over {MOST_PAIRS} pairs lie within {radius}; use fewer --customers or --sites"
            )));
        }
        if run.time_limit.is_reached() {
            return Ok(None);
        }
    }
    Ok(Some(holders))
}

pub(crate) fn cover(prepared: &Prepared, mut holders: Rows) -> set_cover::Instance {
    holders.normalise();
    set_cover::Instance::from_system(SetSystem::from_holders(holders, prepared.sites()))
}

/// An instance with capacities, in which only being within the radius matters.
pub(crate) struct Flattened<'a> {
    pub(crate) prepared: &'a Prepared<'a>,
    pub(crate) run: &'a Run<'a>,
    pub(crate) rules: &'a Rules,
    pub(crate) holders: Rows,
    /// What leaving each customer out costs, at one more site that is always open. Without these everyone
    /// must be served, and each site costs what it does in the count.
    pub(crate) weights: Option<&'a [f64]>,
}

impl Flattened<'_> {
    fn median(&self) -> (Instance, Rules) {
        let (whole, outside) = (self.prepared.instance, self.prepared.sites() as u32);
        let left_out = self.weights.map(|_| Link { site: outside, distance: 1.0 });
        let table = self
            .holders
            .iter()
            .map(|sites| sites.iter().map(|&site| Link { site, distance: 0.0 }).chain(left_out));
        let mut instance = whole.relinked(table.collect(), left_out.is_some());
        instance.weights = self.weights.map(<[f64]>::to_vec);
        if self.weights.is_none() {
            instance.opening_costs = (0..outside).map(|site| whole.site_cost(site)).collect();
        }
        let rules = if left_out.is_some() { self.rules.with_a_fixed_item() } else { self.rules.clone() };
        (instance, rules)
    }

    /// Solves it in place of the run's own coverage or count.
    fn stand_in(&self, method: Method) -> Result<()> {
        let ((instance, rules), total) =
            (self.median(), self.weights.map_or(0.0, |weights| weights.iter().sum()));
        let flat = Prepared::allowed_by(&instance, &rules);
        strategy::stand_in((&flat, rules), method, self.run, total, &|found| self.restored(found))
    }

    /// Offers its solutions to the run. `watch` sees each new solution and bound, and can end the search.
    pub(crate) fn search(&self, method: Method, watch: &(dyn Fn(&Run) -> bool + Sync)) -> Result<Outcome> {
        let ((instance, rules), run) = (self.median(), self.run);
        let flat = Prepared::allowed_by(&instance, &rules);
        let pass_on = |nested: &Run, found: Option<&Solution>| {
            found.map(|found| run.offer(self.restored(found)));
            watch(nested)
        };
        let mut nested = run.nested_with_proof(&flat, rules, 0.0);
        nested.start = run
            .best()
            .map(|best| best.selected.clone())
            .or(run.start.clone())
            .map(|start| nested.rules.with_required(&start));
        (nested.effort, nested.fills_time) = (method.effort(), false);
        nested.observer = Some(&pass_on);
        strategy::search(&flat, &nested, method)?;
        watch(&nested);
        Ok(nested.outcome())
    }

    fn restored(&self, found: &Solution) -> Candidate {
        let is_real = |site: &u32| (*site as usize) < self.prepared.sites();
        let restore = |row: &Assignment| {
            let link = self.prepared.nearest.links(row.customer).find(|link| link.site == row.site)?;
            Some(Assignment { distance: link.distance, ..*row })
        };
        let assignment =
            found.assignment.iter().filter(|row| is_real(&row.site)).filter_map(restore).collect();
        Candidate { selected: found.selected.iter().copied().filter(is_real).collect(), assignment }
    }
}
