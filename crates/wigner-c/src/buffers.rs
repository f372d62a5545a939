//! From a caller's pointers to slices.
//!
//! Each function here is sound if the pointer is null, or valid for the length that came with it,
//! and no other thread writes there during the call.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};

use crate::status::{Failure, Outcome, WIGNER_ERROR_LENGTH, WIGNER_ERROR_LIMIT, WIGNER_ERROR_POINTER};

#[cold]
fn null(name: &str) -> Failure {
    Failure(WIGNER_ERROR_POINTER, format!("{name} is NULL: it must point to something"))
}

/// A pointer to one thing.
#[inline]
pub fn present<R>(name: &str, pointer: Option<R>) -> Outcome<R> {
    pointer.ok_or_else(|| null(name))
}

fn check<E>(name: &str, start: *const E, length: usize) -> Outcome {
    if length > isize::MAX as usize / size_of::<E>() {
        return Err(Failure(
            WIGNER_ERROR_LIMIT,
            format!("the length of {name}, {length}, overflows: no buffer is so long"),
        ));
    }
    if length > 0 && start.is_null() {
        return Err(null(name));
    }
    if length > 0 && !start.is_aligned() {
        return Err(Failure(
            WIGNER_ERROR_POINTER,
            format!("{name} = {start:p} is misaligned: it must be a multiple of {}", align_of::<E>()),
        ));
    }
    Ok(())
}

/// An input of a call that writes no buffer.
pub unsafe fn input<'a, E>(name: &str, start: *const E, length: usize) -> Outcome<&'a [E]> {
    check(name, start, length)?;
    // SAFETY: it is not null, aligned and not too long, and the caller vouches for the rest.
    Ok(if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, length) } })
}

/// The same, or `None` for a null pointer.
pub unsafe fn optional<'a, E>(name: &str, start: *const E, length: usize) -> Outcome<Option<&'a [E]>> {
    // SAFETY: the caller's promise is passed on.
    (!start.is_null()).then(|| unsafe { input(name, start, length) }).transpose()
}

pub unsafe fn text<'a>(name: &str, start: *const c_char) -> Outcome<Cow<'a, str>> {
    check(name, start, 1)?;
    // SAFETY: it is not null, and the caller vouches for the zero at its end.
    Ok(unsafe { CStr::from_ptr(start) }.to_string_lossy())
}

/// A buffer to write, which hands out the call's inputs so that none of them aliases it.
pub struct OutputBuffer<E> {
    name: &'static str,
    start: *mut E,
    length: usize,
}

impl<E> OutputBuffer<E> {
    /// Nothing is checked yet, and the pointer is used only through the methods below.
    pub unsafe fn new(name: &'static str, start: *mut E, length: usize) -> Self {
        Self { name, start, length }
    }

    /// An input, or a copy of it if it overlaps this buffer.
    pub unsafe fn input<'a, I: Clone>(
        &self,
        name: &str,
        start: *const I,
        length: usize,
    ) -> Outcome<Cow<'a, [I]>> {
        // SAFETY: the caller's promise is passed on, and no slice of the output exists yet.
        let values = unsafe { input(name, start, length) }?;
        let theirs = values.as_ptr_range();
        let own = self.start.addr();
        let overlaps = theirs.start.addr() < own.saturating_add(self.length.saturating_mul(size_of::<E>()))
            && own < theirs.end.addr();
        Ok(if overlaps { values.to_vec().into() } else { values.into() })
    }

    fn require(&self, needed: u128) -> Outcome {
        let Self { name, start, length } = *self;
        check(name, start, length)?;
        if needed > length as u128 {
            return Err(Failure(
                WIGNER_ERROR_LENGTH,
                format!("{name} has {length} elements, but must have {needed}"),
            ));
        }
        Ok(())
    }

    /// Copies values to each of several buffers, or to none. One slice exists at a time, in case they overlap.
    pub fn fill_all<const N: usize>(outputs: [(Self, &[E]); N]) -> Outcome
    where
        E: Copy,
    {
        outputs.iter().try_for_each(|(output, values)| output.require(values.len() as u128))?;
        outputs.into_iter().try_for_each(|(output, values)| {
            output.first(values.len() as u128).map(|out| out.copy_from_slice(values))
        })
    }

    /// Its first `needed` elements.
    pub fn first<'a>(self, needed: u128) -> Outcome<&'a mut [E]> {
        self.require(needed)?;
        // SAFETY: `new` was promised `length` elements, and this consumes the only way to them. They
        // are plain numbers, which the library writes before it reads them.
        Ok(if needed == 0 {
            &mut []
        } else {
            unsafe { std::slice::from_raw_parts_mut(self.start, needed as usize) }
        })
    }
}

/// How many items of `size` elements an input holds.
pub fn whole_items(name: &str, length: usize, size: u128) -> Outcome<usize> {
    if size > 0 && (length as u128).is_multiple_of(size) {
        return Ok((length as u128 / size) as usize);
    }
    Err(Failure(
        WIGNER_ERROR_LENGTH,
        format!("{name} has {length} elements, but must have a multiple of {size}"),
    ))
}
