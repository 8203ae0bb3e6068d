//! Takes bundled solutions to their rows: compile, run, judge.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::passes::{Inputs, Passes};
use crate::args::VerifyArgs;
use crate::bundle::{BuildError, Bundle, Rejected};
use crate::cache::{self, Cache};
use crate::compile::{Compiler, Tools};
use crate::display::{self, Progress, Replay, Row, Table};
use crate::judge::{Judge, Judgement};
use crate::plan::Task;
use crate::process::interrupt;
use crate::report::{SolutionResult, Verdict};
use crate::run::{self, Run};
use crate::solution::{ProblemId, Source};

/// A solution's tasks, its bundle and the programs that judge it.
pub(super) struct Subject<'a> {
    pub tasks: Vec<&'a Task<'a>>,
    pub bundle: Result<Bundle, Rejected>,
    pub tools: Tools,
}

/// One task of a subject, and one row of the table.
struct Entry<'a> {
    task: &'a Task<'a>,
    subject: &'a Subject<'a>,
}

/// What is left to do for a task once its solution is compiled.
enum Step {
    Report(Box<SolutionResult>),
    Run,
}

pub(super) struct Pipeline<'a> {
    pub args: &'a VerifyArgs,
    pub cache: &'a Cache,
    pub compiler: &'a Compiler<'a>,
    pub passes: Passes<'a>,
    pub seed: u64,
}

impl Subject<'_> {
    /// The files that the bundle and the tools are made from.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let sources = self.bundle.iter().flat_map(|bundle| &bundle.inputs);
        let tools = self.tools.all().flat_map(|tool| &tool.files);
        let paths = sources.chain(tools.map(|file| &file.path));
        paths.map(PathBuf::as_path)
    }

    /// Checks the bundle's size against the problem's own limit. The bundler checks the judge's.
    fn check_size(&self) -> Result<(), Rejected> {
        let size = self.bundle.as_ref().map_or(0, |made| made.summary.bytes);
        let terms = self.tasks.iter().flat_map(|task| task.terms());
        match terms.filter_map(|terms| terms.source).min() {
            Some(limit) if size > limit => Err(Rejected(format!(
                "the bundle has {size} bytes, over the problem's size limit of {limit}"
            ))),
            _ => Ok(()),
        }
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let subject = self;
        self.tasks.iter().map(move |task| Entry { task, subject })
    }
}

impl Pipeline<'_> {
    pub fn judge_all(&self, subjects: &mut [Subject]) -> Result<Vec<Row>> {
        let steps = self.compile_all(subjects)?;
        let entries: Vec<Entry> = subjects.iter().flat_map(Subject::entries).collect();
        let table = Mutex::new(Table::new(entries.iter().map(|entry| entry.task)));
        let add = |index, row| table.lock().expect("no holder panics").add(index, row);
        let mut runs = Vec::new();
        for (row, (entry, step)) in entries.iter().zip(steps).enumerate() {
            let task = entry.task;
            match step {
                Step::Report(result) => add(row, self.row(entry, *result)),
                Step::Run => runs.extend(self.judge(entry).map(|judge| Run { row, task, judge })),
            }
        }
        run::run_all(&runs, |row, all| {
            add(row, self.conclude(&entries[row], all))
        })?;
        let table = table.into_inner().expect("no holder panics");
        Ok(table.into_rows())
    }

    /// A further hint on the failure that explains this `row`. It may take a compilation.
    pub fn overflow_hint(
        &self,
        subjects: &[Subject],
        row: usize,
        judged: &Judgement,
    ) -> Option<&'static str> {
        let entry = subjects.iter().flat_map(Subject::entries).nth(row)?;
        let mut cases = entry.task.cases.iter();
        let (case, terms) = cases.find(|(case, _)| case.name == judged.name)?;
        let scratch = self.cache.scratch().ok()?;
        let case = case.prepare(self.cache, scratch.path()).ok()?;
        (self.judge(&entry)?).slow_hint(judged, self.compiler, &case, terms)
    }

    /// What the judge would probably refuse, although it passes here. Finding that takes further
    /// runs, unless it is cached, so call this after the verdict is shown.
    pub fn late_warnings(&self, subject: &Subject) -> Result<Vec<String>> {
        let is_projects = matches!(subject.tasks[0].solution.source, Source::Project(_));
        let is_wanted = !is_projects || self.args.target.judge.is_some();
        let is_compiled = |bundle: &&Bundle| bundle.program.is_some() && is_wanted;
        let bundle = subject.bundle.iter().find(is_compiled);
        let mut warnings = bundle.map(Bundle::compiler_warnings).unwrap_or_default();
        for entry in subject.entries() {
            if let (Some(judge), Some(inputs)) = (self.judge(&entry), entry.inputs())
                && let Some(result) = self.passes.recall(inputs)
            {
                let site = format!("{:?}", entry.task.target.judge);
                let key = cache::key(&("probes", self.passes.key(inputs), site));
                let found = match self.cache.recall(&key).filter(|_| !self.args.force) {
                    Some(found) => found,
                    None => judge.probe(entry.task, &result)?,
                };
                // A probe that was cut short may have missed something.
                interrupt::check()?;
                self.cache.remember(&key, &found)?;
                warnings.extend(found);
            }
        }
        interrupt::check()?;
        Ok(warnings)
    }

    /// One step per task.
    fn compile_all(&self, subjects: &mut [Subject]) -> Result<Vec<Step>> {
        let bundles = subjects.iter().flat_map(|subject| &subject.bundle);
        let due = bundles.filter(|bundle| self.compiler.recall_check(bundle).is_none());
        let progress = Progress::start("compiling", due.count(), "solution");
        let steps_of = |subject: &mut Subject| {
            let name = &subject.tasks[0].solution.name;
            progress.working_on(name);
            let steps = self.compile(subject);
            progress.advance();
            steps.with_context(|| format!("compiling {name}"))
        };
        let subjects = subjects.par_iter_mut().with_max_len(1);
        let steps: Vec<_> = subjects.map(steps_of).collect::<Result<_>>()?;
        Ok(steps.into_iter().flatten().collect())
    }

    /// A result with a case that was not judged is never recalled: its output is to be seen.
    fn recall(&self, entry: &Entry) -> Option<SolutionResult> {
        let must_run = self.args.force || self.args.show;
        let earlier = self.passes.recall(entry.inputs().filter(|_| !must_run)?)?;
        // Names and labels are today's: the same bundle may have passed under others.
        (earlier.cases.len() == entry.task.cases.len()).then(|| SolutionResult {
            cached: true,
            seed: earlier.seed,
            cases: earlier.cases,
            ..entry.blank_result()
        })
    }

    fn record(&self, entry: &Entry, result: &SolutionResult) {
        if let Some(inputs) = entry.inputs()
            && let Err(error) = self.passes.record(inputs, result)
        {
            display::warn(&format!("{error:#}"));
        }
    }

    fn compile(&self, subject: &mut Subject) -> Result<Vec<Step>> {
        let built = match &mut subject.bundle {
            Ok(bundle) => match self.compiler.build(bundle) {
                Ok(()) => subject.check_size(),
                Err(BuildError::Rejected(rejected)) => Err(rejected),
                Err(BuildError::Trouble(error)) => return Err(error),
            },
            Err(rejected) => Err(rejected.clone()),
        };
        let report = |result| Step::Report(Box::new(result));
        let step = |entry: Entry| match &built {
            Ok(()) if entry.task.cases.is_empty() => report(entry.blank_result()),
            Ok(()) => self.recall(&entry).map_or(Step::Run, report),
            Err(Rejected(message)) => {
                let result = SolutionResult {
                    verdict: Verdict::CompileError,
                    message: Some(message.clone()),
                    ..entry.blank_result()
                };
                self.record(&entry, &result);
                report(result)
            }
        };
        Ok(subject.entries().map(step).collect())
    }

    /// `None` if the solution could not be bundled.
    fn judge<'a>(&'a self, entry: &Entry<'a>) -> Option<Judge<'a>> {
        Some(Judge {
            cache: self.cache,
            bundle: entry.subject.bundle.as_ref().ok()?,
            tools: &entry.subject.tools,
            seed: self.seed,
            show: self.args.show,
        })
    }

    fn row(&self, entry: &Entry, result: SolutionResult) -> Row {
        Row::new(entry.task, result, self.args.cases.is_none())
    }

    fn conclude(&self, entry: &Entry, judgements: Vec<Judgement>) -> Row {
        let decisive = decisive(&judgements);
        let verdict = decisive.and_then(|index| judgements[index].verdict);
        let result = SolutionResult {
            verdict: verdict.unwrap_or(Verdict::Accepted),
            seed: Some(self.seed.to_string()),
            cases: judgements.iter().filter_map(Judgement::as_result).collect(),
            unjudged: judgements
                .iter()
                .filter_map(Judgement::as_unjudged)
                .collect(),
            ..entry.blank_result()
        };
        self.record(entry, &result);
        let mut row = self.row(entry, result);
        for (index, judged) in judgements.into_iter().enumerate() {
            if Some(index) == decisive {
                let mut replay = Replay::of_task(entry.task, self.args);
                if let Ok(bundle) = &entry.subject.bundle {
                    replay = replay.keyed(self.seed, bundle);
                }
                let replay = replay.line(&judged.name);
                row.explain(judged, self.args.show, &replay);
            } else if self.args.show || judged.verdict.is_none() {
                row.show(judged);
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
        let shows_input = judged
            .evidence
            .as_ref()
            .is_some_and(|seen| seen.input.as_ref().is_some_and(display::is_short));
        shows_input && judged.verdict == judgements[first].verdict
    });
    short.or(Some(first))
}

impl Entry<'_> {
    /// `None` if the solution could not be bundled.
    fn inputs(&self) -> Option<Inputs<'_>> {
        Some(Inputs {
            task: self.task,
            bundle: self.subject.bundle.as_ref().ok()?,
            tools: &self.subject.tools,
        })
    }

    /// Accepted, with no cases yet.
    fn blank_result(&self) -> SolutionResult {
        let Task {
            solution, suite, ..
        } = self.task;
        let named = solution.directives.problem.as_ref();
        let address = suite.url.clone().filter(|url| url.starts_with("http"));
        let bundle = self.subject.bundle.as_ref().ok();
        SolutionResult {
            solution: solution.name.clone(),
            problem: solution.problem_name(),
            problem_url: named.and_then(ProblemId::url).or(address),
            data: suite.data,
            collisions: suite.collisions,
            verdict: Verdict::Accepted,
            cached: false,
            bundle: bundle.map(|bundle| bundle.summary.clone()),
            seed: None,
            message: None,
            cases: Vec::new(),
            unjudged: Vec::new(),
        }
    }
}
