//! `rooted_tree_isomorphism_classification`, where any numbering of the classes is right.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "rooted_tree_isomorphism_classification",
    statement: "Label the vertices of a rooted tree by the shape of their subtrees.",
    origin: Origin::LibraryChecker,
    checker: Some(check),
    recipes: &[
        Named("shortest", |rng| tree(rng, 1, trees::RANDOM)),
        Named("short", |rng| tree(rng, 40, trees::RANDOM)),
        Named("path", |rng| tree(rng, MAX, trees::PATH)),
        Named("star", |rng| tree(rng, MAX, trees::STAR)),
        Named("binary", |rng| tree(rng, MAX, trees::BINARY)),
        Named("random", |rng| tree(rng, MAX, trees::RANDOM)),
        Named("random_deep", |rng| tree(rng, MAX, trees::deep::<8>)),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 500_000;

fn tree(rng: &mut Random, size: usize, parent: Parent) -> String {
    line([size]) + &line(trees::parents(rng, size, parent))
}

fn solve(input: &mut Input) -> String {
    let parents: Vec<_> = (1..input.size()).map(|_| input.size()).collect();
    let mut shapes = Numbering::new();
    let labels = trees::shapes(&parents, &mut shapes);
    line([shapes.count()]) + &line(labels)
}

fn check(input: &[u8], actual: &[u8], expected: &[u8]) -> Result<(), Rejection> {
    let len = Untrusted::given("input", input, |file| {
        let len = file.number("N", input.len())?;
        (1..len).try_for_each(|vertex| file.number("a parent", vertex - 1).map(drop))?;
        Ok(len)
    })?;
    let right = Untrusted::given("expected output", expected, |file| leaders(file, len))?;
    let found = Untrusted::actual(actual, |file| leaders(file, len))?;
    let Some(vertex) = (0..len).find(|&vertex| found[vertex] != right[vertex]) else {
        return Ok(());
    };
    let (other, fault) = if found[vertex] == vertex {
        (right[vertex], "different labels, but the same shape")
    } else {
        (found[vertex], "the same label, but different shapes")
    };
    let reason = format!("vertices {other} and {vertex} have {fault}");
    Err(Rejection::WrongAnswer(reason))
}

/// Reads an answer, and maps each vertex to the first vertex with the same label.
fn leaders(file: &mut Untrusted, len: usize) -> Result<Vec<usize>, String> {
    let count = file.number("K", len)?;
    let max_label = count.checked_sub(1).ok_or("K is 0")?;
    let mut first_with = vec![None; count];
    let leaders = (0..len)
        .map(|vertex| Ok(*first_with[file.number("a label", max_label)?].get_or_insert(vertex)))
        .collect::<Result<_, String>>()?;
    match first_with.iter().position(Option::is_none) {
        Some(label) => Err(format!("K is {count}, but no vertex has the label {label}")),
        None => Ok(leaders),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    const INPUT: &[u8] = b"5\n0 0 1 2\n";
    const EXPECTED: &[u8] = b"3\n2 1 1 0 0\n";

    #[test]
    fn answer_matches_sorted_brackets() {
        let mut rng = seeded();
        for len in (1..25).cycle().take(200) {
            let parents = trees::parents(&mut rng, len, trees::RANDOM);
            let children = trees::children(&parents);
            let labels = numbered((0..len).map(|vertex| brackets(&children, vertex, vertex)));
            let naive = line([labels.iter().max().unwrap() + 1]) + &line(labels);
            let input = line([len]) + &line(parents);
            let answer = PROBLEM.answer(&input);
            let verdict = check(input.as_bytes(), answer.as_bytes(), naive.as_bytes());
            assert_eq!(verdict, Ok(()), "{input}");
        }
    }

    #[test]
    fn accepts_any_numbering() {
        for actual in ["3 2 1 1 0 0", "3\r\n0 2 2 1 1 \r\n"] {
            assert_eq!(check(INPUT, actual.as_bytes(), EXPECTED), Ok(()));
        }
        assert_eq!(check(b"1\n\n", b"1\n0\n", b"1\n0\n"), Ok(()));
    }

    #[test]
    fn rejects_wrong_answers_of_every_kind() {
        let wrong: [(&[u8], &str); 13] = [
            (b"2 1 1 1 0 0", "0 and 1 have the same label"),
            (b"4 2 1 3 0 0", "1 and 2 have different labels"),
            (b"3 2 1 0 1 0", "1 and 2 have different labels"),
            (b"3 2 1 1 1 0", "1 and 3 have the same label"),
            (b"4 2 1 1 0 0", "no vertex has the label 3"),
            (b"2 2 1 1 0 0", "a label from 0 to 1, found `2`"),
            (b"3 3 2 2 1 1", "a label from 0 to 2, found `3`"),
            (b"0 0 0 0 0 0", "K is 0"),
            (b"18446744073709551615 2 1 1 0 0", "K from 0 to 5"),
            (b"3 2 1 1 -1 -1", "found `-1`"),
            (b"3 2 1 1 0", "found the end"),
            (b"", "found the end"),
            (b"3 2 1 1 0 0 0", "expected the end"),
        ];
        for (actual, reason) in wrong {
            assert_wrong(check(INPUT, actual, EXPECTED), reason);
        }
    }

    #[test]
    fn faults_of_the_case_are_not_the_solutions() {
        assert_fails(check(b"5\n0 0 1", EXPECTED, EXPECTED), "input");
        assert_fails(check(INPUT, EXPECTED, b"3\n2 1 1"), "expected output");
    }
}
