//! Records the definitions of macros.

use std::ops::Range;

use super::collect::Place;
use super::{Binding, MACROS, Node, NodeKind, Program, Target};
use crate::locate::{CrateId, SOLUTION};
use crate::syntax::Tokens;

impl<'a> Program<'a> {
    /// The `macro_rules!` items of this name in `krate`.
    pub fn macros_named(&self, krate: CrateId, name: &str) -> impl Iterator<Item = &Node<'a>> {
        let definitions = self.unit(krate).macros.get(name).into_iter().flatten();
        definitions.map(|&(node, _)| &self.nodes[node])
    }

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

    pub(super) fn collect_macro(&mut self, name: usize, range: Range<usize>, place: Place<'a>) {
        let tokens = place.code.tokens;
        let exported = tokens.attribute(range.start, "macro_export").is_some();
        let node = self.add_node(NodeKind::Macro { exported }, Some(name), range, place);
        let Node { name, krate, .. } = self.nodes[node];
        let mut visible_in = place.scope;
        while let module = &self.nodes[self.scopes[visible_in].module]
            && module.parent.is_some()
            && leaks_macros(module)
        {
            visible_in = module.scope;
        }
        let macros = &mut self.unit_mut(krate).macros;
        macros.entry(name).or_default().push((node, visible_in));
        if exported {
            let binding = Binding::public(Target::Node(node), MACROS);
            self.bind(self.unit(krate).scope, name, binding);
        }
    }
}

impl Node<'_> {
    /// If the node defines a macro, each of its rules, with the `;`.
    pub fn rules(&self) -> Vec<Range<usize>> {
        let tokens = self.code.tokens;
        let inside = self
            .generics
            .into_iter()
            .flat_map(|open| tokens.siblings(open + 1));
        let rule = |arrow: usize| {
            let end = tokens.skip(arrow + 1);
            tokens.partner(arrow - 1)..end + usize::from(tokens.text(end) == ";")
        };
        inside
            .filter(|&it| tokens.text(it) == "=>")
            .map(rule)
            .collect()
    }
}

/// Whether `module` has `#[macro_use]`, so that its macros stay in scope after it.
fn leaks_macros(module: &Node) -> bool {
    let tokens = module.code.tokens;
    let body = module.own_range().end + 1;
    module.has_attribute("macro_use")
        || (body..tokens.after_inner_attributes(body)).any(|i| tokens.text(i) == "macro_use")
}
