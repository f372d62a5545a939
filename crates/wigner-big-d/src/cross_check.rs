//! Checking a D matrix in one number type against another.

use num_complex::Complex;
use wigner_core::internal::{check_result_size, entry_count};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::{Comparison, Settings, matrix_plan, require_wide_reference, sampled_places};
use wigner_methods::{CrossCheck, Options};
use wigner_rotation::internal::same_rotation;

use crate::{BigDMatrixPlan, BigDPlan, Rotation};

/// A reference for D has four times the entries of one for d, and each has its own set-up.
const REFERENCE_EFFORT: usize = 8;

/// Checks the matrix D^j of a rotation in the type `Low` against the type `High`.
///
/// Both get exactly the same rotation, and `options` apply to the side under test. The reference
/// is made entry by entry, from the Jacobi recurrence: all of it up to j = 150, and an even sample
/// above. It heeds the common [`Options`], rounded mode and the method, which is checked against the matrix recurrence.
///
/// ```
/// use wigner_big_d::{DoubleDouble, Options, Rotation, cross_check_big_d};
/// let rotation = Rotation::from_euler(0.3, 1.1, 0.7)?;
/// assert!(cross_check_big_d::<f64, DoubleDouble>(20, &rotation, &Options::new())?.within_budget());
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn cross_check_big_d<Low: Real, High: Real>(
    j: impl ToHalfInt,
    rotation: &Rotation<Low>,
    options: &Options,
) -> Result<CrossCheck<High>> {
    let j = Spin::new(j)?;
    let settings = Settings::new(options)?;
    let exact_rotation = same_rotation::<Low, High>(rotation)?;
    require_wide_reference::<Low, High>()?;
    check_result_size::<High, Complex<High>>(entry_count(j))?;
    let tested = BigDMatrixPlan::with_options(j, options)?.matrix(rotation)?;
    let mut reference = matrix_plan(j, settings.for_reference(None))?.matrix(&exact_rotation)?;
    if settings.method.is_none() {
        let elements = BigDPlan::with_settings(j, settings.for_reference(None))?;
        let indices: Vec<HalfInt> = j.indices().collect();
        for (row, column) in sampled_places(j, REFERENCE_EFFORT) {
            let (m, k) = (indices[row], indices[column]);
            reference[(m, k)] = elements.value(m, k, &exact_rotation)?;
        }
    }
    let mut comparison = Comparison::new::<Low>(j, &exact_rotation.to_euler()[1], &settings).complex();
    for ((m, k, value), exact) in tested.entries().zip(reference.as_slice()) {
        settings.check_interrupt()?;
        comparison.add((m, k), [&value.re, &value.im], [&exact.re, &exact.im]);
    }
    Ok(comparison.finish())
}
