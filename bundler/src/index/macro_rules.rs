//! One step of `macro_rules!` expansion.
//!
//! A fragment that is passed on to another macro is wrapped in a pair of delimiters with no text,
//! whose `lead` is the fragment's kind.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::syntax::extent::{expression_end, group_end, item_end, type_end};
use crate::syntax::token::{is_keyword, link};
use crate::syntax::{Kind, Token, Tokens, zones};

enum Capture<'a> {
    One(&'a str, Range<usize>),
    Many(Vec<Capture<'a>>),
}

type Captures<'a> = FxHashMap<&'a str, Capture<'a>>;

/// Applies the rules in the group at `rules` to the arguments in the group at `arguments`.
pub fn expand<'a>(
    definition: &[Token<'a>],
    rules: usize,
    input: &[Token<'a>],
    arguments: usize,
    budget: usize,
) -> Option<Vec<Token<'a>>> {
    let input = &split_shifts(&input[arguments..input.skip(arguments)]);
    let mut expander = Expander {
        definition,
        input,
        budget,
        output: Vec::new(),
    };
    let arrows = definition
        .siblings(rules + 1)
        .filter(|&index| definition.text(index) == "=>");
    let (captures, body) = arrows.into_iter().find_map(|arrow| {
        let mut captures = Captures::default();
        let end = expander.match_all(
            definition.inside(definition.partner(arrow - 1)),
            1,
            &mut captures,
        )?;
        (end == input.len() - 1).then(|| (captures, definition.inside(arrow + 1)))
    })?;
    expander.transcribe(body, &captures, &mut Vec::new())?;
    Some(unwrap_fragments(expander.output))
}

struct Expander<'a, 't> {
    definition: &'t [Token<'a>],
    input: &'t [Token<'a>],
    budget: usize,
    output: Vec<Token<'a>>,
}

/// `$( inner ) separator operator`
struct Repetition {
    inner: Range<usize>,
    separator: Option<usize>,
    operator: usize,
}

impl<'a> Expander<'a, '_> {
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
                at = self.match_repeated(&repetition, at, captures)?;
                index = repetition.operator + 1;
            } else if let Some(name) = self.parameter_at(index) {
                let kind = self.definition.text(index + 3);
                let end = fragment_end(self.input, at, kind)?;
                captures.insert(name, Capture::One(kind, at..end));
                (index, at) = (index + 4, end);
            } else if self.definition.text(index) == ">>" && is_split_shift(self.input, at) {
                (index, at) = (index + 1, at + 2);
            } else {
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

    /// `rounds` holds the current round of each repetition around `body`.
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
                let is_wrapped = !range.is_empty()
                    && self.input.skip(range.start) < range.end
                    && !matches!(*kind, "tt" | "literal");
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

fn fragment_end(tokens: &[Token], at: usize, kind: &str) -> Option<usize> {
    let (token, next) = (tokens.at(at)?, tokens.skip(at));
    let wrapped = (token.kind == Kind::Open && token.text.is_empty()).then_some(token.lead);
    let starts_path = tokens.name(at).is_some()
        || matches!(token.text, "::" | "<" | "<<" | "$")
        || wrapped == Some("path");
    let starts_with = |texts: &[&str]| starts_path || texts.contains(&token.text);
    let until = |stops: &[&str]| {
        tokens
            .siblings(at)
            .find(|&i| stops.contains(&tokens.text(i)))
            .unwrap_or_else(|| group_end(tokens, at))
    };
    let end = match kind {
        "vis" if wrapped == Some("vis") => next,
        "vis" => {
            return Some(if token.text == "pub" {
                tokens.item_head(at)
            } else {
                at
            });
        }
        _ if matches!(token.kind, Kind::Close | Kind::End) => return None,
        "tt" if tokens.spells(at, &["$", "crate"]) || is_split_shift(tokens, at) => at + 2,
        "tt" => next,
        "item" | "meta" | "stmt" | "ty" | "path" if wrapped == Some(kind) => next,
        "ident" if token.kind == Kind::Ident && token.text != "_" => next,
        "lifetime" if token.kind == Kind::Lifetime => next,
        "literal" if token.kind == Kind::Literal || matches!(token.text, "true" | "false") => next,
        "literal" if token.text == "-" && tokens.kind(next) == Kind::Literal => next + 1,
        "block" if token.text == "{" => next,
        "item" => item_end(tokens, at).or_else(|| {
            let bang = tokens
                .siblings(tokens.after_attributes(at))
                .find(|&i| tokens.text(i) == "!")?;
            let end = tokens.skip(bang + 1);
            Some(end + usize::from(tokens.text(end) == ";"))
        })?,
        "meta" if token.kind == Kind::Ident => until(&[","]),
        "ty" if starts_with(&[
            "(", "[", "&", "&&", "*", "!", "_", "fn", "dyn", "impl", "for", "unsafe", "extern",
        ]) =>
        {
            type_end(tokens, at)
        }
        "path" if starts_path => type_end(tokens, at),
        "expr" | "expr_2021" | "stmt"
            if wrapped != Some("ty") && starts_expression(token, kind) =>
        {
            expression_end(tokens, at)
        }
        "pat" => until(&["=>", ",", "=", "if", "in"]),
        "pat_param" => until(&["=>", ",", "=", "if", "in", "|"]),
        _ => return None,
    };
    (end > at).then_some(end)
}

fn starts_expression(token: &Token, kind: &str) -> bool {
    const PREFIXES: &[&str] = &[
        "-", "!", "*", "&", "&&", "|", "||", "..", "..=", "<", "::", "$", "#",
    ];
    const KEYWORDS: &[&str] = &[
        "async", "break", "continue", "false", "for", "if", "loop", "match", "move", "return",
        "true", "unsafe", "while",
    ];
    match token.kind {
        Kind::Punct => PREFIXES.contains(&token.text),
        Kind::Ident => kind == "stmt" || !is_keyword(token.text) || KEYWORDS.contains(&token.text),
        _ => true,
    }
}

/// Turns the wrappers that no further macro will see into syntax of the same meaning.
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

/// Stands in the `lead` of the second half of a `>>`.
const SECOND_HALF: &str = ">";

/// A type may end in the middle of `>>`, as in `<Vec<u8>>` for the pattern `<$t:ty>`.
fn split_shifts<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut split = Vec::with_capacity(tokens.len());
    for &token in tokens {
        match token.text {
            ">>" => split.extend(["", SECOND_HALF].map(|lead| Token {
                text: ">",
                lead,
                ..token
            })),
            ">" => split.push(Token { lead: "", ..token }),
            _ => split.push(token),
        }
    }
    link(&mut split);
    split
}

fn is_split_shift(tokens: &[Token], index: usize) -> bool {
    tokens.text(index) == ">"
        && tokens[index].lead != SECOND_HALF
        && tokens
            .at(index + 1)
            .is_some_and(|next| next.lead == SECOND_HALF)
}
