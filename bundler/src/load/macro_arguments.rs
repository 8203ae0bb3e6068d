//! Keeps the doc comments and `feature = "…"` conditions in a macro's arguments working.

use rustc_hash::FxHashSet;

use crate::cfg::{Config, constant, predicate_at};
use crate::syntax::lex::trivia_len;
use crate::syntax::{Edits, Token, Tokens, literal, zones};

/// A bundle has no comments and no features. So where one of the crate's macros needs doc comments
/// they become attributes, and where it builds a `cfg` from its arguments, features are evaluated.
pub fn preserve<'a>(tokens: &[Token<'a>], config: &Config) -> Edits<'a> {
    let zones = zones(tokens);
    let mut edits = Edits::default();
    let (mut want_docs, mut want_predicates) = (FxHashSet::default(), FxHashSet::default());
    for keyword in tokens.positions(&["macro_rules", "!"]) {
        let (name, mut rules) = (tokens.text(keyword + 2), tokens.inside(keyword + 3));
        // `$(#[$m:meta])*` still matches when the doc comments are dropped.
        let is_optional = |hash: usize| {
            tokens.spells(hash - 2, &["$", "(", "#", "[", "$"])
                && tokens.text(tokens.skip(hash - 1)) == "*"
        };
        if rules.clone().any(|index| {
            zones[index].matcher && tokens.spells(index, &["#", "["]) && !is_optional(index)
        }) {
            want_docs.insert(name);
        }
        let matches_feature = rules
            .clone()
            .any(|index| zones[index].matcher && tokens.text(index) == "feature");
        let takes_predicate =
            |index| predicate_at(tokens, index).is_some_and(|it| tokens[it].has("$"));
        if !matches_feature && rules.any(takes_predicate) {
            want_predicates.insert(name);
        }
    }
    for call in (0..tokens.len()).filter(|&index| tokens.is_macro_call(index)) {
        let arguments = tokens.inside(call + 2);
        if want_docs.contains(tokens.text(call)) && !tokens[call].verbatim {
            arguments
                .clone()
                .for_each(|index| edits.before(index, &doc_attributes(tokens[index].lead)));
        }
        if want_predicates.contains(tokens.text(call)) {
            for index in arguments.filter(|&index| tokens.text(index) == "feature") {
                if let Some(value) = config.evaluate(tokens, index..index + 3) {
                    edits.replace(index..index + 3, constant(value));
                }
            }
        }
    }
    edits
}

/// The doc comments in `lead`, as the attributes that a macro sees.
fn doc_attributes(mut lead: &str) -> String {
    let mut attributes = String::new();
    while let Some(len @ 1..) = trivia_len(lead) {
        let (comment, rest) = lead.split_at(len);
        let line = comment
            .strip_prefix("///")
            .filter(|text| !text.starts_with('/'));
        let block = comment
            .strip_prefix("/**")
            .and_then(|text| text.strip_suffix("*/"))
            .filter(|text| !text.starts_with('*'));
        if let Some(text) = line.or(block) {
            attributes += &format!("#[doc = {}] ", literal::string(text));
        }
        lead = rest;
    }
    attributes
}
