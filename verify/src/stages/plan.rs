//! Pairs each solution with its cases and rules. Each pair becomes one row of the table.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::args::{RuleArgs, TargetArgs, VerifyArgs};
use crate::bundle;
use crate::cache::Cache;
use crate::cases::official::{self, Checkout, HOW_TO_PREPARE, Origin};
use crate::cases::{self, Suite, generated};
use crate::compare::{Comparison, Tolerance};
use crate::files::HashedFile;
use crate::judge::{Checker, Rules};
use crate::problems::{self, Problem};
use crate::report::Data;
use crate::rules::{Check, DEFAULT_MEMORY, DEFAULT_TIME};
use crate::solution::{ProblemId, Solution, Source, suggestion};

pub(crate) struct Task<'a> {
    pub solution: &'a Solution,
    pub suite: Suite,
    pub rules: Rules,
    /// Why the cases are not the ones that might be expected.
    pub note: Option<&'static str>,
    /// Set for prepared collisions beside the official data of a user's solution. They are no part
    /// of the judge's verdict, so they run only if the solution uses polyroll.
    pub needs_polyroll: bool,
}

impl Task<'_> {
    /// The user's cases and checker.
    pub fn files(&self) -> impl Iterator<Item = &HashedFile> {
        let checker = match &self.rules.checker {
            Checker::Program(file) => Some(file),
            _ => None,
        };
        let cases = self.suite.cases.iter().flat_map(|case| case.sources());
        cases.chain(checker)
    }

    /// The user's files that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let paths = self.files().map(|file| file.path.as_path());
        paths.chain(self.solution.path())
    }
}

pub(crate) struct Planner<'a> {
    args: &'a VerifyArgs,
    cache: &'a Cache,
    pub checkout: Option<Checkout>,
    /// Solutions of one problem share its cases, which are then read or made once.
    official: HashMap<String, Option<Suite>>,
    generated: HashMap<(&'static str, bool), Suite>,
}

impl<'a> Planner<'a> {
    pub fn new(args: &'a VerifyArgs, cache: &'a Cache) -> Result<Self> {
        let checkout = match args.cases.is_some() || args.generated || args.collisions_only {
            true => None,
            false => Checkout::locate(args.data.as_deref())?,
        };
        Ok(Self {
            args,
            cache,
            checkout,
            official: HashMap::new(),
            generated: HashMap::new(),
        })
    }

    pub fn plan<'s>(&mut self, solutions: &'s [Solution]) -> Result<Vec<Task<'s>>> {
        let mut tasks = Vec::new();
        for solution in solutions {
            tasks.extend(self.tasks_of(solution)?);
        }
        self.require_some_data(solutions)?;
        keep_only(&mut tasks, &self.args.only_cases)?;
        tasks.retain(|task| !task.suite.cases.is_empty());
        Ok(tasks)
    }

    fn tasks_of<'s>(&mut self, solution: &'s Solution) -> Result<Vec<Task<'s>>> {
        let args = self.args;
        let task = |set: Suite, note| {
            let mut warnings = set.warnings.clone();
            anyhow::Ok(Task {
                solution,
                rules: rules(
                    solution,
                    Some(&set),
                    &args.rules,
                    &args.target,
                    &mut warnings,
                )?,
                suite: Suite { warnings, ..set },
                note,
                needs_polyroll: false,
            })
        };
        let id = solution.directives.problem.as_ref();
        if let Some(path) = &args.cases {
            let set = cases::given(path, solution, self.cache)?;
            return Ok(vec![task(set, None)?]);
        }
        if let Some(set) = cases::declared(solution, self.cache)? {
            return Ok(vec![task(set, None)?]);
        }
        if id.and_then(ProblemId::known).is_none()
            && id.and_then(|id| self.folder(id)).is_none()
            && let Some(set) = cases::nearby(solution, self.cache)?
        {
            return Ok(vec![task(set, None)?]);
        }
        let id = id.with_context(|| {
            format!(
                "{} names no problem: give its cases with --cases DIR, or add a line such as\n\
                 // verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm",
                solution.name
            )
        })?;

        let mut tasks = Vec::new();
        match (self.official(id)?, id.known()) {
            (Some(set), _) => tasks.push(task(set, None)?),
            (None, Some(_)) if args.collisions_only => {}
            (None, Some(problem)) => {
                tasks.push(task(self.generated(problem, false), self.note(id))?)
            }
            (None, None) => bail!("no cases for {}: {}", solution.name, self.why_no_cases(id)),
        }
        if let Some(problem) = id.known() {
            let is_official = tasks.iter().any(|task| task.suite.data == Data::Official);
            tasks.push(Task {
                needs_polyroll: is_official && !matches!(solution.source, Source::Project(_)),
                ..task(self.generated(problem, true), None)?
            });
        }
        Ok(tasks)
    }

    fn folder(&self, id: &ProblemId) -> Option<&Path> {
        match id {
            ProblemId::LibraryChecker(name) => self.checkout.as_ref()?.folder(name),
            _ => None,
        }
    }

    fn official(&mut self, id: &ProblemId) -> Result<Option<Suite>> {
        let Some(folder) = self.folder(id) else {
            return Ok(None);
        };
        if !self.official.contains_key(id.name()) {
            let set = official::cases(folder)?;
            self.official.insert(id.name().to_owned(), set);
        }
        Ok(self.official[id.name()].clone())
    }

    fn generated(&mut self, problem: &'static Problem, collisions: bool) -> Suite {
        let set = self.generated.entry((problem.name, collisions));
        set.or_insert_with(|| generated::cases(problem, collisions))
            .clone()
    }

    fn note(&self, id: &ProblemId) -> Option<&'static str> {
        match (id, &self.checkout, self.folder(id)) {
            (_, _, Some(_)) => Some("not prepared in the data"),
            (ProblemId::LibraryChecker(_), Some(_), None) => Some("not in the data"),
            _ => None,
        }
    }

    fn why_no_cases(&self, id: &ProblemId) -> String {
        let name = id.name();
        let mut known: Vec<&str> = problems::all().map(|problem| problem.name).collect();
        known.extend(self.checkout.iter().flat_map(Checkout::names));
        let advice = |otherwise: &str| {
            suggestion(name, known.iter().copied()).unwrap_or_else(|| otherwise.to_owned())
        };
        match (id, &self.checkout, self.folder(id)) {
            (ProblemId::Elsewhere(url), ..) => {
                format!("{url} is not a Library Checker URL; give the cases with --cases DIR")
            }
            (ProblemId::Project(_), ..) => {
                format!("the project has no problem `{name}`{}", advice(""))
            }
            (_, _, Some(folder)) => format!(
                "none are prepared in {}; see {HOW_TO_PREPARE}",
                folder.display()
            ),
            (_, Some(checkout), None) => format!(
                "`{name}` is not in {}{}",
                checkout.root.display(),
                advice("; update that checkout, or use --cases DIR")
            ),
            (_, None, None) => format!(
                "`{name}` needs --data DIR or --cases DIR, since the project generates no cases for it{}",
                advice("")
            ),
        }
    }

    /// A pass on generated cases alone must not answer a request for official data.
    fn require_some_data(&self, solutions: &[Solution]) -> Result<()> {
        let Some(checkout) = &self.checkout else {
            return Ok(());
        };
        let ids = || {
            solutions
                .iter()
                .flat_map(|solution| &solution.directives.problem)
        };
        let is_required = match checkout.origin {
            Origin::Flag => true,
            // It may be set for good, and no data can have the project's own problems.
            Origin::Variable => ids().any(|id| matches!(id, ProblemId::LibraryChecker(_))),
            Origin::Found => false,
        };
        ensure!(
            !is_required || ids().any(|id| self.folder(id).is_some()),
            "{} has none of the selected problems. Expected CATEGORY/PROBLEM/info.toml, as in a \
             checkout of {HOW_TO_PREPARE}; --generated does without the data",
            checkout.root.display()
        );
        Ok(())
    }
}

/// The command line comes first, then the cases' source, the catalogue, the solution and the judge.
pub(crate) fn rules(
    solution: &Solution,
    set: Option<&Suite>,
    args: &RuleArgs,
    target: &TargetArgs,
    warnings: &mut Vec<String>,
) -> Result<Rules> {
    let problem = solution
        .directives
        .problem
        .as_ref()
        .and_then(ProblemId::known);
    let built_in =
        problem.and_then(|problem| Some(Checker::BuiltIn(problem.name, problem.checker?)));
    let compare = |error: Option<f64>| {
        let mut comparison = Comparison::default();
        comparison.tolerance = error.map(Tolerance::either);
        Checker::Compare(comparison)
    };
    let checker = match (
        &args.checker,
        args.tolerance,
        set.and_then(|set| set.rules.check.clone()),
    ) {
        (Some(path), ..) => Checker::program(path)?,
        (None, Some(error), _) => compare(Some(error)),
        (.., Some(Check::Compare(comparison))) => Checker::Compare(comparison),
        (.., Some(Check::Program(tool))) => Checker::program(&tool.path)?,
        (.., Some(other)) => bail!("{other:?} is not supported"),
        (None, None, None) => {
            let tolerance = solution.directives.tolerance;
            let unusable = set.and_then(|set| set.unusable_checker.as_ref());
            if let (Some(unusable), None, None) = (unusable, problem, tolerance) {
                warnings.push(format!(
                    "{unusable}; comparing by token, which rejects other right answers \
                     (--checker and --tolerance change that)"
                ));
            }
            built_in.unwrap_or(compare(tolerance))
        }
    };
    let judge = bundle::judge(solution, target)?;
    let time = args.time_limit.or(set.and_then(|set| set.rules.time));
    let memory = args.memory_limit.or(problem.map(Problem::memory_limit));
    Ok(Rules {
        time: time
            .or(problem.map(Problem::time_limit))
            .unwrap_or(DEFAULT_TIME),
        memory: memory
            .or(judge.and_then(|judge| judge.memory_limit))
            .unwrap_or(DEFAULT_MEMORY),
        checker,
    })
}

/// Applies `--case`.
fn keep_only(tasks: &mut [Task], names: &[String]) -> Result<()> {
    for name in names {
        let all = || {
            tasks
                .iter()
                .flat_map(|task| &task.suite.cases)
                .map(|case| &*case.name)
        };
        ensure!(
            all().any(|case| case == name),
            "there is no case `{name}`{}",
            suggestion(name, all()).unwrap_or_default()
        );
    }
    if !names.is_empty() {
        for task in tasks {
            task.suite.cases.retain(|case| names.contains(&case.name));
        }
    }
    Ok(())
}
