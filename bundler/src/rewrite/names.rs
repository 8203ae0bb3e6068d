//! Names the module of each inlined crate: as the solution calls the crate, if that is free.

use rustc_hash::FxHashSet;

use super::ModuleNames;
use crate::index::{NodeKind, Program, TYPES, Target};
use crate::locate::{CrateId, SOLUTION};
use crate::prune::Reached;
use crate::syntax::uses::Binds;

pub fn choose(program: &mut Program, reached: &Reached) -> ModuleNames {
    let inlined: Vec<_> = (1..program.crates.len())
        .filter(|&krate| reached.inlines(program, krate))
        .collect();
    let words: FxHashSet<_> = program
        .unit(SOLUTION)
        .code
        .tokens
        .iter()
        .map(|token| token.text)
        .collect();
    let mut taken: FxHashSet<_> = reached
        .from_judge
        .iter()
        .map(|&krate| program.crates[krate].name.clone())
        .collect();
    taken.extend(["std", "core", "alloc"].map(String::from));

    // The solution's own dependencies come first in the graph, and so choose first.
    let mut names = ModuleNames::new();
    for krate in inlined {
        let mut dependencies = program.crates[SOLUTION].dependencies.iter();
        let direct = dependencies
            .find(|dependency| dependency.id == krate)
            .map(|dependency| dependency.name.clone());
        let base = direct
            .clone()
            .unwrap_or_else(|| program.crates[krate].name.clone());
        let direct = direct.filter(|name| !is_defined_at_root(program, name, krate));
        let numbered = (1..).map(|number| {
            if number == 1 {
                base.clone()
            } else {
                format!("{base}_{number}")
            }
        });
        let unmentioned = numbered.filter(|name| !words.contains(name.as_str()));
        let is_free = |name: &String| {
            !taken.contains(name) && syn::parse_str::<syn::Ident>(name).is_ok() && name != "gen"
        };
        let name = direct
            .into_iter()
            .chain(unmentioned)
            .find(is_free)
            .unwrap_or_default();
        taken.insert(name.clone());
        names.insert(krate, name);
    }
    names
}

/// Whether the solution's root module has `name` as a type or module. `extern crate` gives way.
fn is_defined_at_root(program: &mut Program, name: &str, krate: CrateId) -> bool {
    let scope = program.unit(SOLUTION).scope;
    let name = &*program.arena.alloc_str(name);
    let bindings = program.scopes[scope]
        .names
        .get(name)
        .cloned()
        .unwrap_or_default();
    let is_extern_crate = |target| matches!(target, Target::Node(node) if program.nodes[node].kind == NodeKind::ExternCrate(Some(krate)));
    let is_module_import = |target| matches!(target, Target::Import(import) if matches!(program.imports[import].binds, Binds::Itself(_)));
    if bindings
        .iter()
        .any(|binding| is_extern_crate(binding.target))
    {
        return false;
    }
    bindings
        .iter()
        .any(|binding| is_module_import(binding.target))
        || program.lookup_in_module(scope, name, TYPES).firm
}
