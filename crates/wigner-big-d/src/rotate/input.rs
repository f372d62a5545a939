//! The checks on coefficients, which all come before any output is touched.

use num_complex::Complex;
use wigner_core::internal::require_length;
use wigner_core::{Error, Real, Result, Spin};

use crate::big_d::real_basis::degree;
use crate::headroom::require_headroom;

/// An imaginary part of a_l0 below this share of the largest coefficient counts as rounding, in
/// data that may have passed through f32.
const ROUNDING_SHARE: f64 = 1e-5;

pub(super) fn harmonics_length(l_max: Spin) -> u128 {
    (l_max.dimension() as u128 + 1).pow(2) / 4
}

pub(super) fn alm_length(l_max: usize) -> u128 {
    (l_max as u128 + 1) * (l_max as u128 + 2) / 2
}

pub(super) fn require_whole_states<E>(j: Spin, states: &[E]) -> Result<()> {
    if states.len().is_multiple_of(j.dimension()) {
        return Ok(());
    }
    let (found, each) = (states.len(), j.dimension());
    Err(Error::InvalidRequest {
        reason: format!("the states have {found} elements, but at j = {j} must have a multiple of {each}"),
    })
}

/// Refuses complex coefficients that cannot be rotated.
pub fn require_usable<T: Real>(values: &[Complex<T>]) -> Result<()> {
    require_headroom("a coefficient", values.iter().flat_map(|z| [&z.re, &z.im]))
}

/// Refuses real coefficients that cannot be rotated.
pub fn require_usable_reals<T: Real>(values: &[T]) -> Result<()> {
    require_headroom("a coefficient", values.iter())
}

/// Refuses anything but a real field's a_lm up to `l_max`.
pub fn require_usable_alm<T: Real>(l_max: Spin, alm: &[Complex<T>]) -> Result<()> {
    let l_max = degree(l_max)?;
    require_length("alm", alm, alm_length(l_max))?;
    require_usable(alm)?;
    require_real_field(alm, l_max)
}

fn require_real_field<T: Real>(alm: &[Complex<T>], l_max: usize) -> Result<()> {
    if alm[..=l_max].iter().all(|value| value.im.is_zero()) {
        return Ok(());
    }
    let largest =
        alm.iter().map(|z| z.re.abs() + z.im.abs()).fold(T::zero(), |a, b| if b > a { b } else { a });
    let allowed = largest * T::from_f64(ROUNDING_SHARE);
    match alm[..=l_max].iter().enumerate().find(|(_, value)| value.im.abs() > allowed) {
        Some((l, value)) => Err(Error::InvalidRequest {
            reason: format!(
                "a_lm at l = {l}, m = 0 has the imaginary part {:?}: for a real field it must be 0",
                value.im
            ),
        }),
        None => Ok(()),
    }
}
