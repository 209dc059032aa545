//! The fields of a result that only some problems or methods have.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::numbers::{at_least, number};
use crate::load::maps::Dropped;

/// What a problem adds to the common report.
#[derive(Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Details {
    /// facility: each selected site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<Vec<SiteRow>>,
    /// facility: over the customers served, by weight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mean_distance: Option<f64>,
    /// facility: of any customer served.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) worst_distance: Option<f64>,
    /// Where a selection may leave some uncovered: the share of the weight that it covers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) covered_share: Option<f64>,
    /// facility with --penalty: the customers that are not served in full.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unserved: Option<Vec<String>>,
    /// facility: the places that --drop-far left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) dropped: Vec<Dropped>,
    /// Of the objective, or empty where it is not known.
    #[serde(skip)]
    pub(crate) unit: String,
    /// More lines of the summary, each a caption and its text.
    #[serde(skip)]
    pub(crate) lines: Vec<(String, String)>,
    /// More CSV columns, each a name and a cell for each selected item.
    #[serde(skip)]
    pub(crate) columns: Vec<(&'static str, Vec<String>)>,
}

impl Details {
    /// For a selection that covers this weight of a `total`.
    pub(super) fn of_coverage(weight: f64, total: f64) -> Details {
        let share = if total > 0.0 { (weight / total).min(1.0) } else { 1.0 };
        let text = format!("{} of {} ({})", number(weight), number(total), at_least(share));
        Details { covered_share: Some(share), lines: vec![("covered".into(), text)], ..Details::default() }
    }
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct AssignmentRow {
    pub(crate) customer: String,
    pub(crate) site: String,
    /// Demand that the site serves.
    pub(crate) amount: f64,
    /// From the customer to the site.
    pub(crate) distance: f64,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct SiteRow {
    pub(crate) site: String,
    pub(crate) customers: usize,
    pub(crate) load: f64,
    /// Null if unlimited.
    pub(crate) capacity: Option<f64>,
}

/// What a solver gives to `Run::set_figure`, under these names.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Figures {
    /// ptas: the share of the optimum that is proved to be reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ratio: Option<f64>,
    /// ptas: how deep its Algorithm 2 was nested.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) depth: Option<u64>,
    /// milp-linearised: the value that this model gives its own selection.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) linearised_objective: Option<f64>,
    /// Sampled problems: of the objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) standard_error: Option<f64>,
    /// Sampled problems: the fresh runs behind the objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) simulations: Option<u64>,
    /// Sampled problems: the size of the sample that the selection was made on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) samples: Option<u64>,
    /// Sampled problems: the probability with which the bound holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) confidence: Option<f64>,
    /// influence: the gap between the bound and a lower confidence limit of the spread.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) certified_gap: Option<f64>,
    /// immunize: the spread with no node removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) spread_before: Option<f64>,
    /// immunize: of spread_before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) spread_before_standard_error: Option<f64>,
    /// separators: how many targets were sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) targets: Option<u64>,
}

impl Figures {
    pub(super) fn new(figures: &[(&'static str, f64)]) -> Figures {
        let field = |&(name, value): &(&str, f64)| {
            let is_whole = value.fract() == 0.0 && (0.0..9e15).contains(&value);
            (name.to_owned(), if is_whole { (value as u64).into() } else { value.into() })
        };
        let fields = serde_json::Value::Object(figures.iter().map(field).collect());
        let typed: Figures = serde_json::from_value(fields).expect("a count is a whole number");
        debug_assert!(
            figures
                .iter()
                .all(|(name, value)| !value.is_finite() || !serde_json::json!(typed)[name].is_null()),
            "each of {figures:?} needs a field"
        );
        typed
    }
}
