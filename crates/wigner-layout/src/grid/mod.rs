//! Between a layout's coefficients and maps on a grid of latitudes and longitudes.

use std::fmt;
use std::sync::Arc;

use wigner_core::internal::{element_count, require_finite, require_length, zeros};
use wigner_core::{Error, Real, Result};
use wigner_methods::internal::{Settings, first_overflow_risk, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options};
use wigner_transform::GridKind;
use wigner_transform::internal::{Alm, GridGeometry, GridPlan};

use crate::describe::checks::NotFinite;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::{OnSphere, for_each_batch, require_output_parts};
use crate::evaluate::sources::as_complex;

/// Rings of latitude with equally spaced longitudes, and the transforms between maps on them and coefficients.
///
/// A map is the row-major array `[ring][longitude]`. A transform takes O(l_max^3) operations. Of the options, the spin,
/// the threads and the interrupt count. A grid is immutable, and threads may share it.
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
pub struct SphereGrid<T: Real>(Arc<GridGeometry<T>>);

impl<T: Real> SphereGrid<T> {
    /// So many rings from north to south, and so many longitudes round each, from `phi0` radians on.
    pub fn new(shape: [usize; 2], kind: GridKind, phi0: impl Real) -> Result<Self> {
        GridGeometry::new(shape, kind, &wigner_core::convert(&phi0)).map(|points| Self(Arc::new(points)))
    }

    /// From the coordinates of a file or a picture, in degrees and in the order of its rows and columns.
    ///
    /// Any latitudes serve for a synthesis. If they are those of a [`GridKind`] to 1e-4 degrees, from the north or from
    /// the south, they are taken to be exactly those. A kind with one pole may have the other one instead. The longitudes
    /// must be equally spaced, to 1e-3 degrees. They may start anywhere, descend, cover only a part of the circle, or
    /// repeat the first at the end.
    pub fn from_lat_lon<D: Real>(lat: &[D], lon: &[D]) -> Result<Self> {
        GridGeometry::from_lat_lon(lat, lon).map(|points| Self(Arc::new(points)))
    }

    /// The kind of the rings, if they are of one.
    pub fn kind(&self) -> Option<GridKind> {
        self.0.kind()
    }

    /// The angle of each ring from the north pole, in radians.
    pub fn theta(&self) -> &[T] {
        self.0.theta()
    }

    /// The longitudes, in radians.
    pub fn phi(&self) -> &[T] {
        self.0.phi()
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
        layout.require_parts(E::PARTS)?;
        layout.require_room_for_values(E::PARTS, F::PARTS)?;
        let settings = &Settings::without_method(options, "a synthesis")?;
        let field = OnSphere::new(layout, settings.spin, [E::PARTS, F::PARTS])?;
        let mut out = zeros::<T, F>(element_count(before.iter().chain(after).copied().chain(self.shape())))?;
        if !out.is_empty() {
            let line = after.iter().product::<usize>() * E::PARTS;
            layout.require_real_fields(E::reals(data), line)?;
            layout.require_usable("a coefficient", E::reals(data), line, NotFinite::PassOn)?;
            let data = layout.permute_axes(data, shape, axis, options)?;
            let vectors: Vec<&[T]> = layout.vectors(E::reals(&data), line, E::PARTS).collect();
            self.synthesise(&field, &vectors, line, F::reals_mut(&mut out), settings)?;
        }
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
        let others = self.other_axes(shape)?;
        require_length("the values", values, element_count(shape.iter().copied()))?;
        require_output_parts(E::PARTS, layout.parts_from_values("values", F::PARTS)?)?;
        let settings = &Settings::without_method(options, "an analysis")?;
        let field = OnSphere::new(layout, settings.spin, [E::PARTS, F::PARTS])?;
        let plan = self.0.analyser(field.shape(1), settings)?;
        let mut out = zeros::<T, E>(element_count(others.iter().chain(layout.shape()).copied()))?;
        self.analyse(&plan, &field, (F::reals(values), F::PARTS), E::reals_mut(&mut out), settings)?;
        layout.restore_axes(out, options)
    }

    fn other_axes<'a>(&self, shape: &'a [usize]) -> Result<&'a [usize]> {
        let [rings, around] = self.shape();
        shape.strip_suffix(&[rings, around]).ok_or_else(|| {
            let cure = match shape {
                _ if shape.ends_with(&[around, rings]) => "transpose them, so that the longitudes come last",
                _ => "the last two axes must be the rings and the longitudes",
            };
            Error::InvalidRequest {
                reason: format!(
                    "the values have the shape {shape:?}, but the grid has {:?}: {cure}",
                    self.shape()
                ),
            }
        })
    }

    /// How many of `count` maps go together, and about how many nanoseconds they take.
    fn batch(&self, field: &OnSphere<T>, count: usize) -> (usize, f64) {
        let [rings, around] = self.shape();
        let shape = field.shape(field.together(count, rings * around));
        (shape.channels, shape.ring_cost(rings / 2) + 5.0 * (rings * around * shape.components()) as f64)
    }

    fn synthesise(
        &self,
        field: &OnSphere<T>,
        vectors: &[&[T]],
        line: usize,
        out: &mut [T],
        settings: &Settings,
    ) -> Result<()> {
        let plan = self.0.synthesiser(field.shape(1), settings)?;
        let (together, cost) = self.batch(field, vectors.len());
        let batches = vectors.chunks(together).zip(out.chunks_mut(out.len() / vectors.len() * together));
        for_each_batch::<T, _>(batches, cost, settings, |(vectors, out), settings| {
            plan.synthesise(&field.gather(vectors, line)?, out, settings)
        })
    }

    fn analyse(
        &self,
        plan: &GridPlan<T>,
        field: &OnSphere<T>,
        (values, parts): (&[T], usize),
        out: &mut [T],
        settings: &Settings,
    ) -> Result<()> {
        let map = self.theta().len() * self.phi().len() * parts;
        let Some(row) = out.len().checked_div(values.len() / map) else { return Ok(()) };
        let (together, cost) = self.batch(field, values.len() / map);
        let batches = values.chunks(together * map).zip(out.chunks_mut(together * row));
        for_each_batch::<T, _>(batches, cost, settings, |(values, out), settings| {
            require_whole_map(values)?;
            let mut moments = Alm::zeros(field.shape(out.len() / row))?;
            if parts == moments.shape.parts() {
                plan.analyse(values, &mut moments, settings)?;
            } else {
                plan.analyse(&as_complex(values), &mut moments, settings)?;
            }
            field.scatter(&moments, out);
            Ok(())
        })
    }
}

fn require_whole_map<T: Real>(values: &[T]) -> Result<()> {
    let Some(place) = first_overflow_risk(values) else { return Ok(()) };
    require_finite("a value", &values[place]).map_err(|error| Error::InvalidRequest {
        reason: format!("{error}. For a map with gaps use the layout's fit, with the weight 0 there"),
    })?;
    refuse_overflow_risk("a value", &values[place..=place])
}

impl<T: Real> fmt::Debug for SphereGrid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SphereGrid")
            .field("shape", &self.shape())
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
