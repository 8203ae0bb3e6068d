//! How an attempt is made: its edition, its pruning, and which crates are left to the judge.

use std::collections::BTreeSet;

use super::{Attempt, Job};
use crate::error::Result;
use crate::index::Program;
use crate::locate::{self, CrateId, Graph, Root, SOLUTION, Script};
use crate::prune::{Hints, Pruning, Reached};
use crate::rewrite::Corrections;
use crate::syntax::decode;
use crate::{Edition, Error, Judge, Options};

#[derive(Clone)]
pub struct Choices {
    pub edition: Edition,
    pub pruning: Pruning,
    pub hints: Hints,
    /// The judge's packages that rustc has found missing. Pruning cannot see a package that only
    /// the output of a procedural macro names.
    pub from_judge: Vec<String>,
    pub corrections: Corrections,
}

/// The bundle's edition, given the `newest` edition among its crates.
pub fn edition(options: &Options, newest: Edition) -> Edition {
    let lacking = options.judge.as_ref().filter(|judge| !judge.offers(newest));
    (options.edition.or(lacking.map(|judge| judge.edition))).unwrap_or(newest)
}

impl Choices {
    pub fn first(graph: &Graph, options: &Options) -> Self {
        Self {
            edition: edition(options, graph.crates[SOLUTION].edition),
            pruning: Pruning::On,
            hints: Hints::default(),
            from_judge: Vec::new(),
            corrections: Corrections::default(),
        }
    }

    pub fn prunes(&self) -> bool {
        self.pruning == Pruning::On
    }

    pub fn unpruned(&self) -> Self {
        Self {
            pruning: Pruning::Off,
            ..self.clone()
        }
    }
}

impl<'j> Job<'j> {
    /// The judge, if crates may be left to it.
    fn supplier(&self) -> Option<&'j Judge> {
        let options = self.options;
        options.judge.as_ref().filter(|_| !options.standalone)
    }

    fn supplied(&self, force_inlined: &[CrateId]) -> Vec<bool> {
        match self.supplier() {
            Some(judge) => locate::supplied(judge, &self.graph, force_inlined),
            None => vec![false; self.graph.crates.len()],
        }
    }

    /// For each crate, whether its source is not to be read: either the judge supplies it, or it is
    /// a [`Root::Listed`] crate that has not been fetched.
    pub(super) fn on_judge(&self, force_inlined: &[CrateId]) -> Vec<bool> {
        let crates = self.graph.crates.iter().zip(self.supplied(force_inlined));
        crates
            .map(|(krate, is_supplied)| is_supplied || matches!(krate.root, Root::Listed))
            .collect()
    }

    /// The judge's packages that `attempt` is not known to need.
    pub(super) fn other_crates(&self, attempt: &Attempt) -> impl Iterator<Item = &'j String> {
        let all = self.supplier().into_iter().flat_map(|it| it.crates.keys());
        all.filter(|package| !attempt.from_judge.contains(package))
    }

    /// Runs the build scripts and fetches the crates that pruning has reached, and inlines a
    /// judge's crate that clashes with inlined ones. Returns whether pruning must run again.
    ///
    /// A reference has to be made of the same crates as the attempt that it is compared with.
    pub(super) fn prepare_reached_crates(
        &mut self,
        program: &Program,
        reached: &Result<Reached>,
        force_inlined: &mut Vec<CrateId>,
        is_reference: bool,
    ) -> Result<bool> {
        // If pruning failed, any crate that was read matters: its script may switch off the code at
        // fault.
        let matters = |krate: CrateId| match reached {
            Ok(reached) => reached.inlines(program, krate),
            Err(_) => program.units[krate].is_some() && !is_reference,
        };
        let mut has_run_script = false;
        for (id, krate) in self.graph.crates.iter_mut().enumerate() {
            if matches!(krate.script, Script::NotRun(_))
                && matters(id)
                && may_heed_script(program, id)
            {
                locate::run_script(krate, self.options.progress);
                has_run_script = true;
            }
        }
        let (Ok(reached), false) = (reached, has_run_script) else {
            return Ok(has_run_script);
        };

        let supplied = self.supplied(force_inlined);
        let named = reached.from_judge.iter().copied();
        let missing: Vec<_> = named.filter(|&krate| !supplied[krate]).collect();
        if is_reference {
            return match missing.iter().min() {
                Some(&krate) => Err(Error::Source(format!(
                    "only unreached code needs the crate {}",
                    program.crates[krate].title()
                ))),
                None => Ok(false),
            };
        }
        if !missing.is_empty() {
            locate::fetch_listed(&mut self.graph, &missing, self.options)?;
            return Ok(true);
        }
        let clash =
            must_be_inlined_too(program, reached).filter(|krate| !force_inlined.contains(krate));
        force_inlined.extend(clash);
        Ok(clash.is_some())
    }
}

/// Whether the crate's files say `cfg`, `env!` or `extern`. If not, no build script can affect
/// them.
fn may_heed_script(program: &Program, krate: CrateId) -> bool {
    let tokens = program.unit(krate).code.tokens;
    let files: BTreeSet<_> = tokens.iter().map(|token| token.file).collect();
    files.into_iter().any(|file| {
        // The file is read again, because resolved `cfg` attributes are gone from the tokens.
        let text = decode::read_text(&program.files.paths[file as usize]).ok();
        text.is_none_or(|it| it.contains("cfg") || it.contains("env!") || it.contains("extern"))
    })
}

/// A crate that the judge has, but that cannot work together with what is inlined.
fn must_be_inlined_too(program: &Program, reached: &Reached) -> Option<CrateId> {
    // The judge's crate would use the judge's copy of that dependency, whose types differ from
    // those of the inlined copy.
    let shares_a_dependency = |&krate: &CrateId| {
        let all = locate::with_dependencies(&program.crates, vec![krate]);
        all.into_iter().any(|other| reached.inlines(program, other))
    };
    // `#[macro_use] extern crate` works only at a crate's root, and an inlined crate is a module.
    let modules = reached.inlined_crates(program);
    let mut macro_sources = modules.flat_map(|krate| program.unit(krate).macro_use.iter().copied());
    let used = reached.from_judge.iter().copied();
    used.filter(shares_a_dependency)
        .min()
        .or_else(|| macro_sources.find(|&krate| program.on_judge[krate]))
}
