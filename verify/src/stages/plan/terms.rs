//! Settles how a case is judged. A flag comes first, then the solution's comment, the case, its
//! suite, the catalogue and the judge.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};

use super::Target;
use crate::args::RuleArgs;
use crate::cases::Suite;
use crate::compare::{Comparison, Tolerance};
use crate::report::Data;
use crate::rules::{Check, Convention, DEFAULT_MEMORY, DEFAULT_TIME, Rules, Tool};
use crate::solution::{ProblemId, Solution};
use crate::values;

/// The final limits and rules for one case.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub time: Duration,
    pub memory: u64,
    pub output: Option<u64>,
    pub source: Option<u64>,
    /// Never [`Check::Unsupported`]. Beside an interactor, only a program counts.
    pub check: Check,
    pub interactor: Option<Tool>,
    pub validator_args: Vec<String>,
    pub input_file: Option<String>,
    pub output_file: Option<String>,
    /// Whether an output that differs from the answer may be right too, so that none is judged.
    pub many_answers: bool,
    /// The `problem.toml` for a hint to name, unless a flag or a comment would outrank it.
    pub settings: Option<PathBuf>,
    /// Whether the solution's input gets CRLF line ends, as on some judges.
    pub crlf_input: bool,
    /// A limit on the memory that the solution may reserve, as on some judges.
    pub committed: Option<u64>,
}

impl Terms {
    /// The programs that judge, each with the name of its role.
    pub fn tools(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let checker = self.check.tool().map(|tool| ("the checker", tool));
        let interactor = self.interactor.iter().map(|tool| ("the interactor", tool));
        let tools = interactor.chain(checker);
        tools.map(|(role, tool)| (role, tool.path.as_path()))
    }

    /// This part of a cached result's key. Other parts cover the tools' files and the verifier's code.
    pub fn identity(&self) -> String {
        let mut terms = self.clone();
        terms.settings = None;
        format!("{terms:?}")
    }
}

/// Where the terms come from, apart from the rules of a single case.
pub(crate) struct Sources<'a> {
    pub args: &'a RuleArgs,
    pub solution: &'a Solution,
    pub suite: &'a Suite,
    pub target: &'a Target,
}

impl Sources<'_> {
    /// The terms for a case with these rules of its `own`.
    pub fn terms(&self, own: &Rules, warnings: &mut Vec<String>) -> Result<Terms> {
        let Self { args, suite, .. } = self;
        let directives = &self.solution.directives;
        let problem = directives.problem.as_ref().and_then(ProblemId::known);
        let checked = problem.filter(|problem| problem.checker.is_some());
        let catalogue = Rules {
            time: problem.map(|problem| problem.limits().0),
            memory: problem.map(|problem| problem.limits().1),
            check: checked.map(|problem| Check::BuiltIn(problem.name)),
            ..Rules::default()
        };
        let rules = own.clone().or(suite.rules.clone()).or(catalogue);
        let time = args.time_limit.or(directives.time_limit).or(rules.time);
        let memory = args.memory_limit.or(directives.memory_limit);
        let of_judge = self.target.judge.as_ref();
        let of_judge = of_judge.and_then(|judge| judge.memory_limit);
        let interactor = self.interactor()?;
        let check = match (&args.checker, &interactor, rules.check) {
            (_, None, Some(Check::ExitStatus)) => Check::ExitStatus,
            (Some(path), ..) => self.checker(path, warnings),
            (None, Some(Tool { convention, .. }), Some(check @ Check::Program(_)))
                if *convention == Convention::Testlib =>
            {
                check
            }
            (None, Some(_), _) => Check::ExitStatus,
            (None, None, check) => self.check(check, problem.is_some(), warnings)?,
        };
        let file = |name: Option<&String>| match name {
            Some(name) if interactor.is_some() => {
                bail!("an interactive solution uses standard input and output, not `{name}`")
            }
            Some(name) => values::file_name(name)
                .map(Some)
                .map_err(|why| anyhow!("`{name}`: {why}")),
            None => Ok(None),
        };
        let is_outranked = args.compares() || directives.tolerance.is_some();
        let settings = suite.settings_file().filter(|_| !is_outranked);
        Ok(Terms {
            many_answers: suite.has_many_answers && matches!(check, Check::Compare(_)),
            settings: settings.map(Into::into),
            crlf_input: false,
            committed: None,
            time: time.unwrap_or(DEFAULT_TIME),
            memory: (memory.or(rules.memory).or(of_judge)).unwrap_or(DEFAULT_MEMORY),
            output: rules.output,
            source: rules.source,
            check,
            validator_args: rules.validator_args.unwrap_or_default(),
            input_file: file(args.input_file.as_ref().or(suite.input_file.as_ref()))?,
            output_file: file(args.output_file.as_ref().or(suite.output_file.as_ref()))?,
            interactor,
        })
    }

    /// Why the solution cannot be run, if its problem is interactive and has no interactor.
    pub fn lacks_interactor(&self) -> Result<Option<String>> {
        let lacks = self.suite.is_interactive && self.interactor()?.is_none();
        Ok(lacks.then(|| {
            let (name, remedy) = (&self.solution.name, self.remedy("interactor"));
            format!("the problem of {name} is interactive, and has no interactor; {remedy}")
        }))
    }

    /// Says how to name a checker or an interactor, which is the `role`.
    pub fn remedy(&self, role: &str) -> String {
        let line = |file: &Path| format!("add `{role} = \"FILE\"` to {}, or ", file.display());
        let line = self.suite.settings_file().map(line).unwrap_or_default();
        format!("to judge it, {line}give --{role} PROGRAM")
    }

    pub fn interactor(&self) -> Result<Option<Tool>> {
        let convention = match self.suite.kattis_package {
            Some(_) => Convention::Kattis,
            None => Convention::Testlib,
        };
        let given = (self.args.interactor.clone()).map(|path| convention.tool(path));
        let interactor = given.or_else(|| self.suite.interactor.clone());
        let name = &self.solution.name;
        ensure!(
            interactor.is_none() || !self.args.compares(),
            "the interactor judges {name}, so --compare, --ignore-case and --tolerance do not apply"
        );
        ensure!(
            self.args.checker.is_none() || interactor.is_none() || convention != Convention::Kattis,
            "in an interactive Kattis package the interactor alone judges; leave out --checker"
        );
        Ok(interactor)
    }

    fn checker(&self, path: &Path, warnings: &mut Vec<String>) -> Check {
        if self.args.compares() {
            let unused = "--compare, --ignore-case and --tolerance do nothing beside --checker";
            warnings.push(unused.to_owned());
        }
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let convention = match &self.suite.kattis_package {
            Some(package) if real(path).starts_with(real(package)) => Convention::Kattis,
            Some(_) => Convention::KattisOrTestlib,
            None => Convention::Testlib,
        };
        Check::Program(convention.tool(path.into()))
    }

    /// The check when no flag names a checker. `asked` is what the case, its suite or the catalogue
    /// asks for, and `is_known` says whether the problem is in the catalogue.
    fn check(
        &self,
        asked: Option<Check>,
        is_known: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Check> {
        let (args, name) = (self.args, &self.solution.name);
        let comment = self.solution.directives.tolerance;
        let mut comparison = match asked {
            Some(Check::Compare(comparison)) => comparison,
            Some(Check::Program(_) | Check::BuiltIn(..)) if args.compares() => {
                warnings.push(format!(
                    "{name} is compared as the flags say, and not by its problem's checker"
                ));
                Comparison::default()
            }
            _ if args.compares() => Comparison::default(),
            Some(check @ Check::Program(_))
                if comment.is_some() && self.suite.data == Data::Local =>
            {
                warnings.push(format!(
                    "the ERROR comment of {name} does nothing beside the problem's checker"
                ));
                return Ok(check);
            }
            Some(Check::Unsupported(why)) => bail!(
                "{why}\nhelp: give a checker with --checker, or compare the outputs with \
                 --compare or --tolerance"
            ),
            Some(check) => return Ok(check),
            None => {
                let unusable = self.suite.unusable_checker.as_ref();
                if let (Some(unusable), false, None) = (unusable, is_known, comment) {
                    warnings.push(format!(
                        "{unusable}; comparing by token, which rejects other right answers \
                         (--checker and --tolerance change that)"
                    ));
                }
                Comparison::default()
            }
        };
        let tolerance = args.tolerance.or(comment).map(Tolerance::either);
        comparison.tolerance = tolerance.or(comparison.tolerance);
        comparison.spacing = args.compare.unwrap_or(comparison.spacing);
        comparison.ignore_case |= args.ignore_case;
        Ok(Check::Compare(comparison))
    }
}
