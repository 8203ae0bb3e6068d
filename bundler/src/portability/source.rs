//! A bundle's text as the judge's compiler reads it.

use std::ops::Range;

use super::Submission;
use crate::cfg::{evaluate_with, predicate_at};
use crate::check::replaceable_bodies;
use crate::emit::writer::Mark;
use crate::judge::Judge;
use crate::judge::crates::PROCONIO;
use crate::syntax::extent::{attributed_end, group_end};
use crate::syntax::lex::newlines;
use crate::syntax::uses::{self, Binds};
use crate::syntax::{Token, Tokens, Zone, lex_balanced, zones};

pub struct Source<'s> {
    submission: &'s Submission<'s>,
    pub tokens: Vec<Token<'s>>,
    pub zones: Vec<Zone>,
    /// For each token, whether the judge's compiler surely compiles it, only parses it, or neither.
    reach: Vec<Reach>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    /// Never read as code, as in a macro that nothing calls. polyroll's own code counts as such,
    /// because its manifest states the Rust that it needs.
    Ignored,
    /// Under a `cfg` that may be off.
    Parsed,
    Compiled,
}

/// A path in an expression or a type, or one leaf of a `use`.
pub struct Path<'s> {
    pub token: usize,
    pub segments: Vec<&'s str>,
    /// `None` outside a `use`.
    pub binds: Option<Binds<'s>>,
}

impl<'s> Source<'s> {
    /// Lexes the bundle's text anew. The stages' tokens will not do: they lack the solution's code under a
    /// false `cfg`, which is still printed, and which the judge must parse.
    pub fn read(submission: &'s Submission<'s>) -> Option<Self> {
        let tokens = lex_balanced(submission.mapped.text).ok()?;
        let mut source = Self {
            submission,
            zones: zones(&tokens),
            reach: vec![Reach::Compiled; tokens.len()],
            tokens,
        };
        for index in 0..source.tokens.len() {
            let krate = source.mark(index).map_or(0, |mark| mark.token.0);
            source.tokens[index].krate = krate;
            let zone = source.zones[index];
            if !zone.is_code() || submission.crates[krate as usize].is_carried {
                source.reach[index] = Reach::Ignored;
            } else if let Some(range) = switched_off(&source.tokens, index, submission.judge) {
                source.limit(range, Reach::Parsed);
            }
        }
        while source.ignore_uncalled_macros() {}
        Some(source)
    }

    fn limit(&mut self, range: Range<usize>, limit: Reach) {
        let further = self.reach[range].iter_mut().filter(|it| **it > limit);
        further.for_each(|reach| *reach = limit);
    }

    /// Marks the macros that no compiled code names as ignored. Returns whether there were any, in
    /// which case more may now be uncalled.
    fn ignore_uncalled_macros(&mut self) -> bool {
        let tokens = &self.tokens;
        let is_definition = |&name: &usize| tokens.behind(name, 2) == "macro_rules";
        let (names, others): (Vec<_>, Vec<_>) = self.compiled().partition(is_definition);
        let uncalled = names.into_iter().filter_map(|name| {
            let whole = name..tokens.skip(name + 1).min(tokens.len());
            let is_use = |at: &usize| tokens.text(*at) == tokens.text(name) && !whole.contains(at);
            (tokens.name(name).is_some() && !others.iter().any(is_use)).then_some(whole)
        });
        let uncalled: Vec<_> = uncalled.collect();
        for whole in &uncalled {
            self.limit(whole.clone(), Reach::Ignored);
        }
        !uncalled.is_empty()
    }

    pub fn is_parsed(&self, index: usize) -> bool {
        self.reach[index] >= Reach::Parsed
    }

    pub fn is_compiled(&self, index: usize) -> bool {
        self.reach[index] == Reach::Compiled
    }

    pub fn compiled(&self) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(|&index| self.is_compiled(index))
    }

    /// The text with empty bodies in polyroll and proconio 0.5, which need only Rust 1.75, so
    /// that clippy ends sooner. Each body is padded to its length, to keep all offsets.
    pub fn without_known_bodies(&self) -> String {
        const EMPTY: &str = "{loop{}";
        let mut text = self.submission.mapped.text.to_owned();
        for (keyword, body) in replaceable_bodies(&self.tokens) {
            let krate = &self.submission.crates[self.tokens[keyword].krate as usize];
            let is_known = krate.is_carried
                || krate.package == PROCONIO
                    && (krate.version.major, krate.version.minor) == (0, 5);
            let [open, close] = [body.start, body.end - 1].map(|at| self.offset(&self.tokens[at]));
            if is_known && let Some(padding) = (close - open).checked_sub(EMPTY.len()) {
                text.replace_range(open..close, &(EMPTY.to_owned() + &" ".repeat(padding)));
            }
        }
        text
    }

    fn offset(&self, token: &Token) -> usize {
        token.offset_in(self.submission.mapped.text)
    }

    fn mark(&self, index: usize) -> Option<Mark> {
        (self.submission.mapped).mark_at(self.offset(&self.tokens[index]))
    }

    /// The user's `file:line` for a token.
    pub fn place(&self, index: usize) -> String {
        let (mapped, token) = (&self.submission.mapped, &self.tokens[index]);
        let Some(mut mark) = self.mark(index) else {
            return format!("{}:{}", mapped.files[0].display(), token.line);
        };
        // Code that `cfg` has hidden from the stages has no marks of its own.
        mark.line += newlines(&mapped.text[mark.offset..self.offset(token)]);
        mapped.show(mark)
    }

    pub fn tokens_in(&self, bytes: Range<usize>) -> Range<usize> {
        let index = |offset| self.tokens.partition_point(|it| self.offset(it) < offset);
        index(bytes.start)..index(bytes.end)
    }

    /// The last name of the path or call in `range`, as `swap` is in `mem::swap::<T>(a, b)`.
    pub fn item_named_in(&self, range: Range<usize>) -> Option<usize> {
        let (tokens, mut generics_end) = (&self.tokens, 0);
        let outermost = tokens
            .siblings(range.start)
            .take_while(|&it| it < range.end);
        let names = outermost.filter(|&index| {
            generics_end = generics_end.max(tokens.after_generics(index));
            index >= generics_end && tokens.name(index).is_some()
        });
        names.last()
    }

    /// The paths in all code that is compiled.
    pub fn paths(&self) -> Vec<Path<'s>> {
        let tokens = &self.tokens;
        let (mut paths, mut resume) = (Vec::new(), 0);
        for index in self.compiled() {
            if index < resume || matches!(tokens.behind(index, 1), "." | "$") {
                continue;
            }
            if let Some(tree) = uses::tree_at(tokens, index) {
                resume = tree.end;
                paths.extend(uses::leaves(tokens, tree).into_iter().map(|leaf| Path {
                    token: leaf.own.start,
                    segments: leaf.segments,
                    binds: Some(leaf.binds),
                }));
            } else if tokens.name(index).is_some() {
                let places = (index..).step_by(2);
                let joined = places.take_while(|&at| at == index || tokens.behind(at, 1) == "::");
                let segments: Vec<_> = joined.map_while(|at| tokens.name(at)).collect();
                resume = index + 2 * segments.len() - 1;
                paths.push(Path {
                    token: index,
                    segments,
                    binds: None,
                });
            }
        }
        paths
    }

    /// Whether `path` is `std::module::name` or goes on from there, with or without the `std`.
    pub fn leads_through(&self, path: &Path, module: &str, name: &str) -> bool {
        let is_own = || self.tokens.has_run(&["mod", module]);
        match &path.segments[..] {
            ["std" | "core", rest @ ..] => rest.starts_with(&[module, name]),
            segments => segments.starts_with(&[module, name]) && !is_own(),
        }
    }
}

/// The code that the `cfg`, `cfg_attr` or macro whose name is at `index` may keep from `judge`.
fn switched_off(tokens: &[Token], index: usize, judge: &Judge) -> Option<Range<usize>> {
    if matches!(tokens.text(index), "cfg_select" | "cfg_if") && tokens.is_macro_call(index) {
        return Some(tokens.inside(index + 2));
    }
    let predicate = predicate_at(tokens, index).filter(|_| !tokens.is_macro_call(index))?;
    let on_judge = |leaf: Range<usize>| {
        let spelled: String = tokens[leaf].iter().map(|token| token.text).collect();
        judge.sets_cfg(&spelled)
    };
    if evaluate_with(tokens, predicate.clone(), &on_judge) == Some(true) {
        return None;
    }
    let after_attribute = group_end(tokens, index) + 1;
    Some(match (tokens.text(index), tokens.behind(index, 2)) {
        ("cfg", "#") => {
            let start = tokens.item_start(index - 2);
            let end = attributed_end(tokens, start);
            start..end.unwrap_or_else(|| group_end(tokens, start))
        }
        ("cfg", "!") => index..group_end(tokens, after_attribute),
        _ => predicate.end..tokens.skip(index + 1),
    })
}
