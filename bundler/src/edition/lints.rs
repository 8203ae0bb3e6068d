//! rustc's migration lints, which know where an edition changes what compiling code does.

use super::Edition::{self, E2018, E2021, E2024};
use super::Migration;
use crate::syntax::{Token, Tokens};

/// A lint for a difference between editions that depends on types.
pub struct Lint {
    pub name: &'static str,
    /// The first edition with the new meaning. The lint fires only in older editions.
    pub since: Edition,
    /// A replacement for the token that the lint points at, which keeps the old meaning.
    pub old_meaning: Option<&'static str>,
    pub change: &'static str,
}

pub const IF_LET: &str = "from 2024 on, `if let` drops its temporaries before `else`, which changes the \
                          drop order and how long a borrow or lock is held; \
                          `match` keeps them in every edition, and a `let` before it drops them";
pub const BLOCK_TAIL: &str = "from 2024 on, a block drops the temporaries of its last expression before its locals, \
                              which changes the drop order; end that expression with `;`, or give it a `let`";

pub const LINTS: &[Lint] = &[
    Lint {
        name: "array_into_iter",
        since: E2021,
        old_meaning: Some("iter"),
        change: "`into_iter` on an array gives references before 2021 and values since; \
                 write `iter` or `IntoIterator::into_iter`",
    },
    Lint {
        name: "rust_2021_incompatible_closure_captures",
        since: E2021,
        old_meaning: None,
        change: "from 2021 on a closure captures single fields, which may change the drop order",
    },
    Lint {
        name: "boxed_slice_into_iter",
        since: E2024,
        old_meaning: Some("iter"),
        change: "`into_iter` on a boxed slice gives references before 2024 and values since; \
                 write `iter` or `into_vec`",
    },
    Lint {
        name: "if_let_rescope",
        since: E2024,
        old_meaning: None,
        change: IF_LET,
    },
    Lint {
        name: "tail_expr_drop_order",
        since: E2024,
        old_meaning: None,
        change: BLOCK_TAIL,
    },
];

impl Migration {
    /// The warning for a `change` of meaning, without its place.
    pub fn warning(self, change: &str) -> String {
        let Self { from, to } = self;
        format!("written for edition {from}, bundled as {to}: {change}")
    }

    /// The newest edition in which all lints for this migration fire; `None` if none applies.
    pub fn edition_to_lint(self) -> Option<Edition> {
        (self.crosses(E2021).then_some(E2018)).or(self.crosses(E2024).then_some(E2021))
    }
}

/// The lint that `tokens` may raise as an error in `edition`, though older ones allow the code.
pub fn newly_denied(tokens: &[Token], edition: Edition) -> Option<&'static str> {
    (edition >= E2024 && tokens.has_run(&["static", "mut"])).then_some("static_mut_refs")
}
