//! Products among numbers too long for any integer type.
//!
//! Input: a list of up to 1,000 positive integers, each of up to 1,000 digits.
//!
//! Output: the number of triples of indices (i, j, k), equal ones too, with Aᵢ·Aⱼ = Aₖ.

use std::collections::BTreeMap;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "huge_products",
    statement: "Count the triples with a·b = c among numbers of up to 1,000 digits.",
    recipes: &[
        Named("short", |rng| with_products(rng, 30, 1)),
        Named("long_factors", |rng| with_products(rng, 1000, 55)),
        Named("all_ones", |_| counted([1; 1000])),
        Named("powers_of_ten", |_| {
            counted((0..1000).map(|zeros| format!("1{}", "0".repeat(zeros))))
        }),
        Named("collide_known_moduli", |_| near_products()),
    ],
    ..Problem::solved_by(solve)
};

/// Digits in base [`LIMB`], the lowest first and the highest not zero.
type Number = Vec<u64>;

const LIMB: u64 = 1_000_000_000;

fn parse(text: &str) -> Number {
    let limb = |digits: &[u8]| digits.iter().fold(0, |n, d| 10 * n + u64::from(d - b'0'));
    text.as_bytes().rchunks(9).map(limb).collect()
}

fn show(number: &Number) -> String {
    let limbs = number.iter().rev().map(|limb| format!("{limb:09}"));
    String::from_iter(limbs).trim_start_matches('0').to_owned()
}

fn product(a: &[u64], b: &[u64]) -> Number {
    let mut result = vec![0; a.len() + b.len()];
    for (i, x) in a.iter().enumerate().filter(|&(_, &x)| x > 0) {
        let mut carry = 0;
        for (j, y) in b.iter().enumerate() {
            let sum = result[i + j] + x * y + carry;
            (result[i + j], carry) = (sum % LIMB, sum / LIMB);
        }
        result[i + b.len()] = carry;
    }
    result.pop_if(|highest| *highest == 0);
    result
}

/// Makes `count` numbers: a fifth are factors, the rest their products, half with a limb changed.
fn with_products(rng: &mut Random, count: usize, limbs: usize) -> String {
    let factor = |_| Vec::from_iter((0..limbs).map(|_| rng.random_range(1..LIMB)));
    let mut numbers = Vec::from_iter((0..count / 5).map(factor));
    while numbers.len() < count {
        let [a, b] = [(); 2].map(|()| &numbers[rng.random_range(0..count / 5)]);
        let mut c = product(a, b);
        if rng.random() {
            c[rng.random_range(0..limbs)] = rng.random_range(1..LIMB);
        }
        numbers.push(c);
    }
    counted(numbers.iter().map(show))
}

/// 2, 3, and a number that is 6 modulo each of the usual moduli.
fn near_products() -> String {
    let primes = [998_244_353, 1_000_000_007, 1_000_000_009].into_iter();
    let moduli = primes.chain([(1 << 61) - 1, 1 << 64, (1 << 127) - 1]);
    let times = |all: Number, modulus: u128| product(&all, &parse(&modulus.to_string()));
    let multiple = show(&moduli.fold(vec![1], times));
    counted(["2", "3", &format!("{multiple}6")])
}

/// Long multiplication of every pair that is not too long to match.
fn solve(input: &mut Input) -> String {
    let mut counts = BTreeMap::<Number, u64>::new();
    for number in input.list(|input| parse(input.word())) {
        *counts.entry(number).or_default() += 1;
    }
    let longest = counts.keys().map(Vec::len).max().unwrap_or(0);
    let mut triples = 0;
    for (a, a_count) in &counts {
        let short_enough = counts.iter().filter(|b| a.len() + b.0.len() <= longest + 1);
        for (b, b_count) in short_enough {
            triples += a_count * b_count * counts.get(&product(a, b)).unwrap_or(&0);
        }
    }
    line([triples])
}

#[test]
fn answer_matches_native_integers() {
    let powers = |base: u128| (0..24).map(move |exponent| base.pow(exponent));
    let numbers = Vec::from_iter([2, 10, 20, 39].into_iter().flat_map(powers));
    let mut triples = 0;
    for a in &numbers {
        for product in numbers.iter().filter_map(|b| b.checked_mul(*a)) {
            triples += numbers.iter().filter(|&&c| c == product).count();
        }
    }
    assert_eq!(PROBLEM.answer(&counted(&numbers)), line([triples]));
}
