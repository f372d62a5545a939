//! Rows of a layout at directions: its basis, point sources, and their weighted sums.

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, ensure};
use wigner_methods::internal::{Settings, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_transform::internal::{DirectionAt, Sampler};

use super::by_transform::{cost_by_table, cost_by_transform};
use super::directions::{is_direction, require_directions};
use super::harmonics::{Harmonics, RowKind};
use super::pairs::Pairs;
use super::rows_product::multiply_rows;
use super::spin_weighted::SpinHarmonics;
use crate::describe::layout::{Kind, Layout};
use crate::describe::on_sphere::{OnSphere, for_each_batch, require_output_parts};

/// The most reals in a table of point sources that weights are multiplied with.
const LARGEST_TABLE: usize = 1 << 20;

impl<T: Real> Layout<T> {
    /// For each direction in turn, the function that each entry stands for: the design matrix of a fit.
    ///
    /// A row times a vector is what [`evaluate`](Self::evaluate) gives. It heeds the common [`Options`] and the spin. The layouts of real
    /// fields with m >= 0, such as `healpy`, have none, since their values are not linear in complex entries.
    ///
    /// ```
    /// use wigner_big_d::{Layout, Options};
    /// let row: Vec<f64> = Layout::<f64>::geomagnetic(1)?.basis(&[[3.0, 0.0, 4.0]], &Options::new())?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(row[..], [0.8, 0.6, 0.0], epsilon = 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn basis<E: Coefficient<T>, D: Real>(
        &self,
        directions: &[[D; 3]],
        options: &Options,
    ) -> Result<Vec<E>> {
        ensure!(
            self.kind != Kind::Field,
            "this layout has no basis, since its values are not linear in its complex entries: use that of real_harmonics or complex_harmonics, and convert"
        );
        let mut out = zeros::<T, E>(element_count([directions.len(), self.length()]))?;
        self.rows_into(RowKind::Basis, directions, &mut out, options)?;
        Ok(out)
    }

    /// For each direction in turn, the coefficients of a delta function there: an ambisonic encoder, a distant light.
    ///
    /// This is not the design matrix of a fit, unless the layout is real and orthonormal: see [`basis`](Self::basis).
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let from_the_left: Vec<f64> = Layout::<f64>::ambix(1)?.point_source(&[[0.0, 1.0, 0.0]])?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(from_the_left[..], [1.0, 1.0, 0.0, 0.0], epsilon = 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn point_source<E: Coefficient<T>, D: Real>(&self, directions: &[[D; 3]]) -> Result<Vec<E>> {
        let mut out = zeros::<T, E>(element_count([directions.len(), self.length()]))?;
        self.point_source_into(directions, &mut out, &Options::new())?;
        Ok(out)
    }

    /// [`point_source`](Self::point_source) into `out`. It heeds the common [`Options`] and the spin.
    pub fn point_source_into<E: Coefficient<T>, D: Real>(
        &self,
        directions: &[[D; 3]],
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        self.rows_into(RowKind::PointSource, directions, out, options)
    }

    /// The sum of the point sources, each times its weight: the adjoint of evaluating, in orthonormal coefficients.
    ///
    /// `weights` holds `count` rows, with a weight for each direction, and the result has a vector for each row. Its
    /// elements are complex if the layout or the weights are. It heeds the common [`Options`], the spin and the tolerance. A
    /// direction whose weights are all 0 is ignored, even if it is zero or NaN. With a spin and a layout of real
    /// fields, every two rows are a pair, as on a [`SphereGrid`](crate::SphereGrid).
    ///
    /// ```
    /// use wigner_big_d::{Layout, Options};
    /// let (left, above) = ([0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    /// let mix: Vec<f64> = Layout::<f64>::ambix(1)?.weighted_point_source(&[left, above], &[2.0, 3.0], 1, &Options::new())?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(mix[..], [5.0, 2.0, 3.0, 0.0], epsilon = 1e-14);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn weighted_point_source<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        directions: &[[D; 3]],
        weights: &[F],
        count: usize,
        options: &Options,
    ) -> Result<Vec<E>> {
        require_length("the weights", weights, element_count([count, directions.len()]))?;
        require_output_parts(E::PARTS, self.parts_from_values("weights", F::PARTS)?)?;
        let spin = Settings::without_method(options, "evaluating")?.spin;
        if self.takes_pairs(spin) {
            let pairs = Pairs::new(self, spin, [E::PARTS, F::PARTS])?;
            let weights = pairs.complex_values(F::reals(weights), directions.len())?;
            return pairs.split(
                &pairs.complex.weighted_point_source(directions, &weights, count / 2, options)?,
                options,
            );
        }
        require_directions(directions, |point| {
            let mut own = F::reals(weights).chunks_exact(F::PARTS).skip(point).step_by(directions.len());
            own.any(|weight| !weight.iter().all(T::is_zero))
        })?;
        refuse_overflow_risk("a weight", F::reals(weights))?;
        let mut out = zeros::<T, E>(element_count([count, self.length()]))?;
        let pole = [D::zero(), D::zero(), D::one()];
        let direction = |index: usize| {
            self.in_our_axes(if is_direction(&directions[index]) { &directions[index] } else { &pole })
        };
        self.sum_sources(
            (F::reals(weights), F::PARTS),
            directions.len(),
            &direction,
            E::reals_mut(&mut out),
            options,
        )?;
        Ok(out)
    }

    fn rows_into<E: Coefficient<T>, D: Real>(
        &self,
        kind: RowKind,
        directions: &[[D; 3]],
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        require_length("the output", out, element_count([directions.len(), self.length()]))?;
        self.require_parts(E::PARTS)?;
        require_directions(directions, |_| true)?;
        self.write_rows(
            kind,
            &|index| self.in_our_axes(&directions[index]),
            E::reals_mut(out),
            E::PARTS,
            options,
        )
    }

    /// Fills `out` with the row of each direction, in entries of `parts` reals.
    pub(crate) fn write_rows(
        &self,
        kind: RowKind,
        direction: DirectionAt<T>,
        out: &mut [T],
        parts: usize,
        options: &Options,
    ) -> Result<()> {
        match Settings::without_method(options, "evaluating")?.spin {
            spin if spin.twice() == 0 => {
                Harmonics::new(self, direction, options)?.write_rows(kind, out, parts)
            }
            spin => SpinHarmonics::new(self, kind, spin, options)?.write_rows(direction, out),
        }
    }

    /// The weights have `weight_parts` reals each. `out` must be zero.
    fn sum_sources(
        &self,
        (weights, weight_parts): (&[T], usize),
        points: usize,
        direction: DirectionAt<T>,
        out: &mut [T],
        options: &Options,
    ) -> Result<()> {
        let settings = &Settings::without_method(options, "evaluating")?;
        let parts = weight_parts.max(self.kind.parts());
        let field = OnSphere::new(self, settings.spin, [parts, weight_parts])?;
        if weights.is_empty() {
            return Ok(());
        }
        let row = self.length() * parts;
        let count = out.len() / row;
        let by_transform = cost_by_transform(&field, count, points, settings);
        if points.saturating_mul(row) <= LARGEST_TABLE
            && cost_by_table(&field, count + 30, points) < by_transform
        {
            let mut table = zeros::<T, T>((points * row) as u128)?;
            self.write_rows(RowKind::PointSource, direction, &mut table, parts, options)?;
            if weight_parts == 2 {
                table =
                    table.chunks_exact(row).flat_map(|row| row.iter().cloned().chain(times_i(row))).collect();
            }
            return multiply_rows(weights, points * weight_parts, &table, out, settings, &|_| Ok(None));
        }
        let together = field.together(count, points);
        let sampler = Sampler::new(field.shape(together), points, direction, settings)?;
        let batches = weights.chunks(together * points * weight_parts).zip(out.chunks_mut(together * row));
        let cost = by_transform * together as f64 / count as f64;
        for_each_batch::<T, _>(batches, cost, settings, &mut Scratch::new(), |(weights, out), settings, _| {
            if weight_parts == field.shape(1).parts() {
                return field.add_sources(&sampler, weights, out, settings);
            }
            let complex: Vec<T> = weights.iter().flat_map(|x| [x.clone(), T::zero()]).collect();
            field.add_sources(&sampler, &complex, out, settings)
        })
    }
}

/// The reals of complex numbers, times i.
pub(crate) fn times_i<T: Real>(reals: &[T]) -> impl Iterator<Item = T> {
    reals.chunks_exact(2).flat_map(|z| [-z[1].clone(), z[0].clone()])
}
