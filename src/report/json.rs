//! The result as one JSON document.

use serde::ser::Error;
use serde::{Serialize, Serializer};

use super::{Document, FORMAT, Report};

#[derive(Serialize)]
struct Range<'a> {
    format: u32,
    problem: &'a str,
    results: &'a [Report],
}

pub(crate) fn to_json(document: &Document) -> Vec<u8> {
    let first = &document.reports[0];
    let json = if document.is_range {
        serde_json::to_vec_pretty(&Range {
            format: FORMAT,
            problem: first.request.problem,
            results: &document.reports,
        })
    } else {
        serde_json::to_vec_pretty(first)
    };
    let mut json = json.expect("every key is a string");
    json.push(b'\n');
    json
}

/// A proof holds millions of numbers, which indenting would put on a line each.
pub(super) fn on_one_line<S: Serializer>(value: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::value::to_raw_value(value).map_err(S::Error::custom)?.serialize(serializer)
}
