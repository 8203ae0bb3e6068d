//! Finds the project's solutions, and fingerprints the code that cached results depend on.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=solutions");
    println!("cargo::rerun-if-changed=src");

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("solutions.rs"), solutions()?)?;

    let mut hasher = DefaultHasher::new();
    for path in sources(Path::new("src"))? {
        fs::read(path)?.hash(&mut hasher);
    }
    println!("cargo::rustc-env=VERIFIER_FINGERPRINT={}", hasher.finish());
    Ok(())
}

/// A table of each solution's name and text.
fn solutions() -> io::Result<String> {
    let mut table = String::from("&[\n");
    for path in sources(Path::new("solutions"))? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // A checkout with CRLF must give the same bundles as one without.
        let text = fs::read_to_string(&path)?.replace("\r\n", "\n");
        table += &format!("    ({name:?}, {text:?}),\n");
    }
    Ok(table + "]\n")
}

/// The Rust files below `folder`, sorted. Editors' hidden copies are left out.
fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    if !folder.exists() {
        return Ok(files);
    }
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        if path.is_dir() {
            files.extend(sources(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
