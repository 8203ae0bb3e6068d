//! A project's copy of polyroll, which follows an upgrade of the tools unless the user has edited it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use polyroll_bundle::internal;
use serde::{Deserialize, Serialize};

use super::MANIFEST;
use crate::{cases, display, files};

/// Holds the copy, so that the project depends on no clone.
pub(super) const FOLDER: &str = ".polyroll";
const RECORD: &str = ".copied";
const RECORD_VERSION: u32 = 1;
/// The [`checksum`] of the copy made by the one release whose `init` kept no record.
const UNRECORDED: &str = "22595699f5bd1dcb7324a7d88bef818c712a76d7953e98f8e1d632f768cf4522";

/// What `init` last wrote.
#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    checksum: String,
}

/// The text of each file, by its path in the copy.
type Texts = BTreeMap<String, String>;

enum Age {
    /// Made from the library that these tools carry, whether it was edited since or not.
    Current,
    Stale,
    StaleAndEdited,
}

/// Makes the copy in `project`, or refreshes it.
pub(super) fn install(project: &Path) -> Result<()> {
    let folder = project.join(FOLDER);
    let carried = Texts::from_iter(internal::library_files());
    if !folder.join(MANIFEST).exists() {
        // In reverse, the manifest comes last. So a copy that has one is whole.
        for (name, text) in carried.iter().rev() {
            files::write_new(&folder.join(name), text)?;
        }
        return record(&folder, &carried);
    }
    match age(&folder) {
        Age::Current => return record(&folder, &carried),
        Age::Stale => {}
        Age::StaleAndEdited => {
            display::warn(&advice(&folder).unwrap_or_default());
            return Ok(());
        }
    }
    for name in read(&folder)
        .keys()
        .filter(|name| !carried.contains_key(*name))
    {
        let path = folder.join(name);
        fs::remove_file(&path).with_context(|| files::cannot_write(&path))?;
    }
    for (name, text) in &carried {
        let path = folder.join(name);
        if !files::write_new(&path, text)? {
            files::write_atomically(&path, text)?;
        }
    }
    display::note(&format!("refreshed the copy of polyroll in {FOLDER}"));
    record(&folder, &carried)
}

/// A warning, if the project around `solution` has its copy from another version of the tools.
pub(crate) fn stale_library(solution: &Path) -> Option<String> {
    let solution = dunce::canonicalize(solution).ok()?;
    let project = solution
        .ancestors()
        .find(|folder| folder.join(MANIFEST).is_file())?;
    let is_used = files::read_text(&project.join(MANIFEST))
        .ok()?
        .contains(FOLDER);
    let folder = project.join(FOLDER);
    advice(&folder).filter(|_| is_used && folder.join(MANIFEST).exists())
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
    let text = files::read_text(&folder.join(RECORD)).unwrap_or_default();
    let record = serde_json::from_str::<Record>(&text).ok();
    let record = record.filter(|record| record.version == RECORD_VERSION);
    let recorded = record.map(|record| record.checksum).unwrap_or_default();
    let carried = checksum(&Texts::from_iter(internal::library_files()));
    let found = checksum(&read(folder));
    if found == carried {
        Age::Current
    } else if found == recorded || found == UNRECORDED {
        Age::Stale
    } else if recorded == carried {
        Age::Current
    } else {
        Age::StaleAndEdited
    }
}

/// All but hidden files and what cargo makes. A file that cannot be read counts as edited.
fn read(folder: &Path) -> Texts {
    let text = |path: &Path| {
        let name = path
            .strip_prefix(folder)
            .ok()?
            .to_string_lossy()
            .replace('\\', "/");
        (name != "Cargo.lock").then(|| (name, files::read_text(path).unwrap_or_default()))
    };
    cases::files_in(folder)
        .iter()
        .filter_map(|path| text(path))
        .collect()
}

/// Ignores the kind of line ends, which git changes on Windows.
fn checksum(texts: &Texts) -> String {
    let file =
        |(name, text): (&String, &String)| [name, "\0", &text.replace('\r', ""), "\0"].concat();
    files::sha256(texts.iter().map(file).collect::<String>())
}

fn record(folder: &Path, texts: &Texts) -> Result<()> {
    let (version, checksum) = (RECORD_VERSION, checksum(texts));
    let record = serde_json::to_vec(&Record { version, checksum })?;
    files::write_atomically(&folder.join(RECORD), record)
}
