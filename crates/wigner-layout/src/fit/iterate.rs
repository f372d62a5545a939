//! Large fits, by conjugate gradients on the normal equations. Each step is one fast sum and its adjoint.
//!
//! Where the points leave some function undetermined, the iteration would converge all the same, to one answer of many.
//! So it first solves for a right-hand side of random signs, which it cannot do then. The steps of that solution also
//! give the least eigenvalue, which tells how far the error may exceed the residual.

use wigner_core::internal::largest_exponent;
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::Settings;
use wigner_transform::internal::Sampler;

use super::problem::{LeastSquares, Solutions, Values};
use crate::describe::on_sphere::OnSphere;
use crate::grid::plan::{Operation, SpherePlan};
use crate::operators::spectra::dot;

/// The most steps: if there is no other way, and if a factorisation can take over.
const MOST_STEPS: [usize; 2] = [1000, 200];
/// The cost of one step in fast sums, and the steps of the random probe as a share of those of a right-hand side.
const SUMS_PER_STEP: f64 = 2.6;
const PROBE_SHARE: f64 = 0.25;

/// The probe has a component of about 1 along any function. That of an undetermined function would stay in the residual.
const PROBE_RESIDUAL: f64 = 0.03;
/// If the solution for the probe is longer than this, some function is determined by rounding errors alone.
const LONGEST_PROBE: f64 = 1e9;
/// The sums are this much finer than the tolerance, and never coarser than the second number.
const SUM_MARGIN: f64 = 0.3;
const COARSEST_SUM: f64 = 1e-5;

/// For normal equations with this least eigenvalue, by which the errors of the sums are divided at worst.
fn settings_of_sums<T: Real>(problem: &LeastSquares<T>, least: f64) -> Settings {
    let mut settings = problem.settings.clone();
    settings.tolerance = Some((SUM_MARGIN.min(10.0 * least) * tolerance(problem)).min(COARSEST_SUM));
    settings
}

/// The fast sums of a problem, and their adjoint.
#[expect(clippy::large_enum_variant, reason = "a fit has only one")]
enum Sums<'a, T: Real> {
    Scattered(OnSphere<T>, Sampler<T>),
    OnGrid(&'a SpherePlan<T>),
}

fn sums<'a, T: Real>(problem: &'a LeastSquares<T>, least: f64) -> Result<Sums<'a, T>> {
    if let Some(plan) = &problem.grid {
        return Ok(Sums::OnGrid(plan));
    }
    let (field, direction) = (field(problem)?, |index: usize| (problem.direction)(problem.points[index]));
    let sampler =
        Sampler::new(field.shape(1), problem.points.len(), &direction, &settings_of_sums(problem, least))?;
    Ok(Sums::Scattered(field, sampler))
}

fn tolerance<T: Real>(problem: &LeastSquares<T>) -> f64 {
    problem.settings.tolerance.unwrap_or(0.0).max(problem.unit)
}

fn field<T: Real>(problem: &LeastSquares<T>) -> Result<OnSphere<T>> {
    OnSphere::new(problem.layout, problem.settings.spin, [problem.layout.kind.parts(), problem.parts()])
}

/// In nanoseconds, for so many right-hand sides.
pub(super) fn cost<T: Real>(problem: &LeastSquares<T>, sides: usize) -> f64 {
    let of_sum = |field: OnSphere<T>| match &problem.grid {
        Some(plan) => plan.cost(field.shape(1)),
        None => Sampler::<T>::cost(field.shape(1), problem.points.len(), &settings_of_sums(problem, 1.0)),
    };
    // For random points, each step divides the squared error by the number of equations to an unknown.
    let excess = (problem.points.len() * problem.parts()) as f64 / problem.unknowns() as f64;
    let steps = (2.0 * -tolerance(problem).ln() / excess.max(1.0).ln()).clamp(10.0, MOST_STEPS[1] as f64);
    field(problem).map_or(f64::MAX, of_sum) * SUMS_PER_STEP * steps * (PROBE_SHARE + sides as f64)
}

/// The numbers of one step: how far it goes along the search, and the ratio of the squared residuals after and before.
struct Step {
    length: f64,
    ratio: f64,
}

/// The least eigenvalue of the Lanczos matrix that the steps define, by bisection. A shift is below it if all pivots are
/// positive.
fn least_eigenvalue(steps: &[Step]) -> f64 {
    let is_below = |shift: f64| {
        let mut lowering = shift;
        steps.iter().all(|step| {
            let pivot = 1.0 / step.length - lowering;
            lowering = shift + lowering * step.ratio / (step.length * pivot);
            pivot > 0.0
        })
    };
    let (mut low, mut high) = (1e-30_f64, 1e2_f64);
    while high > 1.001 * low {
        let middle = (low * high).sqrt();
        *(if is_below(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

struct NormalEquations<'a, T: Real> {
    problem: &'a LeastSquares<'a, T>,
    sums: Sums<'a, T>,
    most_steps: usize,
}

impl<T: Real> NormalEquations<'_, T> {
    /// The points that the sums have values at. A grid has all its points, even those whose weight is 0.
    fn points(&self) -> impl Iterator<Item = usize> {
        let (all, some) = match self.sums {
            Sums::OnGrid(_) => (self.problem.weights.len(), &[][..]),
            Sums::Scattered(..) => (0, &self.problem.points[..]),
        };
        (0..all).chain(some.iter().copied())
    }

    /// The transposed matrix, times the weighted values.
    fn project(&self, mut values: Vec<T>) -> Result<Vec<T>> {
        let problem = self.problem;
        for (value, point) in values.chunks_exact_mut(problem.parts()).zip(self.points()) {
            value.iter_mut().for_each(|part| *part *= T::from_f64(problem.weights[point]));
        }
        let (mut sums, unknowns) = (vec![T::zero(); problem.row()], problem.list.iter());
        Ok(match &self.sums {
            Sums::Scattered(field, sampler) => {
                field.add_sources(sampler, &values, &mut sums, &problem.settings)?;
                unknowns.map(|unknown| sums[unknown.real].clone() * &unknown.from_source).collect()
            }
            Sums::OnGrid(plan) => {
                plan.apply_to_one(Operation::SynthesisTranspose, &values, &mut sums)?;
                unknowns.map(|unknown| sums[unknown.real].clone() * &unknown.to_entry).collect()
            }
        })
    }

    fn apply(&self, x: &[T]) -> Result<Vec<T>> {
        let problem = self.problem;
        let mut vector = vec![T::zero(); problem.row()];
        problem.entries(x).for_each(|(real, entry)| vector[real] = entry);
        let mut values = vec![T::zero(); self.points().count() * problem.parts()];
        match &self.sums {
            Sums::Scattered(field, sampler) => {
                sampler.synthesise(&field.alm_of(&[&vector], field.parts)?, &mut values, &problem.settings)?
            }
            Sums::OnGrid(plan) => plan.apply_to_one(Operation::Synthesis, &vector, &mut values)?,
        }
        let mut image = self.project(values)?;
        for ((image, x), unknown) in image.iter_mut().zip(x).zip(&problem.list) {
            *image += x.clone() * &unknown.penalty;
        }
        Ok(image)
    }

    /// Steps until `is_done` says so, from the lengths of the residual and of the solution.
    fn solve(
        &self,
        mut residual: Vec<T>,
        is_done: impl Fn(f64, f64) -> Result<bool>,
    ) -> Result<(Vec<T>, Vec<Step>)> {
        let mut steps = Vec::new();
        let mut x = vec![T::zero(); residual.len()];
        let mut search = residual.clone();
        let mut square = dot(&residual, &residual);
        for _ in 0..self.most_steps {
            if is_done(square.sqrt().to_f64(), dot(&x, &x).sqrt().to_f64())? {
                return Ok((x, steps));
            }
            let image = self.apply(&search)?;
            let step = square.clone() / dot(&search, &image);
            x.iter_mut().zip(&search).for_each(|(x, search)| *x += search.clone() * &step);
            residual.iter_mut().zip(image).for_each(|(residual, image)| *residual -= image * &step);
            let before = std::mem::replace(&mut square, dot(&residual, &residual));
            let ratio = square.clone() / before;
            steps.push(Step { length: step.to_f64(), ratio: ratio.to_f64() });
            search
                .iter_mut()
                .zip(&residual)
                .for_each(|(search, residual)| *search = search.clone() * &ratio + residual);
        }
        Err(invalid!(
            "the fit has not converged in {} steps, since the points leave gaps that are wide for degree {}: give more smoothing, or lower the degree",
            self.most_steps,
            self.problem.layout.l_max()
        ))
    }

    fn least_eigenvalue(&self) -> Result<f64> {
        let is_done = |residual: f64, size: f64| match size < LONGEST_PROBE {
            true => Ok(residual < PROBE_RESIDUAL),
            false => Err(self.problem.undetermined()),
        };
        Ok(least_eigenvalue(&self.solve(self.problem.probe(), is_done)?.1))
    }
}

/// Returns how much the fit amplifies noise.
pub(super) fn solve<T: Real>(
    problem: &LeastSquares<T>,
    sides: usize,
    value: Values<T>,
    take: Solutions<T>,
    has_fallback: bool,
) -> Result<f64> {
    let most_steps = MOST_STEPS[usize::from(has_fallback)];
    let mut equations = NormalEquations { problem, sums: sums(problem, 1.0)?, most_steps };
    let least = equations.least_eigenvalue()?;
    if settings_of_sums(problem, least).tolerance < settings_of_sums(problem, 1.0).tolerance {
        equations.sums = sums(problem, least)?;
    }
    // The error is at most the residual over `least`. Rounding the values alone costs a unit over its root.
    let allowed = (tolerance(problem) * least / 2.0).max(problem.unit * least.sqrt() / 4.0);
    for side in 0..sides {
        let values = equations
            .points()
            .flat_map(|point| (0..problem.parts()).map(move |part| value(side, point, part)));
        let right = equations.project(values.collect())?;
        // Scale the right-hand side to about 1, so that its squares neither overflow nor underflow.
        let exponent = largest_exponent(&right);
        let scaled = |numbers: Vec<T>, exponent: i64| {
            numbers.iter().map(|x| x.times_power_of_two(exponent)).collect::<Vec<T>>()
        };
        let (x, _) =
            equations.solve(scaled(right, -exponent), |residual, size| Ok(residual <= allowed * size))?;
        take(side, &scaled(x, exponent));
    }
    Ok(1.0 / least.sqrt())
}
