//! Asking for the next rows of the data and of the result, a little at a time, while the present ones
//! are worked on. The kernels visit a row's degrees out of order, which a processor does not foresee.

use wigner_core::internal::{CACHE_LINE, prefetch_address};

#[derive(Clone, Copy, Default)]
pub(super) struct Lookahead {
    addresses: [usize; 2],
    /// Cache lines of each that one call of [`advance`](Self::advance) asks for.
    lines: usize,
}

impl Lookahead {
    /// For the `length` elements that stand `length` on from the start of each slice, in about `calls` calls.
    pub fn new<T>(input: &[T], output: &[T], length: usize, calls: usize) -> Self {
        let bytes = length * size_of::<T>();
        Self {
            addresses: [input, output].map(|slice| slice.as_ptr().addr().wrapping_add(bytes)),
            lines: bytes.div_ceil(CACHE_LINE * calls.max(1)),
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        for _ in 0..self.lines {
            for address in &mut self.addresses {
                prefetch_address(*address);
                *address = address.wrapping_add(CACHE_LINE);
            }
        }
    }
}
