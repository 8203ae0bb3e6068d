//! Stage 4: finds what the solution can reach.
//!
//! Paths are resolved, but types are not inferred. So `x.name()` keeps every method `name` of a
//! type that is reached. The check has rustc vouch for the result, and `used` takes its corrections.
//!
//! | Code | Stays when | In |
//! |---|---|---|
//! | An item or import | Reached code names it, also inside a macro or a format string. | `scan` |
//! | An import of a trait | A member of that name is used in its module. | `traits_in_scope` |
//! | An import in the solution's file | Its target stays, or is not inlined. | `roots` |
//! | A method or associated constant | Its type is reached, and reached code has `.name(` or `Type::name`. | `impls`, `receivers` |
//! | A member of an inlined trait, in all its impls | The trait is reached and the name is used. | `impls` |
//! | An impl of an inlined trait | The trait and the type, without its arguments, are reached. | `impls` |
//! | Another impl: `Drop`, operators, a trait of the judge's crates | The inlined types in its header are reached. | `impls` |
//! | An impl of `Debug`, `Default`, `Hash`, a comparison, `Sum`, `Product`, `FromIterator` or `Extend` | Also, reached code shows a sign of using the trait. | `demand`, `signs` |
//! | A macro call that makes items | One of those items is reached. | here |
//! | A rule of a macro | A reached call may match it. | `macros` |

mod demand;
mod impls;
mod macros;
mod receivers;
mod roots;
pub mod rules;
mod scan;
mod signs;
mod traits_in_scope;
mod used;

use demand::Survey;
use macros::{Call, RuleUse};
use rustc_hash::{FxHashMap, FxHashSet};
use signs::Family;
use used::Used;
pub use used::{ALL_CONSTANTS, ALL_IMPLS};

use crate::error::Result;
use crate::index::{ANY, Def, Found, ImportId, Node, NodeId, NodeKind, Program, Role, ScopeId};
use crate::locate::{CrateId, SOLUTION};

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    On,
    /// Keeps the whole of every crate that is reached.
    Off,
}

#[derive(Default)]
pub struct Reached {
    kept: Vec<bool>,
    /// The crates that are used from the judge.
    pub from_judge: FxHashSet<CrateId>,
    /// Whether a reached macro begins a path with a parameter.
    pub has_parameter_paths: bool,
    /// Whether an import of the solution stays only since one of its traits has a method of a name in use.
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

    pub fn has_rule(&self, definition: NodeId, start: usize) -> bool {
        self.whole_macros.contains(&definition) || self.rules.contains(&(definition, start))
    }

    /// Whether some of the text of `krate` is in the bundle.
    pub fn inlines(&self, program: &Program, krate: CrateId) -> bool {
        !program.crates[krate].is_proc_macro
            && program.units[krate]
                .as_ref()
                .is_some_and(|unit| self.has(unit.root))
    }
}

/// Something that may come to pass as more code is reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event<'a> {
    Kept(NodeId),
    CrateReached(CrateId),
    /// A macro may be given this word.
    Word(&'a str),
    /// The trait is reached, or has an impl for types that are.
    MayBeImplemented(NodeId),
    /// A member of this name is used in any way, so a trait's may be meant.
    Named(&'a str),
    /// The same, in this module, whose imports decide which traits can be meant.
    NamedIn(NodeId, &'a str),
    /// `.name(…)`
    Called(&'a str),
    /// `T::name`, where `T` could be any type.
    OfAnyType(&'a str),
    OfType(NodeId, &'a str),
    /// A reached macro begins a path with a parameter, so a word that it is given may be a crate.
    ParameterPath,
    /// The solution uses a crate of the judge, whose code may call for any std trait.
    JudgeCode,
}

#[derive(Clone)]
enum Task<'a> {
    Keep(NodeId),
    KeepAll(Vec<NodeId>),
    KeepName(ScopeId, &'a str),
    /// A trait and the imports that bring it into scope.
    KeepTrait(Vec<NodeId>),
    When(Event<'a>, Box<Task<'a>>),
    /// Keep a member that cannot be cut out.
    Force(NodeId),
    Scan(NodeId),
    /// Take a word in a macro's arguments for the crate of that name.
    PassCrate(CrateId),
    Expand(Call<'a>),
    ScanRule(RuleUse),
    /// See whether the header of this impl is reached.
    Examine {
        node: NodeId,
        may_load: bool,
    },
}

struct Pruner<'a, 'p> {
    program: &'p mut Program<'a>,
    pruning: Pruning,
    used: Used<'p>,
    unused_imports: &'p [u32],
    /// The imports that a trait has kept, and those that a path has led through.
    trait_imports: Vec<NodeId>,
    named_imports: FxHashSet<NodeId>,
    reached: Reached,
    tasks: Vec<Task<'a>>,
    happened: FxHashSet<Event<'a>>,
    waiting: FxHashMap<Event<'a>, Vec<Task<'a>>>,
    /// Impls whose members have been told what to wait for.
    opened: FxHashSet<NodeId>,
    /// Scopes whose traits have been looked at.
    active: FxHashSet<ScopeId>,
    seen_names: FxHashSet<(ScopeId, &'a str, Role)>,
    seen_rules: FxHashSet<RuleUse>,
    /// Modules passed to macros, and the names that follow `$parameter::` in macros.
    passed_modules: Vec<ScopeId>,
    parameter_members: Vec<&'a str>,
    /// Impls that wait for a sign that their trait is used, with their type.
    on_demand: Vec<(NodeId, NodeId, Family)>,
    in_macro: bool,
    /// The node being read, and the module that its names are used in.
    current: NodeId,
    here: NodeId,
    opened_modules: FxHashSet<(ScopeId, bool)>,
}

/// `used` holds rustc's names of items that must stay, whatever the rules say.
/// `unused_imports` holds the positions of the solution's tokens in imports that rustc calls unused.
pub fn prune(
    program: &mut Program,
    pruning: Pruning,
    used: &[String],
    unused_imports: &[u32],
) -> Result<Reached> {
    let root = program.unit(SOLUTION).root;
    let mut pruner = Pruner {
        program,
        pruning,
        used: Used::new(used),
        unused_imports,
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
        on_demand: Vec::new(),
        in_macro: false,
        current: root,
        here: root,
        opened_modules: FxHashSet::default(),
    };
    // `main` may come from a module or another crate.
    let main = pruner
        .program
        .lookup_in_module(pruner.program.unit(SOLUTION).scope, "main", ANY);
    pruner.keep_found(&main);
    pruner.run()?;
    pruner.reached.has_parameter_paths = pruner.has_happened(Event::ParameterPath);
    pruner.reached.has_doubtful_imports = pruner.has_doubtful_imports();
    Ok(pruner.reached)
}

impl<'a> Pruner<'a, '_> {
    fn run(&mut self) -> Result<()> {
        loop {
            match self.tasks.pop() {
                Some(Task::Keep(node)) => self.mark(node),
                Some(Task::KeepAll(nodes)) => self.keep_all(nodes),
                Some(Task::KeepName(module, name)) => self.keep_name(module, name),
                Some(Task::KeepTrait(way)) => self.keep_trait(way),
                Some(Task::When(event, task)) => self.when(event, *task),
                Some(Task::Force(member)) => self.force_member(member, false),
                Some(Task::Scan(node)) => self.scan_node(node)?,
                Some(Task::PassCrate(krate)) => self.pass_crate(krate),
                Some(Task::Examine { node, may_load }) => self.examine(node, may_load),
                Some(Task::Expand(call)) => self.expand(call),
                Some(Task::ScanRule(rule)) => self.scan_rule(rule)?,
                None if self.keep_used() || self.keep_demanded() => {}
                None => return Ok(()),
            }
            if let Some(failure) = self.program.failure.take() {
                return Err(failure);
            }
        }
    }

    /// Returns whether any waiting impl is now to be kept.
    fn keep_demanded(&mut self) -> bool {
        self.on_demand.retain(|&(node, ..)| !self.reached.has(node));
        if self.on_demand.is_empty() {
            return false;
        }
        let called: FxHashSet<_> = self
            .reached
            .rules
            .iter()
            .map(|&(definition, _)| definition)
            .collect();
        let is_only_expanded = |node: NodeId| {
            matches!(self.program.nodes[node].kind, NodeKind::Macro { .. })
                && !called.contains(&node)
        };
        let survey = Survey::new(
            self.program,
            (0..self.program.nodes.len())
                .filter(|&node| self.reached.has(node) && !is_only_expanded(node)),
        );
        // The survey's cost grows with both, so in a large program all are kept.
        let is_large = self.on_demand.len() > demand::MAX_IMPLS;
        // Nor are its guesses worth a further round, once one pruning has been wrong.
        let is_unknown = is_large || self.has_happened(Event::JudgeCode) || !self.used.is_empty();
        let demanded = self.on_demand.iter().filter(|&&(_, owner, family)| {
            is_unknown || survey.is_demanded(self.program, owner, family)
        });
        self.tasks
            .extend(demanded.map(|&(node, ..)| Task::Keep(node)));
        !self.tasks.is_empty()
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
        self.tasks.extend(
            nodes
                .into_iter()
                .filter(|&node| !self.reached.has(node))
                .map(Task::Keep),
        );
    }

    fn keep_found(&mut self, found: &Found) {
        self.keep_all(found.nodes().chain(found.via.iter().copied()));
        for &(def, _) in &found.defs {
            match def {
                Def::Judge(krate) => {
                    self.reached.from_judge.insert(krate);
                    self.announce(Event::JudgeCode);
                }
                Def::System(krate) if found.firm => self.refuse_system_binding(krate),
                _ => {}
            }
        }
    }

    fn refuse_system_binding(&mut self, krate: CrateId) {
        let node = &self.program.nodes[self.current];
        let (user, binding) = (
            self.program.crates[node.krate].title(),
            self.program.crates[krate].title(),
        );
        let cause = format!(
            "the crate {user} here needs a C library and a build script, through the crate {binding}\n\
help: stop using that part of it (seed a random generator yourself, for one), or pass --judge for a judge that has the crate"
        );
        self.program.failure.get_or_insert(
            self.program
                .files
                .error(&node.code.tokens[node.range.start], cause),
        );
    }

    fn mark(&mut self, id: NodeId) {
        self.reached.kept.resize(self.program.nodes.len(), false);
        if std::mem::replace(&mut self.reached.kept[id], true) {
            return;
        }
        self.current = id;
        self.announce(Event::Kept(id));
        let node = &self.program.nodes[id];
        let (kind, parent, krate, is_made) = (
            node.kind.clone(),
            node.parent,
            node.krate,
            node.made_by.is_some(),
        );
        self.keep_all(parent);
        self.tasks.push(Task::Scan(id));
        // A macro call cannot be cut short, so all that it makes must compile.
        let children = self.program.nodes[id].children.clone();
        let is_whole = self.pruning == Pruning::Off && !self.program.nodes[id].is_typed();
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
            // Whoever needs the name keeps its meaning; here it only has to have one.
            NodeKind::Import(import) if is_made || is_whole => self.keep_import(import),
            NodeKind::ExternCrate(Some(target)) if self.program.on_judge[target] => {
                self.reached.from_judge.insert(target);
                self.announce(Event::JudgeCode);
            }
            NodeKind::ExternCrate(Some(target)) if is_made || is_whole => {
                let root = self.program.crate_root(Some(target), "");
                self.keep_all(
                    self.program
                        .module_of(root)
                        .map(|scope| self.program.scopes[scope].module),
                );
            }
            _ => {}
        }
    }

    fn keep_import(&mut self, import: ImportId) {
        let found = self.program.imported(import);
        // Such an import is removed, since the macro does not reach the bundle.
        let is_proc_macro = |(def, _): &_| matches!(def, Def::ProcMacro(..));
        if !found.defs.is_empty() && found.defs.iter().all(is_proc_macro) {
            return;
        }
        self.keep_found(&found);
        if found.defs.is_empty() {
            // A wrong import: keep its way as far as it goes, so that rustc names the right segment.
            self.keep_longest_prefix(import);
        }
    }

    fn keep_longest_prefix(&mut self, import: ImportId) {
        let found = self.program.without_import(import, |program, path, scope| {
            program.resolve(path, scope, ANY)
        });
        self.keep_found(&found);
    }
}
