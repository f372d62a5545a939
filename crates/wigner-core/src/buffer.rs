//! Fallible allocation, and the checks on callers' buffers.

use std::any::Any;

use num_complex::Complex;
use num_traits::Zero;

use crate::memory_hints::{self, CACHE_LINE};
use crate::{Error, Real, Result};

const MAX_RESULT_BYTES: u128 = 16 << 30;

/// For so few elements, asking whether there is room would be much of the time.
const FEW_ELEMENTS: u128 = 128;

/// Below this many bytes, the allocator's own zeroing gains nothing.
const FRESH_PAGES: usize = 1 << 17;

/// Refuses a result of `count` elements `E`, each made of reals `T`, that is over 16 GiB.
pub fn check_result_size<T: Real, E>(count: u128) -> Result<usize> {
    let on_heap = if std::mem::needs_drop::<T>() { T::PRECISION as usize / 8 } else { 0 };
    let each = size_of::<E>() + on_heap * (size_of::<E>() / size_of::<T>().max(1));
    let bytes = count.saturating_mul(each as u128);
    if bytes > MAX_RESULT_BYTES {
        return Err(Error::ResultTooLarge { bytes });
    }
    usize::try_from(count).map_err(|_| Error::OutOfMemory { bytes })
}

/// A result of `count` zeros, within the limit of 16 GiB.
#[inline]
pub fn zeros<T: Real, E: Zero + Clone + 'static>(count: u128) -> Result<Vec<E>> {
    if count <= FEW_ELEMENTS {
        return Ok(std::iter::repeat_n(E::zero(), count as usize).collect());
    }
    many_zeros::<T, E>(count)
}

fn many_zeros<T: Real, E: Zero + Clone + 'static>(count: u128) -> Result<Vec<E>> {
    let count = check_result_size::<T, E>(count)?;
    if count.saturating_mul(size_of::<E>()) < FRESH_PAGES {
        return filled(count, E::zero());
    }
    // Fresh pages are zero already, so the hardware types skip a pass over the memory.
    let untouched: [&dyn Any; 6] = [
        &(untouched::<u64> as fn(_) -> _),
        &(untouched::<usize> as fn(_) -> _),
        &(untouched::<f32> as fn(_) -> _),
        &(untouched::<f64> as fn(_) -> _),
        &(untouched::<Complex<f32>> as fn(_) -> _),
        &(untouched::<Complex<f64>> as fn(_) -> _),
    ];
    match untouched.iter().find_map(|any| any.downcast_ref::<fn(usize) -> Result<Vec<E>>>()) {
        Some(allocate) => allocate(count),
        None => filled(count, E::zero()),
    }
}

fn untouched<E: bytemuck::Zeroable>(count: usize) -> Result<Vec<E>> {
    let mut buffer = bytemuck::try_zeroed_vec(count).map_err(|()| out_of_memory::<E>(count))?;
    memory_hints::ask_for_huge_pages(&mut buffer);
    Ok(buffer)
}

/// `count` copies of `value`, or an error if the system has no room.
pub fn filled<E: Clone>(count: usize, value: E) -> Result<Vec<E>> {
    let mut buffer = Vec::new();
    reserve(&mut buffer, count)?;
    memory_hints::ask_for_huge_pages(&mut buffer);
    buffer.resize(count, value);
    Ok(buffer)
}

/// Makes `buffer` at least `count` elements long. What it holds afterwards is left open.
pub fn grow<E: Clone>(buffer: &mut Vec<E>, count: usize, value: impl FnOnce() -> E) -> Result<()> {
    if buffer.len() < count {
        *buffer = Vec::new();
        *buffer = filled(count, value())?;
    }
    Ok(())
}

/// [`grow`] for `count` elements from an index that it returns, which is on a cache line if any is.
/// A register that straddles two lines takes twice as long to load.
pub fn grow_aligned<E: Clone>(buffer: &mut Vec<E>, count: usize, value: impl FnOnce() -> E) -> Result<usize> {
    let spare = CACHE_LINE / size_of::<E>().max(1);
    grow(buffer, count.saturating_add(spare), value)?;
    Ok(buffer.as_ptr().align_offset(CACHE_LINE).min(spare))
}

/// The product of `lengths`, which saturates where it would overflow.
pub fn element_count(lengths: impl IntoIterator<Item = usize>) -> u128 {
    lengths.into_iter().fold(1, |count, length| count.saturating_mul(length as u128))
}

/// Empties `buffer` and makes room for `count` elements.
pub fn reserve<E>(buffer: &mut Vec<E>, count: usize) -> Result<()> {
    buffer.clear();
    buffer.try_reserve_exact(count).map_err(|_| out_of_memory::<E>(count))
}

fn out_of_memory<E>(count: usize) -> Error {
    Error::OutOfMemory { bytes: count as u128 * size_of::<E>() as u128 }
}

/// Refuses a slice that does not have `expected` elements.
pub fn require_length<E>(name: &'static str, slice: &[E], expected: u128) -> Result<()> {
    if slice.len() as u128 == expected {
        return Ok(());
    }
    let expected = usize::try_from(expected).unwrap_or(usize::MAX);
    Err(Error::WrongLength { name, found: slice.len(), expected })
}

/// A stride of at least `length` that is an odd number of `unit`s. With a cache line for the unit, rows at that stride
/// fall into different sets of the cache.
#[inline]
pub fn padded_stride(length: usize, unit: usize) -> usize {
    (length.div_ceil(unit) | 1) * unit
}
