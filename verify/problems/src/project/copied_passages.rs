//! Winnowing's guarantee as a problem: no shared passage of the stated length may be missed.
//!
//! Input: K, S, T; up to 3·10^5 letters each. No K letters in a row occur twice in S.
//!
//! Output: the sorted list of `i j n`, with n ≥ K, where the n letters of S from i equal those of T
//! from j and the match cannot be extended either way.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "copied_passages",
    statement: "List every maximal passage of at least a stated length that two texts share.",
    recipes: &[
        Named("short", |rng| copied(rng, 300, 26, 6, 20)),
        Named("barely_long_enough", |rng| copied(rng, MAX, 26, 30, 2)),
        Named("two_letters", |rng| copied(rng, MAX, 2, 80, 100)),
        Named("long_passages", |rng| copied(rng, MAX, 26, 1_000, 20_000)),
        EachAttack(|rng, pair| line([3000]) + &lines(buried(rng, pair, MARGINS[1]))),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 300_000;

/// A case whose second text joins pieces of the first, each of about `least` to `least + extra`
/// letters. The first is random enough that no `least` letters occur twice in it.
fn copied(rng: &mut Random, len: usize, letters: u8, least: usize, extra: usize) -> String {
    let source = texts::random(rng, len, letters);
    let mut copy = source[len - least..].to_owned();
    while copy.len() + 2 * least + extra + 3 < len {
        let width = least - 2 + texts::any_scale(rng, extra + 2);
        let start = rng.random_range(0..=len - width);
        copy += &texts::random(rng, 3, letters);
        copy += &source[start..start + width];
    }
    copy += &source[..least];
    format!("{least}\n{source}\n{copy}\n")
}

fn solve(input: &mut Input) -> String {
    let (least, first, second) = (input.size(), input.word(), input.word());
    let suffixes = Suffixes::new(&format!("{first}#{second}"));
    let (first, second) = (first.as_bytes(), second.as_bytes());
    let mut passages = Vec::new();
    for starts in suffixes.groups(least) {
        for &i in starts.iter().filter(|&&i| i < first.len()) {
            for j in starts.iter().filter_map(|j| j.checked_sub(first.len() + 1)) {
                if i == 0 || j == 0 || first[i - 1] != second[j - 1] {
                    passages.push([i, j, common_prefix(&first[i..], &second[j..])]);
                }
            }
        }
    }
    passages.sort_unstable();
    counted(passages.into_iter().map(words))
}

#[test]
fn answer_matches_trying_every_pair_of_starts() {
    for (n, pair) in small_texts().windows(2).enumerate() {
        let (least, first, second) = (1 + n % 4, &pair[0], &pair[1]);
        let mut naive = Vec::new();
        for (i, j) in (0..first.len()).flat_map(|i| (0..second.len()).map(move |j| (i, j))) {
            let letters = first[i..].bytes().zip(second[j..].bytes());
            let len = letters.take_while(|(a, b)| a == b).count();
            if len >= least && (i.min(j) == 0 || first[i - 1..i] != second[j - 1..j]) {
                naive.push(format!("{i} {j} {len}"));
            }
        }
        let input = format!("{least} {first} {second}");
        assert_eq!(PROBLEM.answer(&input), counted(&naive));
    }
}
