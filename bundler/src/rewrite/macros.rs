//! `#[macro_export]` puts a macro at the bundle's root, where it would clash with its own import.
//!
//! So it is exported under a longer name, and its crate's module re-exports it under the old one.
//! A macro whose name is the argument of another, as in `define!(chmax)`, cannot be renamed, since
//! that argument may name more than the macro. It loses the attribute instead.

use std::collections::{BTreeMap, BTreeSet};

use super::ModuleNames;
use crate::index::{Node, NodeId, NodeKind, Program, ZonedTokens};
use crate::locate::{CrateId, SOLUTION};
use crate::prune::Reached;
use crate::syntax::{Edits, Tokens, uses};

/// `pub(crate)` in a spelling that `attributes` does not narrow to the crate's module.
const IN_BUNDLE: &str = "pub(in crate)";

pub fn long_name(module: &str, name: &str) -> String {
    format!("__{module}_{name}")
}

/// Where the name of the macro `node` is written, if that is directly after `macro_rules!`.
pub fn written_name(program: &Program, node: &Node) -> Option<usize> {
    let name = node.code.tokens[node.generics? - 1];
    let (tokens, index) = (program.unit(node.krate).code.tokens, name.position as usize);
    let follows_keyword = tokens.spells(index.wrapping_sub(2), &["macro_rules", "!"]);
    (name.krate as CrateId == node.krate && follows_keyword).then_some(index)
}

fn exported_macros(program: &Program, reached: &Reached, krate: CrateId) -> Vec<NodeId> {
    let mut nodes = program.unit(krate).nodes.clone();
    nodes.retain(|&id| program.nodes[id].is_exported_macro() && reached.has(id));
    nodes
}

/// Removes `#[macro_export]` from the macros that cannot be renamed, and returns their names.
///
/// `edits` has every crate of the bundle, since the attribute may be in another crate's macro.
pub fn unexport<'a>(
    program: &Program<'a>,
    reached: &Reached,
    edits: &mut BTreeMap<CrateId, Edits<'a>>,
) -> Vec<&'a str> {
    let inlined = edits.keys().filter(|&&krate| krate != SOLUTION);
    let all = inlined.flat_map(|&krate| exported_macros(program, reached, krate));
    let mut nodes: Vec<_> = all.map(|id| &program.nodes[id]).collect();
    nodes.retain(|node| written_name(program, node).is_none());
    for node in &nodes {
        let tokens = node.code.tokens;
        let Some(bracket) = tokens.attribute(node.range.start, "macro_export") else {
            continue;
        };
        // A macro may write `#[$attribute]` and get `macro_export` as an argument. So the brackets stay,
        // and only their contents are replaced.
        let word = tokens[bracket + 1];
        let (krate, start) = (word.krate as CrateId, word.position as usize);
        let end = start + tokens.inside(bracket).len();
        (edits.entry(krate)).and_modify(|edits| edits.replace(start..end, "allow()"));
    }
    nodes.iter().map(|node| node.name).collect()
}

/// rustc refuses a `pub use` of a macro that is not exported.
pub fn limit_re_exports(
    ZonedTokens { tokens, zones }: ZonedTokens,
    unexported: &[&str],
    edits: &mut Edits,
) {
    if unexported.is_empty() {
        return;
    }
    let may_name_one = |at| unexported.contains(&tokens.text(at)) || tokens.is_parameter(at);
    for index in (0..tokens.len()).filter(|&it| tokens.text(it) == "pub" && !zones[it].matcher) {
        if uses::tree_at(tokens, index + 1).is_some_and(|mut tree| tree.any(may_name_one)) {
            edits.set(index, IN_BUNDLE);
        }
    }
}

pub fn export<'a>(
    program: &Program<'a>,
    reached: &Reached,
    names: &ModuleNames,
    krate: CrateId,
    edits: &mut Edits<'a>,
) {
    let Some(module) = names.get(&krate) else {
        return;
    };
    let unit = program.unit(krate);
    let tokens = unit.code.tokens;
    let end = tokens.len() - 1;
    let mut exports = BTreeSet::new();
    for id in exported_macros(program, reached, krate) {
        let node = &program.nodes[id];
        let name = node
            .generics
            .map_or("", |rules| node.code.tokens.text(rules - 1));
        let long_name = long_name(module, node.name);
        let written = written_name(program, node);
        if let Some(written) = written {
            edits.set(written, &long_name);
            let start = tokens.item_start(written - 2);
            if let Some(bracket) = tokens.attribute(start, "macro_export") {
                edits.remove(bracket + 2..tokens.partner(bracket));
            }
        }
        let visibility = written.map_or(IN_BUNDLE, |_| "pub");
        let around = program.ancestors(id).map(|node| &program.nodes[node]);
        let around: Vec<_> = around.filter(|node| node.parent.is_some()).collect();
        let conditions_of = |node: &&Node| node.code.tokens.conditions(node.range.start);
        let conditions: String = around.iter().map(conditions_of).collect();
        let import =
            |path: &str, alias: &str| format!("{conditions}{visibility} use {path} as {alias};");
        // rustc refuses an absolute path to a macro that a macro made. So the module that holds it
        // imports it by its bare name, and each module around that re-exports it.
        let mut path = format!("crate::{long_name}");
        if node.made_by.is_some() {
            let mut modules = around;
            modules
                .retain(|node| matches!(node.kind, NodeKind::Module(_)) && node.made_by.is_none());
            path.clone_from(&long_name);
            if written.is_none() {
                // In a module of its own, the name cannot also mean a function or a type.
                let innermost = modules.first().map_or(end, |module| module.range.end - 1);
                let module = format!("mod {long_name} {{ {} }}", import(name, "it"));
                exports.insert((innermost, format!("{conditions}{module}")));
                path = format!("self::{long_name}::it");
            }
            for module in modules {
                let alias = format!("{long_name}_");
                exports.insert((module.range.end - 1, import(&path, &alias)));
                path = format!("self::r#{}::{alias}", module.name);
            }
        }
        exports.insert((end, import(&path, name)));
    }
    for (index, text) in exports {
        edits.before(index, &format!("\n{text}"));
    }
}
