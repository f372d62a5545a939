//! A symbol's numbers, checked, and the choice among the ways to find it.

use wigner_core::{Error, HalfInt, Real, Result, Spin, ToHalfInt};

use crate::estimate::Estimate;
use crate::exact::Exact;
use crate::nine_j::NineJ;
use crate::racah::Racah;
use crate::recurrence::Family;

pub const MOST_TWICE_J: i64 = 2_000_000;

/// One coefficient, whose value can be had in any type, or exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(pub(crate) Kind);

/// The rows of each, doubled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    ThreeJ([i64; 3], [i64; 3]),
    /// Those of the 3j symbol that it is a multiple of.
    ClebschGordan([i64; 3], [i64; 3]),
    SixJ([i64; 3], [i64; 3]),
    NineJ([[i64; 3]; 3]),
}

pub fn doubled<const N: usize>(numbers: [impl ToHalfInt; N]) -> Result<[i64; N]> {
    let mut twice = [0; N];
    for (slot, number) in twice.iter_mut().zip(numbers) {
        *slot = HalfInt::new(number)?.twice();
    }
    Ok(twice)
}

fn require_spin(twice: i64) -> Result<()> {
    let j = Spin::from_twice(twice)?;
    if twice <= MOST_TWICE_J {
        return Ok(());
    }
    let limit = MOST_TWICE_J as usize / 2;
    Err(Error::PastLimit { name: "j", value: j.to_string(), limit, what: "coupling coefficients" })
}

pub fn spins<const N: usize>(numbers: [impl ToHalfInt; N]) -> Result<[i64; N]> {
    let twice = doubled(numbers)?;
    twice.into_iter().try_for_each(require_spin)?;
    Ok(twice)
}

pub fn require_matching<const N: usize>(j: [i64; N], m: [i64; N]) -> Result<()> {
    let Some((j, m)) = j.into_iter().zip(m).find(|(j, m)| (j - m) % 2 != 0) else { return Ok(()) };
    let (j, m) = (HalfInt::from_twice(j)?, HalfInt::from_twice(m)?);
    Err(Error::InvalidRequest {
        reason: format!("m = {m} does not go with j = {j}: j - m must be an integer"),
    })
}

/// Whether an estimate in double-double can give every digit of the type.
pub fn is_narrow<T: Real>() -> bool {
    T::PRECISION <= f64::PRECISION
}

fn widened<T: Real>(estimate: Estimate) -> (T::Wide, i64) {
    let estimate = estimate.normalized();
    let [high, low] = <[f64; 2]>::from(estimate.value).map(T::Wide::from_f64);
    (high + low, estimate.exponent)
}

/// Adding zero makes a negative zero plain.
pub fn rounded<T: Real>(estimate: Estimate) -> T {
    let (value, exponent) = widened::<T>(estimate);
    T::narrow(&value.times_power_of_two(exponent)) + T::zero()
}

impl Symbol {
    /// As for [`three_j`](crate::three_j).
    pub fn three_j(j: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<Self> {
        let (j, m) = (spins(j)?, doubled(m)?);
        require_matching(j, m).map(|()| Self(Kind::ThreeJ(j, m)))
    }

    /// As for [`clebsch_gordan`](crate::clebsch_gordan).
    pub fn clebsch_gordan(
        first: [impl ToHalfInt; 2],
        second: [impl ToHalfInt; 2],
        total: [impl ToHalfInt; 2],
    ) -> Result<Self> {
        let ([j1, m1], [j2, m2], [j, m]) = (doubled(first)?, doubled(second)?, doubled(total)?);
        [j1, j2, j].into_iter().try_for_each(require_spin)?;
        require_matching([j1, j2, j], [m1, m2, m])
            .map(|()| Self(Kind::ClebschGordan([j1, j2, j], [m1, m2, -m])))
    }

    /// As for [`six_j`](crate::six_j).
    pub fn six_j(top: [impl ToHalfInt; 3], bottom: [impl ToHalfInt; 3]) -> Result<Self> {
        Ok(Self(Kind::SixJ(spins(top)?, spins(bottom)?)))
    }

    /// As for [`nine_j`](crate::nine_j()).
    pub fn nine_j(
        top: [impl ToHalfInt; 3],
        middle: [impl ToHalfInt; 3],
        bottom: [impl ToHalfInt; 3],
    ) -> Result<Self> {
        Ok(Self(Kind::NineJ([spins(top)?, spins(middle)?, spins(bottom)?])))
    }

    /// Its value.
    pub fn value<T: Real>(&self) -> Result<T> {
        match is_narrow::<T>().then(|| self.estimate()).flatten() {
            Some(estimate) => Ok(rounded(estimate)),
            None => Ok(self.exact()?.to_real()),
        }
    }

    /// The same before its rounding, with a binary exponent.
    pub(crate) fn wide_value<T: Real>(&self) -> Result<(T::Wide, i64)> {
        match is_narrow::<T>().then(|| self.estimate()).flatten() {
            Some(estimate) => Ok(widened::<T>(estimate)),
            None => Ok(self.exact()?.to_scaled()),
        }
    }

    fn estimate(&self) -> Option<Estimate> {
        let three_j = |[j1, j2, j3]: [i64; 3], m| Family::ThreeJ([j2, j3], m).estimate(j1);
        match self.0 {
            Kind::ThreeJ(j, m) => three_j(j, m),
            Kind::ClebschGordan(j, m) => {
                Some((three_j(j, m)? * Estimate::root_of(j[2] + 1)).negated_if(has_other_sign(j, m)))
            }
            Kind::SixJ([j1, j2, j3], bottom) => Family::SixJ([j2, j3], bottom).estimate(j1),
            Kind::NineJ(rows) => Some(NineJ::new(rows).map_or(Estimate::exactly(0.0), |sum| sum.estimate()))
                .filter(Estimate::is_sharp),
        }
    }

    /// Its value as the root of a fraction.
    pub fn exact(&self) -> Result<Exact> {
        let of = |racah: Option<Racah>| racah.map_or_else(|| Ok(Exact::zero()), |racah| Exact::of(&racah));
        match self.0 {
            Kind::ThreeJ(j, m) => of(Racah::three_j(j, m)),
            Kind::ClebschGordan(j, m) => {
                Ok(of(Racah::three_j(j, m))?.times(if has_other_sign(j, m) { -1 } else { 1 }, j[2] + 1))
            }
            Kind::SixJ(top, bottom) => of(Racah::six_j(top, bottom)),
            Kind::NineJ(rows) => NineJ::new(rows).map_or_else(|| Ok(Exact::zero()), |sum| sum.exact()),
        }
    }
}

/// Whether a Clebsch-Gordan coefficient differs in sign from its 3j symbol.
fn has_other_sign(j: [i64; 3], m: [i64; 3]) -> bool {
    (j[0] - j[1] - m[2]) / 2 % 2 != 0
}
