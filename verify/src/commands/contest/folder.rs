//! The solutions in a contest's folder, and the files that belong to each.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::cases::received::{Description, STORE};
use crate::commands::receive::{Store, TEMPLATE_FILE};
use crate::{cases, files};

/// `stress` saves a solution's cases in a folder with this before the solution's name.
const STRESS: &str = "stress-";

/// A solution's file.
pub(super) struct Problem {
    pub file: PathBuf,
    pub name: String,
    /// `None` for a solution that has no folder among the received problems.
    pub title: Option<String>,
    pub saved: Option<SystemTime>,
}

/// Its paths are canonical, like those that the watch reports.
pub(super) struct Folder {
    root: PathBuf,
    solutions: PathBuf,
}

impl Folder {
    pub fn new(store: &Store) -> Self {
        let root = dunce::canonicalize(store.root.join(".")).unwrap_or_default();
        let inner = store.solutions.strip_prefix(&store.root);
        let solutions = root.join(inner.unwrap_or(&store.solutions));
        Self { root, solutions }
    }

    /// All that is watched, whichever solution is the current one.
    pub fn paths(&self) -> Vec<PathBuf> {
        let mut paths = files::list(&self.root).unwrap_or_default();
        paths.retain(|path| files::name(path).starts_with(STRESS));
        paths.extend(cases::PLACES.map(|place| self.root.join(place)));
        paths.extend(self.sources());
        paths
    }

    /// The Rust files that may be solutions.
    fn sources(&self) -> Vec<PathBuf> {
        let mut paths = files::list(&self.solutions).unwrap_or_default();
        if self.solutions != self.root {
            for folder in paths.iter_mut().filter(|path| path.is_dir()) {
                folder.push("main.rs");
            }
            paths.push(self.root.join("src").join("main.rs"));
        }
        let template = self.root.join(TEMPLATE_FILE);
        paths.retain(|path| files::extension(path) == "rs" && *path != template);
        paths
    }

    /// The solutions of received problems, and any other file with a `main`.
    pub fn problems(&self) -> Vec<Problem> {
        let problem = |file: PathBuf| {
            let saved = file.metadata().ok()?.modified().ok();
            let name = cases::name_of(&file);
            let stored = self.root.join(STORE).join(&name);
            let description = Description::read(&stored).ok().flatten();
            let title = description.map(|description| description.title);
            let title = title.or(stored.is_dir().then(String::new));
            let has_main = |text: Vec<u8>| String::from_utf8_lossy(&text).contains("fn main");
            (title.is_some() || files::read_clean(&file).is_ok_and(has_main)).then_some(Problem {
                saved,
                file,
                name,
                title,
            })
        };
        self.sources().into_iter().filter_map(problem).collect()
    }

    /// The problem whose solution `path` is, or under whose name it is kept with the cases.
    pub fn owner<'a>(&self, path: &Path, problems: &'a [Problem]) -> Option<&'a Problem> {
        let name = self.name_in(path);
        let is_owner = |problem: &&Problem| problem.file == path || name == Some(&*problem.name);
        problems.iter().find(is_owner)
    }

    /// `a` for `testcases/a/1.in`, `test/a.yml`, `.cph/.a.rs_HASH.prob` and `stress-a/1.in`.
    fn name_in<'a>(&self, path: &'a Path) -> Option<&'a str> {
        let mut parts = path.strip_prefix(&self.root).ok()?.iter();
        let (first, second) = (parts.next()?.to_str()?, parts.next()?.to_str()?);
        match (cases::PLACES.contains(&first), parts.next()) {
            (true, Some(_)) => Some(second),
            (true, None) => second.split('.').find(|part| !part.is_empty()),
            (false, _) => first.strip_prefix(STRESS),
        }
    }
}
