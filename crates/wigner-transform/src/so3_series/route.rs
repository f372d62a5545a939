//! Choosing between the direct sum and the grid, which a series and the moments must do alike to stay adjoint.

use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::Settings;
use wigner_rotation::Rotation;
use wigner_rotation::internal::principal_angles;

use crate::azimuthal_dft::phases_at;
use crate::scattered::direct::{DirectSum, POINTS_PER_BATCH, cost_of_alm, cost_of_phases};
use crate::scattered::parameters::{Bands, NufftParameters};
use crate::scattered::stencil::has_grid;

/// A series keeps its grid for later calls, so that is designed for many points, whatever the first call has.
const USUAL_POINTS: usize = 1_000_000;

/// Rotations that are made when they are needed.
#[derive(Clone, Copy)]
pub struct RotationSource<'a, T: Real> {
    pub count: usize,
    pub at: &'a (dyn Fn(usize) -> Result<Rotation<T>> + Sync),
}

/// The parameters of the grid, or `None` for the direct sum.
pub(super) fn choose_grid<T: Real>(
    bands: Bands,
    tolerance: Option<f64>,
    points: usize,
) -> Result<Option<NufftParameters>> {
    let real = Bands { layers: 1, ..bands };
    let parameters = NufftParameters::choose::<T>(real, tolerance, USUAL_POINTS);
    let of_alms = |cost: &dyn Fn(_) -> f64| real.alms().map(|(shape, _)| cost(shape)).sum::<f64>();
    let direct = cost_of_phases(bands.j_max, points) + of_alms(&|shape| cost_of_alm(shape, points));
    let grid = parameters.cost(points) + of_alms(&|shape| shape.ring_cost(bands.j_max.dimension() / 4));
    if !has_grid::<T>() || direct <= grid {
        return Ok(None);
    }
    let mut parameters = parameters;
    parameters.bands = bands;
    if !parameters.fits::<T>() {
        parameters = NufftParameters::choose::<T>(bands, tolerance, USUAL_POINTS);
    }
    if parameters.fits::<T>() {
        return Ok(Some(parameters));
    }
    let cure = match NufftParameters::tolerance_that_fits::<T>(bands) {
        Some(tolerance) => format!("tolerance = {tolerance:e} would fit"),
        None => "no tolerance would fit, so lower j_max or k_max".into(),
    };
    Err(invalid!(
        "the grid for j_max = {} and k_max = {} would take {:.1} GiB, and the limit is 16: {cure}",
        bands.j_max,
        bands.k_max,
        parameters.cells() as f64 * size_of::<T>() as f64 / f64::from(1 << 30)
    ))
}

/// For each of some rotations, exp(i k psi) at every k >= 0.
pub(super) type PsiPhases<T> = Vec<Vec<num_complex::Complex<T>>>;

/// Gives `work` the number of the first rotation of each batch, and what the direct sum needs of them.
pub(super) fn for_each_batch<T: Real>(
    bands: Bands,
    rotations: &RotationSource<T>,
    settings: &Settings,
    mut work: impl FnMut(usize, &mut DirectSum<T>, &PsiPhases<T>) -> Result<()>,
) -> Result<()> {
    for first in (0..rotations.count).step_by(POINTS_PER_BATCH) {
        let some = first..rotations.count.min(first + POINTS_PER_BATCH);
        let angles =
            some.map(|index| Ok(principal_angles(&(rotations.at)(index)?))).collect::<Result<Vec<_>>>()?;
        let shape = bands.alm_shape(bands.lowest_k());
        let mut batch = DirectSum::new(angles.iter().map(|[phi, theta, _]| [phi, theta]), shape, settings)?;
        let psi_phases = |[_, _, psi]: &[T::Wide; 3]| {
            phases_at(psi, bands.k_max).skip(bands.k_max.dimension() / 2).collect()
        };
        work(first, &mut batch, &angles.iter().map(psi_phases).collect())?;
    }
    Ok(())
}
