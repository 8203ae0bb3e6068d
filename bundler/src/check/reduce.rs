//! Shrinks the reference further, by dropping the types and functions whose names it never uses.
//!
//! Code cannot call a function without writing its name. Nor can it hold a value of a type that is
//! written neither there nor in a signature that it uses, so that type's impls cannot apply. This
//! rule resolves no path, and therefore cannot repeat a mistake of the pruner.

use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::may_hold_impl;
use crate::rewrite::Rewritten;
use crate::syntax::extent::{item_end, items};
use crate::syntax::token::words_in;
use crate::syntax::{Edits, Kind, Token, Tokens};

/// An item that matters only if a word occurs.
struct Part<'a> {
    unit: usize,
    range: Range<usize>,
    word: &'a str,
    /// For a method, the name of its type, which must occur too.
    owner: Option<&'a str>,
    /// An empty declaration to put in its place, so that imports of it still resolve.
    stub: Option<String>,
    /// The item's own words, which count as occurring once it matters.
    words: Vec<&'a str>,
}

struct Survey<'a, 's> {
    /// The names that surely mean one of the program's structs and enums.
    types: &'s FxHashSet<&'a str>,
    drops_methods: bool,
    parts: Vec<Part<'a>>,
    occurring: FxHashSet<&'a str>,
}

/// Makes `whole` the *reduced* reference. `foreign_macros` says that the bundle may call macros of the
/// judge's crates. Their expansions cannot be seen, so no method is then dropped by its name.
pub fn drop_unnamed_items<'a>(whole: &mut Rewritten<'a>, foreign_macros: bool, arena: &'a Bump) {
    let mut units: Vec<_> = whole.modules.iter_mut().map(|it| &mut it.tokens).collect();
    let types = own_types(units.iter().map(|it| &it[..]).chain([&whole.solution[..]]));
    let mut survey = Survey {
        types: &types,
        drops_methods: !foreign_macros,
        parts: Vec::new(),
        // `write!` calls `write_fmt` without showing the name.
        occurring: words(&whole.solution)
            .chain(["main", "write_fmt"])
            .collect(),
    };
    for (unit, tokens) in units.iter().enumerate() {
        survey.read_crate(unit, tokens);
    }
    let (mut parts, mut occurring) = (survey.parts, survey.occurring);
    loop {
        let occurs = |word: &str| occurring.contains(word);
        let matters = |part: &mut Part| occurs(part.word) && part.owner.is_none_or(occurs);
        let found: Vec<_> = parts.extract_if(.., matters).collect();
        if found.is_empty() {
            break;
        }
        occurring.extend(found.into_iter().flat_map(|part| part.words));
    }
    for (unit, tokens) in units.iter_mut().enumerate() {
        let mut edits = Edits::default();
        for part in parts.extract_if(.., |part| part.unit == unit) {
            match part.stub {
                Some(stub) => edits.replace(part.range, stub),
                None => edits.remove(part.range),
            }
        }
        **tokens = edits.apply(std::mem::take(tokens), arena);
    }
}

impl<'a> Survey<'a, '_> {
    fn read_crate(&mut self, unit: usize, tokens: &[Token<'a>]) {
        let mut queue = vec![0];
        while let Some(start) = queue.pop() {
            for item in items(tokens, start) {
                let head = tokens.item_head(item.start);
                let body = tokens.partner(item.end - 1);
                let inner = tokens.inside(body).filter(|_| tokens.text(body) == "{");
                match tokens.text(head) {
                    "mod" if tokens.text(body) == "{" => queue.push(body + 1),
                    "use" => self.import(&tokens[head..item.end]),
                    _ if may_hold_impl(tokens, inner) || has_effect(tokens, item.start) => {
                        self.occurring.extend(words(&tokens[item]));
                    }
                    "impl" => self.implementation(unit, tokens, item),
                    "struct" | "enum" | "fn" if tokens.name(head + 1).is_some() => {
                        self.declaration(unit, tokens, item)
                    }
                    _ => self.occurring.extend(words(&tokens[item])),
                }
            }
        }
    }

    /// Importing a name is no use of it, unless the import renames it or goes on with `::`.
    fn import(&mut self, tokens: &[Token<'a>]) {
        let used = (0..tokens.len()).filter(|&index| matches!(tokens.text(index + 1), "::" | "as"));
        self.occurring
            .extend(used.filter_map(|index| tokens.name(index)));
    }

    fn declaration(&mut self, unit: usize, tokens: &[Token<'a>], item: Range<usize>) {
        let (head, conditions) = (tokens.item_head(item.start), tokens.conditions(item.start));
        let declared = tokens.source(tokens.after_attributes(item.start)..head + 2);
        let (name, parameters) = (
            tokens.text(head + 1),
            if tokens.text(head) == "fn" { "()" } else { "" },
        );
        self.parts.push(Part {
            unit,
            word: name.trim_start_matches("r#"),
            owner: None,
            stub: Some(format!("{conditions}{declared}{parameters} {{}}")),
            words: words(&tokens[item.clone()]).collect(),
            range: item,
        });
    }

    fn implementation(&mut self, unit: usize, tokens: &[Token<'a>], item: Range<usize>) {
        let generics = tokens.item_head(item.start) + 1;
        let (first, body) = (
            tokens.after_generics(generics),
            tokens.partner(item.end - 1),
        );
        let of_trait = tokens.find_in(first..body, &["for", "where"]);
        let of_trait = of_trait.filter(|&index| tokens.text(index) == "for");
        let self_type = of_trait.map_or(first, |keyword| keyword + 1);
        let owner = tokens.name(self_type).filter(|name| {
            self.types.contains(name)
                && tokens.text(self_type + 1) != "::"
                && !tokens.generic_names(generics).contains(name)
        });
        let mut fixed: Vec<_> = words(&tokens[item.start..body]).collect();
        for member in items(tokens, body + 1) {
            let head = tokens.item_head(member.start);
            let is_optional = self.drops_methods && of_trait.is_none() && tokens.text(head) == "fn";
            let words = words(&tokens[member.clone()]);
            match tokens.name(head + 1) {
                Some(word) if is_optional && !has_effect(tokens, member.start) => {
                    self.parts.push(Part {
                        unit,
                        word,
                        owner,
                        stub: None,
                        words: words.collect(),
                        range: member,
                    })
                }
                _ => fixed.extend(words),
            }
        }
        match owner {
            Some(word) => self.parts.push(Part {
                unit,
                range: item,
                word,
                owner: None,
                stub: None,
                words: fixed,
            }),
            None => self.occurring.extend(fixed),
        }
    }
}

/// Whether the item has an attribute that may give it an effect though nothing names it, as `no_mangle` does.
fn has_effect(tokens: &[Token], start: usize) -> bool {
    const HARMLESS: &[&str] = &[
        "allow",
        "cfg",
        "cold",
        "derive",
        "doc",
        "inline",
        "must_use",
        "non_exhaustive",
        "repr",
        "target_feature",
        "track_caller",
    ];
    tokens
        .attributes(start)
        .any(|open| !HARMLESS.contains(&tokens.text(open + 1)))
}

/// The names of structs and enums, except those that an alias, a trait or a type of std has too.
fn own_types<'a: 't, 't>(units: impl Iterator<Item = &'t [Token<'a>]>) -> FxHashSet<&'a str> {
    let mut is_own = FxHashMap::from_iter(
        ["Box", "Option", "Result", "String", "Vec"].map(|name| (name, false)),
    );
    for tokens in units {
        let mut foreign_until = 0;
        for (index, token) in tokens.iter().enumerate() {
            if token.text == "use"
                && matches!(tokens.text(index + 1), "::" | "std" | "core" | "alloc")
            {
                foreign_until = item_end(tokens, index).unwrap_or(0);
            }
            match (tokens.behind(index, 1), tokens.name(index)) {
                ("struct" | "enum", Some(name)) => _ = is_own.entry(name).or_insert(true),
                ("type" | "trait" | "as", Some(name)) => _ = is_own.insert(name, false),
                (_, Some(name)) if index < foreign_until => _ = is_own.insert(name, false),
                _ => {}
            }
        }
    }
    is_own.retain(|_, is_own| *is_own);
    is_own.into_keys().collect()
}

/// The identifiers of `tokens`, and the words of their strings, which a format may capture.
fn words<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    let spelled = tokens.iter().filter(|token| {
        token.kind == Kind::Ident || token.kind == Kind::Literal && token.text.contains('{')
    });
    spelled.flat_map(|token| words_in(token.text))
}
