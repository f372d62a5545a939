//! Checking a user's own mesh, and finding its weights.

use std::f64::consts::{PI, TAU};

use num_traits::{One, Zero};
use wigner_core::internal::{require_angle, require_finite, require_length};
use wigner_core::{Error, Real, Result, Spin, gauss_legendre};
use wigner_methods::{Options, Scratch, SeriesPlan};

use super::symmetry::{Symmetry, integrand_degree};
use super::tabulated::{distinct, rounding_of_angles, rounding_of_weights};
use crate::mesh::circle::Azimuths;
use crate::rings::Rings;

/// Angles read from a table may be off by this much, and still count as the mesh that was meant.
const ANGLE_TOLERANCE: f64 = 1e-5;
/// How far a rule's total may be from the length of its range: a midpoint rule is not exact.
const TOTAL_TOLERANCE: f64 = 0.05;
/// Weights that we find may add up to this many times their total in size, before they magnify errors.
const WORST_CONDITION: f64 = 10.0;
/// Finding weights costs the square of this.
const MOST_UNWEIGHTED: usize = 2000;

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

fn refuse<R>(reason: String) -> Result<R> {
    Err(Error::InvalidRequest { reason })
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
        refuse(format!("the mesh in {name} is too coarse for j_max = {}: {why}", self.j_max))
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
        if let Some(theta) =
            nodes.angles.iter().find(|theta| !(0.0..=PI + ANGLE_TOLERANCE).contains(&theta.to_f64()))
        {
            return refuse(format!(
                "theta = {theta:?} is out of range: a mesh has it in radians, from 0 to pi"
            ));
        }
        let is_half = self.symmetry == Symmetry::D2
            && nodes.angles.iter().all(|theta| theta.to_f64() < PI / 2.0 + ANGLE_TOLERANCE);
        let images = nodes
            .angles
            .iter()
            .map(T::to_f64)
            .flat_map(|theta| [theta, if is_half { PI - theta } else { theta }]);
        let different = distinct(images, ANGLE_TOLERANCE);
        self.require_count(
            "theta",
            nodes.angles.len(),
            1 + usize::from(is_half),
            different,
            self.degree / 2 + 1,
        )?;
        let weights = match nodes.weights {
            Some(weights) => {
                let totals: &[f64] = if is_half { &[1.0, 2.0] } else { &[2.0] };
                let total = total_of("theta", weights, totals, "the integral of sin theta over its range")?;
                weights.iter().map(|weight| weight.clone() * T::from_f64(2.0 / total)).collect()
            }
            None => interpolating_weights(nodes.angles, is_half)?,
        };
        let mut moments = vec![T::zero(); if self.exact { self.degree + 1 } else { 1 }];
        let plan = SeriesPlan::with_options(moments.len() - 1, 0, 0, &Options::new().threads(1))?;
        plan.moments_into(&weights, nodes.angles, &mut moments, &mut Scratch::new())?;
        self.require_exact("theta", &nodes, moments.iter().map(|moment| moment.to_f64() / 2.0))?;
        Ok((Rings::of(nodes.angles.to_vec(), weights), is_half))
    }

    /// Also says whether they cover only a quarter of a turn.
    pub fn azimuths<T: Real>(&self, name: &'static str, nodes: Nodes<T>) -> Result<(Azimuths<T>, bool)> {
        require_usable(name, &nodes)?;
        let angles = nodes.angles;
        let count = nodes.angles.len();
        let ranges: &[f64] =
            if self.symmetry == Symmetry::D2 { &[TAU, 2.0 * TAU, PI, PI / 2.0] } else { &[TAU, 2.0 * TAU] };
        let first = angles[0].to_f64();
        let span = angles[count - 1].to_f64() - angles[0].to_f64();
        let off_by = |step: f64| {
            angles
                .iter()
                .enumerate()
                .map(|(i, angle)| (angle.to_f64() - first - step * i as f64).abs())
                .fold(0.0, f64::max)
        };
        let range = match nodes.weights {
            Some(weights) => total_of(name, weights, ranges, "the length of its range")?,
            // One point fills any range, so it is taken as the midpoint of the shortest that can have it.
            None if count == 1 && self.symmetry == Symmetry::D2 && self.degree > 0 => {
                if (first - PI / 4.0).abs() < ANGLE_TOLERANCE { PI / 2.0 } else { PI }
            }
            None => match ranges.iter().find(|&range| off_by(range / count as f64) < ANGLE_TOLERANCE) {
                Some(&range) => range,
                None => {
                    let ranges = if self.symmetry == Symmetry::D2 { "2 pi, pi or pi/2" } else { "2 pi" };
                    return refuse(format!(
                        "{name} has {count} angles over {span:.6}: without weights they must be equal steps that fill {ranges}, with only one of its ends"
                    ));
                }
            },
        };
        let is_quarter = range < 2.0;
        let step = range / count as f64;
        if is_quarter && nodes.weights.is_none() && (first - step / 2.0).abs() > ANGLE_TOLERANCE {
            return refuse(format!(
                "{name} starts at {first}: equal steps that fill pi/2 must be midpoints, from {}",
                step / 2.0
            ));
        }
        let turn = (TAU / step).round() as usize;
        let copies = (TAU / range).round().max(1.0) as usize;
        let images = angles
            .iter()
            .map(T::to_f64)
            .flat_map(|angle| [angle, angle + PI, -angle, PI - angle].into_iter().take(copies));
        let on_the_circle = images.map(|angle| (angle + ANGLE_TOLERANCE / 2.0).rem_euclid(TAU));
        self.require_count(name, count, copies, distinct(on_the_circle, ANGLE_TOLERANCE), self.degree + 1)?;
        let weights: Option<Vec<T>> = nodes.weights.map(|weights| {
            let total = weights.iter().fold(T::zero(), |sum, weight| sum + weight);
            weights.iter().map(|weight| weight.clone() / &total).collect()
        });
        let mean = |order: usize| {
            let weight =
                |i: usize| weights.as_ref().map_or(1.0 / count as f64, |weights| weights[i].to_f64());
            let sum = |wave: fn(f64) -> f64| {
                angles
                    .iter()
                    .enumerate()
                    .map(|(i, angle)| weight(i) * wave(order as f64 * angle.to_f64()))
                    .sum::<f64>()
            };
            // The symmetry supplies the other quarter, where the sines cancel.
            sum(f64::cos).hypot(if is_quarter { 0.0 } else { sum(f64::sin) })
        };
        self.require_exact(name, &nodes, (0..=self.degree).take_while(|_| self.exact).map(mean))?;
        // The kernel is evaluated at the angles as given, so an FFT may only stand in within rounding.
        let is_equal =
            off_by(TAU / turn.max(1) as f64) <= 16.0 * T::unit().to_f64().max(f64::EPSILON) && turn > 0;
        let steps = is_equal.then(|| (angles[0].widen(), turn));
        Ok((Azimuths { angles: angles.to_vec(), weights, steps }, is_quarter))
    }
}

fn require_usable<T: Real>(name: &'static str, nodes: &Nodes<T>) -> Result<()> {
    if nodes.angles.is_empty() {
        return refuse(format!("the mesh in {name} is empty: it needs at least one angle"));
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
        None => refuse(format!(
            "the weights of {name} add up to {sum}, but must give {meaning}: one of {totals:.4?}"
        )),
    }
}

/// The integral over cos theta of each node's Lagrange polynomial, in barycentric form. For half
/// of the range the polynomials are in cos^2 theta.
fn interpolating_weights<T: Real>(theta: &[T], is_half: bool) -> Result<Vec<T>> {
    if theta.len() > MOST_UNWEIGHTED {
        let name = "the number of angles";
        let what = "a mesh in theta without weights";
        return Err(Error::PastLimit { name, value: theta.len().to_string(), limit: MOST_UNWEIGHTED, what });
    }
    // The variable spans a length of 4, which keeps the products of differences near 1.
    let variable = |cos: T::Wide| {
        if is_half { (cos.clone() * cos).times_power_of_two(2) } else { cos.times_power_of_two(1) }
    };
    let nodes: Vec<T::Wide> = theta.iter().map(|theta| variable(theta.widen().sin_cos().1)).collect();
    let product = |i: usize| {
        let others = nodes[..i].iter().chain(&nodes[i + 1..]);
        others.fold((T::Wide::one(), 0), |(product, exponent), node| {
            let product = product * (nodes[i].clone() - node);
            let shift = product.exponent().unwrap_or(0);
            (product.times_power_of_two(-shift), exponent + shift)
        })
    };
    let factors: Vec<T::Wide> = (0..nodes.len())
        .map(product)
        .map(|(product, exponent)| (T::Wide::one() / product).times_power_of_two(-exponent))
        .collect();
    let rule = gauss_legendre::<T::Wide>(nodes.len())?;
    let mut weights = vec![T::Wide::zero(); nodes.len()];
    for (x, weight) in rule.nodes().iter().cloned().map(variable).zip(rule.weights()) {
        if let Some(same) = nodes.iter().position(|node| *node == x) {
            weights[same] += weight;
            continue;
        }
        let terms: Vec<_> =
            nodes.iter().zip(&factors).map(|(node, factor)| factor.clone() / (x.clone() - node)).collect();
        let scale = weight.clone() / terms.iter().fold(T::Wide::zero(), |sum, term| sum + term);
        weights.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * &scale);
    }
    let size: f64 = weights.iter().map(|weight| weight.to_f64().abs()).sum();
    if size.is_nan() || size > 2.0 * WORST_CONDITION {
        return refuse(format!(
            "no stable weights exist for these {} angles theta, which repeat or leave gaps: give the mesh's own weights",
            theta.len()
        ));
    }
    Ok(weights.iter().map(T::narrow).collect())
}
