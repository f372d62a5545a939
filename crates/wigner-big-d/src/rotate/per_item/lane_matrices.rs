//! Many copies of a low degree: each lane's matrix is found once, from unit vectors, and serves them all.
//!
//! The entry (row, column) of the matrices is line `row * side + column` of [`Degree::folded`].

use wigner_core::internal::{Floats, Token};
use wigner_core::{Real, Result};

use crate::rotate::array::checked_start;
use crate::rotate::array::panel::BlockLines;
use crate::rotate::product::degrees::Degree;

/// Makes room for matrices of this `side`, in lines `stride` apart, and writes the identity to start from.
pub(super) fn prepare<T: Real>(degree: &mut Degree<T>, side: usize, stride: usize) -> Result<()> {
    degree.units_of = None;
    degree.units.make_room(side * side * stride)?;
    degree.folded.make_room(side * side * stride)?;
    degree.folded_stride = stride;
    for (entry, line) in degree.units.get_mut().chunks_exact_mut(stride).take(side * side).enumerate() {
        line.fill(if entry.is_multiple_of(side + 1) { T::one() } else { T::zero() });
    }
    Ok(())
}

/// Has `rotate` turn each column of the identity, in so many `lanes`.
pub(super) fn find<T: Real>(
    degree: &mut Degree<T>,
    side: usize,
    lanes: usize,
    rotate: &mut dyn FnMut(&Degree<T>, BlockLines<T>),
) {
    let mut matrices = std::mem::take(&mut degree.folded);
    for column in 0..side {
        let first = column * degree.folded_stride;
        let source = &degree.units.get()[first..];
        let target = &mut matrices.get_mut()[first..];
        rotate(degree, BlockLines { source, target, stride: side * degree.folded_stride, lanes });
    }
    degree.folded = matrices;
}

/// Multiplies each lane of a block by its own matrix.
pub(super) fn apply<F: Floats>(
    token: F::Token,
    degree: &Degree<F::Real>,
    side: usize,
    lines: BlockLines<F::Real>,
) {
    let BlockLines { source, target, stride, lanes } = lines;
    let matrices = degree.folded.get();
    token.run(
        #[inline(always)]
        || {
            for row in 0..side {
                let weights = &matrices[row * side * stride..][..side * stride];
                let source = &source[..side * stride];
                for lane in (0..lanes).step_by(F::LANES) {
                    let mut sum = F::zero(token);
                    for column in 0..side {
                        let place = checked_start(column * stride + lane, F::LANES, side * stride);
                        sum = F::read(token, &source[place..]).fma(&F::read(token, &weights[place..]), &sum);
                    }
                    sum.write(&mut target[row * stride + lane..]);
                }
            }
        },
    );
}
