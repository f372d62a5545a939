//! Cutting text into records and a record into cells, and the spellings of a number.

#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    Mark(char),
    Spaces,
}

/// A record's cells, without their quotes and padding, and without empty ones at the end.
pub struct Cells<'a> {
    pub cells: Vec<String>,
    /// Between marks, their number with those empty ones. Otherwise 0.
    pub written: usize,
    /// From a `#` after a space, outside quotes.
    pub remark: &'a str,
    /// Whether a quote is opened and never closed.
    pub is_open: bool,
}

impl Delimiter {
    /// In the order of preference: a comma may be a decimal mark beside the first three.
    pub const ALL: [Self; 5] =
        [Self::Mark(';'), Self::Mark('\t'), Self::Mark('|'), Self::Mark(','), Self::Spaces];

    fn cuts(self, letter: char) -> bool {
        if let Self::Mark(mark) = self { letter == mark } else { letter.is_whitespace() }
    }

    /// No remark can begin within the first `protected` cells.
    pub fn cut(self, record: &str, protected: usize) -> Cells<'_> {
        let mut found = Cells { cells: Vec::new(), written: 0, remark: "", is_open: false };
        let mut cell = String::new();
        let mut previous = '#';
        let mut place = 0;
        while let Some(letter) = record[place..].chars().next() {
            let rest = &record[place..];
            place += letter.len_utf8();
            if letter == '"' && cell.trim().is_empty() {
                let length = quoted_length(rest);
                found.is_open |= length.is_none();
                cell = length.map_or(String::new(), |length| rest[1..length - 1].replace("\"\"", "\""));
                place += length.unwrap_or(1) - 1;
            } else if letter == '#' && previous.is_whitespace() && found.cells.len() >= protected {
                found.remark = rest;
                break;
            } else if !self.cuts(letter) {
                found.is_open |= letter == '\n';
                cell.push(letter);
            } else if self != Self::Spaces || !cell.is_empty() || previous == '"' {
                found.cells.push(bare(&std::mem::take(&mut cell)));
            }
            previous = letter;
        }
        found.is_open |= found.remark.contains('\n');
        found.cells.push(bare(&cell));
        found.written = if self == Self::Spaces { 0 } else { found.cells.len() };
        while found.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        found
    }
}

/// Without padding and single quotes. A prime at the end alone is part of a name.
fn bare(cell: &str) -> String {
    let cell = cell.trim();
    cell.strip_prefix('\'').map_or(cell, |inner| inner.trim_end_matches('\'').trim()).into()
}

fn is_edge(letter: char) -> bool {
    Delimiter::ALL.iter().any(|delimiter| delimiter.cuts(letter))
}

/// The bytes from the quote that starts `text` to the one that closes its cell, if one does.
fn quoted_length(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        match text[end..].chars().next() {
            Some('"') => end += 1,
            next => return next.is_none_or(is_edge).then_some(end),
        }
    }
}

/// The record at the start of `text`: one line, or several if a quoted cell holds a line break.
pub fn first_record(text: &str) -> &str {
    let mut end = 0;
    while let Some(step) = text[end..].find(['"', '\n']) {
        let (before, rest) = text.split_at(end + step);
        if rest.starts_with('\n') {
            return before;
        }
        let in_a_remark = before[end..].contains(" #") && !before.trim_end().ends_with([',', ';', '|']);
        let opens = before.chars().next_back().is_none_or(is_edge) && !in_a_remark;
        end += step + opens.then(|| quoted_length(rest)).flatten().unwrap_or(1);
    }
    text
}

/// The cell as the library reads numbers: a decimal point, and `e` for Fortran's `D`.
pub fn number_spelling(cell: &str) -> String {
    let spelling = cell.replace('\u{2212}', "-").replacen(',', ".", 1);
    match spelling.split_once(['d', 'D']) {
        Some((number, exponent)) if exponent.parse::<i32>().is_ok() => format!("{number}e{exponent}"),
        _ => spelling,
    }
}

/// Whether `mark` may group thousands in this cell, as well as begin its decimals.
pub fn may_group_thousands(cell: &str, mark: char) -> bool {
    cell.split_once(mark).is_some_and(|(whole, rest)| {
        let digits = whole.trim_start_matches(['-', '+', '\u{2212}']);
        let has_three = rest.len() == 3 && rest.bytes().all(|byte| byte.is_ascii_digit());
        has_three && (1..=3).contains(&digits.len()) && !digits.starts_with('0')
    })
}

pub fn is_number(cell: &str) -> bool {
    wigner_big_d::parse_angle::<f64>(&number_spelling(cell)).is_ok()
}
