//! XORed digests and slices against XORing the symbols themselves.

mod common;

use common::{assert_refuses, naive_lcp, random_range, rng, texts, Letters};
use polyroll::{random_u64, Digest, DynamicHash, Gf64, Rope, XorHash};
use rand::RngExt;
use std::collections::BTreeSet;
use std::ops::BitXor;

fn xor<T: Copy + BitXor<Output = T>>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).map(|(&a, &b)| a ^ b).collect()
}

#[test]
fn digests_and_slices_match_the_symbols() {
    fn check<T: Letters + BitXor<Output = T>>() {
        let mut rng = rng(1);
        for text in texts::<T>(2000) {
            let table = XorHash::new(&text);
            for _ in 0..20 {
                let i = random_range(&mut rng, text.len());
                let start = rng.random_range(0..=text.len() - i.len());
                let (j, k) = (start..start + i.len(), random_range(&mut rng, text.len()));
                let (a, b) = (xor(&text[i.clone()], &text[j.clone()]), &text[k.clone()]);
                let (x, y) = (
                    table.slice(i.clone()) ^ table.slice(j.clone()),
                    table.slice(k),
                );

                let mut assigned = table.get(i.clone());
                assigned ^= table.get(j.clone());
                let digests = [table.get(i) ^ table.get(j.clone()), assigned, x.digest()];
                assert_eq!(digests, [Digest::with_scheme(&a, Gf64); 3]);
                assert_eq!((x.to_vec(), x.is_empty()), (a.clone(), a.is_empty()));
                assert_eq!(x.lcp(y), naive_lcp(&a, b));
                assert_eq!(x.lcs(y), naive_lcp(a.iter().rev(), b.iter().rev()));
                assert_eq!(x.partial_cmp(&y), a[..].partial_cmp(b));
                assert_eq!(y.cmp(&table.slice(j.clone())), b.cmp(&text[j]));
                assert_eq!([x == y, random_u64(x) == random_u64(y)], [a == b; 2]);

                let inner = random_range(&mut rng, a.len());
                assert_eq!(x.slice(inner.clone()).to_vec(), a[inner.clone()]);
                assert_eq!(x.get(inner.clone()), a[inner].iter().collect());
            }
        }
    }
    check::<u8>();
    check::<i64>();
    check::<u64>();
}

#[test]
fn finds_a_difference_at_every_distance() {
    const SIDE: usize = 3000;
    let mut rng = rng(2);
    let [a, b] = [(); 2].map(|()| Vec::from_iter((0..=2 * SIDE).map(|_| rng.random::<i64>())));
    let mut c = xor(&a, &b);
    c[SIDE] ^= i64::MIN;
    let tables = [&a, &b, &c].map(XorHash::new);
    for distance in (0..600).chain((600..=SIDE).step_by(55)) {
        let [x, y, z] = [0, 1, 2].map(|i| tables[i].slice(SIDE - distance..));
        assert_eq!((x ^ y).lcp(z), distance);
        assert_eq!((x ^ y ^ z ^ x).lcp(x), distance);
        assert_eq!((x ^ y) < z, (a[SIDE] ^ b[SIDE]) < c[SIDE]);
        assert_eq!((x ^ y ^ z).symbol(distance), i64::MIN);
        let [x, y, z] = [0, 1, 2].map(|i| tables[i].slice(..=SIDE + distance));
        assert_eq!((x ^ z).slice(9..).lcs(y), distance.min(SIDE + distance - 8));
    }
}

#[test]
fn no_short_sequences_share_a_value() {
    let value = |symbols: &Vec<i64>| Digest::with_scheme(symbols, Gf64).value();
    let mut sequences = vec![vec![]];
    for i in 0..341 {
        sequences.extend([0, 1, -1, -2].map(|last| [&sequences[i][..], &[last]].concat()));
    }
    let mut values = BTreeSet::from_iter(sequences.iter().map(value));
    assert_eq!(values.len(), sequences.len());
    assert!(values.insert(Digest::with_scheme(&[u64::MAX], Gf64).value()));
}

#[test]
fn every_bit_of_a_symbol_counts() {
    let symbols = (0..64).map(|bit| 1_u64 << bit).chain([0]);
    let digests = symbols.map(|symbol| Digest::with_scheme(&[symbol], Gf64));
    assert_eq!(BTreeSet::from_iter(digests).len(), 65);
}

#[test]
fn thue_morse_words_differ() {
    let [mut a, mut b] = [[false], [true]].map(|bit| Digest::with_scheme(&bit, Gf64));
    for _ in 0..40 {
        (a, b) = (a + b, b + a);
        assert_ne!(a, b);
        assert_eq!(a ^ b, Digest::with_scheme(&[1], Gf64).repeat(a.len()));
    }
}

#[test]
fn other_structures_give_the_same_digests() {
    for text in texts::<i64>(300) {
        let (table, middle) = (XorHash::new(&text), text.len() / 2);
        let back = table.get(middle..);
        assert_eq!(DynamicHash::with_scheme(&text, Gf64).get(middle..), back);
        assert_eq!(Rope::with_scheme(&text, Gf64).get(middle..), back);
        assert_eq!(table.get(..).strip_suffix(back), table.get(..middle));
    }
}

#[test]
fn edits_match_a_vec() {
    let mut rng = rng(3);
    let (mut table, mut twin) = (XorHash::default(), Vec::new());
    for _ in 0..400 {
        let more = &u64::LETTERS[rng.random_range(0..3)..];
        match rng.random_range(0..7) {
            0 => (table.push(more[0]), twin.push(more[0])).0,
            1 => (table.extend_from_slice(more), twin.extend(more)).0,
            2 => (table.extend(more.to_vec()), twin.extend(more)).0,
            3 => (table.extend(more), twin.extend(more)).0,
            4 => (table.truncate(more.len()), twin.truncate(more.len())).0,
            _ => assert_eq!(table.pop(), twin.pop()),
        }
        assert_eq!(table.symbols(), twin);
        assert_eq!(table.is_empty(), twin.is_empty());
        assert_eq!(Vec::from_iter((0..table.len()).map(|i| table[i])), twin);
        assert_eq!(table.get(..), XorHash::from_iter(twin.clone()).get(..));
    }
}

#[test]
fn debug_shows_the_symbols() {
    let table = XorHash::new(&[1, 3]);
    let mixed = table.slice(..1) ^ table.slice(1..);
    assert_eq!(format!("{table:?} {mixed:?}"), "[1, 3] [2]");
}

#[test]
fn misuse() {
    let table = XorHash::new("abcde");
    let (short, long) = (table.slice(..2), table.slice(2..));
    let message = "cannot XOR lengths 2 and 3";
    assert_refuses(message, || short ^ long);
    assert_refuses(message, || short.digest() ^ long.digest());
    assert_refuses(message, || [short.digest()][0] ^= long.digest());
    assert_refuses("range 2..6 is not valid for length 5", || table.get(2..6));
    assert_refuses("range 6..5 is not valid for length 5", || table.slice(6..));
    assert_refuses("range 0..3 is not valid for length 2", || short.get(..3));
    assert_refuses("index 2 is not valid for length 2", || short.symbol(2));
    assert_refuses("the len is 5 but the index is 5", || table[5]);
}
