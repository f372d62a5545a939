//! The transforms of an array, a few functions at a time, and the iterations that refine an analysis.

use std::sync::{Mutex, PoisonError};

use wigner_core::internal::grow;
use wigner_core::{Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, with_held};
use wigner_transform::internal::{GridPlan, MOST_CHANNELS, MapStrides, RingTransform};

use crate::describe::on_sphere::{OnSphere, Operator, for_each_batch, start_of};

/// In a result, the maps or the vectors stand one after another.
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
    fn map_length(&self) -> usize {
        self.field.vectors * self.plan.geometry.points() * self.parts
    }

    fn transform(&self, operator: Operator) -> Result<RingTransform<'_, T>> {
        match operator {
            Operator::Synthesis => Ok(self.plan.for_synthesis()),
            Operator::Analysis => self.plan.for_analysis(self.settings),
        }
    }

    fn iterations(&self, operator: Operator) -> usize {
        let usual = if self.plan.geometry.nside().is_some() { 3 } else { 0 };
        if operator == Operator::Analysis { self.settings.iterations.unwrap_or(usual) } else { 0 }
    }

    /// How many of the functions with so many reals go together, and what that costs.
    fn size(&self, operator: Operator, reals: usize) -> Result<(usize, f64)> {
        let together = self.field.together(reals / self.map_length(), self.plan.geometry.points());
        let cost = self.transform(operator)?.cost(self.field.shape(together));
        Ok((together, cost * (1.0 + 2.0 * self.iterations(operator) as f64)))
    }

    fn strides(&self) -> MapStrides {
        let (map, is_pair) = (self.plan.geometry.points() * self.parts, self.field.vectors == 2);
        let (part, parts) = if is_pair { (map, 2) } else { (1, self.parts) };
        MapStrides {
            first: 0,
            channel: self.map_length(),
            part,
            row: None,
            point: self.parts,
            parts,
            piece: map,
        }
    }

    /// A synthesis, or the transposed analysis, of an array whose entries are `line` reals apart.
    pub fn write_maps(
        &self,
        operator: Operator,
        data: &[T],
        line: usize,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (together, cost) = self.size(operator, out.len())?;
        let batches = out.chunks_mut(together * self.map_length()).enumerate();
        for_each_batch::<T, _>(batches, cost, self.settings, scratch, |(number, out), settings, scratch| {
            let (batch, geometry) = (Batch { settings, ..*self }, &self.plan.geometry);
            let first = number * together * self.field.vectors;
            let vector = |index: usize| self.field.vector(data, line, first + index);
            if !geometry.is_nested() {
                return batch.iterate_to_maps(operator, &vector, line, out, scratch);
            }
            with_held(scratch, |[maps]: &mut [Vec<T>; 1], scratch| {
                let maps = resized(maps, out.len())?;
                batch.iterate_to_maps(operator, &vector, line, maps, scratch)?;
                let length = geometry.points() * self.parts;
                for (out, map) in out.chunks_exact_mut(length).zip(maps.chunks_exact(length)) {
                    for (point, value) in out.chunks_exact_mut(self.parts).enumerate() {
                        value
                            .iter_mut()
                            .zip(&map[geometry.ring_place(point) * self.parts..])
                            .for_each(|(slot, part)| slot.clone_from(part));
                    }
                }
                Ok(())
            })
        })
    }

    /// An analysis, or the transposed synthesis, of an array whose points are `inner` values apart.
    pub fn write_coefficients(
        &self,
        operator: Operator,
        values: &[T],
        inner: usize,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (together, cost) = self.size(operator, values.len())?;
        let batches =
            values.chunks(together * self.map_length()).zip(out.chunks_mut(together * self.field.reals()));
        for_each_batch::<T, _>(
            batches.enumerate(),
            cost,
            self.settings,
            scratch,
            |(number, (maps, out)), settings, scratch| {
                let (batch, geometry) = (Batch { settings, ..*self }, &self.plan.geometry);
                if inner == 1 && !geometry.is_nested() {
                    return batch.iterate_to_coefficients(operator, maps, out, scratch);
                }
                with_held(scratch, |[copies]: &mut [Vec<T>; 1], scratch| {
                    let (copies, members) = (resized(copies, maps.len())?, self.field.vectors);
                    for (map, number) in copies
                        .chunks_exact_mut(geometry.points() * self.parts)
                        .zip(number * together * members..)
                    {
                        let own = &values[start_of(number, members, geometry.points(), inner) * self.parts..];
                        for (point, value) in (0..geometry.points()).zip(own.chunks(inner * self.parts)) {
                            map[geometry.ring_place(point) * self.parts..]
                                .iter_mut()
                                .zip(&value[..self.parts])
                                .for_each(|(slot, part)| slot.clone_from(part));
                        }
                    }
                    batch.iterate_to_coefficients(operator, copies, out, scratch)
                })
            },
        )
    }

    /// With A the plain analysis and S the synthesis, each iteration adds A (f - S a) to a.
    fn iterate_to_coefficients(
        &self,
        operator: Operator,
        maps: &[T],
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        out.fill(T::zero());
        self.add_coefficients(operator, maps, out, scratch)?;
        with_held(scratch, |[rest, _]: &mut [Vec<T>; 2], scratch| {
            for _ in 0..self.iterations(operator) {
                let (rest, line) = (resized(rest, maps.len())?, self.field.parts);
                self.synthesise(
                    Operator::Synthesis,
                    &|number| self.field.vector(out, line, number),
                    line,
                    rest,
                    scratch,
                )?;
                rest.iter_mut().zip(maps).for_each(|(rest, value)| *rest = value.clone() - &*rest);
                self.add_coefficients(operator, rest, out, scratch)?;
            }
            Ok(())
        })
    }

    /// The transpose of that, in which each iteration adds A^T (a - S^T f) to f.
    fn iterate_to_maps<'v>(
        &self,
        operator: Operator,
        vector: &dyn Fn(usize) -> &'v [T],
        line: usize,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.synthesise(operator, vector, line, out, scratch)?;
        with_held(scratch, |[step, rest]: &mut [Vec<T>; 2], scratch| {
            for _ in 0..self.iterations(operator) {
                let (step, parts) = (resized(step, out.len())?, self.field.parts);
                let rest = resized(rest, out.len() / self.map_length() * self.field.reals())?;
                rest.fill(T::zero());
                self.add_coefficients(Operator::Synthesis, out, rest, scratch)?;
                for (number, rest) in
                    rest.chunks_exact_mut(self.field.reals() / self.field.vectors).enumerate()
                {
                    let given = vector(number).chunks(line).flat_map(|entry| &entry[..parts]);
                    rest.iter_mut().zip(given).for_each(|(rest, real)| *rest = real.clone() - &*rest);
                }
                self.synthesise(
                    operator,
                    &|number| self.field.vector(rest, parts, number),
                    parts,
                    step,
                    scratch,
                )?;
                out.iter_mut().zip(step).for_each(|(value, step)| *value += &*step);
            }
            Ok(())
        })
    }

    fn synthesise<'v>(
        &self,
        operator: Operator,
        vector: &dyn Fn(usize) -> &'v [T],
        line: usize,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        if operator == Operator::Analysis {
            // A longitude that repeats the first has no weight.
            out.fill(T::zero());
        }
        let shape = self.field.shape(out.len() / self.map_length());
        let count = shape.channels * self.field.vectors;
        let vectors: [_; 2 * MOST_CHANNELS] = std::array::from_fn(|number| vector(number.min(count - 1)));
        let source = |order, out: &mut _| self.field.gather(operator, order, &vectors[..count], line, out);
        self.transform(operator)?.synthesise(shape, &source, (out, &self.strides()), self.settings, scratch)
    }

    fn add_coefficients(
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

/// So many reals, which hold anything.
fn resized<T: Real>(memory: &mut Vec<T>, length: usize) -> Result<&mut [T]> {
    grow(memory, length, T::zero)?;
    Ok(&mut memory[..length])
}
