//! `#[macro_export]` puts a macro at the bundle's root, where it would clash with its own import.
//!
//! So it is exported under a longer name, and its crate's module re-exports it under the old one.

use std::collections::BTreeSet;

use super::ModuleNames;
use crate::index::{Node, NodeKind, Program};
use crate::locate::CrateId;
use crate::prune::Reached;
use crate::syntax::{Edits, Tokens};

pub fn long_name(module: &str, name: &str) -> String {
    format!("__{module}_{name}")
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
    for &id in &unit.nodes {
        let node = &program.nodes[id];
        let Some(rules) = node
            .generics
            .filter(|_| node.kind == NodeKind::Macro { exported: true } && reached.has(id))
        else {
            continue;
        };
        // A macro that another macro makes is renamed where its name is written.
        let name_token = node.code.tokens[rules - 1];
        let written = name_token.position as usize;
        let is_definition = name_token.krate as CrateId == krate
            && tokens.spells(written.wrapping_sub(2), &["macro_rules", "!"]);
        if !is_definition {
            exports.insert((end, format!("\npub use crate::{};", name_token.text)));
            continue;
        }
        let (name, long_name) = (name_token.text, long_name(module, node.name));
        edits.set(written, &long_name);
        if let Some(bracket) = tokens.attribute(tokens.item_start(written - 2), "macro_export") {
            edits.remove(bracket + 2..tokens.partner(bracket));
        }
        let mut conditions = String::new();
        for around in program
            .ancestors(id)
            .map(|node| &program.nodes[node])
            .filter(|node| node.parent.is_some())
        {
            let code = around.code.tokens;
            for bracket in code
                .attributes(around.range.start)
                .filter(|&bracket| code.text(bracket + 1) == "cfg")
            {
                conditions += &format!("{} ", code.source(bracket - 1..code.skip(bracket)));
            }
        }
        // rustc refuses an absolute path to a macro that a macro made. So its module finds it by
        // its text, and each module around hands it on.
        let mut path = format!("crate::{long_name}");
        if node.made_by.is_some() {
            path.clone_from(&long_name);
            let is_written_module = |around: &&Node| {
                matches!(around.kind, NodeKind::Module(_))
                    && around.made_by.is_none()
                    && around.parent.is_some()
            };
            let around = program.ancestors(id).map(|node| &program.nodes[node]);
            for module in around.filter(is_written_module) {
                exports.insert((
                    module.range.end - 1,
                    format!("\n{conditions}pub use {path};"),
                ));
                path = format!("self::r#{}::{long_name}", module.name);
            }
        }
        exports.insert((end, format!("\n{conditions}pub use {path} as {name};")));
    }
    for (index, text) in exports {
        edits.before(index, &text);
    }
}
