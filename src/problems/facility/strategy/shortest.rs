//! Only the median looks at how far each customer goes. Under the other objectives many assignments are
//! equally good, and this finds the one among them with the least weighted distance.

use std::time::Duration;

use crate::facility::assignment::{Assigned, assign};
use crate::facility::instance::LENIENCE;
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::{Method, Objective, strategy};
use crate::graph::Rows;
use crate::search::{Candidate, Choice, Declared, Effort, Rules, Run, TimeLimit, common_unit, params};
use crate::{Assignment, Result, Solution};

params! {
    TripParams {
        /// The part of a time limit that the search for the sites gets. A flow takes far less than the rest.
        search_share: f64 = 0.95,
        /// Whole customers make this NP-hard, and it must not hold up a plan that is proved.
        most_time: Duration = Duration::from_secs(10),
        /// Even after an interrupt it gets this long, which is within the time that a run has to wind up.
        least_time: Duration = Duration::from_millis(250),
    }
}

/// Leaving a customer out costs at most this many of the longest trips, or rounding would drown the trips.
const MOST_PENALTY: f64 = 1e8;

/// Runs `search`, and then shortens the trips of its best plan.
pub(crate) fn after(prepared: &Prepared, run: &Run, search: impl FnOnce(&Run) -> Result<()>) -> Result<()> {
    if prepared.service == Service::Nearest || prepared.instance.objective == Objective::Median {
        return search(run);
    }
    run.phase(PARAMS.search_share, search)?;
    let Some(plan) = run.best() else { return Ok(()) };
    let time_limit = run.time_limit.between(PARAMS.least_time, PARAMS.most_time);
    let reach = if prepared.instance.objective == Objective::Center {
        plan.objective
    } else {
        prepared.instance.reach()
    };
    let is_open = prepared.flags(&plan.selected);
    let links = |customer| {
        prepared.nearest.within(customer, reach).iter().copied().filter(|link| is_open[link.site as usize])
    };
    let trips = Trips { prepared, run, links: prepared.customers().map(links).collect() };
    let mut is_least = true;
    if matches!(prepared.instance.objective, Objective::Coverage(_)) {
        is_least = trips.shorten(trips.penalty(), &time_limit.share(0.5))?;
    }
    if !(trips.shorten(None, &time_limit)? && is_least) {
        run.warn("another assignment to these sites may be as good and have shorter trips; there was no time to rule that out");
    }
    Ok(())
}

struct Trips<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    /// Where each customer may go without harm to the objective.
    links: Rows<Link>,
}

impl Trips<'_> {
    /// A distance for the customers that are left out, at which no saving in trips makes up for one.
    fn penalty(&self) -> Option<f64> {
        let longest = self.links.entries().iter().map(|link| link.distance).fold(0.0, f64::max);
        let weights = self.prepared.weights.iter().copied();
        let unit = if self.prepared.splits() { 0.0 } else { common_unit(weights.clone()) };
        (longest > 0.0).then(|| longest * (weights.sum::<f64>() / unit + 1.0).min(MOST_PENALTY))
    }

    /// Solves a median with the plan's sites, and one more that stands for being left out. With a `penalty`
    /// anyone may go there, and without one, only those who are left out now. Says whether it ran to its end.
    fn shorten(&self, penalty: Option<f64>, time_limit: &TimeLimit) -> Result<bool> {
        let (whole, plan) = (self.prepared.instance, self.run.best().expect("there is a plan"));
        let outside = Link { site: whole.sites() as u32, distance: penalty.unwrap_or(0.0) };
        let mut served = vec![0.0; whole.customers()];
        plan.assignment
            .iter()
            .for_each(|row| served[row.customer as usize] += whole.share(row.customer, row.amount));
        let rows = self.links.iter().zip(&served).map(|(links, &share)| match penalty {
            Some(_) => [links, &[outside]].concat(),
            None if share > 0.0 => links.to_vec(),
            None => vec![outside],
        });
        let mut instance = whole.relinked(rows.collect(), true);
        let part = |(&amount, &share): (&f64, &f64)| {
            if penalty.is_none() && share > 0.0 && share < 1.0 - LENIENCE { amount * share } else { amount }
        };
        instance.demands = whole.demands.iter().zip(&served).map(part).collect();
        instance.weights = Some(whole.weights().iter().zip(&served).map(part).collect());

        let open = [&plan.selected[..], &[outside.site]].concat();
        let median = Prepared::new(&instance, open.clone(), open.len());
        let (found, is_finished) = if median.service == Service::Packing {
            let left_out = median.customers().filter(|&customer| served[customer as usize] == 0.0);
            let left_out = left_out.map(|customer| median.row(customer, outside));
            let assignment = plan.assignment.iter().copied().chain(left_out).collect();
            self.pack(&median, Candidate { selected: open, assignment }, time_limit)?
        } else {
            match assign(&median, &open, time_limit, &mut 0) {
                Assigned::Done { rows, .. } => (Some(rows), true),
                Assigned::Impossible(_) => (None, true),
                Assigned::Interrupted => (None, false),
            }
        };
        if let Some(mut assignment) = found {
            assignment.retain(|row| row.site != outside.site);
            self.run.offer_as_good(Candidate { selected: plan.selected.clone(), assignment });
        }
        Ok(is_finished)
    }

    /// The best assignment of whole customers that the run's own effort finds from `start`.
    fn pack(
        &self,
        median: &Prepared,
        start: Candidate,
        time_limit: &TimeLimit,
    ) -> Result<(Option<Vec<Assignment>>, bool)> {
        let choices = median
            .flags(&start.selected)
            .into_iter()
            .map(|is_open| if is_open { Choice::In } else { Choice::Out });
        let mut nested =
            self.run.nested(median, Rules::new(choices.collect(), Some(start.selected.len())), 0.0);
        let method = if self.run.effort == Effort::Heuristic { Method::Heuristic } else { Method::Exact };
        (nested.effort, nested.fills_time, nested.time_limit) = (method.effort(), false, time_limit.clone());
        nested.offer(start);
        strategy::search(median, &nested, method)?;
        let rows = nested.best().as_deref().map(|Solution { assignment, .. }| assignment.clone());
        Ok((rows, nested.is_settled() || !time_limit.is_reached()))
    }
}
