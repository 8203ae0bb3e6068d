//! Writes the report for `--json`, whole and never over an input.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dunce::canonicalize;

use super::{Report, SolutionResult};
use crate::files::{self, cannot_write};

/// Files of these kinds may be inputs that the verifier does not know by name, such as manifests.
const INPUT_KINDS: [&str; 8] = ["rs", "toml", "lock", "yml", "yaml", "in", "ans", "py"];

pub(crate) struct Destination(PathBuf);

impl Destination {
    /// Refuses before the run what would fail or do harm after it.
    pub fn check<'a>(
        given: &Path,
        mut inputs: impl Iterator<Item = &'a Path>,
        checkout: Option<&Path>,
    ) -> Result<Self> {
        let shown = given.display();
        ensure!(!given.is_dir(), "--json {shown} is a folder; name a file");
        if is_stream(given) {
            return Ok(Self(given.to_owned()));
        }
        let path = resolve(given).with_context(|| cannot_write(given))?;
        let is_within = |input: &Path| canonicalize(input).is_ok_and(|real| path.starts_with(real));
        ensure!(
            !checkout.is_some_and(is_within),
            "--json {shown} is inside the data, which is only read; choose another place"
        );
        let extension = path.extension().unwrap_or_default();
        let is_input = INPUT_KINDS.iter().any(|kind| extension == *kind)
            || path.ends_with("hash.json")
            || inputs.any(is_within);
        ensure!(
            !(is_input && path.exists()),
            "--json {shown} would overwrite a source or a case; choose another name"
        );
        Ok(Self(path))
    }

    pub fn write(&self, results: Vec<SolutionResult>) -> Result<()> {
        let version = Report::VERSION;
        let text = serde_json::to_string_pretty(&Report { version, results })? + "\n";
        if !is_stream(&self.0) {
            return files::write_atomically(&self.0, text);
        }
        let stream = fs::File::options().append(true).open(&self.0);
        let written = stream.and_then(|mut stream| stream.write_all(text.as_bytes()));
        written.with_context(|| cannot_write(&self.0))
    }
}

/// Such as `/dev/stdout`, which must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    path == "/dev/stdout" || fs::metadata(path).is_ok_and(|file| !file.is_file())
}

/// Follows links, so that a link to an input is seen and a link to a report stays a link.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    match (canonicalize(&path), path.parent(), path.file_name()) {
        (Err(_), Some(folder), Some(name)) => Ok(canonicalize(folder)?.join(name)),
        (resolved, ..) => resolved,
    }
}
