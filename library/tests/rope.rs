//! The rope against a `Vec` of its symbols.

#[macro_use]
mod common;
#[macro_use]
mod views;

use common::{assert_refuses, naive_lcp, random_range, random_text, rng, texts, Letters, Rng};
use polyroll::{Digest, Fixed, Mersenne127, Rope, Scheme, Symbol};
use rand::RngExt;
use std::{collections::hash_map::RandomState, hash::BuildHasher, panic::UnwindSafe};

under_all_schemes!(matches_a_vec, versions_stay_apart);

fn edit_both<T: Letters, S: Scheme>(rng: &mut Rng, rope: &mut Rope<T, S>, twin: &mut Vec<T>) {
    let (range, symbol) = (
        random_range(rng, twin.len()),
        T::LETTERS[rng.random_range(0..3)],
    );
    let (at, is_symbol) = (range.start, range.start < twin.len());
    match rng.random_range(0..13) {
        0 => (rope.insert(at, symbol), twin.insert(at, symbol)).0,
        1 if is_symbol => assert_eq!(rope.remove(at), twin.remove(at)),
        2 if is_symbol => assert_eq!(
            rope.set(at, symbol),
            std::mem::replace(&mut twin[at], symbol)
        ),
        3 => (rope.fill(range.clone(), symbol), twin[range].fill(symbol)).0,
        4 => {
            let mut tail = rope.split_off(at);
            tail.append(rope);
            assert!(rope.is_empty());
            *rope = tail;
            twin.rotate_left(at);
        }
        5 => {
            let len = rng.random_range(0..=2 * range.len() + 1);
            let new = random_text(rng, &T::LETTERS, len);
            let old = rope.splice(range.clone(), new.iter().copied().collect());
            assert!(old.iter().copied().eq(twin.splice(range, new)));
        }
        6 => {
            let cut = rope.remove_range(range.clone());
            rope.splice(..0, cut);
            twin[..range.end].rotate_left(at);
        }
        7 => {
            rope.push_front(symbol);
            twin.insert(0, symbol);
            assert_eq!(rope.pop_back(), twin.pop());
        }
        8 => {
            rope.push_back(symbol);
            twin.push(symbol);
            assert_eq!(rope.pop_front(), Some(twin.remove(0)));
        }
        9 => {
            let len = twin.len() / 2 + range.end;
            rope.resize(len, symbol);
            twin.resize(len, symbol);
        }
        _ => (rope.reverse(range.clone()), twin[range].reverse()).0,
    }
}

fn matches_a_vec<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for mut twin in texts::<T>(2600 / std::mem::size_of::<T>().min(3)) {
        let mut rope = Rope::with_scheme(&twin, scheme);
        for _ in 0..if twin.len() < 300 { 2 } else { 20 } {
            edit_both(&mut rng, &mut rope, &mut twin);
            check_views!(&mut rng, rope, twin, scheme);
            check_reversed!(&mut rng, rope, twin, scheme);
        }
        assert_eq!(rope.digest(), Digest::with_scheme(&twin, scheme));
        assert!(rope.iter().eq(&twin) && rope.iter().rev().eq(twin.iter().rev()));
        assert!(rope.iter().step_by(70).eq(twin.iter().step_by(70)));
        assert_eq!(rope.iter().len(), twin.len());
    }
}

/// Every version is made from earlier ones, and shares nodes with them.
fn versions_stay_apart<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(2);
    let first = T::LETTERS[..2].repeat(400);
    let mut versions = vec![(Rope::with_scheme(&first, scheme), first)];
    for _ in 0..60 {
        let (mut rope, mut twin) = versions[rng.random_range(0..versions.len())].clone();
        let (other, other_twin) = &versions[rng.random_range(0..versions.len())];
        match rng.random_range(0..5) {
            0 if twin.len() < 2000 => {
                (rope, twin) = (rope + other, [&twin[..], other_twin].concat())
            }
            1 if twin.len() < 2000 => {
                let (range, count) = (random_range(&mut rng, twin.len()), rng.random_range(0..7));
                rope = rope.remove_range(range.clone()).repeat(count);
                twin = twin[range].repeat(count);
            }
            _ => edit_both(&mut rng, &mut rope, &mut twin),
        }
        let (a, b) = (rope.slice(..), other.slice(..));
        assert_eq!(a.lcp(b), naive_lcp(&twin, other_twin));
        assert_eq!(
            a.lcs(b),
            naive_lcp(twin.iter().rev(), other_twin.iter().rev())
        );
        assert_eq!(rope.cmp(other), twin.cmp(other_twin));
        assert_eq!(
            (rope == *other, rope < *other),
            (twin == *other_twin, twin < *other_twin)
        );
        versions.push((rope, twin));
    }
    for (rope, twin) in versions {
        assert_eq!(rope.slice(..).to_vec(), twin);
        check_views!(&mut rng, rope, twin, scheme);
        check_reversed!(&mut rng, rope, twin, scheme);
    }
}

fn difference_in_every_kind_of_piece<T: Letters>(len: usize, step: usize) {
    let [letter, flaw, _] = T::LETTERS;
    let mut run = Rope::empty();
    run.resize(len, letter);
    let [leaves, mut mirrored] = [(); 2].map(|_| Rope::new(&vec![letter; len]));
    mirrored.reverse(..);
    let kinds = [run, leaves, mirrored];
    for (plain, other) in kinds.iter().flat_map(|a| kinds.iter().map(move |b| (a, b))) {
        for i in (3..len).step_by(step) {
            let mut flawed = other.clone();
            flawed.set(i, flaw);
            assert_eq!(plain.slice(..).lcp(flawed.slice(3..)), i - 3);
            assert_eq!(flawed.slice(..).lcs(plain.slice(1..)), len - 1 - i);
            assert!(*plain < flawed);
        }
    }
}

#[test]
fn difference_at_every_distance() {
    difference_in_every_kind_of_piece::<i64>(520, 1);
    difference_in_every_kind_of_piece::<u8>(5000, 23);
}

#[test]
fn fibonacci_words_of_any_length() {
    let [mut a, mut b] = ["a", "ab"].map(|word| Rope::with_scheme(word, Mersenne127));
    while b.len() < usize::MAX / 4 {
        // The two orders differ in their last two letters alone.
        let (ab, ba) = (&a + &b, &b + &a);
        assert_eq!(ab.slice(..).lcp(ba.slice(..)), ab.len() - 2);
        assert_eq!(ab.slice(..ab.len() - 2), ba.slice(..ab.len() - 2));
        assert!(ba.is_palindrome(..ba.len() - 2) && ab != ba);
        assert_eq!(ba.digest(), b.digest() + a.digest());
        (a, b) = (b, ba);
    }
    assert!(b == b.clone());
    assert_eq!(
        (b.iter().count(), b.iter().last()),
        (b.len(), Some(&b[b.len() - 1]))
    );
    assert_eq!(b.iter().nth_back(b.len() - 2), Some(&b'b'));
}

/// Symbol by symbol, this would take hours.
#[test]
fn equality_reads_neither_clones_nor_runs() {
    let long = Rope::new("ab").repeat(2_000_000_000);
    assert!((0..100).all(|_| long == long.clone()));
    let [mut run, mut other_run] = [Rope::empty(), Rope::empty()];
    run.resize(long.len(), b'a');
    other_run.resize(long.len(), b'a');
    assert!(run == other_run);
}

#[test]
fn equality_sees_through_collisions_between_versions() {
    // With a base of 1, all anagrams collide.
    let rope = Rope::with_scheme("ab", Fixed::<1, 97>).repeat(1000);
    let (mut mirrored, mut edited) = (rope.clone(), rope.clone());
    mirrored.reverse(..);
    edited.reverse(1998..);
    assert_eq!([mirrored.digest(), edited.digest()], [rope.digest(); 2]);
    assert!(rope != mirrored && rope != edited);
    edited.reverse(1998..);
    assert!(rope == edited);
}

#[test]
fn joins_and_repeats() {
    let (ab, c) = (Rope::new("ab"), Rope::new("c"));
    let mut joined = &ab + c.clone() + &ab;
    joined += &c;
    assert_eq!(joined, [&ab, &c].into_iter().sum::<Rope>().repeat(2));
    assert_eq!(
        joined,
        [ab.clone(), c.clone(), ab.clone(), c].into_iter().sum()
    );
    assert_eq!(joined, Rope::new("abcabc"));
    assert!(ab.repeat(0).is_empty() && Rope::new("").repeat(usize::MAX).is_empty());
    let count = usize::MAX / 2;
    assert_eq!(ab.repeat(count).digest(), ab.digest().repeat(count));
}

#[test]
fn ropes_cross_threads() {
    fn moves<T: Symbol + Send, S: Scheme>(rope: Rope<T, S>) -> Rope<T, S> {
        std::thread::spawn(move || rope.repeat(2)).join().unwrap()
    }
    fn is_shareable(_: &(impl Send + Sync + Unpin + UnwindSafe)) {}
    let rope = Rope::new(&[1; 300]);
    assert_eq!(moves(rope.clone()).len(), 600);
    is_shareable(&(rope.clone(), rope.iter(), rope.slice(..)));
}

#[test]
fn empty_rope() {
    let mut rope = Rope::new("");
    assert_eq!(rope, Rope::empty());
    rope.reverse(..);
    rope.fill(.., b'a');
    assert_eq!((rope.pop_back(), rope.pop_front()), (None, None));
    assert_eq!(rope.split_off(0), Rope::default());
    assert_eq!(rope.get(..), Digest::default());
    assert!(rope.is_palindrome(..));
}

#[test]
fn fill_and_reverse_never_visit_the_symbols() {
    const HUGE: usize = usize::MAX / 32;
    let mut rope = Rope::new("xy");
    rope.resize(HUGE, b'a');
    rope.fill(1000..HUGE - 10, b'b');
    rope.reverse(1..);
    rope.fill(5..8, b'c');
    let run = |symbol, count| Digest::of(symbol).repeat(count);
    let rest = run("b", HUGE - 1010) + run("a", 998) + Digest::of("y");
    assert_eq!(rope.digest(), Digest::of("xaaaacccaaa") + rest);
    assert_eq!(rope.slice(11..).lcp(rope.slice(12..)), HUGE - 1011);
}

#[test]
fn lopsided_growth_needs_no_deep_stack() {
    let work = || {
        let (mut rope, piece) = (Rope::new(""), Rope::new(&[1_u8; 80]));
        for _ in 0..2500 {
            rope.append(&mut piece.clone());
        }
        for _ in 0..2500 {
            rope.splice(..0, piece.clone());
        }
        assert_eq!(rope.clone().digest(), Digest::of(&[1]).repeat(400_000));
        assert_eq!(format!("{rope:?}").len(), 3 * 400_000);
    };
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(work).unwrap().join().unwrap();
}

#[test]
fn base_without_an_inverse() {
    let mut digits = Rope::with_scheme(&[1, 2, 3], Fixed::<10, 1_000_000>);
    digits.resize(200, 7);
    digits.reverse(1..);
    assert_eq!(digits.digest().value(), 777_732);
    assert_eq!(digits.get_reversed(..3).value(), 771);
}

#[test]
fn standard_traits() {
    let mut rope: Rope = "ab".bytes().collect();
    rope.extend(b"c");
    assert_eq!(format!("{rope:?}"), "[97, 98, 99]");
    assert!((&rope).into_iter().eq(b"abc"));
    assert_eq!(rope, Rope::new("abc"));
    assert_eq!(format!("{:?}", rope.iter()), "[97, 98, 99]");
    let hash = |rope: &Rope, state: &RandomState| state.hash_one(rope);
    let state = RandomState::new();
    assert_eq!(hash(&rope, &state), hash(&Rope::new("abc"), &state));
    assert_ne!(hash(&rope, &state), hash(&Rope::new("abd"), &state));
    rope.clear();
    assert!(rope.is_empty());
    let colliding = |text| Rope::with_scheme(text, Fixed::<1, 97>);
    assert_ne!(colliding("ab"), colliding("ba"));
}

#[test]
fn misuse_is_refused_and_changes_nothing() {
    let mut rope = Rope::new("abc");
    assert_refuses("index 3 is not valid for length 3", || rope[3]);
    assert_refuses("index 3 is not valid for length 3", || rope.set(3, 0));
    assert_refuses("index 3 is not valid for length 3", || rope.remove(3));
    assert_refuses("range 4..4 is not valid for length 3", || rope.insert(4, 0));
    assert_refuses("range 0..4", || rope.split_off(4));
    assert_refuses("range 4..3", || rope.reverse(4..));
    assert_refuses("range 0..4", || rope.fill(..4, 0));
    assert_refuses("range 0..4", || rope.remove_range(..4));
    assert_refuses("range 0..4", || rope.get(..4));
    assert_refuses("range 0..4", || rope.get_reversed(..4));
    assert_refuses("range 0..4", || rope.is_palindrome(..4));
    assert_eq!(rope, Rope::new("abc"));
}

#[test]
fn length_limit_is_checked() {
    let mut rope = Rope::new("abc");
    assert_refuses("not below usize::MAX", || rope.resize(usize::MAX, 0));
    rope.resize(usize::MAX - 1, 0);
    rope.fill(1..3, 1);
    assert_refuses("not below usize::MAX", || rope.push_back(0));
    assert_refuses("not below usize::MAX", || rope.append(&mut Rope::new("ab")));
    assert_refuses("plus length 1 is not below", || &rope + &Rope::new("a"));
    assert_refuses("plus length 1 is not below", || {
        rope.clone() + Rope::new("a")
    });
    assert_refuses("plus length 1 is not below", || {
        rope.clone() + &Rope::new("a")
    });
    assert_refuses("repeated 2 times is not below", || rope.repeat(2));
    assert_refuses("length 1 repeated", || Rope::new("a").repeat(usize::MAX));
    assert_eq!((rope.len(), rope[2]), (usize::MAX - 1, 1));
}

/// 1 + x + … + x^(p−2) is 0 modulo p, so the digests agree under every key.
#[test]
#[cfg(target_pointer_width = "64")]
fn huge_runs_of_different_letters_differ() {
    for (shared_len, len) in [(0, 1), (1000, 2), (1 << 35, 1)] {
        let [a, b] = [b'a', b'b'].map(|letter| {
            let mut rope = Rope::new("xy").repeat(shared_len / 2);
            rope.resize(shared_len + len * (common::P61 as usize - 1), letter);
            rope
        });
        assert!(a.digest() == b.digest() && a != b);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn huge_ropes_are_told_apart_under_a_prescribed_scheme() {
    const HALF: usize = 1 << 40;
    let rope = |text| Rope::with_scheme(text, Fixed::<31, 1_000_000_007>);
    for before in [0, 1, 1000, 1 << 30, HALF] {
        // "Aa" and "BB" collide.
        let [a, b] = ["Aa", "BB"].map(|word| {
            rope("xyz").repeat(before) + rope(word) + rope("xyz").repeat(HALF - before)
        });
        assert!(a.digest() == b.digest() && a != b);

        let mut mirrored = rope("zyxzyx").repeat((HALF - before) / 2);
        mirrored += rope("zyx").repeat(before % 2) + rope("aA") + rope("zyx").repeat(before);
        mirrored.reverse(..);
        assert!(a == mirrored && b != mirrored);
    }
}
