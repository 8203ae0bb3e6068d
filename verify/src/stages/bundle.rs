//! Asks the bundler for the file that would be submitted.

use std::path::PathBuf;

use anyhow::{Context, Result};
use polyroll_bundle::{Error, Input, Judge, Judges, Options};

use crate::args::TargetArgs;
use crate::files;
use crate::report::BundleSummary;
use crate::solution::{ProblemId, ProjectSolution, Solution, Source};

const LIBRARY_CHECKER: &str = "library-checker";

#[derive(Clone)]
pub(crate) struct Bundle {
    pub summary: BundleSummary,
    /// What to compile: the bundle, with any crates that only the judge has inlined as well.
    pub source: String,
    pub flags: Vec<String>,
    /// The judge's stack in bytes; `None` is unlimited.
    pub stack: Option<u64>,
    pub file: OwnFile,
    /// Every file that went into it.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
    request: (Input, Options),
}

/// The solution's file, whose lines are the first of the bundle.
#[derive(Clone, Debug)]
pub(crate) struct OwnFile {
    /// As the compiler's messages and the program's panics give it.
    pub name: String,
    lines: usize,
}

/// What the bundler or the compiler said against a solution: the verdict CE.
#[derive(Clone, Debug)]
pub(crate) struct Rejected(pub String);

/// Skips the bundler's check, which changes only a bundle that does not compile.
pub(crate) fn bundle(solution: &Solution, target: &TargetArgs) -> Result<Result<Bundle, Rejected>> {
    let input = match &solution.source {
        Source::Project(text) => Input::Text {
            name: solution.name.clone(),
            text: (*text).to_owned(),
        },
        Source::File(path) => Input::File(path.clone()),
        Source::Target { input, .. } => input.clone(),
    };
    let mut options = Options::default();
    options.judge = judge(solution, target)?;
    options.edition = target.edition;
    options.check = false;
    make(input, options)
}

impl Bundle {
    /// The same request with the bundler's check, which mends the bundle, leaves it unpruned, or
    /// shows its errors at the user's files and lines.
    pub fn checked(&self) -> Result<Result<Self, Rejected>> {
        let (input, mut options) = self.request.clone();
        options.check = true;
        make(input, options)
    }
}

impl OwnFile {
    /// Marks each `NAME:LINE` in `text` that lies past the end of the file.
    pub fn mark_inlined(&self, text: &str) -> String {
        let prefix = format!("{}:", self.name);
        let mut parts = text.split(&prefix);
        let mut marked = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let line = part.split(':').next().and_then(|line| line.parse().ok());
            match line.is_some_and(|line: usize| line > self.lines) {
                true => marked += &format!("(code inlined into {}):", self.name),
                false => marked += &prefix,
            }
            marked += part;
        }
        marked
    }
}

/// `--judge`, else Library Checker for its problems and the project's, else the user's default.
pub(crate) fn judge(solution: &Solution, target: &TargetArgs) -> Result<Option<Judge>, Error> {
    match (
        &target.judge,
        &solution.source,
        &solution.directives.problem,
    ) {
        (Some(name), ..) => Judges::load()?.choose(Some(name)),
        // Settings must not change the bundles whose hashes the site compares.
        (_, Source::Project(_), _) => Judges::builtin().choose(Some(LIBRARY_CHECKER)),
        (.., Some(ProblemId::LibraryChecker(_) | ProblemId::Project(_))) => {
            Judges::load()?.choose(Some(LIBRARY_CHECKER))
        }
        _ => Judges::load()?.choose(None),
    }
}

fn make(input: Input, options: Options) -> Result<Result<Bundle, Rejected>> {
    let bundle = match polyroll_bundle::bundle(&input, &options) {
        Ok(bundle) => bundle,
        Err(Error::Source(why)) => return Ok(Err(Rejected(why))),
        Err(error) => return Err(error.into()),
    };
    // The judge may well accept it, so this is no CE.
    let source = bundle.standalone().with_context(|| {
        format!(
            "{} cannot be compiled here: it needs a crate that the judge supplies, and that \
             cannot be inlined",
            bundle.source.display()
        )
    })?;
    let own_text = match &input {
        Input::Text { text, .. } => text.clone().into_bytes(),
        _ => files::read_clean(&bundle.source)?,
    };
    let mut flags = vec![format!("--edition={}", bundle.edition)];
    match options
        .judge
        .as_ref()
        .filter(|judge| !judge.rustc_flags.is_empty())
    {
        Some(judge) => flags.extend(judge.rustc_flags.iter().cloned()),
        None => flags.push("-Copt-level=3".to_owned()),
    }
    Ok(Ok(Bundle {
        source: source.to_owned(),
        summary: BundleSummary {
            sha256: files::sha256(&bundle.text),
            bytes: bundle.text.len() as u64,
            modules: bundle.modules,
        },
        flags,
        stack: options.judge.as_ref().and_then(|judge| judge.stack_bytes),
        file: OwnFile {
            // The compiler's flag that sets this name ends it at an equals sign.
            name: bundle.source.display().to_string().replace('=', "_"),
            lines: own_text.split_inclusive(|&byte| byte == b'\n').count(),
        },
        inputs: bundle.inputs,
        warnings: bundle.warnings,
        request: (input, options),
    }))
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
        let bundled = bundle(&self.to_solution(), &Default::default());
        let cause = match bundled {
            Ok(Ok(bundle)) => return Ok(bundle.summary),
            Ok(Err(rejected)) => rejected.0,
            Err(error) => format!("{error:#}"),
        };
        let name = self.name().to_owned();
        Err(BundleError { name, cause })
    }
}
