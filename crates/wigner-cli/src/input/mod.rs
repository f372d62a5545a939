//! Reading a table of (j, m, k, theta) as people save it.
//!
//! Nothing that looks like data is skipped: such a line is either read or reported.

mod decode;
mod fields;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use wigner_big_d::{HalfInt, Spin, parse_angle};

use self::fields::{Delimiter, is_number, may_group_thousands, number_spelling};

const NAMES: [&str; 4] = ["j", "m", "k", "theta"];
const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

pub struct Row {
    pub line: usize,
    pub j: Spin,
    pub m: HalfInt,
    pub k: HalfInt,
    /// Still text, to be read at the working precision.
    pub theta: String,
}

pub fn read_table(path: &Path) -> Result<Vec<Row>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    } else {
        bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    }
    parse_table(&decode::text(&bytes)?)
}

fn parse_table(text: &str) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut header: Option<Columns> = None;
    // What is wrong with a line above the data, unless a header comes and shows it to be a title.
    let mut doubt = None;
    for (line, text) in (1..).zip(text.lines()) {
        let (content, is_comment) = without_comment(text);
        let started = header.is_some() || !rows.is_empty();
        // Blank lines, empty rows and rules.
        if !content.chars().any(char::is_alphanumeric) || is_comment && started {
            continue;
        }
        let row = (!is_comment).then(|| header.as_ref().unwrap_or(&Columns::IN_ORDER).read(line, content));
        if let Some(Ok(row)) = row {
            rows.push(row);
            continue;
        }
        // NumPy writes its header as a comment.
        match (Columns::from_header(content), row.and_then(Result::err)) {
            (Some(Ok(columns)), _) => {
                header = Some(columns);
                doubt = doubt.filter(|_| started);
            }
            (_, None) => {}
            (Some(Err(error)), _) if !started => doubt = doubt.or(Some((line, error))),
            (_, Some(error)) if started => return Err(at_line(doubt.unwrap_or((line, error)))),
            (_, Some(error)) if looks_like_data(content) => doubt = doubt.or(Some((line, error))),
            _ => {}
        }
    }
    if let Some(doubt) = doubt {
        return Err(at_line(doubt));
    }
    if rows.is_empty() && header.is_none() {
        bail!("the input holds no table: it needs rows of j, m, k, theta");
    }
    Ok(rows)
}

/// The line without its comment mark or a comment at its end, and whether it is all comment.
fn without_comment(text: &str) -> (&str, bool) {
    // A spreadsheet's #VALUE!, #NAME? or #N/A is a broken cell.
    let first = text.split([',', ';', '\t', ' ']).next().unwrap_or_default();
    let broken_cell =
        first.starts_with('#') && first.len() > 3 && (first.ends_with(['!', '?']) || first == "#N/A");
    let comment = COMMENT_MARKS.iter().find_map(|mark| text.trim_start().strip_prefix(mark));
    let comment = comment.filter(|_| !(broken_cell && looks_like_data(text)));
    let content = comment.unwrap_or(text);
    let before_remark = content.split_once(" #").or(content.split_once("\t#"));
    (before_remark.map_or(content, |(before, _)| before), comment.is_some())
}

pub fn at_line((line, error): (usize, impl Into<anyhow::Error>)) -> anyhow::Error {
    error.into().context(format!("line {line}"))
}

fn looks_like_data(text: &str) -> bool {
    Delimiter::ALL.iter().any(|delimiter| {
        let fields = delimiter.split(text);
        let numbers = fields.iter().filter(|field| is_number(field)).count();
        let starts_as_a_row = fields.len() >= 4 && numbers >= 2 && is_number(fields[0]);
        starts_as_a_row || numbers >= 2 && 2 * numbers > fields.len()
    })
}

struct Columns {
    /// Where j, m, k and theta stand.
    places: [usize; 4],
    count: usize,
    degrees: bool,
}

impl Columns {
    const IN_ORDER: Self = Self { places: [0, 1, 2, 3], count: 4, degrees: false };

    /// `None` if the line is no header, and an error if it is one that cannot be used.
    fn from_header(text: &str) -> Option<Result<Self>> {
        // In a table cut at spaces, a unit would count as a column.
        let text = text.to_lowercase().replace(" (", "(").replace(" [", "[");
        let mut problem = None;
        for delimiter in Delimiter::ALL {
            let fields: Vec<_> = delimiter.split(&text).into_iter().map(column_name).collect();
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

    fn read(&self, line: usize, text: &str) -> Result<Row> {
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
