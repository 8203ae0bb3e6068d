//! Stage 5: cuts out what was not reached and makes the rest mean the same inside one crate.

mod attributes;
mod builtin;
mod callers;
mod cut;
mod lints;
mod macros;
mod names;
mod paths;
mod proconio;

use std::collections::{BTreeMap, BTreeSet};

use callers::MacroCalls;
use rustc_hash::FxHashSet;

use crate::edition::{self, Fix};
use crate::error::Result;
use crate::index::Program;
use crate::locate::{CrateId, SOLUTION};
use crate::prune::Reached;
use crate::syntax::{Edits, Pass, Token, zones};

pub struct Rewritten<'a> {
    pub solution: Vec<Token<'a>>,
    /// In the order of their names.
    pub modules: Vec<Inlined<'a>>,
    /// Attributes for the bundle's root.
    pub preamble: String,
    /// The macros that may turn their arguments into text.
    pub quoting: FxHashSet<&'a str>,
    pub warnings: Vec<String>,
}

/// A crate as a module of the bundle.
pub struct Inlined<'a> {
    pub krate: CrateId,
    pub name: String,
    /// The `#[allow(…)]` that silences the module's lints.
    pub allow: String,
    pub tokens: Vec<Token<'a>>,
}

/// What a failed check has shown to be needed.
#[derive(Clone, Default, PartialEq)]
pub struct Corrections {
    /// Lints to allow in inlined code. They are errors by default, but cargo would cap them in a
    /// dependency.
    pub lints: BTreeSet<String>,
    /// Such lints where they fire in a dependency's macro that the solution calls.
    pub macro_lints: BTreeSet<String>,
    pub fixes: Vec<Fix>,
}

/// The module that each inlined crate becomes.
pub type ModuleNames = BTreeMap<CrateId, String>;

pub fn rewrite<'a>(
    program: &mut Program<'a>,
    reached: &Reached,
    corrections: &Corrections,
) -> Result<Rewritten<'a>> {
    program.may_load = false;
    let names = names::choose(program, reached);
    let crates = || [SOLUTION].into_iter().chain(names.keys().copied());
    let mut edits: BTreeMap<_, _> = crates().map(|krate| (krate, Edits::default())).collect();
    for krate in crates() {
        cut::cut(program, reached, krate, &mut edits);
    }
    let calls = MacroCalls::gather(program, reached);
    let (mut pruned, mut warnings) = (Vec::new(), Vec::new());
    let unexported = macros::unexport(program, reached, &mut edits);
    for (krate, mut edits) in edits {
        paths::rewrite(program, reached, &names, &calls, krate, &mut edits)?;
        macros::export(program, reached, &names, krate, &mut edits);
        macros::limit_re_exports(program.unit(krate).code, &unexported, &mut edits);
        if krate != SOLUTION {
            warnings.extend(calls.resolve(program, krate, &mut edits));
            calls.restore_std_macros(program, krate, &mut edits);
        }
        pruned.push((
            krate,
            edits.apply(program.unit(krate).code.tokens.to_vec(), program.arena),
        ));
    }

    let all: Vec<&[Token]> = pruned.iter().map(|(_, tokens)| &tokens[..]).collect();
    let allowed = lints::allowed(program, &all, &corrections.lints);
    let has_new_expressions = all
        .iter()
        .any(|tokens| edition::passes_new_expressions(tokens));
    let mut rewritten = Rewritten {
        solution: Vec::new(),
        modules: Vec::new(),
        preamble: lints::preamble(program, &all, &calls, &corrections.macro_lints),
        quoting: calls.leading_to("stringify"),
        warnings,
    };
    for (krate, tokens) in pruned {
        let mut pass = Pass {
            krate,
            tokens: &tokens,
            zones: zones(&tokens),
            edits: Edits::default(),
        };
        builtin::expand(&mut pass, program, &mut rewritten.warnings)?;
        proconio::expand(&mut pass, program, &names)?;
        edition::migrate(&mut pass, program.migration(krate), has_new_expressions);
        for (index, warning) in edition::held_longer(&tokens, program.migration(krate)) {
            let place = program.files.place(&tokens[index]);
            rewritten.warnings.push(format!("{place}: {warning}"));
        }
        edition::apply_fixes(&mut pass, &corrections.fixes);
        let allow = lints::allowance(&allowed, &program.crates[krate], &tokens);
        attributes::tidy(&mut pass, names.get(&krate).map(String::as_str), &allow);
        let tokens = pass.edits.apply(tokens, program.arena);
        match names.get(&krate) {
            Some(name) => rewritten.modules.push(Inlined {
                krate,
                name: name.clone(),
                allow,
                tokens,
            }),
            None => rewritten.solution = tokens,
        }
    }
    rewritten.modules.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(rewritten)
}

/// The path of a crate's root inside the bundle, or on the judge.
fn root_path(program: &Program, names: &ModuleNames, krate: CrateId) -> Option<String> {
    match names.get(&krate) {
        Some(name) => Some(format!("crate::{name}")),
        None if krate == SOLUTION => Some("crate".to_owned()),
        None => program.on_judge[krate].then(|| format!("::{}", program.crates[krate].name)),
    }
}
