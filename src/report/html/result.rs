//! The page of a result, or of a range of them.

use super::{Bar, Chart, Figure, Page, Series, View, counted, facility, map, network, planning, rounded};
use crate::load::maps::Scene;
use crate::report::numbers::{at_least, at_most};
use crate::report::planning::RuleRow;
use crate::report::shares::Share;
use crate::report::summary::findings;
use crate::report::{Alternative, Document, Report};
use crate::{Problem, Progress};

/// Each plan on the map adds a trip for every customer to the page.
const MOST_DRAWN_ALTERNATIVES: usize = 7;
/// A longer range of k gets no pictures of its graph, since each takes a layout.
const MOST_GRAPHS: usize = 50;

pub(crate) fn to_html(document: &Document) -> String {
    let scene = document.scene();
    let scene = scene.as_ref();
    let views = document.reports.iter().map(|report| with_alternatives(document, report, scene)).collect();
    let mut page = Page::new(document.reports[0].question.problem.into(), views);
    page.map = scene.and_then(map::of_scene);
    draw_graphs(document, &mut page.views);
    if document.is_range {
        page.overview = trade_off(&document.reports, scene);
    }
    page.render()
}

/// Puts a picture at the top of each view of a graph problem. A range of k has a curve already.
fn draw_graphs(document: &Document, views: &mut [View]) {
    let Some(subject) = document.subject.as_ref().filter(|_| views.len() <= MOST_GRAPHS) else { return };
    let format = document.reports[0].question.input.files.first().map_or("", |file| &file.format);
    let Some(sketcher) = subject.instance().sketcher(format) else { return };
    let layouts = network::Layouts::new(views.len());
    for (report, view) in document.reports.iter().zip(views).filter(|pair| pair.0.objective.is_some()) {
        let (sketch, (noun, caption)) =
            (sketcher(&report.items, document.reports.len()), wording(report, None));
        let curve = network::curve(&sketch, noun, &caption).filter(|_| !document.is_range);
        view.charts.splice(
            ..0,
            network::picture(&sketch, &subject.names().items, &layouts).into_iter().chain(curve),
        );
    }
}

/// What a problem selects, and what its objective is.
fn wording(report: &Report, scene: Option<&Scene>) -> (&'static str, String) {
    let (noun, objective) =
        match (report.question.problem, report.question.input.options["objective"].as_str()) {
            (Problem::SetCover, _) => ("set", "Total cost"),
            (Problem::MaxCoverage, _) => ("set", "Weight covered"),
            (Problem::MaxVertexCover, _) => ("node", "Edge weight covered"),
            (Problem::Influence, _) => ("seed", "Expected spread"),
            (Problem::Immunize, _) => ("node", "Expected spread left"),
            (Problem::Line, Some("influence")) => ("node", "Expected reach"),
            _ => ("site", "Total distance"),
        };
    (noun, scene.map_or(objective.to_owned(), facility::objective_caption))
}

/// What the page calls an item.
fn title(document: &Document, scene: Option<&Scene>, item: u32) -> String {
    scene.map_or_else(|| document.labels(&[item]).concat(), |scene| scene.site_title(item))
}

fn with_alternatives(document: &Document, report: &Report, scene: Option<&Scene>) -> View {
    let (noun, caption) = wording(report, scene);
    let objective = |report: &Report| report.objective.map(rounded).unwrap_or_default();
    let other = |(place, other): (usize, &Alternative)| {
        let (other, difference) = (&*other.report, planning::difference(report, &other.report));
        let mut view = view(document, other, scene);
        view.title = format!("Plan {place}: {}", counted(other.selected.len(), noun));
        view.lead = view.lead.replace("other choice", "other choice that differs from the plans before it");
        View { standing: format!("{} ({difference})", objective(other)), ..view }
    };
    let is_drawn = scene.is_some_and(|scene| scene.instance.positions.is_some());
    // A result that was read back from its JSON lacks the assignments of its alternatives.
    let has_trips = |other: &&Alternative| !other.report.assignment.is_empty();
    let drawn = report.planning.alternatives.iter().flatten().take_while(has_trips);
    let drawn = drawn.take(if is_drawn { MOST_DRAWN_ALTERNATIVES } else { 0 });
    View {
        standing: objective(report),
        others: (2..).zip(drawn).map(other).collect(),
        comparison: planning::alternatives(report, &caption, |item| title(document, scene, item)),
        ..view(document, report, scene)
    }
}

fn view(document: &Document, report: &Report, scene: Option<&Scene>) -> View {
    let (noun, caption) = wording(report, scene);
    let mut view = View { k: report.question.input.k, facts: facts(document, report), ..View::default() };
    let Some(objective) = report.objective else {
        return View {
            title: "No solution".to_owned(),
            lead: report.reason.clone().unwrap_or_default(),
            ..view
        };
    };
    let (verdict, sentence) = quality(report);
    let chosen = counted(report.selected.len(), noun);
    view.title = if report.status == "optimal" {
        format!("The best {chosen}")
    } else {
        format!("A choice of {chosen}")
    };
    view.lead = format!("Chosen from {}.", document.summary());
    view.charts.extend(planning::rules(report));
    match scene {
        Some(scene) => facility::describe(report, scene, &mut view),
        None => view.charts.extend(selection(document, report, noun)),
    }
    view.charts.extend(planning::losses(report, &caption, |item| title(document, scene, item)));
    for (labels, verb) in
        [(&report.question.input.require, "required"), (&report.question.input.forbid, "ruled out")]
    {
        if !labels.is_empty() {
            view.lead += &format!(" With {} {verb}.", counted(labels.len(), noun));
            view.facts.push((verb.to_owned(), labels.join(", ")));
        }
    }
    let rules = report.planning.constraints.chunk_by(RuleRow::is_of_one_rule).count();
    if rules > 0 {
        view.lead += &format!(" Under {}.", counted(rules, "rule"));
    }
    view.lead += &format!(" {sentence}");
    let error = report.figures.standard_error;
    let note = error.map(|error| format!("standard error {}", rounded(error))).unwrap_or_default();
    let covered = report.details.covered_share.filter(|&share| share < 1.0);
    let note = covered.map_or(note, |share| format!("{} of the weight is covered", at_least(share)));
    view.figures.extend([Figure::new(&caption, rounded(objective), note), verdict]);
    view.figures.extend(report.planning.then.iter().map(|then| {
        let note = if then.status == "optimal" { "the least among plans as good" } else { "the least found" };
        Figure::new("Then: total distance", rounded(then.objective), note)
    }));
    view.charts.extend(progress(&report.history, &caption));
    view
}

fn quality(report: &Report) -> (Figure, String) {
    let bound = report.bound.map(|bound| format!("the bound is {}", rounded(bound)));
    let (probability, certified) = (report.figures.confidence.map(at_least), report.figures.certified_gap);
    let (value, note, sentence): (String, String, _) = match (bound, report.gap.map(at_most)) {
        _ if report.status == "optimal" => {
            ("Optimal".into(), "proved".into(), "No other choice does better.".into())
        }
        // The probability is that of the certified gap. The plain one starts from an estimate.
        (Some(bound), _)
            if let Some((probability, gap)) = probability.as_ref().zip(certified.map(at_most)) =>
        {
            let sentence = format!(
                "With a probability of at least {probability}, no other choice does more than {gap} better."
            );
            (format!("Within {gap}"), format!("{bound}, with a probability of {probability}"), sentence)
        }
        (Some(bound), Some(gap)) if report.figures.standard_error.is_some() => {
            let bound = probability
                .map_or(bound.clone(), |chance| format!("{bound}, with a probability of {chance}"));
            (format!("About {gap}"), bound, format!("The gap of {gap} to the bound is an estimate."))
        }
        (Some(bound), Some(gap)) => {
            (format!("Within {gap}"), bound, format!("No other choice does more than {gap} better."))
        }
        _ => ("Not known".into(), "no gap to a bound".into(), "A better choice may exist.".to_owned()),
    };
    (Figure::new("Quality", value, note), sentence)
}

/// A chart of each of the problem's shares, or else the bare labels.
fn selection(document: &Document, report: &Report, noun: &str) -> Vec<Chart> {
    let chart = |(title, values): Share| {
        let bar = |(label, &value): (&String, &f64)| Bar {
            label: label.clone(),
            value,
            limit: None,
            text: rounded(value),
        };
        let mut bars: Vec<_> = report.selected.iter().zip(&values).map(bar).collect();
        bars.sort_by(|one, other| other.value.total_cmp(&one.value));
        Chart::bars(title, bars)
    };
    let shares = document.subject.iter().flat_map(|subject| subject.instance().shares(&report.items));
    let mut charts: Vec<_> = shares.map(chart).collect();
    if charts.is_empty() {
        charts.push(Chart::labels(&format!("The chosen {noun}s"), report.selected.clone()));
    }
    charts
}

/// The points of `[objective, bound]` at each x.
fn with_bounds(values: impl Iterator<Item = (f64, [Option<f64>; 2])> + Clone) -> [Series; 2] {
    [(0, "Best found"), (1, "Bound: nothing is better")].map(|(at, name)| Series {
        name,
        points: values
            .clone()
            .filter_map(|(x, values)| Some([x, values[at].filter(|y| y.is_finite())?]))
            .collect(),
    })
}

fn progress(history: &[Progress], caption: &str) -> Option<Chart> {
    let series = with_bounds(history.iter().map(|now| (now.seconds, [now.objective, now.bound])));
    let chart = Chart::lines("The search over time", ["Seconds", caption], true, series)?;
    Some(chart.with_note("The best possible value lies between the lines. Where they meet, it is proved."))
}

fn trade_off(reports: &[Report], scene: Option<&Scene>) -> Vec<Chart> {
    let (noun, caption) = wording(&reports[0], scene);
    let k = |report: &Report| report.question.input.k.unwrap_or_default();
    let series =
        with_bounds(reports.iter().map(|report| (k(report) as f64, [report.objective, report.bound])));
    let curve =
        Chart::lines(&format!("How many {noun}s?"), [&format!("Number of {noun}s"), &caption], false, series);
    let row = |report: &Report| {
        let figures = [report.objective.map(rounded), report.bound.map(rounded), report.gap.map(at_most)];
        let figures = figures.map(|text| text.unwrap_or_else(|| "–".to_owned()));
        [k(report).to_string()].into_iter().chain(figures).chain([report.status.to_owned()]).collect()
    };
    let header = ["k", &caption, "Bound", "Gap", "Status"].map(String::from).to_vec();
    let table = Chart::table("The trade-off", [header].into_iter().chain(reports.iter().map(row)).collect());
    curve
        .map(|curve| curve.with_note("Choose a point to see that result."))
        .into_iter()
        .chain([table])
        .collect()
}

fn facts(document: &Document, report: &Report) -> Vec<(String, String)> {
    let question = &report.question;
    let files = question.input.files.iter().map(|file| {
        (
            file.role.clone(),
            format!("{} ({})", file.path.rsplit(['/', '\\']).next().unwrap_or_default(), file.format),
        )
    });
    let found = findings(report, false).into_iter().filter(|line| line[0] != "selected");
    let run = [
        ("size", document.summary().to_owned()),
        ("method", format!("{}, seed {}, {:.2} s", question.method, question.seed, report.seconds)),
        ("made by", format!("nodeselect {}", env!("CARGO_PKG_VERSION"))),
    ];
    let found = found.map(|line| (line[0].clone(), line[1].clone()));
    files.chain(found).chain(run.map(|(caption, text)| (caption.to_owned(), text))).collect()
}
