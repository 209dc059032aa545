//! One run of HiGHS, on a thread of its own. Dropping the [`Job`] interrupts it and joins it. If HiGHS is deaf
//! just then, [`threads`] keeps the run until it ends, so the caller is still on time.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, TryRecvError, channel};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use good_lp::Variable;
use highs::{HighsModelStatus, HighsSolutionStatus};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use super::{Model, threads};

const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;

/// How long a dropped job waits for HiGHS. One that listens answers within a node of its tree, and a longer wait
/// would slow each solve that our own tree wins while HiGHS is deaf.
const JOIN_PATIENCE: Duration = Duration::from_millis(20);
/// How often a paused run looks whether the process is exiting.
const EXIT_POLL: Duration = Duration::from_millis(20);
/// A pause is worth its two switches of thread after this many simplex iterations.
const ITERATIONS_PER_TURN: i64 = 100;
/// About how many nanoseconds a simplex iteration takes: a fixed part, and one for each row and column.
const ITERATION_WORK: u64 = 20_000;
const ITERATION_WORK_PER_LINE: u64 = 20;
/// HiGHS's feasibility jump heuristic heeds neither interrupt nor clock, so it runs only where it has time to
/// end. This is about three times what it and the presolve before it take for each entry of the matrix.
const JUMP_SECONDS_PER_ENTRY: f64 = 3e-5;
/// These hear no interrupt, so with no deadline nothing would stop them. A run with a start can do without them.
const DEAF_HEURISTICS: [&str; 4] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
];

pub(crate) struct Settings {
    /// Costs are multiplied by this inside HiGHS. Events carry unscaled values.
    pub(crate) scale: f64,
    pub(crate) cost_cap: f64,
    /// Tighten the tolerances, because the objective cannot be rounded to a unit.
    pub(crate) strict: bool,
    pub(crate) seed: u64,
    /// HiGHS reads its own clock in many places where it does not ask for an interrupt.
    pub(crate) deadline: Option<Instant>,
    /// Send [`Event::Paused`] and wait for [`Job::resume`], instead of running freely.
    pub(crate) pauses: bool,
    /// The variables that are not 0 in a solution to start from.
    pub(crate) start: Option<Vec<(Variable, f64)>>,
}

pub(crate) enum Event {
    Solution(Vec<f64>),
    Bound(f64),
    /// `work` estimates the nanoseconds spent so far from the count of simplex iterations.
    Paused {
        work: u64,
    },
    End(End),
}

pub(crate) enum End {
    Optimal(f64),
    Infeasible,
    OutOfTime,
    Failed(String),
}

pub(crate) struct Job {
    events: Receiver<Event>,
    /// Dropping it is the interrupt.
    resume: Option<Sender<()>>,
    /// The run, until there is room for it to start.
    waiting: Option<Box<dyn FnOnce() + Send>>,
    thread: Option<ThreadId>,
}

/// The HiGHS thread's end of a job.
struct Link {
    events: Sender<Event>,
    resume: Receiver<()>,
    scale: f64,
    /// Set when the job pauses.
    work_per_iteration: Option<u64>,
    bound: Cell<f64>,
    iterations: Cell<i64>,
}

impl Job {
    pub(crate) fn start(model: &Model, settings: Settings) -> Job {
        let ((report, events), (resume, resumed)) = (channel(), channel());
        let model = model.clone();
        let link = Link {
            events: report,
            resume: resumed,
            scale: settings.scale,
            work_per_iteration: settings.pauses.then(|| {
                ITERATION_WORK
                    + ITERATION_WORK_PER_LINE * (model.variables.len() + model.constraints.len()) as u64
            }),
            bound: Cell::new(f64::NAN),
            iterations: Cell::new(0),
        };
        let run = move || {
            let end = solve(model, &settings, &link).unwrap_or_else(End::Failed);
            let _ = link.events.send(Event::End(end));
        };
        Job { events, resume: Some(resume), waiting: Some(Box::new(run)), thread: None }
    }

    pub(crate) fn next(&mut self, patience: Duration) -> Option<Event> {
        if let Some(run) = self.waiting.take_if(|_| threads::has_room()) {
            match threads::spawn(run) {
                Ok(thread) => self.thread = Some(thread),
                Err(error) => return Some(Event::End(End::Failed(format!("it got no thread: {error}")))),
            }
        }
        match self.events.recv_timeout(patience) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Event::End(End::Failed("its thread ended".into()))),
        }
    }

    pub(crate) fn resume(&self) {
        self.resume.as_ref().map(|resume| resume.send(()));
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.resume = None;
        let Some(thread) = self.thread else { return };
        let deadline = Instant::now() + JOIN_PATIENCE;
        loop {
            match self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(_) => {}
                Err(RecvTimeoutError::Disconnected) => return threads::join(thread),
                Err(RecvTimeoutError::Timeout) => return threads::keep_stopped(thread),
            }
        }
    }
}

fn solve(model: Model, settings: &Settings, link: &Link) -> Result<End, String> {
    if model.variables.is_empty() {
        let _ = link.events.send(Event::Solution(Vec::new()));
        return Ok(End::Optimal(model.constant));
    }
    let start = settings.start.as_ref().map(|start| model.dense(start));
    let has_integers =
        model.variables.iter_variables_with_def().any(|(_, definition)| definition.is_integer());
    let mut highs = model.load(settings.scale, settings.cost_cap)?;
    highs.set_option("threads", 1);
    highs.set_option("mip_rel_gap", 0.0);
    highs.set_option("mip_abs_gap", 0.0);
    highs.set_option("random_seed", (settings.seed % i32::MAX as u64) as i32);
    if let Some(deadline) = settings.deadline {
        let left = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
        highs.set_option("time_limit", left);
        // SAFETY: the pointer is that of a live model.
        let entries = unsafe { highs_sys::Highs_getNumNz(highs.as_mut_ptr()) };
        if entries as f64 * JUMP_SECONDS_PER_ENTRY > left {
            highs.set_option("mip_heuristic_run_feasibility_jump", false);
        }
    } else if start.is_some() {
        DEAF_HEURISTICS.into_iter().for_each(|heuristic| highs.set_option(heuristic, false));
    }
    if settings.strict {
        highs.set_option("mip_feasibility_tolerance", 1e-9);
    }
    if let Some(start) = &start {
        // A start that HiGHS rejects costs only time.
        let _ = highs.try_set_solution(Some(start), None, None, None);
    }
    // SAFETY: `link` outlives the solve, and with one thread HiGHS calls back only on this one.
    unsafe {
        highs_sys::Highs_setCallback(
            highs.as_mut_ptr(),
            Some(callback),
            std::ptr::from_ref(link).cast_mut().cast(),
        );
        for kind in [SIMPLEX_INTERRUPT, IPM_INTERRUPT, IMPROVING_SOLUTION, MIP_INTERRUPT] {
            highs_sys::Highs_startCallback(highs.as_mut_ptr(), kind);
        }
    }
    if !link.is_wanted() {
        return Err("it was stopped".into());
    }
    let solved = highs.try_solve().map_err(|status| format!("{status:?}"))?;
    if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
        let _ = link.events.send(Event::Solution(solved.get_solution().columns().to_vec()));
    }
    match solved.status() {
        HighsModelStatus::Optimal => {
            let dual = solved.double_info_value(c"mip_dual_bound").ok().filter(|_| has_integers);
            Ok(End::Optimal(dual.unwrap_or_else(|| solved.objective_value()) / settings.scale))
        }
        HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(End::Infeasible),
        HighsModelStatus::ReachedTimeLimit => Ok(End::OutOfTime),
        other => Err(format!("{other:?}")),
    }
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    link: *mut c_void,
) {
    // SAFETY: HiGHS passes pointers that are valid for the call or null, and the link that `solve` gave it.
    let (Some(state), reply, Some(link)) =
        (unsafe { (state.as_ref(), reply.as_mut(), link.cast::<Link>().as_ref()) })
    else {
        return;
    };
    if kind == IMPROVING_SOLUTION && !state.mip_solution.is_null() {
        // SAFETY: HiGHS gives the array's length beside it.
        let values =
            unsafe { std::slice::from_raw_parts(state.mip_solution, state.mip_solution_size as usize) };
        let _ = link.events.send(Event::Solution(values.to_vec()));
    }
    match (kind, reply) {
        (MIP_INTERRUPT, Some(reply)) => reply.user_interrupt = c_int::from(!link.report(state)),
        // Only a model with no integers gets these.
        (SIMPLEX_INTERRUPT | IPM_INTERRUPT, Some(reply)) => {
            reply.user_interrupt = c_int::from(!link.is_wanted())
        }
        _ => {}
    }
}

impl Link {
    /// Says whether the caller is still there.
    fn report(&self, state: &HighsCallbackDataOut) -> bool {
        if state.mip_dual_bound.is_finite()
            && self.bound.replace(state.mip_dual_bound) != state.mip_dual_bound
        {
            let _ = self.events.send(Event::Bound(state.mip_dual_bound / self.scale));
        }
        let iterations = state.mip_total_lp_iterations;
        match self.work_per_iteration {
            Some(each) if iterations > self.iterations.get() + ITERATIONS_PER_TURN => {
                self.iterations.set(iterations);
                self.events.send(Event::Paused { work: each * iterations as u64 }).is_ok()
                    && self.is_resumed()
            }
            _ => self.is_wanted(),
        }
    }

    fn is_wanted(&self) -> bool {
        self.resume.try_recv() != Err(TryRecvError::Disconnected) && !threads::is_exiting()
    }

    fn is_resumed(&self) -> bool {
        loop {
            match self.resume.recv_timeout(EXIT_POLL) {
                Err(RecvTimeoutError::Timeout) if !threads::is_exiting() => {}
                answer => return answer.is_ok(),
            }
        }
    }
}
