//! In an exported macro, `cfg(feature)`, `env!` and the names of other macros depend on the calling
//! crate. A bundle is one crate, so they are resolved here.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::builtin::cargo_variable;
use crate::cfg::{constant, leaves, predicate_at};
use crate::index::{Node, NodeKind, Program, ZonedTokens};
use crate::locate::{Crate, CrateId, SOLUTION, reachable};
use crate::prune::Reached;

use crate::syntax::extent::begins_statement;
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Edits, Token, Tokens};

/// Who calls which macro in the reached code, going by names alone.
#[derive(Default)]
pub struct MacroCalls<'a> {
    /// Pairs of a macro and a macro that its body calls.
    in_macros: FxHashSet<(&'a str, &'a str)>,
    /// Pairs of a crate and a macro that it calls outside any macro's body.
    in_crates: FxHashSet<(CrateId, &'a str)>,
    /// The macros that the bodies of exported macros call.
    in_exported: FxHashSet<&'a str>,
    /// The exported macros with a rule that ends in `;`.
    with_final_semicolon: FxHashSet<&'a str>,
}

impl<'a> MacroCalls<'a> {
    pub fn gather(program: &Program<'a>, reached: &Reached) -> Self {
        let mut calls = Self::default();
        let is_written = |&(id, node): &(usize, &Node)| reached.has(id) && node.made_by.is_none();
        for (id, node) in program.nodes.iter().enumerate().filter(is_written) {
            let tokens = node.code.tokens;
            let ends_in_semicolon = |rule: &Range<usize>| {
                reached.has_rule(id, rule.start)
                    && tokens.behind(tokens.skip(tokens.skip(rule.start) + 1), 2) == ";"
            };
            if node.krate != SOLUTION
                && node.is_exported_macro()
                && node.rules().iter().any(ends_in_semicolon)
            {
                calls.with_final_semicolon.insert(node.name);
            }
            for index in node.own_range().filter(|&i| tokens.is_macro_call(i)) {
                let callee = tokens.text(index);
                match node.kind {
                    NodeKind::Macro { exported } => {
                        calls.in_macros.insert((node.name, callee));
                        calls.in_exported.extend(exported.then_some(callee));
                    }
                    _ => _ = calls.in_crates.insert((node.krate, callee)),
                }
            }
        }
        calls
    }

    /// `name`, and the macros whose expansion may call it.
    pub fn leading_to(&self, name: &'a str) -> FxHashSet<&'a str> {
        let callers = |&name: &&'a str| {
            let calls = self.in_macros.iter().filter(move |call| call.1 == name);
            calls.map(|call| call.0)
        };
        reachable([name], callers).into_iter().collect()
    }

    /// Whether `tokens` use a macro as an expression although its body ends in `;`. rustc accepts
    /// that of another crate's macro, but denies it within one crate.
    pub fn needs_final_semicolon(&self, tokens: &[Token]) -> bool {
        let is_value = |name: usize| {
            let is_whole =
                tokens.text(name + 2) == "{" || tokens.text(tokens.skip(name + 2)) == ";";
            !is_whole || !begins_statement(tokens, tokens.path_start(name))
        };
        (0..tokens.len()).any(|index| {
            tokens.is_macro_call(index)
                && self.with_final_semicolon.contains(tokens.text(index))
                && is_value(index)
        })
    }

    /// The crates in which `name` is expanded, the solution first.
    fn crates_calling(&self, name: &'a str) -> Vec<CrateId> {
        let names = self.leading_to(name);
        let calls = self.in_crates.iter().filter(|call| names.contains(call.1));
        let mut crates: Vec<_> = calls.map(|call| call.0).collect();
        crates.sort_unstable();
        crates
    }

    /// Evaluates `cfg` and `env!` in the exported macros of `krate` for the package that calls
    /// them. Returns a warning wherever two callers disagree.
    pub fn resolve(&self, program: &Program<'a>, krate: CrateId, edits: &mut Edits) -> Vec<String> {
        let ZonedTokens { tokens, zones } = program.unit(krate).code;
        let mut warnings = Vec::new();
        let mut definition = "";
        for (index, zone) in zones.iter().enumerate() {
            if !zone.exported && tokens.text(index) == "macro_rules" {
                definition = tokens.text(index + 2);
            }
            if !zone.exported || !zone.is_code() {
                continue;
            }
            let name = tokens.text(index);
            if tokens.is_macro_call(index)
                && tokens.behind(index, 1) != "::"
                && self.is_ambiguous(program, krate, definition, name)
            {
                warnings.push(format!(
"{}: `{name}!` here is the crate's own in the bundle, also where the solution calls `{definition}!`; rename the solution's `{name}!`",
program.files.place(&tokens[index])
));
            }
            let mut resolve = |range, value_in: &dyn Fn(&Crate) -> Option<String>| {
                let callers = self.crates_calling(definition);
                let first = &program.crates[callers.first().copied().unwrap_or(SOLUTION)];
                let Some(value) = value_in(first) else { return };
                let mut others = callers.iter().map(|&other| &program.crates[other]);
                if let Some(other) = others.find(|other| value_in(other).as_ref() != Some(&value)) {
                    warnings.push(format!(
                        "{}: this line of `{definition}!` means one thing in {} and another in {}; the bundle has the first",
                        program.files.place(&tokens[index]),
                        first.title(),
                        other.title()
                    ));
                }
                edits.replace(range, value);
            };
            let parts = predicate_at(tokens, index).map(|predicate| leaves(tokens, predicate));
            for leaf in parts.into_iter().flatten() {
                resolve(leaf.clone(), &|caller| {
                    Some(constant(caller.config.evaluate(tokens, leaf.clone())?).to_owned())
                });
            }
            if matches!(tokens.text(index), "env" | "option_env") && tokens.is_macro_call(index) {
                let call = tokens.path_start(index)..tokens.skip(index + 2);
                resolve(call, &|caller| cargo_variable(tokens, index, caller));
            }
        }
        warnings
    }

    /// Whether the bare `name` in `definition` means the solution's macro at one call and `krate`'s at another.
    fn is_ambiguous(
        &self,
        program: &Program,
        krate: CrateId,
        definition: &'a str,
        name: &str,
    ) -> bool {
        program.is_solution_macro(name)
            && leaves_to_caller(program, krate, name)
            && !self.only_solution_reaches(name)
            && self.crates_calling(definition).contains(&SOLUTION)
    }

    /// Whether the macros whose bodies call `name` are expanded in the solution alone.
    pub fn only_solution_reaches(&self, name: &str) -> bool {
        let mut callers = self.in_macros.iter().filter(|call| call.1 == name);
        callers.all(|call| self.crates_calling(call.0).iter().all(|&it| it == SOLUTION))
    }

    /// Where the solution redefines a macro of std that an exported macro calls, defines it again
    /// at the top of `krate`, forwarding to std.
    pub fn restore_std_macros(&self, program: &Program, krate: CrateId, edits: &mut Edits) {
        let is_shadowed = |name: &&&str| is_std_macro(name) && program.is_solution_macro(name);
        let mut shadowed: Vec<_> = self.in_exported.iter().filter(is_shadowed).collect();
        shadowed.sort_unstable();
        let top = program.unit(krate).code.tokens.after_inner_attributes(0);
        for name in shadowed {
            let rule = format!("($($t:tt)*) => {{ ::std::{name}! {{ $($t)* }} }}");
            edits.ahead_of(top, &format!("macro_rules! {name} {{ {rule} }}\n"));
        }
    }
}

/// Whether `krate` defines a macro `name`, but lacks the `local_inner_macros` that would make its
/// exported macros call that one rather than the caller's.
pub fn leaves_to_caller(program: &Program, krate: CrateId, name: &str) -> bool {
    let unit = program.unit(krate);
    unit.macros.contains_key(name) && !unit.code.tokens.has("local_inner_macros")
}
