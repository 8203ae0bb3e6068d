//! The search over closures against a direct comparison.

#[macro_use]
mod common;

use common::{naive_lcp, random_range, rng, texts, Letters};
use polyroll::{lcp_by, lcp_by_test, RollingHash, Scheme};

under_all_schemes!(matches_a_scan);

fn matches_a_scan<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(700) {
        let table = RollingHash::with_scheme(&text, scheme);
        for _ in 0..10 {
            let [i, j] = [(); 2].map(|_| random_range(&mut rng, text.len()));
            let (a, b) = (table.slice(i.clone()), table.slice(j.clone()));
            let found = lcp_by(a.len().min(b.len()), |len| a.get(..len), |len| b.get(..len));
            assert_eq!(found, naive_lcp(&text[i], &text[j]));
        }
    }
}

#[test]
fn calls_follow_the_answer_and_stay_within_the_limit() {
    let small = (0..80).flat_map(|limit| (0..=limit).map(move |answer| (answer, limit)));
    let large = (0..usize::BITS).flat_map(|bits| [1 << bits, usize::MAX >> bits]);
    for (answer, limit) in small.chain(large.map(|answer| (answer, usize::MAX))) {
        let mut calls = 0.0;
        let agree = |len| {
            calls += 1.0;
            assert!((1..=limit).contains(&len));
            assert!(calls <= (answer.max(1) as f64).log2() * 4.0 / 3.0 + 6.0);
            len <= answer
        };
        assert_eq!(lcp_by_test(limit, agree), answer);
    }
}

#[test]
fn every_answer_keeps_to_both_counts() {
    for limit in (0..300).chain([511, 512, 4095, 4096, 4104, 33_000, 54_664, 437_346]) {
        for answer in 0..=limit {
            let mut calls = 0;
            let found = lcp_by_test(limit, |len| (calls += 1, len <= answer).1);
            assert_eq!(found, answer);
            assert!(calls as f64 <= (answer.max(1) as f64).log2() * 4.0 / 3.0 + 6.0);
            let bisection = (limit + 1).next_power_of_two().ilog2();
            let long = if limit < 32_768 {
                limit / 8
            } else {
                limit / 64
            };
            assert!(answer < long || calls <= bisection + 2);
        }
    }
}
