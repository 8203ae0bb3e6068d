//! Turns a Rust contest solution and its dependencies into one small file.
//!
//! ```
//! use polyroll_bundle::{Input, Options, bundle};
//!
//! let text = "fn main() { println!(\"{}\", polyroll::RollingHash::new(\"abc\").len()); }\n";
//! let input = Input::Text { name: "a.rs".into(), text: text.into() };
//! let bundle = bundle(&input, &Options::default())?;
//! assert!(bundle.text.starts_with(text));
//! assert!(bundle.modules.contains(&"rolling_hash".to_owned()));
//! # Ok::<(), polyroll_bundle::Error>(())
//! ```
//!
//! The stages are `locate` → `load` → `cfg` → `prune` → `rewrite` → `emit` → `check`. They work on
//! the tokens of `syntax` and the names of `index`, and `pipeline` runs them.

mod cfg;
mod check;
mod edition;
mod emit;
mod error;
mod index;
mod judge;
mod load;
mod locate;
mod pipeline;
mod prune;
mod rewrite;
mod snippet;
mod syntax;

use std::path::PathBuf;
use std::sync::OnceLock;
use std::thread;

pub use edition::Edition;
pub use error::Error;
pub use judge::{Judge, Judges};
pub use snippet::{Module, SNIPPET_FOOTER, SNIPPET_HEADER, modules, snippet};

/// The solution to bundle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A target of a Cargo package, which uses that package's dependencies, or any other file,
    /// which may use polyroll and proconio.
    File(PathBuf),
    /// A binary of a Cargo project.
    Bin {
        /// The binary's name.
        name: String,
        /// A folder in the project.
        dir: PathBuf,
    },
    /// A solution that is not on disk. It may use polyroll and proconio.
    Text {
        /// The file name to show in messages.
        name: String,
        /// The source.
        text: String,
    },
}

impl Input {
    /// The path of the solution's file, without bundling it.
    pub fn source(&self) -> Result<PathBuf, Error> {
        match self {
            Self::File(path) => Ok(path.clone()),
            _ => Ok(locate::locate(self, Edition::E2024)?.source),
        }
    }
}

/// How to bundle. The default has no judge, does not minify, and checks the result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where the bundle will be compiled. With none, it needs nothing but `rustc`.
    pub judge: Option<Judge>,
    /// The bundle's edition, in place of the judge's, else the package's, else 2024.
    pub edition: Option<Edition>,
    /// Whether to drop the white space of inlined code.
    pub minify: bool,
    /// Whether `rustc` checks the bundle.
    pub check: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            judge: None,
            edition: None,
            minify: false,
            check: true,
        }
    }
}

/// One file to submit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bundle {
    /// The solution as typed, then what it reaches of its modules and dependencies.
    pub text: String,
    /// The edition to compile it with.
    pub edition: Edition,
    /// What the user should know before submitting it.
    pub warnings: Vec<String>,
    /// The modules of polyroll of which it holds some code, by name.
    pub modules: Vec<String>,
    /// The solution's file.
    pub source: PathBuf,
    /// The files on disk that it was made from.
    pub inputs: Vec<PathBuf>,
    /// `false` if the pruned bundle failed the check, so that this one holds whole crates.
    pub pruned: bool,
    twin: Option<Twin>,
}

/// The bundle with nothing left to the judge. Unless the check needed it, it is made on first use.
#[derive(Clone, Debug)]
struct Twin {
    input: Input,
    options: Options,
    text: OnceLock<Result<String, Error>>,
}

impl Bundle {
    /// The same program with nothing left to the judge, which `rustc` alone can compile.
    ///
    /// This is [`Bundle::text`] unless the judge supplies a crate. It fails if that crate cannot be inlined.
    pub fn standalone(&self) -> Result<&str, Error> {
        let Some(Twin {
            input,
            options,
            text,
        }) = &self.twin
        else {
            return Ok(&self.text);
        };
        let text = text.get_or_init(|| bundle(input, options).map(|twin| twin.text));
        text.as_deref().map_err(Error::clone)
    }
}

/// Bundles a solution. The same input and options give the same bytes.
pub fn bundle(input: &Input, options: &Options) -> Result<Bundle, Error> {
    // A thread of its own gives the parser a deep stack, and frees `proc-macro2`'s spans at the end.
    thread::scope(|scope| {
        let mut sizes = [1, 4, 16]
            .map(|divisor| syntax::limits::STACK_BYTES / divisor)
            .into_iter();
        let spawn = |size| {
            thread::Builder::new()
                .stack_size(size)
                .spawn_scoped(scope, || pipeline::run(input, options))
                .ok()
        };
        let worker = sizes.find_map(spawn).ok_or_else(|| {
            Error::Source("cannot start a thread: the system is short of memory".to_owned())
        })?;
        worker
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
