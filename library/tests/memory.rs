//! What the structures cost. One test holds them all, because it counts the process's allocations.

use peak_alloc::PeakAlloc;
use polyroll::{DoubleMod, Mersenne61, PersistentHash, RollingHash, Scheme};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn peak_bytes<R>(job: impl FnOnce() -> R) -> usize {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    job();
    HEAP.peak_usage() - before
}

fn tables_take_nine_bytes_a_letter_and_share_their_powers<S: Scheme>(scheme: S) {
    let table = |len: usize| {
        let text = vec![b'a'; len];
        peak_bytes(|| RollingHash::with_scheme(&text, scheme))
    };
    assert!((17_000_000..17_100_000).contains(&table(1_000_000)));
    assert!((9_000_000..9_100_000).contains(&table(1_000_000)));
    assert!(table(3_000_000) < 27_100_000 + (16 << 20));
}

/// MiB for 2·10^5 versions of as many symbols, whose updates are `stride` apart.
fn versions(stride: usize) -> usize {
    const LEN: usize = 200_000;
    let bytes = peak_bytes(|| {
        let mut history = PersistentHash::new(&vec![0_u64; LEN]);
        (0..LEN).fold(0, |last, i| history.set(last, i * stride % LEN, 1))
    });
    bytes >> 20
}

#[test]
fn structures_keep_to_their_stated_memory() {
    tables_take_nine_bytes_a_letter_and_share_their_powers(Mersenne61);
    tables_take_nine_bytes_a_letter_and_share_their_powers(DoubleMod);
    assert!(versions(7919) < 75);
    assert!(versions(1) < 35);
}
