//! Finds the solutions that the command line asks for.

mod directives;
mod project;

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use polyroll_bundle::Input;

pub(crate) use directives::{Directives, ProblemId};
pub use project::{ProjectSolution, project_solutions};

use crate::files;

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// As the report and the table show it.
    pub name: String,
    pub source: Source,
    pub directives: Directives,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// The text of one of the project's own solutions.
    Project(&'static str),
    File(PathBuf),
    /// A binary or an example of the Cargo project around the working directory, with its root file.
    Target {
        input: Input,
        root: PathBuf,
    },
}

impl Solution {
    pub fn file(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        ensure!(
            !path.is_dir(),
            "{name} is a folder; name a solution's file, and its cases with --cases"
        );
        Ok(Self {
            name,
            directives: directives_of(path)?,
            source: Source::File(path.to_owned()),
        })
    }

    pub fn bin(name: &str) -> Result<Self> {
        Self::target(name, |name, dir| Input::Bin { name, dir })
    }

    pub fn example(name: &str) -> Result<Self> {
        Self::target(name, |name, dir| Input::Example { name, dir })
    }

    fn target(name: &str, input: fn(String, PathBuf) -> Input) -> Result<Self> {
        let input = input(name.to_owned(), env::current_dir()?);
        let root = input.source()?;
        Ok(Self {
            name: name.to_owned(),
            directives: directives_of(&root)?,
            source: Source::Target { input, root },
        })
    }

    /// The user's file, unless the solution is the project's.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::Project(_) => None,
            Source::File(path) | Source::Target { root: path, .. } => Some(path),
        }
    }

    /// Its name in the Cargo project, if it was chosen by that.
    pub fn target_name(&self) -> Option<&str> {
        matches!(self.source, Source::Target { .. }).then_some(&self.name)
    }

    /// One warning for each comment whose key means nothing here.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.directives.unknown_keys.iter().map(|key| {
            format!(
                "{}: the comment key `{key}` is unknown, and does nothing; the keys are PROBLEM, \
                 ERROR (a tolerance), TLE, MLE, LOCALCASE, STANDALONE and IGNORE",
                self.name
            )
        })
    }

    pub fn stem(&self) -> String {
        files::stem(Path::new(&self.name))
    }

    /// The name of its problem, or failing that its own.
    pub fn problem_name(&self) -> String {
        let problem = self.directives.problem.as_ref();
        problem.map_or_else(|| self.stem(), |id| id.name().to_owned())
    }
}

fn directives_of(path: &Path) -> Result<Directives> {
    // Directives are ASCII. If the rest of the file is not UTF-8, the bundler says so.
    let source = files::read_clean(path)?;
    Directives::parse(&String::from_utf8_lossy(&source)).with_context(|| path.display().to_string())
}

/// With nothing named, every solution of the project.
pub(crate) fn select(
    targets: &[PathBuf],
    bins: &[String],
    examples: &[String],
) -> Result<Vec<Solution>> {
    let own = project_solutions().into_iter();
    let own: Vec<Solution> = own.map(ProjectSolution::to_solution).collect();
    if targets.is_empty() && bins.is_empty() && examples.is_empty() {
        return Ok(own);
    }
    let mut found = Vec::new();
    for target in targets {
        found.extend(resolve(target, &own)?);
    }
    for name in bins {
        found.push(Solution::bin(name)?);
    }
    for name in examples {
        found.push(Solution::example(name)?);
    }
    let mut seen = BTreeSet::new();
    found.retain(|one| seen.insert((one.name.clone(), one.path().map(Path::to_owned))));
    Ok(found)
}

/// A bare name is a problem or a solution of the project, else the user's `NAME.rs`, here or in
/// `src/bin`. `NAME.rs` never means a project solution, whose pass would be taken for the user's.
fn resolve(target: &Path, own: &[Solution]) -> Result<Vec<Solution>> {
    let text = target.to_string_lossy();
    let id = ProblemId::parse(&text);
    let name = match &id {
        ProblemId::Elsewhere(text) => text,
        ProblemId::LibraryChecker(name) | ProblemId::Project(name) => name,
    };
    let is_named =
        |solution: &&Solution| solution.problem_name() == *name || solution.stem() == *name;
    let named: Vec<Solution> = own.iter().filter(is_named).cloned().collect();
    if !named.is_empty() {
        return Ok(named);
    }
    let binary = Path::new("src/bin").join(target);
    let is_short_name = matches!(&*files::extension(target), "" | "rs") && !target.is_file();
    let files = [target, &binary, &binary.join("main")].map(|path| path.with_extension("rs"));
    if let Some(file) = files.iter().find(|file| is_short_name && file.is_file()) {
        return Ok(vec![Solution::file(file)?]);
    }
    if target.exists() || target.extension().is_some() || name.contains(std::path::is_separator) {
        return Ok(vec![Solution::file(target)?]);
    }
    let problems = BTreeSet::from_iter(own.iter().map(Solution::problem_name));
    let stems: Vec<String> = own.iter().map(Solution::stem).collect();
    let commands = ["init", "receive", "contest", "stress", "collide"];
    let known = problems.iter().chain(&stems).map(String::as_str);
    let advice = suggestion(name, known.chain(commands))
        .unwrap_or_else(|| format!("; the problems are {}", Vec::from_iter(problems).join(", ")));
    bail!("`{name}` is neither a file nor a problem that the project solves{advice}")
}

/// The end of an error message, if one of the `known` names is close to `name`.
pub(crate) fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let name = name.to_lowercase();
    let likeness = |known: &str| {
        let is_part = name.len() >= 3 && known.contains(&name);
        let floor = if is_part { 0.85 } else { 0.0 };
        strsim::jaro_winkler(&name, known).max(floor)
    };
    let scored = known.map(|known| (likeness(known), known));
    let (score, best) = scored.min_by(|a, b| b.0.total_cmp(&a.0))?;
    (score > 0.8).then(|| format!("; did you mean `{best}`?"))
}
