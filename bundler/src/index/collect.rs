//! Turns a crate's items into nodes and scopes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    Binding, Namespaces, Node, NodeId, NodeKind, Program, Scope, ScopeId, TYPES, Target,
    UNRESOLVED_CALL, Unit, VALUES, ZonedTokens,
};
use crate::locate::CrateId;
use crate::syntax::extent::{function_at, item_keyword, items};
use crate::syntax::{Kind, Token, Tokens};

/// The tokens, scope and parent node that a list of items is collected into.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub code: ZonedTokens<'a>,
    pub scope: ScopeId,
    pub parent: Option<NodeId>,
    pub made_by: Option<NodeId>,
}

impl Place<'_> {
    pub fn inside(mut self, parent: NodeId) -> Self {
        self.parent = Some(parent);
        self
    }
}

impl<'a> Program<'a> {
    /// Records the items of a crate. Returns the macro calls among them, which are still to be
    /// expanded.
    pub(super) fn collect_crate(&mut self, krate: CrateId, code: ZonedTokens<'a>) -> Vec<NodeId> {
        let root = self.nodes.len();
        let scope = self.add_module_scope(krate, root);
        let name = |name: &str| &*self.arena.alloc_str(name);
        let dependencies = self.crates[krate].dependencies.iter();
        let externs = dependencies.map(|it| (name(&it.name), Some(it.id)));
        self.units[krate] = Some(Unit {
            code,
            root,
            scope,
            nodes: Vec::new(),
            externs: externs.chain([("std", None), ("core", None)]).collect(),
            macro_use: Vec::new(),
            macros: FxHashMap::default(),
        });
        let place = Place {
            code,
            scope,
            parent: None,
            made_by: None,
        };
        let whole = 0..code.tokens.len() - 1;
        self.add_node(NodeKind::Module(scope), None, whole, place);
        if self.crates[krate].is_proc_macro {
            self.collect_proc_macros(place);
            return Vec::new();
        }
        self.collect_items(0, place.inside(root))
    }

    fn add_module_scope(&mut self, krate: CrateId, module: NodeId) -> ScopeId {
        self.scopes.push(Scope {
            krate,
            module,
            ..Scope::default()
        });
        self.scopes.len() - 1
    }

    /// Records the items from `first` to the end of its group, and returns the macro calls.
    pub(super) fn collect_items(&mut self, first: usize, place: Place<'a>) -> Vec<NodeId> {
        let all = items(place.code.tokens, first);
        all.flat_map(|item| self.collect_item(item, place))
            .collect()
    }

    fn collect_item(&mut self, range: Range<usize>, place: Place<'a>) -> Vec<NodeId> {
        let tokens = place.code.tokens;
        let keyword = item_keyword(tokens, range.start);
        let name = keyword + 1 + usize::from(matches!(tokens.text(keyword + 1), "mut" | "!"));
        let body = tokens.partner(range.end - 1);
        let has_body = tokens.text(body) == "{";
        let mut define = |kind, namespaces| {
            let node = self.add_node(kind, Some(name), range.clone(), place);
            self.bind_node(node, namespaces);
            node
        };
        match (tokens.text(keyword), tokens.text(keyword + 1)) {
            ("const" | "static" | "fn", _) => _ = define(NodeKind::Value, VALUES),
            // The name of a unit or tuple struct is also its constructor.
            ("struct", _) if !has_body => _ = define(NodeKind::Type, TYPES | VALUES),
            ("struct" | "enum" | "union", next) if !matches!(next, "!" | "::") => {
                _ = define(NodeKind::Type, TYPES)
            }
            ("type", _) => {
                // The `=` may be part of a `>=` that ends the generics.
                let equals = tokens.find(tokens.after_generics(name + 1) - 1, &["=", ">=", ">>="]);
                let target = equals.map_or(range.end, |equals| equals + 1);
                define(NodeKind::Alias { target }, TYPES);
            }
            ("trait", _) if has_body => {
                let node = define(NodeKind::Trait, TYPES);
                self.collect_members(body, place.inside(node));
            }
            ("impl", _) if has_body => {
                let node = self.add_node(impl_header(tokens, keyword, body), None, range, place);
                self.nodes[node].generics = Some(keyword + 1);
                self.collect_members(body, place.inside(node));
            }
            ("mod", _) if has_body => {
                let scope = self.add_module_scope(self.scopes[place.scope].krate, self.nodes.len());
                let node = self.add_node(NodeKind::Module(scope), Some(name), range, place);
                self.bind_node(node, TYPES);
                return self.collect_items(body + 1, Place { scope, ..place }.inside(node));
            }
            ("use", _) => self.collect_use(keyword, range, place),
            ("extern", "crate") => self.collect_extern_crate(keyword, range, place),
            ("extern", _) => self.collect_declarations(body, range, place),
            ("macro_rules", "!") => self.collect_macro(name, range, place),
            _ => match tokens.find_in(keyword..range.end, &["!"]) {
                Some(bang) if tokens.behind(bang, 1) == "thread_local" => {
                    self.collect_declarations(bang + 1, range, place)
                }
                Some(_) => return vec![self.add_node(UNRESOLVED_CALL, None, range, place)],
                None => {
                    let node = self.add_node(UNRESOLVED_CALL, None, range, place);
                    self.scopes[place.scope].unexpanded.push(node);
                }
            },
        }
        Vec::new()
    }

    /// One node for all that an `extern` block or a `thread_local!` declares in the group at `open`.
    fn collect_declarations(&mut self, open: usize, range: Range<usize>, place: Place<'a>) {
        let node = self.add_node(NodeKind::Value, None, range, place);
        let (tokens, binding) = (
            place.code.tokens,
            Binding::public(Target::Node(node), VALUES),
        );
        for index in tokens.siblings(open + 1) {
            let keyword = tokens.behind(index, 1 + usize::from(tokens.behind(index, 1) == "mut"));
            if let ("fn" | "static", Some(name)) = (keyword, tokens.name(index)) {
                self.bind(place.scope, name, binding);
            }
        }
    }

    fn collect_members(&mut self, body: usize, place: Place<'a>) {
        let tokens = place.code.tokens;
        for member in items(tokens, body + 1) {
            let keyword = item_keyword(tokens, member.start);
            let has_self = function_at(tokens, keyword).is_some_and(|function| {
                let first = tokens.find(function.parameters + 1, &["self", ":", ","]);
                first.is_some_and(|index| tokens.text(index) == "self")
            });
            let (kind, name) = match tokens.text(keyword) {
                "fn" | "const" => (NodeKind::Member { has_self }, Some(keyword + 1)),
                "type" => (NodeKind::FixedMember { is_macro: false }, Some(keyword + 1)),
                _ => (NodeKind::FixedMember { is_macro: true }, None),
            };
            self.add_node(kind, name, member, place);
        }
    }

    /// `name` is the index of the item's name, if it has one.
    pub(super) fn add_node(
        &mut self,
        kind: NodeKind,
        name: Option<usize>,
        range: Range<usize>,
        place: Place<'a>,
    ) -> NodeId {
        let (id, krate) = (self.nodes.len(), self.scopes[place.scope].krate);
        let tokens = place.code.tokens;
        let conditional = place.parent.is_some_and(|parent| {
            self.nodes[parent].conditional || tokens.attribute(range.start, "cfg").is_some()
        });
        self.nodes.push(Node {
            kind,
            name: name.map_or("", |index| tokens.name(index).unwrap_or("_")),
            krate,
            scope: place.scope,
            parent: place.parent,
            children: Vec::new(),
            code: place.code,
            range,
            generics: name.map(|index| index + 1),
            conditional,
            made_by: place.made_by,
        });
        if let Some(parent) = place.parent {
            self.nodes[parent].children.push(id);
        }
        self.unit_mut(krate).nodes.push(id);
        id
    }

    pub(super) fn bind_node(&mut self, node: NodeId, namespaces: Namespaces) {
        let binding = Binding {
            target: Target::Node(node),
            namespaces,
            within: self.visibility(node),
        };
        self.bind(self.nodes[node].scope, self.nodes[node].name, binding);
    }

    pub(super) fn bind(&mut self, scope: ScopeId, name: &'a str, binding: Binding) {
        let names = &mut self.scopes[scope].names;
        names.entry(name).or_default().push(binding);
    }

    /// The module outside which `node` is private.
    pub fn visibility(&self, node: NodeId) -> Option<NodeId> {
        let node = &self.nodes[node];
        let (tokens, module) = (node.code.tokens, self.scopes[node.scope].module);
        let index = tokens.after_attributes(node.range.start);
        if tokens.text(index) != "pub" || tokens.spells(index + 1, &["(", "self"]) {
            Some(module)
        } else if tokens.spells(index + 1, &["(", "super"]) {
            Some(self.scopes[self.nodes[module].scope].module)
        } else {
            (tokens.text(index + 1) == "(").then(|| self.unit(node.krate).root)
        }
    }
}

/// The trait and the type between the `impl` at `keyword` and the `{` at `body`.
fn impl_header(tokens: &[Token], keyword: usize, body: usize) -> NodeKind {
    let start = tokens.after_generics(keyword + 1);
    let end = tokens.find_in(start..body, &["where"]).unwrap_or(body);
    // `for<'a>` is part of a type.
    let is_separator = |&index: &usize| {
        tokens.text(index) == "for"
            && !(tokens.text(index + 1) == "<" && tokens.kind(index + 2) == Kind::Lifetime)
    };
    let separator = tokens
        .siblings(start)
        .take_while(|&index| index < end)
        .find(is_separator);
    NodeKind::Impl {
        of_trait: separator.map(|separator| start..separator),
        self_type: separator.map_or(start, |separator| separator + 1)..end,
    }
}
