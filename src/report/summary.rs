//! A few aligned lines for a person.

use super::numbers::{at_least, at_most, number, percent, rounded};
use super::planning::{Planning, RuleRow, Standing};
use super::{Document, Report};
use crate::labels::printable;
use crate::{Progress, Stop};

/// The selection is cut short after this many characters.
const SELECTION_WIDTH: usize = 200;

/// With `whole`, the selection is never shortened.
pub(crate) fn to_summary(document: &Document, whole: bool) -> String {
    let last = document.reports.last().expect("a document has a report");
    let files = last.question.input.files.iter().map(|file| format!("{} as {}", file.shown(), file.format));
    let mut lines = Vec::new();
    if !document.summary().is_empty() {
        lines.push(line("read", format!("{}: {}", files.collect::<Vec<_>>().join(", "), document.summary())));
    }
    for file in &last.question.input.files {
        lines.extend(
            file.columns.iter().map(|columns| line("columns", format!("{}: {columns}", file.shown()))),
        );
    }
    if !document.is_range {
        lines.extend(findings(last, whole));
        lines.extend(planning(document, last));
    }
    lines.push(line(
        "time",
        format!("{:.2} s", document.reports.iter().map(|report| report.seconds).sum::<f64>()),
    ));
    let mut text = aligned(&lines);
    if document.is_range {
        let header = ["k", "objective", "bound", "gap", "status", "selected"].map(String::from).to_vec();
        let rows = document.reports.iter().map(|report| trade_off(report, whole));
        text += &format!("\n{}", aligned(&[header].into_iter().chain(rows).collect::<Vec<_>>()));
    }
    text
}

fn line(caption: &str, text: String) -> Vec<String> {
    vec![caption.into(), text]
}

/// The caption and the text for a figure that a solver reports.
pub(super) fn figure_line(name: &str, value: f64) -> (String, String) {
    let text = match name {
        "confidence" => format!("{}, for the bound and any certified gap", at_least(value)),
        "certified_gap" => at_most(value),
        "linearised_objective" | "spread_before" => number(value),
        _ => rounded(value),
    };
    (name.replace('_', " "), text)
}

/// An objective or a bound, with its unit where that is known.
fn measure(report: &Report, value: f64) -> String {
    format!("{} {}", number(value), report.details.unit).trim_end().into()
}

pub(super) fn findings(report: &Report, whole: bool) -> Vec<Vec<String>> {
    let stop = match report.stop {
        Stop::Proved => "proved",
        Stop::Gap => "stopped at the gap",
        Stop::TimeLimit => "stopped at the time limit",
        Stop::Interrupt => "interrupted",
        Stop::Finished => "finished",
    };
    let mut lines = vec![line("status", format!("{} ({stop})", report.status))];
    lines.extend(report.objective.map(|objective| line("objective", measure(report, objective))));
    let kind = if report.figures.standard_error.is_some() { "estimated gap" } else { "gap" };
    let gap = report.gap.map(|gap| format!(" ({kind} {})", percent(gap))).unwrap_or_default();
    lines.extend(report.bound.map(|bound| line("bound", measure(report, bound) + &gap)));
    lines.extend(report.planning.then.iter().map(|then| line("then median", standing(then, ""))));
    lines.extend(
        report.details.lines.iter().map(|(caption, text)| line(caption, printable(text).into_owned())),
    );
    if report.objective.is_some() {
        let text = counted_labels(&report.selected, whole);
        let hint = if text.ends_with('…') { " (all of them with --json or -o FILE.csv)" } else { "" };
        lines.push(line("selected", text + hint));
    }
    lines
}

/// How many labels there are, and as many of them as fit on a line or two.
pub(super) fn counted_labels(labels: &[String], whole: bool) -> String {
    match labels.len() {
        0 => "0".into(),
        count => format!("{count}: {}", shortened(labels, if whole { usize::MAX } else { SELECTION_WIDTH })),
    }
}

/// The rules, the losses where they were asked for, and the alternatives.
fn planning(document: &Document, report: &Report) -> Vec<Vec<String>> {
    let Planning { constraints, losses, alternatives, .. } = &report.planning;
    let mut lines = Vec::new();
    for rows in constraints.chunk_by(RuleRow::is_of_one_rule) {
        let value = |row: &RuleRow| match &row.group {
            _ if row.counts_pairs => "kept".to_owned(),
            Some(group) => format!("{group} {}", number(row.value)),
            None => number(row.value),
        };
        let values = shortened(&rows.iter().map(value).collect::<Vec<_>>(), SELECTION_WIDTH);
        lines.push(line("rule", format!("{}: {values}", printable(&rows[0].rule))));
    }
    if let Some(losses) = losses.as_ref().filter(|losses| document.shows_losses && !losses.is_empty()) {
        let loss = |(label, loss): (&String, &Option<f64>)| {
            format!("{label} {}", loss.map_or("needed".into(), number))
        };
        let texts: Vec<_> = report.selected.iter().zip(losses).map(loss).collect();
        lines.push(line("losses", shortened(&texts, SELECTION_WIDTH)));
    }
    for (place, alternative) in (2..).zip(alternatives.iter().flatten()) {
        let changes = ["with", "without"]
            .into_iter()
            .zip(alternative.changes(report).map(|items| document.labels(&items)));
        let changes = changes.filter(|(_, labels)| !labels.is_empty());
        let changes: String = changes
            .map(|(word, labels)| format!("; {word} {}", shortened(&labels, SELECTION_WIDTH / 2)))
            .collect();
        lines.push(line(
            &format!("plan {place}"),
            standing(&alternative.standing, &report.details.unit) + &changes,
        ));
    }
    lines
}

fn standing(standing: &Standing, unit: &str) -> String {
    let bound = standing
        .bound
        .filter(|_| standing.status != "optimal")
        .map(|bound| format!(", bound {}", number(bound)));
    let value = format!("{} {unit}", number(standing.objective));
    format!("{} ({}{})", value.trim_end(), standing.status, bound.unwrap_or_default())
}

fn trade_off(report: &Report, whole: bool) -> Vec<String> {
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    vec![
        or_dash(report.question.input.k.map(|k| k.to_string())),
        or_dash(report.objective.map(|objective| measure(report, objective))),
        or_dash(report.bound.map(|bound| measure(report, bound))),
        or_dash(report.gap.map(percent)),
        report.status.into(),
        shortened(&report.selected, if whole { usize::MAX } else { 40 }),
    ]
}

/// The labels that fit in `width`, and dots for the rest.
fn shortened(labels: &[String], width: usize) -> String {
    let mut text = String::new();
    for (at, label) in labels.iter().enumerate() {
        text += if at == 0 { "" } else { ", " };
        if text.len() > width {
            return text + "…";
        }
        text += &printable(label);
    }
    text
}

/// A solve's time, and as much as is known of its objective, bound and gap.
pub(crate) fn progress_line(progress: Progress) -> String {
    let figures = [
        ("best", progress.objective.map(number)),
        ("bound", progress.bound.map(number)),
        ("gap", progress.gap().map(percent)),
    ];
    let known = figures.into_iter().filter_map(|(name, text)| Some(format!("  {name} {}", text?)));
    format!("{:.1} s{}", progress.seconds, known.collect::<String>())
}

/// Rows as text, with their columns lined up.
pub(crate) fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count());
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
