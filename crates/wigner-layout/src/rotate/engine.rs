//! The algorithms behind one interface, for the backend that a plan has picked.

use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result, Spin, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Factorials, Settings, Wedge, workspace};

use super::choose::Registers;
use super::d_recurrence::DRecurrence;
use super::packing::{Job, Task};
use super::per_item::{self, PerItem};
use super::product::{self, Products};
use super::recipe::Algorithm;
use super::streamed::Streamed;

/// Rotates coefficients of any spin up to the one that it was built for.
pub(super) trait RotateEngine<T: Real>: Send + Sync {
    fn registers(&self) -> Registers;
    /// Runs one task. Returns true if it has also found the task's input to be finite, and far from overflow.
    fn perform(&self, job: &Job<T>, task: &mut Task<T>, scratch: &mut Scratch) -> Result<bool>;
}

pub(super) type AnyRotator<T> = dyn RotateEngine<T>;

pub(super) fn rotate_engine<T: Real>(j: Spin, settings: &Settings) -> Result<Box<AnyRotator<T>>> {
    engine!(RotateKernel as AnyRotator<T>, settings.tokens, j.dimension())
}

struct RotateKernel<B: Backend>(Factorials<B>);

struct RotateMemory<B: Backend> {
    wedge: Wedge<B>,
    streamed: Streamed<B>,
    products: Products<B::Real>,
    per_item: PerItem<B::Real>,
}

impl<B: Backend> RotateKernel<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }
}

impl<B: Backend> RotateEngine<B::Real> for RotateKernel<B> {
    fn registers(&self) -> Registers {
        Registers { data: B::Floats::LANES, set_up: B::LANES, are_plain: B::Floats::IS_REGISTER }
    }

    fn perform(&self, job: &Job<B::Real>, task: &mut Task<B::Real>, scratch: &mut Scratch) -> Result<bool> {
        let RotateMemory { wedge, streamed, products, per_item } = workspace(scratch, self.0.length, || {
            Ok(RotateMemory::<B> {
                wedge: Wedge::new(&self.0)?,
                streamed: Streamed::new(self.0.token, self.0.length)?,
                products: Products::default(),
                per_item: PerItem::default(),
            })
        })?;
        let algorithm = job.recipe.algorithm;
        let recurrence = &mut DRecurrence::new(&self.0, wedge);
        products.panels.is_clean = job.checks_overflow && algorithm != Algorithm::Streamed;
        match algorithm {
            Algorithm::Streamed => streamed.rotate(job, task, recurrence)?,
            Algorithm::Rows if const { B::Floats::IS_REGISTER } => {
                product::rotate_rows(job, task, recurrence, products)?;
            }
            Algorithm::Product | Algorithm::Rows => product::rotate(job, task, recurrence, products)?,
            Algorithm::PerItem => per_item::rotate(job, task, recurrence, products, per_item)?,
        }
        Ok(products.panels.is_clean)
    }
}
