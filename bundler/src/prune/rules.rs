//! A rule of a macro cannot match if its pattern holds a word that no reached call could hold.

use std::ops::Range;

use crate::index::Node;
use crate::syntax::{Kind, Tokens};

/// Each rule of the macro `node`, with its `;`.
pub fn rules_of(node: &Node) -> Vec<Range<usize>> {
    let tokens = node.code.tokens;
    let arrows = node
        .generics
        .into_iter()
        .flat_map(|open| tokens.siblings(open + 1))
        .filter(|&index| tokens.text(index) == "=>");
    let rule = |arrow: usize| {
        let end = tokens.skip(arrow + 1);
        tokens.partner(arrow - 1)..end + usize::from(tokens.text(end) == ";")
    };
    arrows.map(rule).collect()
}

/// The words without which the rule at `start` does not match.
pub fn required_words<'a>(node: &Node<'a>, start: usize) -> Vec<&'a str> {
    let tokens = node.code.tokens;
    let mut words = Vec::new();
    let mut index = start + 1;
    while index < tokens.partner(start) {
        index = match tokens.text(index) {
            // A repetition and its separator may be absent.
            "$" if tokens.text(index + 1) == "(" => tokens.skip(index + 1) + 1,
            "$" => index + 4,
            // A doc comment holds this word unseen.
            "doc" => index + 1,
            text => {
                words.extend(
                    (tokens.kind(index) == Kind::Ident).then(|| text.trim_start_matches("r#")),
                );
                index + 1
            }
        };
    }
    words
}
