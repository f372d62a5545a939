//! Values and matrices in double-double, with each number as two float64 on the last axis.

use pyo3::prelude::*;
use wigner_big_d::num_traits::Zero;
use wigner_big_d::{
    BigDPlan, Complex, DoubleDouble, MatrixPlan, Options, Result, Rotation, Scratch, SmallDPlan, Spin,
};

use crate::convert::{Input, OutputArray, collected, spin};
use crate::job::{Call, Threads};
use crate::values::{Choices, indices};

/// The cost of a step in double-double.
const STEP: f64 = 15.0;

/// One angle gives d, and three give D.
enum PairRotation {
    Tilt(DoubleDouble),
    Whole(Rotation<DoubleDouble>),
}

/// From an array of shape (..., 1 or 3, 2).
fn turns(angles: &Bound<PyAny>) -> PyResult<Vec<PairRotation>> {
    let input = Input::<f64>::new(angles)?;
    let (stack, own) = input.shape().split_at(input.shape().len().saturating_sub(2));
    let pairs: &[[f64; 2]] = input.slice()?.as_chunks().0;
    let angle = |place: usize| DoubleDouble::from(pairs[place]);
    collected(stack, |i| match own {
        [3, 2] => {
            Rotation::from_euler(angle(3 * i), angle(3 * i + 1), angle(3 * i + 2)).map(PairRotation::Whole)
        }
        _ => Ok(PairRotation::Tilt(angle(i))),
    })
}

fn store(values: impl IntoIterator<Item = DoubleDouble>, out: &mut [f64]) {
    out.as_chunks_mut::<2>().0.iter_mut().zip(values).for_each(|(pair, value)| *pair = value.into());
}

fn parts(values: impl IntoIterator<Item = Complex<DoubleDouble>>) -> impl Iterator<Item = DoubleDouble> {
    values.into_iter().flat_map(|value| [value.re, value.im])
}

#[pyfunction]
#[pyo3(signature = (numbers, angles, out, choices, /))]
pub fn values_as_pairs(
    numbers: [Bound<PyAny>; 3],
    angles: &Bound<PyAny>,
    out: &Bound<PyAny>,
    choices: Choices,
) -> PyResult<()> {
    let (method, rounded, zero_outside, threads) = choices;
    let indices = indices(&numbers, zero_outside)?;
    let turns = turns(angles)?;
    let mut output = OutputArray::new(out)?;
    let out = output.slice()?;
    let width = out.len() / turns.len().max(1);
    let steps = indices.iter().map(|(j, ..)| 100 + j.dimension());
    Call::new(STEP * steps.sum::<usize>() as f64, threads).run(angles.py(), |options| {
        let options = options.method(method.parse()?).rounded(rounded).zero_outside(zero_outside);
        for ((&(j, m, k), turn), out) in indices.iter().zip(&turns).zip(out.chunks_mut(width.max(1))) {
            match turn {
                PairRotation::Tilt(theta) => {
                    store([SmallDPlan::with_options(j, &options)?.value(m, k, theta)?], out)
                }
                PairRotation::Whole(turn) => {
                    store(parts([BigDPlan::with_options(j, &options)?.value(m, k, turn)?]), out)
                }
            }
        }
        Ok(())
    })
}

fn matrix(
    j: Spin,
    turn: &PairRotation,
    options: &Options,
    out: &mut [f64],
    scratch: &mut Scratch,
) -> Result<()> {
    let count = j.dimension().pow(2);
    match turn {
        PairRotation::Tilt(theta) => {
            let mut values = vec![DoubleDouble::zero(); count];
            MatrixPlan::with_options(j, options)?.matrix_into(theta, &mut values, scratch)?;
            store(values, out);
        }
        PairRotation::Whole(turn) => {
            let mut values = vec![Complex::zero(); count];
            MatrixPlan::with_options(j, options)?.matrix_into(turn, &mut values, scratch)?;
            store(parts(values), out);
        }
    }
    Ok(())
}

#[pyfunction]
#[pyo3(signature = (j, angles, out, rounded, threads, /))]
pub fn matrices_as_pairs(
    j: &Bound<PyAny>,
    angles: &Bound<PyAny>,
    out: &Bound<PyAny>,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    let j = spin(j)?;
    let turns = turns(angles)?;
    let mut output = OutputArray::new(out)?;
    let out = output.slice()?;
    let width = out.len() / turns.len().max(1);
    Call::new(STEP * out.len() as f64, threads).run(angles.py(), |options| {
        let options = options.rounded(rounded);
        let mut scratch = Scratch::new();
        let mut each = turns.iter().zip(out.chunks_mut(width.max(1)));
        each.try_for_each(|(turn, out)| matrix(j, turn, &options, out, &mut scratch))
    })
}
