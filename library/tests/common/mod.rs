//! Seeded inputs and scheme plumbing for the property tests.
#![allow(dead_code, unused_macros)]

use polyroll::Symbol;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::{cell::Cell, sync::Once};

pub type Rng = Xoshiro256PlusPlus;

pub const P61: u64 = (1 << 61) - 1;

/// Prescribed schemes whose parameters are too large for the small inputs here to collide.
pub type WideFixed = polyroll::Fixed<0x1234_5678_9abc_def1, 0xffff_ffff_ffff_ffc5>;
pub type OddWrapping = polyroll::Wrapping<0x9e37_79b9_7f4a_7c15>;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

pub fn random_range(rng: &mut Rng, len: usize) -> Range<usize> {
    let (a, b) = (rng.random_range(0..=len), rng.random_range(0..=len));
    a.min(b)..a.max(b)
}

pub fn random_text<T: Copy>(rng: &mut Rng, letters: &[T], len: usize) -> Vec<T> {
    (0..len)
        .map(|_| letters[rng.random_range(0..letters.len())])
        .collect()
}

/// A symbol type with three values at its edges, in increasing order.
pub trait Letters: Symbol + std::hash::Hash + 'static {
    const LETTERS: [Self; 3];
}
impl Letters for u8 {
    const LETTERS: [u8; 3] = [0, b'a', 0xff];
}
impl Letters for char {
    const LETTERS: [char; 3] = ['\0', 'é', char::MAX];
}
impl Letters for i64 {
    const LETTERS: [i64; 3] = [-1, 0, P61 as i64 - 1];
}
impl Letters for u64 {
    const LETTERS: [u64; 3] = [0, P61, u64::MAX];
}

/// The empty text, one-symbol texts, and random ones of up to 24 symbols over 1 to 3 letters.
pub fn short_texts<T: Letters>() -> Vec<Vec<T>> {
    let mut rng = rng(1);
    let mut texts = vec![vec![]];
    texts.extend(T::LETTERS.map(|letter| vec![letter]));
    for len in 2..=24 {
        for letters in 1..=3 {
            texts.push(random_text(&mut rng, &T::LETTERS[..letters], len));
        }
    }
    texts
}

/// Texts of `len` symbols with long repeats: periodic, periodic with two flaws, and Fibonacci.
pub fn long_texts<T: Letters>(len: usize) -> Vec<Vec<T>> {
    let [a, b, c] = T::LETTERS;
    let mut rng = rng(2);
    let mut texts = Vec::new();
    for unit in [&[a][..], &[b, a, a]] {
        let mut text: Vec<T> = unit.iter().copied().cycle().take(len).collect();
        texts.push(text.clone());
        for _ in 0..2 {
            text[rng.random_range(0..len)] = c;
        }
        texts.push(text);
    }
    let (mut previous, mut fibonacci) = (vec![b], vec![a]);
    while fibonacci.len() < len {
        (previous, fibonacci) = (fibonacci.clone(), [fibonacci, previous].concat());
    }
    fibonacci.truncate(len);
    texts.push(fibonacci);
    texts
}

/// [`short_texts`], then [`long_texts`].
pub fn texts<T: Letters>(long_len: usize) -> Vec<Vec<T>> {
    [short_texts(), long_texts(long_len)].concat()
}

pub fn naive_lcp<'a, T: Eq + 'a>(
    a: impl IntoIterator<Item = &'a T>,
    b: impl IntoIterator<Item = &'a T>,
) -> usize {
    a.into_iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// Asserts that `misuse` panics with a message that holds `expected`, blaming the calling file.
#[track_caller]
pub fn assert_refuses<R>(expected: &str, misuse: impl FnOnce() -> R) {
    thread_local!(static BLAMED: Cell<String> = const { Cell::new(String::new()) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            BLAMED.set(info.location().unwrap().file().to_owned());
            usual(info);
        }));
    });
    let Err(payload) = panic::catch_unwind(AssertUnwindSafe(misuse)) else {
        panic!("no panic, where one saying {expected:?} was due");
    };
    let blamed = BLAMED.take();
    let message = match payload.downcast_ref::<&str>() {
        Some(literal) => literal,
        None => payload.downcast_ref::<String>().unwrap().as_str(),
    };
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    assert_eq!(blamed, panic::Location::caller().file());
}

/// Makes a test module per function `check::<T: Letters, S: Scheme>(scheme)`, which runs it under
/// each random scheme with a known modulus. Every scheme meets a wide symbol type, and most meet bytes too.
macro_rules! under_random_schemes {
    ($($check:ident),* $(,)?) => { $(under_random_schemes!(@module $check {});)* };
    (@module $check:ident { $($more:item)* }) => {
        mod $check {
            under_random_schemes!(@test $check, mersenne61, polyroll::Mersenne61, u8 char i64 u64);
            under_random_schemes!(@test $check, mersenne61x2, polyroll::Mersenne61x2, u8 u64);
            under_random_schemes!(@test $check, mersenne127, polyroll::Mersenne127, i64);
            under_random_schemes!(@test $check, double_mod, polyroll::DoubleMod, u8 i64);
            $($more)*
        }
    };
    (@test $check:ident, $name:ident, $scheme:ty, $($symbol:ty)*) => {
        #[test]
        fn $name() {
            $(super::$check::<$symbol, $scheme>(Default::default());)*
        }
    };
}

/// As `under_random_schemes`, and under `Gf64`, `Fixed` and `Wrapping` too.
macro_rules! under_all_schemes {
    ($($check:ident),* $(,)?) => {$(
        under_random_schemes!(@module $check {
            under_random_schemes!(@test $check, gf64, polyroll::Gf64, i64);
            under_random_schemes!(@test $check, fixed, crate::common::WideFixed, u8 i64);
            under_random_schemes!(@test $check, wrapping, crate::common::OddWrapping, u8 char);
        });
    )*};
}
