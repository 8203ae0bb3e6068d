//! Source text as flat lists of tokens that remember their spacing and their origin.
//!
//! Every stage edits such lists, so formatting survives and any place in a bundle can be traced
//! to a file and line. `syn` reads the same lists through [`parse`].

pub mod decode;
pub mod edits;
pub mod extent;
pub mod lex;
pub mod limits;
pub mod literal;
pub mod parse;
pub mod patterns;
pub mod token;
pub mod uses;
pub mod zone;

pub use edits::{Edits, Pass};
pub use token::{Kind, Token, Tokens};
pub use zone::{Zone, zones};

/// A fault in a source file.
pub struct SyntaxError {
    pub line: u32,
    pub cause: String,
}

/// The tokens of `text` with their delimiters paired; `None` if it has a fault.
pub fn lex_balanced(text: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = lex::lex(text).ok()?;
    limits::check_nesting(&tokens).ok()?;
    token::link(&mut tokens);
    Some(tokens)
}
