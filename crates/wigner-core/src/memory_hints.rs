//! Hints about memory, to Linux and to the processor. Neither changes a result.
//!
//! The standard library has no safe way to give either hint. Both pay where memory is the limit.

/// The bytes that a processor moves between memory and cache at a time.
pub const CACHE_LINE: usize = 64;

/// With 4 KiB pages, the page faults on a large fresh result cost several times what filling it does.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub(crate) fn ask_for_huge_pages<E>(buffer: &mut Vec<E>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let bytes = (buffer.capacity() * size_of::<E>()).saturating_sub(skipped);
    if bytes >= HUGE_PAGE {
        let length = bytes - bytes % HUGE_PAGE;
        // SAFETY: the range lies inside the allocation that `buffer` owns, and this advice changes
        // neither its contents nor its permissions. A refusal only leaves the small pages.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn ask_for_huge_pages<E>(_: &mut Vec<E>) {}

/// Starts to bring `entries[place]` into the first level of cache, on x86-64. `place` may be out of bounds.
#[inline(always)]
pub fn prefetch<E>(entries: &[E], place: usize) {
    prefetch_address::<true>(entries.as_ptr().wrapping_add(place).addr());
}

/// The same into the second level, which can wait for more lines at a time. It suits a stream from memory.
#[inline(always)]
pub fn prefetch_far<E>(entries: &[E], place: usize) {
    prefetch_address::<false>(entries.as_ptr().wrapping_add(place).addr());
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
fn prefetch_address<const NEAR: bool>(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
    let pointer = std::ptr::without_provenance(address);
    // SAFETY: every x86-64 has this instruction, and it cannot fault, whatever the address.
    unsafe { if NEAR { _mm_prefetch::<_MM_HINT_T0>(pointer) } else { _mm_prefetch::<_MM_HINT_T1>(pointer) } };
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch_address<const NEAR: bool>(_: usize) {}
