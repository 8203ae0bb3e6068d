//! A project's copy of polyroll, which follows an upgrade of the tools unless the user has edited it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use polyroll_bundle::internal;

use super::MANIFEST;
use crate::commands::warn_once;
use crate::{cases, display, files};

/// Holds the copy, so that the project depends on no clone.
pub(super) const FOLDER: &str = ".polyroll";
/// The file in the copy that has the checksum of what `init` last wrote.
const RECORD: &str = ".copied";
/// The checksum of the copy made by the one release whose `init` kept no record.
const UNRECORDED: &str = "22595699f5bd1dcb7324a7d88bef818c712a76d7953e98f8e1d632f768cf4522";

/// The text of each file, by its path in the copy.
type Texts = BTreeMap<String, String>;

#[derive(PartialEq)]
enum Age {
    /// Not made yet, or made from the library that these tools carry, even if edited since.
    Current,
    Stale,
    StaleAndEdited,
}

/// Makes the copy in `project`, or refreshes it.
pub(super) fn install(project: &Path) -> Result<()> {
    let folder = project.join(FOLDER);
    let carried = Texts::from_iter(internal::library_files());
    let age = age(&folder);
    if age == Age::StaleAndEdited {
        warn_once(advice(&folder));
        return Ok(());
    }
    // In reverse order the manifest is removed last and written last, so no part passes for a whole.
    if age == Age::Stale {
        for path in read(&folder).keys().rev().map(|name| folder.join(name)) {
            fs::remove_file(&path).with_context(|| files::cannot_write(&path))?;
        }
    }
    if !folder.join(MANIFEST).exists() {
        for (name, text) in carried.iter().rev() {
            files::write_new(&folder.join(name), text)?;
        }
    }
    if age == Age::Stale {
        display::note(&format!("refreshed the copy of polyroll in {FOLDER}"));
    }
    files::write_atomically(&folder.join(RECORD), record(&carried))
}

/// A warning, if the project around `solution` has its copy from another version of the tools.
pub(crate) fn stale_library(solution: &Path) -> Option<String> {
    let solution = dunce::canonicalize(solution).ok()?;
    let project = (solution.ancestors()).find(|folder| folder.join(MANIFEST).is_file())?;
    let manifest = files::read_text(&project.join(MANIFEST)).ok()?;
    advice(&project.join(FOLDER)).filter(|_| manifest.contains(FOLDER))
}

fn advice(folder: &Path) -> Option<String> {
    let first = match age(folder) {
        Age::Current => return None,
        Age::Stale => "",
        Age::StaleAndEdited => "since it was edited, move it away and ",
    };
    let project = display::quoted(&folder.parent()?.to_string_lossy());
    Some(format!(
        "{FOLDER} is a stale copy of polyroll, from another version of these tools; to refresh it, \
         {first}run `polyroll-verify init {project}`"
    ))
}

fn age(folder: &Path) -> Age {
    let recorded = files::read_text(&folder.join(RECORD)).unwrap_or_default();
    let recorded = recorded.trim();
    let carried = record(&Texts::from_iter(internal::library_files()));
    let found = record(&read(folder));
    if !folder.join(MANIFEST).exists() || carried == found {
        Age::Current
    } else if found == recorded || found.contains(UNRECORDED) {
        Age::Stale
    } else if recorded == carried {
        Age::Current
    } else {
        Age::StaleAndEdited
    }
}

/// All but hidden files and what cargo makes. A file that cannot be read counts as edited.
fn read(folder: &Path) -> Texts {
    let text = |path: PathBuf| {
        let name = path.strip_prefix(folder).ok()?.to_string_lossy();
        let text = files::read_text(&path).unwrap_or_default();
        (name != "Cargo.lock").then(|| (name.replace('\\', "/"), text))
    };
    let paths = cases::files_in(folder).into_iter();
    paths.filter_map(text).collect()
}

/// The text of [`RECORD`]. The checksum ignores the kind of line ends, which git changes on Windows.
fn record(texts: &Texts) -> String {
    let file = |(name, text): (_, &String)| format!("{name}\0{}\0", text.replace('\r', ""));
    let checksum = files::sha256(texts.iter().map(file).collect::<String>());
    format!(r#"{{"version":1,"checksum":"{checksum}"}}"#)
}
