//! d for f32 and f64, in f64 arithmetic alone and with no set-up.
//!
//! The general kernels take the angle and the norm in double-double, which would be most of the time of one value or of
//! a small matrix. Here the tables are constants, so nothing is made at run time, and a fork has nothing to break.
//!
//! | j | method | the lanes hold |
//! |---|---|---|
//! | up to 5 | a stored polynomial: `polynomials.rs` | angles |
//! | up to 16 | the Jacobi recurrence: `prefactor.rs` times `recurrence.rs` | angles |
//! | above | the same | segments of the recurrence, at one angle |
//!
//! Up to j = 16, a value has the same bits alone and among other angles.

mod factorials;
mod polynomials;
mod prefactor;
mod recurrence;

use std::hint::select_unpredictable;

use num_traits::Zero;
use wigner_core::internal::{
    Backend, F64s, MAX_LANES, Native, Pack, Pair, SineCosine, Token, Tokens, is_hardware,
};
use wigner_core::{Real, Spin, with_simd, with_token};

pub use self::polynomials::{POLYNOMIAL_TWICE_J, for_each_entry};
use self::prefactor::{even_powers, low_norm, norm, odd_powers, scaled_even_powers};
use crate::indices::Indices;

/// Up to this 2j, the recurrence is too short to cut into segments.
pub(crate) const LOW_TWICE_J: usize = 32;

/// Up to this many angles are quicker one by one than in the lanes.
pub const FEW_ANGLES: usize = 4;

/// Whether the backend is that of f32 or f64 outside rounded mode.
pub(crate) const fn works_in_f64<B: Backend>() -> bool {
    is_hardware::<B::Real>() && B::Work::PRECISION == f64::MANTISSA_DIGITS
}

/// d at a finite angle.
pub(crate) fn one_value(tokens: Tokens, indices: &Indices, theta: f64) -> f64 {
    with_token!(tokens, |token| with_simd!(token, || value_at(
        token,
        *indices,
        &half_angle(Pair::exact(theta))
    )))
}

/// The sine and cosine of theta / 2.
#[inline(always)]
pub fn half_angle<V: F64s>(theta: Pair<V>) -> SineCosine<V> {
    SineCosine::new(Pair { hi: theta.hi * 0.5, lo: theta.lo * 0.5 })
}

/// d at one angle, for any j.
#[inline(always)]
pub fn value_at<K: Native>(token: K, indices: Indices, angle: &SineCosine<f64>) -> f64 {
    if indices.twice_j() <= POLYNOMIAL_TWICE_J {
        return polynomials::values(indices, angle);
    }
    let from_pole = select_unpredictable(angle.swapped > 0.0, indices.reflected(), indices);
    if indices.twice_j() <= LOW_TWICE_J {
        let norm = low_norm(from_pole);
        return by_short_recurrence(indices, angle, norm.significand.shifted(norm.exponent));
    }
    let norm = norm(token, from_pole);
    let front = scaled_even_powers(indices, angle).times(&norm.times_f64s(odd_powers(indices, angle)));
    front.times(&recurrence::in_segments::<K::F64s>(token, indices, angle)).value()
}

/// `norm` is that from the nearer pole.
#[inline(always)]
fn by_short_recurrence<V: F64s>(indices: Indices, angle: &SineCosine<V>, norm: V) -> V {
    let front = even_powers(indices, angle) * (odd_powers(indices, angle) * norm);
    front * recurrence::step_by_step(indices, angle)
}

/// [`value_at`] with an angle in each lane, for 2j up to [`LOW_TWICE_J`].
pub(crate) fn low_spin_values<B: Backend>(
    token: B::Token,
    indices: Indices,
    angles: &[B::Real],
    out: &mut [B::Real],
) {
    let norms = [indices, indices.reflected()].map(|from_pole| low_norm(from_pole).value());
    with_simd!(token, || {
        let mut padded: [B::Real; MAX_LANES] = std::array::from_fn(|_| B::Real::zero());
        for (angles, out) in angles.chunks(B::LANES).zip(out.chunks_mut(B::LANES)) {
            let is_full = angles.len() == B::LANES;
            if !is_full {
                padded[..angles.len()].clone_from_slice(angles);
            }
            let angle =
                half_angle(Pair::exact(B::read(token, if is_full { angles } else { &padded }).approximate()));
            let d = if indices.twice_j() <= POLYNOMIAL_TWICE_J {
                polynomials::values(indices, &angle)
            } else {
                let norm = angle.swapped * norms[1] + (-angle.swapped + 1.0) * norms[0];
                by_short_recurrence(indices, &angle, norm)
            };
            B::write(&Pack::exact(d), if is_full { out } else { &mut padded });
            if !is_full {
                out.clone_from_slice(&padded[..angles.len()]);
            }
        }
        // Adding zero turns a negative zero into a positive one.
        out.iter_mut().for_each(|d| *d += B::Real::zero());
    });
}

/// Writes the matrix d, if it has stored polynomials. It says whether it has.
pub(crate) fn fill_matrix<T: Real>(tokens: Tokens, j: Spin, theta: f64, out: &mut [T]) -> bool {
    let twice_j = j.dimension() - 1;
    if twice_j > POLYNOMIAL_TWICE_J {
        return false;
    }
    with_token!(tokens, |token| with_simd!(token, || {
        for_each_entry(
            twice_j,
            &half_angle(Pair::exact(theta)),
            #[inline(always)]
            |row, column, d| out[row * (twice_j + 1) + column] = rounded(d),
        );
    }));
    true
}

/// `x` in f32 or f64, and never a negative zero.
#[inline(always)]
pub fn rounded<T: Real>(x: f64) -> T {
    T::from_f64(x) + T::zero()
}
