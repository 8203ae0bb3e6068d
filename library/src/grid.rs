//! The digest of any rectangle of a grid in O(1), and two-dimensional pattern search.
//!
//! Use it to compare or find rectangles in a grid: O(1) a query.
//!
//! Rows and columns have independent random bases, so a cell's weight tells both of its
//! coordinates, and no transposed or reshaped rectangle collides by design. The digest of no rows
//! is `GridDigest::new()`.
//!
//! ```
//! use polyroll::{GridDigest, GridHash};
//!
//! let grid = GridHash::new(["abab", "baba", "abab"]);
//! assert_eq!(grid.get(0..2, 0..2), grid.get(1..3, 1..3));
//! assert_ne!(grid.get(0..1, 0..4), grid.get(0..2, 0..2));
//!
//! let pattern = GridDigest::of(["ab", "ba"]);
//! assert!(grid.find_all(pattern).eq([(0, 0), (0, 2), (1, 1)]));
//! ```
//!
//! # Cost
//!
//! O(HW) time and one hash a cell to build, O(1) a digest, and O(HW) a search, whatever the size
//! of the pattern and the number of matches.
//!
//! # Collision bound
//!
//! Rectangles of different shapes are never equal. Two different ones of h × w differ by a
//! polynomial of total degree about h + w, and collide with probability at most ε(h + w): about
//! (h + w) / 2^61 by default. A search does **not** confirm its matches. It misses none, and
//! reports a false one with probability at most HW·ε(h + w): 9·10⁻¹⁰ for a grid of 1000 × 1000.
//!
//! # Limits
//!
//! Random schemes only, since `Fixed` names one base. All rows must have one length, and strings
//! are measured in bytes. A grid without rows has width 0.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::powers::Powers;
use crate::scheme::RandomScheme;
use crate::symbol::Symbol;
use std::{fmt, ops::RangeBounds};

/// The hash and shape of a rectangle. Its order is arbitrary.
///
/// An empty rectangle keeps its shape: 0 × 2 is not 2 × 0, and the default is 0 × 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GridDigest<S: RandomScheme = Mersenne61> {
    value: S::Value,
    height: usize,
    width: usize,
}

impl GridDigest {
    /// The digest of the 0 × 0 rectangle under [`Mersenne61`], in O(1).
    ///
    /// ```
    /// use polyroll::{GridDigest, GridHash};
    /// assert_eq!(GridDigest::new(), GridHash::new(["ab"]).get(..0, ..0));
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Hashes whole rows under [`Mersenne61`], in O(hw).
    ///
    /// # Panics
    ///
    /// If the rows differ in length.
    #[track_caller]
    pub fn of<T: Symbol>(rows: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        Self::with_scheme(rows, Mersenne61)
    }
}

impl<S: RandomScheme> GridDigest<S> {
    /// As [`GridDigest::of`], under the given scheme, in O(hw).
    #[track_caller]
    pub fn with_scheme<T: Symbol>(
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
        scheme: S,
    ) -> Self {
        GridHash::with_scheme(rows, scheme).digest()
    }

    /// The hash as an integer, in O(1). It is 0 for every empty rectangle.
    pub fn value(&self) -> S::Value {
        self.value
    }

    /// The number of rows, in O(1).
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns, in O(1).
    pub fn width(&self) -> usize {
        self.width
    }
}

/// The hashes of all rectangles that start at a grid's top left corner.
#[derive(Clone)]
pub struct GridHash<S: RandomScheme = Mersenne61> {
    width: usize,
    /// By rows, `height + 1` of `width + 1` each.
    corners: Vec<S::Value>,
    /// The powers of the vertical base, up to the height.
    powers: Vec<S::Value>,
    /// The powers of the horizontal base, which is the scheme's.
    across: Powers<S>,
}

impl GridHash {
    /// Builds the table under [`Mersenne61`], in O(HW). Rows may come from a `&Vec<Vec<T>>`, a
    /// `&Vec<String>`, an array or any iterator, such as `text.lines()` or `cells.chunks(width)`.
    ///
    /// # Panics
    ///
    /// If the rows differ in length.
    #[track_caller]
    pub fn new<T: Symbol>(rows: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        Self::with_scheme(rows, Mersenne61)
    }
}

impl<S: RandomScheme> GridHash<S> {
    /// As [`GridHash::new`], under the given scheme, in O(HW).
    #[track_caller]
    pub fn with_scheme<T: Symbol>(
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
        _scheme: S,
    ) -> Self {
        let (key, base) = (S::key(), S::sample("grid"));
        let mut rows = rows.into_iter().peekable();
        let width = rows.peek().map_or(0, |row| row.as_ref().len());
        let (mut corners, mut powers) = (vec![S::lift(0); width + 1], vec![S::lift(1)]);
        corners.reserve_exact(rows.size_hint().0 * (width + 1));
        for (i, row) in rows.enumerate() {
            let (len, mut hash) = (row.as_ref().len(), S::lift(0));
            assert!(
                len == width,
                "row {i} has length {len}, but row 0 has length {width}"
            );
            corners.extend_from_within(corners.len() - (width + 1)..);
            let cells = corners[(i + 1) * (width + 1) + 1..].iter_mut();
            for (corner, symbol) in cells.zip(row.as_ref()) {
                hash = key.append(hash, symbol);
                *corner = S::mul_add(*corner, base, hash);
            }
            powers.push(S::mul(powers[i], base));
        }
        Self {
            width,
            corners,
            powers,
            across: Powers::up_to(width),
        }
    }

    /// The number of rows, in O(1).
    pub fn height(&self) -> usize {
        self.powers.len() - 1
    }

    /// The number of columns, in O(1).
    pub fn width(&self) -> usize {
        self.width
    }

    /// The digest of the whole grid, in O(1).
    pub fn digest(&self) -> GridDigest<S> {
        self.get(.., ..)
    }

    /// The digest of the rectangle where `rows` and `columns` cross, in O(1).
    ///
    /// # Panics
    ///
    /// If a range is reversed or out of bounds.
    #[inline(always)]
    #[track_caller]
    pub fn get(
        &self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> GridDigest<S> {
        let (top, bottom) = resolve(rows, self.height());
        let (left, right) = resolve(columns, self.width);
        let (height, width) = (bottom - top, right - left);
        let corner = |row: usize, column: usize| self.corners[row * (self.width + 1) + column];
        let (down, across) = (self.powers[height], self.across.at(width));
        let band = |column| S::mul_sub(corner(top, column), down, corner(bottom, column));
        let value = S::mul_sub(band(left), across, band(right));
        GridDigest {
            value,
            height,
            width,
        }
    }

    /// The digest of part of one row as a sequence, in O(1).
    ///
    /// # Panics
    ///
    /// If the row is out of bounds, or the range is reversed or out of bounds.
    ///
    /// ```
    /// use polyroll::{Digest, GridHash};
    /// assert_eq!(GridHash::new(["abc", "def"]).get_row(1, 1..), Digest::of("ef"));
    /// ```
    #[track_caller]
    pub fn get_row(&self, row: usize, columns: impl RangeBounds<usize>) -> Digest<S> {
        let GridDigest { value, width, .. } = self.get(row..=row, columns);
        Digest { value, len: width }
    }

    /// The first match of [`find_all`](Self::find_all), in O(HW).
    pub fn find(&self, pattern: GridDigest<S>) -> Option<(usize, usize)> {
        self.find_all(pattern).next()
    }

    /// The (row, column) of the top left corner of each rectangle whose digest is `pattern`, in
    /// reading order and overlapping ones too, in O(HW) for all. Matches are not confirmed.
    ///
    /// An empty pattern matches wherever its shape fits, and one that is too large nowhere.
    pub fn find_all(&self, pattern: GridDigest<S>) -> impl Iterator<Item = (usize, usize)> + '_ {
        let (height, width) = (pattern.height, pattern.width);
        let starts = |outer: usize, inner| 0..(outer + 1).saturating_sub(inner);
        starts(self.height(), height)
            .flat_map(move |top| starts(self.width, width).map(move |left| (top, left)))
            .filter(move |&(top, left)| self.get(top..top + height, left..left + width) == pattern)
    }
}

impl<S: RandomScheme> Default for GridHash<S> {
    fn default() -> Self {
        Self::with_scheme(None::<&[u8]>, S::default())
    }
}

impl<S: RandomScheme> fmt::Debug for GridHash<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GridHash").field(&self.digest()).finish()
    }
}
