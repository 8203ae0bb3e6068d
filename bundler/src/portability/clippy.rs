//! Has clippy find the items of std that are newer than the judge's Rust.

use std::fs;
use std::ops::Range;
use std::path::{self, Path};
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::{Minor, Source, Submission};
use crate::cache::{Entry, digest};
use crate::check::{Compiler, Diagnostic, Outcome, Purpose};
use crate::{Judge, tools};

const LINT: &str = "clippy::incompatible_msrv";
const FIRST_WITH_LINT: Minor = 78;

#[derive(Serialize, Deserialize)]
pub struct Finding {
    pub(super) bytes: Range<usize>,
    pub(super) since: Minor,
    /// Whether the function is older, and only calling it in constant code is new.
    pub(super) is_const_call: bool,
}

/// Code that compiles here can be too new only for a judge with an older Rust.
pub fn is_needed(judge: &Judge) -> bool {
    (judge.rust_version().zip(tools::rustc_minor())).is_some_and(|(has, own)| has.minor < own)
}

/// What clippy finds, or why it cannot say. The answer for each solution's latest text is cached.
pub fn run<'c>(
    submission: &Submission,
    compiler: impl FnOnce() -> Compiler<'c>,
) -> Result<Vec<Finding>, String> {
    const RECORD: &str = "findings";
    let Submission { mapped, judge, .. } = submission;
    let solution = path::absolute(&mapped.files[0]).unwrap_or_default();
    let entry = Entry::at("clippy", &(solution.to_string_lossy(), &judge.name));
    let settings = format!("{judge:?} {}", submission.edition);
    let key = digest(&(mapped.text, settings, tools::rustc_version()?))?;
    let known = (entry.as_ref().ok()).and_then(|it| it.recall::<(String, _)>(RECORD));
    if let Some((_, findings)) = known.filter(|(known, _)| *known == key) {
        return Ok(findings);
    }
    let text = Source::read(submission).map(|source| source.without_known_bodies());
    let findings = ask(text.as_deref().unwrap_or(mapped.text), judge, compiler())?;
    // A cache that cannot be written costs only time.
    if let Ok(entry) = entry
        && let Ok(_lock) = entry.lock(|| {})
    {
        let _ = entry.remember(RECORD, &(key, &findings));
    }
    Ok(findings)
}

fn ask(text: &str, judge: &Judge, compiler: Compiler) -> Result<Vec<Finding>, String> {
    if tools::rustc_minor() < Some(FIRST_WITH_LINT) {
        return Err(format!("that takes the clippy of Rust 1.{FIRST_WITH_LINT}"));
    }
    // With a settings file of its own, clippy does not look for the user's.
    let minor = judge.rust_version().map_or(0, |version| version.minor);
    let settings = tempfile::tempdir().map_err(|error| error.to_string())?;
    let file = settings.path().join("clippy.toml");
    fs::write(file, format!("msrv = '1.{minor}'")).map_err(|error| error.to_string())?;
    let mut command = driver();
    command
        .env("CLIPPY_CONF_DIR", settings.path())
        .env_remove("CARGO_PKG_RUST_VERSION")
        .env_remove("CLIPPY_ARGS");
    let flags = ["--cap-lints=allow", "-Aclippy::all", "--force-warn", LINT];
    let running = compiler.start_as(command, text, Purpose::Lints(&flags));
    match running.finish() {
        Outcome::Passed(compiled) => Ok(compiled.warnings.iter().filter_map(finding).collect()),
        Outcome::Failed(errors) => Err(format!("clippy says: {}", errors[0].message)),
        Outcome::NotRun(_) => Err("clippy does not run (`rustup component add clippy`)".to_owned()),
    }
}

/// The one beside the user's `rustc`, since only that can read the crates which `rustc` has built.
fn driver() -> Command {
    let name = format!("clippy-driver{}", std::env::consts::EXE_SUFFIX);
    let beside = Path::new(tools::rustc().get_program()).with_file_name(&name);
    Command::new(
        Some(beside)
            .filter(|it| it.is_file())
            .unwrap_or(name.into()),
    )
}

/// Reads "… is `1.75.0` but this item is stable [in a `const` context] since `1.84.0`".
fn finding(warning: &Diagnostic) -> Option<Finding> {
    let (_, version) = warning.message.rsplit_once("`1.")?;
    let span = warning.primary_spans().next()?;
    (warning.lint() == Some(LINT)).then_some(Finding {
        bytes: span.byte_start..span.byte_end,
        since: version.split('.').next()?.parse().ok()?,
        is_const_call: warning.message.contains("`const`"),
    })
}
