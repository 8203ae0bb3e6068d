//! Any power of a base in O(1), without a power per symbol.
// snippet-internal

use crate::scheme::Ring;

/// Row `k` holds `base^(i * 1024^k)`. The first two rows serve every exponent below 2^20 and
/// stay in the first-level cache.
pub struct Powers<S: Ring>(pub [[S::Value; 1024]; 7]);

impl<S: Ring> Powers<S> {
    /// The table for `base`.
    pub fn of(mut base: S::Value) -> Self {
        let mut rows = [[S::lift(1); 1024]; 7];
        for row in &mut rows {
            for i in 1..1024 {
                row[i] = S::mul(row[i - 1], base);
            }
            base = S::mul(row[1023], base);
        }
        Self(rows)
    }

    /// The table for the inverse of the scheme's base, if every modulus is a prime `p` and
    /// `p - 1` divides `order`.
    pub fn inverse(order: u64) -> Self {
        let base = S::key().powers.base();
        Self::of((0..64).rev().fold(S::lift(1), |power, bit| {
            let square = S::mul(power, power);
            match (order - 1) >> bit & 1 {
                0 => square,
                _ => S::mul(square, base),
            }
        }))
    }

    /// The base itself.
    #[inline]
    pub fn base(&self) -> S::Value {
        self.0[0][1]
    }

    /// `base^exponent`. Always inlined, so that a loop over one length computes it once.
    #[inline(always)]
    pub fn pow(&self, exponent: usize) -> S::Value {
        let power = S::mul(
            self.0[0][exponent % 1024],
            self.0[1][exponent / 1024 % 1024],
        );
        match exponent >> 20 {
            0 => power,
            high => self.scale(power, high),
        }
    }

    /// `power * base^(high * 2^20)`. It cannot panic, which would keep `pow` inside callers' loops.
    #[cold]
    #[inline]
    fn scale(&self, mut power: S::Value, mut high: usize) -> S::Value {
        for row in &self.0[2..] {
            if high > 0 {
                power = S::mul(power, row[high % 1024]);
                high >>= 10;
            }
        }
        power
    }
}
