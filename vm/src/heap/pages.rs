//! Asks the system for huge pages, which make fresh memory several times quicker to touch.

pub const HUGE_PAGE: usize = 2 << 20;

/// Only advice, for the whole huge pages within the range. It changes no byte.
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
