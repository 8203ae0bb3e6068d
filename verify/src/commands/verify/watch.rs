//! `--watch`: judges again whenever a file that went into a verdict is saved.
//!
//! It is the files' folders that are watched, since many editors save by renaming a new file over
//! the old one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, ensure};
use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::plan::Task;
use crate::process::interrupt;
use crate::{display, files};

/// One save is several events, and is over when none has come for this long.
const QUIET: Duration = Duration::from_millis(10);
/// How long an editor may take between moving a file away, or emptying it, and writing it anew.
const UNFINISHED: Duration = Duration::from_millis(200);

/// What a verdict was made from.
#[derive(Default)]
pub(super) struct Interests {
    files: BTreeSet<PathBuf>,
    /// Where a new file may be a new case.
    folders: BTreeSet<PathBuf>,
}

impl Interests {
    pub fn add<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) {
        self.files.extend(paths.map(Path::to_owned));
    }

    pub fn add_task(&mut self, task: &Task) {
        self.add(task.inputs().chain(task.suite.source.as_deref()));
        let folders = task.files().filter_map(|file| file.path.parent());
        let folders = folders.chain(task.suite.source.as_deref().filter(|path| path.is_dir()));
        self.folders.extend(folders.map(Path::to_owned));
    }

    /// An error cuts the reading short, but names the file that is to be mended.
    pub fn add_named_in(&mut self, message: &str) {
        let words = message.split_whitespace();
        let words = words.map(|word| word.trim_matches(|c: char| "`,;:".contains(c)));
        let paths = words.map(|word| word.trim_end_matches(|c: char| c == ':' || c.is_numeric()));
        self.add(paths.map(Path::new).filter(|path| path.is_file()));
    }
}

/// Calls `round` at once and after each save, until Ctrl-C.
pub(super) fn watch(
    args: &VerifyArgs,
    cache: &Cache,
    round: impl Fn(&mut Interests) -> Result<bool>,
) -> Result<bool> {
    let (sender, events) = mpsc::channel();
    let mut watch = Watch {
        watcher: notify::recommended_watcher(sender).context("cannot watch for changes")?,
        events,
        watched: BTreeSet::new(),
        interests: Interests::default(),
        own: [cache.root()]
            .into_iter()
            .chain(args.json.as_deref())
            .flat_map(spellings)
            .collect(),
    };
    loop {
        let (start, mut found) = (SystemTime::now(), Interests::default());
        let outcome = round(&mut found);
        interrupt::check()?;
        let is_first = watch.interests.files.is_empty();
        match outcome {
            // No save can mend the command line.
            Err(error) if is_first && (found.files.is_empty() || is_usage(&error)) => {
                return Err(error);
            }
            Err(error) => {
                let message = format!("{error:#}");
                display::error(&message);
                found.add_named_in(&message);
                found
                    .folders
                    .extend(args.cases.clone().filter(|path| path.is_dir()));
                found.add(args.cases.as_deref().into_iter());
            }
            Ok(_) => {}
        }
        let missed = watch.extend(found, start)?;
        ensure!(
            !watch.interests.files.is_empty(),
            "--watch needs a solution of yours: a FILE or --bin NAME"
        );
        display::note("watching for changes; Ctrl-C ends");
        let changed = match missed {
            Some(path) => path,
            None => watch.next_change()?,
        };
        display::note(&format!("\n---- {} changed ----", display::near(&changed)));
    }
}

fn is_usage(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(polyroll_bundle::Error::Usage(_)))
}

struct Watch {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    watched: BTreeSet<PathBuf>,
    /// Those of all rounds, in the spelling that events have.
    interests: Interests,
    /// What a round writes itself.
    own: Vec<PathBuf>,
}

impl Watch {
    /// Returns a file that was saved after `start`, but before its folder was watched.
    fn extend(&mut self, found: Interests, start: SystemTime) -> Result<Option<PathBuf>> {
        let is_users = |path: &PathBuf| !self.own.iter().any(|own| path.starts_with(own));
        let files = found.files.iter().flat_map(|path| spellings(path));
        let files: Vec<_> = files.filter(is_users).collect();
        let folders = found.folders.iter().flat_map(|path| path.canonicalize());
        let folders: Vec<_> = folders.filter(is_users).collect();

        let parents = files
            .iter()
            .filter_map(|path| Some(path.parent()?.to_owned()));
        let wanted: BTreeSet<_> = parents.chain(folders.clone()).collect();
        // Each time, since a folder may have been removed and made again.
        for folder in wanted.iter().filter(|folder| folder.is_dir()) {
            let added = self.watcher.watch(folder, RecursiveMode::NonRecursive);
            added.with_context(|| format!("cannot watch {}", folder.display()))?;
        }
        let was_missed = |path: &&PathBuf| {
            let saved = path.metadata().and_then(|file| file.modified());
            let is_new = path
                .parent()
                .is_some_and(|folder| !self.watched.contains(folder));
            // Cargo writes the lock file when it first reads a project.
            is_new
                && path.is_file()
                && !path.ends_with("Cargo.lock")
                && saved.is_ok_and(|saved| saved > start)
        };
        let missed = files.iter().find(was_missed).cloned();
        self.watched.extend(wanted);
        self.interests.files.extend(files);
        self.interests.folders.extend(folders);
        Ok(missed)
    }

    fn next_change(&self) -> Result<PathBuf> {
        let changed = loop {
            interrupt::check()?;
            if let Some(path) = self.change_within(Duration::from_millis(50)) {
                break path;
            }
        };
        let pause = || match changed.metadata() {
            Ok(file) if file.len() > 0 => QUIET,
            _ => UNFINISHED,
        };
        while self.change_within(pause()).is_some() {
            interrupt::check()?;
        }
        Ok(changed)
    }

    fn change_within(&self, time: Duration) -> Option<PathBuf> {
        let deadline = Instant::now() + time;
        loop {
            let left = deadline.checked_duration_since(Instant::now())?;
            let Ok(event) = self.events.recv_timeout(left).ok()? else {
                continue;
            };
            if event.need_rescan() {
                return self.interests.files.first().cloned();
            }
            let mut paths = event.paths.into_iter();
            if let Some(path) = paths.find(|path| self.counts(event.kind, path)) {
                return Some(path);
            }
        }
    }

    fn counts(&self, kind: EventKind, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // Swap files and backups; Vim also makes and removes a file `4913`.
        let is_litter = name.starts_with(['.', '#']) || name.ends_with('~') || !path.exists();
        let is_among_cases = path
            .parent()
            .is_some_and(|folder| self.interests.folders.contains(folder));
        let is_new_case = is_among_cases && !is_litter && !self.own.iter().any(|own| own == path);
        match kind {
            EventKind::Access(_) => false,
            EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_)) if is_new_case => true,
            // Some systems call a folder modified whenever a file in it is.
            EventKind::Modify(_) if self.interests.folders.contains(path) => false,
            _ => self.interests.files.contains(path),
        }
    }
}

/// The path in its real folder and, if it is a link, the file that it leads to.
fn spellings(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let path = files::absolute(path);
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    in_folder().into_iter().chain(path.canonicalize())
}
