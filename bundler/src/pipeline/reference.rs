//! The reference: the unpruned program, whose compiled code a pruned bundle must match.

use bumpalo::Bump;

use super::{Choices, Draft, Job};
use crate::check::{self, Compiled, Diagnostic, Outcome, Purpose, Running};
use crate::judge::crates::PROCONIO;
use crate::locate::{CrateId, SOLUTION};
use crate::rewrite::Rewritten;

/// rustc reports one layer of a partial reference's errors at a time: imports, their users, and so on.
const MAX_OMISSIONS: usize = 16;

/// How to make the reference for a bundle.
#[derive(Clone, Copy)]
pub struct Reference<'d> {
    pub pruned: &'d Draft,
    /// A thin reference compiles sooner, and serves only to confirm. Any other verdict needs a full one.
    pub is_thin: bool,
}

pub enum Started<'j> {
    Compiling(Draft, Running<'j>),
    Finished(Finished),
}

pub enum Finished {
    Passed(Draft, Compiled),
    Failed(Draft, Vec<Diagnostic>),
    /// The reference would be the bundle itself.
    NothingPruned,
    /// Why it could not be made or compiled.
    Unavailable(String),
}

impl Reference<'_> {
    /// Takes from `whole` what only slows rustc down.
    pub fn lighten<'a>(self, whole: &mut Rewritten<'a>, arena: &'a Bump) {
        check::hollow(whole, &self.pruned.marks, arena);
        if self.is_thin {
            // proconio's macros call no method of the user's by name.
            let foreign_macros = (self.pruned.from_judge.iter()).any(|package| package != PROCONIO);
            check::thin(whole, foreign_macros, arena);
        }
    }

    pub fn start<'j>(self, job: &mut Job<'j>, choices: &Choices) -> Started<'j> {
        if !choices.prunes() {
            return Started::Finished(Finished::NothingPruned);
        }
        match job.draft_as(Some(self), &choices.unpruned()) {
            Ok(whole) if whole.text == self.pruned.text => {
                Started::Finished(Finished::NothingPruned)
            }
            Ok(whole) => {
                let running = job.start(&whole, Purpose::Reference);
                Started::Compiling(whole, running)
            }
            Err(error) => Started::Finished(Finished::Unavailable(format!(
                "no unpruned bundle can be made: {error}"
            ))),
        }
    }

    /// The reference without the unreached code that cannot be part of any bundle, if that compiles.
    pub fn compile_partial(self, job: &mut Job, choices: &Choices) -> Option<Finished> {
        let mut choices = choices.clone();
        choices.hints.avoided_crates = Some(self.troublesome_crates(job));
        let mut started = self.start(job, &choices);
        for _ in 0..MAX_OMISSIONS {
            let (mut whole, errors) = match started.finish() {
                Finished::Failed(whole, errors) => (whole, errors),
                Finished::Unavailable(_) => break,
                usable => return Some(usable),
            };
            whole.text = check::omit_errors(&whole.mapped(), &errors, &self.pruned.marks)?;
            let running = job.start(&whole, Purpose::Reference);
            started = Started::Compiling(whole, running);
        }
        None
    }

    /// The crates that the bundle does not use, and that need a C library, a procedural macro or cargo.
    fn troublesome_crates(self, job: &Job) -> Vec<CrateId> {
        let (crates, Draft { marks, .. }) = (&job.graph.crates, self.pruned);
        let mut troublesome = job.on_judge(&self.pruned.withheld);
        while let Some(krate) = (0..crates.len()).find(|&krate| {
            let mut needs = crates[krate].dependencies.iter().map(|it| it.id);
            let is_trouble =
                |id: CrateId| crates[id].is_system_binding() || crates[id].is_proc_macro;
            !troublesome[krate] && needs.any(|id| troublesome[id] || is_trouble(id))
        }) {
            troublesome[krate] = true;
        }
        let is_used = |krate: CrateId| {
            krate == SOLUTION
                || crates[krate].is_proc_macro
                || self.pruned.from_judge.contains(&crates[krate].package)
                || marks.iter().any(|mark| mark.token.0 as CrateId == krate)
        };
        Vec::from_iter((0..crates.len()).filter(|&krate| troublesome[krate] && !is_used(krate)))
    }
}

impl Started<'_> {
    pub fn finish(self) -> Finished {
        match self {
            Self::Finished(finished) => finished,
            Self::Compiling(whole, running) => match running.finish() {
                Outcome::Passed(compiled) => Finished::Passed(whole, compiled),
                Outcome::Failed(errors) => Finished::Failed(whole, errors),
                Outcome::NotRun(cause) => {
                    Finished::Unavailable(format!("the unpruned bundle was not compiled: {cause}"))
                }
            },
        }
    }
}
