//! Removes the items, members and imports that were not reached.

use std::collections::BTreeMap;

use crate::index::{ANY, Def, NodeId, NodeKind, Program};
use crate::locate::CrateId;
use crate::prune::{Reached, rules};
use crate::syntax::uses::{self, Binds};
use crate::syntax::{Edits, Tokens};

/// `edits` has an entry for every crate of the bundle, since a member may be cut from another's macro.
pub fn cut<'a>(
    program: &mut Program<'a>,
    reached: &Reached,
    krate: CrateId,
    edits: &mut BTreeMap<CrateId, Edits<'a>>,
) {
    for id in program.unit(krate).nodes.clone() {
        let node = &program.nodes[id];
        if !node.parent.is_some_and(|parent| reached.has(parent)) {
            continue;
        }
        match (&node.kind, node.made_by, reached.has(id)) {
            (NodeKind::Use, None, true) => {
                cut_imports(program, reached, id, edits.entry(krate).or_default())
            }
            (NodeKind::Macro { .. }, None, true) if !node.is_typed() => {
                let all = rules::rules_of(node);
                let dead: Vec<_> = all
                    .iter()
                    .filter(|rule| !reached.has_rule(id, rule.start))
                    .collect();
                // A macro needs at least one rule to compile, even if it is only imported.
                let spared = usize::from(dead.len() == all.len());
                dead.into_iter()
                    .skip(spared)
                    .for_each(|rule| edits.entry(krate).or_default().remove(rule.clone()));
            }
            (NodeKind::Import(_), ..) | (_, _, true) => {}
            (_, None, false) => edits.entry(krate).or_default().remove(node.range.clone()),
            (_, Some(_), false) => {
                if let Some((home, range)) = program.text_in_macro(id) {
                    edits.entry(home).and_modify(|edits| edits.remove(range));
                }
            }
        }
    }
}

fn cut_imports<'a>(
    program: &mut Program<'a>,
    reached: &Reached,
    item: NodeId,
    edits: &mut Edits<'a>,
) {
    let node = &program.nodes[item];
    let (tokens, range, leaves) = (node.code.tokens, node.range.clone(), node.children.clone());
    let mut kept = leaves.clone();
    kept.retain(|&leaf| reached.has(leaf) && !imports_proc_macro(program, leaf));
    if kept.len() == leaves.len() && !leaves.is_empty() {
        return;
    }
    let is_kept = |start| {
        kept.iter()
            .any(|&it| program.nodes[it].range.start == start)
    };
    let tree = tokens.item_head(range.start) + 1..range.end - 1;
    if !uses::retain(tokens, tree, &is_kept, edits) {
        edits.remove(range);
    }
}

fn imports_proc_macro(program: &mut Program, leaf: NodeId) -> bool {
    let NodeKind::Import(import) = program.nodes[leaf].kind else {
        return false;
    };
    is_proc_macro_import(program, import)
}

/// Whether an import names only procedural macros, none of which is in a bundle.
pub fn is_proc_macro_import(program: &mut Program, import: usize) -> bool {
    let found = match program.imports[import].binds {
        Binds::Glob => program.glob_source(import),
        _ => program.resolve_import(import, ANY),
    };
    let is_proc_macro = |(def, _): &(Def, usize)| match *def {
        Def::Node(node) => program.crates[program.nodes[node].krate].is_proc_macro,
        _ => matches!(def, Def::ProcMacro(..)),
    };
    !found.defs.is_empty() && found.defs.iter().all(is_proc_macro)
}
