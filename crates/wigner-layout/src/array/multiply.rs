//! The one dense product: a real matrix times lines of reals.
//!
//! The lanes of a register run along a line, so no lane ever meets another. Each sum is taken in the
//! order of the matrix's columns, however the work is cut up.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{CACHE_LINE, Floats, Token, prefetch_far};
use wigner_core::with_simd;

use super::cuts::checked_start;

/// Lines of `reals`: number i starts at `places[i] * step`.
pub(crate) struct Lines<'a, Reals> {
    pub reals: Reals,
    pub places: &'a [usize],
    pub step: usize,
}

/// Where the results go.
pub(crate) enum Target<'a, 'out, T> {
    Lines(Lines<'a, &'a mut [T]>),
    /// Line i is `pieces[places[i]]`, from `first` on.
    Pieces {
        pieces: &'a mut [&'out mut [T]],
        places: &'a [usize],
        first: usize,
    },
}

impl<T> Target<'_, '_, T> {
    #[inline(always)]
    fn places(&self) -> &[usize] {
        let (Self::Lines(Lines { places, .. }) | Self::Pieces { places, .. }) = self;
        places
    }

    /// `lanes` of the lines from number `top` on.
    #[inline(always)]
    fn lines<const ROWS: usize>(&mut self, top: usize, lanes: usize) -> [&mut [T]; ROWS] {
        let places: [usize; ROWS] = std::array::from_fn(|row| self.places()[top + row]);
        let lines = match self {
            Self::Lines(Lines { reals, step, .. }) => reals.get_disjoint_mut(std::array::from_fn(|row| {
                places[row] * *step..places[row] * *step + lanes
            })),
            Self::Pieces { pieces, first, .. } => {
                pieces.get_disjoint_mut(places).map(|lines| lines.map(|line| &mut line[*first..][..lanes]))
            }
        };
        lines.expect("each line has a place of its own")
    }
}

/// What the sums start from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    Zero,
    Target,
    MinusTarget,
}

/// `target = start + matrix * source`.
pub(crate) struct Product<'a, 'out, T> {
    /// A row for each line of the target, and a column for each line of the source.
    pub matrix: &'a [T],
    /// From one row of the matrix to the next.
    pub stride: usize,
    pub source: Lines<'a, &'a [T]>,
    pub target: Target<'a, 'out, T>,
    /// At least a register, and unless the sums start from zero, a whole number of them.
    pub lanes: usize,
    pub start: Start,
    /// Whether the lines hold complex numbers, in pairs of lanes. Each line x of the source then has two
    /// columns of the matrix: one for x, and one for -i x.
    pub has_pairs: bool,
    /// If source and target are the user's arrays: how far along both to prefetch.
    pub ahead: Option<usize>,
}

impl<'a, T> Product<'a, '_, T> {
    /// `target = matrix * source`, for real lines.
    #[inline(always)]
    pub fn new(
        matrix: &'a [T],
        stride: usize,
        source: Lines<'a, &'a [T]>,
        target: Lines<'a, &'a mut [T]>,
        lanes: usize,
    ) -> Self {
        Self {
            matrix,
            stride,
            source,
            target: Target::Lines(target),
            lanes,
            start: Start::Zero,
            has_pairs: false,
            ahead: None,
        }
    }

    pub fn run<F: Floats<Real = T>>(mut self, token: F::Token) {
        with_simd!(token, move || {
            let tallest = tallest::<F>();
            let mut first = 0;
            while first < self.target.places().len() {
                let left = self.target.places().len() - first;
                // Split the last rows evenly between two groups, so that neither is too short to be efficient.
                first += match if left > tallest { left.div_ceil(2).min(tallest) } else { left } {
                    6 if const { self::tallest::<F>() == 6 } => self.rows::<F, 6>(token, first),
                    5 if const { F::IS_REGISTER } => self.rows::<F, 5>(token, first),
                    4 if const { F::IS_REGISTER } => self.rows::<F, 4>(token, first),
                    3 if const { F::IS_REGISTER } => self.rows::<F, 3>(token, first),
                    2 => self.rows::<F, 2>(token, first),
                    _ => self.rows::<F, 1>(token, first),
                };
            }
        });
    }

    /// `ROWS` lines of the target, from number `first`. Returns their count.
    #[inline(always)]
    fn rows<F: Floats<Real = T>, const ROWS: usize>(&mut self, token: F::Token, first: usize) -> usize {
        let columns = self.source.places.len() << usize::from(self.has_pairs);
        let mut weights = [&self.matrix[..columns]; ROWS];
        for row in 0..ROWS {
            weights[row] = &self.matrix[(first + row) * self.stride..][..columns];
        }
        let mut rows = RowGroup::<F, ROWS> {
            token,
            weights,
            source: &self.source,
            targets: self.target.lines(first, self.lanes),
            start: self.start,
            has_pairs: self.has_pairs,
            ahead: self.ahead.map(|ahead| (first, ahead)),
        };
        let mut lane = 0;
        while const { F::IS_REGISTER } && lane + F::LANES < self.lanes && 2 * F::LANES <= self.lanes {
            let start = lane.min(self.lanes - 2 * F::LANES);
            rows.patch::<2>(start);
            lane += 2 * F::LANES;
        }
        while lane < self.lanes {
            let start = lane.min(self.lanes - F::LANES);
            rows.patch::<1>(start);
            lane += F::LANES;
        }
        ROWS
    }
}

/// The most rows in the micro-kernel. Twelve sums would just fit AVX2's sixteen registers, but the compiler then spills
/// one.
pub(crate) const fn tallest<F: Floats>() -> usize {
    match F::IS_REGISTER {
        true if size_of::<F>() == CACHE_LINE => 6,
        true => 5,
        false => 2,
    }
}

/// Some rows of the matrix, and their lines of the target.
struct RowGroup<'a, F: Floats, const ROWS: usize> {
    token: F::Token,
    weights: [&'a [F::Real]; ROWS],
    source: &'a Lines<'a, &'a [F::Real]>,
    targets: [&'a mut [F::Real]; ROWS],
    start: Start,
    has_pairs: bool,
    /// The number of the first row, and how far ahead to prefetch.
    ahead: Option<(usize, usize)>,
}

impl<F: Floats, const ROWS: usize> RowGroup<'_, F, ROWS> {
    /// `WIDTH` registers of each line, from `lane` on.
    #[inline(always)]
    fn patch<const WIDTH: usize>(&mut self, lane: usize) {
        let zero = F::zero(self.token);
        let mut sums: [[F; WIDTH]; ROWS] = std::array::from_fn(|_| std::array::from_fn(|_| zero.clone()));
        if self.start != Start::Zero {
            for row in 0..ROWS {
                let old = self.read::<WIDTH>(&self.targets[row][lane..]);
                for register in 0..WIDTH {
                    let old = &old[register];
                    sums[row][register] =
                        if self.start == Start::Target { old.clone() } else { old.negated() };
                }
            }
        }
        let Lines { reals, places, step } = *self.source;
        let reals = &reals[lane..];
        if const { F::IS_REGISTER } && self.has_pairs {
            let weights: [_; ROWS] = std::array::from_fn(
                #[inline(always)]
                |row| &self.weights[row].as_chunks::<2>().0[..places.len()],
            );
            for column in 0..places.len() {
                let mut x = self.read_line::<WIDTH>(reals, places[column] * step);
                self.add(|row| &weights[row][column][0], &x, &mut sums);
                for register in 0..WIDTH {
                    x[register] = x[register].times_minus_i();
                }
                self.add(|row| &weights[row][column][1], &x, &mut sums);
            }
        } else {
            let weights: [_; ROWS] = std::array::from_fn(
                #[inline(always)]
                |row| &self.weights[row][..places.len()],
            );
            for column in 0..places.len() {
                self.add(
                    |row| &weights[row][column],
                    &self.read_line(reals, places[column] * step),
                    &mut sums,
                );
            }
        }
        if let Some((first, ahead)) = self.ahead.filter(|_| F::IS_REGISTER) {
            for row in 0..ROWS {
                for offset in (0..WIDTH * F::LANES).step_by(CACHE_LINE.div_ceil(size_of::<F::Real>().max(1)))
                {
                    prefetch_far(reals, places[first + row] * step + ahead + offset);
                    prefetch_far(self.targets[row], lane + ahead + offset);
                }
            }
        }
        for row in 0..ROWS {
            let line = &mut self.targets[row][lane..][..WIDTH * F::LANES];
            for register in 0..WIDTH {
                sums[row][register].write(&mut line[register * F::LANES..]);
            }
        }
    }

    #[inline(always)]
    fn read<const WIDTH: usize>(&self, line: &[F::Real]) -> [F; WIDTH] {
        let line = &line[..WIDTH * F::LANES];
        std::array::from_fn(
            #[inline(always)]
            |register| F::read(self.token, &line[register * F::LANES..]),
        )
    }

    #[inline(always)]
    fn read_line<const WIDTH: usize>(&self, reals: &[F::Real], start: usize) -> [F; WIDTH] {
        self.read(&reals[checked_start(start, WIDTH * F::LANES, reals.len())..])
    }

    /// Adds one column of the matrix times `x`.
    #[inline(always)]
    fn add<'w, const WIDTH: usize>(
        &self,
        column: impl Fn(usize) -> &'w F::Real,
        x: &[F; WIDTH],
        sums: &mut [[F; WIDTH]; ROWS],
    ) {
        for row in 0..ROWS {
            let weight = F::splat(self.token, column(row));
            for register in 0..WIDTH {
                sums[row][register] = x[register].times_plus(&weight, &sums[row][register]);
            }
        }
    }
}
