//! The checks on coefficients.

use num_traits::Zero;
use wigner_core::internal::{Floats, MAX_FLOATS, Token};
use wigner_core::{Real, Result, Spin, invalid, with_simd};

use wigner_methods::internal::first_overflow_risk;

pub(crate) fn harmonics_length(l_max: Spin) -> u128 {
    (l_max.dimension() as u128 + 1).pow(2) / 4
}

pub(crate) fn alm_length(l_max: usize) -> u128 {
    (l_max as u128 + 1) * (l_max as u128 + 2) / 2
}

pub(crate) fn require_whole_states<E>(j: Spin, states: &[E]) -> Result<()> {
    if states.len().is_multiple_of(j.dimension()) {
        return Ok(());
    }
    let found = states.len();
    let each = j.dimension();
    Err(invalid!("the states have {found} elements, but at j = {j} must have a multiple of {each}"))
}

/// Whether and when to refuse coefficients that are not finite, or might overflow.
#[derive(Clone, Copy, PartialEq)]
pub enum OverflowCheck {
    /// They are passed on.
    None,
    /// Before the output is touched.
    Before,
    /// While the data are being rotated, which saves a pass. The output must be thrown away on an error.
    Alongside,
}

/// A quick test that all of `reals` are finite, and far from overflow. It may say no when they are.
pub(crate) fn is_checked<F: Floats>(token: F::Token, reals: &[F::Real]) -> bool {
    /// If a sum is still finite after this factor, its terms were far enough from overflow.
    const FACTOR: f64 = (1_u64 << 40) as f64;
    if const { !F::IS_REGISTER } || reals.len() < 4 * F::LANES {
        return first_overflow_risk(reals).is_none();
    }
    with_simd!(token, || {
        let factor = F::splat(token, &Real::from_f64(FACTOR));
        let mut sums = [F::zero(token), F::zero(token), F::zero(token), F::zero(token)];
        for four in reals.chunks_exact(4 * F::LANES).chain(reals.rchunks_exact(4 * F::LANES).take(1)) {
            for (sum, register) in sums.iter_mut().zip(four.chunks_exact(F::LANES)) {
                *sum = F::read(token, register).times_plus(&factor, sum);
            }
        }
        let mut lanes: [F::Real; MAX_FLOATS] = std::array::from_fn(|_| Zero::zero());
        sums[0].plus(&sums[1]).plus(&sums[2].plus(&sums[3])).write(&mut lanes);
        lanes.iter().fold(true, |all, lane| all & lane.is_finite())
    })
}
