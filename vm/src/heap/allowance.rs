//! How much live data fits in the memory that the system allows the process.
//!
//! A collection cannot stop halfway for want of an arena, so the heap has to be full before then.

/// What the stacks, the nursery, the compiler's thread and the allocator reserve.
const RESERVED: usize = 384 << 20;
/// The old space holds what lives, as much garbage, and a copy of what lives.
const BYTES_PER_LIVE_BYTE: usize = 3;

pub fn most_live_bytes() -> usize {
    let for_heap = |limit: usize| limit.saturating_sub(RESERVED).max(limit / 8);
    address_limit().map_or(usize::MAX, |limit| for_heap(limit) / BYTES_PER_LIVE_BYTE)
}

#[cfg(target_os = "linux")]
fn address_limit() -> Option<usize> {
    let limit_on = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`.
        let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        let is_limited = is_known && limit.rlim_cur != libc::RLIM_INFINITY;
        usize::try_from(limit.rlim_cur).ok().filter(|_| is_limited)
    };
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(limit_on).min()
}

#[cfg(not(target_os = "linux"))]
fn address_limit() -> Option<usize> {
    None
}
