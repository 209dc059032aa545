//! The proof of a bound on the worst distance: within a radius just below it, some customers take more than k
//! sites, or under capacities someone is left out.

use super::center::add_the_missed;
use super::radius::{Flattened, cover, holders};
use crate::facility::Method;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::greedy;
use crate::proof::{AtMost, Step};
use crate::search::{Run, params};
use crate::{Result, Solution, set_cover};

params! {
    ProofParams {
        /// Up to about this many pairs within the radius the cover takes all customers, and reductions thin them.
        most_pairs: usize = 300_000,
    }
}

/// Runs `search`, and proves its bound if the run certifies.
pub(super) fn after(
    prepared: &Prepared,
    run: &Run,
    method: Method,
    search: impl Fn(&Run) -> Result<()>,
) -> Result<()> {
    let mut critical = Vec::new();
    if run.certifies() {
        let nearest = |customer| Some((prepared.nearest.get(customer, 0)?.distance, customer));
        let (least, remotest) = prepared
            .customers()
            .filter_map(nearest)
            .fold((0.0, 0), |most, next| if next.0 > most.0 { next } else { most });
        let at_most = AtMost { limit: run.limit_below(least), rows: Some(vec![remotest]) };
        // A bound of 0 has its proof, and no limit below it.
        if least > 0.0 {
            run.prove_bound(least, || vec![Step::AtMost(at_most), Step::Close]);
        }
        let is_small = prepared.customers().len() * prepared.span <= PARAMS.most_pairs;
        critical = if is_small { prepared.customers().collect() } else { vec![remotest] };
    }
    run.prove_afterwards(search, |run, radius| match prepared.service {
        Service::Nearest => by_covers(prepared, run, method, &mut critical, radius),
        _ => by_loss(prepared, run, method, radius),
    })
}

fn by_covers(
    prepared: &Prepared,
    run: &Run,
    method: Method,
    critical: &mut Vec<u32>,
    radius: f64,
) -> Result<Option<Vec<Step>>> {
    let k = run.rules.size as f64;
    let is_decided = |nested: &Run, _: Option<&Solution>| {
        nested.objective().is_some_and(|sites| sites <= k) || nested.bound().is_some_and(|sites| sites > k)
    };
    while let Some(holders) = holders(prepared, run, critical, radius)? {
        let instance = cover(prepared, holders);
        let mut nested = run.nested_with_proof(&instance, run.rules.resized(None), 0.0);
        nested.fills_time = false;
        nested.observer = Some(&is_decided);
        let method =
            if method == Method::Heuristic { set_cover::Method::Heuristic } else { set_cover::Method::Exact };
        set_cover::search(&instance, &nested, method)?;
        let outcome = nested.outcome();
        let Some(found) = outcome.solution().filter(|found| found.objective <= k) else {
            return Ok(outcome.into_refutation(k, AtMost { limit: radius, rows: Some(critical.clone()) }));
        };
        let selected =
            greedy::farthest_first(prepared, &run.rules, found.selected.clone(), prepared.horizon());
        if !add_the_missed(prepared, critical, &prepared.nearest_rows(&selected), radius) {
            break;
        }
        critical.sort_unstable();
    }
    Ok(None)
}

fn by_loss(prepared: &Prepared, run: &Run, method: Method, radius: f64) -> Result<Option<Vec<Step>>> {
    let everyone: Vec<u32> = prepared.customers().collect();
    let Some(holders) = holders(prepared, run, &everyone, radius)? else { return Ok(None) };
    let ones = vec![1.0; everyone.len()];
    let flattened = Flattened { prepared, run, rules: &run.rules, holders, weights: Some(&ones) };
    let outcome = flattened.search(method, &|nested| nested.bound().is_some_and(|lost| lost > 0.0))?;
    Ok(outcome.into_refutation(0.0, AtMost { limit: radius, rows: None }))
}
