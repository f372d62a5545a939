//! The rows of a layout at some directions, and the values that they give, for a spin weight that is not 0.

use std::sync::{Mutex, PoisonError};

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, element_count, reserve, zeros};
use wigner_core::{HalfInt, Real, Result};
use wigner_methods::internal::{Settings, with_buffer};
use wigner_methods::{Options, Scratch};
use wigner_transform::HarmonicsPlan;
use wigner_transform::internal::{DirectionAt, harmonics_in_directions};

use super::axes::Axes;
use super::harmonics::RowKind;
use super::rows_product::multiply_rows;
use crate::array::broadcast::Offsets;
use crate::array::cuts::cut_at_multiples;
use crate::describe::layout::Layout;

/// A task has at most so many directions, harmonics and vectors.
const DIRECTIONS_TOGETHER: usize = 64;
const HARMONICS_TOGETHER: usize = 1 << 20;
const VECTORS_TOGETHER: usize = 256;
/// From so many vectors and so many directions on, a product of matrices is quicker than a sum for each value.
const FEWEST_FOR_A_PRODUCT: [usize; 2] = [8, 4];

/// Nanoseconds for a direction, and for one harmonic there: to make it, and to use it in a sum or in a product.
const DIRECTION: f64 = 200.0;
const MAKING: f64 = 3.0;
const SUMMING: f64 = 1.0;
const MULTIPLYING: f64 = 0.25;

/// About how many nanoseconds [`SpinHarmonics::evaluate`] takes, for so many vectors that share so many directions.
pub(super) fn cost<T: Real>(layout: &Layout<T>, vectors: usize, directions: usize) -> f64 {
    let made = (layout.l_max().dimension() as f64 / 2.0).powi(2);
    let using = SUMMING * vectors.min(FEWEST_FOR_A_PRODUCT[0]) as f64 + MULTIPLYING * vectors as f64;
    directions as f64 * (DIRECTION + MAKING * made + using * layout.length() as f64)
}

/// The harmonics of the entries whose degree is not below the spin.
pub(super) struct SpinHarmonics<'a, T: Real> {
    layout: &'a Layout<T>,
    kind: RowKind,
    plan: HarmonicsPlan<T>,
    /// Where each degree starts among the entries, if the layout has it.
    starts: Vec<Option<usize>>,
    /// The place of each entry in the layout, and what its harmonic is multiplied by.
    entries: Vec<(usize, T)>,
    settings: Settings,
}

impl<'a, T: Real> SpinHarmonics<'a, T> {
    pub fn new(layout: &'a Layout<T>, kind: RowKind, spin: HalfInt, options: &Options) -> Result<Self> {
        layout.require_function(spin)?;
        let plan = HarmonicsPlan::with_options(spin, layout.l_max(), options)?;
        let mut starts = vec![None; layout.l_max().dimension().div_ceil(2)];
        let mut entries = Vec::new();
        reserve(&mut entries, layout.length())?;
        for block in layout.blocks_with_spin(spin) {
            starts[(block.j.dimension() - 1) / 2] = Some(entries.len());
            let entry = |position| (block.place(position), kind.factor(block.scale(position), 0));
            entries.extend((0..block.j.dimension()).map(entry));
        }
        Ok(Self { layout, kind, plan, starts, entries, settings: Settings::new(options)? })
    }

    fn directions_together(&self) -> usize {
        (HARMONICS_TOGETHER / self.entries.len()).clamp(1, DIRECTIONS_TOGETHER)
    }

    /// Lends `work` the harmonics of the entries, times their factors, in each direction in turn.
    fn with_harmonics(
        &self,
        directions: impl ExactSizeIterator<Item = [T::Wide; 3]>,
        scratch: &mut Scratch,
        work: impl FnOnce(&[Complex<T>]) -> Result<()>,
    ) -> Result<()> {
        with_buffer(scratch, directions.len() * self.entries.len(), |harmonics, scratch| {
            harmonics_in_directions(&self.plan, directions, &self.starts, harmonics, scratch)?;
            for row in harmonics.chunks_exact_mut(self.entries.len()) {
                row.iter_mut().zip(&self.entries).for_each(|(harmonic, (_, factor))| *harmonic *= factor);
            }
            work(harmonics)
        })
    }

    /// Entries of a degree below the spin are zero.
    pub fn write_rows(&self, direction: DirectionAt<T>, out: &mut [T]) -> Result<()> {
        let (row, together) = (2 * self.layout.length(), self.directions_together());
        let cost = cost(self.layout, 1, out.len() / row);
        let tasks = out.chunks_mut(together * row).zip((0..).step_by(together));
        self.settings.workers::<T>(cost).run(tasks, |(out, first), scratch| {
            out.fill(T::zero());
            self.with_harmonics((first..first + out.len() / row).map(direction), scratch, |harmonics| {
                for (out, harmonics) in
                    out.chunks_exact_mut(row).zip(harmonics.chunks_exact(self.entries.len()))
                {
                    for ((place, _), harmonic) in self.entries.iter().zip(harmonics) {
                        let entry = if matches!(self.kind, RowKind::Basis) {
                            harmonic.clone()
                        } else {
                            harmonic.conj()
                        };
                        out[2 * place..][..2].clone_from_slice(&[entry.re, entry.im]);
                    }
                }
                Ok(())
            })
        })
    }

    /// `data` and `out` are the reals of complex numbers.
    pub fn evaluate(&self, axes: &Axes, data: &[T], direction: DirectionAt<T>, out: &mut [T]) -> Result<()> {
        let (vectors, count) = (axes.vectors.count(), axes.directions.count());
        let locate = |point: usize| {
            axes.directions.locate(point % count, axes.both.locate(point / count, Offsets::default()))
        };
        let points = 0..axes.both.count() * count;
        let cost = cost(self.layout, vectors, points.len());
        let tasks = cut_at_multiples(points, self.directions_together()).flat_map(|points| {
            cut_at_multiples(0..vectors, VECTORS_TOGETHER).map(move |some| (points.clone(), some))
        });
        let out = Mutex::new(out);
        self.settings.workers::<T>(cost).run(tasks, |(points, vectors), scratch| {
            let points: Vec<Offsets> = points.map(locate).collect();
            let vectors: Vec<Offsets> =
                vectors.map(|vector| axes.vectors.locate(vector, Offsets::default())).collect();
            let mut values = vec![Complex::zero(); points.len() * vectors.len()];
            let groups = || points.chunk_by(|a, b| a.input == b.input);
            self.with_harmonics(
                points.iter().map(|point| direction(point.in_stack)),
                scratch,
                |mut harmonics| {
                    let mut rest = &mut values[..];
                    for group in groups() {
                        let (own, values);
                        (own, harmonics) = harmonics.split_at(group.len() * self.entries.len());
                        (values, rest) = rest.split_at_mut(group.len() * vectors.len());
                        self.multiply(
                            &data.as_chunks().0[group[0].input..],
                            axes.inner,
                            &vectors,
                            own,
                            values,
                        )?;
                    }
                    Ok(())
                },
            )?;

            let mut out = out.lock().unwrap_or_else(PoisonError::into_inner);
            let mut values = values.into_iter();
            for group in groups() {
                for vector in &vectors {
                    for (point, value) in group.iter().zip(&mut values) {
                        out[2 * (point.output + vector.output)..][..2]
                            .clone_from_slice(&[value.re, value.im]);
                    }
                }
            }
            Ok(())
        })
    }

    /// Gives each of the `vectors`, whose entries are `step` apart in `data`, a value for each row of `harmonics`.
    fn multiply(
        &self,
        data: &[[T; 2]],
        step: usize,
        vectors: &[Offsets],
        harmonics: &[Complex<T>],
        values: &mut [Complex<T>],
    ) -> Result<()> {
        let length = self.entries.len();
        let directions = harmonics.len() / length;
        let entries = |vector: &Offsets| {
            let data = &data[vector.input..];
            self.entries.iter().map(move |(place, _)| data[place * step].clone())
        };
        if vectors.len() < FEWEST_FOR_A_PRODUCT[0] || directions < FEWEST_FOR_A_PRODUCT[1] {
            for (vector, values) in vectors.iter().zip(values.chunks_exact_mut(directions)) {
                for (value, row) in values.iter_mut().zip(harmonics.chunks_exact(length)) {
                    *value = entries(vector)
                        .zip(row)
                        .map(|([re, im], harmonic)| Complex::new(re, im) * harmonic)
                        .sum();
                }
            }
            return Ok(());
        }
        let mut rows = Vec::new();
        reserve(&mut rows, vectors.len() * length)?;
        vectors.iter().for_each(|vector| rows.extend(entries(vector)));
        // The real part of an entry takes its harmonics, and the imaginary part takes i times those.
        let mut matrix = zeros::<T, Complex<T>>(element_count([2, length, directions]))?;
        for (entry, lines) in matrix.chunks_exact_mut(2 * directions).enumerate() {
            for (column, harmonic) in harmonics[entry..].iter().step_by(length).enumerate() {
                lines[column].clone_from(harmonic);
                lines[directions + column] = Complex::new(-harmonic.im.clone(), harmonic.re.clone());
            }
        }
        let (matrix, values) = (as_reals_mut(&mut matrix), as_reals_mut(values));
        multiply_rows(rows.as_flattened(), 2 * length, matrix, values, &self.settings.alone(), &|_| Ok(None))
    }
}
