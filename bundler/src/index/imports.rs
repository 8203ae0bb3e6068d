//! Records `use` and `extern crate`.

use std::ops::Range;

use super::collect::Place;
use super::{
    ANY, Binding, Import, ImportId, NodeId, NodeKind, Path, Program, ScopeId, TYPES, Target,
};
use crate::locate::CrateId;
use crate::syntax::uses::{self, Binds, Leaf};
use crate::syntax::{Token, Tokens};

impl<'a> Program<'a> {
    pub(super) fn collect_use(&mut self, keyword: usize, range: Range<usize>, place: Place<'a>) {
        let tokens = place.code.tokens;
        let parent = self.add_node(NodeKind::Use, None, range.clone(), place);
        let within = self.visibility(parent);
        for leaf in uses::leaves(tokens, keyword + 1..range.end - 1) {
            let kind = NodeKind::Import(self.imports.len());
            let node = self.add_node(kind, None, leaf.own.clone(), place.inside(parent));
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

        let binding = |namespaces| Binding {
            target: Target::Import(id),
            namespaces,
            within,
        };
        match leaf.binds {
            Binds::Name("_") | Binds::Itself("_") => self.scopes[scope].unnamed.push(id),
            Binds::Name(name) => self.bind(scope, name, binding(ANY)),
            Binds::Itself(name) => self.bind(scope, name, binding(TYPES)),
            Binds::Glob => self.scopes[scope].globs.push(id),
            Binds::Unknown => {}
        }
        let mut path = Path::new(&tokens[leaf.start], leaf.segments);
        path.is_import = true;
        self.imports.push(Import {
            path,
            binds: leaf.binds,
            scope,
            node,
            start: leaf.start,
            own: leaf.own,
            renamed: leaf.renamed,
            within,
            in_progress: false,
            glob_source: None,
            failures: 0,
        });
        id
    }

    pub(super) fn collect_extern_crate(
        &mut self,
        keyword: usize,
        range: Range<usize>,
        place: Place<'a>,
    ) {
        let (tokens, krate) = (place.code.tokens, self.scopes[place.scope].krate);
        let target = self.extern_crate(krate, tokens.name(keyword + 2).unwrap_or_default());
        // The last word is the name that the crate gets, with or without `as`.
        let alias = range.end - 2;
        let node = self.add_node(NodeKind::ExternCrate(target), Some(alias), range, place);
        self.bind_node(node, TYPES);
        let name = self.nodes[node].name;
        let is_macro_use = self.nodes[node].has_attribute("macro_use");
        let unit = self.unit_mut(krate);
        if place.scope == unit.scope {
            unit.externs.insert(name, target);
            unit.macro_use.extend(target.filter(|_| is_macro_use));
        }
    }

    /// The crate that `extern crate name` means in `krate`; `None` for the standard library's.
    pub fn extern_crate(&self, krate: CrateId, name: &str) -> Option<CrateId> {
        let mut dependencies = self.crates[krate].dependencies.iter();
        let id = dependencies.find(|it| it.name == name).map(|it| it.id);
        id.or((name == "self").then_some(krate))
    }
}
