//! A rotation for each few vectors: every lane of a panel has its own.
//!
//! Only the phases then differ from lane to lane. With Z(a) = exp(-i m a), the one matrix is d(pi/2):
//!
//! ```text
//! D = Z(phi + pi/2) d(pi/2) Z(theta - pi) d(pi/2) Z(psi + pi/2)
//! ```
//!
//! For integer spin, the squares of d(pi/2) are zero on every other place, as on a chessboard. So the two
//! products cost what one does in [`super::product`]. At low degree and with enough vectors, it is unit
//! vectors that go through them, and the data take each rotation's [dense](super::product::dense) matrix.
//! Many copies of a degree share [a matrix for each lane](lane_matrices).

mod lane_matrices;
mod lane_phases;

use std::ops::Range;

use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::HalfAngle;

use self::lane_matrices::LaneMatrices;
use self::lane_phases::{LanePhases, root_half};
use super::d_recurrence::DRecurrence;
use super::packing::panel::BlockLines;
use super::packing::plan::Lanes;
use super::packing::window::Window;
use super::packing::{Job, Task};
use super::product::Products;
use super::product::degrees::Degree;
use super::product::dense::rotations_together;
use super::product::factored::HalfVectors;
use crate::array::cuts::cut_at_multiples;
use crate::array::multiply::{Lines, Product};

/// The working memory of this algorithm, beside [`Products`].
pub(super) struct PerItem<T> {
    phases: LanePhases,
    /// For each degree of the batch.
    matrices: Vec<LaneMatrices<T>>,
}

impl<T> Default for PerItem<T> {
    fn default() -> Self {
        Self { phases: LanePhases::default(), matrices: Vec::new() }
    }
}

impl<T: Real> PerItem<T> {
    /// Gets ready for the batch and the panels of `products`.
    fn prepare(&mut self, job: &Job<T>, products: &mut Products<T>) -> Result<()> {
        let Products { batch, panels, phases, .. } = products;
        let geometry = job.geometry;
        let width = panels.packing.width;
        let reach = if geometry.ascending < geometry.count { 3 * width } else { width / geometry.shared };
        self.phases.prepare(job, reach + 2, width, batch.orders, phases)?;
        let degrees = batch.degrees_mut();
        self.matrices.resize_with(degrees.len().max(self.matrices.len()), LaneMatrices::default);
        for (degree, matrices) in degrees.iter().zip(&mut self.matrices) {
            let block = job.layout.block(degree.block);
            let side = if job.recipe.has_lane_matrices(job.layout, block) {
                job.layout.kind.reals(block.j)
            } else {
                0
            };
            matrices.prepare(side, panels.packing.stride)?;
        }
        Ok(())
    }
}

pub(super) fn rotate<B: Backend>(
    job: &Job<B::Real>,
    task: &mut Task<B::Real>,
    recurrence: &mut DRecurrence<B>,
    products: &mut Products<B::Real>,
    per_item: &mut PerItem<B::Real>,
) -> Result<()> {
    let token = recurrence.token();
    recurrence.set_angle(&HalfAngle { cos: root_half::<B>(token), sin: root_half::<B>(token) });
    let mut left = task.blocks.clone();
    while let Some(blocks) = products.batch.take(job, &mut left) {
        for degree in products.batch.degrees_mut() {
            set_quarter_turn(degree, job.layout.block(degree.block).j, recurrence)?;
        }
        if products.batch.is_dense {
            rotate_dense::<B>(token, job, task, blocks, products, &mut per_item.phases)?;
        } else {
            rotate_lanes::<B>(token, job, task, blocks, products, per_item)?;
        }
    }
    Ok(())
}

fn rotate_lanes<B: Backend>(
    token: B::Token,
    job: &Job<B::Real>,
    task: &mut Task<B::Real>,
    blocks: Range<usize>,
    products: &mut Products<B::Real>,
    per_item: &mut PerItem<B::Real>,
) -> Result<()> {
    products.prepare::<B::Floats>(job, blocks, task.vectors.len())?;
    per_item.prepare(job, products)?;
    let geometry = job.geometry;
    // The phase table holds a short range of the stack. So a panel must end where the index of the rotation jumps far back.
    let jumps_far = geometry.ascending / geometry.shared > products.panels.packing.width;
    let longest = if jumps_far { geometry.ascending } else { geometry.count };
    for vectors in cut_at_multiples(task.vectors.clone(), longest) {
        for lanes in products.panels.packing.panels(job, vectors) {
            per_item.phases.set::<B>(token, job, &lanes, &mut products.phases);
            rotate_panel::<B::Floats>(
                token,
                job,
                &lanes,
                &mut task.window,
                products,
                &mut per_item.matrices,
            )?;
        }
    }
    Ok(())
}

/// Rotates the batch's blocks in these `lanes`, whose phases are set.
fn rotate_panel<F: Floats>(
    token: F::Token,
    job: &Job<F::Real>,
    lanes: &Lanes,
    window: &mut Window<F::Real>,
    products: &mut Products<F::Real>,
    matrices: &mut [LaneMatrices<F::Real>],
) -> Result<()> {
    let Products { batch, panels, phases, factored, .. } = products;
    let mut by_factors = |degree: &Degree<F::Real>, lines: BlockLines<F::Real>| {
        factored.rotate::<F>(token, job, degree, phases, two_products, lines);
    };
    let whole_lanes = lanes.vectors.len().next_multiple_of(F::LANES);
    for (degree, matrices) in batch.degrees_mut().iter().zip(&mut *matrices) {
        matrices.find(whole_lanes, &mut |lines| by_factors(degree, lines));
    }
    panels.rotate::<F>(token, job, lanes, window, &mut |number, lines| {
        let matrices = &matrices[batch.place_of(number)];
        if matrices.are_used() {
            matrices.apply::<F>(token, lines);
        } else {
            by_factors(batch.degree_of(number), lines);
        }
    })
}

fn rotate_dense<B: Backend>(
    token: B::Token,
    job: &Job<B::Real>,
    task: &mut Task<B::Real>,
    blocks: Range<usize>,
    products: &mut Products<B::Real>,
    lane_phases: &mut LanePhases,
) -> Result<()> {
    let geometry = job.geometry;
    let together = rotations_together::<B>();
    products.prepare::<B::Floats>(job, blocks, task.vectors.len().min(geometry.shared))?;
    lane_phases.prepare(job, together, 0, products.batch.orders, &mut products.phases)?;
    for ascending in cut_at_multiples(task.vectors.clone(), geometry.ascending) {
        for vectors in cut_at_multiples(ascending, together * geometry.shared) {
            let rotations =
                geometry.locate(vectors.start).in_stack..geometry.locate(vectors.end - 1).in_stack + 1;
            lane_phases.fill::<B>(token, job, rotations.clone(), &mut products.phases);
            products.make_dense::<B::Floats>(token, job, rotations.len(), two_products)?;
            for (index, vectors) in cut_at_multiples(vectors, geometry.shared).enumerate() {
                products.multiply_dense::<B::Floats>(token, job, index, vectors, &mut task.window)?;
            }
        }
    }
    Ok(())
}

/// The first column that is not zero, in a row of one square of d(pi/2).
fn first_column(l: usize, square: usize, row: usize) -> usize {
    (l + square + row) % 2
}

/// Stores d(pi/2), unless it is there already. For integer spin, each row's zeros are squeezed out.
fn set_quarter_turn<B: Backend>(
    degree: &mut Degree<B::Real>,
    j: Spin,
    recurrence: &mut DRecurrence<B>,
) -> Result<()> {
    if degree.quarter_turn_of.take() != Some(j) {
        degree.d.set(recurrence.at_spin(j), j)?;
        if j.is_integer() {
            squeeze(degree, j.dimension() / 2);
        }
    }
    degree.quarter_turn_of = Some(j);
    Ok(())
}

fn squeeze<T: Real>(degree: &mut Degree<T>, l: usize) {
    for square in 0..2 {
        for row in 0..=l {
            let entries = degree.d.row_mut(square, row);
            for (place, column) in (first_column(l, square, row)..=l).step_by(2).enumerate() {
                entries.swap(place, column);
            }
        }
    }
}

fn two_products<F: Floats>(
    half_vectors: &HalfVectors<F>,
    [first, second]: &mut [&mut [F::Real]; 2],
) -> usize {
    quarter_turn(half_vectors, first, second);
    half_vectors.z_rotations.clone().rotate_between(second);
    quarter_turn(half_vectors, second, first);
    0
}

fn quarter_turn<F: Floats>(half_vectors: &HalfVectors<F>, source: &[F::Real], target: &mut [F::Real]) {
    let HalfVectors { z_rotations, degree, counting } = *half_vectors;
    if !z_rotations.j.is_integer() {
        return half_vectors.multiply(source, target);
    }
    let half = degree.factors.len();
    let step = 2 * z_rotations.stride;
    for part in 0..2 {
        for row in 0..2 {
            let column = first_column(half - 1, part, row);
            let from = &source[(part * half + column) * z_rotations.stride..];
            let to = &mut target[(part * half + row) * z_rotations.stride..];
            let source = Lines { reals: from, places: &counting[..(half - part - column).div_ceil(2)], step };
            let target = Lines { reals: to, places: &counting[..(half - row).div_ceil(2)], step };
            let matrix = &degree.d.square(part)[row * degree.d.stride..];
            let lanes = z_rotations.lanes() * z_rotations.kind.half_vectors();
            Product::new(matrix, 2 * degree.d.stride, source, target, lanes).run::<F>(z_rotations.token);
        }
    }
}
