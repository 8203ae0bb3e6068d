//! Scratch folders, and running the bundler, rustc and cargo.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use polyroll_bundle::{Bundle, Edition, Error, Input, Judges, Options, bundle};
use tempfile::TempDir;

pub fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(path)
}

/// No check, since most tests compile the bundle themselves. So there is no unpruned fallback either.
pub fn unchecked() -> Options {
    let mut options = Options::default();
    options.check = false;
    options
}

/// With the check.
pub fn checked_for(judge: &str) -> Options {
    let mut options = Options::default();
    options.judge = Judges::builtin().choose(Some(judge)).unwrap();
    options
}

pub fn bundle_text(text: &str, options: &Options) -> Result<Bundle, Error> {
    bundle(
        &Input::Text {
            name: "a.rs".into(),
            text: text.into(),
        },
        options,
    )
}

pub fn stdout(output: &Output) -> String {
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", stderr(&output));
    output
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[track_caller]
pub fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "`{part}` is in:\n{text}");
    }
}

#[track_caller]
fn rustc(text: &str, edition: Edition, flags: &[&str]) -> Scratch {
    let dir = Scratch::new(&[("main.rs", text)]);
    let edition = edition.to_string();
    succeed(
        Command::new("rustc")
            .current_dir(dir.path(""))
            .args(["--edition", &edition, "main.rs"])
            .args(flags),
    );
    dir
}

#[track_caller]
pub fn type_check(text: &str, edition: Edition, flags: &[&str]) {
    rustc(text, edition, &[&["--emit=metadata"], flags].concat());
}

/// The standard output of a bundle, which must raise no warning.
#[track_caller]
pub fn run(bundle: &Bundle, input: &str) -> String {
    run_text(&bundle.text, bundle.edition, input)
}

#[track_caller]
pub fn run_text(text: &str, edition: Edition, input: &str) -> String {
    let dir = rustc(text, edition, &["-Dwarnings"]);
    execute(&dir.path("main"), input)
}

#[track_caller]
pub fn execute(program: &Path, input: &str) -> String {
    let dir = Scratch::new(&[("input", input)]);
    stdout(&succeed(
        Command::new(program).stdin(fs::File::open(dir.path("input")).unwrap()),
    ))
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(path, text)| scratch.write(path, text));
        scratch
    }

    /// A copy, since cargo writes a lock file.
    pub fn of_fixture(name: &str) -> Self {
        let scratch = Self::new(&[]);
        copy_tree(&fixture(name), &scratch.path(""));
        scratch
    }

    /// A package of edition 2024 with `main`, which depends on a package `dep` with `lib`.
    pub fn with_dependency(edition: &str, lib: &str, main: &str) -> Self {
        let dependency =
            format!("[package]\nname = 'dep'\nversion = '0.1.0'\nedition = '{edition}'\n");
        Self::new(&[
            ("Cargo.toml", &manifest("2024", "dep = { path = 'dep' }")),
            ("src/main.rs", main),
            ("dep/Cargo.toml", &dependency),
            ("dep/src/lib.rs", lib),
        ])
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn bundle(&self, path: &str, options: &Options) -> Result<Bundle, Error> {
        bundle(&Input::File(self.path(path)), options)
    }

    /// The binary, run in this folder with none of the user's settings, displays or sessions.
    pub fn command(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polyroll-bundle"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("XDG_CONFIG_HOME", self.path("config"));
        for name in [
            "POLYROLL_CONFIG",
            "DISPLAY",
            "WAYLAND_DISPLAY",
            "WSL_DISTRO_NAME",
            "WSL_INTEROP",
            "SSH_TTY",
            "SSH_CONNECTION",
            "TMUX",
        ] {
            command.env_remove(name);
        }
        command
    }

    /// The standard error of a run that must end with `status` and print no bundle.
    #[track_caller]
    pub fn fails(&self, arguments: &[&str], status: i32) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{}", stderr(&output));
        assert_eq!(stdout(&output), "");
        stderr(&output)
    }

    /// Builds every binary, and returns their folder. All projects share it, and so their dependencies.
    pub fn cargo_build(&self) -> PathBuf {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
        let cargo = || {
            let mut command = Command::new(env!("CARGO"));
            command
                .args(["build", "--quiet", "--bins"])
                .current_dir(self.0.path())
                .env("CARGO_TARGET_DIR", &target);
            command
        };
        if !cargo().arg("--offline").output().unwrap().status.success() {
            succeed(&mut cargo());
        }
        target.join("debug")
    }
}

pub fn manifest(edition: &str, dependencies: &str) -> String {
    format!(
        "[package]\nname = 'solution'\nversion = '0.0.0'\nedition = '{edition}'\n[workspace]\n[dependencies]\n{dependencies}\n"
    )
}

fn copy_tree(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let to = to.join(entry.file_name());
        match entry.file_name().to_str() {
            Some("target" | "Cargo.lock") => {}
            _ if entry.path().is_dir() => copy_tree(&entry.path(), &to),
            _ => fs::write(to, fs::read(entry.path()).unwrap()).unwrap(),
        }
    }
}
