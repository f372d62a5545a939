//! Derivatives of d and D, from the raising and lowering operators.
//!
//! With A(k) = sqrt((j + k)(j - k + 1)),
//!
//! ```text
//! d'_mk = (A(k) d_(m, k-1) - A(k + 1) d_(m, k+1)) / 2
//! ```
//!
//! Nothing is divided by sin theta, so the poles are like any other angle. Each order multiplies
//! the size of d, and so its error budget, by about j.

use num_complex::Complex;
use wigner_core::internal::{check_result_size, entry_count, integer, matrix_from_parts, zeros};
use wigner_core::{Error, HalfInt, Matrix, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::Settings;
use wigner_methods::{Argument, Options, Scratch, SmallDMatrixPlan, SmallDPlan};

use crate::{Rotation, big_d_matrix};

/// A(k) / 2 for the k at `position`, from 0 to 2j + 1: it joins that position to the one below.
fn rung<T: Real>(j: Spin, position: usize) -> T {
    T::narrow(
        &(integer::<T::Wide>(position) * integer::<T::Wide>(j.dimension() - position))
            .sqrt()
            .times_power_of_two(-1),
    )
}

fn require_order(order: u32) -> Result<()> {
    match order {
        1 | 2 => Ok(()),
        _ => Err(Error::InvalidRequest {
            reason: format!("order = {order} is not supported: it must be 1 or 2"),
        }),
    }
}

/// The first or second derivative of d^j_mk with respect to theta; `order` is 1 or 2.
///
/// ```
/// // d^1_00 = cos theta
/// let slope = wigner_matrices::small_d_derivative::<f64>(1, 0, 0, 0.3, 1)?;
/// assert!((slope + 0.3_f64.sin()).abs() < 1e-15);
/// # Ok::<(), wigner_matrices::Error>(())
/// ```
pub fn small_d_derivative<T: Real>(
    j: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    theta: T,
    order: u32,
) -> Result<T> {
    fn derivative<T: Real>(
        plan: &SmallDPlan<T>,
        m: HalfInt,
        column: usize,
        theta: &T,
        order: u32,
    ) -> Result<T> {
        let j = plan.spin();
        if order == 0 {
            return plan.value(m, HalfInt::from_twice(2 * column as i64 - j.twice())?, theta);
        }
        let mut sum = T::zero();
        if column > 0 {
            sum += rung::<T>(j, column) * derivative(plan, m, column - 1, theta, order - 1)?;
        }
        if column + 1 < j.dimension() {
            sum -= rung::<T>(j, column + 1) * derivative(plan, m, column + 1, theta, order - 1)?;
        }
        Ok(sum)
    }

    require_order(order)?;
    theta.validate()?;
    let plan = SmallDPlan::new(j)?;
    let m = m.to_half_int()?;
    derivative(&plan, m, plan.spin().positions(m, k)?.1, &theta, order)
}

/// The first or second derivative of the matrix d^j with respect to theta; `order` is 1 or 2.
pub fn small_d_derivative_matrix<T: Real>(j: impl ToHalfInt, theta: T, order: u32) -> Result<Matrix<T>> {
    let j = Spin::new(j)?;
    check_result_size::<T, T>(entry_count(j))?;
    DerivativeMatrixPlan::new(j, order)?.matrix(&theta)
}

/// A reusable plan for a derivative of the d matrix of one spin j. Threads may share it.
#[derive(Debug)]
pub struct DerivativeMatrixPlan<T: Real> {
    plan: SmallDMatrixPlan<T>,
    order: u32,
    rungs: Vec<T>,
}

impl<T: Real> DerivativeMatrixPlan<T> {
    /// A plan for the derivative of `order` 1 or 2.
    pub fn new(j: impl ToHalfInt, order: u32) -> Result<Self> {
        Self::with_options(j, order, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(j: impl ToHalfInt, order: u32, options: &Options) -> Result<Self> {
        require_order(order)?;
        let j = Spin::new(j)?;
        let plan = SmallDMatrixPlan::with_settings(j, Settings::without_method(options, "a derivative")?)?;
        Ok(Self { plan, order, rungs: (0..=j.dimension()).map(|position| rung(j, position)).collect() })
    }

    /// The derivative at one angle.
    pub fn matrix(&self, theta: &T) -> Result<Matrix<T>> {
        let mut matrix = self.plan.matrix(theta)?;
        self.differentiate(matrix.as_mut_slice());
        Ok(matrix)
    }

    /// Writes the derivative at one angle to `out`: (2j + 1)^2 entries, row-major.
    pub fn matrix_into(&self, theta: &T, out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        self.batch_into(std::slice::from_ref(theta), out, scratch)
    }

    /// Writes the derivative at each angle to `out`, one matrix after another.
    pub fn batch_into(&self, angles: &[T], out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        self.plan.batch_into(angles, out, scratch)?;
        self.differentiate(out);
        Ok(())
    }

    fn differentiate(&self, rows: &mut [T]) {
        for row in rows.chunks_exact_mut(self.rungs.len() - 1) {
            for _ in 0..self.order {
                let mut before = T::zero();
                for column in 0..row.len() {
                    let after = row.get(column + 1).cloned().unwrap_or_else(T::zero);
                    let slope = before * &self.rungs[column] - after * &self.rungs[column + 1];
                    before = std::mem::replace(&mut row[column], slope + T::zero());
                }
            }
        }
    }
}

/// The derivatives of D^j along the three generators: `[-i Jx D, -i Jy D, -i Jz D]`.
///
/// Each is the rate of change of D as a further turn about that fixed axis begins.
///
/// ```
/// use wigner_matrices::{Complex, Rotation, big_d_derivative_matrices};
/// let [_, _, about_z] = big_d_derivative_matrices::<f64>(2, &Rotation::identity())?;
/// assert_eq!(about_z[(2, 2)], Complex::new(0.0, -2.0));
/// # Ok::<(), wigner_matrices::Error>(())
/// ```
pub fn big_d_derivative_matrices<T: Real>(
    j: impl ToHalfInt,
    rotation: &Rotation<T>,
) -> Result<[Matrix<Complex<T>>; 3]> {
    let j = Spin::new(j)?;
    check_result_size::<T, Complex<T>>(3 * entry_count(j))?;
    Ok(apply_generators(j, big_d_matrix(j, rotation)?.as_slice(), j.dimension())?
        .map(|entries| matrix_from_parts(j, entries)))
}

/// One entry of -i Jx, -i Jy or -i Jz, for `axis` 0, 1 or 2. Only the three middle diagonals are not zero.
pub fn generator_entry<T: Real>(j: Spin, axis: usize, row: usize, column: usize) -> Complex<T> {
    let minus = |x: T| T::zero() - x;
    match (axis, row.abs_diff(column)) {
        (0, 1) => Complex::new(T::zero(), minus(rung(j, row.max(column)))),
        (1, 1) if column < row => Complex::new(minus(rung(j, row)), T::zero()),
        (1, 1) => Complex::new(rung(j, column), T::zero()),
        (2, 0) => Complex::new(T::zero(), j.to_real::<T>() - integer::<T>(row)),
        _ => Complex::new(T::zero(), T::zero()),
    }
}

/// -i Jx, -i Jy and -i Jz times each of the matrices in `d`, which have 2j + 1 rows of this `width`.
pub fn apply_generators<T: Real>(j: Spin, d: &[Complex<T>], width: usize) -> Result<[Vec<Complex<T>>; 3]> {
    let size = d.len() as u128;
    let [mut x, mut y, mut z] = [zeros::<T, Complex<T>>(size)?, zeros::<T, _>(size)?, zeros::<T, _>(size)?];
    let times_minus_i = |z: Complex<T>| Complex::new(z.im, T::zero() - z.re);
    let mut from_above = rung::<T>(j, 0);
    for (row, m) in j.indices().enumerate() {
        let from_below = std::mem::replace(&mut from_above, rung::<T>(j, row + 1));
        let m = m.to_real::<T>();
        let starts = (row * width..d.len()).step_by(j.dimension() * width);
        for index in starts.flat_map(|start| start..start + width) {
            // Past the first and last rows the rung is zero, so any entry will do.
            let raised = &d[index.saturating_sub(width)] * &from_below;
            let lowered = &d[(index + width).min(d.len() - 1)] * &from_above;
            x[index] = times_minus_i(&raised + &lowered);
            y[index] = lowered - raised;
            z[index] = times_minus_i(&d[index] * &m);
        }
    }
    Ok([x, y, z])
}
