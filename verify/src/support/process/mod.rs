//! Runs a program within limits, and leaves none of its processes behind.
//!
//! Each program gets a supervisor: a new copy of this executable, whose only child it is. A fresh
//! process is small, so the peak memory that a child inherits from its parent is negligible; it can
//! adopt the program's orphans without mixing them up with another's; and it is still there to
//! clean up when the verifier is killed, which it learns from the end of its standard input.
//!
//! The standard streams are all that a child can be handed on every system. So for a program in a
//! dialogue, the supervisor's standard error carries the program's input and its standard output
//! the program's output, and the reply goes into a file.

pub(crate) mod dialogue;
pub(crate) mod interrupt;
#[cfg(any(not(unix), test))]
mod portable;
pub(crate) mod supervisor;
#[cfg(unix)]
mod unix;

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, PipeReader, PipeWriter, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

#[cfg(not(unix))]
pub(crate) use portable::Portable as Host;
#[cfg(unix)]
pub(crate) use unix::Unix as Host;

/// What differs between operating systems. An instance is a running program with its descendants.
pub(crate) trait System: Sized {
    /// A command that starts this executable again to supervise a program.
    fn supervisor() -> io::Result<Command>;
    /// The machine's memory in bytes, if known.
    fn total_memory() -> Option<u64>;
    /// The most stack that a child can be given, if that is bounded.
    fn stack_ceiling() -> Option<u64>;
    /// Whether the file at `path` can be run as a program.
    fn is_executable(path: &Path) -> bool;

    /// Gives away this process's standard error and standard output, in that order.
    fn take_streams() -> io::Result<[Stdio; 2]>;

    /// Starts the program. Called once, in a supervisor.
    fn spawn(command: &mut Command, limits: &Limits) -> io::Result<Self>;
    /// When the program ended, or `None` if it is still running after `timeout`.
    fn wait(&mut self, timeout: Duration) -> Option<Instant>;
    /// What the program and its descendants hold now.
    fn usage(&mut self) -> Usage;
    /// The size of the main thread's stack now, in bytes, where the system tells it.
    fn stack(&self) -> Option<u64> {
        None
    }
    /// Kills whatever is left. Returns the program's status and the peak memory that was recorded.
    fn finish(self) -> io::Result<(ExitStatus, u64)>;
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    memory: u64,
    processes: usize,
}

/// A program to run. Paths are `OsString`s, which serde carries even if they are not Unicode.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Job {
    pub program: OsString,
    pub args: Vec<OsString>,
    /// Variables to set, or with `None` to remove. The program inherits them from its supervisor.
    #[serde(skip)]
    pub env: Vec<(String, Option<String>)>,
    pub directory: Option<OsString>,
    pub stdin: Option<OsString>,
    pub stdout: Option<OsString>,
    /// How many bytes from the end of standard error to keep.
    pub stderr_bytes: usize,
    pub limits: Limits,
}

/// Sizes are in bytes, and `None` is unlimited.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub time: Duration,
    pub memory: u64,
    pub stack: Option<u64>,
    /// The size of any one file that the program writes, standard output included.
    pub file_size: Option<u64>,
    /// Allocations fail beyond this total, whether or not the memory is ever touched.
    pub committed: Option<u64>,
    /// Whether what the program starts may outlive it on Windows. MSVC's linker starts
    /// `mspdbsrv.exe`, which other links share, so killing it would fail them.
    pub spares_descendants: bool,
}

/// What a supervisor answers.
#[derive(Serialize, Deserialize)]
enum Reply {
    Ran(Outcome),
    /// The supervisor itself failed, for this reason.
    Broke(String),
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub ending: Ending,
    pub time: Duration,
    pub peak_memory: u64,
    /// Whether the stack held most of the memory when the program broke its memory limit.
    pub is_mostly_stack: bool,
    pub stderr: String,
}

/// How a program ended. A broken limit comes before the exit status, and time before memory.
#[derive(Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Ending {
    Exited(i32),
    /// By a signal or an exception, which the text names.
    Killed(String),
    OutOfTime,
    OutOfMemory,
    TooMuchOutput,
    TooManyProcesses,
    NotStarted(String),
    /// The verifier no longer needed it.
    #[default]
    Stopped,
}

impl Job {
    pub fn new(program: impl AsRef<OsStr>, limits: Limits) -> Self {
        Self {
            program: program.as_ref().to_owned(),
            stderr_bytes: 4096,
            limits,
            ..Self::default()
        }
    }

    pub fn args(&mut self, args: impl IntoIterator<Item = impl Into<OsString>>) {
        self.args.extend(args.into_iter().map(Into::into));
    }

    pub fn set(&mut self, variable: &str, value: &str) {
        self.env.push((variable.to_owned(), Some(value.to_owned())));
    }

    /// Runs the program to its end. An error is the verifier's trouble, never the program's fault.
    pub fn run(&self) -> Result<Outcome> {
        self.supervise(None, &AtomicBool::new(false))
    }

    /// Runs the program until it ends or `stop` is set. A program in a `dialogue` gets those pipes as
    /// its input and output, and its supervisor replies into that file.
    fn supervise(
        &self,
        dialogue: Option<(PipeReader, PipeWriter, &Path)>,
        stop: &AtomicBool,
    ) -> Result<Outcome> {
        interrupt::check()?;
        let reply_file = dialogue.as_ref().map(|&(.., file)| file);
        let start = |mut command: Command| {
            for (name, value) in &self.env {
                match value {
                    Some(value) => command.env(name, value),
                    None => command.env_remove(name),
                };
            }
            command.arg(supervisor::ARGUMENT).stdin(Stdio::piped());
            match dialogue {
                Some((input, output, file)) => command.arg(file).stderr(input).stdout(output),
                None => command.stdout(Stdio::piped()),
            };
            command.spawn()
        };
        let started = Host::supervisor().and_then(start);
        let mut supervisor = started.context("cannot start a supervising process")?;
        // Closing the supervisor's input tells it to stop the program.
        let mut input = supervisor.stdin.take().expect("it was piped");
        let request = serde_json::to_string(self)? + "\n";
        let output = thread::scope(|scope| {
            let (running, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                // A supervisor that has died shows as a missing reply.
                let _ = input.write_all(request.as_bytes());
                let pause = Duration::from_millis(25);
                while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout)
                    && interrupt::check().is_ok()
                    && !stop.load(Ordering::Relaxed)
                {}
            });
            let output = supervisor.wait_with_output();
            drop(running);
            output
        })?;
        interrupt::check()?;
        let reply = reply_file.map_or(output.stdout, |file| fs::read(file).unwrap_or_default());
        let cause = match serde_json::from_slice(&reply) {
            Ok(Reply::Ran(outcome)) if outcome.ending != Ending::Stopped => return Ok(outcome),
            Ok(Reply::Ran(outcome)) if stop.load(Ordering::Relaxed) => return Ok(outcome),
            Ok(Reply::Ran(_)) => "it was stopped from outside".to_owned(),
            Ok(Reply::Broke(cause)) => cause,
            Err(_) => format!("its supervisor ended with {}", output.status),
        };
        bail!("cannot run {}: {cause}", self.program.display())
    }
}

impl Limits {
    /// For the programs around a solution, which are stopped only if they have run away.
    pub const fn generous(seconds: u64) -> Self {
        Self {
            time: Duration::from_secs(seconds),
            memory: 4 << 30,
            stack: None,
            file_size: Some(1 << 30),
            committed: None,
            spares_descendants: false,
        }
    }
}

impl Outcome {
    pub fn succeeded(&self) -> bool {
        self.ending == Ending::Exited(0)
    }

    /// Whether Rust's runtime, or Windows by its exception code, reported a stack overflow.
    pub fn overflowed_stack(&self) -> bool {
        self.stderr.contains("has overflowed its stack")
            || matches!(&self.ending, Ending::Killed(cause) if cause.ends_with("0xC00000FD"))
    }

    /// Completes a sentence whose subject is the program.
    pub fn describe(&self, limits: &Limits) -> String {
        match &self.ending {
            _ if self.overflowed_stack() => {
                "had a stack overflow: its recursion is too deep, or a local array too large".into()
            }
            Ending::OutOfMemory if self.is_mostly_stack => format!(
                "used more than {} MiB in a stack overflow: its recursion is too deep",
                limits.memory >> 20
            ),
            Ending::Exited(code) => format!("exited with status {code}"),
            Ending::Killed(signal) => format!("was killed by {signal}"),
            Ending::OutOfTime => format!("ran for more than {} s", limits.time.as_secs_f64()),
            Ending::OutOfMemory => format!("used more than {} MiB", limits.memory >> 20),
            Ending::TooMuchOutput => {
                let limit = limits.file_size.unwrap_or_default() >> 20;
                format!("exceeded the output limit of {limit} MiB")
            }
            Ending::TooManyProcesses => {
                format!("started more than {} processes", supervisor::MAX_PROCESSES)
            }
            Ending::NotStarted(cause) => format!("could not be started: {cause}"),
            Ending::Stopped => "was stopped".to_owned(),
        }
    }
}
