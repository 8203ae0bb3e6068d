//! The token type, and the ways to look around in a list of tokens.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Ident,
    Lifetime,
    Literal,
    Punct,
    Open,
    Close,
    /// The last token of a list. It has no text, and holds the white space and comments that end
    /// the file.
    #[default]
    End,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The white space and comments before the token.
    pub lead: &'a str,
    /// For a delimiter, the distance to its partner.
    pub width: u32,
    pub file: u32,
    pub line: u32,
    /// Part of the solution's own file, which is printed as it was typed.
    pub verbatim: bool,
    /// The crate that the token was written in, which macro expansion does not change.
    pub krate: u32,
    /// The token's index in that crate's tokens. With `krate`, it identifies the token through all
    /// stages.
    pub position: u32,
}

/// A token's crate and its position there, which are the same in every attempt at a bundle.
pub type TokenId = (u32, u32);

impl<'a> Token<'a> {
    /// Another token with the same leading white space, file and line.
    pub fn with(self, kind: Kind, text: &'a str) -> Self {
        Self { kind, text, ..self }
    }

    pub fn id(&self) -> TokenId {
        (self.krate, self.position)
    }

    /// Where the token begins in `text`, from which it must have been lexed.
    pub fn offset_in(&self, text: &str) -> usize {
        self.text.as_ptr().addr() - text.as_ptr().addr()
    }
}

/// The runs of identifier characters in `text`.
pub fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c| !unicode_ident::is_xid_continue(c));
    words.filter(|word| !word.is_empty())
}

/// Whether `word` is a keyword that cannot begin a path.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "as" | "async" | "await" | "break" | "const" | "continue" | "dyn" | "else" | "enum"
        | "extern" | "false" | "fn" | "for" | "if" | "impl" | "in" | "let" | "loop" | "match"
        | "mod" | "move" | "mut" | "pub" | "ref" | "return" | "static" | "struct" | "trait"
        | "true" | "type" | "unsafe" | "use" | "where" | "while" | "_"
    )
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Looking around in a list of tokens. An index out of range reads as an empty token.
pub trait Tokens<'a> {
    fn at(&self, index: usize) -> Option<&Token<'a>>;

    fn text(&self, index: usize) -> &'a str {
        self.at(index).map_or("", |token| token.text)
    }

    /// The text of the token `distance` places before `index`.
    fn behind(&self, index: usize, distance: usize) -> &'a str {
        self.text(index.wrapping_sub(distance))
    }

    fn kind(&self, index: usize) -> Kind {
        self.at(index).map_or(Kind::End, |token| token.kind)
    }

    /// Whether the tokens from `index` on have these texts.
    fn spells(&self, index: usize, texts: &[&str]) -> bool {
        (texts.iter().enumerate()).all(|(i, text)| self.text(index.wrapping_add(i)) == *text)
    }

    /// The identifier at `index` without any `r#`, unless it is a keyword.
    fn name(&self, index: usize) -> Option<&'a str> {
        let text = self.text(index);
        (self.kind(index) == Kind::Ident && !is_keyword(text))
            .then(|| text.strip_prefix("r#").unwrap_or(text))
    }

    /// The other delimiter of the pair at `index`; for any other token, `index`.
    fn partner(&self, index: usize) -> usize {
        match self.at(index) {
            Some(token) if token.kind == Kind::Open => index + token.width as usize,
            Some(token) if token.kind == Kind::Close => index - token.width as usize,
            _ => index,
        }
    }

    /// The index after the token or whole group at `index`.
    fn skip(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    /// The contents of the group that opens at `open`.
    fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.partner(open).max(open + 1)
    }

    /// The indices from `start` to the end of its group, stepping over inner groups.
    fn siblings(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&index| Some(self.skip(index)))
            .take_while(|&index| !matches!(self.kind(index), Kind::Close | Kind::End))
    }

    /// The first of the [`Tokens::siblings`] from `start` on that has one of these texts.
    fn find(&self, start: usize, texts: &[&str]) -> Option<usize> {
        (self.siblings(start)).find(|&index| texts.contains(&self.text(index)))
    }

    /// Like [`Tokens::find`], up to the end of `range`.
    fn find_in(&self, range: Range<usize>, texts: &[&str]) -> Option<usize> {
        let mut inside = self
            .siblings(range.start)
            .take_while(|&index| index < range.end);
        inside.find(|&index| texts.contains(&self.text(index)))
    }

    /// The indices at which the tokens have these texts.
    fn positions(&self, texts: &[&str]) -> impl Iterator<Item = usize> {
        let all = (0..).take_while(|&index| self.at(index).is_some());
        all.filter(move |&index| self.spells(index, texts))
    }

    /// Whether any token has this text.
    fn has(&self, text: &str) -> bool {
        self.has_run(&[text])
    }

    /// Whether any consecutive tokens have these texts.
    fn has_run(&self, texts: &[&str]) -> bool {
        self.positions(texts).next().is_some()
    }

    /// The non-empty parts of the group at `open`, between its commas.
    fn arguments(&self, open: usize) -> Vec<Range<usize>> {
        let inside = self.inside(open);
        let commas = self.siblings(inside.start).filter(|&i| self.text(i) == ",");
        between(inside.clone(), commas)
    }

    /// Like [`Tokens::arguments`], for a list whose parts may hold `<A, B>`.
    fn split_types(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut depth = 0;
        let all = self.siblings(range.start).take_while(|&i| i < range.end);
        let commas = all.filter(|&index| {
            depth += angle_step(self.text(index));
            depth <= 0 && self.text(index) == ","
        });
        between(range.clone(), commas)
    }

    /// The token that closes the `<` at `open`.
    fn closing_angle(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        (self.siblings(open).take_while(|&i| self.text(i) != ";")).find(|&index| {
            depth += angle_step(self.text(index));
            depth <= 0
        })
    }

    /// The index after the generics at `index`, if there are any.
    fn after_generics(&self, index: usize) -> usize {
        match self.text(index) {
            "<" => self.closing_angle(index).unwrap_or(index) + 1,
            _ => index,
        }
    }

    /// The type and const parameters that the generics at `index` declare.
    fn generic_names(&self, index: usize) -> Vec<&'a str> {
        let parts = self.split_types(index + 1..self.after_generics(index).saturating_sub(1));
        let name = |start| self.name(start + usize::from(self.text(start) == "const"));
        parts.iter().filter_map(|part| name(part.start)).collect()
    }

    /// The `[` of the attribute that begins at `index`.
    fn attribute_at(&self, index: usize) -> Option<usize> {
        let bracket = index + 1 + usize::from(self.text(index + 1) == "!");
        (self.text(index) == "#" && self.text(bracket) == "[").then_some(bracket)
    }

    /// The `[` of each outer attribute from `start` on.
    fn attributes(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&hash| Some(self.skip(hash + 1)))
            .take_while(|&hash| self.spells(hash, &["#", "["]))
            .map(|hash| hash + 1)
    }

    /// The `[` of each attribute `name` on the item at `start`.
    fn attributes_named(&self, start: usize, name: &str) -> impl Iterator<Item = usize> {
        self.attributes(start)
            .filter(move |&i| self.text(i + 1) == name)
    }

    fn attribute(&self, start: usize, name: &str) -> Option<usize> {
        self.attributes_named(start, name).next()
    }

    /// The `#[cfg(…)]` attributes of the item at `start`, as source.
    fn conditions(&self, start: usize) -> String {
        let source = |i| self.source(i - 1..self.skip(i)) + " ";
        self.attributes_named(start, "cfg").map(source).collect()
    }

    /// The first token after the inner attributes, `#![…]`, from `index` on.
    fn after_inner_attributes(&self, mut index: usize) -> usize {
        while self.spells(index, &["#", "!", "["]) {
            index = self.skip(index + 2);
        }
        index
    }

    /// The first token after the outer attributes from `start` on.
    fn after_attributes(&self, start: usize) -> usize {
        self.attributes(start)
            .last()
            .map_or(start, |i| self.skip(i))
    }

    /// The first token after the attributes and visibility of the item at `start`.
    fn item_head(&self, start: usize) -> usize {
        let index = self.after_attributes(start);
        if self.text(index) != "pub" {
            return index;
        }
        let restricted = matches!(self.text(index + 2), "crate" | "self" | "super" | "in");
        if self.text(index + 1) == "(" && restricted {
            self.skip(index + 1)
        } else {
            index + 1
        }
    }

    /// The first attribute or the visibility of the item whose keyword is at `head`.
    fn item_start(&self, head: usize) -> usize {
        let mut start = head;
        if self.behind(start, 1) == ")" && self.behind(self.partner(start - 1), 1) == "pub" {
            start = self.partner(start - 1) - 1;
        } else if self.behind(start, 1) == "pub" {
            start -= 1;
        }
        while self.behind(start, 1) == "]" && self.behind(self.partner(start - 1), 1) == "#" {
            start = self.partner(start - 1) - 1;
        }
        start
    }

    /// Whether a macro call `name!(…)` has its name at `index`.
    fn is_macro_call(&self, index: usize) -> bool {
        self.text(index + 1) == "!"
            && self.kind(index + 2) == Kind::Open
            && self.name(index).is_some()
    }

    /// Whether a macro's `$parameter` begins at `index`.
    fn is_parameter(&self, index: usize) -> bool {
        self.text(index) == "$"
            && self.kind(index + 1) == Kind::Ident
            && self.text(index + 1) != "crate"
    }

    /// The start of the plain path whose last segment is at `last`.
    fn path_start(&self, last: usize) -> usize {
        let mut start = last;
        while self.behind(start, 1) == "::" {
            if self.name(start.wrapping_sub(2)).is_none() {
                return start - 1;
            }
            start -= 2;
        }
        start - usize::from(self.behind(start, 1) == "$")
    }

    /// The last segment of the path in `range`, without its generic arguments.
    fn head_name(&self, range: Range<usize>) -> &'a str {
        let path = range.take_while(|&index| self.text(index) != "<");
        path.last().map_or("", |last| self.text(last))
    }

    /// The tokens of `range` as one line of source.
    fn source(&self, range: Range<usize>) -> String {
        let mut text = String::new();
        let mut previous = None;
        for token in range.filter_map(|index| self.at(index)) {
            if previous.is_some_and(|p| !token.lead.is_empty() || super::lex::would_merge(p, token))
            {
                text.push(' ');
            }
            text.push_str(token.text);
            previous = Some(token);
        }
        text
    }
}

impl<'a> Tokens<'a> for [Token<'a>] {
    fn at(&self, index: usize) -> Option<&Token<'a>> {
        self.get(index)
    }
}

fn between(whole: Range<usize>, separators: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let mut start = whole.start;
    let parts =
        (separators.chain([whole.end])).map(|end| std::mem::replace(&mut start, end + 1)..end);
    parts.filter(|part| !part.is_empty()).collect()
}

/// How many angle brackets a token opens, in a place where types are expected.
pub fn angle_step(text: &str) -> i32 {
    match text {
        "<" | "<-" => 1,
        "<<" => 2,
        ">" | ">=" => -1,
        ">>" | ">>=" => -2,
        _ => 0,
    }
}

/// Pairs the delimiters of a list that is known to be balanced.
pub fn link(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            Kind::Open => open.push(index),
            Kind::Close => {
                let partner = open.pop().unwrap_or(index);
                tokens[partner].width = (index - partner) as u32;
                tokens[index].width = (index - partner) as u32;
            }
            _ => {}
        }
    }
}
