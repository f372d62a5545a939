//! Asks Linux to back a large result with huge pages.
//!
//! This is the only `unsafe` in the workspace. With 4 KiB pages, the page faults on a fresh
//! result cost several times what the kernel that fills it does (docs/performance.md), and the
//! standard library has no safe way to give this advice about a `Vec`.

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub(crate) fn advise<E>(buffer: &mut Vec<E>) {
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
pub(crate) fn advise<E>(_: &mut Vec<E>) {}
