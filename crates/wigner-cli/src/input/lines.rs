//! What each line of a file is, by its look alone: a comment, a header, or something else.

use anyhow::Result;

use super::fields::{Delimiter, first_record, is_number};
use super::header::Header;

const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

pub struct Line<'a> {
    pub number: usize,
    /// A whole record, or what follows the mark of a comment.
    pub text: &'a str,
    pub is_comment: bool,
    /// What it says as a header, if it looks like one.
    pub header: Option<Box<Result<Header>>>,
}

/// Blank lines, empty rows and rules count as comments.
pub fn lines(mut text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = 1;
    std::iter::from_fn(move || {
        let first_line = text.lines().next()?;
        let is_blank = !first_line.split(" #").next()?.chars().any(char::is_alphanumeric);
        let comment = comment(first_line).or(is_blank.then_some(first_line));
        let record = if comment.is_some() { first_line } else { first_record(text) };
        let number = next;
        next += 1 + record.matches('\n').count();
        text = text.get(record.len() + 1..).unwrap_or_default();
        let content = comment.unwrap_or(record);
        // Every header has an m or a k. Most rows have neither, and are spared the search.
        let header = content.contains(['m', 'M', 'k', 'K']).then(|| Header::read(content)).flatten();
        Some(Line { number, text: content, is_comment: comment.is_some(), header: header.map(Box::new) })
    })
}

/// What follows the mark, if the line is a comment.
fn comment(text: &str) -> Option<&str> {
    let comment = COMMENT_MARKS.iter().find_map(|mark| text.trim_start().strip_prefix(mark))?;
    let is_filler = |cell: &String| cell.len() > 1 && cell.bytes().all(|byte| byte == b'#');
    let is_a_row = |delimiter: &Delimiter| {
        let cells = delimiter.cut(text, usize::MAX).cells;
        let values = cells.iter().filter(|cell| is_error(cell) || is_number(cell)).count();
        let is_broken = is_error(&cells[0])
            || is_filler(&cells[0]) && (*delimiter != Delimiter::Spaces || cells.len() == 4);
        is_broken && values >= 1 && values + cells.iter().filter(|cell| is_filler(cell)).count() >= 3
    };
    (!Delimiter::ALL.iter().any(is_a_row)).then(|| comment.trim_start_matches(['#', '%', '!']))
}

/// A spreadsheet's #VALUE!, #NAME? or #N/A, in any language.
fn is_error(cell: &str) -> bool {
    let is_a_word =
        cell.starts_with('#') && cell.len() > 2 && !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    is_a_word && (cell.ends_with(['!', '?']) || cell.contains('/') || cell == "#NV")
}

/// Whether a line above a table without a header is its first row, and no title.
pub fn looks_like_data(text: &str) -> bool {
    Delimiter::ALL.iter().any(|&delimiter| {
        let cells = delimiter.cut(text, 3).cells;
        let numbers = cells.iter().filter(|cell| is_number(cell)).count();
        let with_digits =
            cells.iter().filter(|cell| cell.contains(|c: char| c.is_ascii_digit() || c == '#')).count();
        let starts_as_a_row = cells.len() >= 4 && numbers >= 2 && is_number(&cells[0]);
        let is_spoilt_row =
            cells.len() == 4 && (with_digits >= 3 || delimiter != Delimiter::Spaces && numbers >= 1);
        starts_as_a_row || is_spoilt_row || numbers >= 2 && 2 * numbers > cells.len()
    })
}

/// Whether it has four cells, which are all numbers or all not.
pub fn has_four(text: &str, numbers: bool) -> bool {
    let text = text.replace(" (", "(").replace(" [", "[");
    let cuts = Delimiter::ALL.map(|delimiter| delimiter.cut(&text, 0).cells);
    cuts.iter().any(|cells| cells.len() == 4 && cells.iter().all(|cell| is_number(cell) == numbers))
}
