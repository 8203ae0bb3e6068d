//! Finds where an item, expression or type ends from its tokens. `syn` cannot do that inside
//! macros, or before `cfg` is resolved.

use std::ops::Range;

use super::token::{angle_step, is_capitalised, is_keyword};
use super::{Kind, Token, Tokens, Zone};

/// The index of the delimiter or end of file that closes the group around `index`.
pub fn group_end(tokens: &[Token], index: usize) -> usize {
    tokens
        .siblings(index)
        .last()
        .map_or(index, |last| tokens.skip(last))
}

/// The index of the delimiter that opens the group around `index`.
pub fn group_start(tokens: &[Token], index: usize) -> usize {
    tokens.partner(group_end(tokens, index))
}

/// The end of the item or `let` statement whose attributes begin at `start`.
pub fn item_end(tokens: &[Token], start: usize) -> Option<usize> {
    let head = tokens.item_head(start);
    let next = tokens.text(head + 1);
    let ends_at_semicolon = match tokens.text(head) {
        "use" | "static" | "type" | "let" => true,
        "const" if next == "{" => return None,
        "const" => !matches!(next, "fn" | "unsafe" | "async" | "extern"),
        "extern" => next == "crate",
        "unsafe" | "async" if matches!(next, "{" | "move" | "|" | "||") => return None,
        "fn" | "mod" | "struct" | "enum" | "trait" | "impl" | "unsafe" | "async" => false,
        "macro_rules" if next == "!" => false,
        "union" if tokens.name(head + 1).is_some() => false,
        _ => return None,
    };
    // A header may hold braces too: a constant among generic arguments, or a macro's arguments.
    let is_body = |i| {
        let (before, after) = (tokens.behind(i, 1), tokens.text(tokens.skip(i)));
        let is_constant =
            after.starts_with('>') || after == "," && matches!(before, "<" | "," | "=");
        tokens.text(i) == "{" && !is_constant && !tokens.is_macro_call(i.saturating_sub(2))
    };
    let last = (tokens.siblings(head))
        .find(|&i| tokens.text(i) == ";" || !ends_at_semicolon && is_body(i))?;
    Some(tokens.skip(last))
}

/// Like [`item_end`], but anything else, such as a macro call, ends with its first `;` or block.
pub fn item_or_call_end(tokens: &[Token], start: usize) -> usize {
    item_end(tokens, start)
        .or_else(|| Some(tokens.skip(tokens.find(start, &[";", "{"])?)))
        .unwrap_or_else(|| group_end(tokens, start))
}

/// The items or members of the file or group whose contents begin at `first`.
pub fn items(tokens: &[Token], first: usize) -> impl Iterator<Item = Range<usize>> {
    let item = |start| Some(start..item_or_call_end(tokens, start)).filter(|it| !it.is_empty());
    std::iter::successors(item(tokens.after_inner_attributes(first)), move |last| {
        item(last.end)
    })
}

/// The keyword that tells the kind of the item at `start`, such as the `fn` of `pub const fn`.
pub fn item_keyword(tokens: &[Token], start: usize) -> usize {
    let head = tokens.item_head(start);
    let is_qualifier = |&index: &usize| {
        matches!(tokens.text(index), "const" | "async" | "unsafe" | "extern")
            || tokens.kind(index) == Kind::Literal
    };
    let after = head + (head..).take_while(is_qualifier).count();
    match tokens.text(after) {
        "fn" => after,
        _ => head + usize::from(tokens.text(head) == "unsafe"),
    }
}

/// Tells an impl block from `impl Trait` in a type.
pub fn begins_impl(tokens: &[Token], index: usize) -> bool {
    tokens.text(index) == "impl"
        && matches!(tokens.behind(index, 1), "{" | "}" | ";" | "]" | "unsafe")
}

/// The end of whatever an attribute at `start` applies to, with its `,` or `;`.
///
/// `None` where tokens alone leave it in doubt.
pub fn attributed_end(tokens: &[Token], start: usize) -> Option<usize> {
    if let Some(end) = item_end(tokens, start) {
        return Some(end);
    }
    let head = tokens.item_head(start);
    let mut ends_with_block = is_block_like(tokens, head);
    let (mut angles, mut pipes, mut block_start) = (0, 0, head);
    for index in tokens.siblings(head) {
        let (text, before) = (tokens.text(index), tokens.behind(index, 1));
        let after = tokens.skip(index);
        match text {
            ";" => return Some(after),
            "," if pipes % 2 == 1 => return None,
            "," if angles <= 0 => return Some(after),
            "=>" => {
                (ends_with_block, block_start) = (is_block_like(tokens, after), after);
                (angles, pipes) = (0, 0);
            }
            _ if ends_with_block && index > block_start && is_operand_block(tokens, index) => {
                return None;
            }
            "|" => pipes += 1,
            "<" if before == "::" || is_capitalised(before) => angles += 1,
            ">" | ">>" | ">=" if angles > 0 => angles += angle_step(text),
            // The attribute is on a generic parameter, or this is a comparison.
            ">" | ">>" | "<" | "<<" if !ends_with_block => return None,
            "{" if ends_with_block || before == "!" && tokens.path_start(index - 2) == head => {
                match tokens.text(after) {
                    "else" | "=" | "in" => {}
                    "." | "?" | "|" | "{" => return None,
                    "," | ";" => return Some(after + 1),
                    _ => return Some(after),
                }
            }
            _ => {}
        }
    }
    (angles <= 0 && pipes == 0).then(|| group_end(tokens, head))
}

/// Whether a block at `index` is an operand, as in `if { x } { … }`, and so does not end the
/// statement.
fn is_operand_block(tokens: &[Token], index: usize) -> bool {
    let before = tokens.behind(index, 1);
    let expects_operand = matches!(before, "if" | "while" | "match" | "in")
        || tokens.kind(index - 1) == Kind::Punct && before != ":";
    expects_operand && is_block_like(tokens, index)
}

fn is_block_like(tokens: &[Token], index: usize) -> bool {
    matches!(
        tokens.text(index),
        "{" | "if" | "match" | "for" | "while" | "loop" | "unsafe" | "const"
    ) || tokens.spells(index + 1, &[":", "loop"])
        || tokens.kind(index) == Kind::Lifetime
            && matches!(tokens.text(index + 2), "for" | "while" | "{")
}

/// The end of the expression at `start`, which is followed by `,`, `;`, `=>` or nothing.
pub fn expression_end(tokens: &[Token], start: usize) -> usize {
    let mut index = start;
    while !matches!(tokens.kind(index), Kind::Close | Kind::End) {
        let before = index.wrapping_sub(1);
        let expects_operand = index == start
            || tokens.kind(before) == Kind::Punct && tokens.text(before) != "?"
            || tokens.text(before) == "move";
        let last = match tokens.text(index) {
            "," | ";" | "=>" => break,
            _ if index > start && begins_next_fragment(tokens, index) => break,
            "<" if expects_operand => tokens.closing_angle(index),
            "|" if expects_operand => tokens.find(index + 1, &["|"]),
            _ => None,
        };
        index = tokens.skip(last.unwrap_or(index));
    }
    index
}

/// Whether the word or literal at `index` follows another directly, as in the arguments `u8 u16`.
fn begins_next_fragment(tokens: &[Token], index: usize) -> bool {
    let is_atom = |index| tokens.name(index).is_some() || tokens.kind(index) == Kind::Literal;
    is_atom(index) && is_atom(index - 1) && tokens.behind(index, 1) != "raw"
}

/// The end of the type at `start`.
pub fn type_end(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let end = tokens.siblings(start).find(|&index| {
        let (text, before) = (tokens.text(index), tokens.behind(index, 1));
        let expects_type = index == start
            || matches!(before, "&" | "&&" | "mut" | "const" | "->" | "dyn")
            || tokens.kind(index - 1) == Kind::Lifetime;
        let stops = match text {
            "," | ";" | "=" | "=>" | ":" | "|" | "as" | "where" | "{" | ">" | ">>" => true,
            "[" | "for" => !expects_type && before != "!",
            _ => index > start && begins_next_type(tokens, start, index),
        };
        let at_top = depth <= 0;
        depth += angle_step(text);
        stops && at_top
    });
    end.unwrap_or_else(|| group_end(tokens, start))
}

/// Whether the type at `start` is whole before `index`, where another begins, as in `Vec<u8> &str`.
fn begins_next_type(tokens: &[Token], start: usize, index: usize) -> bool {
    let follows_name = tokens.name(index - 1).is_some();
    let follows_bracket = match tokens.behind(index, 1) {
        // Not the end of `for<'a>`, or of a macro's repetition.
        ">" | ">>" => (start..index)
            .rfind(|&i| tokens.text(i) == "<")
            .is_none_or(|open| tokens.behind(open, 1) != "for"),
        ")" | "]" => tokens.behind(tokens.partner(index - 1), 1) != "$",
        _ => false,
    };
    match tokens.text(index) {
        "(" => follows_bracket,
        "&" | "&&" | "*" | "dyn" | "impl" | "fn" => follows_name || follows_bracket,
        _ => tokens.name(index).is_some() && (follows_name || follows_bracket),
    }
}

/// The parts of a named function.
pub struct Function {
    /// The index after the name, where any generics begin.
    pub generics: usize,
    /// The `(` of the parameters.
    pub parameters: usize,
    pub output: Option<Range<usize>>,
    /// The `{` of the body.
    pub body: Option<usize>,
}

/// The function whose `fn` is at `keyword`.
pub fn function_at(tokens: &[Token], keyword: usize) -> Option<Function> {
    if tokens.text(keyword) != "fn" {
        return None;
    }
    let name = keyword + 1 + usize::from(tokens.text(keyword + 1) == "$");
    tokens.name(name)?;
    let parameters = tokens.after_generics(name + 1);
    if tokens.text(parameters) != "(" {
        return None;
    }
    let arrow = tokens.skip(parameters);
    let output = (tokens.text(arrow) == "->").then(|| arrow + 1..type_end(tokens, arrow + 1));
    let rest = output.as_ref().map_or(arrow, |output| output.end);
    let last = tokens.find(rest, &["{", ";"]);
    let body = last.filter(|&index| tokens.text(index) == "{");
    Some(Function {
        generics: name + 1,
        parameters,
        output,
        body,
    })
}

/// Whether an item or statement could begin at `index`.
pub fn begins_statement(tokens: &[Token], index: usize) -> bool {
    let start = tokens.item_start(index - usize::from(tokens.behind(index, 1) == "unsafe"));
    matches!(tokens.behind(start, 1), "" | "{" | "}" | ";") || tokens.behind(start, 2) == "$"
}

/// Whether `range` can be cut from a macro's body. Each `$(…)*` around it must keep a parameter.
pub fn can_leave_macro(tokens: &[Token], zones: &[Zone], range: Range<usize>) -> bool {
    let is_parameter = |index| tokens.is_parameter(index);
    let around = std::iter::successors(Some(range.start), |&index| {
        Some(tokens.partner(group_end(tokens, tokens.skip(index))))
    });
    let mut repetitions = around
        .skip(1)
        .take_while(|&open| zones[open].body)
        .filter(|&open| tokens.behind(open, 1) == "$");
    !range.clone().any(is_parameter)
        || repetitions.all(|open| {
            (open..range.start)
                .chain(range.end..tokens.partner(open))
                .any(is_parameter)
        })
}

/// The closure whose parameters begin at `index`.
pub fn closure_at(tokens: &[Token], index: usize) -> Option<Range<usize>> {
    if !matches!(tokens.text(index), "|" | "||") || !begins_operand(tokens, index) {
        return None;
    }
    let end = expression_end(tokens, index);
    // A `=>` shows that this `|` begins the pattern of a match arm instead.
    (tokens.text(end) != "=>" && tokens.find_in(index..end, &["=>"]).is_none())
        .then_some(index..end)
}

/// Whether an expression may begin at `index`, so that a `|` there is no operator.
fn begins_operand(tokens: &[Token], index: usize) -> bool {
    let before = index.wrapping_sub(1);
    match tokens.text(before) {
        "?" | "_" | "await" | "true" | "false" | "let" | "for" => false,
        // A closure follows the `>` of `for<'a> |x|`, but not that of `None::<T> | x`.
        ">" => tokens.kind(before.wrapping_sub(1)) == Kind::Lifetime,
        "]" => tokens.behind(tokens.partner(before), 1) == "#",
        word if tokens.kind(before) == Kind::Ident => is_keyword(word),
        _ => matches!(tokens.kind(before), Kind::Open | Kind::Punct),
    }
}
