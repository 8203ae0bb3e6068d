//! Takes out of a reference the unreached items that do not compile, such as those that need `rand`.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Diagnostic, Mapped};
use crate::emit::writer::Mark;
use crate::index::after_inner_attributes;
use crate::syntax::extent::attributed_end;
use crate::syntax::token::link;
use crate::syntax::{Token, Tokens, lex::lex};

/// The text of `reference` with spaces in place of the items that hold `errors`, so that offsets stay.
///
/// `None` if no such item can go, since the `pruned` bundle has them too.
pub fn omit_errors(reference: &Mapped, errors: &[Diagnostic], pruned: &[Mark]) -> Option<String> {
    let kept: FxHashSet<_> = pruned.iter().map(|mark| mark.token).collect();
    let mut tokens = lex(reference.text).ok()?;
    link(&mut tokens);
    let offset = |token: &Token| token.text.as_ptr().addr() - reference.text.as_ptr().addr();
    let mut text = reference.text.as_bytes().to_vec();
    for span in errors.iter().filter_map(Diagnostic::outermost_span) {
        let index = tokens.partition_point(|token| offset(token) < span.byte_start);
        let Some(item) = innermost_item(&tokens, 0, index) else {
            continue;
        };
        let last = &tokens[item.end - 1];
        let bytes = offset(&tokens[item.start])..offset(last) + last.text.len();
        let marks = &reference.marks[reference.marks_in(bytes.clone())];
        if !marks.iter().any(|mark| kept.contains(&mark.token)) {
            let visible = text[bytes].iter_mut().filter(|byte| **byte != b'\n');
            visible.for_each(|byte| *byte = b' ');
        }
    }
    (String::from_utf8(text).ok()).filter(|text| text != reference.text)
}

/// The smallest item, member or part of an import around `target`, in the group that begins at `first`.
fn innermost_item(tokens: &[Token], first: usize, target: usize) -> Option<Range<usize>> {
    let mut item = first..after_inner_attributes(tokens, first);
    while item.end <= target {
        let end = attributed_end(tokens, item.end).filter(|&end| end > item.end)?;
        item = item.end..end;
    }
    let (head, body) = (tokens.item_head(item.start), tokens.partner(item.end - 1));
    let keyword = tokens.text(head + usize::from(tokens.text(head) == "unsafe"));
    if matches!(keyword, "mod" | "impl" | "trait") && tokens.inside(body).contains(&target) {
        return innermost_item(tokens, body + 1, target);
    }
    while keyword == "use"
        && let Some(open) = (item.start..target).find(|&index| tokens.text(index) == "{")
    {
        let mut parts = tokens.arguments(open).into_iter();
        let part = parts.find(|part| part.contains(&target))?;
        item = part.start..part.end + usize::from(tokens.text(part.end) == ",");
    }
    Some(item)
}
