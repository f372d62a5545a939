//! What the columns of a table mean, and a row by them.

use anyhow::{Context, Result, bail};
use clap::Args;
use wigner_big_d::internal::parse_cosine;
use wigner_big_d::{HalfInt, Real, Spin, parse_angle};

use super::fields::Delimiter;
use super::names::Unit;

pub const NAMES: [&str; 4] = ["j", "m", "k", "theta"];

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

pub struct TableRow {
    pub line: usize,
    pub j: Spin,
    pub m: HalfInt,
    pub k: HalfInt,
    /// Still text, to be read at the working precision.
    theta: String,
    is_cosine: bool,
}

impl TableRow {
    pub fn theta<T: Real>(&self) -> Result<T> {
        match self.is_cosine {
            true => parse_cosine(self.theta.trim()).context("cos(theta)"),
            false => parse_angle(self.theta.trim()).context("theta"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    /// Where j, m, k and theta stand.
    pub places: [usize; 4],
    pub count: usize,
    pub doubled: [bool; 3],
    pub unit: Unit,
}

impl Columns {
    pub const IN_ORDER: Self =
        Self { places: [0, 1, 2, 3], count: 4, doubled: [false; 3], unit: Unit::Unstated };

    /// Without spaces as delimiters, cells at the end that are not needed may be empty or left out.
    pub fn fit(&self, count: usize, delimiter: Delimiter) -> bool {
        let has_all = self.places.iter().all(|&place| place < count);
        count == self.count || delimiter != Delimiter::Spaces && has_all && count < self.count
    }

    /// With what the user has said, unless that contradicts the header.
    pub fn meaning(self, Meaning { degrees, radians, twice }: Meaning) -> Result<Self> {
        let said = if degrees { Some(Unit::Degrees) } else { radians.then_some(Unit::Radians) };
        let flag = if degrees { "--degrees" } else { "--radians" };
        let unit = match (self.unit, said) {
            (Unit::Unknown, None) => bail!(
                "the header gives theta a unit that is not understood: say --degrees or --radians, or write deg or rad"
            ),
            (Unit::Unknown | Unit::Unstated, Some(said)) => said,
            (own, Some(said)) if own != said => bail!("the header gives theta another unit than {flag} does"),
            (own, _) => own,
        };
        Ok(Self { unit, doubled: self.doubled.map(|doubled| doubled || twice), ..self })
    }

    /// From j, m, k and theta as the library spells numbers.
    pub fn row(&self, line: usize, [j, m, k, mut theta]: [String; 4]) -> Result<TableRow> {
        let number = |which: usize, text: &str| {
            let (name, text) = (NAMES[which], text.trim());
            let twice = match (text.parse::<HalfInt>(), text.parse::<i64>()) {
                (plain, _) if !self.doubled[which] => return plain.context(name),
                (_, Ok(whole)) => whole,
                (Ok(whole), _) if whole.is_integer() => whole.twice() / 2,
                _ => bail!("2{name} = {text:?} is not allowed: a doubled quantum number is an integer"),
            };
            HalfInt::from_twice(twice).context(name)
        };
        match self.unit {
            Unit::Degrees if !theta.ends_with("deg") && !theta.ends_with('°') => {
                if !theta.trim().parse::<f64>().is_ok_and(f64::is_finite) {
                    bail!("theta: cannot read {:?}: expected a finite number of degrees", theta.trim());
                }
                theta += "deg";
            }
            Unit::Pi => {
                let (top, bottom) = theta.split_once('/').unwrap_or((&theta, "1"));
                if top.trim().parse::<f64>().is_err() {
                    bail!("theta: cannot read {theta:?}: expected a multiple of pi, such as 0.5 or 1/3");
                }
                theta = format!("{top}pi/{bottom}");
            }
            _ => {}
        }
        let j = Spin::new(number(0, &j)?).context("j")?;
        let is_cosine = self.unit == Unit::Cosine;
        Ok(TableRow { line, j, m: number(1, &m)?, k: number(2, &k)?, theta, is_cosine })
    }
}
