//! Exact scaling by a power of two, which keeps squares and products of some numbers in range.

use crate::Real;

/// The binary exponent of the largest of `numbers`, or 0 if all are zero.
#[inline]
pub fn largest_exponent<T: Real>(numbers: &[T]) -> i64 {
    numbers.iter().filter_map(T::exponent).max().unwrap_or(0)
}

/// The same vector, scaled so that its largest part is near 1.
#[inline]
pub fn near_one<T: Real, const N: usize>(parts: [T; N]) -> [T; N] {
    let exponent = largest_exponent(&parts);
    parts.map(|part| part.times_power_of_two(-exponent))
}
