//! A symbol's checked quantum numbers, and the choice of the algorithm for its value.

use wigner_core::{Error, HalfInt, Real, Result, Spin, ToHalfInt, invalid};

use crate::estimate::{Estimate, with_fma};
use crate::exact::{Exact, Proceed};
use crate::factorials::MOST_TWICE_J;
use crate::j_range::JRange;
use crate::low_spin;
use crate::nine_j::NineJ;
use crate::racah::Racah;

/// One coefficient, whose value can be had in any type, or exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(pub(crate) SymbolKind);

/// The rows of each, doubled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    ThreeJ([i64; 3], [i64; 3]),
    /// The rows of the 3j symbol that it is a multiple of.
    ClebschGordan([i64; 3], [i64; 3]),
    SixJ([i64; 3], [i64; 3]),
    NineJ([[i64; 3]; 3]),
}

#[inline(always)]
pub fn doubled<const N: usize>(numbers: [impl ToHalfInt; N]) -> Result<[i64; N]> {
    let mut twice = [0; N];
    for (slot, number) in twice.iter_mut().zip(numbers) {
        *slot = HalfInt::new(number)?.twice();
    }
    Ok(twice)
}

#[inline]
fn require_spin(twice: i64) -> Result<()> {
    if (0..=MOST_TWICE_J).contains(&twice) { Ok(()) } else { refuse_spin(twice) }
}

#[cold]
fn refuse_spin(twice: i64) -> Result<()> {
    let value = Spin::from_twice(twice)?.to_string();
    Err(Error::PastLimit {
        name: "j",
        value,
        limit: MOST_TWICE_J as usize / 2,
        what: "coupling coefficients",
    })
}

#[inline(always)]
pub fn spins<const N: usize>(numbers: [impl ToHalfInt; N]) -> Result<[i64; N]> {
    let twice = doubled(numbers)?;
    twice.into_iter().try_for_each(require_spin)?;
    Ok(twice)
}

#[inline(always)]
pub fn require_matching<const N: usize>(j: [i64; N], m: [i64; N]) -> Result<()> {
    match j.into_iter().zip(m).find(|(j, m)| (j - m) % 2 != 0) {
        Some((j, m)) => refuse_mismatch(j, m),
        None => Ok(()),
    }
}

#[cold]
fn refuse_mismatch(j: i64, m: i64) -> Result<()> {
    let (j, m) = (HalfInt::from_twice(j)?, HalfInt::from_twice(m)?);
    Err(invalid!("m = {m} does not go with j = {j}: j - m must be an integer"))
}

/// Whether every number of the type is an f64, so that an estimate can give all its digits.
pub fn is_narrow<T: Real>() -> bool {
    T::PRECISION <= f64::PRECISION && T::MIN_EXPONENT >= f64::MIN_EXPONENT
}

/// Adding zero turns -0 into 0.
pub fn narrowed<T: Real>(value: f64) -> T {
    T::from_f64(value) + T::zero()
}

impl Symbol {
    /// As for [`three_j`](crate::three_j).
    #[inline(always)]
    pub fn three_j(j: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<Self> {
        let (j, m) = (spins(j)?, doubled(m)?);
        require_matching(j, m).map(|()| Self(SymbolKind::ThreeJ(j, m)))
    }

    /// As for [`clebsch_gordan`](crate::clebsch_gordan).
    #[inline(always)]
    pub fn clebsch_gordan(
        first: [impl ToHalfInt; 2],
        second: [impl ToHalfInt; 2],
        total: [impl ToHalfInt; 2],
    ) -> Result<Self> {
        let [j1, m1] = doubled(first)?;
        let [j2, m2] = doubled(second)?;
        let [j, m] = doubled(total)?;
        [j1, j2, j].into_iter().try_for_each(require_spin)?;
        require_matching([j1, j2, j], [m1, m2, m])
            .map(|()| Self(SymbolKind::ClebschGordan([j1, j2, j], [m1, m2, -m])))
    }

    /// As for [`six_j`](crate::six_j).
    #[inline(always)]
    pub fn six_j(top: [impl ToHalfInt; 3], bottom: [impl ToHalfInt; 3]) -> Result<Self> {
        Ok(Self(SymbolKind::SixJ(spins(top)?, spins(bottom)?)))
    }

    /// As for [`nine_j`](crate::nine_j()).
    pub fn nine_j(
        top: [impl ToHalfInt; 3],
        middle: [impl ToHalfInt; 3],
        bottom: [impl ToHalfInt; 3],
    ) -> Result<Self> {
        Ok(Self(SymbolKind::NineJ([spins(top)?, spins(middle)?, spins(bottom)?])))
    }

    /// Its value.
    #[inline(always)]
    pub fn value<T: Real>(&self) -> Result<T> {
        value_while(self, &|| Ok(()))
    }

    /// The same before its rounding, with a binary exponent.
    pub(crate) fn wide_value<T: Real>(&self) -> Result<(T::Wide, i64)> {
        match self.estimate_for::<T>() {
            Some(Estimate { value, exponent, .. }) => {
                let shift = value.hi.exponent().unwrap_or(0);
                let part = |word: f64| T::Wide::from_f64(word.times_power_of_two(-shift));
                Ok((part(value.hi) + part(value.lo), exponent + shift))
            }
            None => Ok(self.exact()?.to_scaled()),
        }
    }

    #[inline(always)]
    fn estimate_for<T: Real>(&self) -> Option<Estimate> {
        if !is_narrow::<T>() {
            return None;
        }
        match self.0 {
            SymbolKind::ThreeJ([j1, j2, j3], m) => JRange::ThreeJ([j2, j3], m).estimate(j1),
            SymbolKind::ClebschGordan(j @ [j1, j2, j3], m) => {
                let symbol = JRange::ThreeJ([j2, j3], m).estimate(j1)?.negated_if(has_other_sign(j, m));
                Some(with_fma(
                    #[inline(always)]
                    || symbol * Estimate::root_of(j[2] + 1),
                ))
            }
            SymbolKind::SixJ([j1, j2, j3], bottom) => JRange::SixJ([j2, j3], bottom).estimate(j1),
            SymbolKind::NineJ(rows) => {
                NineJ::new(rows).map_or(Some(Estimate::ZERO), |symbol| symbol.estimate())
            }
        }
    }

    /// Its value as the root of a fraction.
    pub fn exact(&self) -> Result<Exact> {
        self.exact_while(&|| Ok(()))
    }

    pub(crate) fn exact_while(&self, proceed: Proceed) -> Result<Exact> {
        let of = |racah: Option<Racah>| {
            racah.map_or_else(|| Ok(Exact::zero()), |racah| Exact::of(&racah, proceed))
        };
        match self.0 {
            SymbolKind::ThreeJ(j, m) => of(Racah::three_j(j, m)),
            SymbolKind::ClebschGordan(j, m) => {
                Ok(of(Racah::three_j(j, m))?.times(if has_other_sign(j, m) { -1 } else { 1 }, j[2] + 1))
            }
            SymbolKind::SixJ(top, bottom) => of(Racah::six_j(top, bottom)),
            SymbolKind::NineJ(rows) => {
                NineJ::new(rows).map_or_else(|| Ok(Exact::zero()), |symbol| symbol.exact(proceed))
            }
        }
    }
}

#[inline(always)]
pub fn value_at_low_spin(symbol: &Symbol) -> Option<f64> {
    match symbol.0 {
        SymbolKind::ClebschGordan(j, m) => low_spin::clebsch_gordan(j, m, 1),
        SymbolKind::ThreeJ(j, m) => {
            let sign = (1 - 2 * i64::from(has_other_sign(j, m))) as f64;
            low_spin::clebsch_gordan(j, m, j[2] + 1).map(|value| sign * value)
        }
        _ => None,
    }
}

/// [`Symbol::value`], for a caller who may want to stop it.
#[inline(always)]
pub fn value_while<T: Real>(symbol: &Symbol, proceed: Proceed) -> Result<T> {
    match if is_narrow::<T>() { value_at_low_spin(symbol) } else { None } {
        Some(value) => Ok(narrowed(value)),
        None => value_at_any_spin(symbol, proceed),
    }
}

#[inline(always)]
fn value_at_any_spin<T: Real>(symbol: &Symbol, proceed: Proceed) -> Result<T> {
    match symbol.estimate_for::<T>() {
        Some(estimate) => Ok(narrowed(estimate.to_f64())),
        None => Ok(symbol.exact_while(proceed)?.to_real()),
    }
}

/// Whether a Clebsch-Gordan coefficient differs in sign from its 3j symbol.
#[inline]
fn has_other_sign(j: [i64; 3], m: [i64; 3]) -> bool {
    (j[0] - j[1] - m[2]) / 2 % 2 != 0
}
