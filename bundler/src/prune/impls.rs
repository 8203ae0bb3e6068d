//! When an impl stays, and which of its members.

use std::ops::Range;

use super::{Event, Pruner, Task};
use crate::index::std_names;
use crate::index::{Code, Def, Found, Mention, Node, NodeId, NodeKind, Role, TYPES};
use crate::locate::CrateId;
use crate::syntax::Tokens;

/// How far to follow one type alias to another.
const MAX_ALIASES: usize = 16;

/// The type that an impl is for, as far as inherent members go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Type(NodeId),
    /// A generic parameter, a trait, or a type that is not inlined: only traits add members.
    Foreign,
    Unknown,
}

impl<'a> Pruner<'a, '_> {
    /// Opens the impl if its header is reached, or else waits for the first thing that it lacks.
    pub(super) fn examine(&mut self, node: NodeId, may_load: bool) {
        let NodeKind::Impl {
            of_trait,
            self_type,
        } = self.program.nodes[node].kind.clone()
        else {
            return;
        };
        if self.opened.contains(&node) {
            return;
        }
        self.program.may_load = may_load;
        let tokens = self.program.nodes[node].code.tokens;
        // A constructor may be what first names the type's arguments, as in `impl Default for Heap<Max>`.
        let constructs = of_trait.clone().is_some_and(|range| {
            matches!(
                tokens.head_name(range),
                "Default" | "From" | "FromIterator" | "FromStr" | "TryFrom"
            )
        });
        let implemented = of_trait
            .clone()
            .map(|range| self.resolve_head(node, range))
            .unwrap_or_default();
        let inlined_trait = implemented.only_node();
        // Arguments, of an inlined trait or of its type, may be markers that only inference names.
        let mut needs = match self.owner_of(Def::Node(node), 0) {
            Owner::Type(owner) if constructs || inlined_trait.is_some() => vec![Def::Node(owner)],
            owner => {
                if of_trait.is_none() {
                    self.offer_constructors(node, owner);
                }
                self.definitions_in(node, self_type, 0)
            }
        };
        if inlined_trait.is_none() {
            needs.extend(self.definitions_in(node, of_trait.clone().unwrap_or_default(), 0));
        }
        let bounds = self.bounds_of(node);
        self.program.may_load = true;

        let again = Task::Examine { node, may_load };
        let is_missing = |def: &&Def| matches!(def, Def::Node(need) if !self.reached.has(*need));
        if let Some(&Def::Node(need)) = needs.iter().find(is_missing) {
            return self.when(Event::Kept(need), again);
        }
        if let Some(&Def::Unread(krate)) = needs.iter().find(|def| matches!(def, Def::Unread(_))) {
            return self.wait_for_crate(krate, node);
        }
        let mut bounds = bounds.into_iter().map(Event::MayBeImplemented);
        if let Some(event) = bounds.find(|&event| !self.has_happened(event)) {
            return self.when(event, again);
        }
        if let Some(inlined) = inlined_trait {
            self.announce(Event::MayBeImplemented(inlined));
            self.when(Event::Kept(inlined), Task::Keep(node));
        } else if let Some(range) = of_trait {
            // One of several traits, by `cfg`.
            implemented
                .nodes()
                .for_each(|inlined| self.announce(Event::MayBeImplemented(inlined)));
            let name = self.program.nodes[node].code.tokens.head_name(range);
            let uses =
                std_names::only_used_through(name).filter(|_| implemented.nodes().next().is_none());
            let Some(uses) = uses else {
                return self.tasks.push(Task::Keep(node));
            };
            for event in uses
                .iter()
                .copied()
                .chain([name])
                .map(Event::Named)
                .chain([Event::JudgeCode])
            {
                self.when(event, Task::Keep(node));
            }
        } else {
            self.open_impl(node);
        }
    }

    /// `Heap::by_key(f)` reaches `impl Heap<ByKey<F>>`, though nothing has named `ByKey` yet.
    fn offer_constructors(&mut self, node: NodeId, owner: Owner) {
        let Owner::Type(owner) = owner else { return };
        for member in self.program.nodes[node].children.clone() {
            if let Node {
                kind: NodeKind::Member { has_self: false },
                name,
                ..
            } = self.program.nodes[member]
            {
                self.when(Event::OfType(owner, name), Task::Keep(member));
            }
        }
    }

    /// The trait itself, or the inlined trait that an impl implements.
    pub(super) fn inlined_trait(&mut self, container: NodeId) -> Option<NodeId> {
        match self.program.nodes[container].kind.clone() {
            NodeKind::Impl { of_trait, .. } => self.resolve_head(container, of_trait?).only_node(),
            _ => Some(container),
        }
    }

    /// The name of the inlined type that an impl is for, or else of each one in its header.
    pub(super) fn types_of_impl(&mut self, node: NodeId) -> Vec<&'a str> {
        let NodeKind::Impl {
            of_trait,
            self_type,
        } = self.program.nodes[node].kind.clone()
        else {
            return Vec::new();
        };
        let mut types = match self.owner_of(Def::Node(node), 0) {
            Owner::Type(owner) => return vec![self.program.nodes[owner].name],
            _ => self.definitions_in(node, self_type, 0),
        };
        types.extend(self.definitions_in(node, of_trait.unwrap_or_default(), 0));
        let name = |def| match def {
            Def::Node(id) if self.program.nodes[id].kind == NodeKind::Type => {
                Some(self.program.nodes[id].name)
            }
            _ => None,
        };
        types.into_iter().filter_map(name).collect()
    }

    /// The traits that the impl asks of its parameters, as in `impl<T: Trait>`.
    ///
    /// Those of a crate that is not reached are left out, since nothing is known of its impls.
    fn bounds_of(&mut self, node: NodeId) -> Vec<NodeId> {
        let Node {
            code: Code { tokens, .. },
            generics: Some(open),
            ..
        } = self.program.nodes[node]
        else {
            return Vec::new();
        };
        let mut starts = Vec::new();
        for parameter in tokens.split_types(open + 1..tokens.after_generics(open).saturating_sub(1))
        {
            let outside_arguments =
                parameter.take_while(|&index| !matches!(tokens.text(index), "<" | "("));
            starts.extend(
                outside_arguments.filter(|&index| matches!(tokens.behind(index, 1), ":" | "+")),
            );
        }
        let end = tokens.after_generics(open);
        let traits: Vec<_> = starts
            .into_iter()
            .filter_map(|start| self.resolve_head(node, start..end).only_node())
            .collect();
        traits
            .into_iter()
            .filter(|&bound| {
                let bound = &self.program.nodes[bound];
                bound.kind == NodeKind::Trait && self.has_happened(Event::CrateReached(bound.krate))
            })
            .collect()
    }

    /// A crate may only re-export the item, so any of its dependencies is reason to look again.
    fn wait_for_crate(&mut self, krate: CrateId, node: NodeId) {
        for krate in self.program.with_dependencies(krate) {
            self.when(
                Event::CrateReached(krate),
                Task::Examine {
                    node,
                    may_load: true,
                },
            );
        }
    }

    /// The inlined types and traits that the types in `range` surely name.
    fn definitions_in(
        &mut self,
        node: NodeId,
        range: Range<usize>,
        aliases: usize,
    ) -> Vec<Def<'a>> {
        let Node { code, scope, .. } = self.program.nodes[node];
        // A projection or a macro may stand for any type at all.
        if aliases > MAX_ALIASES
            || range
                .clone()
                .any(|index| matches!(code.tokens.text(index), "as" | "!"))
        {
            return Vec::new();
        }
        let generics = self.generics_of(node);
        let mut needs = Vec::new();
        for mention in self.program.mentions(code, range, scope) {
            let Mention::Path(mention) = mention else {
                continue;
            };
            if mention.role != Role::Plain || generics.contains(&mention.path.segments[0]) {
                continue;
            }
            match self.program.resolve(&mention.path, scope, TYPES).defs[..] {
                [(def @ Def::Unread(_), _)] => needs.push(def),
                [(def @ Def::Node(target), 0)] => match self.program.nodes[target].kind {
                    NodeKind::Type | NodeKind::Trait => needs.push(def),
                    NodeKind::Alias { target: start } => {
                        needs.extend(self.definitions_in(
                            target,
                            start..self.program.nodes[target].range.end - 1,
                            aliases + 1,
                        ));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        needs
    }

    /// The generic parameters in scope at `node`.
    pub(super) fn generics_of(&self, node: NodeId) -> Vec<&'a str> {
        let around = self
            .program
            .ancestors(node)
            .take(2)
            .map(|node| &self.program.nodes[node]);
        around
            .flat_map(|node| {
                node.generics
                    .map(|index| node.code.tokens.generic_names(index))
                    .unwrap_or_default()
            })
            .collect()
    }

    /// What the path at the start of `range` names. A generic parameter names nothing.
    pub(super) fn resolve_head(&mut self, node: NodeId, range: Range<usize>) -> Found<'a> {
        let Node { code, scope, .. } = self.program.nodes[node];
        match self
            .program
            .mentions(code, range.clone(), scope)
            .into_iter()
            .next()
        {
            Some(Mention::Path(head))
                if head.range.start == range.start
                    && head.role == Role::Plain
                    && !self.generics_of(node).contains(&head.path.segments[0]) =>
            {
                self.program.resolve(&head.path, scope, TYPES)
            }
            _ => Found::default(),
        }
    }

    pub(super) fn owner_of(&mut self, def: Def, aliases: usize) -> Owner {
        let node = match def {
            Def::Node(node) if aliases <= MAX_ALIASES => node,
            Def::Std(..) | Def::Judge(_) => return Owner::Foreign,
            _ => return Owner::Unknown,
        };
        let range = match self.program.nodes[node].kind.clone() {
            NodeKind::Type => return Owner::Type(node),
            NodeKind::Trait => return Owner::Foreign,
            NodeKind::Alias { target } => target..self.program.nodes[node].range.end - 1,
            NodeKind::Impl { self_type, .. } => self_type,
            _ => return Owner::Unknown,
        };
        let first = self.program.nodes[node].code.tokens.text(range.start);
        let is_impl = matches!(self.program.nodes[node].kind, NodeKind::Impl { .. });
        match self.resolve_head(node, range).defs[..] {
            [(def, 0)] => self.owner_of(def, aliases + 1),
            [] if std_names::is_prelude_type(first)
                || is_impl && self.generics_of(node).contains(&first) =>
            {
                Owner::Foreign
            }
            _ => Owner::Unknown,
        }
    }

    pub(super) fn open_trait(&mut self, node: NodeId) {
        self.announce(Event::MayBeImplemented(node));
        for member in self.program.nodes[node].children.clone() {
            self.keep_when_named(member);
        }
    }

    pub(super) fn open_impl(&mut self, node: NodeId) {
        let NodeKind::Impl { of_trait, .. } = self.program.nodes[node].kind.clone() else {
            return;
        };
        if !self.opened.insert(node) {
            return;
        }
        let members = self.program.nodes[node].children.clone();
        if let Some(range) = of_trait {
            let implemented = self.resolve_head(node, range);
            let is_inlined = implemented.only_node().is_some();
            for member in members {
                if is_inlined {
                    self.keep_when_named(member);
                } else {
                    // If the trait may be an inlined one, or a macro makes this impl for such, it needs the member too.
                    self.force_member(member, implemented.nodes().next().is_some());
                }
            }
            return;
        }
        let owner = self.owner_of(Def::Node(node), 0);
        for member in members {
            let Node {
                name,
                ref kind,
                made_by,
                ..
            } = self.program.nodes[member];
            let events = match (kind, owner) {
                (NodeKind::Member { has_self }, Owner::Type(owner)) => {
                    [Event::OfType(owner, name), Event::OfAnyType(name)]
                        .into_iter()
                        .chain(has_self.then_some(Event::Called(name)))
                        .collect()
                }
                (NodeKind::Member { .. }, _) => vec![Event::Named(name)],
                _ => vec![Event::CrateReached(self.program.nodes[node].krate)],
            };
            for event in events {
                self.when(event, Task::Keep(member));
            }
            if made_by.is_some() {
                self.when(Event::Kept(node), Task::Force(member));
            }
        }
    }

    /// A trait and all its impls must agree, so their members go by name alone.
    fn keep_when_named(&mut self, member: NodeId) {
        let node = &self.program.nodes[member];
        let is_optional = matches!(node.kind, NodeKind::Member { .. }) && !node.is_typed();
        if is_optional && (node.made_by.is_none() || self.program.text_in_macro(member).is_some()) {
            self.when(Event::Named(node.name), Task::Keep(member));
        } else {
            self.force_member(member, true);
        }
    }

    pub(super) fn force_member(&mut self, member: NodeId, is_named: bool) {
        let Node { name, made_by, .. } = self.program.nodes[member];
        // The same lines of a macro may make a trait's member at another call, and must stay there.
        if is_named || made_by.is_some() {
            self.announce(Event::Named(name));
        }
        self.tasks.push(Task::Keep(member));
    }
}
