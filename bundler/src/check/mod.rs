//! Stage 7: runs rustc on the exact text of the bundle, and compares what it makes of two programs.
//!
//! This module holds the parts. `pipeline::round` and `pipeline::retry` put them together.

mod align;
mod bodies;
mod diagnostic;
mod ir;
mod judge_crates;
mod lines;
mod omit;
mod reduce;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

pub use align::align;
pub use bodies::{empty_pruned_bodies, replaceable_bodies};
pub use diagnostic::{Diagnostic, Mapped, Span};
pub use ir::Ir;
pub use judge_crates::crate_arguments;
pub use omit::omit_errors;
pub use reduce::drop_unnamed_items;
use tempfile::TempDir;

use crate::{Edition, Judge, tools};

const CRATE_NAME: &str = "bundle";
pub const FILE_NAME: &str = "bundle.rs";
const TIME_LIMIT: Duration = Duration::from_secs(120);
/// Only a huge table in a `static` comes near this.
const MAX_CODE_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy)]
pub enum Purpose<'p> {
    /// Generates a bundle's code, which also finds errors that need a generic's concrete types.
    Submission,
    /// The same for the reference, whose lints do not matter.
    Reference,
    /// Like `Submission`, but records each function's line, and flips these `cfg` names.
    Trimming(&'p [String]),
    /// Only checks, with these further flags.
    Lints(&'p [&'p str]),
}

pub enum Outcome {
    Passed(Compiled),
    Failed(Vec<Diagnostic>),
    NotRun(String),
}

pub struct Compiled {
    pub warnings: Vec<Diagnostic>,
    dir: TempDir,
}

/// A run of rustc, which ends when this is dropped.
pub struct Running<'c> {
    process: Result<(Process, TempDir), String>,
    cancelled: &'c AtomicBool,
}

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// How the judge, if any, would compile a text.
pub struct Compiler<'c> {
    pub edition: Edition,
    pub judge: Option<&'c Judge>,
    /// The arguments that give rustc the judge's crates, or why those crates could not be built.
    pub crates: Result<Vec<String>, String>,
    pub cancelled: &'c AtomicBool,
}

impl<'c> Compiler<'c> {
    /// Starts rustc on `text`, without waiting for it.
    pub fn start(self, text: &str, purpose: Purpose) -> Running<'c> {
        self.start_as(tools::rustc(), text, purpose)
    }

    /// The same with another program that takes rustc's arguments, such as `clippy-driver`.
    pub fn start_as(self, mut program: Command, text: &str, purpose: Purpose) -> Running<'c> {
        let mut spawn = |crates: Vec<String>| {
            let dir = tempfile::tempdir()?;
            let source = dir.path().join(FILE_NAME);
            fs::write(&source, text)?;
            let mut remap = dir.path().as_os_str().to_owned();
            remap.push("=");
            let child = program
                .arg(format!("--edition={}", self.edition))
                .arg("--error-format=json")
                .args(unoptimised_flags(self.judge, purpose))
                .args(purpose.flags())
                .args(crates)
                .arg("--remap-path-prefix")
                .arg(remap)
                .arg("--out-dir")
                .args([dir.path(), &source])
                .stdout(std::process::Stdio::null())
                .stderr(File::create(dir.path().join("messages"))?)
                .spawn()?;
            io::Result::Ok((Process(child), dir))
        };
        let process = (self.crates)
            .and_then(|crates| spawn(crates).map_err(|error| format!("cannot run rustc: {error}")));
        Running {
            process,
            cancelled: self.cancelled,
        }
    }
}

impl<'p> Purpose<'p> {
    fn flags(self) -> Vec<&'p str> {
        const CODE: &[&str] = &[
            "--emit=llvm-ir",
            "-Ccodegen-units=1",
            "-Cno-prepopulate-passes",
            "-Csymbol-mangling-version=v0",
        ];
        const LINES: &str = "-Cdebuginfo=line-tables-only";
        match self {
            Self::Submission => CODE.to_vec(),
            Self::Reference => [CODE, &["--cap-lints=allow"]].concat(),
            Self::Trimming([]) => [CODE, &[LINES]].concat(),
            Self::Trimming(_) => [CODE, &[LINES, "--cap-lints=allow"]].concat(),
            Self::Lints(flags) => [&["--emit=metadata"], flags].concat(),
        }
    }
}

/// The judge's flags without optimisation, which would be slow and would inline the calls to compare.
fn unoptimised_flags(judge: Option<&Judge>, purpose: Purpose) -> Vec<String> {
    const DROPPED: &[&str] = &["-Copt-level", "-Clto", "-Ccodegen-units", "-Cdebuginfo"];
    let mut flags = judge.map_or_else(|| vec!["-Copt-level=3".to_owned()], Judge::joined_flags);
    // Optimisation turns debug assertions off, and that must carry over.
    if last_value(&flags, "-Copt-level=").is_some_and(|level| level != "0") {
        flags.insert(0, "-Cdebug-assertions=off".to_owned());
    }
    flags.retain(|flag| !DROPPED.iter().any(|idle| flag.starts_with(idle)));
    if let Purpose::Trimming(flipped) = purpose {
        flipped.iter().for_each(|name| flip(&mut flags, name));
    }
    flags
}

fn last_value<'f>(flags: &'f [String], option: &str) -> Option<&'f str> {
    flags.iter().rev().find_map(|it| it.strip_prefix(option))
}

/// Turns the `cfg` name on if `flags` leave it off, and off if they turn it on.
fn flip(flags: &mut Vec<String>, name: &str) {
    let flag = format!("--cfg={name}");
    if name == "debug_assertions" {
        let value = last_value(flags, "-Cdebug-assertions");
        let is_off = matches!(value, Some("=off" | "=no" | "=n" | "=false"));
        flags.push(format!("-Cdebug-assertions={is_off}"));
    } else if flags.contains(&flag) {
        flags.retain(|other| *other != flag);
    } else {
        flags.push(flag);
    }
}

impl Running<'_> {
    pub fn finish(self) -> Outcome {
        self.wait().unwrap_or_else(Outcome::NotRun)
    }

    fn wait(self) -> Result<Outcome, String> {
        let (process, dir) = self.process?;
        // Locals drop in reverse order, so this new binding ends rustc before `dir` is deleted.
        let mut process = process;
        let deadline = Instant::now() + TIME_LIMIT;
        let status = loop {
            let status = process.0.try_wait();
            if let Some(status) =
                status.map_err(|error| format!("cannot wait for rustc: {error}"))?
            {
                break status;
            }
            if self.cancelled.load(Ordering::Relaxed) {
                return Err("the check was cancelled".to_owned());
            }
            if Instant::now() >= deadline {
                return Err(format!("rustc took more than {} s", TIME_LIMIT.as_secs()));
            }
            thread::sleep(Duration::from_millis(2));
        };
        let stderr = fs::read(dir.path().join("messages")).unwrap_or_default();
        let stderr = String::from_utf8_lossy(&stderr);
        let is_error = |one: &Diagnostic| one.level == "error";
        let (errors, warnings): (Vec<_>, Vec<_>) =
            diagnostics(&stderr).into_iter().partition(is_error);
        if status.success() {
            return Ok(Outcome::Passed(Compiled { warnings, dir }));
        }
        let (errors, unplaced): (Vec<_>, Vec<_>) =
            (errors.into_iter()).partition(|one| !one.spans.is_empty() || one.code.is_some());
        let first_line = stderr.lines().next().unwrap_or("it gave no reason");
        match unplaced.first() {
            _ if !errors.is_empty() => Ok(Outcome::Failed(errors)),
            // An error with no place is about the command, such as an edition that this rustc lacks.
            Some(error) => Err(format!("rustc says: {}", error.message)),
            None => Err(format!("rustc failed: {first_line}")),
        }
    }
}

/// Parses rustc's messages. The note on where a generic was instantiated joins the error before it.
fn diagnostics(stderr: &str) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = Vec::new();
    for one in stderr.lines().flat_map(serde_json::from_str::<Diagnostic>) {
        match all.last_mut().and_then(|last| last.rendered.as_mut()) {
            Some(rendered) if one.message.contains("while instantiating") => {
                rendered.extend(one.rendered)
            }
            _ if one.level == "note" => {}
            _ => all.push(one),
        }
    }
    all
}

impl Compiled {
    /// See [`Ir::used`].
    pub fn used(&self) -> Result<BTreeSet<String>, String> {
        Ok(Ir::parse(&self.code()?).used())
    }

    /// The LLVM text of what rustc has instantiated.
    pub fn code(&self) -> Result<String, String> {
        let read = || {
            // The file is found by its extension, since `#![crate_name]` changes its name.
            let mut paths = fs::read_dir(&self.dir)?.flatten().map(|it| it.path());
            let path = paths.find(|path| path.extension().is_some_and(|end| end == "ll"));
            let path = path.ok_or(io::ErrorKind::NotFound)?;
            if fs::metadata(&path)?.len() > MAX_CODE_BYTES {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            fs::read_to_string(path)
        };
        read().map_err(|error: io::Error| format!("cannot read the code that rustc made: {error}"))
    }
}
