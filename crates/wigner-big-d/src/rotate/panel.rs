//! Rotating a panel of vectors, one in each lane of several registers.
//!
//! With Z(a) = exp(-i m a), a panel under one rotation takes `Z(phi) d(theta) Z(psi)`. With a
//! rotation in each lane, the only matrix is the constant d(pi/2):
//!
//! ```text
//! D = Z(phi + pi/2) d(pi/2) Z(theta - pi) d(pi/2) Z(psi + pi/2)
//! ```
//!
//! A product costs 2 (2j + 1)^2 operations for a state and 2 (l + 1)^2 for a real field. Lanes never mix.

use wigner_core::internal::{Backend, CellOf, Pack, Token, grow_aligned};
use wigner_core::{Result, Spin};
use wigner_methods::internal::HalfAngle;

use super::lookahead::Lookahead;
use super::slots::Slots;
use super::stored_d::StoredD;
use crate::big_d::phases::{ComplexPack, lowest_phase};

/// One row of a panel.
type Row<B> = <<B as Backend>::Unrolled as Backend>::Work;

/// The most rows that [`StoredD`] groups.
const MAX_ROWS: usize = 4;

/// Cells that start on a cache line.
pub(super) struct Cells<B: Backend> {
    all: Vec<CellOf<B>>,
    start: usize,
}

impl<B: Backend> Default for Cells<B> {
    fn default() -> Self {
        Self { all: Vec::new(), start: 0 }
    }
}

impl<B: Backend> Cells<B> {
    pub fn make_room(&mut self, token: B::Token, count: usize) -> Result<()> {
        self.start = grow_aligned(&mut self.all, count, || B::Work::number(token, 0.0).cell(0))?;
        Ok(())
    }

    /// Room for a panel of spin `j`.
    pub fn make_panel(&mut self, token: B::Token, j: Spin) -> Result<()> {
        self.make_room(token, 2 * (j.dimension() + MAX_ROWS) * B::Unrolled::LANES)
    }

    #[inline(always)]
    pub fn get(&self) -> &[CellOf<B>] {
        &self.all[self.start..]
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut [CellOf<B>] {
        &mut self.all[self.start..]
    }
}

/// exp(i m angle) for three angles and m >= 0, then the sign under inversion, in rows of `width` lanes.
pub(super) struct PhaseTable<B: Backend> {
    pub cells: Cells<B>,
    pub width: usize,
    /// 2 j_max + 1.
    dimension: usize,
}

impl<B: Backend> Default for PhaseTable<B> {
    fn default() -> Self {
        Self { cells: Cells::default(), width: 0, dimension: 0 }
    }
}

impl<B: Backend> PhaseTable<B> {
    pub fn make_room(&mut self, token: B::Token, dimension: usize, width: usize) -> Result<()> {
        (self.dimension, self.width) = (dimension, width);
        self.cells.make_room(token, (self.sign_row() + 1) * width)
    }

    /// The row of the real parts. The imaginary parts follow.
    #[inline(always)]
    pub fn row(turn: usize, twice_m: usize) -> usize {
        2 * (3 * twice_m + turn)
    }

    #[inline(always)]
    pub fn sign_row(&self) -> usize {
        Self::row(0, self.dimension)
    }

    /// Fills a register of lanes from `lane` on, for the m that the spin `j` has.
    pub fn set(&mut self, token: B::Token, angles: &[HalfAngle<B::Wide>], j: Spin, lane: usize) {
        let (width, cells) = (self.width, &mut self.cells.get_mut()[lane..]);
        token.run(
            #[inline(always)]
            || {
                for (turn, angle) in angles.iter().enumerate() {
                    let (mut phase, step) = lowest_phase(token, angle, j.dimension());
                    for twice_m in (usize::from(!j.is_integer())..j.dimension()).step_by(2) {
                        let row = Self::row(turn, twice_m);
                        B::narrow(&phase.re).store(&mut cells[row * width..]);
                        B::narrow(&phase.im).store(&mut cells[(row + 1) * width..]);
                        phase = phase.times(&step);
                    }
                }
            },
        );
    }
}

/// The phases of a panel: one lane of a table for all of it, or a table as wide as it is.
pub(super) struct PanelPhases<'a, B: Backend> {
    pub table: &'a PhaseTable<B>,
    pub lane: Option<usize>,
}

impl<B: Backend> PanelPhases<'_, B> {
    #[inline(always)]
    fn load(&self, token: B::Token, row: usize) -> Row<B> {
        let cells = &self.table.cells.get()[row * self.table.width..];
        match self.lane {
            Some(lane) => Pack::from_cell(token, &cells[lane]),
            None => Pack::load(token, cells),
        }
    }
}

/// Takes `panels[0]` through `turns` turns about z, with a product by `d` between each two.
pub(super) fn rotate<B: Backend>(
    token: B::Token,
    slots: &Slots<B::Real>,
    phases: &PanelPhases<B>,
    (d, turns): (&StoredD<B>, usize),
    panels: &mut [Cells<B>; 2],
    lookahead: &mut Lookahead,
) {
    // A scalar only takes its parity.
    let turns = if slots.j.twice() == 0 { 1 } else { turns };
    for turn in 0..turns {
        about_z(token, slots, phases, (turn, turn + 1 == turns), panels[0].get_mut(), lookahead);
        if turn + 1 < turns {
            let [source, target] = panels;
            multiply(token, d, slots.places.len() / 2, source.get(), target.get_mut());
            panels.swap(0, 1);
        }
    }
}

/// The first turn also takes the scales off, and the last puts them back.
fn about_z<B: Backend>(
    token: B::Token,
    slots: &Slots<B::Real>,
    phases: &PanelPhases<B>,
    (turn, last): (usize, bool),
    panel: &mut [CellOf<B>],
    lookahead: &mut Lookahead,
) {
    let lowest = if slots.is_field { 0 } else { -slots.j.twice() };
    token.run(
        #[inline(always)]
        || {
            let (width, count, mut ahead) = (B::Unrolled::LANES, slots.places.len() / 2, *lookahead);
            for (index, cells) in panel[..2 * count * width].chunks_exact_mut(2 * width).enumerate() {
                ahead.advance();
                let (re, im) = cells.split_at_mut(width);
                let mut z = ComplexPack::<Row<B>> { re: Pack::load(token, re), im: Pack::load(token, im) };
                let factors = slots.factors.get(2 * index..2 * index + 2);
                if let Some([of_re, of_im]) = factors.filter(|_| turn == 0) {
                    z.re = z.re.times(&B::Unrolled::splat(token, &of_re[0]));
                    z.im = z.im.times(&B::Unrolled::splat(token, &of_im[0]));
                }
                let twice_m = lowest + 2 * index as i64;
                if twice_m != 0 {
                    let row = PhaseTable::<B>::row(turn, twice_m.unsigned_abs() as usize);
                    let phase = ComplexPack { re: phases.load(token, row), im: phases.load(token, row + 1) };
                    z = z.times(&if twice_m > 0 { phase.conjugate() } else { phase });
                } else if slots.is_field {
                    z.im = Pack::number(token, 0.0);
                }
                if last {
                    if let Some([of_re, of_im]) = factors {
                        z.re = z.re.times(&B::Unrolled::splat(token, &of_re[1]));
                        z.im = z.im.times(&B::Unrolled::splat(token, &of_im[1]));
                    }
                    let sign = if slots.odd {
                        phases.load(token, phases.table.sign_row())
                    } else {
                        Pack::number(token, 1.0)
                    };
                    z = z.times_exact_power(sign.approximate());
                }
                z.re.store(re);
                z.im.store(im);
            }
            *lookahead = ahead;
        },
    );
}

fn multiply<B: Backend>(
    token: B::Token,
    d: &StoredD<B>,
    count: usize,
    source: &[CellOf<B>],
    target: &mut [CellOf<B>],
) {
    token.run(
        #[inline(always)]
        || {
            let (width, rows) = (B::Unrolled::LANES, StoredD::<B>::ROWS);
            let (source, zero) = (&source[..2 * count * width], Row::<B>::number(token, 0.0));
            for (group, target) in
                target.chunks_exact_mut(2 * rows * width).take(count.div_ceil(rows)).enumerate()
            {
                for part in 0..2 {
                    let weights = &d.matrix(part)[group * count * rows..][..count * rows];
                    let mut sums: [_; MAX_ROWS] = [zero.clone(), zero.clone(), zero.clone(), zero.clone()];
                    for (weights, cells) in weights.chunks_exact(rows).zip(source.chunks_exact(2 * width)) {
                        let x = Row::<B>::load(token, &cells[part * width..]);
                        for row in 0..rows {
                            sums[row] = x.times_plus(&Pack::from_cell(token, &weights[row]), &sums[row]);
                        }
                    }
                    for row in 0..rows {
                        sums[row].store(&mut target[(2 * row + part) * width..]);
                    }
                }
            }
        },
    );
}
