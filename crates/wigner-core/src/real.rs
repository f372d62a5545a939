//! The scalar trait that every algorithm is written over.

use std::fmt::{Debug, Display, LowerExp};
use std::iter::{Product, Sum};
use std::ops::Neg;

use approx::RelativeEq;
use num_complex::Complex;
use num_traits::{NumAssignRef, NumRef, Zero};

use crate::big_integer::from_big_integer;
use crate::elementary;

/// A binary floating-point type.
///
/// It needs `Clone`, not `Copy`, works inside `num_complex::Complex`, and can be implemented in
/// any crate. Arithmetic, [`sqrt`](Real::sqrt) and [`sin_cos`](Real::sin_cos) must be accurate to
/// a few units in the last place. `from_str_radix` must read decimals at radix 10.
///
/// The elementary functions are provided, at the type's own precision. Each is within four times the
/// [`unit`](Real::unit), times its condition number where that is above 1. At an infinity, at NaN and outside its
/// domain, it gives what f64 does.
pub trait Real:
    NumRef + NumAssignRef + Neg<Output = Self> + PartialOrd + Clone + Debug + Send + Sync + 'static
{
    /// The type for set-up work: one with at least twice the precision, or else `Self`.
    type Wide: Real;

    /// Bits in the significand.
    const PRECISION: u32;

    /// The smallest `e` for which numbers near 2^e keep their full precision.
    const MIN_EXPONENT: i32;

    /// Whether the kernels for this type are compiled ahead. Only our own types set it.
    #[doc(hidden)]
    const IS_BUILT_IN: bool = false;

    /// The nearest value to `x`.
    fn from_f64(x: f64) -> Self;

    /// The nearest `f64`.
    fn to_f64(&self) -> f64;

    /// The same number, exactly.
    fn widen(&self) -> Self::Wide;

    /// The nearest value to `wide`.
    fn narrow(wide: &Self::Wide) -> Self;

    /// The nearest value to pi.
    fn pi() -> Self;

    /// The square root.
    fn sqrt(&self) -> Self;

    /// Sine and cosine, each with a small *relative* error, next to its zeros too.
    fn sin_cos(&self) -> (Self, Self);

    /// `floor(log2 |self|)`, or `None` for zero, an infinity or NaN.
    fn exponent(&self) -> Option<i64>;

    /// `self * 2^exponent`, for any exponent: a result too small is zero or subnormal.
    fn times_power_of_two(&self, exponent: i64) -> Self;

    /// Whether this is neither an infinity nor NaN.
    fn is_finite(&self) -> bool {
        self.is_zero() || self.exponent().is_some()
    }

    /// The absolute value.
    fn abs(&self) -> Self {
        if *self < Self::zero() {
            -self.clone()
        } else if self.is_zero() {
            Self::zero()
        } else {
            self.clone()
        }
    }

    /// `self * factor + addend`. A type that names a wider companion should round only once.
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.clone() * factor + addend
    }

    /// The unit u in which the error budgets are stated.
    ///
    /// It is the machine epsilon, times 32 for a type that has to do its own set-up work.
    fn unit() -> Self {
        let guard_bits = if has_wider_type::<Self>() { 1 } else { 6 };
        Self::one().times_power_of_two(guard_bits - i64::from(Self::PRECISION))
    }

    /// The nearest value to `n`.
    fn from_integer(n: i64) -> Self {
        from_big_integer(&n.into(), 0)
    }

    /// The larger of the two. As for f64, a NaN loses to a number.
    fn max(&self, other: Self) -> Self {
        if other > *self || self.to_f64().is_nan() { other } else { self.clone() }
    }

    /// The smaller of the two. As for f64, a NaN loses to a number.
    fn min(&self, other: Self) -> Self {
        if other < *self || self.to_f64().is_nan() { other } else { self.clone() }
    }

    /// The sine.
    fn sin(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.sin_cos().0 }
    }

    /// The cosine.
    fn cos(&self) -> Self {
        self.sin_cos().1
    }

    /// The phase `exp(i self)`.
    fn cis(&self) -> Complex<Self> {
        let (sin, cos) = self.sin_cos();
        Complex::new(cos, sin)
    }

    /// The tangent.
    fn tan(&self) -> Self {
        let (sin, cos) = self.widen().sin_cos();
        if self.is_zero() { self.clone() } else { Self::narrow(&(sin / cos)) }
    }

    /// The inverse sine, from -pi/2 to pi/2.
    fn asin(&self) -> Self {
        Self::narrow(&elementary::asin(&self.widen()))
    }

    /// The inverse cosine, from 0 to pi.
    fn acos(&self) -> Self {
        Self::narrow(&elementary::acos(&self.widen()))
    }

    /// The inverse tangent, from -pi/2 to pi/2.
    fn atan(&self) -> Self {
        self.atan2(Self::one())
    }

    /// The angle of the point (`x`, `self`), from -pi to pi.
    fn atan2(&self, x: Self) -> Self {
        Self::narrow(&elementary::atan2(&self.widen(), &x.widen()))
    }

    /// `sqrt(self^2 + other^2)`, with no overflow or underflow in the squares.
    fn hypot(&self, other: Self) -> Self {
        Self::narrow(&elementary::hypot(&self.widen(), &other.widen()))
    }

    /// The exponential.
    fn exp(&self) -> Self {
        Self::narrow(&elementary::exp(&self.widen()))
    }

    /// The natural logarithm.
    fn ln(&self) -> Self {
        Self::narrow(&elementary::ln(&self.widen()))
    }

    /// The hyperbolic sine.
    fn sinh(&self) -> Self {
        Self::narrow(&elementary::sinh(&self.widen()))
    }

    /// The hyperbolic cosine.
    fn cosh(&self) -> Self {
        Self::narrow(&elementary::cosh(&self.widen()))
    }

    /// The hyperbolic tangent.
    fn tanh(&self) -> Self {
        Self::narrow(&elementary::tanh(&self.widen()))
    }

    /// A whole power.
    fn powi(&self, power: i32) -> Self {
        Self::narrow(&elementary::powi(&self.widen(), power))
    }

    /// A real power.
    fn powf(&self, power: Self) -> Self {
        Self::narrow(&elementary::powf(&self.widen(), &power.widen()))
    }
}

/// A [`Real`] that can be printed, summed, multiplied up and compared by approx. All of our types can.
///
/// ```
/// use wigner_core::{DoubleDouble, Scalar};
/// fn exponential_series<T: Scalar>() -> String {
///     let factorial = |n| (1..=n).map(T::from_integer).product::<T>();
///     let sum: T = (0..30).map(|n| T::one() / factorial(n)).sum();
///     format!("{sum:.25}")
/// }
/// assert_eq!(exponential_series::<DoubleDouble>(), "2.7182818284590452353602875");
/// ```
pub trait Scalar: Real + Display + LowerExp + Sum + Product + RelativeEq<Epsilon = Self> {}

impl<T: Real + Display + LowerExp + Sum + Product + RelativeEq<Epsilon = T>> Scalar for T {}

/// Converts between any two backends, exactly where `To` can hold the number.
///
/// ```
/// use wigner_core::{DoubleDouble, convert};
/// let wide: DoubleDouble = convert(&0.1_f32);
/// assert_eq!(convert::<DoubleDouble, f32>(&wide), 0.1);
/// ```
pub fn convert<From: Real, To: Real>(value: &From) -> To {
    if From::PRECISION <= f64::MANTISSA_DIGITS && From::MIN_EXPONENT >= f64::MIN_EXPONENT
        || (To::PRECISION, To::MIN_EXPONENT) == (f64::PRECISION, f64::MIN_EXPONENT)
        || value.exponent().is_none()
    {
        return To::from_f64(value.to_f64());
    }
    let mut rest = value.clone();
    let mut sum = To::Wide::zero();
    // Peel off one f64 at a time, at a scale where it can neither overflow nor underflow.
    for _ in 0..To::PRECISION / 50 + 2 {
        let Some(exponent) = rest.exponent() else { break };
        let word = rest.times_power_of_two(-exponent).to_f64();
        sum += To::Wide::from_f64(word).times_power_of_two(exponent);
        rest -= From::from_f64(word).times_power_of_two(exponent);
        if !rest.is_finite() || !sum.is_finite() {
            return To::from_f64(value.to_f64());
        }
    }
    To::narrow(&sum)
}

/// Whether `T` is `BuiltIn`, which must be f32, f64 or `DoubleDouble`.
pub const fn is_built_in<T: Real, BuiltIn: Real>() -> bool {
    T::IS_BUILT_IN && T::PRECISION == BuiltIn::PRECISION
}

/// Whether `T` is f32 or f64.
pub const fn is_hardware<T: Real>() -> bool {
    is_built_in::<T, f32>() || is_built_in::<T, f64>()
}

/// Whether `T::Wide` really is wider.
pub fn has_wider_type<T: Real>() -> bool {
    T::Wide::PRECISION >= 2 * T::PRECISION
}

/// An integer below 2^53 as a real.
pub fn integer<T: Real>(value: usize) -> T {
    T::from_f64(value as f64)
}

/// `value` or its negative, and never a negative zero.
#[inline(always)]
pub fn with_sign<T: Real>(value: T, negative: bool) -> T {
    (if negative { -value } else { value }) + T::zero()
}

/// The name of `T` without its module path, for messages.
pub fn type_label<T>() -> &'static str {
    let name = std::any::type_name::<T>();
    let before_arguments = name.split('<').next().unwrap_or(name);
    &name[before_arguments.rfind(':').map_or(0, |colon| colon + 1)..]
}

pub(crate) fn exponent_of(x: f64) -> Option<i64> {
    if x.is_normal() {
        Some(((x.to_bits() >> 52) & 0x7ff) as i64 - 1023)
    } else if x.is_subnormal() {
        Some(i64::from(x.abs().to_bits().ilog2()) - 1074)
    } else {
        None
    }
}

pub(crate) fn scale(x: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    if exponent.abs() < 1023 {
        return x * power(exponent);
    }
    // Three factors span the distance from the smallest subnormal to the largest number.
    let exponent = exponent.clamp(-3000, 3000);
    let third = exponent / 3;
    x * power(third) * power(third) * power(exponent - 2 * third)
}
