//! The cache folder: accepted results, compiled programs, generated cases and scratch space.
//!
//! An entry is named by a hash of all that it depends on and appears by an atomic rename, so runs
//! need no lock between them. Whatever cannot be read counts as absent.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;

use crate::files;

/// Our own folder in `POLYROLL_CACHE`, so that the sweep deletes nothing else that is kept there.
const FOLDER: &str = "verify-v1";
const KEPT_UNUSED: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// The kinds of entry. Each has its folder in [`SHELVES`].
#[derive(Clone, Copy)]
pub(crate) enum Shelf {
    Results,
    Programs,
    Cases,
}

const SHELVES: [&str; 3] = ["results", "programs", "cases"];

pub(crate) struct Cache {
    root: PathBuf,
    scratch: TempDir,
    /// A lock that every running verifier shares, so that none sweeps away the files of another.
    _in_use: File,
    /// The folder that is used when the usual one cannot be written.
    _temporary: Option<TempDir>,
    /// Says why nothing is cached, if so.
    pub warning: Option<String>,
}

/// Names an entry after everything that it depends on.
pub(crate) fn key(parts: &impl Serialize) -> String {
    let parts = serde_json::to_vec(parts).expect("keys are made of strings and numbers");
    files::sha256(parts)[..32].to_owned()
}

impl Cache {
    pub fn open() -> Result<Self> {
        let cause = match polyroll_bundle::internal::cache_folder() {
            Some(folder) => match Self::open_in(&folder) {
                Ok(cache) => return Ok(cache),
                Err(error) => format!("{}: {error}", files::cannot_write(&folder)),
            },
            None => "there is no home folder".to_owned(),
        };
        let failure = "cannot make a temporary folder either";
        let temporary = TempDir::new().context(failure)?;
        let mut cache = Self::open_in(temporary.path()).context(failure)?;
        let effect = "nothing is cached until POLYROLL_CACHE names a writable folder";
        (cache._temporary, cache.warning) = (Some(temporary), Some(format!("{cause}; {effect}")));
        Ok(cache)
    }

    fn open_in(folder: &Path) -> io::Result<Self> {
        let root = std::path::absolute(folder)?.join(FOLDER);
        for name in SHELVES.into_iter().chain(["scratch"]) {
            fs::create_dir_all(root.join(name))?;
        }
        // Never truncated, since Windows guards the bytes of a file that another run has locked.
        let mut options = File::options();
        options.read(true).append(true).create(true);
        let lock = options.open(root.join("lock"))?;
        if lock.try_lock().is_ok() {
            sweep(&root);
            let _ = lock.unlock();
        }
        // Where files cannot be locked, nobody sweeps either.
        let _ = lock.lock_shared();
        Ok(Self {
            scratch: TempDir::new_in(root.join("scratch"))?,
            root,
            _in_use: lock,
            _temporary: None,
            warning: None,
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// An empty folder on the same file system as the entries.
    pub fn scratch(&self) -> Result<TempDir> {
        TempDir::new_in(&self.scratch).with_context(|| files::cannot_write(self.scratch.path()))
    }

    /// The folder of an entry, which is made if need be and marked as used.
    pub fn entry(&self, shelf: Shelf, key: &str) -> Result<PathBuf> {
        let folder = self.root.join(SHELVES[shelf as usize]).join(key);
        fs::create_dir_all(&folder)
            .and_then(|()| File::create(folder.join("used")))
            .with_context(|| files::cannot_write(&folder))?;
        Ok(folder)
    }

    pub fn recall<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        serde_json::from_slice(&fs::read(self.result_file(key).ok()?).ok()?).ok()
    }

    pub fn remember(&self, key: &str, result: &impl Serialize) -> Result<()> {
        files::write_atomically(&self.result_file(key)?, serde_json::to_vec(result)?)
    }

    pub fn forget(&self, key: &str) {
        if let Ok(file) = self.result_file(key) {
            let _ = fs::remove_file(file);
        }
    }

    fn result_file(&self, key: &str) -> Result<PathBuf> {
        Ok(self.entry(Shelf::Results, key)?.join("result.json"))
    }
}

/// Whether the files still have the checksums that `sums` holds, one after another.
pub(crate) fn is_intact(paths: &[&Path], sums: &Path) -> bool {
    let sum = |path: &&Path| Some(files::HashedFile::read(path).ok()?.sha256);
    let found: Option<String> = paths.iter().map(sum).collect();
    found.is_some() && found == fs::read_to_string(sums).ok()
}

/// Removes what killed runs left, and entries long unused. No other verifier is running.
fn sweep(root: &Path) {
    let entries = |name| files::entries(&root.join(name));
    let is_old = |entry: &PathBuf| {
        let used = fs::metadata(entry.join("used")).and_then(|file| file.modified());
        used.map_or(true, |used| used + KEPT_UNUSED < SystemTime::now())
    };
    let shelved = SHELVES.into_iter().flat_map(entries);
    for entry in shelved.filter(is_old).chain(entries("scratch")) {
        let _ = fs::remove_dir_all(entry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sweeps_only_what_is_old_or_abandoned_and_only_when_alone() {
        let folder = TempDir::new().unwrap();
        let running = Cache::open_in(folder.path()).unwrap();
        let [old, new] = ["old", "new"].map(|key| running.entry(Shelf::Cases, key).unwrap());
        let long_ago = SystemTime::now() - 2 * KEPT_UNUSED;
        let used = File::create(old.join("used"));
        used.unwrap().set_modified(long_ago).unwrap();
        let abandoned = running.root.join("scratch/abandoned");
        fs::create_dir(&abandoned).unwrap();

        let second = Cache::open_in(folder.path()).unwrap();
        assert!(old.exists() && abandoned.exists() && running.scratch.path().exists());

        // Not by dropping: a child that another test is starting may share the open files.
        // Wine reports an error although it has unlocked the file.
        let _ = (running._in_use.unlock(), second._in_use.unlock());
        let _next = Cache::open_in(folder.path()).unwrap();
        assert!(!old.exists() && !abandoned.exists() && new.exists());
    }
}
