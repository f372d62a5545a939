//! The inner loops of [`super::half_product`]: the strips, passing one band of rows.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::ops::Range;

use wigner_core::internal::{Backend, Pack, Token, Words, tile_of};
use wigner_methods::internal::{Strip, Tables, Tile, Wedge};
use wigner_rotation::internal::ComplexPack;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: u32 = 10;

pub(super) type Vector<B> = ComplexPack<<B as Backend>::Work>;

/// log2 of the size below which values are negligible.
#[inline(always)]
pub(super) fn floor<B: Backend>() -> f64 {
    -f64::from(B::Work::PRECISION + NEGLIGIBLE_BITS)
}

/// A strip, from the tier where it first matters.
pub(super) struct StripAtTier<B: Backend> {
    pub strip: Strip<B, false>,
    /// The tier that the strip stands at. Past its diagonal, it has nothing more to give.
    pub tier: usize,
}

/// How much of a strip's tile lies in the wedge.
#[derive(Clone, Copy, PartialEq)]
enum Coverage {
    Whole,
    Diagonal,
    Nothing,
}

impl Coverage {
    /// Adds row `lane` of a tile, `y`, to the sum of that row and to the strip's own.
    #[inline(always)]
    fn add<P: Pack>(self, lane: usize, y: &P, [x, weight]: [&P; 2], [row_sum, sum]: [&mut P; 2]) {
        let mut own = y.clone();
        let mut transposed = y.clone();
        if self == Self::Diagonal {
            let lanes = P::Words::counting(y.approximate().token(), 0);
            let diagonal = lanes.constant(lane as f64);
            let zero = P::exact(lanes.constant(0.0));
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

/// Adds one row of two whole tiles, with one load and one store of the row's sum.
#[inline(always)]
fn add_two<P: Pack>(
    y: [&P; 2],
    x: &[ComplexPack<P>; 2],
    weight: &ComplexPack<P>,
    row_sum: &mut ComplexPack<P>,
    [first, second]: &mut [ComplexPack<P>; 2],
) {
    *row_sum = x[1].times_real_plus(y[1], &x[0].times_real_plus(y[0], row_sum));
    (*first, *second) = (weight.times_real_plus(y[0], first), weight.times_real_plus(y[1], second));
}

/// The next tier of two plain strips.
#[inline(always)]
fn tiles<B: Backend>(strips: [&mut Strip<B, false>; 2], wedge: &Wedge<B>, tier: usize) -> [Tile<B>; 2] {
    Strip::plain_tiles(
        strips,
        wedge,
        tier,
        #[inline(always)]
        |_, [a, b]| [a.clone(), b.clone()],
    )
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
    /// A copy that the compiler can keep in registers.
    #[inline(always)]
    pub fn reborrowed(&mut self) -> Pass<'_, B> {
        Pass { band: self.band.clone(), sums: self.sums, row_sums: self.row_sums, ..*self }
    }

    /// Takes the strips of both sides through the band. For real fields, `field_sign` is the sign of [`super::fields`].
    #[inline(always)]
    pub fn descend_all(&mut self, columns: &mut [Vec<StripAtTier<B>>; 2], field_sign: Option<f64>) {
        let indices = (self.band.start..self.tables.0.tier_count()).rev().step_by(2);
        // Folding cuts each strip's way in two, which a lone vector does not earn back.
        if const { B::LANES > 1 }
            && let Some(sign) = field_sign.filter(|_| self.count > 1)
        {
            let [lefts, rights] = columns.each_mut().map(|columns| columns.as_chunks_mut().0);
            for (index, (left, right)) in indices.clone().zip(lefts.iter_mut().zip(rights)) {
                self.reborrowed().fold_from_meeting(index, [left, right], sign);
            }
        }
        for (side, columns) in columns.iter_mut().enumerate() {
            self.side = side;
            for (index, pair) in indices.clone().zip(columns.chunks_mut(2)) {
                self.descend_pair::<true>(index, pair);
            }
        }
    }

    /// Takes two strips of each side to the tier where all four matter, and if they are plain, on from there.
    #[inline(never)]
    fn fold_from_meeting(mut self, index: usize, mut sides: [&mut [StripAtTier<B>; 2]; 2], sign: f64) {
        let meeting = sides.iter().flat_map(|pair| pair.iter()).map(|column| column.tier).max().unwrap_or(0);
        if meeting >= self.band.end.min(index) {
            return;
        }
        let end = std::mem::replace(&mut self.band.end, meeting);
        for (side, pair) in sides.iter_mut().enumerate() {
            self.side = side;
            self.descend_pair::<false>(index, *pair);
        }
        self.band.end = end;
        let [[a, b], [c, d]] = sides;
        if [&*a, &*b, &*c, &*d].iter().all(|column| column.strip.is_plain()) {
            self.descend_folded(index, [[a, c], [b, d]], sign);
        }
    }

    /// Applies one tier of the strip `index` to every vector: one tile to the real parts, and one to the imaginary.
    #[inline(always)]
    pub fn add_tile(&mut self, index: usize, tier: usize, side: usize, [of_re, of_im]: [&Tile<B>; 2]) {
        let token = self.tables.0.token();
        let count = self.count;
        let rows = &mut self.row_sums[(tier - self.band.start) * count * B::LANES..][..count * B::LANES];
        let input = &self.input[index * count..][..count];
        let sums = &mut self.sums[index * count..][..count];
        let weights = &self.weights[tier * count..][..count];
        for (vector, rows) in (0..count).zip(rows.chunks_exact_mut(B::LANES)) {
            let x = input[vector][side].clone();
            let weights = &weights[vector][side];
            let mut sum = sums[vector][side].clone();
            if tier < index {
                for lane in 0..B::LANES {
                    let weight = weights.broadcast(token, lane);
                    Coverage::Whole.add_complex(
                        lane,
                        [&of_re[lane], &of_im[lane]],
                        [&x, &weight],
                        [&mut rows[lane], &mut sum],
                    );
                }
            } else {
                for lane in 0..B::LANES {
                    let weight = weights.broadcast(token, lane);
                    Coverage::Diagonal.add_complex(
                        lane,
                        [&of_re[lane], &of_im[lane]],
                        [&x, &weight],
                        [&mut rows[lane], &mut sum],
                    );
                }
            }
            sums[vector][side] = sum;
        }
    }

    /// Takes the strips `index` and `index - 1` of one side through the band. Where they can, they go side by
    /// side, which halves the loads and stores for the rows.
    #[inline(always)]
    fn descend_pair<const MAY_BE_ALONE: bool>(&mut self, index: usize, pair: &mut [StripAtTier<B>]) {
        if let [inner, outer] = pair {
            let end = self.band.end.min(index);
            let in_step = |a: &StripAtTier<B>, b: &StripAtTier<B>| {
                a.tier == b.tier && a.strip.is_plain() && b.strip.is_plain()
            };
            while inner.tier.max(outer.tier) < end && !in_step(inner, outer) {
                let (behind, index) =
                    if inner.tier <= outer.tier { (&mut *inner, index) } else { (&mut *outer, index - 1) };
                self.descend(index, behind, behind.tier + 1);
            }
            if inner.tier.max(outer.tier) < end {
                if MAY_BE_ALONE && self.count == 1 {
                    self.descend_alone(index, [inner, outer]);
                } else {
                    self.descend_side_by_side(index, [inner, outer]);
                }
            }
        }
        for (offset, column) in pair.iter_mut().enumerate() {
            let index = index - offset;
            if column.tier < self.band.end.min(index + 1) {
                self.descend(index, column, self.band.end.min(index + 1));
            }
        }
    }

    /// [`Pass::descend_side_by_side`] for a lone vector, which stays in registers and takes each row as it is made.
    #[inline(always)]
    fn descend_alone(&mut self, index: usize, [inner, outer]: [&mut StripAtTier<B>; 2]) {
        let wedge = self.tables.0;
        let side = self.side;
        let end = self.band.end.min(index + 1);
        let (mut a, mut b) = (inner.strip.clone(), outer.strip.clone());
        let x = [&self.input[index][side], &self.input[index - 1][side]];
        let (mut first, mut second) = (self.sums[index][side].clone(), self.sums[index - 1][side].clone());
        macro_rules! pass_tier {
            ($tier:expr, $inner:expr, $outer:expr) => {{
                let weights = &self.weights[$tier][side];
                let rows = &mut self.row_sums[($tier - self.band.start) * B::LANES..][..B::LANES];
                Strip::visit_plain(
                    [&mut a, &mut b],
                    wedge,
                    $tier,
                    #[inline(always)]
                    |lane, [a, b]| {
                        let weight = weights.broadcast(wedge.token(), lane);
                        let mut row = rows[lane].clone();
                        $inner.add_complex(lane, [a; 2], [x[0], &weight], [&mut row, &mut first]);
                        $outer.add_complex(lane, [b; 2], [x[1], &weight], [&mut row, &mut second]);
                        rows[lane] = row;
                    },
                );
            }};
        }
        for tier in inner.tier..end.min(index - 1) {
            pass_tier!(tier, Coverage::Whole, Coverage::Whole);
        }
        if end >= index {
            pass_tier!(index - 1, Coverage::Whole, Coverage::Diagonal);
        }
        if end > index {
            pass_tier!(index, Coverage::Diagonal, Coverage::Nothing);
        }
        (self.sums[index][side], self.sums[index - 1][side]) = (first, second);
        (*inner, *outer) = (StripAtTier { strip: a, tier: end }, StripAtTier { strip: b, tier: end });
    }

    /// Takes the plain strips `index` and `index - 1` of one side, which stand at the same tier, through the band.
    #[inline(never)]
    fn descend_side_by_side(&mut self, index: usize, [inner, outer]: [&mut StripAtTier<B>; 2]) {
        let wedge = self.tables.0;
        let token = self.tables.0.token();
        let side = self.side;
        let end = self.band.end.min(index + 1);
        token.run(
            #[inline(always)]
            move || {
                let mut pass = self.reborrowed();
                let mut a = inner.strip.clone();
                let mut b = outer.strip.clone();
                let mut tier = inner.tier;
                while tier < end.min(index - 1) {
                    let [of_a, of_b] = &tiles([&mut a, &mut b], wedge, tier);
                    pass.add_two_tiles(index, tier, [of_a, of_b]);
                    tier += 1;
                }
                while tier < end {
                    let [of_a, of_b] = &tiles([&mut a, &mut b], wedge, tier);
                    pass.add_tile(index, tier, side, [of_a; 2]);
                    if tier < index {
                        pass.add_tile(index - 1, tier, side, [of_b; 2]);
                    }
                    tier += 1;
                }
                (*inner, *outer) = (StripAtTier { strip: a, tier }, StripAtTier { strip: b, tier });
            },
        );
    }

    /// Applies a whole tier of the strips `index` and `index - 1` to every vector.
    #[inline(always)]
    fn add_two_tiles(&mut self, index: usize, tier: usize, [of_a, of_b]: [&Tile<B>; 2]) {
        let token = self.tables.0.token();
        let side = self.side;
        let count = self.count;
        let rows = &mut self.row_sums[(tier - self.band.start) * count * B::LANES..][..count * B::LANES];
        for (vector, rows) in rows.chunks_exact_mut(B::LANES).enumerate() {
            let [a, b] = [index * count + vector, (index - 1) * count + vector];
            let x = [self.input[a][side].clone(), self.input[b][side].clone()];
            let weights = &self.weights[tier * count + vector][side];
            let mut sums = [self.sums[a][side].clone(), self.sums[b][side].clone()];
            for lane in 0..B::LANES {
                add_two(
                    [&of_a[lane], &of_b[lane]],
                    &x,
                    &weights.broadcast(token, lane),
                    &mut rows[lane],
                    &mut sums,
                );
            }
            [self.sums[a][side], self.sums[b][side]] = sums;
        }
    }

    /// Takes one strip on to the tier `end`.
    fn descend(&mut self, index: usize, saved: &mut StripAtTier<B>, end: usize) {
        let wedge = self.tables.0;
        let token = self.tables.0.token();
        token.run(
            #[inline(always)]
            move || {
                let mut pass = self.reborrowed();
                let mut strip = saved.strip.clone();
                for tier in saved.tier..end {
                    if strip.skip(wedge, tier, floor::<B>()) {
                        continue;
                    }
                    let mut tile: Tile<B> = tile_of(wedge.row_scales(tier));
                    strip.visit(
                        pass.tables,
                        tier,
                        #[inline(always)]
                        |lane, y| tile[lane] = y.clone(),
                    );
                    pass.add_tile(index, tier, pass.side, [&tile; 2]);
                }
                *saved = StripAtTier { strip, tier: end };
            },
        );
    }
}
