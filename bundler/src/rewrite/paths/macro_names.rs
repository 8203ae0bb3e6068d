//! Bare names of macros that would find another macro, or none, in the bundle.

use std::ops::Range;

use super::Rewriter;
use crate::index::{Found, Node, PathMention, Program};
use crate::locate::{CrateId, SOLUTION};
use crate::rewrite::callers::leaves_to_caller;
use crate::rewrite::macros;
use crate::syntax::Tokens;
use crate::syntax::extent::{group_end, group_start};
use crate::syntax::zone::is_std_macro;

/// The macros that `krate` defines inside blocks or other macros, with the tokens that can see
/// each.
pub(super) fn local_macros<'a>(
    program: &Program<'a>,
    krate: CrateId,
) -> Vec<(&'a str, Range<usize>)> {
    let tokens = program.unit(krate).code.tokens;
    let is_local = |&keyword: &usize| {
        let start = tokens.item_start(keyword);
        let mut items = program.macros_named(krate, tokens.text(keyword + 2));
        tokens.attribute(start, "macro_export").is_none()
            && !items.any(|node| node.made_by.is_none() && node.range.start == start)
    };
    let local = tokens.positions(&["macro_rules", "!"]).filter(is_local);
    let scope = |it| (tokens.text(it + 2), it..group_end(tokens, it));
    local.map(scope).collect()
}

impl<'a> Rewriter<'a, '_> {
    /// Whether the macro call at `index` must keep its bare name, which finds a definition above
    /// it.
    pub(super) fn stays_bare(&self, index: usize) -> bool {
        let name = self.code.tokens.text(index);
        let is_in_scope =
            |(local, range): &(&str, Range<usize>)| *local == name && range.contains(&index);
        // An exported macro calls whichever macro has that name where it is expanded.
        let is_left_to_caller = self.code.zones[index].exported
            && self.program.is_solution_macro(name)
            && self.calls.only_solution_reaches(name)
            && leaves_to_caller(self.program, self.krate, name);
        is_left_to_caller || self.local_macros.iter().any(is_in_scope)
    }

    /// Whether the macro in force at `index`, among those `found` by their text, is exported.
    pub(super) fn means_exported(&self, found: &Found, index: usize) -> bool {
        let nodes = || found.nodes().map(|node| &self.program.nodes[node]);

        let is_placed = |node: &Node| node.made_by.is_none() && !node.conditional;
        let above = nodes().filter(|node| node.range.start < index);
        match above.max_by_key(|node| node.range.start) {
            Some(last) if !self.code.zones[index].body && nodes().all(is_placed) => {
                last.is_exported_macro()
            }
            _ => nodes().all(Node::is_exported_macro),
        }
    }

    /// Gives an exported macro its long name where it is an argument of a macro that calls it.
    pub(super) fn macro_as_argument(&mut self, mention: &PathMention<'a>) {
        let (tokens, index) = (self.code.tokens, mention.range.start);
        let definitions = |name| self.program.macros_named(self.krate, name);
        let is_renamed =
            |it: &Node| it.is_exported_macro() && macros::written_name(self.program, it).is_some();
        let calls_parameter = |node: &Node| {
            let tokens = node.code.tokens;
            (node.range.clone()).any(|i| tokens.text(i) == "$" && tokens.text(i + 2) == "!")
        };
        if let Some(module) = self.names.get(&self.krate)
            && self.code.zones[index].in_non_std_macro
            && definitions(tokens.text(index)).any(is_renamed)
            && definitions(tokens.behind(group_start(tokens, index), 2)).any(calls_parameter)
        {
            self.edits
                .set(index, macros::long_name(module, mention.path.segments[0]));
        }
    }

    /// A path for the macro `name` in an inlined crate, if the solution's own macro of that name
    /// would otherwise shadow it.
    pub(super) fn unshadowed_macro(&self, name: &str, found: &Found) -> Option<String> {
        let is_shadowed = self.program.is_solution_macro(name);
        let is_defined_locally = || self.code.tokens.has_run(&["macro_rules", "!", name]);
        match found.is_certain {
            _ if self.krate == SOLUTION || !is_shadowed => None,
            true => Some(format!("self::{name}")),
            false => {
                (is_std_macro(name) && !is_defined_locally()).then(|| format!("::std::{name}"))
            }
        }
    }
}
