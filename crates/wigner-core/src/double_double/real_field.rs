//! nalgebra's `RealField` for double-doubles, so that its decompositions run in them.

use approx_05::UlpsEq;
use num_traits::{Float, FloatConst, Zero};
use simba::scalar::{ComplexField, Field, RealField, SubsetOf};
use simba::simd::{PrimitiveSimdValue, SimdValue};

use super::DoubleDouble;
use crate::{Real, convert};

#[allow(unsafe_code, reason = "the trait declares two methods unsafe, and their bodies here are safe")]
impl SimdValue for DoubleDouble {
    const LANES: usize = 1;
    type Element = Self;
    type SimdBool = bool;

    fn splat(value: Self) -> Self {
        value
    }
    fn extract(&self, _: usize) -> Self {
        *self
    }
    unsafe fn extract_unchecked(&self, _: usize) -> Self {
        *self
    }
    fn replace(&mut self, _: usize, value: Self) {
        *self = value;
    }
    unsafe fn replace_unchecked(&mut self, _: usize, value: Self) {
        *self = value;
    }
    fn select(self, condition: bool, other: Self) -> Self {
        if condition { self } else { other }
    }
}

impl PrimitiveSimdValue for DoubleDouble {}
impl Field for DoubleDouble {}

/// These let nalgebra's `cast` go both ways, as it does between f32 and f64.
macro_rules! casts {
    ($($From:ty => $To:ty),*) => {$(
        impl SubsetOf<$To> for $From {
            fn to_superset(&self) -> $To {
                convert(self)
            }
            fn from_superset_unchecked(value: &$To) -> Self {
                convert(value)
            }
            fn is_in_subset(_: &$To) -> bool {
                true
            }
        }
    )*};
}
casts!(DoubleDouble => DoubleDouble, f32 => DoubleDouble, f64 => DoubleDouble);
casts!(DoubleDouble => f32, DoubleDouble => f64);

/// The gap between the words varies, so a "unit in the last place" is taken to be [`Real::unit`] of the value.
impl UlpsEq for DoubleDouble {
    fn default_max_ulps() -> u32 {
        4
    }

    fn ulps_eq(&self, other: &Self, epsilon: Self, max_ulps: u32) -> bool {
        approx::RelativeEq::relative_eq(self, other, epsilon, Self::unit() * f64::from(max_ulps))
    }
}

macro_rules! as_float {
    ($($name:ident($($argument:ident: $Type:ty),*))*) => {$(
        fn $name(self, $($argument: $Type),*) -> Self {
            Float::$name(self, $($argument),*)
        }
    )*};
}

impl ComplexField for DoubleDouble {
    type RealField = Self;

    as_float!(floor() ceil() round() trunc() fract() abs() signum() recip() sqrt() cbrt() hypot(other: Self));
    as_float!(sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() acosh() atanh());
    as_float!(exp() exp2() exp_m1() ln() ln_1p() log2() log10() log(base: Self));
    as_float!(powi(power: i32) powf(power: Self) mul_add(factor: Self, addend: Self));

    fn from_real(re: Self) -> Self {
        re
    }
    fn real(self) -> Self {
        self
    }
    fn imaginary(self) -> Self {
        Self::zero()
    }
    fn conjugate(self) -> Self {
        self
    }
    fn modulus(self) -> Self {
        Real::abs(&self)
    }
    fn modulus_squared(self) -> Self {
        self * self
    }
    fn norm1(self) -> Self {
        Real::abs(&self)
    }
    fn argument(self) -> Self {
        if self < Self::zero() { Self::PI() } else { Self::zero() }
    }
    fn scale(self, factor: Self) -> Self {
        self * factor
    }
    fn unscale(self, divisor: Self) -> Self {
        self / divisor
    }
    fn sin_cos(self) -> (Self, Self) {
        Real::sin_cos(&self)
    }
    fn powc(self, power: Self) -> Self {
        Real::powf(&self, power)
    }
    fn is_finite(&self) -> bool {
        Real::is_finite(self)
    }
    fn try_sqrt(self) -> Option<Self> {
        (self >= Self::zero()).then(|| Real::sqrt(&self))
    }
}

macro_rules! constants {
    ($($name:ident = $constant:ident),*) => {$(
        fn $name() -> Self {
            Self::$constant()
        }
    )*};
}

impl RealField for DoubleDouble {
    as_float!(copysign(sign: Self) max(other: Self) min(other: Self) atan2(x: Self));
    constants!(pi = PI, two_pi = TAU, frac_1_pi = FRAC_1_PI, frac_2_pi = FRAC_2_PI);
    constants!(frac_pi_2 = FRAC_PI_2, frac_pi_3 = FRAC_PI_3, frac_pi_4 = FRAC_PI_4);
    constants!(frac_pi_6 = FRAC_PI_6, frac_pi_8 = FRAC_PI_8, frac_2_sqrt_pi = FRAC_2_SQRT_PI);
    constants!(e = E, log2_e = LOG2_E, log10_e = LOG10_E, ln_2 = LN_2, ln_10 = LN_10);

    fn is_sign_positive(&self) -> bool {
        Float::is_sign_positive(*self)
    }
    fn is_sign_negative(&self) -> bool {
        Float::is_sign_negative(*self)
    }
    fn clamp(self, min: Self, max: Self) -> Self {
        num_traits::clamp(self, min, max)
    }
    fn min_value() -> Option<Self> {
        Some(Float::min_value())
    }
    fn max_value() -> Option<Self> {
        Some(Float::max_value())
    }
}
