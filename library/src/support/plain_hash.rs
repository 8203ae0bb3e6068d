//! A table of textbook hashes whose base and modulus are given at run time.

use crate::bounds::resolve;
use crate::fixed::{least_remainder, remainder};
use crate::symbol::Symbol;
use std::ops::RangeBounds;

/// Which end of a sequence gets the highest power of the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PowerOrder {
    /// Σ sᵢ·baseⁿ⁻¹⁻ⁱ, as in [`Fixed`](crate::Fixed): the first symbol weighs most.
    Falling,
    /// Σ sᵢ·baseⁱ: the first symbol has weight 1.
    Rising,
}

/// Plain `u64` hashes of any range, for a base and modulus from the input. **It can be broken.**
///
/// A range is hashed as a sequence of its own, wherever it stands. Neither power order needs the
/// base's inverse, so any base and any positive modulus will do.
///
/// ```
/// use polyroll::{PlainHash, PowerOrder};
///
/// let digits = [1, 2, 3, 4, 5];
/// assert_eq!(PlainHash::new(&digits, 10, 97, PowerOrder::Falling).get(1..4), 234 % 97);
/// assert_eq!(PlainHash::new(&digits, 10, 1000, PowerOrder::Rising).get(1..4), 432);
/// ```
#[derive(Clone, Debug)]
pub struct PlainHash {
    /// Falling hashes of the prefixes; for rising powers, of the reversed sequence.
    prefixes: Vec<u64>,
    powers: Vec<u64>,
    modulus: u128,
    order: PowerOrder,
}

impl PlainHash {
    /// Builds the table in O(n).
    ///
    /// # Panics
    ///
    /// If `modulus` is zero.
    #[track_caller]
    pub fn new<T: Symbol>(
        symbols: &(impl AsRef<[T]> + ?Sized),
        base: u64,
        modulus: u64,
        order: PowerOrder,
    ) -> Self {
        assert!(modulus > 0, "the modulus is zero: for 2^64, use Wrapping");
        let (symbols, base, modulus) = (symbols.as_ref(), base as u128, modulus as u128);
        let (mut prefixes, mut powers) = (vec![0], vec![remainder(1, modulus)]);
        for i in 0..symbols.len() {
            let symbol = match order {
                PowerOrder::Falling => symbols[i],
                PowerOrder::Rising => symbols[symbols.len() - 1 - i],
            };
            let symbol = least_remainder(symbol.number(), modulus) as u128;
            prefixes.push(remainder(prefixes[i] as u128 * base + symbol, modulus));
            powers.push(remainder(powers[i] as u128 * base, modulus));
        }
        Self {
            prefixes,
            powers,
            modulus,
            order,
        }
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.prefixes.len() - 1
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The hash of the symbols in `range`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> u64 {
        let (start, end) = match (resolve(range, self.len()), self.order) {
            (bounds, PowerOrder::Falling) => bounds,
            ((start, end), PowerOrder::Rising) => (self.len() - end, self.len() - start),
        };
        let negated = self.modulus - self.prefixes[start] as u128;
        let shifted = negated * self.powers[end - start] as u128;
        remainder(shifted + self.prefixes[end] as u128, self.modulus)
    }
}
