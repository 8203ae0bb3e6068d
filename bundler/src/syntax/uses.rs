//! The trees of `use` declarations.

use std::ops::Range;

use super::{Edits, Token, Tokens};

/// One imported name or glob.
pub struct Leaf<'a> {
    /// The first token of the path: a name, `::` or the `$` of `$crate`.
    pub start: usize,
    /// The tokens that belong to this leaf alone.
    pub own: Range<usize>,
    pub segments: Vec<&'a str>,
    pub binds: Binds<'a>,
    pub renamed: bool,
}

/// What an import brings into scope.
#[derive(Clone, Copy, PartialEq)]
pub enum Binds<'a> {
    Name(&'a str),
    /// `path::{self}`, which names a module or a type and nothing else.
    Itself(&'a str),
    Glob,
    /// The rest of the path is a macro's parameter.
    Unknown,
}

impl<'a> Binds<'a> {
    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::Name(name) | Self::Itself(name) => Some(name),
            _ => None,
        }
    }
}

/// The tree of the declaration whose `use` is at `keyword`.
pub fn tree_at(tokens: &[Token], keyword: usize) -> Option<Range<usize>> {
    if tokens.text(keyword) != "use" || tokens.text(keyword + 1) == "<" {
        return None;
    }
    Some(keyword + 1..tokens.find(keyword, &[";"])?)
}

pub fn leaves<'a>(tokens: &[Token<'a>], tree: Range<usize>) -> Vec<Leaf<'a>> {
    let mut leaves = Vec::new();
    collect(tokens, tree, None, Vec::new(), &mut leaves);
    leaves
}

fn collect<'a>(
    tokens: &[Token<'a>],
    tree: Range<usize>,
    outer_start: Option<usize>,
    mut segments: Vec<&'a str>,
    leaves: &mut Vec<Leaf<'a>>,
) {
    let own = tokens.after_attributes(tree.start)..tree.end;
    let start = outer_start.unwrap_or(own.start);
    let (mut binds, mut renamed) = (None, false);
    for index in own.clone() {
        match tokens.text(index) {
            "::" => {}
            "$" if tokens.text(index + 1) == "crate" => {}
            "{" => {
                let start = (index > start).then_some(start);
                for part in tokens.arguments(index) {
                    collect(tokens, part, start, segments.clone(), leaves);
                }
                return;
            }
            "as" => {
                let alias = tokens.name(index + 1).unwrap_or("_");
                renamed = true;
                binds = Some(match binds {
                    Some(Binds::Itself(_)) => Binds::Itself(alias),
                    _ => Binds::Name(alias),
                });
                break;
            }
            "*" => binds = Some(Binds::Glob),
            "self" if !segments.is_empty() => binds = segments.last().copied().map(Binds::Itself),
            _ => {
                binds = Some(tokens.name(index).map_or(Binds::Unknown, Binds::Name));
                let Some(name) = tokens.name(index) else {
                    break;
                };
                segments.push(name);
            }
        }
    }
    if let Some(binds) = binds {
        leaves.push(Leaf {
            start,
            own,
            segments,
            binds,
            renamed,
        });
    }
}

/// Removes from `tree` each leaf that `keep` rejects. `keep` gets the index of the leaf's first
/// token.
///
/// Returns whether any is left.
pub fn retain(
    tokens: &[Token],
    tree: Range<usize>,
    keep: &dyn Fn(usize) -> bool,
    edits: &mut Edits,
) -> bool {
    let Some(open) = tree.clone().find(|&index| tokens.text(index) == "{") else {
        return keep(tree.start);
    };
    let parts = tokens.arguments(open);
    let (kept, dropped): (Vec<_>, Vec<_>) = parts
        .into_iter()
        .partition(|part| retain(tokens, part.clone(), keep, edits));
    for part in &dropped {
        edits.remove(part.start..part.end + usize::from(tokens.text(part.end) == ","));
    }
    let Some(last) = kept.last() else {
        return false;
    };
    let close = tokens.partner(open);
    if kept.len() == 1
        && !dropped.is_empty()
        && tokens.text(last.start) != "self"
        && !tokens[open].verbatim
    {
        edits.remove(open..last.start);
        edits.remove(last.end..close + 1);
    } else if dropped.last().is_some_and(|part| part.end == close) {
        edits.remove(last.end..last.end + 1);
    }
    true
}
