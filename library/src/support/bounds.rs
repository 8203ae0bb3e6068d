//! Range checks that blame the caller.

use std::ops::{Bound::*, RangeBounds};

/// The start and end of `range` in a sequence of `len` symbols. Panics if it does not fit.
#[inline]
#[track_caller]
pub fn resolve(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let (start, end) = ends(range, len);
    if start > end || end > len {
        refuse_range(start, end, len);
    }
    (start, end)
}

/// Panics about a range. It is kept out of line, so that a check adds two comparisons to its caller.
#[cold]
#[inline(never)]
#[track_caller]
pub fn refuse_range(start: usize, end: usize, len: usize) -> ! {
    panic!("range {start}..{end} is not valid for length {len}")
}

/// Panics unless `index` is that of one of `len` symbols.
#[inline]
#[track_caller]
pub fn check_index(index: usize, len: usize) {
    // The message borrows copies, and so forces nothing onto the stack in a hot loop.
    assert!(
        index < len,
        "index {} is not valid for length {}",
        { index },
        { len }
    );
}

/// The start and end of `range`, unchecked.
#[inline]
pub fn ends(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let start = match range.start_bound() {
        Included(&i) => i,
        Excluded(&i) => i.saturating_add(1),
        Unbounded => 0,
    };
    let end = match range.end_bound() {
        Included(&i) => i.saturating_add(1),
        Excluded(&i) => i,
        Unbounded => len,
    };
    (start, end)
}
