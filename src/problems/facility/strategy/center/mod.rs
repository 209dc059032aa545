//! The least worst distance, by bisection on the radius. Without capacities each radius is a set cover of the
//! customers that have proved hard to reach, with more added whenever a cover misses some. A weighting
//! search then gives the solutions, and a relaxation the first bounds.
//!
//! See `contardo` in `docs/bibliography.md`.

mod reach;
mod relaxation;
mod weighting;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use reach::Reach;
pub(super) use reach::add_the_missed;
use weighting::Weighting;

use super::radius::{Flattened, cover, holders};
use crate::facility::Method;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::greedy;
use crate::facility::methods::polish::Polisher;
use crate::problems::covering::SwapTable;
use crate::search::{
    Choice, Declared, Improver, Rules, Run, improve_in_rounds, improve_while_it_pays, params,
};
use crate::{Result, Solution, Status, set_cover};

params! {
    CenterParams {
        /// A step of the weighting search looks at every selected site, so with more it is too slow.
        most_weighted: usize = 500,
        /// Its work without a better solution before the bounds get their turn, for each customer and site.
        patience_per_pair: u64 = 100,
        /// A cap on that, at a fraction of a second.
        most_patience: u64 = 400_000_000,
        /// How often the lanes exchange solutions within the patience.
        patience_rounds: u64 = 20,
        /// The relaxation takes all customers up to about this many pairs within the radius, since its
        /// fractions miss others than whole covers do.
        most_relaxed_pairs: usize = 2_000_000,
        /// It stops once the radius at which it fails is known to this share.
        relaxed_precision: f64 = 2e-3,
        /// Within this share of the incumbent, all radii are about as hard to rule out, so the last is next.
        last_stretch: f64 = 0.025,
        /// Before that, the radius is at most this share above the bound, since each step up is much harder.
        stride: f64 = 0.006,
        /// It grows by this with each radius, so that a wide range takes few of them.
        stride_growth: f64 = 1.3,
        /// The share of the time left for it, so that the bounds get their turn even while it gains.
        search_time: f64 = 0.6,
        /// With one lane, the share of the time for the proof. The rest is for a better solution.
        proof_time: f64 = 0.5,
    }
}

pub(crate) fn search(prepared: &Prepared, run: &Run, method: Method) -> Result<()> {
    let given = run.start.clone().unwrap_or_else(|| run.rules.required.clone());
    let depth = if method == Method::Greedy { greedy::full_depth(prepared) } else { prepared.horizon() };
    let spread = greedy::farthest_first(prepared, &run.rules, given, depth);
    Polisher::new(prepared, run, 0).settle_or_balance(&spread.into()).map(|found| run.offer(found));
    if method == Method::Greedy {
        return Ok(());
    }
    let nearest = prepared
        .customers()
        .filter_map(|customer| Some((prepared.nearest.get(customer, 0)?.distance, customer)));
    let (lower_bound, remotest) =
        nearest.fold((0.0, 0), |most, next| if next.0 > most.0 { next } else { most });
    run.claim_bound(lower_bound);
    let critical =
        if prepared.service == Service::Nearest { vec![remotest] } else { prepared.customers().collect() };
    let mut bisection =
        Bisection { prepared, run, critical, lanes: run.lanes, lower_bound, stride: f64::INFINITY };
    let (k, entries) = (run.rules.size, run.rules.size * prepared.sites());
    if prepared.service == Service::Nearest
        && method.is_combined()
        && run.rules.side.is_none()
        && run.best().is_some()
        && k <= PARAMS.most_weighted
        && entries <= SwapTable::MOST_ENTRIES
    {
        return with_weighting(bisection, method);
    }
    // Heuristics go first, since one radius can hold up an exact search for good.
    if method != Method::BruteForce {
        bisection.narrow(Method::Heuristic)?;
    }
    if method != Method::Heuristic {
        bisection.narrow(method)?;
    }
    Ok(())
}

fn with_weighting(mut bisection: Bisection, method: Method) -> Result<()> {
    let (prepared, run) = (bisection.prepared, bisection.run);
    let mut searches: Vec<_> =
        (0..run.lanes).map(|lane| Weighting::new(prepared, run, bisection.critical.clone(), lane)).collect();
    let pairs = prepared.customers().len() * prepared.sites();
    let patience = (PARAMS.patience_per_pair * pairs as u64).min(PARAMS.most_patience);
    let round = patience / PARAMS.patience_rounds + 1;
    improve_while_it_pays(run, &mut searches, round, 1);

    let is_small = pairs / run.rules.size <= PARAMS.most_relaxed_pairs;
    bisection.relax(if is_small { prepared.customers().collect() } else { searches[0].critical.clone() })?;
    run.phase(PARAMS.search_time, |run| improve_while_it_pays(run, &mut searches, round, patience));
    if !is_small {
        bisection.relax(searches[0].critical.clone())?;
    }
    if method == Method::Heuristic {
        improve_in_rounds(run, &mut searches, round, patience);
        return Ok(());
    }
    let relaxed = std::mem::replace(&mut bisection.critical, searches[0].critical.clone());
    if !is_small {
        bisection.critical.extend(relaxed);
        bisection.critical.sort_unstable();
        bisection.critical.dedup();
    }
    let prove = |run: &Run| {
        let critical = bisection.critical.clone();
        Bisection {
            prepared,
            run,
            critical,
            lanes: 1,
            lower_bound: bisection.lower_bound,
            stride: PARAMS.stride,
        }
        .narrow(method)
    };
    if run.lanes == 1 {
        run.phase(PARAMS.proof_time, prove)?;
        let patience = if run.time_limit.remaining().is_some() { u64::MAX } else { 0 };
        improve_while_it_pays(run, &mut searches, round, patience);
        return Ok(());
    }
    let (searches, has_ended) =
        (searches.into_iter().map(Mutex::new).collect::<Vec<_>>(), AtomicBool::new(false));
    let lane = |thread: rayon::BroadcastContext| {
        if thread.index() == 0 {
            let result = prove(run);
            has_ended.store(true, Relaxed);
            return result;
        }
        let mut search = searches[thread.index()].lock().unwrap();
        while !run.is_over() && !has_ended.load(Relaxed) {
            search.improve(run.best().as_deref(), round, &run.time_limit).map(|found| run.offer(found));
        }
        Ok(())
    };
    rayon::broadcast(lane).into_iter().collect()
}

struct Bisection<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    /// The customers that a cover has to reach.
    critical: Vec<u32>,
    /// The threads for a cover.
    lanes: usize,
    /// No smaller radius will do.
    lower_bound: f64,
    /// The most that a radius lies above the last one that would not do, as a share.
    stride: f64,
}

enum Answer {
    /// A solution within the radius, give or take rounding, has been offered.
    Yes,
    No,
    /// Go on with larger radii.
    Unknown,
    /// Go on with smaller ones.
    Abandoned,
}

impl Bisection<'_> {
    /// Raises the bound as far as the relaxation on these customers can.
    fn relax(&mut self, customers: Vec<u32>) -> Result<()> {
        let mut multipliers = Vec::new();
        self.critical = customers;
        self.bisect(PARAMS.relaxed_precision, 0.0, |Bisection { prepared, run, critical, .. }, radius| {
            let is_ruled_out = relaxation::rules_out(prepared, run, critical, radius, &mut multipliers);
            Ok(if is_ruled_out { Answer::No } else { Answer::Abandoned })
        })
    }

    fn narrow(&mut self, method: Method) -> Result<()> {
        let last_stretch = if method == Method::Heuristic { 0.0 } else { PARAMS.last_stretch };
        self.bisect(0.0, last_stretch, |bisection, radius| match bisection.prepared.service {
            Service::Nearest => bisection.by_covers(radius, method),
            _ => bisection.by_loss(radius, method),
        })
    }

    /// Stops once the range is within `precision`, and tries its upper end within `last_stretch`, as shares.
    ///
    /// Each round moves one end of the range past the radius, so it ends whatever rounding does. A path's
    /// length depends in its last bits on the end from which it is summed, so the objective alone may not move.
    fn bisect(
        &mut self,
        precision: f64,
        last_stretch: f64,
        mut test: impl FnMut(&mut Self, f64) -> Result<Answer>,
    ) -> Result<()> {
        let (prepared, run) = (self.prepared, self.run);
        let (mut least, mut most) = (self.lower_bound, run.objective().unwrap_or(f64::INFINITY));
        while !run.is_over() && least < most * (1.0 - precision) {
            let radius = match least.midpoint(most) {
                f64::INFINITY => f64::MAX,
                _ if least >= most * (1.0 - last_stretch) => least.max(most * (1.0 - 1e-12)),
                middle if middle < most && least > 0.0 => middle.min(least * (1.0 + self.stride)),
                middle if middle < most => middle,
                _ => least,
            };
            let answer = test(self, radius)?;
            self.stride *= PARAMS.stride_growth;
            most = run.objective().map_or(most, |worst| worst.min(most));
            if matches!(answer, Answer::Yes | Answer::Abandoned) {
                most = most.min(radius);
                continue;
            }
            // Nothing changes for the critical customers until one of them reaches another site.
            let next = |&customer: &u32| {
                prepared.nearest.get(customer, prepared.nearest.within(customer, radius).len())
            };
            least =
                self.critical.iter().filter_map(next).map(|link| link.distance).fold(f64::INFINITY, f64::min);
            match answer {
                Answer::No if least >= run.objective().unwrap_or(f64::INFINITY) => run.claim_exhausted(),
                Answer::No => {
                    self.lower_bound = least;
                    run.claim_bound(least);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn is_within(&self, radius: f64) -> bool {
        self.run.objective().is_some_and(|worst| worst <= radius)
    }

    fn by_covers(&mut self, radius: f64, method: Method) -> Result<Answer> {
        let (prepared, run, k) = (self.prepared, self.run, self.run.rules.size as f64);
        let is_decided = |nested: &Run, _: Option<&Solution>| {
            nested.objective().is_some_and(|sites| sites <= k)
                || nested.bound().is_some_and(|sites| sites > k)
                || run.objective().is_some_and(|worst| worst <= radius)
        };
        while let Some(holders) = holders(prepared, run, &self.critical, radius)? {
            let instance = cover(prepared, holders);
            let rules = match run.rules.side {
                Some(_) => run.rules.resized(Some(run.rules.size)),
                None => Rules::new(self.undominated(radius), None),
            };
            let mut nested = run.nested(&instance, rules, 0.0);
            (nested.effort, nested.fills_time, nested.lanes) = (method.effort(), false, self.lanes);
            nested.observer = Some(&is_decided);
            set_cover::search(
                &instance,
                &nested,
                if method == Method::Heuristic {
                    set_cover::Method::Heuristic
                } else {
                    set_cover::Method::Exact
                },
            )?;
            if self.is_within(radius) {
                return Ok(Answer::Yes);
            }
            let outcome = nested.outcome();
            let Some(found) = outcome.solution().filter(|found| found.objective <= k) else {
                let is_proved = matches!(outcome.status, Status::Infeasible(_))
                    || outcome.bound.is_some_and(|sites| sites > k);
                return Ok(if is_proved { Answer::No } else { Answer::Unknown });
            };
            let selected =
                greedy::farthest_first(prepared, &run.rules, found.selected.clone(), prepared.horizon());
            let selected = run.rules.padded(&selected);
            run.offer(selected.clone());
            if self.is_within(radius)
                || !add_the_missed(prepared, &mut self.critical, &prepared.nearest_rows(&selected), radius)
            {
                return Ok(Answer::Yes);
            }
        }
        Ok(Answer::Unknown)
    }

    /// The run's choices, without the sites that another can stand in for at this radius.
    fn undominated(&self, radius: f64) -> Vec<Choice> {
        let rules = &self.run.rules;
        let Some(reach) = Reach::new(self.prepared, self.run, &self.critical, radius) else {
            return rules.choices.clone();
        };
        let mut choices = vec![Choice::Out; rules.choices.len()];
        reach
            .sites
            .iter()
            .chain(&rules.required)
            .for_each(|&site| choices[site as usize] = rules.choices[site as usize]);
        choices
    }

    /// The radius will do if no customer has to be left out.
    fn by_loss(&self, radius: f64, method: Method) -> Result<Answer> {
        let (prepared, run) = (self.prepared, self.run);
        let Some(holders) = holders(prepared, run, &self.critical, radius)? else {
            return Ok(Answer::Unknown);
        };
        let (ones, loses) = (vec![1.0; self.critical.len()], AtomicBool::new(false));
        let is_decided = |nested: &Run| {
            let is_proved = nested.bound().is_some_and(|lost| lost > 0.0);
            loses.fetch_or(is_proved, Relaxed);
            is_proved || self.is_within(radius)
        };
        let status = Flattened { prepared, run, rules: &run.rules, holders, weights: Some(&ones) }
            .search(method, &is_decided)?
            .status;
        Ok(match loses.into_inner() {
            _ if self.is_within(radius) => Answer::Yes,
            true => Answer::No,
            false if matches!(status, Status::Infeasible(_)) => Answer::No,
            false => Answer::Unknown,
        })
    }
}
