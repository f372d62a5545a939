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
use wigner_core::internal::{check_result_size, entry_count, matrix_from_parts};
use wigner_core::{HalfInt, Matrix, Real, Result, Spin, ToHalfInt, invalid};
use wigner_methods::internal::{Settings, matrix_plan};
use wigner_methods::{Argument, Options, Scratch, SmallDMatrixPlan, SmallDPlan};
use wigner_rotation::internal::{apply_generators, ladder_coefficient};

use crate::{Rotation, big_d_matrix};

fn require_order(order: u32) -> Result<()> {
    match order {
        1 | 2 => Ok(()),
        _ => Err(invalid!("order = {order} is not supported: it must be 1 or 2")),
    }
}

/// The first or second derivative of d^j_mk with respect to theta; `order` is 1 or 2.
///
/// ```
/// // d^1_00 = cos theta
/// let slope = wigner_big_d::small_d_derivative::<f64>(1, 0, 0, 0.3, 1)?;
/// assert!((slope + 0.3_f64.sin()).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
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
            sum += ladder_coefficient::<T>(j, column) * derivative(plan, m, column - 1, theta, order - 1)?;
        }
        if column + 1 < j.dimension() {
            sum -=
                ladder_coefficient::<T>(j, column + 1) * derivative(plan, m, column + 1, theta, order - 1)?;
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
    ladder_coefficients: Vec<T>,
}

impl<T: Real> DerivativeMatrixPlan<T> {
    /// A plan for the derivative of `order` 1 or 2.
    pub fn new(j: impl ToHalfInt, order: u32) -> Result<Self> {
        Self::with_options(j, order, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(j: impl ToHalfInt, order: u32, options: &Options) -> Result<Self> {
        require_order(order)?;
        let j = Spin::new(j)?;
        let plan = matrix_plan(j, Settings::without_method(options, "a derivative")?)?;
        Ok(Self {
            plan,
            order,
            ladder_coefficients: (0..=j.dimension())
                .map(|position| ladder_coefficient(j, position))
                .collect(),
        })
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
        for row in rows.chunks_exact_mut(self.ladder_coefficients.len() - 1) {
            for _ in 0..self.order {
                let mut before = T::zero();
                for column in 0..row.len() {
                    let after = row.get(column + 1).cloned().unwrap_or_else(T::zero);
                    let slope = before * &self.ladder_coefficients[column]
                        - after * &self.ladder_coefficients[column + 1];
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
/// use wigner_big_d::{Complex, Rotation, big_d_derivative_matrices};
/// let [_, _, about_z] = big_d_derivative_matrices::<f64>(2, &Rotation::identity())?;
/// assert_eq!(about_z[(2, 2)], Complex::new(0.0, -2.0));
/// # Ok::<(), wigner_big_d::Error>(())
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
