//! cph's `.prob`: a problem as Competitive Companion sends it, with the user's tests added.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::Request;
use super::received::Description;
use crate::cases::companion::Problem;
use crate::cases::{Case, Suite};
use crate::compare::{Comparison, Spacing};
use crate::files;
use crate::report::Data;
use crate::rules::{Check, Convention, Tool};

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
    let (mut cases, mut warnings) = (Vec::new(), Vec::new());
    for (test, number) in problem.tests.iter().zip(1..) {
        // cph gives each new problem one blank test.
        if test.input.is_empty() && test.output.as_ref().is_none_or(String::is_empty) {
            warnings.push(format!(
                "test {number} of {} is blank, so it is not run",
                path.display()
            ));
            continue;
        }
        let answer = test.output.as_deref();
        cases.push(Case::inline(
            number.to_string(),
            &test.input,
            answer,
            request.cache,
        )?);
    }
    let mut suite = Suite::new(Data::Local, cases);
    suite.warnings = warnings;
    Description::of(&problem)
        .and_then(|description| description.apply(&mut suite))
        .with_context(|| path.display().to_string())?;
    let checker = problem.custom_checker_path.as_deref().map(str::trim);
    suite.rules.check = Some(match checker.filter(|script| !script.is_empty()) {
        // The script's path is relative to the solution, which is beside `.cph`.
        Some(script) => Check::Program(Tool {
            path: files::absolute(path).with_file_name("..").join(script),
            convention: Convention::Cph,
        }),
        None => Check::Compare(Comparison {
            spacing: Spacing::TrimmedLines,
            ..Comparison::default()
        }),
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
        let hash = name
            .strip_prefix(&start)
            .and_then(|rest| rest.strip_suffix(".prob"));
        hash.is_some_and(|hash| hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut found: Vec<_> = entries
        .map(|entry| entry.path())
        .filter(is_for_source)
        .collect();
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
