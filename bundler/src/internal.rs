//! What `polyroll-verify` and the `polyroll-bundle` command need of this crate.
//!
//! None of this is part of the API: it may change in any release.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

pub use crate::cache::cache_folder;
pub use crate::cli::main;
pub use crate::clipboard::copy;
pub use crate::files::{decode, needs_decoding, rename, write_atomically};
use crate::judge::crates::{self, Installed, PROCONIO};
pub use crate::judge::{Platform, System};
use crate::pipeline::Provenance;
pub use crate::pipeline::snippet_warning;
pub use crate::tools::{program, rustc_minor, rustc_version};
use crate::{Bundle, Error, Judge, check, pipeline};

/// The arguments with which rustc compiles [`Bundle::text`] against the judge's crates.
///
/// Cargo builds those on first use. The paths change with the compiler, the versions and the features.
pub fn crate_arguments(bundle: &Bundle) -> Result<Vec<String>, Error> {
    let Provenance { request, attempt } = &*bundle.provenance;
    attempt.crate_arguments(&request.options)
}

/// Builds those of `packages` that the judge has, so that no solution has to wait for them.
pub fn build_crates(
    judge: &Judge,
    packages: &[&str],
    progress: Option<fn(&str)>,
) -> Result<(), Error> {
    let mut installed: Vec<_> = judge.crates.keys().cloned().collect();
    installed.retain(|package| packages.contains(&package.as_str()));
    check::crate_arguments(judge, &installed, progress).map(drop)
}

/// How the judge's machine differs from the user's.
pub fn platform(judge: &Judge) -> Platform {
    judge.platform
}

/// Whether rustc has passed this very text.
pub fn is_checked(bundle: &Bundle) -> bool {
    bundle.checked
}

/// The user's file and line for a line of the bundle, counted from 1. `None` for a dependency's
/// code.
pub fn origin(bundle: &Bundle, line: usize) -> Option<(PathBuf, u32)> {
    let mut lengths = bundle.text.split_inclusive('\n').map(str::len);
    let start: usize = lengths.by_ref().take(line.checked_sub(1)?).sum();
    pipeline::origin(&bundle.provenance.attempt, start..start + lengths.next()?)
}

/// Warnings for what needs a newer Rust than the judge's, which [`start_check`] leaves out.
///
/// This waits for a run of clippy, unless its answer is cached.
pub fn newer_rust(bundle: &Bundle, cancelled: &AtomicBool) -> Vec<String> {
    pipeline::newer_rust(bundle, Some(cancelled))
}

/// Names the bundle's edition, if it is not the package's or the judge's first.
pub fn edition_note(bundle: &Bundle) -> Option<String> {
    let (edition, judge) = (bundle.edition, &bundle.provenance.request.options.judge);
    let choice = judge
        .as_ref()
        .filter(|judge| judge.offers(edition) && !judge.other_editions.is_empty());
    let advice = choice.map(|judge| format!(": choose Rust {edition} on {}", judge.name));
    let advice = advice.unwrap_or_default();
    match bundle.provenance.request.package_edition()? {
        own if own != edition => Some(format!(
            "the bundle has edition {edition}, not its package's {own}{advice}"
        )),
        _ => choice
            .filter(|judge| judge.edition != edition)
            .map(|_| format!("the bundle has its package's edition{advice}")),
    }
}

/// A check on a thread of its own. Dropping it stops its compilers.
pub struct Check {
    worker: Option<JoinHandle<Result<Bundle, Error>>>,
    cancelled: Arc<AtomicBool>,
}

/// Starts the check of a bundle that was made without one.
pub fn start_check(bundle: &Bundle) -> Check {
    let mut request = bundle.provenance.request.clone();
    request.options.check = true;
    let cancelled = Arc::new(AtomicBool::new(false));
    let signal = Arc::clone(&cancelled);
    Check {
        worker: Some(thread::spawn(move || pipeline::run(request, &signal))),
        cancelled,
    }
}

impl Check {
    /// Whether [`Check::wait`] would return at once.
    pub fn is_finished(&self) -> bool {
        self.worker.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// The checked bundle. The check may have changed its text and the judge's crates that it
    /// needs.
    pub fn wait(mut self) -> Result<Bundle, Error> {
        let worker = self.worker.take().expect("only this and `drop` take it");
        (worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl Drop for Check {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        if let Some(worker) = self.worker.take() {
            let _ = worker.join();
        }
    }
}

/// The lines of a manifest's `[dependencies]` for the judge's crates, and for proconio if it lacks that.
pub fn dependency_lines(judge: &Judge) -> String {
    let mut all = judge.crates.clone();
    (all.entry(PROCONIO.to_owned())).or_insert_with(|| Installed::new("0.5", &["derive"]));
    crates::dependency_lines(&all)
}

/// polyroll as a package: the path and the text of each file.
pub fn library_files() -> Vec<(String, String)> {
    let (version, license) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_LICENSE"));
    let manifest = format!(
        "[package]\nname = \"polyroll\"\nversion = \"{version}\"\nedition = \"2021\"\n\
         license = \"{license}\"\n\n[features]\n__source-text = []\n"
    );
    let sources = polyroll::__SOURCES.iter();
    let sources = sources.map(|(name, text)| (format!("src/{name}"), (*text).to_owned()));
    sources
        .chain([("Cargo.toml".to_owned(), manifest)])
        .collect()
}
