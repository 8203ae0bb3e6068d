//! Writes a problem's folder, and keeps the checksums that tell received files from edited ones.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{address, names};
use crate::cases::companion::{MAX_JSON, MAX_TESTS, Test};
use crate::cases::received::{DESCRIPTION, Description, RECEIPT};
use crate::{display, files};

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
    files: BTreeMap<String, String>,
}

impl Receipt {
    pub fn new(Description { title, url, .. }: &Description, group: Option<&str>) -> Self {
        let address = url.iter().find_map(|url| url.splitn(2, "://").last());
        let address = address.unwrap_or_default().replace(' ', "%20");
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

    /// Writes the description, the samples and this receipt into the problem's folder.
    pub fn store(&mut self, folder: &Path, description: &str, tests: &[Test]) -> Result<()> {
        fs::create_dir_all(folder).with_context(|| files::cannot_write(folder))?;
        self.files = Self::read(folder).map(|old| old.files).unwrap_or_default();
        // A sample that the user deleted stays deleted, but the description is needed.
        if !folder.join(DESCRIPTION).exists() {
            self.files.remove(DESCRIPTION);
        }
        self.update(folder, &[(DESCRIPTION, Some(description))])?;
        // A sample that is on record but is not sent now was withdrawn.
        for index in 0..MAX_TESTS {
            let [input, output] = ["in", "out"].map(|kind| format!("sample-{}.{kind}", index + 1));
            if let Some(test) = tests.get(index) {
                let answer = test.output.as_deref();
                self.update(folder, &[(&input, Some(&test.input)), (&output, answer)])?;
            } else if self.files.contains_key(&input) {
                self.update(folder, &[(&input, None), (&output, None)])?;
            }
        }
        files::write_atomically(&folder.join(RECEIPT), serde_json::to_vec(self)?)
    }

    /// Writes files that belong together, and removes those with no text. If the user has edited
    /// or deleted one, it changes none of them and warns.
    fn update(&mut self, folder: &Path, unit: &[(&str, Option<&str>)]) -> Result<()> {
        let checksum = |name: &str| {
            let path = folder.join(name);
            let is_there = path.symlink_metadata().is_ok();
            is_there.then(|| fs::read(&path).map(files::sha256).unwrap_or_default())
        };
        let differs = |name, text: Option<&str>| checksum(name) != text.map(files::sha256);
        for &(name, text) in unit {
            if differs(name, text) && checksum(name).as_ref() != self.files.get(name) {
                let though = (unit[0].1).map_or(", though the judge withdrew it", |_| "");
                let path = folder.join(name).display().to_string();
                display::warn(&format!("{path} was changed here, and stays so{though}"));
                return Ok(());
            }
        }
        for &(name, text) in unit {
            let path = folder.join(name);
            match text {
                _ if !differs(name, text) => {}
                Some(text) => files::write_atomically(&path, text)?,
                None => fs::remove_file(&path).with_context(|| files::cannot_write(&path))?,
            }
            self.files.remove(name);
            (self.files).extend(text.map(|text| (name.to_owned(), files::sha256(text))));
        }
        Ok(())
    }
}
