//! Finds a solution's cases when no flag names them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::formats::received::{DESCRIPTION, STORE};
use super::formats::{self, Request, cph};
use super::home::Home;
use super::{Suite, listing, naming, sharing};
use crate::files;
use crate::solution::Solution;

/// The folders in which other tools and people keep cases. `.cph` comes after the first.
const USUAL: [&str; 3] = [STORE, "test", "tests"];
pub(crate) const PLACES: [&str; 4] = [USUAL[0], cph::FOLDER, USUAL[1], USUAL[2]];

/// Every folder in which the solution's cases are looked for, whether it exists or not.
pub(crate) fn places(solution: &Solution) -> Vec<PathBuf> {
    let named = solution.directives.local_cases.as_deref();
    let mut names = PLACES.to_vec();
    names.extend(named.map(|path| path.trim_start_matches("//")));
    Home::of(solution).map_or(Vec::new(), |home| home.in_each_folder(&names))
}

/// The folder that `receive` made for this solution.
pub(super) fn received(home: &Home) -> Option<PathBuf> {
    let mut folders = under_own_name(home, STORE).into_iter();
    folders.find(|folder| folder.join(DESCRIPTION).is_file())
}

/// The folder that `LOCALCASE` names: from the solution's folder, else from the working one. A path
/// that starts with `//` is from the repository's root, which is some folder above the solution.
pub(super) fn local_cases(home: &Home, named: &str) -> Result<PathBuf> {
    let above = home.file.ancestors().skip(1);
    let candidates: Vec<PathBuf> = match named.strip_prefix("//") {
        Some(path) => above.map(|root| root.join(path)).collect(),
        None => vec![home.folders[0].join(named), named.into()],
    };
    let found = candidates.into_iter().find(|path| path.exists());
    found.with_context(|| format!("LOCALCASE names {named}, which is not there"))
}

/// The first place with cases. Places under the solution's name come before shared folders.
pub(super) fn nearby(home: &Home, request: &Request) -> Result<Option<Suite>> {
    let mut found: Option<Suite> = None;
    for path in own_places(home) {
        let path = path?;
        let mut suite = formats::read(&path, request)?;
        suite.warnings.extend(cases_beside(&path));
        let earlier = found.map(|empty| empty.warnings);
        suite.warnings.extend(earlier.unwrap_or_default());
        if !suite.cases.is_empty() || suite.is_interactive {
            return Ok(Some(suite));
        }
        found = Some(suite);
    }
    // The solution has a place of its own, so the shared folders are not meant for it.
    if found.is_some() {
        return Ok(found);
    }
    let mut refusals = Vec::new();
    for path in home.in_each_folder(&USUAL) {
        match sharing::own_part(&path, home, request) {
            Ok(None) => {}
            Ok(Some(mut suite)) => {
                let reasons = refusals.iter().map(|why| format!("{why:#}"));
                suite.warnings.extend(reasons);
                return Ok(Some(suite));
            }
            Err(why) => refusals.push(why),
        }
    }
    refusals.into_iter().next().map_or(Ok(None), Err)
}

/// A warning that names the other places with cases for the solution, since only the first is taken.
pub(super) fn passed_over(home: &Home, request: &Request, suite: &Suite) -> Option<String> {
    let taken = suite.source.as_ref()?;
    let mut places: Vec<PathBuf> = own_places(home).flatten().collect();
    for path in home.in_each_folder(&USUAL) {
        let is_known = path == *taken || places.iter().any(|own| own.starts_with(&path));
        if !is_known && matches!(sharing::own_part(&path, home, request), Ok(Some(_))) {
            places.push(path);
        }
    }
    // `NAME.yml` and the folder `NAME` are one suite.
    let is_yaml = matches!(&*files::extension(taken), "yml" | "yaml");
    places.retain(|path| path != taken && !(is_yaml && *path == taken.with_extension("")));
    let names = Vec::from_iter(places.iter().map(|path| path.to_string_lossy())).join(", ");
    let cause = format!("not run, since {} comes first", taken.display());
    (!names.is_empty()).then(|| format!("{cause}: {names}; --cases names another place"))
}

/// Where cases are kept under the solution's name, in the order in which they count.
fn own_places(home: &Home) -> impl Iterator<Item = Result<PathBuf>> {
    let own = |usual| under_own_name(home, usual).into_iter().map(Ok);
    let of_cph = cph::of_source(&home.folders[0].join(cph::FOLDER), &home.file).transpose();
    let others = USUAL[1..].iter().copied().flat_map(own);
    own(STORE).chain(of_cph).chain(others)
}

fn under_own_name(home: &Home, usual: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for folder in &home.folders {
        for name in &home.names {
            for ending in [".yml", ".yaml", "", ".zip", ".kpp"] {
                let path = folder.join(usual).join(format!("{name}{ending}"));
                if path.exists() && path.is_dir() == ending.is_empty() && !found.contains(&path) {
                    found.push(path);
                }
            }
        }
    }
    found
}

/// A warning that names files such as `test/1.in`, which do not run when `test/a` is taken.
fn cases_beside(taken: &Path) -> Option<String> {
    let folder = taken.parent()?;
    let mut paths = files::list(folder).ok()?;
    paths.retain(|path| path.is_file());
    let mut names: Vec<String> = paths.iter().map(|path| files::name(path)).collect();
    names.retain(|name| naming::is_data(name) && !listing::is_litter(name));
    let (folder, names) = (folder.display(), names.join(", "));
    (!names.is_empty()).then(|| format!("not run as cases, in {folder}: {names}"))
}
