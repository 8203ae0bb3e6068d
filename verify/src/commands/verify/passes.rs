//! The accepted results of earlier runs, under keys that cover all that can change a verdict.

use anyhow::{Result, bail};

use crate::bundle::Bundle;
use crate::cache::{self, Cache};
use crate::compile::{Compiler, Runnable, Tools};
use crate::plan::Task;
use crate::report::{SolutionResult, Verdict};

pub(super) struct Passes<'a> {
    pub cache: &'a Cache,
    pub compiler: &'a Compiler<'a>,
    pub fixed_seed: Option<u64>,
}

/// All that a result depends on, apart from the compiler and the seed.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub task: &'a Task<'a>,
    pub bundle: &'a Bundle,
    pub tools: &'a Tools,
}

impl Passes<'_> {
    pub fn key(
        &self,
        Inputs {
            task,
            bundle,
            tools,
        }: Inputs,
    ) -> String {
        let cases = task.cases.iter();
        let cases: Vec<_> = cases
            .map(|(case, terms)| (case.identity(), terms.identity()))
            .collect();
        let tools: Vec<_> = tools.all().map(Runnable::identity).collect();
        cache::key(&(
            env!("VERIFIER_FINGERPRINT"),
            crate::problems::FINGERPRINT,
            self.compiler.identity(bundle),
            self.fixed_seed,
            tools,
            cases,
        ))
    }

    /// The latest result of these inputs, if no case failed in it.
    pub fn recall(&self, inputs: Inputs) -> Option<SolutionResult> {
        let earlier: SolutionResult = self.cache.recall(&self.key(inputs))?;
        (earlier.verdict == Verdict::Accepted).then_some(earlier)
    }

    /// Caches a pass. A failure removes the earlier pass that `--force` ignored.
    pub fn record(&self, inputs: Inputs, result: &SolutionResult) -> Result<()> {
        let key = self.key(inputs);
        if result.verdict != Verdict::Accepted {
            self.cache.forget(&key);
            return Ok(());
        }
        let tools = inputs.tools.all().flat_map(|tool| &tool.files);
        if let Some(file) = inputs
            .task
            .files()
            .chain(tools)
            .find(|file| file.has_changed())
        {
            // The key was made from the file's old content, and the run may have read the new.
            bail!(
                "{} changed during the run; verify again",
                file.path.display()
            );
        }
        self.cache.remember(&key, result)
    }
}
