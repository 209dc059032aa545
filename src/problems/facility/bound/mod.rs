//! The Lagrangian relaxation of the least total cost: each customer pays a price, its multiplier, instead of
//! having to be served. It gives the bound, solutions, the tree, and a smaller model for HiGHS.
//!
//! See `cornuejols` and `fisher` in `docs/bibliography.md`.

mod ascent;
mod augmented;
mod branch;
mod case;
mod cover;
mod dual;
mod matrix;
mod node;
mod pseudocosts;
mod shares;
mod subgradient;

use std::sync::Arc;

use ascent::Ascent;
pub(super) use branch::Brancher;
use case::Case;
pub(super) use node::{Node, Pace};
use rand::RngExt;

use super::instance::distances::Link;
use super::instance::prepared::{Prepared, Service};
use super::model::{Options, formulate};
use crate::proof::Step;
use crate::search::{Candidate, Choice, Formulation, Random, Run, SideMultipliers, Visit, params};

params! {
    RootParams {
        /// A first multiplier bears one part in this many spans of an opening cost. A low start is the
        /// quicker to mend.
        opening_divisor: usize = 8,
        /// The checker's arithmetic spans multipliers up to this many times the bound.
        most_multiplier: f64 = 1e8,
        /// The multipliers only have to adjust to a few more sites, so a dive takes few steps between picks.
        dive_pace: Pace = Pace::new(50, 0.3, 10).smooth([16, 40], 0.05).persistent(),
        /// A dive selects at once every site that this share of the steps picked.
        sure_share: f64 = 0.97,
        /// The share of the other picks that it selects at a time, which keeps its levels few.
        quota: f64 = 0.15,
        /// HiGHS gets no further than its first LP on a model with more pairs than this.
        most_pairs: usize = 150_000,
        /// The model gives a customer this many links for each one below its multiplier. An imaginary site
        /// stands for the rest at little loss.
        links_per_cheap_link: usize = 3,
        /// With these on top, a customer with few such links has a choice too.
        spare_links: usize = 12,
        /// Whole demands can be pushed far, so with up to this many sites they keep every link.
        few_sites: usize = 200,
    }
}

/// The relaxation of the whole instance.
pub(super) struct Root<'a> {
    ascent: Ascent<'a>,
    pub(super) node: Node,
    bound: f64,
}

impl<'a> Root<'a> {
    /// Without `multipliers`, each customer begins at the cost of a site that is likely to be open.
    pub(super) fn new(prepared: &'a Prepared<'a>, run: &'a Run<'a>, multipliers: Option<Vec<f64>>) -> Self {
        let guess = |customer| {
            let cost = prepared
                .nearest
                .first(customer, prepared.span / 2 + 2)
                .last()
                .map_or(0.0, |&link| prepared.cost(customer, link));
            cost + prepared.instance.opening_costs.iter().take(1).sum::<f64>()
                / (PARAMS.opening_divisor * prepared.span) as f64
        };
        let multipliers = multipliers.unwrap_or_else(|| prepared.customers().map(guess).collect());
        let mut case = Case { choices: run.rules.choices.clone(), served: Vec::new() };
        // A proof has to record what the rules decide, so its tree does that.
        if !run.certifies() {
            case.propagate(&run.rules, &mut Visit::new(run));
        }
        Root {
            ascent: Ascent::new(prepared, run),
            node: Node {
                case,
                multipliers,
                side: SideMultipliers::default(),
                matrix: Arc::default(),
                depth: 0,
                centre: Default::default(),
                origin: None,
            },
            bound: f64::NEG_INFINITY,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.ascent.dual.work
    }

    /// Raises the run's bound. Returns the sites in the bound.
    pub(super) fn climb(&mut self, pace: Pace) -> Option<Candidate> {
        let (run, node) = (self.ascent.run, &mut self.node);
        self.ascent.enter(node);
        node.matrix.stranded().is_none().then_some(())?;
        self.bound = self.ascent.climb(node, pace);
        if node.multipliers.iter().all(|&multiplier| multiplier < PARAMS.most_multiplier * self.bound) {
            run.prove_bound(self.bound, || {
                vec![Step::Multipliers(node.proof_multipliers(&run.rules)), Step::Close]
            });
        } else {
            run.prove_bound(0.0, || vec![Step::Close]);
        }
        self.bound.is_finite().then(|| self.ascent.sketch(node))
    }

    /// The shares that are not 0, and the price of a site, after a climb by the augmented Lagrangian method.
    pub(super) fn shares(&self) -> (&[(u32, f32)], f64) {
        (&self.node.centre.shares, self.node.centre.price)
    }

    /// Lets that method's climbs seek the price at which the LP has so many sites more than k.
    pub(super) fn aim(&mut self, surplus: f64) {
        self.node.centre.surplus = surplus;
    }

    /// Selects the sites that the steps favour, a few at a time, and lets the multipliers adjust in between.
    /// `noise` blurs their order.
    pub(super) fn dive(&mut self, noise: f64, random: &mut Random) -> Option<Candidate> {
        self.dive_from(&[], noise, random)
    }

    /// As [`Self::dive`], with some sites selected or left out beforehand.
    pub(super) fn dive_from(
        &mut self,
        decided: &[(u32, bool)],
        noise: f64,
        random: &mut Random,
    ) -> Option<Candidate> {
        let (ascent, mut node) = (&mut self.ascent, self.node.clone());
        for &(site, is_open) in decided {
            node.case.choices[site as usize] = if is_open { Choice::In } else { Choice::Out };
        }
        (Choice::In.among(&node.case.choices).count() <= ascent.run.rules.size).then_some(())?;
        let mut is_first = true;
        loop {
            ascent.enter(&mut node);
            node.matrix.stranded().is_none().then_some(())?;
            let bound = Some(ascent.climb(&mut node, PARAMS.dive_pace)).filter(|bound| bound.is_finite())?;
            let leaders = ascent.leaders(0.0);
            if ascent.is_tight || leaders.is_empty() || ascent.run.is_over() {
                return Some(ascent.sketch(&node));
            }
            let favour = |site: u32| (ascent.usage[site as usize] + noise * random.random::<f64>(), site);
            let mut favourites: Vec<(f64, u32)> = leaders.into_iter().map(favour).collect();
            favourites.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            let is_sure = |site: u32| ascent.usage[site as usize] > PARAMS.sure_share;
            let doubtful = favourites.iter().filter(|favourite| !is_sure(favourite.1)).count();
            let (mut quota, mut is_claimed) =
                (1 + (doubtful as f64 * PARAMS.quota) as usize, vec![false; node.multipliers.len()]);
            for (_, site) in favourites {
                // Two sites that want the same customers are rivals, and the multipliers must speak between
                // them.
                let mut customers = Vec::new();
                ascent.dual.for_each_taken(&node.matrix, &node.multipliers, site, |customer, share| {
                    customers.extend((share > 0.0).then_some(customer as usize))
                });
                if is_sure(site) {
                    node.case.take(site, ascent.run);
                } else if quota > 0 && !customers.iter().any(|&customer| is_claimed[customer]) {
                    node.case.take(site, ascent.run);
                    quota -= 1;
                    customers.iter().for_each(|&customer| is_claimed[customer] = true);
                }
            }
            if std::mem::take(&mut is_first) {
                let penalties = ascent.dual.penalties(&node.matrix, &node.multipliers);
                let hopeless = |site: &&u32| {
                    ascent.usage[**site as usize] == 0.0
                        && ascent.run.prunes(bound + ascent.dual.penalty(&penalties, **site).0)
                };
                ascent.dual.free.iter().filter(hopeless).for_each(|&site| node.case.leave(site));
            }
            if !node.case.propagate(&ascent.run.rules, &mut Visit::new(ascent.run)) {
                return Some(Choice::In.among(&node.case.choices).collect::<Vec<_>>().into());
            }
        }
    }
}

/// The model without the sites and pairs that these multipliers rule out, if it is small enough for HiGHS.
pub(super) fn reduced_model<'a>(
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    root: &Node,
) -> Option<Formulation<'a>> {
    let (mut ascent, mut node) = (Ascent::new(prepared, run), root.clone());
    ascent.enter(&mut node);
    node.matrix.stranded().is_none().then_some(())?;
    let bound = ascent.climb(&mut node, Pace::new(1, 0.0, 1).smooth([0, 0], 0.0));
    let (best, slack) = (run.best(), run.cutoff() - bound);
    ascent.fix(&mut node, bound);
    let (penalties, mut surcharges) =
        (ascent.dual.penalties(&node.matrix, &node.multipliers), vec![0.0; prepared.sites()]);
    ascent
        .dual
        .free
        .iter()
        .for_each(|&site| surcharges[site as usize] = ascent.dual.penalty(&penalties, site).0);

    // The incumbent stays in the model, so that HiGHS can begin from it.
    let mut choices = node.case.choices;
    let mut homes = vec![Vec::new(); node.multipliers.len()];
    if let Some(best) = &best {
        let is_open = prepared.flags(&best.selected);
        let contradicted =
            choices.iter_mut().zip(is_open).filter(|(choice, is_open)| choice.fixed() == Some(!is_open));
        contradicted.for_each(|(choice, _)| *choice = Choice::Free);
        best.assignment.iter().for_each(|row| {
            homes[row.customer as usize].push(Link { site: row.site, distance: row.distance })
        });
    }
    let (mut all, mut pairs) = (Vec::new(), 0);
    for ((customer, mut links), &multiplier) in prepared.customers().zip(homes).zip(&node.multipliers) {
        let (mut beyond, mut below, homes) = (None, 0, links.len());
        for link in prepared.nearest.links(customer).filter(|link| choices[link.site as usize] != Choice::Out)
        {
            let (at, cost) = (link.site as usize, prepared.cost(customer, link));
            below += usize::from(cost <= multiplier);
            if cost - multiplier > slack {
                break;
            }
            if links.len() > PARAMS.links_per_cheap_link * below + PARAMS.spare_links
                && (prepared.service != Service::Packing || prepared.sites() > PARAMS.few_sites)
            {
                beyond = Some(cost);
                break;
            }
            if surcharges[at] + (cost - multiplier).max(0.0) <= slack
                && !links[..homes].iter().any(|home| home.site == link.site)
            {
                links.push(link);
            }
            if choices[at] == Choice::In && prepared.rooms[at] == f64::INFINITY {
                break;
            }
        }
        pairs += links.len();
        (pairs <= PARAMS.most_pairs).then_some(())?;
        all.push(Options { links, beyond });
    }
    Some(formulate(prepared, &run.rules, &choices, all, None))
}
