//! One degree of an array, as a state for each channel of each copy; and many channels summed into a few.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, element_count, zeros};
use wigner_core::{Real, Result};

use crate::Layout;
use crate::array::multiply::{Lines, Product};
use crate::describe::block::Block;
use crate::describe::layout::Kind;
use crate::describe::rules::{Numbers, Rules};
use crate::evaluate::engine::AnyEvaluator;

/// So many channels go through the product at a time.
const CHANNELS_TOGETHER: usize = 128;

/// The reals of one array, which has `inner` channels side by side, of `parts` reals each.
pub(super) struct Operand<'a, T> {
    pub reals: &'a [T],
    pub parts: usize,
    pub inner: usize,
}

/// Where one real of a block stands in a vector, and the factor that takes the layout's scale off it.
type Source<T> = (usize, T);

/// The places of one channel's reals, and the vector that has them.
type Channel<'a, T> = (&'a [Source<T>], &'a [T]);

/// States of one degree, one after another, as coefficients of the orthonormal complex harmonics.
pub(super) type States<T> = Vec<Complex<T>>;

pub(super) struct Channels<'a, T: Real> {
    side: &'a Operand<'a, T>,
    block: &'a Block<T>,
    rules: Rules<T>,
    /// The reals in the vectors that stand side by side.
    row: usize,
    /// For each copy, its reals in the order of m.
    sources: Vec<Vec<Source<T>>>,
    /// Every real is multiplied by this twice. Its square could overflow.
    root_of_scale: T,
}

impl<'a, T: Real> Channels<'a, T> {
    pub fn new(layout: &Layout<T>, copies: &'a [Block<T>], side: &'a Operand<'a, T>) -> Self {
        let Operand { parts, inner, .. } = *side;
        let source = |block: &Block<T>, real: usize| match block.place(real / parts) {
            // A truncated a_lm ends before the highest orders.
            entry if entry >= layout.length() => (0, T::zero()),
            entry => (entry * inner * parts + real % parts, T::one() / block.scale(real / parts)),
        };
        let sources =
            |block: &Block<T>| (0..block.j.dimension() * parts).map(|real| source(block, real)).collect();
        Self {
            side,
            block: &copies[0],
            rules: Rules::new(
                Numbers { kind: layout.kind, parts },
                Numbers { kind: Kind::Complex, parts: 2 },
            ),
            row: layout.length() * inner * parts,
            sources: copies.iter().map(sources).collect(),
            root_of_scale: T::one(),
        }
    }

    /// The size of the largest real, as given.
    pub fn largest(&self) -> T {
        let mut sizes = vec![T::zero(); self.width()];
        for (sources, vector) in self.each() {
            for (size, (offset, factor)) in sizes.iter_mut().zip(sources) {
                *size = size.max((vector[*offset].clone() * factor).abs());
            }
        }
        sizes.into_iter().fold(T::zero(), |a, b| a.max(b))
    }

    pub fn divide_by(&mut self, size: &T) {
        self.root_of_scale = T::one() / size.sqrt();
    }

    pub fn count(&self) -> usize {
        self.side.reals.len() / self.row.max(1) * self.side.inner * self.sources.len()
    }

    pub fn states(&self) -> States<T> {
        self.each().flat_map(|channel| self.state(&self.reals(channel).collect::<Vec<_>>())).collect()
    }

    /// A few states of the source and of the target, whose outer products have the same sum as those of all.
    ///
    /// The source's are those with one real of 1. To each belongs the sum of the targets, weighted by that real.
    pub fn summed(source: &Self, target: &Self, engine: &AnyEvaluator<T>) -> Result<[States<T>; 2]> {
        let width = source.width();
        let lanes = width.next_multiple_of(engine.lanes());
        let counting: Vec<usize> = (0..width.max(CHANNELS_TOGETHER)).collect();
        let mut weights = zeros::<T, T>(element_count([width, CHANNELS_TOGETHER]))?;
        let mut targets = zeros::<T, T>(element_count([CHANNELS_TOGETHER, lanes]))?;
        let mut share = zeros::<T, T>(element_count([width, lanes]))?;
        let mut sums = share.clone();
        let mut channels = source.each().zip(target.each());
        for first in (0..source.count()).step_by(CHANNELS_TOGETHER) {
            let count = CHANNELS_TOGETHER.min(source.count() - first);
            for ((column, line), (ours, theirs)) in
                targets.chunks_exact_mut(lanes).enumerate().zip(&mut channels)
            {
                let weights = weights.chunks_exact_mut(CHANNELS_TOGETHER);
                weights.zip(source.reals(ours)).for_each(|(row, real)| row[column] = real);
                line.iter_mut().zip(target.reals(theirs)).for_each(|(slot, real)| *slot = real);
            }
            let from = Lines { reals: &targets[..], places: &counting[..count], step: lanes };
            let to = Lines { reals: &mut share[..], places: &counting[..width], step: lanes };
            engine.multiply(Product::new(&weights, CHANNELS_TOGETHER, from, to, lanes));
            sums.iter_mut().zip(&share).for_each(|(sum, share)| *sum += share);
        }
        let unit = |one: usize| {
            (0..width).map(|real| if real == one { T::one() } else { T::zero() }).collect::<Vec<_>>()
        };
        Ok([
            (0..width).flat_map(|real| source.state(&unit(real))).collect(),
            sums.chunks_exact(lanes).flat_map(|sum| target.state(sum)).collect(),
        ])
    }

    /// The reals in one channel.
    fn width(&self) -> usize {
        self.sources[0].len()
    }

    fn each(&self) -> impl Iterator<Item = Channel<'_, T>> {
        let Operand { reals, parts, inner } = *self.side;
        let rows = reals.chunks_exact(self.row.max(1));
        let vectors = rows.flat_map(move |row| (0..inner).map(move |channel| &row[channel * parts..]));
        vectors.flat_map(|vector| self.sources.iter().map(move |sources| (&sources[..], vector)))
    }

    #[inline]
    fn reals(&self, (sources, vector): Channel<T>) -> impl Iterator<Item = T> {
        let root = &self.root_of_scale;
        sources.iter().map(move |(offset, factor)| vector[*offset].clone() * factor * root * root)
    }

    fn state(&self, reals: &[T]) -> States<T> {
        let block = self.block;
        let mut state = vec![Complex::zero(); block.j.dimension()];
        for order in 0..block.j.dimension().div_ceil(2) {
            for rule in self.rules.of(block, order) {
                let sum = &mut as_reals_mut(&mut state)[2 * rule.to.position(block, order) + rule.to.part];
                for (slot, weight) in &rule.terms {
                    *sum += reals[slot.position(block, order) * self.side.parts + slot.part].clone() * weight;
                }
            }
        }
        state
    }
}
