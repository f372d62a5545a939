//! A stored real matrix times f32 or f64 data, where they stand and in their own precision.
//!
//! At low degree this costs little more than a copy. The matrix is block diagonal, and the product
//! skips the zeros: all of them by lines, and by rows all that a register does not straddle.

use std::any::Any;
use std::ops::Range;

use wigner_core::internal::{Floats, NativeFloats, Token, Tokens};
use wigner_core::{Real, with_token};

use super::array::window::Open;
use super::dense_lines::ByLines;
use super::dense_matrix::DenseMatrix;
use super::dense_rows::ByRows;
use super::slots::Job;

pub(super) trait DenseEngine<T: Real>: Send + Sync {
    fn lanes(&self) -> usize;
    /// Says whether it found all results finite and far from overflow.
    fn by_rows(
        &self,
        job: &Job<T>,
        matrix: &mut DenseMatrix<T>,
        vectors: Range<usize>,
        out: &mut Open<T>,
    ) -> bool;
    /// Entry i of the packed matrix is `entries[i * stride]`.
    fn by_lines(&self, job: &Job<T>, entries: &[T], stride: usize, vectors: Range<usize>, out: &mut Open<T>);
}

pub(super) type AnyDense<T> = dyn DenseEngine<T>;

/// The engine, if `T` has registers of its own.
pub(super) fn dense_engine<T: Real>(tokens: Tokens) -> Option<Box<AnyDense<T>>> {
    type Constructor<T> = fn(Tokens) -> Option<Box<AnyDense<T>>>;
    #[inline(never)]
    fn singles(tokens: Tokens) -> Option<Box<AnyDense<f32>>> {
        fn on<K: NativeFloats + Token>(token: K) -> Box<AnyDense<f32>> {
            Box::new(Dense::<K::Singles>(token))
        }
        with_token!(tokens, |token| Some(on(token)), baseline | () | None)
    }
    #[inline(never)]
    fn doubles(tokens: Tokens) -> Option<Box<AnyDense<f64>>> {
        fn on<K: NativeFloats + Token>(token: K) -> Box<AnyDense<f64>> {
            Box::new(Dense::<K::Doubles>(token))
        }
        with_token!(tokens, |token| Some(on(token)), baseline | () | None)
    }
    let constructors: [&dyn Any; 2] = [&(singles as Constructor<f32>), &(doubles as Constructor<f64>)];
    constructors.iter().find_map(|any| any.downcast_ref::<Constructor<T>>())?(tokens)
}

struct Dense<F: Floats>(F::Token);

impl<F: Floats> DenseEngine<F::Real> for Dense<F> {
    fn lanes(&self) -> usize {
        F::LANES
    }

    fn by_rows(
        &self,
        job: &Job<F::Real>,
        matrix: &mut DenseMatrix<F::Real>,
        vectors: Range<usize>,
        out: &mut Open<F::Real>,
    ) -> bool {
        let first = job.geometry.locate(vectors.start).output;
        let length = vectors.len() * job.layout.length() * job.layout.kind.parts();
        ByRows::<F>(self.0).multiply(matrix, &job.input[first..][..length], &mut out.from(first)[..length])
    }

    fn by_lines(
        &self,
        job: &Job<F::Real>,
        entries: &[F::Real],
        stride: usize,
        vectors: Range<usize>,
        out: &mut Open<F::Real>,
    ) {
        ByLines::<F> { token: self.0, stride }.multiply(job, entries, vectors, out);
    }
}
