//! One request from start to end: read, solve for each k, and write.

use std::collections::HashSet;
use std::sync::Arc;

use strum::VariantNames;

use super::alternatives::{self, Wish};
use super::clash;
use super::response::{FORMS, check_form};
use super::settings::{Settings, Unclaimed};
use super::solver::{Solver, Task};
use super::{Call, Event, Output, Request, Response, Solvable, Watchdog};
use crate::engines::ModelFormat;
use crate::formats::{Reader, TableOptions};
use crate::labels::{printable, quoted};
use crate::load::side::SideInput;
use crate::load::{Names, Record};
use crate::report::{Alternative, Document, Question, Report, Subject};
use crate::search::DEFAULT_TIME_LIMIT;
use crate::{Error, Monitor, Options, Outcome, Result, Status};

const MODEL_FORMS: [(&str, ModelFormat); 2] = [("lp", ModelFormat::Lp), ("mps", ModelFormat::Mps)];

/// However many alternatives follow it, the best selection has one of at most so many shares of the time.
const MOST_SHARES: usize = 3;

/// A request with its settings typed and checked.
struct Asked<S> {
    settings: Settings,
    tables: TableOptions,
    input: S,
    side: SideInput,
}

struct Session<'a, S: Solvable> {
    asked: Arc<Asked<S>>,
    solver: Solver<'a, S>,
}

pub(super) fn run<S: Solvable>(
    request: &Request,
    monitor: &Monitor,
    listener: &mut dyn FnMut(Event),
) -> Result<Response> {
    let asked = Arc::new(Asked::<S>::new(request)?);
    let (settings, method) = (&asked.settings, asked.method()?);
    let limit = settings.time_limit().or((settings.method_name() == "auto").then_some(DEFAULT_TIME_LIMIT));
    let watchdog = Watchdog::start(limit, monitor);
    let outputs =
        request.outputs.iter().map(|path| Output::prepare(path, &FORMS)).collect::<Result<Vec<_>>>()?;
    let model_output =
        request.write_model.as_deref().map(|path| Output::prepare(path, &MODEL_FORMS)).transpose()?;
    let solver = Solver { method, watchdog, monitor, listener, warnings: Vec::new() };
    let mut session = Session { asked: asked.clone(), solver };

    let mut reader = Reader::new(asked.tables.clone());
    request.data.iter().for_each(|(name, contents)| reader.supply(name, contents.clone()));
    let task = match session.solver.watch(&monitor.sibling(), move || asked.read(reader)) {
        Ok(task) => task?,
        Err(stop) => {
            let side = Some(session.asked.side.clone()).filter(|side| *side != SideInput::default());
            let question = session.asked.question(Record { side, ..Record::default() });
            let seconds = session.solver.watchdog.seconds();
            // The inputs are not all known yet, so no file is safe to write.
            return Ok(session.respond(
                request,
                None,
                vec![Report::new(question, Outcome::unknown(stop), None, &[], seconds)],
            ));
        }
    };
    task.warnings.iter().for_each(|warning| session.solver.warn(warning));
    let stored: Vec<_> =
        task.files.iter().filter(|file| !request.data.contains_key(&file.path)).cloned().collect();
    model_output.iter().try_for_each(|output| output.refuse_inputs(&stored))?;
    for output in &outputs {
        output.refuse_inputs(&stored)?;
        check_form(output, task.loaded.scene().as_ref())?;
    }
    let reports = session.solve_each(&task, model_output).map_err(|error| match error {
        Error::Invalid(message) => Error::invalid(task.loaded.names.render(&message)),
        other => other,
    })?;
    let mut response = Response { inputs: stored, ..session.respond(request, Some(task.loaded), reports) };
    for output in &outputs {
        if !response.fills(output.kind) {
            let warning = format!("there is no solution to write to {}", output.shown);
            response.warnings.push(warning.clone());
            listener(Event::Warning(warning));
        } else if let Err(error) = response.write(output) {
            response.unwritten.push(error);
        }
    }
    Ok(response)
}

impl<S: Solvable> Asked<S> {
    fn new(request: &Request) -> Result<Self> {
        let mut values = Unclaimed::new(request.settings.clone());
        // A problem that has `weights` of its own takes them first.
        let asked = Self {
            settings: values.take()?,
            tables: values.take()?,
            input: values.input()?,
            side: values.take()?,
        };
        values.finish(S::PROBLEM)?;
        asked.settings.check()?;
        asked.side.check(S::PROBLEM)?;
        if asked.settings.evaluate.is_some() && asked.side.alternatives.is_some() {
            return Err(Error::invalid("give --evaluate or --alternatives, not both"));
        }
        for choice in &asked.tables.columns {
            TableOptions::check_choice(choice)
                .map_err(|cause| Error::invalid(format!("--column {}: {cause}", quoted(choice))))?;
        }
        if asked.settings.k.is_some() && !S::TAKES_K {
            return Err(Error::invalid(format!(
                "{} takes no -k; to select k sets, use max-coverage",
                S::PROBLEM
            )));
        }
        if asked.is_range() && (asked.settings.evaluate.is_some() || request.write_model.is_some()) {
            return Err(Error::invalid("--evaluate and --write-model need one k, not a range"));
        }
        Ok(asked)
    }

    fn is_range(&self) -> bool {
        self.settings.k.as_ref().is_some_and(|k| k.is_range)
    }

    fn method(&self) -> Result<S::Method> {
        let (name, known) = (self.settings.method_name(), S::Method::VARIANTS.join(", "));
        let refusal = || format!("{} has no method {}; choose from {known}", S::PROBLEM, quoted(name));
        name.parse().map_err(|_| Error::invalid(refusal()))
    }

    fn read(&self, mut reader: Reader) -> Result<Task<S>> {
        let (settings, loaded) = (&self.settings, Arc::new(self.input.load(&mut reader, &self.side)?));
        let instance_files = reader.files.len();
        let mut ids = |flag: &str, text: &Option<String>| {
            text.as_ref().map(|text| reader.ids(flag, text, &loaded.names.items)).transpose()
        };
        let require = joined(ids("--require", &settings.require)?, &loaded.side.require);
        let options = Options {
            constraints: loaded.side.constraints(&require).into(),
            require,
            forbid: joined(ids("--forbid", &settings.forbid)?, &loaded.side.forbid),
            start: ids("--start", &settings.start)?.or(ids("--evaluate", &settings.evaluate)?),
            gap: settings.gap,
            epsilon: settings.epsilon,
            seed: settings.seed,
            threads: settings.threads,
            certify: settings.certify,
            losses: settings.losses,
            then_median: self.side.then.is_some(),
            ..Options::default()
        };
        reader.finish()?;
        Ok(Task { loaded, options, files: reader.files, instance_files, warnings: reader.warnings })
    }

    fn question(&self, record: Record) -> Question {
        let options = serde_json::to_value(&self.input).expect("settings are plain data");
        Question {
            problem: S::PROBLEM,
            method: self.settings.method_name().into(),
            seed: self.settings.seed,
            input: Record { tables: self.tables.clone(), options, ..record },
        }
    }

    fn sizes(&self, task: &Task<S>) -> Vec<Option<usize>> {
        if let Some(sizes) = &self.settings.k {
            return sizes.values.iter().copied().map(Some).collect();
        }
        let given = task.options.start.iter().flatten().chain(&task.options.require);
        let evaluated = (S::TAKES_K && self.settings.evaluate.is_some())
            .then(|| given.collect::<HashSet<_>>().len().max(1));
        vec![evaluated.or(task.loaded.k)]
    }
}

impl<S: Solvable> Session<'_, S> {
    fn solve_each(
        &mut self,
        task: &Task<S>,
        model_output: Option<Output<ModelFormat>>,
    ) -> Result<Vec<Report>> {
        let (sizes, names) = (self.asked.sizes(task), &task.loaded.names);
        model_output.map(|output| self.write_model(task, sizes[0], output)).transpose()?;
        let takes_a_start = matches!(self.asked.settings.method_name(), "auto" | "exact" | "heuristic");
        let (mut options, mut reports, mut clock) = (task.options.clone(), Vec::new(), 0.0);
        for (done, &k) in sizes.iter().enumerate() {
            let (outcome, alternatives) = self.answer(task, k, options.clone(), sizes.len() - done - 1)?;
            if let Some(solution) = outcome.solution().filter(|_| takes_a_start) {
                options.start = Some(solution.selected.clone());
            }
            let question = self.asked.question(Record {
                files: task.files[..task.instance_files].to_vec(),
                k,
                require: names.of_items(&options.require),
                forbid: names.of_items(&options.forbid),
                side: task.loaded.side.is_used.then(|| self.asked.side.clone()),
                ..Record::default()
            });
            let began = std::mem::replace(&mut clock, self.solver.watchdog.seconds());
            let report = |outcome| {
                Report::new(
                    question.clone(),
                    outcome,
                    Some(&*task.loaded),
                    &options.constraints,
                    clock - began,
                )
            };
            let mut best = report(outcome);
            best.planning.alternatives =
                alternatives.map(|found| found.into_iter().map(report).filter_map(Alternative::of).collect());
            reports.push(best);
            if let Some(Some(next)) = sizes.get(done + 1).filter(|_| self.solver.is_out_of_time()) {
                self.solver.warn(&format!("stopped before k = {next}"));
                break;
            }
        }
        Ok(reports)
    }

    /// The outcome for one k, and any alternatives, in their share of the time with the `later` values of k.
    fn answer(
        &mut self,
        task: &Task<S>,
        k: Option<usize>,
        options: Options,
        later: usize,
    ) -> Result<(Outcome, Option<Vec<Outcome>>)> {
        let (side, solver) = (&self.asked.side, &mut self.solver);
        let solves = 1 + side.alternatives.unwrap_or(0);
        let mut outcome = solver.solve(task, k, options, (1 + later) * solves.min(MOST_SHARES))?;
        if let Status::Infeasible(reason) = &mut outcome.status
            && !task.options.constraints.is_empty()
            && self.asked.settings.evaluate.is_none()
        {
            *reason = clash::explain(solver, task, k);
        }
        let Some(count) = side.alternatives.filter(|_| outcome.solution().is_some()) else {
            return Ok((outcome, None));
        };
        let wish = Wish { count, differ: side.differ.unwrap_or(1), later_solves: later * solves };
        let found = alternatives::find(solver, task, k, &mut outcome, wish)?;
        Ok((outcome, Some(found)))
    }

    fn write_model(&mut self, task: &Task<S>, k: Option<usize>, output: Output<ModelFormat>) -> Result<()> {
        let (loaded, method, options) = (task.loaded.clone(), self.solver.method, task.options.clone());
        let shown = output.shown.clone();
        let work = move || {
            let model = S::model(Call { instance: &loaded.instance, k, method, options: &options })?;
            output.write((legend(&loaded.names, output.kind) + &model.into_text(output.kind)).as_bytes())
        };
        self.solver.watch(&Monitor::default(), work).unwrap_or_else(|_| {
            self.solver.warn(&format!("stopped before the model was written to {shown}"));
            Ok(())
        })
    }

    fn respond(self, request: &Request, subject: Option<Arc<dyn Subject>>, reports: Vec<Report>) -> Response {
        Response {
            document: Document {
                reports,
                is_range: self.asked.is_range(),
                shows_losses: self.asked.settings.losses,
                subject,
            },
            warnings: self.solver.warnings,
            unwritten: Vec::new(),
            inputs: Vec::new(),
            data: request.data.clone(),
        }
    }
}

/// The items of a list and of a column, each once.
fn joined(listed: Option<Vec<u32>>, matching: &[u32]) -> Vec<u32> {
    let mut seen = HashSet::new();
    listed.iter().flatten().chain(matching).copied().filter(|&item| seen.insert(item)).collect()
}

/// Comments that give each item's label. A model's own names hold only positions, which every solver reads.
fn legend(names: &Names, format: ModelFormat) -> String {
    let line = |item: u32| {
        // Some readers refuse lines of over 255 characters.
        let label: String = printable(&names.items.get(item)).chars().take(60).collect();
        format!("{} x{}: {label}\n", format.comment(), item + 1)
    };
    (0..names.items.len() as u32).map(line).collect()
}
