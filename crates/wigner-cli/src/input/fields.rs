//! Cutting a line into fields, and the spellings of a number.

#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    Mark(char),
    Spaces,
}

impl Delimiter {
    /// In the order in which they are tried: a comma may be a decimal mark beside the first three.
    pub const ALL: [Self; 5] =
        [Self::Mark(';'), Self::Mark('\t'), Self::Mark('|'), Self::Mark(','), Self::Spaces];

    /// The fields without their quotes and padding, and without empty ones at the end.
    pub fn split(self, line: &str) -> Vec<&str> {
        let mut quoted = false;
        let cuts = |letter: char| {
            quoted ^= letter == '"';
            !quoted && if let Self::Mark(mark) = self { letter == mark } else { letter.is_whitespace() }
        };
        let pieces = line.split(cuts).filter(|piece| self != Self::Spaces || !piece.is_empty());
        let mut fields: Vec<_> = pieces.map(|piece| piece.trim().trim_matches(['"', '\'']).trim()).collect();
        while fields.last() == Some(&"") {
            fields.pop();
        }
        fields
    }
}

/// The field as the library reads numbers: a decimal point, and `e` for Fortran's `D`.
pub fn number_spelling(field: &str, delimiter: Delimiter) -> String {
    let mut spelling = field.replace('\u{2212}', "-");
    // Quoted in a comma-separated file, "1,000" is as likely a thousand as one.
    if !(delimiter == Delimiter::Mark(',') && may_group_thousands(field, ',')) {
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
