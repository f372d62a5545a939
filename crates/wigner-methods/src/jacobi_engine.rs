//! The Jacobi recurrence behind one interface, for the backend that a plan has picked.

use wigner_core::internal::Backend;
use wigner_core::{Real, Result, engine};

use crate::indices::Indices;
use crate::jacobi::values;
use crate::jacobi_range::range;
use crate::options::Settings;

/// The recurrence for one number type.
pub trait JacobiEngine<T>: Send + Sync {
    fn values(&self, indices: Indices, angles: &[T], out: &mut [T]);
    /// d for each n from 0 to that of `indices`.
    fn range(&self, indices: Indices, angle: &T, out: &mut [T]);
}

pub type AnyJacobi<T> = dyn JacobiEngine<T>;

/// The engine for the instruction set and the rounding of `settings`.
pub fn jacobi_engine<T: Real>(settings: &Settings) -> Result<Box<AnyJacobi<T>>> {
    engine!(Jacobi as AnyJacobi<T>, settings.tokens, settings.rounded, 0)
}

struct Jacobi<B: Backend> {
    token: B::Token,
}

impl<B: Backend> Jacobi<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self { token })
    }
}

impl<B: Backend> JacobiEngine<B::Real> for Jacobi<B> {
    fn values(&self, indices: Indices, angles: &[B::Real], out: &mut [B::Real]) {
        values::<B>(self.token, indices, angles, out);
    }

    fn range(&self, indices: Indices, angle: &B::Real, out: &mut [B::Real]) {
        range::<B>(self.token, indices, angle, out);
    }
}
