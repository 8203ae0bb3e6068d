//! The user's `rustc` and `cargo`.

use std::env;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use cargo_metadata::Message;

/// A callback that gets one line for each step of slow work.
pub type Progress = Option<fn(&str)>;

/// The value of an environment variable. An empty one counts as unset.
pub fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|it| !it.is_empty())
        .map(PathBuf::from)
}

/// The program that the variable `name` holds, else `default`.
pub fn program(name: &str, default: &str) -> OsString {
    variable(name).map_or_else(|| default.into(), PathBuf::into_os_string)
}

pub fn rustc() -> Command {
    let mut command = Command::new(program("RUSTC", "rustc"));
    command.stdin(Stdio::null());
    command
}

pub fn cargo(subcommand: &str) -> Command {
    let mut command = Command::new(program("CARGO", "cargo"));
    command
        .args([subcommand, "--color=never"])
        // Where there is no lock file yet, choose versions that this compiler can build.
        .env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback")
        .stdin(Stdio::null());
    command
}

/// What `rustc -vV` prints: release, commit, host and LLVM.
pub fn rustc_version() -> Result<&'static str, String> {
    static VERSION: OnceLock<Result<String, String>> = OnceLock::new();
    let version = VERSION.get_or_init(|| output_of(rustc().arg("-vV")));
    version.as_deref().map_err(String::clone)
}

/// The `x` of the user's Rust 1.x.
pub fn rustc_minor() -> Option<u64> {
    let (_, release) = rustc_version().ok()?.split_once("release: 1.")?;
    release.split('.').next()?.parse().ok()
}

/// The target that `rustc` compiles for by default.
pub fn host() -> Result<&'static str, String> {
    let mut lines = rustc_version()?.lines();
    let host = lines.find_map(|line| line.strip_prefix("host: "));
    host.ok_or_else(|| "`rustc -vV` names no host".to_owned())
}

/// The standard output of `command`, or its standard error if it fails.
pub fn output_of(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| cannot_run(command, &error))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().to_owned())
    }
}

fn cannot_run(command: &Command, error: &io::Error) -> String {
    format!("cannot run {}: {error}", command.get_program().display())
}

/// Cargo's messages, which a failed build has too, and its error output if it failed.
pub struct Build {
    pub messages: Vec<Message>,
    pub failure: Option<String>,
}

/// `cargo build` or `cargo check` as a judge would run it, whatever the user has configured.
pub fn release_build(subcommand: &str, target_dir: &Path) -> Result<Command, String> {
    let mut command = cargo(subcommand);
    command
        .args(["--release", "--offline", "--target", host()?])
        .arg("--message-format=json-render-diagnostics")
        .env("RUSTC", rustc().get_program())
        .env("CARGO_TARGET_DIR", target_dir)
        .env("CARGO_BUILD_BUILD_DIR", target_dir)
        .env("CARGO_ENCODED_RUSTFLAGS", "")
        .env("CARGO_TERM_QUIET", "false");
    let profile = [
        ("OPT_LEVEL", "3"),
        ("LTO", "false"),
        ("PANIC", "unwind"),
        ("DEBUG_ASSERTIONS", "false"),
        ("OVERFLOW_CHECKS", "false"),
    ];
    command.envs(profile.map(|(key, value)| (format!("CARGO_PROFILE_RELEASE_{key}"), value)));
    Ok(command)
}

/// Runs a [`release_build`]. If it has work to do, `progress` gets `headline` and then each crate.
pub fn build(command: &mut Command, headline: &str, progress: Progress) -> Result<Build, String> {
    let mut run = || {
        let mut stdout = tempfile::tempfile()?;
        let mut child = command
            .stdout(stdout.try_clone()?)
            .stderr(Stdio::piped())
            .spawn()?;
        let stderr = BufReader::new(child.stderr.take().expect("it is piped"));
        let (mut complaint, mut headline) = (String::new(), Some(headline));
        for line in stderr.split(b'\n').map_while(Result::ok) {
            let line = String::from_utf8_lossy(&line);
            let step = line.trim().split_once(' ');
            if let Some(("Compiling" | "Checking", krate)) = step {
                let tell = progress.unwrap_or(|_| {});
                headline.take().into_iter().for_each(tell);
                tell(&format!("compiling {krate}"));
            } else {
                complaint.extend([&line, "\n"]);
            }
        }
        let has_failed = !child.wait()?.success();
        stdout.rewind()?;
        io::Result::Ok(Build {
            messages: Message::parse_stream(BufReader::new(stdout)).collect::<Result<_, _>>()?,
            failure: has_failed.then(|| complaint.trim().to_owned()),
        })
    };
    run().map_err(|error| cannot_run(command, &error))
}
