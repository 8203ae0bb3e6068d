//! Splits text where rustc does. `proc-macro2` would lose the comments and spacing.

use super::{Kind, SyntaxError, Token};

/// The operators of several characters, longest first so that the first match is the right one.
const OPERATORS: &[&str] = &[
    "<<=", ">>=", "...", "..=", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=",
    "*=", "/=", "%=", "^=", "&=", "|=", "<<", ">>", "..", "<-",
];

/// The tokens of `text` and a last one of kind `End`. Delimiters are not yet paired.
pub fn lex(text: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens = Vec::with_capacity(text.len() / 5);
    let (mut offset, mut line) = (0, 1);
    let mut skipped = shebang_len(text);
    loop {
        let fail = |at: usize, cause| SyntaxError::new(1 + newlines(&text[..at]), cause);
        let start = skip_trivia(text, offset + std::mem::take(&mut skipped))
            .map_err(|at| fail(at, "this block comment is never closed".into()))?;
        let (kind, len) = next_token(&text[start..]).map_err(|cause| fail(start, cause))?;
        let (lead, text) = (&text[offset..start], &text[start..start + len]);
        line += newlines(lead);
        tokens.push(Token {
            kind,
            text,
            lead,
            line,
            ..Token::default()
        });
        match kind {
            Kind::End => return Ok(tokens),
            Kind::Literal => line += newlines(text),
            _ => {}
        }
        offset = start + len;
    }
}

pub fn newlines(text: &str) -> u32 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u32
}

/// Whether two tokens could be read differently with nothing between them.
pub fn would_merge(left: &Token, right: &Token) -> bool {
    // Tokens that touched in the source were read correctly there.
    if left.text.as_bytes().as_ptr_range().end == right.text.as_ptr() {
        return false;
    }
    let (Some(last), Some(first)) = (left.text.chars().last(), right.text.chars().next()) else {
        return false;
    };
    let wordlike = |kind| matches!(kind, Kind::Ident | Kind::Lifetime | Kind::Literal);
    if wordlike(left.kind) {
        let is_number = left.text.starts_with(|c: char| c.is_ascii_digit());
        return wordlike(right.kind) || first == '#' || is_number && first == '.';
    }
    if left.kind != Kind::Punct {
        return false;
    }
    let extends = |op: &&str| {
        op.strip_prefix(left.text)
            .is_some_and(|rest| rest.starts_with(first))
    };
    matches!((last, first), ('/', '/' | '*') | ('#', '#' | '"'))
        || right.kind == Kind::Punct && OPERATORS.iter().any(extends)
}

fn shebang_len(text: &str) -> usize {
    let is_attribute = || skip_trivia(text, 2).is_ok_and(|next| text[next..].starts_with('['));
    if text.starts_with("#!") && !is_attribute() {
        line_len(text)
    } else {
        0
    }
}

fn line_len(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The offset of the next token, or as an error that of an unclosed comment.
fn skip_trivia(text: &str, mut offset: usize) -> Result<usize, usize> {
    loop {
        match trivia_len(&text[offset..]).ok_or(offset)? {
            0 => return Ok(offset),
            len => offset += len,
        }
    }
}

/// The length of the comment or run of white space that begins `text`; `None` if unclosed.
pub fn trivia_len(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(line_len(text)),
        [b'/', b'*', ..] => block_comment_len(text.as_bytes()),
        // Most tokens have no more than a space before them.
        [b'!'..=b'~', ..] => Some(0),
        [b' ', b'!'..=b'~', ..] => Some(1),
        _ => Some(prefix_len(text, |c| {
            matches!(
                c,
                ' ' | '\t'..='\r' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}'
            )
        })),
    }
}

fn block_comment_len(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut len) = (1, 2);
    while depth > 0 {
        let step = match bytes.get(len..len + 2)? {
            b"/*" => 1,
            b"*/" => -1,
            _ => 0,
        };
        depth += step;
        len += if step == 0 { 1 } else { 2 };
    }
    Some(len)
}

fn prefix_len(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn starts_word(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn word_len(text: &str) -> usize {
    if text.starts_with(starts_word) {
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let plain = text.bytes().take_while(is_plain).count();
        plain + prefix_len(&text[plain..], unicode_ident::is_xid_continue)
    } else {
        0
    }
}

fn identifier_len(text: &str) -> usize {
    match text.strip_prefix("r#").map(word_len) {
        Some(len @ 1..) => len + 2,
        _ => word_len(text),
    }
}

fn next_token(text: &str) -> Result<(Kind, usize), String> {
    let Some(first) = text.chars().next() else {
        return Ok((Kind::End, 0));
    };
    let literal = |len: Option<usize>| match len {
        Some(len) => Ok((Kind::Literal, len + word_len(&text[len..]))),
        None => Err("this literal is never closed".to_owned()),
    };
    match first {
        '(' | '[' | '{' => Ok((Kind::Open, 1)),
        ')' | ']' | '}' => Ok((Kind::Close, 1)),
        '0'..='9' => literal(Some(number_len(text))),
        '"' => literal(quoted_len(text, 0)),
        '\'' => match identifier_len(&text[1..]) {
            len @ 1.. if !text[1 + len..].starts_with('\'') => Ok((Kind::Lifetime, 1 + len)),
            _ => literal(quoted_len(text, 0)),
        },
        _ if starts_word(first) => {
            let len = identifier_len(text);
            let rest = &text[len..];
            match &text[..len] {
                "b" if rest.starts_with('\'') => literal(quoted_len(text, 1)),
                "b" | "c" if rest.starts_with('"') => literal(quoted_len(text, 1)),
                "r" | "br" | "cr" if rest.trim_start_matches('#').starts_with('"') => {
                    literal(raw_string_len(rest).map(|rest| len + rest))
                }
                _ => Ok((Kind::Ident, len)),
            }
        }
        _ if "+-*/%^!&|=<>@.,;:#$?~".contains(first) => {
            let may_be_longer = text[1..].starts_with(['<', '>', '.', ':', '=', '&', '|', '-']);
            let mut longer = OPERATORS.iter().take_while(|_| may_be_longer);
            let operator = longer.find(|op| text.starts_with(**op));
            Ok((Kind::Punct, operator.map_or(1, |op| op.len())))
        }
        _ => Err(format!(
            "the character {first:?} (U+{:04X}) cannot stand outside a comment or a literal",
            first as u32
        )),
    }
}

/// The length of a literal whose opening quote is at `quote`.
fn quoted_len(text: &str, quote: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut len = quote + 1;
    loop {
        match *bytes.get(len)? {
            byte if byte == bytes[quote] => return Some(len + 1),
            b'\n' if bytes[quote] == b'\'' => return None,
            b'\\' => len += 2,
            _ => len += 1,
        }
    }
}

fn raw_string_len(text: &str) -> Option<usize> {
    let hashes = prefix_len(text, |c| c == '#');
    let closer = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&closer)? + closer.len())
}

/// The length of a number without its suffix.
fn number_len(text: &str) -> usize {
    if let [b'0', b'x' | b'o' | b'b', ..] = text.as_bytes() {
        return prefix_len(text, |c| c.is_ascii_alphanumeric() || c == '_');
    }
    let digits = |from: usize| from + prefix_len(&text[from..], |c| c.is_ascii_digit() || c == '_');
    let mut len = digits(0);
    if text[len..].starts_with('.') && !text[len + 1..].starts_with(|c| c == '.' || starts_word(c))
    {
        len = digits(len + 1);
    }
    match text.as_bytes()[len..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9' | b'_', ..] => digits(len + 2),
        _ => len,
    }
}
