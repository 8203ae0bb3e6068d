//! What a scheme sets up once per process: any power of its base in O(1).

use crate::{scheme::Ring, symbol::Numeric};

/// A base with its powers, from which any other power takes a product or two.
pub struct Key<S: Ring> {
    /// Row `k` holds `base^(i * 1024^k)`. The first two rows serve every exponent below 2^20 and
    /// stay in the first-level cache.
    pub powers: [[S::Value; 1024]; 7],
    /// The weight of a wide symbol's upper digits: see [`Ring::encode`].
    pub radix: S::Value,
}

impl<S: Ring> Key<S> {
    /// Tabulates the powers of `base`.
    pub fn new(mut base: S::Value, radix: S::Value) -> Self {
        let mut powers = [[S::lift(1); 1024]; 7];
        for row in &mut powers {
            for i in 1..1024 {
                row[i] = S::mul(row[i - 1], base);
            }
            base = S::mul(row[1023], base);
        }
        Self { powers, radix }
    }

    /// The key with the base's inverse, if the base raised to `order` is 1.
    pub fn inverse(&self, order: u128) -> Self {
        Self::new(raise::<S>(self.base(), order - 1), self.radix)
    }

    /// The base itself.
    #[inline]
    pub fn base(&self) -> S::Value {
        self.powers[0][1]
    }

    /// `base^n`, by one product for every ten bits of `n` after the first ten.
    #[inline(always)]
    pub fn pow(&self, n: usize) -> S::Value {
        match n {
            0..=1023 => self.powers[0][n],
            1024..=0xf_ffff => S::mul(self.powers[0][n % 1024], self.powers[1][n >> 10]),
            _ => self.long_pow(n),
        }
    }

    /// `base^n` for any `n`. `cold` keeps it out of its callers' loops, and `inline` lets LLVM see
    /// that it writes nothing, so that those loops still keep their tables in registers.
    #[cold]
    #[inline]
    pub fn long_pow(&self, n: usize) -> S::Value {
        let (mut power, mut rest, mut row) = (self.powers[0][n % 1024], n >> 10, 1);
        while rest > 0 && row < 7 {
            power = S::mul(power, self.powers[row][rest % 1024]);
            (rest, row) = (rest >> 10, row + 1);
        }
        power
    }

    /// The hash of one symbol.
    #[inline]
    pub fn symbol(&self, symbol: impl Numeric) -> S::Value {
        S::encode(self, symbol)
    }

    /// What a hash gains when its last symbol changes from `old` to `new`.
    #[inline]
    pub fn change(&self, old: impl Numeric, new: impl Numeric) -> S::Value {
        S::sub(self.symbol(new), self.symbol(old))
    }

    /// The hash of a sequence with one more symbol at its end.
    #[inline]
    pub fn append(&self, hash: S::Value, symbol: impl Numeric) -> S::Value {
        S::mul_add(hash, self.base(), self.symbol(symbol))
    }

    /// The hash of `left` followed by `right`, which has `right_len` symbols.
    #[inline]
    pub fn concat(&self, left: S::Value, right: S::Value, right_len: usize) -> S::Value {
        S::mul_add(left, self.pow(right_len), right)
    }

    /// The hash of the last `len` symbols of `whole`, given that of the `prefix` before them.
    #[inline(always)]
    pub fn tail(&self, prefix: S::Value, whole: S::Value, len: usize) -> S::Value {
        S::mul_sub(prefix, self.pow(len), whole)
    }

    /// The hash of a whole sequence. Groups of four are hashed apart, so that only one
    /// multiplication in four waits for the one before it.
    #[inline]
    pub fn hash_symbols<T: Numeric>(&self, symbols: &[T]) -> S::Value {
        let horner = |hash, symbols: &[T]| symbols.iter().fold(hash, |h, &s| self.append(h, s));
        let (head, groups) = symbols.split_at(symbols.len() % 4);
        let stride = self.pow(4);
        groups
            .chunks_exact(4)
            .fold(horner(S::lift(0), head), |hash, group| {
                S::mul_add(hash, stride, horner(self.symbol(group[0]), &group[1..]))
            })
    }
}

/// `value^exponent`, by squaring.
pub fn raise<S: Ring>(mut value: S::Value, mut exponent: u128) -> S::Value {
    let mut power = S::lift(1);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = S::mul(power, value);
        }
        value = S::mul(value, value);
        exponent /= 2;
    }
    power
}
