//! Which field is which: reading a header, and a row by it.

use anyhow::{Context, Result, anyhow, bail};
use wigner_big_d::parse_angle;

use super::Row;
use super::fields::{Delimiter, may_group_thousands, number_spelling};

const NAMES: [&str; 4] = ["j", "m", "k", "theta"];

pub struct Columns {
    /// Where j, m, k and theta stand.
    places: [usize; 4],
    count: usize,
    degrees: bool,
}

impl Columns {
    pub const IN_ORDER: Self = Self { places: [0, 1, 2, 3], count: 4, degrees: false };

    /// `None` if the line is no header, and an error if it is one that cannot be used.
    pub fn from_header(text: &str) -> Option<Result<Self>> {
        // In a table cut at spaces, a unit would count as a column.
        let text = text.to_lowercase().replace(" (", "(").replace(" [", "[");
        let mut problem = None;
        for delimiter in Delimiter::ALL {
            let mut fields: Vec<_> = delimiter.split(&text).into_iter().map(column_name).collect();
            // "Table of j, m, k, theta"
            if let Some(last_word) = fields.first().and_then(|first| first.0.rsplit_once([' ', ':']))
                && !fields.iter().any(|field| field.0 == column_name(last_word.1).0)
            {
                fields[0] = column_name(last_word.1);
            }
            let named = |name| fields.iter().enumerate().filter(move |(_, field)| field.0 == name);
            let counts = NAMES.map(|name| named(name).count());
            let known = counts.iter().filter(|&&count| count > 0).count();
            // A title may mention j or m; a header is mostly names.
            if known < 2 || 2 * known < fields.len() && (known < 4 || delimiter == Delimiter::Spaces) {
                continue;
            }
            if let Some((name, count)) = NAMES.iter().zip(counts).find(|(_, count)| *count != 1) {
                problem = problem.or(Some(anyhow!(
                    "the header has {count} columns named {name}: it needs one each of j, m, k and theta"
                )));
                continue;
            }
            let places = NAMES.map(|name| named(name).next().map_or(0, |(place, _)| place));
            return Some(Ok(Self { places, count: fields.len(), degrees: fields[places[3]].1 }));
        }
        problem.map(Err)
    }

    /// The same, if the words before the first name were prose: "columns: j m k theta".
    pub fn without_lead_in(&self) -> Self {
        let words = self.places.into_iter().min().unwrap_or(0);
        Self { places: self.places.map(|place| place - words), count: self.count - words, ..*self }
    }

    pub fn read(&self, line: usize, text: &str) -> Result<Row> {
        let (mut unreadable, mut found) = (None, 0);
        for delimiter in Delimiter::ALL {
            let fields = delimiter.split(text);
            // Without spaces as delimiters, cells at the end may be empty or left out.
            let needed = self
                .places
                .iter()
                .max()
                .filter(|_| delimiter != Delimiter::Spaces)
                .map_or(self.count, |last| last + 1);
            if !(needed..=self.count).contains(&fields.len()) {
                found = found.max(fields.len());
                continue;
            }
            match self.parse(line, &fields, delimiter) {
                Ok(row) => return Ok(row),
                Err(error) => unreadable = unreadable.or(Some(error)),
            }
        }
        let shown: String = text.trim().chars().take(60).collect();
        Err(unreadable.unwrap_or_else(|| {
            anyhow!("{shown:?} has {found} fields, but the table has {} columns", self.count)
        }))
    }

    fn parse(&self, line: usize, fields: &[&str], delimiter: Delimiter) -> Result<Row> {
        let cells = self.places.map(|place| fields[place]);
        if cells.iter().any(|cell| cell.contains(','))
            && let Some(cell) = cells.iter().find(|cell| may_group_thousands(cell, '.'))
        {
            bail!("{cell:?} is ambiguous beside a decimal comma: write it without a point");
        }
        let [j, m, k, mut theta] = cells.map(|cell| number_spelling(cell, delimiter));
        if self.degrees && !theta.ends_with("deg") && !theta.ends_with('°') {
            theta += "deg";
        }
        let (j, m, k) = (j.parse().context("j")?, m.parse().context("m")?, k.parse().context("k")?);
        parse_angle::<f64>(&theta).context("theta")?;
        Ok(Row { line, j, m, k, theta })
    }
}

/// The column that a lower-case heading names, and whether it says that it is in degrees.
fn column_name(heading: &str) -> (&str, bool) {
    let (name, unit) = heading.split_once(['(', '[', '_', ' ', '/']).unwrap_or((heading, ""));
    match (name, unit.trim_matches([')', ']', '(', '[', ' '])) {
        ("theta" | "θ" | "beta" | "β" | "angle", "" | "rad" | "radians") => ("theta", false),
        ("theta" | "θ" | "beta" | "β" | "angle", "deg" | "degrees" | "°") => ("theta", true),
        _ => (heading, false),
    }
}
