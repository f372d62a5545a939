//! The whole choice of how an array is rotated, as one value. [`super::choose`] makes it.

use wigner_core::Real;

use crate::describe::block::Block;
use crate::describe::layout::Layout;

/// The method, which has a folder or a file of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Algorithm {
    /// Few vectors: d is never stored.
    Streamed,
    /// Many vectors for each rotation: one dense real product.
    Product,
    /// That product along short rows of the array, where they stand.
    Rows,
    /// A rotation for each few vectors: one in each lane.
    PerItem,
}

/// An algorithm, and the options that it has. The options of other algorithms are zero or false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The method.
    pub algorithm: Algorithm,
    /// Streamed: whether real fields take both sides of the wedge in one product.
    pub joins_sides: bool,
    /// Product and per item: up to this 2j + 1, the factors of a rotation are folded into one dense matrix.
    pub folded_up_to: usize,
    /// Whether those matrices multiply the lines of the array where they stand, and not in panels.
    pub in_place: bool,
    /// Whether panels are filled by transposing rows, wherever their blocks are contiguous in a row.
    pub transposes: bool,
    /// Per item: up to this 2j + 1, the copies of a degree share a matrix for each lane.
    pub lane_matrices_up_to: usize,
}

impl Recipe {
    /// The algorithm with none of its options.
    pub(crate) fn plain(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            joins_sides: false,
            folded_up_to: 0,
            in_place: false,
            transposes: false,
            lane_matrices_up_to: 0,
        }
    }

    pub(crate) fn is_dense<T>(&self, block: &Block<T>) -> bool {
        self.algorithm == Algorithm::Rows || block.j.dimension() <= self.folded_up_to
    }

    pub(crate) fn has_lane_matrices<T: Real>(&self, layout: &Layout<T>, block: &Block<T>) -> bool {
        // Copies with other scales would each need their own.
        block.j.dimension() <= self.lane_matrices_up_to && block.scales == layout.copies(block.j)[0].scales
    }
}
