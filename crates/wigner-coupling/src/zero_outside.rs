//! The same coefficients for loops that run over forbidden values: a negative j, or a j - m that is no integer, gives 0.
//!
//! ```
//! use wigner_coupling::zero_outside::three_j;
//! // A dipole transition from l = 0, to l - 1 and l + 1.
//! let sum = three_j::<f64>([0, 1, -1], [0, 0, 0])?.powi(2) + three_j::<f64>([0, 1, 1], [0, 0, 0])?.powi(2);
//! assert!((sum - 1.0 / 3.0).abs() < 1e-15);
//! # Ok::<(), wigner_coupling::Error>(())
//! ```

use wigner_core::{Real, Result, ToHalfInt};

use crate::listed::Listed;
use crate::symbol::doubled;

#[inline(always)]
fn value<T: Real, const N: usize>(function: Listed, groups: &[[i64; N]]) -> Result<T> {
    let mut twice = [0; 9];
    twice[..groups.len() * N].copy_from_slice(groups.as_flattened());
    function.value(&twice, true, &|| Ok(()))
}

/// [`three_j`](crate::three_j()), or 0.
pub fn three_j<T: Real>(j: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    value(Listed::ThreeJ, &[doubled(j)?, doubled(m)?])
}

/// [`clebsch_gordan`](crate::clebsch_gordan()), or 0.
pub fn clebsch_gordan<T: Real>(
    first: [impl ToHalfInt; 2],
    second: [impl ToHalfInt; 2],
    total: [impl ToHalfInt; 2],
) -> Result<T> {
    value(Listed::ClebschGordan, &[doubled(first)?, doubled(second)?, doubled(total)?])
}

/// [`gaunt`](crate::gaunt()), or 0.
pub fn gaunt<T: Real>(l: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    value(Listed::Gaunt, &[doubled(l)?, doubled(m)?])
}

/// [`real_gaunt`](crate::real_gaunt()), or 0.
pub fn real_gaunt<T: Real>(l: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    value(Listed::RealGaunt, &[doubled(l)?, doubled(m)?])
}

/// [`six_j`](crate::six_j()), or 0.
pub fn six_j<T: Real>(top: [impl ToHalfInt; 3], bottom: [impl ToHalfInt; 3]) -> Result<T> {
    value(Listed::SixJ, &[doubled(top)?, doubled(bottom)?])
}

/// [`nine_j`](crate::nine_j()), or 0.
pub fn nine_j<T: Real>(
    top: [impl ToHalfInt; 3],
    middle: [impl ToHalfInt; 3],
    bottom: [impl ToHalfInt; 3],
) -> Result<T> {
    value(Listed::NineJ, &[doubled(top)?, doubled(middle)?, doubled(bottom)?])
}
