//! Tests of the catalogue as a whole, and helpers for the tests of each problem.

use std::collections::BTreeSet;
use std::ops::Range;

use rand::{RngExt, SeedableRng};

use super::case::Random;
use super::{Case, Problem, Rejection, all, find, texts};

pub(super) fn seeded() -> Random {
    Random::seed_from_u64(1)
}

/// Texts of 1 to 24 letters, over alphabets small enough for much to repeat.
pub(super) fn small_texts() -> Vec<String> {
    let mut rng = seeded();
    let mut texts = Vec::new();
    for len in 1..=24 {
        texts.extend([texts::fibonacci(len), texts::thue_morse(len)]);
        texts.extend([1, 2, 2, 2, 2, 3, 3].map(|letters| texts::random(&mut rng, len, letters)));
    }
    texts
}

/// Every non-empty range within `0..len`.
pub(super) fn ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).flat_map(move |start| (start + 1..=len).map(move |end| start..end))
}

/// The shape of the subtree at `vertex`, away from its neighbour `above`, as nested brackets.
pub(super) fn brackets(tree: &[Vec<usize>], vertex: usize, above: usize) -> String {
    let children = tree[vertex].iter().filter(|&&next| next != above);
    let mut below: Vec<_> = children.map(|&next| brackets(tree, next, vertex)).collect();
    below.sort();
    format!("({})", below.concat())
}

#[track_caller]
pub(super) fn assert_wrong(verdict: Result<(), Rejection>, reason: &str) {
    let as_told = matches!(&verdict, Err(Rejection::WrongAnswer(why)) if why.contains(reason));
    assert!(as_told, "expected `{reason}`, got {verdict:?}");
}

#[track_caller]
pub(super) fn assert_fails(verdict: Result<(), Rejection>, reason: &str) {
    let as_told = matches!(&verdict, Err(Rejection::CheckerFailure(why)) if why.contains(reason));
    assert!(as_told, "expected `{reason}`, got {verdict:?}");
}

fn short_cases(problem: &'static Problem) -> impl Iterator<Item = Case> {
    let cases = problem.cases(false);
    cases.filter(|case| case.name.starts_with("short"))
}

#[test]
fn names_are_unique_and_fit_for_files() {
    for problem in all() {
        assert!(std::ptr::eq(find(problem.name).unwrap(), problem));
        let mut seen = BTreeSet::new();
        for case in problem.cases(false).chain(problem.cases(true)) {
            let plain = |c| matches!(c, 'a'..='z' | '0'..='9' | '_');
            assert!(case.name.chars().all(plain), "{}", case.name);
            assert!(seen.insert(case.name.clone()), "{}", case.name);
        }
    }
}

#[test]
fn cases_are_the_same_every_time() {
    for problem in all() {
        let generate = || Vec::from_iter(short_cases(problem).map(|case| case.generate()));
        let first = generate();
        assert!(!first.is_empty() && first == generate(), "{}", problem.name);
    }
}

#[test]
fn famous_words() {
    assert_eq!(texts::fibonacci(13), "abaababaabaab");
    assert_eq!(texts::thue_morse(10), "abbabaabba");
}

#[test]
fn checkers_survive_damage_to_any_file() {
    let mut rng = seeded();
    let junk = Vec::from_iter("| |0|1|7|-|\0|é|18446744073709551615".split('|'));
    for problem in all() {
        let Some(check) = problem.checker else {
            continue;
        };
        for case in short_cases(problem) {
            let [input, answer] = case.generate();
            let files = [&input, &answer, &answer].map(|text| text.as_bytes().to_vec());
            assert_eq!(check(&files[0], &files[1], &files[2]), Ok(()));
            for damaged in (0..3).cycle().take(3_000) {
                let mut files = files.clone();
                let at = rng.random_range(0..files[damaged].len());
                let end = files[damaged].len().min(at + rng.random_range(0..3));

                files[damaged].splice(at..end, junk[rng.random_range(0..junk.len())].bytes());
                let verdict = check(&files[0], &files[1], &files[2]);
                let blames_the_case = matches!(verdict, Err(Rejection::CheckerFailure(_)));
                assert!(damaged != 1 || !blames_the_case, "{verdict:?}");
            }
        }
    }
}

#[test]
fn every_file_of_the_project_is_a_listed_problem() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/project")).unwrap() {
        let file = file.unwrap().file_name().into_string().unwrap();
        if let Some(name) = file.strip_suffix(".rs")
            && name != "mod"
            && !name.starts_with('.')
        {
            assert!(find(name).is_some(), "list {name} in project/mod.rs");
        }
    }
}
