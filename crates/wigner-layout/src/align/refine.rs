//! Refining one peak of a correlation, by Newton's method with Levenberg and Marquardt's damping.
//!
//! With x = D source and the generators G, a further turn w changes the correlation by
//! `w_a Re <target - x, G_a x> - w_a w_b Re <G_a target, G_b x> / 2`.

use num_complex::Complex;
use wigner_core::{Real, Result, Spin};
use wigner_methods::{Options, Scratch};
use wigner_rotation::Rotation;
use wigner_rotation::internal::{apply_generators, with_other_sign};

use super::correlation::{StatePair, dot};
use crate::describe::layout::{Kind, Layout};
use crate::describe::presets::ascending;
use crate::rotate::plan::LayoutPlan;

/// A long, nearly level ridge takes many short steps.
const MOST_STEPS: usize = 200;

pub(super) struct PeakRefiner<T: Real> {
    spins: Vec<Spin>,
    plan: LayoutPlan<T>,
    source: Vec<Complex<T>>,
    target: Vec<Complex<T>>,
    target_slopes: [Vec<Complex<T>>; 3],
}

/// A rotation, the source after it, and the squared distance from there to the target.
struct Point<T: Real> {
    rotation: Rotation<T>,
    turned: Vec<Complex<T>>,
    distance: T,
}

impl<T: Real> PeakRefiner<T> {
    pub fn new(pairs: &[StatePair<T>], options: &Options) -> Result<Self> {
        let spins: Vec<Spin> = pairs.iter().map(|pair| pair.j).collect();
        let plan = LayoutPlan::with_options(
            Layout::in_turn(Kind::Complex, spins.iter().copied(), ascending)?,
            options,
        )?;
        let source: Vec<_> = pairs.iter().flat_map(|pair| pair.source.iter().cloned()).collect();
        let target: Vec<_> = pairs.iter().flat_map(|pair| pair.target.iter().cloned()).collect();
        Ok(Self { target_slopes: slopes(&spins, &target)?, spins, plan, source, target })
    }

    /// The squared length of either side. The correlation is this, less half the squared distance.
    pub fn ceiling(&self) -> T {
        dot(&self.source, &self.source)
    }

    fn at(&self, rotation: Rotation<T>, scratch: &mut Scratch) -> Result<Point<T>> {
        let mut turned = self.source.clone();
        self.plan.rotate_into(&self.source, &[self.source.len()], 0, &rotation, &mut turned, scratch)?;
        let distance =
            turned.iter().zip(&self.target).fold(T::zero(), |sum, (x, t)| sum + (t - x).norm_sqr());
        Ok(Point { rotation, turned, distance })
    }

    /// The top of the peak, and its squared distance from the target.
    pub fn refine(&self, start: Rotation<T>) -> Result<(Rotation<T>, T)> {
        let scratch = &mut Scratch::new();
        let mut point = self.at(start, scratch)?;
        if self.spins.iter().any(|j| !j.is_integer()) {
            let other = self.at(with_other_sign(&point.rotation), scratch)?;
            point = if other.distance < point.distance { other } else { point };
        }
        let longest = T::from_f64(4.0 / self.plan.layout().l_max().dimension() as f64);
        let mut damping = T::zero();
        let mut last_length = longest.clone();
        for _ in 0..MOST_STEPS {
            let turns = slopes(&self.spins, &point.turned)?;
            let residual: Vec<_> = self.target.iter().zip(&point.turned).map(|(t, x)| t - x).collect();
            let gradient = turns.each_ref().map(|turn| dot(&residual, turn));
            let products =
                self.target_slopes.each_ref().map(|target| turns.each_ref().map(|turn| dot(target, turn)));
            let scale = turns.iter().fold(T::zero(), |sum, turn| sum + dot(turn, turn));
            let (step, length) = loop {
                let shift = (damping.clone() + T::unit().times_power_of_two(2)) * &scale;
                let entry = |a: usize, b: usize| {
                    (products[a][b].clone() + &products[b][a]).times_power_of_two(-1)
                        + if a == b { shift.clone() } else { T::zero() }
                };
                let step = solve_if_positive(
                    std::array::from_fn(|a| std::array::from_fn(|b| entry(a, b))),
                    gradient.clone(),
                );
                let length =
                    step.iter().flatten().fold(T::zero(), |sum, part| sum + part.clone() * part).sqrt();
                match step {
                    Some(step) if length <= longest => break (step, length),
                    _ if damping.is_finite() => damping = damping.times_power_of_two(2) + T::unit(),
                    _ => return Ok((point.rotation, point.distance)),
                }
            };
            if length <= T::unit() {
                break;
            }
            let next =
                self.at(&Rotation::from_axis_angle(step, length.clone())? * &point.rotation, scratch)?;
            // Near the maximum, rounding hides the change in the distance. A step is then accepted if it is much shorter
            // than the last.
            let is_tiny = length.clone() * &length < T::unit().times_power_of_two(8);
            if next.distance < point.distance || is_tiny && length.times_power_of_two(1) < last_length {
                (point, last_length, damping) = (next, length, damping.times_power_of_two(-4));
            } else if is_tiny {
                break;
            } else {
                let curvature =
                    gradient.iter().fold(T::zero(), |sum, part| sum + part.abs()) / length / &scale;
                damping = damping.times_power_of_two(1) + curvature;
            }
        }
        Ok((point.rotation, point.distance))
    }
}

/// G_x, G_y and G_z times states that stand one after another.
fn slopes<T: Real>(spins: &[Spin], mut states: &[Complex<T>]) -> Result<[Vec<Complex<T>>; 3]> {
    let mut all: [Vec<Complex<T>>; 3] = Default::default();
    for copies in spins.chunk_by(Spin::eq) {
        let j = copies[0];
        let some = states.split_off(..copies.len() * j.dimension()).unwrap_or_default();
        all.iter_mut().zip(apply_generators(j, some, 1)?).for_each(|(all, slope)| all.extend(slope));
    }
    Ok(all)
}

/// Gaussian elimination, whose pivots are all positive just if the matrix is positive definite.
fn solve_if_positive<T: Real>(mut matrix: [[T; 3]; 3], mut right: [T; 3]) -> Option<[T; 3]> {
    for pivot in 0..3 {
        let own = matrix[pivot].clone();
        let value = right[pivot].clone();
        if own[pivot] <= T::zero() {
            return None;
        }
        for row in (0..3).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot].clone() / &own[pivot];
            matrix[row].iter_mut().zip(&own).for_each(|(entry, own)| *entry -= factor.clone() * own);
            right[row] -= factor * &value;
        }
    }
    Some(std::array::from_fn(|row| right[row].clone() / &matrix[row][row]))
}
