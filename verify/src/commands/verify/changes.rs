//! Finds out which files were saved, by looking at them many times a second.
//!
//! Unlike events from the system, this also works on WSL's `/mnt/c` and on network drives, and for
//! files that are not there yet or that an editor replaces by renaming.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::{cases, files};

/// The files that are watched. A round adds to them on one thread while another looks for changes.
#[derive(Default)]
pub(super) struct Watched(Mutex<State>);

#[derive(Default)]
struct State {
    /// What the latest round has read. A folder stands for the names in it, not for their contents,
    /// since one of them may be this program's log.
    inputs: BTreeSet<PathBuf>,
    /// The inputs of earlier rounds, until a round gets far enough to know all of its own.
    earlier: BTreeSet<PathBuf>,
    /// What a round writes itself.
    outputs: Vec<PathBuf>,
    /// When the latest round began. `None` if nothing is watched.
    start: Option<SystemTime>,
    seen: Stamps,
}

/// The files that exist. One whose contents do not matter has no stamp.
type Stamps = BTreeMap<PathBuf, Option<Stamp>>;

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
    /// Tells a replaced file from the old one where the clock is too coarse to.
    inode: u64,
}

impl Stamp {
    fn of(file: &Metadata) -> Self {
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(file);
        #[cfg(not(unix))]
        let inode = 0;
        Self {
            modified: file.modified().ok(),
            length: file.len(),
            inode,
        }
    }
}

impl Watched {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin_round<'a>(&self, outputs: impl Iterator<Item = &'a Path>) {
        let state = &mut *self.state();
        state.earlier.append(&mut state.inputs);
        state.outputs = outputs.map(real).collect();
        state.start = Some(SystemTime::now());
    }

    pub fn forget_earlier_rounds(&self) {
        self.state().earlier.clear();
    }

    /// The paths need not exist.
    pub fn add(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let state = &mut *self.state();
        let Some(start) = state.start else { return };
        let mut found = Stamps::new();
        for path in paths.into_iter().map(|path| real(path.as_ref())) {
            look_at(&path, false, &mut found);
            state.inputs.insert(path);
        }
        let this_round = start..=SystemTime::now();
        for (path, stamp) in found {
            // A file saved during the round may have been read before that. It is left out, and
            // so is found as new. Cargo writes the lock file when it first reads a project.
            let modified = stamp.and_then(|stamp| stamp.modified);
            let is_late = modified.is_some_and(|time| this_round.contains(&time));
            let is_known = state.seen.get(&path).is_some_and(Option::is_some);
            match is_late && !path.ends_with("Cargo.lock") {
                _ if is_known => None,
                true => state.seen.remove(&path),
                false => state.seen.insert(path, stamp),
            };
        }
    }

    /// An error cuts the reading short, but its message names the file that is to be mended.
    pub fn add_named_in(&self, message: &str) {
        let is_wanted = |path: &&Path| path.is_file() || files::extension(path) == "rs";
        let named = message.lines().flat_map(possible_paths).map(Path::new);
        self.add(named.filter(is_wanted));
    }

    /// Whether a change to `path` can change the latest verdict.
    pub fn is_input(&self, path: &Path) -> bool {
        let state = self.state();
        let has = |path| state.inputs.contains(path) || state.earlier.contains(path);
        path.ancestors().any(has)
    }

    /// The files that were made, changed or removed since the last call, the latest last. It also
    /// looks at `others`, and at the contents of all that is in them.
    pub fn changes(&self, others: &[PathBuf]) -> Vec<PathBuf> {
        let state = &mut *self.state();
        let mut found = Stamps::new();
        for path in state.inputs.union(&state.earlier) {
            look_at(path, false, &mut found);
        }
        for path in others {
            look_at(path, true, &mut found);
        }
        let mut changed = Vec::new();
        for (path, stamp) in &found {
            match state.seen.remove(path) {
                Some(old) if old == *stamp || old.is_none() || stamp.is_none() => {}
                _ => changed.push((stamp.and_then(|stamp| stamp.modified), path.clone())),
            }
        }
        let unseen = std::mem::replace(&mut state.seen, found).into_keys();
        changed.extend(
            unseen
                .filter(|path| !path.exists())
                .map(|gone| (None, gone)),
        );
        changed.retain(|(_, path)| !state.outputs.iter().any(|own| path.starts_with(own)));
        changed.sort();
        changed.into_iter().map(|(_, path)| path).collect()
    }
}

fn look_at(path: &Path, with_contents: bool, found: &mut Stamps) {
    match path.metadata() {
        Ok(file) if file.is_dir() => {
            for path in cases::files_in(path) {
                let file = with_contents.then(|| path.metadata().ok()).flatten();
                let stamp = found.entry(path).or_default();
                *stamp = stamp.or(file.as_ref().map(Stamp::of));
            }
        }
        Ok(file) => drop(found.insert(path.to_owned(), Some(Stamp::of(&file)))),
        Err(_) => {}
    }
}

/// One spelling for all ways to reach a file's folder. The file itself may be a link, or absent.
fn real(path: &Path) -> PathBuf {
    let path = files::absolute(path);
    let in_real_folder = || {
        Some(
            dunce::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    in_real_folder().unwrap_or(path)
}

/// Each run of words that ends as a file's name does, since a path may have spaces.
fn possible_paths(line: &str) -> impl Iterator<Item = &str> {
    /// Bounds the work on a long line of quoted source.
    const MAX_WORDS: usize = 60;
    let gaps = line
        .match_indices([' ', '`', ':', ',', ';'])
        .map(|(at, _)| at);
    let ends: Vec<usize> = gaps.take(MAX_WORDS).chain([line.len()]).collect();
    let starts: Vec<usize> = [0]
        .into_iter()
        .chain(ends.iter().map(|end| end + 1))
        .collect();
    let runs = (ends.into_iter().enumerate()).flat_map(move |(index, end)| {
        let run = |&start: &usize| &line[start..end];
        starts[..=index].iter().map(run).collect::<Vec<_>>()
    });
    runs.filter(|run| {
        run.rsplit(' ')
            .next()
            .is_some_and(|last| last.contains('.'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_may_name_a_path_with_spaces() {
        for (line, path) in [
            ("my lib/é 1.rs:3:9: expected `;`", "my lib/é 1.rs"),
            ("cannot read C:\\a b\\c.toml: line 2", "C:\\a b\\c.toml"),
            ("neither `a b/c.rs` nor `a b/c/mod.rs`", "a b/c/mod.rs"),
        ] {
            assert!(possible_paths(line).any(|found| found == path), "{line}");
        }
    }
}
