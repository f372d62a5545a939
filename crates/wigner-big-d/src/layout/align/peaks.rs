//! The highest peaks of a correlation over all rotations.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result, Spin};
use wigner_methods::{Options, Scratch};

use super::refine::Pair;
use crate::{Rotation, So3Transform};

/// The mesh is that of twice the largest degree, within these bounds.
const MESH_DEGREES: std::ops::RangeInclusive<usize> = 12..=160;

/// Mesh points that are at least as high as their neighbours, the highest first. The degrees ascend.
pub(super) fn peaks<T: Real>(
    pairs: &[Pair<T>],
    whitened: bool,
    count: usize,
    options: &Options,
) -> Result<Vec<Rotation<T>>> {
    let largest = pairs.last().map_or(0, |pair| pair.j.dimension());
    let degree = largest.clamp(*MESH_DEGREES.start(), *MESH_DEGREES.end());
    // The half-integer degrees see the sign of a rotation, so either sign of their sum can be had.
    let so3 = So3Transform::<f64>::with_options(degree, options)?;
    let mut heights = correlation(&so3, pairs, whitened)?;
    if pairs.iter().any(|pair| !pair.j.is_integer()) {
        let signed =
            correlation(&So3Transform::on_mesh_of(&so3, Spin::new(degree as f64 - 0.5)?)?, pairs, whitened)?;
        heights.iter_mut().zip(signed).for_each(|(height, signed)| *height += signed.abs());
    }
    let (around, along) = (so3.phi().len(), so3.theta().len());
    let height =
        |[phi, theta, psi]: [usize; 3]| heights[(phi % around * along + theta) * around + psi % around];
    let mut best: Vec<(f64, [usize; 3])> = Vec::new();
    for (index, &own) in heights.iter().enumerate() {
        if best.len() == count && own <= best[count - 1].0 {
            continue;
        }
        let point @ [phi, theta, psi] = [index / around / along, index / around % along, index % around];
        let near = |[a, b, c]: [usize; 3]| {
            [phi + around + a - 1, (theta + b).clamp(1, along) - 1, psi + around + c - 1]
        };
        if !(0..27).all(|step| height(near([step / 9, step / 3 % 3, step % 3])) <= own) {
            continue;
        }
        // Next to a pole many points are nearly one rotation, and would crowd out the other peaks.
        let same = best.iter().position(|peak| is_close(&so3, peak.1, point));
        if same.is_none_or(|same| best[same].0 < own) {
            best.retain(|peak| !is_close(&so3, peak.1, point));
            best.insert(best.partition_point(|peak| peak.0 >= own), (own, point));
            best.truncate(count);
        }
    }
    best.into_iter().map(|(_, point)| rotation_at(&so3, point)).collect()
}

fn rotation_at<T: Real>(so3: &So3Transform<f64>, [phi, theta, psi]: [usize; 3]) -> Result<Rotation<T>> {
    Rotation::from_euler(
        T::from_f64(so3.phi()[phi]),
        T::from_f64(so3.theta()[theta]),
        T::from_f64(so3.psi()[psi]),
    )
}

/// Whether two points are less than two steps of the mesh apart, as rotations.
fn is_close(so3: &So3Transform<f64>, a: [usize; 3], b: [usize; 3]) -> bool {
    let quaternion = |[phi, theta, psi]: [usize; 3]| {
        let (phi, (sin, cos), psi) = (so3.phi()[phi], (so3.theta()[theta] / 2.0).sin_cos(), so3.psi()[psi]);
        [Complex::from_polar(cos, (phi + psi) / 2.0), Complex::from_polar(sin, (phi - psi) / 2.0)]
    };
    let overlap: f64 = quaternion(a).iter().zip(quaternion(b)).map(|(a, b)| (a * b.conj()).re).sum();
    overlap.abs() > so3.phi()[1].cos()
}

/// The part of the correlation from the degrees that `so3` has.
fn correlation<T: Real>(so3: &So3Transform<f64>, pairs: &[Pair<T>], whitened: bool) -> Result<Vec<f64>> {
    let rounded = |state: &[Complex<T>]| {
        state.iter().map(|z| Complex::new(z.re.to_f64(), z.im.to_f64())).collect::<Vec<_>>()
    };
    let mut matrices = Vec::new();
    for j in so3.spin().ladder() {
        let mut matrix = zeros::<f64, Complex<f64>>(element_count([j.dimension(); 2]))?;
        for pair in pairs.iter().filter(|pair| pair.j == j) {
            let (source, target) = (rounded(&pair.source), rounded(&pair.target));
            for (row, t) in matrix.chunks_exact_mut(j.dimension()).zip(target) {
                row.iter_mut().zip(&source).for_each(|(entry, s)| *entry += t.conj() * s);
            }
        }
        let size = matrix.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        if whitened && !size.is_zero() {
            matrix.iter_mut().for_each(|entry| *entry /= size);
        }
        matrices.push(matrix);
    }
    let mut values = zeros::<f64, f64>(element_count([so3.phi().len(), so3.theta().len(), so3.psi().len()]))?;
    so3.synthesis_into(
        &matrices.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        &mut values,
        &mut Scratch::new(),
    )?;
    Ok(values)
}
