//! The plan for the transforms between one layout and one grid.

use std::fmt;
use std::sync::Arc;

use wigner_core::internal::{element_count, require_finite, require_length};
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::{Settings, first_overflow_risk, refuse_overflow_risk, with_buffer};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_transform::internal::AlmShape;

use super::batch::Batch;
use super::kept::Prepared;
use super::{SphereGrid, other_axes};
use crate::describe::checks::NotFinite;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::{Operator, require_output_parts, without_pair};
use crate::rotate::axis_permutation::{into_own_axes, into_users_axes};

/// A reusable plan for the synthesis and the analysis of one [`Layout`] on one [`SphereGrid`], and for their transposes.
///
/// It holds the coefficients of the recurrences and the FFTs. With a [`Scratch`] that has served the same call before,
/// its methods allocate nothing. They do not touch `out` if they refuse their input. The
/// transposes pass NaN on, as a synthesis does. Threads may share a plan.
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

    /// A plan that heeds the common [`Options`], the spin and the iterations.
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
        self.apply(
            Operation::Synthesis,
            Array::new(data, shape, axis)?,
            (F::reals_mut(out), F::PARTS),
            scratch,
        )
    }

    /// [`SphereGrid::analysis`] into `out`, for an array whose maps begin at `axis`. A picture of shape `[H, W, 3]` has 0.
    pub fn analysis_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        values: &[F],
        shape: &[usize],
        axis: usize,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.apply(
            Operation::Analysis,
            Array::new(values, shape, axis)?,
            (E::reals_mut(out), E::PARTS),
            scratch,
        )
    }

    /// The transpose of the synthesis, whose arrays are as for an analysis.
    pub fn synthesis_transpose_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        values: &[F],
        shape: &[usize],
        axis: usize,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.apply(
            Operation::SynthesisTranspose,
            Array::new(values, shape, axis)?,
            (E::reals_mut(out), E::PARTS),
            scratch,
        )
    }

    /// The transpose of the analysis with its iterations, whose arrays are as for a synthesis.
    pub fn analysis_transpose_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        out: &mut [F],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.apply(
            Operation::AnalysisTranspose,
            Array::new(data, shape, axis)?,
            (F::reals_mut(out), F::PARTS),
            scratch,
        )
    }

    /// `out` comes with the reals in each of its elements.
    fn apply(
        &self,
        operation: Operation,
        input: Array<T>,
        out: (&mut [T], usize),
        scratch: &mut Scratch,
    ) -> Result<()> {
        match operation {
            Operation::Synthesis => self.write_maps(Operator::Synthesis, input, out, scratch),
            Operation::AnalysisTranspose => self.write_maps(Operator::Analysis, input, out, scratch),
            Operation::Analysis => self.write_coefficients(Operator::Analysis, input, out, scratch),
            Operation::SynthesisTranspose => {
                self.write_coefficients(Operator::Synthesis, input, out, scratch)
            }
        }
    }

    /// A synthesis or its transpose, for one function that is real unless the layout is complex.
    pub(crate) fn apply_to_one(&self, operation: Operation, reals: &[T], out: &mut [T]) -> Result<()> {
        let Prepared { layout, plan, .. } = &*self.prepared;
        let sides =
            [(layout.shape(), layout.kind.parts()), (&plan.geometry.shape[..], layout.kind.half_vectors())];
        let [(shape, parts), (_, of_out)] =
            if matches!(operation, Operation::Synthesis) { sides } else { [sides[1], sides[0]] };
        self.with_kept_scratch(|scratch| {
            self.apply(operation, Array { reals, parts, shape, axis: 0 }, (out, of_out), scratch)
        })
    }

    /// The cost of one synthesis.
    pub(crate) fn cost(&self, shape: AlmShape) -> f64 {
        self.prepared.plan.for_synthesis().cost(shape)
    }

    /// Lends `work` the scratch that the grid keeps with this plan, or a new one if that is in use or too large.
    fn with_kept_scratch<R>(&self, work: impl FnOnce(&mut Scratch) -> R) -> R {
        match self.prepared.scratch.as_ref().and_then(|(scratch, _)| scratch.try_lock().ok()) {
            Some(mut scratch) => work(&mut scratch),
            None => work(&mut Scratch::new()),
        }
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

    fn write_maps(
        &self,
        operator: Operator,
        data: Array<T>,
        (out, parts): (&mut [T], usize),
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Prepared { layout, rotator, plan, .. } = &*self.prepared;
        let [before, after] = layout.other_axes(data.shape, data.axis)?;
        layout.require_parts(data.parts)?;
        let batch = self.batch([data.parts, parts])?;
        without_pair(before, batch.field.vectors, self.settings.spin)?;
        require_output(out, parts, [before, after, &plan.geometry.shape])?;
        let line = after.iter().product::<usize>() * data.parts;
        if operator == Operator::Synthesis {
            layout.require_room_for_values(data.parts, parts)?;
            layout.require_real_fields(data.reals, line.max(1))?;
        }
        if out.is_empty() {
            return Ok(());
        }
        layout.require_usable("a coefficient", data.reals, line, NotFinite::PassOn)?;
        let Some(rotator) = rotator else {
            return batch.write_maps(operator, data.reals, line, out, scratch);
        };
        with_buffer(scratch, data.reals.len(), |rotated: &mut [T], scratch| {
            let shape = [before.iter().product(), layout.length(), line];
            rotator.rotate_into(data.reals, &shape, 1, &into_users_axes()?, rotated, scratch)?;
            batch.write_maps(operator, rotated, line, out, scratch)
        })
    }

    fn write_coefficients(
        &self,
        operator: Operator,
        values: Array<T>,
        (out, parts): (&mut [T], usize),
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Prepared { layout, rotator, plan, .. } = &*self.prepared;
        let [before, after] = other_axes(&plan.geometry, values.shape, values.axis)?;
        require_output_parts(parts, layout.parts_from_values("values", values.parts)?)?;
        let batch = self.batch([parts, values.parts])?;
        without_pair(before, batch.field.vectors, self.settings.spin)?;
        require_output(out, parts, [before, after, layout.shape()])?;
        if operator == Operator::Analysis {
            self.require_analysis()?;
            require_whole_maps(values.reals)?;
        }
        let inner = after.iter().product();
        let Some(rotator) = rotator else {
            return batch.write_coefficients(operator, values.reals, inner, out, scratch);
        };
        with_buffer(scratch, out.len(), |found: &mut [T], scratch| {
            batch.write_coefficients(operator, values.reals, inner, found, scratch)?;
            let shape = [out.len() / layout.length() / parts, layout.length(), parts];
            rotator.rotate_into(found, &shape, 1, &into_own_axes()?, out, scratch)
        })
    }
}

/// What a plan can do.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "they are the plan's methods")]
pub enum Operation {
    Synthesis,
    Analysis,
    SynthesisTranspose,
    AnalysisTranspose,
}

/// A user's array, with the axis where its coefficients or its maps begin.
#[derive(Clone, Copy)]
pub struct Array<'a, T> {
    reals: &'a [T],
    /// The reals in an element.
    parts: usize,
    shape: &'a [usize],
    axis: usize,
}

impl<'a, T: Real> Array<'a, T> {
    /// Refuses elements that do not fill the shape.
    pub fn new<E: Coefficient<T>>(elements: &'a [E], shape: &'a [usize], axis: usize) -> Result<Self> {
        require_length("the data", elements, element_count(shape.iter().copied()))?;
        Ok(Self { reals: E::reals(elements), parts: E::PARTS, shape, axis })
    }
}

/// Does an operation of a plan, with the working memory that its grid keeps.
pub fn apply_plan<T: Real, E: Coefficient<T>>(
    plan: &SpherePlan<T>,
    operation: Operation,
    input: Array<T>,
    out: &mut [E],
) -> Result<()> {
    plan.with_kept_scratch(|scratch| plan.apply(operation, input, (E::reals_mut(out), E::PARTS), scratch))
}

/// Refuses an output, in elements of `parts` reals, that does not have these axes.
fn require_output<T>(out: &[T], parts: usize, axes: [&[usize]; 3]) -> Result<()> {
    require_length(
        "the output",
        &out[..out.len() / parts],
        element_count(axes.into_iter().flatten().copied()),
    )
}

fn require_whole_maps<T: Real>(values: &[T]) -> Result<()> {
    let Some(place) = first_overflow_risk(values) else { return Ok(()) };
    require_finite("a value", &values[place]).map_err(|error| {
        invalid!("{error}. For a map with gaps use the layout's fit, with the weight 0 there")
    })?;
    refuse_overflow_risk("a value", &values[place..=place])
}

impl<T: Real> fmt::Debug for SpherePlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SpherePlan")
            .field("l_max", &self.prepared.layout.l_max())
            .field("spin", &self.settings.spin)
            .finish_non_exhaustive()
    }
}
