//! cph's `.prob`: a problem as Competitive Companion sends it, with the user's tests added.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::Request;
use super::received::Description;
use crate::cases::companion::Problem;
use crate::cases::{Case, Suite};
use crate::compare::{Comparison, Spacing};
use crate::files;
use crate::rules::{Check, Convention};

pub(crate) const FOLDER: &str = ".cph";

pub(super) fn read(path: &Path, request: &Request) -> Result<Option<Suite>> {
    if path.ends_with(FOLDER)
        && let Some(source) = request.solution.path()
        && let Some(found) = of_source(path, source)?
    {
        return read(&found, request);
    }
    if files::extension(path) != "prob" || path.is_dir() {
        return Ok(None);
    }
    let problem = Problem::read(path)?;
    let (mut suite, shown) = (Suite::default(), path.display());
    for (test, number) in problem.tests.iter().zip(1..) {
        let answer = test.output.as_deref();
        // cph gives each new problem one blank test.
        if test.input.is_empty() && answer.is_none_or(str::is_empty) {
            let warning = format!("test {number} of {shown} is blank, so it is not run");
            suite.warnings.push(warning);
        } else {
            let case = Case::inline(number.to_string(), &test.input, answer, request.cache)?;
            suite.cases.push(case.into());
        }
    }
    Description::of(&problem)
        .and_then(|description| description.apply(&mut suite))
        .with_context(|| path.display().to_string())?;
    let checker = problem.custom_checker_path.as_deref().map(str::trim);
    // The script's path is relative to the solution, which is beside `.cph`.
    let folder = files::absolute(path).with_file_name("..");
    suite.rules.check = Some(match checker.filter(|script| !script.is_empty()) {
        Some(script) => Check::Program(Convention::Cph.tool(folder.join(script))),
        None => Check::Compare(Comparison::by(Spacing::TrimmedLines)),
    });
    suite.descriptions.push(path.to_owned());
    Ok(Some(suite))
}

/// Finds the `.prob` of `source`. Its name holds a hash of the source's path, so a folder that was
/// moved may have several.
pub(crate) fn of_source(folder: &Path, source: &Path) -> Result<Option<PathBuf>> {
    let start = format!(".{}_", files::name(source));
    let is_for_source = |path: &PathBuf| {
        let name = files::name(path);
        let hash = || name.strip_prefix(&start)?.strip_suffix(".prob");
        hash().is_some_and(|hash| hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let mut found = files::entries(folder);
    found.retain(is_for_source);
    if found.len() < 2 {
        return Ok(found.pop());
    }
    let real = dunce::canonicalize(source).ok();
    let made_for = |path: &Path| dunce::canonicalize(Problem::read(path).ok()?.src_path?).ok();
    let current: Vec<_> = found.iter().filter(|path| made_for(path) == real).collect();
    match current[..] {
        [only] => Ok(Some(only.clone())),
        _ => bail!(
            "it is ambiguous whether {} or {} has the cases; name one with --cases",
            found[0].display(),
            found[1].display()
        ),
    }
}
