//! Customers are merged at a sample of them, a sample of the sites is offered, and the samples double while
//! they fit.

use rand::seq::IndexedRandom;

use super::clusters::{Clusters, between};
use crate::Result;
use crate::facility::assignment::prices::flow_by_prices;
use crate::facility::instance::components::Components;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::polish::Polisher;
use crate::facility::{Instance, Method, strategy};
use crate::search::{Effort, Random, Rules, Run, params, random};

params! {
    SampleParams {
        /// Solving a sample more closely than this is lost in the error of the sample.
        gap: f64 = 1e-3,
        /// The first sample has this many places for each selected site, for a quick first answer.
        first_span: usize = 4,
        /// A smaller sample than this says too little.
        least_size: usize = 250,
        /// The share of the time left for one sample. The rest is for scoring its sites on the whole.
        time_share: f64 = 0.6,
    }
}

/// Once a sample is solved, it stops at samples of more than `enough`.
pub(super) fn search(prepared: &Prepared, run: &Run, enough: usize) -> Result<()> {
    let (rules, mut random) = (&run.rules, random(run.seed, 0));
    let given = run.start.as_ref().unwrap_or(&rules.required);
    let roomy = Components::new(prepared, rules).balanced(&prepared.filled(rules, given));
    if prepared.service == Service::Nearest || run.start.is_some() {
        offer(prepared, run, &roomy);
    }
    let (mut size, mut has_solved_one) = ((PARAMS.first_span * roomy.len()).max(PARAMS.least_size), false);
    while !run.is_over() && size < 2 * prepared.customers().len().max(prepared.sites()) {
        if size > enough && has_solved_one && run.best().is_some() {
            break;
        }
        let known = run.best().map_or(given.clone(), |best| best.selected.clone());
        let mut sites = [&roomy[..], &known].concat();
        sites.extend(rules.free().collect::<Vec<u32>>().sample(&mut random, size));
        let (sample, sites) = sampled(prepared, sites, size, &mut random);
        let sample_rules = rules_among(rules, &sites);
        let merged = Prepared::allowed_by(&sample, &sample_rules);
        if merged.needs_core() {
            break;
        }
        let mut nested = run.nested(&merged, sample_rules, PARAMS.gap);
        (nested.effort, nested.fills_time, nested.time_limit) =
            (Effort::Heuristic, false, run.time_limit.share(PARAMS.time_share));
        strategy::search(&merged, &nested, Method::Heuristic)?;
        if let Some(best) = nested.best() {
            has_solved_one = true;
            offer(
                prepared,
                run,
                &best.selected.iter().map(|&number| sites[number as usize]).collect::<Vec<_>>(),
            );
        }
        size *= 2;
    }
    Ok(())
}

/// The rules for an instance that has only these sites.
pub(super) fn rules_among(rules: &Rules, sites: &[u32]) -> Rules {
    Rules::new(sites.iter().map(|&site| rules.choices[site as usize]).collect(), Some(rules.size))
}

pub(super) fn offer(prepared: &Prepared, run: &Run, selected: &[u32]) {
    let selected = prepared.filled(&run.rules, selected);
    if prepared.service == Service::Nearest {
        run.offer(selected);
        return;
    }
    let chosen = Prepared::new(prepared.instance, selected.clone(), selected.len());
    if chosen.nearest.prepare(&run.time_limit)
        && let Some(rows) = flow_by_prices(&chosen, &selected, &run.time_limit)
    {
        Polisher::new(&chosen, run, 0).made_whole(selected, rows).map(|found| run.offer(found));
    }
}

/// The instance with its customers merged at about `size` of them, and its sites: the given ones, and one for
/// each customer that reaches none of those.
fn sampled(
    prepared: &Prepared,
    mut sites: Vec<u32>,
    size: usize,
    random: &mut Random,
) -> (Instance, Vec<u32>) {
    let (whole, count) = (prepared.instance, prepared.customers().len());
    let stranded =
        prepared.customers().zip(whole.distances.closest(&sites)).filter(|(_, link)| link.is_none());
    let stranded: Vec<u32> = stranded.map(|(customer, _)| customer).collect();
    sites.extend(stranded.iter().filter_map(|&customer| Some(prepared.nearest.get(customer, 0)?.site)));
    sites.sort_unstable();
    sites.dedup();

    let clusters = Clusters::drawn(prepared, size, stranded, random);
    let places: Vec<u32> = sites.iter().map(|&site| site + count as u32).collect();
    (clusters.instance(prepared, between(&whole.distances, &clusters.hubs, &places), &sites), sites)
}
