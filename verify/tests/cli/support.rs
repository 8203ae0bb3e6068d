//! A folder with a cache of its own, in which the verifier is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::thread;
use std::time::{Duration, Instant};

use polyroll_verify::{Report, SolutionResult};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

pub const ACTOR: &str = include_str!("actor.rs");

/// Runs the actor on the cases made by [`Desk::case`], with time to spare on a busy machine.
pub const ON_CASES: &str = "actor.rs --cases cases --time-limit 100";

pub fn manifest(package: &str) -> String {
    format!("[package]\nname = '{package}'\nversion = '0.1.0'\nedition = '2021'\n")
}

pub fn sha256(text: &str) -> String {
    let sum = Sha256::digest(text);
    sum.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(300);
    while !condition() {
        assert!(Instant::now() < deadline, "it never happened");
        thread::sleep(Duration::from_millis(10));
    }
}

pub struct Desk(TempDir);

impl Desk {
    /// With `actor.rs` in it.
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("actor.rs", ACTOR);
        // A judge's crates take seconds to build, so all tests share the bundler's part of the cache.
        #[cfg(unix)]
        {
            let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bundle-v1");
            fs::create_dir_all(&shared).unwrap();
            fs::create_dir(desk.path("cache")).unwrap();
            std::os::unix::fs::symlink(shared, desk.path("cache/bundle-v1")).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Copies what is in the folder `from`.
    pub fn copy(&self, from: &Path, to: &str) {
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            let name = format!("{to}{}", entry.file_name().display());
            match entry.path().is_dir() {
                true => self.copy(&entry.path(), &(name + "/")),
                false => self.write(&name, fs::read(entry.path()).unwrap()),
            }
        }
    }

    #[cfg(unix)]
    pub fn script(&self, name: &str, body: &str) {
        self.executable(name, format!("#!/bin/sh\n{body}\n").as_bytes());
    }

    #[cfg(unix)]
    pub fn executable(&self, name: &str, content: &[u8]) {
        // Copied by another process: a file that this one has written may still be open in a
        // child that another test is starting, and could then not be run.
        self.write("script.txt", content);
        let mut install = self.program("install");
        assert!(
            install
                .args(["script.txt", name])
                .status()
                .unwrap()
                .success()
        );
    }

    /// In `script`, `@` stands for this folder.
    pub fn case(&self, name: &str, script: &str, answer: &str) {
        let script = script.replace('@', &self.0.path().display().to_string());
        self.write(&format!("cases/{name}.in"), script);
        self.write(&format!("cases/{name}.out"), answer);
    }

    /// A solution of the named Library Checker problem.
    pub fn solution(&self, file: &str, problem: &str, source: &str) {
        let url = format!("https://judge.yosupo.jp/problem/{problem}");
        self.write(
            file,
            format!("{source}\n// verification-helper: PROBLEM {url}\n"),
        );
    }

    /// A problem's folder as in a Library Checker checkout, with cases `case_0` and so on.
    pub fn problem(&self, folder: &str, cases: &[(&str, &str)]) {
        let mut sums = serde_json::Map::new();
        for (index, (input, answer)) in cases.iter().enumerate() {
            for (kind, content) in [("in", input), ("out", answer)] {
                let name = format!("case_{index}.{kind}");
                self.write(&format!("{folder}/{kind}/{name}"), content);
                sums.insert(name, sha256(content).into());
            }
        }
        self.write(
            &format!("{folder}/hash.json"),
            serde_json::to_vec(&sums).unwrap(),
        );
        self.write(
            &format!("{folder}/info.toml"),
            "title = 'A'\ntimelimit = 100\n",
        );
    }

    /// Any program, kept away from the settings, data and cache of whoever runs the tests.
    pub fn program(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0);
        command.env("POLYROLL_CACHE", self.path("cache"));
        command.env("XDG_CACHE_HOME", self.path("home-cache"));
        command.env("XDG_CONFIG_HOME", self.path("home-config"));
        for name in [
            "POLYROLL_CONFIG",
            "POLYROLL_DATA",
            "POLYROLL_SEED",
            "CLICOLOR_FORCE",
            "NO_COLOR",
        ] {
            command.env_remove(name);
        }
        command
    }

    /// `args` is split at spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_polyroll-verify"));
        command.args(args.split_whitespace());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        self.report(&mut self.command(args))
    }

    /// Runs the command with `--json`.
    pub fn report(&self, command: &mut Command) -> Run {
        let folder = TempDir::new().unwrap();
        let json = folder.path().join("report.json");
        let mut run = Run::of(command.arg("--json").arg(&json));
        if json.exists() {
            run.results = Report::read(json).unwrap().results;
        }
        run
    }
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    pub results: Vec<SolutionResult>,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        Self::from(command.output().unwrap())
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stderr, self.stdout);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in\n{}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in\n{}",
            self.stderr
        );
        self
    }

    /// It could not verify, and says why.
    #[track_caller]
    pub fn refuses(self, cause: &str) -> Self {
        assert!(self.results.is_empty(), "{}", self.stdout);
        self.exits(2).complains(cause)
    }

    /// The first result's cases, as in `a=AC b=WA`.
    #[track_caller]
    pub fn judges(self, expected: &str) -> Self {
        let cases = self.results.iter().take(1).flat_map(|result| &result.cases);
        let cases: Vec<_> = cases
            .map(|case| format!("{}={}", case.name, case.verdict))
            .collect();
        assert_eq!(cases.join(" "), expected, "{}{}", self.stderr, self.stdout);
        let all_accepted = expected.split(' ').all(|case| case.ends_with("=AC"));
        self.exits(if all_accepted { 0 } else { 1 })
    }

    #[track_caller]
    pub fn was_cached(self) -> bool {
        let run = self.exits(0);
        assert_eq!(run.stdout.contains("cached"), run.results[0].cached);
        run.results[0].cached
    }

    /// Pastes the printed replay command into a shell.
    pub fn replay(&self, desk: &Desk) -> Self {
        let (_, rest) = self.stdout.split_once("replay:\n").unwrap();
        let line = rest.lines().next().unwrap();
        let shell = if cfg!(windows) { "powershell" } else { "sh" };
        Self::of(desk.program(shell).args(["-c", line]).current_dir("/"))
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
            results: Vec::new(),
        }
    }
}
