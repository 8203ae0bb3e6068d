//! The examples and the values that the API promises.
#![allow(clippy::useless_vec)]

use polyroll::{
    Digest, DoubleMod, Fixed, Mersenne127, Mersenne61, Mersenne61x2, RollingHash, Scheme, Wrapping,
};

#[test]
#[rustfmt::skip]
fn example() {
    let s = RollingHash::new("abracadabra");        // mod 2^61 - 1, random base
    let t = RollingHash::new(b"cadabra");
    assert_eq!(s.len(), 11);
    assert_eq!(s.get(0..4), s.get(7..));            // any RangeBounds<usize>
    assert_eq!(s.get(4..), t.get(..));              // digests of different texts compare
    assert_eq!(s.get(..4) + s.get(4..), Digest::of("abracadabra"));
    assert_eq!(Digest::of("ab").repeat(3), Digest::of("ababab"));
    assert_eq!(s.get(2..=4).len(), 3);

    assert_eq!(s.slice(0..).lcp(s.slice(7..)), 4);  // a slice is a Copy view
    assert!(s.slice(7..) < s.slice(0..));           // Ord is lexicographic, across texts too
    assert!(s.slice(..) < t.slice(..));
    let mut suffixes: Vec<usize> = (0..s.len()).collect();
    suffixes.sort_by_key(|&i| s.slice(i..));

    let numbers = RollingHash::new(&vec![-1_i64, 0, i64::MAX]);
    assert_ne!(numbers.get(0..1), numbers.get(1..2));

    let d = RollingHash::with_scheme("abracadabra", DoubleMod); // mod 10^9+7 and 10^9+9, random bases
    assert_eq!(d.slice(0..).lcp(d.slice(7..)), 4);

    let f = RollingHash::with_scheme("ABC", Fixed::<31, 1_000_000_007>); // textbook numbers
    assert_eq!(f.get(..).value(), 64_578);
}

#[test]
#[rustfmt::skip]
fn example_beyond_strings() {
    use polyroll::{Digest, Mersenne127, PathHash, Residue, Rope, TreeHash, XorHash, random_prime, random_u64};

    assert_eq!(random_u64((1, "a")), random_u64((1, "a")));     // of any `Hash` value, keyed per process
    assert_eq!(random_prime() >> 60, 1);                        // one per process, in 2^60..2^61

    let (x, n) = (Residue::base_pow(1), Residue::new);          // both take an i64
    assert_eq!(Residue::base_pow(-1) * x, n(1));
    assert_eq!(Residue::of(&[3, -4]), n(3) * x - n(4));         // linear in the symbols, falling powers
    assert_eq!(Residue::of(&[5, 6, 7]), Residue::of(&[0, 1, 2]) + Residue::ones(3) * n(5));

    let mut flags = Digest::new();                              // empty; needs no annotation
    flags.push_back(true);
    assert_eq!(flags, Digest::of(&[1]));

    let (mut a, mut b) = (Rope::with_scheme("a", Mersenne127), Rope::with_scheme("ab", Mersenne127));
    for _ in 0..80 {
        (a, b) = (b.clone(), b + a);                            // Fibonacci words, to 6·10^16 letters
    }
    assert_eq!(a.slice(..).lcp(b.slice(..)), a.len());
    assert_eq!(Rope::new("ab").repeat(500_000_000).len(), 1_000_000_000);

    let edges = [(0, 1), (1, 2), (1, 3)];
    let tree = TreeHash::new(&edges, 0);
    assert_eq!(tree.rerooted(2), tree.get(0));                  // the whole tree, hung from 2
    assert_eq!(tree.above(1), Some(tree.get(2)));               // all but 1's subtree, hung from 1's parent
    let paths = PathHash::new(&edges, "abca");                  // a symbol on each vertex
    assert_eq!(paths.get(2, 3), Digest::of("cba"));             // both ends included
    assert_eq!(paths.lcp((0, 2), (3, 0)), 2);

    let words = XorHash::new(&[1_u64, 2, 3, 1]);
    assert_eq!(words.get(0..2) ^ words.get(1..3), words.get(2..4));
}

#[test]
fn textbook_values() {
    const P: u64 = 1_000_000_007;
    fn value<S: Scheme>(symbols: &[u8], scheme: S) -> S::Value {
        let digest = Digest::with_scheme(symbols, scheme);
        assert_eq!(digest, RollingHash::with_scheme(symbols, scheme).get(..));
        digest.value()
    }
    assert_eq!(value(b"ABC", Fixed::<31, P>), 64_578);
    assert_eq!(value(b"rolling hash", Fixed::<131, P>), 79_570_992);
    assert_eq!(value(b"rolling hash", Fixed::<256, P>), 770_843_505);
    let ranks = b"rolling".map(|letter| letter - b'a' + 1);
    assert_eq!(value(&ranks, Fixed::<29791, 1_000_000_009>), 874_537_373);
    let digits = RollingHash::with_scheme(&[1, 2, 3, 4, 5], Fixed::<10, 97>);
    let windows = [0, 1, 2].map(|i| digits.get(i..i + 3).value());
    assert_eq!(windows, [26, 40, 54]);
}

fn collide<S: Scheme>(left: &str, right: &str, scheme: S) -> bool {
    Digest::with_scheme(left, scheme).value() == Digest::with_scheme(right, scheme).value()
}

#[test]
fn known_collisions_break_only_their_own_parameters() {
    let rows: Vec<&str> = include_str!("data/collisions.tsv")
        .lines()
        .skip(1)
        .collect();
    assert_eq!(rows.len(), 7);
    for row in rows {
        let [parameters, left, right] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not three columns: {row}");
        };
        assert_ne!(left, right);
        for pair in parameters.split(',') {
            let broken = match pair {
                "31:1000000007" => collide(left, right, Fixed::<31, 1_000_000_007>),
                "131:1000000007" => collide(left, right, Fixed::<131, 1_000_000_007>),
                "256:1000000007" => collide(left, right, Fixed::<256, 1_000_000_007>),
                "37:1000000009" => collide(left, right, Fixed::<37, 1_000_000_009>),
                "29791:1000000009" => collide(left, right, Fixed::<29791, 1_000_000_009>),
                "131:2305843009213693951" => collide(left, right, Fixed::<131, { (1 << 61) - 1 }>),
                "any-odd:18446744073709551616" => {
                    collide(left, right, Wrapping::<131>)
                        && collide(left, right, Wrapping::<0x9e37_79b9_7f4a_7c15>)
                }
                _ => panic!("unknown parameters {pair}"),
            };
            assert!(broken, "{pair}");
        }
        assert!(!collide(left, right, Mersenne61), "{parameters}");
        assert!(!collide(left, right, Mersenne61x2), "{parameters}");
        assert!(!collide(left, right, Mersenne127), "{parameters}");
        assert!(!collide(left, right, DoubleMod), "{parameters}");
    }
}

#[test]
fn versions_and_joined_slices() {
    use polyroll::{compare_joined, lcp_joined, Digest, PersistentHash, RollingHash};

    let s = RollingHash::new("abracadabra");
    assert_eq!(s.get(..4).replace(1, b'b', b'x'), Digest::of("axra")); // index, old symbol, new symbol; O(1)
    let (left, right) = ([s.slice(..2), s.slice(7..)], [s.slice(..4)]); // "ababra" and "abra", never built
    assert_eq!(lcp_joined(&left, &right), 2);
    assert!(compare_joined(&left, &right).is_lt());

    let mut history = PersistentHash::new("abca"); // version 0; the length is fixed
    let second = history.set(0, 3, b'b'); // version, index, symbol: a new version
    assert_eq!((second, history.symbol(0, 3)), (1, b'a'));
    assert_eq!(history.get(second, ..), Digest::of("abcb"));
    assert_eq!(history.lcp((0, ..), (second, ..)), 3);
    assert!(history.compare((0, ..), (second, 1..)).is_lt());
}
