//! `self.field.name()` calls the field's own method, if its type has one that no trait's could precede.

use std::ops::Range;

use super::Pruner;
use crate::index::{Node, NodeId, NodeKind};
use crate::syntax::extent::function_at;
use crate::syntax::{Kind, Tokens};

impl<'a> Pruner<'a, '_> {
    /// The method `name` of the field `field` of the struct `owner`, if that is certain.
    pub(super) fn method_of_field(
        &mut self,
        owner: NodeId,
        field: &str,
        name: &str,
    ) -> Option<NodeId> {
        let range = field_type(&self.program.nodes[owner], field)?;
        let target = self.resolve_head(owner, range).only_node()?;
        let nodes = &self.program.nodes;
        // With generics, an impl's bounds might not hold.
        let is_plain = nodes[target].code.tokens.text(nodes[target].generics?) != "<";
        if nodes[target].kind != NodeKind::Type || !is_plain {
            return None;
        }
        let is_named = |&member: &NodeId| nodes[member].name == name;
        let module = &nodes[nodes[target].parent?];
        let impls = module.children.iter().map(|&id| &nodes[id]);
        let mut members = impls
            .filter(|node| is_inherent_impl(node, nodes[target].name))
            .flat_map(|node| node.children.iter().copied());
        let method = members.find(is_named)?;
        let own = receiver(&nodes[method])?;
        // rustc tries each way of borrowing in turn, and prefers the type's own method only among equals.
        let is_rival = |node: &Node| {
            node.name == name
                && node
                    .parent
                    .is_some_and(|parent| nodes[parent].kind == NodeKind::Trait)
                && receiver(node).is_some_and(|other| other != own)
        };
        let is_visible = self
            .program
            .is_visible(self.program.visibility(method), self.here);
        (is_visible && !nodes[method].conditional && !nodes.iter().any(is_rival)).then_some(method)
    }
}

/// The type of a named field that has no attribute.
fn field_type(owner: &Node, name: &str) -> Option<Range<usize>> {
    let tokens = owner.code.tokens;
    let body = tokens.partner(owner.range.end - 1);
    let fields = tokens.split_types(tokens.inside(body)).into_iter();
    let mut fields = fields.filter(|field| tokens.text(field.start) != "#");
    fields.find_map(|field| {
        let head = tokens.item_head(field.start);
        tokens
            .spells(head, &[name, ":"])
            .then_some(head + 2..field.end)
    })
}

fn is_inherent_impl(node: &Node, of: &str) -> bool {
    matches!(&node.kind, NodeKind::Impl { of_trait: None, self_type }
        if self_type.len() == 1 && node.code.tokens.text(self_type.start) == of)
}

/// The first parameter of a method, such as `&mut self`, without its lifetimes.
fn receiver<'a>(member: &Node<'a>) -> Option<Vec<&'a str>> {
    let tokens = member.code.tokens;
    let keyword = member.generics?.checked_sub(2)?;
    let parameters = tokens.arguments(function_at(tokens, keyword)?.parameters);
    let first = tokens[parameters.first()?.clone()].iter();
    let words = first.filter(|token| token.kind != Kind::Lifetime);
    (member.kind == NodeKind::Member { has_self: true })
        .then(|| words.map(|token| token.text).collect())
}
