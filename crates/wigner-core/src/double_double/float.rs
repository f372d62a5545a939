//! num-traits' `Float` for double-doubles, which lets num-complex and other generic libraries work on them.

use std::num::FpCategory;

use num_traits::{Float, FloatConst, NumCast, One, Signed, ToPrimitive};

use super::DoubleDouble;
use crate::elementary::{exp_m1, ln_1p, signed_like};
use crate::lanes::pair::Pair;
use crate::{Real, big_integer};

/// Above this, x^2 + 1 and x^2 - 1 both round to x^2.
const LARGE: f64 = 1e17;

/// A double-double holds the powers of ten up to this one exactly.
const EXACT_POWERS_OF_TEN: f64 = 44.0;

macro_rules! as_real {
    ($($name:ident($($argument:ident: $Type:ty),*) -> $Output:ty;)*) => {$(
        fn $name(self, $($argument: $Type),*) -> $Output {
            Real::$name(&self, $($argument),*)
        }
    )*};
}

macro_rules! as_the_high_word {
    ($($name:ident -> $Output:ty;)*) => {$(
        fn $name(self) -> $Output {
            self.0.hi().$name()
        }
    )*};
}

macro_rules! special_values {
    ($($name:ident = $value:expr;)*) => {$(
        fn $name() -> Self {
            Self::from_f64($value)
        }
    )*};
}

impl DoubleDouble {
    /// `general` of the exponent, or `of_f64` at a zero, an infinity or NaN.
    fn unless_special(self, of_f64: fn(f64) -> f64, general: impl FnOnce(i64) -> Self) -> Self {
        self.exponent().map_or_else(|| Self::from_f64(of_f64(self.to_f64())), general)
    }
}

/// `epsilon` is the unit of the error budgets, 2^-100. `integer_decode` has room for the high word alone.
impl Float for DoubleDouble {
    special_values! {
        nan = f64::NAN;
        infinity = f64::INFINITY;
        neg_infinity = f64::NEG_INFINITY;
        neg_zero = -0.0;
        min_value = f64::MIN;
        max_value = f64::MAX;
        min_positive_value = f64::MIN_POSITIVE;
    }

    as_the_high_word! {
        is_nan -> bool;
        is_infinite -> bool;
        is_normal -> bool;
        classify -> FpCategory;
        is_sign_positive -> bool;
        is_sign_negative -> bool;
        integer_decode -> (u64, i16, i8);
    }

    as_real! {
        is_finite() -> bool;
        abs() -> Self;
        sqrt() -> Self;
        exp() -> Self;
        ln() -> Self;
        sin() -> Self;
        cos() -> Self;
        sin_cos() -> (Self, Self);
        tan() -> Self;
        asin() -> Self;
        acos() -> Self;
        atan() -> Self;
        atan2(x: Self) -> Self;
        sinh() -> Self;
        cosh() -> Self;
        tanh() -> Self;
        powi(power: i32) -> Self;
        powf(power: Self) -> Self;
        hypot(other: Self) -> Self;
        max(other: Self) -> Self;
        min(other: Self) -> Self;
    }

    fn epsilon() -> Self {
        Self::unit()
    }

    fn floor(self) -> Self {
        let Pair { hi, lo } = self.pair();
        if hi.fract() == 0.0 && lo != 0.0 { Self::from_f64s(hi, lo.floor()) } else { hi.floor().into() }
    }

    fn ceil(self) -> Self {
        -(-self).floor()
    }

    fn trunc(self) -> Self {
        signed_like(&self, self.abs().floor())
    }

    fn round(self) -> Self {
        let below = self.abs().floor();
        signed_like(&self, if self.abs() - below >= 0.5.into() { below + 1.0 } else { below })
    }

    fn fract(self) -> Self {
        self - self.trunc()
    }

    fn signum(self) -> Self {
        Signed::signum(&self)
    }

    fn abs_sub(self, other: Self) -> Self {
        Signed::abs_sub(&self, &other)
    }

    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.times_plus(&factor, &addend)
    }

    fn recip(self) -> Self {
        Self::one() / self
    }

    fn to_degrees(self) -> Self {
        self * (180.0 / Self::pi())
    }

    fn to_radians(self) -> Self {
        self * (Self::pi() / 180.0)
    }

    fn cbrt(self) -> Self {
        self.unless_special(f64::cbrt, |exponent| {
            let reduced = self.times_power_of_two(-3 * (exponent / 3));
            let guess = Self::from_f64(reduced.to_f64().cbrt());
            let cube = guess.powi(3);
            // One step of Halley's iteration.
            (guess + guess * (reduced - cube) / (reduced + cube * 2.0)).times_power_of_two(exponent / 3)
        })
    }

    fn exp2(self) -> Self {
        let octaves = self.to_f64().round().clamp(-2000.0, 2000.0);
        ((self - octaves) * Self::LN_2()).exp().times_power_of_two(octaves as i64)
    }

    fn exp_m1(self) -> Self {
        exp_m1(&self)
    }

    fn ln_1p(self) -> Self {
        ln_1p(&self)
    }

    fn log(self, base: Self) -> Self {
        self.ln() / base.ln()
    }

    // In this and the next, the nearest power of the base is split off, so that its logarithm is exact.
    fn log2(self) -> Self {
        self.unless_special(f64::log2, |_| {
            let whole = self.to_f64().log2().round();
            self.times_power_of_two(-whole as i64).ln() / Self::LN_2() + whole
        })
    }

    fn log10(self) -> Self {
        let whole = self.to_f64().log10().round().clamp(0.0, EXACT_POWERS_OF_TEN);
        (self / Self::from_f64(10.0).powi(whole as i32)).ln() / Self::LN_10() + whole
    }

    fn asinh(self) -> Self {
        let size = self.abs();
        let log = if size > LARGE.into() {
            size.ln() + Self::LN_2()
        } else {
            (size + size * size / (size.hypot(Self::one()) + 1.0)).ln_1p()
        };
        signed_like(&self, log)
    }

    fn acosh(self) -> Self {
        let excess = self - 1.0;
        if self > LARGE.into() {
            self.ln() + Self::LN_2()
        } else {
            (excess + excess.sqrt() * (self + 1.0).sqrt()).ln_1p()
        }
    }

    fn atanh(self) -> Self {
        let size = self.abs();
        signed_like(&self, (size * 2.0 / (1.0 - size)).ln_1p() * 0.5)
    }
}

macro_rules! constants_of_twofloat {
    ($($name:ident)*) => {$(
        fn $name() -> Self {
            Self(twofloat::consts::$name)
        }
    )*};
}

impl FloatConst for DoubleDouble {
    constants_of_twofloat!(E LN_2 LN_10 LOG2_E LOG10_E LOG2_10 LOG10_2 SQRT_2 FRAC_1_SQRT_2 PI TAU);
    constants_of_twofloat!(FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8);
}

/// This sees a number only as an integer or an f64. Between two `Real` types, use [`convert`](crate::convert).
impl NumCast for DoubleDouble {
    fn from<N: ToPrimitive>(number: N) -> Option<Self> {
        let rough = number.to_f64()?;
        let is_past_exact_integers = rough.abs() >= (1_u64 << f64::MANTISSA_DIGITS) as f64;
        Some(match number.to_i128().filter(|_| is_past_exact_integers) {
            Some(whole) => big_integer::from_big_integer(&whole.into(), 0),
            None => Self::from_f64(rough),
        })
    }
}
