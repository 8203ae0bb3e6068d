//! Two independent random bases modulo 2^61 − 1, for very many long sequences in one set.
//!
//! Use it to keep a million long strings in one set: 2 products a symbol.
//!
//! Its empty digest is `Digest::<Mersenne61x2>::default()`.
//!
//! ```
//! use polyroll::{DigestSet, Mersenne61x2, RollingHash};
//!
//! let text = RollingHash::with_scheme("abababa", Mersenne61x2);
//! let windows: DigestSet<_> = (0..5).map(|i| text.get(i..i + 3)).collect();
//! assert_eq!(windows.len(), 2);
//! let value: u128 = text.get(..).value();
//! ```
//!
//! # Cost
//!
//! Twice that of `Mersenne61`: two multiplications per operation, and 16 bytes per stored hash.
//!
//! # Collision bound
//!
//! Both halves must collide, so **ε(n) = (n / 2^61)²**: 1.9·10⁻²⁵ at n = 10^6. Among 10^6 such
//! sequences that is 9.4·10⁻¹⁴ in all, where one base can promise only 0.22.
//!
//! # Limits
//!
//! `value()` is a `u128`. The input must not depend on the key. A second base does not make 10^18
//! symbols safe, where the bound is 0.19: that takes `Mersenne127`.

use crate::key::Key;
use crate::mersenne61::Mersenne61;
use crate::scheme::{RandomScheme, Ring, Sample, Scheme, Tables};
use std::{hash::Hash, sync::OnceLock};

/// Hashing modulo 2^61 − 1 under two independent random keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mersenne61x2;

/// Applies `operation` to the low halves of `values`, and to the high halves.
#[inline]
fn by_half<const N: usize>(values: [u128; N], operation: impl Fn([u64; N]) -> u64) -> u128 {
    let half = |shift: u32| (operation(values.map(|v| (v >> shift) as u64)) as u128) << shift;
    half(0) + half(64)
}

impl Scheme for Mersenne61x2 {}
impl RandomScheme for Mersenne61x2 {}

impl Ring for Mersenne61x2 {
    type Value = u128;

    #[inline]
    fn lift(small: u64) -> u128 {
        by_half([], |[]| small)
    }

    #[inline]
    fn add(a: u128, b: u128) -> u128 {
        by_half([a, b], |[a, b]| Mersenne61::add(a, b))
    }

    #[inline]
    fn sub(a: u128, b: u128) -> u128 {
        by_half([a, b], |[a, b]| Mersenne61::sub(a, b))
    }

    #[inline]
    fn mul_add(a: u128, b: u128, c: u128) -> u128 {
        by_half([a, b, c], |[a, b, c]| Mersenne61::mul_add(a, b, c))
    }

    #[inline]
    fn mul_sub(a: u128, b: u128, c: u128) -> u128 {
        by_half([a, b, c], |[a, b, c]| Mersenne61::mul_sub(a, b, c))
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        // Boxed, or an unoptimised build copies its 112 KiB until a 1 MiB stack is nearly full.
        static KEY: OnceLock<Box<Key<Mersenne61x2>>> = OnceLock::new();
        KEY.get_or_init(|| Box::new(Key::new(Self::sample("base"), Self::sample("radix"))))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Box<Key<Mersenne61x2>>> = OnceLock::new();
        INVERSE.get_or_init(|| Box::new(Self::key().inverse(Self::group_order())))
    }
}

impl Sample for Mersenne61x2 {
    #[inline]
    fn tables() -> &'static Tables<u128> {
        static TABLES: Tables<u128> = Tables::new();
        &TABLES
    }

    fn sample(label: impl Hash) -> u128 {
        let half = |shift: u32| (Mersenne61::sample((&label, shift)) as u128) << shift;
        half(0) + half(64)
    }

    fn group_order() -> u128 {
        Mersenne61::group_order()
    }
}
