//! The inner loops of [`super::kernel`]: the strips of one side, passing one band of rows.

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
    fn add<P: Pack>(
        self,
        lane: usize,
        y: &P,
        [x, weight]: [&ComplexPack<P>; 2],
        [row_sum, sum]: [&mut ComplexPack<P>; 2],
    ) {
        let (mut own, mut transposed) = (y.clone(), y.clone());
        if self == Self::Diagonal {
            let lanes = P::Words::counting(y.approximate().token(), 0);
            let (diagonal, zero) = (lanes.constant(lane as f64), P::exact(lanes.constant(0.0)));
            own = P::select(lanes.less(diagonal), &zero, y);
            transposed = P::select(diagonal.less(lanes), y, &zero);
        }
        if self != Self::Nothing {
            *row_sum = x.times_real_plus(&own, row_sum);
            *sum = weight.times_real_plus(&transposed, sum);
        }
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
    /// Takes the strips `index` and `index - 1` through the band. Where they can, they go side by
    /// side, which halves the loads and stores for the rows.
    #[inline(always)]
    pub fn descend_pair(&mut self, index: usize, pair: &mut [Column<B>]) {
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
                parts[0].add(lane, &tiles[0][lane], [&x[0], &weight], [&mut row_sum, &mut sum_a]);
                parts[1].add(lane, &tiles[1][lane], [&x[1], &weight], [&mut row_sum, &mut sum_b]);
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
                            part.add(
                                lane,
                                &tile[lane],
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
