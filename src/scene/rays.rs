//! Lists of sky rays, and the CSV that holds them.

use std::path::Path;

use glam::DVec3;

use super::{InputError, Result, files};

pub const MAX_RAYS: usize = 1_000_000;
const COLUMNS: [(&str, f64, f64); 4] = [
    ("altitude_m", -1e5, 1e10),
    ("sun_zenith_deg", 0.0, 180.0),
    ("view_zenith_deg", 0.0, 180.0),
    ("relative_azimuth_deg", -360.0, 360.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    pub altitude_m: f64,
    pub sun_zenith_deg: f64,
    pub view_zenith_deg: f64,
    /// 0 is towards the sun.
    pub relative_azimuth_deg: f64,
}

impl Ray {
    pub fn new([altitude_m, sun_zenith_deg, view_zenith_deg, relative_azimuth_deg]: [f64; 4]) -> Self {
        Self { altitude_m, sun_zenith_deg, view_zenith_deg, relative_azimuth_deg }
    }

    pub fn column_names() -> [&'static str; 4] {
        COLUMNS.map(|column| column.0)
    }

    /// With z up and the sun towards x.
    pub fn view(&self) -> DVec3 {
        crate::physics::geometry::direction_of(90.0 - self.view_zenith_deg, self.relative_azimuth_deg)
    }

    pub fn sun(&self) -> DVec3 {
        crate::physics::geometry::direction_of(90.0 - self.sun_zenith_deg, 0.0)
    }
}

pub fn read_rays(path: &Path) -> Result<Vec<Ray>> {
    let rows = read_columns(&files::read_text(path)?, &COLUMNS);
    let rows = rows.map_err(|error| InputError(format!("{}: {error}", path.display())))?;
    Ok(rows.into_iter().map(|row| Ray::new([row[0], row[1], row[2], row[3]])).collect())
}

/// The named columns of a CSV file, for files whose values need no range.
pub fn read_numbers(text: &str, names: &[&str]) -> Result<Vec<Vec<f64>>> {
    read_columns(text, &names.iter().map(|name| (*name, f64::MIN, f64::MAX)).collect::<Vec<_>>())
}

/// Finds the header under any title, by its first column's name, and the delimiter from the header.
fn read_columns(text: &str, columns: &[(&str, f64, f64)]) -> Result<Vec<Vec<f64>>> {
    let tidy = |name: &str| name.trim().to_lowercase().replace([' ', '-'], "_");
    let is_header = |line: &str| {
        !line.starts_with('#')
            && columns.iter().filter(|it| tidy(line).contains(&tidy(it.0))).count() >= columns.len().min(2)
    };
    let names = columns.iter().map(|column| column.0).collect::<Vec<_>>().join(", ");
    let title_lines =
        text.lines().position(is_header).ok_or(InputError(format!("no header names the columns {names}")))?;
    let body: Vec<&str> = text.lines().skip(title_lines).collect();
    let delimiter = *b",;\t|".iter().max_by_key(|&&mark| body[0].matches(mark as char).count()).unwrap_or(&b',');
    let body = body.join("\n");
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(body.as_bytes());
    let header = reader.headers().map_err(|error| InputError(error.to_string()))?.clone();
    let find = |name: &str| {
        let mut found =
            header.iter().enumerate().filter(|(_, field)| tidy(field).trim_matches(['_', '"']) == tidy(name));
        match (found.next(), found.next()) {
            (Some((place, _)), None) => Ok(place),
            (Some(_), Some(_)) => Err(InputError(format!("the header has the column `{name}` twice"))),
            (None, _) => Err(InputError(format!("the header lacks the column `{name}`"))),
        }
    };
    let places: Vec<usize> = columns.iter().map(|column| find(column.0)).collect::<Result<_>>()?;

    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| InputError(error.to_string()))?;
        let line = title_lines as u64 + record.position().map_or(0, csv::Position::line);
        let fail = |problem: String| InputError(format!("line {line}: {problem}"));
        // A comment has a space after its mark; a spreadsheet's "#N/A" is an error.
        if record.iter().all(|field| field.trim().is_empty()) || record[0].starts_with("# ") {
            continue;
        } else if record.iter().skip(header.len()).any(|field| !field.trim().is_empty()) {
            return Err(fail(format!(
                "{} fields under a header of {}; is a comma in a number?",
                record.len(),
                header.len()
            )));
        } else if rows.len() == MAX_RAYS {
            return Err(fail(format!("the limit is {MAX_RAYS} rows")));
        }
        let value = |(&(name, low, high), &place): (&(&str, f64, f64), &usize)| {
            let field = record.get(place).unwrap_or_default().trim();
            let number = parse_number(field, delimiter)
                .map_err(|problem| fail(format!("`{name}` is \"{field}\", {problem}")))?;
            (low..=high)
                .contains(&number)
                .then_some(number)
                .ok_or_else(|| fail(format!("`{name}` is {field}, but must be from {low} to {high}")))
        };
        rows.push(columns.iter().zip(&places).map(value).collect::<Result<_>>()?);
    }
    Ok(rows)
}

fn parse_number(field: &str, delimiter: u8) -> std::result::Result<f64, &'static str> {
    // Semicolons go with decimal commas. In such a file "12.000" may be twelve thousand; in any other, "12,000" may.
    let grouping = if delimiter == b';' { '.' } else { ',' };
    let groups = field.trim_start_matches('-').split_once(grouping);
    if groups.is_some_and(|(first, rest)| (1..=3).contains(&first.len()) && first != "0" && rest.len() == 3) {
        return Err("which could be a decimal or thousands; write it with no thousands separator");
    }
    field.replace(',', ".").replace('\u{2212}', "-").parse().map_err(|_| "which is not a number")
}
