//! Takes bundled solutions to their rows: compile, run, judge.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::passes::Pass;
use crate::args::VerifyArgs;
use crate::bundle::{BuildError, Bundle};
use crate::cache::{self, Cache};
use crate::compile::{Compiler, Tools};
use crate::display::{self, Progress, Replay, Row, Table};
use crate::judge::{Judge, Judgement};
use crate::machine::Seed;
use crate::plan::Task;
use crate::process::interrupt;
use crate::report::{SolutionResult, Verdict};
use crate::run::{self, Run};
use crate::solution::{ProblemId, Source};

/// A solution under test: its tasks, its bundle and the programs that judge it.
pub(super) struct Subject<'a> {
    pub tasks: Vec<&'a Task<'a>>,
    /// `None` if the solution could not be bundled.
    pub bundle: Option<Bundle>,
    /// The message of a CE, from the bundler or the compiler.
    pub rejection: Option<String>,
    tools: Tools,
}

/// One row of the table.
type Entry<'a> = (&'a Task<'a>, &'a Subject<'a>);

/// What all solutions of a round are judged with.
pub(super) struct Pipeline<'a> {
    pub args: &'a VerifyArgs,
    pub cache: &'a Cache,
    pub compiler: Compiler<'a>,
    pub seed: Seed,
}

impl<'a> Subject<'a> {
    /// Builds the checkers and interactors of one solution's tasks.
    pub fn new(
        tasks: &'a [Task<'a>],
        bundled: Result<Bundle, BuildError>,
        compiler: &Compiler,
    ) -> Result<Self> {
        let (bundle, rejection) = match bundled {
            Ok(bundle) => (Some(bundle), None),
            Err(error) => (None, Some(error.into_rejection()?)),
        };
        let uses_polyroll = bundle.iter().any(|made| !made.summary.modules.is_empty());
        let is_due = |task: &&Task| uses_polyroll || !task.needs_polyroll;
        let terms = tasks.iter().flat_map(Task::terms);
        Ok(Self {
            tools: Tools::build(terms, &tasks[0].target, compiler)?,
            tasks: tasks.iter().filter(is_due).collect(),
            bundle,
            rejection,
        })
    }

    /// The files that the bundle and the tools are made from.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let sources = self.bundle.iter().flat_map(|bundle| &bundle.inputs);
        let tools = self.tools.all().flat_map(|tool| &tool.files);
        let paths = sources.chain(tools.map(|file| &file.path));
        paths.map(PathBuf::as_path)
    }

    /// Also checks the bundle's size against the problem's limit. The bundler checks the judge's.
    fn compile(&mut self, compiler: &Compiler) -> Result<()> {
        let Some(bundle) = &mut self.bundle else {
            return Ok(());
        };
        let terms = self.tasks.iter().flat_map(|task| task.terms());
        let limit = terms.filter_map(|terms| terms.source).min();
        self.rejection = match (compiler.build(bundle), bundle.summary.bytes) {
            (Err(error), _) => Some(error.into_rejection()?),
            (Ok(()), size) => limit.filter(|&limit| size > limit).map(|limit| {
                format!("the bundle has {size} bytes, over the problem's size limit of {limit}")
            }),
        };
        Ok(())
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.tasks.iter().map(move |&task| (task, self))
    }
}

impl Pipeline<'_> {
    /// Prints each row as soon as it is known, and returns them all.
    pub fn judge_all(&self, subjects: &mut [Subject]) -> Result<Vec<Row>> {
        self.compile_all(subjects)?;
        let entries: Vec<Entry> = subjects.iter().flat_map(Subject::entries).collect();
        let table = Mutex::new(Table::new(entries.iter().map(|&(task, _)| task)));
        let add = |index, row| table.lock().expect("no holder panics").add(index, row);
        let mut runs = Vec::new();
        for (row, &(task, subject)) in entries.iter().enumerate() {
            match self.result_without_running((task, subject)) {
                Some(result) => add(row, Row::new(task, result, self.args.cases.is_none())),
                None => runs.extend(self.judge(subject).map(|judge| Run { row, task, judge })),
            }
        }
        run::run_all(&runs, |row, all| add(row, self.conclude(entries[row], all)))?;
        Ok(table.into_inner().expect("no holder panics").into_rows())
    }

    /// A further hint on the failure that explains this `row`. It may take a compilation.
    pub fn slow_hint(
        &self,
        subjects: &[Subject],
        row: usize,
        judged: &Judgement,
    ) -> Option<&'static str> {
        let (task, subject) = subjects.iter().flat_map(Subject::entries).nth(row)?;
        let (case, terms) = (task.cases.iter()).find(|(case, _)| case.name == judged.name)?;
        let scratch = self.cache.scratch().ok()?;
        let case = case.prepare(self.cache, scratch.path()).ok()?;
        (self.judge(subject)?).slow_hint(judged, &self.compiler, &case, terms)
    }

    /// What the judge would probably refuse, although it passes here. Finding that takes further
    /// runs, unless it is cached, so call this after the verdict is shown.
    pub fn late_warnings(&self, subject: &Subject) -> Result<Vec<String>> {
        let is_projects = matches!(subject.tasks[0].solution.source, Source::Project(_));
        let is_wanted = !is_projects || self.args.target.judge.is_some();
        let is_compiled = |bundle: &&Bundle| bundle.program.is_some() && is_wanted;
        let bundle = subject.bundle.iter().find(is_compiled);
        let mut warnings = bundle.map(Bundle::compiler_warnings).unwrap_or_default();
        for entry @ (task, _) in subject.entries() {
            if let (Some(judge), Some(pass)) = (self.judge(subject), self.pass(entry))
                && let Some(result) = pass.recall()
            {
                let key = cache::key(&("probes", pass.key, format!("{:?}", task.target.judge)));
                let cached = self.cache.recall(&key).filter(|_| !self.args.force);
                let found = cached.map_or_else(|| judge.probe(task, &result), Ok)?;
                // A probe that was cut short may have missed something.
                interrupt::check()?;
                self.cache.remember(&key, &found)?;
                warnings.extend(found);
            }
        }
        interrupt::check()?;
        Ok(warnings)
    }

    fn compile_all(&self, subjects: &mut [Subject]) -> Result<()> {
        let bundles = subjects.iter().flat_map(|subject| &subject.bundle);
        let due = bundles.filter(|bundle| self.compiler.recall_check(bundle).is_none());
        let progress = Progress::start("compiling", due.count(), "solution");
        (subjects.par_iter_mut().with_max_len(1)).try_for_each(|subject| {
            let name = &subject.tasks[0].solution.name;
            progress.working_on(name);
            let compiled = subject.compile(&self.compiler);
            progress.advance();
            compiled.with_context(|| format!("compiling {name}"))
        })
    }

    /// The result of a task that has a CE, no cases, or a pass in the cache.
    fn result_without_running(&self, entry @ (task, subject): Entry) -> Option<SolutionResult> {
        let mut result = blank_result(entry);
        if let Some(message) = &subject.rejection {
            (result.verdict, result.message) = (Verdict::CompileError, Some(message.clone()));
            self.pass(entry).inspect(|pass| pass.record(&result));
        } else if !task.cases.is_empty() {
            let must_run = self.args.force || self.args.show;
            let earlier = self.pass(entry).filter(|_| !must_run)?.recall();
            // A case that was not judged runs again, so that its output is seen.
            let earlier = earlier.filter(|earlier| earlier.cases.len() == task.cases.len())?;
            // The rest is today's, since the same bundle may have passed under another name.
            (result.cached, result.seed, result.cases) = (true, earlier.seed, earlier.cases);
        }
        Some(result)
    }

    /// `None` if the solution could not be bundled, as for [`Self::pass`].
    fn judge<'a>(&'a self, subject: &'a Subject) -> Option<Judge<'a>> {
        Some(Judge {
            cache: self.cache,
            bundle: subject.bundle.as_ref()?,
            tools: &subject.tools,
            seed: self.seed.value,
            show: self.args.show,
        })
    }

    fn pass<'a>(&'a self, (task, subject): Entry<'a>) -> Option<Pass<'a>> {
        let seed = self.seed.is_fixed.then_some(self.seed.value);
        Some(Pass::new(task, &self.judge(subject)?, &self.compiler, seed))
    }

    /// Makes the row of a task whose cases have run, and caches a pass.
    fn conclude(&self, entry @ (task, subject): Entry, all: Vec<Judgement>) -> Row {
        let decisive = decisive(&all);
        let verdict = decisive.and_then(|index| all[index].verdict);
        let result = SolutionResult {
            verdict: verdict.unwrap_or(Verdict::Accepted),
            seed: Some(self.seed.value.to_string()),
            cases: all.iter().filter_map(Judgement::as_result).collect(),
            unjudged: all.iter().filter_map(Judgement::as_unjudged).collect(),
            ..blank_result(entry)
        };
        self.pass(entry).inspect(|pass| pass.record(&result));
        let mut row = Row::new(task, result, self.args.cases.is_none());
        for (index, judged) in all.into_iter().enumerate() {
            if let Some(bundle) = subject.bundle.as_ref().filter(|_| Some(index) == decisive) {
                let replay = Replay::of_task(task, self.args).keyed(self.seed.value, bundle);
                let replay = replay.line(&judged.name);
                row.explain(judged, self.args.show, &replay);
            } else if self.args.show || judged.verdict.is_none() {
                row.shown.push(judged);
            }
        }
        row
    }
}

/// The index of the failure that gives a row its verdict and is explained.
fn decisive(judgements: &[Judgement]) -> Option<usize> {
    let find = |is_it: &dyn Fn(&Judgement) -> bool| judgements.iter().position(is_it);
    // A broken checker comes first: it casts doubt on every other verdict.
    let broken = find(&|judged| judged.verdict == Some(Verdict::CheckerFailed));
    let first = broken.or_else(|| find(&Judgement::has_failed))?;
    // Of the cases that fail in the same way, one that can be read on the screen helps most.
    let short = find(&|judged| {
        let input = (judged.evidence.as_ref()).and_then(|seen| seen.input.as_ref());
        input.is_some_and(display::is_short) && judged.verdict == judgements[first].verdict
    });
    short.or(Some(first))
}

/// Accepted, with no cases yet.
fn blank_result((task, subject): Entry) -> SolutionResult {
    let (solution, suite) = (task.solution, &task.suite);
    let named = solution.directives.problem.as_ref();
    let address = suite.url.clone().filter(|url| url.starts_with("http"));
    SolutionResult {
        solution: solution.name.clone(),
        problem: solution.problem_name(),
        problem_url: named.and_then(ProblemId::url).or(address),
        data: suite.data,
        collisions: suite.collisions,
        verdict: Verdict::Accepted,
        cached: false,
        bundle: subject.bundle.as_ref().map(|made| made.summary.clone()),
        seed: None,
        message: None,
        cases: Vec::new(),
        unjudged: Vec::new(),
    }
}
