//! Fingerprints and shared runs against direct comparison of every stretch.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, random_text, rng, texts, Letters};
use polyroll::{Digest, Fingerprints, Fixed, Scheme};
use rand::RngExt;
use std::collections::BTreeSet;

under_all_schemes!(
    keeps_the_least_gram_of_every_stretch,
    finds_every_shared_run
);

fn keeps_the_least_gram_of_every_stretch<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(200) {
        let gram_len = rng.random_range(1..5);
        let width = rng.random_range(1..8);
        let grams = Vec::from_iter(
            text.windows(gram_len)
                .map(|g| Digest::with_scheme(g, scheme)),
        );
        let mut kept: Vec<(usize, Digest<S>)> = vec![];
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

fn finds_every_shared_run<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(2);
    for a in texts::<T>(120) {
        let mut b = vec![];
        for _ in 0..3 {
            b.extend(random_text(&mut rng, &T::LETTERS, 4));
            b.extend(&a[random_range(&mut rng, a.len())]);
        }
        let run_len = rng.random_range(1..10);
        let gram_len = rng.random_range(1..=run_len);
        let [x, y] =
            [&a, &b].map(|text| Fingerprints::with_scheme(text, gram_len, run_len, scheme));
        for (a, b, runs) in [(&a, &b, x.shared_runs(&y)), (&b, &a, y.shared_runs(&x))] {
            for run in &runs {
                let (i, j, len) = (run.start, run.other_start, run.len);
                assert!(len >= run_len && a[i..i + len] == b[j..j + len]);
                assert!(i == 0 || j == 0 || a[i - 1] != b[j - 1]);
                assert!(i + len == a.len() || a.get(i + len) != b.get(j + len));
            }
            let spans = Vec::from_iter(runs.iter().map(|run| (run.start, run.start + run.len)));
            assert!(spans.windows(2).all(|s| s[0].0 < s[1].0 && s[0].1 < s[1].1));
            for (i, stretch) in a.windows(run_len).enumerate() {
                let covered = spans
                    .iter()
                    .any(|span| span.0 <= i && i + run_len <= span.1);
                assert_eq!(covered, b.windows(run_len).any(|other| other == stretch));
            }
        }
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
