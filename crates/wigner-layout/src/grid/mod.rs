//! Between a layout's coefficients and maps on rings of latitude.

mod batch;
mod kept;
pub(crate) mod plan;
mod winds;

use std::fmt;
use std::sync::Arc;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, invalid};
use wigner_methods::{Coefficient, Options};
use wigner_transform::GridKind;
use wigner_transform::internal::GridGeometry;

use self::kept::KeptPlans;
use self::plan::{Array, Operation, SpherePlan, apply_plan};
use crate::describe::layout::Layout;

/// Rings of latitude with equally spaced longitudes, and the transforms between maps on them and coefficients.
///
/// A map is the row-major array `[ring][longitude]`, or if the rings differ in length, one ring after another. A transform
/// takes O(l_max^3) operations, and heeds the common [`Options`], the spin and the iterations. A grid keeps what its last
/// four [`SpherePlan`]s have prepared, as far as that fits in 512 MiB, until it and its clones are dropped. Threads may
/// share it.
///
/// With a spin, a layout of real fields takes *pairs*. The coefficients E and B stand on an axis of length 2 just before
/// the layout's, and two real maps on one just before the grid's. The first map plus i times the second is the field with
/// the coefficients -(E + iB), as in healpy and ducc. At spin 2 the maps are Q and U.
///
/// ```
/// use wigner_big_d::{GridKind, Layout, Options, SphereGrid};
/// let (grid, layout) = (SphereGrid::<f64>::new([4, 8], GridKind::Gauss, 0.0)?, Layout::ambix(1)?);
/// let map: Vec<f64> = grid.directions().iter().map(|[_, _, z]| 2.0 + 3.0 * z).collect();
/// let found: Vec<f64> = grid.analysis(&layout, &map, &[4, 8], &Options::new())?;
/// let again: Vec<f64> = grid.synthesis(&layout, &found, &[4], 0, &Options::new())?;
/// wigner_big_d::approx::assert_abs_diff_eq!(again[..], map[..], epsilon = 1e-14);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone)]
pub struct SphereGrid<T: Real> {
    pub(crate) geometry: Arc<GridGeometry<T>>,
    kept: Arc<KeptPlans<T>>,
}

impl<T: Real> SphereGrid<T> {
    /// So many rings from north to south, and so many longitudes round each, from `phi0` radians on.
    pub fn new(shape: [usize; 2], kind: GridKind, phi0: impl Real) -> Result<Self> {
        GridGeometry::new(shape, kind, wigner_core::convert(&phi0)).map(Self::of)
    }

    /// From the coordinates of a file or a picture, in degrees and in the order of its rows and columns.
    ///
    /// Any latitudes serve for a synthesis. If they are those of a [`GridKind`] to 1e-4 degrees, from the north or from
    /// the south, they are taken to be exactly those. A kind with one pole may have the other one instead. The longitudes
    /// must be equally spaced, to 1e-3 degrees. They may start anywhere, descend, cover only a part of the circle, or
    /// repeat the first at the end.
    pub fn from_lat_lon<D: Real>(lat: &[D], lon: &[D]) -> Result<Self> {
        GridGeometry::from_lat_lon(lat, lon, None).map(Self::of)
    }

    /// The same for coordinates that are rounded more coarsely: each may miss those of the `kind` by a tenth of a step.
    pub fn from_lat_lon_with_kind<D: Real>(lat: &[D], lon: &[D], kind: GridKind) -> Result<Self> {
        GridGeometry::from_lat_lon(lat, lon, Some(kind)).map(Self::of)
    }

    /// Rings of any lengths, as in ECMWF's reduced Gauss grids. The latitudes are as for [`from_lat_lon`](Self::from_lat_lon).
    ///
    /// Each ring has its count of points round the whole circle, from `lon0` degrees on: one number for all, or one for each.
    pub fn from_rings<D: Real>(lat: &[D], counts: &[usize], lon0: &[D]) -> Result<Self> {
        GridGeometry::from_rings(lat, counts, lon0).map(Self::of)
    }

    /// The 12 `nside`^2 pixels of HEALPix, in the RING order or the NESTED one.
    pub fn healpix(nside: usize, nested: bool) -> Result<Self> {
        GridGeometry::healpix(nside, nested).map(Self::of)
    }

    fn of(geometry: GridGeometry<T>) -> Self {
        Self { geometry: Arc::new(geometry), kept: Arc::default() }
    }

    /// The kind of the rings, if they are of one. Those of HEALPix are not.
    pub fn kind(&self) -> Option<GridKind> {
        self.geometry.kind()
    }

    /// The angle of each ring from the north pole, in radians.
    pub fn theta(&self) -> &[T] {
        self.geometry.theta()
    }

    /// The longitudes in radians. If the rings differ, they are those of the first of the longest.
    pub fn phi(&self) -> &[T] {
        &self.geometry.phi
    }

    /// The numbers of rings, and of longitudes on the longest.
    pub fn shape(&self) -> [usize; 2] {
        [self.theta().len(), self.phi().len()]
    }

    /// The axes of one map: the [`shape`](Self::shape) of a rectangular grid, and otherwise the number of points.
    pub fn map_shape(&self) -> &[usize] {
        &self.geometry.shape
    }

    /// The unit vector of each point of a map.
    pub fn directions(&self) -> Vec<[T; 3]> {
        self.geometry.directions()
    }

    /// The quadrature weight of each point of a map. They add up to 4 pi. A grid that allows no analysis has none.
    pub fn weights(&self) -> Result<Vec<T>> {
        self.geometry.weights()
    }

    /// The map of each vector of an array, which is as for [`Layout::rotate`].
    ///
    /// The result has the array's other axes, and then that of a pair and those of a map. `F` is as for [`Layout::evaluate`].
    pub fn synthesis<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        data: &[E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Vec<F>> {
        let [before, after] = layout.other_axes(shape, axis)?;
        let (input, plan) =
            (Array::new(data, shape, axis)?, SpherePlan::with_options(self, layout, options)?);
        let mut out = zeros::<T, F>(element_count([before, after, self.map_shape()].concat()))?;
        apply_plan(&plan, Operation::Synthesis, input, &mut out).map(|()| out)
    }

    /// The coefficients of each map of an array whose `shape` ends in the grid's. They are complex if the layout or the
    /// maps are.
    ///
    /// It undoes a [`synthesis`](Self::synthesis) exactly. A grid that is of no known kind, or too coarse for that, is
    /// refused. Of a map with higher degrees than the layout, it gives the layout's part as well as the grid can tell it.
    ///
    /// HEALPix has no exact rule, and refines its result by [`Options::iterations`]. With three of those, a white spectrum is
    /// right to about 1e-6 up to l_max = 2 nside, and only to 0.1 at the limit of 3 nside - 1. Rings that are shorter than
    /// 2 m_max + 1 make a reduced grid inexact too. For least squares there is [`Layout::fit_on_grid`].
    pub fn analysis<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        values: &[F],
        shape: &[usize],
        options: &Options,
    ) -> Result<Vec<E>> {
        require_length("the values", values, element_count(shape.iter().copied()))?;
        let axis = shape.len().saturating_sub(self.map_shape().len());
        let [others, _] = other_axes(&self.geometry, shape, axis)?;
        let plan = SpherePlan::with_options(self, layout, options)?;
        plan.require_analysis()?;
        let mut out = zeros::<T, E>(element_count([others, layout.shape()].concat()))?;
        apply_plan(&plan, Operation::Analysis, Array::new(values, shape, axis)?, &mut out).map(|()| out)
    }
}

/// The axes of an array before and after those of its maps, which begin at `axis`.
fn other_axes<'a, T: Real>(
    grid: &GridGeometry<T>,
    shape: &'a [usize],
    axis: usize,
) -> Result<[&'a [usize]; 2]> {
    let (own, rest) = (&grid.shape, shape.get(axis..).unwrap_or_default());
    if let Some(after) = rest.strip_prefix(&own[..]) {
        return Ok([&shape[..axis], after]);
    }
    let found = rest.first().copied().unwrap_or_default();
    let nside = (found / 12).isqrt();
    let cure = match (0..shape.len()).find(|&axis| shape[axis..].starts_with(own)) {
        Some(axis) => format!("axis = {axis} would fit"),
        None if grid.nside().is_some() && 12 * nside * nside == found => {
            format!("make the grid with nside = {nside}")
        }
        None if grid.nside().is_some() => {
            format!("{found} pixels fit no nside, since a whole map has 12 nside^2")
        }
        None if own.len() == 2 && rest.starts_with(&[own[1], own[0]]) => {
            "transpose them, so that the longitudes come last".into()
        }
        None => "a map needs a value at each of its points".into(),
    };
    Err(invalid!("the values have the shape {shape:?}, but from axis {axis} the grid needs {own:?}: {cure}"))
}

impl<T: Real> fmt::Debug for SphereGrid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SphereGrid")
            .field("shape", &self.map_shape())
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
