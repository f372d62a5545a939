//! The functions of a complex number, for every real type.

use num_complex::Complex;

use crate::Real;
use crate::elementary::{has_minus, signed_like};

/// The functions that num-complex has only for `Copy` floats, for a `Complex<T>` of any [`Real`].
///
/// The branch cuts lie along the negative real axis, and the sign of a zero picks the side. The error of a complex
/// result is small beside its norm.
///
/// ```
/// use wigner_core::{Complex, ComplexFunctions, Real};
/// fn root_of_minus_four<T: Real>() -> Complex<T> {
///     Complex::from(T::from_integer(-4)).sqrt()
/// }
/// assert_eq!(root_of_minus_four::<f32>(), Complex::new(0.0, 2.0));
/// ```
pub trait ComplexFunctions<T>: Sized {
    /// The absolute value.
    fn norm(&self) -> T;
    /// The angle, from -pi to pi.
    fn arg(&self) -> T;
    /// The exponential.
    fn exp(&self) -> Self;
    /// The principal value of the natural logarithm.
    fn ln(&self) -> Self;
    /// The square root whose real part is not negative.
    fn sqrt(&self) -> Self;
}

impl<T: Real> ComplexFunctions<T> for Complex<T> {
    fn norm(&self) -> T {
        self.re.hypot(self.im.clone())
    }

    fn arg(&self) -> T {
        self.im.atan2(self.re.clone())
    }

    fn exp(&self) -> Self {
        let size = self.re.exp();
        if self.im.is_zero() {
            return Self::new(size, self.im.clone());
        }
        if !self.im.is_finite() && !self.re.is_finite() {
            // The angle is unknown, but the size is zero or infinite at any angle.
            let im = if size.is_zero() { T::zero() } else { T::from_f64(f64::NAN) };
            return Self::new(size, im);
        }
        self.im.cis() * size
    }

    fn ln(&self) -> Self {
        Self::new(self.norm().ln(), self.arg())
    }

    fn sqrt(&self) -> Self {
        let Self { re, im } = self;
        // On the axes, the polar form would leave a rounding error where the root is exact.
        if im.is_zero() && has_minus(re) {
            Self::new(T::zero(), signed_like(im, re.abs().sqrt()))
        } else if im.is_zero() {
            Self::new(re.sqrt(), im.clone())
        } else if re.is_zero() {
            let part = im.abs().times_power_of_two(-1).sqrt();
            Self::new(part.clone(), signed_like(im, part))
        } else {
            self.arg().times_power_of_two(-1).cis() * self.norm().sqrt()
        }
    }
}
