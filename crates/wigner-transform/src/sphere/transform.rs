//! A whole transform: the Legendre stage and the ring stage, with the Fourier coefficients F_m between them.

use wigner_core::{Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, with_held};

use super::alm::{AlmShape, Sink, Source};
use super::legendre::{LegendreStage, RingOrders};
use super::ring_fft::{MapStrides, RingStage, RingWeights};

/// With weights, its adjoint is an analysis.
#[derive(Clone, Copy)]
pub struct RingTransform<'a, T: Real> {
    pub(crate) legendre: &'a LegendreStage<T>,
    pub(crate) rings: &'a RingStage<T>,
    pub(crate) weights: Option<&'a RingWeights<T>>,
}

impl<T: Real> RingTransform<'_, T> {
    pub fn cost(&self, shape: AlmShape) -> f64 {
        self.legendre.cost(shape) + self.rings.cost(shape)
    }

    /// The sum of c D at each point, times its weight.
    pub fn synthesise(
        &self,
        shape: AlmShape,
        source: Source<T>,
        out: (&mut [T], &MapStrides),
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        with_held(scratch, |orders: &mut RingOrders<T>, scratch| {
            self.legendre.synthesise(shape, source, orders, settings, scratch)?;
            self.rings.synthesise(shape, orders, out, self.weights, settings, scratch)
        })
    }

    /// The sums of conj(D) times the weighted values.
    pub fn adjoint(
        &self,
        shape: AlmShape,
        values: (&[T], &MapStrides),
        sink: Sink<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        with_held(scratch, |orders: &mut RingOrders<T>, scratch| {
            self.rings.adjoint(shape, values, self.weights, orders, settings, scratch)?;
            self.legendre.adjoint(shape, orders, sink, settings, scratch)
        })
    }
}
