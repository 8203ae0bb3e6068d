//! Stage 6: prints the solution, then its modules, then the crates.

pub mod writer;

use std::ops::Range;

use rustc_hash::FxHashSet;
use writer::{Mark, Style, Writer};

use crate::locate::{Crate, Origin};
use crate::rewrite::{Inlined, Rewritten};
use crate::syntax::lex::newlines;
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Token, Tokens};

pub fn emit(rewritten: &Rewritten, crates: &[Crate], minify: bool) -> (String, Vec<Mark>) {
    let style = match minify {
        true => Style::Minified,
        false => Style::Readable,
    };

    let mut writer = Writer::default();
    let quoting = &rewritten.quoting;
    let tokens = &write_preamble(&mut writer, &rewritten.preamble, &rewritten.solution)[..];
    let moved = movable_modules(tokens);
    let mut next = 0;
    for module in &moved {
        write(&mut writer, &tokens[next..module.start], quoting, in_place);
        // A comment and blank lines take the module's place, so that later lines keep their numbers.
        let verbatim = tokens[module.clone()]
            .iter()
            .filter(|it| it.verbatim)
            .skip(1);
        let lines = verbatim.map(|token| newlines(token.lead) + newlines(token.text));
        let blank = "\n".repeat(lines.sum::<u32>() as usize);
        let (lead, name) = (
            tokens[module.start].lead,
            tokens.text(tokens.item_head(module.start) + 1),
        );
        writer.raw(&format!("{lead}/* module {name} is below */{blank}"));
        next = module.end;
    }
    write(&mut writer, &tokens[next..], quoting, in_place);
    writer.end_line();
    for module in moved {
        writer.raw("\n");
        write(&mut writer, &tokens[module], quoting, |_| style);
        writer.end_line();
    }
    for module in &rewritten.modules {
        let Inlined { allow, name, .. } = module;
        let notice = notice(&crates[module.krate]);
        writer.raw(&format!("\n{notice}{allow}\npub mod {name} {{\n"));
        write(&mut writer, &module.tokens, quoting, |_| style);
        writer.end_line();
        writer.raw("}\n");
    }
    (writer.text, writer.marks)
}

/// Writes the solution's own inner attributes, then `preamble`, which overrides them.
/// Returns the solution's other tokens.
fn write_preamble<'a>(
    writer: &mut Writer<'a>,
    preamble: &str,
    solution: &[Token<'a>],
) -> Vec<Token<'a>> {
    let (attributes, rest) = solution.split_at(solution.after_inner_attributes(0));
    attributes
        .iter()
        .for_each(|token| writer.token(token, in_place(token)));
    let mut rest = rest.to_vec();
    let lead = rest[0].lead;
    let has_shebang = attributes.is_empty() && lead.starts_with("#!") && !lead.starts_with("#![");
    let line_end = lead.find('\n').filter(|_| has_shebang);
    let (shebang, lead) = lead.split_at(line_end.map_or(0, |end| end + 1));
    writer.raw(shebang);
    writer.raw(preamble);
    rest[0].lead = lead;
    rest
}

/// The style inside the solution's file, where inlined code must add no line.
fn in_place(token: &Token) -> Style {
    if token.verbatim {
        Style::AsTyped
    } else {
        Style::OneLine
    }
}

fn write<'a>(
    writer: &mut Writer<'a>,
    tokens: &[Token<'a>],
    quoting: &FxHashSet<&str>,
    style: impl Fn(&Token) -> Style,
) {
    // `stringify!` shows whether tokens had a space between them. So spaces stay in the arguments of
    // the macros in `quoting`, which may lead to `stringify!`.
    let mut quoted_until = 0;
    for (index, token) in tokens.iter().enumerate() {
        let style = style(token);
        if index < quoted_until {
            if !token.lead.is_empty() && matches!(style, Style::Minified | Style::OneLine) {
                writer.raw(" ");
            }
        } else if tokens.behind(index, 1) == "!" && quoting.contains(tokens.behind(index, 2)) {
            quoted_until = tokens.partner(index);
        }
        writer.token(token, style);
    }
}

/// The solution's `mod` files that can be printed below it, where they need not fit on one line.
///
/// A macro is in scope only after its definition. So a module cannot move if it has `#[macro_use]`,
/// or if it would pass the definition of a macro whose name it calls.
fn movable_modules(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut movable = Vec::new();
    let mut later_macros = FxHashSet::default();
    let mut defined = FxHashSet::default();
    let redefined: Vec<_> = (tokens.positions(&["macro_rules"]))
        .map(|index| tokens.text(index + 2))
        .filter(|name| is_std_macro(name) || !defined.insert(*name))
        .collect();
    for index in tokens.siblings(0).collect::<Vec<_>>().into_iter().rev() {
        if tokens.text(index) == "macro_rules" {
            later_macros.insert(tokens.text(index + 2));
        } else if tokens.text(index) == "mod" && tokens.text(index + 2) == "{" {
            let range = tokens.item_start(index)..tokens.skip(index + 2);
            let lends_macros = range.clone().any(|index| tokens.text(index) == "macro_use");
            // If a macro is redefined further down, any call may lead to it through another macro.
            let passes_new_meaning = redefined.iter().any(|name| later_macros.contains(name));
            let calls_later = |index: usize| {
                let name = tokens.text(index);
                tokens.text(index + 1) == "!"
                    && (later_macros.contains(name)
                        || passes_new_meaning && tokens.is_macro_call(index) && !is_std_macro(name))
            };
            if lends_macros {
                let definitions = range.filter(|&index| tokens.text(index) == "macro_rules");
                later_macros.extend(definitions.map(|index| tokens.text(index + 2)));
            } else if tokens[index].verbatim
                && !tokens[index + 2].verbatim
                && !range.clone().any(calls_later)
            {
                movable.push(range);
            }
        }
    }
    movable.reverse();
    movable
}

/// The comment above an inlined crate, with its authors and licence.
fn notice(krate: &Crate) -> String {
    if krate.origin == Origin::Own {
        return String::new();
    }
    let mut text = format!("{} {}", krate.package, krate.version);
    if !krate.authors.is_empty() {
        text += &format!(" by {}", krate.authors.join(", "));
    }
    text.extend([
        ", licence: ",
        krate.license.as_deref().unwrap_or("not stated"),
    ]);
    // rustc refuses marks that change the direction of text in a comment.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    format!("// {}\n", text.replace(is_unsafe, " "))
}
