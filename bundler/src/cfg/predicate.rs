//! Evaluates `cfg` predicates to true, false or unknown.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::syntax::extent::group_start;
use crate::syntax::{Token, Tokens, Zone, literal};

/// Set only by tools that never build a submission.
const NEVER_SET: &[&str] = &[
    "test",
    "doc",
    "doctest",
    "docsrs",
    "doc_cfg",
    "clippy",
    "miri",
    "kani",
    "loom",
    "fuzzing",
    "coverage",
    "coverage_nightly",
    "rust_analyzer",
    "rustfmt",
];

/// What is known of a crate's configuration. All else is the judge's to decide.
#[derive(Clone, Default)]
pub struct Config {
    pub features: BTreeSet<String>,
    /// What the crate's build script sets, each as `name` or `name="value"`.
    pub from_script: BTreeSet<String>,
    /// Whether other packages, with features of their own, may call the crate's exported macros.
    pub has_dependents: bool,
}

impl Config {
    /// Like [`Config::evaluate`], but a feature named in an exported macro is unknown, since it is
    /// that of the calling package.
    pub fn evaluate_in(
        &self,
        zone: Zone,
        tokens: &[Token],
        predicate: Range<usize>,
    ) -> Option<bool> {
        let is_callers =
            zone.exported && self.has_dependents && tokens[predicate.clone()].has("feature");
        self.evaluate(tokens, predicate).filter(|_| !is_callers)
    }

    pub fn evaluate(&self, tokens: &[Token], predicate: Range<usize>) -> Option<bool> {
        evaluate_with(tokens, predicate, &|leaf| self.leaf(tokens, leaf))
    }

    fn leaf(&self, tokens: &[Token], leaf: Range<usize>) -> Option<bool> {
        match (leaf.len(), tokens.text(leaf.start)) {
            (1, "true") => Some(true),
            (1, "false") => Some(false),
            (1, name) if NEVER_SET.contains(&name) => Some(false),
            _ if self.is_set_by_script(&tokens[leaf.clone()]) => Some(true),
            (3, "feature") => Some(
                self.features
                    .contains(&literal::string_at(tokens, leaf.start + 2)?),
            ),
            _ => None,
        }
    }

    fn is_set_by_script(&self, leaf: &[Token]) -> bool {
        let spelled = || leaf.iter().map(|token| token.text).collect::<String>();
        !self.from_script.is_empty() && self.from_script.contains(&spelled())
    }
}

/// The value of `predicate`, given those of its [`leaves`]. `None` stands for unknown.
pub fn evaluate_with(
    tokens: &[Token],
    predicate: Range<usize>,
    leaf: &dyn Fn(Range<usize>) -> Option<bool>,
) -> Option<bool> {
    let start = predicate.start;
    if tokens.text(start + 1) != "(" || tokens.skip(start + 1) != predicate.end {
        return leaf(predicate);
    }
    let parts = tokens.arguments(start + 1).into_iter();
    let values: Vec<_> = parts
        .map(|part| evaluate_with(tokens, part, leaf))
        .collect();
    let decisive = match (tokens.text(start), &values[..]) {
        ("not", [value]) => return value.map(|value| !value),
        ("all", _) => false,
        ("any", _) => true,
        _ => return None,
    };
    if values.contains(&Some(decisive)) {
        Some(decisive)
    } else {
        (!values.contains(&None)).then_some(!decisive)
    }
}

/// The names and `name = "value"` pairs in a predicate.
pub fn leaves(tokens: &[Token], predicate: Range<usize>) -> Vec<Range<usize>> {
    let start = predicate.start;
    if matches!(tokens.text(start), "all" | "any" | "not") && tokens.text(start + 1) == "(" {
        let parts = tokens.arguments(start + 1).into_iter();
        parts.flat_map(|part| leaves(tokens, part)).collect()
    } else {
        vec![predicate]
    }
}

/// The predicate of the `cfg(…)`, `cfg!(…)` or `cfg_attr(…)` whose name is at `index`.
pub fn predicate_at(tokens: &[Token], index: usize) -> Option<Range<usize>> {
    if !matches!(tokens.text(index), "cfg" | "cfg_attr") {
        return None;
    }
    let open = if tokens.is_macro_call(index) {
        index + 2
    } else {
        let in_attribute = match tokens.behind(index, 1) {
            "[" => matches!(tokens.behind(index, 2), "#" | "!"),
            "," => tokens.behind(group_start(tokens, index), 1) == "cfg_attr",
            _ => false,
        };
        // A macro may take `cfg(feature = "…")` without `#[…]`, and add the brackets itself.
        let names_feature = || {
            let is_feature = |at| {
                tokens.spells(at, &["feature", "="]) && literal::string_at(tokens, at + 2).is_some()
            };
            tokens.inside(index + 1).any(is_feature)
        };
        (tokens.text(index + 1) == "(" && (in_attribute || names_feature())).then_some(index + 1)?
    };
    tokens.arguments(open).into_iter().next()
}
