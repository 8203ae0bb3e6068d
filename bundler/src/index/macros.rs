//! Records the definitions of macros.

use std::ops::Range;

use super::collect::{Place, after_inner_attributes};
use super::{Binding, MACROS, Node, NodeKind, Program, Target};
use crate::locate::SOLUTION;
use crate::syntax::Tokens;

impl<'a> Program<'a> {
    /// Whether the solution defines a macro `name` at its top level. Inlined crates come later in
    /// the bundle, so they see that macro too.
    pub fn is_solution_macro(&self, name: &str) -> bool {
        let solution = self.unit(SOLUTION);
        let mut definitions = solution.macros.get(name).into_iter().flatten();
        definitions.any(|&(_, scope)| scope == solution.scope)
    }

    pub(super) fn collect_proc_macros(&mut self, place: Place<'a>) {
        let tokens = place.code.tokens;
        for index in (0..tokens.len()).filter(|&index| tokens.behind(index, 1) == "[") {
            let name = match tokens.text(index) {
                "proc_macro_derive" => tokens.name(index + 2),
                "proc_macro" | "proc_macro_attribute" => {
                    tokens.name(tokens.item_head(index - 2) + 1)
                }
                _ => None,
            };
            if let Some(name) = name {
                self.bind(place.scope, name, Binding::public(Target::Local, MACROS));
            }
        }
    }

    pub(super) fn collect_macro(
        &mut self,
        ident: &syn::Ident,
        range: Range<usize>,
        place: Place<'a>,
    ) {
        let exported = place
            .code
            .tokens
            .attribute(range.start, "macro_export")
            .is_some();
        let node = self.add_node(NodeKind::Macro { exported }, Some(ident), range, place);
        let Node { name, krate, .. } = self.nodes[node];
        let mut visible_in = place.scope;
        while let module = &self.nodes[self.scopes[visible_in].module]
            && module.parent.is_some()
            && leaks_macros(module)
        {
            visible_in = module.scope;
        }
        self.unit_mut(krate)
            .macros
            .entry(name)
            .or_default()
            .push((node, visible_in));
        if exported {
            let binding = Binding::public(Target::Node(node), MACROS);
            self.bind(self.unit(krate).scope, name, binding);
        }
    }
}

/// Whether `module` has `#[macro_use]`, so that its macros stay in scope after it.
fn leaks_macros(module: &Node) -> bool {
    let tokens = module.code.tokens;
    let body = module.own_range().end + 1;
    module.has_attribute("macro_use")
        || (body..after_inner_attributes(tokens, body)).any(|i| tokens.text(i) == "macro_use")
}
