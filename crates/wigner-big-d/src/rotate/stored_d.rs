//! The real matrices that take a degree's slots through a turn about y, packed for [`super::panel`].
//!
//! Both parts of a complex state take d itself. A real field has `a[-k] = (-1)^k conj(a[k])`, so its
//! real parts take `d_mk + (-1)^k d_(m,-k)` and its imaginary parts the difference: a quarter of the work.

use wigner_core::internal::{Backend, CellOf, Pack, Token, Words, grow};
use wigner_core::{Result, Spin};
use wigner_methods::internal::{Factorials, Side, Strip, Wedge};

pub(super) struct StoredD<B: Backend> {
    /// The spin, and whether it is for a field.
    pub of: Option<(Spin, bool)>,
    /// Groups of [`Self::ROWS`] rows, each by columns. A field has a second matrix after the first.
    cells: Vec<CellOf<B>>,
    side: usize,
}

impl<B: Backend> Default for StoredD<B> {
    fn default() -> Self {
        Self { of: None, cells: Vec::new(), side: 0 }
    }
}

impl<B: Backend> StoredD<B> {
    /// As many rows as leave their sums in registers.
    pub const ROWS: usize = if B::LANES == 8 { 4 } else { 3 };

    fn size(&self) -> usize {
        self.side * self.side.next_multiple_of(Self::ROWS)
    }

    /// The matrix for the real parts (0) or the imaginary parts (1).
    #[inline(always)]
    pub fn matrix(&self, part: usize) -> &[CellOf<B>] {
        let is_field = self.of.is_some_and(|of| of.1);
        &self.cells[part * usize::from(is_field) * self.size()..][..self.size()]
    }

    /// At the angle of `wedge`.
    pub fn set(
        &mut self,
        wedge: &mut Wedge<B>,
        factorials: &Factorials<B>,
        j: Spin,
        is_field: bool,
    ) -> Result<()> {
        wedge.set_spin(factorials, j);
        let (token, half, last) = (factorials.token, wedge.half(), j.dimension() - 1);
        (self.of, self.side) = (None, if is_field { half } else { last + 1 });
        let (side, size, tables) = (self.side, self.size(), (&*wedge, factorials));
        grow(&mut self.cells, size * (1 + usize::from(is_field)), || B::Work::number(token, 0.0).cell(0))?;
        self.of = Some((j, is_field));
        let place =
            |row: usize, column: usize| (row / Self::ROWS * side + column) * Self::ROWS + row % Self::ROWS;
        let cells = &mut self.cells[..];
        token.run(
            #[inline(always)]
            || {
                for index in 0..wedge.block_count() {
                    let mut strips = [
                        Strip::<B, true>::start(tables, Side::Left, index),
                        Strip::start(tables, Side::Right, index),
                    ];
                    let first = index * B::LANES;
                    for block in 0..=index {
                        let tiles = [strips[0].next_tile(tables, block), strips[1].next_tile(tables, block)];
                        for (t, (left, right)) in (block * B::LANES..half.min((block + 1) * B::LANES))
                            .zip(tiles[0].iter().zip(&tiles[1]))
                        {
                            let signs = B::Words::alternating(token, first + t);
                            let (signed_left, signed_right) =
                                (left.times_exact_power(signs), right.times_exact_power(signs));
                            let columns = t.max(first)..half.min(first + B::LANES);
                            if is_field {
                                let (m, top) = (half - 1 - t, half - 1);
                                let across =
                                    signed_right.times_exact_power(B::Words::alternating(token, top + first));
                                let down = signed_right.times_exact_power(signs.constant(if m % 2 == 0 {
                                    1.0
                                } else {
                                    -1.0
                                }));
                                let own = [signed_left.plus(&across), signed_left.minus(&across)];
                                let transposed = [left.plus(&down), left.minus(&down)];
                                for c in columns {
                                    let (k, lane) = (top - c, c - first);
                                    for part in 0..2 {
                                        cells[part * size + place(k, m)] = transposed[part].cell(lane);
                                        // The column k = 0 is its own mirror image.
                                        cells[part * size + place(m, k)] =
                                            if k == 0 { &signed_left } else { &own[part] }.cell(lane);
                                    }
                                }
                                continue;
                            }
                            let far = signed_right.times_exact_power(signs.constant(if last % 2 == 0 {
                                1.0
                            } else {
                                -1.0
                            }));
                            for c in columns {
                                let images = [
                                    (left, t, c),
                                    (&signed_left, c, t),
                                    (right, t, last - c),
                                    (&far, last - t, c),
                                ];
                                for (values, row, column) in images {
                                    cells[place(row, column)] = values.cell(c - first);
                                    cells[place(last - column, last - row)] = values.cell(c - first);
                                }
                            }
                        }
                    }
                }
            },
        );
        Ok(())
    }
}
