//! Between the axes of e3nn's layout and ours, for the jobs that have no directions or rotations to rename.

use std::borrow::Cow;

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
        self.turned_about_the_diagonal(-1.0, Cow::Borrowed(data), shape, axis, options)
    }

    /// Undoes [`permute_axes`](Self::permute_axes), for one vector after another.
    pub(crate) fn restore_axes<E: Coefficient<T>>(&self, data: Vec<E>, options: &Options) -> Result<Vec<E>> {
        let shape = [&[data.len() / self.length()], self.shape()].concat();
        Ok(self.turned_about_the_diagonal(1.0, Cow::Owned(data), &shape, 1, options)?.into_owned())
    }

    fn turned_about_the_diagonal<'a, E: Coefficient<T>>(
        &self,
        sense: f64,
        data: Cow<'a, [E]>,
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Cow<'a, [E]>> {
        if !self.cycled {
            return Ok(data);
        }
        let third_of_a_turn = Rotation::from_quaternion([1.0, sense, sense, sense].map(T::from_f64))?;
        let mut out = data.to_vec();
        let plan = LayoutPlan::with_options(self.clone(), options)?;
        plan.rotate_into(&data, shape, axis, &third_of_a_turn, &mut out, &mut Scratch::new())?;
        Ok(Cow::Owned(out))
    }
}
