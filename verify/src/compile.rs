//! Compiles a bundle as the judge would.

use std::ffi::OsString;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::bundle::{Bundle, Rejected};
use crate::cache::{self, Cache, Shelf};
use crate::files::{self, HashedFile, cannot_write};
use crate::judge::Program;
use crate::process::{Ending, Job, Limits, Outcome};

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
        cache::key(&(&self.version, &summary.sha256, source, flags, stack))
    }

    /// With `force`, a program compiled earlier is not used.
    pub fn compile(
        &self,
        bundle: &Bundle,
        cache: &Cache,
        force: bool,
    ) -> Result<Result<Program, Rejected>> {
        let key = cache::key(&(self.identity(bundle), &bundle.file_name));
        let entry = cache.entry(Shelf::Programs, &key)?;
        let name = format!("main{}", env::consts::EXE_SUFFIX);
        let (path, sum) = (entry.join(&name), entry.join("main.sha256"));
        let intact = || anyhow::Ok(fs::read_to_string(&sum)? == HashedFile::read(&path)?.sha256);
        if force || !intact().unwrap_or(false) {
            let scratch = cache.scratch()?;
            let (source, output) = (scratch.path().join("main.rs"), scratch.path().join(&name));
            fs::write(&source, &bundle.source).with_context(|| cannot_write(&source))?;
            // The bundle keeps the solution's line numbers, so errors and panics can name its file.
            let mut remap = OsString::from("--remap-path-prefix=");
            remap.push(&source);
            remap.push(format!("={}", bundle.file_name.replace('=', "_")));

            // In the user's working directory, from which rustup picks the toolchain.
            let mut job = Job::new(&self.program, COMPILER_LIMITS);
            let flags = bundle
                .flags
                .iter()
                .cloned()
                .chain(self.stack_flag(bundle.stack));
            job.args = flags.map(OsString::from).collect();
            job.args
                .extend(["-Awarnings".into(), "--color=never".into(), remap]);
            job.args
                .extend([source.into(), "-o".into(), output.clone().into()]);
            job.stderr_bytes = 1 << 20;
            let outcome = job.run()?;
            if let Some(rejected) = rejection(&outcome)? {
                return Ok(Err(rejected));
            }
            let digest = HashedFile::read(&output)?.sha256;
            match fs::rename(&output, &path) {
                Ok(()) => files::write_atomically(&sum, digest)?,
                // Windows cannot replace a program that another verifier is running.
                Err(_) if intact().unwrap_or(false) => {}
                Err(error) => return Err(error).context(cannot_write(&path)),
            }
        }
        let stack = bundle.stack;
        Ok(Ok(Program { path, stack }))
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

/// A compiler that could not do its work is an error, not the solution's CE.
fn rejection(outcome: &Outcome) -> Result<Option<Rejected>> {
    let (said, ended) = (outcome.stderr.trim(), outcome.describe(&COMPILER_LIMITS));
    let is_broken = said.starts_with("error: linker `") || said.contains("No space left on device");
    match outcome.ending {
        Ending::Exited(0) => Ok(None),
        Ending::Exited(1) if !is_broken => Ok(Some(Rejected(said.to_owned()))),
        Ending::OutOfTime | Ending::OutOfMemory => {
            Ok(Some(Rejected(format!("the compiler {ended}"))))
        }
        _ => bail!("the compiler {ended}\n{said}"),
    }
}
