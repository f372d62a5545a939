//! One rotation or many, as a layout takes them.

use wigner_core::internal::{element_count, require_length};
use wigner_core::{Real, Result};
use wigner_rotation::Rotation;

use super::broadcast::StackShape;

/// The rotations that turn an array: one for all of it, or a stack that lines up with its other
/// axes from the left. `&Rotation`, a slice and `&Vec` convert to it.
///
/// ```
/// use wigner_big_d::{Layout, Rotation, Rotations};
/// let (rotation, inverted) = Rotation::from_orthogonal([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]])?;
/// let flags = [inverted];
/// let mirror = Rotations::from(&rotation).inverted(&flags)?;
/// let [_, _, z, _] = Layout::<f64>::ambix(1)?.rotate(&[0.0, 0.0, 1.0, 0.0], &[4], 0, mirror)?[..] else { panic!() };
/// assert!((z + 1.0_f64).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Debug)]
pub struct Rotations<'a, T: Real> {
    pub(crate) list: &'a [Rotation<T>],
    pub(crate) shape: StackShape<'a>,
    /// Empty if none is.
    inverted: &'a [bool],
}

impl<'a, T: Real> Rotations<'a, T> {
    /// The same rotations as a stack of this shape, in row-major order.
    pub fn with_shape(self, shape: &'a [usize]) -> Result<Self> {
        require_length("the stack of rotations", self.list, element_count(shape.iter().copied()))?;
        Ok(Self { shape: StackShape::Axes(shape), ..self })
    }

    /// Follows each rotation whose flag is set by the inversion x -> -x, which makes it a mirror.
    pub fn inverted(self, flags: &'a [bool]) -> Result<Self> {
        require_length("the flags of inversion", flags, self.list.len() as u128)?;
        Ok(Self { inverted: flags, ..self })
    }

    pub(crate) fn is_inverted(&self, index: usize) -> bool {
        self.inverted.get(index).is_some_and(|&flag| flag)
    }

    pub(crate) fn any_inverted(&self) -> bool {
        self.inverted.contains(&true)
    }
}

impl<T: Real> Clone for Rotations<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Real> Copy for Rotations<'_, T> {}

impl<'a, T: Real> From<&'a Rotation<T>> for Rotations<'a, T> {
    fn from(rotation: &'a Rotation<T>) -> Self {
        Self { list: std::slice::from_ref(rotation), shape: StackShape::Axes(&[]), inverted: &[] }
    }
}

impl<'a, T: Real> From<&'a [Rotation<T>]> for Rotations<'a, T> {
    fn from(list: &'a [Rotation<T>]) -> Self {
        Self { list, shape: StackShape::List(list.len()), inverted: &[] }
    }
}

impl<'a, T: Real> From<&'a Vec<Rotation<T>>> for Rotations<'a, T> {
    fn from(list: &'a Vec<Rotation<T>>) -> Self {
        list.as_slice().into()
    }
}
