//! Bare names of macros that would find another macro, or none, in the bundle.

use super::Rewriter;
use crate::index::{Found, Node, NodeKind, PathMention};
use crate::locate::SOLUTION;
use crate::rewrite::macros;
use crate::syntax::Tokens;
use crate::syntax::extent::group_end;
use crate::syntax::zone::is_std_macro;

impl<'a> Rewriter<'a, '_> {
    /// An exported macro is renamed, also where it is passed to a macro that calls it.
    pub(super) fn macro_as_argument(&mut self, mention: &PathMention<'a>) {
        let (tokens, index) = (self.code.tokens, mention.range.start);
        let Some(module) = self
            .names
            .get(&self.krate)
            .filter(|_| self.code.zones[index].custom)
        else {
            return;
        };
        let macros = &self.program.unit(self.krate).macros;
        let definitions = |name| {
            macros
                .get(name)
                .into_iter()
                .flatten()
                .map(|&(node, _)| &self.program.nodes[node])
        };
        if !definitions(tokens.text(index))
            .any(|node| node.kind == NodeKind::Macro { exported: true })
        {
            return;
        }
        let callee = tokens.behind(tokens.partner(group_end(tokens, index)), 2);
        let calls_parameter = |node: &Node| {
            node.range
                .clone()
                .any(|i| node.code.tokens.text(i) == "$" && node.code.tokens.text(i + 2) == "!")
        };
        if definitions(callee).any(calls_parameter) {
            self.edits
                .set(index, macros::long_name(module, mention.path.segments[0]));
        }
    }

    /// The solution's macros stay in scope below it, and would capture calls in inlined crates.
    pub(super) fn unshadowed_macro(&self, name: &str, found: &Found) -> Option<String> {
        let solution = self.program.unit(SOLUTION);
        let is_shadowed = solution
            .macros
            .get(name)?
            .iter()
            .any(|&(_, scope)| scope == solution.scope);
        let is_defined_locally = || {
            self.code
                .tokens
                .windows(3)
                .any(|tokens| tokens.spells(0, &["macro_rules", "!", name]))
        };
        match found.firm {
            _ if self.krate == SOLUTION || !is_shadowed => None,
            true => Some(format!("self::{name}")),
            false => {
                (is_std_macro(name) && !is_defined_locally()).then(|| format!("::std::{name}"))
            }
        }
    }
}
