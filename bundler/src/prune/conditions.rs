//! Keeps trimming away from code that the judge may compile differently than this machine does.
//!
//! A *switch* is a `cfg` name that a rustc flag can set, such as `ONLINE_JUDGE`; the bundle is compiled
//! with it on and off. Other conditions, such as `windows`, are not tried both ways. So every item that
//! the code under them could name is kept, and so is every item that those could name.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Pruner;
use super::unused::Instance;
use crate::cfg::{leaves, predicate_at};
use crate::index::{Node, NodeId, NodeKind, ZonedTokens};
use crate::syntax::Tokens;
use crate::syntax::token::words_in;
use crate::syntax::uses::Binds;

/// Each switch doubles the runs of rustc.
const MAX_SWITCHES: usize = 2;

/// The names in the code that the judge may need.
struct Names<'a> {
    words: FxHashSet<&'a str>,
    /// Those that may be a method or an associated constant.
    members: FxHashSet<&'a str>,
}

impl<'a> Pruner<'a, '_> {
    /// The first few switches in reached code, such as `debug_assertions` and `ONLINE_JUDGE`.
    pub fn switches(&self) -> Vec<String> {
        let is_switch = |name: &String| {
            words_in(name).eq([name.as_str()])
                && !matches!(name.as_str(), "unix" | "windows" | "cfg_select")
        };
        let mut seen = FxHashSet::default();
        (self.reached.nodes())
            .flat_map(|id| self.open_conditions(id))
            .filter(|name| is_switch(name) && seen.insert(name.clone()))
            .take(MAX_SWITCHES)
            .collect()
    }

    /// The conditions in the node's own text that are left to the judge.
    fn open_conditions(&self, id: NodeId) -> Vec<String> {
        let node = &self.program.nodes[id];
        let (tokens, config) = (node.code.tokens, &self.program.crates[node.krate].config);
        let mut conditions = Vec::new();
        for index in text_with_attributes(node) {
            match tokens.text(index) {
                "cfg_select" => conditions.push("cfg_select".to_owned()),
                word if word.starts_with("debug_assert") => {
                    conditions.push("debug_assertions".to_owned());
                }
                _ => {}
            }
            let all = predicate_at(tokens, index).map(|predicate| leaves(tokens, predicate));
            let open = (all.into_iter().flatten())
                .filter(|leaf| config.evaluate(tokens, leaf.clone()).is_none());
            conditions.extend(open.map(|leaf| tokens.source(leaf)));
        }
        conditions
    }

    /// The nodes that the judge's compiler may need, although this machine's does not.
    pub(super) fn needed_on_judge(
        &mut self,
        switches: &[String],
        instances: &[Instance],
    ) -> FxHashSet<NodeId> {
        let mut needed = self.varying_nodes(switches);
        // A method's `self` is written in the header of its impl.
        let with_headers = needed
            .iter()
            .flat_map(|&id| self.program.ancestors(id).take(2));
        let mut found: Vec<_> = with_headers.collect();
        let mut names = Names {
            words: FxHashSet::default(),
            members: self.methods_hidden_by_std(instances),
        };
        if found.is_empty() && names.members.is_empty() {
            return needed;
        }
        let mut waiting: Vec<_> = self.reached.nodes().collect();
        loop {
            for &id in &found {
                names.words.extend(self.program.words(id));
                names.members.extend(member_names(&self.program.nodes[id]));
            }
            found = (waiting.extract_if(.., |&mut id| self.may_be_meant(id, &names, &needed)))
                .collect();
            if found.is_empty() {
                return needed;
            }
            needed.extend(&found);
        }
    }

    /// The nodes that may differ on the judge: those under a condition that is no switch, and those
    /// that use a type, constant, macro or import which is.
    fn varying_nodes(&self, switches: &[String]) -> FxHashSet<NodeId> {
        let nodes = &self.program.nodes;
        let is_conditional = |&id: &NodeId| {
            let conditions = self.open_conditions(id);
            conditions.iter().any(|name| !switches.contains(name))
        };
        let conditional: FxHashSet<_> = self.reached.nodes().filter(is_conditional).collect();
        let (mut varying, mut names) = (conditional.clone(), FxHashSet::default());
        loop {
            let before = (varying.len(), names.len());
            for id in self.reached.nodes() {
                let (node, words) = (&nodes[id], self.program.words(id));
                let is_in = |set: &FxHashSet<_>| node.parent.is_some_and(|it| set.contains(&it));
                let is_user = words.iter().any(|word| names.contains(word));
                let is_module = matches!(node.kind, NodeKind::Module(_));
                if is_user || is_in(&varying) || is_module && names.contains(node.name) {
                    varying.insert(id);
                }
                match node.kind {
                    // An import varies by its own condition, and not by that of its module.
                    NodeKind::Import(import) if is_in(&conditional) || is_user => {
                        names.extend(self.program.imports[import].binds.name());
                        names.extend(words.last().filter(|_| is_in(&conditional)));
                    }
                    // A function's callers see only its signature, which is the same on all systems.
                    _ if is_module || node.name.is_empty() || node.fn_keyword().is_some() => {}
                    _ => names.extend(varying.contains(&id).then_some(node.name)),
                }
            }
            if before == (varying.len(), names.len()) {
                return varying;
            }
        }
    }

    /// The methods that inlined traits add to std's types, where std has one of the same name.
    ///
    /// A call of `isqrt` goes to std's method here, and to the trait's on a judge with Rust 1.83.
    fn methods_hidden_by_std(&mut self, instances: &[Instance]) -> FxHashSet<&'a str> {
        let foreign = instances.iter().filter(|it| it.keywords.is_empty());
        let inherent = foreign.filter(|it| !it.path.contains(" as "));
        let methods: FxHashSet<_> = inherent
            .flat_map(|it| it.path.split(">::").skip(1))
            .filter_map(|rest| words_in(rest).next())
            .collect();
        let mut hidden = FxHashSet::default();
        for id in self.reached.nodes().collect::<Vec<_>>() {
            let Node { code, kind, .. } = &self.program.nodes[id];
            // An impl for `&T` only passes calls on.
            if let NodeKind::Impl { self_type, .. } = kind
                && code.tokens.text(self_type.start) != "&"
                && self.types_of_impl(id).is_empty()
                && let Some(inlined) = self.inlined_trait(id)
            {
                let names = self.program.nodes[inlined].children.iter();
                let names = names.map(|&member| self.program.nodes[member].name);
                hidden.extend(names.filter(|name| methods.contains(name)));
            }
        }
        hidden
    }

    /// Whether code with these names could use the node. `needed` has the nodes found so far.
    fn may_be_meant(
        &mut self,
        id: NodeId,
        Names { words, members }: &Names<'a>,
        needed: &FxHashSet<NodeId>,
    ) -> bool {
        let Node { name, parent, .. } = self.program.nodes[id];
        match (self.program.nodes[id].kind.clone(), parent) {
            (NodeKind::Impl { .. }, _) => {
                (self.types_of_impl(id).iter()).all(|name| words.contains(name))
            }
            // Generic code calls a trait's method by name alone, whatever the type.
            (NodeKind::Member { .. }, Some(parent)) if self.inlined_trait(parent).is_some() => {
                members.contains(name)
                    || needed.contains(&parent) && !self.types_of_impl(parent).is_empty()
            }
            (NodeKind::Member { .. } | NodeKind::FixedMember { .. }, Some(parent)) => {
                needed.contains(&parent)
            }
            (NodeKind::Import(import), _) => match self.program.imports[import].binds {
                Binds::Name(name) | Binds::Itself(name) => words.contains(name),
                Binds::Glob | Binds::Unknown => true,
            },
            (NodeKind::Module(_) | NodeKind::Use | NodeKind::Expanded { .. }, _) => false,
            // A node without a name, such as `thread_local!`, may declare any.
            _ => name.is_empty() || words.contains(name),
        }
    }
}

/// The node's tokens without those of the items inside it, but with its inner attributes.
fn text_with_attributes(node: &Node) -> Range<usize> {
    let own = node.own_range();
    match node.kind {
        NodeKind::Use => node.range.clone(),
        _ if own.is_empty() || own.end == node.range.end => own,
        _ => own.start..node.code.tokens.after_inner_attributes(own.end + 1),
    }
}

/// The names that the node may call or define as members. In a macro's arguments, any word may be one.
fn member_names<'a>(node: &Node<'a>) -> impl Iterator<Item = &'a str> {
    let ZonedTokens { tokens, zones } = node.code;
    let is_member = move |&index: &usize| match tokens.behind(index, 1) {
        "::" | "fn" | "const" => true,
        "." => matches!(tokens.text(index + 1), "(" | "::"),
        _ => zones[index].in_non_std_macro,
    };
    (node.own_range().filter(is_member)).filter_map(|index| tokens.name(index))
}
