//! Prints tokens, and records a [`Mark`] for each, which maps the bundle back to the sources.

use crate::syntax::lex::{trivia_len, would_merge};
use crate::syntax::token::TokenId;
use crate::syntax::{Kind, Token, literal};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// With the comments and spacing of the source.
    AsTyped,
    /// With the layout of the source but no comments.
    Readable,
    Minified,
    /// Minified, and with line breaks in literals escaped, to keep the solution's line numbers.
    OneLine,
}

/// Where a token was printed, and where it came from.
#[derive(Clone, Copy)]
pub struct Mark {
    pub offset: usize,
    pub file: u32,
    pub line: u32,
    pub token: TokenId,
}

impl Mark {
    /// The crate that the token was written in.
    pub fn krate(&self) -> usize {
        self.token.0 as usize
    }
}

#[derive(Default)]
pub struct Writer<'a> {
    pub text: String,
    pub marks: Vec<Mark>,
    previous: Option<Token<'a>>,
}

impl<'a> Writer<'a> {
    pub fn raw(&mut self, text: &str) {
        self.text.push_str(text);
        self.previous = None;
    }

    /// Goes to the start of a line.
    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.raw("\n");
        }
        self.previous = None;
    }

    pub fn tokens(&mut self, tokens: &[Token<'a>], style: Style) {
        tokens.iter().for_each(|token| self.token(token, style));
    }

    pub fn token(&mut self, token: &Token<'a>, style: Style) {
        let before = self.text.len();
        match style {
            Style::AsTyped => self.text.push_str(token.lead),
            Style::Readable => self.layout(token),
            Style::Minified | Style::OneLine => {}
        }
        if self.text.len() == before && self.previous.is_some_and(|it| would_merge(&it, token)) {
            self.text.push(' ');
        }
        self.marks.push(Mark {
            offset: self.text.len(),
            file: token.file,
            line: token.line,
            token: token.id(),
        });
        if style == Style::OneLine && token.text.contains('\n') {
            self.text.push_str(&literal::on_one_line(token.text));
        } else {
            self.text.push_str(token.text);
        }
        self.previous = Some(*token);
    }

    /// Prints the white space before `token`, without comments and with at most one empty line.
    /// Indentation becomes tabs, which saves a sixth of the size.
    fn layout(&mut self, token: &Token) {
        let Some(previous) = self.previous.filter(|_| token.kind != Kind::End) else {
            return;
        };
        let (mut rest, mut indent, mut has_empty_line) = (token.lead, None, false);
        while let Some(len @ 1..) = trivia_len(rest) {
            let (piece, after) = rest.split_at(len);
            if !piece.starts_with('/')
                && let Some((lines, last)) = piece.rsplit_once('\n')
            {
                has_empty_line |= lines.contains('\n');
                indent = Some(last);
            }
            rest = after;
        }
        match indent {
            Some(indent) => {
                let is_between_items = previous.text == "}" && token.kind != Kind::Close;
                if has_empty_line && is_between_items {
                    self.text.push('\n');
                }
                self.text.push('\n');
                self.text.push_str(&indent.replace("    ", "\t"));
            }
            None if token.lead.is_empty() || matches!(token.text, "," | ";") => {}
            None => self.text.push(' '),
        }
    }
}
