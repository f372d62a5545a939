//! Rotating states and harmonic coefficients.
//!
//! ```text
//! Layout::rotate, LayoutPlan, RotatePlan      plan.rs, spin_plan.rs: check the request
//!   | packing/geometry.rs                     where each vector stands, and which rotation it takes
//!   | choose.rs                               makes the recipe, from estimated costs
//!   | threads.rs                              cuts the job into tasks
//!   v engine.rs                               runs each task's algorithm, on the plan's backend
//!   +-> streamed/    few vectors              staging -> phased -> half_product: d is never stored
//!   +-> product/     many for each rotation   pack a panel -> Z(psi) -> d -> Z(phi) -> unpack
//!   +-> per_item/    a rotation for each few  the same, with d(pi/2) twice, and phases for each lane
//! ```
//!
//! `recipe.rs` lists every choice that is made, and `packing/mod.rs` defines the words vector, block, panel, line and lane.

pub(crate) mod axis_permutation;
mod choose;
mod d_recurrence;
mod engine;
#[cfg(feature = "ndarray")]
mod of_ndarray;
pub(crate) mod packing;
mod per_item;
pub(crate) mod plan;
mod product;
pub(crate) mod recipe;
mod spin_plan;
mod streamed;
mod threads;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{require_length, zeros};
use wigner_core::{Real, Result, Spin, ToHalfInt};
use wigner_methods::Scratch;
use wigner_rotation::Rotation;

use self::packing::checks::{alm_length, harmonics_length, require_whole_states};
pub use self::plan::LayoutPlan;
pub use self::spin_plan::RotatePlan;
use crate::describe::real_basis::{RealBasis, degree};

/// Rotates one state of spin `j`, given for m = -j ... j: `a' = D a`, in O(j) memory.
///
/// ```
/// use wigner_big_d::{Complex, Rotation, rotate};
/// let up = [Complex::new(0.0, 0.0), Complex::new(1.0, 0.0)];
/// let flipped = rotate(0.5, &up, &Rotation::from_euler(0.0, std::f64::consts::PI, 0.0)?)?;
/// assert!((flipped[0].re - 1.0).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn rotate<T: Real>(
    j: impl ToHalfInt,
    state: &[Complex<T>],
    rotation: &Rotation<T>,
) -> Result<Vec<Complex<T>>> {
    let j = Spin::new(j)?;
    require_length("the state", state, j.dimension() as u128)?;
    once(j, state, |plan, out, scratch| plan.rotate_into(state, rotation, out, scratch))
}

/// Rotates any number of states of spin `j`, which stand one after another.
pub fn rotate_batch<T: Real>(
    j: impl ToHalfInt,
    states: &[Complex<T>],
    rotation: &Rotation<T>,
) -> Result<Vec<Complex<T>>> {
    let j = Spin::new(j)?;
    require_whole_states(j, states)?;
    once(j, states, |plan, out, scratch| plan.rotate_batch_into(states, rotation, out, scratch))
}

/// Rotates complex harmonic coefficients for every l up to `l_max`, with (l, m) at l^2 + l + m.
///
/// The field f becomes f(R^-1 x). A half-integer `l_max` takes the states of 1/2, 3/2, ... in turn.
pub fn rotate_harmonics<T: Real>(
    l_max: impl ToHalfInt,
    coefficients: &[Complex<T>],
    rotation: &Rotation<T>,
) -> Result<Vec<Complex<T>>> {
    let l_max = Spin::new(l_max)?;
    require_length("the coefficients", coefficients, harmonics_length(l_max))?;
    once(l_max, coefficients, |plan, out, scratch| {
        plan.rotate_harmonics_into(coefficients, rotation, out, scratch)
    })
}

/// Rotates a real field's a_lm in healpy's layout: m >= 0 only, with (l, m) at m (2 l_max + 1 - m) / 2 + l.
///
/// The field f becomes f(R^-1 x). Each a_l0 must be real, to within rounding.
pub fn rotate_alm<T: Real>(
    l_max: impl ToHalfInt,
    alm: &[Complex<T>],
    rotation: &Rotation<T>,
) -> Result<Vec<Complex<T>>> {
    let l_max = Spin::new(l_max)?;
    require_length("alm", alm, alm_length(degree(l_max)?))?;
    once(l_max, alm, |plan, out, scratch| plan.rotate_alm_into(alm, rotation, out, scratch))
}

/// Rotates the coefficients of real harmonics for every l up to `l_max`, with (l, m) at l^2 + l + m.
///
/// The field f becomes f(R^-1 x). Any scaling that depends on l alone (SN3D, N3D) is kept.
pub fn rotate_real_harmonics<T: Real>(
    l_max: impl ToHalfInt,
    coefficients: &[T],
    rotation: &Rotation<T>,
    basis: RealBasis,
) -> Result<Vec<T>> {
    let l_max = Spin::new(l_max)?;
    degree(l_max)?;
    require_length("the coefficients", coefficients, harmonics_length(l_max))?;
    once(l_max, coefficients, |plan, out, scratch| {
        plan.rotate_real_harmonics_into(coefficients, rotation, basis, out, scratch)
    })
}

fn once<T: Real, E: Zero + Clone + 'static>(
    j: Spin,
    input: &[E],
    call: impl FnOnce(&RotatePlan<T>, &mut [E], &mut Scratch) -> Result<()>,
) -> Result<Vec<E>> {
    let mut out = zeros::<T, E>(input.len() as u128)?;
    if !input.is_empty() {
        call(&RotatePlan::new(j)?, &mut out, &mut Scratch::new())?;
    }
    Ok(out)
}
