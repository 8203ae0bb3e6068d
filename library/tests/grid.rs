//! Rectangle digests and search against comparing cells.

#[macro_use]
mod common;

use common::{assert_refuses, long_texts, random_range, random_text, rng, Letters};
use polyroll::{Digest, DigestSet, GridDigest, GridHash, RandomScheme};
use std::ops::Range;

under_random_schemes!(matches_direct_comparison);

fn matches_direct_comparison<T: Letters, S: RandomScheme>(scheme: S) {
    let mut rng = rng(1);
    let mut grids: Vec<Vec<Vec<T>>> = vec![vec![], vec![vec![]; 2]];
    for (height, width) in [(1, 1), (1, 9), (9, 1), (5, 7), (8, 3)] {
        for letters in 1..=3 {
            let row = |_| random_text(&mut rng, &T::LETTERS[..letters], width);
            grids.push((0..height).map(row).collect());
        }
    }
    let wrap = |text: Vec<T>| text.chunks(20).map(<[T]>::to_vec).collect();
    grids.extend(long_texts(300).into_iter().map(wrap));
    for cells in grids {
        let grid = GridHash::with_scheme(&cells, scheme);
        let (height, width) = (cells.len(), cells.first().map_or(0, Vec::len));
        assert_eq!((grid.height(), grid.width()), (height, width));
        let cut = |rows: Range<usize>, columns: Range<usize>| {
            Vec::from_iter(cells[rows].iter().map(|row| &row[columns.clone()]))
        };
        for _ in 0..10 {
            let (rows, columns) = (
                random_range(&mut rng, height),
                random_range(&mut rng, width),
            );
            let (h, w) = (rows.len(), columns.len());
            let digest = grid.get(rows.clone(), columns.clone());
            let pattern = cut(rows.clone(), columns.clone());
            assert_eq!((digest.height(), digest.width()), (h, w));
            if h > 0 {
                assert_eq!(digest, GridDigest::with_scheme(&pattern, scheme));
                assert_eq!(
                    grid.get_row(rows.start, columns),
                    Digest::with_scheme(pattern[0], scheme)
                );
            }
            let corners = (0..=height - h).flat_map(|i| (0..=width - w).map(move |j| (i, j)));
            let expected =
                Vec::from_iter(corners.filter(|&(i, j)| cut(i..i + h, j..j + w) == pattern));
            assert_eq!(Vec::from_iter(grid.find_all(digest)), expected);
            assert_eq!(grid.find(digest), Some(expected[0]));
        }
    }
}

#[test]
fn value_tells_shapes_and_positions_apart() {
    let mut values = DigestSet::default();
    for width in [1, 2, 4] {
        for bits in 0..16 {
            let cells = [0, 1, 2, 3].map(|i| bits >> i & 1);
            assert!(values.insert(GridDigest::of(cells.chunks(width)).value()));
        }
    }
}

#[test]
fn rows_of_any_kind() {
    let digest = GridDigest::of(["ab", "cd"]);
    let strings = vec![String::from("ab"), String::from("cd")];
    let chars = vec![vec!['a', 'b'], vec!['c', 'd']];
    assert_eq!(GridHash::new(&strings).digest(), digest);
    assert_eq!(GridHash::new(&chars).digest(), digest);
    assert_eq!(GridHash::new([[97_i64, 98], [99, 100]]).digest(), digest);
    let lines = GridHash::new("ab\r\ncd\r\n".lines());
    assert_eq!(format!("{lines:?}"), format!("GridHash({digest:?})"));
}

#[test]
fn empty_rectangles_keep_their_shape() {
    let grid = GridHash::new(["ab", "cd"]);
    assert_eq!(grid.get(..0, ..), grid.get(2.., ..));
    assert_ne!(grid.get(..0, ..), grid.get(.., ..0));
    assert_eq!(grid.get(1..1, 2..), GridDigest::default());
    assert_eq!(grid.find_all(GridDigest::default()).count(), 9);
    assert_eq!(<GridHash>::default().digest(), GridDigest::default());
}

#[test]
fn pattern_larger_than_the_grid() {
    let grid = GridHash::new(["aa", "aa"]);
    assert_eq!(grid.find(GridDigest::of(["aaa"])), None);
    assert_eq!(grid.find(GridDigest::of(["a"; 5])), None);
}

#[test]
fn misuse_is_refused() {
    let ragged = "row 2 has length 1, but row 0 has length 2";
    assert_refuses(ragged, || GridHash::new(["ab", "cd", "e"]));
    assert_refuses("row 1 has length 1", || GridDigest::of(["", "a"]));
    let grid = GridHash::new(["abc", "def"]);
    assert_refuses("range 0..3 is not valid for length 2", || grid.get(..3, ..));
    assert_refuses("range 0..4 is not valid for length 3", || grid.get(.., ..4));
    assert_refuses("range 2..3 is not valid for length 2", || {
        grid.get_row(2, ..)
    });
}
