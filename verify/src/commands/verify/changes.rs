//! Finds out which files were saved, by looking at them many times a second.
//!
//! Unlike events from the system, this also works on WSL's `/mnt/c` and on network drives, and for
//! files that are not there yet or that an editor replaces by renaming.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::args::VerifyArgs;
use crate::cases;
use crate::files::{self, Stamp, stamp_of};

/// The files that are watched. A round adds to them on one thread while another looks for changes.
#[derive(Default)]
pub(crate) struct Watched(Mutex<State>);

#[derive(Default)]
struct State {
    /// The solutions that the latest round judges.
    targets: Vec<PathBuf>,
    /// What the latest round has read. For a folder only the names of its files count, not their
    /// contents, since the user may send this program's output to one of them.
    inputs: BTreeSet<PathBuf>,
    /// The inputs of earlier rounds, until a round gets far enough to know all of its own.
    earlier: BTreeSet<PathBuf>,
    /// What a round writes itself.
    outputs: Vec<PathBuf>,
    /// When the latest round began. `None` in a single run, which watches nothing.
    start: Option<SystemTime>,
    /// The files as they were at the latest poll.
    seen: Stamps,
}

/// The files that exist. One whose contents do not matter has no stamp.
type Stamps = BTreeMap<PathBuf, Option<Stamp>>;

impl Watched {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin_round(&self, args: &VerifyArgs, cache: &Path) {
        let state = &mut *self.state();
        state.earlier.append(&mut state.inputs);
        // A solution that was judged before must not pass for a module or checker of this one.
        if std::mem::replace(&mut state.targets, args.targets.clone()) != args.targets {
            state.earlier.clear();
        }
        let outputs = [cache].into_iter().chain(args.json.as_deref());
        state.outputs = outputs.map(real).collect();
        state.start = Some(SystemTime::now());
    }

    pub fn forget_earlier_rounds(&self) {
        self.state().earlier.clear();
    }

    /// Watches these files and folders, which need not exist yet.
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
            if state.seen.get(&path).is_some_and(Option::is_some) {
                continue;
            }
            // A file that was saved during the round may have been read before the save. Leaving
            // it out of `seen` starts another round. Cargo itself writes the lock file.
            let modified = stamp.and_then(|(modified, ..)| modified);
            let is_late = modified.is_some_and(|time| this_round.contains(&time));
            match is_late && !path.ends_with("Cargo.lock") {
                true => state.seen.remove(&path),
                false => state.seen.insert(path, stamp),
            };
        }
    }

    /// Watches the files that an error's message names, since a round that fails has no list of them.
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

    /// The files that were made, changed or removed since the last call, oldest change first.
    /// `others` are polled as well, and in their folders the contents of the files count too.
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
                _ => changed.push((*stamp, path.clone())),
            }
        }
        let unseen = std::mem::replace(&mut state.seen, found).into_keys();
        let gone = unseen.filter(|path| !path.exists());
        changed.extend(gone.map(|path| (None, path)));
        changed.retain(|(_, path)| !state.outputs.iter().any(|own| path.starts_with(own)));
        changed.sort();
        changed.into_iter().map(|(_, path)| path).collect()
    }
}

/// Adds to `found` the file at `path`, or the files below it.
fn look_at(path: &Path, with_contents: bool, found: &mut Stamps) {
    match path.metadata() {
        Ok(file) if file.is_dir() => {
            for path in cases::files_in(path) {
                let file = with_contents.then(|| path.metadata().ok()).flatten();
                let stamp = found.entry(path).or_default();
                *stamp = stamp.or(file.as_ref().map(stamp_of));
            }
        }
        Ok(file) => drop(found.insert(path.to_owned(), Some(stamp_of(&file)))),
        Err(_) => {}
    }
}

/// One spelling for all ways to reach a file's folder. The file itself may be a link, or absent.
fn real(path: &Path) -> PathBuf {
    let path = files::absolute(path);
    let folder = path.parent().and_then(|dir| dunce::canonicalize(dir).ok());
    (folder.zip(path.file_name())).map_or(path.clone(), |(folder, name)| folder.join(name))
}

/// Each run of words whose last word has a dot, as a file's name does. A path may have spaces.
fn possible_paths(line: &str) -> Vec<&str> {
    /// Bounds the work on a long line of quoted source.
    const MAX_WORDS: usize = 60;
    let gaps = line.match_indices([' ', '`', ':', ',', ';']);
    let (mut starts, mut paths) = (vec![0], Vec::new());
    for end in gaps.map(|(at, _)| at).take(MAX_WORDS).chain([line.len()]) {
        if line[starts[starts.len() - 1]..end].contains('.') {
            paths.extend(starts.iter().map(|&start| &line[start..end]));
        }
        starts.push(end + 1);
    }
    paths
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
            assert!(possible_paths(line).contains(&path), "{line}");
        }
    }
}
