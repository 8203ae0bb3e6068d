//! Compiles a bundle as the judge would.

mod tool;

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;

pub(crate) use tool::{Runnable, Tools};

use crate::bundle::{Bundle, OwnFile, Rejected};
use crate::cache::{self, Cache, Shelf};
use crate::files::{self, HashedFile, cannot_write};
use crate::process::{Ending, Job, Limits, Outcome};

const COMPILER_LIMITS: Limits = Limits {
    stack: Some(8 << 20),
    ..Limits::generous(300)
};

/// A program, or how the compiler ended without one.
type Compiled = Result<Program, Outcome>;

/// A compiled solution.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub path: PathBuf,
    /// `None` is unlimited.
    pub stack: Option<u64>,
    pub file: OwnFile,
    /// Whether it was compiled for `--debug`.
    pub debug: bool,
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
        let version = internal::rustc_version().map_err(|cause| {
            let program = program.display();
            anyhow!(
                "cannot run {program}; install Rust, or set RUSTC to the compiler's path\n{cause}"
            )
        })?;
        Ok(Self {
            program,
            version,
            cache,
            force,
        })
    }

    /// Changes with anything that changes how the compiled bundle behaves.
    pub fn identity(&self, bundle: &Bundle) -> String {
        // Such as `option_env!("LOCAL")`. The seed is set for each run, and has its own rule.
        let is_read = |name: &OsStr| {
            name != "POLYROLL_SEED" && bundle.text().contains(&format!("\"{}\"", name.display()))
        };
        let variables = env::vars_os().filter(|(name, _)| is_read(name));
        let variables: BTreeSet<_> = variables.collect();
        let sha256 = &bundle.summary.sha256;
        cache::key(&(
            self.version,
            sha256,
            &bundle.flags,
            bundle.stack(),
            variables,
        ))
    }

    /// Whether the bundler's check has passed this bundle of these very sources before. If so,
    /// `bundle` gets the warnings that it gave.
    pub fn recall_check(&self, bundle: &mut Bundle) -> bool {
        let key = self.check_key(bundle).filter(|_| !self.force);
        let warnings = key.and_then(|key| self.cache.recall(&key));
        warnings
            .map(|warnings| bundle.warnings = warnings)
            .is_some()
    }

    /// Covers what was pruned away too: in files, and in the library that this executable carries.
    fn check_key(&self, bundle: &Bundle) -> Option<String> {
        let executable = fs::metadata(env::current_exe().ok()?).ok()?;
        let sum = |path: &PathBuf| Some(HashedFile::read(path).ok()?.sha256);
        let inputs: Vec<_> = bundle.inputs.iter().map(sum).collect::<Option<_>>()?;
        let stamp = (executable.len(), executable.modified().ok()?);
        let features = (&bundle.target.features, bundle.target.no_default_features);
        let source = (&bundle.file.name, features, inputs);
        Some(cache::key(&("check", stamp, self.identity(bundle), source)))
    }

    /// Compiles the file that `polyroll-bundle` prints, which replaces `bundle`.
    pub fn build(&self, bundle: &mut Bundle) -> Result<Result<Program, Rejected>> {
        let compiled = match self.recall_check(bundle) {
            true => self.compile(bundle)?,
            false => match self.compile_and_check(bundle)? {
                Ok(compiled) => compiled,
                Err(rejected) => return Ok(Err(rejected)),
            },
        };
        match compiled {
            Ok(program) => Ok(Ok(program)),
            Err(outcome) => self.rejection(bundle, &outcome).map(Err),
        }
    }

    /// The check seldom changes a bundle, so the compilation does not wait for it.
    fn compile_and_check(&self, bundle: &mut Bundle) -> Result<Result<Compiled, Rejected>> {
        let key = self.check_key(bundle);
        let checking = bundle.start_check();
        let compiled = self.compile(bundle)?;
        // Where the compiler ran away or broke, the check would too.
        if compiled.as_ref().is_err_and(|outcome| !has_errors(outcome)) {
            return Ok(Ok(compiled));
        }
        let checked = match checking.wait(COMPILER_LIMITS.time)? {
            Ok(checked) => checked,
            Err(rejected) => return Ok(Err(rejected)),
        };
        let is_same = checked.text() == bundle.text() && checked.flags == bundle.flags;
        if let Some(key) = key.filter(|_| is_same && checked.is_checked()) {
            // If this fails, the check merely runs again.
            let _ = self.cache.remember(&key, &checked.warnings);
        }
        *bundle = checked;
        Ok(Ok(if is_same {
            compiled
        } else {
            self.compile(bundle)?
        }))
    }

    /// Compiles the bundle as it is, unchecked.
    pub fn compile(&self, bundle: &Bundle) -> Result<Compiled> {
        let key = cache::key(&(self.identity(bundle), &bundle.file.name));
        let path = self.shelved(&key, |folder| self.run(bundle.text(), bundle, folder))?;
        Ok(path.map(|path| Program {
            path,
            stack: bundle.stack(),
            file: bundle.file.clone(),
            debug: bundle.target.debug,
        }))
    }

    /// The program in the cache under `key`. If there is none, `compile` makes it in a folder.
    fn shelved(
        &self,
        key: &str,
        compile: impl FnOnce(&Path) -> Result<Outcome>,
    ) -> Result<Result<PathBuf, Outcome>> {
        let entry = self.cache.entry(Shelf::Programs, key)?;
        let (path, sum) = (program_in(&entry), entry.join("main.sha256"));
        let intact = || anyhow::Ok(fs::read_to_string(&sum)? == HashedFile::read(&path)?.sha256);
        if self.force || !intact().unwrap_or(false) {
            let scratch = self.cache.scratch()?;
            let outcome = compile(scratch.path())?;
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
        Ok(Ok(path))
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
        let flags = flags.chain(self.stack_flag(bundle.stack()));
        job.args = flags.map(OsString::from).collect();
        job.args
            .extend(["-Awarnings".into(), "--color=never".into(), remap]);
        job.args
            .extend([source.into(), "-o".into(), program_in(folder).into()]);
        job.stderr_bytes = 1 << 20;
        job.run()
    }

    /// A compiler that could not do its work is an error, not the solution's CE.
    fn rejection(&self, bundle: &Bundle, outcome: &Outcome) -> Result<Rejected> {
        let (said, ended) = (outcome.stderr.trim(), outcome.describe(&COMPILER_LIMITS));
        if matches!(outcome.ending, Ending::OutOfTime | Ending::OutOfMemory) {
            return Ok(Rejected(format!("the compiler {ended}")));
        }
        ensure!(has_errors(outcome), "the compiler {ended}\n{said}");
        let empty = self.run("fn main() {}", bundle, self.cache.scratch()?.path())?;
        ensure!(
            empty.succeeded(),
            "{} cannot compile even an empty program with `{}`; check the toolchain, its linker \
             and the judge's flags\n{}",
            self.program.display(),
            bundle.flags.join(" "),
            empty.stderr.trim()
        );
        Ok(Rejected(bundle.file.relocate(said)))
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
