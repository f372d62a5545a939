//! Reading a line as a header: which cell is which.

use anyhow::{Result, anyhow};

use super::columns::{Columns, NAMES};
use super::fields::Delimiter;
use super::names::{Name, Unit, halved, name};

/// Before the names, these words say that the names are the columns.
const INTRODUCTIONS: [&str; 14] = [
    "table", "list", "values", "data", "input", "of", "the", "column", "columns", "cols", "fields", "format",
    "header", "are",
];

#[derive(Clone)]
pub struct Header {
    pub columns: Columns,
    pub delimiter: Delimiter,
    /// The words of its line that name no column.
    pub prose: String,
    /// Whether other words come before the names: perhaps a column, perhaps "sorted by".
    pub has_lead_in: bool,
    /// What is uncertain about it.
    pub doubt: Option<String>,
}

impl Header {
    /// `None` if the line is no header, and an error if it is one that cannot be used.
    pub fn read(text: &str) -> Option<Result<Self>> {
        // In a table cut at spaces, a unit would count as a column.
        let mut text = text.to_lowercase().replace('\n', " ").replace("(in ", "(").replace("[in ", "[");
        for apart in [" (", " [", " / ", "cos ", "( ", " )"] {
            text = text.replace(apart, apart.trim());
        }
        let mut text = text.trim_start_matches(' ');
        while let Some((_, rest)) =
            text.split_once([' ', ':']).filter(|(word, _)| INTRODUCTIONS.contains(word))
        {
            text = rest.trim_start_matches([' ', ':']);
        }
        let cuts = [0, usize::MAX]
            .into_iter()
            .flat_map(|protected| Delimiter::ALL.map(|delimiter| (delimiter, protected)));
        let readings = cuts.filter_map(|(delimiter, protected)| Self::cut(text, delimiter, protected));
        readings.reduce(|first, other| if first.is_err() && other.is_ok() { other } else { first })
    }

    fn cut(text: &str, delimiter: Delimiter, protected: usize) -> Option<Result<Self>> {
        let found = delimiter.cut(text, protected);
        let mut names: Vec<_> = found.cells.iter().map(|cell| name(cell)).collect();
        let unnamed = found.cells.iter().zip(&names).filter(|(_, name)| name.is_none());
        let prose = unnamed.fold(found.remark.to_string(), |prose, (cell, _)| prose + " " + cell);
        let mut has_lead_in = delimiter == Delimiter::Spaces && names.first()?.is_none();
        let last_word = found.cells.first()?.rsplit_once([' ', ':']).and_then(|(_, word)| name(word));
        if names[0].is_none() && !names.contains(&last_word) {
            (names[0], has_lead_in) = (last_word, true);
        }

        let mut candidates = candidates(&names);
        let known = candidates.iter().filter(|places| !places.is_empty()).count();
        // A title may mention j or m; a header is mostly names.
        if known < 2 || 2 * known < names.len() && (known < 4 || delimiter == Delimiter::Spaces) {
            return None;
        }
        let mut doubt = None;
        let is_in_order = (0..4).all(|which| candidates[which].iter().all(|&place| place == which));
        if known < 4 && names.len() == 4 && is_in_order {
            candidates = [0, 1, 2, 3].map(|place| vec![place]);
            let [j, m, k] = [0, 1, 2].map(|place| if halved(&found.cells[place]).1 { "2" } else { "" });
            let columns = format!("{j}j, {m}m, {k}k and theta, in that order");
            doubt = Some(format!("was not taken as a header in full: the columns are {columns}"));
        }
        if let Some((name, places)) = NAMES.iter().zip(&candidates).find(|(_, places)| places.len() != 1) {
            let rule = "it needs one each of j, m, k and theta";
            return Some(Err(anyhow!("the header has {} columns named {name}: {rule}", places.len())));
        }
        let places = candidates.map(|places| places[0]);
        let is_rival = |place: usize| {
            !places.contains(&place) && matches!(names[place], Some((Name::Primed | Name::M1 | Name::M2, _)))
        };
        if (0..names.len()).any(is_rival) && places.map(|place| found.cells[place].as_str()) != NAMES {
            doubt =
                Some("has more than two columns of orders: m and k were taken, and the other was not".into());
        }
        let doubled = [0, 1, 2]
            .map(|which| names[places[which]].map_or_else(|| halved(&found.cells[which]).1, |name| name.1));
        let unit = if let Some((Name::Angle(unit), _)) = names[places[3]] { unit } else { Unit::Unstated };
        let columns = Columns { places, count: names.len(), doubled, unit };
        Some(Ok(Self { columns, delimiter, prose, has_lead_in, doubt }))
    }
}

/// The places that could be j, m, k and theta. Of several spellings the plainest wins, so that a
/// table may also have columns such as l, 2j or cos(theta).
fn candidates(names: &[Option<(Name, bool)>]) -> [Vec<usize>; 4] {
    let first_of = |choices: &[&[Name]]| {
        let places = |wanted: &[Name], doubled: bool| -> Vec<usize> {
            let is_wanted = |(name, is_doubled)| wanted.contains(&name) && is_doubled == doubled;
            (0..names.len()).filter(|&place| names[place].is_some_and(is_wanted)).collect()
        };
        let mut spellings = choices.iter().flat_map(|wanted| [places(wanted, false), places(wanted, true)]);
        spellings.find(|places| !places.is_empty()).unwrap_or_default()
    };
    let m = first_of(&[&[Name::M], &[Name::M1]]);
    let k = first_of(&[&[Name::K], &[Name::M2], &[Name::Primed]]);
    let primed_first =
        k.first().is_some_and(|&place| names[place].is_some_and(|name| name.0 == Name::Primed) && k < m);
    let (m, k) = if primed_first { (k, m) } else { (m, k) };
    let plain = [Unit::Unstated, Unit::Radians, Unit::Degrees].map(Name::Angle);
    let [pi, cosine, unknown] = [Unit::Pi, Unit::Cosine, Unit::Unknown].map(|unit| [Name::Angle(unit)]);
    [first_of(&[&[Name::J], &[Name::OtherSpin]]), m, k, first_of(&[&plain, &pi, &cosine, &unknown])]
}
