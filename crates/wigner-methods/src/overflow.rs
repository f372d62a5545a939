//! The check that numbers are finite, and small enough that sums of them cannot overflow.

use wigner_core::internal::require_finite;
use wigner_core::{Real, Result, invalid};

/// No sum in a rotation or a projection exceeds its largest input by more than this.
const GROWTH: f64 = (1 << 26) as f64;

/// The place of the first value that is not finite, or so large that a sum of such might not be.
#[inline]
pub fn first_overflow_risk<T: Real>(values: &[T]) -> Option<usize> {
    let growth = T::from_f64(GROWTH);
    let fits = |value: &T| (value.clone() * &growth).is_finite();
    // Zero times a number is NaN unless that is finite. With independent sums and no early exit, this is vectorised.
    let (groups, rest) = values.as_chunks::<8>();
    let mut sums: [T; 8] = std::array::from_fn(|_| T::zero());
    for group in groups {
        sums.iter_mut().zip(group).for_each(|(sum, value)| *sum += value.clone() * &growth * T::zero());
    }
    if sums.iter().chain(rest).all(fits) {
        return None;
    }
    values.iter().position(|value| !fits(value))
}

/// Refuses the value that [`first_overflow_risk`] finds.
#[inline]
pub fn refuse_overflow_risk<T: Real>(name: &'static str, values: &[T]) -> Result<()> {
    let Some(value) = first_overflow_risk(values).map(|place| &values[place]) else { return Ok(()) };
    require_finite(name, value)?;
    Err(invalid!(
        "{name} = {value:?} is too large: 2^26 times it must still be finite, so scale the input down"
    ))
}
