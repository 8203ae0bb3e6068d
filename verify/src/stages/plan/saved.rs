//! The cases that `stress` saved. They run with the problem's own, so that a solution which was
//! refuted is not accepted afterwards.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cache::Cache;
use crate::cases::{self, Suite, received};
use crate::files;
use crate::solution::Solution;

/// `stress-NAME`, at the root of the package for a file in `src` or `src/bin`, else beside the file.
pub(crate) fn stress_folder(solution: &Solution) -> Option<PathBuf> {
    let file = files::absolute(solution.path()?);
    let folder = dunce::canonicalize(file.parent()?).ok()?;
    let is_package = |root: &&Path| {
        root.join("Cargo.toml").is_file()
            && [root.join("src"), root.join("src/bin")].contains(&folder)
    };
    let root = folder.ancestors().find(is_package).unwrap_or(&folder);
    Some(root.join(format!("stress-{}", files::stem(&file))))
}

/// The suite whose `problem.toml` says how the solution's problem is judged. An error in finding
/// cases is ignored, since `stress` runs none of them.
pub(crate) fn stress_rules(solution: &Solution, cache: &Cache) -> Result<Option<Suite>> {
    let found = |find: fn(_, _) -> Result<_>| find(solution, cache).ok().flatten();
    let own = || found(cases::declared).or_else(|| found(cases::nearby));
    let with_settings = || own().filter(|suite: &Suite| suite.settings_file().is_some());
    Ok(received::problem_of(solution)?.or_else(with_settings))
}

/// The saved cases of the solution, if `stress` has left any.
pub(super) fn saved_cases(solution: &Solution, cache: &Cache) -> Result<Option<Suite>> {
    let has_input = |folder: &PathBuf| {
        let paths = files::list(folder).unwrap_or_default();
        paths.iter().any(|path| files::extension(path) == "in")
    };
    let folder = stress_folder(solution).filter(has_input);
    (folder.map(|folder| cases::given(&folder, solution, cache))).transpose()
}

/// Whether the suite was read from the folder in which `stress` saves this solution's cases.
pub(super) fn is_saved(suite: &Suite, solution: &Solution) -> bool {
    let source = (suite.source.as_ref()).and_then(|path| dunce::canonicalize(path).ok());
    source.is_some() && source == stress_folder(solution)
}
