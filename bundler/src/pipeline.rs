//! Runs the stages in order.

mod advice;
mod choices;
mod editions;
mod imports;
mod inputs;
mod retry;
mod round;
mod size;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::{fmt, thread};

use bumpalo::Bump;
use choices::Choices;
pub use inputs::Origins;
use round::Reference;

use crate::check::{self, Compiler, Mapped, Purpose, Running};
use crate::emit::writer::Mark;
use crate::error::Result;
use crate::index::Program;
use crate::judge::crates::library_name;
use crate::locate::{self, CrateId, Graph};
use crate::prune::prune;
use crate::syntax::limits::STACK_BYTES;
use crate::{Bundle, Edition, Error, Input, Options, emit, rewrite};

/// A solution whose crates have been found.
#[derive(Clone)]
pub struct Request {
    graph: Graph,
    pub options: Options,
}

struct Job<'j> {
    /// It grows as the solution turns out to need a listed crate or a build script.
    graph: Graph,
    options: &'j Options,
    cancelled: &'j AtomicBool,
}

/// One attempt at the bundle.
#[derive(Clone)]
struct Draft {
    text: String,
    edition: Edition,
    marks: Vec<Mark>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    /// Those of polyroll.
    modules: Vec<String>,
    /// The packages that are left to the judge.
    from_judge: Vec<String>,
    /// The crates that are inlined although the judge has them.
    withheld: Vec<CrateId>,
    has_doubtful_imports: bool,
}

pub fn locate(input: &Input, options: &Options) -> Result<Request> {
    Ok(Request {
        graph: locate::locate(input, options)?,
        options: options.clone(),
    })
}

/// The other stages. Setting `cancelled` cuts the check short.
pub fn run(Request { graph, options }: Request, cancelled: &AtomicBool) -> Result<Bundle> {
    let mut job = Job {
        graph,
        options: &options,
        cancelled,
    };
    on_deep_stack(&mut || job.bundle()).map_err(|error| advice::for_options(error, &options))
}

impl<'j> Job<'j> {
    fn bundle(&mut self) -> Result<Bundle> {
        let mut choices = Choices::first(&self.graph, self.options);
        let mut draft = self.draft(&choices)?;
        let mut warnings = self.graph.warnings.clone();
        let checked =
            self.options.check && retry::check(self, &mut draft, &mut choices, &mut warnings)?;
        warnings.append(&mut draft.warnings);
        size::check(
            draft.text.len(),
            &self.graph.source,
            self.options,
            &mut warnings,
        )?;
        Ok(Bundle {
            origins: Origins::of(&draft),
            text: draft.text,
            edition: draft.edition,
            warnings,
            modules: draft.modules,
            source: self.graph.source.clone(),
            inputs: inputs::files(&self.graph, draft.files),
            pruned: choices.prunes(),
            checked,
            from_judge: draft.from_judge,
            request: Arc::new(Request {
                graph: self.graph.clone(),
                options: self.options.clone(),
            }),
            standalone: OnceLock::new(),
        })
    }

    fn draft(&mut self, choices: &Choices) -> Result<Draft> {
        self.draft_as(None, choices)
    }

    /// Loads, prunes, rewrites and emits: a bundle, or the reference for one.
    fn draft_as(&mut self, reference: Option<Reference>, choices: &Choices) -> Result<Draft> {
        let arena = Bump::new();
        let mut withheld = reference.map_or_else(Vec::new, |it| it.pruned.withheld.clone());
        let (mut program, reached) = loop {
            let on_judge = self.on_judge(&withheld);
            let (graph, is_checked) = (&self.graph, self.options.check);
            let mut program = Program::new(&arena, graph, choices.edition, on_judge, is_checked)?;
            let reached = prune(
                &mut program,
                choices.pruning,
                &choices.used,
                &choices.unused_imports,
            );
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
        let Options {
            judge, progress, ..
        } = self.options;
        let built = (judge.as_ref()).map_or(Ok(Vec::new()), |judge| {
            check::crate_arguments(judge, &draft.from_judge, *progress)
        });
        // On the judge, the names of its other crates are taken too.
        let others = self
            .other_crates(draft)
            .map(|package| library_name(package));
        let taken = others
            .filter(|name| draft.text.contains(name))
            .map(|name| format!("--extern={name}"));
        let compiler = Compiler {
            edition: draft.edition,
            judge: judge.as_ref(),
            crates: built
                .map(|built| built.into_iter().chain(taken).collect())
                .map_err(|error| error.to_string()),
            cancelled: self.cancelled,
        };
        compiler.start(&draft.text, purpose)
    }
}

impl Draft {
    fn mapped(&self) -> Mapped<'_> {
        Mapped {
            text: &self.text,
            marks: &self.marks,
            files: &self.files,
        }
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Request")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

/// A thread of its own gives the parser a deep stack, and frees `proc-macro2`'s spans at the end.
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
