//! Moving a few vectors between the user's array and the streamed kernel.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow, with_sign};
use wigner_core::{Real, Result};
use wigner_methods::Scratch;

use super::engine::AnyEngine;
use super::geometry::Offsets;
use super::slots::{Job, Slots};
use super::window::Window;
use crate::layout::description::{Block, Kind, Places};

/// Real fields that share one pass of the kernel. A complex state counts as two.
pub(super) const STREAMED_TOGETHER: usize = 4;

/// In healpy's layout each m of a degree is on another page, beside the same m of the next degrees.
const NEIGHBOURS: usize = 8;

/// The degrees that are best moved together.
pub(super) fn degrees_together(kind: Kind) -> usize {
    if kind == Kind::Field { NEIGHBOURS } else { 1 }
}

pub(super) struct Few<T> {
    slots: Slots<T>,
    staged: Vec<Complex<T>>,
}

impl<T> Default for Few<T> {
    fn default() -> Self {
        Self { slots: Slots::default(), staged: Vec::new() }
    }
}

impl<T: Real> Few<T> {
    /// Vectors with the one rotation that `engine` is prepared for.
    pub fn rotate(
        &mut self,
        engine: &AnyEngine<T>,
        job: &Job<T>,
        blocks: &[Block<T>],
        vectors: Range<usize>,
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let together =
            if job.layout.kind == Kind::Complex { STREAMED_TOGETHER / 2 } else { STREAMED_TOGETHER };
        for first in vectors.clone().step_by(together) {
            let starts: [_; STREAMED_TOGETHER] =
                std::array::from_fn(|index| job.geometry.locate(first + index));
            let starts = &starts[..together.min(vectors.end - first)];
            for blocks in blocks.chunks(degrees_together(job.layout.kind)) {
                match blocks[0].places {
                    Places::Healpy { m_max, .. } => {
                        self.neighbours(engine, job, (blocks, m_max), starts, window, scratch)?
                    }
                    _ => self.one_degree(engine, job, &blocks[0], starts, window, scratch)?,
                }
            }
        }
        Ok(())
    }

    fn one_degree(
        &mut self,
        engine: &AnyEngine<T>,
        job: &Job<T>,
        block: &Block<T>,
        starts: &[Offsets],
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Self { slots, staged } = self;
        slots.set(job.layout.kind, block, job.geometry.entry);
        let length = slots.places.len() / 2;
        grow(staged, starts.len() * length, Complex::zero)?;
        let staged = &mut staged[..starts.len() * length];
        for (start, state) in starts.iter().zip(staged.chunks_exact_mut(length)) {
            slots.gather(job.input, start.input, as_reals_mut(state));
        }
        if slots.j.twice() > 0 {
            engine.streamed(slots.j, slots.is_field, staged, scratch)?;
        }
        let mut out = window.open();
        for (start, state) in starts.iter().zip(staged.chunks_exact_mut(length)) {
            slots.scatter(
                as_reals_mut(state),
                job.rotations.is_inverted(start.rotation),
                &mut out,
                start.output,
            );
        }
        Ok(())
    }

    /// Consecutive degrees of a_lm, the largest first.
    fn neighbours(
        &mut self,
        engine: &AnyEngine<T>,
        job: &Job<T>,
        (blocks, m_max): (&[Block<T>], usize),
        starts: &[Offsets],
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (top, entry) = (blocks[0].j.dimension() / 2, job.geometry.entry);
        let room = starts.len() * (top + 1);
        grow(&mut self.staged, blocks.len() * room, Complex::zero)?;
        let staged = &mut self.staged[..blocks.len() * room];
        // The degrees that have an m, counted down from the top, and where (top, m) stands.
        let row = |m: usize| (0..blocks.len().min(top + 1 - m), blocks[0].place(top + m));
        if m_max < top {
            staged.fill(Complex::zero());
        }
        for (vector, start) in starts.iter().enumerate() {
            for m in 0..=top.min(m_max) {
                let (degrees, place) = row(m);
                let (source, own) = (
                    &job.input[..start.input + place * entry.input + 2],
                    &mut staged[vector * (top + 1) + m..],
                );
                for down in degrees {
                    let Some([re, im]) = source[..source.len() - down * entry.input].last_chunk() else {
                        break;
                    };
                    own[down * (room - vector)] = Complex::new(re.clone(), im.clone());
                }
            }
        }
        for (down, (block, fields)) in blocks.iter().zip(staged.chunks_exact_mut(room)).enumerate() {
            let fields = &mut fields[..starts.len() * (top + 1 - down)];
            fields.iter_mut().step_by(top + 1 - down).for_each(|zonal| zonal.im.set_zero());
            if down < top {
                engine.streamed(block.j, true, fields, scratch)?;
            }
            if block.odd && job.rotations.is_inverted(starts[0].rotation) {
                as_reals_mut(fields).iter_mut().for_each(|part| *part = with_sign(part.clone(), true));
            }
        }
        let mut out = window.open();
        for (vector, start) in starts.iter().enumerate() {
            for m in 0..=top {
                let (degrees, place) = row(m);
                let (first, own) = (start.output + place * entry.output, &staged[vector * (top + 1) + m..]);
                out.scatter(
                    degrees
                        .map(|down| (first - down * entry.output, &own[down * (room - vector)]))
                        .map(|(offset, z)| (offset, [z.re.clone(), z.im.clone()])),
                );
            }
        }
        Ok(())
    }
}
