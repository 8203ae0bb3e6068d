//! Compiles a bundle as the judge would.

mod record;
mod tool;

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;

use record::Record;
pub(crate) use tool::{Runnable, Tools};

use crate::bundle::{BuildError, Bundle};
use crate::cache::{self, Cache, Shelf};
use crate::files::{self, HashedFile, cannot_write};
use crate::process::{Ending, Job, Limits, Outcome};

const COMPILER_LIMITS: Limits = Limits {
    stack: Some(8 << 20),
    spares_descendants: true,
    ..Limits::generous(300)
};

/// Where MSVC and macOS put a program's debug information, which a backtrace looks for beside it.
const DEBUG_FILES: [&str; 2] = ["main.pdb", "main.dSYM"];

/// What came of running a compiler.
pub(crate) enum Compiled {
    Program(PathBuf),
    Failed(Outcome),
}

pub(crate) struct Compiler<'a> {
    program: OsString,
    /// What `rustc -vV` prints: release, commit, host and LLVM.
    version: &'static str,
    cache: &'a Cache,
    /// Whether nothing that was compiled or checked earlier is used.
    force: bool,
}

impl<'a> Compiler<'a> {
    pub fn find(cache: &'a Cache, force: bool) -> Result<Self> {
        let program = internal::program("RUSTC", "rustc");
        let advice = "install Rust, or set RUSTC to the compiler's path";
        let failure = |cause| anyhow!("cannot run {}; {advice}\n{cause}", program.display());
        let version = internal::rustc_version().map_err(failure)?;
        Ok(Self {
            program,
            version,
            cache,
            force,
        })
    }

    /// Changes with anything that changes how the compiled bundle behaves.
    pub fn identity(&self, bundle: &Bundle) -> String {
        // A variable that the bundle quotes may be read, as by `option_env!("LOCAL")`. The seed
        // differs in each run, so it is in a result's key only when the user fixes it.
        let is_read = |name: &OsStr| {
            name != "POLYROLL_SEED" && bundle.text().contains(&format!("\"{}\"", name.display()))
        };
        let variables = env::vars_os().filter(|(name, _)| is_read(name));
        let variables: BTreeSet<_> = variables.collect();
        let build = (&bundle.summary.sha256, &bundle.flags, bundle.stack());
        cache::key(&(self.version, build, variables))
    }

    /// The warnings of the bundler's check, if it has passed this bundle of these sources before.
    pub fn recall_check(&self, bundle: &Bundle) -> Option<Vec<String>> {
        self.cache
            .recall(&self.check_key(bundle).filter(|_| !self.force)?)
    }

    /// The check also reads the code that was pruned away, so its key covers every source file, and
    /// this executable, which carries the library.
    fn check_key(&self, bundle: &Bundle) -> Option<String> {
        let executable = fs::metadata(env::current_exe().ok()?).ok()?;
        let sum = |path: &PathBuf| Some(HashedFile::read(path).ok()?.sha256);
        let inputs: Vec<_> = bundle.inputs.iter().map(sum).collect::<Option<_>>()?;
        let stamp = (executable.len(), executable.modified().ok()?);
        let source = (&bundle.file.name, format!("{:?}", bundle.target), inputs);
        Some(cache::key(&("check", stamp, self.identity(bundle), source)))
    }

    /// Compiles the file that `polyroll-bundle` prints, which replaces `bundle`.
    pub fn build(&self, bundle: &mut Bundle) -> Result<(), BuildError> {
        let compiled = match self.recall_check(bundle) {
            Some(warnings) => {
                bundle.warnings = warnings;
                self.compile(bundle)?
            }
            None => self.compile_and_check(bundle)?,
        };
        match compiled {
            Compiled::Program(_) => Ok(()),
            Compiled::Failed(ended) => Err(BuildError::Rejected(self.rejection(bundle, &ended)?)),
        }
    }

    /// Compiles while the bundler checks, and again in the rare case that the check changes the text.
    fn compile_and_check(&self, bundle: &mut Bundle) -> Result<Compiled, BuildError> {
        let key = self.check_key(bundle);
        let checking = bundle.start_check();
        let mut unchecked = bundle.clone();
        let compiled = self.compile(&mut unchecked)?;
        // If rustc crashed or broke a limit, so would the check's rustc: do not wait for it.
        if matches!(&compiled, Compiled::Failed(outcome) if !has_errors(outcome)) {
            return Ok(compiled);
        }
        let checked = checking.wait(COMPILER_LIMITS.time)?;
        let is_same = checked.text() == bundle.text() && checked.flags == bundle.flags;
        if let Some(key) = key.filter(|_| is_same && checked.is_checked()) {
            // If this fails, the check merely runs again.
            let _ = self.cache.remember(&key, &checked.warnings);
        }
        if is_same {
            (*bundle, bundle.warnings) = (unchecked, checked.warnings);
            return Ok(compiled);
        }
        *bundle = checked;
        Ok(self.compile(bundle)?)
    }

    /// Compiles the bundle as it is, unchecked, and notes the program and rustc's warnings in it.
    pub fn compile(&self, bundle: &mut Bundle) -> Result<Compiled> {
        let key = cache::key(&(self.identity(bundle), &bundle.file.name));
        let compiled = self.cached_program(&key, |folder| {
            let (outcome, record) = self.run(bundle.text(), bundle, folder)?;
            self.cache.remember(&key, &record).map(|()| outcome)
        })?;
        if let Compiled::Program(path) = &compiled {
            let record: Record = self.cache.recall(&key).unwrap_or_default();
            bundle.program = Some(path.clone());
            (bundle.lints, bundle.compile_time) = (record.lints(&bundle.file), record.time);
        }
        Ok(compiled)
    }

    /// Compiles `fn main() {}` into `folder`, with the flags of `bundle`.
    pub fn empty_program(&self, bundle: &Bundle, folder: &Path) -> Result<PathBuf> {
        let (outcome, _) = self.run("fn main() {}", bundle, folder)?;
        ensure!(
            outcome.succeeded(),
            "{} cannot compile even an empty program with `{}`; check the toolchain, its linker \
             and the judge's flags\n{}",
            self.program.display(),
            bundle.flags.join(" "),
            outcome.stderr.trim()
        );
        Ok(program_in(folder))
    }

    /// The program in the cache under `key`. If there is none, `compile` makes it in a folder.
    fn cached_program(
        &self,
        key: &str,
        compile: impl FnOnce(&Path) -> Result<Outcome>,
    ) -> Result<Compiled> {
        let entry = self.cache.entry(Shelf::Programs, key)?;
        let (path, sum) = (program_in(&entry), entry.join("main.sha256"));
        let is_intact = || cache::is_intact(&[&path], &sum);
        if self.force || !is_intact() {
            let scratch = self.cache.scratch()?;
            let outcome = compile(scratch.path())?;
            if !outcome.succeeded() {
                return Ok(Compiled::Failed(outcome));
            }
            for name in DEBUG_FILES {
                // Without these, only the line of a panic is lost.
                let _ = fs::remove_dir_all(entry.join(name));
                let _ = fs::rename(scratch.path().join(name), entry.join(name));
            }
            let output = program_in(scratch.path());
            let digest = HashedFile::read(&output)?.sha256;
            match internal::rename(&output, &path) {
                Ok(()) => files::write_atomically(&sum, digest)?,
                // Windows cannot replace a program that another verifier is running.
                Err(_) if is_intact() => {}
                Err(error) => return Err(error).context(cannot_write(&path)),
            }
        }
        Ok(Compiled::Program(path))
    }

    /// Compiles `text` into `folder`, with the flags of `bundle`.
    fn run(&self, text: &str, bundle: &Bundle, folder: &Path) -> Result<(Outcome, Record)> {
        let source = folder.join("main.rs");
        fs::write(&source, text).with_context(|| cannot_write(&source))?;
        // The bundle keeps the solution's line numbers, so errors and panics can name its file.
        let mut remap = OsString::from("--remap-path-prefix=");
        remap.push(&source);
        remap.push(format!("={}", bundle.file.name));

        // In the user's working directory, from which rustup picks the toolchain.
        let mut job = Job::new(&self.program, COMPILER_LIMITS);
        job.args(&bundle.flags);
        job.args(self.stack_flag(bundle.stack()));
        job.args(["--error-format=json".into(), remap]);
        job.args([source, "-o".into(), program_in(folder)]);
        job.stderr_bytes = 16 << 20;
        let mut outcome = job.run()?;
        let record = Record::take(&mut outcome, &bundle.file);
        Ok((outcome, record))
    }

    /// The message of a CE. If the compiler is broken, and not the source, that is an error instead.
    fn rejection(&self, bundle: &Bundle, outcome: &Outcome) -> Result<String> {
        let (said, ended) = (outcome.stderr.trim(), outcome.describe(&COMPILER_LIMITS));
        if matches!(outcome.ending, Ending::OutOfTime | Ending::OutOfMemory) {
            return Ok(format!("the compiler {ended}"));
        }
        ensure!(has_errors(outcome), "the compiler {ended}\n{said}");
        self.empty_program(bundle, self.cache.scratch()?.path())?;
        Ok(bundle.file.relocate(said))
    }

    /// On macOS and Windows the linker decides the size of the stack, which cannot be unlimited.
    fn stack_flag(&self, stack: Option<u64>) -> Option<String> {
        let host = self.version.split_once("\nhost: ")?.1.lines().next()?;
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
