//! The deque against a `Vec` of its symbols.

#[macro_use]
mod common;
#[macro_use]
mod views;

use common::{assert_refuses, rng, texts, Letters};
use polyroll::{DequeHash, Digest, Fixed, Scheme, Wrapping};
use rand::RngExt;

under_all_schemes!(matches_a_vec);

fn matches_a_vec<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for mut twin in texts::<T>(600) {
        let mut deque = DequeHash::with_scheme(&twin, scheme);
        for _ in 0..20 {
            let symbol = T::LETTERS[rng.random_range(0..3)];
            match rng.random_range(0..4) {
                0 => (deque.push_back(symbol), twin.push(symbol)).0,
                1 => (deque.push_front(symbol), twin.insert(0, symbol)).0,
                2 => assert_eq!(deque.pop_back(), twin.pop()),
                _ => assert_eq!(deque.pop_front(), twin.drain(..twin.len().min(1)).next()),
            }
            assert_eq!((deque.front(), deque.back()), (twin.first(), twin.last()));
            check_views!(&mut rng, deque, twin, scheme);
        }
        assert_eq!(deque.digest(), Digest::with_scheme(&twin, scheme));
        assert!(deque.iter().eq(&twin));
        assert!((0..twin.len()).all(|i| deque[i] == twin[i]));
    }
}

#[test]
fn grows_at_one_end_and_drains_from_the_other() {
    let text: Vec<u32> = (0..3000).collect();
    let mut deque = DequeHash::new(&text[..0]);
    text.iter()
        .rev()
        .for_each(|&symbol| deque.push_front(symbol));
    let table = polyroll::RollingHash::new(&text);
    for len in (0..text.len()).rev() {
        assert_eq!(deque.pop_back(), Some(text[len]));
        assert_eq!(deque.digest(), table.get(..len));
    }
    assert_eq!((deque.pop_back(), deque.pop_front()), (None, None));
}

#[test]
fn base_without_an_inverse() {
    fn check(scheme: impl Scheme) {
        let mut rng = rng(2);
        let (mut deque, mut twin) = (DequeHash::with_scheme(&[0; 0], scheme), vec![]);
        for _ in 0..300 {
            let symbol = rng.random_range(-5..5);
            deque.push_front(symbol);
            twin.insert(0, symbol);
            for range in [0..twin.len(), common::random_range(&mut rng, twin.len())] {
                assert_eq!(
                    deque.get(range.clone()),
                    Digest::with_scheme(&twin[range], scheme)
                );
            }
        }
        // A repair that ran to the end each time would make this quadratic.
        (0..20_000).for_each(|symbol| deque.push_front(symbol));
        assert_eq!(deque.digest(), deque.iter().collect());
    }
    check(Fixed::<10, 700_000>);
    check(Fixed::<6, { 1_000_000_007 << 30 }>);
    check(Fixed::<0, 97>);
    check(Fixed::<3, 1>);
    check(Wrapping::<2>);
}

#[test]
fn standard_traits() {
    let mut deque: DequeHash = "ab".bytes().collect();
    deque.extend(b"c");
    assert_eq!(format!("{deque:?}"), "[97, 98, 99]");
    assert!((&deque).into_iter().eq(b"abc"));
    assert_eq!(deque, DequeHash::new("abc"));
    assert_ne!(deque, DequeHash::new("abd"));
    deque.clear();
    assert_eq!(deque, DequeHash::default());
}

#[test]
fn misuse_is_refused() {
    let deque = DequeHash::new("abc");
    assert_refuses("range 1..4 is not valid for length 3", || deque.get(1..4));
    assert_refuses("range 4..3", || deque.slice(4..));
    assert_refuses("index 3 is not valid for length 3", || deque[3]);
}
