//! Where the patterns of a piece of code are.

use std::ops::Range;

use super::extent::{attributed_end, closure_at, expression_end, group_end};
use super::{Token, Tokens};

/// One use of a pattern.
pub struct Site {
    pub pattern: Range<usize>,
    /// The expression that is matched; empty if unknown.
    pub value: Range<usize>,
    /// The tokens that can see the pattern's bindings.
    pub scope: Range<usize>,
}

/// The patterns of the `let`, `match`, `for` or closure that begins at `index`.
pub fn sites_at(tokens: &[Token], index: usize) -> Vec<Site> {
    let unknown = |stop| {
        tokens.find(index + 1, &[stop]).map(|end| Site {
            pattern: index + 1..end,
            value: 0..0,
            scope: end..group_end(tokens, end),
        })
    };
    Vec::from_iter(match tokens.text(index) {
        "let" => let_site(tokens, index),
        "match" => {
            return tokens
                .find(index, &["{"])
                .map_or(Vec::new(), |open| arms(tokens, index + 1..open));
        }
        "for" => unknown("in"),
        "|" if closure_at(tokens, index).is_some() => unknown("|"),
        _ => None,
    })
}

fn let_site(tokens: &[Token], keyword: usize) -> Option<Site> {
    let equals = tokens.find(keyword, &["=", ":", ";"])?;
    let is_condition = matches!(tokens.behind(keyword, 1), "if" | "while");
    let end = tokens.find(equals, if is_condition { &["{"] } else { &[";", "else"] })?;
    let has_value = tokens.text(equals) == "=";
    Some(Site {
        pattern: keyword + 1..equals,
        value: if has_value { equals + 1..end } else { 0..0 },
        scope: end..group_end(tokens, end + usize::from(is_condition)),
    })
}

fn arms(tokens: &[Token], value: Range<usize>) -> Vec<Site> {
    let mut arms = Vec::new();
    let mut start = value.end + 1;
    while let Some(pattern_end) = tokens.find(start, &["if", "=>"]) {
        let arrow = tokens.find(pattern_end, &["=>"]).unwrap_or(pattern_end);
        let end =
            attributed_end(tokens, arrow).unwrap_or_else(|| expression_end(tokens, arrow + 1) + 1);
        let first = tokens.after_attributes(start);
        arms.push(Site {
            pattern: first + usize::from(tokens.text(first) == "|")..pattern_end,
            value: value.clone(),
            scope: pattern_end..end,
        });
        if end >= tokens.partner(value.end) {
            break;
        }
        start = end;
    }
    arms
}

/// The pattern of the `matches!` at `index`, without its guard.
pub fn matches_pattern(tokens: &[Token], index: usize) -> Option<Range<usize>> {
    if !tokens.spells(index, &["matches", "!"]) {
        return None;
    }
    let start = expression_end(tokens, index + 3) + 1;
    let guard = tokens.find(start, &["if"]);
    Some(start..guard.unwrap_or(tokens.partner(index + 2)))
}
