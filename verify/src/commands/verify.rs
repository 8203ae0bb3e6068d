//! The pipeline: find solutions, get cases, bundle, compile, run, judge, report.

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::args::VerifyArgs;
use crate::bundle::{self, Bundle, Rejected};
use crate::cache::{self, Cache};
use crate::compile::Compiler;
use crate::display::{self, Progress, Replay, Row, Table};
use crate::judge::{Evidence, Judge, Judgement, Program};
use crate::plan::{Planner, Task};
use crate::process::interrupt;
use crate::report::{Destination, SolutionResult, Verdict};
use crate::solution::{self, ProblemId, Solution};
use crate::{machine, run};

/// Returns whether everything was accepted.
pub(crate) fn run(args: &VerifyArgs) -> Result<bool> {
    let seed = machine::Seed::choose()?;
    machine::start_workers(args.jobs)?;
    let selected = select(args)?;
    let (ignored, solutions): (Vec<_>, Vec<_>) = selected
        .into_iter()
        .partition(|solution| solution.directives.ignore);
    for solution in &ignored {
        display::warn(&format!(
            "skipped {}, which is marked IGNORE",
            solution.name
        ));
    }
    ensure!(
        !solutions.is_empty(),
        "nothing was verified: every solution was skipped"
    );

    let cache = Cache::open()?;
    cache.warning.iter().for_each(|text| display::warn(text));
    let mut planner = Planner::new(args, &cache)?;
    let tasks = planner.plan(&solutions)?;
    tasks
        .iter()
        .flat_map(|task| &task.suite.warnings)
        .for_each(|text| display::warn(text));
    ensure!(
        !tasks.is_empty(),
        "the selected problems have no such cases"
    );
    let bundles = bundle_all(&solutions, args)?;

    let checkout = planner
        .checkout
        .as_ref()
        .map(|checkout| checkout.root.as_path());
    let sources = bundles.iter().flatten().flat_map(|bundle| &bundle.inputs);
    let inputs = tasks
        .iter()
        .flat_map(Task::inputs)
        .chain(sources.map(PathBuf::as_path));
    let json = args.json.as_deref();
    let json = json
        .map(|path| Destination::check(path, inputs, checkout))
        .transpose()?;

    let pipeline = Pipeline {
        args,
        compiler: Compiler::find()?,
        judge: Judge {
            cache: &cache,
            seed: seed.value,
        },
        fixed_seed: seed.is_fixed.then_some(seed.value),
    };
    let mut subjects = Vec::new();
    for (solution, bundle) in solutions.iter().zip(bundles) {
        let uses_polyroll = bundle
            .as_ref()
            .is_ok_and(|bundle| !bundle.summary.modules.is_empty());
        let own = tasks
            .iter()
            .filter(|task| std::ptr::eq(task.solution, solution));
        let tasks: Vec<_> = own
            .filter(|task| uses_polyroll || !task.needs_polyroll)
            .collect();
        if !tasks.is_empty() {
            subjects.push(Subject { tasks, bundle });
        }
    }
    ensure!(
        !subjects.is_empty(),
        "those cases are prepared collisions: add --collisions-only"
    );

    let results = pipeline.judge_all(&mut subjects)?;
    let accepted = results
        .iter()
        .all(|result| result.verdict == Verdict::Accepted);
    if let Some(json) = json {
        json.write(results)?;
    }
    Ok(accepted)
}

fn select(args: &VerifyArgs) -> Result<Vec<Solution>> {
    ensure!(
        args.cases.is_none() || !args.targets.is_empty() || !args.bin.is_empty(),
        "--cases needs the solution to run on them: a FILE or --bin NAME"
    );
    solution::select(&args.targets, &args.bin)
}

fn bundle_all(solutions: &[Solution], args: &VerifyArgs) -> Result<Vec<Result<Bundle, Rejected>>> {
    let progress = Progress::start("bundling", solutions.len(), "solution");
    let bundle = |solution: &Solution| {
        interrupt::check()?;
        let bundle = bundle::bundle(solution, &args.target)?;
        progress.advance();
        Ok(bundle)
    };
    let bundles: Vec<_> = solutions.par_iter().map(bundle).collect::<Result<_>>()?;
    let warnings = bundles.iter().flatten().flat_map(|bundle| &bundle.warnings);
    warnings.for_each(|warning| display::warn(warning));
    if let Some(bundle) = bundles.iter().flatten().next() {
        machine::small_stack(bundle.stack).inspect(|text| display::warn(text));
    }
    Ok(bundles)
}

/// A solution's tasks and its bundle.
struct Subject<'a> {
    tasks: Vec<&'a Task<'a>>,
    bundle: Result<Bundle, Rejected>,
}

impl Subject<'_> {
    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let bundle = &self.bundle;
        self.tasks.iter().map(move |task| Entry { task, bundle })
    }
}

/// What is left to do for a task once its solution is compiled.
enum Step {
    Report(SolutionResult),
    Run(Program),
}

/// A task with the bundle of its solution.
struct Entry<'a> {
    task: &'a Task<'a>,
    bundle: &'a Result<Bundle, Rejected>,
}

struct Pipeline<'a> {
    args: &'a VerifyArgs,
    compiler: Compiler,
    judge: Judge<'a>,
    fixed_seed: Option<u64>,
}

impl Pipeline<'_> {
    fn judge_all(&self, subjects: &mut [Subject]) -> Result<Vec<SolutionResult>> {
        let steps = self.compile_all(subjects)?;
        let entries: Vec<Entry> = subjects.iter().flat_map(Subject::entries).collect();
        let table = Mutex::new(Table::new(entries.iter().map(|entry| entry.task)));
        let add = |index, row| table.lock().expect("no holder panics").add(index, row);
        let (mut runs, mut indices) = (Vec::new(), Vec::new());
        for (index, (entry, step)) in entries.iter().zip(&steps).enumerate() {
            match step {
                Step::Report(result) => add(index, Row::new(entry.task, result.clone())),
                Step::Run(program) => {
                    runs.push((entry.task, program));
                    indices.push(index);
                }
            }
        }
        run::run_all(&runs, &self.judge, |run, judgements| {
            add(
                indices[run],
                self.conclude(&entries[indices[run]], judgements),
            );
        })?;
        Ok(table.into_inner().expect("no holder panics").finish())
    }

    /// One step per task. A solution whose results are all cached is not compiled.
    fn compile_all(&self, subjects: &mut [Subject]) -> Result<Vec<Step>> {
        let recall_all = |subject: &Subject| -> Option<Vec<Step>> {
            let results = subject.entries().map(|entry| self.recall(&entry));
            results.map(|result| result.map(Step::Report)).collect()
        };
        let recalled: Vec<_> = subjects.iter().map(recall_all).collect();
        let due = recalled.iter().filter(|steps| steps.is_none()).count();
        let progress = Progress::start("compiling", due, "solution");
        let steps_of = |(subject, recalled): (&mut Subject, Option<_>)| {
            if let Some(steps) = recalled {
                return Ok(steps);
            }
            let name = &subject.tasks[0].solution.name;
            progress.working_on(name);
            let steps = self.compile(subject);
            progress.advance();
            steps.with_context(|| format!("compiling {name}"))
        };
        let pairs = subjects.par_iter_mut().zip(recalled).with_max_len(1);
        let steps: Vec<_> = pairs.map(steps_of).collect::<Result<_>>()?;
        Ok(steps.into_iter().flatten().collect())
    }

    fn compile(&self, subject: &mut Subject) -> Result<Vec<Step>> {
        let (cache, force) = (self.judge.cache, self.args.force);
        let program = match &mut subject.bundle {
            Ok(bundle) => self.compiler.build(bundle, cache, force)?,
            Err(rejected) => Err(rejected.clone()),
        };
        let step = |entry: Entry| match &program {
            // The bundle may be another by now, with results of its own.
            Ok(program) => match self.recall(&entry) {
                Some(result) => Step::Report(result),
                None => Step::Run(program.clone()),
            },
            Err(Rejected(message)) => {
                let result = SolutionResult {
                    verdict: Verdict::CompileError,
                    message: Some(message.clone()),
                    ..entry.blank_result()
                };
                self.record(&entry, &result);
                Step::Report(result)
            }
        };
        Ok(subject.entries().map(step).collect())
    }

    fn key(&self, entry: &Entry) -> Option<String> {
        let Task { suite, rules, .. } = entry.task;
        let cases: Vec<_> = suite.cases.iter().map(|case| case.identity()).collect();
        Some(cache::key(&(
            env!("VERIFIER_FINGERPRINT"),
            self.compiler.identity(entry.bundle.as_ref().ok()?),
            (rules.time, rules.memory, rules.checker.identity()),
            self.fixed_seed,
            cases,
        )))
    }

    fn recall(&self, entry: &Entry) -> Option<SolutionResult> {
        let key = self.key(entry).filter(|_| !self.args.force)?;
        let earlier: SolutionResult = self.judge.cache.recall(&key)?;
        let is_whole = earlier.cases.len() == entry.task.suite.cases.len();
        // Names and labels are today's: the same bundle may have passed under others.
        (is_whole && earlier.verdict == Verdict::Accepted).then(|| SolutionResult {
            cached: true,
            seed: earlier.seed,
            cases: earlier.cases,
            ..entry.blank_result()
        })
    }

    /// Caches a pass. A failure removes the earlier pass that `--force` ignored.
    fn record(&self, entry: &Entry, result: &SolutionResult) {
        let Some(key) = self.key(entry) else { return };
        if result.verdict != Verdict::Accepted {
            self.judge.cache.forget(&key);
        } else if let Some(file) = entry.task.files().find(|file| file.has_changed()) {
            // The pass is not that of the content which the key stands for.
            let path = file.path.display();
            display::warn(&format!("{path} changed during the run; verify again"));
        } else if let Err(error) = self.judge.cache.remember(&key, result) {
            display::warn(&format!("{error:#}"));
        }
    }

    fn conclude(&self, entry: &Entry, judgements: Vec<Judgement>) -> Row {
        let decisive = decisive(&judgements);
        let result = SolutionResult {
            verdict: decisive.map_or(Verdict::Accepted, |judged| judged.result.verdict),
            seed: Some(self.judge.seed.to_string()),
            cases: judgements
                .iter()
                .map(|judged| judged.result.clone())
                .collect(),
            ..entry.blank_result()
        };
        self.record(entry, &result);
        let mut row = Row::new(entry.task, result);
        if let Some(judged) = decisive {
            let replay = Replay::of_task(entry.task, self.args);
            row.explain(
                judged,
                &replay.command(self.judge.seed, &judged.result.name),
            );
        }
        row
    }
}

/// The failure that gives a row its verdict and is explained.
fn decisive(judgements: &[Judgement]) -> Option<&Judgement> {
    let with = |verdict| {
        judgements
            .iter()
            .filter(move |judged| judged.result.verdict == verdict)
    };
    let is_failure = |judged: &&Judgement| judged.result.verdict != Verdict::Accepted;
    // A broken checker comes first: it casts doubt on every other verdict.
    let first = with(Verdict::CheckerFailed)
        .chain(judgements)
        .find(is_failure)?;
    // Of the cases that fail in the same way, one that can be read on the screen helps most.
    let is_short =
        |judged: &&Judgement| judged.evidence.as_ref().is_some_and(Evidence::shows_input);
    with(first.result.verdict).find(is_short).or(Some(first))
}

impl Entry<'_> {
    /// Accepted, with no cases yet.
    fn blank_result(&self) -> SolutionResult {
        let Task {
            solution, suite, ..
        } = self.task;
        SolutionResult {
            solution: solution.name.clone(),
            problem: solution.problem_name(),
            problem_url: solution
                .directives
                .problem
                .as_ref()
                .and_then(ProblemId::url),
            data: suite.data,
            collisions: suite.collisions,
            verdict: Verdict::Accepted,
            cached: false,
            bundle: self
                .bundle
                .as_ref()
                .ok()
                .map(|bundle| bundle.summary.clone()),
            seed: None,
            message: None,
            cases: Vec::new(),
        }
    }
}
