//! Checking a user's own mesh.

use std::f64::consts::{PI, TAU};

use wigner_core::internal::{require_angle, require_finite, require_length};
use wigner_core::{Real, Result, Spin, invalid};
use wigner_methods::{Options, Scratch, SeriesPlan};

use super::symmetry::{Symmetry, integrand_degree};
use super::tabulated::{distinct, rounding_of_angles, rounding_of_weights};
use super::weights::interpolating_weights;
use crate::azimuthal_dft::Azimuths;
use crate::rings::Rings;

/// Angles read from a table may be off by this much, and still count as the mesh that was meant.
const ANGLE_TOLERANCE: f64 = 1e-5;
/// How far a rule's total may be from the length of its range: a midpoint rule is not exact.
const TOTAL_TOLERANCE: f64 = 0.05;

/// One axis of a user's own mesh: its angles in radians, and perhaps their weights.
///
/// Weights in theta are for the measure `sin theta d theta`. Without them, the angles get the
/// weights that are exact for the highest degree in cos theta: those of Gauss-Legendre for its
/// nodes, and those of Fejer for midpoints. Phi and psi need weights unless they are equal steps.
#[derive(Clone, Copy, Debug)]
pub struct Nodes<'a, T> {
    angles: &'a [T],
    weights: Option<&'a [T]>,
}

impl<'a, T> Nodes<'a, T> {
    /// Angles, and their weights if the mesh has its own.
    pub fn new(angles: &'a [T], weights: Option<&'a [T]>) -> Self {
        Self { angles, weights }
    }
}

/// What a mesh is wanted for.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    j_max: Spin,
    degree: usize,
    /// Whether the user has named the highest spin, and so wants it integrated exactly.
    exact: bool,
    symmetry: Symmetry,
}

impl Demand {
    pub fn new(j_max: Spin, highest_spin: Option<Spin>, symmetry: Symmetry) -> Result<Self> {
        symmetry.require_spin(j_max)?;
        Ok(Self {
            j_max,
            degree: integrand_degree(j_max, highest_spin.unwrap_or(j_max))?,
            exact: highest_spin.is_some(),
            symmetry,
        })
    }

    fn too_coarse<R>(&self, name: &str, why: String) -> Result<R> {
        Err(invalid!("the mesh in {name} is too coarse for j_max = {}: {why}", self.j_max))
    }

    /// The mesh has `count` points, which the symmetry makes `different` ones over the whole range.
    fn require_count(
        &self,
        name: &str,
        count: usize,
        copies: usize,
        different: usize,
        needed: usize,
    ) -> Result<()> {
        if different >= needed {
            return Ok(());
        }
        let how = if self.exact { "with this highest_spin" } else { "unless a lower highest_spin is given" };
        let repeats = if different < count * copies { ", not all different" } else { "" };
        self.too_coarse(
            name,
            format!("it has {count} points{repeats}, but {how} needs {}", needed.div_ceil(copies)),
        )
    }

    /// `means` are the rule's values for the degrees 0, 1, ..., whose true means are 1 and then zero. They may
    /// be off by what the rounding of the mesh's numbers explains.
    fn require_exact<T: Real>(
        &self,
        name: &str,
        nodes: &Nodes<T>,
        means: impl Iterator<Item = f64>,
    ) -> Result<()> {
        let of_angles = rounding_of_angles(nodes.angles) * (self.degree + 1) as f64;
        let allowed = of_angles + nodes.weights.map_or(0.0, rounding_of_weights);
        let step = if self.symmetry == Symmetry::D2 { 2 } else { 1 };
        let mut errors =
            means.enumerate().step_by(step).map(|(degree, mean)| (degree, mean - f64::from(degree == 0)));
        let Some((degree, error)) = errors.find(|(_, error)| self.exact && error.abs() > allowed) else {
            return Ok(());
        };
        let why = format!(
            "it is not exact at degree {degree}, where it is off by {:.0e}, and highest_spin asks for {}: give no weights, or no highest_spin",
            error.abs(),
            self.degree
        );
        self.too_coarse(name, why)
    }

    /// Also says whether they cover only half of the range.
    pub fn rings<T: Real>(&self, nodes: Nodes<T>) -> Result<(Rings<T>, bool)> {
        require_usable("theta", &nodes)?;
        require_polar(nodes.angles)?;
        let angles: Vec<f64> = nodes.angles.iter().map(T::to_f64).collect();
        let is_half =
            self.symmetry == Symmetry::D2 && angles.iter().all(|&theta| theta < PI / 2.0 + ANGLE_TOLERANCE);
        let copies = 1 + usize::from(is_half);
        let images = angles.iter().flat_map(|&theta| [theta, PI - theta].into_iter().take(copies));
        self.require_count(
            "theta",
            angles.len(),
            copies,
            distinct(images, ANGLE_TOLERANCE),
            self.degree / 2 + 1,
        )?;
        let weights = polar_weights(&nodes, is_half)?;
        self.require_exact("theta", &nodes, self.legendre_means(nodes.angles, &weights)?)?;
        Ok((Rings::of(nodes.angles.to_vec(), weights), is_half))
    }

    /// What the rule gives for the mean of each Legendre polynomial that must be exact.
    fn legendre_means<T: Real>(
        &self,
        theta: &[T],
        weights: &[T],
    ) -> Result<impl Iterator<Item = f64> + use<T>> {
        let mut moments = vec![T::zero(); if self.exact { self.degree + 1 } else { 1 }];
        let plan = SeriesPlan::with_options(moments.len() - 1, 0, 0, &Options::new().threads(1))?;
        plan.moments_into(weights, theta, &mut moments, &mut Scratch::new())?;
        Ok(moments.into_iter().map(|moment| moment.to_f64() / 2.0))
    }

    /// Also says whether they cover only a quarter of a turn.
    pub fn azimuths<T: Real>(&self, name: &'static str, nodes: Nodes<T>) -> Result<(Azimuths<T>, bool)> {
        require_usable(name, &nodes)?;
        let angles: Vec<f64> = nodes.angles.iter().map(T::to_f64).collect();
        let range = match nodes.weights {
            Some(weights) => total_of(name, weights, self.ranges(), "the length of its range")?,
            None => self.range_of_steps(name, &angles)?,
        };
        let is_quarter = range < 2.0;
        let copies = (TAU / range).round().max(1.0) as usize;
        self.require_count(name, angles.len(), copies, distinct_images(&angles, copies), self.degree + 1)?;

        let weights = nodes.weights.map(adding_up_to_one);
        let mean = |order: usize| mean_of_wave(&angles, weights.as_deref(), order, is_quarter);
        self.require_exact(name, &nodes, (0..=self.degree).take_while(|_| self.exact).map(mean))?;

        // The kernel is evaluated at the angles as given, so an FFT may only stand in within rounding.
        let turn = (TAU / (range / angles.len() as f64)).round() as usize;
        let rounding = 16.0 * T::unit().to_f64().max(f64::EPSILON);
        let is_equal = turn > 0 && distance_from_steps(&angles, TAU / turn as f64) <= rounding;
        let steps = is_equal.then(|| (nodes.angles[0].widen(), turn));
        Ok((Azimuths { angles: nodes.angles.to_vec(), weights, steps }, is_quarter))
    }

    /// The lengths that a mesh in phi or psi may cover.
    fn ranges(&self) -> &'static [f64] {
        if self.symmetry == Symmetry::D2 { &[TAU, 2.0 * TAU, PI, PI / 2.0] } else { &[TAU, 2.0 * TAU] }
    }

    /// The range that these angles fill in equal steps.
    fn range_of_steps(&self, name: &str, angles: &[f64]) -> Result<f64> {
        let count = angles.len();
        let first = angles[0];
        // One point fills any range, so it is taken as the midpoint of the shortest that can have it.
        if count == 1 && self.symmetry == Symmetry::D2 && self.degree > 0 {
            return Ok(if (first - PI / 4.0).abs() < ANGLE_TOLERANCE { PI / 2.0 } else { PI });
        }
        let is_filled = |range: &&f64| distance_from_steps(angles, *range / count as f64) < ANGLE_TOLERANCE;
        let Some(&range) = self.ranges().iter().find(is_filled) else {
            let span = angles[count - 1] - first;
            let ranges = if self.symmetry == Symmetry::D2 { "2 pi, pi or pi/2" } else { "2 pi" };
            return Err(invalid!(
                "{name} has {count} angles over {span:.6}: without weights they must be equal steps that fill {ranges}, with only one of its ends"
            ));
        };
        let midpoint = range / count as f64 / 2.0;
        if range < 2.0 && (first - midpoint).abs() > ANGLE_TOLERANCE {
            return Err(invalid!(
                "{name} starts at {first}: equal steps that fill pi/2 must be midpoints, from {midpoint}"
            ));
        }
        Ok(range)
    }
}

/// How far the angles are from equal steps of this size.
fn distance_from_steps(angles: &[f64], step: f64) -> f64 {
    angles
        .iter()
        .enumerate()
        .map(|(i, angle)| (angle - angles[0] - step * i as f64).abs())
        .fold(0.0, f64::max)
}

/// The different points on the circle that the symmetry makes, with so many copies of each angle.
fn distinct_images(angles: &[f64], copies: usize) -> usize {
    let images =
        angles.iter().flat_map(|&angle| [angle, angle + PI, -angle, PI - angle].into_iter().take(copies));
    distinct(images.map(|angle| (angle + ANGLE_TOLERANCE / 2.0).rem_euclid(TAU)), ANGLE_TOLERANCE)
}

/// The size of what the rule gives for the mean of exp(i order angle).
fn mean_of_wave<T: Real>(angles: &[f64], weights: Option<&[T]>, order: usize, is_quarter: bool) -> f64 {
    let weight = |i: usize| weights.map_or(1.0 / angles.len() as f64, |weights| weights[i].to_f64());
    let sum = |wave: fn(f64) -> f64| -> f64 {
        angles.iter().enumerate().map(|(i, angle)| weight(i) * wave(order as f64 * angle)).sum()
    };
    // The symmetry supplies the other quarter, where the sines cancel.
    sum(f64::cos).hypot(if is_quarter { 0.0 } else { sum(f64::sin) })
}

fn adding_up_to_one<T: Real>(weights: &[T]) -> Vec<T> {
    let total = weights.iter().fold(T::zero(), |sum, weight| sum + weight);
    weights.iter().map(|weight| weight.clone() / &total).collect()
}

/// The mesh's own weights or ours, adding up to 2.
fn polar_weights<T: Real>(nodes: &Nodes<T>, is_half: bool) -> Result<Vec<T>> {
    let Some(weights) = nodes.weights else { return interpolating_weights(nodes.angles, is_half) };
    let totals: &[f64] = if is_half { &[1.0, 2.0] } else { &[2.0] };
    let total = total_of("theta", weights, totals, "the integral of sin theta over its range")?;
    Ok(weights.iter().map(|weight| weight.clone() * T::from_f64(2.0 / total)).collect())
}

fn require_polar<T: Real>(angles: &[T]) -> Result<()> {
    match angles.iter().find(|theta| !(0.0..=PI + ANGLE_TOLERANCE).contains(&theta.to_f64())) {
        Some(theta) => {
            Err(invalid!("theta = {theta:?} is out of range: a mesh has it in radians, from 0 to pi"))
        }
        None => Ok(()),
    }
}

fn require_usable<T: Real>(name: &'static str, nodes: &Nodes<T>) -> Result<()> {
    if nodes.angles.is_empty() {
        return Err(invalid!("the mesh in {name} is empty: it needs at least one angle"));
    }
    nodes.angles.iter().try_for_each(|angle| require_angle(name, angle))?;
    let weights = nodes.weights.unwrap_or(nodes.angles);
    require_length("the list of weights", weights, nodes.angles.len() as u128)?;
    weights.iter().try_for_each(|weight| require_finite("a weight", weight))
}

/// The one of `totals` that the weights add up to.
fn total_of<T: Real>(name: &str, weights: &[T], totals: &[f64], meaning: &str) -> Result<f64> {
    let sum: f64 = weights.iter().map(T::to_f64).sum();
    match totals.iter().find(|&total| (sum / total - 1.0).abs() < TOTAL_TOLERANCE) {
        Some(&total) => Ok(total),
        None => Err(invalid!(
            "the weights of {name} add up to {sum}, but must give {meaning}: one of {totals:.4?}"
        )),
    }
}
