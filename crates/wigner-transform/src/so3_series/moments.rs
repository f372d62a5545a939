//! The sums of conj(D) over scattered rotations: the transpose of a series.

use num_complex::Complex;
use wigner_core::internal::require_length;
use wigner_core::{Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::{Direction, Settings, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_rotation::Rotation;

use super::coefficients::{matrix_of_parts, require_room};
use super::groups::Group;
use super::route::{RotationSource, choose_grid, for_each_batch};
use crate::scattered::direct::recent_moments;
use crate::scattered::nufft::Nufft;
use crate::scattered::parameters::Bands;
use crate::scattered::stencil::has_grid;
use crate::sphere::alm::Alm;

/// Which of the moments [`big_d_moments`] keeps, and the symmetries that it averages them over.
#[derive(Clone, Debug)]
pub struct MomentOptions<'a, T: Real> {
    k_max: Option<Result<Spin>>,
    left: Option<&'a [Rotation<T>]>,
    right: Option<&'a [Rotation<T>]>,
}

impl<T: Real> Default for MomentOptions<'_, T> {
    fn default() -> Self {
        Self { k_max: None, left: None, right: None }
    }
}

impl<'a, T: Real> MomentOptions<'a, T> {
    /// Whole matrices, and no symmetry.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only the columns with |k| up to this.
    pub fn k_max(self, k_max: impl ToHalfInt) -> Self {
        Self { k_max: Some(Spin::new(k_max)), ..self }
    }

    /// Averages over S R for each S of this group, such as the symmetry of a specimen.
    pub fn left(self, group: &'a [Rotation<T>]) -> Self {
        Self { left: Some(group), ..self }
    }

    /// Averages over R G for each G of this group, such as the symmetry of a crystal.
    pub fn right(self, group: &'a [Rotation<T>]) -> Self {
        Self { right: Some(group), ..self }
    }
}

/// The sum over the rotations of `value conj(D^j_mk)`, with no factor: the adjoint of an [`So3Series`](crate::So3Series).
///
/// The result has the row-major matrix of each j = 0, 1, ... `j_max` or 1/2, 3/2, ... `j_max`, as a series takes them.
/// Real values cost half. It heeds the common [`Options`] and the tolerance.
///
/// ```
/// use wigner_big_d::{MomentOptions, Options, Rotation, big_d_moments};
/// let tilts = [Rotation::from_euler(0.0, 0.4, 0.0)?, Rotation::from_euler(0.0, 1.1, 0.0)?];
/// let g = big_d_moments(&[2.0_f64, 3.0], 1, &tilts, &MomentOptions::new().k_max(0), &Options::new())?;
/// assert!((g[1][1] - (2.0 * 0.4_f64.cos() + 3.0 * 1.1_f64.cos())).norm() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn big_d_moments<T: Real, E: Coefficient<T>>(
    values: &[E],
    j_max: impl ToHalfInt,
    rotations: &[Rotation<T>],
    which: &MomentOptions<T>,
    options: &Options,
) -> Result<Vec<Vec<Complex<T>>>> {
    let rotations = RotationSource { count: rotations.len(), at: &|index| Ok(rotations[index].clone()) };
    moments_at(values, Spin::new(j_max)?, &rotations, which, options)
}

/// [`big_d_moments`] for rotations that are not in a slice.
pub fn moments_at<T: Real, E: Coefficient<T>>(
    values: &[E],
    j_max: Spin,
    rotations: &RotationSource<T>,
    which: &MomentOptions<T>,
    options: &Options,
) -> Result<Vec<Vec<Complex<T>>>> {
    let settings = &Settings::without_method(options, "a moment")?;
    require_length("the values", values, rotations.count as u128)?;
    refuse_overflow_risk("a value", E::reals(values))?;
    let wanted = Bands::on_rotations(j_max, which.k_max.clone().unwrap_or(Ok(j_max))?, E::PARTS == 1)?;
    let left = which.left.map(|group| Group::new("left", group, j_max, options)).transpose()?;
    let right = which.right.map(|group| Group::new("right", group, j_max, options)).transpose()?;
    // A symmetry on the right mixes the columns.
    let bands = if right.is_some() { Bands { k_max: j_max, ..wanted } } else { wanted };
    require_room::<T>(bands)?;

    let alms = sum_alms(bands, E::reals(values), rotations, settings)?;
    let matrix = |j: Spin| {
        settings.check_interrupt()?;
        let mut matrix = matrix_of_parts(bands, &alms, j);
        if let Some(group) = &right {
            matrix = group.average_on_the_right(j, &matrix, wanted.reach(j).dimension())?;
        }
        left.iter().try_fold(matrix, |matrix, group| group.average_on_the_left(j, &matrix))
    };
    j_max.ladder().map(matrix).collect()
}

fn sum_alms<T: Real>(
    bands: Bands,
    values: &[T],
    rotations: &RotationSource<T>,
    settings: &Settings,
) -> Result<Vec<Alm<T>>> {
    let parameters = choose_grid::<T>(bands, settings.tolerance, rotations.count)?;
    let mut alms = bands.alms().map(|(shape, _)| Alm::zeros(shape)).collect::<Result<Vec<_>>>()?;
    match parameters {
        Some(parameters) if const { has_grid::<T>() } => {
            let mut nufft = Nufft::new(parameters, bands.lowest_k().into(), settings)?;
            let scratch = &mut Scratch::new();
            let points = nufft.locate_rotations(rotations.count, rotations.at, settings)?;
            let mut cells = nufft.spread(values, bands.layers, &points, settings)?;
            drop(points);
            nufft.transform_psi(Direction::Adjoint, &mut cells, settings)?;
            for (alm, (_, line)) in alms.iter_mut().zip(bands.alms()) {
                nufft.legendre.set_spin(alm.shape, settings)?;
                nufft.read(&cells, line, alm, settings, scratch)?;
            }
        }
        _ => {
            let recent = alms.iter().map(|alm| recent_moments(alm.shape, rotations.count));
            let mut recent = recent.collect::<Result<Vec<_>>>()?;
            for_each_batch(bands, rotations, settings, |first, batch, psi_phases| {
                alms.iter_mut().zip(&mut recent).enumerate().try_for_each(|(number, (alm, recent))| {
                    let value = |layer: usize, point: usize| {
                        &psi_phases[point][number] * &values[(first + point) * bands.layers + layer]
                    };
                    batch.legendre.set_spin(alm.shape, settings)?;
                    batch.add_moments(value, alm, recent, settings)
                })
            })?;
        }
    }
    Ok(alms)
}
