//! One block of a panel through the factors of a rotation: rotations about z, with products between them.

use wigner_core::internal::Floats;
use wigner_core::{Real, Result};

use super::degrees::Degree;
use super::phases::PhaseTable;
use super::z_rotations::ZRotations;
use crate::array::aligned::{Aligned, line_stride};
use crate::array::multiply::{Lines, Product, Start};
use crate::rotate::packing::Job;
use crate::rotate::packing::panel::BlockLines;
use crate::rotate::packing::plan::panel_width;

/// A product with d on half-vectors: from one set of them, to another.
pub(crate) struct HalfVectors<'a, F: Floats> {
    pub z_rotations: &'a ZRotations<'a, F>,
    pub degree: &'a Degree<F::Real>,
    /// 0, 1, 2, ...: the places of lines that follow each other.
    pub counting: &'a [usize],
}

impl<F: Floats> HalfVectors<'_, F> {
    /// With the squares of [`super::stored_d`] as they are.
    pub fn multiply(&self, source: &[F::Real], target: &mut [F::Real]) {
        let z_rotations = self.z_rotations;
        let d = &self.degree.d;
        let half = self.degree.factors.len();
        let lanes = z_rotations.lanes();
        let mut product = |square, from: usize, to: usize, columns: usize, lanes, start| {
            let source =
                Lines { reals: &source[from..], places: &self.counting[..columns], step: z_rotations.stride };
            let target =
                Lines { reals: &mut target[to..], places: &self.counting[..half], step: z_rotations.stride };
            Product { start, ..Product::new(d.square(square), d.stride, source, target, lanes) }
                .run::<F>(z_rotations.token);
        };
        for part in 0..2 {
            let first = part * half * z_rotations.stride;
            if z_rotations.j.is_integer() {
                product(
                    part,
                    first,
                    first,
                    half - part,
                    lanes * z_rotations.kind.half_vectors(),
                    Start::Zero,
                );
                continue;
            }
            // z' = P z - Q conj(w), and w' = P w + Q conj(z).
            for (which, own, other) in [(0, first, first + lanes), (1, first + lanes, first)] {
                product(1, other, own, half, lanes, Start::Zero);
                product(
                    0,
                    own,
                    own,
                    half,
                    lanes,
                    if which == part { Start::MinusTarget } else { Start::Target },
                );
            }
        }
    }
}

/// The factors between the first and the last rotation about z. It reads the first buffer, and returns the index of the one
/// with its result.
pub(crate) type Middle<F> = fn(&HalfVectors<F>, &mut [&mut [<F as Floats>::Real]; 2]) -> usize;

pub(crate) struct FactorMemory<T> {
    halves: [Aligned<T>; 2],
    pub counting: Vec<usize>,
}

impl<T> Default for FactorMemory<T> {
    fn default() -> Self {
        Self { halves: Default::default(), counting: Vec::new() }
    }
}

impl<T: Real> FactorMemory<T> {
    /// The lanes that go through at a time, and the stride of their half-vectors.
    fn shape(job: &Job<T>, orders: usize, register: usize) -> (usize, usize) {
        let count = job.layout.kind.half_vectors();
        let lanes = panel_width::<T>(2 * orders * count, register);
        (lanes, line_stride::<T>(count * lanes))
    }

    /// For registers of `register` lanes.
    pub fn make_room(&mut self, job: &Job<T>, degrees: &[Degree<T>], register: usize) -> Result<()> {
        for orders in degrees.iter().map(|degree| degree.factors.len()) {
            let size = 2 * orders * Self::shape(job, orders, register).1;
            self.halves.iter_mut().try_for_each(|halves| halves.make_room(size))?;
            self.counting.extend(self.counting.len()..4 * orders);
        }
        Ok(())
    }

    pub fn rotate<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        degree: &Degree<T>,
        phases: &PhaseTable<T>,
        middle: Middle<F>,
        lines: BlockLines<T>,
    ) {
        let block = job.layout.block(degree.block);
        let (most_lanes, stride) = Self::shape(job, degree.factors.len(), F::LANES);
        let [first, second] = &mut self.halves;
        let mut halves = [first.get_mut(), second.get_mut()];
        for lane in (0..lines.lanes).step_by(most_lanes) {
            let z_rotations = &ZRotations::<F> {
                token,
                kind: job.layout.kind,
                j: block.j,
                factors: &degree.factors,
                phases,
                sources: &phases.sources[lane / F::LANES..lines.lanes.min(lane + most_lanes) / F::LANES],
                panel_stride: lines.stride,
                stride,
            };
            let (source, target) = (&lines.source[lane..], &mut lines.target[lane..]);
            if block.j.twice() == 0 {
                z_rotations.pass_scalars(source, target, block.odd);
                continue;
            }
            z_rotations.clone().enter(source, halves[0]);
            let last = middle(&HalfVectors { z_rotations, degree, counting: &self.counting }, &mut halves);
            z_rotations.clone().leave(halves[last], target, block.odd);
        }
    }
}
