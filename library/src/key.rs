//! What a scheme sets up once per process.
// snippet-internal

use crate::powers::Powers;
use crate::scheme::{Ring, Sample};
use crate::symbol::Numeric;

/// A scheme's base, with its powers, and the radix of [`Ring::encode`].
pub struct Key<S: Ring> {
    /// The powers of the base.
    pub powers: Powers<S>,
    /// The weight of the upper digits of a symbol that is negative or above 2^24.
    pub radix: S::Value,
}

impl<S: Ring> Key<S> {
    /// The key that belongs to this process's secret.
    pub fn random() -> Self
    where
        S: Sample,
    {
        Self {
            powers: Powers::of(S::sample("base")),
            radix: S::sample("radix"),
        }
    }

    /// The hash of one symbol.
    #[inline]
    pub fn symbol(&self, symbol: impl Numeric) -> S::Value {
        S::encode(self, symbol.number())
    }

    /// The hash of a sequence with one more symbol at its end.
    #[inline]
    pub fn append(&self, hash: S::Value, symbol: impl Numeric) -> S::Value {
        S::mul_add(hash, self.powers.base(), self.symbol(symbol))
    }

    /// The hash of `left` followed by `right`, which has `right_len` symbols.
    #[inline]
    pub fn concat(&self, left: S::Value, right: S::Value, right_len: usize) -> S::Value {
        S::mul_add(left, self.powers.pow(right_len), right)
    }

    /// The hash of the last `len` symbols of `whole`, given that of the `prefix` before them.
    #[inline(always)]
    pub fn tail(&self, prefix: S::Value, whole: S::Value, len: usize) -> S::Value {
        S::mul_sub(prefix, self.powers.pow(len), whole)
    }

    /// The hash of a whole sequence. Groups of four are hashed apart, so that only one
    /// multiplication in four waits for the one before it.
    pub fn hash_symbols<T: Numeric>(&self, symbols: &[T]) -> S::Value {
        let horner = |hash, symbols: &[T]| symbols.iter().fold(hash, |h, &s| self.append(h, s));
        let (head, groups) = symbols.split_at(symbols.len() % 4);
        let stride = self.powers.pow(4);
        groups
            .chunks_exact(4)
            .fold(horner(S::lift(0), head), |hash, group| {
                S::mul_add(hash, stride, horner(self.symbol(group[0]), &group[1..]))
            })
    }
}
