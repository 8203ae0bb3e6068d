//! Asks the bundler for the file that would be submitted.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use polyroll_bundle::{Error, Input, Options, internal};

use crate::plan::Target;
use crate::process::interrupt;
use crate::report::BundleSummary;
use crate::solution::{ProjectSolution, Solution, Source};
use crate::{files, terminal};

/// The line tables let a backtrace find the user's line, which for a macro is that of its call.
const DEBUG_FLAGS: [&str; 4] = [
    "-Cdebug-assertions=on",
    "-Coverflow-checks=on",
    "-Cdebuginfo=line-tables-only",
    "-Ccollapse-macro-debuginfo=yes",
];

#[derive(Clone)]
pub(crate) struct Bundle {
    pub summary: BundleSummary,
    /// For `rustc`: the edition, the judge's flags and the judge's crates.
    pub flags: Vec<String>,
    pub file: OwnFile,
    pub target: Target,
    /// Every file that went into it.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

/// The solution's file, whose lines are the first of the bundle.
#[derive(Clone, Debug)]
pub(crate) struct OwnFile {
    /// As the compiler's messages and the program's panics give it.
    pub name: String,
    lines: usize,
    made: Arc<polyroll_bundle::Bundle>,
}

/// What the bundler or the compiler said against a solution: the verdict CE.
#[derive(Clone, Debug)]
pub(crate) struct Rejected(pub String);

/// The bundler's check of a bundle, at work on a thread of its own. Dropping it stops it.
pub(crate) struct Checking<'a> {
    check: internal::Check,
    of: &'a Bundle,
}

/// Skips the bundler's check, which [`Bundle::start_check`] runs beside the compilation.
pub(crate) fn bundle(solution: &Solution, target: &Target) -> Result<Result<Bundle, Rejected>> {
    let input = match &solution.source {
        Source::Project(text) => Input::Text {
            name: solution.name.clone(),
            text: (*text).to_owned(),
        },
        Source::File(path) => Input::File(path.clone()),
        Source::Target { input, .. } => input.clone(),
    };
    let mut options = Options::default();
    options.judge = target.judge.clone();
    options.edition = target.edition;
    options.features = target.features.clone();
    options.no_default_features = target.no_default_features;
    options.progress = Some(terminal::note);
    options.check = false;
    let made = match sort_out(polyroll_bundle::bundle(&input, &options))? {
        Ok(made) => made,
        Err(rejected) => return Ok(Err(rejected)),
    };
    let own_text = match input {
        Input::Text { text, .. } => text.into_bytes(),
        _ => files::read_clean(&made.source)?,
    };
    let file = OwnFile {
        // The compiler's flag that sets this name ends it at an equals sign.
        name: made.source.display().to_string().replace('=', "_"),
        lines: own_text.split_inclusive(|&byte| byte == b'\n').count(),
        made: Arc::new(made),
    };
    Bundle::new(file, target).map(Ok)
}

/// Only a fault of the source is a verdict.
fn sort_out<T>(outcome: Result<T, Error>) -> Result<Result<T, Rejected>> {
    match outcome {
        Ok(made) => Ok(Ok(made)),
        Err(Error::Source(why)) => Ok(Err(Rejected(why))),
        Err(error) => Err(error.into()),
    }
}

impl Bundle {
    fn new(file: OwnFile, target: &Target) -> Result<Self> {
        let made = Arc::clone(&file.made);
        let mut flags = vec![format!("--edition={}", made.edition)];
        let of_judge = target.judge.as_ref().map(|judge| &judge.rustc_flags);
        match of_judge.filter(|flags| !flags.is_empty()) {
            Some(of_judge) => flags.extend(of_judge.iter().cloned()),
            None => flags.push("-Copt-level=3".to_owned()),
        }
        if target.debug {
            flags.extend(DEBUG_FLAGS.map(String::from));
        } else if cfg!(target_os = "linux") {
            // The standard library's is most of a program, and every save would link and store it.
            flags.push("-Cstrip=debuginfo".to_owned());
        }
        // The judge may well accept it, so this is no CE.
        let crates = internal::crate_arguments(&made);
        flags.extend(crates.with_context(|| format!("{} cannot be compiled here", file.name))?);
        Ok(Self {
            summary: BundleSummary {
                sha256: files::sha256(&made.text),
                bytes: made.text.len() as u64,
                modules: made.modules.clone(),
            },
            flags,
            file,
            target: target.clone(),
            inputs: made.inputs.clone(),
            warnings: made.warnings.clone(),
        })
    }

    /// What is submitted, and what is compiled.
    pub fn text(&self) -> &str {
        &self.file.made.text
    }

    /// The judge's stack in bytes; `None` is unlimited.
    pub fn stack(&self) -> Option<u64> {
        self.target.judge.as_ref()?.stack_bytes
    }

    /// Whether the bundler's check ran on this very text, and passed it.
    pub fn is_checked(&self) -> bool {
        internal::is_checked(&self.file.made)
    }

    /// The check mends a bundle, changes its pruning, or shows its errors at the user's lines.
    pub fn start_check(&self) -> Checking<'_> {
        let check = internal::start_check(&self.file.made);
        Checking { check, of: self }
    }

    /// The same text, compiled so that an overflow panics.
    pub fn with_overflow_checks(&self, optimised: bool) -> Self {
        let mut bundle = self.clone();
        let level = if optimised { 3 } else { 0 };
        // Of the flags that set the level, the last counts.
        bundle.flags.extend([
            format!("-Copt-level={level}"),
            "-Coverflow-checks=on".to_owned(),
            "-Cdebug-assertions=off".to_owned(),
        ]);
        bundle
    }
}

impl Checking<'_> {
    /// The bundle that `polyroll-bundle` prints.
    pub fn wait(self, limit: Duration) -> Result<Result<Bundle, Rejected>> {
        let start = Instant::now();
        while !self.check.is_finished() {
            interrupt::check()?;
            let seconds = limit.as_secs();
            anyhow::ensure!(
                start.elapsed() < limit,
                "the check of the bundle ran for more than {seconds} s"
            );
            thread::sleep(Duration::from_millis(2));
        }
        interrupt::check()?;
        match sort_out(self.check.wait())? {
            Ok(made) => {
                let (made, file) = (Arc::new(made), self.of.file.clone());
                Bundle::new(OwnFile { made, ..file }, &self.of.target).map(Ok)
            }
            Err(rejected) => Ok(Err(rejected)),
        }
    }
}

impl OwnFile {
    /// Where the user wrote what is at `LINE:COLUMN` of the bundle, unless it is a library's.
    pub fn place(&self, position: &str) -> Option<String> {
        let line = position.split(':').next()?.parse().ok()?;
        if (1..=self.lines).contains(&line) {
            return Some(format!("{}:{position}", self.name));
        }
        let (path, line) = internal::origin(&self.made, line)?;
        Some(format!("{}:{line}", path.display()))
    }

    /// Turns each `NAME:LINE:COLUMN` in `text` into the user's place, or marks it as a library's.
    pub fn relocate(&self, text: &str) -> String {
        let prefix = format!("{}:", self.name);
        let mut parts = text.split(&prefix);
        let mut result = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let after = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
            let position = part[..part.len() - after.len()].trim_end_matches(':');
            result += &match self.place(position) {
                Some(place) => place,
                None if position.is_empty() => prefix.clone(),
                None => format!("(code inlined into {}):{position}", self.name),
            };
            result += &part[position.len()..];
        }
        result
    }
}

/// Why [`ProjectSolution::bundle`] failed.
#[derive(Debug, thiserror::Error)]
#[error("cannot bundle {name}: {cause}")]
pub struct BundleError {
    name: String,
    cause: String,
}

impl ProjectSolution {
    /// Bundles the solution as the verifier does by default. A result that records another
    /// [`BundleSummary::sha256`] is out of date.
    ///
    /// # Errors
    /// If the bundler fails, as when it cannot find proconio's text.
    pub fn bundle(&self) -> Result<BundleSummary, BundleError> {
        let solution = self.to_solution();
        let bundled = || {
            bundle(
                &solution,
                &Target::choose(&solution, None, &Default::default())?,
            )
        };
        let cause = match bundled() {
            Ok(Ok(bundle)) => return Ok(bundle.summary),
            Ok(Err(rejected)) => rejected.0,
            Err(error) => format!("{error:#}"),
        };
        let name = solution.name;
        Err(BundleError { name, cause })
    }
}
