//! Turns `syn`'s items into nodes and scopes.

use std::ops::Range;

use rustc_hash::FxHashMap;
use syn::Item;

use super::outline::{Member, foreign_name, impl_member, item_last, trait_member};
use super::{
    Binding, Code, Namespaces, Node, NodeId, NodeKind, Program, Scope, ScopeId, TYPES, Target,
    UNRESOLVED_CALL, Unit, VALUES,
};
use crate::locate::CrateId;
use crate::syntax::parse::index_of;
use crate::syntax::{Token, Tokens};

/// The tokens, scope and parent node that a list of items is collected into.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub code: Code<'a>,
    pub scope: ScopeId,
    pub parent: NodeId,
    pub made_by: Option<NodeId>,
}

impl<'a> Program<'a> {
    /// Records the items of a crate. Returns the macro calls among them, which are still to be
    /// expanded.
    pub(super) fn collect_crate(
        &mut self,
        krate: CrateId,
        code: Code<'a>,
        items: &[Item],
    ) -> Vec<NodeId> {
        let (root, scope) = (self.nodes.len(), self.scopes.len());
        self.scopes.push(Scope {
            krate,
            module: root,
            ..Scope::default()
        });
        self.nodes.push(Node {
            kind: NodeKind::Module(scope),
            name: "",
            krate,
            scope,
            parent: None,
            children: Vec::new(),
            code,
            range: 0..code.tokens.len() - 1,
            generics: None,
            conditional: false,
            made_by: None,
        });
        let dependencies = self.crates[krate].dependencies.iter();
        let externs = (dependencies.map(|dependency| {
            (
                &*self.arena.alloc_str(&dependency.name),
                Some(dependency.id),
            )
        }))
        .chain([("std", None), ("core", None)])
        .collect();
        let macros = FxHashMap::default();
        self.units[krate] = Some(Unit {
            code,
            root,
            scope,
            nodes: vec![root],
            externs,
            macro_use: Vec::new(),
            macros,
        });
        let mut calls = Vec::new();
        let place = Place {
            code,
            scope,
            parent: root,
            made_by: None,
        };
        if self.crates[krate].is_proc_macro {
            self.collect_proc_macros(place);
        } else {
            self.collect_items(items, 0, place, &mut calls);
        }
        calls
    }

    pub(super) fn collect_items(
        &mut self,
        items: &[Item],
        first: usize,
        place: Place<'a>,
        calls: &mut Vec<NodeId>,
    ) {
        let mut start = after_inner_attributes(place.code.tokens, first);
        for item in items {
            let end = item_last(item).map_or(start, |span| span.end().line);
            self.collect_item(item, start..end, place, calls);
            start = end;
        }
    }

    fn collect_item(
        &mut self,
        item: &Item,
        range: Range<usize>,
        place: Place<'a>,
        calls: &mut Vec<NodeId>,
    ) {
        let tokens = place.code.tokens;
        let mut define = |kind, ident: &syn::Ident, namespaces| {
            let node = self.add_node(kind, Some(ident), range.clone(), place);
            self.bind_node(node, self.nodes[node].name, namespaces);
            node
        };
        match item {
            Item::Const(item) => _ = define(NodeKind::Value, &item.ident, VALUES),
            Item::Static(item) => _ = define(NodeKind::Value, &item.ident, VALUES),
            Item::Fn(item) => _ = define(NodeKind::Value, &item.sig.ident, VALUES),
            Item::Enum(item) => _ = define(NodeKind::Type, &item.ident, TYPES),
            Item::Union(item) => _ = define(NodeKind::Type, &item.ident, TYPES),
            Item::Struct(item) => {
                let constructor = if item.semi_token.is_some() { VALUES } else { 0 };
                define(NodeKind::Type, &item.ident, TYPES | constructor);
            }
            Item::Type(item) => {
                let target = index_of(item.eq_token.span) + 1;
                define(NodeKind::Alias { target }, &item.ident, TYPES);
            }
            Item::Trait(item) => {
                let node = define(NodeKind::Trait, &item.ident, TYPES);
                self.collect_members(node, item.items.iter().map(trait_member), place);
            }
            Item::Impl(item) => {
                let generics = index_of(item.impl_token.span) + 1;
                let header = if item.generics.lt_token.is_some() {
                    tokens.after_generics(generics)
                } else {
                    generics
                };
                let of_trait = (item.trait_.as_ref()).map(|(_, word)| header..index_of(word.span));
                let type_end = match &item.generics.where_clause {
                    Some(clause) => clause.where_token.span,
                    None => item.brace_token.span.open(),
                };
                let self_type =
                    of_trait.as_ref().map_or(header, |range| range.end + 1)..index_of(type_end);
                let kind = NodeKind::Impl {
                    of_trait,
                    self_type,
                };
                let node = self.add_node(kind, None, range, place);
                self.nodes[node].generics = Some(generics);
                self.collect_members(node, item.items.iter().map(impl_member), place);
            }
            Item::Mod(syn::ItemMod {
                ident,
                content: Some((brace, items)),
                ..
            }) => {
                let scope = self.scopes.len();
                let node = self.add_node(NodeKind::Module(scope), Some(ident), range, place);
                self.bind_node(node, self.nodes[node].name, TYPES);
                self.scopes.push(Scope {
                    krate: self.nodes[node].krate,
                    module: node,
                    ..Scope::default()
                });
                let inside = Place {
                    scope,
                    parent: node,
                    ..place
                };
                self.collect_items(items, index_of(brace.span.open()) + 1, inside, calls);
            }
            Item::ForeignMod(item) => {
                let node = self.add_node(NodeKind::Value, None, range, place);
                for ident in item.items.iter().filter_map(foreign_name) {
                    let binding = Binding::public(Target::Node(node), VALUES);
                    self.bind(place.scope, name_of(tokens, ident), binding);
                }
            }
            Item::Use(item) => self.collect_use(index_of(item.use_token.span), range, place),
            // `syn` has no tree for `use {::a, ::b};`.
            Item::Verbatim(_) if tokens.text(tokens.item_head(range.start)) == "use" => {
                self.collect_use(tokens.item_head(range.start), range, place)
            }
            Item::ExternCrate(item) => self.collect_extern_crate(item, range, place),
            Item::Macro(syn::ItemMacro {
                ident: Some(ident), ..
            }) => self.collect_macro(ident, range, place),
            Item::Macro(item)
                if tokens.behind(index_of(item.mac.bang_token.span), 1) == "thread_local" =>
            {
                let node = self.add_node(NodeKind::Value, None, range, place);
                let keywords = tokens
                    .siblings(index_of(item.mac.bang_token.span) + 2)
                    .filter(|&i| tokens.text(i) == "static");
                for name in keywords.filter_map(|keyword| tokens.name(keyword + 1)) {
                    self.bind(
                        place.scope,
                        name,
                        Binding::public(Target::Node(node), VALUES),
                    );
                }
            }
            Item::Macro(_) => calls.push(self.add_node(UNRESOLVED_CALL, None, range, place)),
            _ => {
                let node = self.add_node(UNRESOLVED_CALL, None, range, place);
                self.scopes[place.scope].unexpanded.push(node);
            }
        }
    }

    fn collect_members<'i>(
        &mut self,
        parent: NodeId,
        members: impl Iterator<Item = Member<'i>>,
        place: Place<'a>,
    ) {
        let tokens = place.code.tokens;
        let mut start =
            after_inner_attributes(tokens, tokens.partner(self.nodes[parent].range.end - 1) + 1);
        for (kind, ident, last) in members {
            let end = last.map_or(start, |span| span.end().line);
            self.add_node(kind, ident, start..end, Place { parent, ..place });
            start = end;
        }
    }

    pub(super) fn add_node(
        &mut self,
        kind: NodeKind,
        ident: Option<&syn::Ident>,
        range: Range<usize>,
        place: Place<'a>,
    ) -> NodeId {
        let Place {
            code,
            scope,
            parent,
            made_by,
        } = place;
        let (id, krate) = (self.nodes.len(), self.scopes[scope].krate);
        let conditional =
            self.nodes[parent].conditional || code.tokens.attribute(range.start, "cfg").is_some();
        self.nodes.push(Node {
            kind,
            name: ident.map_or("", |ident| name_of(code.tokens, ident)),
            krate,
            scope,
            parent: Some(parent),
            children: Vec::new(),
            code,
            range,
            generics: ident.map(|ident| index_of(ident.span()) + 1),
            conditional,
            made_by,
        });
        self.nodes[parent].children.push(id);
        self.unit_mut(krate).nodes.push(id);
        id
    }

    pub(super) fn bind_node(&mut self, node: NodeId, name: &'a str, namespaces: Namespaces) {
        let binding = Binding {
            target: Target::Node(node),
            namespaces,
            within: self.visibility(node),
        };
        self.bind(self.nodes[node].scope, name, binding);
    }

    pub(super) fn bind(&mut self, scope: ScopeId, name: &'a str, binding: Binding) {
        self.scopes[scope]
            .names
            .entry(name)
            .or_default()
            .push(binding);
    }

    /// The module outside which `node` is private.
    pub fn visibility(&self, node: NodeId) -> Option<NodeId> {
        let Node {
            code: Code { tokens, .. },
            ref range,
            scope,
            krate,
            ..
        } = self.nodes[node];
        let (index, module) = (
            tokens.after_attributes(range.start),
            self.scopes[scope].module,
        );
        if tokens.text(index) != "pub" || tokens.spells(index + 1, &["(", "self"]) {
            Some(module)
        } else if tokens.spells(index + 1, &["(", "super"]) {
            Some(self.scopes[self.nodes[module].scope].module)
        } else {
            (tokens.text(index + 1) == "(").then(|| self.unit(krate).root)
        }
    }
}

pub fn after_inner_attributes(tokens: &[Token], mut index: usize) -> usize {
    while tokens.spells(index, &["#", "!", "["]) {
        index = tokens.skip(index + 2);
    }
    index
}

pub(super) fn name_of<'a>(tokens: &[Token<'a>], ident: &syn::Ident) -> &'a str {
    tokens.name(index_of(ident.span())).unwrap_or("_")
}
