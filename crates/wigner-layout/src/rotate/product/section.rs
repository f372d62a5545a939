//! The inner loop of [`super::by_rows`]: one or two registers of each row.

use std::ops::Range;

use wigner_core::internal::{CACHE_LINE, Floats, prefetch_far};

pub(super) struct Section {
    pub reals: Range<usize>,
    /// The reals of the row that it depends on. For each it has a line of `lines`, from `first` on.
    pub support: Range<usize>,
    pub first: usize,
}

/// One section of some rows.
pub(super) struct SectionPass<'a, F: Floats> {
    pub token: F::Token,
    pub section: &'a Section,
    pub lines: &'a [F::Real],
    pub width: usize,
    /// The reals to prefetch, counted from the start of each patch.
    pub ahead: Range<usize>,
}

impl<F: Floats> SectionPass<'_, F> {
    /// If `CAREFUL`, a zero of the rotation times NaN is zero.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]
    pub fn run<const ROWS: usize, const WIDTH: usize, const CAREFUL: bool>(
        &self,
        input: &[F::Real],
        out: &mut [F::Real],
    ) {
        let token = self.token;
        // Numbers known to be small let the compiler drop the bounds check on each row.
        let small = |number: usize| number as u16 as usize;
        let width = small(self.width);
        let columns = small(self.section.support.len());
        let from = small(self.section.support.start);
        let to = small(self.section.reals.start);
        let lines = &self.lines[..columns * WIDTH * F::LANES];
        assert!(from + columns <= width && to + WIDTH * F::LANES <= width);
        for (input, out) in input.chunks_exact(ROWS * width).zip(out.chunks_exact_mut(ROWS * width)) {
            let mut place = self.ahead.start;
            while place < self.ahead.end {
                prefetch_far(input, place);
                prefetch_far(out, place);
                place += CACHE_LINE / size_of::<F::Real>();
            }
            let mut rows = [input; ROWS];
            for row in 0..ROWS {
                rows[row] = &input[row * width + from..][..columns];
            }
            let zero = F::zero(token);
            let mut sums: [[F; WIDTH]; ROWS] = std::array::from_fn(|_| std::array::from_fn(|_| zero.clone()));
            for (column, line) in (0..columns).zip(lines.chunks_exact(WIDTH * F::LANES)) {
                for row in 0..ROWS {
                    let x = F::splat(token, &rows[row][column]);
                    for register in 0..WIDTH {
                        let weights = F::read(token, &line[register * F::LANES..]);
                        let x = if CAREFUL { x.where_non_zero(&weights) } else { x.clone() };
                        sums[row][register] = weights.times_plus(&x, &sums[row][register]);
                    }
                }
            }
            for row in 0..ROWS {
                let target = &mut out[row * width + to..][..WIDTH * F::LANES];
                for register in 0..WIDTH {
                    sums[row][register].write(&mut target[register * F::LANES..]);
                }
            }
        }
    }
}
