//! Joined slices against the sequences that they spell.

#[macro_use]
mod common;

use common::{naive_lcp, random_range, rng, texts, Letters};
use polyroll::{compare_joined, lcp_joined, RollingHash, Scheme, Slice};
use rand::RngExt;

under_all_schemes!(matches_concatenation);

fn matches_concatenation<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(1500) {
        let tables = [(); 2].map(|_| RollingHash::with_scheme(&text, scheme));
        for _ in 0..10 {
            // Both sides open with the same symbols, cut at different places.
            let opening = random_range(&mut rng, text.len());
            let [left, right] = [0, 1].map(|side| {
                let cut = rng.random_range(opening.start..=opening.end);
                let mut ranges = vec![opening.start..cut, cut..opening.end];
                ranges.extend([(); 2].map(|_| random_range(&mut rng, text.len())));
                ranges.truncate(rng.random_range(0..=6));
                Vec::from_iter(ranges.into_iter().map(|range| tables[side].slice(range)))
            });
            let spell = |slices: &[Slice<T, S>]| -> Vec<T> {
                slices.iter().flat_map(Slice::symbols).copied().collect()
            };
            let (a, b) = (spell(&left), spell(&right));
            assert_eq!(lcp_joined(&left, &right), naive_lcp(&a, &b));
            assert_eq!(compare_joined(&left, &right), a.cmp(&b));
        }
    }
}

#[test]
fn empty_slices_spell_nothing() {
    let text = RollingHash::new("a");
    let (empty, a) = (text.slice(..0), text.slice(..));
    assert!(compare_joined(&[empty, empty], &[]).is_eq());
    assert!(compare_joined(&[empty, a, empty], &[a]).is_eq());
    assert!(compare_joined(&[a, empty], &[a, empty, a]).is_lt());
}
