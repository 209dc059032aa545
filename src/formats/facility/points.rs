//! Benchmarks in which every point is a customer and a site: `pmedcap`, `cpmp` and `tsplib`.

use super::starts_with_widths;
use crate::error::Result;
use crate::formats::graphs::Coordinates;
use crate::formats::text::{check_label, parse_whole};
use crate::formats::{Domain, Reader, Source, Tokens};
use crate::labels::{Interner, Labels, quoted};

/// Distances are never multiplied by demand in these formats.
#[derive(Debug, Default)]
pub(crate) struct PointsFile {
    pub(crate) labels: Labels,
    pub(crate) coordinates: Coordinates,
    /// Both are empty where the format has none.
    pub(crate) demands: Vec<f64>,
    pub(crate) capacities: Vec<f64>,
    pub(crate) k: Option<usize>,
    /// The format says that distances are rounded down.
    pub(crate) rounds_down: bool,
}

impl PointsFile {
    fn read_point(&mut self, tokens: &mut Tokens) -> Result<()> {
        let point = [tokens.number("x", Domain::Signed)?, tokens.number("y", Domain::Signed)?];
        self.coordinates.points.push(point);
        Ok(())
    }
}

pub(super) fn fits_pmedcap(source: &Source) -> bool {
    starts_with_widths(source, &[1, 2, 3, 4])
}

/// A count; then for each instance `number optimum`, `n k capacity`, and rows of `id x y demand`.
pub(super) fn read_pmedcap(
    reader: &mut Reader,
    source: &Source,
    wanted: Option<usize>,
) -> Result<PointsFile> {
    let mut tokens = source.tokens();
    let count = tokens.whole("number of instances")?;
    if wanted.is_none() && count > 1 {
        reader.warn(
            source,
            format!("it holds {count} instances, and the first is read; --instance N picks another"),
        );
    }
    let wanted = wanted.unwrap_or(1);
    if !(1..=count).contains(&wanted) {
        return Err(
            source.error(format!("it holds {count} instances, so --instance {wanted} is none of them"))
        );
    }
    let mut file = PointsFile::default();
    for _ in 0..wanted {
        tokens.word("number of the instance")?;
        tokens.word("best known value")?;
        let points = tokens.item_count("number of points")?;
        let k = Some(tokens.whole("number of sites")?);
        let capacity = tokens.number("capacity", Domain::NonNegative)?;
        file =
            PointsFile { labels: Labels::numbered(points, 1), k, rounds_down: true, ..PointsFile::default() };
        for _ in 0..points {
            tokens.word("id")?;
            file.read_point(&mut tokens)?;
            file.demands.push(tokens.number("demand", Domain::NonNegative)?);
            file.capacities.push(capacity);
        }
    }
    Ok(file)
}

pub(super) fn fits_cpmp(source: &Source) -> bool {
    let count = || source.tokens().next().and_then(parse_whole);
    starts_with_widths(source, &[2, 4])
        && (source.extension() == "dat" || count() == Some(source.lines("").count() - 1))
}

/// `n k`, then rows of `x y capacity demand`.
pub(super) fn read_cpmp(source: &Source) -> Result<PointsFile> {
    let mut tokens = source.tokens();
    let points = tokens.item_count("number of points")?;
    let k = Some(tokens.whole("number of sites")?);
    let mut file = PointsFile { labels: Labels::numbered(points, 1), k, ..PointsFile::default() };
    for _ in 0..points {
        file.read_point(&mut tokens)?;
        file.capacities.push(tokens.number("capacity", Domain::NonNegative)?);
        file.demands.push(tokens.number("demand", Domain::NonNegative)?);
    }
    tokens.end("last point")?;
    Ok(file)
}

/// A header line's keyword, and its value.
fn keyword<'a>(line: &Tokens<'a>) -> (&'a str, &'a str) {
    let (key, value) = line.rest().split_once(':').unwrap_or((line.rest(), ""));
    (key.trim(), value.trim())
}

pub(super) fn fits_tsplib(source: &Source) -> bool {
    let is_telling = |line: Tokens| matches!(keyword(&line).0, "NODE_COORD_SECTION" | "EDGE_WEIGHT_TYPE");
    source.lines("").take(40).any(is_telling)
}

/// `KEY : value` lines, then `NODE_COORD_SECTION` and rows of `id x y`.
pub(super) fn read_tsplib(reader: &mut Reader, source: &Source) -> Result<PointsFile> {
    let (mut lines, mut file, mut announced) = (source.lines(""), PointsFile::default(), None);
    loop {
        let line =
            lines.next().ok_or_else(|| source.error("it has no NODE_COORD_SECTION; is it cut short?"))?;
        match keyword(&line) {
            ("NODE_COORD_SECTION", _) => break,
            ("DIMENSION", value) => {
                let fault = || line.error(format!("the dimension {} must be a whole number", quoted(value)));
                announced = Some((parse_whole(value).ok_or_else(fault)?, line.line()));
            }
            ("EDGE_WEIGHT_TYPE", "EUC_2D") => {}
            ("EDGE_WEIGHT_TYPE", "GEO") => file.coordinates.geographic = true,
            ("EDGE_WEIGHT_TYPE", kind @ ("CEIL_2D" | "ATT")) => {
                reader.warn(source, format!("distances are plain straight lines, not those of {kind}"));
            }
            ("EDGE_WEIGHT_TYPE", kind) => {
                let cause =
                    format!("distances of type {} are not read; give them with --costs", quoted(kind));
                return Err(line.error(cause));
            }
            _ => {}
        }
    }
    let mut labels = Interner::default();
    for mut line in lines.by_ref().take_while(|line| !line.rest().starts_with(char::is_alphabetic)) {
        let id = check_label("id", line.word("id")?).map_err(|cause| line.error(cause))?;
        labels.insert(id).ok_or_else(|| line.error(format!("a second point has the id {}", quoted(id))))?;
        file.read_point(&mut line)?;
        line.end("two coordinates")?;
    }
    if let Some((count, line)) = announced.filter(|announced| announced.0 != labels.len()) {
        let cause = format!("this line announces {count} points, but the file holds {}", labels.len());
        return Err(source.error_at(line, format!("{cause}; is it cut short?")));
    }
    if file.coordinates.geographic {
        // Latitude comes first, and the decimals are minutes.
        let degrees = |angle: f64| angle.trunc() + angle.fract() / 0.6;
        file.coordinates.points.iter_mut().for_each(|point| *point = [degrees(point[1]), degrees(point[0])]);
    }
    Ok(PointsFile { labels: labels.finish(), ..file })
}
