//! Pairs each solution with its cases and rules. Each pair becomes one row of the table.

mod saved;
mod target;
mod terms;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

pub(crate) use saved::{stress_folder, stress_rules};
pub(crate) use target::{Target, judge_at};
pub(crate) use terms::{Sources, Terms};

use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::cases::official::{self, Checkout, HOW_TO_PREPARE, Origin};
use crate::cases::{self, Case, Suite, generated, received};
use crate::files::HashedFile;
use crate::problems::{self, Problem};
use crate::report::Data;
use crate::rules::Convention;
use crate::solution::{ProblemId, Solution, Source, suggestion};

pub(crate) struct Task<'a> {
    pub solution: &'a Solution,
    pub target: Target,
    /// All the cases. The planner adds its own warnings to the suite's.
    pub suite: Suite,
    /// Those of the suite's cases that are to be run.
    pub cases: Vec<(Arc<Case>, Terms)>,
    /// Why generated cases run although official data was given.
    pub note: Option<&'static str>,
    /// Why the task can fail but never be accepted, and what would change that.
    pub unjudged: Option<String>,
    /// Set for prepared collisions beside the official data of a user's solution. They are no part
    /// of the judge's verdict, so they run only if the solution uses polyroll.
    pub needs_polyroll: bool,
}

impl Task<'_> {
    /// The files of the user's cases.
    pub fn files(&self) -> impl Iterator<Item = &HashedFile> {
        self.suite.cases.iter().flat_map(|case| case.sources())
    }

    pub fn terms(&self) -> impl Iterator<Item = &Terms> {
        self.cases.iter().map(|(_, terms)| terms)
    }

    /// The user's files that the task reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let cases = self.files().map(|file| file.path.as_path());
        let tools = self.terms().flat_map(Terms::tools).map(|(_, path)| path);
        let descriptions = self.suite.descriptions.iter().map(AsRef::as_ref);
        let own = descriptions.chain(self.solution.path());
        cases.chain(tools).chain(own)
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
        self.require_some_data(&tasks)?;
        keep_only(&mut tasks, &self.args.only_cases)?;
        tasks.retain(|task| !task.cases.is_empty() || task.unjudged.is_some());
        Ok(tasks)
    }

    fn tasks_of<'s>(&mut self, solution: &'s Solution) -> Result<Vec<Task<'s>>> {
        let args = self.args;
        let task = |suite, note| plan_task(solution, suite, note, args);
        let mut saved = saved::saved_cases(solution, self.cache)?.filter(|_| !args.collisions_only);
        let mut with_saved = |mut suite: Suite| {
            suite.add_new_cases(saved.take().unwrap_or_default());
            suite
        };
        if let Some(path) = &args.cases {
            return Ok(vec![task(with_saved(self.given(path, solution)?), None)?]);
        }
        let mut tasks = Vec::new();
        if let Some(suite) = self.own_cases(solution)? {
            tasks.push(task(with_saved(suite), None)?);
            // Cases that a comment names come in addition to those of the problem.
            if !(names_cases(solution) && self.has_cases_of_problem(solution)) {
                return Ok(tasks);
            }
        }
        let Some(id) = &solution.directives.problem else {
            if let Some(saved) = saved {
                return Ok(vec![task(saved, None)?]);
            }
            let warnings = solution.warnings().map(|warning| format!("\n{warning}"));
            bail!(
                "{} names no problem, and no cases were found for it. Put NAME.in and NAME.out \
                 into a folder `test` beside it, give their folder with --cases DIR, get them \
                 with `polyroll-verify receive`, or add a line such as\n\
                 // verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm{}",
                solution.name,
                warnings.collect::<String>()
            )
        };

        match (self.official(id)?, id.known()) {
            (Some(suite), _) => tasks.push(task(suite, None)?),
            (None, Some(_)) if args.collisions_only => {}
            (None, Some(problem)) => {
                tasks.push(task(self.generated(problem, false), self.note(id))?)
            }
            (None, None) => bail!("no cases for {}: {}", solution.name, self.why_no_cases(id)),
        }
        if let (Some(saved), Some(problem)) = (saved, tasks.last()) {
            tasks.push(task(saved.judged_as(&problem.suite), None)?);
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

    /// The cases that `--cases` names. If they say nothing about judging, the solution's
    /// `problem.toml` does; the cases that `stress` saved also keep its limits and files.
    fn given(&self, path: &Path, solution: &Solution) -> Result<Suite> {
        let mut suite = cases::given(path, solution, self.cache)?;
        if suite.settings_file().is_some() || suite.rules.check.is_some() || suite.is_interactive {
            return Ok(suite);
        }
        if saved::is_saved(&suite, solution)
            && let Some(problem) = stress_rules(solution, self.cache)?
        {
            return Ok(suite.judged_as(&problem));
        }
        match received::problem_of(solution) {
            Ok(Some(problem)) => {
                (suite.rules.check, suite.interactor) = (problem.rules.check, problem.interactor);
                suite.has_many_answers = problem.has_many_answers;
                suite.descriptions.extend(problem.descriptions);
            }
            Ok(None) => {}
            Err(error) => suite.warnings.push(format!("not obeyed: {error:#}")),
        }
        Ok(suite)
    }

    /// The user's cases that need no `--cases`, unless those of the problem come first.
    fn own_cases(&self, solution: &Solution) -> Result<Option<Suite>> {
        let args = self.args;
        let wants_others = (args.data.is_some() || args.generated) && !names_cases(solution);
        if wants_others || args.collisions_only || solution.path().is_none() {
            return Ok(None);
        }
        match cases::declared(solution, self.cache)? {
            None if !self.has_cases_of_problem(solution) => cases::nearby(solution, self.cache),
            declared => Ok(declared),
        }
    }

    fn has_cases_of_problem(&self, solution: &Solution) -> bool {
        let problem = solution.directives.problem.as_ref();
        problem.is_some_and(|id| id.known().is_some() || self.folder(id).is_some())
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
            let suite = official::cases(folder)?;
            self.official.insert(id.name().to_owned(), suite);
        }
        Ok(self.official[id.name()].clone())
    }

    fn generated(&mut self, problem: &'static Problem, collisions: bool) -> Suite {
        let suite = self.generated.entry((problem.name, collisions));
        let make = || generated::cases(problem, collisions);
        suite.or_insert_with(make).clone()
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
        let close = suggestion(name, known.into_iter());
        let advice = close.as_deref().unwrap_or_default();
        match (id, &self.checkout, self.folder(id).map(Path::display)) {
            (ProblemId::Elsewhere(url), ..) => {
                format!("{url} is not a Library Checker URL; give the cases with --cases DIR")
            }
            (ProblemId::Project(_), ..) => format!("the project has no problem `{name}`{advice}"),
            (.., Some(folder)) => format!("none are prepared in {folder}; see {HOW_TO_PREPARE}"),
            (_, Some(checkout), None) => {
                let advice = close.unwrap_or("; update that checkout, or use --cases DIR".into());
                format!("`{name}` is not in {}{advice}", checkout.root.display())
            }
            (_, None, None) => format!(
                "`{name}` needs --data DIR or --cases DIR, since the project generates no cases for it{advice}"
            ),
        }
    }

    /// Refuses data that has none of the problems, so that a pass on generated cases alone is not
    /// mistaken for one on official data.
    fn require_some_data(&self, tasks: &[Task]) -> Result<()> {
        let Some(checkout) = &self.checkout else {
            return Ok(());
        };
        let ids = || {
            let others = tasks.iter().filter(|task| task.suite.data != Data::Local);
            others.flat_map(|task| &task.solution.directives.problem)
        };
        let is_required = match checkout.origin {
            Origin::Flag => true,
            // The variable may be set permanently, so it is ignored for the project's own problems.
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

fn plan_task<'s>(
    solution: &'s Solution,
    mut suite: Suite,
    note: Option<&'static str>,
    args: &VerifyArgs,
) -> Result<Task<'s>> {
    let target = Target::choose(solution, Some(&suite), &args.target)?;
    let sources = Sources {
        args: &args.rules,
        solution,
        suite: &suite,
        target: &target,
    };
    let mut warnings: Vec<String> = solution.warnings().collect();
    let lacks_interactor = sources.lacks_interactor()?;
    let with_terms =
        |case: &Arc<Case>| Ok((case.clone(), sources.terms(&case.rules, &mut warnings)?));
    let runnable = suite.cases.iter().filter(|_| lacks_interactor.is_none());
    let cases: Vec<_> = runnable.map(with_terms).collect::<Result<_>>()?;
    let unjudged = lacks_interactor.or_else(|| why_unjudged(&sources, &cases));
    let has_idle_answer = |(case, terms): &(Arc<Case>, Terms)| {
        let convention = terms.interactor.as_ref().map(|tool| tool.convention);
        let is_alone = convention == Some(Convention::Testlib) && terms.tools().count() == 1;
        is_alone && case.sources().len() > 1
    };
    if !suite.is_interactive && cases.iter().any(has_idle_answer) {
        let warning =
            "the interactor's status alone decides; --checker compares its TOUT with the answers";
        warnings.push(warning.to_owned());
    }
    suite.warnings.append(&mut warnings);
    Ok(Task {
        solution,
        target,
        suite,
        cases,
        note,
        unjudged,
        needs_polyroll: false,
    })
}

fn why_unjudged(sources: &Sources, cases: &[(Arc<Case>, Terms)]) -> Option<String> {
    let (name, suite) = (&sources.solution.name, sources.suite);
    if cases.is_empty() && suite.data == Data::Local {
        let folder = match suite.source.as_ref().filter(|path| path.is_dir()) {
            Some(folder) => folder.display().to_string(),
            None => "a folder, and name it with --cases".to_owned(),
        };
        let remedy = format!("save NAME.in and NAME.out in {folder}");
        return Some(format!("there is no input for {name}; {remedy}"));
    }
    let remedy = sources.remedy("checker");
    let has_many = cases.iter().any(|(_, terms)| terms.many_answers);
    has_many.then(|| format!("the problem of {name} has many answers; {remedy}"))
}

fn names_cases(Solution { directives, .. }: &Solution) -> bool {
    directives.local_cases.is_some() || directives.is_standalone
}

/// Applies `--case`.
fn keep_only(tasks: &mut [Task], names: &[String]) -> Result<()> {
    let cases = tasks.iter().flat_map(|task| &task.cases);
    let all: Vec<&str> = cases.map(|(case, _)| &*case.name).collect();
    if let Some(name) = names.iter().find(|name| !all.contains(&name.as_str())) {
        let advice = suggestion(name, all.into_iter()).unwrap_or_default();
        bail!("there is no case `{name}`{advice}");
    }
    for task in tasks.iter_mut().filter(|_| !names.is_empty()) {
        task.cases.retain(|(case, _)| names.contains(&case.name));
    }
    Ok(())
}
