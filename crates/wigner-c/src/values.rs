//! Values of d and D.

use std::ffi::c_int;

use wigner_big_d::internal::invalid;
use wigner_big_d::{
    BigDPlan, Complex, HalfInt, Real, Result, Rotation, SmallDPlan, Spin, big_d, small_d, small_d_derivative,
};

use crate::buffers::{OutputBuffer, present};
use crate::options::wigner_options;
use crate::rotations::read_rotations;
use crate::status::{Outcome, guard};
use crate::{wigner_complex, wigner_complex_f32};

#[inline]
pub fn spin(twice: i32) -> Result<Spin> {
    Spin::from_twice(twice.into())
}

#[inline]
pub fn half(twice: i32) -> Result<HalfInt> {
    HalfInt::from_twice(twice.into())
}

/// 2j, 2m and 2k.
pub type TwiceIndices = [i32; 3];

#[inline]
pub fn one_small_d<T: Real>(
    [j, m, k]: TwiceIndices,
    theta: T,
    options: Option<&wigner_options>,
) -> Outcome<T> {
    let (j, m, k) = (spin(j)?, half(m)?, half(k)?);
    let Some(options) = options else { return Ok(small_d(j, m, k, theta)?) };
    Ok(SmallDPlan::with_options(j, &options.library()?)?.value(m, k, &theta)?)
}

pub fn one_big_d<T: Real>(
    [j, m, k]: TwiceIndices,
    [phi, theta, psi]: [T; 3],
    options: Option<&wigner_options>,
) -> Outcome<Complex<T>> {
    let j = spin(j)?;
    let m = half(m)?;
    let k = half(k)?;
    let rotation = Rotation::from_euler(phi, theta, psi)?;
    let Some(options) = options else { return Ok(big_d(j, m, k, &rotation)?) };
    Ok(BigDPlan::with_options(j, &options.library()?)?.value(m, k, &rotation)?)
}

#[inline]
pub fn deliver<E>(name: &str, place: Option<&mut E>, value: impl FnOnce() -> Outcome<E>) -> Outcome {
    let place = present(name, place)?;
    *place = value()?;
    Ok(())
}

pub unsafe fn small_d_values<T: Real + Copy + Default>(
    plan: &SmallDPlan<T>,
    [m, k]: [i32; 2],
    (theta, length): (*const T, usize),
    d: OutputBuffer<T>,
    options: &wigner_options,
) -> Outcome {
    let theta = unsafe { d.input("theta", theta, length) }?;
    options.fill::<T, _>(d.first(length as u128)?, |d| plan.values_into(half(m)?, half(k)?, &theta, d))
}

unsafe fn at_angles<T: Real + Copy + Default>(
    [j, m, k]: TwiceIndices,
    theta: (*const T, usize),
    d: OutputBuffer<T>,
    options: wigner_options,
) -> Outcome {
    unsafe {
        small_d_values(&SmallDPlan::with_options(spin(j)?, &options.library()?)?, [m, k], theta, d, &options)
    }
}

fn range<T: Real>([j, m, k]: TwiceIndices, theta: T, d: OutputBuffer<T>, options: wigner_options) -> Outcome {
    let (j, m, k) = (spin(j)?, half(m)?, half(k)?);
    j.positions(m, k)?;
    let d = d.first((j.twice() - m.twice().abs().max(k.twice().abs())) as u128 / 2 + 1)?;
    Ok(SmallDPlan::with_options(j, &options.library()?)?.range_into(m, k, &theta, d)?)
}

/// One value of d, by the default method.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_small_d(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: f64,
    d: Option<&mut f64>,
) -> c_int {
    guard(|| deliver("d", d, || one_small_d([twice_j, twice_m, twice_k], theta, None)))
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_small_d_f32(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: f32,
    d: Option<&mut f32>,
) -> c_int {
    guard(|| deliver("d", d, || one_small_d([twice_j, twice_m, twice_k], theta, None)))
}

/// One value of D, by the default method.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_big_d(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    phi: f64,
    theta: f64,
    psi: f64,
    d: Option<&mut wigner_complex>,
) -> c_int {
    guard(|| deliver("d", d, || one_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], None)))
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_big_d_f32(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    phi: f32,
    theta: f32,
    psi: f32,
    d: Option<&mut wigner_complex_f32>,
) -> c_int {
    guard(|| deliver("d", d, || one_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], None)))
}

/// d at each angle, by any method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_values(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: *const f64,
    theta_length: usize,
    d: *mut f64,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        at_angles(
            [twice_j, twice_m, twice_k],
            (theta, theta_length),
            OutputBuffer::new("d", d, d_length),
            wigner_options::read(options),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_values_f32(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: *const f32,
    theta_length: usize,
    d: *mut f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        at_angles(
            [twice_j, twice_m, twice_k],
            (theta, theta_length),
            OutputBuffer::new("d", d, d_length),
            wigner_options::read(options),
        )
    })
}

/// D at each rotation, by any method. `form` is WIGNER_EULER, WIGNER_QUATERNION or WIGNER_MATRIX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_values(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    form: i32,
    rotations: *const f64,
    rotations_length: usize,
    d: *mut wigner_complex,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        let options = wigner_options::read(options);
        let d = unsafe { OutputBuffer::new("d", d, d_length) };
        let (rotations, _) = read_rotations(
            form,
            &unsafe { d.input("rotations", rotations, rotations_length) }?,
            false,
            &options,
        )?;
        let plan = BigDPlan::with_options(spin(twice_j)?, &options.library()?)?;
        options.fill::<f64, _>(d.first(rotations.len() as u128)?, |d| {
            plan.values_into(half(twice_m)?, half(twice_k)?, &rotations, d)
        })
    })
}

/// d for every j from max(|m|, |k|) to j_max.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_range(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    theta: f64,
    d: *mut f64,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        range(
            [twice_j_max, twice_m, twice_k],
            theta,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_range_f32(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    theta: f32,
    d: *mut f32,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        range(
            [twice_j_max, twice_m, twice_k],
            theta,
            unsafe { OutputBuffer::new("d", d, d_length) },
            wigner_options::read(options),
        )
    })
}

/// The derivative of d in theta, of `order` 1 or 2.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_small_d_derivative(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: f64,
    order: i32,
    d: Option<&mut f64>,
) -> c_int {
    guard(|| {
        deliver("d", d, || {
            Ok(small_d_derivative(
                spin(twice_j)?,
                half(twice_m)?,
                half(twice_k)?,
                theta,
                derivative_order(order)?,
            )?)
        })
    })
}

pub fn derivative_order(order: i32) -> Result<u32> {
    u32::try_from(order).map_err(|_| invalid!("order = {order} is not supported: it must be 1 or 2"))
}
