//! Parts of a program that leave the same tape as the whole.
//!
//! Input: up to 2.5·10^5 commands as one word, for a tape of zeros that is endless both ways. `+` and
//! `-` change the cell under the head by one, and `<` and `>` move the head, which starts at cell 0.
//!
//! Output: the number of non-empty ranges of commands that, run alone, leave the same cells as all do.

use std::collections::BTreeMap;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "tape_programs",
    statement: "Count the parts of a program that leave the same tape as the whole.",
    recipes: &[
        Named("short", |rng| toggles(rng, 40, 1)),
        Named("near_cells", |rng| toggles(rng, 250_000, 1)),
        Named("far_cells", |rng| toggles(rng, 250_000, 3000)),
        Named("only_moves", |_| line(["<".repeat(250_000)])),
        Named("one_cell", |_| line(["+".repeat(250_000)])),
        // The tape (x − 1)(x² − 1)(x⁴ − 1)…, which is 0 modulo 2^64 for every odd x.
        Named("collide_thue_morse", |_| {
            let signs = texts::thue_morse(1024);
            line([signs.replace('a', "+>").replace('b', "->")])
        }),
    ],
    ..Problem::solved_by(solve)
};

/// The head wanders among five cells that are `stride` apart, and flips each between 0 and 1.
fn toggles(rng: &mut Random, len: usize, stride: usize) -> String {
    let (mut program, mut cells, mut at) = (String::new(), [false; 5], 2);
    while program.len() < len {
        let to = rng.random_range(0..cells.len());
        program += &(if to < at { "<" } else { ">" }).repeat(stride * to.abs_diff(at));
        program.push(if cells[to] { '-' } else { '+' });
        (cells[to], at) = (!cells[to], to);
    }
    line([&program[..len]])
}

/// The cells that are not 0, by position.
type Tape = BTreeMap<i64, i64>;

fn add(tape: &mut Tape, position: i64, change: i64) {
    match tape.remove(&position).unwrap_or(0) + change {
        0 => None,
        value => tape.insert(position, value),
    };
}

/// Calls `visit` with the tape and the head before each command, and gives the last tape.
fn run(program: &[u8], mut visit: impl FnMut(&Tape, i64)) -> Tape {
    let (mut tape, mut head) = (Tape::new(), 0);
    for command in program {
        visit(&tape, head);
        match command {
            b'+' => add(&mut tape, head, 1),
            b'-' => add(&mut tape, head, -1),
            b'>' => head += 1,
            _ => head -= 1,
        }
    }
    tape
}

/// Keeps whole tapes, which is fast while few cells are not 0.
fn solve(input: &mut Input) -> String {
    let program = input.bytes();
    let goal = run(program, |_, _| {});
    // For each start so far, the tape at which a range from there would be a match.
    let (mut awaited, mut count) = (BTreeMap::<Vec<(i64, i64)>, u64>::new(), 0);
    let mut visit = |tape: &Tape, head| {
        count += awaited.get(&Vec::from_iter(tape.clone())).unwrap_or(&0);
        let mut end = tape.clone();
        for (position, &value) in &goal {
            add(&mut end, position + head, value);
        }
        *awaited.entry(Vec::from_iter(end)).or_default() += 1;
    };
    run(program, &mut visit);
    visit(&goal, 0);
    line([count])
}

#[test]
fn answer_matches_running_every_part() {
    let mut rng = seeded();
    for len in 1..60 {
        let text = toggles(&mut rng, len, 1);
        let result = |range| run(&text.as_bytes()[range], |_, _| {});
        let naive = ranges(len).filter(|part| result(part.clone()) == result(0..len));
        assert_eq!(PROBLEM.answer(&text), line([naive.count()]));
    }
}
