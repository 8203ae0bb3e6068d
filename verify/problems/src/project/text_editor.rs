//! A string under edits of whole ranges.
//!
//! Input: S; a list of `insert i c`, `remove i`, `reverse l r`, `fill l r c`, `move l r` (to the
//! end), `equal i j n`, `lcp i j`. Both hold up to 2·10^5.
//!
//! Output: the answers to `equal` and `lcp`, then the final string.

use rand::RngExt;

use crate::case::Random;
use crate::collisions::{self, Pair};
use crate::reference::common_prefix;
use crate::tokens::{Input, counted, lines, yes_no};
use crate::{Origin, Problem, Recipe, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "text_editor",
    statement: "Compare ranges of a string under insertion, removal, reversal, fills and moves.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            edits("short", 12, 400, 2, 12),
            edits("long_fills", 200_000, 200_000, 2, 200_000),
            edits("short_fills", 200_000, 200_000, 26, 4),
        ]
    },
    colliding: || collisions::each_attack(near_copies),
    solve,
};

/// Long fills make long matches; short ones leave the text in many pieces.
fn edits(name: &str, len: usize, count: usize, letters: u8, max_fill: usize) -> Recipe {
    Recipe::new(name, move |rng| {
        let text = texts::random(rng, len, letters);
        let mut len = len;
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
        let rows: Vec<_> = (0..count).map(edit).collect();
        format!("{text}\n{}", counted(&rows))
    })
}

fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = collisions::buried(rng, pair, collisions::MARGINS[1]);
    let mirrored: String = right.chars().rev().collect();
    let len = right.len();
    let rows = [
        format!("reverse 0 {len}"),
        format!("equal 0 {len} {len}"),
        format!("lcp 0 {len}"),
    ];
    format!("{mirrored}{left}\n{}", counted(&rows))
}

fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let mut text = input.bytes().to_vec();
    let mut answers = Vec::new();
    for _ in 0..input.size() {
        let (kind, i) = (input.word(), input.size());
        match kind {
            "insert" => text.insert(i, input.bytes()[0]),
            "remove" => _ = text.remove(i),
            "reverse" => text[i..input.size()].reverse(),
            "fill" => text[i..input.size()].fill(input.bytes()[0]),
            "move" => {
                let moved: Vec<u8> = text.drain(i..input.size()).as_slice().to_vec();
                text.extend(moved);
            }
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
    assert_eq!(solve(input), "Yes\nNo\n1\nbbadb\n");
}
