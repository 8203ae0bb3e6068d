//! Random words and a random prime that nobody can predict, and that stay put within a run.
//!
//! Use it to give any value a random word, as Zobrist hashing does: O(1).
//!
//! [`random_u64`] needs no table and no set-up. XOR its words to hash a set or a state, where 0
//! is the empty one, or add them to count. It also turns tuples, strings and digests into
//! symbols for any other module. To calculate modulo [`random_prime`], see `random_modulus`.
//!
//! ```
//! use polyroll::{random_prime, random_u64};
//!
//! let mut board = 0;
//! for (piece, square) in [("king", 4), ("rook", 7), ("king", 4), ("king", 6)] {
//!     board ^= random_u64((piece, square));
//! }
//! assert_eq!(board, random_u64(("king", 6)) ^ random_u64(("rook", 7)));
//!
//! let symbols = ["to", "be", "or", "not", "to", "be"].map(random_u64);
//! assert_eq!(symbols[..2], symbols[4..]);
//! assert_eq!(random_prime() >> 60, 1);
//! ```
//!
//! # Cost
//!
//! One keyed SipHash of the value, so O(1) for a number or a tuple of them. The prime is found
//! once, among about 20 candidates.
//!
//! # Collision bound
//!
//! Different values of one type give SipHash different input, so their words count as independent
//! and uniform. Two words, or the XORs of two different sets of words, are then equal with
//! probability **2^−64**. Among m of them, multiply by m(m − 1)/2: 2.7·10⁻⁸ at m = 10^6. Wrapping
//! sums are as good, but lose k bits if every count differs by a multiple of 2^k.
//!
//! The prime is uniform among the 2.7·10^16 of its range. A number of d digits other than 0 has at
//! most d/18 of those as factors, so the prime divides it with probability at most about 2d·10⁻¹⁸.
//!
//! # Limits
//!
//! A word depends on what the value's `Hash` writes, so look a value up by one type throughout.
//! Integers are the exception: as with symbols, only their numeric value counts, unless they are
//! the elements of a slice, array or `Vec`. Any 65 words have a subset whose XOR is 0, so the input
//! must not depend on the words.

use crate::{entropy::random_word, sip::WordSip};
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

/// A random word for `value`, the same for equal values throughout the process, in O(its size).
///
/// ```
/// use polyroll::random_u64;
/// assert_eq!(random_u64((1, "a")), random_u64((1_usize, String::from("a"))));
/// assert_ne!(random_u64(-1_i64), random_u64(u64::MAX));
/// ```
#[inline]
pub fn random_u64(value: impl Hash) -> u64 {
    static KEYED: OnceLock<WordSip> = OnceLock::new();
    let draw = || WordSip::new([0, 1].map(|half| random_word(("value", half))));
    let mut hasher = *KEYED.get_or_init(draw);
    Framed(value).hash(&mut hasher);
    hasher.finish()
}

/// A prime in `2^60..2^61`, drawn uniformly once per process, in O(1).
///
/// ```
/// assert_eq!(polyroll::random_prime(), polyroll::random_prime());
/// ```
#[inline]
pub fn random_prime() -> u64 {
    static PRIME: OnceLock<u64> = OnceLock::new();
    *PRIME.get_or_init(|| {
        // Each candidate is drawn afresh: counting up from one would favour primes after long gaps.
        let candidate = |attempt: u32| (random_word(("prime", attempt)) >> 3) | (1 << 60) | 1;
        let prime = (0..).map(candidate).find(|&number| is_prime(number));
        prime.expect("the candidates never end")
    })
}

/// Miller and Rabin's test for an odd number above 37. These witnesses make it exact for a `u64`.
fn is_prime(number: u64) -> bool {
    let times = |a: u64, b: u64| (a as u128 * b as u128 % number as u128) as u64;
    let twos = (number - 1).trailing_zeros();
    let passes = |witness: u64| {
        // The witness is raised to ever more leading bits of `number - 1`.
        let mut power = 1;
        for bit in (1..64).rev() {
            power = times(power, power);
            if (number >> bit) % 2 == 1 {
                power = times(power, witness);
            }
            if (bit == twos && power == 1) || (bit <= twos && power == number - 1) {
                return true;
            }
        }
        false
    };
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
        .into_iter()
        .all(passes)
}

/// A value that is hashed with the kind and extent of each of its parts.
///
/// A plain hasher sees one stream of bytes, in which `-1_i64` is `u64::MAX`, and "ab" then "c" is
/// "a" then "bc". Such values would collide under every key.
pub struct Framed<T>(pub T);

impl<T: Hash> Hash for Framed<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(&mut Framer(state));
    }
}

/// Starts each part with a word that tells what follows. An even word is a small integer by itself.
struct Framer<'a, H>(&'a mut H);

macro_rules! write_as_i128 {
    ($($method:ident: $type:ty),*) => {$(
        #[inline]
        fn $method(&mut self, number: $type) {
            self.write_i128(number as i128);
        }
    )*};
}

impl<H: Hasher> Hasher for Framer<'_, H> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.write_u64(4 * bytes.len() as u64 + 1);
        self.0.write(bytes);
    }

    #[inline]
    fn write_i128(&mut self, number: i128) {
        if (-1 << 62..1 << 62).contains(&number) {
            return self.0.write_u64((number as u64) << 1);
        }
        let tag = if number < 0 { 3 } else { 7 };
        for word in [tag, number as u64, (number >> 64) as u64] {
            self.0.write_u64(word);
        }
    }

    #[inline]
    fn write_u128(&mut self, number: u128) {
        // From 2^127 on, the cast wraps round to a negative number.
        if number >> 127 == 1 {
            self.0.write_u64(11);
        }
        self.write_i128(number as i128);
    }

    write_as_i128!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64);
    write_as_i128!(write_i8: i8, write_i16: i16, write_i32: i32, write_i64: i64);
    write_as_i128!(write_usize: usize, write_isize: isize);

    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::is_prime;

    #[test]
    fn primality_matches_trial_division() {
        for number in (39..30_000).step_by(2) {
            let mut divisors = (3..).take_while(|d| d * d <= number);
            assert_eq!(is_prime(number), divisors.all(|d| number % d != 0));
        }
    }

    #[test]
    fn composites_that_fool_the_first_witnesses() {
        let products = [
            151 * 751 * 28_351,
            10_670_053 * 32_010_157,
            149_491 * 747_451 * 34_233_211,
        ];
        assert_eq!(products.map(is_prime), [false; 3]);
        assert!(is_prime((1 << 61) - 1) && is_prime(u64::MAX - 58));
    }
}
