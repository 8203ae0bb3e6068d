//! Attributes and visibility of inlined code.

use super::Pass;
use crate::syntax::Tokens;

/// These only document code or tune warnings.
const DROPPED: &[&str] = &[
    "doc",
    "deny",
    "forbid",
    "warn",
    "must_use",
    "deprecated",
    "diagnostic",
    "rustfmt",
    "clippy",
];

/// Drops needless attributes and narrows `pub(crate)`. `module` is the name of the crate's module
/// in the bundle; `None` for the solution.
pub fn tidy(pass: &mut Pass, module: Option<&str>, allow: &str) {
    let tokens = pass.tokens;
    let matches_visibility = tokens
        .positions(&["crate"])
        .any(|it| pass.zones[it].matcher);
    let mut module_ends = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let zone = pass.zones[index];
        module_ends.pop_if(|end| *end < index);
        if !zone.is_code() {
            continue;
        }
        if token.text == "mod" && tokens.text(index + 2) == "{" {
            module_ends.push(tokens.partner(index + 2));
            if token.verbatim && !tokens[index + 2].verbatim {
                pass.edits
                    .before(tokens.item_start(index), &format!("{allow} "));
            }
        }
        if let Some(bracket) = tokens.attribute_at(index) {
            let is_inner = bracket == index + 2;
            let is_crate_level =
                is_inner && module.is_some() && index < tokens.after_inner_attributes(0);
            if token.verbatim {
                // Under `forbid`, the `#[allow]` on an inlined crate would be an error.
                if is_inner && tokens.text(bracket + 1) == "forbid" {
                    pass.edits.set(bracket + 1, "deny");
                }
            } else if is_crate_level && !matches!(tokens.text(bracket + 1), "cfg" | "allow")
                || is_dropped(pass, bracket)
            {
                pass.edits.remove(index..tokens.skip(bracket));
            }
        }
        // Left as it is, `pub(crate)` would offer private names and methods to the solution.
        if let Some(module) = module
            && tokens.spells(index, &["pub", "(", "crate", ")"])
            && !zone.exported
            && !(matches_visibility && zone.in_non_std_macro)
        {
            let within = match module_ends.len() {
                0 if zone.is_plain_code() => "self".to_owned(),
                1 if zone.is_plain_code() => "super".to_owned(),
                _ => format!("in crate::{module}"),
            };
            pass.edits.set(index + 2, within);
        }
    }
}

fn is_dropped(pass: &Pass, bracket: usize) -> bool {
    let tokens = pass.tokens;
    let inside = tokens.inside(bracket);
    // An attribute in a macro's arguments may be needed for a rule to match, and one with a
    // `$parameter` may be what drives a repetition.
    if pass.zones[bracket].in_non_std_macro || inside.clone().any(|index| tokens.text(index) == "$")
    {
        return false;
    }
    match tokens.text(bracket + 1) {
        // Only an `allow` of mere warnings can go. Any other lint may be an error by default.
        "allow" | "expect" => tokens.arguments(bracket + 2).iter().all(|lint| {
            let name = tokens.text(lint.start);
            name.starts_with("unused")
                || name.starts_with("non_")
                || matches!(
                    name,
                    "clippy" | "rustdoc" | "dead_code" | "deprecated" | "missing_docs" | "reason"
                )
        }),
        name => DROPPED.contains(&name),
    }
}
