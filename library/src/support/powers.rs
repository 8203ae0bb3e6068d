//! The list of powers that all tables of one scheme share, so that `get` takes one product.

use crate::{key::Key, scheme::Ring};
use std::{any::Any, sync::Mutex};

/// The most powers that are listed: 16 MiB of them. Longer ranges take two more products.
const MOST_POWERS: usize = 1 << 21;

/// A key, with a list of its base's powers from 0 on.
#[derive(Clone, Copy)]
pub struct Powers<S: Ring> {
    pub key: &'static Key<S>,
    pub list: &'static [S::Value],
}

impl<S: Ring> Powers<S> {
    /// The list reaches `exponent`, unless that is past [`MOST_POWERS`].
    #[inline]
    pub fn up_to(exponent: usize) -> Self {
        let key = S::key();
        let list = match exponent {
            0..=1023 => &key.powers[0],
            _ => Self::shared(exponent.min(MOST_POWERS - 1)),
        };
        Self { key, list }
    }

    fn shared(exponent: usize) -> &'static [S::Value] {
        // Rust has no generic `static`, so this one holds every scheme's lists, the newest first.
        static ALL: Mutex<Vec<Box<dyn Any + Send>>> = Mutex::new(Vec::new());
        let (mut all, key) = (ALL.lock().unwrap(), S::key());
        let known = all.iter().find_map(|any| any.downcast_ref::<Self>());
        let last = match known {
            Some(known) if exponent < known.list.len() => return known.list,
            // Older lists may still be in use. Doubling keeps their sum below the new one's length.
            Some(known) => MOST_POWERS.min(exponent.max(2 * known.list.len())),
            None => exponent | 1023,
        };
        let list = vec![S::lift(0); last + 1].leak();
        for (n, power) in list.iter_mut().enumerate() {
            *power = key.pow(n);
        }
        all.insert(0, Box::new(Self { key, list }));
        list
    }

    /// `base^n`.
    #[inline(always)]
    pub fn at(self, n: usize) -> S::Value {
        match self.list.get(n) {
            Some(&power) => power,
            None => self.key.long_pow(n),
        }
    }
}
