//! The table of harmonics and the dense algebra with it, for the backend that suits the type.

use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, workspace};

use super::table::{HarmonicLines, Tabulator, Wanted};
use crate::array::multiply::Product;
use crate::array::reflections::{HEIGHT, Reflection, STRIP, reflect};

pub(crate) trait EvaluateEngine<T: Real>: Send + Sync {
    /// The lanes of the product, which are a multiple of those of the table.
    fn lanes(&self) -> usize;
    /// Whether the product takes complex numbers in pairs of lanes.
    fn has_pairs(&self) -> bool;
    /// See [`Tabulator::tabulate`].
    fn tabulate(
        &self,
        directions: &[[T::Wide; 3]],
        wanted: &Wanted<T>,
        settings: &Settings,
        scratch: &mut Scratch,
        take: &mut dyn FnMut(HarmonicLines<T>),
    ) -> Result<()>;
    fn multiply(&self, product: Product<T>);
    /// See [`reflect`].
    fn reflect(
        &self,
        reflections: &[Reflection<T>],
        triangle: &mut [[T; STRIP]],
        block: &mut [[T; STRIP]; HEIGHT],
    );
}

pub(crate) type AnyEvaluator<T> = dyn EvaluateEngine<T>;

pub(crate) fn evaluate_engine<T: Real>(settings: &Settings) -> Result<Box<AnyEvaluator<T>>> {
    engine!(EvaluateKernel as AnyEvaluator<T>, settings.tokens, 0)
}

struct EvaluateKernel<B: Backend>(B::Token);

impl<B: Backend> EvaluateKernel<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self(token))
    }
}

impl<B: Backend> EvaluateEngine<B::Real> for EvaluateKernel<B> {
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
        take: &mut dyn FnMut(HarmonicLines<B::Real>),
    ) -> Result<()> {
        workspace(scratch, 0, || Ok(Tabulator::<B>::new(self.0)))?
            .tabulate(directions, wanted, settings, take)
    }

    fn multiply(&self, product: Product<B::Real>) {
        product.run::<B::Floats>(self.0);
    }

    fn reflect(
        &self,
        reflections: &[Reflection<B::Real>],
        triangle: &mut [[B::Real; STRIP]],
        block: &mut [[B::Real; STRIP]; HEIGHT],
    ) {
        reflect::<B::Floats>(self.0, reflections, triangle, block);
    }
}
