//! Range checks that blame the caller.
// snippet-internal

use std::ops::{Bound, RangeBounds};

/// The start and end of `range` in a sequence of `len` symbols. Panics if it does not fit.
#[inline]
#[track_caller]
pub fn resolve(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let (start, end) = ends(range, len);
    if start > end || end > len {
        refuse(start, end, len);
    }
    (start, end)
}

/// The start and end of `range`, unchecked.
#[inline]
pub fn ends(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    (start, end)
}

// Out of line, so that formatting forces nothing onto the stack in a hot loop.
#[cold]
#[track_caller]
pub fn refuse(start: usize, end: usize, len: usize) -> ! {
    panic!("range {start}..{end} is not valid for length {len}")
}
