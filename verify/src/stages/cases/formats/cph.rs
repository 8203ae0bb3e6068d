//! cph's `.prob`: a problem as Competitive Companion sends it, with the user's tests added.

use std::path::Path;

use anyhow::{Context, Result};

use super::Request;
use super::received::Description;
use crate::cases::companion::Problem;
use crate::cases::{Case, Suite};
use crate::compare::{Comparison, Spacing};
use crate::files;
use crate::report::Data;
use crate::rules::{Check, Convention, Tool};

pub(super) fn read(path: &Path, request: &Request) -> Result<Option<Suite>> {
    if files::extension(path) != "prob" || path.is_dir() {
        return Ok(None);
    }
    let problem = Problem::read(path)?;
    let (mut cases, mut warnings) = (Vec::new(), Vec::new());
    for (test, number) in problem.tests.iter().zip(1..) {
        // cph starts a new problem with such a test.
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
        // The source is beside `.cph`.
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
