//! What a bundle was made from.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Attempt;
use crate::index::{NodeId, NodeKind, Program};
use crate::locate::{CrateId, Graph, Origin, Root, SOLUTION};
use crate::prune::Reached;

/// The file and line of the first token in `bytes` that comes from the solution's own crate.
pub fn origin(attempt: &Attempt, bytes: Range<usize>) -> Option<(PathBuf, u32)> {
    let inside = &attempt.marks[attempt.mapped().marks_in(bytes)];
    let mark = inside.iter().find(|mark| mark.krate() == SOLUTION)?;
    Some((attempt.files[mark.file as usize].clone(), mark.line))
}

/// The files that were `read`, and the manifests, scripts and roots of the project's packages.
pub fn files(graph: &Graph, read: Vec<PathBuf>) -> Vec<PathBuf> {
    let packages = graph
        .crates
        .iter()
        .filter(|it| it.origin != Origin::Registry);
    let dirs = packages.filter_map(|krate| krate.dir.as_deref());
    let scripts = dirs.clone().map(|dir| dir.join("build.rs"));
    // A package's workspace may be in any folder above it.
    let folders = dirs.flat_map(Path::ancestors);
    let mut files = read;
    files.extend(scripts);
    files.extend(folders.flat_map(|dir| ["Cargo.toml", "Cargo.lock"].map(|name| dir.join(name))));
    files.extend(graph.crates.iter().filter_map(|krate| match &krate.root {
        Root::File(path) => Some(path.clone()),
        _ => None,
    }));
    files.sort();
    files.dedup();
    files.retain(|path| path.is_file());
    files
}

/// The modules of polyroll of which some code is reached.
pub fn polyroll_modules(program: &Program, reached: &Reached) -> Vec<String> {
    let is_polyroll = |&krate: &CrateId| program.crates[krate].package == "polyroll";
    let crates = reached.inlined_crates(program).filter(is_polyroll);
    let items = crates.flat_map(|krate| &program.nodes[program.unit(krate).root].children);
    let is_code = |&node: &NodeId| reached.has(node) && program.nodes[node].kind != NodeKind::Use;
    let modules = items.filter(|&&node| {
        matches!(program.nodes[node].kind, NodeKind::Module(_))
            && program.nodes[node].children.iter().any(is_code)
    });
    let names: BTreeSet<_> = modules.map(|&node| program.nodes[node].name).collect();
    names.into_iter().map(str::to_owned).collect()
}
