//! Many copies of a low degree: each lane's matrix is found once, from unit vectors, and serves them all.

use wigner_core::internal::{Floats, Token};
use wigner_core::{Real, Result, with_simd};

use crate::array::aligned::Aligned;
use crate::array::cuts::checked_start;
use crate::rotate::packing::panel::BlockLines;

/// The matrices of one degree. Their entry (row, column) is line `row * side + column`.
pub(super) struct LaneMatrices<T> {
    /// The side of each matrix, or zero if this degree is rotated factor by factor.
    side: usize,
    stride: usize,
    identity: Aligned<T>,
    entries: Aligned<T>,
}

impl<T> Default for LaneMatrices<T> {
    fn default() -> Self {
        Self { side: 0, stride: 0, identity: Aligned::default(), entries: Aligned::default() }
    }
}

impl<T: Real> LaneMatrices<T> {
    /// Makes room for matrices of this `side`, in lines `stride` apart, and writes the identity to start from.
    pub fn prepare(&mut self, side: usize, stride: usize) -> Result<()> {
        self.side = side;
        self.stride = stride;
        if !self.are_used() {
            return Ok(());
        }
        self.identity.make_room(side * side * stride)?;
        self.entries.make_room(side * side * stride)?;
        for (entry, line) in self.identity.get_mut().chunks_exact_mut(stride).take(side * side).enumerate() {
            line.fill(if entry.is_multiple_of(side + 1) { T::one() } else { T::zero() });
        }
        Ok(())
    }

    #[inline]
    pub fn are_used(&self) -> bool {
        self.side > 0
    }

    /// Finds the matrices of so many `lanes`, by applying `rotate` to each column of the identity.
    pub fn find(&mut self, lanes: usize, rotate: &mut dyn FnMut(BlockLines<T>)) {
        for column in 0..self.side {
            let source = &self.identity.get()[column * self.stride..];
            let target = &mut self.entries.get_mut()[column * self.stride..];
            rotate(BlockLines { source, target, stride: self.side * self.stride, lanes });
        }
    }

    /// Multiplies each lane of a block by its own matrix.
    pub fn apply<F: Floats<Real = T>>(&self, token: F::Token, lines: BlockLines<T>) {
        let BlockLines { source, target, stride, lanes } = lines;
        let side = self.side;
        let matrices = self.entries.get();
        with_simd!(token, || {
            for row in 0..side {
                let weights = &matrices[row * side * stride..][..side * stride];
                let source = &source[..side * stride];
                for lane in (0..lanes).step_by(F::LANES) {
                    let mut sum = F::zero(token);
                    for column in 0..side {
                        let place = checked_start(column * stride + lane, F::LANES, side * stride);
                        sum = F::read(token, &source[place..])
                            .times_plus(&F::read(token, &weights[place..]), &sum);
                    }
                    sum.write(&mut target[row * stride + lane..]);
                }
            }
        });
    }
}
