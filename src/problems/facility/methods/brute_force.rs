//! Every selection, and with unequal demands served whole every assignment too.

use crate::Result;
use crate::facility::assignment::{Assigned, assign};
use crate::facility::instance::prepared::{Prepared, Service};
use crate::search::{Candidate, Run, for_each_selection, params};

params! {
    BruteForceParams {
        /// Levels of the search between two looks at the clock, which costs more than one of them.
        clock_interval: u32 = 8,
    }
}

pub(crate) fn solve(prepared: &Prepared, run: &Run) -> Result<()> {
    let (size, customers) = (run.rules.size, prepared.customers().len());
    let sizes = if prepared.may_select_fewer { 0..=size } else { size..=size };
    let work = match prepared.service {
        Service::Nearest => (customers * (50 + prepared.span)) as f64,
        Service::Flow => (1000 * customers) as f64,
        Service::Packing => (size.max(2) as f64).powf(customers as f64) + (100 * customers) as f64,
    };
    for_each_selection(run, sizes, work, |selected| {
        let mut candidate = Candidate::from(selected.to_vec());
        match prepared.service {
            Service::Nearest => _ = run.offer(candidate),
            Service::Flow => {
                if let Assigned::Done { rows, .. } = assign(prepared, selected, &run.time_limit, &mut 0) {
                    run.offer(Candidate { assignment: rows, ..candidate });
                }
            }
            Service::Packing => {
                let mut spare = vec![f64::NEG_INFINITY; prepared.sites()];
                selected.iter().for_each(|&site| spare[site as usize] = prepared.rooms[site as usize]);
                let opening = prepared.total(&candidate);
                place_the_rest(prepared, run, &mut candidate, &mut spare, opening);
            }
        }
    })
}

fn place_the_rest(prepared: &Prepared, run: &Run, candidate: &mut Candidate, spare: &mut [f64], cost: f64) {
    let customer = candidate.assignment.len() as u32;
    let Some(&size) = prepared.sizes.get(customer as usize) else {
        run.offer(candidate.clone());
        return;
    };
    for link in prepared.nearest.links(customer) {
        let (before, cost) = (spare[link.site as usize], cost + prepared.cost(customer, link));
        if run.prunes(cost) || (customer.is_multiple_of(PARAMS.clock_interval) && run.time_limit.is_reached())
        {
            return;
        }
        if size <= before {
            spare[link.site as usize] -= size;
            candidate.assignment.push(prepared.row(customer, link));
            place_the_rest(prepared, run, candidate, spare, cost);
            candidate.assignment.pop();
            spare[link.site as usize] = before;
        }
    }
}
