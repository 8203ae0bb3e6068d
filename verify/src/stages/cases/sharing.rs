//! Keeps another problem's cases from a solution, in a folder such as `test/` that both would find.

use std::path::Path;

use anyhow::{Context, Result, bail};

use super::Suite;
use super::formats::{self, Request};
use super::home::Home;

/// Sub-folders that group one problem's cases.
const GROUPS: [&str; 4] = ["sample", "samples", "secret", "test"];

/// The names of a solution and of the programs beside it, in lower case.
struct Names {
    own: Vec<String>,
    others: Vec<String>,
}

/// All the cases in `folder` if nothing says that it is shared, else those named after the solution.
pub(super) fn own_part(folder: &Path, home: &Home, request: &Request) -> Result<Option<Suite>> {
    let Some(above) = folder.parent().filter(|_| folder.is_dir()) else {
        return Ok(None);
    };
    let (shown, own) = (folder.display(), &home.names[0]);
    let refusal = format!(
        "{shown} is not taken for `{own}` (keep its cases in {}, or name them with --cases)",
        folder.join(own).display()
    );
    let mut suite = formats::read(folder, request).context(refusal.clone())?;
    if suite.cases.is_empty() {
        return Ok(None);
    }
    let lower = |names: &[String]| names.iter().map(|name| name.to_lowercase()).collect();
    let names = Names {
        own: lower(&home.names),
        others: lower(&home.neighbours(above)),
    };
    let cases: Vec<&str> = suite.cases.iter().map(|case| &*case.name).collect();
    if let Some(doubt) = names.doubt(&cases) {
        let (kept, left): (Vec<&str>, _) = cases.iter().partition(|case| names.is_own(case));
        if kept.is_empty() {
            bail!("{refusal}: {doubt}");
        } else if !left.is_empty() {
            let left = left.join(", ");
            suite.warnings.push(format!(
                "not run, in {shown}, as they are not named after `{own}`: {left}"
            ));
        }
        suite.cases.retain(|case| names.is_own(&case.name));
    }
    Ok(Some(suite))
}

impl Names {
    /// Why the cases may not all be the solution's.
    fn doubt(&self, cases: &[&str]) -> Option<String> {
        let is_lettered = self.own.iter().any(|name| is_label(name));
        let mut rivals = self.others.iter().filter(|name| is_label(name));
        // `brute.rs` beside `a.rs` alone solves the same problem.
        if let Some(rival) = rivals.nth(usize::from(!is_lettered)) {
            return Some(format!("`{rival}` would take the same cases"));
        }
        let has_own = cases.iter().any(|case| self.is_own(case));
        let is_foreign = |case: &&&str| {
            let first = case.split(['/', '_', '-', '.']).next().unwrap_or_default();
            // `c1` may well be case 1, unless there is also an `a1` for `a.rs`.
            let is_numbered = first == **case && case.len() == 2 && !has_own;
            let has_letter = is_label(first) && (case.contains('/') || is_lettered && !is_numbered);
            !self.is_own(case) && (has_letter || self.owner(case).is_some())
        };
        if let Some(case) = cases.iter().find(is_foreign) {
            return Some(format!("the case {case} is named after another problem"));
        }
        let is_general =
            |case: &&str| (case.split_once('/')).is_none_or(|(top, _)| GROUPS.contains(&top));
        (!cases.iter().any(is_general)).then(|| "its sub-folders may be other problems'".to_owned())
    }

    fn is_own(&self, case: &str) -> bool {
        self.owner(case).is_some_and(|name| self.own.contains(name))
    }

    /// The longest name that the case's starts with, as `a` does in `a_1`, `a/1` and `a1`.
    fn owner(&self, case: &str) -> Option<&String> {
        let case = case.to_lowercase();
        let starts = |name: &&String| {
            let goes_on = match name.ends_with(|last: char| last.is_ascii_digit()) {
                true => char::is_alphanumeric,
                false => char::is_alphabetic,
            };
            case.strip_prefix(*name)
                .is_some_and(|rest| !rest.starts_with(goes_on))
        };
        let names = self.others.iter().chain(&self.own);
        names.filter(starts).max_by_key(|name| name.len())
    }
}

/// Whether a name is like a problem's letter in a contest: `b`, `C2` or `abc300_d`.
fn is_label(name: &str) -> bool {
    let (contest, last) = name.rsplit_once(['_', '-']).unwrap_or(("0", name));
    let last = last.to_ascii_lowercase().into_bytes();
    let is_letter = matches!(last[..], [b'a'..=b'p'] | [b'a'..=b'p', b'1'..=b'9']);
    is_letter && contest.ends_with(|symbol: char| symbol.is_ascii_digit())
}
