//! Many vectors at the same directions: the array, as it stands, in one product with a small matrix.
//!
//! The matrix is the table of harmonics with the layout's rules folded in. No coefficient is moved, which would
//! take longer than the product unless the directions are hundreds.

use std::mem::take;

use wigner_core::internal::zeros;
use wigner_core::{Real, Result};
use wigner_methods::Scratch;

use super::axes::stand_together;
use super::harmonics::TILE;
use super::rows_product::{multiply_rows, product_cost};
use super::sums::Evaluation;
use crate::array::broadcast::Offsets;
use crate::array::cuts::cut_lines;
use crate::array::multiply::{Lines, Product, Start, Target};
use crate::describe::layout::Kind;

/// From this many vectors on, the matrix is worth making.
const MANY_VECTORS: usize = 64;
/// In reals. It has to stay in cache.
const LARGEST_MATRIX: usize = 1 << 17;
/// The reals of each channel in a task.
const CHUNK: usize = 512;

/// How the vectors stand, in the data and in the result.
#[derive(Clone, Copy)]
pub(super) enum Arrangement {
    /// One after another.
    Rows,
    /// Side by side, like the samples of a sound.
    Channels,
}

impl<T: Real> Evaluation<'_, T> {
    /// How the vectors stand, or `None` if the array cannot be multiplied in place.
    pub fn arrangement(&self) -> Option<Arrangement> {
        let axes = self.axes;
        let layout = self.harmonics.layout;
        // An unused entry may hold NaN, which a weight of zero would not keep out.
        let is_suitable = layout.gaps.is_empty()
            && axes.both.count() == 1
            && axes.vectors.count() >= MANY_VECTORS
            && self.reals_of_vector().saturating_mul(self.reals_of_values()) <= LARGEST_MATRIX;
        // The two parts of a channel stay side by side only if the value is linear in the complex entries.
        let keeps_pairs =
            self.parts == [2, 2] && layout.kind != Kind::Field && self.harmonics.engine.has_pairs();
        if !is_suitable {
            None
        } else if axes.inner == 1 {
            stand_together(&axes.directions, axes.directions.count()).then_some(Arrangement::Rows)
        } else {
            let are_lines = axes.inner >= MANY_VECTORS && stand_together(&axes.vectors, axes.inner);
            (are_lines && (self.parts == [1, 1] || keeps_pairs)).then_some(Arrangement::Channels)
        }
    }

    fn reals_of_vector(&self) -> usize {
        self.harmonics.layout.length() * self.parts[0]
    }

    /// Of one vector, at every direction.
    fn reals_of_values(&self) -> usize {
        self.axes.directions.count() * self.parts[1]
    }

    fn cost(&self) -> f64 {
        product_cost(self.axes.vectors.count() * self.reals_of_vector(), self.reals_of_values())
    }

    /// Calls `add` with a real of a vector, a direction, a part of the value there, and a share of their weight.
    fn for_each_weight(&self, mut add: impl FnMut(usize, usize, usize, T)) -> Result<()> {
        let count = self.axes.directions.count();
        let mut sums = Default::default();
        let mut scratch = Scratch::new();
        for first in (0..count).step_by(TILE) {
            let tile = first..count.min(first + TILE);
            self.harmonics.tabulate(tile.clone(), &mut scratch, &mut |table| {
                self.find_sums(&table, 1, &mut sums);
                for (part, sums) in sums.iter().enumerate() {
                    for (sum, line) in sums.iter().zip(table.lines.chunks(table.stride)) {
                        for (&real, factor) in sum.offsets.iter().zip(&sum.factors).take(sum.count) {
                            for (direction, harmonic) in tile.clone().zip(line) {
                                add(real, direction, part, factor.clone() * harmonic);
                            }
                        }
                    }
                }
            })?;
        }
        Ok(())
    }

    /// The data are the matrix of the product, and the weights its lines.
    pub fn of_rows(&self, out: &mut [T]) -> Result<()> {
        let length = self.reals_of_vector();
        let values = self.reals_of_values();
        let mut weights = zeros::<T, T>((length * values) as u128)?;
        self.for_each_weight(|real, direction, part, weight| {
            weights[real * values + direction * self.parts[1] + part] += weight;
        })?;
        multiply_rows(self.data, length, &weights, out, &self.harmonics.settings, &|_| Ok(None))
    }

    /// The weights are the matrix of the product, and the channels its lines.
    pub fn of_channels(&self, out: &mut [T]) -> Result<()> {
        let length = self.reals_of_vector();
        let directions = self.axes.directions.count();
        let mut weights = zeros::<T, T>((directions * length) as u128)?;
        // The weights of an imaginary part follow from those of the real part.
        self.for_each_weight(|real, direction, part, weight| {
            if part == 0 {
                weights[direction * length + real] += weight;
            }
        })?;

        let entries = self.harmonics.layout.length();
        let counting: Vec<usize> = (0..entries.max(directions)).collect();
        let step = self.axes.inner * self.parts[0];
        let mut lines: Vec<&mut [T]> = out.chunks_mut(step).collect();
        let firsts = (0..self.axes.vectors.count()).step_by(self.axes.inner);
        let tasks = firsts.flat_map(|vector| {
            let place = self.axes.vectors.locate(vector, Offsets::default());
            let line = |direction| self.axes.directions.locate(direction, place).output / self.axes.inner;
            let lines = (0..directions).map(|direction| take(&mut lines[line(direction)])).collect();
            let data = &self.data[place.input * self.parts[0]..];
            cut_lines(lines, CHUNK).map(|(chunk, pieces)| (&data[chunk.start..], pieces))
        });
        let settings = &self.harmonics.settings;
        settings.workers::<T>(self.cost()).run(tasks, |(reals, mut pieces), _| {
            self.harmonics.engine.multiply(Product {
                matrix: &weights,
                stride: length,
                source: Lines { reals, places: &counting[..entries], step },
                lanes: pieces[0].len(),
                target: Target::Pieces { pieces: &mut pieces, places: &counting[..directions], first: 0 },
                start: Start::Zero,
                has_pairs: self.parts[0] == 2,
                ahead: None,
            });
            Ok(())
        })
    }
}
