//! Between a layout's coefficients and maps on a grid of latitudes and longitudes.

mod batch;
mod kept;
pub(crate) mod plan;

use std::fmt;
use std::sync::Arc;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, invalid};
use wigner_methods::{Coefficient, Options};
use wigner_transform::GridKind;
use wigner_transform::internal::GridGeometry;

use self::kept::KeptPlans;
use self::plan::{SpherePlan, with_kept_scratch};
use crate::describe::layout::Layout;

/// Rings of latitude with equally spaced longitudes, and the transforms between maps on them and coefficients.
///
/// A map is the row-major array `[ring][longitude]`. A transform takes O(l_max^3) operations, and heeds the common
/// [`Options`] and the spin. A grid keeps what its last four [`SpherePlan`]s have prepared, as far as that fits in 512 MiB,
/// until it and its clones are dropped. Threads may share it.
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
    geometry: Arc<GridGeometry<T>>,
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
        GridGeometry::from_lat_lon(lat, lon).map(Self::of)
    }

    fn of(geometry: GridGeometry<T>) -> Self {
        Self { geometry: Arc::new(geometry), kept: Arc::default() }
    }

    /// The kind of the rings, if they are of one.
    pub fn kind(&self) -> Option<GridKind> {
        self.geometry.kind()
    }

    /// The angle of each ring from the north pole, in radians.
    pub fn theta(&self) -> &[T] {
        self.geometry.theta()
    }

    /// The longitudes, in radians.
    pub fn phi(&self) -> &[T] {
        self.geometry.phi()
    }

    /// The numbers of rings and of longitudes.
    pub fn shape(&self) -> [usize; 2] {
        [self.theta().len(), self.phi().len()]
    }

    /// The unit vector of each point, ring after ring.
    pub fn directions(&self) -> Vec<[T; 3]> {
        let around: Vec<(T, T)> = self.phi().iter().map(T::sin_cos).collect();
        let ring = |theta: &T| {
            let (sin, cos) = theta.sin_cos();
            // In f32, pi is rounded up, and its sine would lead to the far side of the pole.
            around.iter().map(move |(y, x)| [sin.abs() * x, sin.abs() * y, cos.clone()])
        };
        self.theta().iter().flat_map(ring).collect()
    }

    /// The map of each vector of an array, which is as for [`Layout::rotate`].
    ///
    /// The result has the array's other axes, and then the grid's two. `F` is as for [`Layout::evaluate`].
    pub fn synthesis<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        data: &[E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Vec<F>> {
        let [before, after] = layout.other_axes(shape, axis)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        let plan = SpherePlan::with_options(self, layout, options)?;
        let mut out = zeros::<T, F>(element_count(before.iter().chain(after).copied().chain(self.shape())))?;
        with_kept_scratch(&plan, |scratch| plan.synthesis_into(data, shape, axis, &mut out, scratch))?;
        Ok(out)
    }

    /// The coefficients of each map of an array whose `shape` ends in the grid's. They are complex if the layout or the
    /// maps are.
    ///
    /// It undoes a [`synthesis`](Self::synthesis) exactly. A grid that is of no known kind, or too coarse for that, is
    /// refused. Of a map with higher degrees than the layout, it gives the layout's part as well as the grid can tell it.
    pub fn analysis<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        values: &[F],
        shape: &[usize],
        options: &Options,
    ) -> Result<Vec<E>> {
        let others = other_axes(self.shape(), shape)?;
        require_length("the values", values, element_count(shape.iter().copied()))?;
        let plan = SpherePlan::with_options(self, layout, options)?;
        plan.require_analysis()?;
        let mut out = zeros::<T, E>(element_count(others.iter().chain(layout.shape()).copied()))?;
        with_kept_scratch(&plan, |scratch| plan.analysis_into(values, shape, &mut out, scratch))?;
        Ok(out)
    }
}

fn other_axes([rings, around]: [usize; 2], shape: &[usize]) -> Result<&[usize]> {
    shape.strip_suffix(&[rings, around]).ok_or_else(|| {
        let cure = match shape {
            _ if shape.ends_with(&[around, rings]) => "transpose them, so that the longitudes come last",
            _ => "the last two axes must be the rings and the longitudes",
        };
        invalid!("the values have the shape {shape:?}, but the grid has {:?}: {cure}", [rings, around])
    })
}

impl<T: Real> fmt::Debug for SphereGrid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SphereGrid")
            .field("shape", &self.shape())
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
