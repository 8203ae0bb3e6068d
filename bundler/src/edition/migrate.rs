//! Rewrites what an edition has changed, where tokens alone show it.

use super::Edition::{E2021, E2024};
use super::{Migration, captures, patterns};
use crate::syntax::extent::{begins_statement, expression_end, function_at};
use crate::syntax::{Kind, Pass, Token, Tokens, zones};

const PRELUDE_2021: &str = "use ::std::prelude::rust_2021::*;";

/// `has_new_expressions` is [`passes_new_expressions`] for the whole bundle.
pub fn migrate(pass: &mut Pass, migration: Migration, has_new_expressions: bool) {
    if migration.from == migration.to {
        return;
    }
    let tokens = pass.tokens;
    // For each `impl` or `trait` block around the current token: its `{` and its keyword.
    let mut blocks: Vec<(usize, usize)> = Vec::new();
    // The body of the latest outermost function.
    let mut function = 0..0;
    for (index, token) in tokens.iter().enumerate() {
        let zone = pass.zones[index];
        blocks.pop_if(|(open, _)| tokens.partner(*open) < index);
        if zone.matcher {
            let is_fragment = tokens.behind(index, 1) == ":" && tokens.behind(index, 3) == "$";
            match token.text {
                "pat" if is_fragment && migration.enters(E2021) => {
                    pass.edits.set(index, "pat_param")
                }
                "expr" if is_fragment && migration.enters(E2024) && has_new_expressions => {
                    pass.edits.set(index, "expr_2021")
                }
                _ => {}
            }
            continue;
        }
        match token.text {
            _ if zone.quoted => {}
            "panic" | "unreachable" | "assert" | "debug_assert"
                if migration.crosses(E2021) && tokens.is_macro_call(index) =>
            {
                panic_message(pass, index, migration);
            }
            "into_iter" if migration.enters(E2021) && follows_array_literal(tokens, index) => {
                pass.edits.set(index, "iter")
            }
            "impl" | "trait" if begins_statement(tokens, index) => {
                blocks.extend(tokens.find(index, &["{"]).map(|open| (open, index)));
            }
            _ if migration.enters(E2024) => {
                let block = blocks
                    .last()
                    .filter(|(open, _)| *open >= function.start || index >= function.end);
                for_2024(pass, index, block.copied(), index < function.end);
                let body = function_at(tokens, index).and_then(|function| function.body);
                if let (Some(body), true) = (body, index >= function.end) {
                    function = tokens.inside(body);
                }
            }
            _ => {}
        }
    }
    if migration.leaves(E2021) {
        import_prelude(pass);
    }
}

fn for_2024(pass: &mut Pass, index: usize, block: Option<(usize, usize)>, is_nested: bool) {
    let tokens = pass.tokens;
    let (before, after) = (tokens.behind(index, 1), tokens.text(index + 1));
    match tokens.text(index) {
        "extern"
            if before != "unsafe"
                && tokens.text(index + 1 + usize::from(after.starts_with('"'))) == "{" =>
        {
            pass.edits.before(index, "unsafe ");
        }
        "no_mangle" | "export_name" | "link_section"
            if before == "[" && tokens.behind(index, 2) == "#" =>
        {
            pass.edits.before(index, "unsafe(");
            pass.edits.before(tokens.partner(index - 1), ")");
        }
        "set_var" | "remove_var"
            if after == "(" && tokens.spells(index.wrapping_sub(2), &["env", "::"]) =>
        {
            pass.edits.before(tokens.path_start(index), "unsafe { ");
            pass.edits.after(tokens.partner(index + 1), " }");
        }
        "fn" => {
            let Some(function) = function_at(tokens, index) else {
                return;
            };
            // The patterns of a nested function were rewritten along with the outer function.
            if !is_nested {
                patterns::spell_out(pass, &function);
            }
            captures::spell_out(pass, &function, block);
        }
        _ => {}
    }
}

/// Keeps the meaning of `panic!(message)` with no further argument. Before 2021, that message could
/// be any value and was not a format string.
fn panic_message(pass: &mut Pass, name: usize, migration: Migration) {
    let tokens = pass.tokens;
    let close = tokens.partner(name + 2);
    let start = if tokens.text(name).ends_with("assert") {
        expression_end(tokens, name + 3) + 1
    } else {
        name + 3
    };
    if start >= close {
        return;
    }
    let end = expression_end(tokens, start);
    let is_alone = end == close || end + 1 == close;
    let is_format = tokens.kind(start) == Kind::Literal || tokens.text(start) == "concat";
    let has_braces = (start..end).any(|index| {
        tokens.kind(index) == Kind::Literal && tokens.text(index).contains(['{', '}'])
    });
    if !is_alone
        || is_format && !has_braces
        || (name..end).any(|index| tokens.spells(index, &["$", "("]))
    {
        return;
    }
    pass.edits.before(start, "\"{}\", ");
    if migration.leaves(E2021) {
        pass.edits.before(start, "format_args!(");
        pass.edits.after(end - 1, ")");
    }
}

/// Whether the method at `name` is called on `[…]` itself, not on an index or `vec![…]`.
fn follows_array_literal(tokens: &[Token], name: usize) -> bool {
    if !tokens.spells(name.wrapping_sub(2), &["]", "."]) {
        return false;
    }
    let before = tokens.partner(name - 2).wrapping_sub(1);
    tokens.name(before).is_none()
        && !matches!(tokens.text(before), "!" | ")" | "]" | "?")
        && tokens.kind(before) != Kind::Literal
}

fn import_prelude(pass: &mut Pass) {
    let tokens = pass.tokens;
    let is_needed = |token: &Token| {
        matches!(
            token.text,
            "try_into" | "try_from" | "from_iter" | "TryInto" | "TryFrom" | "FromIterator"
        )
    };
    if !tokens.iter().any(is_needed) {
        return;
    }
    let modules = (0..tokens.len()).filter(|&index| {
        tokens.behind(index, 2) == "mod"
            && tokens.text(index) == "{"
            && pass.zones[index].is_plain_code()
    });
    let last = tokens.len() - 1;
    let ends: Vec<_> = modules.map(|open| tokens.partner(open)).collect();
    let allow = if tokens[last].verbatim {
        "#[allow(unused_imports)] "
    } else {
        ""
    };
    for end in ends.into_iter().chain([last]) {
        let space = if end == last { "\n" } else { " " };
        pass.edits
            .before(end, &format!("{space}{allow}{PRELUDE_2021} "));
    }
}

/// Whether a macro gets `_` or `const {…}`, which `$x:expr` matches only from 2024 on.
pub fn passes_new_expressions(tokens: &[Token]) -> bool {
    let is_new = |index| tokens.text(index) == "_" || tokens.spells(index, &["const", "{"]);
    let zones = zones(tokens);
    (0..tokens.len()).any(|index| {
        zones[index].in_non_std_macro
            && is_new(index)
            && !matches!(tokens.behind(index, 1), "|" | "let" | "for" | "<")
    })
}
