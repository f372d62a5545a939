//! The inner loops of [`super::kernel`]: the strips, passing one band of rows.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::ops::Range;

use wigner_core::internal::{Backend, Pack, TILE, Token, Words, tile_of};
use wigner_methods::internal::{Factorials, Strip, Wedge};

use crate::big_d::phases::ComplexPack;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: u32 = 10;

pub(super) type Vector<B> = ComplexPack<<B as Backend>::Work>;
pub(super) type Tables<'a, B> = (&'a Wedge<B>, &'a Factorials<B>);

/// log2 of the size below which values are negligible.
#[inline(always)]
pub(super) fn floor<B: Backend>() -> f64 {
    -f64::from(B::Work::PRECISION + NEGLIGIBLE_BITS)
}

/// A strip, from the block where it first matters.
pub(super) struct Column<B: Backend> {
    pub strip: Strip<B, false>,
    /// The block that the strip stands at. Past its diagonal, it has nothing more to give.
    pub block: usize,
}

impl<B: Backend> Column<B> {
    /// A copy that the compiler can keep in registers.
    #[inline(always)]
    fn copy(&self) -> Self {
        Self { strip: self.strip.clone(), block: self.block }
    }
}

/// How much of a strip's tile lies in the wedge.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Whole,
    Diagonal,
    Nothing,
}

impl Part {
    /// Adds row `lane` of a tile, `y`, to the sum of that row and to the strip's own.
    #[inline(always)]
    fn add<P: Pack>(self, lane: usize, y: &P, [x, weight]: [&P; 2], [row_sum, sum]: [&mut P; 2]) {
        let (mut own, mut transposed) = (y.clone(), y.clone());
        if self == Self::Diagonal {
            let lanes = P::Words::counting(y.approximate().token(), 0);
            let (diagonal, zero) = (lanes.constant(lane as f64), P::exact(lanes.constant(0.0)));
            own = P::select(lanes.less(diagonal), &zero, y);
            transposed = P::select(diagonal.less(lanes), y, &zero);
        }
        if self != Self::Nothing {
            *row_sum = x.times_plus(&own, row_sum);
            *sum = weight.times_plus(&transposed, sum);
        }
    }

    /// The same for both parts of complex numbers.
    #[inline(always)]
    fn add_complex<P: Pack>(
        self,
        lane: usize,
        [of_re, of_im]: [&P; 2],
        [x, weight]: [&ComplexPack<P>; 2],
        [row_sum, sum]: [&mut ComplexPack<P>; 2],
    ) {
        self.add(lane, of_re, [&x.re, &weight.re], [&mut row_sum.re, &mut sum.re]);
        self.add(lane, of_im, [&x.im, &weight.im], [&mut row_sum.im, &mut sum.im]);
    }
}

pub(super) struct Pass<'a, B: Backend> {
    pub tables: Tables<'a, B>,
    pub side: usize,
    pub band: Range<usize>,
    /// The number of vectors.
    pub count: usize,
    pub input: &'a [[Vector<B>; 2]],
    pub weights: &'a [[Vector<B>; 2]],
    pub sums: &'a mut [[Vector<B>; 2]],
    pub row_sums: &'a mut [Vector<B>],
}

impl<B: Backend> Pass<'_, B> {
    /// Takes the strips `index` and `index - 1` of both sides through the band.
    ///
    /// For real fields, the input on the left is `sign (-1)^c` times the conjugate of that on the right.
    /// Where both sides matter, their values are then added for the real parts and subtracted for the
    /// imaginary parts, which halves the products.
    #[inline(always)]
    pub fn descend_both(
        &mut self,
        index: usize,
        [left, right]: [&mut [Column<B>]; 2],
        field_sign: Option<f64>,
    ) {
        let (end, meeting) =
            (self.band.end, left.iter().chain(&*right).map(|column| column.block).max().unwrap_or(0));
        let may_fold =
            field_sign.filter(|_| B::LANES > 1 && left.len() + right.len() == 4 && meeting < end.min(index));
        for limit in [meeting, end].into_iter().skip(usize::from(may_fold.is_none())) {
            self.band.end = limit;
            for (side, pair) in [&mut *left, &mut *right].into_iter().enumerate() {
                self.side = side;
                self.descend_pair(index, pair);
            }
            self.band.end = end;
            if const { B::LANES > 1 }
                && let (Some(sign), [a, b], [c, d]) = (may_fold, &mut *left, &mut *right)
                && limit == meeting
                && [&*a, &*b, &*c, &*d].iter().all(|column| column.strip.is_plain())
            {
                let mut columns = [[a.copy(), c.copy()], [b.copy(), d.copy()]];
                for _ in meeting..end.min(index - 1) {
                    self.folded(&mut columns, index, sign, [Part::Whole, Part::Whole]);
                }
                if end >= index {
                    self.folded(&mut columns, index, sign, [Part::Whole, Part::Diagonal]);
                }
                if end > index {
                    self.folded(&mut columns, index, sign, [Part::Diagonal, Part::Nothing]);
                }
                [[*a, *c], [*b, *d]] = columns;
                return;
            }
        }
    }

    /// Takes two plain strips of each side through one block.
    #[inline(always)]
    fn folded(&mut self, columns: &mut [[Column<B>; 2]; 2], index: usize, sign: f64, parts: [Part; 2]) {
        let (wedge, block, count) = (self.tables.0, columns[0][0].block, self.count);
        let blank = || [tile_of(wedge.row_scales(block)), tile_of(wedge.row_scales(block))];
        // For each strip, the sums and the differences.
        let mut tiles = [blank(), blank()];
        for which in 0..2 {
            let ([left, right], signs) = (
                &mut columns[which],
                B::Words::alternating(wedge.token(), (index - which) * B::LANES) * sign,
            );
            if parts[which] != Part::Nothing {
                Strip::visit_plain(
                    [&mut left.strip, &mut right.strip],
                    wedge,
                    block,
                    #[inline(always)]
                    |lane, [left, right]| {
                        (tiles[which][0][lane], tiles[which][1][lane]) =
                            (left.times_words_plus(signs, right), left.times_words_plus(-signs, right))
                    },
                );
            }
            (left.block, right.block) = (block + 1, block + 1);
        }
        for part in 0..2 {
            for vector in 0..count {
                let places = [index * count + vector, (index - 1) * count + vector];
                let x = [
                    self.input[places[0]][1].part(part).clone(),
                    self.input[places[1]][1].part(part).clone(),
                ];
                let mut sums =
                    [self.sums[places[0]][1].part(part).clone(), self.sums[places[1]][1].part(part).clone()];
                let weights = self.weights[block * count + vector][1].part(part);
                let row_sums =
                    &mut self.row_sums[((block - self.band.start) * count + vector) * B::LANES..][..B::LANES];
                for lane in 0..B::LANES {
                    let (weight, mut row_sum) =
                        (weights.broadcast(wedge.token(), lane), row_sums[lane].part(part).clone());
                    for which in 0..2 {
                        parts[which].add(
                            lane,
                            &tiles[which][part][lane],
                            [&x[which], &weight],
                            [&mut row_sum, &mut sums[which]],
                        );
                    }
                    *row_sums[lane].part_mut(part) = row_sum;
                }
                for which in 0..2 {
                    *self.sums[places[which]][1].part_mut(part) = sums[which].clone();
                }
            }
        }
    }

    /// Takes the strips `index` and `index - 1` of one side through the band. Where they can, they go side by
    /// side, which halves the loads and stores for the rows.
    #[inline(always)]
    fn descend_pair(&mut self, index: usize, pair: &mut [Column<B>]) {
        if let [inner, outer] = pair {
            let end = self.band.end.min(index);
            let in_step =
                |a: &Column<B>, b: &Column<B>| a.block == b.block && a.strip.is_plain() && b.strip.is_plain();
            while inner.block.max(outer.block) < end && !in_step(inner, outer) {
                let (behind, index) =
                    if inner.block <= outer.block { (&mut *inner, index) } else { (&mut *outer, index - 1) };
                self.descend(index, behind, behind.block + 1);
            }
            if inner.block.max(outer.block) < end {
                let mut both = [inner.copy(), outer.copy()];
                while both[0].block < end.min(index - 1) {
                    self.side_by_side(&mut both, index, [Part::Whole, Part::Whole]);
                }
                if end == index {
                    self.side_by_side(&mut both, index, [Part::Whole, Part::Diagonal]);
                }
                if self.band.end > index {
                    self.side_by_side(&mut both, index, [Part::Diagonal, Part::Nothing]);
                }
                [*inner, *outer] = both;
            }
        }
        for (offset, column) in pair.iter_mut().enumerate() {
            let index = index - offset;
            if column.block < self.band.end.min(index + 1) {
                self.descend(index, column, self.band.end.min(index + 1));
            }
        }
    }

    /// Takes two plain strips through one block. Their values serve every vector.
    #[inline(always)]
    fn side_by_side(&mut self, [a, b]: &mut [Column<B>; 2], index: usize, parts: [Part; 2]) {
        let (wedge, block, side, count) = (self.tables.0, a.block, self.side, self.count);
        let mut tiles = [tile_of(wedge.row_scales(block)), tile_of(wedge.row_scales(block))];
        Strip::visit_plain(
            [&mut a.strip, &mut b.strip],
            wedge,
            block,
            #[inline(always)]
            |lane, y| (tiles[0][lane], tiles[1][lane]) = (y[0].clone(), y[1].clone()),
        );
        let mut vector = 0;
        loop {
            let places = [index * count + vector, (index - 1) * count + vector];
            let x = [self.input[places[0]][side].clone(), self.input[places[1]][side].clone()];
            let [mut sum_a, mut sum_b] =
                [self.sums[places[0]][side].clone(), self.sums[places[1]][side].clone()];
            let weights = &self.weights[block * count + vector][side];
            let row_sums =
                &mut self.row_sums[((block - self.band.start) * count + vector) * B::LANES..][..B::LANES];
            for lane in 0..B::LANES {
                let (weight, mut row_sum) = (weights.broadcast(wedge.token(), lane), row_sums[lane].clone());
                parts[0].add_complex(
                    lane,
                    [&tiles[0][lane]; 2],
                    [&x[0], &weight],
                    [&mut row_sum, &mut sum_a],
                );
                parts[1].add_complex(
                    lane,
                    [&tiles[1][lane]; 2],
                    [&x[1], &weight],
                    [&mut row_sum, &mut sum_b],
                );
                row_sums[lane] = row_sum;
            }
            (self.sums[places[0]][side], self.sums[places[1]][side]) = (sum_a, sum_b);
            vector += 1;
            if vector == count {
                break;
            }
        }
        (a.block, b.block) = (block + 1, block + 1);
    }

    /// Takes one strip on to the block `end`.
    fn descend(&mut self, index: usize, saved: &mut Column<B>, end: usize) {
        let (wedge, token, side, count) = (self.tables.0, self.tables.0.token(), self.side, self.count);
        token.run(
            #[inline(always)]
            || {
                let Column { mut strip, block: first } = saved.copy();
                for block in first..end {
                    if strip.skip(wedge, block, floor::<B>()) {
                        continue;
                    }
                    let mut tile: [B::Work; TILE] = tile_of(wedge.row_scales(block));
                    strip.visit(
                        self.tables,
                        block,
                        #[inline(always)]
                        |lane, y| tile[lane] = y.clone(),
                    );
                    let part = if block == index { Part::Diagonal } else { Part::Whole };
                    for vector in 0..count {
                        let (x, saved) = (
                            &self.input[index * count + vector][side],
                            &mut self.sums[index * count + vector][side],
                        );
                        let (weights, mut sum) = (&self.weights[block * count + vector][side], saved.clone());
                        let row_sums = &mut self.row_sums
                            [((block - self.band.start) * count + vector) * B::LANES..][..B::LANES];
                        for lane in 0..B::LANES {
                            part.add_complex(
                                lane,
                                [&tile[lane]; 2],
                                [x, &weights.broadcast(token, lane)],
                                [&mut row_sums[lane], &mut sum],
                            );
                        }
                        *saved = sum;
                    }
                }
                *saved = Column { strip, block: end };
            },
        );
    }
}
