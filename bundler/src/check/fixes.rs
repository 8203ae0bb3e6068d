//! The changes that rustc suggests for code of another edition.

use super::diagnostic::{Diagnostic, Mapped, Span};
use crate::rewrite::Fix;

impl Diagnostic {
    /// Whether `-> impl Trait` borrows from a lifetime that it does not name, as it may from 2024 on.
    pub fn is_unnamed_capture(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.code == "E0700")
    }
}

impl Mapped<'_> {
    /// rustc's mend for a pattern or a trait object in the form of an older edition, or for a newer one's `impl Trait`.
    pub fn edition_fixes(&self, error: &Diagnostic) -> Vec<Fix> {
        const SIGNS: &[&str] = &[
            "implicitly-borrowing pattern",
            "default binding mode",
            "pattern relies on behavior",
        ];
        let is_bare_trait = error.code.as_ref().is_some_and(|code| code.code == "E0782");
        if !is_bare_trait
            && !error.is_unnamed_capture()
            && !SIGNS.iter().any(|sign| error.message.contains(sign))
        {
            return Vec::new();
        }
        let fix = |span: &Span| {
            let mut text = span.suggested_replacement.clone()?;
            let is_exact = if error.is_unnamed_capture() {
                // A judge without edition 2024 may not know `use<…>` either.
                text = format!(" + {} ", only_lifetime(&text)?);
                true
            } else if is_bare_trait {
                text.trim() == "dyn"
            } else {
                span.suggestion_applicability.as_deref() == Some("MachineApplicable")
            };
            let [first, end] = [span.byte_start, span.byte_end]
                .map(|offset| self.marks.partition_point(|mark| mark.offset < offset));
            is_exact.then_some(Fix {
                token: self.marks.get(first)?.token,
                replaced: end - first,
                text,
            })
        };
        let suggestions = error
            .children
            .iter()
            .filter(|child| !child.spans.is_empty());
        suggestions
            .filter_map(|child| child.spans.iter().map(fix).collect())
            .next()
            .unwrap_or_default()
    }
}

fn only_lifetime(text: &str) -> Option<&str> {
    let mut lifetimes = text
        .split([' ', ',', '<', '>'])
        .filter(|word| word.starts_with('\''));
    lifetimes.next().filter(|_| lifetimes.next().is_none())
}
