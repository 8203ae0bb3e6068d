//! Gets ready the programs around a solution: checkers, interactors, generators and brute force.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, bail, ensure};
use polyroll_bundle::{Error, internal};

use super::{COMPILER_LIMITS, Compiled, Compiler, program_in};
use crate::bundle::{self, BuildError};
use crate::cache;
use crate::files::{self, HashedFile};
use crate::plan::{Target, Terms};
use crate::process::{Ending, Host, Job, Limits, Outcome, System};
use crate::solution::Solution;

/// The names of Python, in the order in which they are tried.
const PYTHONS: [&str; 3] = match cfg!(windows) {
    true => ["python", "py", "python3"],
    false => ["python3", "python", "py"],
};
/// C++23 and C++20, under the names that older compilers know too.
const CPP_STANDARDS: [&str; 2] = ["-std=gnu++2b", "-std=gnu++2a"];

/// A program that can be run.
#[derive(Default)]
pub(crate) struct Runnable {
    /// The role and the path, for messages.
    pub title: String,
    program: OsString,
    script: Option<PathBuf>,
    is_python: bool,
    /// The files that the program is made from.
    pub files: Vec<HashedFile>,
    /// The compiler and its flags, which also decide how the program behaves.
    built_as: String,
}

/// The checkers and interactors of a solution, by their paths as [`Terms`] give them.
#[derive(Default)]
pub(crate) struct Tools(BTreeMap<PathBuf, Runnable>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    Rust,
    Python,
    C,
    Cpp,
}

impl Language {
    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "C" => Some(Self::Cpp),
            other => match &*other.to_ascii_lowercase() {
                "rs" => Some(Self::Rust),
                "py" | "py3" => Some(Self::Python),
                "c" => Some(Self::C),
                "cpp" | "cc" | "cxx" | "c++" => Some(Self::Cpp),
                _ => None,
            },
        }
    }
}

impl Runnable {
    /// Makes the empty `folder` for the program to run in, so that it cannot overwrite the user's
    /// files or those of another run.
    pub fn job(&self, limits: Limits, folder: PathBuf) -> Result<Job> {
        fs::create_dir(&folder).with_context(|| files::cannot_write(&folder))?;
        let mut job = Job::new(&self.program, limits);
        job.directory = Some(folder.into());
        job.args(&self.script);
        if self.is_python {
            // An import would leave __pycache__ among the user's files.
            job.set("PYTHONDONTWRITEBYTECODE", "1");
        }
        Ok(job)
    }

    /// Whether Python reported an exception. It then exits with 1, as testlib does for a wrong answer.
    pub fn has_raised(&self, stderr: &str) -> bool {
        let is_traceback =
            |line: &str| line.starts_with("  File \"") || line.starts_with("SyntaxError");
        self.is_python && stderr.lines().any(is_traceback)
    }

    fn python(&mut self, script: PathBuf, obeys_first_line: bool) -> Result<()> {
        let text = fs::read(&script).with_context(|| files::cannot_read(&script))?;
        let title = &self.title;
        ensure!(!text.contains(&0), "{title} is not UTF-8; save it as UTF-8");
        // An empty script exits with 0, so it would accept every output.
        let code = text.strip_prefix(files::UTF8_BOM).unwrap_or(&text);
        ensure!(!code.trim_ascii().is_empty(), "{title} is empty");
        self.is_python = true;
        let names_its_python = text.starts_with(b"#!") && !text.contains(&b'\r');
        if !(obeys_first_line && names_its_python && Host::is_executable(&script)) {
            let tried = PYTHONS.join(", ");
            let lack = format!("{title} needs Python 3, but none of {tried} runs; install it");
            (self.program, self.script) = (find_python().context(lack)?.into(), Some(script));
        }
        Ok(())
    }

    pub fn identity(&self) -> String {
        let files: Vec<_> = self.files.iter().map(|file| &file.sha256).collect();
        cache::key(&(&self.built_as, self.script.is_some(), files))
    }
}

impl Tools {
    pub fn build<'a>(
        terms: impl Iterator<Item = &'a Terms>,
        target: &Target,
        compiler: &Compiler,
    ) -> Result<Self> {
        let mut tools = BTreeMap::new();
        for (role, path) in terms.flat_map(Terms::tools) {
            if !tools.contains_key(path) {
                let tool = compiler.prepare(role, path, target, path.is_file())?;
                tools.insert(path.to_owned(), tool);
            }
        }
        Ok(Self(tools))
    }

    /// Panics unless one of the terms given to [`Tools::build`] names `path`.
    pub fn get(&self, path: &Path) -> &Runnable {
        &self.0[path]
    }

    pub fn all(&self) -> impl Iterator<Item = &Runnable> {
        self.0.values()
    }
}

impl Compiler<'_> {
    /// `path` is a source file, an executable, or a folder that holds one program.
    pub fn tool(&self, role: &str, path: &Path, target: &Target) -> Result<Runnable> {
        self.prepare(role, path, target, false)
    }

    /// With `obeys_first_line`, an executable Python script runs under the Python that its `#!` names.
    fn prepare(
        &self,
        role: &str,
        path: &Path,
        target: &Target,
        obeys_first_line: bool,
    ) -> Result<Runnable> {
        let title = format!("{role} {}", path.display());
        ensure!(path.exists(), "{title} is not a file");
        let sources = match path.is_dir() {
            true => sources_in(path).with_context(|| format!("cannot build {title}"))?,
            false => vec![path.to_owned()],
        };
        let main = files::absolute(&sources[0]);
        let mut tool = Runnable {
            title,
            program: main.clone().into(),
            ..Runnable::default()
        };
        let mut inputs: Vec<_> = sources.iter().map(|path| files::absolute(path)).collect();
        let language = Language::of(&main);
        let is_header = |kind: &str| ["h", "hh", "hpp"].contains(&kind);
        inputs.extend(match language {
            _ if path.is_dir() => beside(&main, |_| true),
            Some(Language::Python) => beside(&main, |kind| kind == "py"),
            Some(Language::C | Language::Cpp) => beside(&main, is_header),
            _ => Vec::new(),
        });
        tool.files = read_all(&inputs)?;
        match language {
            Some(Language::Rust) => self.rust(&sources[0], target.for_tools(), &mut tool)?,
            Some(Language::Python) => tool.python(main, obeys_first_line)?,
            Some(Language::C | Language::Cpp) => self.native(&sources, &mut tool)?,
            None => ensure!(
                Host::is_executable(&main),
                "{} is not executable, and no .rs, .py, .c or .cpp file; compile it, or run \
                 `chmod +x` on it",
                tool.title
            ),
        }
        Ok(tool)
    }

    fn rust(&self, source: &Path, mut target: Target, tool: &mut Runnable) -> Result<()> {
        let solution = Solution::file(source)?;
        let bundled = match bundle::bundle(&solution, &target) {
            // The features are those of the solution's package, which a tool need not be part of.
            Err(BuildError::Trouble(error))
                if matches!(error.downcast_ref(), Some(Error::Usage(_))) =>
            {
                (target.args.features, target.args.no_default_features) = (Vec::new(), false);
                bundle::bundle(&solution, &target)
            }
            bundled => bundled,
        };
        let refuse = |error| match error {
            BuildError::Rejected(why) => anyhow!("{} does not compile:\n{why}", tool.title),
            BuildError::Trouble(error) => error,
        };
        let mut bundle = bundled.map_err(refuse)?;
        self.build(&mut bundle).map_err(refuse)?;
        tool.program = bundle.program.clone().unwrap_or_default().into();
        tool.files.extend(read_all(&bundle.inputs)?);
        tool.built_as = self.identity(&bundle);
        Ok(())
    }

    /// Compiles C or C++ with the system's compiler.
    fn native(&self, sources: &[PathBuf], tool: &mut Runnable) -> Result<()> {
        let is_cpp = |path: &PathBuf| Language::of(path) == Some(Language::Cpp);
        let (variable, usual) = match sources.iter().any(is_cpp) {
            true => ("CXX", "c++"),
            false => ("CC", "cc"),
        };
        let compiler = internal::program(variable, usual);
        tool.built_as = compiler.display().to_string();
        let words = command_words(&compiler);
        let is_standard = |word: &OsString| word.to_string_lossy().starts_with("-std=");
        let needs_standard = variable == "CXX" && !words.iter().any(is_standard);
        let attempt = |standard: Option<&str>, folder: &Path| {
            let mut job = Job::new(&words[0], COMPILER_LIMITS);
            job.args(&words[1..]);
            job.args(standard);
            // For `#include <testlib.h>`.
            let headers = files::absolute(&sources[0]).with_file_name("");
            job.args(["-O2".into(), "-I".into(), headers]);
            job.args(sources.iter().map(|path| files::absolute(path)));
            job.args(["-lm".into(), "-o".into(), program_in(folder)]);
            job.run()
        };
        // The compiler may lack a standard, and an old checker may not compile under a new one.
        let compile = |folder: &Path| {
            let mut first_failure: Option<Outcome> = None;
            for standard in CPP_STANDARDS.into_iter().filter(|_| needs_standard) {
                match attempt(Some(standard), folder)? {
                    outcome if outcome.succeeded() => return Ok(outcome),
                    outcome if outcome.stderr.contains(standard) => {}
                    outcome => _ = first_failure.get_or_insert(outcome),
                }
            }
            let last = attempt(None, folder)?;
            Ok(first_failure.filter(|_| !last.succeeded()).unwrap_or(last))
        };
        let (title, compiler) = (&tool.title, &tool.built_as);
        tool.program = match self.cached_program(&tool.identity(), compile)? {
            Compiled::Program(path) => path.into(),
            Compiled::Failed(outcome) => match outcome.ending {
                Ending::NotStarted(cause) => bail!(
                    "cannot run {compiler} for {title}: {cause}; install it, set {variable}, or \
                     give a compiled program"
                ),
                _ => bail!("{title} does not compile:\n{}", outcome.stderr.trim()),
            },
        };
        Ok(())
    }
}

/// The path of a Python 3 that runs. Each candidate is asked for its own path, which rules out the
/// Windows Store's stub, and keeps the version that pyenv picks in the user's folder.
fn find_python() -> Option<&'static str> {
    static FOUND: OnceLock<Option<String>> = OnceLock::new();
    let ask = |name| {
        let script = "import sys; sys.stdout.buffer.write(sys.executable.encode())";
        let output = Command::new(name).args(["-c", script]).output().ok()?;
        let path = String::from_utf8(output.stdout).ok()?;
        Path::new(&path).is_file().then_some(path)
    };
    let find = || PYTHONS.into_iter().find_map(ask);
    FOUND.get_or_init(find).as_deref()
}

/// Splits a value such as `ccache g++ -Wall` into a program and flags, unless it names a file.
fn command_words(command: &OsStr) -> Vec<OsString> {
    // To shlex a backslash is an escape, and on Windows it separates folders.
    let backslash = if cfg!(windows) { r"\\" } else { r"\" };
    let text = command.to_str().filter(|text| !Path::new(text).is_file());
    match text.and_then(|text| shlex::split(&text.replace('\\', backslash))) {
        Some(words) if !words.is_empty() => words.into_iter().map(OsString::from).collect(),
        _ => vec![command.to_owned()],
    }
}

/// The files to compile or run in a folder that holds one program, as Kattis's validators do.
fn sources_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = files::list(folder)?;
    let is_script = |path: &&PathBuf| path.ends_with("build") || path.ends_with("run");
    match (entries.iter().find(is_script), &entries[..]) {
        (Some(run), _) if run.ends_with("run") => return Ok(vec![run.clone()]),
        (Some(_), _) => bail!(
            "a `build` script is not run; run it yourself, and give the program that it makes \
             with --checker or --interactor"
        ),
        (None, [only]) if only.is_dir() && !only.is_symlink() => return sources_in(only),
        _ => {}
    }
    let mut sources = entries.clone();
    sources.retain(|path| Language::of(path).is_some());
    let is_native =
        |path: &PathBuf| matches!(Language::of(path), Some(Language::C | Language::Cpp));
    if sources.is_empty() {
        sources = entries;
        sources.retain(|path| Host::is_executable(path));
    } else if sources.iter().all(is_native) {
        return Ok(sources);
    } else if sources.len() > 1 {
        sources.retain(|path| matches!(&*files::stem(path), "main" | "__main__"));
    }
    ensure!(
        sources.len() == 1,
        "it holds no single program in Rust, Python, C or C++; build it yourself, and give it \
         with --checker or --interactor"
    );
    Ok(sources)
}

/// The files next to `main` that it may load, chosen by their extension.
fn beside(main: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let mut paths = files::list(&main.with_file_name("")).unwrap_or_default();
    paths.retain(|path| path.is_file() && is_wanted(&files::extension(path)));
    paths
}

fn read_all(paths: &[PathBuf]) -> Result<Vec<HashedFile>> {
    paths.iter().map(|path| HashedFile::read(path)).collect()
}
