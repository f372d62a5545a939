//! Small fits, by Householder's QR factorisation.
//!
//! The points are taken a block at a time, and reflected into the triangle R together with their values. So the memory
//! is that of R, however many points there are, and the condition is not squared as in the normal equations. No library
//! offers that for every `Real`.

use std::array::from_fn;

use wigner_core::internal::filled;
use wigner_core::{Real, Result};

use super::problem::{LeastSquares, Solutions, Values};
use crate::array::reflections::{HEIGHT, Reflection, STRIP};
use crate::evaluate::engine::{AnyEvaluator, evaluate_engine};
use crate::evaluate::harmonics::RowKind;
use crate::operators::spectra::dot;

/// Nanoseconds for one entry of the matrix, and for one reflection of it.
const MAKING: f64 = 25.0;
const REFLECTING: f64 = 0.15;

/// So many iterations find the least singular value to about a tenth.
const INVERSE_ITERATIONS: usize = 6;

type Row<T> = [T; STRIP];

/// In nanoseconds, for so many right-hand sides.
pub(super) fn cost<T: Real>(problem: &LeastSquares<T>, sides: usize) -> f64 {
    let entries = (problem.points.len() * problem.parts() * problem.unknowns()) as f64;
    entries * (MAKING + REFLECTING * (problem.unknowns() / 2 + sides + STRIP) as f64)
}

/// R, and then the reflected right-hand sides, in strips of columns.
struct Triangle<T> {
    unknowns: usize,
    strips: Vec<Vec<Row<T>>>,
}

impl<T: Real> Triangle<T> {
    /// The penalties are equations too, which are triangular already.
    fn new(problem: &LeastSquares<T>, sides: usize) -> Result<Self> {
        let unknowns = problem.unknowns();
        let count = unknowns.div_ceil(STRIP) + sides.div_ceil(STRIP);
        let strip = |number: usize| filled(unknowns.min((number + 1) * STRIP), from_fn(|_| T::zero()));
        let mut strips: Vec<Vec<Row<T>>> = (0..count).map(strip).collect::<Result<_>>()?;
        for (index, unknown) in problem.list.iter().enumerate() {
            strips[index / STRIP][index][index % STRIP] = unknown.penalty.sqrt();
        }
        Ok(Self { unknowns, strips })
    }

    fn entry(&self, row: usize, column: usize) -> &T {
        &self.strips[column / STRIP][row][column % STRIP]
    }

    /// Takes in a block of equations, whose `entry` is given for each row and column.
    fn absorb(&mut self, engine: &AnyEvaluator<T>, entry: impl Fn(usize, usize) -> T) {
        let mut reflections = Vec::with_capacity(self.unknowns);
        for (number, strip) in self.strips.iter_mut().enumerate() {
            let mut block = Box::new(from_fn(|row| from_fn(|column| entry(row, number * STRIP + column))));
            engine.reflect(&reflections, strip, &mut block);
            for index in reflections.len()..strip.len() {
                let column = index % STRIP;
                let reflection =
                    [eliminating(&strip[index][column], from_fn(|row| block[row][column].clone()))];
                engine.reflect(&reflection, &mut strip[index..], &mut block);
                block.iter_mut().for_each(|row| row[column].set_zero());
                reflections.extend(reflection);
            }
        }
    }

    /// Solves R x = b in place, for rows of `WIDTH` right-hand sides.
    fn substitute_back<const WIDTH: usize>(&self, sides: &mut [[T; WIDTH]]) {
        for row in (0..self.unknowns).rev() {
            let mut sums = sides[row].clone();
            for (column, known) in sides.iter().enumerate().skip(row + 1) {
                let entry = self.entry(row, column);
                sums.iter_mut().zip(known).for_each(|(sum, known)| *sum -= known.clone() * entry);
            }
            sides[row] = sums.map(|sum| sum / self.entry(row, row));
        }
    }

    /// The least singular value, roughly, by inverse iteration from `x`. It is 0 or NaN if R is singular.
    fn least_singular_value(&self, mut x: Vec<T>) -> f64 {
        let mut growth = T::one();
        for _ in 0..INVERSE_ITERATIONS {
            let length = dot(&x, &x).sqrt();
            for column in 0..self.unknowns {
                let known =
                    (0..column).fold(T::zero(), |sum, row| sum + x[row].clone() * self.entry(row, column));
                x[column] = (x[column].clone() / &length - known) / self.entry(column, column);
            }
            self.substitute_back::<1>(x.as_chunks_mut().0);
            growth = dot(&x, &x).sqrt();
        }
        1.0 / growth.sqrt().to_f64()
    }
}

/// The reflection that moves all of `column` onto the diagonal.
fn eliminating<T: Real>(diagonal: &T, column: [T; HEIGHT]) -> Reflection<T> {
    let square = dot(&column, &column);
    // Skip a column that earlier reflections have reduced to rounding errors, since it would soon underflow.
    if square < T::one().times_power_of_two(-3 * i64::from(T::PRECISION)) {
        return Reflection { tau: T::zero(), vector: column };
    }
    let length = diagonal.times_plus(diagonal, &square).sqrt();
    let image = if *diagonal < T::zero() { length } else { -length };
    let pivot = diagonal.clone() - &image;
    Reflection { vector: column.map(|entry| entry / &pivot), tau: -pivot / image }
}

/// Returns how much the fit amplifies noise.
pub(super) fn solve<T: Real>(
    problem: &LeastSquares<T>,
    sides: usize,
    value: Values<T>,
    take: Solutions<T>,
) -> Result<f64> {
    let engine = evaluate_engine::<T>(&problem.settings)?;
    let (unknowns, parts, row_length) = (problem.unknowns(), problem.parts(), problem.row());
    let first_side = unknowns.next_multiple_of(STRIP);
    let mut triangle = Triangle::new(problem, sides)?;
    let mut sources = filled(HEIGHT / parts * row_length, T::zero())?;
    for points in problem.points.chunks(HEIGHT / parts) {
        problem.settings.check_interrupt()?;
        let sources = &mut sources[..points.len() * row_length];
        let direction = |index: usize| (problem.direction)(points[index]);
        problem.layout.write_rows(
            RowKind::PointSource,
            &direction,
            sources,
            problem.layout.kind.parts(),
            problem.options,
        )?;
        let roots: Vec<T> = points.iter().map(|&point| T::from_f64(problem.weights[point]).sqrt()).collect();
        triangle.absorb(&*engine, |row, column| {
            let (index, part) = (row >> (parts - 1), row & (parts - 1));
            let Some(root) = roots.get(index) else { return T::zero() };
            match problem.list.get(column) {
                Some(unknown) => {
                    // The imaginary part of a value takes i times the point source.
                    let source = sources[index * row_length + (unknown.real ^ part)].clone()
                        * &unknown.from_source
                        * root;
                    if part == 1 && unknown.real % 2 == 0 { -source } else { source }
                }
                None if (first_side..first_side + sides).contains(&column) => {
                    value(column - first_side, points[index], part) * root
                }
                None => T::zero(),
            }
        });
    }

    let least = triangle.least_singular_value(problem.probe());
    // Below this, less than a quarter of the digits would be left.
    let is_determined = least > problem.unit.powf(0.75);
    if !is_determined {
        return Err(problem.undetermined());
    }
    for (mut strip, first) in
        triangle.strips.split_off(first_side / STRIP).into_iter().zip((0..).step_by(STRIP))
    {
        problem.settings.check_interrupt()?;
        triangle.substitute_back(&mut strip);
        for side in first..sides.min(first + STRIP) {
            take(side, &strip.iter().map(|row| row[side - first].clone()).collect::<Vec<_>>());
        }
    }
    Ok(1.0 / least)
}
