//! What compiles here and not on the judge, whose Rust is stable, may be older and may run on Windows.
//!
//! All of it is found in the finished bundle, so code that was pruned raises nothing.
//!
//! | Found | By | Result |
//! |---|---|---|
//! | `#![feature]`, `std::os::unix` on Windows | [`refusal`] | An error |
//! | Newer functions, types and constants of std | `clippy` | A warning |
//! | Newer imports, macros and re-exports of std | `std_items` | A warning |
//! | Newer syntax | `syntax` | A warning |

pub mod clippy;
mod source;
mod std_items;
mod syntax;

use std::collections::BTreeSet;

use source::Source;

use crate::check::Mapped;
use crate::judge::System;
use crate::locate::Crate;
use crate::syntax::Tokens;
use crate::{Edition, Error, Judge};

const MAX_WARNINGS: usize = 10;

/// The `x` of Rust 1.x.
type Minor = u64;

/// Something in a bundle that Rust before 1.`since` lacks.
struct Need {
    token: usize,
    since: Minor,
    what: String,
}

/// A bundle on its way to a judge.
pub struct Submission<'s> {
    pub mapped: Mapped<'s>,
    pub edition: Edition,
    pub crates: &'s [Crate],
    pub judge: &'s Judge,
}

/// The error for code that the judge is sure to reject.
pub fn refusal(submission: &Submission) -> Option<Error> {
    let Submission { mapped, judge, .. } = submission;
    let is_stable = judge.rust_version().is_none_or(|it| it.pre.is_empty());
    let is_windows = judge.platform.system == System::Windows;
    // Most bundles need not be read again.
    let has = |word| mapped.text.contains(word);
    if !(has("feature") && has("#!") || is_windows && has("os::")) {
        return None;
    }
    let source = Source::read(submission)?;
    let (tokens, name) = (&source.tokens, &judge.name);
    let top = tokens.after_inner_attributes(0);
    let feature = source
        .compiled()
        .find(|&index| is_stable && tokens.spells(index, &["feature", "("]) && index < top);
    if let Some(index) = feature {
        return Some(Error::Source(format!(
            "{}: `#![feature]` needs a nightly compiler, and {name} has a stable one\n\
             help: do without it, or give the judge a `rustc` such as \"1.95.0-nightly\" in polyroll.toml",
            source.place(index)
        )));
    }
    let paths = source.paths().into_iter().filter(|_| is_windows);
    let (path, module) = paths.into_iter().find_map(|path| {
        let modules = ["unix", "fd", "linux", "macos"].into_iter();
        let mut modules = modules.filter(|module| source.leads_through(&path, "os", module));
        modules.next().map(|module| (path, module))
    })?;
    Some(Error::Source(format!(
        "{}: {name} runs on Windows, which has no `std::os::{module}`\n\
         help: use `std::io::stdin()` and `stdout()`, or put this under `#[cfg(unix)]` beside a version for Windows",
        source.place(path.token)
    )))
}

/// Warnings for all that needs a newer Rust than the judge's, clippy's `findings` included.
pub fn too_new(submission: &Submission, findings: &[clippy::Finding]) -> Vec<String> {
    let judge = submission.judge;
    let (Some(version), Some(source)) = (judge.rust_version(), Source::read(submission)) else {
        return Vec::new();
    };
    let has = version.minor;
    let mut needs = syntax::needs(&source);
    needs.extend(std_items::needs(&source));
    needs.extend(findings.iter().filter_map(|it| need_of(it, &source)));
    needs.retain(|need| need.since > has);
    needs.sort_by_key(|need| need.token);

    let warning = |place: &str, what: &str, since: Minor| {
        let has = judge.describe_rust();
        format!("{place}: {what} needs Rust 1.{since}, and {has}")
    };
    let mut warnings = Vec::new();
    if submission.edition >= Edition::E2024 && has < 85 {
        let file = submission.mapped.files[0].display().to_string();
        warnings.push(warning(&file, "edition 2024", 85));
    }
    let mut seen = BTreeSet::new();
    let placed = needs.iter().map(|it| (source.place(it.token), it));
    let distinct = placed.filter(|(place, need)| seen.insert((place.clone(), &need.what)));
    warnings.extend(distinct.map(|(place, need)| warning(&place, &need.what, need.since)));
    if let more @ 2.. = warnings.len().saturating_sub(MAX_WARNINGS) {
        warnings.truncate(MAX_WARNINGS);
        warnings.push(format!("{more} more places need a newer Rust"));
    }
    warnings
}

/// What clippy's `finding` needs. `None` if the judge may not compile that code, or if an older Rust
/// would take the name for a member of a trait in the bundle.
fn need_of(finding: &clippy::Finding, source: &Source) -> Option<Need> {
    let tokens = &source.tokens;
    let span = source.tokens_in(finding.bytes.clone());
    let token = source.item_named_in(span)?;
    let name = tokens.text(token);
    // Where std lacks a method, the call finds the one of that name in the user's own trait.
    let traits = (0..tokens.len()).filter(|&index| tokens.text(index) == "trait");
    let bodies = traits.filter_map(|it| tokens.find(it, &["{"]));
    let mut members = bodies.flat_map(|open| tokens.siblings(open + 1));
    let is_in_own_trait = matches!(tokens.behind(token, 1), "." | "::")
        && members.any(|index| {
            matches!(tokens.text(index), "fn" | "const") && tokens.text(index + 1) == name
        });
    let what = match finding.is_const_call {
        true => format!("`{name}` in constant code"),
        false if is_in_own_trait => return None,
        false => format!("`{name}`"),
    };
    source.is_compiled(token).then_some(Need {
        token,
        since: finding.since,
        what,
    })
}
