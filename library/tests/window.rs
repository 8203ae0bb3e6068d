//! Sliding windows against hashing each window afresh.

#[macro_use]
mod common;

use common::{assert_refuses, rng, texts, Letters};
use polyroll::{windows, Digest, Fixed, RollingHash, Scheme, Window, Windows, Wrapping};
use rand::RngExt;

under_all_schemes!(slides_both_ways, iterates_from_both_ends);

fn slides_both_ways<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(1500).into_iter().filter(|text| !text.is_empty()) {
        let table = RollingHash::with_scheme(&text, scheme);
        let (mut start, len) = (0, rng.random_range(1..=text.len()));
        let mut window = Window::with_scheme(&text[..len], scheme);
        for _ in 0..60 {
            if start + len < text.len() && rng.random_ratio(2, 3) {
                window.slide_right(text[start], text[start + len]);
                start += 1;
            } else if start > 0 {
                start -= 1;
                window.slide_left(text[start + len], text[start]);
            }
            assert_eq!(window.digest(), table.get(start..start + len));
        }
        assert_eq!((window.len(), window.is_empty()), (len, false));
    }
}

fn iterates_from_both_ends<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(2);
    for text in texts::<T>(200) {
        for len in [1, 3, text.len().max(1), text.len() + 1, usize::MAX] {
            let mut twin = text.windows(len).map(|w| Digest::with_scheme(w, scheme));
            let mut windows = Windows::with_scheme(&text, len, scheme);
            for _ in 0..twin.len() + 2 {
                assert_eq!(windows.len(), twin.len());
                match rng.random() {
                    true => assert_eq!(windows.next(), twin.next()),
                    false => assert_eq!(windows.next_back(), twin.next_back()),
                }
            }
        }
    }
}

#[test]
fn empty_windows_lie_at_every_position() {
    assert!(windows("abc", 0).eq([Digest::default(); 4]));
    assert!(windows("abc", 0).rev().eq([Digest::default(); 4]));
    assert_eq!(windows("", 0).count(), 1);
}

#[test]
fn starts_from_a_digest_too_long_to_store() {
    let run = Digest::of("a").repeat(1 << 30);
    let mut window = Window::from(Digest::of("b") + run);
    window.slide_right('b', 'c');
    assert_eq!(window.digest(), run + Digest::of("c"));
    assert_eq!(
        format!("{window:?}"),
        format!("Window({:?})", window.digest())
    );
}

#[test]
fn only_sliding_left_needs_an_inverse() {
    let mut window = Window::with_scheme(&[1, 2, 3], Fixed::<10, 10_000>);
    window.slide_right(1, 4);
    assert_eq!(window.digest().value(), 234);
    assert_refuses("base 10 has no inverse", || window.slide_left(4, 1));
    assert_eq!(window.digest().value(), 234);

    let mut even = Windows::with_scheme(&[1, 2, 3], 2, Wrapping::<10>);
    assert!(even.clone().map(|digest| digest.value()).eq([12, 23]));
    assert_refuses("no inverse", || (even.next_back(), even.next_back()));

    let mut composite = Window::with_scheme(&[2, 3], Fixed::<7, 100>);
    composite.slide_left(3, 1);
    assert_eq!(composite.digest().value(), 9);
}

#[test]
fn empty_window_cannot_slide() {
    let mut window = Window::new("");
    assert!(window.is_empty());
    assert_refuses("length 0", || window.slide_right('a', 'b'));
    assert_refuses("length 0", || window.slide_left('a', 'b'));
}
