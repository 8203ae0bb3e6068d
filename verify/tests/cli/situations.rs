//! The rows of `fixtures/situations/cases.tsv`: a folder, a command line and the right outcome.

use std::path::Path;

use crate::support::Desk;

const TABLE: &str = include_str!("../fixtures/situations/cases.tsv");

fn rows() -> impl Iterator<Item = [&'static str; 5]> {
    let cells = |line: &'static str| line.split('\t').collect::<Vec<_>>().try_into().unwrap();
    TABLE.lines().skip(1).map(cells)
}

fn check(name: &str) {
    let [folder, args, exit, verdict, cases] = rows().find(|row| row[0] == name).unwrap();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/situations");
    let desk = Desk::new();
    desk.copy(&fixtures.join(folder), "");
    let run = desk.run(args).exits(exit.parse().unwrap());
    let found: Vec<_> = (run.results.iter())
        .map(|result| (result.verdict.to_string(), result.cases.len()))
        .collect();
    let expected = (verdict != "-").then(|| (verdict.to_owned(), cases.parse().unwrap()));
    assert_eq!(found, Vec::from_iter(expected), "{}", run.stdout);
}

macro_rules! situations {
    ($($name:ident)*) => {
        $(#[test] fn $name() { check(stringify!($name)) })*

        #[test]
        fn every_row_is_a_test() {
            assert!(rows().map(|row| row[0]).eq([$(stringify!($name)),*]));
        }
    };
}

situations! {
    found_in_test found_in_testcases found_in_cph names_bare names_ans names_underscore
    names_words names_folders names_yukicoder names_polygon zip none_skipped input_without_answer
    compete_lines compete_glob compete_own_match compete_aliases kattis_letter_case
    kattis_tolerance kattis_time_limit kattis_out_and_ans comment_tle comment_localcase
    ignore_case compare_lines checker_source debug_overflow named_files default_feature
    loose_itertools interactor
}
