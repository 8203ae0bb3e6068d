//! Names the module of each inlined crate, by the solution's name for the crate if that is free.

use rustc_hash::FxHashSet;

use super::ModuleNames;
use crate::index::{NodeKind, Program, TYPES, Target};
use crate::locate::{CrateId, SOLUTION};
use crate::prune::Reached;
use crate::syntax::Tokens;
use crate::syntax::uses::Binds;

pub fn choose(program: &mut Program, reached: &Reached) -> ModuleNames {
    let inlined: Vec<_> = reached.inlined_crates(program).collect();
    let tokens = program.unit(SOLUTION).code.tokens;
    let on_judge = reached.from_judge.iter().map(|&it| &program.crates[it]);
    let mut taken: FxHashSet<_> = on_judge.map(|krate| krate.name.clone()).collect();
    taken.extend(["std", "core", "alloc"].map(String::from));

    // The solution's own dependencies come first in the graph, and so choose first.
    let mut names = ModuleNames::new();
    for krate in inlined {
        let mut dependencies = program.crates[SOLUTION].dependencies.iter();
        let direct = dependencies
            .find(|it| it.id == krate)
            .map(|it| it.name.clone());
        let base = direct
            .as_ref()
            .unwrap_or(&program.crates[krate].name)
            .clone();
        let direct = direct.filter(|name| !is_defined_at_root(program, name, krate));
        let numbered = (2..).map(|number| format!("{base}_{number}"));
        let candidates = [base.clone()].into_iter().chain(numbered);
        let unmentioned = candidates.filter(|name| !tokens.has(name));
        let is_free = |name: &String| {
            !taken.contains(name) && syn::parse_str::<syn::Ident>(name).is_ok() && name != "gen"
        };
        let mut all = direct.into_iter().chain(unmentioned);
        let name = all.find(is_free).unwrap_or_default();
        taken.insert(name.clone());
        names.insert(krate, name);
    }
    names
}

/// Whether the solution's root module has a type or module called `name`. An `extern crate` of
/// `krate` does not count, as the new module replaces it.
fn is_defined_at_root(program: &mut Program, name: &str, krate: CrateId) -> bool {
    let scope = program.unit(SOLUTION).scope;
    let name = &*program.arena.alloc_str(name);
    let bindings = program.scopes[scope].names.get(name).into_iter().flatten();
    let mut targets = bindings.map(|binding| binding.target);
    let is_extern_crate = |target| matches!(target, Target::Node(node) if program.nodes[node].kind == NodeKind::ExternCrate(Some(krate)));
    let is_module_import = |target| matches!(target, Target::Import(import) if matches!(program.imports[import].binds, Binds::Itself(_)));
    !targets.clone().any(is_extern_crate)
        && (targets.any(is_module_import)
            || program.lookup_in_module(scope, name, TYPES).is_certain)
}
