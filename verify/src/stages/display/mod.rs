//! What a person sees of the results.

mod case;
mod replay;
mod table;
mod text;

use std::path::Path;

use anstyle::{AnsiColor, Style};

pub(crate) use case::{case, compile_error, failure, hint, is_short, speaker};
pub(crate) use replay::{Replay, quoted};
pub(crate) use table::{Row, Table, explain};
pub(crate) use text::{fit, paint, width, wrap};

use crate::report::Verdict;
pub(crate) use crate::terminal::{Progress, counted, error, note, printable, say, warn};

/// `None` is for what was not judged.
pub(crate) fn verdict_style(verdict: Option<Verdict>) -> Style {
    let colour = match verdict {
        None => AnsiColor::Yellow,
        Some(Verdict::Accepted) => AnsiColor::Green,
        Some(Verdict::CheckerFailed) => AnsiColor::Magenta,
        Some(_) => AnsiColor::Red,
    };
    colour.on_default().bold()
}

/// The path from the working directory, if it is below that.
pub(crate) fn from_here(path: &Path) -> &Path {
    let here = dunce::canonicalize(".").unwrap_or_default();
    let below = path.strip_prefix(here).or_else(|_| path.strip_prefix("."));
    let is_named = |below: &&Path| below.components().next().is_some();
    below.ok().filter(is_named).unwrap_or(path)
}

/// [`from_here`], for a message.
pub(crate) fn near(path: &Path) -> String {
    printable(&from_here(path).to_string_lossy())
}
