//! Where a fragment such as `$x:ty` ends in a macro's arguments.

use crate::syntax::extent::{expression_end, group_end, item_or_call_end, type_end};
use crate::syntax::token::{is_keyword, link};
use crate::syntax::{Kind, Token, Tokens};

/// The most tokens of a fragment that are given to `syn`. More would be slow, and could nest
/// deeply.
const MAX_PARSED: usize = 200;

/// If `at` opens a fragment that an outer macro has captured, its kind, such as `expr`.
pub fn wrapped_kind<'a>(tokens: &[Token<'a>], at: usize) -> Option<&'a str> {
    let token = tokens.at(at)?;
    (token.kind == Kind::Open && token.text.is_empty()).then_some(token.lead)
}

/// Whether rustc surely agrees that the fragment at `at` ends at `end`, or that none begins there.
pub fn is_certain(tokens: &[Token], at: usize, kind: &str, end: Option<usize>) -> bool {
    let is_stop =
        |index| tokens.kind(index) == Kind::Close || matches!(tokens.text(index), "," | ";" | "=>");
    let wrapped = wrapped_kind(tokens, at);
    match (kind, end) {
        ("tt", _) => true,
        ("ident" | "lifetime", _) => tokens.text(at) != "$",
        ("literal" | "block", _) => wrapped.is_none() && tokens.text(at) != "-",
        ("ty" | "expr", None) => is_stop(at) || tokens.text(at) == "@",
        ("ty" | "expr", Some(end)) if wrapped == Some(kind) && end == tokens.skip(at) => {
            is_stop(end)
        }
        ("ty" | "expr", Some(end)) => is_stop(end) && parses_as(kind, &tokens[at..end]),
        _ => false,
    }
}

fn parses_as(kind: &str, tokens: &[Token]) -> bool {
    // Whether `$x:expr` matches `_`, `const` or `let` depends on the edition.
    let is_disputed = matches!(tokens.text(0), "_" | "const" | "let");
    let is_other_fragment = |index| wrapped_kind(tokens, index).is_some_and(|inner| inner != kind);
    if is_disputed || tokens.len() > MAX_PARSED || (0..tokens.len()).any(is_other_fragment) {
        return false;
    }
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        text += match (token.kind, token.text) {
            (Kind::Open, "") => "(",
            (Kind::Close, "") => ")",
            (_, "$") if tokens.text(index + 1) == "crate" => "",
            (_, text) => text,
        };
        if !is_split_shift(tokens, index) {
            text.push(' ');
        }
    }
    match kind {
        "ty" => syn::parse_str::<syn::Type>(&text).is_ok(),
        _ => syn::parse_str::<syn::Expr>(&text).is_ok(),
    }
}

pub fn fragment_end(tokens: &[Token], at: usize, kind: &str) -> Option<usize> {
    let (token, next) = (tokens.at(at)?, tokens.skip(at));
    let wrapped = wrapped_kind(tokens, at);
    let starts_path = tokens.name(at).is_some()
        || matches!(token.text, "::" | "<" | "<<" | "$")
        || wrapped == Some("path");
    let starts_with = |texts: &[&str]| starts_path || texts.contains(&token.text);
    let until = |stops: &[&str]| (tokens.find(at, stops)).unwrap_or_else(|| group_end(tokens, at));
    let end = match kind {
        "vis" if wrapped == Some("vis") => next,
        "vis" if token.text == "pub" => tokens.item_head(at),
        "vis" => return Some(at),
        _ if matches!(token.kind, Kind::Close | Kind::End) => return None,
        "tt" if tokens.spells(at, &["$", "crate"]) || is_split_shift(tokens, at) => at + 2,
        "tt" => next,
        "item" | "meta" | "stmt" | "ty" | "path" if wrapped == Some(kind) => next,
        "ident" if token.kind == Kind::Ident && token.text != "_" => next,
        "lifetime" if token.kind == Kind::Lifetime => next,
        "literal" if token.kind == Kind::Literal || matches!(token.text, "true" | "false") => next,
        "literal" if token.text == "-" && tokens.kind(next) == Kind::Literal => next + 1,
        "block" if token.text == "{" => next,
        "item" => item_or_call_end(tokens, at),
        "meta" if token.kind == Kind::Ident => until(&[","]),
        "ty" if starts_with(&[
            "(", "[", "&", "&&", "*", "!", "_", "fn", "dyn", "impl", "for", "unsafe", "extern",
        ]) =>
        {
            type_end(tokens, at)
        }
        "path" if starts_path => type_end(tokens, at),
        "expr" | "expr_2021" | "stmt"
            if wrapped != Some("ty") && starts_expression(token, kind) =>
        {
            expression_end(tokens, at)
        }
        "pat" => until(&["=>", ",", "=", "if", "in"]),
        "pat_param" => until(&["=>", ",", "=", "if", "in", "|"]),
        _ => return None,
    };
    (end > at).then_some(end)
}

fn starts_expression(token: &Token, kind: &str) -> bool {
    const PREFIXES: &[&str] = &[
        "-", "!", "*", "&", "&&", "|", "||", "..", "..=", "<", "::", "$", "#",
    ];
    const KEYWORDS: &[&str] = &[
        "async", "break", "continue", "false", "for", "if", "loop", "match", "move", "return",
        "true", "unsafe", "while",
    ];
    match token.kind {
        Kind::Punct => PREFIXES.contains(&token.text),
        Kind::Ident => kind == "stmt" || !is_keyword(token.text) || KEYWORDS.contains(&token.text),
        _ => true,
    }
}

/// Marks the second half of a split `>>`, in place of that token's leading white space.
const SECOND_HALF: &str = ">";

/// Splits each `>>` in two, since a type may end inside it, as in `<Vec<u8>>` for `<$t:ty>`.
pub fn split_shifts<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut split = Vec::with_capacity(tokens.len());
    for &token in tokens {
        match token.text {
            ">>" => split.extend(["", SECOND_HALF].map(|lead| Token {
                text: ">",
                lead,
                ..token
            })),
            ">" => split.push(Token { lead: "", ..token }),
            _ => split.push(token),
        }
    }
    link(&mut split);
    split
}

pub fn is_split_shift(tokens: &[Token], index: usize) -> bool {
    let is_second_half = |index| tokens.at(index).is_some_and(|it| it.lead == SECOND_HALF);
    tokens.text(index) == ">" && !is_second_half(index) && is_second_half(index + 1)
}
