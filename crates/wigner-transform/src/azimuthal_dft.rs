//! The discrete Fourier transform in one azimuth: between values at its points and the orders m = -j_max ... j_max.
//!
//! Equal steps take an FFT, if the type has one of their length. Other meshes take the plain sum.

use std::iter::successors;

use num_complex::Complex;
use num_traits::{One, Zero};
use wigner_core::internal::{element_count, grow, integer, zeros};
use wigner_core::{HalfInt, Real, Result, Spin};
use wigner_rotation::internal::{phase, with_phase};

use crate::fft::{Fft, Planner, Sign};

/// Points on a circle, and the weights that average over them.
pub(crate) struct Azimuths<T: Real> {
    pub angles: Vec<T>,
    /// `None` for equal weights. They add up to 1.
    pub weights: Option<Vec<T>>,
    /// If the angles are equal steps: the first, and how many steps make a turn.
    pub steps: Option<(T::Wide, usize)>,
}

impl<T: Real> Azimuths<T> {
    /// Equal steps round the circle, from 0.
    pub fn equal(count: usize) -> Self {
        Self::stepping(count, count, 0.0)
    }

    /// The middles of the first `count` of `turn` equal steps.
    pub fn midpoints(count: usize, turn: usize) -> Self {
        Self::stepping(count, turn, 0.5)
    }

    /// The angles, with all their digits if they are equal steps.
    fn unrounded(&self) -> Vec<T::Wide> {
        let Some((first, turn)) = &self.steps else { return self.angles.iter().map(T::widen).collect() };
        let step = T::Wide::pi().times_power_of_two(1) / integer::<T::Wide>(*turn);
        (0..self.angles.len()).map(|i| integer::<T::Wide>(i) * &step + first).collect()
    }

    fn stepping(count: usize, turn: usize, steps_to_first: f64) -> Self {
        let step = T::Wide::pi().times_power_of_two(1) / integer::<T::Wide>(turn);
        let first = T::Wide::from_f64(steps_to_first) * &step;
        let angles = (0..count).map(|i| T::narrow(&(integer::<T::Wide>(i) * &step + &first))).collect();
        Self { angles, weights: None, steps: Some((first, turn)) }
    }
}

/// exp(i angle), rounded once.
pub(crate) fn phase_of<T: Real>(angle: &T::Wide) -> Complex<T> {
    let (sin, cos) = angle.sin_cos();
    Complex::new(T::narrow(&cos), T::narrow(&sin))
}

/// exp(i n angle) for n = `first`, `first` + 1, ..., each rounded once.
pub(crate) fn phases<T: Real>(angle: &T::Wide, first: HalfInt) -> impl Iterator<Item = Complex<T>> + use<T> {
    let (sin, cos) = angle.sin_cos();
    let step = Complex::new(cos, sin);
    let all = successors(Some(phase(angle, -first)), move |exponential| Some(exponential * &step));
    all.map(|exponential| Complex::new(T::narrow(&exponential.re), T::narrow(&exponential.im)))
}

/// exp(i m angle) for m = -j ... j.
pub(crate) fn phases_at<T: Real>(angle: &T::Wide, j: Spin) -> impl Iterator<Item = Complex<T>> + use<T> {
    phases(angle, -HalfInt::from(j)).take(j.dimension())
}

enum Summation<T> {
    /// With the minus sign, and with the plus sign.
    Fast([Box<dyn Fft<T>>; 2]),
    /// exp(i m angle): a row for each point, and a column for each m.
    Sum(Vec<Complex<T>>),
}

/// It works in place on lines of [`length`](Self::length) numbers. Point i is at i, and the order at
/// the position p is at `places[p]`.
pub(crate) struct AzimuthalDft<T> {
    pub points: usize,
    pub length: usize,
    pub places: Vec<usize>,
    /// The weights, and for an FFT at half-integer spin the phase of half an order. Empty for none.
    by_point: Vec<Complex<T>>,
    /// exp(i m first), which the sums leave out. Empty for none.
    pub by_order: Vec<Complex<T>>,
    /// The weight that the sums leave out.
    pub weight: T,
    summation: Summation<T>,
}

impl<T: Real> AzimuthalDft<T> {
    pub fn new(j_max: Spin, azimuths: &Azimuths<T>) -> Result<Self> {
        let points = azimuths.angles.len();
        let weight = if azimuths.weights.is_some() { T::one() } else { T::one() / integer::<T>(points) };
        let mut by_point: Vec<Complex<T>> = azimuths.weights.iter().flatten().map(Complex::from).collect();
        let mut planner = Planner::new();
        if let Some((first, turn)) = &azimuths.steps
            && points <= *turn
            && planner.serves(*turn)
        {
            let places =
                j_max.indices().map(|m| m.twice().div_euclid(2).rem_euclid(*turn as i64) as usize).collect();
            if !j_max.is_integer() {
                by_point.resize(points, Complex::one());
                for (index, factor) in by_point.iter_mut().enumerate() {
                    let (sin, cos) =
                        (T::Wide::pi() * integer::<T::Wide>(index) / integer::<T::Wide>(*turn)).sin_cos();
                    *factor = with_phase(Complex::new(cos, sin), &factor.re);
                }
            }
            let by_order = if first.is_zero() { Vec::new() } else { phases_at(first, j_max).collect() };
            return Ok(Self {
                points,
                length: *turn,
                places,
                by_point,
                by_order,
                weight,
                summation: Summation::Fast([Sign::Minus, Sign::Plus].map(|sign| planner.plan(*turn, sign))),
            });
        }
        let mut exponentials = zeros::<T, Complex<T>>(element_count([points, j_max.dimension()]))?;
        for (angle, row) in azimuths.unrounded().iter().zip(exponentials.chunks_exact_mut(j_max.dimension()))
        {
            row.iter_mut().zip(phases_at(angle, j_max)).for_each(|(slot, exponential)| *slot = exponential);
        }
        let length = points.max(j_max.dimension());
        let places = (0..j_max.dimension()).collect();
        Ok(Self {
            points,
            length,
            places,
            by_point,
            by_order: Vec::new(),
            weight,
            summation: Summation::Sum(exponentials),
        })
    }

    /// From values to the sums of exp(i m angle) times them. What follows the points of a line is ignored.
    pub fn analyse(&self, lines: &mut [Complex<T>], spare: &mut Vec<Complex<T>>) -> Result<()> {
        for line in lines.chunks_exact_mut(self.length) {
            line.iter_mut().zip(&self.by_point).for_each(|(value, factor)| *value = &*value * factor);
            line[self.points..].fill(Complex::zero());
        }
        let exponentials = match &self.summation {
            Summation::Fast([_, fft]) => return fft.run(lines, spare),
            Summation::Sum(exponentials) => exponentials,
        };
        grow(spare, self.length, Complex::zero)?;
        for line in lines.chunks_exact_mut(self.length) {
            spare[..self.length].swap_with_slice(line);
            line.fill(Complex::zero());
            for (value, row) in spare.iter().zip(exponentials.chunks_exact(self.places.len())) {
                line.iter_mut().zip(row).for_each(|(sum, exponential)| *sum = &*sum + value * exponential);
            }
        }
        Ok(())
    }

    /// Zeros the places of a line that no order has.
    pub fn clear_between_orders(&self, line: &mut [Complex<T>]) {
        let lowest = self.places[0];
        let highest = self.places[self.places.len() - 1];
        line[highest + 1..if lowest > highest { lowest } else { self.length }].fill(Complex::zero());
    }

    /// From orders, with zeros between them, to the sums of exp(-i m angle) times them. The weights must be equal.
    pub fn synthesise(&self, lines: &mut [Complex<T>], spare: &mut Vec<Complex<T>>) -> Result<()> {
        match &self.summation {
            Summation::Fast([fft, _]) => fft.run(lines, spare)?,
            Summation::Sum(exponentials) => {
                grow(spare, self.length, Complex::zero)?;
                for line in lines.chunks_exact_mut(self.length) {
                    spare[..self.length].swap_with_slice(line);
                    for (value, row) in line.iter_mut().zip(exponentials.chunks_exact(self.places.len())) {
                        *value = spare
                            .iter()
                            .zip(row)
                            .map(|(order, exponential)| order * exponential.conj())
                            .sum();
                    }
                }
            }
        }
        for line in lines.chunks_exact_mut(self.length) {
            line.iter_mut().zip(&self.by_point).for_each(|(value, factor)| *value = &*value * factor.conj());
        }
        Ok(())
    }
}
