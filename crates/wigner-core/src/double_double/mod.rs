//! The double-double backend.
//!
//! twofloat supplies the storage, sums, products and constants. Its division and its functions fall far
//! short of double-double accuracy, and it reads no decimals, so those are our own.

mod decimal;
mod float;
#[cfg(feature = "nalgebra")]
mod real_field;

use std::ops::{AddAssign, DivAssign, MulAssign, Neg, RemAssign, SubAssign};

use num_traits::Zero;
use twofloat::TwoFloat;

use crate::Real;
use crate::big_integer::{from_big_integer, to_fixed_point};
use crate::lanes::pack::Pack;
use crate::lanes::pair::Pair;
use crate::lanes::trigonometry;
use crate::operators::derive_number_traits;
use crate::real::{exponent_of, scale};

/// Every double-double is a whole multiple of 2^-1074.
const POINT: i64 = 1074;

/// The unevaluated sum of two `f64`: about 32 digits, with the range of `f64`.
///
/// Below 1e-292 the low word underflows and digits are lost. Infinities and NaN behave as in `f64`.
///
/// ```
/// use wigner_core::DoubleDouble;
/// let third = DoubleDouble::from(1) / DoubleDouble::from(3);
/// assert_eq!(format!("{third:.30}"), "0.333333333333333333333333333333");
/// assert_eq!(third.to_string().parse(), Ok(third));
/// ```
#[derive(Clone, Copy)]
pub struct DoubleDouble(TwoFloat);

impl DoubleDouble {
    #[inline(always)]
    pub(crate) fn from_f64s(hi: f64, lo: f64) -> Self {
        Self(TwoFloat::new_add(hi, lo))
    }

    #[inline(always)]
    pub(crate) fn pair(&self) -> Pair<f64> {
        Pair { hi: self.0.hi(), lo: self.0.lo() }
    }

    fn from_pair(pair: Pair<f64>) -> Self {
        Self::from_f64s(pair.hi, pair.lo)
    }

    /// This result, or `in_f64` if it is not finite: an infinite word makes NaN of the rounding error.
    #[inline(always)]
    fn finite_or(self, in_f64: f64) -> Self {
        if self.0.hi().is_finite() { self } else { Self::from_f64(in_f64) }
    }

    fn fixed_point(&self) -> num_bigint::BigInt {
        to_fixed_point(self.0.hi(), POINT) + to_fixed_point(self.0.lo(), POINT)
    }
}

/// num-traits and nalgebra have these names too. An inherent method comes first, so a call is not ambiguous.
impl DoubleDouble {
    /// The same as [`From::from`].
    #[inline]
    pub fn from<T>(value: T) -> Self
    where
        Self: From<T>,
    {
        From::from(value)
    }

    /// The same as [`Real::pi`].
    pub fn pi() -> Self {
        Real::pi()
    }

    /// The same as [`Real::sqrt`].
    pub fn sqrt(&self) -> Self {
        Real::sqrt(self)
    }

    /// The same as [`Real::sin_cos`].
    pub fn sin_cos(&self) -> (Self, Self) {
        Real::sin_cos(self)
    }

    /// The same as [`Real::is_finite`].
    #[inline]
    pub fn is_finite(&self) -> bool {
        Real::is_finite(self)
    }
}

impl Real for DoubleDouble {
    type Wide = Self;
    const PRECISION: u32 = 106;
    const MIN_EXPONENT: i32 = -969;
    const IS_BUILT_IN: bool = true;

    #[inline]
    fn from_f64(x: f64) -> Self {
        Self(TwoFloat::from_f64(x))
    }
    #[inline]
    fn to_f64(&self) -> f64 {
        self.0.hi()
    }
    #[inline]
    fn widen(&self) -> Self {
        *self
    }
    #[inline]
    fn narrow(wide: &Self) -> Self {
        *wide
    }
    fn pi() -> Self {
        Self(twofloat::consts::PI)
    }
    fn sqrt(&self) -> Self {
        if self.is_zero() {
            *self
        } else {
            Self::from_pair(self.pair().square_root()).finite_or(self.0.hi().sqrt())
        }
    }
    fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = trigonometry::sin_cos(self.pair());
        (Self::from_pair(sin), Self::from_pair(cos))
    }
    fn exponent(&self) -> Option<i64> {
        let Pair { hi, lo } = self.pair();
        let just_below_a_power = hi.to_bits() << 12 == 0 && hi.signum() * lo < 0.0;
        exponent_of(hi + lo).map(|exponent| exponent - i64::from(just_below_a_power))
    }
    fn times_power_of_two(&self, exponent: i64) -> Self {
        match scale(self.0.hi(), exponent) {
            hi if hi.is_finite() => Self::from_f64s(hi, scale(self.0.lo(), exponent)),
            overflow => Self::from_f64(overflow),
        }
    }
    #[inline]
    fn is_finite(&self) -> bool {
        (self.0.hi() + self.0.lo()).is_finite()
    }
}

macro_rules! forward_to_twofloat {
    ($($Assign:ident $assign:ident $operator:tt),*) => {$(
        impl $Assign<&Self> for DoubleDouble {
            #[inline]
            fn $assign(&mut self, other: &Self) {
                *self = Self(self.0 $operator other.0).finite_or(self.0.hi() $operator other.0.hi());
            }
        }
    )*};
}
forward_to_twofloat!(AddAssign add_assign +, SubAssign sub_assign -, MulAssign mul_assign *);
derive_number_traits!([] DoubleDouble);

impl DivAssign<&Self> for DoubleDouble {
    #[inline]
    fn div_assign(&mut self, divisor: &Self) {
        *self = Self::from_pair(self.pair().div_by(&divisor.pair())).finite_or(self.0.hi() / divisor.0.hi());
    }
}

impl RemAssign<&Self> for DoubleDouble {
    fn rem_assign(&mut self, divisor: &Self) {
        *self = if self.is_finite() && divisor.exponent().is_some() {
            from_big_integer(&(self.fixed_point() % divisor.fixed_point()), -POINT)
        } else {
            Self::from_f64(self.to_f64() % divisor.to_f64())
        };
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for DoubleDouble {
    #[inline]
    fn zero() -> Self {
        Self::from_f64(0.0)
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0.hi() == 0.0
    }
}

impl PartialEq for DoubleDouble {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.0.hi(), self.0.lo()) == (other.0.hi(), other.0.lo())
    }
}

impl PartialOrd for DoubleDouble {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        (self.0.hi(), self.0.lo()).partial_cmp(&(other.0.hi(), other.0.lo()))
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(x: f64) -> Self {
        Self::from_f64(x)
    }
}

/// The sum of two numbers, exactly.
impl From<[f64; 2]> for DoubleDouble {
    fn from([high, low]: [f64; 2]) -> Self {
        Self::from_f64s(high, low)
    }
}

/// The nearest f64, and what is left.
impl From<DoubleDouble> for [f64; 2] {
    #[inline]
    fn from(x: DoubleDouble) -> Self {
        [x.0.hi(), x.0.lo()]
    }
}

impl From<TwoFloat> for DoubleDouble {
    fn from(x: TwoFloat) -> Self {
        Self(x)
    }
}

impl From<DoubleDouble> for TwoFloat {
    fn from(x: DoubleDouble) -> Self {
        x.0
    }
}

#[cfg(feature = "ndarray")]
impl ndarray::ScalarOperand for DoubleDouble {}
