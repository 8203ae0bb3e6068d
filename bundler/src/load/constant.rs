//! Evaluates the path argument of `include!`, `include_str!` and `include_bytes!`.

use crate::locate::{Crate, Script};
use crate::syntax::{Token, Tokens, literal};

/// The value of the string literal, `concat!` or `env!` at `index`.
pub fn constant_string(tokens: &[Token], index: usize, krate: &Crate) -> Option<String> {
    if !tokens.is_macro_call(index) {
        return literal::string_at(tokens, index);
    }
    match tokens.text(index) {
        "concat" => {
            let parts = tokens.arguments(index + 2).into_iter();
            parts
                .map(|part| constant_string(tokens, part.start, krate))
                .collect()
        }
        "env" => match literal::string_at(tokens, index + 3)?.as_str() {
            "CARGO_MANIFEST_DIR" => Some(krate.dir.as_ref()?.to_str()?.to_owned()),
            "OUT_DIR" => match &krate.script {
                Script::Ran { out_dir, .. } => Some(out_dir.clone()),
                _ => None,
            },
            name => krate.variable(name).map(str::to_owned),
        },
        _ => None,
    }
}
