//! Customers, sites, the distances between them, and what to optimise.

pub(super) mod catchment;
pub(super) mod components;
pub(super) mod distances;
mod evaluator;
pub(super) mod nearest;
pub(super) mod prepared;
pub(super) mod reverse_lists;

use petgraph::visit::{GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::constraints::Covering;
use crate::graph::{Network, Rows, edges_of};
use crate::search::MAGNITUDE;
use crate::{Error, Result};
use distances::{Distances, Link, Places, Rounding};

/// A load or a distance that is above its limit by no more than this share of it is within the limit, so
/// that 0.1 + 0.2 fits into 0.3.
pub(crate) const LENIENCE: f64 = 1e-12;

/// What makes one choice of sites better than another.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The least sum of weight times distance, plus the opening costs.
    #[default]
    Median,
    /// The least worst distance.
    Center,
    /// The most weight served within this distance.
    Coverage(f64),
    /// The fewest sites that serve everyone within this distance.
    Count(f64),
}

impl Objective {
    /// The longest distance at which a customer may be served.
    pub(crate) fn reach(self) -> f64 {
        match self {
            Objective::Median | Objective::Center => f64::INFINITY,
            Objective::Coverage(radius) | Objective::Count(radius) => radius * (1.0 + LENIENCE),
        }
    }
}

/// Customers and candidate sites, each counted from 0.
///
/// Until a `with_` method says otherwise, each customer has a demand of 1 and goes whole to one site, a
/// site has no capacity and no opening cost, and the objective is [`Objective::Median`].
#[derive(Debug, Clone)]
pub struct Instance {
    pub(crate) distances: Distances,
    pub(crate) demands: Vec<f64>,
    /// `None` where the demands are the weights.
    pub(crate) weights: Option<Vec<f64>>,
    pub(crate) capacities: Vec<f64>,
    pub(crate) opening_costs: Vec<f64>,
    pub(crate) objective: Objective,
    pub(crate) split: bool,
    /// What counts as served under `Coverage` and `Count`.
    pub(crate) covering: Covering,
    /// Whether `Count` adds up opening costs in place of 1 for each site.
    pub(crate) counts_costs: bool,
    /// Under `Median`, nobody is served from farther than this.
    pub(crate) radius: Option<f64>,
    /// Under `Median`, a customer may go unserved at the cost of this distance.
    pub(crate) penalty: Option<f64>,
    /// `[x, y]` or `[longitude, latitude]`, where they are known. Distances never depend on these.
    pub(crate) positions: Option<Places<[f64; 2]>>,
}

impl Instance {
    pub(crate) fn new(distances: Distances) -> Instance {
        let (customers, sites) = distances.counts();
        Instance {
            distances,
            demands: vec![1.0; customers],
            weights: None,
            capacities: vec![f64::INFINITY; sites],
            opening_costs: vec![0.0; sites],
            objective: Objective::Median,
            split: false,
            covering: Covering::default(),
            counts_costs: false,
            radius: None,
            penalty: None,
            positions: None,
        }
    }

    /// Customers and sites at nodes of a petgraph graph. A distance is that of the shortest path from the
    /// customer to the site, by the `length` of each edge.
    pub fn from_graph<G: IntoEdgeReferences + NodeIndexable + GraphProp>(
        graph: G,
        customers: &[G::NodeId],
        sites: &[G::NodeId],
        length: impl FnMut(G::EdgeRef) -> f64,
    ) -> Result<Instance> {
        let (edges, index) = (edges_of(graph, length), |node| graph.to_index(node) as u32);
        check_range("length", edges.iter().map(|edge| edge.value), 0.0, MAGNITUDE)?;
        let nodes = Places { customers: customers.to_vec(), sites: sites.to_vec() }.map(index);
        if let Some(node) =
            nodes.customers.iter().chain(&nodes.sites).find(|&&node| node as usize >= graph.node_bound())
        {
            return Err(Error::invalid(format!("the graph has no node {node}")));
        }
        Ok(Instance::new(Distances::Network(
            Network::new(graph.node_bound(), &edges, graph.is_directed()),
            nodes,
        )))
    }

    /// Customers and sites at `[x, y]`, with straight-line distances.
    pub fn from_points(
        customers: impl Into<Vec<[f64; 2]>>,
        sites: impl Into<Vec<[f64; 2]>>,
        rounding: Rounding,
    ) -> Result<Instance> {
        let (customers, sites) = (customers.into(), sites.into());
        check_range("coordinate", customers.iter().chain(&sites).flatten().copied(), -MAGNITUDE, MAGNITUDE)?;
        let places = Places { customers, sites };
        Ok(Instance { positions: Some(places.clone()), ..Instance::new(Distances::Plane(places, rounding)) })
    }

    /// Customers and sites at `[longitude, latitude]` in degrees, with great-circle distances in metres.
    pub fn from_lon_lat(
        customers: impl Into<Vec<[f64; 2]>>,
        sites: impl Into<Vec<[f64; 2]>>,
    ) -> Result<Instance> {
        let (customers, sites) = (customers.into(), sites.into());
        check_range("longitude", customers.iter().chain(&sites).map(|point| point[0]), -180.0, 360.0)?;
        check_range("latitude", customers.iter().chain(&sites).map(|point| point[1]), -90.0, 90.0)?;
        let places = Places { customers, sites };
        Ok(Instance { positions: Some(places.clone()), ..Instance::new(Distances::on_globe(&places)) })
    }

    /// Distances as `(customer, site, distance)`. A pair that is missing or infinite is forbidden.
    pub fn from_costs(customers: usize, sites: usize, costs: &[(u32, u32, f64)]) -> Result<Instance> {
        if let Some((customer, site, _)) =
            costs.iter().find(|cost| cost.0 as usize >= customers || cost.1 as usize >= sites)
        {
            return Err(Error::invalid(format!(
                "the pair ({customer}, {site}) is outside {customers} customers and {sites} sites, counted from 0"
            )));
        }
        let allowed = costs.iter().filter(|cost| cost.2 != f64::INFINITY);
        check_range("distance", allowed.clone().map(|cost| cost.2), 0.0, MAGNITUDE)?;
        let rows = Rows::grouped(
            customers,
            allowed.map(|&(customer, site, distance)| (customer, Link { site, distance })),
        );
        let mut last_customer = vec![usize::MAX; sites];
        for (customer, links) in rows.iter().enumerate() {
            for link in links {
                if std::mem::replace(&mut last_customer[link.site as usize], customer) == customer {
                    return Err(Error::invalid(format!(
                        "the pair ({customer}, {}) is listed twice",
                        link.site
                    )));
                }
            }
        }
        Ok(Instance::new(Distances::listed(rows.iter().map(<[Link]>::to_vec), sites)))
    }

    /// How much capacity each customer uses.
    pub fn with_demands(self, demands: impl Into<Vec<f64>>) -> Result<Instance> {
        Ok(Instance { demands: checked("demand", demands.into(), self.customers())?, ..self })
    }

    /// What each customer's distance is multiplied by. Without this, it is the demand.
    pub fn with_weights(self, weights: impl Into<Vec<f64>>) -> Result<Instance> {
        Ok(Instance { weights: Some(checked("weight", weights.into(), self.customers())?), ..self })
    }

    /// The most demand that each site can serve. It may be infinite.
    pub fn with_capacities(self, capacities: impl Into<Vec<f64>>) -> Result<Instance> {
        let capacities = capacities.into();
        let finite =
            capacities.iter().map(|&capacity| if capacity == f64::INFINITY { 0.0 } else { capacity });
        checked("capacity", finite.collect(), self.sites())?;
        Ok(Instance { capacities, ..self })
    }

    /// What selecting each site adds to [`Objective::Median`]. If any is above 0, k is an upper limit.
    pub fn with_opening_costs(self, costs: impl Into<Vec<f64>>) -> Result<Instance> {
        Ok(Instance { opening_costs: checked("opening cost", costs.into(), self.sites())?, ..self })
    }

    /// What to optimise.
    pub fn with_objective(self, objective: Objective) -> Result<Instance> {
        if let Objective::Coverage(radius) | Objective::Count(radius) = objective {
            check_range("radius", [radius].into_iter(), 0.0, MAGNITUDE)?;
        }
        Ok(Instance { objective, ..self })
    }

    /// Whether several sites may share a customer's demand.
    pub fn with_split(self, split: bool) -> Instance {
        Instance { split, ..self }
    }

    pub(crate) fn with_positions(self, positions: Option<Places<[f64; 2]>>) -> Instance {
        Instance { positions, ..self }
    }

    /// How many customers there are.
    pub fn customers(&self) -> usize {
        self.demands.len()
    }

    /// How many sites there are to choose from.
    pub fn sites(&self) -> usize {
        self.capacities.len()
    }

    /// A median for the same customers and sites, with these links and no opening costs. If it `leaves_out`, one
    /// more site, with no capacity, stands for being left out.
    pub(crate) fn relinked(&self, links: Rows<Link>, leaves_out: bool) -> Instance {
        let distances = Distances::Table(links, self.sites() + usize::from(leaves_out));
        let mut median = Instance::new(distances).with_split(self.split);
        (median.demands, median.weights) = (self.demands.clone(), self.weights.clone());
        median.capacities[..self.sites()].copy_from_slice(&self.capacities);
        median
    }

    pub(crate) fn weights(&self) -> &[f64] {
        self.weights.as_deref().unwrap_or(&self.demands)
    }

    /// Whether a site adds to the objective, so that a selection may have fewer than k.
    pub(crate) fn charges_for_sites(&self) -> bool {
        match self.objective {
            Objective::Median => self.opening_costs.iter().any(|&cost| cost > 0.0),
            Objective::Count(_) => true,
            Objective::Center | Objective::Coverage(_) => false,
        }
    }

    /// The longest distance at which a customer may be served.
    pub(crate) fn reach(&self) -> f64 {
        self.radius.map_or(self.objective.reach(), |radius| radius * (1.0 + LENIENCE))
    }

    /// What selecting a site adds to the objective.
    pub(crate) fn site_cost(&self, site: u32) -> f64 {
        match self.objective {
            Objective::Count(_) if !self.counts_costs => 1.0,
            Objective::Median | Objective::Count(_) => self.opening_costs[site as usize],
            Objective::Center | Objective::Coverage(_) => 0.0,
        }
    }

    /// Whether a customer may go unserved.
    pub(crate) fn may_leave_out(&self) -> bool {
        matches!(self.objective, Objective::Coverage(_))
            || self.covering.share.is_some()
            || self.penalty.is_some()
    }

    /// The part of a customer that this amount of its demand is.
    pub(crate) fn share(&self, customer: u32, amount: f64) -> f64 {
        let demand = self.demands[customer as usize];
        if amount == demand { 1.0 } else { amount / demand }
    }
}

fn checked(what: &str, values: Vec<f64>, count: usize) -> Result<Vec<f64>> {
    if values.len() != count {
        return Err(Error::invalid(format!(
            "{count} values are needed for the {what}, not {}",
            values.len()
        )));
    }
    check_range(what, values.iter().copied(), 0.0, MAGNITUDE)?;
    Ok(values)
}

fn check_range(what: &str, mut values: impl Iterator<Item = f64>, least: f64, most: f64) -> Result<()> {
    match values.find(|value| !(least..=most).contains(value)) {
        Some(value) => Err(Error::invalid(format!("the {what} {value:?} is not from {least:?} to {most:?}"))),
        None => Ok(()),
    }
}
