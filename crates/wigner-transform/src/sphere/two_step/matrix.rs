//! The coefficients of one chain, and the Givens rotations that bring them all to its order.
//!
//! The function of the order m and the spin s is, but for a factor, the orthonormal Jacobi function of (a, b) = (|m - s|,
//! |m + s|). The coefficients v_n of such functions are turned into those of lower a and b, for n descending, by
//!
//! ```text
//! (v_n, v_(n+g)) = (C v_n - S v_(n+g), C v_(n+g) + S v_n)
//!
//! (a, b + 2) to (a, b):       g = 1    S^2 = (n + 1)(n + a + 1) / ((n + b + 2)(n + a + b + 2))
//! (a + 2, a + 2) to (a, a):   g = 2    S^2 = (n + 1)(n + 2) / ((n + 2a + 3)(n + 2a + 4))
//! ```
//!
//! S is positive in the first and negative in the second. With a and b exchanged, the first changes its sign.

use std::ops::Range;

use wigner_core::internal::{F64s, Pack, TILE, Token, filled, grow, grow_aligned};
use wigner_core::{Result, with_simd};
use wigner_methods::internal::Direction;

use super::chain::Chain;
use crate::sphere::alm::AlmShape;

type TokenOf<P> = <<P as Pack>::F64s as F64s>::Token;

/// Tables of sqrt(i), 1 / sqrt(i), sqrt(2i) and sqrt(2i + 1).
pub(super) struct Roots<P: Pack> {
    plain: Vec<P::Cell>,
    inverse: Vec<P::Cell>,
    by_parity: [Vec<P::Cell>; 2],
}

impl<P: Pack> Roots<P> {
    pub fn new(token: TokenOf<P>, length: usize) -> Result<Self> {
        let table = || filled(length + 2 * P::WIDTH, P::number(token, 0.0).cell(0));
        let mut roots = Self { plain: table()?, inverse: table()?, by_parity: [table()?, table()?] };
        with_simd!(token, || {
            for first in (0..length).step_by(P::WIDTH) {
                // No rotation reads the entries at 0, which have no inverse.
                let i = P::F64s::counting(token, first).max(F64s::splat(token, 1.0));
                P::exact(i).square_root().store(&mut roots.plain[first..]);
                P::number(token, 1.0).div_by(&P::exact(i)).square_root().store(&mut roots.inverse[first..]);
                P::exact(i * 2.0).square_root().store(&mut roots.by_parity[0][first..]);
                P::exact(i * 2.0 + 1.0).square_root().store(&mut roots.by_parity[1][first..]);
            }
        });
        Ok(roots)
    }
}

/// The rotations for n from 0 to below `count`, with S^2 = (n + 1)(n + above) / ((n + below\[0\])(n + below\[1\])).
struct Sweep {
    gap: usize,
    count: usize,
    above: usize,
    below: [usize; 2],
    /// The numerator of C^2 is the first of these, times 2n plus the second.
    of_cosine: [usize; 2],
}

/// A row for each n, and a column for each part of each component. The columns come in *panels* of one register's width.
pub(super) struct CoefficientMatrix<P: Pack> {
    token: TokenOf<P>,
    /// As `[panel][row][column]`, from `first` on.
    cells: Vec<P::Cell>,
    first: usize,
    rows: usize,
    pub columns: usize,
    /// S and C of one sweep.
    rotations: [Vec<P::Cell>; 2],
}

impl<P: Pack> CoefficientMatrix<P> {
    pub fn new(token: TokenOf<P>) -> Self {
        Self { token, cells: Vec::new(), first: 0, rows: 0, columns: 0, rotations: Default::default() }
    }

    /// Makes it zero, with two rows for each step and two to spare.
    pub fn reset(&mut self, steps: usize, columns: usize) -> Result<()> {
        (self.rows, self.columns) = (2 * steps + 2, columns);
        let zero = P::number(self.token, 0.0).cell(0);
        // A column is read in whole rows from its own first cell on, and so goes past the end of its panel.
        let size = self.rows * columns.next_multiple_of(P::WIDTH) + P::WIDTH;
        self.first = grow_aligned(&mut self.cells, size, || zero.clone())?;
        self.cells[self.first..][..size].fill(zero.clone());
        self.rotations.iter_mut().try_for_each(|list| grow(list, self.rows + P::WIDTH, || zero.clone()))
    }

    /// The cell of a row and a column.
    #[inline(always)]
    fn place(&self, row: usize, column: usize) -> usize {
        self.first + (column / P::WIDTH * self.rows + row) * P::WIDTH + column % P::WIDTH
    }

    /// The cells of one column.
    #[inline(always)]
    pub fn column(&mut self, column: usize) -> impl Iterator<Item = &mut P::Cell> {
        self.panel(column, 0..self.rows).chunks_exact_mut(P::WIDTH).map(|row| &mut row[0])
    }

    /// The cells of these rows of a panel, from `column` on.
    #[inline(always)]
    pub fn panel(&mut self, column: usize, rows: Range<usize>) -> &mut [P::Cell] {
        let first = self.place(rows.start, column);
        &mut self.cells[first..][..rows.len() * P::WIDTH]
    }

    /// The same, to read.
    #[inline(always)]
    pub fn cells(&self, column: usize, rows: Range<usize>) -> &[P::Cell] {
        &self.cells[self.place(rows.start, column)..][..rows.len() * P::WIDTH]
    }

    /// From the coefficients of each of the `order_pairs`, to E and O at the chain's order.
    pub fn lower(
        &mut self,
        roots: &Roots<P>,
        chain: &Chain<P>,
        shape: AlmShape,
        order_pairs: impl Iterator<Item = usize> + Clone,
    ) {
        self.rotate_spins(Direction::Synthesis, roots, shape, order_pairs.clone());
        self.rotate_orders(Direction::Synthesis, roots, shape, chain.order, order_pairs);
        let token = self.token;
        with_simd!(token, || {
            for column in (0..self.columns).step_by(P::WIDTH) {
                let mut steps = self.panel(column, 0..2 * chain.steps + 2).chunks_exact_mut(2 * P::WIDTH);
                let Some(mut this) = steps.next() else { return };
                for (next, (of_this, of_next)) in steps.zip(chain.epsilon[0].iter().zip(&chain.epsilon[1])) {
                    let rest = P::from_cell(token, of_next).times(&P::load(token, next));
                    P::from_cell(token, of_this).times_plus(&P::load(token, this), &rest).store(this);
                    this = next;
                }
            }
        });
    }

    /// The transpose of [`lower`](Self::lower).
    pub fn raise(
        &mut self,
        roots: &Roots<P>,
        chain: &Chain<P>,
        shape: AlmShape,
        order_pairs: impl Iterator<Item = usize> + Clone,
    ) {
        let token = self.token;
        with_simd!(token, || {
            for column in (0..self.columns).step_by(P::WIDTH) {
                let steps = self.panel(column, 0..2 * chain.steps).chunks_exact_mut(2 * P::WIDTH);
                let mut rest = P::number(token, 0.0);
                for (this, (of_this, of_next)) in steps.zip(chain.epsilon[0].iter().zip(&chain.epsilon[1])) {
                    let even = P::load(token, this);
                    P::from_cell(token, of_this).times_plus(&even, &rest).store(this);
                    rest = P::from_cell(token, of_next).times(&even);
                }
            }
        });
        self.rotate_orders(Direction::Adjoint, roots, shape, chain.order, order_pairs.clone());
        self.rotate_spins(Direction::Adjoint, roots, shape, order_pairs);
    }

    /// Between the spin and spin 0, for each order pair.
    fn rotate_spins(
        &mut self,
        direction: Direction,
        roots: &Roots<P>,
        shape: AlmShape,
        order_pairs: impl Iterator<Item = usize>,
    ) {
        let width = 2 * shape.components();
        for (number, order_pair) in order_pairs.enumerate() {
            let a = shape.lowered_order(order_pair);
            let sweeps = shape.twice_lowest(order_pair) / 2 - a;
            for done in in_order(direction, sweeps) {
                let b = a + 2 * (sweeps - 1 - done);
                let count = shape.terms(order_pair) + done;
                let sweep = Sweep {
                    gap: 1,
                    count,
                    above: a + 1,
                    below: [b + 2, a + b + 2],
                    of_cosine: [b + 1, a + b + 3],
                };
                self.sweep(direction, roots, &sweep, number * width..(number + 1) * width, &|column| {
                    (shape.twice_m(order_pair, column / 2) * shape.k.twice()).signum() as f64
                });
            }
        }
    }

    /// Between each order pair's own order at spin 0, and the `lowest` of those.
    fn rotate_orders(
        &mut self,
        direction: Direction,
        roots: &Roots<P>,
        shape: AlmShape,
        lowest: usize,
        order_pairs: impl Iterator<Item = usize>,
    ) {
        let mut orders = [0; super::ORDERS_PER_CHAIN];
        orders.iter_mut().zip(order_pairs).for_each(|(order, pair)| *order = shape.lowered_order(pair));
        let highest = orders.into_iter().fold(0, usize::max);
        for done in in_order(direction, (highest - lowest) / 2) {
            let a = highest - 2 * (done + 1);
            let count = shape.j_max.dimension() / 2 - a - 1;
            let sweep = Sweep {
                gap: 2,
                count,
                above: 2,
                below: [2 * a + 3, 2 * a + 4],
                of_cosine: [2 * a + 2, 2 * a + 5],
            };
            self.sweep(direction, roots, &sweep, 0..self.columns, &|column| {
                if orders[column / (2 * shape.components())] > a { -1.0 } else { 0.0 }
            });
        }
    }

    /// Rotates each of the `columns` with the `sign` of its S, or leaves it alone if that is 0.
    fn sweep(
        &mut self,
        direction: Direction,
        roots: &Roots<P>,
        sweep: &Sweep,
        columns: Range<usize>,
        sign: &dyn Fn(usize) -> f64,
    ) {
        let token = self.token;
        with_simd!(token, || {
            self.set_rotations(roots, sweep);
            for first in (columns.start / P::WIDTH * P::WIDTH..columns.end).step_by(P::WIDTH) {
                let mut signs = [0.0; TILE];
                for column in first.max(columns.start)..columns.end.min(first + P::WIDTH) {
                    signs[column - first] = sign(column);
                }
                if signs == [0.0; TILE] {
                    continue;
                }
                let start = self.place(0, first);
                let panel = &mut self.cells[start..][..(sweep.count + sweep.gap) * P::WIDTH];
                let rotations = self.rotations.each_ref().map(|list| &list[..sweep.count]);
                let signs = F64s::read(token, &signs);
                match (direction, sweep.gap) {
                    (Direction::Synthesis, 1) => rotate::<P, 1, true>(rotations, signs, panel),
                    (Direction::Synthesis, _) => rotate::<P, 2, true>(rotations, signs, panel),
                    (Direction::Adjoint, 1) => rotate::<P, 1, false>(rotations, signs, panel),
                    (Direction::Adjoint, _) => rotate::<P, 2, false>(rotations, signs, panel),
                }
            }
        });
    }

    #[inline(always)]
    fn set_rotations(&mut self, roots: &Roots<P>, sweep: &Sweep) {
        let token = self.token;
        let Sweep { count, above, below, of_cosine: [factor, offset], .. } = *sweep;
        let factor = P::from_cell(token, &roots.plain[factor]);
        let length = count.next_multiple_of(P::WIDTH);
        let [first, second] = [&roots.plain[1..][..length], &roots.plain[above..][..length]];
        let [third, fourth] = [&roots.inverse[below[0]..][..length], &roots.inverse[below[1]..][..length]];
        let of_cosine = &roots.by_parity[offset % 2][offset / 2..][..length];
        let [sines, cosines] = self.rotations.each_mut().map(|list| &mut list[..length]);
        for n in (0..length / P::WIDTH).map(|register| register * P::WIDTH) {
            let inverse = P::load(token, &third[n..]).times(&P::load(token, &fourth[n..]));
            P::load(token, &first[n..])
                .times(&P::load(token, &second[n..]))
                .times(&inverse)
                .store(&mut sines[n..]);
            P::load(token, &of_cosine[n..]).times(&factor).times(&inverse).store(&mut cosines[n..]);
        }
    }
}

/// The numbers below `count`, which descend in the adjoint.
fn in_order(direction: Direction, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |number| if direction == Direction::Synthesis { number } else { count - 1 - number })
}

/// One sweep through a panel, with n descending or ascending. The rows that are rotated twice wait in registers.
#[inline(always)]
fn rotate<P: Pack, const GAP: usize, const DESCENDS: bool>(
    [sines, cosines]: [&[P::Cell]; 2],
    signs: P::F64s,
    panel: &mut [P::Cell],
) {
    let token = signs.token();
    let (one, is_rotated) = (P::number(token, 1.0), signs.constant(0.0).less(signs.abs()));
    let mut rows = panel.chunks_exact_mut(P::WIDTH);
    let mut next_row = || if DESCENDS { rows.next_back() } else { rows.next() };
    let Some(mut first_row) = next_row() else { return };
    let Some(mut second_row) = (if GAP == 2 { next_row() } else { Some(&mut [][..]) }) else { return };
    let mut first = P::load(token, first_row);
    let mut second = if GAP == 2 { P::load(token, second_row) } else { first.clone() };
    let mut rotations = sines.iter().zip(cosines);
    while let Some((sine, cosine)) = if DESCENDS { rotations.next_back() } else { rotations.next() }
        && let Some(row) = next_row()
    {
        let sine = P::from_cell(token, sine).times_f64s(signs);
        let cosine = P::select(is_rotated, &P::from_cell(token, cosine), &one);
        let other = P::load(token, row);
        cosine.times_plus(&first, &sine.times(&other)).store(first_row);
        (first, first_row) = (sine.negated().times_plus(&first, &cosine.times(&other)), row);
        if GAP == 2 {
            (first, first_row, second, second_row) = (second, second_row, first, first_row);
        }
    }
    first.store(first_row);
    if GAP == 2 {
        second.store(second_row);
    }
}
