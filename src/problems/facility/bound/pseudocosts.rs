//! Which site to branch on: the one whose two cases have raised the bound most so far. A site that has no
//! record yet is tried with a short climb.

use super::ascent::Ascent;
use super::case::Origin;
use super::node::{Node, Pace};
use crate::search::{Choice, params};

params! {
    PseudocostParams {
        /// Only so many of the sites most in doubt are compared, since each may need two trials.
        candidates: usize = 16,
        /// A trial only has to rank the sites.
        trial_pace: Pace = Pace::new(20, 1.0, 5).smooth([10, 10], 0.0),
        /// A share this close to 0 or 1 is in no doubt.
        least_doubt: f64 = 0.01,
        /// A case gains about this power of how far it moves the site's share.
        exponent: f64 = 1.5,
    }
}

impl Origin {
    fn distance(&self) -> f64 {
        (if self.is_taken { 1.0 - self.share } else { self.share })
            .max(PARAMS.least_doubt)
            .powf(PARAMS.exponent)
    }
}

/// For each site, left out and taken: the gains for a unit of distance, summed, and their number.
pub(super) struct Pseudocosts(Vec<[(f64, f64); 2]>);

impl Pseudocosts {
    pub(super) fn new(sites: usize) -> Pseudocosts {
        Pseudocosts(vec![[(0.0, 0.0); 2]; sites])
    }

    pub(super) fn record(&mut self, origin: Origin, estimate: f64) {
        let record = &mut self.0[origin.site as usize][usize::from(origin.is_taken)];
        *record = (record.0 + (estimate - origin.estimate).max(0.0) / origin.distance(), record.1 + 1.0);
    }

    /// The node's two children, with the site taken and left out. `ascent` has just climbed at the node.
    pub(super) fn branch(&mut self, ascent: &mut Ascent, mut node: Node) -> (u32, [Node; 2]) {
        let (run, estimate) = (ascent.run, ascent.estimate);
        let doubt = |share: f64| 0.5 - (share - 0.5).abs();
        let mut sites: Vec<(u32, f64)> =
            node.case.free().map(|site| (site, ascent.usage[site as usize])).collect();
        // Among sites in no doubt, leaving out a selected one changes most.
        let urgency = |share: f64| doubt(share) + PARAMS.least_doubt * share;
        let likeliest =
            *sites.iter().max_by(|a, b| urgency(a.1).total_cmp(&urgency(b.1))).expect("a site is free");
        sites.retain(|site| doubt(site.1) > PARAMS.least_doubt && run.rules.side.is_none());
        sites.sort_unstable_by(|a, b| doubt(b.1).total_cmp(&doubt(a.1)));
        sites.truncate(PARAMS.candidates);
        node.depth += 1;
        let child = |node: &Node, (site, share): (u32, f64), is_taken| {
            let mut child = Node { origin: Some(Origin { site, is_taken, estimate, share }), ..node.clone() };
            child.case.choices[site as usize] = if is_taken { Choice::In } else { Choice::Out };
            child
        };
        let mut best = (f64::NEG_INFINITY, likeliest);
        if sites.len() > 1 {
            // All trials and both children then share a matrix without the sites that were just fixed.
            ascent.enter(&mut node);
            for &(site, share) in sites.iter().take_while(|_| !run.is_over()) {
                let gain = |is_taken: bool| {
                    let origin = Origin { site, is_taken, estimate, share };
                    if self.0[site as usize][usize::from(is_taken)].1 == 0.0 {
                        let mut trial = child(&node, (site, share), is_taken);
                        ascent.enter(&mut trial);
                        let is_open = trial.matrix.stranded().is_none()
                            && ascent.climb(&mut trial, PARAMS.trial_pace).is_finite();
                        self.record(
                            origin,
                            if is_open { ascent.estimate } else { run.cutoff() }
                                .min(2.0 * run.cutoff() - estimate),
                        );
                    }
                    let (sum, count) = self.0[site as usize][usize::from(is_taken)];
                    sum / count * origin.distance() + 1e-3 * (run.cutoff() - estimate).abs()
                };
                let merit: f64 = [true, false].map(gain).iter().product();
                if merit > best.0 {
                    best = (merit, (site, share));
                }
            }
        }
        (best.1.0, [true, false].map(|is_taken| child(&node, best.1, is_taken)))
    }
}
