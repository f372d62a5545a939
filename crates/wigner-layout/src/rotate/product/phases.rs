//! The factors exp(i m angle) of the rotations about z, for one rotation or for many side by side.

use wigner_core::internal::{Backend, Floats, Token};
use wigner_core::{Real, Result, with_simd};
use wigner_methods::internal::HalfAngle;
use wigner_rotation::internal::lowest_phase;

use crate::array::aligned::{Aligned, line_stride};

/// The rotations about z, in the order in which they act. Only a rotation in each lane needs the middle one.
#[derive(Clone, Copy)]
pub(crate) enum ZFactor {
    First,
    Middle,
    Last,
}

/// A cosine and a sine for each of the three rotations about z.
const LINES_OF_AN_ORDER: usize = 6;

/// Where one register of a panel finds its phases, along a line of the table.
#[derive(Clone, Copy)]
pub(crate) enum PhaseSource {
    /// At this lane, for all its vectors.
    Shared(usize),
    /// From this lane on, one for each vector.
    Own(usize),
}

impl PhaseSource {
    #[inline(always)]
    pub fn read<F: Floats>(self, token: F::Token, line: &[F::Real]) -> F {
        match self {
            Self::Shared(lane) => F::splat(token, &line[lane]),
            Self::Own(lane) => F::read(token, &line[lane..]),
        }
    }
}

/// A lane for each rotation. The first line is -1 for a mirror and otherwise 1; the lines of each order follow.
pub(crate) struct PhaseTable<T> {
    reals: Aligned<T>,
    stride: usize,
    /// How many orders it has: 0, 1, ... and then 1/2, 3/2, ...
    orders: [usize; 2],
    /// One for each register of the panel.
    pub sources: Vec<PhaseSource>,
    pub has_mirrors: bool,
}

impl<T> Default for PhaseTable<T> {
    fn default() -> Self {
        Self { reals: Aligned::default(), stride: 0, orders: [0; 2], sources: Vec::new(), has_mirrors: false }
    }
}

impl<T: Real> PhaseTable<T> {
    pub fn make_room(&mut self, orders: [usize; 2], lanes: usize) -> Result<()> {
        self.orders = orders;
        self.stride = line_stride::<T>(lanes);
        self.reals.make_room(self.line_count() * self.stride)
    }

    fn line_count(&self) -> usize {
        1 + LINES_OF_AN_ORDER * (self.orders[0] + self.orders[1])
    }

    #[inline(always)]
    fn first_line(&self, twice_m: usize, factor: usize) -> usize {
        1 + LINES_OF_AN_ORDER * (twice_m % 2 * self.orders[0] + twice_m / 2) + 2 * factor
    }

    #[inline(always)]
    pub fn signs(&self) -> &[T] {
        self.reals.get()
    }

    /// The lines of cos(m angle) and sin(m angle).
    #[inline(always)]
    pub fn lines(&self, twice_m: usize, factor: ZFactor) -> [&[T]; 2] {
        let cosines = &self.reals.get()[self.first_line(twice_m, factor as usize) * self.stride..];
        [cosines, &cosines[self.stride..]]
    }

    pub fn lines_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let count = self.line_count();
        self.reals.get_mut().chunks_exact_mut(self.stride).take(count)
    }

    pub fn set_mirror(&mut self, lane: usize, is_mirror: bool) {
        self.reals.get_mut()[lane] = T::from_f64(if is_mirror { -1.0 } else { 1.0 });
    }

    /// Fills a register of lanes from `lane` on.
    pub fn set<B: Backend<Real = T>>(
        &mut self,
        token: B::Token,
        angles: [&HalfAngle<B::Wide>; 3],
        lane: usize,
    ) {
        with_simd!(token, || {
            for lowest in 0..2 {
                if self.orders[lowest] == 0 {
                    continue;
                }
                // The three chains of products are interleaved, to hide their latency.
                let mut powers = [
                    lowest_phase(token, angles[0], lowest + 1),
                    lowest_phase(token, angles[1], lowest + 1),
                    lowest_phase(token, angles[2], lowest + 1),
                ];
                for order in 0..self.orders[lowest] {
                    for (factor, (phase, step)) in powers.iter_mut().enumerate() {
                        let first = self.first_line(2 * order + lowest, factor) * self.stride + lane;
                        let cosines = &mut self.reals.get_mut()[first..];
                        B::write(&B::narrow(&phase.re), cosines);
                        B::write(&B::narrow(&phase.im), &mut cosines[self.stride..]);
                        *phase = phase.times(step);
                    }
                }
            }
        });
    }
}
