//! A coarse instance, with the customers in clusters and a sample of the sites, at the clusters' true mean
//! distances. Its plan is close to the best. Its multipliers, shared out within each cluster, suit the whole
//! instance so well that one valuation of all sites gives a close bound.

use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::clusters::Clusters;
use super::earnings::from_sites;
use super::samples::{offer, rules_among};
use super::values::{Valuation, visits};
use crate::Solution;
use crate::facility::bound::{Pace, Root};
use crate::facility::instance::catchment::{Catchment, Catchments};
use crate::facility::instance::distances::{Distances, Link};
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::polish::Polisher;
use crate::facility::methods::regions::{Neighbours, Regions};
use crate::search::{Run, improve_while_it_pays, params, random};

params! {
    CoarseParams {
        /// A valuation of more pairs than this takes minutes.
        most_pairs: usize = 20_000_000_000,
        /// The first round's clusters for each selected site. The bound loses about one part in this many.
        clusters_per_pick: usize = 60,
        /// The sampled sites for each. Those between them earn more, which the bound loses too.
        sites_per_pick: usize = 20,
        /// Both grow by this from round to round.
        growth: f64 = 1.8,
        /// Both are scaled down to keep the product of these two and k to this, since it is about the links.
        most_links: usize = 2_000_000,
        /// A cluster sees the sites that are at most this many of its site's mean trips further than that site.
        detour: f64 = 1.0,
        /// And at least those within so many mean trips, which its multiplier seldom passes.
        least_reach: f64 = 2.2,
        /// Long steps first, for a better plan to aim at. Subgradients keep the multipliers smooth, so that they
        /// also suit the sites left out.
        paces: [Pace; 2] = [Pace::new(100, 1.0, 8), Pace::new(150, 0.5, 12)],
        /// The last climb aims at the plan that regions have improved.
        last_pace: Pace = Pace::new(400, 0.3, 25),
        /// Regions get this share of the solving time, so that the last climb has the rest.
        region_time: f64 = 0.5,
        /// Their lanes exchange plans this often within as much work as the climbs'.
        region_rounds: u64 = 10,
        /// Each round starts from the plan of the last, with the sites that it found to earn most.
        rounds: usize = 5,
        /// The share of the time left for solving the coarse instance. The valuation gives nothing unless it ends.
        solving_time: f64 = 0.3,
        /// Dives find better plans, but take many times a climb's work, so they follow only one of up to this much.
        most_climb_work: u64 = 300_000_000,
        /// The share of all sites, the best by value, from which half as many again are drawn. The very best
        /// crowd together.
        leading_share: f64 = 0.02,
    }
}

pub(super) fn suits(prepared: &Prepared, run: &Run) -> bool {
    run.rules.size > 0 && visits(&prepared.instance.distances, run.rules.size) <= PARAMS.most_pairs
}

pub(super) fn search(prepared: &Prepared, run: &Run) {
    let mut leaders = Vec::new();
    for round in 0..PARAMS.rounds {
        let Some(found) = play(prepared, run, &leaders, round) else { break };
        leaders = found;
    }
    if !run.is_over() {
        run.warn("the instance is too large for its distances to be listed, so the search ends without a proof; that takes fewer --customers or --sites");
    }
}

/// Returns the free sites, best first.
fn play(prepared: &Prepared, run: &Run, leaders: &[u32], round: usize) -> Option<Vec<u32>> {
    let (best, mut random) = (run.best().filter(|_| !run.is_over())?, random(run.seed, 4 + round as u64));
    let picks = best.selected.len().max(1);
    let links = PARAMS.clusters_per_pick * PARAMS.sites_per_pick * picks;
    let scale =
        picks as f64 * (PARAMS.most_links as f64 / links as f64).sqrt().min(PARAMS.growth.powi(round as i32));
    let [clusters, count] =
        [PARAMS.clusters_per_pick, PARAMS.sites_per_pick].map(|each| (each as f64 * scale) as usize);
    let clusters = Clusters::drawn(prepared, clusters, Vec::new(), &mut random);
    let mut sites = best.selected.clone();
    sites.extend(run.rules.free().collect::<Vec<u32>>().sample(&mut random, count));
    let crowd = ((PARAMS.leading_share * leaders.len() as f64) as usize).max(count).min(leaders.len());
    sites.extend(leaders.iter().take(picks).chain(leaders[..crowd].sample(&mut random, count / 2)));
    sites.sort_unstable();
    sites.dedup();

    let instance =
        clusters.instance(prepared, mean_distances(prepared, run, &best, &clusters, &sites)?, &sites);
    let rules = rules_among(&run.rules, &sites);
    let coarse = Prepared::allowed_by(&instance, &rules);
    let mut nested = run.nested(&coarse, rules, 0.0);
    nested.time_limit = run.time_limit.share(PARAMS.solving_time);
    let (mut root, mut polisher) = (Root::new(&coarse, &nested, None), Polisher::new(&coarse, &nested, 0));
    let known = best.selected.iter().filter_map(|site| Some(sites.binary_search(site).ok()? as u32));
    polisher.offer_polished(Some(known.collect::<Vec<_>>().into()));
    for pace in PARAMS.paces {
        polisher.offer_polished(root.climb(pace.even().persistent()));
    }
    if root.work() <= PARAMS.most_climb_work {
        polisher.offer_polished(root.dive(0.0, &mut random));
    }
    let neighbours = Neighbours::new(&coarse);
    let mut regions: Vec<_> = (0..run.lanes)
        .map(|lane| Regions::new(&coarse, &nested, &neighbours, Some(&root.node.multipliers), lane))
        .collect();
    nested.phase(PARAMS.region_time, |nested| {
        improve_while_it_pays(nested, &mut regions, root.work() / PARAMS.region_rounds, root.work() / 2)
    });
    root.climb(PARAMS.last_pace.even().persistent());
    let plan = nested.best()?;
    offer(prepared, run, &plan.selected.iter().map(|&number| sites[number as usize]).collect::<Vec<_>>());

    let multipliers = shared_out(prepared, &clusters, (&coarse, &plan), &root.node.multipliers);
    let valuation = Valuation::new(prepared, &run.rules, &multipliers, from_sites, &run.time_limit)?;
    run.claim_bound(valuation.bound);
    Some(valuation.ranked.into_iter().map(|entry| entry.1).collect())
}

/// From each cluster to those of the `sites` that all its customers have in sight, by the sites' positions.
fn mean_distances(
    prepared: &Prepared,
    run: &Run,
    best: &Solution,
    clusters: &Clusters,
    sites: &[u32],
) -> Option<Distances> {
    let (mut trips, mut reaches) = (vec![(0.0, 0.0); prepared.sites()], vec![0.0; clusters.hubs.len()]);
    for row in &best.assignment {
        let (sum, count) = &mut trips[row.site as usize];
        (*sum, *count) = (*sum + row.distance, *count + 1.0);
    }
    for row in &best.assignment {
        let (sum, count) = trips[row.site as usize];
        let reach = (row.distance + PARAMS.detour * sum / count).max(PARAMS.least_reach * sum / count);
        let widest = &mut reaches[clusters.homes[row.customer as usize] as usize];
        *widest = reach.max(*widest).max(f64::MIN_POSITIVE);
    }
    let radii: Vec<f64> = clusters.homes.iter().map(|&home| reaches[home as usize]).collect();
    let catchments = Catchments::new(&prepared.instance.distances, &radii);
    let (members, weights) =
        (clusters.sums(std::iter::repeat(1.0)), clusters.sums(prepared.weights.iter().copied()));
    let column = |(catchment, sums): &mut (Catchment<1>, Vec<(f64, f64)>), &site: &u32| {
        (!run.is_over()).then_some(())?;
        catchments.find(&[site], catchment);
        let mut whole = Vec::new();
        sums.resize(members.len(), (0.0, 0.0));
        for (customer, [distance]) in catchment.iter() {
            let home = clusters.homes[customer as usize] as usize;
            let ((sum, count), distance) = (&mut sums[home], f64::from(*distance) * catchments.unit);
            (*sum, *count) = (*sum + prepared.weights[customer as usize] * distance, *count + 1.0);
            if *count == members[home] {
                whole.push((home, if weights[home] > 0.0 { *sum / weights[home] } else { distance }));
            }
        }
        catchment
            .iter()
            .for_each(|(customer, _)| sums[clusters.homes[customer as usize] as usize] = (0.0, 0.0));
        Some(whole)
    };
    let columns: Vec<Vec<(usize, f64)>> =
        sites.par_iter().map_init(Default::default, column).collect::<Option<_>>()?;
    let mut rows = vec![Vec::new(); members.len()];
    for (site, column) in (0..).zip(columns) {
        column.into_iter().for_each(|(home, distance)| rows[home].push(Link { site, distance }));
    }
    // A hub on the spot of another has no customers, and any site serves it.
    rows.iter_mut().filter(|row| row.is_empty()).for_each(|row| {
        row.extend((0..sites.len() as u32).map(|site| Link { site, distance: 0.0 }));
    });
    Some(Distances::listed(rows.into_iter(), sites.len()))
}

/// Each customer's part of its cluster's multiplier. With capacities, what exceeds the trip pays for room.
fn shared_out(
    prepared: &Prepared,
    clusters: &Clusters,
    (coarse, plan): (&Prepared, &Solution),
    multipliers: &[f64],
) -> Vec<f64> {
    let mut for_trips = multipliers.to_vec();
    for row in plan.assignment.iter().filter(|_| prepared.service != Service::Nearest) {
        let at = row.customer as usize;
        if coarse.instance.demands[at] > 0.0 {
            for_trips[at] = for_trips[at].min(coarse.weights[at] * row.distance);
        }
    }
    let part = |own: f64, all: f64| if own > 0.0 { own / all } else { 0.0 };
    let share = |(customer, &home): (usize, &u32)| {
        let home = home as usize;
        let room = part(prepared.instance.demands[customer], coarse.instance.demands[home]);
        for_trips[home] * part(prepared.weights[customer], coarse.weights[home])
            + (multipliers[home] - for_trips[home]) * room
    };
    clusters.homes.iter().enumerate().map(share).collect()
}
