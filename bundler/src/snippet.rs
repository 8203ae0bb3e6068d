//! polyroll's modules as text to paste under a solution.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use bumpalo::Bump;

use crate::Error;
use crate::cfg::{self, Config};
use crate::emit::writer::{Style, Writer};
use crate::load::{module_of, text_of};
use crate::syntax::token::link;
use crate::syntax::{Edits, Token, Tokens, lex::lex, uses};

/// What every snippet begins with.
pub const SNIPPET_HEADER: &str = "#[allow(unused)]\nmod polyroll {\n";
/// What every snippet ends with.
pub const SNIPPET_FOOTER: &str = "}\n";

/// One file of the library.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    /// The file's name without `.rs`.
    pub name: String,
    /// The first line of its documentation.
    pub summary: String,
    /// The whole file.
    pub source: &'static str,
    /// The modules that a snippet of it must also hold. They may need further ones.
    pub needs: Vec<String>,
    /// Whether it only supports other modules.
    pub internal: bool,
    /// Its share of a snippet: its code and its re-exports, without tests or comments.
    pub part: String,
}

/// The library's modules, by name.
pub fn modules() -> &'static [Module] {
    static MODULES: OnceLock<Vec<Module>> = OnceLock::new();
    MODULES.get_or_init(|| {
        let arena = Bump::new();
        let root = tokens_of(text_of("lib"), &arena);
        let mut modules: Vec<_> = polyroll::__SOURCES
            .iter()
            .filter(|(file, _)| *file != "lib.rs")
            .map(|(file, text)| module(file, text, &root, &arena))
            .collect();
        modules.sort_by(|a, b| a.name.cmp(&b.name));
        modules
    })
}

/// One `mod polyroll { … }` with the named modules and all that they need.
///
/// It is [`SNIPPET_HEADER`], the [`Module::part`] of each in the order of [`modules`], and [`SNIPPET_FOOTER`].
pub fn snippet(names: &[impl AsRef<str>]) -> Result<String, Error> {
    let mut queue: Vec<&str> = names
        .iter()
        .map(|name| name.as_ref().trim_end_matches(".rs"))
        .collect();
    let mut wanted = BTreeSet::new();
    while let Some(name) = queue.pop() {
        let module = modules()
            .iter()
            .find(|module| module.name == name)
            .ok_or_else(|| unknown(name))?;
        if wanted.insert(name) {
            queue.extend(module.needs.iter().map(String::as_str));
        }
    }
    let parts = modules()
        .iter()
        .filter(|module| wanted.contains(module.name.as_str()))
        .map(|module| module.part.as_str());
    Ok([SNIPPET_HEADER]
        .into_iter()
        .chain(parts)
        .chain([SNIPPET_FOOTER])
        .collect())
}

fn unknown(name: &str) -> Error {
    let known: Vec<_> = modules()
        .iter()
        .filter(|module| !module.internal)
        .map(|module| module.name.as_str())
        .collect();
    Error::Usage(format!(
        "unknown module `{name}`: use one of {}",
        known.join(", ")
    ))
}

fn tokens_of<'a>(source: &str, arena: &'a Bump) -> Vec<Token<'a>> {
    let text = arena.alloc_str(&crate::syntax::decode::normalise(source));
    let mut tokens =
        lex(text).unwrap_or_else(|error| unreachable!("the library compiles: {}", error.cause));
    link(&mut tokens);
    cfg::resolve(tokens, &Config::default(), arena)
}

fn module(file: &str, source: &'static str, root: &[Token], arena: &Bump) -> Module {
    let name = module_of(file);
    let tokens = tokens_of(source, arena);
    let listed = source
        .lines()
        .filter_map(|line| line.strip_prefix("// snippet-needs:"));
    let mut needs: BTreeSet<_> = listed
        .flat_map(|names| names.split(','))
        .map(str::trim)
        .collect();
    let mut edits = Edits::default();
    for index in 0..tokens.len() {
        if tokens.spells(index, &["crate", "::"]) {
            let heads = match tokens.text(index + 2) {
                "{" => tokens
                    .arguments(index + 2)
                    .iter()
                    .map(|part| part.start)
                    .collect(),
                _ => vec![index + 2],
            };
            needs.extend(
                heads
                    .into_iter()
                    .map(|head| home_of(tokens.text(head), root)),
            );
            edits.after(index, "::polyroll");
        } else if tokens.spells(index, &["pub", "(", "crate", ")"]) {
            let is_nested =
                (0..index).any(|i| tokens.text(i) == "mod" && tokens.partner(i + 2) > index);
            edits.set(
                index + 2,
                if is_nested {
                    "in crate::polyroll"
                } else {
                    "super"
                },
            );
        } else if let Some(bracket) = tokens
            .attribute_at(index)
            .filter(|&bracket| tokens.text(bracket + 1) == "doc")
        {
            edits.remove(index..tokens.skip(bracket));
        }
    }
    needs.retain(|need| !need.is_empty() && *need != name);

    let code = edits.apply(tokens, arena);
    let mut writer = Writer::default();
    // A file that opens with an item is written to be pasted bare, so it needs no `mod`.
    if source.starts_with("///") {
        writer.tokens(&code, Style::Readable);
        writer.end_line();
    } else {
        writer.raw(&format!("mod {name} {{\n"));
        writer.tokens(&code, Style::Readable);
        writer.raw("\n}\n");
        let is_own = |leaf: &uses::Leaf| leaf.segments.first() == Some(&name);
        for (item, _) in imports(root).filter(|(_, leaves)| leaves.iter().any(is_own)) {
            writer.tokens(&root[item], Style::Readable);
            writer.end_line();
        }
    }
    Module {
        name: name.to_owned(),
        summary: source
            .lines()
            .find_map(|line| line.strip_prefix("//!").or(line.strip_prefix("///")))
            .unwrap_or_default()
            .trim()
            .to_owned(),
        source,
        needs: needs.into_iter().map(str::to_owned).collect(),
        internal: file.starts_with("support/"),
        part: writer.text,
    }
}

/// Each `use` of the library's root, with what it imports.
fn imports<'a>(
    root: &[Token<'a>],
) -> impl Iterator<Item = (std::ops::Range<usize>, Vec<uses::Leaf<'a>>)> {
    root.siblings(0).filter_map(|keyword| {
        let tree = uses::tree_at(root, keyword)?;
        Some((
            root.item_start(keyword)..tree.end + 1,
            uses::leaves(root, tree),
        ))
    })
}

/// The module that `crate::name` leads to: itself, or the one that the root re-exports it from.
fn home_of<'a>(name: &'a str, root: &[Token<'a>]) -> &'a str {
    if (0..root.len()).any(|index| root.spells(index, &["mod", name])) {
        return name;
    }
    let mut leaves = imports(root).flat_map(|(_, leaves)| leaves);
    leaves
        .find(|leaf| leaf.binds == uses::Binds::Name(name))
        .map_or(name, |leaf| leaf.segments[0])
}
