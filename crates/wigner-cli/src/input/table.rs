//! Reading a table: its header, delimiter and decimal mark are settled first, and every row is read by them.
//!
//! Nothing that looks like data is skipped: such a line is read, refused or warned of. Text that may
//! change what the numbers mean is understood, refused or warned of. A further header begins a new section.

use anyhow::{Result, bail};

use super::columns::{Columns, Meaning, TableRow};
use super::fields::{Cells, Delimiter, is_number, may_group_thousands, number_spelling};
use super::header::Header;
use super::lines::{Line, has_four, lines, looks_like_data};
use super::names::{Unit, hints};
use crate::progress::Progress;

/// Text of this many bytes takes a noticeable time to read.
const LONG_TEXT: usize = 4 << 20;

/// The warning for each of [`hints`].
const ADVICE: [&str; 2] = [
    "may give the unit of theta, which was read as radians: say --degrees or --radians",
    "may mean doubled quantum numbers, which were read as they stand: if so, say --twice",
];

#[derive(Default)]
pub struct InputTable {
    pub rows: Vec<TableRow>,
    pub warnings: Vec<String>,
    /// The warning for the first line with each hint, and whether a row was read in a way that it might change.
    hints: [(Option<String>, bool); 2],
}

/// Rows, the line that heads them, and the titles and comments around them.
#[derive(Default)]
struct TableSection<'a> {
    heading: Option<(&'a Line<'a>, &'a Header)>,
    rows: Vec<&'a Line<'a>>,
    skipped: Vec<&'a Line<'a>>,
}

impl TableSection<'_> {
    /// How many rows the best delimiter cuts into these columns, and that delimiter.
    fn delimiter(&self, columns: &Columns, may_use_spaces: bool) -> (usize, Delimiter) {
        let allowed = Delimiter::ALL.into_iter().filter(|&each| may_use_spaces || each != Delimiter::Spaces);
        let scored = allowed.rev().map(|delimiter| {
            let sample = self.rows.iter().step_by(self.rows.len() / 1000 + 1);
            let counts: Vec<_> = sample.map(|row| cut(row.text, columns, delimiter).cells.len()).collect();
            let fitting = counts.iter().filter(|&&count| columns.fit(count, delimiter)).count();
            // Only where none fits does the number of cells decide, for the sake of the message.
            ((fitting, if fitting == 0 { counts.iter().sum() } else { 0 }), delimiter)
        });
        scored.max_by_key(|&(score, _)| score).map_or((0, Delimiter::Spaces), |(score, best)| (score.0, best))
    }
}

impl InputTable {
    pub(super) fn parse(text: &str, meaning: Meaning) -> Result<Self> {
        let lines: Vec<Line> = lines(text).collect();
        let mut table = Self::default();
        let sections = table.sections(&lines)?;
        if sections.iter().all(|section| section.heading.is_none() && section.rows.is_empty()) {
            bail!("the input holds no table: it needs rows of j, m, k, theta");
        }
        let mut progress = Progress::new("reading", text.len(), LONG_TEXT);
        sections.iter().try_for_each(|section| table.read(section, meaning, &mut progress))?;
        table.warnings.extend(table.hints.iter().filter(|hint| hint.1).filter_map(|hint| hint.0.clone()));
        Ok(table)
    }

    /// Sorts the lines into headers, rows and prose.
    fn sections<'a>(&mut self, lines: &'a [Line]) -> Result<Vec<TableSection<'a>>> {
        let header_of = |line: &'a Line| line.header.as_deref()?.as_ref().ok();
        // A line of its own beats a comment, and bare names beat a sentence that has them.
        let rank = |(line, header): (&Line, &Header)| (!header.has_lead_in, !line.is_comment);
        let first_header = lines.iter().position(|line| header_of(line).is_some());
        let above = &lines[..first_header.unwrap_or(lines.len())];
        let has_bare_rows =
            first_header.is_none() || above.iter().any(|line| !line.is_comment && has_four(line.text, true));

        let mut sections = Vec::new();
        let mut section = TableSection::default();
        for line in lines {
            let has_begun = section.heading.is_some() || !section.rows.is_empty();
            let Some(header) = header_of(line) else {
                let may_be_a_row = !line.is_comment && (has_begun || has_bare_rows);
                match line.header.as_deref() {
                    Some(Err(error)) if may_be_a_row => bail!("line {}: {error}", line.number),
                    _ if may_be_a_row && (has_begun || looks_like_data(line.text)) => section.rows.push(line),
                    _ => section.skipped.push(line),
                }
                continue;
            };
            let mut winner = Some((line, header));
            let mut loser = section.heading;
            let is_weaker =
                loser.map_or(has_begun && header.has_lead_in, |old| rank((line, header)) < rank(old));
            if is_weaker && line.is_comment {
                (winner, loser) = (loser, winner);
            } else if !section.rows.is_empty() {
                sections.push(std::mem::take(&mut section));
                loser = None;
            }
            section.heading = winner;
            if let Some((line, unheeded)) = loser {
                self.note(line, line.text);
                let differs = winner.is_none_or(|(_, header)| header.columns != unheeded.columns);
                if differs && !unheeded.has_lead_in {
                    self.warn(line, "was not taken as a header: the columns are those of the other one");
                }
            }
        }
        sections.push(section);
        Ok(sections)
    }

    /// The columns of a section, and its delimiter.
    fn settle(&mut self, section: &TableSection) -> (Columns, Delimiter) {
        let Some((line, header)) = section.heading else {
            return (Columns::IN_ORDER, section.delimiter(&Columns::IN_ORDER, true).1);
        };
        self.note(line, &header.prose);
        header.doubt.iter().for_each(|doubt| self.warn(line, doubt));
        let mut columns = header.columns;
        // With a further column, spaces could cut a cell between tabs in two and leave the count right.
        let has_tabs =
            columns.count > 4 && section.rows.iter().any(|row| row.text.matches('\t').count() >= 3);
        let (fitting, mut delimiter) =
            section.delimiter(&columns, !(has_tabs && header.delimiter == Delimiter::Mark('\t')));
        let words = columns.places.into_iter().min().unwrap_or(0);
        let is_prose = header.has_lead_in && (fitting == 0 || words == 0);
        if is_prose && words > 0 && (columns.count == words + 4 || line.text.contains(':')) {
            columns.places = columns.places.map(|place| place - words);
            columns.count -= words;
            delimiter = section.delimiter(&columns, true).1;
        }
        if is_prose && (words > 0 && !line.text.contains(':') || columns.places != Columns::IN_ORDER.places) {
            let advice = "if it is none, put one above the rows";
            self.warn(line, &format!("was taken as a header, without its first words: {advice}"));
        }
        (columns, delimiter)
    }

    fn read(&mut self, section: &TableSection, meaning: Meaning, progress: &mut Progress) -> Result<()> {
        let (columns, delimiter) = self.settle(section);
        let heading = section.heading.map_or(0, |(line, _)| line.number);
        let columns = columns.meaning(meaning).map_err(|error| at_line((heading, error)))?;
        for &line in &section.skipped {
            let is_above_bare_rows =
                heading == 0 && section.rows.first().is_some_and(|row| row.number > line.number);
            if line.could_be_a_row(&columns, is_above_bare_rows && !line.is_comment) {
                self.warn(line, "was skipped, but has the shape of a row: if it is one, mend it");
            } else if is_above_bare_rows && (line.header.is_some() || has_four(line.text, false)) {
                self.warn(line, "was not taken as a header: the columns are j, m, k and theta, in order");
            }
            self.note(line, line.text);
        }
        let (mut rows, mut counts, mut ends_in_text) = (Vec::new(), Vec::new(), false);
        for &line in &section.rows {
            let Cells { mut cells, written, remark, is_open } = cut(line.text, &columns, delimiter);
            if is_open || line.text.contains('\n') && joins_rows(line.text, &columns, delimiter) {
                bail!("line {}: a quote is opened here and never closed within its row", line.number);
            }
            if !columns.fit(cells.len(), delimiter) {
                let (count, wanted) = (cells.len(), columns.count);
                bail!("{} has {count} fields, but the table has {wanted} columns", quoted(line));
            }
            counts.push(written);
            ends_in_text |= cells.get(columns.count - 1).is_some_and(|cell| !is_number(cell));
            rows.push(columns.places.map(|place| std::mem::take(&mut cells[place])));
            // A column that is not needed may give the unit.
            for text in cells.iter().map(String::as_str).chain([remark]) {
                self.note(line, text);
            }
            progress.advance(line.text.len() + 1);
        }

        // Beside further columns, a field that is lost or gained moves the numbers unseen. Only a note may be left out.
        let usual = counts.iter().min().map_or(0, |&least| least.max(columns.count));
        let odd = counts.iter().position(|&count| count > usual || count < usual && !ends_in_text);
        if let Some(row) = odd.filter(|_| columns.count > 4 && delimiter != Delimiter::Spaces) {
            self.warn(section.rows[row], &format!("has {} fields, and not {usual}: check it", counts[row]));
        }

        let marks_decimals =
            |mark| rows.iter().flatten().any(|cell| cell.contains(mark) && !may_group_thousands(cell, mark));
        let [has_points, has_commas] = ['.', ','].map(marks_decimals);
        let has_any_comma = rows.iter().flatten().any(|cell| cell.contains(','));
        let allows_comma = !has_points && delimiter != Delimiter::Mark(',');
        let mut with_comma = None;
        for (&line, cells) in section.rows.iter().zip(&rows) {
            let is_ambiguous = |cell: &&String| {
                may_group_thousands(cell, '.') && has_any_comma
                    || may_group_thousands(cell, ',') && (has_points || !has_commas)
            };
            match cells.iter().position(|cell| is_ambiguous(&cell)) {
                // Angles of thousands are rare, so one such as 1,571 is read if nothing speaks against it.
                Some(3) if allows_comma && cells[3].contains(',') => with_comma = with_comma.or(Some(line)),
                Some(place) => {
                    let cure = "write it without a mark for thousands, and with the table's one decimal mark";
                    bail!("line {}: {:?} is ambiguous: {cure}", line.number, cells[place])
                }
                None => {}
            }
            let cells = cells.each_ref().map(|cell| number_spelling(cell));
            let [(_, unit_matters), (_, doubling_matters)] = &mut self.hints;
            *unit_matters |= columns.unit == Unit::Unstated && cells[3].parse::<f64>().is_ok();
            *doubling_matters |= columns.doubled == [false; 3];
            let row = columns.row(line.number, cells).and_then(|row| row.theta::<f64>().map(|_| row));
            self.rows.push(row.map_err(|error| at_line((line.number, error)))?);
        }
        if let Some(line) = with_comma.filter(|_| delimiter != Delimiter::Mark(';')) {
            self.warn(line, "was read with a decimal comma in theta");
        }
        Ok(())
    }

    fn warn(&mut self, line: &Line, what: &str) {
        self.warnings.push(format!("{} {what}", quoted(line)));
    }

    /// Looks through `prose`, which is all or part of `line`, for words that bear on the numbers.
    fn note(&mut self, line: &Line, prose: &str) {
        if prose.is_empty() || prose.parse::<f64>().is_ok() {
            return;
        }
        for (which, _) in hints(prose).into_iter().enumerate().filter(|&(_, is_found)| is_found) {
            self.hints[which].0.get_or_insert_with(|| format!("{} {}", quoted(line), ADVICE[which]));
        }
    }
}

/// A remark can only begin in or after the last cell that is needed.
fn cut<'a>(text: &'a str, columns: &Columns, delimiter: Delimiter) -> Cells<'a> {
    delimiter.cut(text, columns.places.into_iter().max().unwrap_or(0))
}

/// Whether the first and the last line of a record are each a row, as when two ditto marks pass for quotes.
fn joins_rows(record: &str, columns: &Columns, delimiter: Delimiter) -> bool {
    let is_row = |line: &str| {
        let cells = cut(line, columns, delimiter).cells;
        columns.places.iter().all(|&place| cells.get(place).is_some_and(|cell| is_number(cell)))
    };
    record.lines().next().is_some_and(is_row) && record.lines().last().is_some_and(is_row)
}

fn quoted(line: &Line) -> String {
    format!("line {}: {:?}", line.number, line.text.trim().chars().take(60).collect::<String>())
}

pub fn at_line((line, error): (usize, impl Into<anyhow::Error>)) -> anyhow::Error {
    error.into().context(format!("line {line}"))
}
