//! Moving a few vectors between the user's array and the streamed kernel.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow, prefetch, with_sign};
use wigner_core::{Real, Result};
use wigner_methods::Scratch;

use super::array::geometry::Offsets;
use super::array::window::Window;
use super::engine::AnyEngine;
use super::slots::{Job, Slots};
use crate::layout::description::{Block, Kind, Places, healpy_row};

/// Real fields that share one pass of the kernel. A complex state counts as two.
pub(super) const STREAMED_TOGETHER: usize = 4;

/// In healpy's layout each m of a degree is on another page, beside the same m of the next degrees.
const NEIGHBOURS: usize = 8;

/// With so few, the pages of a whole degree stay cached until the next one.
const CACHED_PAGES: usize = 512;

/// This many pages stay within reach of the processor's nearest table of them.
const ORDERS_TOGETHER: usize = 16;

/// The degrees that are best moved together.
pub(super) fn degrees_together<T: Real>(job: &Job<T>) -> usize {
    let pages = job.layout.l_max().dimension() / 2 * job.geometry.shared.min(STREAMED_TOGETHER);
    if job.layout.kind == Kind::Field && pages > CACHED_PAGES { NEIGHBOURS } else { 1 }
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
            let mut starts = [Offsets::default(); STREAMED_TOGETHER];
            let starts = &mut starts[..together.min(vectors.end - first)];
            starts.iter_mut().zip(first..).for_each(|(start, vector)| *start = job.geometry.locate(vector));
            for blocks in blocks.chunks(degrees_together(job)) {
                match blocks[0].places {
                    Places::Healpy { l_max, m_max } => {
                        self.neighbours(engine, job, (blocks, [l_max, m_max]), starts, window, scratch)?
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
        (blocks, [l_max, m_max]): (&[Block<T>], [usize; 2]),
        starts: &[Offsets],
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (top, entry, input) = (blocks[0].j.dimension() / 2, job.geometry.entry, job.input);
        let room = starts.len() * (top + 1);
        grow(&mut self.staged, blocks.len() * room, Complex::zero)?;
        let staged = &mut self.staged[..blocks.len() * room];
        // Every fourth degree and the last reach all the cache lines of an order.
        let prefetches =
            |l: usize| blocks.len() > 1 && ((top - l).is_multiple_of(4) || top - l + 1 == blocks.len());
        if m_max < top {
            staged.fill(Complex::zero());
        }
        for_each_run(starts, (top, blocks.len()), m_max, |start, l, orders, first| {
            if prefetches(l) {
                offsets(l_max, l, ahead(&orders, l), start.input, entry.input)
                    .for_each(|offset| prefetch(input, offset));
            }
            let offsets = offsets(l_max, l, orders, start.input, entry.input);
            for (slot, offset) in staged[first..].iter_mut().zip(offsets) {
                let pair = &input[offset..offset + 2];
                *slot = Complex::new(pair[0].clone(), pair[1].clone());
            }
        });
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
        for_each_run(starts, (top, blocks.len()), top, |start, l, orders, first| {
            if prefetches(l) {
                offsets(l_max, l, ahead(&orders, l), start.output, entry.output)
                    .for_each(|offset| prefetch(out.from(offset), 0));
            }
            let values = offsets(l_max, l, orders, start.output, entry.output).zip(&staged[first..]);
            out.scatter(values.map(|(offset, z)| (offset, [z.re.clone(), z.im.clone()])));
        });
        Ok(())
    }
}

/// The next run of orders.
fn ahead(orders: &Range<usize>, l: usize) -> Range<usize> {
    orders.end..(orders.end + ORDERS_TOGETHER).min(l + 1)
}

/// Where these orders of degree `l` stand, in a vector from `start` whose entries are `step` apart.
#[inline(always)]
fn offsets(
    l_max: usize,
    l: usize,
    orders: Range<usize>,
    start: usize,
    step: usize,
) -> impl Iterator<Item = usize> {
    let (mut next, mut gap) =
        (start + (healpy_row(l_max, orders.start) + l) * step, (l_max + 1 - orders.start) * step);
    orders.map(move |_| {
        let offset = next;
        gap -= step;
        next += gap;
        offset
    })
}

/// Visits `count` degrees from `top` down, a few orders at a time, with the place where those are staged.
#[inline(always)]
fn for_each_run(
    starts: &[Offsets],
    (top, count): (usize, usize),
    m_max: usize,
    mut visit: impl FnMut(&Offsets, usize, Range<usize>, usize),
) {
    let length = if count > 1 { ORDERS_TOGETHER } else { top + 1 };
    for (vector, start) in starts.iter().enumerate() {
        for m in (0..top.min(m_max) + 1).step_by(length) {
            for down in 0..count.min(top + 1 - m) {
                let l = top - down;
                let first = down * starts.len() * (top + 1) + vector * (l + 1) + m;
                visit(start, l, m..(m + length).min(l.min(m_max) + 1), first);
            }
        }
    }
}
