//! Hints about memory, to Linux and to the processor. Neither changes a result.
//!
//! The standard library has no safe way to give either hint, and docs/performance.md has what each gains.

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

/// Starts to bring `entries[place]` into the cache, on x86-64. `place` may be out of bounds.
#[inline(always)]
pub fn prefetch<E>(entries: &[E], place: usize) {
    prefetch_address(entries.as_ptr().wrapping_add(place).addr());
}

/// The same for any address.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
pub fn prefetch_address(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: every x86-64 has this instruction, and it cannot fault, whatever the address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(address)) };
}

/// Does nothing on this processor.
#[cfg(not(target_arch = "x86_64"))]
pub fn prefetch_address(_: usize) {}
