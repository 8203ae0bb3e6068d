//! A string under edits of whole ranges.
//!
//! Input: S; a list of `insert i c`, `remove i`, `reverse l r`, `fill l r c`, `move l r` (to the
//! end), `equal i j n`, `lcp i j`. Both hold up to 2·10^5.
//!
//! Output: the answers to `equal` and `lcp`, then the final string.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "text_editor",
    statement: "Compare ranges of a string under insertion, removal, reversal, fills and moves.",
    recipes: &[
        Named("short", |rng| edits(rng, 12, 400, 2, 12)),
        Named("long_fills", |rng| edits(rng, MAX, MAX, 2, MAX)),
        Named("short_fills", |rng| edits(rng, MAX, MAX, 26, 4)),
        EachAttack(near_copies),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 200_000;

/// Long fills make long matches; short ones leave the text in many pieces.
fn edits(rng: &mut Random, mut len: usize, count: usize, letters: u8, max_fill: usize) -> String {
    let text = texts::random(rng, len, letters);

    let edit = |_| {
        let width = texts::any_scale(rng, len);
        let [i, j] = texts::starts_in_phase(rng, len, width, 1);
        let letter = texts::letter(rng, letters);
        match rng.random_range(0..7) {
            0 if len > 1 => {
                len -= 1;
                format!("remove {i}")
            }
            0 | 1 => {
                len += 1;
                format!("insert {} {letter}", rng.random_range(0..len))
            }
            2 => format!("reverse {i} {}", i + width),
            3 => format!("fill {i} {} {letter}", i + width.min(max_fill)),
            4 => format!("move {i} {}", i + width),
            5 => format!("equal {i} {j} {width}"),
            _ => format!("lcp {i} {j}"),
        }
    };
    line([text]) + &counted((0..count).map(edit))
}

fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = buried(rng, pair, MARGINS[1]);
    let (mirrored, len) = (reversed(&right), right.len());
    format!("{mirrored}{left}\n3\nreverse 0 {len}\nequal 0 {len} {len}\nlcp 0 {len}\n")
}

fn solve(input: &mut Input) -> String {
    let mut text = input.bytes().to_vec();
    let mut answers = Vec::new();
    for _ in 0..input.size() {
        let (kind, i) = (input.word(), input.size());
        match kind {
            "insert" => text.insert(i, input.bytes()[0]),
            "remove" => _ = text.remove(i),
            "reverse" => text[i..input.size()].reverse(),
            "fill" => text[i..input.size()].fill(input.bytes()[0]),
            "move" => text[i..].rotate_left(input.size() - i),
            "equal" => {
                let [j, len] = input.sizes();
                answers.push(yes_no(text[i..i + len] == text[j..j + len]).into());
            }
            _ => answers.push(common_prefix(&text[i..], &text[input.size()..]).to_string()),
        }
    }
    answers.push(String::from_utf8_lossy(&text).into_owned());
    lines(answers)
}

#[test]
fn worked_example() {
    let input = "abcde 8 insert 5 a remove 2 reverse 0 3 fill 2 4 b equal 1 2 2 move 0 2
        equal 0 3 2 lcp 0 1";
    assert_eq!(PROBLEM.answer(input), "Yes\nNo\n1\nbbadb\n");
}
