//! What a person sees of the results.

mod case;
mod replay;
mod table;

use std::env;
use std::path::Path;

use anstyle::{AnsiColor, Style};

pub(crate) use case::{case, compile_error, failure, hint, is_short};
pub(crate) use replay::Replay;
pub(crate) use table::{Row, Table, explain};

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
pub(crate) fn near(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    let below = path.strip_prefix(here).or_else(|_| path.strip_prefix("."));
    let below = below
        .ok()
        .filter(|below| below.components().next().is_some());
    printable(&below.unwrap_or(path).to_string_lossy())
}
