//! The cache folder, which holds what cargo has built or resolved for the bundler.
//!
//! An entry is a folder, named by a hash of all that its contents depend on. A writer holds the
//! entry's lock. A reader needs no lock, because each record is renamed into place whole.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{io, path};

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::files::write_atomically;
use crate::tools::variable;

/// The bundler's own subfolder, named by the format version. `sweep` deletes nothing outside it.
const FOLDER: &str = "bundle-v1";
const KEPT_UNUSED: Duration = Duration::from_secs(90 * 24 * 60 * 60);
/// An empty file whose date is that of the entry's last use.
const USED: &str = "used";

/// The folder that the bundler shares with the verifier.
pub fn cache_folder() -> Option<PathBuf> {
    variable("POLYROLL_CACHE").or_else(|| Some(dirs::cache_dir()?.join("polyroll")))
}

/// A short hash of `value`, in hexadecimal.
pub fn digest(value: &impl Serialize) -> Result<String, String> {
    let hash = Sha256::digest(serde_json::to_vec(value).map_err(|error| error.to_string())?);
    Ok(hash[..8].iter().map(|byte| format!("{byte:02x}")).collect())
}

pub struct Entry {
    pub dir: PathBuf,
}

impl Entry {
    /// The entry for `key`, which need not exist yet.
    pub fn at(kind: &str, key: &impl Serialize) -> Result<Self, String> {
        let folder = cache_folder().ok_or("there is no home folder: set POLYROLL_CACHE")?;
        let folder = path::absolute(&folder).map_err(|error| unwritable(&folder, &error))?;
        let dir = folder.join(FOLDER).join(format!("{kind}-{}", digest(key)?));
        let _ = File::create(dir.join(USED));
        Ok(Self { dir })
    }

    /// Makes the entry if need be, and keeps other writers out until the result is dropped.
    pub fn lock(&self, on_wait: impl FnOnce()) -> Result<File, String> {
        let lock = || {
            if !self.dir.exists() {
                self.dir.parent().into_iter().for_each(sweep);
            }
            fs::create_dir_all(&self.dir)?;
            File::create(self.dir.join(USED))?;
            let mut options = File::options();
            let file =
                (options.read(true).append(true).create(true)).open(self.dir.join("lock"))?;
            // On a file system without locks, carry on and rely on cargo's own locking.
            if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
                on_wait();
                file.lock()?;
            }
            Ok(file)
        };
        lock().map_err(|error| unwritable(&self.dir, &error))
    }

    /// A record; one that cannot be read counts as absent.
    pub fn recall<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_slice(&fs::read(self.dir.join(format!("{name}.json"))).ok()?).ok()
    }

    pub fn remember(&self, name: &str, record: &impl Serialize) -> Result<(), String> {
        let text = serde_json::to_string(record).map_err(|error| error.to_string())?;
        self.write(&format!("{name}.json"), &text).map(drop)
    }

    /// Makes the entry an empty package with these lines as its dependencies. Returns the manifest.
    pub fn write_package(&self, dependencies: &str) -> Result<PathBuf, String> {
        self.write("lib.rs", "")?;
        self.write("Cargo.toml", &empty_package(dependencies))
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf, String> {
        let path = self.dir.join(name);
        write_atomically(&path, text.as_bytes()).map_err(|error| unwritable(&path, &error))?;
        Ok(path)
    }
}

/// The manifest of a package with no code, which makes cargo resolve or build `dependencies`.
pub fn empty_package(dependencies: &str) -> String {
    format!(
        "[package]\nname = 'polyroll-crates'\nversion = '0.0.0'\nedition = '2021'\n\
         [lib]\npath = 'lib.rs'\n[workspace]\n[dependencies]\n{dependencies}"
    )
}

fn unwritable(path: &Path, error: &io::Error) -> String {
    format!(
        "cannot write {}: {error}; set POLYROLL_CACHE to a writable folder",
        path.display()
    )
}

/// Removes the entries that are long unused, such as those of a former compiler.
fn sweep(root: &Path) {
    for entry in fs::read_dir(root).into_iter().flatten().flatten() {
        let used = fs::metadata(entry.path().join(USED)).and_then(|file| file.modified());
        if used.is_ok_and(|used| used + KEPT_UNUSED < SystemTime::now()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
