//! Rotating an array of the crate ndarray.

use ndarray::{ArrayBase, ArrayD, Data, Dimension};
use wigner_core::{Real, Result};
use wigner_methods::Coefficient;

use crate::array::stack::Rotations;
use crate::describe::layout::Layout;

impl<T: Real> Layout<T> {
    /// [`rotate`](Self::rotate) for an array or a view of ndarray, with any strides. It needs the feature `ndarray`.
    pub fn rotate_array<'a, E: Coefficient<T>>(
        &self,
        data: &ArrayBase<impl Data<Elem = E>, impl Dimension>,
        axis: usize,
        rotations: impl Into<Rotations<'a, T>>,
    ) -> Result<ArrayD<E>> {
        let rotations = rotations.into();
        let row_major = data.as_standard_layout();
        let entries = row_major.as_slice().expect("an array in the standard layout is one slice");
        let rotated = self.rotate(entries, data.shape(), axis, rotations)?;
        let shape = self.rotated_shape(data.shape(), axis, rotations)?;
        Ok(ArrayD::from_shape_vec(shape, rotated).expect("the result has the rotated shape"))
    }
}
