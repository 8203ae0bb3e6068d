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

    /// `base^exponent`.
    #[inline]
    pub fn pow(&self, exponent: usize) -> S::Value {
        let factor = |row: usize| self.0[row][(exponent as u64 >> (10 * row)) as usize % 1024];
        let power = S::mul(factor(0), factor(1));
        match exponent >> 20 {
            0 => power,
            _ => (2..7).map(factor).fold(power, S::mul),
        }
    }
}
