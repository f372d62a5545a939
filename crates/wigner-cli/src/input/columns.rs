//! Which field is which: reading a header, and a row by it.

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use wigner_big_d::internal::parse_cosine;
use wigner_big_d::{HalfInt, Real, Spin, parse_angle};

use super::fields::{Delimiter, Record, may_group_thousands, number_spelling};
use super::names::{Name, Unit, name};

const NAMES: [&str; 4] = ["j", "m", "k", "theta"];

// What the user says of the numbers. A doc comment would become the help of the command.
#[derive(Args, Clone, Copy, Default)]
pub struct Meaning {
    /// Plain numbers for theta are degrees
    #[arg(long)]
    pub degrees: bool,

    /// They are radians, whatever the text around a table says
    #[arg(long, conflicts_with = "degrees")]
    pub radians: bool,

    /// The quantum numbers are 2j, 2m and 2k
    #[arg(long, visible_alias = "doubled")]
    pub twice: bool,
}

pub struct Row {
    pub line: usize,
    pub j: Spin,
    pub m: HalfInt,
    pub k: HalfInt,
    /// Still text, to be read at the working precision.
    theta: String,
    is_cosine: bool,
}

impl Row {
    pub fn theta<T: Real>(&self) -> Result<T> {
        let text = self.theta.trim();
        if self.is_cosine {
            parse_cosine(text).context("cos(theta)")
        } else {
            parse_angle(text).context("theta")
        }
    }

    /// Whether the angle is a plain number, which some text about its unit might change.
    pub fn has_plain_angle(&self) -> bool {
        self.theta.parse::<f64>().is_ok()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    /// Where j, m, k and theta stand.
    places: [usize; 4],
    pub count: usize,
    pub doubled: [bool; 3],
    pub unit: Unit,
}

/// A header, and the words of its line that name no column.
pub struct Header {
    pub columns: Columns,
    pub prose: String,
}

impl Header {
    /// `None` if the line is no header, and an error if it is one that cannot be used.
    pub fn read(text: &str) -> Option<Result<Self>> {
        // In a table cut at spaces, a unit would count as a column.
        let joints = [
            (" (", "("),
            (" [", "["),
            (" / ", "/"),
            ("cos ", "cos"),
            ("(in ", "("),
            ("[in ", "["),
            ("( ", "("),
            (" )", ")"),
        ];
        let text =
            joints.iter().fold(text.to_lowercase(), |text, (apart, joined)| text.replace(apart, joined));
        let mut problem = None;
        for delimiter in Delimiter::ALL {
            let record = delimiter.record(&text);
            let mut names: Vec<_> = record.fields.iter().map(|field| name(field)).collect();
            let unnamed = record.fields.iter().zip(&names).filter(|(_, name)| name.is_none());
            let prose = unnamed.fold(record.remark.to_string(), |prose, (field, _)| prose + " " + field);
            // "Table of j, m, k, theta"
            if let Some((_, last_word)) = record
                .fields
                .first()
                .filter(|_| names[0].is_none())
                .and_then(|first| first.rsplit_once([' ', ':']))
                && !names.contains(&name(last_word))
            {
                names[0] = name(last_word);
            }
            let candidates = candidates(&names);
            let known = candidates.iter().filter(|places| !places.is_empty()).count();
            // A title may mention j or m; a header is mostly names.
            if known < 2 || 2 * known < names.len() && (known < 4 || delimiter == Delimiter::Spaces) {
                continue;
            }
            if let Some((name, places)) = NAMES.iter().zip(&candidates).find(|(_, places)| places.len() != 1)
            {
                let count = places.len();
                problem = problem.or(Some(anyhow!(
                    "the header has {count} columns named {name}: it needs one each of j, m, k and theta"
                )));
                continue;
            }
            let places = candidates.map(|places| places[0]);
            let doubled = [0, 1, 2].map(|which| names[places[which]].is_some_and(|name| name.1));
            let Some((Name::Angle(unit), _)) = names[places[3]] else { continue };
            return Some(Ok(Self { columns: Columns { places, count: names.len(), doubled, unit }, prose }));
        }
        problem.map(Err)
    }
}

/// The places that could be j, m, k and theta. Of several spellings the plainest wins, so that a
/// table may also have columns such as l, 2j or cos(theta).
fn candidates(names: &[Option<(Name, bool)>]) -> [Vec<usize>; 4] {
    let first_of = |choices: &[&[Name]]| {
        let places = |(wanted, doubled): (&[Name], bool)| -> Vec<usize> {
            (0..names.len())
                .filter(|&place| {
                    names[place].is_some_and(|name| wanted.contains(&name.0) && name.1 == doubled)
                })
                .collect()
        };
        choices
            .iter()
            .flat_map(|&wanted| [(wanted, false), (wanted, true)])
            .map(places)
            .find(|places| !places.is_empty())
            .unwrap_or_default()
    };
    let (m, k) =
        (first_of(&[&[Name::M], &[Name::M1]]), first_of(&[&[Name::K], &[Name::M2], &[Name::Primed]]));
    let primed_first =
        k.first().is_some_and(|&place| names[place].is_some_and(|name| name.0 == Name::Primed) && k < m);
    let (m, k) = if primed_first { (k, m) } else { (m, k) };
    let plain = [Unit::Unstated, Unit::Radians, Unit::Degrees].map(Name::Angle);
    let [pi, cosine, unknown] = [Unit::Pi, Unit::Cosine, Unit::Unknown].map(|unit| [Name::Angle(unit)]);
    [first_of(&[&[Name::J], &[Name::OtherSpin]]), m, k, first_of(&[&plain, &pi, &cosine, &unknown])]
}

impl Columns {
    pub const IN_ORDER: Self =
        Self { places: [0, 1, 2, 3], count: 4, doubled: [false; 3], unit: Unit::Unstated };

    /// With what the user has said, unless that contradicts the header.
    pub fn meaning(self, Meaning { degrees, radians, twice }: Meaning) -> Result<Self> {
        let said = if degrees { Some(Unit::Degrees) } else { radians.then_some(Unit::Radians) };
        let unit = match (self.unit, said) {
            (Unit::Unknown, None) => bail!(
                "the header gives theta a unit that is not understood: say --degrees or --radians, or write deg or rad"
            ),
            (Unit::Unknown | Unit::Unstated, Some(said)) => said,
            (own, Some(said)) if own != said => bail!(
                "the header gives theta another unit than {} does",
                if degrees { "--degrees" } else { "--radians" }
            ),
            (own, _) => own,
        };
        Ok(Self { unit, doubled: self.doubled.map(|doubled| doubled || twice), ..self })
    }

    /// The same, if the words before the first name were prose: "columns: j m k theta".
    pub fn without_lead_in(&self) -> Self {
        let words = self.places.into_iter().min().unwrap_or(0);
        Self { places: self.places.map(|place| place - words), count: self.count - words, ..*self }
    }

    /// The row at the start of `text`, with its record.
    pub fn read<'a>(&self, line: usize, text: &'a str) -> Result<(Row, Record<'a>)> {
        let (mut unreadable, mut found) = (None, 0);
        let first_line = text.split('\n').next().unwrap_or_default();
        for delimiter in Delimiter::ALL {
            if matches!(delimiter, Delimiter::Mark(mark) if !first_line.contains(['"', char::from(mark)])) {
                continue;
            }
            let record = delimiter.record(text);
            // Without spaces as delimiters, cells at the end may be empty or left out.
            let needed = self
                .places
                .iter()
                .max()
                .filter(|_| delimiter != Delimiter::Spaces)
                .map_or(self.count, |last| last + 1);
            if !(needed..=self.count).contains(&record.fields.len()) {
                found = found.max(record.fields.len());
                continue;
            }
            match self.parse(line, self.places.map(|place| &*record.fields[place]), delimiter) {
                Ok(_) if record.is_open => bail!("a quote is opened here and never closed"),
                Ok(row) => return Ok((row, record)),
                Err(error) => unreadable = unreadable.or(Some(error)),
            }
        }
        let shown: String = first_line.trim().chars().take(60).collect();
        Err(unreadable.unwrap_or_else(|| {
            anyhow!("{shown:?} has {found} fields, but the table has {} columns", self.count)
        }))
    }

    fn parse(&self, line: usize, cells: [&str; 4], delimiter: Delimiter) -> Result<Row> {
        if cells.iter().any(|cell| cell.contains(','))
            && let Some(cell) = cells.iter().find(|cell| may_group_thousands(cell, '.'))
        {
            bail!("{cell:?} is ambiguous beside a decimal comma: write it without a point");
        }
        let row = self.row(line, cells.map(|cell| number_spelling(cell, delimiter)))?;
        row.theta::<f64>().map(|_| row)
    }

    /// From j, m, k and theta as the library spells numbers.
    pub fn row(&self, line: usize, [j, m, k, mut theta]: [String; 4]) -> Result<Row> {
        let number = |which: usize, text: &str| {
            if !self.doubled[which] {
                return text.parse::<HalfInt>().context(NAMES[which]);
            }
            let whole = text.trim().parse::<i64>().ok().or(text
                .parse::<HalfInt>()
                .ok()
                .filter(|x| x.is_integer())
                .map(|x| x.twice() / 2));
            let twice = whole.ok_or_else(|| {
                anyhow!(
                    "2{} = {:?} is not allowed: a doubled quantum number is an integer",
                    NAMES[which],
                    text.trim()
                )
            })?;
            HalfInt::from_twice(twice).context(NAMES[which])
        };
        match self.unit {
            Unit::Degrees if !theta.ends_with("deg") && !theta.ends_with('°') => {
                if !theta.trim().parse::<f64>().is_ok_and(f64::is_finite) {
                    bail!("theta: cannot read {:?}: expected a finite number of degrees", theta.trim());
                }
                theta += "deg";
            }
            Unit::Pi => {
                theta = theta
                    .split_once('/')
                    .map_or_else(|| format!("{theta}pi"), |(top, bottom)| format!("{top}pi/{bottom}"))
            }
            _ => {}
        }
        let j = Spin::new(number(0, &j)?).context("j")?;
        Ok(Row { line, j, m: number(1, &m)?, k: number(2, &k)?, theta, is_cosine: self.unit == Unit::Cosine })
    }
}
