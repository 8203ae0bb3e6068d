//! Chooses the judge that a solution is bundled and compiled for.

use polyroll_bundle::{Error, Judge, Judges};

use crate::args::TargetArgs;
use crate::cases::{self, Suite};
use crate::solution::{ProblemId, Solution, Source};

const LIBRARY_CHECKER: &str = "library-checker";

/// Each domain stands for its subdomains too.
const DOMAINS: [(&str, &str); 18] = [
    ("acmicpc.net", "baekjoon"),
    ("atcoder.jp", "atcoder"),
    ("boj.kr", "baekjoon"),
    ("codechef.com", "codechef"),
    ("codeforces.com", "codeforces"),
    ("codeforces.net", "codeforces"),
    ("codeforc.es", "codeforces"),
    ("cses.fi", "cses"),
    ("dmoj.ca", "dmoj"),
    ("kattis.com", "kattis"),
    ("luogu.com", "luogu"),
    ("luogu.com.cn", "luogu"),
    ("luogu.org", "luogu"),
    ("qoj.ac", "qoj"),
    ("u-aizu.ac.jp", "aoj"),
    ("ucup.ac", "qoj"),
    ("yosupo.jp", LIBRARY_CHECKER),
    ("yukicoder.me", "yukicoder"),
];

/// What to bundle and compile for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Target {
    pub judge: Option<Judge>,
    /// The flags of the command line. Their `judge` is only a name, and may be absent.
    pub args: TargetArgs,
    /// The judge's name, if it is known from the problem and not from a flag or a setting.
    pub derived: Option<String>,
}

impl Target {
    /// The judge is `--judge`, else the problem's, else the user's default.
    pub fn choose(
        solution: &Solution,
        suite: Option<&Suite>,
        args: &TargetArgs,
    ) -> Result<Self, Error> {
        let url = suite.and_then(|suite| suite.url.clone());
        let url = url.or_else(|| cases::address(solution));
        let named = suite.and_then(|suite| suite.judge.as_deref());
        let derived = named.or_else(|| judge_at(url.as_deref()?));
        let derived = derived.filter(|_| args.judge.is_none());
        let name = args.judge.as_deref().or(derived);
        let judge = match (name, &solution.source, &solution.directives.problem) {
            (Some(name), ..) => Judges::load()?.choose(Some(name)),
            // Settings must not change the bundles whose hashes the site compares.
            (_, Source::Project(_), _) => Judges::builtin().choose(Some(LIBRARY_CHECKER)),
            (.., Some(ProblemId::LibraryChecker(_) | ProblemId::Project(_))) => {
                Judges::load()?.choose(Some(LIBRARY_CHECKER))
            }
            _ => Judges::load()?.choose(None),
        }?;
        Ok(Self {
            judge,
            args: args.clone(),
            derived: derived.map(str::to_owned),
        })
    }

    /// For a checker, a generator and the like, which may use the same crates but are not submitted.
    pub fn for_tools(&self) -> Self {
        let mut target = self.clone();
        target.args.debug = false;
        if let Some(judge) = &mut target.judge {
            judge.source_limit = None;
        }
        target
    }
}

/// The judge whose site `url` is on.
pub(crate) fn judge_at(url: &str) -> Option<&'static str> {
    let (_, address) = url.split_once("://")?;
    let authority = address.split(['/', '?', '#']).next()?;
    let host = authority.rsplit('@').next()?.split(':').next()?;
    let host = format!(".{}", host.to_ascii_lowercase());
    let is_there = |(domain, _): &&(&str, _)| host.ends_with(&format!(".{domain}"));
    DOMAINS.iter().find(is_there).map(|&(_, judge)| judge)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_host_names_the_judge() {
        for (url, judge) in [
            ("https://atcoder.jp/contests/abc300", Some("atcoder")),
            ("http://M1.Codeforces.com:80/contest/1", Some("codeforces")),
            ("https://open.kattis.com?a=b", Some("kattis")),
            ("https://notatcoder.jp/a", None),
            ("https://atcoder.jp.example.com/atcoder.jp", None),
            ("https://atcoder.jp@example.com/", None),
            ("/home/me/atcoder.jp/a.rs", None),
        ] {
            assert_eq!(judge_at(url), judge, "{url}");
        }
    }

    #[test]
    fn every_domain_has_a_known_judge() {
        let judges = Judges::builtin();
        for (_, name) in DOMAINS {
            judges.get(name).unwrap();
        }
    }
}
