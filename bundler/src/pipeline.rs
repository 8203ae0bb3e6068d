//! Runs the stages in order, and again whenever rustc shows that an attempt must change.
//!
//! [`Choices`] say how to make an attempt. `retry` checks attempts, one `round` at a time, against
//! a `reference`, and `trim` then shrinks a large one.

mod advice;
mod choices;
mod editions;
mod imports;
mod inputs;
mod portability;
mod reference;
mod retry;
mod round;
mod size;
mod trim;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::{fmt, thread};

use bumpalo::Bump;
use choices::Choices;
pub use inputs::origin;
pub use portability::newer_rust;
use reference::Reference;
pub use size::snippet_warning;

use crate::check::{self, Compiler, Mapped, Purpose, Running};
use crate::emit::writer::Mark;
use crate::error::Result;
use crate::index::Program;
use crate::judge::crates::library_name;
use crate::locate::{self, CrateId, Graph, SOLUTION};
use crate::prune::Pruner;
use crate::rewrite::Inlined;
use crate::syntax::limits::STACK_BYTES;
use crate::{Bundle, Edition, Error, Input, Options, emit, rewrite};

/// A solution whose crates have been found.
#[derive(Clone)]
pub struct Request {
    graph: Graph,
    pub options: Options,
    /// Whether the caller will call [`newer_rust`] later, so that [`run`] need not wait for clippy.
    pub defers_newer_rust: bool,
}

/// What a [`Bundle`] was made from, so that it can be checked or made again later.
pub struct Provenance {
    pub request: Request,
    pub attempt: Attempt,
}

/// The state of one run of the stages.
struct Job<'j> {
    /// Grows when pruning reaches a crate that must first be fetched, or a build script is run.
    graph: Graph,
    options: &'j Options,
    cancelled: &'j AtomicBool,
}

/// One attempt at the bundle.
#[derive(Clone)]
pub struct Attempt {
    text: String,
    edition: Edition,
    marks: Vec<Mark>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    /// The modules of polyroll that the text holds.
    modules: Vec<String>,
    /// The packages that are left to the judge.
    pub from_judge: Vec<String>,
    /// The crates that the judge has, but that are inlined because its copies would not work with the
    /// other inlined crates; see `choices::must_be_inlined_too`.
    force_inlined: Vec<CrateId>,
    /// Whether rustc should be asked which imports are unused; see `imports`.
    has_doubtful_imports: bool,
}

pub fn locate(input: &Input, options: &Options) -> Result<Request> {
    Ok(Request {
        graph: locate::locate(input, options)?,
        options: options.clone(),
        defers_newer_rust: false,
    })
}

/// Runs every stage after [`locate`]. Setting `cancelled` cuts the check short.
pub fn run(request: Request, cancelled: &AtomicBool) -> Result<Bundle> {
    let options = &request.options;
    let mut job = Job {
        graph: request.graph,
        options,
        cancelled,
    };
    on_deep_stack(&mut || job.bundle(request.defers_newer_rust))
        .map_err(|error| advice::for_options(error, options))
}

impl<'j> Job<'j> {
    fn bundle(&mut self, defers_newer_rust: bool) -> Result<Bundle> {
        let mut choices = Choices::first(&self.graph, self.options);
        let mut attempt = self.make_attempt(&choices)?;
        // Only the first attempt shows which crates are reached.
        let edition = choices::edition(self.options, attempt.newest_edition(&self.graph));
        if edition != choices.edition {
            choices.edition = edition;
            attempt = self.make_attempt(&choices)?;
        }
        let mut warnings = self.graph.warnings.clone();
        let mut check = |job: &mut Self, attempt: &mut Attempt| {
            retry::check(job, attempt, &mut choices, &mut warnings)
        };
        let (checked, too_new) = match (self.options.check, defers_newer_rust) {
            (false, _) => (false, Vec::new()),
            (true, true) => (check(self, &mut attempt)?, Vec::new()),
            (true, false) => portability::beside_check(self, &mut attempt, check)?,
        };
        portability::refuse(self, &attempt)?;
        warnings.extend(attempt.warnings.iter().cloned().chain(too_new));
        let mut seen = BTreeSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        size::check(self, attempt.text.len(), &mut warnings)?;
        let request = Request {
            graph: self.graph.clone(),
            options: self.options.clone(),
            defers_newer_rust: true,
        };
        Ok(Bundle {
            text: attempt.text.clone(),
            edition: attempt.edition,
            warnings,
            modules: attempt.modules.clone(),
            source: self.graph.source.clone(),
            inputs: inputs::files(&self.graph, attempt.files.clone()),
            pruned: choices.prunes(),
            checked,
            provenance: Arc::new(Provenance { request, attempt }),
            standalone: OnceLock::new(),
        })
    }

    fn make_attempt(&mut self, choices: &Choices) -> Result<Attempt> {
        self.make_attempt_as(None, choices)
    }

    /// Loads, prunes, rewrites and emits. With a `reference`, the result is the unpruned program
    /// that the check compares a bundle with.
    fn make_attempt_as(
        &mut self,
        reference: Option<Reference>,
        choices: &Choices,
    ) -> Result<Attempt> {
        let arena = Bump::new();
        let mut force_inlined =
            reference.map_or_else(Vec::new, |it| it.pruned.force_inlined.clone());
        let (mut program, reached) = loop {
            let on_judge = self.on_judge(&force_inlined);
            let (graph, is_checked) = (&self.graph, self.options.check);
            let mut program = Program::new(&arena, graph, choices.edition, on_judge, is_checked)?;
            let pruner = Pruner::run(&mut program, choices.pruning, &choices.hints);
            let reached = pruner.map(|pruner| pruner.reached);
            if !self.prepare_reached_crates(
                &program,
                &reached,
                &mut force_inlined,
                reference.is_some(),
            )? {
                break (program, reached?);
            }
        };
        let mut rewritten = rewrite::rewrite(&mut program, &reached, &choices.corrections)?;
        if let Some(reference) = reference {
            reference.lighten(&mut rewritten, &arena);
        }
        let (text, marks) = emit::emit(&rewritten, &program.crates, self.options.minify);

        let (crates, judge) = (&program.crates, self.options.judge.as_ref());
        let too_new = |module: &Inlined| locate::too_old_for(judge?, &crates[module.krate]);
        rewritten
            .warnings
            .extend(rewritten.modules.iter().filter_map(too_new));
        let named = reached.from_judge.iter().map(|&it| &crates[it].package);
        let from_judge: BTreeSet<_> = named.chain(&choices.from_judge).cloned().collect();
        Ok(Attempt {
            text,
            edition: choices.edition,
            marks,
            warnings: rewritten.warnings,
            modules: inputs::polyroll_modules(&program, &reached),
            files: program.files.paths,
            from_judge: from_judge.into_iter().collect(),
            force_inlined,
            has_doubtful_imports: reached.has_doubtful_imports,
        })
    }

    /// Starts rustc on `attempt`, with the judge's flags and crates.
    fn start(&self, attempt: &Attempt, purpose: Purpose) -> Running<'j> {
        self.compiler(attempt).start(&attempt.text, purpose)
    }

    fn compiler(&self, attempt: &Attempt) -> Compiler<'j> {
        let judge = self.options.judge.as_ref();
        // The judge's other crates are in scope there too, so their names must clash here as they
        // would there.
        let others = self.other_crates(attempt).map(|it| library_name(it));
        let taken = others.filter(|name| attempt.text.contains(name));
        let crates = attempt.crate_arguments(self.options).map(|mut arguments| {
            arguments.extend(taken.map(|name| format!("--extern={name}")));
            arguments
        });
        Compiler {
            edition: attempt.edition,
            judge,
            crates: crates.map_err(|error| error.to_string()),
            cancelled: self.cancelled,
        }
    }
}

impl Attempt {
    /// The newest among the editions of the solution and the inlined crates.
    fn newest_edition(&self, graph: &Graph) -> Edition {
        let editions = self.marks.iter().map(|it| graph.crates[it.krate()].edition);
        editions.fold(graph.crates[SOLUTION].edition, Edition::max)
    }

    /// The arguments that give rustc the crates which are left to the judge.
    pub fn crate_arguments(&self, options: &Options) -> Result<Vec<String>> {
        let build = |judge| check::crate_arguments(judge, &self.from_judge, options.progress);
        options.judge.as_ref().map_or(Ok(Vec::new()), build)
    }

    fn mapped(&self) -> Mapped<'_> {
        Mapped {
            text: &self.text,
            marks: &self.marks,
            files: &self.files,
        }
    }
}

impl Request {
    /// The edition of the solution's package, if it has one.
    pub fn package_edition(&self) -> Option<Edition> {
        let edition = self.graph.crates[SOLUTION].edition;
        self.graph.manifest.is_some().then_some(edition)
    }
}

impl fmt::Debug for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.request.options.fmt(f)
    }
}

/// Runs `work` on a new thread, which gives the parser a deep stack and, when it ends, frees the
/// spans that `proc-macro2` keeps for each thread.
fn on_deep_stack(work: &mut (impl FnMut() -> Result<Bundle> + Send)) -> Result<Bundle> {
    let run_with = |divisor: usize| {
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES / divisor);
            let result = builder.spawn_scoped(scope, &mut *work).ok()?.join();
            Some(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    };
    [1, 4, 16]
        .into_iter()
        .find_map(run_with)
        .unwrap_or_else(|| {
            let cause = "cannot start a thread: the system is short of memory";
            Err(Error::Source(cause.to_owned()))
        })
}
