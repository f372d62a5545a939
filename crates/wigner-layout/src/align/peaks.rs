//! The correlation on a mesh of rotations, and a bound on how much of a peak the mesh can miss.
//!
//! At a peak the slope is zero, and along any turn the curvature is at most `|G source| |G target|`, for
//! the generator G of that turn. So a mesh point at the distance r from a peak is lower by at most
//! r^2 / 2 times that.

use std::f64::consts::{PI, TAU};

use num_complex::Complex;
use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result, Spin};
use wigner_methods::{Options, Scratch};
use wigner_rotation::Rotation;
use wigner_rotation::internal::apply_generators;
use wigner_transform::So3Transform;
use wigner_transform::internal::on_mesh_of;

use super::correlation::{StatePair, add_outer_product, dot};

/// The mesh is that of a transform of this degree: fine enough to miss only `MISSED_SHARE`, within these bounds.
const MESH_DEGREES: std::ops::RangeInclusive<usize> = 12..=160;
/// Of the largest correlation that there could be.
const MISSED_SHARE: f64 = 0.15;
/// Where the bound admits more points than this, the highest are kept.
const MOST_POINTS: usize = 1 << 18;

/// The mesh points next to which the highest peak may stand.
pub(super) struct CoarseSearch {
    so3: So3Transform<f64>,
    /// Their heights and their numbers, the highest first.
    pub points: Vec<(f64, usize)>,
    /// No peak is higher than the nearest mesh point by more than this.
    pub missed: f64,
}

impl CoarseSearch {
    /// The degrees ascend. If `whitened`, they all get the same weight.
    pub fn new<T: Real>(pairs: &[StatePair<T>], whitened: bool, options: &Options) -> Result<Self> {
        let pairs = rounded(pairs, whitened);
        let ceiling: f64 = pairs.iter().map(|pair| dot(&pair.source, &pair.source)).sum();
        let curvature =
            (steepness(&pairs, |pair| &pair.source)? * steepness(&pairs, |pair| &pair.target)?).sqrt();
        // The largest distance from the mesh is about 3.3 over its degree.
        let wanted = 3.3 * (curvature / (2.0 * MISSED_SHARE * ceiling)).sqrt();
        let largest = pairs.last().map_or(0, |pair| pair.j.dimension());
        let degree = largest.max(wanted as usize).clamp(*MESH_DEGREES.start(), *MESH_DEGREES.end());
        let so3 = So3Transform::<f64>::with_options(degree, options)?;

        let mut heights = correlation(&so3, &pairs)?;
        if pairs.iter().any(|pair| !pair.j.is_integer()) {
            // The half-integer degrees see the sign of a rotation, so either sign of their sum can be had.
            let signed = correlation(&on_mesh_of(&so3, Spin::new(degree as f64 - 0.5)?)?, &pairs)?;
            heights.iter_mut().zip(signed).for_each(|(height, signed)| *height += signed.abs());
        }
        let missed = curvature * squared_reach(&so3) / 2.0;
        Ok(Self { points: highest(&heights, missed), so3, missed })
    }

    /// The Euler angles of the point with this number.
    pub fn angles(&self, number: usize) -> [f64; 3] {
        let azimuths = self.so3.phi();
        let theta = self.so3.theta();
        let line = number / azimuths.len();
        [azimuths[line / theta.len()], theta[line % theta.len()], azimuths[number % azimuths.len()]]
    }

    pub fn rotation<T: Real>(&self, number: usize) -> Result<Rotation<T>> {
        let [phi, theta, psi] = self.angles(number).map(T::from_f64);
        Rotation::from_euler(phi, theta, psi)
    }

    pub fn quaternion(&self, number: usize) -> [f64; 4] {
        let [phi, theta, psi] = self.angles(number);
        let sum = Complex::from_polar((theta / 2.0).cos(), (phi + psi) / 2.0);
        let difference = Complex::from_polar((theta / 2.0).sin(), (phi - psi) / 2.0);
        [sum.re, -difference.im, difference.re, sum.im]
    }
}

fn rounded<T: Real>(pairs: &[StatePair<T>], whitened: bool) -> Vec<StatePair<f64>> {
    let mut all = Vec::new();
    for of_degree in pairs.chunk_by(|a, b| a.j == b.j) {
        let size: f64 = of_degree.iter().map(|pair| dot(&pair.source, &pair.source).to_f64()).sum();
        let scale = if whitened { size.sqrt().recip() } else { 1.0 };
        let rounded = |state: &[Complex<T>]| {
            state.iter().map(|z| Complex::new(z.re.to_f64(), z.im.to_f64()) * scale).collect()
        };
        all.extend(of_degree.iter().map(|pair| StatePair {
            j: pair.j,
            source: rounded(&pair.source),
            target: rounded(&pair.target),
        }));
    }
    all
}

/// A bound on `|G state|^2` over all axes: Gershgorin's, for the matrix of the three generators' products.
fn steepness(pairs: &[StatePair<f64>], side: impl Fn(&StatePair<f64>) -> &[Complex<f64>]) -> Result<f64> {
    let mut products = [[0.0; 3]; 3];
    for pair in pairs {
        let slopes = apply_generators(pair.j, side(pair), 1)?;
        for (row, a) in products.iter_mut().zip(&slopes) {
            row.iter_mut().zip(&slopes).for_each(|(product, b)| *product += dot(a, b));
        }
    }
    Ok(products.iter().map(|row| row.iter().map(|product| product.abs()).sum()).fold(0.0, f64::max))
}

/// The square of the largest angle from any rotation to the nearest mesh point.
fn squared_reach(so3: &So3Transform<f64>) -> f64 {
    let step = TAU / so3.phi().len() as f64;
    // The widest gap in theta is that between a pole and its ring.
    let in_theta = so3.theta()[0].max(PI / 2.0 / so3.theta().len() as f64);
    in_theta * in_theta + step * step / 2.0
}

/// The points within `missed` of the highest.
fn highest(heights: &[f64], missed: f64) -> Vec<(f64, usize)> {
    let descending = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0);
    let mut floor = heights.iter().copied().fold(f64::MIN, f64::max) - missed;
    let mut points = Vec::new();
    for (number, &height) in heights.iter().enumerate() {
        if height >= floor {
            points.push((height, number));
        }
        if points.len() == 2 * MOST_POINTS {
            floor = points.select_nth_unstable_by(MOST_POINTS, descending).1.0;
            points.truncate(MOST_POINTS);
        }
    }
    points.sort_unstable_by(descending);
    points
}

/// The part of the correlation from the degrees that `so3` has.
fn correlation(so3: &So3Transform<f64>, pairs: &[StatePair<f64>]) -> Result<Vec<f64>> {
    let mut matrices = Vec::new();
    for j in so3.spin().ladder() {
        let mut matrix = zeros::<f64, Complex<f64>>(element_count([j.dimension(); 2]))?;
        for pair in pairs.iter().filter(|pair| pair.j == j) {
            add_outer_product(&mut matrix, &pair.source, &pair.target);
        }
        matrix.iter_mut().for_each(|entry| *entry = entry.conj());
        matrices.push(matrix);
    }
    let mut values = zeros::<f64, f64>(element_count([so3.phi().len(), so3.theta().len(), so3.psi().len()]))?;
    let matrices: Vec<_> = matrices.iter().map(Vec::as_slice).collect();
    so3.synthesis_into(&matrices, &mut values, &mut Scratch::new())?;
    Ok(values)
}
