//! A plain folder of inputs and answers, or a problem of a Library Checker checkout.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::{Request, kattis, received};
use crate::cases::listing::Listing;
use crate::cases::official::{self, Checkout, Origin};
use crate::cases::{Suite, pairing};
use crate::files;
use crate::report::Data;
use crate::rules::Check;

const INFO: &str = "info.toml";
/// What marks a folder as a problem with rules of its own.
const DESCRIPTIONS: [&str; 3] = [INFO, kattis::MANIFEST, received::DESCRIPTION];
/// What a Library Checker problem has beside its cases.
const BESIDE_INFO: [&str; 11] = [
    INFO,
    "hash.json",
    "params.h",
    "task.md",
    "checker",
    "checker.exe",
    "checker.cpp",
    "verifier",
    "verifier.cpp",
    "gen",
    "sol",
];

pub(super) fn read(path: &Path, request: &Request) -> Result<Option<Suite>> {
    if path.is_file() {
        return Ok(None);
    }
    let problem = request.solution.directives.problem.as_ref();
    let mut folder = path.to_owned();
    if let Some(problem) = problem.filter(|_| !has_own_cases(path))
        && let Some(found) = Checkout::open(path, Origin::Flag)?.folder(problem.name())
    {
        folder = found.to_owned();
    }
    let folder = &folder;

    let mut listing = Listing::of(folder)?;
    let is_rules = |file: &Path| DESCRIPTIONS.iter().any(|name| file.ends_with(name));
    let is_nested = |file: &&PathBuf| file.iter().count() > 1 && is_rules(file);
    if let Some(nested) = listing.files.iter().find(is_nested) {
        bail!(
            "{} holds a problem with rules of its own, in {}; give --cases one problem's folder",
            folder.display(),
            folder.join(nested).display()
        );
    }
    let has_info = folder.join(INFO).is_file();
    if has_info {
        listing.take(|file| BESIDE_INFO.iter().any(|name| file.starts_with(name)));
    }
    listing.set_aside(kattis::tests_a_validator);
    let mut cases = pairing::cases(&mut listing)?;
    for case in &mut cases {
        // These two folders only say that cases follow.
        if let Some(("test" | "data", name)) = case.name.split_once('/') {
            case.name = name.to_owned();
        }
    }
    let mut suite = Suite::new(Data::Local, cases);
    suite.warnings.extend(listing.warning());
    if folder.join(received::DESCRIPTION).is_file() {
        let file = folder.join(received::DESCRIPTION).display().to_string();
        let why = "is not obeyed: it seems to be another tool's; if not, add `version = 1` on top";
        suite.warnings.push(format!("{file} {why}"));
    }
    if has_info {
        official::describe(folder, &mut suite)?;
        suite.descriptions.push(folder.join(INFO));
    }
    if let Some(validator) = kattis::validator_folder(folder) {
        suite.rules.check = Some(Check::Unsupported(format!(
            "{} is not run, since there is no {} beside it",
            validator.display(),
            kattis::MANIFEST
        )));
    }
    Ok(Some(suite))
}

/// Whether inputs lie directly in `folder`. If not, it may be a checkout of many problems.
fn has_own_cases(folder: &Path) -> bool {
    let is_input = |path: &Path| path.ends_with("in") || files::extension(path) == "in";
    let paths = files::list(folder).unwrap_or_default();
    paths.iter().any(|path| is_input(path))
}
