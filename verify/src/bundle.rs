//! Asks the bundler for the file that would be submitted.

use std::env;
use std::path::PathBuf;

use anyhow::Result;
use polyroll_bundle::{Error, Input, Judge, Judges, Options};

use crate::cli::TargetArgs;
use crate::files;
use crate::report::BundleSummary;
use crate::solution::{ProblemId, Solution, Source};

const LIBRARY_CHECKER: &str = "library-checker";

pub(crate) struct Bundle {
    pub summary: BundleSummary,
    /// What to compile: the bundle, with any crates that only the judge has inlined as well.
    pub source: String,
    pub flags: Vec<String>,
    /// The judge's stack in bytes; `None` is unlimited.
    pub stack: Option<u64>,
    /// The solution's file, as messages name it.
    pub file_name: String,
    /// Every file that went into it.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

/// What the bundler or the compiler said against a solution: the verdict CE.
#[derive(Clone, Debug)]
pub(crate) struct Rejected(pub String);

pub(crate) fn root_of_bin(name: &str) -> Result<PathBuf> {
    Ok(bin(name)?.source()?)
}

fn bin(name: &str) -> Result<Input> {
    let (name, dir) = (name.to_owned(), env::current_dir()?);
    Ok(Input::Bin { name, dir })
}

pub(crate) fn bundle(solution: &Solution, target: &TargetArgs) -> Result<Result<Bundle, Rejected>> {
    let input = match &solution.source {
        Source::Project(text) => Input::Text {
            name: solution.name.clone(),
            text: (*text).to_owned(),
        },
        Source::File(path) => Input::File(path.clone()),
        Source::Bin(_) => bin(&solution.name)?,
    };
    let mut options = Options::default();
    options.judge = judge(solution, target)?;
    options.edition = target.edition;
    // Compiling the bundle is the check.
    options.check = false;
    match convert(&input, &options) {
        Ok(bundle) => Ok(Ok(bundle)),
        Err(Error::Source(why)) => Ok(Err(Rejected(why))),
        Err(error) => Err(error.into()),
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

fn convert(input: &Input, options: &Options) -> Result<Bundle, Error> {
    let bundle = polyroll_bundle::bundle(input, options)?;
    let mut flags = vec![format!("--edition={}", bundle.edition)];
    match options
        .judge
        .as_ref()
        .filter(|judge| !judge.rustc_flags.is_empty())
    {
        Some(judge) => flags.extend(judge.rustc_flags.iter().cloned()),
        None => flags.push("-Copt-level=3".to_owned()),
    }
    Ok(Bundle {
        source: bundle.standalone()?.to_owned(),
        summary: BundleSummary {
            sha256: files::sha256(&bundle.text),
            bytes: bundle.text.len() as u64,
            modules: bundle.modules,
        },
        flags,
        stack: options.judge.as_ref().and_then(|judge| judge.stack_bytes),
        file_name: bundle.source.display().to_string(),
        inputs: bundle.inputs,
        warnings: bundle.warnings,
    })
}
