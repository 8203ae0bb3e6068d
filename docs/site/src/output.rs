//! Puts a finished site into the output folder, touching only files that a build wrote.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

const MANIFEST: &str = ".polyroll-site.json";
const MANIFEST_VERSION: u32 = 1;
const WAY_OUT: &str = "give --out a new or empty folder";

/// The record of what a build wrote.
#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    files: BTreeSet<PathBuf>,
}

/// A folder that is new, empty, or holds an earlier build.
pub struct Destination<'a> {
    folder: &'a Path,
    earlier: BTreeSet<PathBuf>,
}

impl<'a> Destination<'a> {
    pub fn claim(folder: &'a Path) -> Result<Self> {
        let earlier = earlier_files(folder);
        let earlier = earlier.with_context(|| format!("cannot build into {}", folder.display()))?;
        Ok(Self { folder, earlier })
    }

    /// Replaces the earlier build with `site`. Files that were added since, such as a `CNAME`, stay.
    pub fn install(self, site: &Path) -> Result<()> {
        let replaced = self.replace(site);
        replaced.with_context(|| format!("cannot build into {}", self.folder.display()))
    }

    fn replace(&self, site: &Path) -> Result<()> {
        let files = files_under(site)?;
        let both = &files | &self.earlier;
        both.iter().try_for_each(|file| self.check_free(file))?;

        // Recorded first, so that a build that is killed midway leaves nothing unaccounted for.
        fs::create_dir_all(self.folder)?;
        self.record(both)?;
        for file in &self.earlier {
            match fs::remove_file(self.folder.join(file)) {
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    bail!("cannot remove {}: {error}", file.display())
                }
                _ => self.remove_empty_parents(file),
            }
        }
        for file in &files {
            let target = self.folder.join(file);
            fs::create_dir_all(target.parent().unwrap_or(self.folder))
                .and_then(|()| fs::copy(site.join(file), &target))
                .with_context(|| format!("cannot write {}", file.display()))?;
        }
        self.record(files)
    }

    /// Refuses a path that holds, or leads through, something that no build made.
    fn check_free(&self, file: &Path) -> Result<()> {
        for part in named_ancestors(file) {
            let Ok(found) = fs::symlink_metadata(self.folder.join(part)) else {
                continue;
            };
            let ours = if part == file {
                found.is_file() && self.earlier.contains(file)
            } else {
                found.is_dir()
            };
            let part = part.display();
            ensure!(ours, "{part} is in the way; move it, or {WAY_OUT}");
        }
        Ok(())
    }

    fn remove_empty_parents(&self, file: &Path) {
        for parent in named_ancestors(file).skip(1) {
            if fs::remove_dir(self.folder.join(parent)).is_err() {
                break;
            }
        }
    }

    fn record(&self, files: BTreeSet<PathBuf>) -> Result<()> {
        let version = MANIFEST_VERSION;
        let json = serde_json::to_string_pretty(&Manifest { version, files })?;
        Ok(fs::write(self.folder.join(MANIFEST), json)?)
    }
}

fn named_ancestors(file: &Path) -> impl Iterator<Item = &Path> {
    file.ancestors().filter(|part| part.file_name().is_some())
}

fn earlier_files(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    let is_empty = match fs::read_dir(folder) {
        Ok(mut entries) => entries.next().is_none(),
        // A path such as `missing/..` is not found now, but names a folder once it is created.
        Err(error) if error.kind() == ErrorKind::NotFound && !climbs_from_nowhere(folder) => true,
        Err(error) => bail!("{error}; {WAY_OUT}"),
    };
    if is_empty {
        return Ok(BTreeSet::new());
    }
    let Ok(json) = fs::read(folder.join(MANIFEST)) else {
        bail!("it holds files that polyroll-site did not write; {WAY_OUT}");
    };
    let stays_inside =
        |file: &PathBuf| file.components().all(|c| matches!(c, Component::Normal(_)));
    match serde_json::from_slice(&json) {
        Ok(Manifest {
            version: MANIFEST_VERSION,
            files,
        }) if files.iter().all(stays_inside) => Ok(files),
        _ => bail!("its {MANIFEST} is damaged or from another release; {WAY_OUT}"),
    }
}

fn climbs_from_nowhere(folder: &Path) -> bool {
    let mut missing = folder.ancestors().take_while(|part| !part.exists());
    missing.any(|part| part.ends_with(".."))
}

/// The files below `folder`, relative to it.
pub fn files_under(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    let mut files = BTreeSet::new();
    for entry in WalkDir::new(folder) {
        let entry = entry?;
        if entry.file_type().is_file() {
            files.insert(entry.path().strip_prefix(folder)?.to_owned());
        }
    }
    Ok(files)
}

#[cfg(test)]
mod tests {
    use tempfile::{TempDir, tempdir};

    use super::*;

    fn folder_with(files: &[&str], content: &str) -> TempDir {
        let folder = tempdir().unwrap();
        for file in files {
            let path = folder.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        folder
    }

    fn install(files: &[&str], out: &Path) -> Result<(), String> {
        let site = folder_with(files, "site");
        let installed = Destination::claim(out).and_then(|out| out.install(site.path()));
        installed.map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn a_rebuild_drops_old_pages_and_keeps_added_files() {
        let parent = tempdir().unwrap();
        let out = parent.path().join("new/site");
        install(&["index.html", "old/page.html"], &out).unwrap();
        fs::write(out.join("CNAME"), "mine").unwrap();
        install(&["index.html"], &out).unwrap();
        let left = [MANIFEST, "CNAME", "index.html"].map(PathBuf::from);
        assert_eq!(files_under(&out).unwrap(), left.into());
        assert!(!out.join("old").exists());
    }

    #[test]
    fn a_foreign_folder_or_a_file_is_refused() {
        let out = folder_with(&["notes.txt"], "mine");
        for path in ["", "notes.txt", "missing/.."] {
            let error = install(&["index.html"], &out.path().join(path)).unwrap_err();
            assert!(error.contains(WAY_OUT), "{error}");
        }
        assert_eq!(fs::read_dir(out.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_added_file_is_not_overwritten() {
        let out = tempdir().unwrap();
        install(&["index.html"], out.path()).unwrap();
        fs::write(out.path().join("faq.html"), "mine").unwrap();
        let error = install(&["faq.html"], out.path()).unwrap_err();
        assert!(error.contains("faq.html is in the way"), "{error}");
        assert_eq!(fs::read(out.path().join("faq.html")).unwrap(), b"mine");
        assert!(out.path().join("index.html").exists());
    }

    #[test]
    fn a_bad_manifest_is_refused() {
        for manifest in [
            "",
            r#"{"version": 2, "files": []}"#,
            r#"{"version": 1, "files": ["../notes.txt"]}"#,
        ] {
            let out = folder_with(&[MANIFEST], manifest);
            let error = install(&["index.html"], out.path()).unwrap_err();
            assert!(error.contains("damaged or from another"), "{error}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_symbolic_link_is_not_followed() {
        let (out, elsewhere) = (tempdir().unwrap(), folder_with(&["a.html"], "mine"));
        install(&["api/a.html"], out.path()).unwrap();
        fs::remove_dir_all(out.path().join("api")).unwrap();
        std::os::unix::fs::symlink(elsewhere.path(), out.path().join("api")).unwrap();
        assert!(install(&["api/a.html"], out.path()).is_err());
        assert_eq!(fs::read(elsewhere.path().join("a.html")).unwrap(), b"mine");
    }
}
