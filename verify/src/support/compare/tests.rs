use std::io::BufReader;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::reader::PIECE;
use super::*;

/// A small buffer, so that tokens straddle its end.
fn reader(text: &str) -> impl BufRead {
    BufReader::with_capacity(5, text.as_bytes())
}

fn compare_by(spacing: Spacing, actual: &str, expected: &str) -> Option<String> {
    let difference = Comparison::by(spacing).difference(reader(actual), reader(expected));
    difference.unwrap()
}

fn compare(actual: &str, expected: &str) -> Option<String> {
    compare_by(Spacing::Tokens, actual, expected)
}

/// What is left of a text for each rule to compare.
fn essence(text: &str, spacing: Spacing) -> Vec<Vec<&str>> {
    let is_c_space = |next| " \t\n\x0b\x0c\r".contains(next);
    let is_js_space = |next| is_c_space(next) || "\u{a0}\u{3000}\u{feff}".contains(next);
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    match spacing {
        Spacing::Tokens => vec![text.split(is_c_space).filter(|t| !t.is_empty()).collect()],
        Spacing::UnicodeTokens => vec![text.split_whitespace().collect()],
        Spacing::Lines => (text.trim_end_matches(is_c_space).lines())
            .map(|line| vec![line.trim_end_matches(is_c_space)])
            .collect(),
        Spacing::Exact => vec![vec![text]],
        Spacing::TrimmedLines => (text.trim_matches(is_js_space).lines())
            .map(|line| vec![line.trim_matches(is_js_space)])
            .collect(),
        Spacing::WholeLines => text.lines().map(|line| vec![line]).collect(),
        Spacing::TokensByLine => {
            let tokens = |line| str::split_whitespace(line).collect();
            text.lines().map(tokens).collect()
        }
    }
}

#[test]
fn every_rule_agrees_with_splitting() {
    use Spacing::*;
    let all = "a|A|aab|à| | | |\n|\n|\n|\t|\x0b|\u{a0}|\u{3000}|\u{85}|\u{feff}";
    let all = Vec::from_iter(all.split('|'));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..20_000 {
        let length = rng.random_range(0..8);
        let mut parts: Vec<_> = (0..length)
            .map(|_| all[rng.random_range(0..all.len())])
            .collect();
        let expected = parts.concat();
        for _ in 0..rng.random_range(0..3) {
            let start = rng.random_range(0..=parts.len());
            let end = rng.random_range(start..=parts.len().min(start + 1));
            let new = ["", "\r\n", all[rng.random_range(0..all.len())]][rng.random_range(0..3)];
            parts.splice(start..end, [new]);
        }
        let (actual, ignore_case) = (parts.concat(), rng.random());
        let [a, b] = [&actual, &expected].map(|text| match ignore_case {
            true => text.to_lowercase(),
            false => text.clone(),
        });
        let of_other_tools = [UnicodeTokens, TrimmedLines, WholeLines, TokensByLine];
        for spacing in [Tokens, Lines, Exact].into_iter().chain(of_other_tools) {
            let mut comparison = Comparison::by(spacing);
            comparison.ignore_case = ignore_case;
            let found = comparison.difference(reader(&actual), reader(&expected));
            assert_eq!(
                found.unwrap().is_none(),
                essence(&a, spacing) == essence(&b, spacing),
                "{comparison:?} {actual:?} {expected:?}"
            );
        }
    }
}

#[test]
fn names_a_difference_in_space() {
    let message = |spacing, actual| compare_by(spacing, actual, "1\n2 3\n").unwrap();
    assert_eq!(
        message(Spacing::Lines, "1 2 3"),
        "line 1, column 2: expected a line break, got `2`"
    );
    assert_eq!(
        message(Spacing::WholeLines, "1\n2 3 \n"),
        "line 2, column 4: expected a line break, got a space"
    );
    assert!(message(Spacing::Exact, "1\n2 3").ends_with("got the end of the output"));
}

#[test]
fn a_near_miss_is_the_only_difference() {
    let miss = |actual, expected| Comparison::default().miss(reader(actual), reader(expected));
    assert_eq!(miss("YES 1 no", "Yes 1 No"), Some(NearMiss::LetterCase));
    assert_eq!(miss("0.5 2", "0.5000001 2.0"), Some(NearMiss::Error(1e-6)));
    assert_eq!(miss("YES 1", "Yes 2"), None);
    assert_eq!(miss("YES 0.5", "Yes 0.50"), None);
    assert_eq!(miss("0.5 1", "0.50"), None);
    assert_eq!(miss("0.5", "0.6"), None);
    assert_eq!(miss("1000000007", "1000000008"), None);
    assert_eq!(miss("1", "1"), None);
}

#[test]
fn byte_order_mark() {
    assert_eq!(compare("\u{feff}1", "1\n"), None);
}

#[test]
fn names_the_place() {
    let message = |actual| compare(actual, "1 2\n3 4\n").unwrap();
    assert_eq!(
        message("1 2\n3  5"),
        "token 4 (line 2, column 4): expected `4`, got `5`"
    );
    assert!(message("1 2\n").ends_with("expected `3`, got the end of the output"));
    assert!(message("1 2 3 4 5").ends_with("expected the end of the output, got `5`"));
    assert!(message("1\x1b[2J").ends_with(r"got `1\u{1b}[2J`"));
}

#[test]
fn tokens_around_the_size_of_a_piece() {
    for length in [PIECE - 1, PIECE, PIECE + 1, 2 * PIECE, 3 * PIECE + 7] {
        let long = "a".repeat(length);
        let apart = format!("{long} b");
        assert_eq!(compare(&apart, &format!("{long}\nb")), None);
        let message = compare(&apart, &format!("{long}b")).unwrap();
        let place = format!("byte {}:", length + 1);
        assert!(message.contains(&place) && message.len() < 200, "{message}");
    }
}

#[test]
fn tolerance_is_absolute_or_relative() {
    let mut comparison = Comparison::by(Spacing::Tokens);
    comparison.tolerance = Some(Tolerance::either(1e-3));
    let difference = |actual, expected| comparison.difference(reader(actual), reader(expected));
    let accepts = |actual, expected| difference(actual, expected).unwrap().is_none();
    assert!(accepts("0.001", "0") && accepts("1001", "1e3") && accepts("Yes 2.0", "Yes 2"));
    assert!(accepts("0.101", "0.1") && accepts("-0.0", "0"));
    assert!(!accepts("0.0011", "0") && !accepts("1001.1", "1000"));
    assert!(!accepts("NaN", "1") && !accepts("inf", "1") && !accepts("1", "inf"));
    assert!(!accepts("", "0") && !accepts("yes", "Yes"));
    assert!(compare("2.0", "2").is_some());
}
