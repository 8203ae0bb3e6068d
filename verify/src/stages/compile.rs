//! Compiles a bundle as the judge would.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::bundle::{Bundle, Rejected};
use crate::cache::{self, Cache, Shelf};
use crate::display;
use crate::files::{self, HashedFile, cannot_write};
use crate::judge::Program;
use crate::process::{Ending, Job, Limits, Outcome, interrupt};

const COMPILER_LIMITS: Limits = Limits {
    stack: Some(8 << 20),
    ..Limits::generous(300)
};

pub(crate) struct Compiler {
    program: OsString,
    /// What `rustc -vV` prints: release, commit, host and LLVM.
    version: String,
}

impl Compiler {
    pub fn find() -> Result<Self> {
        let chosen = env::var_os("RUSTC").filter(|program| !program.is_empty());
        let program = chosen.unwrap_or_else(|| "rustc".into());
        let advice = || {
            let program = program.display();
            format!("cannot run {program}; install Rust, or set RUSTC to the compiler's path")
        };
        let output = Command::new(&program)
            .arg("-vV")
            .output()
            .with_context(advice)?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "{}\n{}",
            advice(),
            complaint.trim()
        );
        let version = String::from_utf8_lossy(&output.stdout).into_owned();
        Ok(Self { program, version })
    }

    /// Changes with anything that changes how the compiled bundle behaves.
    pub fn identity(&self, bundle: &Bundle) -> String {
        let Bundle {
            summary,
            source,
            flags,
            stack,
            ..
        } = bundle;
        // Such as `option_env!("LOCAL")`. The seed is set for each run, and has its own rule.
        let is_read = |name: &OsStr| {
            name != "POLYROLL_SEED" && source.contains(&format!("\"{}\"", name.display()))
        };
        let variables = env::vars_os().filter(|(name, _)| is_read(name));
        let variables: BTreeSet<_> = variables.collect();
        let sha256 = &summary.sha256;
        cache::key(&(&self.version, sha256, source, flags, stack, variables))
    }

    /// Compiles the file that `polyroll-bundle` prints, which replaces `bundle` if it is another.
    /// With `force`, a program compiled earlier is not used.
    pub fn build(
        &self,
        bundle: &mut Bundle,
        cache: &Cache,
        force: bool,
    ) -> Result<Result<Program, Rejected>> {
        let mut compiled = self.compile(bundle, cache, force)?;
        // The bundler's check has no limits, so it does not follow a compiler that ran away.
        if compiled.as_ref().is_err_and(has_errors) {
            let checked = bundle.checked();
            interrupt::check()?;
            let checked = match checked? {
                Ok(checked) => checked,
                Err(rejected) => return Ok(Err(rejected)),
            };
            if checked.source != bundle.source {
                let is_new = |warning: &&String| !bundle.warnings.contains(warning);
                for warning in checked.warnings.iter().filter(is_new) {
                    display::warn(&format!("{}: {warning}", bundle.file.name));
                }
                *bundle = checked;
                compiled = self.compile(bundle, cache, force)?;
            }
        }
        match compiled {
            Ok(program) => Ok(Ok(program)),
            Err(outcome) => self.rejection(bundle, &outcome, cache).map(Err),
        }
    }

    fn compile(
        &self,
        bundle: &Bundle,
        cache: &Cache,
        force: bool,
    ) -> Result<Result<Program, Outcome>> {
        let key = cache::key(&(self.identity(bundle), &bundle.file.name));
        let entry = cache.entry(Shelf::Programs, &key)?;
        let (path, sum) = (program_in(&entry), entry.join("main.sha256"));
        let intact = || anyhow::Ok(fs::read_to_string(&sum)? == HashedFile::read(&path)?.sha256);
        if force || !intact().unwrap_or(false) {
            let scratch = cache.scratch()?;
            let outcome = self.run(&bundle.source, bundle, scratch.path())?;
            if !outcome.succeeded() {
                return Ok(Err(outcome));
            }
            let output = program_in(scratch.path());
            let digest = HashedFile::read(&output)?.sha256;
            match fs::rename(&output, &path) {
                Ok(()) => files::write_atomically(&sum, digest)?,
                // Windows cannot replace a program that another verifier is running.
                Err(_) if intact().unwrap_or(false) => {}
                Err(error) => return Err(error).context(cannot_write(&path)),
            }
        }
        let (stack, file) = (bundle.stack, bundle.file.clone());
        Ok(Ok(Program { path, stack, file }))
    }

    /// Compiles `text` into `folder`, with the flags of `bundle`.
    fn run(&self, text: &str, bundle: &Bundle, folder: &Path) -> Result<Outcome> {
        let source = folder.join("main.rs");
        fs::write(&source, text).with_context(|| cannot_write(&source))?;
        // The bundle keeps the solution's line numbers, so errors and panics can name its file.
        let mut remap = OsString::from("--remap-path-prefix=");
        remap.push(&source);
        remap.push(format!("={}", bundle.file.name));

        // In the user's working directory, from which rustup picks the toolchain.
        let mut job = Job::new(&self.program, COMPILER_LIMITS);
        let flags = bundle.flags.iter().cloned();
        let flags = flags.chain(self.stack_flag(bundle.stack));
        job.args = flags.map(OsString::from).collect();
        job.args
            .extend(["-Awarnings".into(), "--color=never".into(), remap]);
        job.args
            .extend([source.into(), "-o".into(), program_in(folder).into()]);
        job.stderr_bytes = 1 << 20;
        job.run()
    }

    /// A compiler that could not do its work is an error, not the solution's CE.
    fn rejection(&self, bundle: &Bundle, outcome: &Outcome, cache: &Cache) -> Result<Rejected> {
        let (said, ended) = (outcome.stderr.trim(), outcome.describe(&COMPILER_LIMITS));
        if matches!(outcome.ending, Ending::OutOfTime | Ending::OutOfMemory) {
            return Ok(Rejected(format!("the compiler {ended}")));
        }
        ensure!(has_errors(outcome), "the compiler {ended}\n{said}");
        let empty = self.run("fn main() {}", bundle, cache.scratch()?.path())?;
        ensure!(
            empty.succeeded(),
            "{} cannot compile even an empty program with `{}`; check the toolchain, its linker \
             and the judge's flags\n{}",
            self.program.display(),
            bundle.flags.join(" "),
            empty.stderr.trim()
        );
        Ok(Rejected(bundle.file.mark_inlined(said)))
    }

    /// On macOS and Windows the linker decides the size of the stack, which cannot be unlimited.
    fn stack_flag(&self, stack: Option<u64>) -> Option<String> {
        let host = self
            .version
            .lines()
            .find_map(|line| line.strip_prefix("host: "))?;
        let size = |most: u64| stack.unwrap_or(most).min(most);
        let argument = if host.contains("apple") {
            format!("-Wl,-stack_size,{:#x}", size(512 << 20))
        } else if host.ends_with("windows-msvc") {
            format!("/STACK:{}", size(1 << 30))
        } else if host.contains("windows") {
            format!("-Wl,--stack,{}", size(1 << 30))
        } else {
            return None;
        };
        Some(format!("-Clink-arg={argument}"))
    }
}

fn program_in(folder: &Path) -> PathBuf {
    folder.join(format!("main{}", env::consts::EXE_SUFFIX))
}

/// Whether the compiler ended as it does when the source is wrong.
fn has_errors(outcome: &Outcome) -> bool {
    outcome.ending == Ending::Exited(1) && !outcome.stderr.contains("No space left on device")
}
