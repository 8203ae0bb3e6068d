//! Random words against the values that they stand for, and the random prime.

mod common;

use polyroll::{random_prime, random_u64, Digest, RandomModulus, Residue, RollingHash};
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::hash::{Hash, Hasher};
use std::num::IntErrorKind;
use std::process::Command;

#[track_caller]
fn assert_all_differ(words: impl IntoIterator<Item = u64>) {
    let words = Vec::from_iter(words);
    assert_eq!(BTreeSet::from_iter(&words).len(), words.len());
}

#[test]
fn a_zobrist_hash_matches_a_set() {
    let mut rng = common::rng(1);
    let (mut hash, mut set) = (0, BTreeSet::new());
    let (mut by_hash, mut by_set) = (BTreeMap::new(), BTreeMap::new());
    for step in 0..3000 {
        let cell = (rng.random_range(-1..2), rng.random_range(-1..2));
        hash ^= random_u64(cell);
        if !set.insert(cell) {
            set.remove(&cell);
        }
        let first_seen = by_set.entry(set.clone()).or_insert(step);
        assert_eq!(by_hash.entry(hash).or_insert(step), first_seen);
    }
}

#[test]
fn an_integer_counts_by_its_value() {
    macro_rules! agree {
        ($value:expr, $($type:ty)*) => {
            $(assert_eq!(random_u64($value as $type), random_u64($value as i128));)*
        };
    }
    agree!(97_u8, u16 u32 u64 u128 usize i8 i16 i32 i64 isize char);
    agree!(255_i32, u8);
    agree!(-5_i128, i8 i16 i32 i64 isize);
    assert_all_differ([
        random_u64(-1),
        random_u64(u8::MAX),
        random_u64(u16::MAX),
        random_u64(u32::MAX),
        random_u64(u64::MAX),
        random_u64(u128::MAX),
        random_u64(u128::MAX - 1),
        random_u64(i128::MIN),
        random_u64(1_u128 << 127),
    ]);
}

#[test]
fn equal_values_agree_however_they_are_stored() {
    assert_eq!(random_u64("ab"), random_u64(String::from("ab")));
    assert_eq!(random_u64([1, 2]), random_u64(vec![1, 2]));
    let mut wrapped = VecDeque::from([2, 3]);
    wrapped.push_front(1);
    assert_eq!(random_u64(wrapped), random_u64(VecDeque::from([1, 2, 3])));
    let text = RollingHash::new("abab");
    assert_eq!(random_u64(text.get(2..)), random_u64(Digest::of("ab")));
}

#[test]
fn values_with_the_same_bytes_differ() {
    /// Writes its parts with nothing between them.
    struct Parts(&'static [&'static str]);
    impl Hash for Parts {
        fn hash<H: Hasher>(&self, state: &mut H) {
            self.0.iter().for_each(|part| state.write(part.as_bytes()));
        }
    }
    let parts: [&[&str]; 6] = [&[], &[""], &["", ""], &["abc"], &["ab", "c"], &["a", "bc"]];
    assert_all_differ(parts.map(Parts).map(random_u64));
    assert_all_differ(["", "\0", "a", "a\0", "\0a", "a\0\0\0\0\0\0\0"].map(random_u64));
    assert_all_differ([vec![], vec![0], vec![0, 0], vec![0, 1], vec![1]].map(random_u64));
    assert_all_differ([
        random_u64(0_u16),
        random_u64((0_u8, 0_u8)),
        random_u64(""),
        random_u64(u8::MAX),
    ]);
}

#[test]
fn each_bit_of_consecutive_numbers_is_balanced() {
    let words = Vec::from_iter((0..4000).map(random_u64));
    for bit in 0..64 {
        let ones = words.iter().filter(|&word| word >> bit & 1 == 1).count();
        assert!((1750..2250).contains(&ones), "bit {bit}: {ones}");
    }
}

#[test]
fn a_word_does_not_show_the_base() {
    let base = Residue::base_pow(1).value();
    assert_ne!(random_u64("base") % (common::P61 - 3) + 2, base);
    assert_ne!(Residue::random("base").value(), base);
}

#[test]
#[ignore = "the child process of the test on seeds"]
fn prints_its_draws() {
    let prime = random_prime();
    assert_eq!(prime, std::thread::spawn(random_prime).join().unwrap());
    // Fermat's test, which shares nothing with the search.
    let two = Residue::<RandomModulus>::from(2);
    assert_eq!(two.pow(prime), two);
    eprintln!("{prime} {}", random_u64(0));
}

#[test]
fn draws_follow_the_seed_and_primes_fill_their_range() {
    let draws = |seed: &str| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--ignored", "--nocapture", "prints_its_draws"]);
        let output = command.env("POLYROLL_SEED", seed).output().unwrap();
        let text = String::from_utf8(output.stderr).unwrap();
        Vec::from_iter(text.split_whitespace().map(|n| n.parse::<u64>().unwrap()))
    };
    let runs = Vec::from_iter((0..32).map(|seed| draws(&seed.to_string())));
    assert_eq!(runs[7], draws("7"));
    assert_all_differ([runs.concat(), draws(""), draws("")].concat());
    let quarters = BTreeSet::from_iter(runs.iter().map(|run| run[0] >> 58));
    assert_eq!(quarters, BTreeSet::from([4, 5, 6, 7]));
}

fn parse(text: &str) -> Residue<RandomModulus> {
    text.parse().unwrap()
}

#[test]
fn parsed_numbers_match_their_remainders() {
    let mut rng = common::rng(2);
    let prime = random_prime() as i128;
    for bits in 0..128 {
        let number = rng.random::<i128>() >> bits;
        for text in [format!("{number}"), format!("{number:+050}")] {
            assert_eq!(parse(&text).value() as i128, number.rem_euclid(prime));
        }
    }
    assert_eq!([parse("-0"), parse(&prime.to_string())], [parse("0"); 2]);
}

#[test]
fn multiples_of_the_known_moduli_are_not_zero() {
    let moduli = [common::P61 as i128, i128::MAX, 1 << 64, 1_000_000_007];
    for modulus in moduli {
        assert_ne!(parse(&modulus.to_string()), Residue::default());
    }
}

#[test]
fn text_that_is_no_number() {
    let error = |text: &str| text.parse::<Residue<RandomModulus>>().unwrap_err();
    assert_eq!(error("").kind(), &IntErrorKind::Empty);
    for text in ["-", "+", "--1", "+-1", "1+1", "1 ", "1.5", "1e9", "１", "é"] {
        assert_eq!(error(text).kind(), &IntErrorKind::InvalidDigit, "{text}");
    }
}
