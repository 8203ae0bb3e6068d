//! The comments by which a solution names its problem, its cases and its limits.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};

use crate::problems::{self, Problem};
use crate::values;

const PREFIXES: [&str; 2] = ["verification-helper", "competitive-verifier"];
/// Keys of the other tools that only shape their documentation, or concern C++.
const IDLE_KEYS: [&str; 5] = [
    "DISPLAY",
    "TITLE",
    "DOCUMENT_TITLE",
    "IGNORE_IF_CLANG",
    "IGNORE_IF_GCC",
];
/// What people type between a key and its value, beside white space.
const MARKS: [char; 2] = [':', '='];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Directives {
    pub problem: Option<ProblemId>,
    pub tolerance: Option<f64>,
    pub time_limit: Option<Duration>,
    /// In bytes.
    pub memory_limit: Option<u64>,
    /// The folder that `LOCALCASE` names, as it was typed.
    pub local_cases: Option<String>,
    /// `STANDALONE`: the program tests itself.
    pub is_standalone: bool,
    /// `UNITTEST`: another test run gives the verdict.
    pub is_unit_test: bool,
    pub ignore: bool,
    pub unknown_keys: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ProblemId {
    LibraryChecker(String),
    /// `polyroll:NAME`
    Project(String),
    /// Another judge's URL.
    Elsewhere(String),
}

impl Directives {
    pub fn parse(source: &str) -> Result<Self> {
        let mut directives = Self::default();
        for (index, line) in source.lines().enumerate() {
            if let Some(words) = directive(line) {
                let added = directives.add(words);
                added.with_context(|| format!("line {}", index + 1))?;
            }
        }
        Ok(directives)
    }

    fn add(&mut self, words: &str) -> Result<()> {
        let words = words.trim();
        let is_gap = |symbol: char| symbol.is_whitespace() || MARKS.contains(&symbol);
        let (key, rest) = words.split_once(is_gap).unwrap_or((words, ""));
        let rest = rest.trim_start_matches(is_gap);
        let key = key.to_ascii_uppercase();
        let unquoted = |text| str::trim(text).trim_matches(['"', '<', '>']);
        let value = unquoted(rest.split_whitespace().next().unwrap_or_default());
        // A unit after a limit must not pass as a remark: `TLE 500 ms` is not 500 seconds.
        let whole = unquoted(rest.trim().split(" //").next().unwrap_or_default());
        let refusal = |why| anyhow!("{key} `{whole}`: {why}");
        let time = values::seconds(whole).map_err(refusal);
        let memory = mebibytes(whole).map_err(refusal);
        match &*key {
            "PROBLEM" if value.is_empty() => bail!("PROBLEM needs the problem's URL"),
            "LOCALCASE" if whole.is_empty() => bail!("LOCALCASE needs the folder of the cases"),
            "PROBLEM" => set(&mut self.problem, ProblemId::parse(value), &key)?,
            "LOCALCASE" => set(&mut self.local_cases, whole.to_owned(), &key)?,
            "ERROR" => self.tolerance = Some(values::tolerance(value).map_err(refusal)?),
            "TLE" => set(&mut self.time_limit, time?, &key)?,
            "MLE" => set(&mut self.memory_limit, memory?, &key)?,
            "STANDALONE" => self.is_standalone = true,
            "UNITTEST" => self.is_unit_test = true,
            "IGNORE" => self.ignore = true,
            known if IDLE_KEYS.contains(&known) => {}
            _ => self.unknown_keys.push(key),
        }
        Ok(())
    }
}

fn set<T: PartialEq>(slot: &mut Option<T>, value: T, key: &str) -> Result<()> {
    if slot.as_ref().is_some_and(|first| *first != value) {
        bail!("a second {key}, different from the first; remove one");
    }
    *slot = Some(value);
    Ok(())
}

/// In bytes. Unlike the flag, the comment takes fractions.
fn mebibytes(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<f64>().ok();
    let number = number.filter(|number| (0.1..=1e9).contains(number));
    let bytes = number.map(|number| (number * f64::from(1 << 20)) as u64);
    bytes.ok_or("expected a number of MiB, such as 256")
}

/// What follows the prefix, if the line is a directive.
fn directive(line: &str) -> Option<&str> {
    let comment = line.trim_start().strip_prefix("//")?;
    let (prefix, words) = comment.trim_start_matches(['/', '!']).split_once(':')?;
    let is_known = |known: &&str| prefix.trim().eq_ignore_ascii_case(known);
    PREFIXES.iter().any(is_known).then_some(words)
}

impl ProblemId {
    pub fn parse(text: &str) -> Self {
        if let Some(name) = text.strip_prefix("polyroll:") {
            return Self::Project(name.to_owned());
        }
        let address = text.split_once("://").map_or(text, |(_, rest)| rest);
        match address.strip_prefix("judge.yosupo.jp/problem/") {
            Some(path) => Self::LibraryChecker(last_segment(path).to_owned()),
            None => Self::Elsewhere(text.to_owned()),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::LibraryChecker(name) | Self::Project(name) => name,
            Self::Elsewhere(url) => last_segment(url),
        }
    }

    pub fn url(&self) -> Option<String> {
        match self {
            Self::LibraryChecker(name) => Some(format!("https://judge.yosupo.jp/problem/{name}")),
            Self::Project(_) => None,
            Self::Elsewhere(url) => Some(url.clone()).filter(|url| url.starts_with("http")),
        }
    }

    /// The problem in the project's catalogue, if it is one of those.
    pub fn known(&self) -> Option<&'static Problem> {
        let found = problems::find(self.name());
        found.filter(|problem| match self {
            Self::LibraryChecker(_) => problem.url().is_some(),
            Self::Project(_) => true,
            Self::Elsewhere(_) => false,
        })
    }
}

fn last_segment(url: &str) -> &str {
    let path = url.split(['?', '#']).next().unwrap_or(url);
    let last = path.rsplit('/').find(|part| !part.is_empty());
    last.unwrap_or(url)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ways_of_naming_a_problem() {
        for line in [
            "// verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm",
            "  //competitive-verifier:PROBLEM\thttp://judge.yosupo.jp/problem/zalgorithm/ \r",
            "//! verification-helper: PROBLEM \"https://judge.yosupo.jp/problem/zalgorithm?a=b/c\"",
        ] {
            let problem = Directives::parse(line).unwrap().problem;
            let expected = ProblemId::LibraryChecker("zalgorithm".into());
            assert_eq!(problem, Some(expected));
        }
    }

    #[test]
    fn another_judge_is_not_mistaken_for_library_checker() {
        let problem = ProblemId::parse("https://example.com/problem/zalgorithm");
        assert_eq!(problem.name(), "zalgorithm");
        assert!(problem.known().is_none());
    }

    #[test]
    fn only_whole_keys_in_comments_count() {
        let source = "// verification-helper: IGNORE_IF_CLANG\n\
                      let s = \"// verification-helper: IGNORE\";";
        assert_eq!(Directives::parse(source).unwrap(), Directives::default());
    }

    #[test]
    fn limits_and_cases() {
        let source = "// competitive-verifier: TLE 0.5 // tight\n\
                      // competitive-verifier: MLE 1.5\n\
                      // competitive-verifier: LOCALCASE  //my cases \n";
        let found = Directives::parse(source).unwrap();
        assert_eq!(found.time_limit, Some(Duration::from_millis(500)));
        assert_eq!(found.memory_limit, Some(3 << 19));
        assert_eq!(found.local_cases.as_deref(), Some("//my cases"));
    }

    #[test]
    fn a_mark_after_the_key_does_not_hide_it() {
        for words in ["TLE: 2", "TLE:2", "TLE=2", "TLE = 2"] {
            let found = Directives::parse(&format!("// competitive-verifier: {words}")).unwrap();
            assert_eq!(found.time_limit, Some(Duration::from_secs(2)), "{words}");
        }
    }

    #[test]
    fn mistakes_name_their_line() {
        let limits = ["TLE", "TLE 0", "TLE 500 ms", "MLE 1 GB", "MLE -1"];
        let others = ["ERROR 1,5", "ERROR -1", "ERROR", "PROBLEM", "PROBLEM b"];
        for bad in [&limits[..], &others, &["LOCALCASE"]].concat() {
            let source =
                format!("// verification-helper: PROBLEM a\n// verification-helper: {bad}");
            let error = Directives::parse(&source).unwrap_err();
            assert_eq!(error.to_string(), "line 2", "{bad}");
        }
    }
}
