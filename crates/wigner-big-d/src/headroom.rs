//! The check on numbers that are about to be summed.

use wigner_core::internal::require_finite;
use wigner_core::{Error, Real, Result};

/// No sum in a rotation or a projection exceeds its largest input by more than this.
const GROWTH: f64 = (1 << 26) as f64;

/// Refuses values that are not finite, or so large that a sum of them might not be.
#[inline]
pub(crate) fn require_headroom<'a, T: Real>(
    name: &'static str,
    mut values: impl Iterator<Item = &'a T> + Clone,
) -> Result<()> {
    let growth = T::from_f64(GROWTH);
    let fits = |value: &T| (value.clone() * &growth).is_finite();
    // With no early exit, this pass is vectorised.
    if values.clone().fold(true, |all, value| all & fits(value)) {
        return Ok(());
    }
    values.find(|value| !fits(value)).map_or(Ok(()), |value| {
        require_finite(name, value)?;
        let reason = format!(
            "{name} = {value:?} is too large: 2^26 times it must still be finite, so scale the input down"
        );
        Err(Error::InvalidRequest { reason })
    })
}
