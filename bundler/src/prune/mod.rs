//! Stage 4: finds what the solution can reach.
//!
//! Paths are resolved, but types are not inferred. So `x.name()` keeps every method `name` of a
//! type that is reached. The check confirms the result with rustc, and `used` keeps what rustc shows
//! to be missing. For a large bundle, `unused` lists what rustc shows to be needless.
//!
//! The search is a work list of [`Task`]s. A task that cannot be done yet waits for an [`Event`].
//!
//! | Code | Stays when | In |
//! |---|---|---|
//! | An item or import | Reached code names it, also inside a macro or a format string. | `scan` |
//! | An import of a trait | A member of that name is used in its module. | `traits_in_scope` |
//! | An import in the solution's file | Its target stays, or is not inlined. | `roots` |
//! | A method or associated constant | Its type is reached, and reached code has `.name(` or `Type::name`. | `impls` |
//! | A member of an inlined trait, in all its impls | The trait is reached and the name is used. | `impls` |
//! | An impl of an inlined trait | The trait and the type, without its arguments, are reached. | `impls` |
//! | Another impl: `Drop`, operators, a trait of the judge's crates | The inlined types in its header are reached. | `impls` |
//! | An impl of `Sum`, `Product`, `FromIterator` or `Extend` | Also, reached code names a function of std that needs it. | `impls` |
//! | A macro call that makes items | One of those items is reached. | here |
//! | A rule of a macro | A reached call may match it. | `macros` |

mod conditions;
mod impls;
mod macros;
mod roots;

mod scan;
mod traits_in_scope;
mod unused;
mod used;

use std::ops::Range;

use macros::{Call, RuleUse};
use rustc_hash::{FxHashMap, FxHashSet};
pub use unused::{Instance, Unused};
use used::Used;
pub use used::{ALL_CONSTANTS, ALL_IMPLS};

use crate::cfg::{evaluate_with, predicate_at};
use crate::error::{PASS_JUDGE, Result};
use crate::index::{ANY, Def, Found, ImportId, Node, NodeId, NodeKind, Program, Role, ScopeId};
use crate::locate::{CrateId, SOLUTION};
use crate::syntax::token::{Token, TokenId, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    On,
    /// Keeps the whole of every crate that is reached.
    Off,
}

/// What the check has learnt from rustc, which overrides the rules.
#[derive(Clone, Default)]
pub struct Hints {
    /// rustc's names of items that must stay.
    pub used: Vec<String>,
    /// The positions of the solution's tokens in imports that rustc calls unused.
    pub unused_imports: Vec<u32>,
    /// The first token of each impl, method and macro call that trimming cuts.
    pub trimmed: FxHashSet<TokenId>,
    /// For a partial reference, the crates to leave out. If this is set, code that cannot be bundled
    /// is skipped without an error.
    pub avoided_crates: Option<Vec<CrateId>>,
}

#[derive(Default)]
pub struct Reached {
    kept: Vec<bool>,
    /// The crates that are used from the judge.
    pub from_judge: FxHashSet<CrateId>,
    /// Whether a reached macro begins a path with a parameter.
    pub has_parameter_paths: bool,
    /// Whether the solution has an import that stays only because some call has the name of a
    /// method of an imported trait. rustc can tell if the import is really used.
    pub has_doubtful_imports: bool,
    /// Each macro with the first token of a rule that may match.
    rules: FxHashSet<(NodeId, usize)>,
    /// The macros that keep all their rules.
    whole_macros: FxHashSet<NodeId>,
}

impl Reached {
    pub fn has(&self, node: NodeId) -> bool {
        self.kept.get(node) == Some(&true)
    }

    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.kept.len()).filter(|&node| self.kept[node])
    }

    pub fn has_rule(&self, definition: NodeId, start: usize) -> bool {
        self.whole_macros.contains(&definition) || self.rules.contains(&(definition, start))
    }

    /// The dependencies that become modules of the bundle.
    pub fn inlined_crates(&self, program: &Program) -> impl Iterator<Item = CrateId> {
        (1..program.crates.len()).filter(|&krate| self.inlines(program, krate))
    }

    /// Whether some of the text of `krate` is in the bundle.
    pub fn inlines(&self, program: &Program, krate: CrateId) -> bool {
        !program.crates[krate].is_proc_macro
            && program.units[krate]
                .as_ref()
                .is_some_and(|unit| self.has(unit.root))
    }
}

/// A fact that becomes true as more code is reached, and then stays true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event<'a> {
    Kept(NodeId),
    CrateReached(CrateId),
    /// A macro may be given this word.
    Word(&'a str),
    /// The trait is reached, or has an impl for types that are.
    MayBeImplemented(NodeId),
    /// Reached code uses a method or constant of this name, in any way.
    Named(&'a str),
    /// The same, in this module, whose imports decide which traits can be meant.
    NamedIn(NodeId, &'a str),
    /// `.name(…)`
    Called(&'a str),
    /// `T::name`, where `T` could be any type.
    OfAnyType(&'a str),
    /// `Type::name`, for this struct, enum or union.
    OfType(NodeId, &'a str),
    /// A reached macro begins a path with a parameter, so a word that it is given may be a crate.
    ParameterPath,
    /// The solution uses a crate of the judge, whose code may call for any std trait.
    JudgeCode,
}

#[derive(Clone)]
enum Task<'a> {
    Keep(NodeId),

    KeepName(ScopeId, &'a str),
    /// A trait and the imports that bring it into scope.
    KeepTrait(Vec<NodeId>),
    When(Event<'a>, Box<Task<'a>>),
    /// Keep a member that a macro has made in an inherent impl; see `force_member`.
    Force(NodeId),
    Scan(NodeId),
    /// Take a word in a macro's arguments for the crate of that name.
    PassCrate(CrateId),
    Expand(Call<'a>),
    ScanRule(RuleUse),
    /// See whether the header of this impl is reached; the flag allows reading crates to find out.
    Examine(NodeId, bool),
}

pub struct Pruner<'a, 'p> {
    program: &'p mut Program<'a>,
    pruning: Pruning,
    used: Used<'p>,
    hints: &'p Hints,
    /// The solution's imports that stay because a call may be to a method of the imported trait.
    trait_imports: Vec<NodeId>,
    /// The imports and modules that a reached path surely goes through.
    named_imports: FxHashSet<NodeId>,
    pub reached: Reached,
    tasks: Vec<Task<'a>>,
    happened: FxHashSet<Event<'a>>,
    waiting: FxHashMap<Event<'a>, Vec<Task<'a>>>,
    /// The impls whose header is reached, and whose members now wait for a use of their names.
    opened: FxHashSet<NodeId>,
    /// The scopes that hold reached code.
    active: FxHashSet<ScopeId>,
    seen_names: FxHashSet<(ScopeId, &'a str, Role)>,
    seen_rules: FxHashSet<RuleUse>,
    /// The modules that are arguments of a macro.
    passed_modules: Vec<ScopeId>,
    /// The names that follow `$parameter::` in a macro. Each is kept in all of `passed_modules`.
    parameter_members: Vec<&'a str>,
    in_macro: bool,
    /// The node being scanned.
    current: NodeId,
    /// The module in which the names of `current` are used, whose imports decide the traits in scope.
    here: NodeId,
    opened_modules: FxHashSet<(ScopeId, bool)>,
}

impl<'a, 'p> Pruner<'a, 'p> {
    /// Follows the solution's names until nothing more is reached.
    pub fn run(program: &'p mut Program<'a>, pruning: Pruning, hints: &'p Hints) -> Result<Self> {
        let (root, scope) = (program.unit(SOLUTION).root, program.unit(SOLUTION).scope);
        let mut pruner = Pruner {
            program,
            pruning,
            used: Used::new(&hints.used),
            hints,
            trait_imports: Vec::new(),
            named_imports: FxHashSet::default(),
            reached: Reached::default(),
            tasks: vec![Task::Keep(root)],
            happened: FxHashSet::default(),
            waiting: FxHashMap::default(),
            opened: FxHashSet::default(),
            active: FxHashSet::default(),
            seen_names: FxHashSet::default(),
            seen_rules: FxHashSet::default(),
            passed_modules: Vec::new(),
            parameter_members: Vec::new(),
            in_macro: false,
            current: root,
            here: root,
            opened_modules: FxHashSet::default(),
        };
        // `main` may come from a module or another crate.
        let main = pruner.program.lookup_in_module(scope, "main", ANY);
        pruner.keep_found(&main);
        pruner.run_tasks()?;
        pruner.reached.has_parameter_paths = pruner.has_happened(Event::ParameterPath);
        pruner.reached.has_doubtful_imports = pruner.has_doubtful_imports();
        Ok(pruner)
    }

    fn run_tasks(&mut self) -> Result<()> {
        loop {
            match self.tasks.pop() {
                Some(Task::Keep(node)) => self.mark(node),

                Some(Task::KeepName(module, name)) => self.keep_name(module, name),
                Some(Task::KeepTrait(way)) => self.keep_trait(way),
                Some(Task::When(event, task)) => self.when(event, *task),
                Some(Task::Force(member)) => self.force_member(member, false),
                Some(Task::Scan(node)) => self.scan_node(node),
                Some(Task::PassCrate(krate)) => self.pass_crate(krate),
                Some(Task::Examine(node, may_load)) => self.examine(node, may_load),
                Some(Task::Expand(call)) => self.expand(call),
                Some(Task::ScanRule(rule)) => self.scan_rule(rule),
                None if self.keep_used() => {}
                None => return Ok(()),
            }
            if let Some(failure) = self.program.failure.take()
                && self.hints.avoided_crates.is_none()
            {
                return Err(failure);
            }
        }
    }

    /// Ends the pruning with an error at `token`, once the current task is done.
    fn refuse(&mut self, token: &Token, cause: impl std::fmt::Display) {
        let error = self.program.files.error(token, cause);
        self.program.failure.get_or_insert(error);
    }

    fn is_avoided(&self, krate: CrateId) -> bool {
        (self.hints.avoided_crates.as_ref()).is_some_and(|crates| crates.contains(&krate))
    }

    fn is_trimmed(&self, id: NodeId) -> bool {
        let mut around = self.program.ancestors(id).map(|id| &self.program.nodes[id]);
        !self.hints.trimmed.is_empty()
            && around.any(|node| {
                unused::is_trimmable(node) && self.hints.trimmed.contains(&node.first_token())
            })
    }

    fn use_from_judge(&mut self, krate: CrateId) {
        if !self.is_avoided(krate) {
            self.reached.from_judge.insert(krate);
            self.announce(Event::JudgeCode);
        }
    }

    fn when(&mut self, event: Event<'a>, task: Task<'a>) {
        if self.has_happened(event) {
            self.tasks.push(task);
        } else {
            self.waiting.entry(event).or_default().push(task);
        }
    }

    fn has_happened(&self, event: Event<'a>) -> bool {
        self.happened.contains(&event)
    }

    fn announce(&mut self, event: Event<'a>) {
        if self.happened.insert(event) {
            self.tasks
                .extend(self.waiting.remove(&event).unwrap_or_default());
        }
    }

    fn keep_all(&mut self, nodes: impl IntoIterator<Item = NodeId>) {
        let new = nodes.into_iter().filter(|&node| !self.reached.has(node));
        self.tasks.extend(new.map(Task::Keep));
    }

    fn keep_found(&mut self, found: &Found) {
        self.keep_all(found.nodes_and_via());
        for &(def, _) in &found.defs {
            match def {
                Def::Judge(krate) => self.use_from_judge(krate),
                Def::System(krate)
                    if found.is_certain && !self.is_for_another_cpu(self.current) =>
                {
                    self.refuse_system_binding(krate)
                }
                _ => {}
            }
        }
    }

    /// Whether a `cfg` keeps the node away from x86-64, on which all known judges run.
    fn is_for_another_cpu(&self, id: NodeId) -> bool {
        self.program.ancestors(id).any(|id| {
            let Node { code, range, .. } = &self.program.nodes[id];
            let tokens = code.tokens;
            let on_x86_64 = |leaf: Range<usize>| {
                (tokens.text(leaf.start) == "target_arch")
                    .then(|| tokens.text(leaf.end - 1) == "\"x86_64\"")
            };
            (tokens.attributes_named(range.start, "cfg"))
                .filter_map(|bracket| predicate_at(tokens, bracket + 1))
                .any(|predicate| evaluate_with(tokens, predicate, &on_x86_64) == Some(false))
        })
    }

    fn refuse_system_binding(&mut self, krate: CrateId) {
        let node = &self.program.nodes[self.current];
        let [user, binding] = [node.krate, krate].map(|it| self.program.crates[it].title());
        let cause = format!(
            "the crate {user} here needs a C library and a build script, through the crate {binding}\n\
help: stop using that part of it (seed a random generator yourself, for one), or {PASS_JUDGE}"
        );
        let tokens = node.code.tokens;
        self.refuse(&tokens[node.range.start], cause);
    }

    fn mark(&mut self, id: NodeId) {
        self.reached.kept.resize(self.program.nodes.len(), false);
        let is_barred = self.is_avoided(self.program.nodes[id].krate) || self.is_trimmed(id);
        if is_barred || std::mem::replace(&mut self.reached.kept[id], true) {
            return;
        }
        self.current = id;
        self.announce(Event::Kept(id));
        let node = &self.program.nodes[id];
        let (kind, parent, krate) = (node.kind.clone(), node.parent, node.krate);
        let (children, is_made) = (node.children.clone(), node.made_by.is_some());
        let is_whole = self.pruning == Pruning::Off && !node.is_verbatim();
        self.keep_all(parent);
        self.tasks.push(Task::Scan(id));
        // The bundle holds a macro's call, not its expansion, so all items that it makes must compile.
        match kind {
            NodeKind::Module(_) if parent.is_none() => self.enter_crate(krate),
            NodeKind::Module(_) | NodeKind::Use if is_made => self.keep_all(children),
            NodeKind::Expanded { needs } => {
                self.reached.whole_macros.extend(&needs);
                for &need in &needs {
                    let Node { code, range, .. } = &self.program.nodes[need];
                    self.note_parameter_paths(*code, range.clone());
                }
                self.keep_all(children.into_iter().chain(needs));
            }
            NodeKind::Trait => self.open_trait(id),
            NodeKind::Impl { .. } => self.open_impl(id),
            // Any other import is kept by a path that goes through it, which keeps the target too.
            NodeKind::Import(import) if is_made || is_whole => self.keep_import(import),
            NodeKind::ExternCrate(Some(target)) if self.program.on_judge[target] => {
                self.use_from_judge(target);
            }
            NodeKind::ExternCrate(Some(target)) if is_made || is_whole => {
                let root = self.program.crate_root(Some(target), "");
                if let Def::Node(root) = root {
                    self.keep_all([root]);
                }
            }
            _ => {}
        }
    }

    fn keep_import(&mut self, import: ImportId) {
        let found = self.program.imported(import);
        // The import of a procedural macro is removed, since no bundle holds such a macro.
        let is_proc_macro = |(def, _): &_| matches!(def, Def::ProcMacro(..));
        if !found.defs.is_empty() && found.defs.iter().all(is_proc_macro) {
            return;
        }
        self.keep_found(&found);
        if found.defs.is_empty() {
            // The import is wrong. Keep the part that resolves, so that rustc blames the right segment.
            let prefix = self.program.without_import(import, |program, path, scope| {
                program.resolve(path, scope, ANY)
            });
            self.keep_found(&prefix);
        }
    }
}
