//! Between the axes of e3nn's layout and ours, for the jobs that have no directions or rotations to rename.

use std::borrow::Cow;

use wigner_core::internal::zeros;
use wigner_core::{Real, Result};
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_rotation::Rotation;

use super::plan::LayoutPlan;
use crate::describe::layout::Layout;

impl<T: Real> Layout<T> {
    /// The coefficients of the same functions, for harmonics in the user's own axes.
    pub(crate) fn permute_axes<'a, E: Coefficient<T>>(
        &self,
        data: &'a [E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Cow<'a, [E]>> {
        if !self.permutes_axes {
            return Ok(Cow::Borrowed(data));
        }
        let mut out = zeros::<T, E>(data.len() as u128)?;
        let plan = axis_rotator(self, options)?;
        plan.rotate_into(data, shape, axis, &into_users_axes()?, &mut out, &mut Scratch::new())?;
        Ok(Cow::Owned(out))
    }
}

/// The plan for the two rotations below, which are too little work for threads.
pub(crate) fn axis_rotator<T: Real>(layout: &Layout<T>, options: &Options) -> Result<LayoutPlan<T>> {
    LayoutPlan::with_options(layout.clone(), &options.clone().threads(1))
}

/// The rotation by a third of a turn about (1, 1, 1) that takes e3nn's coefficients to harmonics in the user's axes.
pub(crate) fn into_users_axes<T: Real>() -> Result<Rotation<T>> {
    Rotation::from_quaternion([1.0, -1.0, -1.0, -1.0].map(T::from_f64))
}

/// Its inverse.
pub(crate) fn into_own_axes<T: Real>() -> Result<Rotation<T>> {
    Rotation::from_quaternion([1.0; 4].map(T::from_f64))
}
