//! One step of `macro_rules!` expansion.
//!
//! A fragment that is passed on to another macro is wrapped in a pair of delimiters with no text,
//! whose `lead` is the fragment's kind.

use std::cell::Cell;
use std::ops::Range;

use rustc_hash::FxHashMap;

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

/// Applies the rules in the group at `rules` to the arguments in the group at `arguments`.
///
/// Returns where the rule that matched begins, and the expansion.
pub fn expand<'a>(
    definition: &[Token<'a>],
    rules: usize,
    input: &[Token<'a>],
    arguments: usize,
    budget: usize,
    matching: Matching,
) -> Option<(usize, Vec<Token<'a>>)> {
    let input = &split_shifts(&input[arguments..input.skip(arguments)]);
    let mut expander = Expander {
        definition,
        input,
        budget,
        matching,
        in_doubt: Cell::new(false),
        was_greedy: Cell::new(false),
        output: Vec::new(),
    };
    let mut arrows = definition
        .siblings(rules + 1)
        .filter(|&index| definition.text(index) == "=>");
    let (captures, arrow) = arrows.find_map(|arrow| {
        let mut captures = Captures::default();
        let pattern = definition.inside(definition.partner(arrow - 1));
        let is_match = expander.match_all(pattern, 1, &mut captures) == Some(input.len() - 1);
        expander.doubt(|| expander.was_greedy.take() && !is_match);
        is_match.then_some((captures, arrow))
    })?;
    if expander.in_doubt.get() {
        return None;
    }
    expander.transcribe(definition.inside(arrow + 1), &captures, &mut Vec::new())?;
    Some((
        definition.partner(arrow - 1),
        unwrap_fragments(expander.output),
    ))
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
            if separator
                .is_some_and(|separator| self.definition.text(separator) != self.input.text(at))
            {
                break;
            }
            let (start, mut round) = (at + usize::from(separator.is_some()), Captures::default());
            let Some(end) = self
                .match_all(repetition.inner.clone(), start, &mut round)
                .filter(|&end| end > start)
            else {
                break;
            };
            rounds.push(round);
            at = end;
        }
        for name in repetition
            .inner
            .clone()
            .filter_map(|index| self.parameter_at(index))
        {
            captures.insert(
                name,
                Capture::Many(
                    rounds
                        .iter_mut()
                        .filter_map(|round| round.remove(name))
                        .collect(),
                ),
            );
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
                    self.output.extend(
                        repetition
                            .separator
                            .filter(|_| round > 0)
                            .map(|index| self.definition[index]),
                    );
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
                let delimiter = |side| {
                    is_wrapped.then(|| Token {
                        kind: side,
                        text: "",
                        lead: kind,
                        ..self.input[range.start]
                    })
                };
                self.output.extend(
                    delimiter(Kind::Open)
                        .iter()
                        .chain(&self.input[range.clone()])
                        .chain(&delimiter(Kind::Close)),
                );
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
            plain.push(Token {
                text: ">>",
                ..token
            });
        } else if is_split_shift(&tokens, index.wrapping_sub(1)) {
            continue;
        } else if !token.text.is_empty() || zones[index].arguments {
            plain.push(token);
        } else if token.lead.starts_with("expr") {
            plain.push(Token {
                text: if is_open { "(" } else { ")" },
                ..token
            });
        } else if token.lead == "ty" && tokens.text(tokens.skip(index)) == "::" {
            plain.push(Token {
                kind: Kind::Punct,
                text: if is_open { "<" } else { ">" },
                ..token
            });
        }
    }
    link(&mut plain);
    plain
}
