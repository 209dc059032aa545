//! From a rough selection to a valid solution, and on to a local optimum.

use rand::RngExt;

use super::anneal::{Schedule, anneal};
use super::swaps::Swaps;
use crate::Assignment;
use crate::facility::assignment::repack::Repacking;
use crate::facility::assignment::{Assigned, assign};
use crate::facility::instance::components::Components;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::search::{Candidate, Random, Run, Side, Tabu, params, random};

params! {
    PolishParams {
        /// A short annealing moves each customer a few times.
        work_per_customer: u64 = 3000,
        /// With this on top, a tiny instance gets some moves too.
        spare_work: u64 = 20_000,
        /// Short annealings to spend on finding room for everyone. Most selections need only the first try.
        repair_lengths: [u64; 2] = [1, 20],
        /// A repair has to accept some detours to make room.
        repair_heat: f64 = 0.1,
        /// Short annealings to spend on fitting whole customers into sites that cost something.
        repack_length: u64 = 4,
        /// A polish should stay near its start, so it is cooler.
        polish_heat: f64 = 0.05,
        /// Under side constraints a polish takes this many tabu steps, and one more for each site, which is
        /// enough to mend the rules that a sketch breaks.
        tabu_steps: u64 = 30,
    }
}

pub(crate) struct Polisher<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    /// These are made when they are first needed.
    swaps: Option<Swaps<'a>>,
    components: Option<Components<'a>>,
    tabu: Option<Tabu<'a, Swaps<'a>>>,
    pub(crate) random: Random,
    work: u64,
}

impl<'a> Polisher<'a> {
    pub(crate) fn new(prepared: &'a Prepared<'a>, run: &'a Run<'a>, stream: u64) -> Self {
        Polisher {
            prepared,
            run,
            swaps: None,
            components: None,
            tabu: None,
            random: random(run.seed, stream),
            work: 0,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
            + self.swaps.as_ref().map_or(0, |swaps| swaps.work)
            + self.tabu.as_ref().map_or(0, |tabu| tabu.work)
    }

    /// Assigns the customers to the sketch's sites, filled up to k. Its rows, if any, are a hint.
    pub(crate) fn settle(&mut self, sketch: &Candidate) -> Option<Candidate> {
        let prepared = self.prepared;
        let selected = prepared.filled(&self.run.rules, &sketch.selected);
        let Assigned::Done { rows, .. } = assign(prepared, &selected, &self.run.time_limit, &mut self.work)
        else {
            return None;
        };
        self.made_whole(selected, rows)
    }

    /// The plan with these `rows` of a flow, and with each customer at one site if that is asked for.
    pub(crate) fn made_whole(&mut self, selected: Vec<u32>, mut rows: Vec<Assignment>) -> Option<Candidate> {
        let prepared = self.prepared;
        if prepared.service != Service::Packing || rows.len() == prepared.customers().len() {
            return Some(Candidate { selected, assignment: rows });
        }
        // Few customers are split by the flow. They are the ones to find room for.
        rows.retain(|row| prepared.instance.share(row.customer, row.amount) == 1.0);
        let rough = Candidate { selected, assignment: rows };
        PARAMS.repair_lengths.into_iter().find_map(|length| {
            self.annealed(
                &rough,
                Schedule { heat: PARAMS.repair_heat, work: self.brief() * length, keeps_sites: true },
            )
        })
    }

    /// As [`Self::settle`], but moves sites between connected components, and to larger ones, if they have no
    /// room.
    pub(crate) fn settle_or_balance(&mut self, sketch: &Candidate) -> Option<Candidate> {
        let (prepared, rules) = (self.prepared, &self.run.rules);
        let components = self.components.get_or_insert_with(|| Components::new(prepared, rules));
        let balanced = components.balanced(&prepared.filled(rules, &sketch.selected));
        self.settle(&balanced.into())
    }

    /// A local optimum near the sketch, which need not be valid itself.
    pub(crate) fn polish(&mut self, sketch: &Candidate) -> Option<Candidate> {
        let (prepared, run) = (self.prepared, self.run);
        if let Some(side) = run.rules.side.as_deref().filter(|_| prepared.service == Service::Nearest) {
            let selected = self.walk(side, &sketch.selected)?;
            return self.settle(&selected.into());
        }
        if prepared.service == Service::Nearest {
            let swaps = self.swaps.get_or_insert_with(|| Swaps::new(prepared, &run.rules));
            let selected = swaps.descend(&run.rules.with_required(&sketch.selected), &run.time_limit);
            return self.settle(&selected.into());
        }
        if self.repacks()
            && let Some(Some(found)) =
                self.repack(&run.rules.with_required(&sketch.selected), PARAMS.repack_length)
        {
            return Some(found);
        }
        let schedule = Schedule { heat: PARAMS.polish_heat, work: self.brief(), keeps_sites: false };
        let start = self.settle_or_balance(sketch);
        let rough = Candidate {
            selected: prepared.filled(&run.rules, &sketch.selected),
            assignment: sketch.assignment.clone(),
        };
        self.annealed(start.as_ref().unwrap_or(&rough), schedule).or(start)
    }

    /// Whether sites cost something and take whole customers, so that good selections have little room to spare.
    pub(crate) fn repacks(&self) -> bool {
        self.prepared.service == Service::Packing
            && self.prepared.may_select_fewer
            && self.run.rules.side.is_none()
    }

    /// The whole customers at these sites, if `length` short annealings find room for them. The outer `None` says
    /// that even split they would not beat the incumbent.
    pub(crate) fn repack(&mut self, selected: &[u32], length: u64) -> Option<Option<Candidate>> {
        let (prepared, run) = (self.prepared, self.run);
        self.work += (500 * prepared.customers().len()) as u64;
        let Assigned::Done { rows, multipliers } =
            assign(prepared, selected, &run.time_limit, &mut self.work)
        else {
            return None;
        };
        let flow = Candidate { selected: selected.to_vec(), assignment: rows };
        let allowance = Some(run.cutoff() - prepared.total(&flow)).filter(|&allowance| allowance > 0.0)?;
        let work = length * self.brief();
        self.work += work;
        let repacking = Repacking::new(prepared, selected, &flow.assignment, &multipliers, allowance);
        Some(
            repacking
                .anneal(work, &mut self.random, &run.time_limit)
                .map(|assignment| Candidate { assignment, ..flow }),
        )
    }

    /// The best selection that obeys the side constraints on a short tabu search from `start`.
    fn walk(&mut self, side: &'a Side, start: &[u32]) -> Option<Vec<u32>> {
        let (prepared, run) = (self.prepared, self.run);
        let tabu = self.tabu.get_or_insert_with(|| {
            Tabu::new(
                Swaps::landscape(prepared, &run.rules),
                &run.rules,
                side,
                1.0,
                random(run.seed, self.random.random()),
            )
        });
        tabu.forget();
        tabu.begin_at(start);
        tabu.fill(false, &run.time_limit);
        tabu.walk(PARAMS.tabu_steps + start.len() as u64, &run.time_limit);
        tabu.best().map(<[u32]>::to_vec)
    }

    /// Offers a local optimum near the sketch, unless the run is over.
    pub(crate) fn offer_polished(&mut self, sketch: Option<Candidate>) {
        let run = self.run;
        if let Some(found) = sketch.filter(|_| !run.is_over()).and_then(|sketch| self.polish(&sketch)) {
            run.offer(found);
        }
    }

    /// The work of a short annealing.
    pub(crate) fn brief(&self) -> u64 {
        self.prepared.customers().len() as u64 * PARAMS.work_per_customer + PARAMS.spare_work
    }

    /// The best that annealing meets, if it serves everyone.
    pub(crate) fn annealed(&mut self, start: &Candidate, schedule: Schedule) -> Option<Candidate> {
        let (prepared, run) = (self.prepared, self.run);
        let mut found = anneal(prepared, &run.rules, start, schedule, &mut self.random, &run.time_limit);
        self.work += schedule.work;
        if prepared.service != Service::Packing {
            return self.settle(&found);
        }
        found.selected = prepared.filled(&run.rules, &found.selected);
        (found.assignment.len() == prepared.customers().len()).then_some(found)
    }
}
