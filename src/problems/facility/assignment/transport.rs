//! Minimum-cost flow from customers to sites by successive shortest paths, over links that are revealed
//! only when they could lie on a shorter path than any known (U et al.; Logins et al.).
//!
//! See `u` and `logins` in `docs/bibliography.md`.

use std::collections::BinaryHeap;

use crate::Assignment;
use crate::facility::instance::LENIENCE;
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::Prepared;
use crate::graph::Least;

/// A revealed link. It carries at most the customer's size.
#[derive(Debug, Clone, Copy)]
struct Route {
    link: Link,
    flow: f64,
}

#[derive(Debug, Clone, Default)]
struct Sender {
    routes: Vec<Route>,
    /// How many of its links have been looked at.
    revealed: usize,
    /// The cost of one unit of size over one unit of distance.
    rate: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stop {
    Site(u32),
    Customer(u32),
    /// A customer's next link, at the least distance that it could give.
    Unrevealed(u32),
}

/// The state of a customer or a site in the search for a path.
#[derive(Debug, Clone, Copy)]
struct Label {
    potential: f64,
    distance: f64,
    /// The customer and the position of the route by which it was reached.
    via: (u32, u32),
}

pub(crate) struct Transport<'a> {
    prepared: &'a Prepared<'a>,
    /// The capacity of each site; `None` where it is closed.
    rooms: Vec<Option<f64>>,
    loads: Vec<f64>,
    senders: Vec<Sender>,
    /// For each site, the routes that bring it flow.
    arrivals: Vec<Vec<(u32, u32)>>,
    /// Those of the customers, then those of the sites.
    labels: Vec<Label>,
    reached: Vec<usize>,
    queue: BinaryHeap<Least<Stop>>,
    pub(crate) work: u64,
}

impl<'a> Transport<'a> {
    pub(crate) fn new(prepared: &'a Prepared<'a>, rooms: Vec<Option<f64>>) -> Self {
        let sender = |(weight, size): (&f64, &f64)| Sender {
            rate: if *size > 0.0 { weight / size } else { 0.0 },
            ..Sender::default()
        };
        let stops = prepared.customers().len() + rooms.len();
        Transport {
            prepared,
            loads: vec![0.0; rooms.len()],
            senders: prepared.weights.iter().zip(&prepared.sizes).map(sender).collect(),
            arrivals: vec![Vec::new(); rooms.len()],
            labels: vec![Label { potential: 0.0, distance: f64::INFINITY, via: (0, 0) }; stops],
            rooms,
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            work: 10 * stops as u64,
        }
    }

    /// With only these sites open.
    pub(crate) fn to(prepared: &'a Prepared<'a>, selected: &[u32]) -> Self {
        let rooms = prepared.flags(selected).into_iter().zip(&prepared.rooms);
        Transport::new(prepared, rooms.map(|(is_open, &room)| is_open.then_some(room)).collect())
    }

    /// Begins with a price on each site's room. The flow is then the best only if each site with a price ends full.
    pub(crate) fn charge(&mut self, prices: &[f64]) {
        let sites = &mut self.labels[self.senders.len()..];
        sites.iter_mut().zip(prices).for_each(|(label, &price)| label.potential = price);
    }

    /// Sends the customer's size once more, to sites that do not have it yet, moving others as needed.
    /// The error is what found no room; [`Self::blocked`] then names the customers in its way.
    pub(crate) fn send(&mut self, customer: u32) -> Result<(), f64> {
        let size = self.prepared.sizes[customer as usize];
        if size == 0.0 {
            while self.senders[customer as usize].routes.is_empty() {
                self.reveal(customer).ok_or(0.0)?;
            }
        }
        let mut left = size;
        while left > LENIENCE * size {
            let site = self.shortest_path(customer).ok_or(left)?;
            left -= self.augment(customer, site, left);
        }
        Ok(())
    }

    /// The customers that the last search reached.
    pub(crate) fn blocked(&self) -> impl Iterator<Item = u32> {
        self.reached.iter().filter(|&&stop| stop < self.senders.len()).map(|&customer| customer as u32)
    }

    /// The links that carry some of a customer, each with its share.
    pub(crate) fn shares(&self, customer: u32) -> impl Iterator<Item = (Link, f64)> {
        let (size, routes) =
            (self.prepared.sizes[customer as usize], &self.senders[customer as usize].routes);
        let used = routes.iter().filter(move |route| route.flow > 0.0 || size == 0.0);
        used.map(move |route| {
            (route.link, if route.flow >= size * (1.0 - LENIENCE) { 1.0 } else { route.flow / size })
        })
    }

    pub(crate) fn rows(&self) -> Vec<Assignment> {
        let rows = |customer| {
            self.shares(customer).map(move |(link, share)| {
                let whole = self.prepared.row(customer, link);
                Assignment { amount: share * whole.amount, ..whole }
            })
        };
        self.prepared.customers().flat_map(rows).collect()
    }

    /// The customer's multiplier in a Lagrangian bound that equals the cost of the flow.
    pub(crate) fn multiplier(&self, customer: u32) -> f64 {
        match self.prepared.sizes[customer as usize] {
            0.0 => self.shares(customer).map(|(link, _)| self.prepared.cost(customer, link)).sum(),
            size => size * self.labels[customer as usize].potential,
        }
    }

    fn at(&self, site: u32) -> usize {
        self.senders.len() + site as usize
    }

    /// What a site can still take, and what it may take beyond that to absorb rounding.
    fn spare(&self, site: u32) -> (f64, f64) {
        let room = self.rooms[site as usize].unwrap_or(0.0);
        (room - self.loads[site as usize], if room.is_finite() { (LENIENCE * room).min(0.25) } else { 0.0 })
    }

    /// Looks at one more link. Says whether it leads to an open site, if there is one.
    fn reveal(&mut self, customer: u32) -> Option<bool> {
        let sender = &mut self.senders[customer as usize];
        let link = self.prepared.nearest.get(customer, sender.revealed)?;
        sender.revealed += 1;
        self.work += 5;
        let is_open = self.rooms[link.site as usize].is_some();
        if is_open {
            sender.routes.push(Route { link, flow: 0.0 });
        }
        Some(is_open)
    }

    /// Dijkstra on reduced costs, to the nearest site with room. It moves the potentials along.
    fn shortest_path(&mut self, source: u32) -> Option<u32> {
        self.reached.drain(..).for_each(|stop| self.labels[stop].distance = f64::INFINITY);
        self.queue.clear();
        self.reach(Stop::Customer(source), source as usize, 0.0, (source, 0));
        let (site, length) = loop {
            let Least(distance, stop) = self.queue.pop()?;
            self.work += 40;
            match stop {
                Stop::Site(site) if distance == self.labels[self.at(site)].distance => {
                    let (spare, noise) = self.spare(site);
                    if spare > noise {
                        break (site, distance);
                    }
                    self.leave_site(site, distance);
                }
                Stop::Customer(customer) if distance == self.labels[customer as usize].distance => {
                    (0..self.senders[customer as usize].routes.len())
                        .for_each(|route| self.follow(customer, route, distance));
                    self.await_next_link(customer, distance);
                }
                Stop::Unrevealed(customer) => {
                    let mut is_open = Some(false);
                    for _ in 0..8 {
                        is_open = self.reveal(customer);
                        if is_open != Some(false) {
                            break;
                        }
                    }
                    if is_open == Some(true) {
                        self.follow(customer, self.senders[customer as usize].routes.len() - 1, distance);
                    }
                    self.await_next_link(customer, distance);
                }
                Stop::Site(_) | Stop::Customer(_) => {}
            }
        };
        for &stop in &self.reached {
            let label = &mut self.labels[stop];
            label.potential += (length - label.distance).max(0.0);
        }
        Some(site)
    }

    /// The distance to a site without its potential, for a link of this length.
    fn along(&self, customer: u32, length: f64) -> f64 {
        let label = self.labels[customer as usize];
        label.distance + (self.senders[customer as usize].rate * length - label.potential)
    }

    /// No distance is put below `now`: rounding could otherwise reopen a stop that is settled.
    fn follow(&mut self, customer: u32, position: usize, now: f64) {
        let route = self.senders[customer as usize].routes[position];
        if route.flow < self.prepared.sizes[customer as usize] * (1.0 - LENIENCE) {
            let at = self.at(route.link.site);
            let distance = self.along(customer, route.link.distance) + self.labels[at].potential;
            self.reach(Stop::Site(route.link.site), at, distance.max(now), (customer, position as u32));
        }
    }

    fn await_next_link(&mut self, customer: u32, now: f64) {
        if let Some(link) = self.prepared.nearest.get(customer, self.senders[customer as usize].revealed) {
            self.queue.push(Least(self.along(customer, link.distance).max(now), Stop::Unrevealed(customer)));
        }
    }

    fn leave_site(&mut self, site: u32, now: f64) {
        let potential = self.labels[self.at(site)].potential;
        for arrival in 0..self.arrivals[site as usize].len() {
            let (customer, position) = self.arrivals[site as usize][arrival];
            let sender = &self.senders[customer as usize];
            let cost = sender.rate * sender.routes[position as usize].link.distance;
            let reduced = self.labels[customer as usize].potential - cost - potential;
            self.reach(
                Stop::Customer(customer),
                customer as usize,
                now + reduced.max(0.0),
                (customer, position),
            );
        }
    }

    fn reach(&mut self, stop: Stop, at: usize, distance: f64, via: (u32, u32)) {
        let label = &mut self.labels[at];
        self.work += 10;
        if distance < label.distance {
            if label.distance == f64::INFINITY {
                self.reached.push(at);
            }
            (label.distance, label.via) = (distance, via);
            self.queue.push(Least(distance, stop));
        }
    }

    /// Pushes up to `wanted` along the path that was found, and returns how much.
    fn augment(&mut self, source: u32, end: u32, wanted: f64) -> f64 {
        let route =
            |(customer, position): (u32, u32)| self.senders[customer as usize].routes[position as usize];
        let (spare, noise) = self.spare(end);
        let mut amount = if spare + noise >= wanted { wanted } else { spare };
        let (mut path, mut site) = (Vec::new(), end);
        loop {
            let forward = self.labels[self.at(site)].via;
            amount = amount.min(self.prepared.sizes[forward.0 as usize] - route(forward).flow);
            path.push((forward, 1.0));
            if forward.0 == source {
                break;
            }
            let backward = self.labels[forward.0 as usize].via;
            amount = amount.min(route(backward).flow);
            path.push((backward, -1.0));
            site = route(backward).link.site;
        }
        for ((customer, position), sign) in path {
            let route = &mut self.senders[customer as usize].routes[position as usize];
            let arrivals = &mut self.arrivals[route.link.site as usize];
            if route.flow == 0.0 {
                arrivals.push((customer, position));
            }
            route.flow += sign * amount;
            if sign < 0.0 && route.flow <= LENIENCE * amount {
                route.flow = 0.0;
                arrivals.retain(|&arrival| arrival != (customer, position));
            }
        }
        self.loads[end as usize] += amount;
        amount
    }
}
