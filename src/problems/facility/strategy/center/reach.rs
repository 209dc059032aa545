//! The set cover that one radius poses, for some of the customers and without the dominated sites.

use std::sync::Arc;

use crate::facility::instance::prepared::{NO_SITE, Prepared};
use crate::facility::strategy::radius::holders;
use crate::graph::Rows;
use crate::problems::covering::SetSystem;
use crate::search::{Choice, Run, params};

params! {
    ReachParams {
        /// The most words in the bit sets of the sites that are kept, at 8 bytes each. Further sites are kept
        /// without being compared with.
        most_words: usize = 4_000_000,
    }
}

pub(super) struct Reach {
    pub(super) system: Arc<SetSystem>,
    /// The customer of each element. Those that a required site reaches are left out.
    pub(super) customers: Vec<u32>,
    /// The site of each set.
    pub(super) sites: Vec<u32>,
    /// For each site, a set that reaches all that it does, or `NO_SITE` if it reaches nobody.
    pub(super) stand_ins: Vec<u32>,
    pub(super) work: u64,
}

impl Reach {
    /// `None` if time or memory runs out.
    pub(super) fn new(prepared: &Prepared, run: &Run, customers: &[u32], radius: f64) -> Option<Reach> {
        let mut holders = holders(prepared, run, customers, radius).ok()??;
        let mut customers = customers.to_vec();
        if !run.rules.required.is_empty() {
            let is_open =
                |sites: &&[u32]| sites.iter().all(|&site| run.rules.choices[site as usize] != Choice::In);
            customers =
                holders.iter().zip(customers).filter(|row| is_open(&row.0)).map(|row| row.1).collect();
            holders = holders.iter().filter(is_open).map(|sites| sites.iter().copied()).collect();
        }
        let members = holders.transposed(prepared.sites());
        let mut order: Vec<u32> =
            (0..prepared.sites() as u32).filter(|&site| !members[site].is_empty()).collect();
        order.sort_by_key(|&site| !members[site].len());
        let (words, mut bits) = (customers.len().div_ceil(64), Vec::<u64>::new());
        let (mut kept, mut sites, mut stand_ins) =
            (Rows::default(), Vec::new(), vec![NO_SITE; prepared.sites()]);
        let (mut kept_holders, mut work) = (vec![Vec::<u32>::new(); customers.len()], 0);
        for site in order {
            let own = &members[site];
            let rivals =
                own.iter().map(|&element| &kept_holders[element as usize]).min_by_key(|sets| sets.len())?;
            let holds_all = |&&set: &&u32| {
                let bits = &bits[set as usize * words..];
                work += 10;
                own.iter().all(|&element| bits[element as usize / 64] >> (element % 64) & 1 == 1)
            };
            if let Some(&set) = rivals.iter().find(holds_all) {
                stand_ins[site as usize] = set;
                continue;
            }
            let (set, first) = (sites.len() as u32, bits.len());
            if first + words <= PARAMS.most_words {
                bits.resize(first + words, 0);
                for &element in own {
                    bits[first + element as usize / 64] |= 1 << (element % 64);
                    kept_holders[element as usize].push(set);
                }
            }
            stand_ins[site as usize] = set;
            sites.push(site);
            kept.push(own.iter().copied());
        }
        work += (12 * holders.entries().len() + 30 * prepared.sites()) as u64;
        Some(Reach {
            system: Arc::new(SetSystem::from_members(kept, customers.len())),
            customers,
            sites,
            stand_ins,
            work,
        })
    }

    /// Whether some customer has no site within the radius.
    pub(super) fn has_a_hole(&self) -> bool {
        self.system.holders.iter().any(<[u32]>::is_empty)
    }
}

/// Of the customers beyond the radius that are not `critical` yet, adds the farthest from each site, since they
/// lie apart. Says whether there was any.
pub(crate) fn add_the_missed(
    prepared: &Prepared,
    critical: &mut Vec<u32>,
    rows: &[crate::Assignment],
    radius: f64,
) -> bool {
    let mut missed: Vec<_> =
        prepared.customers().map(|customer| (NO_SITE, f64::INFINITY, customer)).collect();
    rows.iter().for_each(|row| missed[row.customer as usize] = (row.site, row.distance, row.customer));
    // A critical one is covered, and can be beyond the radius only by rounding.
    critical.iter().for_each(|&customer| missed[customer as usize].1 = 0.0);
    missed.retain(|service| service.1 > radius);
    missed.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    missed.dedup_by_key(|service| service.0);
    critical.extend(missed.iter().map(|service| service.2));
    !missed.is_empty()
}
