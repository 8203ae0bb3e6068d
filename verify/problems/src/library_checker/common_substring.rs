//! `longest_common_substring`, where any longest one is right.

use std::cmp::Ordering;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "longest_common_substring",
    statement: "Find a longest substring that two strings share.",
    origin: Origin::LibraryChecker,
    checker: Some(check),
    recipes: &[
        EachShape(500_000, two_texts),
        Named("nothing_shared", |_| lines(["abab", "cdc"])),
        EachAttack(near_copies),
    ],
    ..Problem::solved_by(solve)
};

/// Rotates the second text, since a shape with no randomness would give two equal ones.
fn two_texts(rng: &mut Random, shape: Shape, len: usize) -> String {
    let [first, second] = [(); 2].map(|()| shape(rng, len));
    let (head, tail) = second.split_at(rng.random_range(0..len));
    lines([first, format!("{tail}{head}")])
}

fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let parts = MARGINS.map(|margin| buried(rng, pair, margin));
    let text = |side: usize| parts.each_ref().map(|part| &*part[side]).concat();
    lines([format!("a{}a", text(0)), format!("bb{}b", text(1))])
}

fn solve(input: &mut Input) -> String {
    let (first, second) = (input.word(), input.word());
    let Suffixes { order, common } = Suffixes::new(&format!("{first}#{second}"));
    let mut best = [0; 4];
    for (pair, len) in order.windows(2).zip(common) {
        let (low, high) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        if low < first.len() && high > first.len() && len > best[1] - best[0] {
            let start = high - first.len() - 1;
            best = [low, low + len, start, start + len];
        }
    }
    line(best)
}

fn check(input: &[u8], actual: &[u8], expected: &[u8]) -> Result<(), Rejection> {
    let texts = Untrusted::given("input", input, |file| {
        Ok([file.word("S")?, file.word("T")?])
    })?;
    let best = Untrusted::given("expected output", expected, |file| shared_len(file, texts))?;
    let found = Untrusted::actual(actual, |file| shared_len(file, texts))?;
    match found.cmp(&best) {
        Ordering::Equal => Ok(()),
        Ordering::Less => Err(Rejection::WrongAnswer(format!(
            "the substring has length {found}, but the longest has {best}"
        ))),
        Ordering::Greater => Err(Rejection::CheckerFailure(format!(
            "the expected output has length {best}, but the solution found {found}"
        ))),
    }
}

/// Reads `a b c d`, and gives the length of the substring if both texts really have it there.
fn shared_len(file: &mut Untrusted, [first, second]: [&[u8]; 2]) -> Result<usize, String> {
    let mut place = |name, text: &[u8]| file.number(name, text.len());
    let (a, b) = (place("a", first)?, place("b", first)?);
    let (c, d) = (place("c", second)?, place("d", second)?);
    match (first.get(a..b), second.get(c..d)) {
        (Some(left), Some(right)) if left == right => Ok(left.len()),
        (Some(_), Some(_)) => Err(format!("S[{a}..{b}] and T[{c}..{d}] differ")),
        _ => Err(format!(
            "a range of `{a} {b} {c} {d}` ends before it starts"
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    const INPUT: &[u8] = b"abcxdef\ndefyabc\n";
    const EXPECTED: &[u8] = b"0 3 4 7\n";

    #[test]
    fn answer_matches_trying_every_range() {
        for pair in small_texts().windows(2) {
            let (first, second) = (&pair[0], &pair[1]);
            let best = ranges(first.len())
                .filter_map(|range| Some((range.clone(), second.find(&first[range])?)))
                .max_by_key(|(range, _)| range.len())
                .map_or([0; 4], |(r, at)| [r.start, r.end, at, at + r.len()]);
            let (input, best) = (lines(pair), line(best));
            let answer = PROBLEM.answer(&input);
            let verdict = check(input.as_bytes(), answer.as_bytes(), best.as_bytes());
            assert_eq!(verdict, Ok(()), "{input}");
        }
    }

    #[test]
    fn accepts_any_longest_substring() {
        for actual in ["0 3 4 7", "4 7 0 3\n", "\u{feff}4\t7\r\n0 3 \r\n\r\n"] {
            assert_eq!(check(INPUT, actual.as_bytes(), EXPECTED), Ok(()));
        }
    }

    #[test]
    fn rejects_wrong_answers_of_every_kind() {
        let wrong: [(&[u8], &str); 14] = [
            (b"0 2 4 6", "the longest has 3"),
            (b"0 0 0 0", "the longest has 3"),
            (b"0 3 0 3", "differ"),
            (b"0 3 4 6", "differ"),
            (b"0 4 3 7", "differ"),
            (b"3 0 7 4", "ends before it starts"),
            (b"0 3 5 8", "d from 0 to 7, found `8`"),
            (b"-1 2 4 7", "found `-1`"),
            (b"+0 3 4 7", "found `+0`"),
            (b"0 99999999999999999999999 4 7", "b from 0 to 7"),
            (b"0 3 \xff\x1b 7", r"found `\xff\x1b`"),
            (b"0 3 4", "expected d, found the end"),
            (b"", "expected a, found the end"),
            (b"0 3 4 7 0", "expected the end"),
        ];
        for (actual, reason) in wrong {
            assert_wrong(check(INPUT, actual, EXPECTED), reason);
        }
    }

    #[test]
    fn faults_of_the_case_are_not_the_solutions() {
        assert_fails(check(b"abc", EXPECTED, EXPECTED), "input");
        assert_fails(check(INPUT, EXPECTED, b"0 3 0 3"), "differ");
        assert_fails(check(INPUT, EXPECTED, b"0 2 4 6"), "the solution found 3");
    }
}
