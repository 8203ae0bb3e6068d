//! What a prefix table costs. It is alone in its file because it counts the process's allocations.

use peak_alloc::PeakAlloc;
use polyroll::{DoubleMod, Mersenne61, RollingHash, Scheme};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn peak_bytes<S: Scheme>(text: &[u8], scheme: S) -> usize {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let _table = RollingHash::with_scheme(text, scheme);
    HEAP.peak_usage() - before
}

#[test]
fn a_table_takes_nine_bytes_per_byte_of_text() {
    let text = vec![b'a'; 1_000_000];
    for peak in [peak_bytes(&text, Mersenne61), peak_bytes(&text, DoubleMod)] {
        assert!((9_000_000..9_100_000).contains(&peak), "{peak} bytes");
    }
}
