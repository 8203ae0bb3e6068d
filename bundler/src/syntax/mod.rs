//! Source text as flat lists of tokens that remember their spacing and their origin.
//!
//! Every stage edits such lists, so formatting survives and any place in a bundle can be traced
//! to a file and line. Items are told apart by their keywords and brackets alone (see [`extent`]).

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
#[derive(Debug)]
pub struct SyntaxError {
    pub line: u32,
    pub cause: String,
}

impl SyntaxError {
    fn new(line: u32, cause: String) -> Self {
        Self { line, cause }
    }
}

/// The tokens of `text` with their delimiters paired.
pub fn lex_balanced(text: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens = lex::lex(text)?;
    limits::check_nesting(&tokens)?;
    token::link(&mut tokens);
    Ok(tokens)
}
