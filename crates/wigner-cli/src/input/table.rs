//! Telling the rows of a table from its headers, titles and comments.
//!
//! Nothing that looks like data is skipped: such a line is either read or reported. Text that may
//! change what the numbers mean is understood, refused or warned of.

use anyhow::{Result, bail};

use super::columns::{Columns, Header, Meaning, Row};
use super::fields::{Delimiter, is_number};
use super::names::{Hint, Unit, hints};
use crate::progress::Progress;

const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

/// Text of this many bytes takes a noticeable time to read.
const LONG_TEXT: usize = 4 << 20;

pub struct Table {
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
}

/// A line's number and its text.
type Line = (usize, String);

struct Parser {
    meaning: Meaning,
    rows: Vec<Row>,
    columns: Columns,
    /// Once there is a header: whether it was a comment.
    header: Option<bool>,
    /// What is wrong with a line above the data, unless a header comes and shows it to be a title.
    doubt: Option<(usize, anyhow::Error)>,
    /// The last line that looks like a header, but could not be taken as one.
    unheeded: Option<Line>,
    /// The first line with each hint, and whether a row was read in a way that it might change.
    hints: [(Hint, Option<Line>, bool); 2],
}

impl Table {
    pub(super) fn parse(text: &str, meaning: Meaning) -> Result<Self> {
        let mut parser = Parser {
            meaning,
            rows: Vec::new(),
            columns: Columns::IN_ORDER.meaning(meaning)?,
            header: None,
            doubt: None,
            unheeded: None,
            hints: [(Hint::Angles, None, false), (Hint::Doubled, None, false)],
        };
        let (mut rest, mut line, mut progress) = (text, 1, Progress::new("reading", text.len(), LONG_TEXT));
        while !rest.is_empty() {
            let length = parser.take(line, rest)?;
            line += 1 + rest[..length].matches('\n').count();
            rest = rest.get(length + 1..).unwrap_or_default();
            progress.advance(length + 1);
        }
        if let Some(doubt) = parser.doubt {
            return Err(at_line(doubt));
        }
        if parser.rows.is_empty() && parser.header.is_none() {
            bail!("the input holds no table: it needs rows of j, m, k, theta");
        }
        Ok(Self { warnings: parser.warnings(), rows: parser.rows })
    }
}

impl Parser {
    /// Takes the record at the start of `text`, and returns its length.
    fn take(&mut self, line: usize, text: &str) -> Result<usize> {
        let first_line = text.split('\n').next().unwrap_or_default();
        if let Some(comment) = comment(first_line) {
            self.take_text(line, comment, None)?;
            return Ok(first_line.len());
        }
        // Blank lines, empty rows and rules.
        if !first_line.split(" #").next().unwrap_or_default().chars().any(char::is_alphanumeric) {
            self.note(line, first_line);
            return Ok(first_line.len());
        }
        let mut outcome = self.columns.read(line, text);
        if outcome.is_err()
            && self.rows.is_empty()
            && let Ok(found) = self.columns.without_lead_in().read(line, text)
        {
            (self.columns, outcome) = (self.columns.without_lead_in(), Ok(found));
        }
        match outcome {
            Ok((row, record)) => {
                self.hints[0].2 |= self.columns.unit == Unit::Unstated && row.has_plain_angle();
                self.hints[1].2 |= self.columns.doubled == [false; 3];
                self.note(line, record.remark);
                self.rows.push(row);
                Ok(record.length)
            }
            Err(error) => {
                let whole = &text[..length_of_text(text).max(first_line.len())];
                self.take_text(line, &whole.replace('\n', " "), Some(error))?;
                Ok(whole.len())
            }
        }
    }

    /// A comment, or with its `fault` a line that is no row.
    fn take_text(&mut self, line: usize, text: &str, fault: Option<anyhow::Error>) -> Result<()> {
        let (started, is_comment) = (self.header.is_some() || !self.rows.is_empty(), fault.is_none());
        // NumPy writes its header as a comment.
        match (Header::read(text), fault) {
            (Some(Ok(Header { columns, prose })), _) => {
                let columns = columns.meaning(self.meaning).map_err(|error| at_line((line, error)))?;
                // Below a header of its own, a table's comments are only comments.
                if is_comment && self.header == Some(false) {
                    self.unheeded =
                        (columns != self.columns).then(|| (line, text.into())).or(self.unheeded.take());
                    return Ok(());
                }
                if !started {
                    (self.doubt, self.unheeded) = (None, None);
                }
                (self.columns, self.header) = (columns, Some(is_comment));
                self.note_as(line, &prose, text);
                return Ok(());
            }
            (Some(Err(error)), Some(_)) if !started => self.doubt = self.doubt.take().or(Some((line, error))),
            (_, Some(error)) if started => return Err(at_line(self.doubt.take().unwrap_or((line, error)))),
            (_, Some(error)) if looks_like_data(text) => {
                self.doubt = self.doubt.take().or(Some((line, error)))
            }
            (header, _) if !started && (header.is_some() || looks_like_names(text)) => {
                self.unheeded = Some((line, text.into()))
            }
            _ => {}
        }
        self.note(line, text);
        Ok(())
    }

    fn note(&mut self, line: usize, text: &str) {
        self.note_as(line, text, text);
    }

    fn note_as(&mut self, line: usize, prose: &str, shown: &str) {
        if prose.is_empty() {
            return;
        }
        for hint in hints(prose) {
            self.hints
                .iter_mut()
                .filter(|kept| kept.0 == hint)
                .for_each(|kept| _ = kept.1.get_or_insert_with(|| (line, shown.into())));
        }
    }

    fn warnings(&self) -> Vec<String> {
        let quoted = |(line, text): &Line| {
            format!("line {line}: {:?}", text.trim().chars().take(60).collect::<String>())
        };
        let mut warnings = Vec::new();
        if let Some(heading) = &self.unheeded {
            let instead = if self.header.is_some() {
                "those of the header"
            } else {
                "j, m, k and theta, in that order"
            };
            warnings
                .push(format!("{} was not taken as a header: the columns are {instead}", quoted(heading)));
        }
        for (hint, place, matters) in &self.hints {
            let advice = match hint {
                Hint::Angles => {
                    "may give the unit of theta, which was read as radians: say --degrees or --radians"
                }
                Hint::Doubled => {
                    "may mean doubled quantum numbers, which were read as they stand: if so, say --twice"
                }
            };
            warnings
                .extend(place.iter().filter(|_| *matters).map(|place| format!("{} {advice}", quoted(place))));
        }
        warnings
    }
}

/// What follows the mark, if the line is a comment.
fn comment(text: &str) -> Option<&str> {
    let comment = COMMENT_MARKS.iter().find_map(|mark| text.trim_start().strip_prefix(mark))?;
    // A spreadsheet's #VALUE!, #NAME? or #N/A is a broken cell.
    let first = text.split([',', ';', '\t', ' ']).next().unwrap_or_default();
    let broken_cell =
        first.starts_with('#') && first.len() > 3 && (first.ends_with(['!', '?']) || first == "#N/A");
    (!(broken_cell && looks_like_data(text))).then(|| comment.trim_start_matches(['#', '%', '!']))
}

/// The length of a title or a header, whose cells may hold line breaks. A stray quote holds none.
fn length_of_text(text: &str) -> usize {
    let closes_well = |raw: &str, mark: u8| {
        let is_edge =
            |letter: Option<char>| letter.is_none_or(|letter| letter == char::from(mark) || letter == '"');
        let mut pieces = raw.split('"').step_by(2).skip(1);
        pieces.all(|after| is_edge(after.chars().next()))
    };
    let length = |delimiter: Delimiter| {
        let (Delimiter::Mark(mark), record) = (delimiter, delimiter.record(text)) else { return 0 };
        if !record.is_open && closes_well(&text[..record.length], mark) { record.length } else { 0 }
    };
    Delimiter::ALL.into_iter().map(length).max().unwrap_or(0)
}

pub fn at_line((line, error): (usize, impl Into<anyhow::Error>)) -> anyhow::Error {
    error.into().context(format!("line {line}"))
}

fn looks_like_data(text: &str) -> bool {
    Delimiter::ALL.iter().any(|delimiter| {
        let fields = delimiter.record(text).fields;
        let numbers = fields.iter().filter(|field| is_number(field)).count();
        let starts_as_a_row = fields.len() >= 4 && numbers >= 2 && is_number(&fields[0]);
        starts_as_a_row || numbers >= 2 && 2 * numbers > fields.len()
    })
}

/// As many words as a table without a header has columns.
fn looks_like_names(text: &str) -> bool {
    let text = text.replace(" (", "(").replace(" [", "[");
    Delimiter::ALL.iter().any(|&delimiter| {
        let fields = delimiter.record(&text).fields;
        fields.len() == Columns::IN_ORDER.count && !fields.iter().any(|field| is_number(field))
    })
}
