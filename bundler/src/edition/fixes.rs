//! Changes that rustc has suggested.

use super::Migration;
use crate::syntax::Pass;
use crate::syntax::token::TokenId;

/// An error that a change of edition can cause, and for which rustc has a suggestion.
#[derive(Clone, Copy, PartialEq)]
pub enum EditionError {
    /// `ref`, `mut` or `&` in a pattern that matches a reference implicitly.
    Pattern,
    BareTrait,
    /// `-> impl Trait` borrows from a lifetime that it does not name, as it may from 2024 on.
    UnnamedCapture,
}

impl EditionError {
    pub fn of(code: &str, message: &str) -> Option<Self> {
        // This error has no code, and has been worded in several ways.
        const PATTERN: &[&str] = &[
            "implicitly-borrowing pattern",
            "default binding mode",
            "pattern relies on behavior",
        ];
        match code {
            "E0782" => Some(Self::BareTrait),
            "E0700" => Some(Self::UnnamedCapture),
            _ if PATTERN.iter().any(|words| message.contains(words)) => Some(Self::Pattern),
            _ => None,
        }
    }

    /// Whether this migration can cause the error. If not, the code is wrong in its own edition
    /// too.
    pub fn is_caused_by(self, Migration { from, to }: Migration) -> bool {
        match self {
            Self::UnnamedCapture => from > to,
            _ => from < to,
        }
    }

    /// The text to insert for rustc's `suggestion`, if that keeps the meaning.
    pub fn accept(self, suggestion: &str) -> Option<String> {
        match self {
            // Inside a macro, the suggestion is made for one call and may not suit another. It is still
            // safe to take: that other call would fail to compile, and the check would report it.
            Self::Pattern => Some(suggestion.to_owned()),
            Self::BareTrait => (suggestion.trim() == "dyn").then(|| suggestion.to_owned()),
            // rustc suggests `use<'a>`, which a judge without edition 2024 may not know. With a
            // single lifetime, `+ 'a` will do.
            Self::UnnamedCapture => {
                let words = suggestion.split([' ', ',', '<', '>']);
                let mut lifetimes = words.filter(|word| word.starts_with('\''));
                let only = lifetimes.next().filter(|_| lifetimes.next().is_none())?;
                Some(format!(" + {only} "))
            }
        }
    }
}

/// A change for the bundle's edition that rustc has suggested.
#[derive(Clone, PartialEq)]
pub struct Fix {
    /// The first token to replace.
    pub token: TokenId,
    /// How many tokens `text` replaces. With none, it goes before the first.
    pub replaced: usize,
    pub text: String,
}

pub fn apply_fixes(pass: &mut Pass, fixes: &[Fix]) {
    for fix in fixes {
        match pass.tokens.iter().position(|token| token.id() == fix.token) {
            Some(index) if fix.replaced == 0 => pass.edits.before(index, &fix.text),
            Some(index) => pass.edits.replace(index..index + fix.replaced, &fix.text),
            None => {}
        }
    }
}
