//! Reading a table of (j, m, k, theta) as people save it.
//!
//! Nothing that looks like data is skipped: such a line is either read or reported.

mod columns;
mod decode;
mod fields;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};
use wigner_big_d::{HalfInt, Spin};

use self::columns::Columns;
use self::fields::{Delimiter, is_number};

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
        if rows.is_empty()
            && let Some(columns) = header.as_ref().filter(|columns| columns.read(line, content).is_err())
            && columns.without_lead_in().read(line, content).is_ok()
        {
            header = Some(columns.without_lead_in());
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
