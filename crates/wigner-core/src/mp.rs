//! The arbitrary-precision backend, on MPFR.

use std::fmt::Display;
use std::ops::{AddAssign, DivAssign, MulAssign, Neg, RemAssign, SubAssign};
use std::str::FromStr;

use num_traits::{PrimInt, Zero};
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use crate::big_integer::{lay_out, split_decimal};
use crate::operators::derive_number_traits;
use crate::{DoubleDouble, Error, Real, Result, invalid};

/// A number with a significand of `BITS` bits, 53 or more, and a range of about 10^±300,000,000.
///
/// It needs the feature `rug`.
#[derive(Clone, PartialEq, PartialOrd)]
pub struct Mp<const BITS: u32>(Float);

impl<const BITS: u32> Mp<BITS> {
    fn rounded<Source>(source: Source) -> Self
    where
        Float: rug::Assign<Source>,
    {
        const { assert!(BITS >= 53, "Mp<BITS> needs at least 53 bits") };
        Self(Float::with_val(BITS, source))
    }

    fn decimal(&self) -> String {
        let (negative, digits, exponent) = self.0.to_sign_string_exp(10, None);
        lay_out(negative, &digits, i64::from(exponent.unwrap_or(1)) - 1)
    }
}

macro_rules! from_mpfr {
    ($($name:ident)*) => {$(
        fn $name(&self) -> Self {
            Self(self.0.clone().$name())
        }
    )*};
}

impl<const BITS: u32> Real for Mp<BITS> {
    type Wide = Self;
    const PRECISION: u32 = BITS;
    const MIN_EXPONENT: i32 = -(1 << 30);

    fn from_f64(x: f64) -> Self {
        Self::rounded(x)
    }
    fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }
    fn widen(&self) -> Self {
        self.clone()
    }
    fn narrow(wide: &Self) -> Self {
        wide.clone()
    }
    fn pi() -> Self {
        Self::rounded(Constant::Pi)
    }
    fn sqrt(&self) -> Self {
        Self::rounded(self.0.sqrt_ref())
    }
    fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = self.0.clone().sin_cos(Float::new(BITS));
        (Self(sin), Self(cos))
    }
    fn exponent(&self) -> Option<i64> {
        self.0.get_exp().map(|exponent| i64::from(exponent) - 1)
    }
    fn times_power_of_two(&self, exponent: i64) -> Self {
        let limit = i64::from(i32::MAX);
        Self::rounded(&self.0 << exponent.clamp(-limit, limit) as i32)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        Self::rounded(self.0.mul_add_ref(&factor.0, &addend.0))
    }
    fn from_integer(n: i64) -> Self {
        Self::rounded(n)
    }
    fn atan2(&self, x: Self) -> Self {
        Self::rounded(self.0.atan2_ref(&x.0))
    }
    fn hypot(&self, other: Self) -> Self {
        Self::rounded(self.0.hypot_ref(&other.0))
    }
    fn powi(&self, power: i32) -> Self {
        Self::rounded((&self.0).pow(power))
    }
    fn powf(&self, power: Self) -> Self {
        Self::rounded((&self.0).pow(&power.0))
    }

    from_mpfr!(sin cos tan asin acos atan exp ln sinh cosh tanh);
}

macro_rules! forward_to_rug {
    ($($Assign:ident $assign:ident),*) => {$(
        impl<const BITS: u32> $Assign<&Self> for Mp<BITS> {
            fn $assign(&mut self, other: &Self) {
                self.0.$assign(&other.0);
            }
        }
    )*};
}
forward_to_rug!(AddAssign add_assign, SubAssign sub_assign, MulAssign mul_assign);
forward_to_rug!(DivAssign div_assign, RemAssign rem_assign);
derive_number_traits!([const BITS: u32] Mp<BITS>);

impl<const BITS: u32> Neg for Mp<BITS> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<const BITS: u32> Zero for Mp<BITS> {
    fn zero() -> Self {
        Self::rounded(0)
    }
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl<const BITS: u32> From<f64> for Mp<BITS> {
    fn from(x: f64) -> Self {
        Self::rounded(x)
    }
}

/// Rounds to `BITS` bits.
impl<const BITS: u32> From<DoubleDouble> for Mp<BITS> {
    fn from(x: DoubleDouble) -> Self {
        let [high, low] = x.into();
        if low == 0.0 { Self::rounded(high) } else { Self::rounded(high) + low }
    }
}

/// Rounds to `BITS` bits.
impl<const BITS: u32> From<Float> for Mp<BITS> {
    fn from(x: Float) -> Self {
        Self::rounded(x)
    }
}

impl<const BITS: u32> From<Mp<BITS>> for Float {
    fn from(x: Mp<BITS>) -> Self {
        x.0
    }
}

impl<const BITS: u32> AsRef<Float> for Mp<BITS> {
    fn as_ref(&self) -> &Float {
        &self.0
    }
}

impl<const BITS: u32> FromStr for Mp<BITS> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // MPFR skips spaces and underscores, which would read "1 2" as 12.
        let parsed = split_decimal(text).and_then(|_| Float::parse(text).ok());
        let unreadable = || Error::Unreadable { text: text.into(), expected: "a decimal number" };
        parsed.map(Self::rounded).ok_or_else(unreadable)
    }
}

/// Runs code at a precision that is chosen at run time. It needs the feature `rug`.
///
/// `with_precision!(bits, T => body)` gives the value of `body`, in which `T` names the narrowest [`Mp`] of 128, 256,
/// 512, 1024, 2048 or 4096 bits that has at least `bits`. Above 4096 it gives an error. The body is compiled once for
/// each width, and a `?` in it returns from the function around it.
///
/// ```
/// use wigner_core::{Real, with_precision};
/// let digits = with_precision!(200, T => format!("{:.50}", T::from_integer(2).ln()))?;
/// assert_eq!(digits, "0.69314718055994530941723212145817656807550013436026");
/// assert_eq!(with_precision!(200, T => T::PRECISION)?, 256);
/// assert!(with_precision!(5000, T => T::PRECISION).is_err());
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[macro_export]
macro_rules! with_precision {
    (@widths $($width:literal)*: $bits:expr, $T:ident => $body:expr) => {
        match $crate::internal::narrowest_width($bits, &[$($width),*]) {
            $(::core::result::Result::Ok($width) => {
                type $T = $crate::Mp<$width>;
                $crate::Result::<_>::Ok($body)
            })*
            ::core::result::Result::Ok(_) => unreachable!("the width is one of those listed"),
            ::core::result::Result::Err(error) => $crate::Result::<_>::Err(error),
        }
    };
    ($bits:expr, $T:ident => $body:expr $(,)?) => {
        $crate::with_precision!(@widths 128 256 512 1024 2048 4096: $bits, $T => $body)
    };
}

/// The first of the ascending `widths` that holds `bits`, which may be of any integer type.
pub fn narrowest_width(bits: impl PrimInt + Display, widths: &[u32]) -> Result<u32> {
    let wanted = bits.to_u32().filter(|&bits| bits > 0);
    wanted.and_then(|bits| widths.iter().copied().find(|&width| width >= bits)).ok_or_else(|| {
        let widest = widths[widths.len() - 1];
        invalid!("a precision of {bits} bits is not allowed: it must be from 1 to {widest}")
    })
}
