//! Removes the items, members and imports that were not reached.

use std::collections::BTreeMap;

use crate::index::{Def, NodeId, NodeKind, Program};
use crate::locate::CrateId;
use crate::prune::Reached;
use crate::syntax::uses;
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
            (NodeKind::Macro { .. }, None, true) if !node.is_verbatim() => {
                let (live, dead): (Vec<_>, Vec<_>) =
                    (node.rules().into_iter()).partition(|rule| reached.has_rule(id, rule.start));
                // A macro needs at least one rule to compile, even if it is only imported.
                for rule in dead.into_iter().skip(usize::from(live.is_empty())) {
                    edits.entry(krate).or_default().remove(rule);
                }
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
    kept.retain(|&leaf| match program.nodes[leaf].kind {
        NodeKind::Import(import) => reached.has(leaf) && !is_proc_macro_import(program, import),
        _ => false,
    });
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

/// Whether an import names only procedural macros, none of which is in a bundle.
pub fn is_proc_macro_import(program: &mut Program, import: usize) -> bool {
    let found = program.imported(import);
    let is_proc_macro = |(def, _): &(Def, usize)| match *def {
        Def::Node(node) => program.crates[program.nodes[node].krate].is_proc_macro,
        _ => matches!(def, Def::ProcMacro(..)),
    };
    !found.defs.is_empty() && found.defs.iter().all(is_proc_macro)
}
