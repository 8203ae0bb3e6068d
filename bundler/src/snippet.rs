//! polyroll's modules as text to paste under a solution.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use bumpalo::Bump;

use crate::Error;
use crate::cfg::{self, Config};
use crate::emit::writer::{Style, Writer};
use crate::load::{module_of, text_of};
use crate::locate::reachable;
use crate::syntax::{Edits, Token, Tokens, lex_balanced, uses};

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
    let find = |name: &str| modules().iter().find(|module| module.name == name);
    let needs = |name: &&str| {
        find(name)
            .into_iter()
            .flat_map(|it| &it.needs)
            .map(String::as_str)
    };
    let wanted = reachable(
        names.iter().map(|it| it.as_ref().trim_end_matches(".rs")),
        needs,
    );
    if let Some(name) = wanted.iter().find(|name| find(name).is_none()) {
        let known = Vec::from_iter(advertised_modules().map(|it| it.name.as_str())).join(", ");
        return Err(Error::Usage(format!(
            "unknown module `{name}`: use one of {known}"
        )));
    }
    let chosen = modules().iter().filter(|it| wanted.contains(&&*it.name));
    let parts: String = chosen.map(|module| module.part.as_str()).collect();
    Ok(format!("{SNIPPET_HEADER}{parts}{SNIPPET_FOOTER}"))
}

/// The modules that are offered to users, without those that only support others.
pub(crate) fn advertised_modules() -> impl Iterator<Item = &'static Module> {
    modules().iter().filter(|module| !module.internal)
}

fn tokens_of<'a>(source: &str, arena: &'a Bump) -> Vec<Token<'a>> {
    let text = arena.alloc_str(&crate::syntax::decode::normalise(source));
    let tokens = lex_balanced(text).expect("the library compiles");
    cfg::resolve(tokens, &Config::default(), arena)
}

fn module(file: &str, source: &'static str, root: &[Token], arena: &Bump) -> Module {
    let name = module_of(file);
    let tokens = tokens_of(source, arena);
    let lines_after = |prefix| {
        source
            .lines()
            .filter_map(move |line| line.strip_prefix(prefix))
    };
    let listed = lines_after("// snippet-needs:").flat_map(|names| names.split(','));
    let mut needs: BTreeSet<_> = listed.map(str::trim).collect();
    let mut edits = Edits::default();
    for index in tokens.positions(&["crate", "::"]) {
        let heads = match tokens.text(index + 2) {
            "{" => Vec::from_iter(tokens.arguments(index + 2).iter().map(|it| it.start)),
            _ => vec![index + 2],
        };
        needs.extend(heads.iter().map(|&head| home_of(tokens.text(head), root)));
        edits.after(index, "::polyroll");
    }
    for index in tokens.positions(&["pub", "(", "crate", ")"]) {
        let is_nested =
            (0..index).any(|i| tokens.text(i) == "mod" && tokens.partner(i + 2) > index);
        let within = if is_nested {
            "in crate::polyroll"
        } else {
            "super"
        };
        edits.set(index + 2, within);
    }
    for hash in tokens.positions(&["#"]) {
        if let Some(bracket) = tokens
            .attribute_at(hash)
            .filter(|&it| tokens.text(it + 1) == "doc")
        {
            edits.remove(hash..tokens.skip(bracket));
        }
    }
    needs.retain(|need| !need.is_empty() && *need != name);

    let code = edits.apply(tokens, arena);
    let mut writer = Writer::default();
    // A file that opens with an item is written to be pasted bare, so it needs no `mod`.
    let is_bare = source.starts_with("///");
    if is_bare {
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
    let summary = lines_after(if is_bare { "///" } else { "//!" }).next();
    Module {
        name: name.to_owned(),
        summary: summary.unwrap_or_default().trim().to_owned(),
        source,
        needs: needs.into_iter().map(str::to_owned).collect(),
        internal: file.starts_with("support/"),
        part: writer.text,
    }
}

/// Each `use` of the library's root, with what it imports.
fn imports<'a>(root: &[Token<'a>]) -> impl Iterator<Item = (Range<usize>, Vec<uses::Leaf<'a>>)> {
    root.siblings(0).filter_map(|keyword| {
        let tree = uses::tree_at(root, keyword)?;
        let item = root.item_start(keyword)..tree.end + 1;
        Some((item, uses::leaves(root, tree)))
    })
}

/// The module that `crate::name` leads to: itself, or the one that the root re-exports it from.
fn home_of<'a>(name: &'a str, root: &[Token<'a>]) -> &'a str {
    if root.has_run(&["mod", name]) {
        return name;
    }
    let mut leaves = imports(root).flat_map(|(_, leaves)| leaves);
    leaves
        .find(|leaf| leaf.binds == uses::Binds::Name(name))
        .map_or(name, |leaf| leaf.segments[0])
}
