//! Stage 7: has rustc compile the very text of the bundle, and vouch for its pruning.

mod align;
mod diagnostic;
mod hollow;
mod ir;
mod judge_crates;
mod lines;
mod omit;
mod thin;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

pub use align::align;
pub use diagnostic::{Diagnostic, Mapped, Span};
pub use hollow::hollow;
pub use ir::Code;
pub use judge_crates::crate_arguments;
pub use omit::omit_errors;
use tempfile::TempDir;
pub use thin::thin;

use crate::{Edition, Judge, tools};

const CRATE_NAME: &str = "bundle";
pub const FILE_NAME: &str = "bundle.rs";
const TIME_LIMIT: Duration = Duration::from_secs(120);
/// Only a huge table in a `static` comes near this.
const MAX_CODE_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy)]
pub enum Purpose<'p> {
    /// Generates the code of a bundle, which also finds the errors that only an instance has.
    Submission,
    /// The same for the unpruned program, whose lints do not matter.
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
    /// The arguments that give rustc the judge's crates, or why there are none.
    pub crates: Result<Vec<String>, String>,
    pub cancelled: &'c AtomicBool,
}

impl<'c> Compiler<'c> {
    /// Returns at once.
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
                .args([
                    &format!("--edition={}", self.edition),
                    "--error-format=json",
                ])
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

/// Flags that give the program which the judge's give, but sooner, and with every call still there.
fn unoptimised_flags(judge: Option<&Judge>, purpose: Purpose) -> Vec<String> {
    const IDLE: &[&str] = &["-Copt-level", "-Clto", "-Ccodegen-units", "-Cdebuginfo"];
    let mut flags = judge.map_or_else(|| vec!["-Copt-level=3".to_owned()], Judge::joined_flags);
    let level = flags
        .iter()
        .rev()
        .find_map(|flag| flag.strip_prefix("-Copt-level="));
    if level.is_some_and(|level| level != "0") {
        flags.insert(0, "-Cdebug-assertions=off".to_owned());
    }
    flags.retain(|flag| !IDLE.iter().any(|idle| flag.starts_with(idle)));
    if let Purpose::Trimming(flipped) = purpose {
        flipped.iter().for_each(|name| flip(&mut flags, name));
    }
    flags
}

/// Gives the `cfg` name the other value than `flags` give it.
fn flip(flags: &mut Vec<String>, name: &str) {
    let flag = format!("--cfg={name}");
    if name == "debug_assertions" {
        let mut values = (flags.iter()).filter_map(|flag| flag.strip_prefix("-Cdebug-assertions"));
        let is_off = matches!(values.next_back(), Some("=off" | "=no" | "=n" | "=false"));
        flags.push(format!("-Cdebug-assertions={is_off}"));
    } else if flags.contains(&flag) {
        flags.retain(|other| *other != flag);
    } else {
        flags.push(flag);
    }
}

impl Running<'_> {
    pub fn finish(self) -> Outcome {
        let (mut process, dir) = match self.process {
            Ok(started) => started,
            Err(cause) => return Outcome::NotRun(cause),
        };
        let deadline = Instant::now() + TIME_LIMIT;
        let status = loop {
            match process.0.try_wait() {
                Ok(Some(status)) => break status,
                Ok(None)
                    if Instant::now() < deadline && !self.cancelled.load(Ordering::Relaxed) =>
                {
                    thread::sleep(Duration::from_millis(2));
                }
                Ok(None) => {
                    drop(process);
                    let seconds = TIME_LIMIT.as_secs();
                    return Outcome::NotRun(format!("rustc took more than {seconds} s"));
                }
                Err(error) => return Outcome::NotRun(format!("cannot wait for rustc: {error}")),
            }
        };
        let stderr = fs::read(dir.path().join("messages")).unwrap_or_default();
        let stderr = String::from_utf8_lossy(&stderr);
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics(&stderr)
            .into_iter()
            .partition(|one| one.level == "error");
        if status.success() {
            return Outcome::Passed(Compiled { warnings, dir });
        }
        let (errors, unplaced): (Vec<_>, Vec<_>) =
            (errors.into_iter()).partition(|one| !one.spans.is_empty() || one.code.is_some());
        match unplaced.first() {
            _ if !errors.is_empty() => Outcome::Failed(errors),
            // Such as an edition or a flag that this rustc does not know.
            Some(error) => Outcome::NotRun(format!("rustc says: {}", error.message)),
            None => Outcome::NotRun(format!(
                "rustc failed: {}",
                stderr.lines().next().unwrap_or("it gave no reason")
            )),
        }
    }
}

/// An error in an instance is followed by a note of its own, which says where that was asked for.
fn diagnostics(stderr: &str) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = Vec::new();
    for one in stderr
        .lines()
        .filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok())
    {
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
    /// See [`Code::used`].
    pub fn used(&self) -> Result<BTreeSet<String>, String> {
        Ok(Code::parse(&self.code()?).used())
    }

    /// The LLVM text of what rustc has instantiated.
    pub fn code(&self) -> Result<String, String> {
        let read = || {
            // `#![crate_name]` may have renamed it.
            let paths = fs::read_dir(self.dir.path())?
                .flatten()
                .map(|entry| entry.path());
            let mut paths = paths.filter(|path| path.extension().is_some_and(|end| end == "ll"));
            let path = paths.next().ok_or(io::ErrorKind::NotFound)?;
            if fs::metadata(&path)?.len() > MAX_CODE_BYTES {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            fs::read_to_string(path)
        };
        read().map_err(|error: io::Error| format!("cannot read the code that rustc made: {error}"))
    }
}
