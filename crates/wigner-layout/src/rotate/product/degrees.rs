//! What is worked out for each degree of a batch of blocks. Copies of a degree share it.

use std::ops::Range;

use wigner_core::{Real, Spin};

use super::stored_d::StoredD;
use crate::array::aligned::Aligned;
use crate::describe::layout::Kind;
use crate::rotate::packing::Job;
use crate::rotate::packing::factors::{Factors, list_factors};
use crate::rotate::recipe::Algorithm;

/// The matrices of a batch stay in the second level of cache while the vectors pass.
const BATCH_BYTES: usize = 192 << 10;
/// Bounds the lists that a batch keeps for its blocks and entries.
const MOST_BLOCKS: usize = 4096;
/// How many earlier degrees are searched for one with the same rotation matrix.
const RECENT_DEGREES: usize = 16;

pub(crate) struct Degree<T> {
    /// The number of its first block.
    pub block: usize,
    /// For each m >= 0. A state's have the signs and halves of [`super::z_rotations`] in them.
    pub factors: Vec<Factors<T>>,
    pub d: StoredD<T>,
    /// The spin for which `d` holds the quarter turn, as [`per_item`](crate::rotate::per_item) leaves it.
    pub quarter_turn_of: Option<Spin>,
    /// The matrices of [`super::dense`], side by side, and the step from one of their rows to the next.
    pub dense: Aligned<T>,
    pub dense_stride: usize,
    /// The unit vectors that they are found from, and the side and the count of matrices that those serve.
    pub units: Aligned<T>,
    pub units_of: Option<[usize; 2]>,
}

/// Neighbouring blocks, whose matrices are held at the same time.
pub(crate) struct Batch<T> {
    blocks: Range<usize>,
    /// The first `count` are in use. The others keep their memory.
    degrees: Vec<Degree<T>>,
    count: usize,
    /// For each block, its place in `degrees`.
    places: Vec<usize>,
    /// The most orders m >= 0 in a block of integer spin, and in one of half-integer spin.
    pub orders: [usize; 2],
    /// Whether its blocks take [dense](super::dense) matrices: all do, or none.
    pub is_dense: bool,
}

impl<T> Default for Batch<T> {
    fn default() -> Self {
        Self {
            blocks: 0..0,
            degrees: Vec::new(),
            count: 0,
            places: Vec::new(),
            orders: [0; 2],
            is_dense: false,
        }
    }
}

impl<T: Real> Batch<T> {
    /// Takes blocks from the front of `blocks`, for as long as they fit and all or none are dense.
    /// Returns them, or `None` if none is left.
    pub fn take(&mut self, job: &Job<T>, blocks: &mut Range<usize>) -> Option<Range<usize>> {
        let first = blocks.clone().next()?;
        self.is_dense = job.recipe.is_dense(job.layout.block(first));
        let mut bytes = 0_usize;
        self.count = 0;
        self.orders = [0; 2];
        self.places.clear();
        for block in blocks.clone().take(MOST_BLOCKS).map(|number| job.layout.block(number)) {
            let is_alike = |&place: &usize| job.layout.block(self.degrees[place].block).turns_like(block);
            let known = (0..self.count).rev().take(RECENT_DEGREES).find(is_alike);
            if known.is_none() {
                bytes = bytes.saturating_add(block.j.dimension().saturating_pow(2) / 2 * size_of::<T>());
                let is_full = bytes > BATCH_BYTES && job.recipe.algorithm != Algorithm::Rows;
                if self.count > 0 && (is_full || job.recipe.is_dense(block) != self.is_dense) {
                    break;
                }
                self.add_degree(job, blocks.start);
            }
            self.places.push(known.unwrap_or(self.count - 1));
            blocks.start += 1;
        }
        self.blocks = first..blocks.start;
        Some(self.blocks.clone())
    }

    fn add_degree(&mut self, job: &Job<T>, number: usize) {
        let block = job.layout.block(number);
        if self.count == self.degrees.len() {
            self.degrees.push(Degree {
                block: number,
                factors: Vec::new(),
                d: StoredD::default(),
                quarter_turn_of: None,
                dense: Aligned::default(),
                dense_stride: 0,
                units: Aligned::default(),
                units_of: None,
            });
        }
        let degree = &mut self.degrees[self.count];
        self.count += 1;
        degree.block = number;
        degree.factors.clear();
        list_factors(job.layout.kind, block, &mut degree.factors);
        if job.layout.kind == Kind::Complex {
            let share = T::from_f64(if block.j.is_integer() { 0.5 } else { 1.0 });
            for (order, Factors { inward, outward }) in degree.factors.iter_mut().enumerate() {
                let sign = T::from_f64(if order % 2 == 0 { 1.0 } else { -1.0 });
                inward[1] *= &sign;
                outward[0] *= &share;
                outward[1] *= sign * &share;
            }
        }
        let orders = &mut self.orders[usize::from(!block.j.is_integer())];
        *orders = degree.factors.len().max(*orders);
    }

    pub fn degrees_mut(&mut self) -> &mut [Degree<T>] {
        &mut self.degrees[..self.count]
    }

    /// The degree of the block with this number.
    #[inline]
    pub fn degree_of(&self, number: usize) -> &Degree<T> {
        &self.degrees[self.place_of(number)]
    }

    /// Where that stands among the degrees.
    #[inline]
    pub fn place_of(&self, number: usize) -> usize {
        self.places[number - self.blocks.start]
    }
}
