//! Each customer's sites, nearest first, revealed only as far as someone asks.
//!
//! A list never changes once it is made: a longer one is hung behind it. So threads share the lists
//! without locks, and what a caller sees does not depend on what other threads have asked for.

use std::borrow::Cow;
use std::sync::{Mutex, OnceLock};

use rayon::prelude::*;

use super::distances::{Distances, Link, Places};
use super::instance::LENIENCE;
use crate::graph::{Dijkstra, Network, Rows, SpatialIndex};
use crate::solve::Budget;

/// The most links in the first lists, at 16 bytes each, and the most nodes to visit in finding them.
const MOST_LINKS: usize = 40_000_000;
const MOST_VISITS: usize = 500_000_000;

struct List {
    links: Box<[Link]>,
    /// Every listed site is nearer than this, and no other is. Infinite when there are no others.
    frontier: f64,
    longer: OnceLock<Box<List>>,
}

/// Searches the part of a network that bears on the distances.
struct Router<'a> {
    network: Cow<'a, Network>,
    /// Those of the sites are in the order of [`Nearest::sites`].
    nodes: Places<u32>,
    sites_at: Rows,
    /// The buffers of the searches that are not running.
    idle: Mutex<Vec<Dijkstra>>,
}

enum Finder<'a> {
    Network(Router<'a>),
    Plane(SpatialIndex<2>),
    Globe(SpatialIndex<3>),
    Table(Vec<bool>),
}

pub(super) struct Nearest<'a> {
    distances: &'a Distances,
    /// The sites that lists may hold.
    sites: Vec<u32>,
    finder: Finder<'a>,
    /// The length of a first list.
    first: usize,
    lists: Vec<OnceLock<List>>,
}

impl<'a> Nearest<'a> {
    pub(super) fn new(distances: &'a Distances, sites: Vec<u32>, first: usize) -> Self {
        let numbered = sites.iter().copied();
        let finder = match distances {
            Distances::Network(network, nodes) => {
                let mut kept: Vec<u32> = numbered
                    .clone()
                    .map(|site| nodes.sites[site as usize])
                    .chain(nodes.customers.iter().copied())
                    .collect();
                let pays = network.nodes() > 2 * kept.len()
                    && nodes.customers.len() * first.min(sites.len()) > 8 * sites.len();
                let network =
                    if pays { Cow::Owned(network.contracted(&mut kept)) } else { Cow::Borrowed(network) };
                let nodes = Places { customers: kept.split_off(sites.len()), sites: kept };
                let sites_at = Rows::grouped(network.nodes(), nodes.sites.iter().copied().zip(numbered));
                Finder::Network(Router { network, nodes, sites_at, idle: Mutex::default() })
            }
            Distances::Plane(places, _) => {
                Finder::Plane(SpatialIndex::new(numbered.map(|site| (site, places.sites[site as usize]))))
            }
            Distances::Globe(places) => {
                Finder::Globe(SpatialIndex::new(numbered.map(|site| (site, places.sites[site as usize]))))
            }
            Distances::Table(_, count) => {
                let mut allowed = vec![false; *count];
                numbered.for_each(|site| allowed[site as usize] = true);
                Finder::Table(allowed)
            }
        };
        let lists = (0..distances.counts().0).map(|_| OnceLock::new()).collect();
        Nearest { distances, sites, finder, first: first.max(1), lists }
    }

    /// Makes the first lists on all threads. Says whether that was done within the budget.
    pub(super) fn prepare(&self, budget: &Budget) -> bool {
        let (customers, sites) = (self.lists.len(), self.sites.len());
        let mut order: Vec<u32> = (0..customers as u32).collect();
        if let Finder::Network(Router { network, nodes, .. }) = &self.finder {
            if is_quicker_from_sites(customers, sites, self.first) && self.lists[0].get().is_none() {
                self.reveal_from_sites(network, nodes, budget);
            }
            // Nodes with close numbers tend to lie close, so each search finds much of its area in the cache.
            order.sort_unstable_by_key(|&customer| nodes.customers[customer as usize]);
        }
        order.into_par_iter().with_min_len(16).all(|customer| {
            !budget.is_spent() && {
                self.at_least(customer, 0);
                true
            }
        })
    }

    /// A list with at least `count` links, or with all of them.
    #[inline]
    fn at_least(&self, customer: u32, count: usize) -> &[Link] {
        self.first_list_with(customer, |list| list.links.len() >= count)
    }

    /// The nearest `count` links, or all where there are fewer.
    #[inline]
    pub(super) fn first(&self, customer: u32, count: usize) -> &[Link] {
        let links = self.at_least(customer, count);
        &links[..count.min(links.len())]
    }

    #[inline]
    pub(super) fn get(&self, customer: u32, rank: usize) -> Option<Link> {
        self.at_least(customer, rank + 1).get(rank).copied()
    }

    /// The links that are no longer than `radius`.
    pub(super) fn within(&self, customer: u32, radius: f64) -> &[Link] {
        let links = self.first_list_with(customer, |list| list.frontier > radius);
        &links[..links.partition_point(|link| link.distance <= radius)]
    }

    /// All links, revealed as they are taken.
    #[inline]
    pub(super) fn links(&self, customer: u32) -> impl Iterator<Item = Link> {
        let (mut known, mut rank): (&[Link], _) = (&[], 0);
        std::iter::from_fn(move || {
            if rank >= known.len() {
                known = self.at_least(customer, rank + 1);
            }
            rank += 1;
            known.get(rank - 1).copied()
        })
    }

    /// Whether a pair has this distance, as far as that is known without a new search of a network.
    pub(super) fn confirms(&self, customer: u32, claim: Link) -> bool {
        if let Some(distance) = self.distances.direct(customer, claim.site) {
            return distance == claim.distance;
        }
        let is_table = matches!(self.finder, Finder::Table(_));
        let mut next =
            if is_table { Some(self.first_list(customer)) } else { self.lists[customer as usize].get() };
        // A path's length depends in its last bits on the end from which it was summed.
        let (least, most) = (claim.distance * (1.0 - LENIENCE), claim.distance * (1.0 + LENIENCE));
        while let Some(list) = next {
            if list.frontier > most {
                let from = list.links.partition_point(|link| link.distance < least);
                let mut equal = list.links[from..].iter().take_while(|link| link.distance <= most);
                return equal.any(|link| link.site == claim.site);
            }
            next = list.longer.get().map(Box::as_ref);
        }
        claim.distance.is_finite()
    }

    #[inline]
    fn first_list(&self, customer: u32) -> &List {
        self.lists[customer as usize].get_or_init(|| self.reveal(customer, self.first))
    }

    #[inline]
    fn first_list_with(&self, customer: u32, suffices: impl Fn(&List) -> bool) -> &[Link] {
        let mut list = self.first_list(customer);
        while !suffices(list) && list.frontier < f64::INFINITY {
            list = list.longer.get_or_init(|| Box::new(self.reveal(customer, 2 * list.links.len())));
        }
        &list.links
    }

    /// Searches afresh: doubling the length each time costs less memory than keeping a paused search.
    #[cold]
    fn reveal(&self, customer: u32, count: usize) -> List {
        let count = if 3 * count > 2 * self.sites.len() { self.sites.len() } else { count };
        let measured = |site| Link {
            site,
            distance: self.distances.direct(customer, site).expect("points have a formula"),
        };
        let at = customer as usize;
        match (&self.finder, self.distances) {
            (Finder::Network(Router { network, nodes, sites_at, idle }), _) => {
                let mut dijkstra = idle.lock().unwrap().pop().unwrap_or_default();
                let links = dijkstra.search(network, nodes.customers[at]).flat_map(|(node, distance)| {
                    sites_at[node].iter().map(move |&site| Link { site, distance })
                });
                let list = List::leading(links.take(self.sites.len()), count);
                idle.lock().unwrap().push(dijkstra);
                list
            }
            (Finder::Table(allowed), Distances::Table(rows, _)) => {
                let links = rows[customer].iter().copied().filter(|link| allowed[link.site as usize]);
                List { links: links.collect(), frontier: f64::INFINITY, longer: OnceLock::new() }
            }
            _ if count == self.sites.len() => {
                List::new(self.sites.iter().map(|&site| measured(site)).collect(), f64::INFINITY)
            }
            (Finder::Plane(index), Distances::Plane(places, _)) => {
                List::leading(index.around(places.customers[at]).map(measured), count)
            }
            (Finder::Globe(index), Distances::Globe(places)) => {
                List::leading(index.around(places.customers[at]).map(measured), count)
            }
            _ => unreachable!("the finder was made for these distances"),
        }
    }

    /// With few sites, one search backwards from each is less work than one from each customer.
    fn reveal_from_sites(&self, network: &Network, nodes: &Places<u32>, budget: &Budget) {
        let reversed = network.reversed();
        let customers_at = Rows::grouped(network.nodes(), nodes.customers.iter().copied().zip(0..));
        let column = |dijkstra: &mut Dijkstra, &start: &u32| {
            let mut column = vec![f64::INFINITY; self.lists.len()];
            for (node, distance) in dijkstra.search(&reversed, start) {
                customers_at[node].iter().for_each(|&customer: &u32| column[customer as usize] = distance);
            }
            (!budget.is_spent()).then_some(column)
        };
        let columns: Option<Vec<_>> = nodes.sites.par_iter().map_init(Dijkstra::default, column).collect();
        let Some(columns) = columns else { return };
        self.lists.par_iter().enumerate().for_each(|(customer, list)| {
            let links = self
                .sites
                .iter()
                .zip(&columns)
                .map(|(&site, column)| Link { site, distance: column[customer] });
            list.get_or_init(|| {
                List::new(links.filter(|link| link.distance.is_finite()).collect(), f64::INFINITY)
            });
        });
    }
}

fn is_quicker_from_sites(customers: usize, sites: usize, first: usize) -> bool {
    2 * sites * sites < customers * first.min(sites) && customers * sites <= MOST_LINKS
}

/// Whether lists of this length would take too much memory, or too long to find.
pub(super) fn are_too_long(distances: &Distances, sites: usize, first: usize) -> bool {
    let customers = distances.counts().0;
    let links = customers * first.min(sites);
    match distances {
        Distances::Table(..) => false,
        Distances::Network(network, _) if !is_quicker_from_sites(customers, sites, first) => {
            links > MOST_LINKS || links * network.nodes() / sites.max(1) > MOST_VISITS
        }
        _ => links > MOST_LINKS,
    }
}

impl List {
    fn new(mut links: Vec<Link>, frontier: f64) -> List {
        Link::sort(&mut links);
        List { links: links.into(), frontier, longer: OnceLock::new() }
    }

    /// The first `count` links and those that tie with the last, so that every longer list starts alike.
    fn leading(nearest_first: impl Iterator<Item = Link>, count: usize) -> List {
        let mut links: Vec<Link> = Vec::with_capacity(count);
        for link in nearest_first {
            if links.len() >= count && links.last().is_some_and(|last| last.distance < link.distance) {
                return List::new(links, link.distance);
            }
            links.push(link);
        }
        List::new(links, f64::INFINITY)
    }
}
