//! Fingerprints the source, so that the verifier makes cached cases again when their code changes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    let fingerprint = hash_of(Path::new("src"))?;
    println!("cargo::rustc-env=SOURCE_FINGERPRINT={fingerprint}");
    Ok(())
}

/// A folder's hash is the XOR of its files' hashes, since they are listed in no fixed order.
fn hash_of(path: &Path) -> io::Result<u64> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_fold(0, |all, entry| Ok(all ^ hash_of(&entry?.path())?));
    }
    let mut hasher = DefaultHasher::new();
    // An editor's lock file may be a link to nowhere.
    (path, fs::read(path).ok()).hash(&mut hasher);
    Ok(hasher.finish())
}
