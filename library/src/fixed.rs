//! Textbook hashes with a base and modulus of your choice, for tasks that prescribe one.
//!
//! Use it to compute the hash that a task prescribes: 1 remainder a symbol.
//!
//! [`Fixed`] and [`Wrapping`] are schemes, and work with every sequence structure.
//! [`PlainHash`](crate::PlainHash) is a table for a base and modulus that are read at run time. An
//! empty digest is `Digest::<Fixed<31, 1_000_000_007>>::default()`.
//!
//! ```
//! use polyroll::{Digest, Fixed, PlainHash, PowerOrder, RollingHash, Wrapping};
//!
//! let text = RollingHash::with_scheme("ABC", Fixed::<31, 1_000_000_007>);
//! assert_eq!(text.get(..).value(), 65 * 31 * 31 + 66 * 31 + 67);
//! assert_eq!(Digest::with_scheme(&[1, 2, 3], Wrapping::<10>).value(), 123);
//! assert_eq!(PlainHash::new(&[1, 2, 3], 10, 1000, PowerOrder::Rising).get(..), 321);
//! ```
//!
//! # Cost
//!
//! One multiplication and one remainder per operation. A modulus above 2^32 needs a 128-bit
//! remainder, which is several times slower.
//!
//! # Collision bound
//!
//! None: **these hashes can be broken**. Anyone who reads the base finds a collision in seconds,
//! as `polyroll-verify collide` shows, and Thue–Morse words break every odd base modulo 2^64.
//! An even base is worse: its 64th power is 0, so ordinary texts that end alike collide. Leading
//! zeros do not change `value()`.
//!
//! # Limits
//!
//! Taking symbols off the end of a digest divides by the base. That panics if the base and the
//! modulus have a common factor, as an even base and 2^64 do.
// snippet-needs: rolling_hash, plain_hash

use crate::key::Key;
use crate::scheme::{Ring, Scheme};
use crate::symbol::Numeric;

/// The polynomial Σ sᵢ·BASEⁿ⁻¹⁻ⁱ mod MOD over the symbols' values. **It can be broken.**
///
/// A negative symbol counts as its least non-negative remainder. `MOD` need not be prime, but
/// zero does not compile:
///
/// ```compile_fail
/// polyroll::Digest::with_scheme("a", polyroll::Fixed::<31, 0>);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fixed<const BASE: u64, const MOD: u64>;

/// The polynomial Σ sᵢ·BASEⁿ⁻¹⁻ⁱ mod 2^64 over the symbols' values. **It can be broken**, whatever
/// the base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wrapping<const BASE: u64>;

/// A scheme that is known at compile time. A generic `static` does not exist, so its keys are
/// constants.
pub trait Prescribed: Copy + Default + std::fmt::Debug + Ord + std::hash::Hash + 'static {
    /// The base, perhaps not reduced.
    const BASE: u64;
    /// The modulus, from 1 to 2^64.
    const MODULUS: u128;
    /// The base's powers.
    const KEY: &'static Key<Self> = &constant_key(Self::BASE);
    /// See [`Ring::partial_inverse_key`].
    const PARTIAL_INVERSE: &'static Key<Self> = &constant_key({
        let mut modulus = Self::MODULUS;
        loop {
            match inverse(Self::BASE, modulus) {
                Ok(inverse) => break inverse,
                Err(common_factor) => modulus /= common_factor,
            }
        }
    });
}

impl<const BASE: u64, const MOD: u64> Prescribed for Fixed<BASE, MOD> {
    const BASE: u64 = BASE;
    const MODULUS: u128 = match MOD {
        0 => panic!("the modulus of Fixed is zero: for 2^64, use Wrapping"),
        _ => MOD as u128,
    };
}

impl<const BASE: u64> Prescribed for Wrapping<BASE> {
    const BASE: u64 = BASE;
    const MODULUS: u128 = 1 << 64;
}

impl<const BASE: u64, const MOD: u64> Scheme for Fixed<BASE, MOD> {}
impl<const BASE: u64> Scheme for Wrapping<BASE> {}

impl<P: Prescribed> Ring for P {
    type Value = u64;
    const IS_PRESCRIBED: bool = true;
    const IS_INVERTIBLE: bool = inverse(P::BASE, P::MODULUS).is_ok();

    #[inline]
    fn lift(small: u64) -> u64 {
        remainder(small as u128, P::MODULUS)
    }

    #[inline]
    fn add(a: u64, b: u64) -> u64 {
        remainder(a as u128 + b as u128, P::MODULUS)
    }

    #[inline]
    fn sub(a: u64, b: u64) -> u64 {
        remainder(a as u128 + P::MODULUS - b as u128, P::MODULUS)
    }

    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        remainder(a as u128 * b as u128 + c as u128, P::MODULUS)
    }

    #[inline]
    fn mul_sub(a: u64, b: u64, c: u64) -> u64 {
        remainder(a as u128 * (P::MODULUS - b as u128) + c as u128, P::MODULUS)
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        P::KEY
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        assert!(
            Self::IS_INVERTIBLE,
            "base {} has no inverse modulo {}, so no symbol can be taken off the end: \
             use a base that is coprime to the modulus, or a prefix table",
            P::BASE,
            P::MODULUS
        );
        P::PARTIAL_INVERSE
    }

    #[inline]
    fn partial_inverse_key() -> &'static Key<Self> {
        P::PARTIAL_INVERSE
    }

    #[inline]
    fn encode(_: &Key<Self>, symbol: impl Numeric) -> u64 {
        least_remainder(symbol.number(), P::MODULUS)
    }
}

/// `wide % modulus`, by a 64-bit division where that is enough.
#[inline]
pub fn remainder(wide: u128, modulus: u128) -> u64 {
    match (u64::try_from(wide), u64::try_from(modulus)) {
        (Ok(narrow), Ok(modulus)) => narrow % modulus,
        _ => (wide % modulus) as u64,
    }
}

/// The least non-negative remainder of `number`.
#[inline]
pub fn least_remainder(number: i128, modulus: u128) -> u64 {
    match u128::try_from(number) {
        Ok(number) => remainder(number, modulus),
        Err(_) => number.rem_euclid(modulus as i128) as u64,
    }
}

/// What [`Key::new`] computes, at compile time.
const fn constant_key<P: Prescribed>(base: u64) -> Key<P> {
    let (mut powers, modulus) = ([[0; 1024]; 7], P::MODULUS);
    let (mut step, mut row) = (base as u128, 0);
    while row < 7 {
        let (mut power, mut i) = (1 % modulus, 0);
        while i < 1024 {
            powers[row][i] = power as u64;
            power = power * step % modulus;
            i += 1;
        }
        step = power;
        row += 1;
    }
    Key { powers, radix: 0 }
}

/// The inverse of `base`, or else its greatest common divisor with `modulus`.
const fn inverse(base: u64, modulus: u128) -> Result<u64, u128> {
    // Euclid's algorithm. Each pair is a remainder, and the multiple of `base` that gives it.
    let (mut previous, mut current) = ((modulus as i128, 0_i128), (base as i128, 1));
    while current.0 != 0 {
        let quotient = previous.0 / current.0;
        let next = (previous.0 % current.0, previous.1 - quotient * current.1);
        (previous, current) = (current, next);
    }
    match previous {
        (1, multiple) => Ok(multiple.rem_euclid(modulus as i128) as u64),
        (divisor, _) => Err(divisor as u128),
    }
}
