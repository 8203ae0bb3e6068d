//! What `receive` stores: a plain folder of cases, with a `problem.toml` that people may edit.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Request;
use crate::cases::companion::{Problem, Stream};
use crate::cases::listing::Listing;
use crate::cases::{Home, Suite, finding, pairing};
use crate::compare::{Comparison, Spacing, Tolerance};
use crate::rules::{Check, Convention};
use crate::solution::Solution;
use crate::{files, values};

/// The folder, beside the solutions or the manifest, with a folder for each problem.
pub(crate) const STORE: &str = "testcases";
pub(crate) const DESCRIPTION: &str = "problem.toml";
/// The checksums by which `receive` tells the files that it wrote from those that were edited.
pub(crate) const RECEIPT: &str = ".received";

const VERSION: i64 = 1;
const MAX_FILE: u64 = 1 << 20;
const PREFACE: &str = "\
# To add a case, save NAME.in and NAME.out in this folder.
# The limits are in seconds and MiB.
";

/// The keys that say how outputs are judged.
const JUDGING_KEYS: [&str; 6] = [
    "checker",
    "interactor",
    "tolerance",
    "ignore-case",
    "compare",
    "many-answers",
];

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", default, deny_unknown_fields)]
pub(crate) struct Description {
    version: i64,
    pub title: String,
    pub url: Option<String>,
    /// Names the judge, where the address implies none or the wrong one.
    judge: Option<String>,
    time_limit: Option<f64>,
    memory_limit: Option<u32>,
    pub interactive: bool,
    pub input_file: Option<String>,
    /// A regular expression for the input's name, from which no name could be made.
    input_pattern: Option<String>,
    pub output_file: Option<String>,
    /// Relative to the file, like `interactor`.
    checker: Option<String>,
    interactor: Option<String>,
    tolerance: Option<f64>,
    ignore_case: Option<bool>,
    compare: Option<String>,
    many_answers: Option<bool>,
}

pub(super) fn read(folder: &Path, _: &Request) -> Result<Option<Suite>> {
    let Some(description) = Description::read(folder)? else {
        return Ok(None);
    };
    let mut suite = description.into_suite(folder)?;
    let checker = suite.rules.check.as_ref().and_then(Check::tool);
    let is_tool = |file: &Path| {
        let mut tools = checker.into_iter().chain(&suite.interactor);
        tools.any(|tool| folder.join(file).starts_with(&tool.path))
    };
    let mut listing = Listing::of(folder)?;
    listing.take(|file| file == DESCRIPTION || is_tool(file));
    listing.unused.retain(|file| file != RECEIPT);
    let cases = pairing::cases(&mut listing)?;
    suite.cases = cases.into_iter().map(Into::into).collect();
    suite.warnings.extend(listing.warning());
    Ok(Some(suite))
}

/// The limits and rules of the problem that was received for the solution, without its cases.
pub(crate) fn problem_of(solution: &Solution) -> Result<Option<Suite>> {
    let Some(folder) = Home::of(solution).and_then(|home| finding::received(&home)) else {
        return Ok(None);
    };
    let description = Description::read(&folder)?;
    (description.map(|found| found.into_suite(&folder))).transpose()
}

impl Description {
    /// `None` if the folder has none, or only another tool's: one with unknown keys and no sign of ours.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(DESCRIPTION);
        if !path.is_file() {
            return Ok(None);
        }
        let text = files::read_text_within(&path, MAX_FILE)?;
        let parse = || {
            let table = text.parse::<toml::Table>()?;
            let is_setting = |key| table.get(key).is_some_and(|value| !value.is_table());
            let is_ours = table.contains_key("version")
                || folder.join(RECEIPT).exists()
                || JUDGING_KEYS.into_iter().any(is_setting);
            match table.get("version").and_then(toml::Value::as_integer) {
                Some(version) if version != VERSION => bail!(
                    "it has format version {version}, and this polyroll reads {VERSION}: update polyroll"
                ),
                _ if is_ours => Ok(Some(toml::from_str(&text)?)),
                _ => Ok(toml::from_str(&text).ok()),
            }
        };
        parse().with_context(|| files::cannot_read(&path))
    }

    pub fn of(problem: &Problem) -> Result<Self> {
        let limit = |value: Option<f64>| value.filter(|value| (1.0..=1e9).contains(value));
        let pattern = problem.input.iter().find(|stream| stream.kind == "regex");
        let pattern = pattern.map(|stream| stream.pattern.clone().unwrap_or_default());
        let input_file = match &pattern {
            Some(pattern) => name_that_matches(pattern),
            None => file_of(&problem.input)?,
        };
        Ok(Self {
            version: VERSION,
            title: problem.name.clone().unwrap_or_default(),
            url: problem.url.clone().filter(|url| url.contains("://")),
            time_limit: limit(problem.time_limit).map(|milliseconds| milliseconds / 1000.0),
            memory_limit: limit(problem.memory_limit).map(|megabytes| megabytes as u32),
            interactive: problem.interactive.unwrap_or(false),
            input_pattern: pattern.filter(|_| input_file.is_none()),
            input_file,
            output_file: file_of(&problem.output)?,
            ..Self::default()
        })
    }

    pub fn text(&self) -> Result<String> {
        Ok(PREFACE.to_owned() + &toml::to_string(self)?)
    }

    /// A suite with no cases yet, for the description in `folder`.
    fn into_suite(self, folder: &Path) -> Result<Suite> {
        let (mut suite, path) = (Suite::default(), folder.join(DESCRIPTION));
        (self.apply_judging(&mut suite, &path))
            .and_then(|()| self.apply(&mut suite))
            .with_context(|| path.display().to_string())?;
        suite.descriptions.push(path);
        Ok(suite)
    }

    /// Applies the keys that say how outputs are judged. They were read from the file at `path`.
    fn apply_judging(&self, suite: &mut Suite, path: &Path) -> Result<()> {
        let tool = |name: &str| match name {
            "" => Err("name a program, or remove the line"),
            _ => Ok(Convention::Testlib.tool(path.with_file_name(name))),
        };
        let spacing =
            |how: &str| Spacing::from_str(how, true).map_err(|_| "expected tokens, lines or exact");
        let comparison = Comparison {
            spacing: setting("compare", self.compare.as_ref(), spacing)?.unwrap_or_default(),
            ignore_case: self.ignore_case == Some(true),
            tolerance: setting("tolerance", self.tolerance, values::tolerance)?
                .map(Tolerance::either),
        };
        let compares = comparison != Comparison::default();
        let checker = setting("checker", self.checker.as_ref(), tool)?.map(Check::Program);
        suite.interactor = setting("interactor", self.interactor.as_ref(), tool)?;
        suite.has_many_answers = self.many_answers == Some(true);
        if compares && (checker.is_some() || suite.interactor.is_some()) {
            suite.warnings.push(format!(
                "{}: compare, ignore-case and tolerance do nothing beside a checker or an interactor",
                path.display()
            ));
        }
        suite.rules.check = checker.or(compares.then_some(Check::Compare(comparison)));
        Ok(())
    }

    /// Applies the limits, the files and the judge.
    pub(super) fn apply(self, suite: &mut Suite) -> Result<()> {
        if let Some(pattern) = self.input_pattern {
            bail!(
                "an input file whose name matches `{pattern}` is not supported; name one file in \
                 place of the pattern"
            );
        }
        suite.rules.time = setting("time-limit", self.time_limit, values::seconds)?;
        suite.rules.memory = setting("memory-limit", self.memory_limit, values::mebibytes)?;
        suite.input_file = setting("input-file", self.input_file, values::file_name)?;
        suite.output_file = setting("output-file", self.output_file, values::file_name)?;
        suite.is_interactive = self.interactive;
        (suite.url, suite.judge) = (self.url, self.judge);
        Ok(())
    }
}

/// Reads the value of `key`, if it has one, as the flag of that name would.
fn setting<T>(
    key: &str,
    value: Option<impl ToString>,
    read: impl Fn(&str) -> Result<T, &'static str>,
) -> Result<Option<T>> {
    let value = value.map(|value| read(&value.to_string()));
    value.transpose().map_err(|why| anyhow!("{key}: {why}"))
}

fn file_of(stream: &Option<Stream>) -> Result<Option<String>> {
    let name = stream
        .as_ref()
        .and_then(|stream| stream.file_name.as_deref());
    match stream.as_ref().map(|stream| &*stream.kind) {
        None | Some("stdin" | "stdout") => Ok(None),
        Some("file") => setting("fileName", name.or(Some("")), values::file_name),
        Some(kind) => bail!("input or output of type `{kind}` is not supported"),
    }
}

/// A file name that matches a simple pattern, such as Meta's `task_.*input[.]txt`.
fn name_that_matches(pattern: &str) -> Option<String> {
    let name = pattern
        .replace(".*", "")
        .replace("[.]", ".")
        .replace("\\.", ".");
    let is_literal = |symbol: char| symbol.is_alphanumeric() || "._-".contains(symbol);
    (values::file_name(&name).ok()).filter(|name| name.chars().all(is_literal))
}
