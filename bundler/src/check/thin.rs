//! Makes a hollow program quicker still, by leaving out what none of its words can mean.
//!
//! Code cannot call a function whose name it never spells, nor hold a value of a type that neither it
//! nor any signature within its reach spells. The impls of such a type cannot apply either. This rule
//! resolves no path, and so shares none of the pruner's mistakes.

use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::hollow::may_hold_impl;
use crate::rewrite::Rewritten;
use crate::syntax::extent::item_end;
use crate::syntax::token::words_in;
use crate::syntax::{Edits, Kind, Token, Tokens};

/// An item that matters only if a word occurs.
struct Part<'a> {
    unit: usize,
    range: Range<usize>,
    word: &'a str,
    /// For a method, the word that its impl waits for.
    owner: Option<&'a str>,
    /// What stands in for it, so that imports of it still resolve.
    stub: Option<String>,
    /// The words that occur once it matters.
    words: Vec<&'a str>,
}

struct Survey<'a, 's> {
    /// The names that surely mean one of the program's structs and enums.
    types: &'s FxHashSet<&'a str>,
    drops_methods: bool,
    parts: Vec<Part<'a>>,
    occurring: FxHashSet<&'a str>,
}

/// Methods stay if there are `foreign_macros`, which may call any.
pub fn thin<'a>(whole: &mut Rewritten<'a>, foreign_macros: bool, arena: &'a Bump) {
    let mut units: Vec<_> = whole.modules.iter_mut().map(|it| &mut it.tokens).collect();
    let types = own_types(units.iter().map(|it| &it[..]).chain([&whole.solution[..]]));
    let mut survey = Survey {
        types: &types,
        drops_methods: !foreign_macros,
        parts: Vec::new(),
        // `write!` spells this one out of sight.
        occurring: words(&whole.solution)
            .chain(["main", "write_fmt"])
            .collect(),
    };
    for (unit, tokens) in units.iter().enumerate() {
        survey.read_crate(unit, tokens);
    }
    let Survey {
        mut parts,
        mut occurring,
        ..
    } = survey;
    loop {
        let occurs = |word: &str| occurring.contains(word);
        let matters = |part: &mut Part| occurs(part.word) && part.owner.is_none_or(occurs);
        let found: Vec<_> = parts.extract_if(.., matters).collect();
        if found.is_empty() {
            break;
        }
        occurring.extend(found.into_iter().flat_map(|part| part.words));
    }
    let mut edits: Vec<_> = units.iter().map(|_| Edits::default()).collect();
    for part in parts {
        match part.stub {
            Some(stub) => edits[part.unit].replace(part.range, stub),
            None => edits[part.unit].remove(part.range),
        }
    }
    for (tokens, edits) in units.iter_mut().zip(edits) {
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
                    keyword @ ("struct" | "enum" | "fn") if tokens.name(head + 1).is_some() => {
                        self.declaration(unit, tokens, item, keyword);
                    }
                    _ => self.occurring.extend(words(&tokens[item])),
                }
            }
        }
    }

    /// An import spells a name only to pass it on, unless it renames it or looks inside.
    fn import(&mut self, tokens: &[Token<'a>]) {
        let used = (0..tokens.len()).filter(|&index| matches!(tokens.text(index + 1), "::" | "as"));
        self.occurring
            .extend(used.filter_map(|index| tokens.name(index)));
    }

    fn declaration(
        &mut self,
        unit: usize,
        tokens: &[Token<'a>],
        item: Range<usize>,
        keyword: &str,
    ) {
        let head = tokens.item_head(item.start);
        let conditions = tokens
            .attributes(item.start)
            .filter(|&open| tokens.text(open + 1) == "cfg");
        let conditions: String = conditions
            .map(|open| tokens.source(open - 1..tokens.skip(open)))
            .collect();
        let visibility = tokens.source(tokens.after_attributes(item.start)..head);
        let name = tokens.text(head + 1);
        let parameters = if keyword == "fn" { "()" } else { "" };
        self.parts.push(Part {
            unit,
            word: name.trim_start_matches("r#"),
            owner: None,
            stub: Some(format!(
                "{conditions} {visibility} {keyword} {name}{parameters} {{}}"
            )),
            words: words(&tokens[item.clone()]).collect(),
            range: item,
        });
    }

    fn implementation(&mut self, unit: usize, tokens: &[Token<'a>], item: Range<usize>) {
        let (generics, body) = (
            tokens.item_head(item.start) + 1,
            tokens.partner(item.end - 1),
        );
        let first = tokens.after_generics(generics);
        let mut header = tokens
            .siblings(first)
            .take_while(|&index| index < body && tokens.text(index) != "where");
        let of_trait = header.find(|&index| tokens.text(index) == "for");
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
            match tokens
                .name(head + 1)
                .filter(|_| is_optional && !has_effect(tokens, member.start))
            {
                Some(word) => self.parts.push(Part {
                    unit,
                    word,
                    owner,
                    stub: None,
                    words: words.collect(),
                    range: member,
                }),
                None => fixed.extend(words),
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

/// The items from `start` to the end of its group. What is no item comes a token or group at a time.
fn items<'t>(tokens: &'t [Token], start: usize) -> impl Iterator<Item = Range<usize>> + 't {
    let item = |start: usize| {
        let end = item_end(tokens, start).unwrap_or_else(|| tokens.skip(start));
        (!matches!(tokens.kind(start), Kind::Close | Kind::End)).then_some(start..end)
    };
    std::iter::successors(item(start), move |last| item(last.end))
}

/// Whether the item has an attribute that may make it matter unnamed, as `no_mangle` does.
fn has_effect(tokens: &[Token], start: usize) -> bool {
    const IDLE: &[&str] = &[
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
        .any(|open| !IDLE.contains(&tokens.text(open + 1)))
}

/// The names of structs and enums that nothing else has: no alias, trait, or type of another crate.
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
    is_own
        .into_iter()
        .filter_map(|(name, is_own)| is_own.then_some(name))
        .collect()
}

/// The identifiers of `tokens`, and the words of their strings, which a format may capture.
fn words<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    let spelled = tokens.iter().filter(|token| {
        token.kind == Kind::Ident || token.kind == Kind::Literal && token.text.contains('{')
    });
    spelled.flat_map(|token| words_in(token.text))
}
