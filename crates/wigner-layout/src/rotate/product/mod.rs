//! Many vectors for each rotation: d is stored, and they take one dense real product.
//!
//! With Z(a) = exp(-i m a), a rotation is `Z(phi) d(theta) Z(psi)`. A block is rotated in one of two forms.
//!
//! - *Factored*: Z(psi), the two squares of [`stored_d`], and Z(phi). With n = 2j + 1, that is n^2 / 2
//!   operations for a real field, n^2 for a state of integer spin, and 2 n^2 for one of half-integer spin.
//! - [*Dense*](dense), at low degree: one matrix for the whole rotation. Lines that fill a register are
//!   multiplied where they stand, and so are [short rows](by_rows). All else passes through panels.

pub(super) mod by_rows;
pub(super) mod degrees;
pub(super) mod dense;
pub(super) mod factored;
pub(super) mod phases;
mod section;
mod stored_d;
pub(super) mod z_rotations;

use std::ops::Range;

use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result};

use self::by_rows::ByRows;
use self::degrees::Batch;
use self::factored::{FactorMemory, HalfVectors};
use self::phases::{PhaseSource, PhaseTable};
use super::d_recurrence::DRecurrence;
use super::packing::panel::Panels;
use super::packing::{Job, Task};
use crate::array::cuts::cut_at_multiples;

/// The working memory of this algorithm, and of [`super::per_item`].
pub(super) struct Products<T> {
    pub batch: Batch<T>,
    pub panels: Panels<T>,
    pub phases: PhaseTable<T>,
    pub factored: FactorMemory<T>,
    by_rows: ByRows<T>,
}

impl<T> Default for Products<T> {
    fn default() -> Self {
        let (batch, panels, phases, factored, by_rows) = Default::default();
        Self { batch, panels, phases, factored, by_rows }
    }
}

pub(super) fn rotate<B: Backend>(
    job: &Job<B::Real>,
    task: &mut Task<B::Real>,
    recurrence: &mut DRecurrence<B>,
    products: &mut Products<B::Real>,
) -> Result<()> {
    let token = recurrence.token();
    let geometry = job.geometry;
    let mut left = task.blocks.clone();
    while let Some(blocks) = products.batch.take(job, &mut left) {
        products.prepare::<B::Floats>(job, blocks, task.vectors.len().min(geometry.shared))?;
        products.phases.make_room(products.batch.orders, B::LANES)?;
        for vectors in cut_at_multiples(task.vectors.clone(), geometry.shared) {
            products.set_rotation(job, geometry.locate(vectors.start).in_stack, recurrence)?;
            if products.batch.is_dense {
                products.make_dense::<B::Floats>(token, job, 1, one_product)?;
                products.multiply_dense::<B::Floats>(token, job, 0, vectors, &mut task.window)?;
                continue;
            }
            let Products { batch, panels, phases, factored, .. } = products;
            phases.sources.clear();
            phases.sources.resize(panels.packing.width / B::Floats::LANES, PhaseSource::Shared(0));
            panels.rotate_all::<B::Floats>(token, job, vectors, &mut task.window, &mut |number, lines| {
                factored.rotate::<B::Floats>(token, job, batch.degree_of(number), phases, one_product, lines);
            })?;
        }
    }
    Ok(())
}

/// The same along the rows of the array. The task has whole rows, and all blocks.
pub(super) fn rotate_rows<B: Backend>(
    job: &Job<B::Real>,
    task: &mut Task<B::Real>,
    recurrence: &mut DRecurrence<B>,
    products: &mut Products<B::Real>,
) -> Result<()> {
    let token = recurrence.token();
    let geometry = job.geometry;
    products.batch.take(job, &mut task.blocks.clone());
    products.factored.make_room(job, products.batch.degrees_mut(), B::Floats::LANES)?;
    products.phases.make_room(products.batch.orders, B::LANES)?;
    products.by_rows.prepare::<B::Floats>(job)?;
    let mut out = task.window.open(geometry.entry.output);
    for vectors in cut_at_multiples(task.vectors.clone(), geometry.shared) {
        let start = geometry.locate(vectors.start);
        products.set_rotation(job, start.in_stack, recurrence)?;
        products.make_dense::<B::Floats>(token, job, 1, one_product)?;
        products.by_rows.set(job, &products.batch);
        let length = vectors.len() * job.layout.length() * job.layout.kind.parts();
        let (input, out) = (&job.input[start.input..][..length], &mut out.line(start.output, 0)[..length]);
        products.panels.is_clean &= products.by_rows.multiply::<B::Floats>(token, job, input, out)?;
    }
    Ok(())
}

fn one_product<F: Floats>(half_vectors: &HalfVectors<F>, [first, second]: &mut [&mut [F::Real]; 2]) -> usize {
    half_vectors.multiply(first, second);
    1
}

impl<T: Real> Products<T> {
    /// Gets ready for the batch's `blocks`, of at most `count` vectors at a time.
    pub fn prepare<F: Floats<Real = T>>(
        &mut self,
        job: &Job<T>,
        blocks: Range<usize>,
        count: usize,
    ) -> Result<()> {
        let stays_in_place = self.batch.is_dense && job.recipe.in_place;
        self.panels.prepare::<F>(job, blocks, count, job.recipe.transposes && !stays_in_place)?;
        self.factored.make_room(job, self.batch.degrees_mut(), F::LANES)
    }

    /// Makes the phases and each degree's d, for the rotation with this number.
    fn set_rotation<B: Backend<Real = T>>(
        &mut self,
        job: &Job<T>,
        rotation: usize,
        recurrence: &mut DRecurrence<B>,
    ) -> Result<()> {
        let token = recurrence.token();
        let angles = recurrence.set_rotation(job, rotation);
        self.phases.set::<B>(token, [&angles.psi, &angles.theta, &angles.phi], 0);
        self.phases.has_mirrors = job.rotations.is_inverted(rotation);
        self.phases.set_mirror(0, self.phases.has_mirrors);
        for degree in self.batch.degrees_mut() {
            let j = job.layout.block(degree.block).j;
            degree.quarter_turn_of = None;
            if j.twice() > 0 {
                degree.d.set(recurrence.at_spin(j), j)?;
            }
        }
        Ok(())
    }
}
