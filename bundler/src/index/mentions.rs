//! Finds every place where code names something. It reads tokens, so it sees inside macros too.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{
    Binding, ImportId, NodeId, NodeKind, Path, Program, Scope, ScopeId, TYPES, Target, ZonedTokens,
};
use crate::syntax::token::is_capitalised;
use crate::syntax::{Kind, Token, Tokens, literal, uses};

pub enum Mention<'a> {
    Path(PathMention<'a>),
    /// A `use` inside a function or macro.
    Import(ImportId),
    /// `.name(…)`
    Method(&'a str),
    /// `<T>::name`
    Member(&'a str),
    /// `$parameter::name`
    AfterParameter(&'a str),
    /// `fn name` or `const name` inside a function or macro, which may implement a trait's member.
    Definition(&'a str),
}

pub struct PathMention<'a> {
    pub path: Path<'a>,
    pub scope: ScopeId,
    pub range: Range<usize>,
    pub role: Role,
    /// Followed by `::$parameter`.
    pub is_open_ended: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Plain,
    MacroCall,
    /// The name of an attribute or of a derive.
    Attribute,
    /// Inside a format string.
    Captured,
}

struct Walk<'a> {
    code: ZonedTokens<'a>,
    mentions: Vec<Mention<'a>>,
    /// Tokens that an earlier mention has covered, such as the `::new` of `Vec::<T>::new`.
    consumed: FxHashSet<usize>,
    attribute_names: FxHashSet<usize>,
    /// Where the generics of the latest `impl` end.
    impl_header: usize,
}

impl<'a> Program<'a> {
    pub fn mentions(
        &mut self,
        code: ZonedTokens<'a>,
        range: Range<usize>,
        mut scope: ScopeId,
    ) -> Vec<Mention<'a>> {
        let ZonedTokens { tokens, zones } = code;
        let (consumed, attribute_names) = Default::default();
        let mut walk = Walk {
            code,
            mentions: Vec::new(),
            consumed,
            attribute_names,
            impl_header: usize::MAX,
        };
        let mut outer_scopes = Vec::new();
        let mut index = range.start;
        while index < range.end {
            index = match tokens[index].kind {
                _ if !zones[index].is_code() => index + 1,
                Kind::Open => {
                    outer_scopes.push(scope);
                    scope = self.block_scope(tokens, index, scope, &mut walk);
                    index + 1
                }
                Kind::Close => {
                    scope = outer_scopes.pop().unwrap_or(scope);
                    index + 1
                }
                _ if walk.consumed.contains(&index) => index + 1,
                _ => walk.read(index, scope),
            };
        }
        walk.mentions
    }

    /// Every identifier in a node's own tokens, including those that format strings capture.
    pub fn words(&self, id: NodeId) -> Vec<&'a str> {
        let node = &self.nodes[id];
        if let NodeKind::Import(import) = node.kind {
            return self.imports[import].path.segments.clone();
        }
        let ZonedTokens { tokens, zones } = node.code;
        let mut words = Vec::new();
        for index in node.own_range() {
            words.extend(tokens.name(index));
            if tokens.kind(index) == Kind::Literal && zones[index].arguments {
                words.extend(literal::captured_names(tokens.text(index)));
            }
        }
        words
    }

    /// The scope inside the group at `open`: a new one only if the group declares something.
    fn block_scope(
        &mut self,
        tokens: &'a [Token<'a>],
        open: usize,
        outer: ScopeId,
        walk: &mut Walk<'a>,
    ) -> ScopeId {
        let is_module =
            tokens.behind(open, 2) == "mod" || tokens.spells(open.wrapping_sub(3), &["mod", "$"]);
        const DECLARING: [&str; 6] = ["use", "type", "struct", "enum", "trait", "mod"];
        let declares = |&index: &usize| DECLARING.contains(&tokens.text(index));
        let keywords: Vec<_> = tokens.siblings(open + 1).filter(declares).collect();
        if keywords.is_empty() && !is_module {
            return outer;
        }
        let (scope, around) = (self.scopes.len(), &self.scopes[outer]);
        self.scopes.push(Scope {
            krate: around.krate,
            module: around.module,
            outer: Some(outer),
            local_modules: around.local_modules + usize::from(is_module),
            ..Scope::default()
        });
        for keyword in keywords {
            if let Some(tree) = uses::tree_at(tokens, keyword) {
                let leaves = uses::leaves(tokens, tree.clone()).into_iter();
                for leaf in leaves.filter(|leaf| !leaf.segments.is_empty()) {
                    let import = self.add_import(tokens, leaf, scope, None, None);
                    walk.mentions.push(Mention::Import(import));
                }
                // `use $module::name` is read as any other path.
                if !tokens.is_parameter(tree.start) {
                    walk.consumed.extend(tree);
                }
            } else if let Some(name) = tokens.name(keyword + 1) {
                self.bind(scope, name, Binding::public(Target::Local, TYPES));
                walk.consumed
                    .extend((!walk.code.zones[keyword].in_non_std_macro).then_some(keyword + 1));
            }
        }
        scope
    }
}

impl<'a> Walk<'a> {
    /// Reads what begins at `index` and returns where to go on.
    fn read(&mut self, index: usize, scope: ScopeId) -> usize {
        let tokens = self.code.tokens;
        let next_name = tokens.name(index + 1);
        match tokens.text(index) {
            "#" => self.note_attribute(index),
            "impl" => self.impl_header = tokens.after_generics(index + 1),
            "pub" if tokens.text(index + 1) == "(" && tokens.item_head(index) == index + 4 => {
                return index + 4;
            }
            "fn" | "const" if !matches!(tokens.behind(index, 1), "*" | "raw") => {
                if let Some(name) = next_name {
                    self.mentions.push(Mention::Definition(name));
                    // In a macro's arguments, the name may also refer to an item, so it is read
                    // again as a path.
                    return index + 2 - usize::from(self.code.zones[index].in_non_std_macro);
                }
            }
            "." if next_name.is_some() => {
                // In a macro's arguments, `x.name` may be a method to which the macro adds the
                // `(…)`.
                let zone = self.code.zones[index];
                if matches!(tokens.text(index + 2), "(" | "::" | "$") || zone.in_non_std_macro {
                    self.mentions.extend(next_name.map(Mention::Method));
                }
                return index + 2 - usize::from(zone.in_non_std_macro);
            }
            "$" if tokens.text(index + 1) == "crate" => return self.read_path(index, scope),
            "$" if tokens.kind(index + 1) == Kind::Ident => {
                return self.read_rest(index + 2, Mention::AfterParameter);
            }
            "::" if self.continues_a_type(index) => {
                return self.read_rest(index, Mention::Member).max(index + 1);
            }
            "::" if next_name.is_some() => return self.read_path(index, scope),
            text if tokens.kind(index) == Kind::Literal && self.code.zones[index].arguments => {
                for name in literal::captured_names(text) {
                    let path = Path::new(&tokens[index], vec![name]);
                    self.push_path(path, scope, index..index + 1, Role::Captured);
                }
            }
            _ if tokens.name(index).is_some() => return self.read_path(index, scope),
            _ => {}
        }
        index + 1
    }

    /// Tells `<T>::name` from `impl<T> ::std::…` and `a > ::std::…`.
    fn continues_a_type(&self, index: usize) -> bool {
        let tokens = self.code.tokens;
        let leads_to_module = !is_capitalised(tokens.text(index + 1))
            && tokens.text(index + 2) == "::"
            && tokens.text(index + 3) != "<";
        let follows_fragment =
            tokens.kind(index.wrapping_sub(1)) == Kind::Close && tokens.behind(index, 1).is_empty();
        follows_fragment
            || matches!(tokens.behind(index, 1), ">" | ">>")
                && index != self.impl_header
                && !leads_to_module
    }

    fn read_rest(&mut self, mut index: usize, mention: fn(&'a str) -> Mention<'a>) -> usize {
        while self.code.tokens.text(index) == "::"
            && let Some(name) = self.code.tokens.name(index + 1)
        {
            self.mentions.push(mention(name));
            index += 2;
        }
        index
    }

    fn read_path(&mut self, start: usize, scope: ScopeId) -> usize {
        let tokens = self.code.tokens;
        let mut path = Path::new(&tokens[start], Vec::new());
        let first = path.first_segment(start);
        path.segments.extend(tokens.name(first));
        let (mut end, mut resume) = (first + 1, None);
        while tokens.text(end) == "::" {
            if let Some(name) = tokens.name(end + 1) {
                path.segments.push(name);
                self.consumed
                    .extend(resume.iter().flat_map(|_| [end, end + 1]));
                end += 2;
            } else if tokens.text(end + 1) == "<" {
                resume.get_or_insert(end + 1);
                end = tokens.after_generics(end + 1);
            } else {
                break;
            }
        }
        let role = if self.attribute_names.contains(&start) {
            Role::Attribute
        } else if tokens.is_macro_call(end - 1) || tokens.spells(end, &["!", "$"]) {
            Role::MacroCall
        } else {
            Role::Plain
        };
        if path.segments != ["self"] {
            self.push_path(path, scope, start..end, role);
        }
        resume.unwrap_or(end)
    }

    fn push_path(&mut self, path: Path<'a>, scope: ScopeId, range: Range<usize>, role: Role) {
        let is_open_ended = self.code.tokens.spells(range.end, &["::", "$"]);
        self.mentions.push(Mention::Path(PathMention {
            path,
            scope,
            range,
            role,
            is_open_ended,
        }));
    }

    fn note_attribute(&mut self, hash: usize) {
        let tokens = self.code.tokens;
        let mut names = Vec::from_iter(tokens.attribute_at(hash).map(|bracket| bracket + 1));
        while let Some(name) = names.pop() {
            self.attribute_names.insert(name);
            let parts = tokens.arguments(name + 1);
            let inner = parts.iter().map(|part| part.start);
            match tokens.text(name) {
                "derive" => names.extend(inner),
                "cfg_attr" => names.extend(inner.skip(1)),
                "cfg" | "allow" | "warn" | "deny" | "expect" | "doc" | "inline" | "repr"
                | "target_feature"
                    if tokens.behind(name, 1) == "[" =>
                {
                    self.consumed.extend(tokens.inside(name - 1))
                }
                _ => {}
            }
        }
    }
}
