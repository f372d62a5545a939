//! The table of harmonics and the product with it, for the backend that suits the type.

use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, workspace};

use super::table::{Harmonics, Table, Wanted};
use crate::rotate::product::multiply::Product;

pub(in crate::layout) trait EvaluateEngine<T: Real>: Send + Sync {
    /// The lanes of the product, which are a multiple of those of the table.
    fn lanes(&self) -> usize;
    /// Whether the product takes complex numbers in pairs of lanes.
    fn has_pairs(&self) -> bool;
    /// See [`Harmonics::tabulate`].
    fn tabulate(
        &self,
        directions: &[[T::Wide; 3]],
        wanted: &Wanted<T>,
        settings: &Settings,
        scratch: &mut Scratch,
        take: &mut dyn FnMut(Table<T>),
    ) -> Result<()>;
    fn multiply(&self, product: Product<T>);
}

pub(in crate::layout) type AnyEngine<T> = dyn EvaluateEngine<T>;

pub(in crate::layout) fn evaluate_engine<T: Real>(settings: &Settings) -> Result<Box<AnyEngine<T>>> {
    engine!(Evaluator as AnyEngine<T>, settings.tokens, 0)
}

struct Evaluator<B: Backend>(B::Token);

impl<B: Backend> Evaluator<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self(token))
    }
}

impl<B: Backend> EvaluateEngine<B::Real> for Evaluator<B> {
    fn lanes(&self) -> usize {
        B::Floats::LANES
    }

    fn has_pairs(&self) -> bool {
        B::Floats::IS_REGISTER
    }

    fn tabulate(
        &self,
        directions: &[[<B::Real as Real>::Wide; 3]],
        wanted: &Wanted<B::Real>,
        settings: &Settings,
        scratch: &mut Scratch,
        take: &mut dyn FnMut(Table<B::Real>),
    ) -> Result<()> {
        workspace(scratch, 0, || Ok(Harmonics::<B>::new(self.0)))?
            .tabulate(directions, wanted, settings, take)
    }

    fn multiply(&self, product: Product<B::Real>) {
        product.run::<B::Floats>(self.0);
    }
}
