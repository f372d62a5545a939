//! Rotating states and coefficients.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wigner_big_d::internal::{require_usable, require_usable_alm, require_usable_reals};
use wigner_big_d::{Complex, Real, Result, RotatePlan, Rotation, Scratch, Spin};

use crate::convert::{Input, OrRaise, rotations, spin, with_output};
use crate::job::{Job, Threads};

/// Gives each rotation an equal share of `input`, and `call` that share `length` elements at a time.
fn for_each_item<T: Real, E: numpy::Element + Send + Sync>(
    (j, length, cost_each): (Spin, usize, f64),
    (input, rotations, out): (&Bound<PyAny>, &[Rotation<T>], &mut [E]),
    threads: Threads,
    check: impl Fn(&[E]) -> Result<()> + Sync,
    call: impl Fn(&RotatePlan<T>, &[E], &Rotation<T>, &mut [E], &mut Scratch) -> Result<()> + Sync,
) -> PyResult<()> {
    let (py, input) = (input.py(), Input::<E>::new(input)?);
    let input = input.slice()?;
    Job::new(cost_each * input.len() as f64, threads).run(py, |options| {
        if input.is_empty() || rotations.is_empty() {
            return Ok(());
        }
        let (plan, scratch) = (RotatePlan::with_options(j, &options)?, &mut Scratch::new());
        let share = input.len().div_ceil(rotations.len());
        // Each call checks its own item, but by then the earlier ones are written.
        let item = share.min(length);
        input[item..].chunks(item).try_for_each(&check)?;
        for ((input, out), rotation) in input.chunks(share).zip(out.chunks_mut(share)).zip(rotations) {
            let mut items = input.chunks(length).zip(out.chunks_mut(length));
            items.try_for_each(|(input, out)| call(&plan, input, rotation, out, scratch))?;
        }
        Ok(())
    })
}

/// The work for each element of the input.
fn cost_each(j: Spin) -> f64 {
    j.dimension() as f64 + 50.0
}

fn last_axis(array: &Bound<PyAny>) -> PyResult<usize> {
    Ok(array.getattr("shape")?.get_item(-1)?.extract::<usize>()?.max(1))
}

#[pyfunction]
#[pyo3(signature = (layout, j, input, source, out, threads, /))]
pub fn rotate(
    layout: &str,
    j: &Bound<PyAny>,
    input: &Bound<PyAny>,
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let (j, length) = (spin(j)?, last_axis(input)?);
    with_output!(out: Complex<T>, T, rotations = rotations::<T>(source)? => {
        let (arrays, each) = ((input, &rotations[..], out), cost_each(j));
        match layout {
            "states" => {
                let call = RotatePlan::<T>::rotate_batch_into;
                for_each_item((j, usize::MAX, each), arrays, threads, require_usable, call)
            }
            "harmonics" => {
                let call = RotatePlan::<T>::rotate_harmonics_into;
                for_each_item((j, length, each), arrays, threads, require_usable, call)
            }
            "alm" => {
                let check = |alm: &[Complex<T>]| require_usable_alm(j, alm);
                for_each_item((j, length, each / 2.0), arrays, threads, check, RotatePlan::<T>::rotate_alm_into)
            }
            _ => Err(PyValueError::new_err(format!("{layout:?} is no layout"))),
        }
    })
}

#[pyfunction]
#[pyo3(signature = (basis, l_max, input, source, out, threads, /))]
pub fn rotate_real(
    basis: &str,
    l_max: &Bound<PyAny>,
    input: &Bound<PyAny>,
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let (l_max, length, basis) = (spin(l_max)?, last_axis(input)?, basis.parse().or_raise()?);
    with_output!(out: T, T, rotations = rotations::<T>(source)? => {
        let call = |plan: &RotatePlan<T>, input: &[T], rotation: &Rotation<T>, out: &mut [T], scratch: &mut Scratch| {
            plan.rotate_real_harmonics_into(input, rotation, basis, out, scratch)
        };
        let arrays = (input, &rotations[..], out);
        for_each_item((l_max, length, cost_each(l_max) / 4.0), arrays, threads, require_usable_reals, call)
    })
}
