//! The user's directions.

use wigner_core::{Error, Real, Result, convert};

use crate::describe::layout::Layout;

pub(crate) fn require_directions<D: Real>(directions: &[[D; 3]]) -> Result<()> {
    let is_usable = |vector: &[D; 3]| vector.iter().all(D::is_finite) && !vector.iter().all(D::is_zero);
    let Some(index) = directions.iter().position(|vector| !is_usable(vector)) else { return Ok(()) };
    let reason = format!("direction {index} is {:?}: it must be finite and not zero", directions[index]);
    Err(Error::InvalidRequest { reason })
}

impl<T: Real> Layout<T> {
    /// A direction with all its digits, in the axes that the harmonics have.
    #[inline]
    pub(crate) fn in_our_axes<D: Real>(&self, [x, y, z]: &[D; 3]) -> [T::Wide; 3] {
        let [a, b, c] = if self.cycled { [z, x, y] } else { [x, y, z] };
        [convert(a), convert(b), convert(c)]
    }
}
