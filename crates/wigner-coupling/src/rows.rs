//! A symbol for every first spin that is allowed.

use std::iter::{Successors, Zip, successors};

use wigner_core::{Real, Result, Spin, ToHalfInt};

use crate::estimate::with_fma;
use crate::j_range::JRange;
use crate::symbol::{Symbol, SymbolKind, doubled, is_narrow, narrowed, require_matching, spins};

/// Symbols whose first spin ascends in steps of 1. There are none if no spin is allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Row<T> {
    /// The first spin of the first symbol.
    pub lowest: Spin,
    /// The symbols.
    pub values: Vec<T>,
}

impl<T> Row<T> {
    /// Each first spin, with its symbol. `for (j, symbol) in &row` does the same.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
    }

    fn spins(&self) -> Successors<Spin, NextSpin> {
        successors(Some(self.lowest), |j| Spin::from_twice(j.twice() + 2).ok())
    }
}

type NextSpin = fn(&Spin) -> Option<Spin>;

impl<T> IntoIterator for Row<T> {
    type Item = (Spin, T);
    type IntoIter = Zip<Successors<Spin, NextSpin>, std::vec::IntoIter<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.spins().zip(self.values)
    }
}

impl<'a, T> IntoIterator for &'a Row<T> {
    type Item = (Spin, &'a T);
    type IntoIter = Zip<Successors<Spin, NextSpin>, std::slice::Iter<'a, T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.spins().zip(&self.values)
    }
}

/// The 3j symbols with `j = [j2, j3]` and `m = [m2, m3]`, for every j1, and with m1 = -m2 - m3.
pub fn three_j_range<T: Real>(j: [impl ToHalfInt; 2], m: [impl ToHalfInt; 2]) -> Result<Row<T>> {
    let j = spins(j)?;
    let [m2, m3] = doubled(m)?;
    require_matching(j, [m2, m3])?;
    row(JRange::ThreeJ(j, [-m2 - m3, m2, m3]))
}

/// The 6j symbols with `top = [j2, j3]` and this bottom row, for every j1.
pub fn six_j_range<T: Real>(top: [impl ToHalfInt; 2], bottom: [impl ToHalfInt; 3]) -> Result<Row<T>> {
    row(JRange::SixJ(spins(top)?, spins(bottom)?))
}

fn row<T: Real>(j_range: JRange) -> Result<Row<T>> {
    let [lowest, highest] = j_range.ends();
    if j_range.racah(highest).is_none() {
        return Ok(Row { lowest: Spin::default(), values: Vec::new() });
    }
    spins([Spin::from_twice(highest)?])?;
    // NaN stands for a value that the recurrence does not give.
    let mut found = vec![f64::NAN; (highest - lowest) as usize / 2 + 1];
    if is_narrow::<T>() {
        j_range.values(lowest, &mut found);
    }
    let values = if has_nan(&found) {
        let completed = |(j1, value): (i64, f64)| match value.is_nan() {
            true => single(j_range, j1).value(),
            false => Ok(narrowed(value)),
        };
        (lowest..).step_by(2).zip(found).map(completed).collect::<Result<_>>()?
    } else {
        found.into_iter().map(narrowed).collect()
    };
    Ok(Row { lowest: Spin::from_twice(lowest)?, values })
}

fn single(j_range: JRange, j1: i64) -> Symbol {
    match j_range {
        JRange::ThreeJ([j2, j3], m) => Symbol(SymbolKind::ThreeJ([j1, j2, j3], m)),
        JRange::SixJ([j2, j3], bottom) => Symbol(SymbolKind::SixJ([j1, j2, j3], bottom)),
    }
}

/// Without an early exit, this search is vectorised.
fn has_nan(values: &[f64]) -> bool {
    with_fma(
        #[inline(always)]
        || values.iter().fold(0_u64, |count, value| count + u64::from(value.is_nan())) > 0,
    )
}
