//! The tables that all structures of one scheme share. Each is built when it is first needed.

use crate::{key::Key, scheme::Ring};
use std::sync::{Mutex, OnceLock};

/// The most powers that are tabulated: 16 MiB of them. Longer ranges take two more products.
const MOST_POWERS: usize = 1 << 21;

/// One scheme's tables of residues `V`, which last as long as the process.
pub struct Shared<V: 'static> {
    powers: Mutex<&'static [V]>,
    /// The inverse of `base - 1`, which sums a geometric series in O(1).
    pub series_factor: OnceLock<V>,
    /// The random factors from which a multiset makes each symbol's residue.
    pub multiset_factors: OnceLock<Box<[[[V; 2]; 1024]; 8]>>,
}

impl<V> Shared<V> {
    /// No tables yet.
    pub const fn new() -> Self {
        Self {
            powers: Mutex::new(&[]),
            series_factor: OnceLock::new(),
            multiset_factors: OnceLock::new(),
        }
    }
}

/// A key, with a table that gives its base's powers up to some exponent in one load.
#[derive(Clone, Copy)]
pub struct Powers<S: Ring> {
    /// The key.
    pub key: &'static Key<S>,
    /// The powers from 0 on.
    pub table: &'static [S::Value],
}

impl<S: Ring> Powers<S> {
    /// The table reaches `exponent`, unless that is past [`MOST_POWERS`].
    #[inline]
    pub fn up_to(exponent: usize) -> Self {
        let key = S::key();
        let table = match exponent {
            0..=1023 => &key.powers[0],
            _ => Self::shared_table(exponent),
        };
        Self { key, table }
    }

    fn shared_table(exponent: usize) -> &'static [S::Value] {
        let mut table = S::shared().powers.lock().unwrap();
        if table.len() <= exponent.min(MOST_POWERS - 1) {
            // Older tables may still be in use. Doubling keeps them all smaller than the new one.
            let rows = (exponent.max(2 * table.len()) / 1024 + 1).min(MOST_POWERS / 1024);
            let (key, mut powers) = (S::key(), Vec::with_capacity(rows * 1024));
            for row in 0..rows {
                let first = key.pow(row * 1024);
                powers.extend(key.powers[0].iter().map(|&power| S::mul(power, first)));
            }
            *table = powers.leak();
        }
        *table
    }

    /// `base^n`.
    #[inline(always)]
    pub fn pow(self, n: usize) -> S::Value {
        match self.table.get(n) {
            Some(&power) => power,
            None => self.key.long_pow(n),
        }
    }
}
