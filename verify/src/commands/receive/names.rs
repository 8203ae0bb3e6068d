//! Makes file names and comments of a title, which may hold anything.

use super::address;

const MAX_NAME: usize = 24;
const MAX_LINE: usize = 200;
/// The folders that cargo makes beside the binaries.
const OF_CARGO: [&str; 4] = ["build", "deps", "examples", "incremental"];
/// The names of the project's own targets.
const OF_PROJECT: [&str; 4] = ["lib", "main", "template", "contest"];
/// Windows' devices, besides `com1` and `lpt1`.
const OF_WINDOWS: [&str; 4] = ["con", "prn", "aux", "nul"];

/// Names for a problem's solution, the best first and without end. With `is_prefixed`, all of
/// them start with the contest's, if that is known.
pub(super) fn candidates(
    title: &str,
    address: &str,
    contest: Option<&str>,
    is_prefixed: bool,
) -> impl Iterator<Item = String> + use<> {
    let last = address::segments(address).pop();
    let names = [label(title), Some(slug(title)), last.map(slug)];
    let short = names.into_iter().flatten().find(|name| !name.is_empty());
    let short = usable(short.unwrap_or("problem".to_owned()));
    let long = contest.and_then(prefix).map(|prefix| prefix + &short);
    let best = long.clone().filter(|_| is_prefixed).unwrap_or(short);
    let first = [best.clone()].into_iter().chain(long);
    first.chain((2_u64..).map(move |number| format!("{best}_{number}")))
}

/// Such as `abc300_` or `p1850_`.
pub(super) fn prefix(contest: &str) -> Option<String> {
    Some(slug(contest))
        .filter(|slug| !slug.is_empty())
        .map(|slug| usable(slug + "_"))
}

/// Whether a file's name is no more than a problem's letter or number, as in `a`, `f2` and `p1`.
pub(super) fn is_bare(name: &str) -> bool {
    let letters = name.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    name.len() <= 3 && matches!(letters.as_bytes(), [b'a'..=b'p'])
}

/// The problem's letter or number in its contest, as in `B1. Title` and `Ex - Title`.
pub(super) fn label(title: &str) -> Option<String> {
    let title = title.trim();
    let title = title.strip_prefix("Problem ").unwrap_or(title);
    let end = title.find(|symbol: char| !symbol.is_ascii_alphanumeric());
    let (label, rest) = title.split_at(end.unwrap_or(title.len()));
    let letters = label.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    let marks = [". ", ": ", ") ", " - ", " – "];
    let is_set_off = marks.iter().any(|mark| rest.starts_with(mark));
    let is_short = letters.len() <= 2 && (1..=5).contains(&label.len());
    (is_short && (is_set_off || rest.is_empty())).then(|| label.to_ascii_lowercase())
}

/// The first ASCII words, in lower case.
fn slug(text: &str) -> String {
    let words = text.split(|symbol: char| !symbol.is_ascii_alphanumeric());
    let mut slug = String::new();
    for word in words.filter(|word| !word.is_empty()) {
        if slug.is_empty() {
            slug += &word[..word.len().min(MAX_NAME)];
        } else if slug.len() + word.len() < MAX_NAME {
            slug = format!("{slug}_{word}");
        } else {
            break;
        }
    }
    slug.to_ascii_lowercase()
}

/// Makes a name one that cargo accepts for a binary, and Windows for a file.
fn usable(name: String) -> String {
    let is_port = (0..10).any(|n| name == format!("com{n}") || name == format!("lpt{n}"));
    let reserved = [OF_CARGO, OF_PROJECT, OF_WINDOWS].concat();
    if name.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        format!("p{name}")
    } else if is_port || reserved.contains(&&*name) {
        format!("p_{name}")
    } else {
        name
    }
}

/// Text that cannot leave a `//` comment or steer a terminal.
pub(super) fn one_line(text: &str) -> String {
    // rustc rejects a comment with marks that turn the direction of writing.
    let is_unsafe = |symbol: char| {
        symbol.is_control() || matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let line = text.replace(is_unsafe, " ");
    line.trim().chars().take(MAX_LINE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_short_and_plain() {
        for (title, name) in [
            ("A. Watermelon", "a"),
            ("B1. Прогулка (easy)", "b1"),
            ("Ex - Fibonacci: Revisited", "ex"),
            ("Problem 2. Milk Sum", "p2"),
            ("A+B Problem", "a_b_problem"),
            ("A Different Problem", "a_different_problem"),
            (
                "The Longest Title That Anyone Wrote",
                "the_longest_title_that",
            ),
            ("../../.bashrc", "bashrc"),
            ("CON", "p_con"),
            ("com1", "p_com1"),
            ("Build", "p_build"),
            ("文字列", "p77"),
        ] {
            let found = candidates(title, "judge.example/problems/77/?lang=en", None, false).next();
            assert_eq!(found.unwrap(), name, "{title}");
        }
        assert_eq!(candidates("", "", None, false).next().unwrap(), "problem");
    }

    #[test]
    fn a_taken_name_gives_way_to_the_contests() {
        let names = |address| {
            candidates("A - B", address, address::contest(address), false)
                .take(3)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            names("atcoder.jp/contests/abc300/tasks/abc300_a"),
            "a abc300_a a_2"
        );
        assert_eq!(
            names("codeforces.com/contest/1850/problem/A"),
            "a p1850_a a_2"
        );
        assert_eq!(names("judge.example/a"), "a a_2 a_3");
    }
}
