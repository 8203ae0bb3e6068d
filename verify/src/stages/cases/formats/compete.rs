//! cargo-compete's `testcases/NAME.yml`: its cases, the folders that extend it, and their rules.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use fast_glob::glob_match;
use serde_json::Value;

use super::Request;
use crate::cases::home::Home;
use crate::cases::listing::Listing;
use crate::cases::pairing::{self, Pair};
use crate::cases::yaml::Mapping;
use crate::cases::{Case, Suite, naming};
use crate::compare::{Comparison, Spacing, Tolerance};
use crate::rules::{Check, Rules};
use crate::{files, values};

pub(super) fn read(path: &Path, request: &Request) -> Result<Option<Suite>> {
    let Some(path) = suite_of(path) else {
        return Ok(None);
    };
    let yaml = Mapping::read(&path)?;
    ensure!(
        !yaml.unread().is_empty(),
        "{} has no cases: it is empty. Write `type: Batch` and its `cases`, or delete it",
        path.display()
    );
    let reader = Reader {
        path: &path,
        request,
        suite: Suite::default(),
        folders: BTreeMap::new(),
        used: BTreeSet::new(),
    };
    let suite = reader.suite(yaml);
    suite.map(Some).with_context(|| path.display().to_string())
}

/// The suite's file: `path` itself, or `NAME.yml` if `path` is the folder `NAME` beside it.
fn suite_of(path: &Path) -> Option<PathBuf> {
    if matches!(&*files::extension(path), "yml" | "yaml") && path.is_file() {
        return Some(path.to_owned());
    }
    let mut beside = path.components().as_path().as_os_str().to_owned();
    beside.push(".yml");
    // A `test.yml` beside `test/` may belong to any tool.
    let text = files::read_clean(Path::new(&beside)).ok()?;
    let mut lines = text.split(|&byte| byte == b'\n');
    let is_suite = lines.any(|line| line.starts_with(b"type:")) || !path.is_dir();
    is_suite.then(|| beside.into())
}

/// The patterns for inputs and for answers.
type Globs = [String; 2];

struct Reader<'a> {
    path: &'a Path,
    request: &'a Request<'a>,
    suite: Suite,
    /// The folders that extend the suite, by their canonical paths.
    folders: BTreeMap<PathBuf, Listing>,
    /// The canonical paths of the files that are run.
    used: BTreeSet<PathBuf>,
}

impl Reader<'_> {
    fn suite(mut self, mut yaml: Mapping) -> Result<Suite> {
        self.suite.url = Home::of(self.request.solution).and_then(|home| home.problem_url);
        self.suite.is_interactive = match yaml.text("type")?.as_deref() {
            Some("Batch") => false,
            Some("Interactive") => true,
            other => bail!(
                "`type: {}` is not supported, only cargo-compete's `type: Batch` and `Interactive`",
                other.unwrap_or_default()
            ),
        };
        self.suite.rules = self.rules(&mut yaml)?;
        for (case, number) in yaml.list("cases")?.into_iter().zip(1..) {
            self.case(case, number)
                .with_context(|| format!("case {number}"))?;
        }
        for source in yaml.list("extend")? {
            self.extend(source).context("`extend`")?;
        }
        self.note_unread(&yaml);
        let beside = self.path.with_extension("");
        if beside.is_dir() && !self.folders.contains_key(&dunce::canonicalize(&beside)?) {
            self.add_folder(&beside, None, &Rules::default())?;
        }
        for (real, mut listing) in self.folders {
            listing.take(|file| self.used.contains(&real.join(file)));
            self.suite.warnings.extend(listing.warning());
        }
        self.suite.descriptions.push(self.path.to_owned());
        Ok(self.suite)
    }

    fn case(&mut self, case: Value, number: usize) -> Result<()> {
        let mut yaml = Mapping::of(case)?;
        let name = yaml.text("name")?.unwrap_or(format!("case{number}"));
        let input = yaml.text("in")?.context("it needs `in`")?;
        let answer = yaml.text("out")?;
        let mut case = Case::inline(name, &input, answer.as_deref(), self.request.cache)?;
        case.rules = self.rules(&mut yaml)?;
        self.suite.cases.push(case.into());
        self.note_unread(&yaml);
        Ok(())
    }

    fn extend(&mut self, source: Value) -> Result<()> {
        let mut yaml = Mapping::of(source)?;
        let rules = self.rules(&mut yaml)?;
        match yaml.text("type")?.as_deref() {
            Some("Text") => {
                let named = yaml.text("path")?.context("`Text` needs a `path`")?;
                let folder = self.path.with_file_name("").join(&named);
                let globs = match (yaml.text("in")?, yaml.text("out")?) {
                    (Some(inputs), Some(answers)) => Some([inputs, answers]),
                    (None, None) => None,
                    _ => bail!("`Text` needs both of the globs `in` and `out`"),
                };
                if folder.exists() {
                    self.add_folder(&folder, globs, &rules)?;
                } else if folder.file_name() != self.path.file_stem() {
                    // cargo-compete names the folder beside the suite before there is one.
                    let path = self.path.display();
                    let warning = format!("{path} is extended by {named}, which is not there");
                    self.suite.warnings.push(warning);
                }
            }
            Some("SystemTestCases") => {
                let url = yaml.text("problem")?.or(self.suite.url.clone()).context(
                    "SystemTestCases needs `problem: URL`, here or for the binary under \
                     package.metadata.cargo-compete",
                )?;
                let folder = system_cases(&url)?;
                ensure!(
                    folder.join("in").is_dir(),
                    "the SystemTestCases of {url} are not in {}; download them with cargo-compete",
                    folder.display()
                );
                self.add_folder(&folder, None, &rules)?;
            }
            other => bail!(
                "`type: {}` is not supported, only `Text` and `SystemTestCases`",
                other.unwrap_or_default()
            ),
        }
        self.note_unread(&yaml);
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, globs: Option<Globs>, rules: &Rules) -> Result<()> {
        let mut listing = Listing::of(folder)?;
        let real = dunce::canonicalize(folder)?;
        self.folders.insert(real.clone(), listing.clone());
        let pairs = match globs {
            Some(globs) => pair_by_stem(&listing, &globs)?,
            None => {
                listing.take(|file| self.used.contains(&real.join(file)));
                pairing::pairs(&mut listing)?
            }
        };
        for pair in pairs {
            for file in [&pair.input].into_iter().chain(&pair.answer) {
                self.used.insert(real.join(file.strip_prefix(folder)?));
            }
            let mut case = pair.read()?;
            case.rules = rules.clone();
            self.suite.cases.push(case.into());
        }
        Ok(())
    }

    fn rules(&self, yaml: &mut Mapping) -> Result<Rules> {
        let check = yaml.take("match").map(|rule| self.check(rule));
        Ok(Rules {
            time: yaml.parsed("timelimit", duration)?,
            check: check.transpose()?,
            ..Rules::default()
        })
    }

    fn check(&self, rule: Value) -> Result<Check> {
        let unsupported = format!(
            "`match: {}` is not supported, only Exact, SplitWhitespace, Lines and Float",
            rule.as_str().map_or(rule.to_string(), str::to_owned)
        );
        let comparison = match rule.as_str() {
            Some("Exact") => Comparison::by(Spacing::Exact),
            Some("SplitWhitespace") => Comparison::by(Spacing::UnicodeTokens),
            Some("Lines") => Comparison::by(Spacing::WholeLines),
            _ if rule.get("Checker").is_some() => {
                return Ok(Check::Unsupported(format!(
                    "the `Checker` of {} is not run: shell commands are not supported",
                    self.path.display()
                )));
            }
            _ if rule.get("Float").is_some() => {
                let mut rule = Mapping::of(rule)?;
                let mut errors = rule.mapping("Float")?;
                let mut error = |key| errors.parsed(key, values::tolerance);
                let absolute = error("absolute_error")?.unwrap_or(0.0);
                let relative = error("relative_error")?.unwrap_or(0.0);
                ensure!(rule.unread().is_empty(), unsupported);
                if let Some(key) = errors.unread().first() {
                    bail!("`Float` takes absolute_error and relative_error, not `{key}`");
                }
                Comparison {
                    tolerance: Some(Tolerance { absolute, relative }),
                    ..Comparison::by(Spacing::TokensByLine)
                }
            }
            _ => bail!(unsupported),
        };
        Ok(Check::Compare(comparison))
    }

    fn note_unread(&mut self, yaml: &Mapping) {
        self.suite.warnings.extend(yaml.warning(self.path, ""));
    }
}

/// Pairs inputs and answers by file stem. As in `.gitignore`, a glob with no slash matches at any
/// depth.
fn pair_by_stem(listing: &Listing, globs: &Globs) -> Result<Vec<Pair>> {
    let matching = |glob: &str| {
        fast_glob::validate(glob).with_context(|| format!("the glob `{glob}`"))?;
        // Both sides start with a slash, so that a leading `!` is a letter and no negation.
        let whole = match glob.contains('/') {
            true => format!("/{}", glob.trim_start_matches("./").trim_start_matches('/')),
            false => format!("/**/{glob}"),
        };
        let matches = |file: &&PathBuf| glob_match(&whole, format!("/{}", file.display()));
        let mut found: BTreeMap<String, PathBuf> = BTreeMap::new();
        for file in listing.files.iter().filter(matches) {
            let path = listing.root.join(file);
            if let Some(other) = found.insert(files::stem(file), path.clone()) {
                bail!(pairing::two_files(&other, &path));
            }
        }
        Ok(found)
    };
    let (inputs, mut answers) = (matching(&globs[0])?, matching(&globs[1])?);
    let pair = |(name, input)| Pair {
        answer: answers.remove(&name),
        name,
        input,
    };
    let mut pairs: Vec<Pair> = inputs.into_iter().map(pair).collect();
    if let Some(answer) = answers.values().next() {
        bail!(pairing::no_input(answer));
    }
    pairs.sort_by_cached_key(|pair| naming::natural_order(&pair.name));
    Ok(pairs)
}

/// Where cargo-compete downloads a problem's full data.
fn system_cases(url: &str) -> Result<PathBuf> {
    let (_, address) = url
        .split_once("://")
        .context(format!("`{url}` is no URL"))?;
    let address = address.split(['?', '#']).next().unwrap_or_default();
    let cache = dirs::cache_dir().context("there is no cache folder to hold SystemTestCases")?;
    let mut folder = cache.join("cargo-compete").join("system-test-cases");
    folder.extend(address.split('/').filter(|part| !["", ".."].contains(part)));
    Ok(folder)
}

/// Reads the likes of `2s`, `2 sec` and `2s 500ms`.
fn duration(text: &str) -> Result<Duration, &'static str> {
    let total = || {
        let text = text.replace(' ', "");
        let same_kind = |a: &u8, b: &u8| a.is_ascii_alphabetic() == b.is_ascii_alphabetic();
        let mut runs = text.as_bytes().chunk_by(same_kind);
        let mut total = 0.0;
        while let Some(number) = runs.next() {
            let scale = match runs.next()? {
                b"ns" | b"nsec" => 1e-9,
                b"us" | b"usec" => 1e-6,
                b"ms" | b"msec" | b"millis" => 1e-3,
                b"s" | b"sec" | b"secs" | b"second" | b"seconds" => 1.0,
                b"m" | b"min" | b"mins" | b"minute" | b"minutes" => 60.0,
                b"h" | b"hr" | b"hour" | b"hours" => 3600.0,
                _ => return None,
            };
            total += str::from_utf8(number).ok()?.parse::<f64>().ok()? * scale;
        }
        values::seconds(&total.to_string()).ok()
    };
    total().ok_or("expected a time such as `2s` or `2s 500ms`")
}
