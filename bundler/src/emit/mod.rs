//! Stage 6: prints the solution, then its modules, then the crates.

pub mod writer;

use std::ops::Range;

use rustc_hash::FxHashSet;
use writer::{Mark, Style, Writer};

use crate::locate::{Crate, Origin};
use crate::rewrite::Rewritten;
use crate::syntax::lex::newlines;
use crate::syntax::{Token, Tokens};

pub fn emit(rewritten: &Rewritten, crates: &[Crate], minify: bool) -> (String, Vec<Mark>) {
    let style = if minify {
        Style::Minified
    } else {
        Style::Readable
    };
    let tokens = &rewritten.solution[..];
    let mut writer = Writer::default();
    let moved = movable_modules(tokens);
    let mut next = 0;
    for module in &moved {
        write_in_place(&mut writer, &tokens[next..module.start]);
        let typed = tokens[module.clone()]
            .iter()
            .filter(|token| token.typed)
            .skip(1);
        let line_breaks: u32 = typed
            .map(|token| newlines(token.lead) + newlines(token.text))
            .sum();
        let name = tokens.text(tokens.item_head(module.start) + 1);
        writer.raw(&format!(
            "{}/* module {name} is below */{}",
            tokens[module.start].lead,
            "\n".repeat(line_breaks as usize)
        ));
        next = module.end;
    }
    write_in_place(&mut writer, &tokens[next..]);
    writer.end_line();
    for module in moved {
        writer.raw("\n");
        writer.tokens(&tokens[module], style);
        writer.end_line();
    }
    for module in &rewritten.modules {
        writer.raw(&format!(
            "\n{}{}\npub mod {} {{\n",
            notice(&crates[module.krate]),
            rewritten.allow,
            module.name
        ));
        writer.tokens(&module.tokens, style);
        writer.end_line();
        writer.raw("}\n");
    }
    (writer.text, writer.marks)
}

fn write_in_place<'a>(writer: &mut Writer<'a>, tokens: &[Token<'a>]) {
    for token in tokens {
        writer.token(
            token,
            if token.typed {
                Style::AsTyped
            } else {
                Style::OneLine
            },
        );
    }
}

/// The solution's file modules that mean the same at the end of the bundle, where they have room.
///
/// Macros are scoped by their place in the text, so a module must not lend any, nor pass one that it calls by name.
fn movable_modules(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut movable = Vec::new();
    let mut later_macros = FxHashSet::default();
    for index in tokens.siblings(0).collect::<Vec<_>>().into_iter().rev() {
        if tokens.text(index) == "macro_rules" {
            later_macros.insert(tokens.text(index + 2));
        } else if tokens.text(index) == "mod" && tokens.text(index + 2) == "{" {
            let range = tokens.item_start(index)..tokens.skip(index + 2);
            let lends_macros = range.clone().any(|index| tokens.text(index) == "macro_use");
            let calls_later = |index: usize| {
                tokens.text(index + 1) == "!" && later_macros.contains(tokens.text(index))
            };
            if lends_macros {
                let definitions = range.filter(|&index| tokens.text(index) == "macro_rules");
                later_macros.extend(definitions.map(|index| tokens.text(index + 2)));
            } else if tokens[index].typed
                && !tokens[index + 2].typed
                && !range.clone().any(calls_later)
            {
                movable.push(range);
            }
        }
    }
    movable.reverse();
    movable
}

fn notice(krate: &Crate) -> String {
    if krate.origin == Origin::Own {
        return String::new();
    }
    let mut text = format!("{} {}", krate.package, krate.version);
    if !krate.authors.is_empty() {
        text += &format!(" by {}", krate.authors.join(", "));
    }
    text += &format!(
        ", licence: {}",
        krate.license.as_deref().unwrap_or("not stated")
    );
    // rustc refuses marks that change the direction of text in a comment.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    format!("// {}\n", text.replace(is_unsafe, " "))
}
