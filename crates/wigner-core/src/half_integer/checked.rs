//! Making quantum numbers from what callers give, or saying why that cannot be done.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::{AsFraction, HalfInt, MAX_TWICE, Spin};
use crate::big_integer::{Ratio, parse_ratio};
use crate::{Error, Result};

impl HalfInt {
    /// The number `value`, given as an integer, a float or text.
    #[inline]
    pub fn new(value: impl ToHalfInt) -> Result<Self> {
        value.to_half_int()
    }

    /// The number `twice / 2`.
    #[inline]
    pub fn from_twice(twice: i64) -> Result<Self> {
        match i32::try_from(twice) {
            Ok(twice) if (-MAX_TWICE..=MAX_TWICE).contains(&twice) => Ok(Self { twice }),
            _ => Err(too_large(AsFraction(twice))),
        }
    }
}

impl Spin {
    /// The spin `j`, given as an integer, a float or text.
    #[inline]
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        match j.to_half_int()? {
            j if j.twice < 0 => Err(Error::NegativeSpin { j }),
            j => Ok(Self(j)),
        }
    }

    /// The spin `twice / 2`.
    #[inline]
    pub fn from_twice(twice: i64) -> Result<Self> {
        Self::new(HalfInt::from_twice(twice)?)
    }

    /// j + m: where `m` stands in a state, or among the rows of a matrix.
    pub fn position(self, m: impl ToHalfInt) -> Result<usize> {
        self.named_position("m", m)
    }

    /// (j + m, j + k): the row and column of an entry.
    #[inline(always)]
    pub fn positions(self, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<(usize, usize)> {
        Ok((self.named_position("m", m)?, self.named_position("k", k)?))
    }

    #[inline(always)]
    fn named_position(self, name: &'static str, index: impl ToHalfInt) -> Result<usize> {
        let value = index.to_half_int()?;
        let twice_position = (self.0.twice + value.twice) as u32;
        if twice_position % 2 == 1 {
            Err(Error::MixedParity { name, value, j: self })
        } else if twice_position > 2 * self.0.twice as u32 {
            Err(Error::IndexOutOfRange { name, value, j: self })
        } else {
            Ok(twice_position as usize / 2)
        }
    }
}

/// What can stand for a quantum number: integers, floats, text, [`HalfInt`] and [`Spin`].
///
/// The value is the number itself, never its double.
pub trait ToHalfInt {
    /// Validates the number.
    fn to_half_int(self) -> Result<HalfInt>;
}

impl ToHalfInt for HalfInt {
    #[inline]
    fn to_half_int(self) -> Result<HalfInt> {
        // A sum may be past the limit.
        Self::from_twice(self.twice())
    }
}

impl ToHalfInt for Spin {
    #[inline]
    fn to_half_int(self) -> Result<HalfInt> {
        Ok(self.0)
    }
}

impl ToHalfInt for &str {
    #[inline]
    fn to_half_int(self) -> Result<HalfInt> {
        self.parse()
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl ToHalfInt for $integer {
            #[inline]
            fn to_half_int(self) -> Result<HalfInt> {
                let whole = self.to_i32().ok_or_else(|| too_large(self))?;
                HalfInt::from_twice(2 * i64::from(whole))
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

/// Adding this rounds a small number to an integer, and leaves that in the low bits. It is quicker than `as`.
const INTEGER_CARRIER: f64 = (3_u64 << 51) as f64;

macro_rules! from_floats {
    ($($float:ty)*) => {$(
        impl ToHalfInt for $float {
            #[inline]
            fn to_half_int(self) -> Result<HalfInt> {
                let twice = 2.0 * f64::from(self);
                let carried = twice + INTEGER_CARRIER;
                if carried - INTEGER_CARRIER == twice && twice.abs() <= f64::from(MAX_TWICE) {
                    Ok(HalfInt { twice: carried.to_bits() as i32 })
                } else if self.is_finite() && twice.abs() > f64::from(MAX_TWICE) {
                    Err(too_large(format_args!("{self:?}")))
                } else {
                    Err(not_half_integer(&self))
                }
            }
        }
    )*};
}
from_floats!(f32 f64);

#[cold]
fn not_half_integer(value: &dyn fmt::Debug) -> Error {
    Error::NotHalfInteger { value: format!("{value:?}") }
}

#[cold]
fn too_large(value: impl fmt::Display) -> Error {
    Error::QuantumNumberTooLarge { value: value.to_string() }
}

impl FromStr for HalfInt {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Ok(whole) = text.parse::<i64>() {
            return whole.to_half_int();
        }
        let invalid = || Error::NotHalfInteger { value: format!("{text:?}") };
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let Ratio { numerator, denominator } = parse_ratio(top.trim(), bottom.trim()).ok_or_else(invalid)?;
        let numerator: BigInt = numerator * 2;
        if denominator.is_zero() || !(&numerator % &denominator).is_zero() {
            return Err(invalid());
        }
        let twice = (numerator / denominator).to_i64();
        twice.and_then(|twice| Self::from_twice(twice).ok()).ok_or_else(|| too_large(text))
    }
}

impl FromStr for Spin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(text)
    }
}
