//! Which rules of a macro its calls can match.
//!
//! A call is expanded, with the calls that it leads to, and only the rules that match stay. Where
//! rustc might choose otherwise, or the arguments are not known, every rule stays whose words occur
//! in some reached call.

use std::ops::Range;

use super::scan::Context;
use super::{Event, Pruner, Pruning, Task, rules};
use crate::index::{Code, MACROS, Mention, NodeId, NodeKind, PathMention, Role, ScopeId};
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Kind, Tokens};

/// What the macro calls in a piece of code say about their rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Calls {
    /// Their arguments are as rustc will see them.
    Exact,
    Unknown,
    /// Nothing: this is a rule whose expansions are followed.
    Followed,
}

/// A rule, to be read as if at a call in `scope`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct RuleUse {
    definition: NodeId,
    rule: Range<usize>,
    scope: ScopeId,
    calls: Calls,
}

#[derive(Clone)]
pub(super) struct Call<'a> {
    definition: NodeId,
    code: Code<'a>,
    /// The bracket that opens the arguments.
    open: usize,
    scope: ScopeId,
}

impl<'a> Pruner<'a, '_> {
    /// `mention` names the macro `definition`, in `code`.
    pub(super) fn use_macro(
        &mut self,
        definition: NodeId,
        mention: &PathMention<'a>,
        code: Code<'a>,
        calls: Calls,
    ) {
        let (name, scope) = (mention.range.end - 1, mention.scope);
        // Another macro may change the arguments first.
        let is_exact = calls == Calls::Exact
            && code.tokens.is_macro_call(name)
            && !code.zones[name].body
            && !code.zones[name].custom;
        if is_exact && !self.keeps_all_rules(definition) {
            self.tasks.push(Task::Expand(Call {
                definition,
                code,
                open: name + 2,
                scope,
            }));
        } else if calls != Calls::Followed || mention.role != Role::MacroCall {
            self.call_macro(definition, scope);
        }
    }

    fn keeps_all_rules(&self, definition: NodeId) -> bool {
        let node = &self.program.nodes[definition];
        node.is_typed() || node.made_by.is_some() || self.pruning == Pruning::Off
    }

    /// A call whose arguments are not known.
    pub(super) fn call_macro(&mut self, definition: NodeId, scope: ScopeId) {
        for rule in rules::rules_of(&self.program.nodes[definition]) {
            self.use_rule(definition, rule, scope, Calls::Unknown);
        }
    }

    fn use_rule(&mut self, definition: NodeId, rule: Range<usize>, scope: ScopeId, calls: Calls) {
        for scope in [scope, self.program.nodes[definition].scope] {
            // Blocks that declare something are new at each reading; their module bounds the work.
            let scope = if self.in_macro {
                self.program.module_scope(scope)
            } else {
                scope
            };
            let rule = RuleUse {
                definition,
                rule: rule.clone(),
                scope,
                calls,
            };
            if self.seen_rules.insert(rule.clone()) {
                self.tasks.push(Task::ScanRule(rule));
            }
        }
    }

    pub(super) fn expand(&mut self, call: Call<'a>) {
        let Call {
            definition,
            code,
            open,
            scope,
        } = call;
        let Some((start, expansion)) = self.program.expand_exactly(definition, code, open) else {
            return self.call_macro(definition, scope);
        };
        let mut rules = rules::rules_of(&self.program.nodes[definition]).into_iter();
        if let Some(rule) = rules.find(|rule| rule.start == start) {
            self.use_rule(definition, rule, scope, Calls::Followed);
        }
        for mention in self
            .program
            .mentions(expansion, 0..expansion.tokens.len(), scope)
        {
            if let Mention::Path(
                mention @ PathMention {
                    role: Role::MacroCall,
                    ..
                },
            ) = mention
                && !self.follow_inner_call(definition, &mention, expansion)
            {
                self.call_macro(definition, scope);
            }
        }
    }

    /// Follows a call in an expansion of `outer`. Returns whether its macro is known.
    fn follow_inner_call(&mut self, outer: NodeId, call: &PathMention<'a>, code: Code<'a>) -> bool {
        let mut found = self.program.resolve(&call.path, call.scope, MACROS);
        let home = self.program.nodes[outer].scope;
        found.merge(self.program.resolve(&call.path, home, MACROS));
        for node in found.nodes() {
            if matches!(self.program.nodes[node].kind, NodeKind::Macro { .. }) {
                self.keep_found(&found);
                self.use_macro(node, call, code, Calls::Exact);
            }
        }
        found.firm || is_std_macro(code.tokens.text(call.range.end - 1))
    }

    pub(super) fn scan_rule(&mut self, used: RuleUse) {
        let RuleUse {
            definition,
            rule,
            scope,
            calls,
        } = used.clone();
        let node = &self.program.nodes[definition];
        let code = node.code;
        if calls == Calls::Unknown && !self.keeps_all_rules(definition) {
            let mut words = rules::required_words(node, rule.start)
                .into_iter()
                .map(Event::Word);
            if let Some(word) = words.find(|&word| !self.has_happened(word)) {
                self.when(word, Task::ScanRule(used));
                return;
            }
        }
        self.reached.rules.insert((definition, rule.start));
        self.announce_words(code, rule.clone());
        self.note_parameter_paths(code, rule.clone());
        (self.current, self.here) = (definition, self.program.scopes[scope].module);
        self.in_macro = true;
        self.follow_all(rule, scope, &Context::bare(code, calls));
        self.in_macro = false;
    }

    pub(super) fn announce_words(&mut self, code: Code<'a>, range: Range<usize>) {
        for index in range {
            let (token, zone) = (code.tokens[index], code.zones[index]);
            if token.kind == Kind::Ident && (zone.arguments || zone.body) && !zone.matcher {
                self.announce(Event::Word(token.text.trim_start_matches("r#")));
            }
        }
    }

    pub(super) fn note_parameter_paths(&mut self, code: Code<'a>, mut range: Range<usize>) {
        let tokens = code.tokens;
        let begins_path =
            |index| tokens.behind(index, 1) == "use" || tokens.text(index + 2) == "::";
        if range.any(|index| tokens.is_parameter(index) && begins_path(index)) {
            self.announce(Event::ParameterPath);
        }
    }
}
