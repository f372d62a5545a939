//! Real or complex data.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::Real;
use wigner_core::internal::{as_reals, as_reals_mut};

/// An element of the data in the precision `T`: `T` itself, or `Complex<T>`.
///
/// This trait is not meant to be implemented outside the wigner crates.
pub trait Coefficient<T: Real>: Zero + Clone + Send + Sync + 'static {
    /// The number of reals in one element.
    #[doc(hidden)]
    const PARTS: usize;
    #[doc(hidden)]
    fn reals(values: &[Self]) -> &[T];
    #[doc(hidden)]
    fn reals_mut(values: &mut [Self]) -> &mut [T];
}

impl<T: Real> Coefficient<T> for T {
    const PARTS: usize = 1;

    fn reals(values: &[T]) -> &[T] {
        values
    }
    fn reals_mut(values: &mut [T]) -> &mut [T] {
        values
    }
}

impl<T: Real> Coefficient<T> for Complex<T> {
    const PARTS: usize = 2;

    fn reals(values: &[Self]) -> &[T] {
        as_reals(values)
    }
    fn reals_mut(values: &mut [Self]) -> &mut [T] {
        as_reals_mut(values)
    }
}
