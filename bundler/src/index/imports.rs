//! Records `use` and `extern crate`.

use std::ops::Range;

use super::collect::{Place, name_of};
use super::{
    ANY, Binding, Import, ImportId, NodeId, NodeKind, Path, Program, ScopeId, TYPES, Target,
};
use crate::locate::CrateId;
use crate::syntax::Token;
use crate::syntax::uses::{self, Binds, Leaf};

impl<'a> Program<'a> {
    pub(super) fn collect_use(&mut self, keyword: usize, range: Range<usize>, place: Place<'a>) {
        let tokens = place.code.tokens;
        let parent = self.add_node(NodeKind::Use, None, range.clone(), place);
        let within = self.visibility(parent);
        for leaf in uses::leaves(tokens, keyword + 1..range.end - 1) {
            let node = self.add_node(
                NodeKind::Import(self.imports.len()),
                None,
                leaf.own.clone(),
                Place { parent, ..place },
            );
            self.add_import(tokens, leaf, place.scope, Some(node), within);
        }
    }

    pub(super) fn add_import(
        &mut self,
        tokens: &[Token<'a>],
        leaf: Leaf<'a>,
        scope: ScopeId,
        node: Option<NodeId>,
        within: Option<NodeId>,
    ) -> ImportId {
        let id = self.imports.len();
        let Leaf {
            start,
            own,
            segments,
            binds,
            renamed,
        } = leaf;
        let binding = |namespaces| Binding {
            target: Target::Import(id),
            namespaces,
            within,
        };
        match binds {
            Binds::Name("_") | Binds::Itself("_") => self.scopes[scope].unnamed.push(id),
            Binds::Name(name) => self.bind(scope, name, binding(ANY)),
            Binds::Itself(name) => self.bind(scope, name, binding(TYPES)),
            Binds::Glob => self.scopes[scope].globs.push(id),
            Binds::Unknown => {}
        }
        let path = Path {
            is_import: true,
            ..Path::new(&tokens[start], segments)
        };
        self.imports.push(Import {
            path,
            binds,
            scope,
            node,
            start,
            own,
            renamed,
            within,
            in_progress: false,
            glob_source: None,
            failures: 0,
        });
        id
    }

    pub(super) fn collect_extern_crate(
        &mut self,
        item: &syn::ItemExternCrate,
        range: Range<usize>,
        place: Place<'a>,
    ) {
        let krate = self.scopes[place.scope].krate;
        let target = self.extern_crate(krate, name_of(place.code.tokens, &item.ident));
        let alias = item.rename.as_ref().map_or(&item.ident, |(_, alias)| alias);
        let node = self.add_node(NodeKind::ExternCrate(target), Some(alias), range, place);
        let (name, is_macro_use) = (
            self.nodes[node].name,
            self.nodes[node].has_attribute("macro_use"),
        );
        self.bind_node(node, name, TYPES);
        let unit = self.unit_mut(krate);
        if place.scope == unit.scope {
            unit.externs.insert(name, target);
            unit.macro_use.extend(target.filter(|_| is_macro_use));
        }
    }

    /// The crate that `extern crate name` means in `krate`; `None` for the standard library's.
    pub fn extern_crate(&self, krate: CrateId, name: &str) -> Option<CrateId> {
        let mut dependencies = self.crates[krate].dependencies.iter();
        let dependency = dependencies.find(|dependency| dependency.name == name);
        dependency
            .map(|dependency| dependency.id)
            .or((name == "self").then_some(krate))
    }
}
