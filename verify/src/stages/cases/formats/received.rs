//! What `receive` stores: a plain folder of cases, with a `problem.toml` that people may edit.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::{Deserialize, Serialize};

use super::Request;
use crate::cases::companion::{Problem, Stream};
use crate::cases::listing::Listing;
use crate::cases::{Suite, pairing};
use crate::report::Data;
use crate::{files, values};

/// The folder, beside the solutions or the manifest, with a folder for each problem.
pub(crate) const STORE: &str = "testcases";
pub(crate) const DESCRIPTION: &str = "problem.toml";
/// By which `receive` tells its own files from those that were edited.
pub(crate) const RECEIPT: &str = ".received";

const VERSION: i64 = 1;
const MAX_FILE: u64 = 1 << 20;
const PREFACE: &str = "\
# To add a case, save NAME.in and NAME.out in this folder.
# The limits are in seconds and MiB.
";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Description {
    version: i64,
    #[serde(default)]
    pub title: String,
    pub url: Option<String>,
    /// For an address from which no judge follows, or the wrong one.
    judge: Option<String>,
    time_limit: Option<f64>,
    memory_limit: Option<u32>,
    #[serde(default)]
    pub interactive: bool,
    pub input_file: Option<String>,
    /// A regular expression for the input's name, from which no name could be made.
    input_pattern: Option<String>,
    pub output_file: Option<String>,
}

pub(super) fn read(folder: &Path, _: &Request) -> Result<Option<Suite>> {
    let Some(description) = Description::read(folder)? else {
        return Ok(None);
    };
    let path = folder.join(DESCRIPTION);
    let mut listing = Listing::of(folder)?;
    listing.take(|file| file == DESCRIPTION);
    listing.unused.retain(|file| file != RECEIPT);
    let mut suite = Suite::new(Data::Local, pairing::cases(&mut listing)?);
    suite.warnings.extend(listing.warning());
    (description.apply(&mut suite)).with_context(|| path.display().to_string())?;
    suite.descriptions.push(path);
    Ok(Some(suite))
}

impl Description {
    /// `None` if the folder has none, or only another tool's file of the same name.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(DESCRIPTION);
        if !path.is_file() {
            return Ok(None);
        }
        let text = files::read_text_within(&path, MAX_FILE)?;
        let parse = || match text.parse::<toml::Table>()?.get("version") {
            None if !folder.join(RECEIPT).exists() => Ok(None),
            Some(&toml::Value::Integer(version)) if version != VERSION => bail!(
                "it has format version {version}, and this polyroll reads {VERSION}: update polyroll"
            ),
            _ => Ok(Some(toml::from_str(&text)?)),
        };
        parse().with_context(|| files::cannot_read(&path))
    }

    pub fn of(problem: &Problem) -> Result<Self> {
        let limit = |value: Option<f64>| value.filter(|value| (1.0..=1e9).contains(value));
        let pattern = problem
            .input
            .as_ref()
            .filter(|stream| stream.kind == "regex");
        let pattern = pattern.map(|stream| stream.pattern.clone().unwrap_or_default());
        let input_file = match &pattern {
            Some(pattern) => name_that_matches(pattern),
            None => file_of(&problem.input)?,
        };
        Ok(Self {
            version: VERSION,
            title: problem.name.clone().unwrap_or_default(),
            url: problem.url.clone().filter(|url| url.contains("://")),
            judge: None,
            time_limit: limit(problem.time_limit).map(|milliseconds| milliseconds / 1000.0),
            memory_limit: limit(problem.memory_limit).map(|megabytes| megabytes as u32),
            interactive: problem.interactive.unwrap_or(false),
            input_pattern: pattern.filter(|_| input_file.is_none()),
            input_file,
            output_file: file_of(&problem.output)?,
        })
    }

    pub fn text(&self) -> Result<String> {
        Ok(PREFACE.to_owned() + &toml::to_string(self)?)
    }

    pub(super) fn apply(self, suite: &mut Suite) -> Result<()> {
        if let Some(pattern) = self.input_pattern {
            bail!(
                "an input file whose name matches `{pattern}` is not supported; name one file in \
                 place of the pattern"
            );
        }
        let time = self
            .time_limit
            .map(|limit| values::seconds(&limit.to_string()));
        let memory = self
            .memory_limit
            .map(|limit| values::mebibytes(&limit.to_string()));
        suite.rules.time = time
            .transpose()
            .map_err(|why| anyhow!("time-limit: {why}"))?;
        suite.rules.memory = memory
            .transpose()
            .map_err(|why| anyhow!("memory-limit: {why}"))?;
        suite.input_file = self.input_file.map(plain_name).transpose()?;
        suite.output_file = self.output_file.map(plain_name).transpose()?;
        suite.is_interactive = self.interactive;
        (suite.url, suite.judge) = (self.url, self.judge);
        Ok(())
    }
}

fn file_of(stream: &Option<Stream>) -> Result<Option<String>> {
    match stream
        .as_ref()
        .map(|stream| (&*stream.kind, &stream.file_name))
    {
        None | Some(("stdin" | "stdout", _)) => Ok(None),
        Some(("file", name)) => plain_name(name.clone().unwrap_or_default()).map(Some),
        Some((kind, _)) => bail!("input or output of type `{kind}` is not supported"),
    }
}

fn plain_name(name: String) -> Result<String> {
    let is_special = |symbol: char| symbol.is_control() || "/\\:".contains(symbol);
    ensure!(
        !matches!(&*name, "" | "." | "..") && !name.contains(is_special),
        "the solution's input and output files need plain names such as `input.txt`, not {name:?}"
    );
    Ok(name)
}

/// For patterns such as Meta's `task_.*input[.]txt`.
fn name_that_matches(pattern: &str) -> Option<String> {
    let name = pattern
        .replace(".*", "")
        .replace("[.]", ".")
        .replace("\\.", ".");
    let is_literal = |symbol: char| symbol.is_alphanumeric() || "._-".contains(symbol);
    plain_name(name)
        .ok()
        .filter(|name| name.chars().all(is_literal))
}
