//! The accepted results of earlier runs, under keys that cover all that can change a verdict.

use anyhow::{Result, bail};

use super::judging::Entry;
use crate::cache::{self, Cache};
use crate::compile::{Compiler, Runnable};
use crate::report::{SolutionResult, Verdict};

pub(super) struct Passes<'a> {
    pub cache: &'a Cache,
    pub compiler: &'a Compiler<'a>,
    pub fixed_seed: Option<u64>,
}

impl Passes<'_> {
    fn key(&self, Entry { task, subject }: &Entry) -> Option<String> {
        let cases = task.cases.iter();
        let cases: Vec<_> = cases
            .map(|(case, terms)| (case.identity(), terms.identity()))
            .collect();
        let tools: Vec<_> = subject.tools.all().map(Runnable::identity).collect();
        Some(cache::key(&(
            env!("VERIFIER_FINGERPRINT"),
            crate::problems::FINGERPRINT,
            self.compiler.identity(subject.bundle.as_ref().ok()?),
            self.fixed_seed,
            tools,
            cases,
        )))
    }

    /// A result with a case that was not judged is never recalled: its output is to be seen.
    pub fn recall(&self, entry: &Entry) -> Option<SolutionResult> {
        let earlier: SolutionResult = self.cache.recall(&self.key(entry)?)?;
        let is_whole = earlier.cases.len() == entry.task.cases.len();
        // Names and labels are today's: the same bundle may have passed under others.
        (is_whole && earlier.verdict == Verdict::Accepted).then(|| SolutionResult {
            cached: true,
            seed: earlier.seed,
            cases: earlier.cases,
            ..entry.blank_result()
        })
    }

    /// Caches a pass. A failure removes the earlier pass that `--force` ignored.
    pub fn record(&self, entry: &Entry, result: &SolutionResult) -> Result<()> {
        let Some(key) = self.key(entry) else {
            return Ok(());
        };
        if result.verdict != Verdict::Accepted {
            self.cache.forget(&key);
            return Ok(());
        }
        let tools = entry.subject.tools.all().flat_map(|tool| &tool.files);
        if let Some(file) = entry
            .task
            .files()
            .chain(tools)
            .find(|file| file.has_changed())
        {
            // The pass is not that of the content which the key stands for.
            bail!(
                "{} changed during the run; verify again",
                file.path.display()
            );
        }
        self.cache.remember(&key, result)
    }
}
