//! Standard output and `-o`.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::{Error, internal};
use anyhow::{Context, Result};

pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes());
    match written.and_then(|()| stdout.flush()) {
        // A closed pipe is no error: the reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes the `-o` file whole or not at all. It must not be one of the bundle's `inputs`.
pub fn write_file(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<()> {
    let old = fs::metadata(path).ok();
    let is_regular = old.as_ref().is_none_or(fs::Metadata::is_file);
    let is_output = |input: &PathBuf| same_file::is_same_file(input, path).unwrap_or(false);
    if is_regular && inputs.iter().any(is_output) {
        let message = format!(
            "{} is an input of this bundle, and -o would overwrite it: choose another path",
            path.display()
        );
        return Err(Error::Usage(message).into());
    }
    // A device or a pipe cannot be replaced.
    let written = if is_regular {
        replace(path, text, old)
    } else {
        fs::write(path, text)
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, text: &str, old: Option<fs::Metadata>) -> io::Result<()> {
    // A symbolic link is followed, so that its target is replaced and the link stays.
    let path = link_target(path)?;
    let dir = path.parent().unwrap_or(&path);
    if !dir.is_dir() {
        return Err(io::Error::other("its folder does not exist"));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    internal::write_atomically(&path, text.as_bytes())
}

/// Where `path` leads, also if the last link's target is yet to be made.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}
