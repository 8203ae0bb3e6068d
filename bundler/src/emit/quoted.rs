//! `stringify!` shows whether tokens had space between them, so there a space has meaning.

use rustc_hash::FxHashSet;

use crate::syntax::{Token, Tokens};

/// For each token, whether the space before it must stay. `quoting` names the macros that may quote.
pub fn needed_spaces(tokens: &[Token], quoting: &FxHashSet<&str>) -> Vec<bool> {
    let mut end = 0;
    let is_needed = |index: usize| {
        let is_inside = index < end;

        if !is_inside && tokens.behind(index, 1) == "!" && quoting.contains(tokens.behind(index, 2))
        {
            end = tokens.partner(index);
        }
        is_inside && !tokens[index].lead.is_empty()
    };
    (0..tokens.len()).map(is_needed).collect()
}
