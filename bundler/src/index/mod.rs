//! What the crates define and what each name refers to. Pruning and rewriting both build on this.
//!
//! A crate is read only when a path leads into it, so unused dependencies cost nothing.

mod collect;
mod expand;
mod fragments;
mod imports;
mod lookup;
mod macro_rules;
mod macros;
mod mentions;

mod path;
pub mod proconio;
mod resolve;
pub mod std_names;

use std::ops::Range;
use std::path::PathBuf;

use bumpalo::Bump;

pub use mentions::{Mention, PathMention, Role};
pub use path::{Anchor, Def, Found, Path, Route};
use rustc_hash::FxHashMap;

use crate::edition::Migration;
use crate::error::Result;
use crate::load::{Files, Library, Loader};
use crate::locate::{Crate, CrateId, Graph, Origin, Root, SOLUTION, find_proconio};
use crate::syntax::edits::synthesize;
use crate::syntax::parse::check_syntax;
use crate::syntax::token::{TokenId, link};
use crate::syntax::uses::Binds;
use crate::syntax::{Token, Tokens, Zone, zones};
use crate::{Edition, Error};

pub type NodeId = usize;
pub type ScopeId = usize;
pub type ImportId = usize;

/// The crates that have been read so far, as items, scopes and imports.
pub struct Program<'a> {
    pub arena: &'a Bump,
    pub crates: Vec<Crate>,
    /// The edition of the bundle.
    pub edition: Edition,
    /// For each crate, whether its source is not to be read: the judge supplies it, or it is a
    /// [`Root::Listed`] crate that has not been fetched.
    pub on_judge: Vec<bool>,
    pub files: Files,
    pub units: Vec<Option<Unit<'a>>>,
    pub nodes: Vec<Node<'a>>,
    pub scopes: Vec<Scope<'a>>,
    pub imports: Vec<Import<'a>>,
    /// Whether resolving a path may read a registry crate that has not been read yet.
    pub may_load: bool,
    /// The first error in reading a crate. Name resolution cannot fail, so pruning picks it up
    /// here.
    pub failure: Option<Error>,
    solution: PathBuf,
    /// Whether rustc will see the bundle.
    is_checked: bool,
    expanded_tokens: usize,
    /// The count of expanded tokens at which the current macro call is given up.
    budget_end: usize,
    /// How many tokens [`Program::expand_exactly`] has used of its budget.
    followed_tokens: usize,
}

/// A crate that has been read.
pub struct Unit<'a> {
    pub code: ZonedTokens<'a>,
    pub root: NodeId,
    pub scope: ScopeId,
    pub nodes: Vec<NodeId>,
    /// The crate names that are in scope in every module. `None` stands for `std`, `core` or
    /// `alloc`.
    pub externs: FxHashMap<&'a str, Option<CrateId>>,
    /// The crates of `#[macro_use] extern crate`.
    pub macro_use: Vec<CrateId>,
    /// Every `macro_rules!` by name, with the module in which its text is in scope.
    pub macros: FxHashMap<&'a str, Vec<(NodeId, ScopeId)>>,
}

/// A list of tokens, with each token's position relative to macros.
#[derive(Clone, Copy)]
pub struct ZonedTokens<'a> {
    pub tokens: &'a [Token<'a>],
    pub zones: &'a [Zone],
}

/// An item, a member of an impl or trait, or one name of a `use`: the unit of pruning.
pub struct Node<'a> {
    pub kind: NodeKind,
    pub name: &'a str,
    pub krate: CrateId,
    /// The module that its paths are resolved in.
    pub scope: ScopeId,
    pub parent: Option<NodeId>,
    pub children: Vec<NodeId>,
    pub code: ZonedTokens<'a>,
    pub range: Range<usize>,
    /// The index after the item's name, where its generics or a macro's rules begin.
    pub generics: Option<usize>,
    /// Under a `cfg` that is the judge's to decide.
    pub conditional: bool,
    /// The macro call in the source whose expansion holds this node. `code` is then that expansion.
    pub made_by: Option<NodeId>,
}

#[derive(Clone, PartialEq)]
pub enum NodeKind {
    Module(ScopeId),
    Use,
    Import(ImportId),
    ExternCrate(Option<CrateId>),
    /// A struct, enum or union.
    Type,
    Alias {
        target: usize,
    },
    Trait,
    Impl {
        of_trait: Option<Range<usize>>,
        self_type: Range<usize>,
    },
    /// A function or constant of an impl or trait.
    Member {
        has_self: bool,
    },
    /// An associated type, or a macro call that makes members. Unlike a `Member`, it stays whether or not
    /// its name is used.
    FixedMember {
        is_macro: bool,
    },
    /// A function, constant, static or `extern` block.
    Value,
    Macro {
        exported: bool,
    },
    /// A macro call in item position. It could not be expanded, so it may define any name.
    Call {
        is_macro_rules: bool,
    },
    /// A macro call that was expanded into this node's children. It `needs` the macro's definition
    /// and the imports that lead to it.
    Expanded {
        needs: Vec<NodeId>,
    },
}

/// A macro call whose macro has not been found.
const UNRESOLVED_CALL: NodeKind = NodeKind::Call {
    is_macro_rules: false,
};

/// The names that a module or a block declares.
#[derive(Default)]
pub struct Scope<'a> {
    pub krate: CrateId,
    /// The module's node; for a block, that of the module around it.
    pub module: NodeId,
    /// For a block, the scope around it.
    pub outer: Option<ScopeId>,
    /// How many modules around this block are declared inside a function or a macro, and so have no
    /// node.
    pub local_modules: usize,
    pub names: FxHashMap<&'a str, Vec<Binding>>,
    pub globs: Vec<ImportId>,
    /// Imports that have no name: `use Trait as _`.
    pub unnamed: Vec<ImportId>,
    /// The macro calls here that could not be expanded.
    pub unexpanded: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub target: Target,
    namespaces: Namespaces,
    /// The module outside which the name is private.
    pub within: Option<NodeId>,
}

impl Binding {
    fn public(target: Target, namespaces: Namespaces) -> Self {
        Self {
            target,
            namespaces,
            within: None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Target {
    Node(NodeId),
    Import(ImportId),
    /// An item inside a function, or an enum's variant.
    Local,
}

pub type Namespaces = u8;
pub const TYPES: Namespaces = 1;
pub const VALUES: Namespaces = 2;
pub const MACROS: Namespaces = 4;
pub const ANY: Namespaces = TYPES | VALUES | MACROS;

pub struct Import<'a> {
    pub path: Path<'a>,
    pub binds: Binds<'a>,
    pub scope: ScopeId,
    /// `None` for an import inside a function, which is kept or pruned with the function.
    pub node: Option<NodeId>,
    /// The first token of the whole path: `a` in `use a::{b, c}`.
    pub start: usize,
    /// The tokens of this name alone: `c` in `use a::{b, c}`.
    pub own: Range<usize>,
    pub renamed: bool,
    pub within: Option<NodeId>,
    in_progress: bool,
    glob_source: Option<Found<'a>>,
    failures: u8,
}

impl<'a> Program<'a> {
    pub fn new(
        arena: &'a Bump,
        graph: &Graph,
        edition: Edition,
        on_judge: Vec<bool>,
        is_checked: bool,
    ) -> Result<Self> {
        let mut program = Self {
            arena,
            crates: graph.crates.clone(),
            edition,
            on_judge,
            files: Files::default(),
            units: graph.crates.iter().map(|_| None).collect(),
            nodes: Vec::new(),
            scopes: Vec::new(),
            imports: Vec::new(),
            may_load: true,
            failure: None,
            solution: graph.source.clone(),
            is_checked,
            expanded_tokens: 0,
            budget_end: 0,
            followed_tokens: 0,
        };
        program.load(SOLUTION)?;
        Ok(program)
    }

    /// A crate that has been read.
    pub fn unit(&self, krate: CrateId) -> &Unit<'a> {
        self.units[krate]
            .as_ref()
            .expect("a crate is read before its nodes are used")
    }

    fn unit_mut(&mut self, krate: CrateId) -> &mut Unit<'a> {
        self.units[krate]
            .as_mut()
            .expect("a crate is read before its nodes are used")
    }

    pub fn migration(&self, krate: CrateId) -> Migration {
        self.crates[krate].migration(self.edition)
    }

    /// The scope of the module in which `scope` lies.
    pub fn module_scope(&self, mut scope: ScopeId) -> ScopeId {
        while let Some(outer) = self.scopes[scope].outer {
            scope = outer;
        }
        scope
    }

    /// `node` and the nodes around it, outwards.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    fn load(&mut self, id: CrateId) -> Result<()> {
        if matches!(self.crates[id].root, Root::Proconio) {
            find_proconio(&mut self.crates[id])?;
        }
        let krate = &self.crates[id];
        let path = match &krate.root {
            Root::File(path) => path.clone(),
            _ if id == SOLUTION => self.solution.clone(),
            _ => PathBuf::from(&krate.package).join("src").join("lib.rs"),
        };
        let depends_on_it = |other: &Crate| other.dependencies.iter().any(|it| it.id == id);
        let serves_solution_alone = !self.crates[SOLUTION + 1..].iter().any(depends_on_it);
        // A checked bundle reads all of polyroll: the unpruned reference must not depend on this
        // shortcut, and its tokens must have the same positions as the bundle's.
        let library = match krate.is_carried && serves_solution_alone && !self.is_checked {
            true => Library::named_by(self.unit(SOLUTION).code.tokens),
            false => Library::default(),
        };
        let mut loader = Loader {
            arena: self.arena,
            files: &mut self.files,
            krate,
            library,
            edition: self.edition,
            stack: Vec::new(),
        };
        let mut tokens = loader.load_crate(&path, id == SOLUTION)?;
        for (position, token) in tokens.iter_mut().enumerate() {
            (token.krate, token.position) = (id as u32, position as u32);
        }
        // Published code is known to compile, and `syn` would take longer than all other stages.
        if krate.origin != Origin::Registry && !krate.is_carried {
            check_syntax(&tokens).map_err(|(at, cause)| self.files.error(&tokens[at], cause))?;
        }
        let calls = self.collect_crate(id, self.store(&tokens));
        self.expand_all(calls);
        Ok(())
    }

    /// Lexes `text`, which the bundler has generated, as if it were written at `anchor`.
    pub fn synthetic_code(
        &self,
        text: &'a str,
        anchor: &Token<'a>,
    ) -> (ZonedTokens<'a>, Range<usize>) {
        let mut tokens = synthesize(text, *anchor);
        link(&mut tokens);
        (self.store(&tokens), 0..tokens.len())
    }

    fn store(&self, tokens: &[Token<'a>]) -> ZonedTokens<'a> {
        ZonedTokens {
            tokens: self.arena.alloc_slice_copy(tokens),
            zones: self.arena.alloc_slice_copy(&zones(tokens)),
        }
    }
}

impl<'a> Node<'a> {
    pub fn is_verbatim(&self) -> bool {
        self.made_by.is_none() && self.code.tokens[self.range.start].verbatim
    }

    pub fn first_token(&self) -> TokenId {
        self.code.tokens[self.range.start].id()
    }

    /// The index of the keyword `fn`, if the node is a function.
    pub fn fn_keyword(&self) -> Option<usize> {
        let keyword = self.generics?.checked_sub(2)?;
        (self.code.tokens.text(keyword) == "fn").then_some(keyword)
    }

    /// The first word after the attributes and visibility, such as `const` or `unsafe`.
    pub fn first_word(&self) -> &'a str {
        self.code
            .tokens
            .text(self.code.tokens.item_head(self.range.start))
    }

    /// The tokens of the trait, if the node is an impl of one.
    pub fn of_trait(&self) -> Option<Range<usize>> {
        match &self.kind {
            NodeKind::Impl { of_trait, .. } => of_trait.clone(),
            _ => None,
        }
    }

    /// The last segment of that trait's path.
    pub fn trait_name(&self) -> Option<&'a str> {
        Some(self.code.tokens.head_name(self.of_trait()?))
    }

    pub fn is_exported_macro(&self) -> bool {
        self.kind == NodeKind::Macro { exported: true }
    }

    /// The node's tokens without those of its children.
    pub fn own_range(&self) -> Range<usize> {
        let Range { start, end } = self.range;
        match self.kind {
            NodeKind::Module(_) if self.parent.is_none() => start..start,
            NodeKind::Module(_) | NodeKind::Trait | NodeKind::Impl { .. } => {
                start..self.code.tokens.partner(end - 1)
            }
            NodeKind::Use | NodeKind::Import(_) | NodeKind::ExternCrate(_) => start..start,
            _ => start..end,
        }
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        let tokens = self.code.tokens;
        let names = |bracket| {
            tokens.text(bracket + 1) == name || tokens.spells(bracket + 1, &["unsafe", "(", name])
        };
        tokens.attributes(self.range.start).any(names)
    }
}
