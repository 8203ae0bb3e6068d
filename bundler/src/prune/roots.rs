//! The roots of pruning: the items of a reached crate that stay although nothing names them.

use super::{Event, Pruner, Pruning, Task};
use crate::index::{ImportId, Node, NodeKind};
use crate::locate::CrateId;
use crate::syntax::Token;
use crate::syntax::extent::begins_impl;

/// An item with one of these attributes takes effect through the linker.
const LINKED: [&str; 5] = [
    "no_mangle",
    "export_name",
    "used",
    "global_allocator",
    "link_section",
];

impl Pruner<'_, '_> {
    pub(super) fn enter_crate(&mut self, krate: CrateId) {
        self.announce(Event::CrateReached(krate));
        for id in self.program.unit(krate).nodes.clone() {
            let node = &self.program.nodes[id];
            let is_root = self.pruning == Pruning::Off
                || node.is_verbatim()
                || LINKED.iter().any(|name| node.has_attribute(name));
            match node.kind {
                NodeKind::Import(import) if node.is_verbatim() => {
                    if self.postpone_import(import) {
                        continue;
                    }
                    self.keep_import(import);
                    self.keep_all([id]);
                }
                _ if is_root => self.tasks.push(Task::Keep(id)),
                // A call that could not be expanded may make anything.
                NodeKind::Call {
                    is_macro_rules: true,
                } => self.tasks.push(Task::Keep(id)),
                NodeKind::Value if hides_impl(node) || is_macro_wrapper(node) => {
                    self.tasks.push(Task::Keep(id))
                }
                NodeKind::Member { .. } if hides_impl(node) => self.force_member(id, true),
                NodeKind::Impl { .. } => self.tasks.push(Task::Examine(id, false)),
                _ => {}
            }
        }
    }

    /// Keeps an import of the solution only once its target is kept, because a contestant's template
    /// imports much that one solution never uses.
    ///
    /// Returns false, having done nothing, if the import is not of inlined code or does not resolve.
    pub(super) fn postpone_import(&mut self, import: ImportId) -> bool {
        let found = self.program.imported(import);
        let node = self.program.imports[import].node;
        // Inside a function, no event would show that an imported enum variant is used.
        if !self.program.is_inlined(&found) || node.is_none() && found.nodes().next().is_none() {
            return false;
        }
        for found in self.program.meanings_of(import) {
            for target in found.nodes() {
                for needed in found.nodes_and_via() {
                    self.when(Event::Kept(target), Task::Keep(needed));
                }
            }
        }
        true
    }
}

/// Whether a function or constant holds an impl of something that it does not itself declare.
///
/// Such an impl takes effect though nothing calls the function.
fn hides_impl(node: &Node) -> bool {
    let tokens = &node.code.tokens[node.range.clone()];
    let is_local = |name: &Token| {
        tokens.windows(2).any(|pair| {
            matches!(pair[0].text, "struct" | "enum" | "trait" | "union")
                && pair[1].text == name.text
        })
    };
    let header = |keyword: usize| tokens[keyword..].iter().take_while(|it| it.text != "{");
    (1..tokens.len()).any(|index| begins_impl(tokens, index) && !header(index).any(is_local))
}

/// Whether `node` is a `const _` that calls a macro, which is done for the impls that it makes.
fn is_macro_wrapper(node: &Node) -> bool {
    let zones = &node.code.zones[node.range.clone()];
    node.name == "_" && zones.iter().any(|zone| zone.in_non_std_macro)
}
