//! Asks the bundler for the file that would be submitted.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use polyroll_bundle::{Error, Input, Options, internal};

use crate::plan::Target;
use crate::process::interrupt;
use crate::report::BundleSummary;
use crate::solution::{ProjectSolution, Solution, Source};
use crate::{files, terminal};

/// The line tables let a backtrace find the user's line.
const DEBUG_FLAGS: [&str; 3] = [
    "-Cdebug-assertions=on",
    "-Coverflow-checks=on",
    "-Cdebuginfo=line-tables-only",
];
/// Makes a backtrace show the line of a macro's call, not of its body. Rust has this flag from 1.79.
const MACRO_LINES_FLAG: &str = "-Ccollapse-macro-debuginfo=yes";

#[derive(Clone)]
pub(crate) struct Bundle {
    pub summary: BundleSummary,
    /// For `rustc`: the edition, the judge's flags and the judge's crates.
    pub flags: Vec<String>,
    pub file: OwnFile,
    pub target: Target,
    /// Every file that went into the bundle.
    pub inputs: Vec<PathBuf>,
    /// The bundler's warnings.
    pub warnings: Vec<String>,
    /// The compiled program. `Compiler::compile` sets this and the two fields below.
    pub program: Option<PathBuf>,
    /// rustc's warnings about the user's own code, one line each.
    pub lints: Vec<String>,
    pub compile_time: Duration,
}

/// The solution's file, whose lines are the first of the bundle.
#[derive(Clone, Debug)]
pub(crate) struct OwnFile {
    /// The path that the compiler's messages and the program's panics show.
    pub name: String,
    lines: usize,
    made: Arc<polyroll_bundle::Bundle>,
}

/// Why there is no bundle, or no program.
#[derive(Debug)]
pub(crate) enum BuildError {
    /// What the bundler or the compiler said against the source: the verdict CE.
    Rejected(String),
    /// The tools or the settings are at fault, so nothing can be said about the source.
    Trouble(anyhow::Error),
}

impl BuildError {
    /// The message of the CE. Trouble is no verdict, and so stays an error.
    pub fn into_rejection(self) -> Result<String> {
        match self {
            Self::Rejected(message) => Ok(message),
            Self::Trouble(error) => Err(error),
        }
    }
}

impl From<anyhow::Error> for BuildError {
    fn from(error: anyhow::Error) -> Self {
        Self::Trouble(error)
    }
}

impl From<Error> for BuildError {
    fn from(error: Error) -> Self {
        match error {
            Error::Source(why) => Self::Rejected(why),
            error => Self::Trouble(error.into()),
        }
    }
}

/// The bundler's check of a bundle, at work on a thread of its own. Dropping it stops it.
pub(crate) struct Checking<'a> {
    check: internal::Check,
    of: &'a Bundle,
}

/// Skips the bundler's check, which [`Bundle::start_check`] runs beside the compilation.
pub(crate) fn bundle(solution: &Solution, target: &Target) -> Result<Bundle, BuildError> {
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
    options.edition = target.args.edition;
    options.features = target.args.features.clone();
    options.no_default_features = target.args.no_default_features;
    options.progress = Some(terminal::note);
    options.check = false;
    options.check_follows = true;
    let made = polyroll_bundle::bundle(&input, &options)?;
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
    Ok(Bundle::new(file, target)?)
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
        if target.args.debug {
            flags.extend(DEBUG_FLAGS.map(String::from));
            let is_known = internal::rustc_minor().is_none_or(|minor| minor >= 79);
            flags.extend(is_known.then(|| MACRO_LINES_FLAG.to_owned()));
        } else if cfg!(target_os = "linux") {
            // std's debug information is most of a program, and every save would link and store it.
            flags.push("-Cstrip=debuginfo".to_owned());
        }
        // A crate that cannot be built here is no CE: the judge has it, and may accept the bundle.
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
            program: None,
            lints: Vec::new(),
            compile_time: Duration::ZERO,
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

    /// Starts the bundler's check, which may change the text, and reports errors at the user's lines.
    pub fn start_check(&self) -> Checking<'_> {
        let check = internal::start_check(&self.file.made);
        Checking { check, of: self }
    }

    /// Names the edition, if the user would expect another.
    pub fn edition_note(&self) -> Option<String> {
        internal::edition_note(&self.file.made)
    }

    /// Warnings that the judge's compiler is too old or too slow for this bundle. Clippy may run.
    pub fn compiler_warnings(&self) -> Vec<String> {
        let (Some(judge), time) = (&self.target.judge, self.compile_time) else {
            return Vec::new();
        };
        let mut warnings = internal::newer_rust(&self.file.made, &interrupt::CANCELLED);
        // The judge's machine may well be half as fast.
        let limit = internal::platform(judge).compile_time_limit;
        warnings.extend(limit.filter(|&limit| time > limit / 2).map(|limit| {
            format!(
                "compiling took {:.1} s, and {} stops the compiler after {} s; large constants \
                 and tables are the usual cause",
                time.as_secs_f64(),
                judge.name,
                limit.as_secs_f64()
            )
        }));
        warnings
    }

    /// The same text, compiled so that an overflow panics.
    pub fn with_overflow_checks(&self, optimised: bool) -> Self {
        let mut bundle = self.clone();
        bundle.program = None;
        let level = if optimised { 3 } else { 0 };
        // Of the flags that set the level, the last counts.
        bundle.flags.push(format!("-Copt-level={level}"));
        let checks = ["-Coverflow-checks=on", "-Cdebug-assertions=off"];
        bundle.flags.extend(checks.map(String::from));
        bundle
    }
}

impl Checking<'_> {
    /// The bundle that `polyroll-bundle` prints.
    pub fn wait(self, limit: Duration) -> Result<Bundle, BuildError> {
        let (start, seconds) = (Instant::now(), limit.as_secs());
        while !self.check.is_finished() && interrupt::check().is_ok() {
            if start.elapsed() >= limit {
                return Err(
                    anyhow!("the check of the bundle ran for more than {seconds} s").into(),
                );
            }
            thread::sleep(Duration::from_millis(2));
        }
        interrupt::check().map_err(anyhow::Error::from)?;
        let (made, file) = (Arc::new(self.check.wait()?), self.of.file.clone());
        Ok(Bundle::new(OwnFile { made, ..file }, &self.of.target)?)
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
        let target = || Target::choose(&solution, None, &Default::default());
        let bundled = || bundle(&solution, &target()?);
        let cause = match bundled() {
            Ok(bundle) => return Ok(bundle.summary),
            Err(BuildError::Rejected(why)) => why,
            Err(BuildError::Trouble(error)) => format!("{error:#}"),
        };
        let name = solution.name;
        Err(BundleError { name, cause })
    }
}
