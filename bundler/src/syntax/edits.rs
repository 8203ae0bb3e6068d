//! Changes to a list of tokens, gathered by index and applied at once.

use std::cmp::Reverse;
use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::lex::{lex, newlines};
use super::token::link;
use super::{Kind, Token, Zone};

/// One crate's tokens, with the edits that are being gathered for them.
pub struct Pass<'a, 't> {
    /// The crate's index, as in [`Token::krate`].
    pub krate: usize,
    pub tokens: &'t [Token<'a>],
    pub zones: Vec<Zone>,
    pub edits: Edits<'a>,
}

#[derive(Default)]
pub struct Edits<'a> {
    dropped: Vec<(Range<usize>, Fate)>,
    changes: FxHashMap<usize, Change<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Hidden,
    Removed,
}

#[derive(Default)]
struct Change<'a> {
    ahead: String,
    before: String,
    instead: Option<String>,
    spliced: Vec<Token<'a>>,
    after: String,
}

impl<'a> Edits<'a> {
    /// Deletes tokens. The solution's own text keeps its line breaks and comments.
    pub fn remove(&mut self, range: Range<usize>) {
        self.dropped.push((range, Fate::Removed));
    }

    /// Removes tokens from the later stages' view. Those of the solution's own file are still
    /// printed, as part of the white space before the next token.
    pub fn hide(&mut self, range: Range<usize>) {
        self.dropped.push((range, Fate::Hidden));
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.changes.entry(range.start).or_default().instead = Some(text.into());
        self.remove(range.start + 1..range.end);
    }

    pub fn set(&mut self, index: usize, text: impl Into<String>) {
        self.replace(index..index + 1, text);
    }

    /// Replaces `range` by tokens that come from elsewhere.
    pub fn splice(&mut self, range: Range<usize>, tokens: Vec<Token<'a>>) {
        self.changes.entry(range.start).or_default().spliced = tokens;
        self.replace(range, "");
    }

    pub fn before(&mut self, index: usize, text: &str) {
        self.changes.entry(index).or_default().before.push_str(text);
    }

    /// Like [`Edits::before`], but the text stays even if the token goes.
    pub fn ahead_of(&mut self, index: usize, text: &str) {
        self.changes.entry(index).or_default().ahead.push_str(text);
    }

    pub fn after(&mut self, index: usize, text: &str) {
        self.changes.entry(index).or_default().after.push_str(text);
    }

    pub fn is_empty(&self) -> bool {
        self.dropped.is_empty() && self.changes.is_empty()
    }

    pub fn apply(mut self, tokens: Vec<Token<'a>>, arena: &'a Bump) -> Vec<Token<'a>> {
        if self.is_empty() {
            return tokens;
        }
        let mut fates = vec![Fate::Kept; tokens.len()];
        for (range, fate) in self.dropped.drain(..).filter(|it| !it.0.is_empty()) {
            fates[range].fill(fate);
        }
        let mut changes: Vec<_> = self.changes.into_iter().collect();
        changes.sort_unstable_by_key(|(index, _)| Reverse(*index));
        // Reserve a few tokens for each change, since growing the list would copy the whole crate.
        let added: usize = changes.iter().map(|it| it.1.spliced.len() + 8).sum();
        let mut output = Output {
            tokens: Vec::with_capacity(tokens.len() + added),
            arena,
            verbatim_lead: String::new(),
            gap: None,
        };
        for (index, (token, fate)) in tokens.into_iter().zip(fates).enumerate() {
            let change = changes.pop_if(|(at, _)| *at == index).map(|it| it.1);
            if let Some(change) = &change {
                output.insert(&change.ahead, token);
            }
            if fate != Fate::Kept {
                output.drop_token(token, fate);
            } else if let Some(change) = change {
                output.change(token, change);
            } else {
                output.push(token);
            }
        }
        link(&mut output.tokens);
        output.tokens
    }
}

struct Output<'a> {
    tokens: Vec<Token<'a>>,
    arena: &'a Bump,
    /// The comments, line breaks and hidden text of the solution's dropped tokens, for the next
    /// token.
    verbatim_lead: String,
    /// The white space before the latest run of dropped inlined tokens, which the next token may
    /// take over.
    gap: Option<&'a str>,
}

impl<'a> Output<'a> {
    fn drop_token(&mut self, token: Token<'a>, fate: Fate) {
        if !token.verbatim {
            self.gap.get_or_insert(token.lead);
        } else if fate == Fate::Hidden {
            self.verbatim_lead.extend([token.lead, token.text]);
        } else {
            if token.lead != " " {
                self.verbatim_lead.push_str(token.lead);
            }
            self.verbatim_lead
                .extend((0..newlines(token.text)).map(|_| '\n'));
        }
    }

    fn push(&mut self, mut token: Token<'a>) {
        if let Some(gap) = self.gap.take()
            && !token.verbatim
            && token.kind != Kind::Close
            && (!token.lead.contains('\n') || gap.contains("\n\n"))
        {
            token.lead = gap;
        }
        if token.verbatim && !self.verbatim_lead.is_empty() {
            let lead = std::mem::take(&mut self.verbatim_lead) + token.lead;
            token.lead = self.arena.alloc_str(&lead);
        }
        self.tokens.push(token);
    }

    fn change(&mut self, mut token: Token<'a>, change: Change<'a>) {
        token.lead = self.insert(&change.before, token);
        match change.instead {
            None => self.push(token),
            Some(text) if text.is_empty() => self.drop_token(token, Fate::Removed),
            Some(text) => _ = self.insert(&text, token),
        }
        for token in change.spliced {
            self.push(token);
        }
        self.insert(&change.after, Token { lead: "", ..token });
    }

    /// Adds `text` with the white space, file and line of `anchor`. Returns the white space that is
    /// to precede the next token.
    fn insert(&mut self, text: &str, anchor: Token<'a>) -> &'a str {
        if text.is_empty() {
            return anchor.lead;
        }
        let mut new = synthesize(self.arena.alloc_str(text), anchor);
        if !anchor.lead.is_empty() {
            new[0].lead = anchor.lead;
        }
        let end = new.pop();
        new.into_iter().for_each(|token| self.push(token));
        end.map_or("", |end| end.lead)
    }
}

/// Lexes `text`, which the bundler has generated, with the file and line of `anchor`. The last
/// token is `End`.
pub fn synthesize<'a>(text: &'a str, anchor: Token<'a>) -> Vec<Token<'a>> {
    let tokens = lex(text).unwrap_or_else(|error| unreachable!("{text}: {}", error.cause));
    let with_origin = |token: Token<'a>| Token {
        lead: token.lead,
        ..anchor.with(token.kind, token.text)
    };
    tokens.into_iter().map(with_origin).collect()
}
