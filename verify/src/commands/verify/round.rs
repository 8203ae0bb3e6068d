//! One pass through the pipeline: find solutions, get cases, bundle, compile, run, judge, report.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;

use super::changes::Watched;
use super::judging::{Pipeline, Subject};
use super::outcome::Round;
use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::cases::{self, received};
use crate::commands::{init, warn_once};
use crate::compile::Compiler;
use crate::display::{self, Progress, Row};
use crate::plan::{self, Planner, Target, Task};
use crate::process::interrupt;
use crate::report::Destination;
use crate::solution::{self, Solution};
use crate::{bundle, machine};

/// What happens while solutions are judged. A round that was cancelled gives no further events.
pub(crate) enum Event {
    /// Watched files changed. The latest change is last.
    Saved(Vec<PathBuf>),
    Started,
    /// Every verdict is known.
    Judged(Arc<Round>),
    /// The failures are printed, with their hints and rustc's warnings. Slower warnings follow.
    Explained(Arc<Round>),
    Finished(Result<Arc<Round>>),
}

/// Judges the solutions that `args` names, and tells when they are judged and explained. Every
/// file that is read goes into `watched`, even if the round then fails.
pub(super) fn judge(
    args: &VerifyArgs,
    cache: &Cache,
    watched: &Watched,
    tell: impl Fn(Event) -> Result<()>,
) -> Result<Arc<Round>> {
    let seed = machine::Seed::choose()?;
    watched.add(args.targets.iter().chain(&args.cases));
    watched.add(["polyroll.toml"]);
    let solutions = select(args)?;
    watched.add(solutions.iter().filter_map(Solution::path));
    watched.add(solutions.iter().filter_map(plan::stress_folder));
    let solutions = without_ignored(solutions)?;
    let mut planner = Planner::new(args, cache)?;
    // Cases that are missing or damaged may be put right in any place where they are looked for.
    let tasks = planner.plan(&solutions);
    let tasks = tasks.inspect_err(|_| watched.add(solutions.iter().flat_map(cases::places)))?;
    for task in &tasks {
        watched.add(task.inputs().chain(task.suite.source.as_deref()));
        let folders = task.files().filter_map(|file| file.path.parent());
        watched.add(folders.collect::<HashSet<_>>());
    }
    warn_once(tasks.iter().flat_map(|task| &task.suite.warnings));
    ensure!(
        !tasks.is_empty(),
        "the selected problems have no such cases"
    );

    let (compiler, mut subjects) = subjects_of(&tasks, cache, args.force)?;
    for subject in &subjects {
        watched.add(subject.inputs());
        watched.add_named_in(subject.rejection.as_deref().unwrap_or_default());
    }
    let checkout = planner.checkout.as_ref().map(|checkout| &*checkout.root);
    let inputs = tasks.iter().flat_map(Task::inputs);
    let inputs = inputs.chain(subjects.iter().flat_map(Subject::inputs));
    let check = |path: &Path| Destination::check(path, inputs, checkout);
    let json = args.json.as_deref().map(check).transpose()?;

    let pipeline = Pipeline {
        args,
        cache,
        compiler,
        seed,
    };
    let rows = pipeline.judge_all(&mut subjects)?;
    if subjects.iter().all(|subject| subject.bundle.is_some()) {
        watched.forget_earlier_rounds();
    }
    let bundles = || subjects.iter().flat_map(|subject| &subject.bundle);
    let round = Arc::new(Round {
        rows,
        text: bundles().next().map(|bundle| bundle.text().to_owned()),
        lints: bundles().flat_map(|bundle| bundle.lints.clone()).collect(),
        unjudged: tasks.iter().find_map(|task| task.unjudged.clone()),
    });
    tell(Event::Judged(round.clone()))?;
    let advise = |row, judged: &_| pipeline.slow_hint(&subjects, row, judged);
    display::explain(&round.rows, args.show, advise);
    interrupt::check()?;
    warn_once(&round.lints);
    tell(Event::Explained(round.clone()))?;
    warn_after_verdicts(&subjects, &pipeline)?;
    if let (Some(json), Ok(_)) = (json, round.is_accepted()) {
        json.write(round.rows.iter().filter_map(Row::result).collect())?;
    }
    Ok(round)
}

/// The bundle of the file that `args` names, with no case run. If the bundler's check fails, this
/// is the unchecked bundle, since the user asked for the text whatever its verdict.
pub(crate) fn unjudged_text(args: &VerifyArgs) -> Result<String> {
    let solution = Solution::file(&args.targets[0])?;
    let problem = received::problem_of(&solution).ok().flatten();
    let target = Target::choose(&solution, problem.as_ref(), &args.target)?;
    let bundle =
        bundle::bundle(&solution, &target).or_else(|error| bail!("{}", error.into_rejection()?))?;
    let checked = bundle.start_check().wait(Duration::from_secs(10));
    Ok(checked.unwrap_or(bundle).text().to_owned())
}

pub(super) fn select(args: &VerifyArgs) -> Result<Vec<Solution>> {
    let selected = solution::select(&args.targets, &args.bin, &args.example)?;
    ensure!(
        !args.copy || selected.len() == 1,
        "--copy takes one solution, not {}: name a FILE or --bin NAME",
        selected.len()
    );
    Ok(selected)
}

fn without_ignored(mut solutions: Vec<Solution>) -> Result<Vec<Solution>> {
    for Solution { name, .. } in solutions.extract_if(.., |solution| solution.directives.ignore) {
        display::warn(&format!("skipped {name}, which is marked IGNORE"));
    }
    ensure!(
        !solutions.is_empty(),
        "nothing was verified: every solution was skipped"
    );
    Ok(solutions)
}

/// Bundles each solution, and builds its checkers and interactors.
fn subjects_of<'a>(
    tasks: &'a [Task<'a>],
    cache: &'a Cache,
    force: bool,
) -> Result<(Compiler<'a>, Vec<Subject<'a>>)> {
    let is_same = |a: &Task, b: &Task| std::ptr::eq(a.solution, b.solution);
    let groups: Vec<&[Task]> = tasks.chunk_by(is_same).collect();
    let progress = Progress::start("bundling", groups.len(), "solution");
    let bundle = |tasks: &&[Task]| {
        interrupt::check().map_err(anyhow::Error::from)?;
        let bundle = bundle::bundle(tasks[0].solution, &tasks[0].target);
        progress.advance();
        bundle
    };
    let bundles: Vec<_> = groups.par_iter().map(bundle).collect();
    let compiler = Compiler::find(cache, force)?;
    let mut subjects = Vec::new();
    for (tasks, bundle) in groups.into_iter().zip(bundles) {
        subjects.push(Subject::new(tasks, bundle, &compiler)?);
    }
    subjects.retain(|subject| !subject.tasks.is_empty());
    ensure!(
        !subjects.is_empty(),
        "those cases are prepared collisions: add --collisions-only"
    );
    let bundles = subjects.iter().flat_map(|subject| &subject.bundle);
    warn_once(bundles.filter_map(|bundle| machine::small_stack(bundle.stack())));
    Ok((compiler, subjects))
}

/// Above the verdicts, these warnings would scroll away unread.
fn warn_after_verdicts(subjects: &[Subject], pipeline: &Pipeline) -> Result<()> {
    for subject in subjects {
        let name = &subject.tasks[0].solution.name;
        let warn = |warning: &String| match subjects.len() {
            1 => display::warn(warning),
            _ => display::warn(&format!("{name}: {warning}")),
        };
        if let Some(bundle) = &subject.bundle {
            if let Some(note) = bundle.edition_note() {
                display::note(&format!("note: {note}"));
            }
            bundle.warnings.iter().for_each(warn);
        }
        pipeline.late_warnings(subject)?.iter().for_each(warn);
    }
    let solutions = subjects.iter().map(|subject| subject.tasks[0].solution);
    warn_once(solutions.filter_map(|solution| init::stale_library(solution.path()?)));
    Ok(())
}
