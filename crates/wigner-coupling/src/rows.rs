//! A symbol for every first spin that is allowed.

use wigner_core::{Real, Result, Spin, ToHalfInt};

use crate::recurrence::Family;
use crate::symbol::{Kind, Symbol, doubled, is_narrow, require_matching, rounded, spins};

/// Symbols whose first spin ascends in steps of 1. There are none if no spin is allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Row<T> {
    /// The first spin of the first symbol.
    pub lowest: Spin,
    /// The symbols.
    pub values: Vec<T>,
}

/// The 3j symbols with `j = [j2, j3]` and `m = [m2, m3]`, for every j1, and with m1 = -m2 - m3.
pub fn three_j_range<T: Real>(j: [impl ToHalfInt; 2], m: [impl ToHalfInt; 2]) -> Result<Row<T>> {
    let (j, [m2, m3]) = (spins(j)?, doubled(m)?);
    require_matching(j, [m2, m3])?;
    row(Family::ThreeJ(j, [-m2 - m3, m2, m3]))
}

/// The 6j symbols with `top = [j2, j3]` and this bottom row, for every j1.
pub fn six_j_range<T: Real>(top: [impl ToHalfInt; 2], bottom: [impl ToHalfInt; 3]) -> Result<Row<T>> {
    row(Family::SixJ(spins(top)?, spins(bottom)?))
}

fn row<T: Real>(family: Family) -> Result<Row<T>> {
    let [lowest, highest] = family.ends();
    if family.racah(highest).is_none() {
        return Ok(Row { lowest: Spin::default(), values: Vec::new() });
    }
    spins([Spin::from_twice(highest)?])?;
    let estimates = if is_narrow::<T>() { family.results() } else { Vec::new() };
    let value = |(place, j)| match (estimates.get(place).copied().flatten(), family) {
        (Some(estimate), _) => Ok(rounded(estimate)),
        (None, Family::ThreeJ([j2, j3], m)) => Symbol(Kind::ThreeJ([j, j2, j3], m)).value(),
        (None, Family::SixJ([j2, j3], bottom)) => Symbol(Kind::SixJ([j, j2, j3], bottom)).value(),
    };
    let values = (lowest..=highest).step_by(2).enumerate().map(value).collect::<Result<_>>()?;
    Ok(Row { lowest: Spin::from_twice(lowest)?, values })
}
