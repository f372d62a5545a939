//! Whole matrices, plans for them, and the cross-check.

use std::ffi::c_int;

use wigner_big_d::internal::{Settings, element_count, fill_without_plan};
use wigner_big_d::{
    Argument, BigDMatrixPlan, DerivativeMatrixPlan, DoubleDouble, MatrixPlan, Real, Rotation, Scratch,
    SmallDMatrixPlan, SmallDPlan, Spin, big_d_derivative_matrices, cross_check_with,
};

use crate::arrangement::{Ladder, transpose};
use crate::buffers::{OutputBuffer, present};
use crate::handle::{Handle, create, open};
use crate::options::{WIGNER_METHOD_DEFAULT, wigner_options};
use crate::status::{Outcome, guard};
use crate::values::{derivative_order, small_d_values, spin};
use crate::{wigner_complex, wigner_complex_f32};

type wigner_plan = Handle;

struct Plan {
    options: wigner_options,
    values: SmallDPlan<f64>,
    small: SmallDMatrixPlan<f64>,
    big: BigDMatrixPlan<f64>,
}

/// What a cross-check found.
#[repr(C)]
pub struct wigner_report {
    /// The largest absolute error.
    pub max_error: f64,
    /// The root mean square of the absolute errors.
    pub rms_error: f64,
    /// The largest ratio of an entry's error to its budget.
    pub budget_used: f64,
    /// Twice the row with the largest absolute error.
    pub worst_twice_m: i32,
    /// Twice its column.
    pub worst_twice_k: i32,
    /// 1 if every entry is within its budget, and otherwise 0.
    pub within_budget: i32,
}

pub fn square(j: Spin) -> u128 {
    element_count([j.dimension(); 2])
}

/// A column-major matrix is the row-major one of another argument, so nothing is moved.
pub fn oriented<A: Argument>(argument: A, options: &wigner_options) -> Outcome<A> {
    argument.validate()?;
    Ok(if options.column_major != 0 { argument.transposed() } else { argument })
}

fn by_plan<A: Argument<Entry: Copy + Default>>(
    plan: &MatrixPlan<A>,
    argument: A,
    d: &mut [A::Entry],
    options: &wigner_options,
) -> Outcome {
    let argument = oriented(argument, options)?;
    options.fill::<A::Real, _>(d, |d| plan.matrix_into(&argument, d, &mut Scratch::new()))
}

fn matrix<A: Argument<Entry: Copy + Default>>(
    twice_j: i32,
    argument: A,
    d: OutputBuffer<A::Entry>,
    options: wigner_options,
) -> Outcome {
    let j = spin(twice_j)?;
    let d = d.first(square(j))?;
    let library = options.library()?;
    let argument = oriented(argument, &options)?;
    let is_default = options.method == WIGNER_METHOD_DEFAULT && options.rounded == 0;
    if is_default && fill_without_plan(j, &argument, d)? {
        return Ok(());
    }
    let plan = MatrixPlan::with_options(j, &library)?;
    options.fill::<A::Real, _>(d, |d| plan.matrix_into(&argument, d, &mut Scratch::new()))
}

fn matrices<A: Argument<Entry: Copy + Default>>(
    twice_j_max: i32,
    argument: A,
    d: OutputBuffer<A::Entry>,
    options: wigner_options,
) -> Outcome {
    let j_max = spin(twice_j_max)?;
    let argument = oriented(argument, &options)?;
    let ladder = Ladder::new(j_max, &options);
    let d = d.first(ladder.size())?;
    let plan = MatrixPlan::with_options(j_max, &options.library()?)?;
    ladder.write(1, d, |d| {
        options.fill::<A::Real, _>(d, |d| plan.matrices_into(&argument, d, &mut Scratch::new()))
    })
}

fn cross_check<T: Real>(
    twice_j: i32,
    theta: T,
    report: Option<&mut wigner_report>,
    options: wigner_options,
) -> Outcome {
    let report = present("report", report)?;
    let found = cross_check_with::<T, DoubleDouble>(spin(twice_j)?, theta, &options.library()?)?;
    *report = wigner_report {
        max_error: found.max_error().to_f64(),
        rms_error: found.rms_error().to_f64(),
        budget_used: found.budget_used(),
        worst_twice_m: found.worst().0.twice() as i32,
        worst_twice_k: found.worst().1.twice() as i32,
        within_budget: found.within_budget().into(),
    };
    Ok(())
}

/// The matrix d^j, with (2j + 1)^2 entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_matrix(
    twice_j: i32,
    theta: f64,
    d: *mut f64,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrix(twice_j, theta, unsafe { OutputBuffer::new("d", d, d_length) }, wigner_options::read(options))
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_matrix_f32(
    twice_j: i32,
    theta: f32,
    d: *mut f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrix(twice_j, theta, unsafe { OutputBuffer::new("d", d, d_length) }, wigner_options::read(options))
    })
}

/// The matrix D^j.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_matrix(
    twice_j: i32,
    phi: f64,
    theta: f64,
    psi: f64,
    d: *mut wigner_complex,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrix(
            twice_j,
            Rotation::from_euler(phi, theta, psi)?,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_matrix_f32(
    twice_j: i32,
    phi: f32,
    theta: f32,
    psi: f32,
    d: *mut wigner_complex_f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrix(
            twice_j,
            Rotation::from_euler(phi, theta, psi)?,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The matrices d^j for j = 0, 1, ... j_max, or 1/2, 3/2, ... j_max. With n = 2 j_max + 1, they have
/// n (n + 1)(n + 2) / 6 entries, unless they are padded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_matrices(
    twice_j_max: i32,
    theta: f64,
    d: *mut f64,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrices(
            twice_j_max,
            theta,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_matrices_f32(
    twice_j_max: i32,
    theta: f32,
    d: *mut f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrices(
            twice_j_max,
            theta,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The matrices D^j up to j_max.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_matrices(
    twice_j_max: i32,
    phi: f64,
    theta: f64,
    psi: f64,
    d: *mut wigner_complex,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrices(
            twice_j_max,
            Rotation::from_euler(phi, theta, psi)?,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_matrices_f32(
    twice_j_max: i32,
    phi: f32,
    theta: f32,
    psi: f32,
    d: *mut wigner_complex_f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        matrices(
            twice_j_max,
            Rotation::from_euler(phi, theta, psi)?,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The derivative of the matrix d^j in theta, of `order` 1 or 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_derivative_matrix(
    twice_j: i32,
    theta: f64,
    order: i32,
    d: *mut f64,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        let j = spin(twice_j)?;
        let options = wigner_options::read(options);
        let d = unsafe { OutputBuffer::new("d", d, d_length) }.first(square(j))?;
        DerivativeMatrixPlan::with_options(j, derivative_order(order)?, &options.library()?)?.matrix_into(
            &theta,
            d,
            &mut Scratch::new(),
        )?;
        if options.column_major != 0 {
            transpose(j.dimension(), d);
        }
        Ok(())
    })
}

/// -i Jx D, -i Jy D and -i Jz D, one after another: the rates of change of D under further turns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_derivative_matrices(
    twice_j: i32,
    phi: f64,
    theta: f64,
    psi: f64,
    d: *mut wigner_complex,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        let j = spin(twice_j)?;
        let options = wigner_options::read(options);
        let d = unsafe { OutputBuffer::new("d", d, d_length) }.first(3 * square(j))?;
        Settings::without_method(&options.library()?, "a derivative")?;
        for (d, slopes) in d
            .chunks_exact_mut(square(j) as usize)
            .zip(big_d_derivative_matrices(j, &Rotation::from_euler(phi, theta, psi)?)?)
        {
            d.copy_from_slice(slopes.as_slice());
            if options.column_major != 0 {
                transpose(j.dimension(), d);
            }
        }
        Ok(())
    })
}

/// Checks the matrix d^j, made with these options, against double-double.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_cross_check(
    twice_j: i32,
    theta: f64,
    report: Option<&mut wigner_report>,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| cross_check(twice_j, theta, report, wigner_options::read(options)))
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_cross_check_f32(
    twice_j: i32,
    theta: f32,
    report: Option<&mut wigner_report>,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| cross_check(twice_j, theta, report, wigner_options::read(options)))
}

/// A plan that keeps the set-up of one spin, and its options.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_plan_new(
    twice_j: i32,
    options: Option<&wigner_options>,
    plan: Option<&mut *mut wigner_plan>,
) -> c_int {
    guard(|| {
        create(plan, || {
            let j = spin(twice_j)?;
            let options = wigner_options::read(options);
            let library = &options.library()?;
            Ok(Plan {
                options,
                values: SmallDPlan::with_options(j, library)?,
                small: MatrixPlan::with_options(j, library)?,
                big: MatrixPlan::with_options(j, library)?,
            })
        })
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_plan_free(plan: Option<Box<wigner_plan>>) {
    drop(plan);
}

/// wigner_small_d_values by a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_plan_small_d_values(
    plan: Option<&wigner_plan>,
    twice_m: i32,
    twice_k: i32,
    theta: *const f64,
    theta_length: usize,
    d: *mut f64,
    d_length: usize,
) -> c_int {
    guard(|| {
        let Plan { values, options, .. } = open("plan", plan)?;
        unsafe {
            small_d_values(
                values,
                [twice_m, twice_k],
                (theta, theta_length),
                OutputBuffer::new("d", d, d_length),
                options,
            )
        }
    })
}

/// wigner_small_d_matrix by a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_plan_small_d_matrix(
    plan: Option<&wigner_plan>,
    theta: f64,
    d: *mut f64,
    d_length: usize,
) -> c_int {
    guard(|| {
        let Plan { small, options, .. } = open("plan", plan)?;
        by_plan(
            small,
            theta,
            unsafe { OutputBuffer::new("d", d, d_length) }.first(square(small.spin()))?,
            options,
        )
    })
}

/// wigner_big_d_matrix by a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_plan_big_d_matrix(
    plan: Option<&wigner_plan>,
    phi: f64,
    theta: f64,
    psi: f64,
    d: *mut wigner_complex,
    d_length: usize,
) -> c_int {
    guard(|| {
        let Plan { big, options, .. } = open("plan", plan)?;
        by_plan(
            big,
            Rotation::from_euler(phi, theta, psi)?,
            unsafe { OutputBuffer::new("d", d, d_length) }.first(square(big.spin()))?,
            options,
        )
    })
}

/// 2j + 1.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_plan_dimension(plan: Option<&wigner_plan>, side: Option<&mut usize>) -> c_int {
    guard(|| {
        *present("side", side)? = open::<Plan>("plan", plan)?.small.spin().dimension();
        Ok(())
    })
}
