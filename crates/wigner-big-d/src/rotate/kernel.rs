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
//! negligible are stepped through but not applied. The memory is O(j).

use wigner_core::Result;
use wigner_core::internal::{Backend, Pack, Token, Words, filled, reserve};
use wigner_methods::internal::{Factorials, Side, Strip, Wedge};

use crate::phases::ComplexPack;

/// The sums of this many rows stay in the first level of cache while every strip passes them.
const BAND_ROWS: usize = 96;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: u32 = 10;

pub(super) type Vector<B> = ComplexPack<<B as Backend>::Work>;

const SIDES: [Side; 2] = [Side::Left, Side::Right];

pub(super) struct HalfProduct<B: Backend> {
    /// x from the left and from the right end, a vector at a time, as far as the middle and then zero.
    pub input: Vec<[Vector<B>; 2]>,
    /// The upper half of d x.
    pub output: Vec<Vector<B>>,
    /// The input as the transposed places need it: times the row scales, and on the left (-1)^t.
    weights: Vec<[Vector<B>; 2]>,
    /// Each strip, and its sum over the rows so far.
    strips: Vec<[(Strip<B, false>, Vector<B>); 2]>,
    /// For each row of a band, what each lane has added to it.
    row_sums: Vec<Vector<B>>,
}

impl<B: Backend> HalfProduct<B> {
    pub fn new(token: B::Token, dimension: usize) -> Result<Self> {
        let (blocks, zero) = (dimension.div_ceil(2 * B::LANES), Vector::<B>::real(token, 0.0));
        let mut strips = Vec::new();
        reserve(&mut strips, blocks)?;
        Ok(Self {
            input: filled(blocks, [zero.clone(), zero.clone()])?,
            output: filled(blocks, zero.clone())?,
            weights: filled(blocks, [zero.clone(), zero.clone()])?,
            strips,
            row_sums: filled(BAND_ROWS.min(blocks * B::LANES), zero)?,
        })
    }

    /// Computes `output` from `input`, in which the middle of an odd vector must be halved.
    pub fn multiply(&mut self, tables: (&Wedge<B>, &Factorials<B>)) {
        let (token, count) = (tables.0.token(), tables.0.block_count());
        let band = BAND_ROWS / B::LANES;
        token.run(
            #[inline(always)]
            || self.start(tables),
        );
        for first in (0..count).step_by(band) {
            let end = count.min(first + band);
            for index in first..count {
                for side in 0..2 {
                    token.run(
                        #[inline(always)]
                        || self.descend(tables, (index, side), first, end),
                    );
                }
            }
            token.run(
                #[inline(always)]
                || self.finish(tables.0, first, end),
            );
        }
    }

    #[inline(always)]
    fn start(&mut self, tables: (&Wedge<B>, &Factorials<B>)) {
        let token = tables.0.token();
        let zero = Vector::<B>::real(token, 0.0);
        self.strips.clear();
        for index in 0..tables.0.block_count() {
            let (scales, [left, right]) = (tables.0.row_scales(index), &self.input[index]);
            let signs = B::Words::alternating(token, index * B::LANES);
            self.weights[index] =
                [left.times_real(scales).times_exact_power(signs), right.times_real(scales)];
            let [left, right] =
                [Strip::start(tables, SIDES[0], index), Strip::start(tables, SIDES[1], index)];
            self.strips.push([(left, zero.clone()), (right, zero.clone())]);
        }
    }

    /// Takes one strip through the blocks of a band, or as far as its diagonal.
    #[inline(always)]
    fn descend(
        &mut self,
        tables: (&Wedge<B>, &Factorials<B>),
        (index, side): (usize, usize),
        first: usize,
        end: usize,
    ) {
        let token = tables.0.token();
        let floor = -f64::from(B::Work::PRECISION + NEGLIGIBLE_BITS);
        let (mut strip, mut column_sums) = self.strips[index][side].clone();
        let x = self.input[index][side].clone();
        let (lanes, zero) = (B::Words::counting(token, 0), B::Work::number(token, 0.0));
        for (block, row_sums) in (first..end.min(index + 1)).zip(self.row_sums.chunks_exact_mut(B::LANES)) {
            if strip.skip(tables.0, block, floor) {
                continue;
            }
            let weights = &self.weights[block][side];
            if block < index {
                strip.visit(
                    tables,
                    block,
                    #[inline(always)]
                    |lane, y| {
                        row_sums[lane] = x.times_real_plus(y, &row_sums[lane]);
                        column_sums = weights.broadcast(token, lane).times_real_plus(y, &column_sums);
                    },
                );
                continue;
            }
            let inside = lanes.less(lanes.constant((tables.0.half() - index * B::LANES) as f64));
            strip.visit(
                tables,
                block,
                #[inline(always)]
                |lane, y| {
                    let (row, y) = (lanes.constant(lane as f64), Pack::select(inside, y, &zero));
                    let (from_diagonal, past_it) =
                        (Pack::select(lanes.less(row), &zero, &y), Pack::select(row.less(lanes), &y, &zero));
                    row_sums[lane] = x.times_real_plus(&from_diagonal, &row_sums[lane]);
                    column_sums = weights.broadcast(token, lane).times_real_plus(&past_it, &column_sums);
                },
            );
        }
        self.strips[index][side] = (strip, column_sums);
    }

    /// Adds up the rows of a band, whose own strips have now ended, and clears their sums.
    #[inline(always)]
    fn finish(&mut self, wedge: &Wedge<B>, first: usize, end: usize) {
        let token = wedge.token();
        for (block, rows) in (first..end).zip(self.row_sums.chunks_exact_mut(B::LANES)) {
            // Adding neighbouring lanes of neighbouring rows, again and again, leaves row i in lane i.
            for stage in (0..B::LANES.ilog2()).rev() {
                for row in 0..1 << stage {
                    let (a, b) = (&rows[row], &rows[row + (1 << stage)]);
                    let (re, im) = (a.re.interleaved(&b.re), a.im.interleaved(&b.im));
                    rows[row] = ComplexPack { re: re.0.plus(&re.1), im: im.0.plus(&im.1) };
                }
            }
            let [(_, left), (_, right)] = &self.strips[block];
            let signs = B::Words::alternating(token, block * B::LANES);
            self.output[block] =
                rows[0].times_real_plus(wedge.row_scales(block), &left.times_exact_power(signs).plus(right));
            for row in rows {
                *row = Vector::<B>::real(token, 0.0);
            }
        }
    }
}
