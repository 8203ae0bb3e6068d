//! Stage 2: reads a crate's files into one list of tokens, with its modules in place.

mod constant;
mod files;
mod library;
mod macro_arguments;

use std::ops::Range;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
pub use constant::constant_string;
pub use files::Files;
pub use library::{Library, module_of, text_of};

use crate::edition;
use crate::error::Result;
use crate::locate::{Crate, Root};
use crate::syntax::edits::synthesize;
use crate::syntax::extent::{begins_statement, item_end, items};
use crate::syntax::limits::{MAX_FILES, MAX_NESTING, MAX_TOTAL_BYTES};
use crate::syntax::token::link;
use crate::syntax::{
    Edits, Kind, SyntaxError, Token, Tokens, decode, lex_balanced, literal, zones,
};
use crate::{Edition, Error, cfg};

/// Reads one crate.
pub struct Loader<'a, 'l> {
    pub arena: &'a Bump,
    pub files: &'l mut Files,
    pub krate: &'l Crate,
    pub library: Library,
    /// The edition of the bundle.
    pub edition: Edition,
    /// The files being read, outermost first.
    pub stack: Vec<PathBuf>,
}

/// Where `mod name;` looks for its file.
#[derive(Clone)]
struct Folders {
    /// The folder of a module without `#[path]`.
    plain: PathBuf,
    /// The folder that a `#[path]` is relative to.
    explicit: PathBuf,
}

impl Folders {
    fn both(dir: PathBuf) -> Self {
        Self {
            plain: dir.clone(),
            explicit: dir,
        }
    }

    fn beside(file: &Path) -> Self {
        Self::both(file.parent().unwrap_or(Path::new("")).to_owned())
    }
}

impl<'a> Loader<'a, '_> {
    /// The whole crate whose root file is `path`. `verbatim` says that this file is the solution's own, which
    /// is printed as the user typed it; see [`Token::verbatim`].
    pub fn load_crate(&mut self, path: &Path, verbatim: bool) -> Result<Vec<Token<'a>>> {
        let tokens = self.load(path, Folders::beside(path), verbatim, None)?;
        Ok(macro_arguments::preserve(&tokens, &self.krate.config).apply(tokens, self.arena))
    }

    fn load(
        &mut self,
        path: &Path,
        folders: Folders,
        verbatim: bool,
        wanted_at: Option<&Token>,
    ) -> Result<Vec<Token<'a>>> {
        let real = dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let bytes = match (self.refusal(&real), self.embedded(path)) {
            (Some(cause), _) => Err(cause),
            (None, Some(text)) => Ok(text.into()),
            (None, None) => decode::read_bytes(path).map_err(|error| error.to_string()),
        };
        let bytes = bytes.map_err(|cause| {
            let message = format!("cannot read {}: {cause}", path.display());
            match wanted_at {
                Some(token) => self.files.error(token, message),
                None => Error::Source(message),
            }
        })?;
        let at_line = |SyntaxError { line, cause }| {
            Error::Source(format!("{}:{line}: {cause}", path.display()))
        };
        let text = self
            .arena
            .alloc_str(&decode::decode(&bytes).map_err(at_line)?);
        let mut tokens = lex_balanced(text).map_err(at_line)?;
        if !verbatim {
            cfg::drop_final_tests(&mut tokens);
        }
        for token in &mut tokens {
            (token.file, token.verbatim) = (self.files.paths.len() as u32, verbatim);
        }
        self.files.paths.push(path.to_owned());
        self.files.bytes += text.len();

        tokens = edition::modernise(tokens, self.krate.migration(self.edition), self.arena);
        tokens = cfg::resolve(tokens, &self.krate.config, self.arena);
        self.stack.push(real);
        let edits = self.inline_files(&tokens, folders)?;
        self.stack.pop();
        Ok(edits.apply(tokens, self.arena))
    }

    /// Why the file may not be read, if it would form a cycle or pass a limit.
    fn refusal(&self, real: &PathBuf) -> Option<String> {
        if self.stack.contains(real) {
            Some("it would contain itself (a module cycle)".to_owned())
        } else if self.stack.len() >= MAX_NESTING {
            Some(format!("files nest deeper than the limit of {MAX_NESTING}"))
        } else if self.files.paths.len() >= MAX_FILES || self.files.bytes > MAX_TOTAL_BYTES {
            Some(format!(
                "the sources pass the limit of {MAX_FILES} files or {} MiB",
                MAX_TOTAL_BYTES >> 20
            ))
        } else {
            None
        }
    }

    fn embedded(&self, path: &Path) -> Option<&str> {
        match &self.krate.root {
            Root::Text(text) if self.stack.is_empty() => Some(text),
            _ if self.krate.is_carried => self.library.text(path),
            _ => None,
        }
    }

    fn exists(&self, path: &Path) -> bool {
        match self.krate.is_carried {
            true => self.embedded(path).is_some(),
            false => path.is_file(),
        }
    }

    /// Puts each file that `mod name;` or `include!` names in its place.
    fn inline_files(&mut self, tokens: &[Token<'a>], folders: Folders) -> Result<Edits<'a>> {
        let mut edits = Edits::default();
        if !tokens.has("mod") && !tokens.has("include") {
            return Ok(edits);
        }
        let zones = zones(tokens);
        // The closing brace and the folders of each inline module around the current token.
        let mut modules = vec![(usize::MAX, folders)];
        for index in (0..tokens.len()).filter(|&index| zones[index].is_code()) {
            modules.pop_if(|(close, _)| *close < index);
            let folders = &modules[modules.len() - 1].1;
            if tokens.text(index) == "include" && tokens.is_macro_call(index) {
                self.include(tokens, index, &mut edits)?;
            } else if tokens.text(index) == "mod"
                && let Some(name) = tokens.name(index + 1)
            {
                let start = tokens.item_start(index);
                if tokens.text(index + 2) == ";" {
                    // In a macro or under a judge's `cfg`, the declaration may never take effect.
                    let is_certain =
                        zones[index].is_plain_code() && tokens.attribute(start, "cfg").is_none();
                    self.module(tokens, index, folders, is_certain, &mut edits)?;
                } else if tokens.text(index + 2) == "{" {
                    let dir = match take_path(tokens, start, &mut edits) {
                        Some(path) => folders.explicit.join(path),
                        None => folders.plain.join(name),
                    };
                    modules.push((tokens.partner(index + 2), Folders::both(dir)));
                }
            }
        }
        Ok(edits)
    }

    fn module(
        &mut self,
        tokens: &[Token<'a>],
        keyword: usize,
        folders: &Folders,
        is_certain: bool,
        edits: &mut Edits<'a>,
    ) -> Result<()> {
        let start = tokens.item_start(keyword);
        let name = tokens.name(keyword + 1).unwrap_or_default();
        let at = &tokens[keyword];
        // `#[cfg_attr(unix, path = "…")]` becomes one module for each choice.
        let mut copies = Vec::new();
        let mut earlier = Vec::new();
        let none_of = |predicates: &[String]| format!("not(any({}))", predicates.join(", "));
        for (bracket, predicate, path) in conditional_paths(tokens, start) {
            let path = folders.explicit.join(path);
            let head = tokens.source(tokens.after_attributes(start)..keyword + 2);
            let others: String = tokens
                .attributes(start)
                .filter(|&other| tokens.text(other + 1) != "cfg_attr")
                .map(|other| tokens.source(other - 1..tokens.skip(other)))
                .collect();
            let excluded = none_of(&earlier);
            let opener = format!(" #[cfg(all({predicate}, {excluded}))] {others} {head} {{");
            copies.extend(self.wrap(&path, Folders::beside(&path), &opener, "}", at)?);
            edits.remove(bracket - 1..tokens.skip(bracket));
            earlier.push(predicate);
        }
        if !earlier.is_empty() {
            let condition = format!("#[cfg({})] ", none_of(&earlier));
            edits.before(tokens.after_attributes(start), &condition);
        }

        let flat = folders.plain.join(format!("{name}.rs"));
        let nested = folders.plain.join(name).join("mod.rs");
        let (shown_flat, shown_nested) = (flat.display(), nested.display());
        let found = match take_path(tokens, start, edits).map(|path| folders.explicit.join(path)) {
            Some(path) => {
                (is_certain || self.exists(&path)).then(|| (Folders::beside(&path), path))
            }
            None => match (self.exists(&flat), self.exists(&nested)) {
                (true, true) => {
                    let cause = format!(
                        "module `{name}` is in both {shown_flat} and {shown_nested}: remove one"
                    );
                    return Err(self.files.error(at, cause));
                }
                (true, false) => {
                    let (plain, explicit) = (folders.plain.join(name), folders.plain.clone());
                    Some((Folders { plain, explicit }, flat))
                }
                (false, true) => Some((Folders::beside(&nested), nested)),
                (false, false) if is_certain && earlier.is_empty() => {
                    let cause = format!(
                        "file not found for module `{name}`: create {shown_flat} or {shown_nested}"
                    );
                    return Err(self.files.error(at, cause));
                }
                (false, false) => None,
            },
        };
        let mut body = match found {
            Some((folders, path)) => self.wrap(&path, folders, " {", "}", at)?,
            None => vec![tokens[keyword + 2]],
        };
        body.extend(copies);
        edits.splice(keyword + 2..keyword + 3, body);
        Ok(())
    }

    fn include(&mut self, tokens: &[Token<'a>], name: usize, edits: &mut Edits<'a>) -> Result<()> {
        // A path that only a build script knows is reported later, if the solution reaches it.
        let Some(relative) = constant_string(tokens, name + 3, self.krate) else {
            return Ok(());
        };
        let path = self.files.beside(&tokens[name], relative);
        let mut included = self.wrap(&path, Folders::beside(&path), "(", ")", &tokens[name])?;
        let (start, mut end) = (tokens.path_start(name), tokens.skip(name + 2));
        let last = included.len() - 2;
        let holds_items = last == 0
            || included.text(last) == ";"
            || item_end(&included, 1).is_some()
            || included.text(last) == "}"
                && included.is_macro_call(1)
                && tokens.text(end) == ";"
                && begins_statement(tokens, start);
        if holds_items {
            // The attributes of the call apply to every item.
            let attributes = tokens.item_start(start)..start;
            included = with_attributes(&included, &tokens[attributes.clone()]);
            end += usize::from(tokens.text(end) == ";");
            edits.splice(attributes.start..end, included);
        } else {
            // An included expression needs brackets, except as a whole value, where rustc warns of
            // them.
            if matches!(tokens.behind(start, 1), "=" | "(" | "[" | ",")
                && matches!(tokens.text(end), ";" | ")" | "]" | ",")
            {
                included = included[1..=last].to_vec();
            }
            edits.splice(start..end, included);
        }
        Ok(())
    }

    /// Loads the file at `path`, and returns its tokens between `opener` and `closer`.
    fn wrap(
        &mut self,
        path: &Path,
        folders: Folders,
        opener: &str,
        closer: &'static str,
        at: &Token<'a>,
    ) -> Result<Vec<Token<'a>>> {
        let mut body = self.load(path, folders, false, Some(at))?;
        if let Some(end) = body.last_mut() {
            *end = end.with(Kind::Close, closer);
            end.lead = if closer == "}" { "\n" } else { "" };
        }
        if closer == "}" && !body[0].lead.contains('\n') {
            body[0].lead = "\n";
        }
        let mut tokens = synthesize(self.arena.alloc_str(opener), as_inlined(at));
        tokens.pop();
        tokens.extend(body);
        link(&mut tokens);
        Ok(tokens)
    }
}

/// The items inside the group `wrapped`, each with a copy of `attributes` before it.
fn with_attributes<'a>(wrapped: &[Token<'a>], attributes: &[Token<'a>]) -> Vec<Token<'a>> {
    let with_copy = |item: Range<usize>| {
        attributes
            .iter()
            .map(as_inlined)
            .chain(wrapped[item].to_vec())
    };
    items(wrapped, 1).flat_map(with_copy).collect()
}

/// A copy of a token that no longer counts as part of the solution's own file.
fn as_inlined<'a>(token: &Token<'a>) -> Token<'a> {
    Token {
        verbatim: false,
        ..*token
    }
}

/// Removes the `#[path]` of the item at `start` and returns its value.
fn take_path(tokens: &[Token], start: usize, edits: &mut Edits) -> Option<String> {
    let bracket = tokens.attribute(start, "path")?;
    let path = literal::string_at(tokens, bracket + 3)?;
    edits.remove(bracket - 1..tokens.skip(bracket));
    Some(path)
}

/// The bracket, predicate and path of each `#[cfg_attr(predicate, path = "…")]`.
fn conditional_paths(tokens: &[Token], start: usize) -> Vec<(usize, String, String)> {
    let parse = |bracket: usize| match &tokens.arguments(bracket + 2)[..] {
        [predicate, path] if tokens.text(path.start) == "path" => Some((
            bracket,
            tokens.source(predicate.clone()),
            literal::string_at(tokens, path.start + 2)?,
        )),
        _ => None,
    };
    let brackets = tokens.attributes_named(start, "cfg_attr");
    brackets.filter_map(parse).collect()
}
