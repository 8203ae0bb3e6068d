//! The pipeline: find solutions, get cases, bundle, compile, run, judge, report.

mod judging;
mod passes;
mod watch;

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;
use rayon::prelude::*;

use judging::{Pipeline, Subject};
use passes::Passes;
use watch::Interests;

use crate::args::VerifyArgs;
use crate::bundle::{self, BuildError, Rejected};
use crate::cache::Cache;
use crate::compile::{Compiler, Tools};
use crate::display::{self, Progress, Row};
use crate::machine;
use crate::plan::{Planner, Task};
use crate::process::interrupt;
use crate::report::{Destination, Verdict};
use crate::solution::{self, Solution};

/// Returns whether everything was accepted.
pub(crate) fn run(args: &VerifyArgs) -> Result<bool> {
    let named = args.targets.len() + args.bin.len() + args.example.len();
    for (flag, is_given) in [("--cases", args.cases.is_some()), ("--watch", args.watch)] {
        ensure!(
            !is_given || named > 0,
            "{flag} needs the solution: a FILE or --bin NAME"
        );
    }
    if named == 0 && Path::new("src/bin").is_dir() {
        display::note("these are polyroll's own solutions; for yours, name a FILE or --bin NAME");
    }
    machine::start_workers(args.jobs)?;
    // The answer is kept, and is there by the time that the first bundle is.
    std::thread::spawn(internal::rustc_version);
    let cache = Cache::open()?;
    warn_once(&cache.warning);
    match args.watch {
        true => watch::watch(args, &cache, |interests| once(args, &cache, interests)),
        false => once(args, &cache, &mut Interests::default()),
    }
}

/// Adds to `interests` each file that it learns of, even if it then fails.
fn once(args: &VerifyArgs, cache: &Cache, interests: &mut Interests) -> Result<bool> {
    let seed = machine::Seed::choose()?;
    let solutions = select(args, interests)?;
    let paths = solutions.iter().filter_map(Solution::path);
    warn_once(
        &paths
            .filter_map(super::init::stale_library)
            .collect::<Vec<_>>(),
    );
    let mut planner = Planner::new(args, cache)?;
    let tasks = planner.plan(&solutions)?;
    tasks.iter().for_each(|task| interests.add_task(task));
    warn_once(tasks.iter().flat_map(|task| &task.suite.warnings));
    ensure!(
        !tasks.is_empty(),
        "the selected problems have no such cases"
    );

    let (compiler, mut subjects) = subjects_of(&tasks, cache, args.force)?;
    for subject in &subjects {
        interests.add(subject.inputs());
        if let Err(Rejected(message)) = &subject.bundle {
            interests.add_named_in(message);
        }
    }
    let checkout = planner.checkout.as_ref().map(|checkout| &*checkout.root);
    let inputs = tasks.iter().flat_map(Task::inputs);
    let inputs = inputs.chain(subjects.iter().flat_map(Subject::inputs));
    let check = |path: &Path| Destination::check(path, inputs, checkout);
    let json = args.json.as_deref().map(check).transpose()?;

    let pipeline = Pipeline {
        args,
        cache,
        compiler: &compiler,
        seed: seed.value,
        passes: Passes {
            cache,
            compiler: &compiler,
            fixed_seed: seed.is_fixed.then_some(seed.value),
        },
    };
    let rows = pipeline.judge_all(&mut subjects)?;
    let advise = |row, judged: &_| pipeline.overflow_hint(&subjects, row, judged);
    display::explain(&rows, args.show, advise);
    if args.copy {
        copy(&subjects[0], &rows)?;
    }
    for subject in &subjects {
        let name = &subject.tasks[0].solution.name;
        let warn = |warning: &String| match subjects.len() {
            1 => display::warn(warning),
            _ => display::warn(&format!("{name}: {warning}")),
        };
        for bundle in subject.bundle.iter() {
            if let Some(note) = bundle.edition_note() {
                display::note(&format!("note: {note}"));
            }
            bundle.lints.iter().chain(&bundle.warnings).for_each(warn);
        }
        pipeline.late_warnings(subject)?.iter().for_each(warn);
    }
    let accepted = outcome(&rows, &tasks)?;
    if let Some(json) = json {
        json.write(rows.iter().filter_map(Row::result).collect())?;
    }
    Ok(accepted)
}

fn select(args: &VerifyArgs, interests: &mut Interests) -> Result<Vec<Solution>> {
    let selected = solution::select(&args.targets, &args.bin, &args.example)?;
    ensure!(
        !args.copy || selected.len() == 1,
        "--copy takes one solution, not {}: name a FILE or --bin NAME",
        selected.len()
    );
    interests.add(selected.iter().filter_map(Solution::path));
    let (ignored, solutions): (Vec<_>, Vec<_>) = selected
        .into_iter()
        .partition(|solution| solution.directives.ignore);
    for Solution { name, .. } in &ignored {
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
        let bundle = match bundle {
            Ok(bundle) => Ok(bundle),
            Err(BuildError::Rejected(rejected)) => Err(rejected),
            Err(BuildError::Trouble(error)) => return Err(error),
        };
        let tools = Tools::build(
            tasks.iter().flat_map(Task::terms),
            &tasks[0].target,
            &compiler,
        )?;
        let uses_polyroll = bundle
            .as_ref()
            .is_ok_and(|bundle| !bundle.summary.modules.is_empty());
        let tasks = tasks
            .iter()
            .filter(|task| uses_polyroll || !task.needs_polyroll);
        let tasks: Vec<_> = tasks.collect();
        if !tasks.is_empty() {
            subjects.push(Subject {
                tasks,
                bundle,
                tools,
            });
        }
    }
    ensure!(
        !subjects.is_empty(),
        "those cases are prepared collisions: add --collisions-only"
    );
    let bundles = subjects.iter().flat_map(|subject| &subject.bundle);
    let stacks: Vec<_> = bundles
        .filter_map(|bundle| machine::small_stack(bundle.stack()))
        .collect();
    warn_once(&stacks);
    Ok((compiler, subjects))
}

/// A failure is a verdict, but a row in which nothing was judged is none.
fn outcome(rows: &[Row], tasks: &[Task]) -> Result<bool> {
    let verdicts = || rows.iter().filter_map(Row::verdict);
    if verdicts().any(|verdict| verdict != Verdict::Accepted) {
        return Ok(false);
    }
    if let Some(why) = tasks.iter().find_map(|task| task.unjudged.as_ref()) {
        return Err(anyhow!("not judged: {why}"));
    }
    match rows.iter().find(|row| row.verdict().is_none()) {
        Some(row) => Err(anyhow!(
            "nothing was judged for {}: no input has an answer. Add NAME.out beside NAME.in \
             (an empty one will do for a checker), or give --interactor",
            row.solution()
        )),
        None => Ok(true),
    }
}

fn copy(subject: &Subject, rows: &[Row]) -> Result<()> {
    let has_passed = rows
        .iter()
        .all(|row| row.verdict() == Some(Verdict::Accepted));
    match &subject.bundle {
        Ok(_) if has_passed && rows.iter().any(Row::has_unjudged) => display::warn(
            "not copied, since a case was not judged: add its answer, or choose the others with --case",
        ),
        Ok(bundle) if has_passed => {
            let copied = internal::copy(bundle.text()).map_err(|why| anyhow!(why));
            display::note(&copied.context("accepted, but not copied")?);
        }
        _ => display::note("not copied: the clipboard is as it was"),
    }
    Ok(())
}

fn warn_once<'a>(warnings: impl IntoIterator<Item = &'a String>) {
    let mut seen = HashSet::new();
    let new = warnings.into_iter().filter(|&text| seen.insert(text));
    new.for_each(|text| display::warn(text));
}
