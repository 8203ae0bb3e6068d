//! A path, and what resolving it finds.

use super::NodeId;
use crate::locate::CrateId;
use crate::syntax::Token;

#[derive(Clone)]
pub struct Path<'a> {
    pub anchor: Anchor,
    pub segments: Vec<&'a str>,
    /// The crate in which the path was written.
    pub home: CrateId,
    pub is_import: bool,
}

/// How a path begins.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Relative,
    /// `::name`
    Global,
    /// `$crate`, which is then the first segment.
    Home,
}

/// What a path refers to.
#[derive(Clone, Copy, PartialEq)]
pub enum Def<'a> {
    Node(NodeId),
    /// In the standard library: the last two segments of its path.
    Std(&'a str, &'a str),
    /// In a crate that the judge supplies.
    Judge(CrateId),
    ProcMacro(CrateId, &'a str),
    /// In a crate that only declares a C library.
    System(CrateId),
    /// In a crate that [`Program::may_load`] kept from being read.
    Unread(CrateId),
    Unknown,
}

/// The result of resolving a path.
#[derive(Clone, Default)]
pub struct Found<'a> {
    /// Each definition, with the number of segments after it, as in `Type::member`.
    pub defs: Vec<(Def<'a>, usize)>,
    /// The imports and modules that lead there.
    pub via: Vec<NodeId>,
    /// Whether the name surely exists. False if it could only come from code that is not seen, such as a
    /// glob import from `std` or a macro call that was not expanded.
    pub is_certain: bool,
    /// How the first segment was found.
    pub route: Route,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Route {
    #[default]
    Scope,
    /// As the name of a crate; `None` for the standard library's.
    Extern(Option<CrateId>),
    /// Through `#[macro_use] extern crate`.
    MacroUse(CrateId),
    /// As a `macro_rules!` earlier in the text.
    Textual,
}

impl<'a> Path<'a> {
    pub fn new(first: &Token, segments: Vec<&'a str>) -> Self {
        let anchor = match first.text {
            "::" => Anchor::Global,
            "$" => Anchor::Home,
            _ => Anchor::Relative,
        };
        Self {
            anchor,
            segments,
            home: first.krate as CrateId,
            is_import: false,
        }
    }

    /// The index of the first segment, for a path whose tokens begin at `start`.
    pub fn first_segment(&self, start: usize) -> usize {
        start + usize::from(self.anchor != Anchor::Relative)
    }
}

impl<'a> Found<'a> {
    pub fn of(def: Def<'a>) -> Self {
        Self {
            defs: vec![(def, 0)],
            is_certain: true,
            ..Self::default()
        }
    }

    /// A name that `def` may or may not supply.
    pub(super) fn possibly(def: Def<'a>) -> Self {
        let mut found = Self::of(def);
        found.is_certain = false;
        found
    }

    pub(super) fn by(self, route: Route) -> Self {
        Self { route, ..self }
    }

    pub fn merge(&mut self, other: Self) {
        for def in other.defs {
            if !self.defs.contains(&def) {
                self.defs.push(def);
            }
        }
        self.via.extend(other.via);
        // Through layers of globs, repeats would multiply.
        if self.via.len() > 16 {
            self.via.sort_unstable();
            self.via.dedup();
        }
        self.is_certain |= other.is_certain;
    }

    /// The item itself, if there is exactly one and it is inlined.
    pub fn only_node(&self) -> Option<NodeId> {
        let [(Def::Node(node), 0)] = self.defs[..] else {
            return None;
        };
        Some(node)
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.defs.iter().filter_map(|(def, _)| match def {
            Def::Node(node) => Some(*node),
            _ => None,
        })
    }

    /// The definitions, and the imports and modules that lead to them.
    pub fn nodes_and_via(&self) -> impl Iterator<Item = NodeId> {
        self.nodes().chain(self.via.iter().copied())
    }

    pub fn has(&self, test: impl Fn(Def) -> bool) -> bool {
        self.defs.iter().any(|&(def, _)| test(def))
    }

    /// The crate and the name of the procedural macro among the definitions.
    pub fn proc_macro(&self) -> Option<(CrateId, &'a str)> {
        self.defs.iter().find_map(|&(def, _)| match def {
            Def::ProcMacro(krate, name) => Some((krate, name)),
            _ => None,
        })
    }
}
