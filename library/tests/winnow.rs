//! Fingerprints and shared runs against direct comparison of every stretch.

#[macro_use]
mod common;

use common::{
    assert_refuses, naive_lcp, random_range, random_text, rng, texts, Letters, WideFixed,
};
use polyroll::{Digest, Fingerprints, Fixed, Scheme};
use rand::RngExt;
use std::collections::BTreeSet;

under_all_schemes!(
    keeps_a_gram_of_every_stretch_wherever_it_stands,
    finds_every_shared_run
);

fn keeps_a_gram_of_every_stretch_wherever_it_stands<T: Letters, S: Scheme>(scheme: S) {
    for (n, text) in texts::<T>(100).iter().enumerate() {
        let (gram_len, run_len) = (1 + n % 4, 1 + n % 4 + n % 7);
        let kept = |text| Fingerprints::with_scheme(text, gram_len, run_len, scheme);
        let grams = Vec::from_iter(kept(&text[..]).iter());
        for &(at, gram) in &grams {
            assert_eq!(gram, Digest::with_scheme(&text[at..at + gram_len], scheme));
        }
        for (start, stretch) in text.windows(run_len).enumerate() {
            let (_, alone) = kept(stretch).iter().next().unwrap();
            let within = start..=start + run_len - gram_len;
            assert!(grams
                .iter()
                .any(|(at, gram)| within.contains(at) && *gram == alone));
        }
    }
}

#[test]
fn a_prescribed_scheme_keeps_the_least_hash_of_every_stretch() {
    let scheme = WideFixed::default();
    let mut rng = rng(1);
    for text in texts::<u8>(200) {
        let gram_len = rng.random_range(1..5);
        let width = rng.random_range(1..8);
        let grams = Vec::from_iter(
            text.windows(gram_len)
                .map(|g| Digest::with_scheme(g, scheme)),
        );
        let mut kept: Vec<(usize, Digest<WideFixed>)> = vec![];
        for (start, stretch) in grams.windows(width).enumerate() {
            let least = *stretch.iter().min().unwrap();
            if !kept
                .last()
                .is_some_and(|&(at, gram)| at >= start && gram == least)
            {
                kept.push((
                    start + stretch.iter().rposition(|&g| g == least).unwrap(),
                    least,
                ));
            }
        }
        let document = Fingerprints::with_scheme(&text, gram_len, gram_len + width - 1, scheme);
        assert_eq!(Vec::from_iter(document.iter()), kept);
        assert_eq!(
            (document.len(), document.is_empty()),
            (kept.len(), kept.is_empty())
        );
    }
}

fn runs<T: Letters, S: Scheme>(a: &Fingerprints<T, S>, b: &Fingerprints<T, S>) -> Vec<[usize; 3]> {
    let runs = a.shared_runs(b).into_iter();
    runs.map(|run| [run.start, run.other_start, run.len])
        .collect()
}

/// The longest match from each start, at its first place, unless the match before holds it.
fn naive_runs<T: Eq>(a: &[T], b: &[T], run_len: usize) -> Vec<[usize; 3]> {
    let longest = Vec::from_iter((0..a.len()).map(|i| {
        let matches = (0..=b.len()).map(|j| [i, j, naive_lcp(&a[i..], &b[j..])]);
        matches.rev().max_by_key(|run| run[2]).unwrap()
    }));
    let is_run = |&[i, _, len]: &[usize; 3]| len >= run_len && (i == 0 || longest[i - 1][2] <= len);
    longest.iter().copied().filter(is_run).collect()
}

fn finds_every_shared_run<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(2);
    for a in texts::<T>(60) {
        let mut b = vec![];
        for _ in 0..3 {
            b.extend(random_text(&mut rng, &T::LETTERS, 4));
            b.extend(&a[random_range(&mut rng, a.len())]);
        }
        let run_len = rng.random_range(1..10);
        let gram_len = rng.random_range(1..=run_len);
        let [x, y] =
            [&a, &b].map(|text| Fingerprints::with_scheme(text, gram_len, run_len, scheme));
        assert_eq!(runs(&x, &y), naive_runs(&a, &b, run_len));
        assert_eq!(runs(&y, &x), naive_runs(&b, &a, run_len));
        let [p, q] = [&x, &y].map(|d| BTreeSet::from_iter(d.iter().map(|gram| gram.1)));
        assert_eq!(
            x.similarity(&y),
            (&p & &q).len() as f64 / (&p | &q).len() as f64
        );
    }
}

#[test]
fn one_letter_gives_few_fingerprints_and_one_run() {
    let document = Fingerprints::new(&vec![b'a'; 100_000], 11, 110);
    assert_eq!(document.len(), 999);
    let runs = document.shared_runs(&document);
    assert_eq!((runs.len(), runs[0].len), (1, 100_000));
}

#[test]
fn a_copy_is_traced_past_an_earlier_false_start() {
    let [copy, source] = ["abcdefgh", "abcd-abcdefgh"].map(|text| Fingerprints::new(text, 2, 4));
    let runs = copy.shared_runs(&source);
    assert_eq!((runs.len(), runs[0].other_start, runs[0].len), (1, 5, 8));
}

#[test]
fn a_long_run_is_not_hidden_by_an_earlier_short_one() {
    let copy = "a".repeat(1000);
    let source = "a".repeat(50) + "b" + &copy;
    for (gram_len, run_len) in [(1, 1), (5, 12), (25, 50)] {
        let [copy, source] =
            [&copy, &source].map(|text| Fingerprints::new(text, gram_len, run_len));
        assert_eq!(runs(&copy, &source), [[0, 51, 1000]]);
        assert_eq!(runs(&source, &copy), [[0, 0, 50], [51, 0, 1000]]);
    }
}

#[test]
fn the_longest_run_is_reported_though_two_others_cover_it() {
    let [copy, source] =
        ["abcdefgh", "abcde-defgh-bcdefg"].map(|text| Fingerprints::new(text, 2, 3));
    assert_eq!(runs(&copy, &source), [[0, 0, 5], [1, 12, 6], [3, 6, 5]]);
}

#[test]
fn more_symbols_than_a_byte_can_number() {
    let [a, b] = [0..700_u64, 256..1000].map(|range| Vec::from_iter(range.chain(0..20)));
    let [a, b] = [a, b].map(|text| Fingerprints::new(&text, 3, 10));
    assert_eq!(runs(&a, &b), [[0, 744, 20], [256, 0, 444], [700, 744, 20]]);
}

#[test]
fn counting_up_or_down_keeps_as_few_grams_as_varied_text() {
    for step in [1, -1, 1 << 24, 1 << 48] {
        let text = Vec::from_iter((0..10_000_i64).map(|i| i * step));
        for gram_len in 1..=3 {
            // 2 in every 51 would be 392.
            let kept = Fingerprints::new(&text, gram_len, gram_len + 49).len();
            assert!((300..500).contains(&kept), "{kept} grams of {gram_len}");
        }
    }
}

#[test]
fn short_collision_is_not_a_run() {
    let [a, b] = ["abcd", "abdc"].map(|text| Fingerprints::with_scheme(text, 4, 4, Fixed::<1, 97>));
    assert_eq!(a.shared_runs(&b), []);
}

#[test]
fn documents_without_fingerprints() {
    let score = |a, b| Fingerprints::new(a, 2, 4).similarity(&Fingerprints::new(b, 2, 4));
    assert_eq!([score("", ""), score("abc", "abc")], [1.0; 2]);
    assert_eq!(
        [score("", "a"), score("abc", "abd"), score("", "abcd")],
        [0.0; 3]
    );
    let endless = Fingerprints::new("abc", 1, usize::MAX);
    assert_eq!(endless.shared_runs(&endless), []);
}

#[test]
fn misuse_is_refused() {
    assert_refuses("gram length 0", || Fingerprints::new("abc", 0, 2));
    assert_refuses("and the run length 2", || Fingerprints::new("abc", 3, 2));
    let [a, b] = [2, 3].map(|run_len| Fingerprints::new("abc", 2, run_len));
    assert_refuses("(2, 2) and (2, 3) differ", || a.similarity(&b));
    assert_refuses("(2, 2) and (2, 3) differ", || a.shared_runs(&b));
}

/// Each window has many places, so that their lists are split, or sorting takes over.
#[test]
fn runs_among_many_copies_of_a_few_words() {
    let mut rng = rng(3);
    for (word_len, run_len) in [(1, 3), (1, 9), (4, 4), (12, 5), (12, 20), (25, 3), (25, 10)] {
        let words = [b'x', b'y', b'z'].map(|last| Vec::from_iter((1..word_len).chain([last])));
        let [a, b] = [400, 1500].map(|len| {
            let count = len / word_len as usize;
            random_text(&mut rng, &[&words[0][..], &words[1], &words[2]], count).concat()
        });
        let [x, y] = [&a, &b].map(|text| Fingerprints::new(text, 2, run_len));
        assert_eq!(runs(&x, &y), naive_runs(&a, &b, run_len));
    }
}
