//! Lists the reached impls and methods that rustc has not instantiated, for trimming to cut.
//!
//! Free functions, types and constants are not listed. Paths to them are resolved exactly, so the
//! ordinary rules drop them once their last user is cut.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Pruner;
use super::impls::Owner;
use crate::index::{Def, Node, NodeId, NodeKind};

use crate::syntax::token::{TokenId, words_in};

/// Impls that change what a program does although none of their methods is called.
const ALWAYS_KEPT: [&str; 3] = ["Copy", "Drop", "FusedIterator"];

/// A function that rustc has generated code for.
pub struct Instance {
    /// Such as `<bundle::kit::Heap<u8>>::pop`.
    pub path: String,
    /// The `fn` keywords on the line that defines it. Empty for a function outside the bundle, as in std.
    pub keywords: Vec<TokenId>,
}

/// An impl, a method, or a macro call that makes only impls.
pub struct Unused {
    /// Its first token.
    pub token: TokenId,
    pub is_method: bool,
    /// The names of its traits and methods. If the item is needed after all, rustc's error has one.
    pub names: Vec<String>,
    /// The inlined types that it is for, if any.
    pub types: Vec<String>,
}

impl<'a> Pruner<'a, '_> {
    /// `instances` must cover every setting of the `switches`: see [`Pruner::switches`].
    pub fn unused(&mut self, instances: &[Instance], switches: &[String]) -> Vec<Unused> {
        let needed = self.needed_nodes(instances, switches);
        let (needed, unused): (Vec<_>, Vec<_>) = (self.reached.nodes())
            .filter(|&id| is_trimmable(&self.program.nodes[id]))
            .partition(|&id| needed.contains(&id) || !self.can_cut(id));
        // All expansions of a macro share its text, so one that is needed keeps that text.
        let first_token = |id: NodeId| self.program.nodes[id].first_token();
        let kept: FxHashSet<_> = needed.into_iter().map(first_token).collect();
        let is_cut = |&id: &NodeId| !kept.contains(&first_token(id));
        let unused: Vec<_> = unused.into_iter().filter(is_cut).collect();
        unused.into_iter().map(|id| self.describe(id)).collect()
    }

    /// The nodes that rustc instantiates here or may instantiate on the judge, and their ancestors.
    fn needed_nodes(&mut self, instances: &[Instance], switches: &[String]) -> FxHashSet<NodeId> {
        let mut paths: FxHashMap<_, Vec<&str>> = FxHashMap::default();
        for Instance { path, keywords } in instances {
            for &keyword in keywords {
                paths.entry(keyword).or_default().push(path);
            }
        }
        let mut roots = self.needed_on_judge(switches, instances);
        let mut members = Vec::new();
        for id in self.reached.nodes().collect::<Vec<_>>() {
            let Node { name, parent, .. } = self.program.nodes[id];
            let is_kept = match (&self.program.nodes[id].kind, parent) {
                (NodeKind::Member { .. }, Some(parent)) => {
                    members.push((id, parent, name, self.inlined_trait(parent)));
                    self.is_instantiated(id, parent, &paths)
                }
                (NodeKind::Impl { .. }, _) => self.has_silent_effect(id),
                (NodeKind::FixedMember { is_macro }, _) => *is_macro,
                (NodeKind::Expanded { .. }, _) => false,
                _ => true,
            };
            roots.extend(is_kept.then_some(id));
        }
        let ancestors = roots.iter().flat_map(|&id| self.program.ancestors(id));
        let mut needed: FxHashSet<_> = ancestors.collect();

        // A trait's method stays in all impls or in none, so that no default replaces an override.
        let kept = members.iter().filter(|&&(id, _, _, inlined)| {
            inlined.is_some() && (needed.contains(&id) || !self.can_cut(id))
        });
        let kept: FxHashSet<_> = kept.map(|&(_, _, name, inlined)| (inlined, name)).collect();
        for (id, parent, name, inlined) in members {
            // The judge's version of std may call other methods of its own traits than ours does.
            let is_foreign = inlined.is_none() && self.program.nodes[parent].trait_name().is_some();
            if is_foreign || kept.contains(&(inlined, name)) {
                needed.insert(id);
            }
        }
        needed
    }

    fn is_instantiated(
        &mut self,
        member: NodeId,
        parent: NodeId,
        paths: &FxHashMap<TokenId, Vec<&str>>,
    ) -> bool {
        let node = &self.program.nodes[member];
        let Some(paths) = (node.fn_keyword()).and_then(|at| paths.get(&node.code.tokens[at].id()))
        else {
            return false;
        };
        // All functions that one macro makes have the same `fn` token, so compare name and type too.
        let mut words = vec![node.name];
        if node.made_by.is_some()
            && let Owner::Type(owner) = self.owner_of(Def::Node(parent), 0)
        {
            words.push(self.program.nodes[owner].name);
        }
        let has = |path: &str, word: &str| words_in(path).any(|other| other == word);
        !is_trimmed_by_mistake(words[0])
            && (paths.iter()).any(|path| words.iter().all(|word| has(path, word)))
    }

    /// Whether the impl matters even if none of its methods is called.
    fn has_silent_effect(&self, implementation: NodeId) -> bool {
        let node = &self.program.nodes[implementation];
        node.first_word() == "unsafe"
            || (node.trait_name()).is_some_and(|name| ALWAYS_KEPT.contains(&name))
    }

    fn can_cut(&self, id: NodeId) -> bool {
        let node = &self.program.nodes[id];
        let is_observable = match node.kind {
            // A constant or `const fn` may be used at compile time, which leaves no instance.
            NodeKind::Member { .. } => node.first_word() != "const",
            // An inherent impl goes with its last member.
            NodeKind::Impl { .. } => node.trait_name().is_some(),
            _ => true,
        };
        let has_own_text = node.made_by.is_none() || self.program.text_in_macro(id).is_some();
        is_observable && has_own_text && !node.is_verbatim()
    }

    fn describe(&mut self, id: NodeId) -> Unused {
        let (mut names, mut types, mut queue) = (Vec::new(), Vec::new(), vec![id]);
        let node = &self.program.nodes[id];
        let (token, is_method) = (node.first_token(), node.fn_keyword().is_some());
        if let Some(parent) = node.parent.filter(|_| is_method)
            && self.inlined_trait(parent).is_none()
        {
            types = self.types_of_impl(parent);
        }
        while let Some(id) = queue.pop() {
            let node = &self.program.nodes[id];
            queue.extend(&node.children);
            names.extend(node.trait_name());
            names.extend(matches!(node.kind, NodeKind::Member { .. }).then_some(node.name));
            types.extend(self.types_of_impl(id));
        }
        let owned = |words: Vec<&str>| words.into_iter().map(str::to_owned).collect();
        Unused {
            token,
            is_method,
            names: owned(names),
            types: owned(types),
        }
    }
}

/// Whether trimming may cut nodes of this kind. Among those, the first token identifies a node.
pub(super) fn is_trimmable(node: &Node) -> bool {
    matches!(
        node.kind,
        NodeKind::Impl { .. } | NodeKind::Member { .. } | NodeKind::Expanded { .. }
    )
}

/// A rule broken on purpose, in unit tests alone, to show that the comparison catches a wrong cut.
fn is_trimmed_by_mistake(method: &str) -> bool {
    cfg!(test) && method.starts_with("mistrimmed")
}
