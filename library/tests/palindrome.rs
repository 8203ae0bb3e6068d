//! Palindrome queries against reversing the symbols.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, rng, texts, Letters};
use polyroll::{Digest, Palindromes, Scheme};
use std::{cmp::Reverse, ops::Range};

under_all_schemes!(matches_direct_reversal);

fn expand<T: Eq>(text: &[T], center: usize) -> Range<usize> {
    let (mut start, mut end) = (center / 2 + center % 2, center / 2 + 1);
    while start > 0 && end < text.len() && text[start - 1] == text[end] {
        (start, end) = (start - 1, end + 1);
    }
    start..end
}

fn matches_direct_reversal<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(8);
    for text in texts::<T>(800) {
        let table = Palindromes::with_scheme(&text, scheme);
        assert_eq!(
            (table.len(), table.is_empty()),
            (text.len(), text.is_empty())
        );
        assert_eq!(table.as_rolling_hash().symbols(), text);
        for _ in 0..10 {
            let range = random_range(&mut rng, text.len());
            let part = &text[range.clone()];
            assert_eq!(table.slice(range.clone()).symbols(), part);
            assert_eq!(table.get(range.clone()), Digest::with_scheme(part, scheme));
            assert_eq!(
                table.get_reversed(range.clone()),
                part.iter().rev().collect()
            );
            assert_eq!(
                table.is_palindrome(range),
                part.iter().eq(part.iter().rev())
            );
        }
        let centers = 0..(2 * text.len()).saturating_sub(1);
        let longest = Vec::from_iter(centers.clone().map(|center| expand(&text, center)));
        assert_eq!(
            Vec::from_iter(centers.map(|c| table.longest_at(c))),
            longest
        );
        assert!(table.lengths().eq(longest.iter().map(Range::len)));
        let first_longest = longest.into_iter().min_by_key(|range| Reverse(range.len()));
        assert_eq!(table.longest(), first_longest.unwrap_or(0..0));
    }
}

#[test]
fn misuse() {
    let table = Palindromes::new(&['a', 'b']);
    assert_eq!(format!("{table:?}"), "['a', 'b']");
    assert_refuses("centre 3 is not valid for length 2", || table.longest_at(3));
    assert_refuses("centre 0 is not valid", || {
        Palindromes::new("").longest_at(0)
    });
    assert_refuses("0..3 is not valid for length 2", || {
        table.is_palindrome(..3)
    });
    assert_refuses("0..3 is not valid for length 2", || table.get_reversed(..3));
    assert_refuses("0..3 is not valid for length 2", || table.get(..3));
    assert_refuses("0..3 is not valid for length 2", || table.slice(..3));
}
