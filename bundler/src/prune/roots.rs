//! What stays in a reached crate though nothing names it.

use super::{Event, Pruner, Pruning, Task};
use crate::index::{ImportId, Node, NodeKind};
use crate::locate::CrateId;
use crate::syntax::{Token, Tokens};

impl Pruner<'_, '_> {
    pub(super) fn enter_crate(&mut self, krate: CrateId) {
        self.announce(Event::CrateReached(krate));
        for id in self.program.unit(krate).nodes.clone() {
            if let NodeKind::Import(import) = self.program.nodes[id].kind
                && self.program.nodes[id].is_typed()
            {
                if !self.postpone_import(import) {
                    self.keep_import(import);
                    self.keep_all([id]);
                }
                continue;
            }
            let node = &self.program.nodes[id];
            let is_root = self.pruning == Pruning::Off
                || node.is_typed()
                || [
                    "no_mangle",
                    "export_name",
                    "used",
                    "global_allocator",
                    "link_section",
                ]
                .iter()
                .any(|name| node.has_attribute(name))
                || node.kind
                    == NodeKind::Call {
                        is_macro_rules: true,
                    }
                || node.kind == NodeKind::Value
                    && (hides_impl(&node.code.tokens[node.range.clone()])
                        || is_macro_wrapper(node));
            if is_root {
                self.tasks.push(Task::Keep(id));
            } else if matches!(node.kind, NodeKind::Member { .. })
                && hides_impl(&node.code.tokens[node.range.clone()])
            {
                self.force_member(id, true);
            } else if matches!(node.kind, NodeKind::Impl { .. }) {
                self.tasks.push(Task::Examine {
                    node: id,
                    may_load: false,
                });
            }
        }
    }

    /// Lets an import of the solution stay only if its target does, since templates import much.
    ///
    /// Returns false for one that costs nothing, or is wrong and so for rustc to report.
    pub(super) fn postpone_import(&mut self, import: ImportId) -> bool {
        let found = self.program.imported(import);
        let node = self.program.imports[import].node;
        // Without a node, nothing would tell that an import of a variant is in use.
        if !self.program.is_inlined(&found) || node.is_none() && found.nodes().next().is_none() {
            return false;
        }
        for found in self.program.meanings_of(import) {
            let way: Vec<_> = found.nodes().chain(found.via.iter().copied()).collect();
            for target in found.nodes() {
                self.when(Event::Kept(target), Task::KeepAll(way.clone()));
            }
        }
        true
    }
}

/// Whether a function or constant holds an impl of something that it does not itself declare.
///
/// Such an impl takes effect though nothing calls the function.
fn hides_impl(tokens: &[Token]) -> bool {
    let impls = (1..tokens.len()).filter(|&index| begins_impl(tokens, index));
    let is_local = |name: &str| {
        tokens.windows(2).any(|pair| {
            matches!(pair[0].text, "struct" | "enum" | "trait" | "union") && pair[1].text == name
        })
    };
    let mut headers = impls.map(|keyword| {
        tokens[keyword..]
            .iter()
            .take_while(|token| token.text != "{")
    });
    headers.any(|mut header| !header.any(|token| is_local(token.text)))
}

/// Whether `node` is a `const _` that calls a macro, which is done for the impls that it makes.
fn is_macro_wrapper(node: &Node) -> bool {
    node.name == "_"
        && node.code.zones[node.range.clone()]
            .iter()
            .any(|zone| zone.custom)
}

/// Tells an impl block from `impl Trait` in a type.
pub(super) fn begins_impl(tokens: &[Token], index: usize) -> bool {
    tokens.text(index) == "impl"
        && matches!(tokens.behind(index, 1), "{" | "}" | ";" | "]" | "unsafe")
}
