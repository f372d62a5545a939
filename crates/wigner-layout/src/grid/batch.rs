//! The transforms of a few functions that go together.

use std::sync::{Mutex, PoisonError};

use wigner_core::{Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::Settings;
use wigner_transform::internal::{GridPlan, MapStrides, RingTransform};

use crate::describe::on_sphere::{OnSphere, Operator};

/// Maps stand one after another, and so do the vectors of a result.
#[derive(Clone, Copy)]
pub(super) struct Batch<'a, T: Real> {
    pub plan: &'a GridPlan<T>,
    pub field: &'a OnSphere<T>,
    /// The reals in a value.
    pub parts: usize,
    pub settings: &'a Settings,
}

impl<T: Real> Batch<'_, T> {
    /// The reals of one function's values.
    pub fn map_length(&self) -> usize {
        self.plan.geometry.points() * self.parts
    }

    pub fn transform(&self, operator: Operator) -> Result<RingTransform<'_, T>> {
        match operator {
            Operator::Synthesis => Ok(self.plan.for_synthesis()),
            Operator::Analysis => self.plan.for_analysis(self.settings),
        }
    }

    fn strides(&self) -> MapStrides {
        let (parts, map) = (self.parts, self.map_length());
        MapStrides { first: 0, channel: map, part: 1, row: None, point: parts, parts, piece: map }
    }

    /// A synthesis, or the transposed analysis, of vectors whose entries are `line` reals apart.
    pub fn write_maps(
        &self,
        operator: Operator,
        vectors: &[&[T]],
        line: usize,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        if operator == Operator::Analysis {
            // A longitude that repeats the first has no weight.
            out.fill(T::zero());
        }
        let shape = self.field.shape(out.len() / self.map_length());
        let source = |order, out: &mut _| self.field.gather(operator, order, vectors, line, out);
        self.transform(operator)?.synthesise(shape, &source, (out, &self.strides()), self.settings, scratch)
    }

    /// Adds an analysis, or the transposed synthesis, to `out`.
    pub fn add_coefficients(
        &self,
        operator: Operator,
        maps: &[T],
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let shape = self.field.shape(maps.len() / self.map_length());
        // The entries of one order are spread over the whole vector, so the threads take turns.
        let out = Mutex::new(out);
        let sink = |order, sums: &_| {
            self.field.scatter(
                operator,
                order,
                sums,
                &mut out.lock().unwrap_or_else(PoisonError::into_inner),
            );
        };
        self.transform(operator)?.adjoint(shape, (maps, &self.strides()), &sink, self.settings, scratch)
    }
}
