//! Decides which impls stay, and which of their members.
//!
//! An impl is *opened* once the types and traits of its header are reached. Each member then waits
//! for a use of its name.

use std::ops::Range;

use super::{Event, Pruner, Task};
use crate::index::std_names;
use crate::index::{Def, Found, Mention, Node, NodeId, NodeKind, Role, TYPES};
use crate::locate::with_dependencies;
use crate::syntax::Tokens;

/// How far to follow one type alias to another.
const MAX_ALIASES: usize = 16;

/// The type that an impl is for, or that a path such as `Type::new` takes a member from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    /// An inlined struct, enum or union.
    Type(NodeId),
    /// A generic parameter, a trait, or a type that is not inlined: only traits add members.
    Foreign,
    Unknown,
}

impl<'a> Pruner<'a, '_> {
    /// Opens the impl if its header is reached, or else waits for the first thing that it lacks.
    pub(super) fn examine(&mut self, node: NodeId, may_load: bool) {
        if self.opened.contains(&node) {
            return;
        }
        self.program.may_load = may_load;
        let trait_name = self.program.nodes[node].trait_name();
        // In `impl Default for Heap<Max>`, the constructor may be the only code that names `Max`.
        let constructs = matches!(
            trait_name,
            Some("Default" | "From" | "FromIterator" | "FromStr" | "TryFrom")
        );
        let implemented = self.implemented_trait(node);
        let inlined_trait = implemented.only_node();
        // The impl of an inlined trait does not wait for the generic arguments in its header,
        // since they may be marker types that only type inference supplies.
        let mut needs = match self.owner_of(Def::Node(node), 0) {
            Owner::Type(owner) if constructs || inlined_trait.is_some() => vec![Def::Node(owner)],
            owner => {
                if trait_name.is_none() {
                    self.offer_constructors(node, owner);
                }
                self.header_definitions(node, inlined_trait.is_none())
            }
        };
        if constructs
            && inlined_trait.is_none()
            && let Some(range) = self.program.nodes[node].of_trait()
        {
            needs.extend(self.definitions_in(node, range, 0));
        }
        let bounds = self.bounds_of(node);
        self.program.may_load = true;

        let again = Task::Examine(node, may_load);
        let is_missing = |def: &&Def| matches!(def, Def::Node(need) if !self.reached.has(*need));
        if let Some(&Def::Node(need)) = needs.iter().find(is_missing) {
            return self.when(Event::Kept(need), again);
        }
        if let Some(&Def::Unread(krate)) = needs.iter().find(|def| matches!(def, Def::Unread(_))) {
            // The crate may only re-export the item, so its dependencies count too.
            for krate in with_dependencies(&self.program.crates, vec![krate]) {
                self.when(Event::CrateReached(krate), Task::Examine(node, true));
            }
            return;
        }
        let mut bounds = bounds.into_iter().map(Event::MayBeImplemented);
        if let Some(event) = bounds.find(|&event| !self.has_happened(event)) {
            return self.when(event, again);
        }
        if let Some(inlined) = inlined_trait {
            self.announce(Event::MayBeImplemented(inlined));
            self.when(Event::Kept(inlined), Task::Keep(node));
        } else if let Some(name) = trait_name {
            // Under different `cfg`s, the name may stand for several inlined traits.
            for inlined in implemented.nodes() {
                self.announce(Event::MayBeImplemented(inlined));
            }
            let uses =
                std_names::only_used_through(name).filter(|_| implemented.nodes().next().is_none());
            let Some(uses) = uses else {
                return self.tasks.push(Task::Keep(node));
            };
            let named = uses.iter().copied().chain([name]).map(Event::Named);
            for event in named.chain([Event::JudgeCode]) {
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
            let Node { name, ref kind, .. } = self.program.nodes[member];
            if *kind == (NodeKind::Member { has_self: false }) {
                self.when(Event::OfType(owner, name), Task::Keep(member));
            }
        }
    }

    /// What the trait in the header of an impl resolves to; nothing for an inherent impl.
    pub(super) fn implemented_trait(&mut self, node: NodeId) -> Found<'a> {
        let range = self.program.nodes[node].of_trait();
        range.map_or_else(Found::default, |range| self.resolve_head(node, range))
    }

    /// For an impl, the inlined trait that it implements. For a trait, that trait.
    pub(super) fn inlined_trait(&mut self, container: NodeId) -> Option<NodeId> {
        match self.program.nodes[container].kind {
            NodeKind::Impl { .. } => self.implemented_trait(container).only_node(),
            _ => Some(container),
        }
    }

    /// The name of the inlined type that an impl is for, or else of each one in its header.
    pub(super) fn types_of_impl(&mut self, node: NodeId) -> Vec<&'a str> {
        let types = match self.owner_of(Def::Node(node), 0) {
            Owner::Type(owner)
                if matches!(self.program.nodes[node].kind, NodeKind::Impl { .. }) =>
            {
                vec![Def::Node(owner)]
            }
            _ => self.header_definitions(node, true),
        };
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
        let Node { code, generics, .. } = self.program.nodes[node];
        let (tokens, open) = (code.tokens, generics.unwrap_or_default());
        let end = tokens.after_generics(open);
        let mut bounds = Vec::new();
        for parameter in tokens.split_types(open + 1..end.saturating_sub(1)) {
            let outside_arguments =
                parameter.take_while(|&it| !matches!(tokens.text(it), "<" | "("));
            for start in outside_arguments.filter(|&it| matches!(tokens.behind(it, 1), ":" | "+")) {
                bounds.extend(self.resolve_head(node, start..end).only_node());
            }
        }
        bounds.retain(|&bound| {
            let bound = &self.program.nodes[bound];
            bound.kind == NodeKind::Trait && self.has_happened(Event::CrateReached(bound.krate))
        });
        bounds
    }

    /// The inlined types and traits named in an impl's self type and, if `with_trait`, in its trait.
    fn header_definitions(&mut self, node: NodeId, with_trait: bool) -> Vec<Def<'a>> {
        let NodeKind::Impl {
            of_trait,
            self_type,
        } = self.program.nodes[node].kind.clone()
        else {
            return Vec::new();
        };
        let ranges = [self_type]
            .into_iter()
            .chain(of_trait.filter(|_| with_trait));
        ranges
            .flat_map(|range| self.definitions_in(node, range, 0))
            .collect()
    }

    /// The inlined types and traits that the types in `range` surely name.
    fn definitions_in(
        &mut self,
        node: NodeId,
        range: Range<usize>,
        aliases: usize,
    ) -> Vec<Def<'a>> {
        let Node { code, scope, .. } = self.program.nodes[node];
        // `<T as Trait>::Name` or a macro may stand for any type at all.
        let is_opaque = |index| matches!(code.tokens.text(index), "as" | "!");
        if aliases > MAX_ALIASES || range.clone().any(is_opaque) {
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
                        let aliased = start..self.program.nodes[target].range.end - 1;
                        needs.extend(self.definitions_in(target, aliased, aliases + 1));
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
        let names = |id: NodeId| {
            let Node { code, generics, .. } = self.program.nodes[id];
            generics.map_or(Vec::new(), |open| code.tokens.generic_names(open))
        };
        self.program
            .ancestors(node)
            .take(2)
            .flat_map(names)
            .collect()
    }

    /// What the path at the start of `range` names. A generic parameter names nothing.
    fn resolve_head(&mut self, node: NodeId, range: Range<usize>) -> Found<'a> {
        let Node { code, scope, .. } = self.program.nodes[node];
        match self.program.mentions(code, range.clone(), scope).first() {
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

    /// The type that `def` is, stands for or is an impl of. `aliases` counts those followed so far.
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
        if !self.opened.insert(node) {
            return;
        }
        let members = self.program.nodes[node].children.clone();
        if self.program.nodes[node].of_trait().is_some() {
            let implemented = self.implemented_trait(node);
            let is_inlined = implemented.only_node().is_some();
            for member in members {
                if is_inlined {
                    self.keep_when_named(member);
                } else {
                    // If a `cfg` may choose an inlined trait, that trait must keep this member too.
                    self.force_member(member, implemented.nodes().next().is_some());
                }
            }
            return;
        }
        let owner = self.owner_of(Def::Node(node), 0);
        for member in members {
            let Node { name, made_by, .. } = self.program.nodes[member];
            let events = match (&self.program.nodes[member].kind, owner) {
                (NodeKind::Member { has_self }, Owner::Type(owner)) => {
                    let mut events = vec![Event::OfType(owner, name), Event::OfAnyType(name)];
                    events.extend(has_self.then_some(Event::Called(name)));
                    events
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

    /// Keeps a member of a trait or of its impl once the name is used on any type, because a trait
    /// and all of its impls must keep the same members.
    fn keep_when_named(&mut self, member: NodeId) {
        let node = &self.program.nodes[member];
        let is_optional = matches!(node.kind, NodeKind::Member { .. }) && !node.is_verbatim();
        if is_optional && (node.made_by.is_none() || self.program.text_in_macro(member).is_some()) {
            self.when(Event::Named(node.name), Task::Keep(member));
        } else {
            self.force_member(member, true);
        }
    }

    /// Keeps `member` now. With `is_named`, the members of that name in traits and their impls stay too.
    pub(super) fn force_member(&mut self, member: NodeId, is_named: bool) {
        let Node { name, made_by, .. } = self.program.nodes[member];
        // Another call of the same macro may make a trait's member from the same text.
        if is_named || made_by.is_some() {
            self.announce(Event::Named(name));
        }
        self.tasks.push(Task::Keep(member));
    }
}
