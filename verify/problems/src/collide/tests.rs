use rand::RngExt;

use super::{CollideError, THUE_MORSE_ORDER, collide, polynomials, thue_morse, tree};

const MERSENNE: u128 = (1 << 61) - 1;
const WORD: u128 = 1 << 64;

/// Sums from the last letter with a = 1, unlike the code under test.
fn hash(text: &str, base: u128, modulus: u128) -> u128 {
    let (mut sum, mut power) = (0, 1);
    for letter in text.bytes().rev() {
        sum = (sum + u128::from(letter - b'a' + 1) * power) % modulus;
        power = power * (base % modulus) % modulus;
    }
    sum
}

/// Gives the length of the strings.
#[track_caller]
fn assert_broken(pairs: &[(u128, u128)]) -> usize {
    let [left, right] = collide(&polynomials(pairs)).unwrap();
    assert!(left != right && left.len() == right.len(), "{pairs:?}");
    let mut letters = left.bytes().chain(right.bytes());
    assert!(letters.all(|letter| letter.is_ascii_lowercase()));
    for &(base, modulus) in pairs {
        let [left, right] = [&left, &right].map(|text| hash(text, base, modulus));
        assert_eq!(left, right, "base {base} mod {modulus} of {pairs:?}");
    }
    left.len()
}

#[test]
fn textbook_parameters_fall_to_short_strings() {
    assert!(assert_broken(&[(31, 1_000_000_007)]) <= 8);
    assert!(assert_broken(&[(256, 998_244_353)]) <= 8);
    assert!(assert_broken(&[(31, 1_000_000_007), (37, 1_000_000_009)]) <= 256);
    assert!(assert_broken(&[(131, WORD)]) <= 1024);
    assert!(assert_broken(&[(131, MERSENNE)]) <= 8192);
}

#[test]
fn thue_morse_breaks_every_odd_base() {
    let [left, right] = thue_morse(THUE_MORSE_ORDER);
    for base in (1..2000).step_by(2).chain([WORD - 1, WORD - 3]) {
        assert_eq!(hash(&left, base, WORD), hash(&right, base, WORD), "{base}");
    }
}

#[test]
fn degenerate_bases_and_moduli() {
    let composite = 3_u128.pow(20) * 10_u128.pow(9);
    let small = [1, 2, 3, 4, 26, 97, 1 << 16];
    let large = [1 << 40, composite, MERSENNE, WORD - 1, WORD];
    for modulus in small.into_iter().chain(large) {
        let near_modulus = [modulus - 1, modulus, modulus + 1, modulus + 31];
        for base in [0, 1, 2, 6, 10, 256, u128::MAX]
            .into_iter()
            .chain(near_modulus)
        {
            assert_broken(&[(base, modulus)]);
        }
    }
}

#[test]
fn many_hashes_together() {
    assert_broken(&[]);
    assert_broken(&[(31, 1_000_000_007); 40]);
    assert_broken(&[31, 37, 41].map(|base| (base, 1_000_000_007)));
    assert_broken(&[31, 37, 41, 43].map(|base| (base, 998_244_353)));
    assert_broken(&[(131, MERSENNE), (137, MERSENNE)]);
    assert_broken(&[(131, WORD), (2, WORD), (0, 5), (31, 1_000_000_007)]);
}

#[test]
fn random_parameters() {
    let mut rng = crate::tests::seeded();
    for _ in 0..40 {
        let mut pair = || {
            let bits = rng.random_range(0..=64);
            (rng.random(), rng.random_range(1..=1_u128 << bits))
        };
        assert_broken(&[pair(), pair()]);
    }
}

#[test]
fn modulus_out_of_range() {
    for modulus in [0, WORD + 1] {
        let result = collide(&polynomials(&[(31, 97), (31, modulus)]));
        assert_eq!(result, Err(CollideError::Modulus(modulus)));
    }
}

#[test]
fn a_tree_that_is_too_small_gives_nothing() {
    assert_eq!(tree::attack(&polynomials(&[(131, MERSENNE)]), 64), None);
}
