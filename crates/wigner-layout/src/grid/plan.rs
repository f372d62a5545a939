//! The plan for the transforms between one layout and one grid.

use std::array::from_fn;
use std::fmt;
use std::sync::Arc;

use wigner_core::internal::{element_count, require_finite, require_length};
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::{Settings, first_overflow_risk, refuse_overflow_risk, with_buffer};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_transform::internal::MOST_CHANNELS;

use super::batch::Batch;
use super::kept::Prepared;
use super::{SphereGrid, other_axes};
use crate::describe::checks::NotFinite;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::{Operator, for_each_batch, require_output_parts};
use crate::rotate::axis_permutation::{into_own_axes, into_users_axes};

/// A reusable plan for the synthesis and the analysis of one [`Layout`] on one [`SphereGrid`], and for their transposes.
///
/// It holds the coefficients of the recurrences and the FFTs. With a [`Scratch`] that has served the same call before,
/// its methods allocate nothing. They do not touch `out` if they refuse their input. Threads may share a plan.
///
/// The transposes are those of the maps between the real and imaginary parts as they are stored, so for complex numbers
/// they are the conjugate transposes. They are the derivatives that a gradient needs.
///
/// ```
/// use wigner_big_d::{GridKind, Layout, Scratch, SphereGrid, SpherePlan};
/// let grid = SphereGrid::<f64>::new([3, 4], GridKind::Poles, 0.0)?;
/// let plan = SpherePlan::new(&grid, &Layout::geomagnetic(1)?)?;
/// let (mut map, scratch) = ([0.0; 12], &mut Scratch::new());
/// plan.synthesis_into(&[2.0, 0.0, 0.0], &[3], 0, &mut map, scratch)?;
/// assert!((map[0] - 2.0).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone)]
pub struct SpherePlan<T: Real> {
    prepared: Arc<Prepared<T>>,
    settings: Settings,
}

impl<T: Real> SpherePlan<T> {
    /// A plan with the default options.
    pub fn new(grid: &SphereGrid<T>, layout: &Layout<T>) -> Result<Self> {
        Self::with_options(grid, layout, &Options::new())
    }

    /// A plan that heeds the common [`Options`] and the spin.
    pub fn with_options(grid: &SphereGrid<T>, layout: &Layout<T>, options: &Options) -> Result<Self> {
        let settings = Settings::without_method(options, "a transform on a grid")?;
        Ok(Self { prepared: grid.prepared(layout, options, &settings)?, settings })
    }

    /// [`SphereGrid::synthesis`] into `out`.
    pub fn synthesis_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        out: &mut [F],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.write_maps(Operator::Synthesis, (data, shape, axis), out, scratch)
    }

    /// [`SphereGrid::analysis`] into `out`.
    pub fn analysis_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        values: &[F],
        shape: &[usize],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.write_coefficients(Operator::Analysis, (values, shape), out, scratch)
    }

    /// The transpose of the synthesis, whose arrays are as for an analysis.
    pub fn synthesis_transpose_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        values: &[F],
        shape: &[usize],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.write_coefficients(Operator::Synthesis, (values, shape), out, scratch)
    }

    /// The transpose of the analysis, whose arrays are as for a synthesis.
    pub fn analysis_transpose_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        out: &mut [F],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.write_maps(Operator::Analysis, (data, shape, axis), out, scratch)
    }

    /// Refuses a grid that allows no analysis.
    pub(super) fn require_analysis(&self) -> Result<()> {
        self.prepared.plan.for_analysis(&self.settings).map(drop)
    }

    /// For entries and values of so many reals.
    fn batch(&self, parts: [usize; 2]) -> Result<Batch<'_, T>> {
        let Self { prepared, settings } = self;
        Ok(Batch { plan: &prepared.plan, field: prepared.field(parts)?, parts: parts[1], settings })
    }

    fn write_maps<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        operator: Operator,
        (data, shape, axis): (&[E], &[usize], usize),
        out: &mut [F],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Prepared { layout, rotator, plan, .. } = &*self.prepared;
        let [before, after] = layout.other_axes(shape, axis)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length(
            "the output",
            out,
            element_count(before.iter().chain(after).copied().chain([plan.geometry.points()])),
        )?;
        layout.require_parts(E::PARTS)?;
        if operator == Operator::Synthesis {
            layout.require_room_for_values(E::PARTS, F::PARTS)?;
        }
        let batch = self.batch([E::PARTS, F::PARTS])?;
        if out.is_empty() {
            return Ok(());
        }
        let line = after.iter().product::<usize>() * E::PARTS;
        if operator == Operator::Synthesis {
            layout.require_real_fields(E::reals(data), line)?;
        }
        layout.require_usable("a coefficient", E::reals(data), line, NotFinite::PassOn)?;
        let out = F::reals_mut(out);
        let Some(rotator) = rotator else {
            return maps_in_batches(batch, operator, E::reals(data), line, out, scratch);
        };
        with_buffer(scratch, data.len(), |rotated: &mut [E], scratch| {
            rotator.rotate_into(data, shape, axis, &into_users_axes()?, rotated, scratch)?;
            maps_in_batches(batch, operator, E::reals(rotated), line, out, scratch)
        })
    }

    fn write_coefficients<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        operator: Operator,
        (values, shape): (&[F], &[usize]),
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Prepared { layout, rotator, plan, .. } = &*self.prepared;
        let others = other_axes([plan.geometry.theta().len(), plan.geometry.phi().len()], shape)?;
        require_length("the values", values, element_count(shape.iter().copied()))?;
        require_length("the output", out, element_count(others.iter().chain(layout.shape()).copied()))?;
        require_output_parts(E::PARTS, layout.parts_from_values("values", F::PARTS)?)?;
        let batch = self.batch([E::PARTS, F::PARTS])?;
        let values = F::reals(values);
        require_whole_maps(values)?;
        let Some(rotator) = rotator else {
            return coefficients_in_batches(batch, operator, values, E::reals_mut(out), scratch);
        };
        with_buffer(scratch, out.len(), |found: &mut [E], scratch| {
            coefficients_in_batches(batch, operator, values, E::reals_mut(found), scratch)?;
            rotator.rotate_into(
                found,
                &[out.len() / layout.length(), layout.length()],
                1,
                &into_own_axes()?,
                out,
                scratch,
            )
        })
    }
}

/// How many of the functions with so many reals go together, and what that costs.
fn batch_size<T: Real>(batch: &Batch<T>, operator: Operator, reals: usize) -> Result<(usize, f64)> {
    let together = batch.field.together(reals / batch.map_length(), batch.plan.geometry.points());
    Ok((together, batch.transform(operator)?.cost(batch.field.shape(together))))
}

/// The entries of `data` are `line` reals apart.
fn maps_in_batches<T: Real>(
    batch: Batch<T>,
    operator: Operator,
    data: &[T],
    line: usize,
    out: &mut [T],
    scratch: &mut Scratch,
) -> Result<()> {
    let (together, cost) = batch_size(&batch, operator, out.len())?;
    let batches = out.chunks_mut(together * batch.map_length()).enumerate();
    for_each_batch::<T, _>(batches, cost, batch.settings, scratch, |(number, out), settings, scratch| {
        let count = out.len() / batch.map_length();
        let inner = line / batch.field.parts;
        let vectors: [_; MOST_CHANNELS] = from_fn(|index| {
            let function = number * together + index.min(count - 1);
            &data[function / inner * inner * batch.field.reals() + function % inner * batch.field.parts..]
        });
        Batch { settings, ..batch }.write_maps(operator, &vectors[..count], line, out, scratch)
    })
}

fn coefficients_in_batches<T: Real>(
    batch: Batch<T>,
    operator: Operator,
    values: &[T],
    out: &mut [T],
    scratch: &mut Scratch,
) -> Result<()> {
    let (together, cost) = batch_size(&batch, operator, values.len())?;
    let batches =
        values.chunks(together * batch.map_length()).zip(out.chunks_mut(together * batch.field.reals()));
    for_each_batch::<T, _>(batches, cost, batch.settings, scratch, |(maps, out), settings, scratch| {
        out.fill(T::zero());
        Batch { settings, ..batch }.add_coefficients(operator, maps, out, scratch)
    })
}

fn require_whole_maps<T: Real>(values: &[T]) -> Result<()> {
    let Some(place) = first_overflow_risk(values) else { return Ok(()) };
    require_finite("a value", &values[place]).map_err(|error| {
        invalid!("{error}. For a map with gaps use the layout's fit, with the weight 0 there")
    })?;
    refuse_overflow_risk("a value", &values[place..=place])
}

/// Lends `work` the scratch that the grid keeps with this plan, or a new one if that is in use or too large.
pub fn with_kept_scratch<T: Real, R>(plan: &SpherePlan<T>, work: impl FnOnce(&mut Scratch) -> R) -> R {
    match plan.prepared.scratch.as_ref().and_then(|(scratch, _)| scratch.try_lock().ok()) {
        Some(mut scratch) => work(&mut scratch),
        None => work(&mut Scratch::new()),
    }
}

impl<T: Real> fmt::Debug for SpherePlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SpherePlan")
            .field("l_max", &self.prepared.layout.l_max())
            .field("spin", &self.settings.spin)
            .finish_non_exhaustive()
    }
}
