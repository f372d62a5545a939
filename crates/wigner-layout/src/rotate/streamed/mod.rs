//! Few vectors for each rotation: each value of d is used as it is made, and the memory is O(j).
//!
//! [`staging`] gathers one block of a few vectors. [`phased`] rotates each about z, before and after the product with d in
//! [`half_product`]. That runs the recurrence in m in [`strip_pairs`] and [`fields`], and multiplies by its tiles in
//! [`pass`].

mod fields;
mod half_product;
mod pass;
mod phased;
mod staging;
mod strip_pairs;

use wigner_core::Result;
use wigner_core::internal::Backend;

use self::phased::Phased;
use self::staging::Staging;
use super::d_recurrence::DRecurrence;
use super::packing::{Job, Task};
use crate::array::broadcast::Offsets;

/// The half-vectors that share one pass of the recurrence: a real field is one, and a state two.
pub(super) const TOGETHER: usize = 4;

pub(super) struct Streamed<B: Backend> {
    staging: Staging<B::Real>,
    phased: Phased<B>,
}

impl<B: Backend> Streamed<B> {
    pub fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Ok(Self { staging: Staging::default(), phased: Phased::new(token, dimension)? })
    }

    pub fn rotate(
        &mut self,
        job: &Job<B::Real>,
        task: &mut Task<B::Real>,
        recurrence: &mut DRecurrence<B>,
    ) -> Result<()> {
        let together = TOGETHER / job.layout.kind.half_vectors();
        for few in job.geometry.groups(task.vectors.clone(), together) {
            let mut starts = [Offsets::default(); TOGETHER];
            for (start, vector) in starts.iter_mut().zip(few.clone()) {
                *start = job.geometry.locate(vector);
            }
            self.phased.forget_phases();
            self.rotate_few(job, &starts[..few.len()], task, recurrence)?;
        }
        Ok(())
    }

    /// The blocks go from the last to the first, which is mostly the largest first: its phases serve the others.
    fn rotate_few(
        &mut self,
        job: &Job<B::Real>,
        starts: &[Offsets],
        task: &mut Task<B::Real>,
        recurrence: &mut DRecurrence<B>,
    ) -> Result<()> {
        for block in task.blocks.clone().rev().map(|number| job.layout.block(number)) {
            let j = block.j;
            self.staging.gather(job, block, starts)?;
            if j.twice() > 0 {
                self.phased.set_phases(recurrence.set_rotation(job, starts[0].in_stack), j);
                let vectors = self.staging.vectors_mut(starts.len());
                self.phased.rotate(recurrence.at_spin(j), j, job, vectors)?;
            }
            self.staging.scatter(job, block, starts, &mut task.window);
        }
        Ok(())
    }
}
