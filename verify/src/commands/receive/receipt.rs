//! The record by which files that were received are told from files that the user has edited.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{address, names};
use crate::cases::companion::MAX_JSON;
use crate::cases::received::{Description, RECEIPT};
use crate::files;

const VERSION: u32 = 1;

/// What was last written into a problem's folder.
#[derive(Serialize, Deserialize)]
pub(super) struct Receipt {
    version: u32,
    /// The problem's address, a space, and its letter or title.
    problem: String,
    /// What the judge calls the contest, for an address that does not name it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    group: Option<String>,
    /// The checksum of each file, by name.
    pub files: BTreeMap<String, String>,
}

impl Receipt {
    pub fn new(Description { title, url, .. }: &Description, group: Option<&str>) -> Self {
        let address = address::of_url(url.as_deref().unwrap_or_default()).replace(' ', "%20");
        let label = names::label(title).filter(|_| url.is_some());
        Self {
            version: VERSION,
            problem: format!("{address} {}", label.as_ref().unwrap_or(title)),
            group: group.map(str::to_owned),
            files: BTreeMap::new(),
        }
    }

    /// If the record is lost, every file that is there counts as the user's.
    pub fn read(folder: &Path) -> Option<Self> {
        let text = files::read_text_within(&folder.join(RECEIPT), MAX_JSON).ok();
        let receipt = text.and_then(|text| serde_json::from_str::<Self>(&text).ok());
        let described = || Some(Self::new(&Description::read(folder).ok()??, None));
        (receipt.filter(|receipt| receipt.version == VERSION)).or_else(described)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        files::write_atomically(&folder.join(RECEIPT), serde_json::to_vec(self)?)
    }

    pub fn address_and_label(&self) -> (&str, &str) {
        self.problem.split_once(' ').unwrap_or_default()
    }

    pub fn identity(&self) -> String {
        let (address, label) = self.address_and_label();
        address::identity(address, label)
    }

    pub fn contest(&self) -> Option<&str> {
        // The extension sends "JUDGE - CONTEST".
        let group = self.group.as_deref();
        let named = group.map(|group| group.split_once(" - ").map_or(group, |(_, name)| name));
        address::contest(self.address_and_label().0).or(named)
    }

    /// Writes files that belong together, and removes those with no text. If the user has edited
    /// or deleted one, it changes none and returns that one.
    pub fn update(
        &mut self,
        folder: &Path,
        unit: &[(String, Option<&str>)],
    ) -> Result<Option<PathBuf>> {
        let mut changes = Vec::new();
        for (name, text) in unit {
            let path = folder.join(name);
            let is_there = path.symlink_metadata().is_ok();
            let found = is_there.then(|| fs::read(&path).map(files::sha256).unwrap_or_default());
            let wanted = text.map(files::sha256);
            if found != wanted {
                if found.as_ref() != self.files.get(name) {
                    return Ok(Some(path));
                }
                changes.push((path, text));
            }
        }
        for (path, text) in changes {
            match text {
                Some(text) => files::write_atomically(&path, text)?,
                None => fs::remove_file(&path).with_context(|| files::cannot_write(&path))?,
            }
        }
        for (name, text) in unit {
            match text {
                Some(text) => self.files.insert(name.clone(), files::sha256(text)),
                None => self.files.remove(name),
            };
        }
        Ok(None)
    }
}
