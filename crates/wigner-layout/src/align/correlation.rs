//! Two arrays, reduced to what their correlation over the rotations depends on.
//!
//! For each degree that is the matrix `sum over channels of target source^H`. It is kept as a few pairs of
//! states, whose outer products add up to it: never more than its side, however many channels there are.

use num_complex::Complex;
use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result, Spin};
use wigner_methods::Options;
use wigner_methods::internal::Settings;

use super::channels::{Channels, Operand};
use crate::Layout;
use crate::evaluate::engine::evaluate_engine;

/// Two states of one degree, of the same length.
pub(super) struct StatePair<T> {
    pub j: Spin,
    pub source: Vec<Complex<T>>,
    pub target: Vec<Complex<T>>,
}

/// The pairs of each degree above 0, ascending. A degree is left out if either array has only rounding errors there.
pub(super) fn pairs<T: Real>(
    layout: &Layout<T>,
    source: &Operand<T>,
    target: &Operand<T>,
    options: &Options,
) -> Result<Vec<StatePair<T>>> {
    let engine = evaluate_engine(&Settings::without_method(options, "aligning")?)?;
    let degrees = || layout.blocks.chunk_by(|a, b| a.j == b.j).rev().filter(|copies| copies[0].j.twice() > 0);
    let [sources, targets] = [source, target]
        .map(|side| normalised(degrees().map(|copies| Channels::new(layout, copies, side)).collect()));
    let mut pairs = Vec::new();
    for ((copies, source), target) in degrees().zip(sources).zip(targets) {
        let (Some(source), Some(target)) = (source, target) else { continue };
        let j = copies[0].j;
        let side = j.dimension();
        if source.count() > side {
            let [source, target] = Channels::summed(&source, &target, &*engine)?;
            pairs.extend(factorise(j, outer_products(side, &source, &target)?));
        } else {
            let [source, target] = [source.states(), target.states()];
            let channels = source.chunks(side).zip(target.chunks(side));
            pairs.extend(
                channels.filter_map(|(source, target)| balanced(j, source.to_vec(), target.to_vec())),
            );
        }
    }
    Ok(pairs)
}

/// The degrees of one array, over its largest real. One that is only rounding beside that is `None`.
fn normalised<T: Real>(degrees: Vec<Channels<'_, T>>) -> Vec<Option<Channels<'_, T>>> {
    let sizes: Vec<T> = degrees.iter().map(Channels::largest).collect();
    let largest = sizes.iter().cloned().fold(T::zero(), |a, b| a.max(b));
    let scaled = degrees.into_iter().zip(sizes).map(|(mut channels, size)| {
        if size.is_zero() || size / &largest <= rounding() {
            return None;
        }
        channels.divide_by(&largest);
        Some(channels)
    });
    scaled.collect()
}

/// The sum over the channels of `target source^H`, row-major.
fn outer_products<T: Real>(
    side: usize,
    source: &[Complex<T>],
    target: &[Complex<T>],
) -> Result<Vec<Complex<T>>> {
    let mut matrix = zeros::<T, Complex<T>>(element_count([side; 2]))?;
    for (source, target) in source.chunks_exact(side).zip(target.chunks_exact(side)) {
        add_outer_product(&mut matrix, source, target);
    }
    Ok(matrix)
}

pub(super) fn add_outer_product<T: Real>(
    matrix: &mut [Complex<T>],
    source: &[Complex<T>],
    target: &[Complex<T>],
) {
    for (row, t) in matrix.chunks_exact_mut(source.len()).zip(target) {
        row.iter_mut().zip(source).for_each(|(entry, s)| *entry = &*entry + t * s.conj());
    }
}

/// Gaussian elimination with complete pivoting, which stops at the rank of the matrix.
fn factorise<T: Real>(j: Spin, mut matrix: Vec<Complex<T>>) -> Vec<StatePair<T>> {
    let side = j.dimension();
    let floor = largest(&matrix) * T::unit();
    let mut pairs = Vec::new();
    for _ in 0..side {
        let place = (0..matrix.len())
            .fold(0, |best, place| if size(&matrix[place]) > size(&matrix[best]) { place } else { best });
        let pivot = matrix[place].clone();
        if size(&pivot) <= floor {
            break;
        }
        let source: Vec<_> =
            matrix[place - place % side..][..side].iter().map(|z| (z / &pivot).conj()).collect();
        let target: Vec<_> = matrix[place % side..].iter().step_by(side).cloned().collect();
        add_outer_product(&mut matrix, &source, &target.iter().map(|z| -z.clone()).collect::<Vec<_>>());
        pairs.extend(balanced(j, source, target));
    }
    pairs
}

/// Scales the two states to the same length, which keeps their product. The distance can then reach zero for an exact
/// match.
fn balanced<T: Real>(
    j: Spin,
    mut source: Vec<Complex<T>>,
    mut target: Vec<Complex<T>>,
) -> Option<StatePair<T>> {
    let [from, to] = [&source, &target].map(|state| dot(state, state).sqrt());
    let ratio = (to / from).sqrt();
    if ratio.is_zero() || !ratio.is_finite() {
        return None;
    }
    source.iter_mut().for_each(|z| *z = &*z * &ratio);
    target.iter_mut().for_each(|z| *z = &*z / &ratio);
    Some(StatePair { j, source, target })
}

/// The real part of the inner product.
pub(super) fn dot<T: Real>(a: &[Complex<T>], b: &[Complex<T>]) -> T {
    a.iter().zip(b).fold(T::zero(), |sum, (a, b)| sum + (a.re.clone() * &b.re + a.im.clone() * &b.im))
}

/// Beside a largest entry of 1, what is smaller than this is rounding.
pub(super) fn rounding<T: Real>() -> T {
    T::unit().times_power_of_two(6)
}

fn size<T: Real>(z: &Complex<T>) -> T {
    z.re.abs() + z.im.abs()
}

fn largest<T: Real>(values: &[Complex<T>]) -> T {
    values.iter().map(size).fold(T::zero(), |a, b| a.max(b))
}
