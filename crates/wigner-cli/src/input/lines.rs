//! What each line of a file is, by its look alone: a comment, a header, or something else.

use super::columns::Columns;
use super::fields::{Cells, Delimiter, first_record, is_number};
use super::header::Header;

const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

pub struct Line<'a> {
    pub number: usize,
    record: &'a str,
    /// The whole record, or what follows the mark of a comment.
    pub text: &'a str,
    pub is_comment: bool,
    /// What it says as a header, if it looks like one.
    pub header: Option<Box<anyhow::Result<Header>>>,
}

impl Line<'_> {
    /// Whether it has the shape of a row, and is no rule, no prose, and no sound row behind a mark.
    pub fn could_be_a_row(&self, columns: &Columns, is_above_bare_rows: bool) -> bool {
        let needed_cells = |text: &str, delimiter: Delimiter| {
            let Cells { mut cells, written, .. } = delimiter.cut(text, columns.count);
            cells.resize(cells.len().max(written.min(columns.count)), String::new());
            columns.fit(cells.len(), delimiter).then(|| columns.places.map(|place| cells[place].clone()))
        };
        let readings = |text| Delimiter::ALL.into_iter().filter_map(move |each| needed_cells(text, each));
        let is_rule = self.record.chars().skip(1).all(|c| "-=_:+~|,;".contains(c) || c.is_whitespace());
        let is_set_apart = self.text != self.record && self.text.starts_with(' ') && !self.text.contains('#');
        let is_commented_out =
            columns.places.contains(&0) && readings(self.text).any(|cells| numbers(&cells) == 4);
        let has_fields = readings(self.record).any(|cells| !is_prose(&cells));
        // Fields that touch, or that are too many. Where a row could stand, any figure without a word counts.
        let figures = self.record.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let are_enough = figures >= 4 && !self.record.contains(':') || figures > 0 && is_above_bare_rows;
        let has_figures = are_enough && !self.record.split(' ').any(is_word);
        (has_fields || has_figures) && !(is_rule && figures == 0 || is_set_apart || is_commented_out)
    }
}

fn numbers(cells: &[String]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) || text.matches(char::is_lowercase).count() > 1 && !is_number(text)
}

/// Whether the cells j, m, k and theta read as a phrase. A word that stands twice is a placeholder, as `nan` is.
fn is_prose(cells: &[String; 4]) -> bool {
    let is_lone = |cell: &&String| cells.iter().filter(|other| other == cell).count() == 1;
    cells.iter().filter(is_lone).filter(|cell| is_word(cell)).count() > numbers(&cells[3..])
}

/// Blank lines, empty rows and rules count as comments.
pub fn lines(mut rest: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = 1;
    std::iter::from_fn(move || {
        let first_line = rest.lines().next()?;
        let is_blank = !first_line.split(" #").next()?.chars().any(char::is_alphanumeric);
        let comment = comment(first_line).or(is_blank.then_some(first_line));
        let record = if comment.is_some() { first_line } else { first_record(rest) };
        let number = next;
        next += 1 + record.matches('\n').count();
        rest = rest.get(record.len() + 1..).unwrap_or_default();
        let text = comment.unwrap_or(record);
        // Every header has an m or a k. Most rows have neither, and are spared the search.
        let header = text.contains(['m', 'M', 'k', 'K']).then(|| Header::read(text)).flatten();
        Some(Line { number, record, text, is_comment: comment.is_some(), header: header.map(Box::new) })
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
        let numbers = numbers(&cells);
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
