//! The forms in which users keep cases. Each is one file with one function, a [`Format`].

mod archive;
mod compete;
pub(super) mod cph;
mod folder;
mod kattis;
pub(crate) mod received;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::Suite;
use crate::cache::Cache;
use crate::solution::Solution;

/// Reads the cases at a path, or gives `None` if they are in another format. What the format says
/// about judging is obeyed, or is an error; a file that is passed over is named in a warning.
type Format = fn(&Path, &Request) -> Result<Option<Suite>>;

/// The first that knows a path reads it.
const FORMATS: [Format; 6] = [
    archive::read,
    cph::read,
    received::read,
    compete::read,
    kattis::read,
    folder::read,
];

/// The solution whose cases are read, and the cache for those that must be unpacked.
pub(super) struct Request<'a> {
    pub solution: &'a Solution,
    pub cache: &'a Cache,
}

/// The suite at `path`, which may have no cases.
pub(super) fn read(path: &Path, request: &Request) -> Result<Suite> {
    for format in FORMATS {
        if let Some(mut suite) = format(path, request)? {
            make_names_unique(&mut suite);
            suite.source = Some(path.to_owned());
            return Ok(suite);
        }
    }
    bail!(
        "--cases takes the folder that holds the cases, a .zip, cargo-compete's .yml or cph's \
         .prob, not the file {}",
        path.display()
    )
}

/// Adds a number to each repeated name, since `--case` and the report know a case by its name.
fn make_names_unique(suite: &mut Suite) {
    let mut taken: HashSet<String> = suite.cases.iter().map(|case| case.name.clone()).collect();
    let mut seen = HashSet::new();
    // No number is tried twice, however many cases have one name.
    let mut numbers = 2_u64..;
    for case in suite.cases.iter_mut().filter_map(Arc::get_mut) {
        if !seen.insert(case.name.clone()) {
            let mut names = (&mut numbers).map(|number| format!("{}-{number}", case.name));
            let free = names.find(|name| taken.insert(name.clone()));
            case.name = free.unwrap_or_default();
        }
    }
}
