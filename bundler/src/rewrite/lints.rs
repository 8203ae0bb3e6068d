//! Lint levels and limits that held for a whole crate, and must now hold in the bundle.

use std::collections::BTreeSet;

use super::callers::MacroCalls;
use crate::edition::newly_denied;
use crate::index::Program;
use crate::locate::{Crate, Origin, SOLUTION};
use crate::syntax::{Token, Tokens, literal};

/// Lints that are errors by default. Published code may raise them unnoticed, since cargo caps the lints
/// of a dependency.
const CAPPED: &[&str] = &["future_incompatible", "overflowing_literals"];
const CAPPED_IF_UNSAFE: &[&str] = &["dangerous_implicit_autorefs", "invalid_reference_casting"];

/// The lints to allow in all inlined code, including those that a failed check has `found`.
///
/// `crates` begins with the solution, whose stricter lints must not apply to the others.
pub fn allowed(
    program: &Program,
    crates: &[&[Token]],
    found: &BTreeSet<String>,
) -> BTreeSet<String> {
    let mut lints = found.clone();
    let solution = crates[0];
    for bracket in crate_attributes(solution) {
        if matches!(solution.text(bracket + 1), "deny" | "forbid") {
            let names = solution.arguments(bracket + 2).into_iter();
            let names = names.filter(|name| solution.text(name.start) != "reason");
            lints.extend(names.map(|name| solution.source(name)));
        }
    }
    let denied = crates
        .iter()
        .filter_map(|tokens| newly_denied(tokens, program.edition));
    lints.extend(denied.map(str::to_owned));
    lints.remove("warnings");
    lints
}

/// The attribute that keeps the inlined code of `krate` quiet.
pub fn allowance(allowed: &BTreeSet<String>, krate: &Crate, tokens: &[Token]) -> String {
    let mut lints: BTreeSet<_> = allowed.iter().map(String::as_str).collect();
    // polyroll raises none of these lints, so its bundles are spared the bytes.
    if krate.origin != Origin::Own && krate.package != "polyroll" {
        lints.extend(CAPPED);
        if tokens.has("unsafe") {
            lints.extend(CAPPED_IF_UNSAFE);
        }
    }
    let lints: String = lints.iter().flat_map(|lint| [", ", lint]).collect();
    format!("#[allow(warnings{lints})]")
}

/// The attributes that the bundle's root needs. `crates` begins with the solution.
pub fn preamble(
    program: &Program,
    crates: &[&[Token]],
    calls: &MacroCalls,
    found: &BTreeSet<String>,
) -> String {
    let mut lints: BTreeSet<_> = found.iter().map(String::as_str).collect();
    if program.crates[SOLUTION].edition != program.edition {
        lints.extend(newly_denied(crates[0], program.edition));
    }
    if calls.needs_final_semicolon(crates[0]) {
        lints.insert("semicolon_in_expressions_from_macros");
    }
    let mut text: String = lints
        .iter()
        .flat_map(|lint| ["#![allow(", lint, ")] "])
        .collect();
    let highest = crates.iter().filter_map(|code| recursion_limit(code)).max();
    if let (None, Some(limit @ 129..)) = (recursion_limit(crates[0]), highest) {
        text += &format!("#![recursion_limit = \"{limit}\"] ");
    }
    text
}

/// The `[` of each attribute of the crate itself.
fn crate_attributes(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let end = tokens.after_inner_attributes(0);
    let top = tokens.siblings(0).take_while(move |&index| index < end);
    top.filter(|&index| tokens.text(index) == "[")
}

fn recursion_limit(tokens: &[Token]) -> Option<usize> {
    let bracket = crate_attributes(tokens).find(|&i| tokens.text(i + 1) == "recursion_limit")?;
    literal::string_at(tokens, bracket + 3)?.parse().ok()
}
