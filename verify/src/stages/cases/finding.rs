//! Finds a solution's cases when no flag names them, and never takes another problem's.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::Suite;
use super::companion::Problem;
use super::formats::received::{DESCRIPTION, STORE};
use super::formats::{self, Request};
use super::home::Home;

/// The folders in which other tools and people keep cases. `.cph` comes after the first.
const USUAL: [&str; 3] = [STORE, "test", "tests"];

/// The folder that `receive` made for this solution.
pub(super) fn received(home: &Home) -> Option<PathBuf> {
    let mut folders = under_own_name(home, STORE, &[""]);
    folders.find(|folder| folder.join(DESCRIPTION).is_file())
}

/// The folder that `LOCALCASE` names: from the solution's folder, else from the working one. A path
/// that starts with `//` is from the repository's root, which is some folder above the solution.
pub(super) fn local_cases(home: &Home, named: &str) -> Result<PathBuf> {
    let candidates: Vec<PathBuf> = match named.strip_prefix("//") {
        Some(path) => home
            .file
            .ancestors()
            .skip(1)
            .map(|root| root.join(path))
            .collect(),
        None => vec![home.folders[0].join(named), named.into()],
    };
    let found = candidates.into_iter().find(|path| path.exists());
    found.with_context(|| format!("LOCALCASE names {named}, which is not there"))
}

/// What is kept under the solution's name comes before any folder that all solutions share.
pub(super) fn nearby(home: &Home, request: &Request) -> Result<Option<Suite>> {
    let own = |usual| under_own_name(home, usual, &[".yml", ".yaml", "", ".zip"]).map(Ok);
    let candidates = own(USUAL[0])
        .chain(
            home.folders
                .iter()
                .take(1)
                .filter_map(|folder| cph(home, folder).transpose()),
        )
        .chain(USUAL[1..].iter().flat_map(|usual| own(usual)));
    let mut passed = Vec::new();
    for path in candidates {
        let suite = formats::read(&path?, request)?;
        if !suite.cases.is_empty() || suite.is_interactive {
            return Ok(Some(after(passed, suite)));
        }
        passed.push(suite);
    }
    // The solution has a place of its own, so the shared folders are not meant for it.
    if let Some(empty) = passed.pop() {
        return Ok(Some(after(passed, empty)));
    }
    for folder in &home.folders {
        for path in USUAL.map(|usual| folder.join(usual)) {
            if let Some(suite) = shared(&path, home, &home.neighbours(folder), request)? {
                return Ok(Some(suite));
            }
        }
    }
    Ok(None)
}

/// Keeps the warnings about places that turned out to have no cases.
fn after(passed: Vec<Suite>, mut suite: Suite) -> Suite {
    suite
        .warnings
        .extend(passed.into_iter().flat_map(|empty| empty.warnings));
    suite
}

fn under_own_name(
    home: &Home,
    usual: &str,
    endings: &[&str],
) -> impl Iterator<Item = PathBuf> + use<> {
    let mut found = Vec::new();
    for folder in &home.folders {
        for name in &home.names {
            for ending in endings {
                let path = folder.join(usual).join(format!("{name}{ending}"));
                if path.exists() && path.is_dir() == ending.is_empty() && !found.contains(&path) {
                    found.push(path);
                }
            }
        }
    }
    found.into_iter()
}

/// cph's file has a hash of the source's path in its name, so a folder that was moved has several.
fn cph(home: &Home, folder: &Path) -> Result<Option<PathBuf>> {
    let start = format!(".{}_", home.file.file_name().unwrap_or_default().display());
    let is_for_this = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let hash = name
            .strip_prefix(&start)
            .and_then(|rest| rest.strip_suffix(".prob"));
        hash.is_some_and(|hash| hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let entries = folder
        .join(".cph")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    let mut found: Vec<PathBuf> = entries
        .map(|entry| entry.path())
        .filter(is_for_this)
        .collect();
    if found.len() < 2 {
        return Ok(found.pop());
    }
    let real = home.file.canonicalize().ok();
    let source = |path: &Path| {
        Path::new(&Problem::read(path).ok()?.src_path?)
            .canonicalize()
            .ok()
    };
    let current: Vec<_> = found.iter().filter(|path| source(path) == real).collect();
    match current[..] {
        [only] => Ok(Some(only.clone())),
        _ => bail!(
            "it is ambiguous whether {} or {} has the cases; name one with --cases",
            found[0].display(),
            found[1].display()
        ),
    }
}

/// The solution's part of a folder such as `test/`, which its `neighbours` would find too.
fn shared(
    path: &Path,
    home: &Home,
    neighbours: &[String],
    request: &Request,
) -> Result<Option<Suite>> {
    if !path.is_dir() {
        return Ok(None);
    }
    let (shown, own) = (path.display(), &home.names[0]);
    let way_out = format!(
        "keep its cases in {}, or name them with --cases",
        path.join(own).display()
    );
    let mut suite = formats::read(path, request)
        .with_context(|| format!("{shown} cannot be taken for `{own}` ({way_out})"))?;
    if suite.cases.is_empty() {
        return Ok(None);
    }
    // The longest name that a case's starts with, as `a` does in `a_1`, `a/1` and `a1`.
    let owner = |case: &str| {
        let starts = |name: &&String| {
            let rest = case.to_lowercase();
            let rest = rest.strip_prefix(&name.to_lowercase());
            let goes_on = |next: char| match name.ends_with(|last: char| last.is_ascii_digit()) {
                true => next.is_alphanumeric(),
                false => next.is_alphabetic(),
            };
            rest.is_some_and(|rest| !rest.starts_with(goes_on))
        };
        let names = neighbours.iter().chain(&home.names);
        names.filter(starts).max_by_key(|name| name.len())
    };
    let is_own = |case: &str| owner(case).is_some_and(|name| home.names.contains(name));
    let label_of = |case: &str| {
        case.split(['/', '_', '-', '.'])
            .next()
            .is_some_and(is_label)
    };
    let is_foreign = |case: &str| !is_own(case) && (owner(case).is_some() || label_of(case));
    let is_general = |case: &str| match case.split_once('/') {
        Some((group, _)) => ["sample", "samples", "secret", "test"].contains(&group),
        None => true,
    };
    let names = || suite.cases.iter().map(|case| &*case.name);
    let rival = neighbours
        .iter()
        .find(|name| is_label(name) && !own.starts_with(*name));
    let doubt = if let Some(rival) = rival {
        format!("`{rival}` would take the same cases")
    } else if let Some(case) = names().find(|case| is_foreign(case)) {
        format!("the case {case} is named after another problem")
    } else if !names().any(is_general) {
        "its sub-folders are named after other problems".to_owned()
    } else {
        return Ok(Some(suite));
    };
    let others: Vec<&str> = names().filter(|case| !is_own(case)).collect();
    if others.len() == suite.cases.len() {
        bail!("{shown} is not taken for `{own}`, since {doubt}; {way_out}");
    }
    if !others.is_empty() {
        let others = others.join(", ");
        let warning =
            format!("not run, in {shown}, since they are not named after `{own}`: {others}");
        suite.warnings.push(warning);
    }
    suite.cases.retain(|case| is_own(&case.name));
    Ok(Some(suite))
}

/// Whether a name is like a problem's letter in a contest: `b`, `C2` or `abc300_d`.
fn is_label(name: &str) -> bool {
    let (contest, last) = name.rsplit_once(['_', '-']).unwrap_or(("0", name));
    contest.ends_with(|symbol: char| symbol.is_ascii_digit())
        && matches!(
            last.to_ascii_lowercase().as_bytes(),
            [b'a'..=b'p'] | [b'a'..=b'p', b'1'..=b'9']
        )
}
