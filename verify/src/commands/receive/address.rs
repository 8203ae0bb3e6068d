//! Tells from a problem's address which problem it is, and of which contest.
//!
//! An address here is a URL without its scheme.

use crate::plan::judge_at;

/// The parts of the path.
pub(super) fn segments(address: &str) -> Vec<&str> {
    let path = address.split(['?', '#']).next().unwrap_or_default();
    let parts = path.split('/').skip(1);
    parts.filter(|part| !part.is_empty()).collect()
}

/// Such as `abc300` or `1850`.
pub(super) fn contest(address: &str) -> Option<&str> {
    let segments = segments(address);
    let announces = |pair: &&[&str]| matches!(pair[0], "contest" | "contests" | "gym");
    let announced = segments.windows(2).find(announces).map(|pair| &pair[1]);
    let has_digit = |part: &&&str| part.contains(|symbol: char| symbol.is_ascii_digit());
    let numbered = segments.iter().rev().skip(1).rfind(has_digit);
    announced.or(numbered).copied()
}

/// The same for every page of one problem: in any language, on a mirror, or in a problem set.
/// `label` is its letter or its title, since some contests have one page for all problems.
pub(super) fn identity(address: &str, label: &str) -> String {
    let (host, rest) = address.split_at(address.find('/').unwrap_or(address.len()));
    let judge = judge_at(&format!("https://{host}"));
    if let (Some("codeforces"), Some(contest)) = (judge, contest(address)) {
        let last = segments(address).pop().filter(|&last| last != "problems");
        let index = last.unwrap_or(label).to_lowercase();
        return format!("codeforces {contest} {index}");
    }
    let mut parts: Vec<&str> = rest.split(['?', '&']).collect();
    parts.retain(|part| !part.starts_with("lang=") && !part.starts_with("locale="));
    parts[0] = parts[0].trim_end_matches('/');
    let site = judge.unwrap_or(host.trim_start_matches("www."));
    format!("{site}{} {label}", parts.join("?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_page_of_a_problem_has_its_identity_and_no_other_has() {
        let problems: [&[&str]; 7] = [
            &[
                "codeforces.com/contest/1850/problem/A",
                "codeforces.com/problemset/problem/1850/A?locale=ru",
                "m1.codeforces.com/contest/1850/problem/a/?mobile=true#top",
                "codeforc.es/group/Ab3/contest/1850/problem/A",
                "mirror.codeforces.com/contest/1850/problems",
            ],
            &["codeforces.com/contest/1850/problem/A2"],
            &[
                "codeforces.com/gym/101850/problem/A",
                "codeforces.net/problemset/gymProblem/101850/A",
            ],
            &[
                "qoj.ac/contest/1850/problem/A",
                "contest.ucup.ac/contest/1850/problem/A",
            ],
            &[
                "www.luogu.com.cn/problem/P1001",
                "www.luogu.com/problem/P1001/?lang=en",
            ],
            &["judge.example/?id=1", "www.judge.example/?id=1&lang=ja"],
            &["judge.example/?id=2"],
        ];
        for (one, pages) in problems.iter().enumerate() {
            for (other, others) in problems.iter().enumerate() {
                for page in *others {
                    let is_same = identity(pages[0], "a") == identity(page, "a");
                    assert_eq!(is_same, one == other, "{} {page}", pages[0]);
                }
            }
        }
    }
}
