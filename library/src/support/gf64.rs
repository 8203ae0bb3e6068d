//! The scheme over GF(2^64), whose addition is XOR.
//!
//! An element is a polynomial over GF(2), one coefficient a bit, modulo t^64 + t^4 + t^3 + t + 1.

use crate::digest::Digest;
use crate::entropy::random_word;
use crate::key::Key;
use crate::scheme::{Ring, Scheme};
use crate::symbol::Numeric;
use std::ops::{BitXor, BitXorAssign};
use std::sync::OnceLock;

/// Hashing over GF(2^64) with a random base, so that digests XOR as their sequences do.
///
/// It is the scheme of [`XorHash`](crate::XorHash), and works with every sequence structure. It is
/// no [`RandomScheme`](crate::RandomScheme), since here two of anything add up to nothing.
///
/// ```
/// use polyroll::{Digest, DynamicHash, Gf64};
///
/// let mut words = DynamicHash::with_scheme(&[1, 2, 4, 4], Gf64);
/// words.set(3, 8);
/// assert_eq!(words.get(..2) ^ words.get(2..), Digest::with_scheme(&[5, 10], Gf64));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gf64;

/// The running hash of zeros that stays the same all along them: see [`Gf64::encode`].
pub const ZEROS: u64 = 1;

impl Scheme for Gf64 {}

impl Ring for Gf64 {
    type Value = u64;

    #[inline]
    fn lift(small: u64) -> u64 {
        small
    }

    #[inline]
    fn add(a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn sub(a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        reduce(carryless_product(a, b)) ^ c
    }

    #[inline]
    fn mul_sub(a: u64, b: u64, c: u64) -> u64 {
        Self::mul_add(a, b, c)
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        static KEY: OnceLock<Key<Gf64>> = OnceLock::new();
        // Neither 0 nor 1, which as bases would ignore position.
        let draw = |label| random_word(("gf64", label)).max(2);
        KEY.get_or_init(|| Key::new(draw("base"), draw("radix")))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Key<Gf64>> = OnceLock::new();
        INVERSE.get_or_init(|| Self::key().inverse(u64::MAX.into()))
    }

    /// The low 64 bits, plus the radix for a sign, which is linear under XOR; then plus base + 1.
    /// Over n symbols that adds base^n + 1, which keeps leading zeros from vanishing.
    #[inline]
    fn encode(key: &Key<Self>, symbol: impl Numeric) -> u64 {
        let number = symbol.number();
        let sign = (number >> 64) as u64 & key.radix;
        number as u64 ^ sign ^ key.base() ^ ZEROS
    }
}

/// The digest of two sequences XORed symbol by symbol, in O(1). Panics if their lengths differ.
impl BitXor for Digest<Gf64> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn bitxor(self, other: Self) -> Self {
        let len = common_len(self.len, other.len);
        // Each side holds the hash of `len` zeros, and the two cancel.
        let value = self.value ^ other.value ^ Gf64::key().pow(len) ^ ZEROS;
        Self { value, len }
    }
}

impl BitXorAssign for Digest<Gf64> {
    #[inline]
    #[track_caller]
    fn bitxor_assign(&mut self, other: Self) {
        *self = *self ^ other;
    }
}

/// The length of two sequences to be XORed. Panics if they have different ones.
#[inline]
#[track_caller]
pub fn common_len(left: usize, right: usize) -> usize {
    assert!(left == right, "cannot XOR lengths {left} and {right}");
    left
}

/// The remainder of a product, by t^64 ≡ t^4 + t^3 + t + 1.
#[inline]
fn reduce(wide: u128) -> u64 {
    let high = (wide >> 64) as u64;
    // What the shifts below push out at the top comes round once more.
    let folded = high ^ (high >> 60) ^ (high >> 61);
    wide as u64 ^ folded ^ (folded << 1) ^ (folded << 3) ^ (folded << 4)
}

/// The product of two polynomials over GF(2), by one instruction where the processor has it.
///
/// That pays for the `unsafe`: with the check and the reduction, a multiplication takes a third of
/// the portable time where each waits for the last, as in building a table, and a sixth elsewhere.
#[inline]
fn carryless_product(a: u64, b: u64) -> u128 {
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has the instruction.
        return unsafe { hardware_product(a, b) };
    }
    portable_product(a, b)
}

/// # Safety
///
/// The processor must have `pclmulqdq`.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
unsafe fn hardware_product(a: u64, b: u64) -> u128 {
    use std::arch::x86_64::{__m128i, _mm_clmulepi64_si128, _mm_cvtsi64_si128};
    // SAFETY: the caller vouches for the instruction, and both types are 128 plain bits.
    unsafe {
        let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
        std::mem::transmute::<__m128i, u128>(_mm_clmulepi64_si128(a, b, 0))
    }
}

/// Multiplies every fifth bit of `a` by every fifth of `b`, as integers. At most 13 terms meet in
/// one place, so their carries end in the gap before the next.
fn portable_product(a: u64, b: u64) -> u128 {
    const FIFTHS: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let part = |word: u64, phase: usize| word as u128 & (FIFTHS << phase);
    let mut product = 0;
    for phase in 0..5 {
        let term = |i| part(a, i) * part(b, (phase + 5 - i) % 5);
        product ^= (0..5).map(term).fold(0, BitXor::bitxor) & (FIFTHS << phase);
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::key::raise;
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};

    fn product_bit_by_bit(a: u64, b: u64) -> u64 {
        (0..64).rev().fold(0, |sum, bit| {
            (sum << 1) ^ ((sum >> 63) * 0b11011) ^ ((b >> bit & 1) * a)
        })
    }

    #[test]
    fn both_paths_match_long_multiplication() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut words = vec![0, 1, 1 << 63, u64::MAX];
        words.extend((0..60).map(|_| rng.random::<u64>()));
        for &a in &words {
            for &b in &words {
                assert_eq!([Gf64::add(a, b), Gf64::sub(a, b)], [a ^ b; 2]);
                assert_eq!(Gf64::mul(a, b), product_bit_by_bit(a, b));
                assert_eq!(portable_product(a, b), carryless_product(a, b));
            }
        }
    }

    /// Rabin's test. The bound on collisions holds only in a field.
    #[test]
    fn the_modulus_is_irreducible() {
        let t = 0b10;
        assert_eq!(raise::<Gf64>(t, 1 << 64), t);
        assert_ne!(raise::<Gf64>(t, 1 << 32), t);
    }
}
