//! Copies a bundle, and remembers what it was, so that the wrong one is not pasted.

use std::path::{Path, PathBuf};

use anstyle::Style;
use anyhow::{Result, anyhow};
use polyroll_bundle::internal;

use crate::commands::verify::{Outcome, Round};
use crate::{cases, display};

#[derive(Default)]
pub(super) struct Clipboard(Option<Copied>);

struct Copied {
    file: PathBuf,
    text: String,
    outcome: Outcome,
    /// Whether something was saved for this solution since, which may have changed its bundle.
    is_outdated: bool,
    /// A terminal that is asked to copy does not say whether it did.
    is_certain: bool,
}

impl Clipboard {
    pub fn copy(&mut self, file: &Path, text: &str, outcome: Outcome) -> Result<()> {
        let how = internal::copy(text).map_err(|why| anyhow!(why))?;
        self.0 = Some(Copied {
            file: file.to_owned(),
            text: text.to_owned(),
            outcome,
            is_outdated: false,
            is_certain: how.starts_with("copied"),
        });
        Ok(())
    }

    /// Notes that `file` was saved, or is judged again.
    pub fn outdate(&mut self, file: &Path) {
        if let Some(copied) = &mut self.0 {
            copied.is_outdated |= copied.file == file;
        }
    }

    /// Takes the round's verdict if it judged the text that was copied, as after a new case.
    pub fn relabel(&mut self, file: &Path, round: &Round) {
        if let Some(copied) = &mut self.0
            && (&*copied.file, Some(&copied.text)) == (file, round.text.as_ref())
        {
            (copied.outcome, copied.is_outdated) = (round.outcome(), false);
        }
    }

    /// Says what the clipboard holds. The line is green only for the current solution's last save.
    pub fn line(&self, current: Option<&Path>) -> (String, Style) {
        let Some(copied) = &self.0 else {
            return ("Clipboard: nothing copied yet".to_owned(), Style::new());
        };
        let name = |file| display::printable(&cases::name_of(file)) + ".rs";
        let other = current.filter(|&current| current != copied.file);
        let mut line = format!("Clipboard: {} ({})", name(&copied.file), copied.outcome);
        if copied.is_outdated {
            line += " from before the last save";
        }
        line.extend(other.map(|other| format!(", not {}", name(other))));
        if !copied.is_certain {
            line += ", if the terminal allows OSC 52";
        }
        match other.is_some() || copied.is_outdated {
            true => (line, Outcome::NotJudged.style()),
            false => (line, copied.outcome.style()),
        }
    }
}
