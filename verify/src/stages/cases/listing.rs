//! Lists all that is below a folder of cases, so that each file is either run or named.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::{cannot_read, extension};

pub(super) const MAX_DEPTH: usize = 32;
pub(super) const MAX_FILES: usize = 100_000;
/// A warning gives a sub-folder's name in place of more files than this.
const NAMED_PER_FOLDER: usize = 100;

/// What systems and git leave in folders. Nobody takes these for cases.
const LITTER: [&str; 8] = [
    ".DS_Store",
    "__MACOSX",
    "Thumbs.db",
    "desktop.ini",
    ".git",
    ".gitattributes",
    ".gitignore",
    ".gitkeep",
];

pub(super) fn is_litter(name: &str) -> bool {
    LITTER.contains(&name) || name.starts_with("._") || is_editors(name)
}

/// Whether it is an editor's swap file, lock or backup.
fn is_editors(name: &str) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    // Vim goes on to `.swo`, `.swn` and so forth.
    let is_vims = name.starts_with('.') && matches!(extension.as_bytes(), [b's', b'w', _]);
    let is_emacs = name.starts_with(".#") || name.starts_with('#') && name.ends_with('#');
    let is_swap = matches!(extension, "swp" | "kate-swp" | "crswap");
    let backups = ["~", "___jb_tmp___", "___jb_old___"];
    is_vims || is_emacs || is_swap || backups.iter().any(|ending| name.ends_with(ending))
}

/// The files below `folder` that are not litter or hidden, and cph's, which are all hidden.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let Listing { files, unused, .. } = Listing::of(folder).unwrap_or_default();
    let of_cph = unused.into_iter().filter(|path| extension(path) == "prob");
    let all = files.into_iter().chain(of_cph);
    all.map(|path| folder.join(path)).collect()
}

/// The files below `root` that are not yet accounted for, with paths relative to it.
#[derive(Clone, Default)]
pub(super) struct Listing {
    pub root: PathBuf,
    /// Sorted. These may be cases.
    pub files: Vec<PathBuf>,
    /// Files and folders that are not run.
    pub unused: Vec<PathBuf>,
}

impl Listing {
    pub fn of(root: &Path) -> Result<Self> {
        let mut listing = Self {
            root: root.to_owned(),
            ..Self::default()
        };
        listing.enter(root, &mut Vec::new())?;
        listing.files.sort();
        Ok(listing)
    }

    /// `above` holds the real paths of the folders on the way here, to which a link may lead back.
    fn enter(&mut self, folder: &Path, above: &mut Vec<PathBuf>) -> Result<()> {
        ensure!(
            above.len() < MAX_DEPTH,
            "{} is more than {MAX_DEPTH} folders deep; name a folder nearer to the cases",
            folder.display()
        );
        above.push(folder.canonicalize().with_context(|| cannot_read(folder))?);
        for entry in fs::read_dir(folder).with_context(|| cannot_read(folder))? {
            let path = entry.with_context(|| cannot_read(folder))?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if is_litter(&name) {
                continue;
            }
            let relative = path.strip_prefix(&self.root)?.to_owned();
            let is_hidden = name.starts_with('.');
            let leads_back = |real: PathBuf| above.iter().any(|seen| seen.starts_with(&real));
            // The tag marks a build folder, such as cargo's `target`.
            let is_barred =
                || path.join("CACHEDIR.TAG").exists() || path.canonicalize().is_ok_and(leads_back);
            match fs::metadata(&path) {
                _ if is_hidden => self.unused.push(relative),
                Ok(found) if found.is_dir() && !is_barred() => self.enter(&path, above)?,
                Ok(found) if !found.is_file() => self.unused.push(relative),
                // A broken link is an error if it turns out to be a case.
                _ => self.files.push(relative),
            }
            ensure!(
                self.files.len() + self.unused.len() <= MAX_FILES,
                "{} holds more than {MAX_FILES} files; name a folder nearer to the cases",
                self.root.display()
            );
        }
        above.pop();
        Ok(())
    }

    /// Takes out files that the caller accounts for.
    pub fn take(&mut self, wanted: impl Fn(&Path) -> bool) {
        self.files.retain(|file| !wanted(file));
    }

    /// Marks files as not run.
    pub fn set_aside(&mut self, unwanted: impl Fn(&Path) -> bool) {
        let files = self.files.extract_if(.., |file| unwanted(file));
        self.unused.extend(files);
    }

    /// A warning that names every file that was not taken.
    pub fn warning(mut self) -> Option<String> {
        self.unused.append(&mut self.files);
        self.unused.sort();
        let mut by_folder: BTreeMap<&Path, Vec<String>> = BTreeMap::new();
        for path in &self.unused {
            let top = Path::new(path.iter().next()?);
            let names = by_folder.entry(top).or_default();
            names.push(path.display().to_string());
        }
        let describe = |(top, names): (&Path, Vec<String>)| match names.len() {
            ..=NAMED_PER_FOLDER => names.join(", "),
            count => format!("{count} files in {}", top.display()),
        };
        let names: Vec<String> = by_folder.into_iter().map(describe).collect();
        let root = self.root.display();
        (!names.is_empty()).then(|| format!("not run as cases, in {root}: {}", names.join(", ")))
    }
}
