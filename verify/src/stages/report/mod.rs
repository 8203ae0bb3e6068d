//! The result file that `--json` writes.

mod destination;

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use destination::Destination;

/// The results of one run of the verifier.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The format version: [`Report::VERSION`].
    pub version: u32,
    /// One entry per solution and set of cases.
    pub results: Vec<SolutionResult>,
}

/// How one solution did on one set of cases.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolutionResult {
    /// The file name of one of the project's solutions, else the path or binary name as given.
    pub solution: String,
    /// The problem's short name, such as `zalgorithm`.
    pub problem: String,
    /// The problem's page, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem_url: Option<String>,
    /// Where the cases came from.
    pub data: Data,
    /// Whether the cases are the prepared collisions, which are a result of their own.
    #[serde(default)]
    pub collisions: bool,
    /// `CE` or `FAIL` if either occurred, else that of the first case not accepted, else `AC`.
    pub verdict: Verdict,
    /// Whether this is an earlier run's result, taken from the cache.
    #[serde(default)]
    pub cached: bool,
    /// What was compiled; absent if the solution could not be bundled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bundle: Option<BundleSummary>,
    /// The `POLYROLL_SEED` that the cases ran with, in decimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<String>,
    /// For `CE`, what the bundler or the compiler said.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The cases that got a verdict. Some are missing if it is `CE` or time-outs cut the run short.
    pub cases: Vec<CaseResult>,
    /// The cases that ran to their end within the limits, but whose output could not be judged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unjudged: Vec<UnjudgedCase>,
}

/// Identifies a bundle and says what is in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BundleSummary {
    /// The SHA-256 of the bundle's text, in lower-case hexadecimal.
    pub sha256: String,
    /// The size of the text.
    pub bytes: u64,
    /// The polyroll modules of which something is left after pruning, such as `lcp`.
    pub modules: Vec<String>,
}

/// How a solution did on one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The case's name, such as `example_00`.
    pub name: String,
    /// The verdict on this case.
    pub verdict: Verdict,
    /// Wall-clock time.
    pub seconds: f64,
    /// Peak resident memory.
    pub memory_bytes: u64,
    /// Why the case was not accepted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

/// How a solution ran on an input whose output could not be judged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnjudgedCase {
    /// The case's name.
    pub name: String,
    /// Wall-clock time.
    pub seconds: f64,
    /// Peak resident memory.
    pub memory_bytes: u64,
}

/// Where a set of cases came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Data {
    /// Library Checker's files, matching its checksums.
    Official,
    /// The project's own.
    Generated,
    /// The user's, from `--cases` or found beside the solution.
    #[default]
    Local,
}

/// A judge's verdict. It is displayed and stored as the usual abbreviation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// `AC`
    #[serde(rename = "AC")]
    Accepted,
    /// `WA`
    #[serde(rename = "WA")]
    WrongAnswer,
    /// `TLE`
    #[serde(rename = "TLE")]
    TimeLimitExceeded,
    /// `MLE`
    #[serde(rename = "MLE")]
    MemoryLimitExceeded,
    /// `RE`
    #[serde(rename = "RE")]
    RuntimeError,
    /// `CE`
    #[serde(rename = "CE")]
    CompileError,
    /// `FAIL`: the checker broke, which says nothing about the solution.
    #[serde(rename = "FAIL")]
    CheckerFailed,
}

/// Why [`Report::read`] failed.
#[derive(Debug, thiserror::Error)]
#[error("cannot read the report {}: {cause}", path.display())]
pub struct ReportError {
    path: PathBuf,
    cause: String,
}

impl Report {
    /// The format version that this crate reads and writes. Fields may be added within a version.
    pub const VERSION: u32 = 1;

    /// Reads a report. Unknown fields are ignored.
    ///
    /// # Errors
    /// If the file cannot be read, is not a report, or has another format version.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReportError> {
        let path = path.as_ref();
        Self::load(path).map_err(|cause| ReportError {
            path: path.to_owned(),
            cause,
        })
    }

    fn load(path: &Path) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
        }
        let text = crate::files::read_text(path).map_err(|error| error.root_cause().to_string())?;
        let damaged = |error| format!("{error}; write it again with `polyroll-verify --json FILE`");
        // The version first: another version's results need not parse.
        let Header { version } = serde_json::from_str(&text).map_err(damaged)?;
        if version != u64::from(Self::VERSION) {
            return Err(format!(
                "its format is version {version}, not {}; write it again with this release of `polyroll-verify --json FILE`",
                Self::VERSION
            ));
        }
        serde_json::from_str(&text).map_err(damaged)
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
