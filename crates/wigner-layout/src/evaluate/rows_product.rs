//! Many rows of a user's array, as they stand, times one small matrix.

use std::ops::Range;

use wigner_core::internal::{TERMS_PER_CARRY, carry};
use wigner_core::{Real, Result};
use wigner_methods::internal::{Settings, with_buffer};

use super::engine::evaluate_engine;
use crate::array::aligned::{Aligned, line_stride};
use crate::array::cuts::cut_at_multiples;
use crate::array::multiply::{Lines, Product, Start};

/// A task has rows of about this many reals, which stay in cache between their check and the product.
const REALS_PER_TASK: usize = 1 << 14;

/// Looks at some rows before they are multiplied. It may refuse them, or give others in their place.
pub(crate) type RowCheck<'a, T> = &'a (dyn Fn(&[T]) -> Result<Option<Vec<T>>> + Sync);

/// `out = rows * matrix`, all row-major and not empty. Each of the `rows` has `width` reals.
pub(crate) fn multiply_rows<T: Real>(
    rows: &[T],
    width: usize,
    matrix: &[T],
    out: &mut [T],
    settings: &Settings,
    check: RowCheck<T>,
) -> Result<()> {
    let values = matrix.len() / width;
    let engine = evaluate_engine::<T>(settings)?;
    let is_long = width > 2 * TERMS_PER_CARRY;
    let lanes = if is_long { values.next_multiple_of(engine.lanes()) } else { values.max(engine.lanes()) };
    let step = line_stride::<T>(lanes);
    let mut lines = Aligned::default();
    lines.make_room(width * step)?;
    for (line, row) in lines.get_mut().chunks_exact_mut(step).zip(matrix.chunks_exact(values)) {
        line[..values].clone_from_slice(row);
    }

    // The product takes five or six rows at a time.
    let together = (REALS_PER_TASK / width).max(1).next_multiple_of(30);
    let counting: Vec<usize> = (0..width.max(together)).collect();
    let add = |rows: &[T], terms: Range<usize>, start: Start, reals: &mut [T]| {
        let source = Lines { reals: lines.get(), places: &counting[terms.clone()], step };
        let target = Lines { reals, places: &counting[..rows.len() / width], step: lanes };
        engine
            .multiply(Product { start, ..Product::new(&rows[terms.start..], width, source, target, lanes) });
    };
    let multiply = |rows: &[T], totals: &mut [T]| {
        if !is_long {
            return add(rows, 0..width, Start::Zero, totals);
        }
        totals.fill(T::zero());
        let mut recent = totals.to_vec();
        for terms in cut_at_multiples(0..width, TERMS_PER_CARRY) {
            add(rows, terms, Start::Target, &mut recent);
            carry(&mut recent, totals);
        }
    };
    let tasks = rows.chunks(together * width).zip(out.chunks_mut(together * values));
    let cost = product_cost(rows.len(), values);
    settings.workers::<T>(cost).run(tasks, |(rows, out), scratch| {
        let replaced = check(rows)?;
        let rows = replaced.as_deref().unwrap_or(rows);
        if values == lanes {
            multiply(rows, out);
            return Ok(());
        }
        // The values of a row do not fill their registers.
        with_buffer(scratch, out.len() / values * lanes, |padded, _| {
            multiply(rows, padded);
            for index in 0..values {
                for (values, row) in out.chunks_exact_mut(values).zip(padded.chunks_exact(lanes)) {
                    values[index].clone_from(&row[index]);
                }
            }
            Ok(())
        })
    })
}

/// The cost of multiplying so many reals, each with a row of `values` weights.
pub(super) fn product_cost(reals: usize, values: usize) -> f64 {
    0.03 * reals as f64 * values.max(8) as f64
}
