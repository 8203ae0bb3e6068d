//! Runs the stages in order.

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
use crate::syntax::limits::STACK_BYTES;
use crate::{Bundle, Edition, Error, Input, Options, emit, rewrite};

/// A solution whose crates have been found.
#[derive(Clone)]
pub struct Request {
    graph: Graph,
    pub options: Options,
    /// Whether the caller asks for [`newer_rust`] itself, so that the check need not wait for clippy.
    pub defers_newer_rust: bool,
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
pub struct Draft {
    text: String,
    edition: Edition,
    marks: Vec<Mark>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    /// The modules of polyroll that the text holds.
    modules: Vec<String>,
    /// The packages that are left to the judge.
    pub from_judge: Vec<String>,
    /// The crates that are inlined although the judge has them.
    withheld: Vec<CrateId>,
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
        let mut draft = self.draft(&choices)?;
        // Only the first attempt shows which crates are reached.
        let edition = choices::edition(self.options, draft.newest_edition(&self.graph));
        if edition != choices.edition {
            choices.edition = edition;
            draft = self.draft(&choices)?;
        }
        let mut warnings = self.graph.warnings.clone();
        let mut check = |job: &mut Self, draft: &mut Draft| {
            retry::check(job, draft, &mut choices, &mut warnings)
        };
        let (checked, too_new) = match (self.options.check, defers_newer_rust) {
            (false, _) => (false, Vec::new()),
            (true, true) => (check(self, &mut draft)?, Vec::new()),
            (true, false) => portability::beside_check(self, &mut draft, check)?,
        };
        portability::refuse(self, &draft)?;
        warnings.extend(draft.warnings.iter().cloned().chain(too_new));
        let mut seen = BTreeSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        size::check(
            draft.text.len(),
            &self.graph.source,
            self.options,
            &mut warnings,
        )?;
        Ok(Bundle {
            text: draft.text.clone(),
            edition: draft.edition,
            warnings,
            modules: draft.modules.clone(),
            source: self.graph.source.clone(),
            inputs: inputs::files(&self.graph, draft.files.clone()),
            pruned: choices.prunes(),
            checked,
            draft: Arc::new(draft),
            request: Arc::new(Request {
                graph: self.graph.clone(),
                options: self.options.clone(),
                defers_newer_rust: true,
            }),
            standalone: OnceLock::new(),
        })
    }

    fn draft(&mut self, choices: &Choices) -> Result<Draft> {
        self.draft_as(None, choices)
    }

    /// Loads, prunes, rewrites and emits. With a `reference`, the result is the unpruned program
    /// that the check compares a bundle with.
    fn draft_as(&mut self, reference: Option<Reference>, choices: &Choices) -> Result<Draft> {
        let arena = Bump::new();
        let mut withheld = reference.map_or_else(Vec::new, |it| it.pruned.withheld.clone());
        let (mut program, reached) = loop {
            let on_judge = self.on_judge(&withheld);
            let (graph, is_checked) = (&self.graph, self.options.check);
            let mut program = Program::new(&arena, graph, choices.edition, on_judge, is_checked)?;
            let pruner = Pruner::run(&mut program, choices.pruning, &choices.hints);
            let reached = pruner.map(|pruner| pruner.reached);
            if !self.reconsider(&program, &reached, &mut withheld, reference.is_some())? {
                break (program, reached?);
            }
        };
        let mut rewritten = rewrite::rewrite(&mut program, &reached, &choices.mends)?;
        if let Some(reference) = reference {
            reference.lighten(&mut rewritten, &arena);
        }
        let (text, marks) = emit::emit(&rewritten, &program.crates, self.options.minify);

        let inlined = rewritten
            .modules
            .iter()
            .map(|module| &program.crates[module.krate]);
        let too_new =
            inlined.filter_map(|krate| locate::too_old_for(self.options.judge.as_ref()?, krate));
        rewritten.warnings.extend(too_new);
        let named = reached
            .from_judge
            .iter()
            .map(|&krate| &program.crates[krate].package);
        let from_judge: BTreeSet<_> = named.chain(&choices.from_judge).cloned().collect();
        Ok(Draft {
            text,
            edition: choices.edition,
            marks,
            warnings: rewritten.warnings,
            modules: inputs::polyroll_modules(&program, &reached),
            files: program.files.paths,
            from_judge: from_judge.into_iter().collect(),
            withheld,
            has_doubtful_imports: reached.has_doubtful_imports,
        })
    }

    /// Starts rustc on `draft`, with the judge's flags and crates.
    fn start(&self, draft: &Draft, purpose: Purpose) -> Running<'j> {
        self.compiler(draft).start(&draft.text, purpose)
    }

    fn compiler(&self, draft: &Draft) -> Compiler<'j> {
        let Options {
            judge, progress, ..
        } = self.options;
        let built = (judge.as_ref()).map_or(Ok(Vec::new()), |judge| {
            check::crate_arguments(judge, &draft.from_judge, *progress)
        });
        // The judge's other crates are in scope there too, so their names must clash here as they
        // would there.
        let others = self
            .other_crates(draft)
            .map(|package| library_name(package));
        let taken = others
            .filter(|name| draft.text.contains(name))
            .map(|name| format!("--extern={name}"));
        Compiler {
            edition: draft.edition,
            judge: judge.as_ref(),
            crates: built
                .map(|built| built.into_iter().chain(taken).collect())
                .map_err(|error| error.to_string()),
            cancelled: self.cancelled,
        }
    }
}

impl Draft {
    /// The newest among the editions of the solution and the inlined crates.
    fn newest_edition(&self, graph: &Graph) -> Edition {
        let inlined = self.marks.iter().map(|mark| mark.token.0 as CrateId);
        let editions = inlined.map(|krate| graph.crates[krate].edition);
        editions.fold(graph.crates[SOLUTION].edition, Edition::max)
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

impl fmt::Debug for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draft").finish_non_exhaustive()
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Request")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

/// Runs `work` on a new thread, which gives the parser a deep stack and, when it ends, frees the
/// spans that `proc-macro2` keeps for each thread.
fn on_deep_stack(work: &mut (impl FnMut() -> Result<Bundle> + Send)) -> Result<Bundle> {
    let attempt = |divisor: usize| {
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES / divisor);
            let result = builder.spawn_scoped(scope, &mut *work).ok()?.join();
            Some(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    };
    [1, 4, 16].into_iter().find_map(attempt).unwrap_or_else(|| {
        let cause = "cannot start a thread: the system is short of memory";
        Err(Error::Source(cause.to_owned()))
    })
}
