//! Sums of D at scattered rotations, and their transposes.

pub(crate) mod coefficients;
mod groups;
pub(crate) mod moments;
pub(crate) mod route;

use std::fmt;

use num_complex::Complex;
use once_cell::race::OnceBox;
use wigner_core::internal::{as_reals, require_length, zeros};
use wigner_core::{Real, Result, Spin, invalid};
use wigner_methods::internal::{Direction, Settings, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_rotation::Rotation;

use self::coefficients::SeriesCoefficients;
use self::route::{RotationSource, choose_grid, for_each_batch};
use crate::scattered::nufft::{Nufft, OversampledGrid};
use crate::scattered::parameters::NufftParameters;
use crate::scattered::stencil::has_grid;

/// Fewer rotations, such as the candidates for a peak, get all their digits whatever the tolerance.
const FEWEST_INTERPOLATED: usize = 8;

/// A function on the rotations, `f = sum of c^j_mk D^j_mk`, to be evaluated at any rotations.
///
/// A few rotations take the direct sum. Many are interpolated from a grid, which is made at the first call with so many,
/// and kept. Later calls use that grid, except that with a tolerance fewer than 8 rotations are still summed directly.
/// Types wider than f64 always take the direct sum. Threads may share a series.
///
/// ```
/// use wigner_big_d::{Complex, Options, Rotation, So3Series};
/// // D^1_00, with only the column k = 0 of each matrix.
/// let matrices = [vec![Complex::ZERO], vec![Complex::ZERO, Complex::ONE, Complex::ZERO]];
/// let f = So3Series::<f64>::new(&matrices, true, None)?;
/// let values: Vec<f64> = f.values(&[Rotation::from_euler(0.3, 1.1, 0.7)?], &Options::new())?;
/// assert!((values[0] - 1.1_f64.cos()).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub struct So3Series<T: Real> {
    coefficients: SeriesCoefficients<T>,
    tolerance: Option<f64>,
    /// No lock guards it, which a fork could leave held.
    grid: OnceBox<KeptGrid<T>>,
}

type KeptGrid<T> = (Nufft<T>, OversampledGrid<T>);

impl<T: Real> So3Series<T> {
    /// From the row-major matrices of j = 0, 1, ... or 1/2, 3/2, ... in turn.
    ///
    /// Each has 2j + 1 rows, and its middle 2 min(j, k_max) + 1 columns; the last one shows k_max. With `real`, the
    /// function is the real part of the sum, and costs half. `tolerance` is that of [`Options::tolerance`].
    pub fn new(matrices: &[impl AsRef<[Complex<T>]>], real: bool, tolerance: Option<f64>) -> Result<Self> {
        let (Some(first), Some(last)) = (matrices.first(), matrices.last()) else {
            return Err(invalid!("there are no matrices: a series needs at least one"));
        };
        let odd = usize::from(first.as_ref().len() > 1);
        let j_max = Spin::from_twice((2 * (matrices.len() - 1) + odd) as i64)?;
        let columns = (last.as_ref().len() / j_max.dimension()).max(1);
        let k_max = Spin::from_twice(((columns - 1) / 2 * 2 + odd) as i64)?;
        let mut coefficients = SeriesCoefficients::zeros(j_max, k_max, real)?;
        for (j, matrix) in j_max.ladder().zip(matrices) {
            let entries = j.dimension() as u128 * j.min(k_max).dimension() as u128;
            require_length("it", matrix.as_ref(), entries)
                .and_then(|()| refuse_overflow_risk("an entry", as_reals(matrix.as_ref())))
                .map_err(|error| invalid!("in the matrix of j = {j}, {error}"))?;
            coefficients.set(j, matrix.as_ref());
        }
        series_of(coefficients, tolerance)
    }

    /// The largest spin.
    pub fn spin(&self) -> Spin {
        self.coefficients.bands.j_max
    }

    /// The largest |k|.
    pub fn k_max(&self) -> Spin {
        self.coefficients.bands.k_max
    }

    /// Whether its values are real.
    pub fn is_real(&self) -> bool {
        self.coefficients.is_real()
    }

    /// The matrices, as [`new`](Self::new) takes them. For a real series they are those of the real part.
    pub fn matrices(&self) -> Vec<Vec<Complex<T>>> {
        self.spin().ladder().map(|j| self.coefficients.matrix(j)).collect()
    }

    /// The value at each rotation. `E` must be real if the series is, and otherwise complex.
    ///
    /// It heeds only the common [`Options`]. The tolerance is the series' own.
    pub fn values<E: Coefficient<T>>(&self, rotations: &[Rotation<T>], options: &Options) -> Result<Vec<E>> {
        let mut out = zeros::<T, E>(rotations.len() as u128)?;
        self.values_into(rotations, &mut out, options)?;
        Ok(out)
    }

    /// [`values`](Self::values) into `out`.
    pub fn values_into<E: Coefficient<T>>(
        &self,
        rotations: &[Rotation<T>],
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        values_at(
            self,
            &RotationSource { count: rotations.len(), at: &|index| Ok(rotations[index].clone()) },
            out,
            options,
        )
    }

    /// The grid that serves so many rotations, or `None` for the direct sum.
    fn grid_for(&self, count: usize, settings: &Settings) -> Result<Option<&KeptGrid<T>>> {
        match choose_grid::<T>(self.coefficients.bands, self.tolerance, count)? {
            Some(parameters) => self.grid.get_or_try_init(|| self.make_grid(parameters, settings)).map(Some),
            None => Ok(self.grid.get().filter(|_| self.tolerance.is_none() || count >= FEWEST_INTERPOLATED)),
        }
    }

    fn make_grid(&self, parameters: NufftParameters, settings: &Settings) -> Result<Box<KeptGrid<T>>> {
        let mut nufft = Nufft::new(parameters, parameters.bands.lowest_k().into(), settings)?;
        let scratch = &mut Scratch::new();
        let mut cells = nufft.empty_cells(parameters.bands.layers)?;
        for (shape, line) in parameters.bands.alms() {
            nufft.legendre.set_spin(shape, settings)?;
            nufft.synthesise_grid(&*self.coefficients.alm(shape)?, line, &mut cells, settings, scratch)?;
        }
        nufft.transform_psi(Direction::Synthesis, &mut cells, settings)?;
        Ok(Box::new((nufft, cells)))
    }

    fn sum_directly(&self, rotations: &RotationSource<T>, out: &mut [T], settings: &Settings) -> Result<()> {
        let bands = self.coefficients.bands;
        for_each_batch(bands, rotations, settings, |first, batch, psi_phases| {
            let out = &mut out[first * bands.layers..][..psi_phases.len() * bands.layers];
            out.fill(T::zero());
            for (number, (shape, _)) in bands.alms().enumerate() {
                batch.legendre.set_spin(shape, settings)?;
                let values = batch.synthesise(&*self.coefficients.alm(shape)?, settings)?;
                let copies = T::from_f64(if shape.is_real { 1.0 } else { 2.0 });
                for (index, value) in values.iter().enumerate() {
                    let (layer, point) = (index / psi_phases.len(), index % psi_phases.len());
                    out[point * bands.layers + layer] +=
                        (value * psi_phases[point][number].conj()).re * &copies;
                }
            }
            Ok(())
        })
    }
}

/// The series with these coefficients.
pub fn series_of<T: Real>(
    coefficients: SeriesCoefficients<T>,
    tolerance: Option<f64>,
) -> Result<So3Series<T>> {
    Settings::new(&tolerance.into_iter().fold(Options::new(), Options::tolerance))?;
    Ok(So3Series { coefficients, tolerance, grid: OnceBox::new() })
}

/// [`So3Series::values_into`] for rotations that are not in a slice.
pub fn values_at<T: Real, E: Coefficient<T>>(
    series: &So3Series<T>,
    rotations: &RotationSource<T>,
    out: &mut [E],
    options: &Options,
) -> Result<()> {
    let bands = series.coefficients.bands;
    require_length("the output", out, rotations.count as u128)?;
    if E::PARTS != bands.layers {
        let kind = if series.is_real() { "real" } else { "complex" };
        return Err(invalid!("the series is {kind}, so the output must be {kind} too"));
    }
    let settings = &Settings::without_method(options, "a series")?;
    if const { has_grid::<T>() }
        && let Some((nufft, cells)) = series.grid_for(rotations.count, settings)?
    {
        let points = nufft.locate_rotations(rotations.count, rotations.at, settings)?;
        return nufft.interpolate(cells, &points, bands.layers, E::reals_mut(out), settings);
    }
    series.sum_directly(rotations, E::reals_mut(out), settings)
}

impl<T: Real> fmt::Debug for So3Series<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("So3Series")
            .field("j_max", &self.spin())
            .field("k_max", &self.k_max())
            .finish_non_exhaustive()
    }
}
