//! A problem in the JSON of Competitive Companion, which cph also keeps on disk.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::files;

pub(crate) const MAX_JSON: u64 = 32 << 20;
pub(crate) const MAX_TESTS: usize = 10_000;

/// The extension sends `null` for a number that it could not find on the page.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Problem {
    pub name: Option<String>,
    /// The judge and the contest.
    pub group: Option<String>,
    pub url: Option<String>,
    pub interactive: Option<bool>,
    /// In megabytes.
    pub memory_limit: Option<f64>,
    /// In milliseconds.
    pub time_limit: Option<f64>,
    pub tests: Vec<Test>,
    pub input: Option<Stream>,
    pub output: Option<Stream>,
    pub batch: Option<Batch>,
    /// The solution's file. Only cph adds this field and the next.
    pub src_path: Option<String>,
    pub custom_checker_path: Option<String>,
}

#[derive(Deserialize)]
pub(crate) struct Test {
    pub input: String,
    pub output: Option<String>,
}

/// Where a solution reads or writes. A tagged enum would make serde buffer all of its JSON.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Stream {
    #[serde(rename = "type")]
    pub kind: String,
    pub file_name: Option<String>,
    pub pattern: Option<String>,
}

/// The problems of one contest.
#[derive(Deserialize)]
pub(crate) struct Batch {
    pub id: String,
    pub size: usize,
}

impl Problem {
    pub fn read(path: &Path) -> Result<Self> {
        let text = files::read_text_within(path, MAX_JSON)?;
        let (shown, is_blank) = (path.display(), text.trim().is_empty());
        ensure!(!is_blank, "{shown} is empty, so it has no cases");
        Self::parse(text.as_bytes()).with_context(|| files::cannot_read(path))
    }

    pub fn parse(json: &[u8]) -> Result<Self> {
        let json = json.strip_prefix(files::UTF8_BOM).unwrap_or(json);
        let problem: Self = serde_json::from_slice(json)
            .context("it is not a problem in Competitive Companion's JSON")?;
        ensure!(
            problem.tests.len() <= MAX_TESTS,
            "it has more than the limit of {MAX_TESTS} tests; keep them in files"
        );
        Ok(problem)
    }
}
