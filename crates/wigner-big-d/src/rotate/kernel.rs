//! d times a vector, without storing d.
//!
//! Each value of the wedge is used twice as it is made: for its own row, and for the row of its
//! transposed place. With n = 2j + 1, and L and R the left and right strips, that gives the upper
//! half of the product:
//!
//! ```text
//! (d x)[i] = sum over c >= i of (L[i][c] x[c] + R[i][c] x[n-1-c])
//!          + sum over t < i of ((-1)^(i-t) L[t][i] x[t] + R[t][i] x[n-1-t])
//! ```
//!
//! The lower half is the upper half for the mirrored vector. Blocks whose values are all
//! negligible are stepped through but not applied, and strips that stay negligible are left out.
//! The memory is O(j).

use std::ops::Range;

use wigner_core::Result;
use wigner_core::internal::{Backend, Pack, Token, Words, filled, reserve};
use wigner_methods::internal::{Side, Strip, Wedge};

use super::pass::{Column, Pass, Tables, Vector, floor};
use crate::big_d::phases::ComplexPack;

/// The sums of this many rows stay in the first level of cache while every strip passes them.
const BAND_ROWS: usize = 96;

pub(super) struct HalfProduct<B: Backend> {
    /// x from the left and from the right end, a vector at a time, as far as the middle and then zero.
    pub input: Vec<[Vector<B>; 2]>,
    /// The upper half of d x.
    pub output: Vec<Vector<B>>,
    /// The input as the transposed places need it: times the row scales, and on the left (-1)^t.
    weights: Vec<[Vector<B>; 2]>,
    /// The strips of each side, from the middle outward, as far as any matters.
    columns: [Vec<Column<B>>; 2],
    /// For each row of a band, what each lane has added to it.
    row_sums: Vec<Vector<B>>,
}

impl<B: Backend> HalfProduct<B> {
    pub fn new(token: B::Token, dimension: usize) -> Result<Self> {
        let (blocks, zero) = (dimension.div_ceil(2 * B::LANES), Vector::<B>::real(token, 0.0));
        let mut columns = [Vec::new(), Vec::new()];
        columns.iter_mut().try_for_each(|side| reserve(side, blocks))?;
        Ok(Self {
            input: filled(blocks, [zero.clone(), zero.clone()])?,
            output: filled(blocks, zero.clone())?,
            weights: filled(blocks, [zero.clone(), zero.clone()])?,
            columns,
            row_sums: filled(BAND_ROWS.min(blocks * B::LANES), zero)?,
        })
    }

    /// Computes `output` from `input`, in which the middle of an odd vector must be halved.
    pub fn multiply(&mut self, tables: Tables<B>) {
        let (token, count) = (tables.0.token(), tables.0.block_count());
        token.run(
            #[inline(always)]
            || self.start(tables),
        );
        for first in (0..count).step_by(BAND_ROWS / B::LANES) {
            let band = first..count.min(first + BAND_ROWS / B::LANES);
            token.run(
                #[inline(always)]
                || {
                    for (side, columns) in self.columns.iter_mut().enumerate() {
                        let mut pass = Pass {
                            tables,
                            side,
                            band: band.clone(),
                            weights: &self.weights,
                            row_sums: &mut self.row_sums,
                        };
                        for (index, pair) in (first..count).rev().step_by(2).zip(columns.chunks_mut(2)) {
                            pass.descend_pair(index, pair, &self.input);
                        }
                    }
                    self.finish(tables.0, band);
                },
            );
        }
    }

    /// Takes every strip past its negligible blocks.
    #[inline(always)]
    fn start(&mut self, tables: Tables<B>) {
        let (wedge, token) = (tables.0, tables.0.token());
        for index in 0..wedge.block_count() {
            let (scales, [left, right]) = (wedge.row_scales(index), &self.input[index]);
            let signs = B::Words::alternating(token, index * B::LANES);
            self.weights[index] =
                [left.times_real(scales).times_exact_power(signs), right.times_real(scales)];
        }
        for (columns, side) in self.columns.iter_mut().zip([Side::Left, Side::Right]) {
            columns.clear();
            // Two at a time, so that one can step while the other waits.
            'side: for inner in (0..wedge.block_count()).rev().step_by(2) {
                let indices = [inner, inner.saturating_sub(1)];
                let mut strips =
                    [Strip::start(tables, side, indices[0]), Strip::start(tables, side, indices[1])];
                let mut blocks = [0, 0];
                for block in 0..=inner {
                    for which in 0..2 {
                        let due = blocks[which] == block && block <= indices[which];
                        if due && strips[which].skip(wedge, block, floor::<B>()) {
                            blocks[which] += 1;
                        }
                    }
                    if blocks[0].max(blocks[1]) == block {
                        break;
                    }
                }
                for which in 0..2 {
                    // The large values fill an ellipse about the middle: strips further out miss it too.
                    if which > inner || blocks[which] > indices[which] {
                        break 'side;
                    }
                    let sum = Vector::<B>::real(token, 0.0);
                    columns.push(Column { strip: strips[which].clone(), block: blocks[which], sum });
                }
            }
        }
    }

    /// Adds up the rows of a band, whose own strips have now ended, and clears their sums.
    #[inline(always)]
    fn finish(&mut self, wedge: &Wedge<B>, band: Range<usize>) {
        let token = wedge.token();
        let zero = Vector::<B>::real(token, 0.0);
        for (block, rows) in band.zip(self.row_sums.chunks_exact_mut(B::LANES)) {
            // Adding the halves of two rows, again and again, leaves the total of row i in lane i.
            for stage in 0..B::LANES.ilog2() {
                let left = B::LANES >> (stage + 1);
                for row in 0..left {
                    let (a, b) = (&rows[row], &rows[row + left]);
                    let (re, im) = (a.re.crossed(&b.re, stage), a.im.crossed(&b.im, stage));
                    rows[row] = ComplexPack { re: re.0.plus(&re.1), im: im.0.plus(&im.1) };
                }
            }
            let sum_of = |side: usize| {
                self.columns[side].get(wedge.block_count() - 1 - block).map_or(&zero, |column| &column.sum)
            };
            let transposed =
                sum_of(0).times_exact_power(B::Words::alternating(token, block * B::LANES)).plus(sum_of(1));
            self.output[block] = rows[0].times_real_plus(wedge.row_scales(block), &transposed);
            for row in rows {
                *row = zero.clone();
            }
        }
    }
}
