//! Reading and writing string literals.

use super::{Kind, Token, Tokens};

/// The value of the string literal at `index`.
pub fn string_at(tokens: &[Token], index: usize) -> Option<String> {
    let text = (tokens.kind(index) == Kind::Literal).then(|| tokens.text(index))?;
    Some(syn::parse_str::<syn::LitStr>(text).ok()?.value())
}

pub fn string(value: &str) -> String {
    proc_macro2::Literal::string(value).to_string()
}

pub fn byte_string(value: &[u8]) -> String {
    proc_macro2::Literal::byte_string(value).to_string()
}

/// A literal of the same value with no line break in it.
pub fn on_one_line(text: &str) -> String {
    match syn::parse_str(text) {
        Ok(syn::Lit::Str(literal)) => string(&literal.value()),
        Ok(syn::Lit::ByteStr(literal)) => byte_string(&literal.value()),
        Ok(syn::Lit::CStr(literal)) => proc_macro2::Literal::c_string(&literal.value()).to_string(),
        _ => text.to_owned(),
    }
}

/// The words between braces, which a format string may capture: `{name:width$}`.
pub fn captured_names(literal: &str) -> impl Iterator<Item = &str> {
    (literal.split('{').skip(1))
        .filter_map(|rest| Some(rest.split_once('}')?.0))
        .flat_map(|spec| spec.split(|c| !unicode_ident::is_xid_continue(c)))
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
        .filter(|word| !word.is_empty())
}
