//! Cutting a record into fields, and the spellings of a number.

use std::borrow::Cow;
use std::cell::RefCell;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    Mark(u8),
    Spaces,
}

/// One line, or several if a quoted field holds a line break.
pub struct Record<'a> {
    /// Without their quotes and padding, and without empty ones at the end.
    pub fields: Vec<Cow<'a, str>>,
    /// What follows a `#` outside quotes.
    pub remark: &'a str,
    /// Its bytes, without the last line end.
    pub length: usize,
    /// Whether a quote is still open at the end of the input.
    pub is_open: bool,
}

impl Delimiter {
    /// In the order in which they are tried: a comma may be a decimal mark beside the first three.
    pub const ALL: [Self; 5] =
        [Self::Mark(b';'), Self::Mark(b'\t'), Self::Mark(b'|'), Self::Mark(b','), Self::Spaces];

    fn cuts(self, letter: char) -> bool {
        if let Self::Mark(mark) = self { letter == char::from(mark) } else { letter.is_whitespace() }
    }

    /// The record at the start of `text`.
    pub fn record(self, text: &str) -> Record<'_> {
        let is_padding = |letter: char| {
            letter.is_whitespace() && letter != '\n' && (self == Self::Spaces || !self.cuts(letter))
        };
        let (mut fields, mut rest, mut is_open) = (Vec::new(), text, false);
        let is_remark =
            |rest: &str| rest.starts_with('#') && text[..text.len() - rest.len()].ends_with([' ', '\t']);
        loop {
            rest = rest.trim_start_matches(is_padding);
            if rest.starts_with('"') {
                let (field, length) = self.quoted(rest);
                is_open |= length == rest.len() && rest.matches('"').count() % 2 == 1;
                fields.push(Cow::Owned(field.trim().into()));
                rest = &rest[length..];
            } else {
                let ends = |&(place, letter): &(usize, char)| {
                    letter == '\n' || self.cuts(letter) || letter == '#' && is_remark(&rest[place..])
                };
                let (field, after) =
                    rest.split_at(rest.char_indices().find(ends).map_or(rest.len(), |end| end.0));
                let field = field.trim();
                // A prime at the end alone is part of a name.
                fields.push(Cow::Borrowed(
                    field.strip_prefix('\'').map_or(field, |inner| inner.trim_end_matches('\'').trim()),
                ));
                rest = after;
            }
            match rest.chars().next() {
                Some(letter) if letter != '\n' && self.cuts(letter) => rest = &rest[letter.len_utf8()..],
                _ => break,
            }
        }
        while fields.last().is_some_and(|field| field.is_empty()) {
            fields.pop();
        }
        let remark = rest.split('\n').next().unwrap_or_default();
        Record { fields, remark, length: text.len() - rest.len() + remark.len(), is_open }
    }

    /// The field that starts with a quote, and the bytes up to what ends it.
    fn quoted(self, text: &str) -> (String, usize) {
        thread_local! {
            /// Making a reader takes longer than reading a row.
            static READERS: [RefCell<Reader>; 5] = Delimiter::ALL.map(|delimiter| {
                let mark = if let Delimiter::Mark(mark) = delimiter { mark } else { b' ' };
                RefCell::new(ReaderBuilder::new().delimiter(mark).build())
            });
        }
        let (mut content, mut length, mut piece) = (Vec::new(), 0, [0; 256]);
        READERS.with(|readers| {
            let reader =
                &mut readers[Self::ALL.iter().position(|&each| each == self).unwrap_or(0)].borrow_mut();
            reader.reset();
            while length < text.len() {
                let (outcome, read, written) = reader.read_field(&text.as_bytes()[length..], &mut piece);
                content.extend_from_slice(&piece[..written]);
                length += read;
                if let ReadFieldResult::Field { .. } = outcome {
                    length -= 1;
                    break;
                }
            }
        });
        // The reader knows no remarks, and takes one after the closing quote for more of the field.
        let raw = &text[..length];
        let is_outside = |&place: &usize| {
            raw[..place].ends_with([' ', '\t']) && raw[..place].matches('"').count().is_multiple_of(2)
        };
        match raw.match_indices('#').map(|found| found.0).find(is_outside) {
            Some(remark) => (self.quoted(&raw[..remark]).0, remark),
            None => (String::from_utf8_lossy(&content).into(), length),
        }
    }
}

/// The field as the library reads numbers: a decimal point, and `e` for Fortran's `D`.
pub fn number_spelling(field: &str, delimiter: Delimiter) -> String {
    let mut spelling = field.replace('\u{2212}', "-");
    // Quoted in a comma-separated file, "1,000" is as likely a thousand as one.
    if !(delimiter == Delimiter::Mark(b',') && may_group_thousands(field, ',')) {
        spelling = spelling.replacen(',', ".", 1);
    }
    match spelling.split_once(['d', 'D']) {
        Some((number, exponent)) if exponent.parse::<i32>().is_ok() => format!("{number}e{exponent}"),
        _ => spelling,
    }
}

pub fn may_group_thousands(field: &str, mark: char) -> bool {
    field.split_once(mark).is_some_and(|(whole, rest)| {
        rest.len() == 3
            && rest.bytes().all(|byte| byte.is_ascii_digit())
            && !whole.trim_matches(['-', '+', '0']).is_empty()
    })
}

pub fn is_number(field: &str) -> bool {
    wigner_big_d::parse_angle::<f64>(&number_spelling(field, Delimiter::Spaces)).is_ok()
}
