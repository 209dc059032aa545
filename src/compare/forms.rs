//! A comparison as a table for a person, as CSV and as JSON.

use super::summary::{Comparison, Standing};
use crate::labels::printable;
use crate::report::aligned;

const HEADER: [&str; 7] =
    ["method", "mean ratio", "worst ratio", "guarantee", "worst proved", "optimal", "mean time"];

impl Comparison {
    pub(crate) fn to_table(&self) -> String {
        let notes: String = self.notes().iter().map(|note| format!("{}\n", printable(note))).collect();
        format!(
            "{}\n\n{}{}{notes}",
            self.headline(),
            aligned(&self.rows()),
            if notes.is_empty() { "" } else { "\n" }
        )
    }

    /// A row for each method.
    pub(crate) fn to_csv(&self) -> Vec<u8> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        self.methods.iter().for_each(|standing| writer.serialize(standing).expect("a standing is flat"));
        writer.into_inner().expect("memory takes every write")
    }

    pub(crate) fn to_json(&self) -> Vec<u8> {
        let mut json = serde_json::to_vec_pretty(self).expect("every key is a string");
        json.push(b'\n');
        json
    }

    fn headline(&self) -> String {
        let count =
            |holds: fn(&super::Case) -> bool| self.instances.iter().filter(|case| holds(case)).count();
        let parts = [
            (count(|case| case.proved), "with a proved optimum"),
            (
                count(|case| !case.proved && case.reference.is_some()),
                "with only a bound, which stands in for the optimum",
            ),
            (count(|case| case.is_infeasible()), "infeasible"),
            (
                count(|case| case.reference.is_none() && !case.is_infeasible()),
                "left out for lack of a solution or a bound",
            ),
        ];
        let parts: Vec<_> =
            parts.iter().filter(|part| part.0 > 0).map(|(count, what)| format!("{count} {what}")).collect();
        let all = self.instances.len();
        format!("{}, {all} instance{}: {}", self.problem, if all == 1 { "" } else { "s" }, parts.join("; "))
    }

    /// The header, and a row for each method that ran.
    fn rows(&self) -> Vec<Vec<String>> {
        let ran = self.methods.iter().filter(|standing| standing.mean_seconds.is_some());
        [HEADER.map(String::from).to_vec()].into_iter().chain(ran.map(row)).collect()
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (at, Standing { method, refused, unsolved, cut_short, .. }) in self.methods.iter().enumerate() {
            notes.extend(self.refusal(at).map(|reason| format!("{method} refused {refused}: {reason}")));
            notes.extend((*unsolved > 0).then(|| format!("{method} found no solution to {unsolved}")));
            notes.extend(
                (*cut_short > 0).then(|| format!("{method} was stopped by --time-limit on {cut_short}")),
            );
        }
        notes
    }
}

fn row(standing: &Standing) -> Vec<String> {
    let ratio = |ratio: Option<f64>| ratio.map(|ratio| format!("{ratio:.4}"));
    let guarantee = standing.guarantee_formula.zip(ratio(standing.guarantee));
    let cells = [
        Some(standing.method.clone()),
        ratio(standing.mean_ratio),
        ratio(standing.worst_ratio),
        guarantee.map(
            |(formula, ratio)| if formula == "1" { formula.into() } else { format!("{ratio} = {formula}") },
        ),
        ratio(standing.worst_proved_ratio),
        standing.optimal_share.map(|share| format!("{:.1}%", 100.0 * share)),
        standing.mean_seconds.map(|seconds| match seconds {
            ..1.0 => format!("{:.2} ms", 1000.0 * seconds),
            _ => format!("{seconds:.2} s"),
        }),
    ];
    cells.map(|cell| cell.unwrap_or_else(|| "-".into())).to_vec()
}
