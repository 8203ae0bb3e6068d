//! Searches that end early, and kept versions of a rope, by the memory that they take. A suffix
//! array or a pass that is stored would show in it. It counts the process's allocations, so it is
//! one test, alone in its file.

mod common;

use common::{random_text, rng};
use peak_alloc::PeakAlloc;
use polyroll::{longest_common_substring, Fingerprints, MultiFinder, RollingHash, Rope, Symbol};
use rand::RngExt;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const LEN: usize = 200_000;

#[track_caller]
fn within<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let result = work();
    let peak = HEAP.peak_usage().saturating_sub(before);
    assert!(peak <= bytes, "{peak} bytes, over {bytes}");
    result
}

#[test]
fn memory_follows_the_work_that_is_needed() {
    an_early_match_ignores_a_long_pattern();
    a_short_text_is_sought_in_a_long_one();
    periodic_text_is_not_sorted();
    documents_of_a_few_words_are_not_sorted();
    versions_of_a_rope_cost_what_its_page_says();
}

fn an_early_match_ignores_a_long_pattern() {
    let (finder, text) = (MultiFinder::new(["a", &"z".repeat(5000)]), "ba".repeat(LEN));
    assert_eq!(within(1000, || finder.find(&text)).unwrap().start, 1);
    let third = within(1000, || finder.find_all(&text).nth(2));
    assert_eq!(third.unwrap().start, 5);
}

fn a_short_text_is_sought_in_a_long_one() {
    let [short, long] = [300, LEN].map(|len| random_text(&mut rng(len as u64), b"abcd", len));
    let [short, long] = [short, long].map(|text| RollingHash::new(&text));
    let common = |a, b| within(30_000, || longest_common_substring(&[a, b]));
    assert_eq!(
        common(long.slice(70..370), long.slice(..)),
        [0..300, 70..370]
    );
    assert!((8..20).contains(&common(long.slice(..), short.slice(..))[0].len()));
}

fn periodic_text_is_not_sorted() {
    for period in [1, 2, 100] {
        let unit = Vec::from_iter(0..period as u8);
        let table = RollingHash::new(&unit.repeat(LEN / period));
        let found = within(10_000, || table.slice(..).longest_repeat());
        assert_eq!(found, Some((0..LEN - period, period..LEN)));
        let halves = [table.slice(..LEN / 2), table.slice(LEN / 2..)];
        let found = within(10_000, || longest_common_substring(&halves));
        assert_eq!(found, [0..LEN / 2, 0..LEN / 2]);
    }
}

fn documents_of_a_few_words_are_not_sorted() {
    let mut rng = rng(1);
    for (word_len, endings) in [(300, 8), (60, 8), (60, 1)] {
        let mut word = random_text(&mut rng, b"ab", word_len);
        let [a, b] = [(); 2].map(|()| {
            let mut text = Vec::from_iter(0..=255);
            while text.len() < LEN {
                word[word_len - 1] = b'c' + rng.random_range(0..endings);
                text.extend(&word);
            }
            Fingerprints::new(&text, 25, 50)
        });
        // Sorting both would take over 60 bytes for each symbol of one.
        assert!(!within(40 * LEN, || a.shared_runs(&b)).is_empty());
    }
}

fn versions_of_a_rope_cost_what_its_page_says() {
    fn keep<T: Symbol>(symbol: T, len: usize, bytes: usize) {
        let (mut rope, mut rng) = (Rope::new(&vec![symbol; len]), rng(2));
        let version = |_| {
            rope.set(rng.random_range(0..len), symbol);
            rope.clone()
        };
        within(1000 * bytes, || Vec::from_iter((0..1000).map(version)));
    }
    keep(b'a', 100_000, 1700);
    keep('a', 100_000, 2000);
    keep(1_u64, 100_000, 2400);
}
