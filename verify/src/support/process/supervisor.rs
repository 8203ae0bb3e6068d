//! The process that watches one program: a [`Job`] comes in as a line of JSON, an [`Outcome`] goes
//! out.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result};

use super::{Ending, Host, Job, Outcome, Reply, System, interrupt};

/// The argument that makes this executable a supervisor.
pub(crate) const ARGUMENT: &str = "__supervise";
pub(super) const MAX_PROCESSES: usize = 256;
const TICK: Duration = Duration::from_millis(10);

pub(crate) fn main() {
    // Only a program in a dialogue has a reply file, since it takes over standard output.
    let reply_file = env::args_os().nth(2);
    let served = serve(reply_file.is_some());
    let reply = served.map_or_else(|error| Reply::Broke(format!("{error:#}")), Reply::Ran);
    // Nobody is listening if the verifier was killed.
    if let Ok(reply) = serde_json::to_vec(&reply) {
        let _ = match reply_file {
            Some(path) => fs::write(path, reply),
            None => io::stdout().write_all(&reply),
        };
    }
}

fn serve(in_dialogue: bool) -> Result<Outcome> {
    interrupt::catch(false)?;
    let mut request = String::new();
    io::stdin().read_line(&mut request)?;
    let job = serde_json::from_str(&request)?;
    // The input ends when the verifier wants the program stopped, or has been killed.
    let reading = thread::spawn(|| io::copy(&mut io::stdin(), &mut io::sink()));
    let streams = in_dialogue.then(Host::take_streams).transpose()?;
    let abandoned = || reading.is_finished() || interrupt::check().is_err();
    supervise::<Host>(&job, streams, abandoned)
}

/// `streams` stand in for the job's input and output. The program is stopped once `abandoned` holds.
pub(super) fn supervise<S: System>(
    job: &Job,
    streams: Option<[Stdio; 2]>,
    abandoned: impl Fn() -> bool,
) -> Result<Outcome> {
    let limits = &job.limits;
    let (stderr, stderr_writer) = io::pipe()?;
    let read_stderr = follow_tail(stderr, job.stderr_bytes);
    let mut command = Command::new(&job.program);
    command.args(&job.args).stderr(stderr_writer);
    command.stdin(stream(&job.stdin, |path| File::open(path))?);
    command.stdout(stream(&job.stdout, |path| File::create(path))?);
    if let Some(directory) = &job.directory {
        command.current_dir(directory);
    }
    if let Some([input, output]) = streams {
        command.stdin(input).stdout(output);
    }

    let start = Instant::now();
    let spawned = S::spawn(&mut command, limits);
    // The command holds copies of the pipes, which would hide their ends from the readers.
    drop(command);
    let mut program = match spawned {
        Ok(program) => program,
        Err(error) => {
            return Ok(Outcome {
                ending: Ending::NotStarted(error.to_string()),
                ..Outcome::default()
            });
        }
    };

    let too_much_output = || match (&job.stdout, limits.file_size) {
        (Some(path), Some(limit)) => fs::metadata(path).is_ok_and(|file| file.len() >= limit),
        _ => false,
    };
    let (mut peak_memory, mut too_many_processes, mut cut_short) = (0, false, false);
    let end = loop {
        if let Some(end) = program.wait(TICK) {
            break end;
        }
        let usage = program.usage();
        peak_memory = usage.memory.max(peak_memory);
        too_many_processes |= usage.processes > MAX_PROCESSES;
        cut_short |= abandoned();
        let over = start.elapsed() > limits.time || peak_memory > limits.memory;
        if over || too_many_processes || cut_short || too_much_output() {
            break Instant::now();
        }
    };
    let is_large = |stack| stack > limits.memory / 2;
    let is_mostly_stack = peak_memory > limits.memory && program.stack().is_some_and(is_large);
    let (status, recorded_peak) = program.finish()?;

    let (time, peak_memory) = (end - start, peak_memory.max(recorded_peak));
    let ending = if cut_short {
        Ending::Stopped
    } else if time > limits.time {
        Ending::OutOfTime
    } else if too_many_processes {
        Ending::TooManyProcesses
    } else if peak_memory > limits.memory {
        Ending::OutOfMemory
    } else if too_much_output() {
        Ending::TooMuchOutput
    } else if let Some(code) = status.code() {
        match code {
            // Windows reports a crash as an exit status, known by its hexadecimal form.
            ..0 => Ending::Killed(format!("exception {code:#X}")),
            _ => Ending::Exited(code),
        }
    } else {
        Ending::Killed(status.to_string().replace("signal:", "signal"))
    };
    Ok(Outcome {
        ending,
        time,
        peak_memory,
        is_mostly_stack,
        stderr: read_stderr(),
    })
}

fn stream(path: &Option<OsString>, open: fn(&OsStr) -> io::Result<File>) -> Result<Stdio> {
    let Some(path) = path else {
        return Ok(Stdio::null());
    };
    let file = open(path).with_context(|| format!("cannot open {}", path.display()))?;
    Ok(file.into())
}

/// Reads `stream` on another thread. The result waits for its end, and gives its last `length` bytes.
fn follow_tail(mut stream: io::PipeReader, length: usize) -> impl FnOnce() -> String {
    let tail = Arc::new(Mutex::new(Vec::new()));
    let ((end, ended), shared) = (mpsc::channel::<()>(), Arc::clone(&tail));
    thread::spawn(move || {
        let mut chunk = [0; 1 << 16];
        while let Ok(count @ 1..) = stream.read(&mut chunk) {
            let mut bytes = shared.lock().expect("no holder panics");
            bytes.extend_from_slice(&chunk[..count]);
            let excess = bytes.len().saturating_sub(length);
            bytes.drain(..excess);
        }
        drop(end);
    });
    move || {
        // An orphan that is not dead yet, or cannot be found, may keep the stream open for ever.
        let _ = ended.recv_timeout(Duration::from_secs(2));
        String::from_utf8_lossy(&tail.lock().expect("no holder panics")).into_owned()
    }
}
