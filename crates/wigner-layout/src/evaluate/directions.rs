//! The user's directions.

use std::borrow::Cow;

use wigner_core::{Real, Result, convert, ensure};

use crate::describe::layout::Layout;

pub(crate) fn require_directions<D: Real>(directions: &[[D; 3]]) -> Result<()> {
    usable_directions(directions, |_| true).map(drop)
}

/// Refuses a vector that is no direction, unless it has no weight. The north pole then takes its place.
pub(crate) fn usable_directions<D: Real>(
    directions: &[[D; 3]],
    has_weight: impl Fn(usize) -> bool,
) -> Result<Cow<'_, [[D; 3]]>> {
    let mut usable = Cow::Borrowed(directions);
    for (index, vector) in directions.iter().enumerate() {
        if vector.iter().all(D::is_finite) && !vector.iter().all(D::is_zero) {
            continue;
        }
        ensure!(!has_weight(index), "direction {index} is {vector:?}: it must be finite and not zero");
        usable.to_mut()[index] = [D::zero(), D::zero(), D::one()];
    }
    Ok(usable)
}

impl<T: Real> Layout<T> {
    /// A direction with all its digits, in the axes that the harmonics have.
    #[inline]
    pub(crate) fn in_our_axes<D: Real>(&self, [x, y, z]: &[D; 3]) -> [T::Wide; 3] {
        let [a, b, c] = if self.cycled { [z, x, y] } else { [x, y, z] };
        [convert(a), convert(b), convert(c)]
    }
}
