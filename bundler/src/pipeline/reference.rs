//! The reference: the unpruned program, whose compiled code a pruned bundle must match.
//!
//! There are three kinds. In each, most functions that the bundle lacks have `loop {}` for a body.
//!
//! - The *reduced* one lacks the items whose names never occur. It compiles soonest, so it goes first.
//! - The *full* one has every item. It decides if the reduced one does not confirm the bundle.
//! - The *partial* one lacks the unreached crates and items that cannot be bundled or compiled. It
//!   stands in if the full one cannot be made or does not compile.

use bumpalo::Bump;

use super::{Attempt, Choices, Job};
use crate::check::{self, Compiled, Diagnostic, Outcome, Purpose, Running};
use crate::judge::crates::PROCONIO;
use crate::locate::{CrateId, SOLUTION};
use crate::rewrite::Rewritten;

/// The most rounds of removing failing items from a partial reference. One is not enough, since
/// removing an item breaks those that use it.
const MAX_OMISSIONS: usize = 16;

/// How to make the reference for a bundle.
#[derive(Clone, Copy)]
pub struct Reference<'d> {
    pub pruned: &'d Attempt,
    /// Whether to drop the items whose names never occur.
    pub is_reduced: bool,
}

pub enum Started<'j> {
    Compiling(Attempt, Running<'j>),
    Finished(Finished),
}

pub enum Finished {
    Passed(Attempt, Compiled),
    Failed(Attempt, Vec<Diagnostic>),
    /// The reference would be the bundle itself.
    NothingPruned,
    /// Why it could not be made or compiled.
    Unavailable(String),
}

impl Reference<'_> {
    /// Removes from `whole` the code that cannot affect the comparison, so that rustc is quicker.
    pub fn lighten<'a>(self, whole: &mut Rewritten<'a>, arena: &'a Bump) {
        check::empty_pruned_bodies(whole, &self.pruned.marks, arena);
        if self.is_reduced {
            // proconio's macros call no method of the user's by name.
            let foreign_macros = (self.pruned.from_judge.iter()).any(|package| package != PROCONIO);
            check::drop_unnamed_items(whole, foreign_macros, arena);
        }
    }

    pub fn start<'j>(self, job: &mut Job<'j>, choices: &Choices) -> Started<'j> {
        if !choices.prunes() {
            return Started::Finished(Finished::NothingPruned);
        }
        match job.make_attempt_as(Some(self), &choices.unpruned()) {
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

    /// The crates that the bundle does not use, and that need a C library, a procedural macro or a
    /// crate that has not been built or fetched.
    fn troublesome_crates(self, job: &Job) -> Vec<CrateId> {
        let (crates, Attempt { marks, .. }) = (&job.graph.crates, self.pruned);
        let mut troublesome = job.on_judge(&self.pruned.force_inlined);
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
                || marks.iter().any(|mark| mark.krate() == krate)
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
