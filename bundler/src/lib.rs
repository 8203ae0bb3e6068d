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
//! The stages are `locate` → `load` → `cfg` → `prune` → `rewrite` → `emit` → `check` →
//! `portability`. They work on the tokens of `syntax` and the names of `index`, and `pipeline` runs
//! them.

mod cache;
mod cfg;
mod check;
mod cli;
mod clipboard;
mod edition;
mod emit;
mod error;
mod files;
mod index;
#[doc(hidden)]
pub mod internal;
mod judge;
mod load;
mod locate;
mod pipeline;
mod portability;
mod prune;
mod rewrite;
mod snippet;
mod syntax;
mod tools;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use edition::Edition;
pub use error::Error;
pub use judge::{Judge, Judges};
pub use snippet::{Module, SNIPPET_FOOTER, SNIPPET_HEADER, modules, snippet};

/// The solution to bundle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A target of a Cargo package, which uses that package's dependencies, or any other file,
    /// which may use polyroll, proconio and the crates of the judge's list or of AtCoder's.
    File(PathBuf),
    /// A binary of a Cargo project.
    Bin {
        /// The binary's name.
        name: String,
        /// A folder in the project.
        dir: PathBuf,
    },
    /// An example of a Cargo project.
    Example {
        /// The example's name.
        name: String,
        /// A folder in the project.
        dir: PathBuf,
    },
    /// A solution that is not on disk. It may use what a file outside any package may.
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
        locate::source(self)
    }
}

/// How to bundle. The default has no judge, does not minify, and checks the result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where the bundle will be compiled. With none, it needs nothing but `rustc`.
    pub judge: Option<Judge>,
    /// The bundle's edition. The default is the newest among the package and the crates that it
    /// reaches, or the judge's if the judge lacks that one. A loose file with no judge has 2024.
    pub edition: Option<Edition>,
    /// Whether to drop the white space of inlined code.
    pub minify: bool,
    /// Whether `rustc` checks the bundle and confirms its pruning.
    pub check: bool,
    /// The package's features to turn on, as cargo's `--features` takes them.
    pub features: Vec<String>,
    /// Whether to leave the package's default features off.
    pub no_default_features: bool,
    /// Called with a line for each step while cargo builds uncached crates. Not part of the API.
    #[doc(hidden)]
    pub progress: Option<fn(&str)>,
    /// Whether the caller will run the check later. That may shrink the bundle, so the size limit is not
    /// applied yet. Not part of the API.
    #[doc(hidden)]
    pub check_follows: bool,
    /// Whether to inline even the judge's crates, and to ignore its size limit.
    standalone: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            judge: None,
            edition: None,
            minify: false,
            check: true,
            features: Vec::new(),
            no_default_features: false,
            progress: None,
            check_follows: false,
            standalone: false,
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
    /// Whether `rustc` has passed this very text.
    checked: bool,
    provenance: Arc<pipeline::Provenance>,
    standalone: OnceLock<Result<String, Error>>,
}

impl Bundle {
    /// The same program with nothing left to the judge, which `rustc` alone can compile.
    ///
    /// This is [`Bundle::text`] unless the judge supplies a crate. It fails if that crate cannot be inlined.
    pub fn standalone(&self) -> Result<&str, Error> {
        if self.provenance.attempt.from_judge.is_empty() {
            return Ok(&self.text);
        }
        let text = self.standalone.get_or_init(|| {
            let mut request = self.provenance.request.clone();
            request.options.standalone = true;
            request.options.edition = Some(self.edition);
            Ok(pipeline::run(request, &Default::default())?.text)
        });
        text.as_deref().map_err(Error::clone)
    }
}

/// Bundles a solution. The same input and options give the same bytes.
pub fn bundle(input: &Input, options: &Options) -> Result<Bundle, Error> {
    pipeline::run(pipeline::locate(input, options)?, &Default::default())
}
