//! A zip of any folder of cases, which is unpacked into the cache.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;
use zip::ZipArchive;

use super::Request;
use crate::cache::Shelf;
use crate::cases::Suite;
use crate::cases::listing::{self, MAX_DEPTH, MAX_FILES};
use crate::files::{self, HashedFile};

const MAX_FILE: u64 = 256 << 20;
const MAX_TOTAL: u64 = 2 << 30;
const WAY_OUT: &str = "unpack it yourself, and name the folder";

type Archive = ZipArchive<BufReader<File>>;

/// The index and the size of each file in the archive, by its path, which stays within a folder.
type Entries = BTreeMap<PathBuf, (usize, u64)>;

pub(super) fn read(path: &Path, request: &Request) -> Result<Option<Suite>> {
    // A Kattis problem package is zipped as `.kpp`.
    if !matches!(&*files::extension(path), "zip" | "kpp") || path.is_dir() {
        return Ok(None);
    }
    let unpacked = unpack(path, request).with_context(|| files::cannot_read(path))?;
    // Zipping a folder puts everything under its name.
    let mut folder = unpacked.clone();
    while let [only] = &files::list(&folder)?[..]
        && only.is_dir()
        && fs::read_dir(&folder)?.count() == 1
        && !only.ends_with("in")
    {
        folder = only.clone();
    }
    let (inner, outer) = (unpacked.display().to_string(), path.display().to_string());
    let as_zipped = |text: &str| text.replace(&inner, &outer);
    let suite = super::read(&folder, request);
    let mut suite = suite.map_err(|error| anyhow!(as_zipped(&format!("{error:#}"))))?;
    for warning in &mut suite.warnings {
        *warning = as_zipped(warning);
    }
    suite.descriptions = vec![path.to_owned()];
    Ok(Some(suite))
}

fn unpack(path: &Path, request: &Request) -> Result<PathBuf> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
    let entries = entries(&archive)?;
    let key = HashedFile::read(path)?.sha256;
    let folder = request.cache.entry(Shelf::Cases, &key[..32])?.join("zip");
    fs::create_dir_all(&folder).with_context(|| files::cannot_write(&folder))?;
    // Files are unpacked on every run, since the cached ones may have been edited. Each is then
    // renamed into place, since another run may be reading the old one.
    let scratch = request.cache.scratch()?;
    let partial = scratch.path().join("file");
    for (name, entry) in entries {
        let target = folder.join(&name);
        let mut place = || {
            extract(&mut archive, entry, &partial)?;
            fs::create_dir_all(target.parent().unwrap_or(&folder))?;
            anyhow::Ok(internal::rename(&partial, &target)?)
        };
        place().map_err(|error| anyhow!("{}: {error}; {WAY_OUT}", name.display()))?;
    }
    Ok(folder)
}

/// Lists the files, and checks their names and sizes before anything is written.
fn entries(archive: &Archive) -> Result<Entries> {
    ensure!(
        archive.len() <= MAX_FILES,
        "it has more than the limit of {MAX_FILES} files; zip fewer cases"
    );
    ensure!(
        !archive.has_duplicate_names(),
        "it has two files of the same name, which is ambiguous; {WAY_OUT}"
    );
    let (mut entries, mut total) = (Entries::new(), 0);
    for index in 0..archive.len() {
        let file = archive.by_index_data(index)?;
        let name = file.name()?.replace('\\', "/");
        let parts = || name.split('/').filter(|part| !matches!(*part, "" | "."));
        ensure!(
            !name.starts_with('/') && parts().all(|part| part != ".." && !part.contains(':')),
            "`{name}` would lie outside the archive's folder; zip the cases under plain names"
        );
        ensure!(
            parts().count() <= MAX_DEPTH,
            "`{name}` is more than {MAX_DEPTH} folders deep; {WAY_OUT}"
        );
        ensure!(!file.is_symlink(), "`{name}` is a link; {WAY_OUT}");
        ensure!(!file.encrypted(), "`{name}` is encrypted; {WAY_OUT}");
        let size = file.size();
        total += size.min(MAX_TOTAL);
        ensure!(
            size <= MAX_FILE && total <= MAX_TOTAL,
            "`{name}` takes it over the limit of {} MiB a file and {} GiB in all; {WAY_OUT}",
            MAX_FILE >> 20,
            MAX_TOTAL >> 30
        );
        if !name.ends_with('/') && !parts().any(listing::is_litter) {
            let is_new = entries.insert(parts().collect(), (index, size)).is_none();
            ensure!(
                is_new,
                "it has `{name}` twice, which is ambiguous; {WAY_OUT}"
            );
        }
    }
    Ok(entries)
}

fn extract(archive: &mut Archive, (index, size): (usize, u64), to: &Path) -> Result<()> {
    let file = archive.by_index(index)?;
    let mut options = File::options();
    #[cfg(unix)]
    if file.unix_mode().is_some_and(|mode| mode & 0o100 != 0) {
        // A package's validator may be a script.
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o755);
    }
    let mut copy = options.write(true).create_new(true).open(to)?;
    let copied = io::copy(&mut file.take(size + 1), &mut copy)?;
    ensure!(copied == size, "it is not of its declared size");
    Ok(())
}
