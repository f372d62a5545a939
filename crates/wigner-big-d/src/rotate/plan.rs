//! Rotating an array of any layout.

use std::fmt;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result};
use wigner_methods::internal::{Settings, require_headroom};
use wigner_methods::{Options, Scratch};

use super::array::checks::{Screening, require_real_fields};
use super::array::geometry::Shapes;
use super::schedule::Scheduler;
use super::slots::Job;
use crate::{Coefficient, Layout, Rotations};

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
        let size = Shapes::new(self, shape, axis, rotations)?.result_size();
        require_length("the data", data, element_count(shape.iter().copied()))?;
        let mut out = zeros::<T, E>(size)?;
        let scheduler = Scheduler::new(self.l_max(), Settings::new(&Options::new())?)?;
        let array = Array { layout: self, shape, axis, rotations, screening: Screening::None };
        array.rotate(&scheduler, data, &mut out, &mut Scratch::new())?;
        Ok(out)
    }

    /// The shape of what [`rotate`](Self::rotate) returns.
    pub fn rotated_shape<'a>(
        &self,
        shape: &[usize],
        axis: usize,
        rotations: impl Into<Rotations<'a, T>>,
    ) -> Result<Vec<usize>> {
        Ok(Shapes::new(self, shape, axis, rotations.into())?.of_result().collect())
    }

    /// The same, before the rotations of a stack are made.
    #[doc(hidden)]
    pub fn shape_for_stack(&self, shape: &[usize], axis: usize, stack: &[usize]) -> Result<Vec<usize>> {
        self.rotated_shape(shape, axis, Rotations::outline(stack))
    }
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
    scheduler: Scheduler<T>,
    screening: Screening,
}

impl<T: Real> LayoutPlan<T> {
    /// A plan with the default options.
    pub fn new(layout: Layout<T>) -> Result<Self> {
        Self::with_options(layout, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(layout: Layout<T>, options: &Options) -> Result<Self> {
        let scheduler = Scheduler::new(layout.l_max(), Settings::without_method(options, "rotating")?)?;
        Ok(Self { layout, scheduler, screening: Screening::None })
    }

    #[doc(hidden)]
    pub fn screened(self, screening: Screening) -> Self {
        Self { screening, ..self }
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
        let array = Array {
            layout: &self.layout,
            shape,
            axis,
            rotations: rotations.into(),
            screening: self.screening,
        };
        array.rotate(&self.scheduler, data, out, scratch)
    }
}

impl<T: Real> fmt::Debug for LayoutPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LayoutPlan").field("shape", &self.layout.shape()).finish_non_exhaustive()
    }
}

/// A request, which every way of rotating goes through.
pub(super) struct Array<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub shape: &'a [usize],
    pub axis: usize,
    pub rotations: Rotations<'a, T>,
    pub screening: Screening,
}

impl<T: Real> Array<'_, T> {
    pub fn rotate<E: Coefficient<T>>(
        &self,
        scheduler: &Scheduler<T>,
        data: &[E],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let shapes = Shapes::new(self.layout, self.shape, self.axis, self.rotations)?;
        self.layout.require_parts(E::PARTS)?;
        require_length("the data", data, element_count(self.shape.iter().copied()))?;
        require_length("the output", out, shapes.result_size())?;
        if self.rotations.any_inverted() {
            self.layout.require_parity()?;
        }
        if out.is_empty() {
            return Ok(());
        }
        let (input, geometry) = (E::reals(data), &shapes.geometry(E::PARTS)?);
        let job = Job { layout: self.layout, geometry, rotations: self.rotations, input };
        if self.screening == Screening::Before {
            require_headroom("a coefficient", input)?;
        }
        require_real_fields(&job)?;
        let screened = scheduler.run(&job, E::reals_mut(out), scratch)?;
        if self.screening == Screening::Alongside && !screened {
            require_headroom("a coefficient", input)?;
        }
        Ok(())
    }
}
