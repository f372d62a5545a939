//! Sums over j, and Gauss-Legendre rules.

use std::ffi::c_int;

use wigner_big_d::internal::element_count;
use wigner_big_d::{Coefficient, Real, Scratch, SeriesPlan, gauss_legendre};

use crate::buffers::{OutputBuffer, whole_items};
use crate::options::wigner_options;
use crate::status::{Outcome, guard};
use crate::values::{TwiceIndices, half, spin};
use crate::wigner_complex;

unsafe fn sum<E: Coefficient<f64>>(
    is_series: bool,
    [j, m, k]: TwiceIndices,
    (given, length): (*const E, usize),
    theta: (*const f64, usize),
    out: OutputBuffer<E>,
    options: wigner_options,
) -> Outcome {
    let name = if is_series { "c" } else { "v" };
    let (given, theta) = unsafe { (out.input(name, given, length)?, out.input("theta", theta.0, theta.1)?) };
    let plan = SeriesPlan::with_options(spin(j)?, half(m)?, half(k)?, &options.library()?)?;
    let scratch = &mut Scratch::new();
    if is_series {
        let count = whole_items(name, length, plan.terms() as u128)?;
        return Ok(plan.series_into(
            &given,
            &theta,
            out.first(element_count([count, theta.len()]))?,
            scratch,
        )?);
    }
    let count = if theta.is_empty() { 1 } else { whole_items(name, length, theta.len() as u128)? };
    Ok(plan.moments_into(&given, &theta, out.first(element_count([count, plan.terms()]))?, scratch)?)
}

fn rule<T: Real + Copy>(n: usize, nodes: OutputBuffer<T>, weights: OutputBuffer<T>) -> Outcome {
    let rule = gauss_legendre::<T>(n)?;
    OutputBuffer::fill_all([(nodes, rule.nodes()), (weights, rule.weights())])
}

/// The sum over j of c[j] d^j_mk(theta) at each angle, for j from max(|m|, |k|) to j_max. `c` may hold
/// several series, one after another; `out` then gets the values of each in turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_series(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    c: *const f64,
    c_length: usize,
    theta: *const f64,
    theta_length: usize,
    out: *mut f64,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        sum(
            true,
            [twice_j_max, twice_m, twice_k],
            (c, c_length),
            (theta, theta_length),
            OutputBuffer::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The same for complex numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_series_complex(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    c: *const wigner_complex,
    c_length: usize,
    theta: *const f64,
    theta_length: usize,
    out: *mut wigner_complex,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        sum(
            true,
            [twice_j_max, twice_m, twice_k],
            (c, c_length),
            (theta, theta_length),
            OutputBuffer::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The sum over i of v[i] d^j_mk(theta[i]), for each j from max(|m|, |k|) to j_max. `v` may hold several rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_moments(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    v: *const f64,
    v_length: usize,
    theta: *const f64,
    theta_length: usize,
    out: *mut f64,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        sum(
            false,
            [twice_j_max, twice_m, twice_k],
            (v, v_length),
            (theta, theta_length),
            OutputBuffer::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The same for complex numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_moments_complex(
    twice_j_max: i32,
    twice_m: i32,
    twice_k: i32,
    v: *const wigner_complex,
    v_length: usize,
    theta: *const f64,
    theta_length: usize,
    out: *mut wigner_complex,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        sum(
            false,
            [twice_j_max, twice_m, twice_k],
            (v, v_length),
            (theta, theta_length),
            OutputBuffer::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The n ascending nodes and the n weights of the Gauss-Legendre rule on [-1, 1], for n up to 10^7.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_gauss_legendre(
    n: usize,
    nodes: *mut f64,
    nodes_length: usize,
    weights: *mut f64,
    weights_length: usize,
) -> c_int {
    guard(|| unsafe {
        rule(
            n,
            OutputBuffer::new("nodes", nodes, nodes_length),
            OutputBuffer::new("weights", weights, weights_length),
        )
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_gauss_legendre_f32(
    n: usize,
    nodes: *mut f32,
    nodes_length: usize,
    weights: *mut f32,
    weights_length: usize,
) -> c_int {
    guard(|| unsafe {
        rule(
            n,
            OutputBuffer::new("nodes", nodes, nodes_length),
            OutputBuffer::new("weights", weights, weights_length),
        )
    })
}
