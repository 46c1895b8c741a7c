//! Hints about memory, to the system and to the processor. None of them changes a byte.

pub const HUGE_PAGE: usize = 2 << 20;

/// Huge pages make fresh memory several times quicker to touch. This is for those within the range.
#[cfg(target_os = "linux")]
pub fn prefer_huge_pages(start: usize, size: usize) {
    let (first, end) = (start.next_multiple_of(HUGE_PAGE), (start + size) / HUGE_PAGE * HUGE_PAGE);
    if first < end {
        // SAFETY: this advice affects neither the content of memory nor the right to use it.
        unsafe { libc::madvise(first as *mut libc::c_void, end - first, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_huge_pages(_start: usize, _size: usize) {}

/// Starts to bring an address into the cache.
#[inline(always)]
pub fn prefetch(_address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(_address));
    }
}
