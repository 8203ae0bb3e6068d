//! Caches accepted results, under keys that cover all that can change a verdict.

use crate::cache::{self, Cache};
use crate::compile::{Compiler, Runnable};
use crate::display;
use crate::files::HashedFile;
use crate::judge::Judge;
use crate::plan::Task;
use crate::report::{SolutionResult, Verdict};

/// The cache's entry for one task of one bundle.
pub(super) struct Pass<'a> {
    pub key: String,
    cache: &'a Cache,
    /// The cases, checkers and interactors whose checksums are in the key.
    files: Vec<&'a HashedFile>,
}

impl<'a> Pass<'a> {
    /// `seed` is the hash key, if the user fixed it.
    pub fn new(task: &'a Task, judge: &Judge<'a>, compiler: &Compiler, seed: Option<u64>) -> Self {
        let cases: Vec<_> = (task.cases.iter())
            .map(|(case, terms)| (case.identity(), terms.identity()))
            .collect();
        let tools: Vec<_> = judge.tools.all().map(Runnable::identity).collect();
        let verifier = (env!("VERIFIER_FINGERPRINT"), crate::problems::FINGERPRINT);
        let tool_files = judge.tools.all().flat_map(|tool| &tool.files);
        Self {
            key: cache::key(&(
                verifier,
                compiler.identity(judge.bundle),
                seed,
                tools,
                cases,
            )),
            cache: judge.cache,
            files: task.files().chain(tool_files).collect(),
        }
    }

    /// The latest result, if no case failed in it.
    pub fn recall(&self) -> Option<SolutionResult> {
        let earlier: SolutionResult = self.cache.recall(&self.key)?;
        (earlier.verdict == Verdict::Accepted).then_some(earlier)
    }

    /// Caches a pass. A failure removes the earlier pass that `--force` ignored.
    pub fn record(&self, result: &SolutionResult) {
        if result.verdict != Verdict::Accepted {
            self.cache.forget(&self.key);
        } else if let Some(file) = self.files.iter().find(|file| file.has_changed()) {
            // The key was made from the file's old content, and the run may have read the new.
            let path = file.path.display();
            display::warn(&format!("{path} changed during the run; verify again"));
        } else if let Err(error) = self.cache.remember(&self.key, result) {
            display::warn(&format!("{error:#}"));
        }
    }
}
