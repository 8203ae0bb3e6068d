//! One step of `macro_rules!` expansion.
//!
//! A fragment that is passed on to another macro is wrapped in a pair of delimiters with no text,
//! whose `lead` is the fragment's kind.

use std::cell::Cell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Node;
use super::fragments::{fragment_end, is_certain, is_split_shift, split_shifts, wrapped_kind};
use crate::syntax::token::link;
use crate::syntax::{Kind, Token, Tokens, zones};

enum Capture<'a> {
    One(&'a str, Range<usize>),
    Many(Vec<Capture<'a>>),
}

type Captures<'a> = FxHashMap<&'a str, Capture<'a>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    /// Good enough to learn which items a call makes.
    Likely,
    /// Gives up wherever rustc might choose another rule, for this call or for one in its
    /// expansion.
    Certain,
}

/// Applies the rules of the macro `node` to `arguments`, which include their brackets.
///
/// Returns the rule that matched, and the expansion.
pub fn expand<'a>(
    node: &Node<'a>,
    arguments: &[Token<'a>],
    budget: usize,
    matching: Matching,
) -> Option<(Range<usize>, Vec<Token<'a>>)> {
    let (definition, input) = (node.code.tokens, &split_shifts(arguments));
    let mut expander = Expander {
        definition,
        input,
        budget,
        matching,
        in_doubt: Cell::new(false),
        was_greedy: Cell::new(false),
        output: Vec::new(),
    };
    let (captures, rule) = node.rules().into_iter().find_map(|rule| {
        let (mut captures, pattern) = (Captures::default(), definition.inside(rule.start));
        let is_match = expander.match_all(pattern, 1, &mut captures) == Some(input.len() - 1);
        expander.doubt(|| expander.was_greedy.take() && !is_match);
        is_match.then_some((captures, rule))
    })?;
    if expander.in_doubt.get() {
        return None;
    }
    let body = definition.inside(definition.skip(rule.start) + 1);
    expander.transcribe(body, &captures, &mut Vec::new())?;
    Some((rule, unwrap_fragments(expander.output)))
}

struct Expander<'a, 't> {
    definition: &'t [Token<'a>],
    input: &'t [Token<'a>],
    budget: usize,
    matching: Matching,
    in_doubt: Cell<bool>,
    /// Whether a repetition may have taken tokens that rustc would leave to what follows it.
    was_greedy: Cell<bool>,
    output: Vec<Token<'a>>,
}

/// `$( inner ) separator operator`
struct Repetition {
    inner: Range<usize>,
    separator: Option<usize>,
    operator: usize,
}

impl<'a> Expander<'a, '_> {
    fn doubt(&self, is_doubtful: impl FnOnce() -> bool) {
        if self.matching == Matching::Certain && is_doubtful() {
            self.in_doubt.set(true);
        }
    }

    fn repetition_at(&self, index: usize) -> Option<Repetition> {
        self.definition.spells(index, &["$", "("]).then(|| {
            let after = self.definition.skip(index + 1);
            let separator =
                (!matches!(self.definition.text(after), "*" | "+" | "?")).then_some(after);
            Repetition {
                inner: self.definition.inside(index + 1),
                separator,
                operator: after + usize::from(separator.is_some()),
            }
        })
    }

    fn parameter_at(&self, index: usize) -> Option<&'a str> {
        let tokens = self.definition;
        tokens.is_parameter(index).then(|| tokens.text(index + 1))
    }

    /// Matches `pattern` at `at`, and returns where the match ends.
    fn match_all(
        &self,
        pattern: Range<usize>,
        mut at: usize,
        captures: &mut Captures<'a>,
    ) -> Option<usize> {
        let mut index = pattern.start;
        while index < pattern.end {
            if let Some(repetition) = self.repetition_at(index) {
                let end = self.match_repeated(&repetition, at, captures)?;
                index = repetition.operator + 1;
                let ends_group =
                    index == pattern.end && self.definition.behind(pattern.start, 2) != "$";
                self.was_greedy
                    .set(self.was_greedy.get() || end > at && !ends_group);
                at = end;
            } else if let Some(name) = self.parameter_at(index) {
                let kind = self.definition.text(index + 3);
                let end = fragment_end(self.input, at, kind);
                self.doubt(|| !is_certain(self.input, at, kind, end));
                let end = end?;
                captures.insert(name, Capture::One(kind, at..end));
                (index, at) = (index + 4, end);
            } else if self.definition.text(index) == ">>" && is_split_shift(self.input, at) {
                (index, at) = (index + 1, at + 2);
            } else {
                self.doubt(|| is_split_shift(self.input, at));
                let is_group = self.definition.kind(index) == Kind::Open;
                if self.definition.text(index) != self.input.text(at)
                    || is_group
                        && self.match_all(self.definition.inside(index), at + 1, captures)?
                            != self.input.partner(at)
                {
                    return None;
                }
                (index, at) = (self.definition.skip(index), self.input.skip(at));
            }
        }
        Some(at)
    }

    fn match_repeated(
        &self,
        repetition: &Repetition,
        mut at: usize,
        captures: &mut Captures<'a>,
    ) -> Option<usize> {
        let operator = self.definition.text(repetition.operator);
        let mut rounds: Vec<Captures> = Vec::new();
        while operator != "?" || rounds.is_empty() {
            let separator = repetition.separator.filter(|_| !rounds.is_empty());
            if separator.is_some_and(|it| self.definition.text(it) != self.input.text(at)) {
                break;
            }
            let (start, mut round) = (at + usize::from(separator.is_some()), Captures::default());
            match self.match_all(repetition.inner.clone(), start, &mut round) {
                Some(end) if end > start => at = end,
                _ => break,
            }
            rounds.push(round);
        }
        let inner = repetition.inner.clone();
        for name in inner.filter_map(|index| self.parameter_at(index)) {
            let all = rounds.iter_mut().filter_map(|round| round.remove(name));
            captures.insert(name, Capture::Many(all.collect()));
        }
        (operator != "+" || !rounds.is_empty()).then_some(at)
    }

    /// Writes out `body` with its captures. `rounds` holds the index in each repetition around it.
    fn transcribe(
        &mut self,
        body: Range<usize>,
        captures: &Captures<'a>,
        rounds: &mut Vec<usize>,
    ) -> Option<()> {
        let mut index = body.start;
        while index < body.end {
            if self.output.len() > self.budget {
                return None;
            }
            if let Some(repetition) = self.repetition_at(index) {
                let count = repetition.inner.clone().find_map(|index| {
                    match self.capture(index, captures, rounds)? {
                        Capture::Many(all) => Some(all.len()),
                        Capture::One(..) => None,
                    }
                })?;
                for round in 0..count {
                    if let (1.., Some(separator)) = (round, repetition.separator) {
                        self.output.push(self.definition[separator]);
                    }
                    rounds.push(round);
                    self.transcribe(repetition.inner.clone(), captures, rounds)?;
                    rounds.pop();
                }
                index = repetition.operator + 1;
            } else if let Some(capture) = self.capture(index, captures, rounds) {
                let Capture::One(kind, range) = capture else {
                    return None;
                };
                let is_one = self.input.skip(range.start) >= range.end;
                let is_wrapped = match self.matching {
                    Matching::Likely => !is_one && !matches!(*kind, "tt" | "literal"),
                    Matching::Certain if matches!(*kind, "tt" | "ident" | "lifetime") => false,
                    Matching::Certain => !is_one || wrapped_kind(self.input, range.start).is_none(),
                };
                let mut wrapper = self.input[range.start];
                wrapper.lead = kind;
                let delimiter = |side| is_wrapped.then(|| wrapper.with(side, ""));
                self.output.extend(delimiter(Kind::Open));
                self.output.extend(&self.input[range.clone()]);
                self.output.extend(delimiter(Kind::Close));
                index += 2;
            } else {
                self.output.push(self.definition[index]);
                index += 1;
            }
        }
        Some(())
    }

    fn capture<'c>(
        &self,
        index: usize,
        captures: &'c Captures<'a>,
        rounds: &[usize],
    ) -> Option<&'c Capture<'a>> {
        rounds.iter().try_fold(
            captures.get(self.parameter_at(index)?)?,
            |capture, &round| match capture {
                Capture::Many(all) => all.get(round),
                Capture::One(..) => Some(capture),
            },
        )
    }
}

/// Replaces the invisible delimiters around fragments by real syntax of the same meaning, except in
/// the arguments of further macro calls.
fn unwrap_fragments(mut tokens: Vec<Token>) -> Vec<Token> {
    link(&mut tokens);
    let zones = zones(&tokens);
    let mut plain = Vec::with_capacity(tokens.len());
    for (index, &token) in tokens.iter().enumerate() {
        let is_open = token.kind == Kind::Open;
        if is_split_shift(&tokens, index) {
            plain.push(token.with(Kind::Punct, ">>"));
        } else if is_split_shift(&tokens, index.wrapping_sub(1)) {
            continue;
        } else if !token.text.is_empty() || zones[index].arguments {
            plain.push(token);
        } else if token.lead.starts_with("expr") {
            plain.push(token.with(token.kind, if is_open { "(" } else { ")" }));
        } else if token.lead == "ty" && tokens.text(tokens.skip(index)) == "::" {
            plain.push(token.with(Kind::Punct, if is_open { "<" } else { ">" }));
        }
    }
    link(&mut plain);
    plain
}
