//! The user's directions.

use wigner_core::{Real, Result, convert, ensure};

use crate::describe::layout::Layout;

pub(crate) fn is_direction<D: Real>(vector: &[D; 3]) -> bool {
    vector.iter().all(D::is_finite) && !vector.iter().all(D::is_zero)
}

/// Refuses a vector that is no direction, unless it has no weight.
pub(crate) fn require_directions<D: Real>(
    directions: &[[D; 3]],
    has_weight: impl Fn(usize) -> bool,
) -> Result<()> {
    for (index, vector) in directions.iter().enumerate() {
        ensure!(
            is_direction(vector) || !has_weight(index),
            "direction {index} is {vector:?}: it must be finite and not zero"
        );
    }
    Ok(())
}

impl<T: Real> Layout<T> {
    /// A direction with all its digits, in the axes that the harmonics have.
    #[inline]
    pub(crate) fn in_our_axes<D: Real>(&self, [x, y, z]: &[D; 3]) -> [T::Wide; 3] {
        let [a, b, c] = if self.permutes_axes { [z, x, y] } else { [x, y, z] };
        [convert(a), convert(b), convert(c)]
    }
}
