//! Rotating an array of any layout.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::{Settings, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options, Scratch};

use super::choose::Problem;
use super::engine::{AnyRotator, rotate_engine};
use super::packing::Job;
use super::packing::checks::OverflowCheck;
use super::packing::geometry::Geometry;
use super::recipe::Recipe;
use super::threads::with_tasks;
use crate::array::broadcast::{Broadcast, StackShape};
use crate::array::stack::Rotations;
use crate::describe::layout::Layout;

impl<T: Real> Layout<T> {
    /// Rotates a row-major array of this `shape`, whose coefficients run along `axis`. The field f becomes f(R^-1 x).
    ///
    /// A stack of rotations lines up with the other axes from the left, and axes of length 1
    /// broadcast; data with no other axes gain the stack's in front. The result has the shape of
    /// [`rotated_shape`](Self::rotated_shape). NaN in the data stays within its own degree and vector.
    pub fn rotate<'a, E: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        rotations: impl Into<Rotations<'a, T>>,
    ) -> Result<Vec<E>> {
        let rotations = rotations.into();
        let size = element_count(self.rotated_shape(shape, axis, rotations)?);
        require_length("the data", data, element_count(shape.iter().copied()))?;
        let mut out = zeros::<T, E>(size)?;
        let array = GivenArray { layout: self, shape, axis, rotations };
        Rotator::new(self.l_max(), &Options::new())?.rotate(&array, data, &mut out, &mut Scratch::new())?;
        Ok(out)
    }

    /// The shape of what [`rotate`](Self::rotate) returns.
    pub fn rotated_shape<'a>(
        &self,
        shape: &[usize],
        axis: usize,
        rotations: impl Into<Rotations<'a, T>>,
    ) -> Result<Vec<usize>> {
        Ok(self.line_up(shape, axis, rotations.into().shape)?.result_shape(self.rotated_axes()).collect())
    }

    pub(super) fn line_up<'a>(
        &self,
        shape: &'a [usize],
        axis: usize,
        stack: StackShape<'a>,
    ) -> Result<Broadcast<'a>> {
        Broadcast::new(self.other_axes(shape, axis)?, stack, |stack, others| {
            format!(
                "a stack of rotations of shape {stack:?} does not line up with the data's other axes, {others:?}: from the left, each length must be the same or 1"
            )
        })
    }

    /// The axes of one rotated vector.
    fn rotated_axes(&self) -> &[usize] {
        if self.shape.len() == 1 { std::slice::from_ref(&self.result_length) } else { &self.shape }
    }
}

/// [`Layout::rotated_shape`], before the rotations of a stack are made.
pub fn shape_for_stack<T: Real>(
    layout: &Layout<T>,
    shape: &[usize],
    axis: usize,
    stack: &[usize],
) -> Result<Vec<usize>> {
    Ok(layout.line_up(shape, axis, StackShape::Axes(stack))?.result_shape(layout.rotated_axes()).collect())
}

/// A reusable plan that rotates arrays of one [`Layout`]. It is immutable, and threads may share it.
///
/// ```
/// use wigner_big_d::{Layout, LayoutPlan, Options, Rotation, Scratch};
/// let plan = LayoutPlan::with_options(Layout::<f32>::ambix(1)?, &Options::new().threads(1))?;
/// let (front, mut left) = ([[1.0; 256], [0.0; 256], [0.0; 256], [1.0; 256]].concat(), [0.0_f32; 1024]);
/// let turn = Rotation::from_euler(std::f32::consts::FRAC_PI_2, 0.0, 0.0)?;
/// plan.rotate_into(&front, &[4, 256], 0, &turn, &mut left, &mut Scratch::new())?;
/// assert!((left[256] - 1.0).abs() < 1e-6);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub struct LayoutPlan<T: Real> {
    layout: Layout<T>,
    rotator: Rotator<T>,
}

impl<T: Real> LayoutPlan<T> {
    /// A plan with the default options.
    pub fn new(layout: Layout<T>) -> Result<Self> {
        Self::with_options(layout, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(layout: Layout<T>, options: &Options) -> Result<Self> {
        Ok(Self { rotator: Rotator::new(layout.l_max(), options)?, layout })
    }

    /// The recipe that data of this shape would take, and then all that could serve. There must be some data.
    #[doc(hidden)]
    pub fn recipes<E: Coefficient<T>>(
        &self,
        shape: &[usize],
        axis: usize,
        rotations: Rotations<T>,
    ) -> Result<(Recipe, Vec<Recipe>)> {
        let geometry =
            Geometry::new(&self.layout, &self.layout.line_up(shape, axis, rotations.shape)?, E::PARTS)?;
        let problem = self.rotator.problem(&self.layout, &geometry);
        Ok((problem.choose().0, problem.all_recipes()))
    }

    /// For tests and timings. The recipe must be one of [`recipes`](Self::recipes) for the data that follow.
    #[doc(hidden)]
    pub fn force(&mut self, recipe: Recipe) {
        self.rotator.forced = Some(recipe);
    }

    /// The layout.
    pub fn layout(&self) -> &Layout<T> {
        &self.layout
    }

    /// [`Layout::rotate`] into `out`, which is not touched if the input is refused.
    pub fn rotate_into<'a, E: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        rotations: impl Into<Rotations<'a, T>>,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let array = GivenArray { layout: &self.layout, shape, axis, rotations: rotations.into() };
        self.rotator.rotate(&array, data, out, scratch)
    }
}

/// Says when a plan refuses data that could overflow.
pub fn set_overflow_check<T: Real>(plan: &mut LayoutPlan<T>, overflow_check: OverflowCheck) {
    plan.rotator.overflow_check = overflow_check;
}

impl<T: Real> fmt::Debug for LayoutPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LayoutPlan").field("shape", &self.layout.shape()).finish_non_exhaustive()
    }
}

/// What is to be rotated, apart from the numbers.
struct GivenArray<'a, T: Real> {
    layout: &'a Layout<T>,
    shape: &'a [usize],
    axis: usize,
    rotations: Rotations<'a, T>,
}

/// Rotates any layout up to one degree.
struct Rotator<T: Real> {
    engine: Box<AnyRotator<T>>,
    settings: Settings,
    overflow_check: OverflowCheck,
    forced: Option<Recipe>,
}

impl<T: Real> Rotator<T> {
    fn new(l_max: Spin, options: &Options) -> Result<Self> {
        let settings = Settings::without_method(options, "rotating")?;
        Ok(Self {
            engine: rotate_engine(l_max, &settings)?,
            settings,
            overflow_check: OverflowCheck::None,
            forced: None,
        })
    }

    fn problem<'a>(&self, layout: &'a Layout<T>, geometry: &'a Geometry) -> Problem<'a, T> {
        Problem { layout, geometry, registers: self.engine.registers() }
    }

    fn rotate<E: Coefficient<T>>(
        &self,
        array: &GivenArray<T>,
        data: &[E],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let GivenArray { layout, shape, axis, rotations } = *array;
        let broadcast = layout.line_up(shape, axis, rotations.shape)?;
        layout.require_parts(E::PARTS)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the output", out, element_count(broadcast.result_shape(layout.rotated_axes())))?;
        if rotations.any_inverted() {
            layout.require_parity()?;
        }
        if out.is_empty() {
            return Ok(());
        }
        let geometry = &Geometry::new(layout, &broadcast, E::PARTS)?;
        let (best, cost) = self.problem(layout, geometry).choose();
        let job = Job {
            layout,
            geometry,
            rotations,
            input: E::reals(data),
            settings: &self.settings,
            checks_overflow: self.overflow_check == OverflowCheck::Alongside,
            recipe: self.forced.unwrap_or(best),
        };
        self.run(&job, cost, E::reals_mut(out), scratch)
    }

    fn run(&self, job: &Job<T>, cost: f64, out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        if self.overflow_check == OverflowCheck::Before {
            refuse_overflow_risk("a coefficient", job.input)?;
        }
        job.layout.require_real_fields(job.input, job.geometry.entry.input)?;
        let workers = self.settings.workers::<T>(cost);
        let is_clean = AtomicBool::new(true);
        with_tasks(job, workers.count, out, &mut |tasks| {
            workers.run_in(scratch, tasks, |mut task, scratch| {
                is_clean.fetch_and(self.engine.perform(job, &mut task, scratch)?, Ordering::Relaxed);
                if task.blocks.start == 0 {
                    job.pass_on_gaps(task.vectors, &mut task.window);
                }
                Ok(())
            })
        })?;
        if job.checks_overflow && !is_clean.into_inner() {
            refuse_overflow_risk("a coefficient", job.input)?;
        }
        Ok(())
    }
}
