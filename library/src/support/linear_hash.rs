//! A prefix table of linear hashes.

use crate::bounds::resolve;
use crate::mersenne61::Mersenne61;
use crate::residue::Residue;
use crate::scheme::RandomScheme;
use crate::symbol::{Numeric, Symbol};
use std::ops::RangeBounds;

/// A prefix table that gives the linear hash, [`Residue::of`], of any range of a sequence.
///
/// ```
/// use polyroll::{LinearHash, Residue};
/// let table = LinearHash::new(&[1, 2, 3, 5, 8]);
/// assert_eq!(table.get(..3) + table.get(1..4), table.get(2..));
/// assert_eq!(table.get(3..), Residue::of(&[5, 8]));
/// ```
#[derive(Clone, Debug)]
pub struct LinearHash<S: RandomScheme = Mersenne61> {
    /// The hash of each prefix, the empty one too.
    prefixes: Vec<Residue<S>>,
}

impl LinearHash {
    /// Builds the table of a string (by byte), slice, array or `Vec` under [`Mersenne61`], in O(n).
    pub fn new<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<S: RandomScheme> LinearHash<S> {
    /// Builds the table under the given scheme, in O(n).
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().collect()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.prefixes.len() - 1
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The linear hash of the symbols in `range`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Residue<S> {
        let (start, end) = resolve(range, self.len());
        let (before, whole) = (self.prefixes[start], self.prefixes[end]);
        Residue(S::key().tail(before.0, whole.0, end - start))
    }

    /// Appends a symbol, in amortised O(1).
    pub fn push(&mut self, symbol: impl Symbol) {
        self.extend([symbol]);
    }

    /// Keeps at most the first `len` symbols, in O(1).
    pub fn truncate(&mut self, len: usize) {
        self.prefixes.truncate(len.saturating_add(1));
    }
}

impl<S: RandomScheme> Default for LinearHash<S> {
    fn default() -> Self {
        let prefixes = vec![Residue::default()];
        Self { prefixes }
    }
}

/// Appends symbols, or references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> Extend<T> for LinearHash<S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        let mut hash = self.prefixes[self.len()];
        self.prefixes.extend(symbols.into_iter().map(|symbol| {
            hash = hash.followed_by(symbol);
            hash
        }));
    }
}

/// Builds the table of symbols, or of references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> FromIterator<T> for LinearHash<S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let mut table = Self::default();
        table.extend(symbols);
        table
    }
}
