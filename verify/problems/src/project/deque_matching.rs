//! A string that changes at both ends, matched against one that only grows.
//!
//! Input: a list of up to 5·10^5 operations on D and T, both empty at first: `push_front c`,
//! `push_back c`, `pop_front`, `pop_back` on D; `append c` on T; `equal i j n`.
//!
//! Output: for `equal`, whether the n letters of D from i equal those of T from j.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "deque_matching",
    statement: "Compare ranges of a string that changes at both ends with one that grows.",
    recipes: &[
        Named("short", |rng| edits(rng, 200, b"ab", [2, 2, 2, 2])),
        Named("growing", |rng| edits(rng, MAX, b"abaab", [4, 4, 1, 1])),
        Named("queue", |rng| edits(rng, MAX, b"a", [0, 6, 4, 0])),
        Named("often_empty", |rng| edits(rng, MAX, b"abc", [2; 4])),
        EachAttack(near_copies),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 500_000;
const DEQUE_OPERATIONS: [&str; 4] = ["push_front", "push_back", "pop_front", "pop_back"];

/// Both strings repeat `word`, with a rare flaw, so that many long ranges are equal. `weights`
/// says how often each of [`DEQUE_OPERATIONS`] is drawn.
fn edits(rng: &mut Random, count: usize, word: &[u8], weights: [usize; 4]) -> String {
    let weighted = (0..4).flat_map(|i| vec![DEQUE_OPERATIONS[i]; weights[i]]);
    let kinds: Vec<_> = weighted.chain(["append", "equal"].repeat(4)).collect();
    // The deque holds the range `front..back` of `word` repeated without end.
    let (mut front, mut back, mut appended) = (count, count, 0);
    let mut rows = Vec::new();
    while rows.len() < count {
        let kind = kinds[rng.random_range(0..kinds.len())];
        let flawed = rng.random_ratio(1, count as u32 / 20);
        let put = |at: usize| {
            let letter = if flawed { b'z' } else { word[at % word.len()] };
            format!("{kind} {}", char::from(letter))
        };
        match kind {
            "push_front" => front -= 1,
            "push_back" => back += 1,
            "append" => appended += 1,
            _ if front == back || appended == 0 => continue,
            "pop_front" => front += 1,
            "pop_back" => back -= 1,
            _ => {}
        }
        rows.push(match kind {
            "push_front" => put(front),
            "push_back" => put(back - 1),
            "append" => put(appended - 1),
            "pop_front" | "pop_back" => kind.into(),
            _ => {
                let len = texts::any_scale(rng, appended.min(back - front));
                let i = rng.random_range(0..=back - front - len);
                let j = rng.random_range(0..=appended - len);
                let in_phase = j - j % word.len() + (front + i) % word.len();
                format!("equal {i} {} {len}", in_phase.min(appended - len))
            }
        });
    }
    counted(&rows)
}

fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = buried(rng, pair, 100);
    let (head, tail) = left.split_at(left.len() / 2);
    let (head, both) = (reversed(head), right + &left);
    let mut rows = Vec::new();
    for (kind, letters) in [
        ("push_back", tail),
        ("push_front", &head),
        ("append", &both),
    ] {
        rows.extend(letters.chars().map(|letter| format!("{kind} {letter}")));
    }
    rows.extend([0, left.len()].map(|j| format!("equal 0 {j} {}", left.len())));
    counted(&rows)
}

fn solve(input: &mut Input) -> String {
    let count = input.size();
    // The deque is `cells[front..back]`, which has room to grow both ways.
    let (mut cells, mut front, mut back) = (vec![0; 2 * count], count, count);
    let (mut text, mut answers) = (Vec::new(), Vec::new());
    for _ in 0..count {
        match input.word() {
            "push_front" => (cells[front - 1], front) = (input.bytes()[0], front - 1),
            "push_back" => (cells[back], back) = (input.bytes()[0], back + 1),
            "pop_front" => front += 1,
            "pop_back" => back -= 1,
            "append" => text.push(input.bytes()[0]),
            _ => {
                let [i, j, len] = input.sizes();
                answers.push(yes_no(cells[front..back][i..i + len] == text[j..j + len]));
            }
        }
    }
    lines(answers)
}

#[test]
fn worked_example() {
    let input = "11 push_back b push_front a push_back c append b append c equal 1 0 2
        equal 0 0 2 pop_front equal 0 0 2 pop_back equal 0 1 1";
    assert_eq!(PROBLEM.answer(input), "Yes\nNo\nYes\nNo\n");
}
