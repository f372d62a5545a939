//! The values of many vectors at one tile of directions: their coefficients times the table of harmonics.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use wigner_core::{Real, Result};
use wigner_methods::internal::with_held;

use super::axes::Axes;
use super::dots::{Dots, Term, list_terms};
use super::harmonics::{Harmonics, TILE};
use super::table::HarmonicLines;
use crate::array::aligned::{Aligned, line_stride};
use crate::array::broadcast::Offsets;
use crate::array::cuts::cut_at_multiples;
use crate::array::multiply::{Lines, Product};
use crate::describe::rules::{Entries, Rules, Sum};

/// The vectors in a task. Each task computes the table of harmonics again, which so many vectors pay for.
const VECTORS_PER_TASK: usize = 2040;
/// So many vectors go through the product at a time.
const VECTORS_TOGETHER: usize = 30;

/// What all the tasks of one call share.
pub(super) struct Evaluation<'a, T: Real> {
    pub harmonics: &'a Harmonics<'a, T>,
    pub axes: &'a Axes,
    pub rules: Rules<T>,
    pub data: &'a [T],
    /// The reals in an element: of the data, and of the result.
    pub parts: [usize; 2],
}

/// One thread's working memory.
pub(super) struct Buffers<T> {
    /// For each lane of the tile, where its direction's first vector and first value stand.
    pub lanes: Vec<Offsets>,
    /// For each part of a value, the coefficient of each line of the table.
    sums: [Vec<Sum<T>>; 2],
    /// The same as one list, where each lane has its own vectors.
    terms: [Vec<Term<T>>; 2],
    coefficients: Vec<T>,
    counting: Vec<usize>,
    pub values: Aligned<T>,
}

impl<T> Default for Buffers<T> {
    fn default() -> Self {
        let (lanes, sums, terms, coefficients, counting, values) = Default::default();
        Self { lanes, sums, terms, coefficients, counting, values }
    }
}

/// The reals that [`Buffers::values`] needs, for lines of this stride.
fn values_size(stride: usize) -> usize {
    2 * VECTORS_TOGETHER * stride
}

impl<T: Real> Evaluation<'_, T> {
    /// Whether each vector meets enough directions to fill the lanes of a product.
    pub fn is_product(&self) -> bool {
        2 * self.axes.directions.count() >= self.harmonics.engine.lanes().max(4)
    }

    /// Adds the share of `table` to the values of `vectors`.
    pub fn add(
        &self,
        table: &HarmonicLines<T>,
        vectors: Range<usize>,
        buffers: &mut Buffers<T>,
        out: &Mutex<&mut [T]>,
    ) {
        self.find_sums(table, self.axes.inner, &mut buffers.sums);
        if !self.is_product() {
            for (sums, terms) in buffers.sums.iter().zip(&mut buffers.terms) {
                list_terms(sums, table.stride, terms);
            }
        }
        for first in vectors.clone().step_by(VECTORS_TOGETHER) {
            let some = first..vectors.end.min(first + VECTORS_TOGETHER);
            if self.is_product() {
                self.multiply(table, some.clone(), buffers);
            } else {
                self.dot_each_lane(table, some.clone(), buffers);
            }
            self.write(table, some, buffers, out);
        }
    }

    /// For vectors of which `inner` stand side by side.
    pub fn find_sums(&self, table: &HarmonicLines<T>, inner: usize, sums: &mut [Vec<Sum<T>>; 2]) {
        let entries = Entries { step: inner * self.parts[0], count: self.harmonics.layout.length() };
        sums.iter_mut().for_each(Vec::clear);
        for &(l, m) in table.labels {
            let block = self.harmonics.block(l);
            for rule in self.rules.of(block, m) {
                sums[rule.to.part].push(rule.sum(block, m, entries, &T::one()));
            }
        }
    }

    /// The reals of a vector at the direction in `lane`.
    #[inline]
    fn vector(&self, vector: usize, lane: Offsets) -> &[T] {
        &self.data[self.axes.vectors.locate(vector, lane).input * self.parts[0]..]
    }

    /// Every lane has the same vectors.
    fn multiply(&self, table: &HarmonicLines<T>, vectors: Range<usize>, buffers: &mut Buffers<T>) {
        let Buffers { lanes, sums, coefficients, counting, values, .. } = buffers;
        let rows = vectors.len() * self.parts[1];
        let columns = sums[0].len();
        coefficients.clear();
        for vector in vectors.map(|vector| self.vector(vector, lanes[0])) {
            sums.iter().for_each(|sums| coefficients.extend(sums.iter().map(|sum| sum.of(vector))));
        }
        counting.extend(counting.len()..rows.max(columns));
        let source = Lines { reals: table.lines, places: &counting[..columns], step: table.stride };
        let target = Lines { reals: values.get_mut(), places: &counting[..rows], step: table.stride };
        let engine = &self.harmonics.engine;
        engine.multiply(Product::new(
            coefficients,
            columns,
            source,
            target,
            lanes.len().next_multiple_of(engine.lanes()),
        ));
    }

    /// Each lane has its own vectors.
    fn dot_each_lane(&self, table: &HarmonicLines<T>, vectors: Range<usize>, buffers: &mut Buffers<T>) {
        let Buffers { lanes, terms, values, .. } = buffers;
        let [data_parts, parts] = self.parts;
        let mut starts = [0; VECTORS_TOGETHER];
        for (start, vector) in starts.iter_mut().zip(vectors.clone()) {
            *start = self.axes.vectors.locate(vector, Offsets::default()).input;
        }
        for (part, terms) in terms[..parts].iter().enumerate() {
            let dots = Dots {
                data: self.data,
                parts: data_parts,
                vectors: &starts[..vectors.len()],
                lanes,
                terms,
                lines: table.lines,
            };
            dots.write(&mut values.get_mut()[part * table.stride..], parts * table.stride);
        }
    }

    fn write(
        &self,
        table: &HarmonicLines<T>,
        vectors: Range<usize>,
        buffers: &Buffers<T>,
        out: &Mutex<&mut [T]>,
    ) {
        let lanes = &buffers.lanes[..];
        let parts = self.parts[1];
        let is_one_line = parts == 1 && lanes.windows(2).all(|pair| pair[1].output == pair[0].output + 1);
        let mut rows = buffers.values.get().chunks(table.stride);
        let mut out = out.lock().unwrap_or_else(PoisonError::into_inner);
        for vector in vectors {
            let first = self.axes.vectors.locate(vector, Offsets::default()).output;
            for (part, row) in (0..parts).zip(&mut rows) {
                if is_one_line && table.is_first {
                    out[first + lanes[0].output..][..lanes.len()].clone_from_slice(&row[..lanes.len()]);
                    continue;
                }
                for (lane, value) in lanes.iter().zip(row) {
                    let slot = &mut out[(first + lane.output) * parts + part];
                    *slot = if table.is_first { value.clone() } else { slot.clone() + value };
                }
            }
        }
    }
}

pub(super) fn evaluate_by_tiles<T: Real>(evaluation: &Evaluation<T>, out: &Mutex<&mut [T]>) -> Result<()> {
    let Evaluation { harmonics, axes, .. } = *evaluation;
    let each = axes.directions.count();
    let vectors = axes.vectors.count();
    let count = each * axes.both.count();
    // In a product, all the lanes of a tile must have the same vectors.
    let groups = cut_at_multiples(0..count, if evaluation.is_product() { each } else { count });
    let tiles = groups.flat_map(|group| {
        let length = group.len().div_ceil(group.len().div_ceil(TILE)).next_multiple_of(32);
        group.clone().step_by(length).map(move |first| first..group.end.min(first + length))
    });
    let tasks = tiles.flat_map(|tile| {
        cut_at_multiples(0..vectors, VECTORS_PER_TASK).map(move |some| (tile.clone(), some))
    });
    let cost = harmonics.cost() * count as f64 * (1 + vectors / 16) as f64;
    harmonics.settings.workers::<T>(cost).run(tasks, |(tile, vectors), scratch| {
        with_held(scratch, |buffers: &mut Buffers<T>, scratch| {
            let place = |index: usize| match each {
                1 => axes.both.locate(index, Offsets::default()),
                _ => axes.directions.locate(index % each, axes.both.locate(index / each, Offsets::default())),
            };
            buffers.lanes.clear();
            buffers.lanes.extend(tile.map(place));
            buffers.values.make_room(values_size(line_stride::<T>(TILE)))?;
            let numbers: Vec<usize> = buffers.lanes.iter().map(|lane| lane.in_stack).collect();
            harmonics.tabulate(numbers.into_iter(), scratch, &mut |table| {
                evaluation.add(&table, vectors.clone(), buffers, out)
            })
        })
    })
}
