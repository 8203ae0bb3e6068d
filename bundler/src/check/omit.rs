//! Makes a *partial* reference: one without the unreached items that do not compile, such as those
//! that need `rand`.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Diagnostic, Mapped};
use crate::emit::writer::Mark;
use crate::syntax::extent::{item_keyword, items};
use crate::syntax::{Token, Tokens, lex_balanced};

/// The text of `reference` with spaces in place of the items that hold `errors`, so that offsets stay.
///
/// An item that the `pruned` bundle has too must stay. Returns `None` if nothing could be removed.
pub fn omit_errors(reference: &Mapped, errors: &[Diagnostic], pruned: &[Mark]) -> Option<String> {
    let kept: FxHashSet<_> = pruned.iter().map(|mark| mark.token).collect();
    let tokens = lex_balanced(reference.text).ok()?;
    let offset = |token: &Token| token.offset_in(reference.text);
    let mut text = reference.text.as_bytes().to_vec();
    for span in errors.iter().filter_map(|it| it.spans_outwards().last()) {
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
    let inner_attributes = std::iter::once(first..tokens.after_inner_attributes(first));
    let mut item =
        (inner_attributes.chain(items(tokens, first))).find(|it| it.contains(&target))?;
    let keyword = tokens.text(item_keyword(tokens, item.start));
    let body = tokens.partner(item.end - 1);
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
