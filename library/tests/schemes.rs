//! What the random schemes promise about keys and symbols.

#[macro_use]
mod common;

use common::{Letters, P61};
use polyroll::{Digest, DoubleMod, Mersenne127, Mersenne61, Mersenne61x2, Scheme};
use std::collections::BTreeSet;
use std::process::{Command, Output};

under_random_schemes!(all_short_sequences_differ_in_value);

fn all_short_sequences_differ_in_value<T: Letters, S: Scheme>(scheme: S) {
    let mut sequences: Vec<Vec<T>> = vec![vec![]];
    for i in 0..121 {
        sequences.extend(T::LETTERS.map(|letter| [&sequences[i][..], &[letter]].concat()));
    }
    let value = |sequence| Digest::with_scheme(sequence, scheme).value();
    assert_eq!(BTreeSet::from_iter(sequences.iter().map(value)).len(), 364);
}

#[test]
fn symbols_that_are_congruent_or_share_bits_differ() {
    fn check<S: Scheme>(scheme: S) {
        let moduli = [
            P61 as i128,
            1_000_000_007,
            1_000_000_009,
            1_000_000_016_000_000_063,
        ];
        let centers = moduli.into_iter().chain((0..=64).map(|bit| 1 << bit));
        let numbers: BTreeSet<i128> = centers
            .flat_map(|center| [center, -center, 3 * center])
            .flat_map(|center| center - 2..=center + 2)
            .filter(|number| (i64::MIN as i128..=u64::MAX as i128).contains(number))
            .collect();
        let value = |&number: &i128| match u64::try_from(number) {
            Ok(unsigned) => Digest::with_scheme(&[unsigned], scheme).value(),
            Err(_) => Digest::with_scheme(&[number as i64], scheme).value(),
        };
        let mut values = BTreeSet::from_iter(numbers.iter().map(value));
        assert_eq!(values.len(), numbers.len());
        assert!(values.insert(Digest::<S>::default().value()));
    }
    check(Mersenne61);
    check(Mersenne61x2);
    check(Mersenne127);
    check(DoubleMod);
}

#[test]
fn a_digest_depends_on_values_and_not_on_their_type() {
    macro_rules! agree {
        ($expected:expr, $value:expr, $($type:ty)*) => {
            $(assert_eq!(Digest::of(&[$value as $type; 70]), $expected);)*
        };
    }
    let letters = Digest::of(&"a".repeat(70));
    agree!(letters, 97_u8, u16 u32 u64 usize i8 i16 i32 i64 isize char);
    agree!(Digest::of(&[-5_i64; 70]), -5, i8 i16 i32 isize);
    agree!(Digest::of(&[0xff_u8; 70]), 0xff, u16 i64);
    agree!(Digest::of(&[true; 70]), 1, u8 i64);
    agree!(Digest::of(&[false; 70]), 0, u8 i64);
}

/// The hash of `[0, 0]` is base + 1, and that of `[2^24]` is radix + 1.
fn keys<S: Scheme>(scheme: S) -> [S::Value; 2] {
    [&[0, 0][..], &[1 << 24]].map(|probe| Digest::with_scheme(probe, scheme).value())
}

#[test]
fn the_parts_of_a_key_are_independent() {
    let halves = |keys: [u128; 2]| keys.map(|key| [key as u64, (key >> 64) as u64]).concat();
    let mut words = BTreeSet::from_iter(halves(keys(Mersenne61x2)));
    words.extend(keys(Mersenne61));
    assert!(words.iter().all(|word| (1 << 20..P61).contains(word)));
    words.extend(halves(keys(Mersenne127)));
    assert_eq!(words.len(), 10);
    let [base, radix] = keys(DoubleMod);
    assert!(base != radix && base >> 32 != base & 0xffff_ffff);
}

/// This test program again, running only `prints_its_keys`.
fn run_with_seed(seed: Option<&str>) -> Output {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--nocapture", "prints_its_keys"]);
    command.env_remove("POLYROLL_SEED");
    command.envs(seed.map(|seed| ("POLYROLL_SEED", seed)));
    command.output().unwrap()
}

fn keys_with_seed(seed: Option<&str>) -> Vec<u64> {
    let output = String::from_utf8(run_with_seed(seed).stderr).unwrap();
    output
        .split_whitespace()
        .map(|key| key.parse().unwrap())
        .collect()
}

#[test]
#[ignore = "the child process of the tests on POLYROLL_SEED"]
fn prints_its_keys() {
    let [base, double] = [keys(Mersenne61)[0], keys(DoubleMod)[0]];
    assert_eq!(
        base,
        std::thread::spawn(|| keys(Mersenne61)[0]).join().unwrap()
    );
    let wide = keys(Mersenne127)[0];
    let (high, low) = (double >> 32, double & 0xffff_ffff);
    eprintln!("{base} {high} {low} {} {}", wide >> 64, wide as u64);
}

#[test]
fn a_seed_replays_a_run() {
    assert_eq!(keys_with_seed(Some("7")), keys_with_seed(Some(" 7\r")));
    assert_ne!(keys_with_seed(Some("7")), keys_with_seed(Some("8")));
    assert_ne!(keys_with_seed(None), keys_with_seed(None));
    assert_ne!(keys_with_seed(Some("")), keys_with_seed(Some("")));
}

#[test]
fn a_malformed_seed_is_named() {
    let output = run_with_seed(Some("-1"));
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("POLYROLL_SEED must be a u64"));
}

#[test]
fn bases_spread_over_the_whole_field() {
    let runs = Vec::from_iter((0..48).map(|seed| keys_with_seed(Some(&seed.to_string()))));
    let limits = [P61, 1_000_000_007, 1_000_000_009, 1 << 63, u64::MAX];
    for (i, limit) in limits.into_iter().enumerate() {
        let quarters = BTreeSet::from_iter(runs.iter().map(|keys| keys[i] / (limit / 4)));
        assert_eq!(quarters, BTreeSet::from([0, 1, 2, 3]));
    }
}
