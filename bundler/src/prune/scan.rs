//! Scans a reached item or macro rule, and keeps whatever its names refer to.

use std::ops::Range;

use super::impls::Owner;
use super::macros::{Calls, RuleUse};
use super::{Event, Pruner, Pruning, Task};
use crate::error::PASS_JUDGE;
use crate::index::{
    ANY, Def, Found, ImportId, MACROS, Mention, Node, NodeId, NodeKind, PathMention, Role, ScopeId,
    TYPES, VALUES, ZonedTokens,
};
use crate::index::{proconio, std_names};
use crate::locate::CrateId;
use crate::syntax::extent::{begins_impl, group_end};
use crate::syntax::uses::Binds;
use crate::syntax::{Token, Tokens};

/// What is known of the item that is being scanned.
struct Context<'a> {
    code: ZonedTokens<'a>,
    generics: Vec<&'a str>,
    /// What `Self` is.
    own_type: Owner,
    calls: Calls,
}

impl<'a> Context<'a> {
    /// For code that belongs to no item.
    fn bare(code: ZonedTokens<'a>, calls: Calls) -> Self {
        Self {
            code,
            generics: Vec::new(),
            own_type: Owner::Unknown,
            calls,
        }
    }
}

impl<'a> Pruner<'a, '_> {
    pub(super) fn scan_node(&mut self, id: NodeId) {
        let node = &self.program.nodes[id];
        let (code, scope, parent) = (node.code, node.scope, node.parent);
        let mut range = node.own_range();
        match node.kind {
            // A macro's rules are scanned for each call. One that keeps all of its rules is also
            // scanned here, since no reached call may match them.
            NodeKind::Macro { .. } if node.is_verbatim() || self.pruning == Pruning::Off => {
                self.call_macro(id, scope)
            }
            NodeKind::Import(_) => return,
            NodeKind::Module(_) if parent.is_none() => return,
            // Of these items only the attributes are scanned, to find procedural macros.
            NodeKind::Macro { .. }
            | NodeKind::Module(_)
            | NodeKind::Use
            | NodeKind::ExternCrate(_) => {
                let attributes = range.start..code.tokens.after_attributes(range.start);
                return self.follow_all(attributes, scope, &Context::bare(code, Calls::Unknown));
            }
            NodeKind::Call { .. } if is_unread_module(node) => {
                let cause = "a macro declares this module, so its file cannot be found\nhelp: write its `mod name;` outside the macro";
                return self.refuse(&code.tokens[range.end - 2], cause);
            }
            NodeKind::Expanded { .. } => range.end = code.tokens.after_attributes(range.start),
            _ => {}
        }
        (self.current, self.here) = (id, self.program.scopes[scope].module);
        self.activate(scope);
        self.announce_words(code, range.clone());
        let is_container =
            |node: &Node| matches!(node.kind, NodeKind::Impl { .. } | NodeKind::Trait);
        let container = self
            .program
            .ancestors(id)
            .take(2)
            .find(|&it| is_container(&self.program.nodes[it]));
        // Inside a nested impl, `Self` is another type.
        let has_inner_impl = range.clone().skip(1).any(|it| begins_impl(code.tokens, it));
        let mut context = Context::bare(code, Calls::Exact);
        context.generics = self.generics_of(id);
        if let (Some(container), false) = (container, has_inner_impl) {
            context.own_type = self.owner_of(Def::Node(container), 0);
        }
        // An expansion no longer shows which of its tokens were captured fragments.
        if self.program.nodes[id].made_by.is_some() {
            context.calls = Calls::Unknown;
        }
        // The item's own `fn name` is no use of that name.
        let mut own_name = Some(self.program.nodes[id].name);
        for mention in self.program.mentions(code, range, scope) {
            match mention {
                Mention::Definition(name) if own_name == Some(name) => own_name = None,
                _ => self.follow(mention, &context),
            }
        }
    }

    pub(super) fn scan_rule(&mut self, used: RuleUse) {
        if self.keep_rule(&used) {
            let code = self.program.nodes[used.definition].code;
            (self.current, self.here) = (used.definition, self.program.scopes[used.scope].module);
            self.in_macro = true;
            self.follow_all(used.rule, used.scope, &Context::bare(code, used.calls));
            self.in_macro = false;
        }
    }

    /// Keeps a crate whose name is an argument of a macro.
    pub(super) fn pass_crate(&mut self, krate: CrateId) {
        let root = self.program.crate_root(Some(krate), "");
        if let Some(module) = self.program.module_of(root) {
            self.keep_all([self.program.scopes[module].module]);
            self.pass_module(module);
        } else if root == Def::Judge(krate) {
            self.use_from_judge(krate);
        }
    }

    /// For a module that is an argument of a macro: keeps each item that some `$parameter::name`
    /// could mean.
    fn pass_module(&mut self, module: ScopeId) {
        if !self.passed_modules.contains(&module) {
            self.passed_modules.push(module);
            for name in self.parameter_members.clone() {
                self.keep_name(module, name);
            }
        }
    }

    fn follow_all(&mut self, range: Range<usize>, scope: ScopeId, context: &Context<'a>) {
        for mention in self.program.mentions(context.code, range, scope) {
            self.follow(mention, context);
        }
    }

    fn follow(&mut self, mention: Mention<'a>, context: &Context<'a>) {
        match mention {
            Mention::Path(mention) => self.follow_path(mention, context),
            Mention::Import(import) => self.follow_import(import, context),
            Mention::Method(name) if is_overlooked(name) => {}
            Mention::Method(name) => {
                self.use_member(Owner::Foreign, name);
                self.announce(Event::Called(name));
            }
            Mention::Member(name) => self.use_member(Owner::Unknown, name),
            Mention::AfterParameter(name) => {
                self.use_member(Owner::Unknown, name);
                if !self.parameter_members.contains(&name) {
                    self.parameter_members.push(name);
                    for module in self.passed_modules.clone() {
                        self.keep_name(module, name);
                    }
                }
            }
            Mention::Definition(name) => self.announce(Event::Named(name)),
        }
    }

    fn follow_import(&mut self, import: ImportId, context: &Context<'a>) {
        let it = &self.program.imports[import];
        let (scope, binds, start) = (it.scope, it.binds, it.start);
        let is_plain =
            context.code.tokens[start].verbatim && context.code.zones[start].is_plain_code();
        if !is_plain || !self.postpone_import(import) {
            self.keep_import(import);
        }
        self.activate(scope);
        // A glob import in a macro's body also applies to the macro's arguments.
        let is_in_macro = context.code.zones[start].body;
        if binds == Binds::Unknown || binds == Binds::Glob && is_in_macro {
            let source = self.program.glob_source(import);
            // If no block of the rule encloses the import, it applies to the code after the call too.
            let ZonedTokens { tokens, zones } = context.code;
            let leaks = is_in_macro
                && !zones[group_end(tokens, tokens.item_start(start.saturating_sub(1)))].body;
            self.keep_contents(&source, leaks);
        }
    }

    fn follow_path(&mut self, mention: PathMention<'a>, context: &Context<'a>) {
        let (path, range, scope, role) =
            (&mention.path, &mention.range, mention.scope, mention.role);
        let (first, zone) = (path.segments[0], context.code.zones[range.start]);
        if zone.in_non_std_macro && role == Role::Plain {
            // The macro may call or define a member of this name.
            path.segments
                .iter()
                .for_each(|name| self.use_member(Owner::Foreign, name));
            if path.segments.len() == 1 {
                self.use_member(Owner::Unknown, first);
            }
        }
        if let Some(&last) = path.segments.last()
            && std_names::only_used_through(last).is_some()
        {
            self.announce(Event::Named(last));
        }
        let is_simple = range.len() == 1
            && !mention.is_open_ended
            && !zone.in_non_std_macro
            && role != Role::MacroCall;
        if is_simple && !self.seen_names.insert((scope, first, role)) {
            return;
        }
        let namesake = self.program.namesake_crate(&mention, context.code);
        if let Some(krate) = namesake.filter(|_| zone.in_non_std_macro) {
            self.when(Event::ParameterPath, Task::PassCrate(krate));
        }
        let namespaces = match role {
            _ if namesake.is_some() => VALUES | MACROS,
            Role::Plain if zone.in_non_std_macro => ANY,
            Role::Plain => TYPES | VALUES,
            Role::Captured => VALUES,
            Role::MacroCall | Role::Attribute => MACROS,
        };
        let found = self.program.resolve(path, scope, namespaces);
        if role != Role::Plain
            && let Some((krate, name)) = found.proc_macro()
        {
            return self.follow_proc_macro(krate, name, &context.code.tokens[range.start], scope);
        }
        if role == Role::Attribute && !(found.is_certain && found.nodes().next().is_none()) {
            return;
        }
        self.keep_found(&found);
        self.named_imports
            .extend(found.via.iter().filter(|_| found.is_certain));
        for node in found.nodes() {
            match self.program.nodes[node].kind {
                NodeKind::Macro { .. } => {
                    self.use_macro(node, &mention, context.code, context.calls)
                }
                NodeKind::Module(module) if zone.in_non_std_macro => self.pass_module(module),
                _ => {}
            }
        }
        if mention.is_open_ended {
            self.keep_contents(&found, false);
        }
        self.follow_members(&path.segments, &found, context);
    }

    /// Notes the members at the end of a path, as in `Type::new`.
    fn follow_members(&mut self, segments: &[&'a str], found: &Found<'a>, context: &Context<'a>) {
        let (first, rest) = (segments[0], segments.len() - 1);
        let mut owners = Vec::new();
        if first == "Self" {
            owners.push((context.own_type, rest));
        } else if context.generics.contains(&first)
            || !found.is_certain && std_names::is_prelude_type(first)
        {
            owners.push((Owner::Foreign, rest));
        } else if !found.is_certain {
            owners.push((Owner::Unknown, rest));
        }
        for &(def, after) in &found.defs {
            match def {
                Def::Std(..) | Def::Judge(_) => owners.push((Owner::Foreign, rest.min(1))),
                _ if after > 0 => owners.push((self.owner_of(def, 0), after)),
                _ => {}
            }
        }
        for (mut owner, count) in owners {
            for name in &segments[segments.len() - count..] {
                // In `T::Output::new`, the type that owns `new` is unknown.
                self.use_member(std::mem::replace(&mut owner, Owner::Unknown), name);
            }
        }
    }

    fn use_member(&mut self, owner: Owner, name: &'a str) {
        if is_overlooked(name) {
            return;
        }
        self.announce(Event::Named(name));
        self.announce(Event::NamedIn(self.here, name));
        match owner {
            Owner::Type(node) => self.announce(Event::OfType(node, name)),
            Owner::Unknown => self.announce(Event::OfAnyType(name)),
            Owner::Foreign => {}
        }
    }

    pub(super) fn keep_name(&mut self, module: ScopeId, name: &'a str) {
        let found = self.program.lookup_in_module(module, name, ANY);
        self.keep_found(&found);
        for node in found.nodes() {
            match self.program.nodes[node].kind {
                NodeKind::Macro { .. } => self.call_macro(node, module),
                NodeKind::Module(inner) => self.pass_module(inner),
                _ => {}
            }
        }
    }

    /// Keeps the items of the modules in `found`: all if `is_whole`, else those whose name a macro
    /// is given.
    fn keep_contents(&mut self, found: &Found<'a>, is_whole: bool) {
        let mut modules = self.program.modules_in(found);
        while let Some(module) = modules.pop() {
            if !self.opened_modules.insert((module, is_whole)) {
                continue;
            }
            for name in Vec::from_iter(self.program.scopes[module].names.keys().copied()) {
                if is_whole {
                    self.keep_name(module, name);
                } else {
                    self.when(Event::Word(name), Task::KeepName(module, name));
                }
            }
            for glob in self.program.scopes[module].globs.clone() {
                let source = self.program.glob_source(glob);
                self.keep_found(&source);
                modules.extend(self.program.modules_in(&source));
            }
        }
    }

    fn follow_proc_macro(&mut self, krate: CrateId, name: &str, at: &Token<'a>, scope: ScopeId) {
        let provider = &self.program.crates[krate];
        match proconio::Attribute::of(provider, name) {
            Some(proconio::Attribute::Fastout) => {}
            None if proconio::is_inert(provider, name) => {}
            Some(proconio::Attribute::DeriveReadable) => {
                let (code, range) = self.program.synthetic_code(proconio::READABLE_NEEDS, at);
                self.follow_all(range, scope, &Context::bare(code, Calls::Unknown))
            }
            None => self.refuse(at, format!(
                "`{name}` is a procedural macro of the crate {}, which cannot be put in a bundle\n\
                 help: write out by hand what it generates (`cargo expand` shows it), or {PASS_JUDGE}",
                provider.title()
            )),
        }
    }
}

/// A rule broken on purpose, in unit tests alone, to show that the check catches a wrong pruning.
fn is_overlooked(member: &str) -> bool {
    cfg!(test) && member.to_lowercase().starts_with("overlooked")
}

/// Whether `node` is a `mod $name;` that surely takes effect.
fn is_unread_module(node: &Node) -> bool {
    node.made_by.is_some() && !node.conditional && node.first_word() == "mod"
}
