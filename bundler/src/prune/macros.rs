//! Finds which rules of a macro its calls can match, so that the other rules can be cut.
//!
//! Each call is expanded, with the calls that it leads to, and the rules that match stay. If the
//! arguments are unknown, or rustc might match another rule, a looser test applies: a rule stays
//! once each word of its pattern has occurred in some reached call.

use std::ops::Range;

use super::{Event, Pruner, Pruning, Task};
use crate::index::{MACROS, Mention, NodeId, NodeKind, PathMention, Role, ScopeId, ZonedTokens};
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Kind, Token, Tokens};

/// How far the macro calls in a piece of code show which rules they match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Calls {
    /// The arguments are as rustc will see them.
    Exact,
    /// The arguments may be anything, as when they hold another macro's parameters.
    Unknown,
    /// The code is the body of a rule, and its calls are followed in each expansion instead.
    Followed,
}

/// A rule of a macro, whose names are to be resolved as for a call in `scope`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct RuleUse {
    pub definition: NodeId,
    pub rule: Range<usize>,
    pub scope: ScopeId,
    pub calls: Calls,
}

#[derive(Clone)]
pub(super) struct Call<'a> {
    definition: NodeId,
    code: ZonedTokens<'a>,
    /// The bracket that opens the arguments.
    open: usize,
    scope: ScopeId,
}

impl<'a> Pruner<'a, '_> {
    /// Keeps the rules that `mention`, which names the macro `definition` in `code`, may need.
    pub(super) fn use_macro(
        &mut self,
        definition: NodeId,
        mention: &PathMention<'a>,
        code: ZonedTokens<'a>,
        calls: Calls,
    ) {
        let (name, scope) = (mention.range.end - 1, mention.scope);
        // Inside another macro, the arguments may change before this macro sees them.
        let is_exact = calls == Calls::Exact
            && code.tokens.is_macro_call(name)
            && !code.zones[name].body
            && !code.zones[name].in_non_std_macro;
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
        node.is_verbatim() || node.made_by.is_some() || self.pruning == Pruning::Off
    }

    /// Applies the looser test to each rule, for a call whose arguments are unknown.
    pub(super) fn call_macro(&mut self, definition: NodeId, scope: ScopeId) {
        for rule in self.program.nodes[definition].rules() {
            self.use_rule(definition, rule, scope, Calls::Unknown);
        }
    }

    fn use_rule(&mut self, definition: NodeId, rule: Range<usize>, scope: ScopeId, calls: Calls) {
        for scope in [scope, self.program.nodes[definition].scope] {
            // A block in a rule gets a new scope each time that the rule is scanned. Using its
            // module instead keeps a recursive macro from being scanned for ever.
            let scope = match self.in_macro {
                true => self.program.module_scope(scope),
                false => scope,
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
        let (definition, scope) = (call.definition, call.scope);
        let expanded = self
            .program
            .expand_exactly(definition, call.code, call.open);
        let Some((rule, code)) = expanded else {
            return self.call_macro(definition, scope);
        };
        self.use_rule(definition, rule, scope, Calls::Followed);
        for mention in self.program.mentions(code, 0..code.tokens.len(), scope) {
            if let Mention::Path(path) = mention
                && path.role == Role::MacroCall
                && !self.follow_inner_call(definition, &path, code)
            {
                self.call_macro(definition, scope);
            }
        }
    }

    /// Follows a call in an expansion of `outer`. Returns whether its macro is known.
    fn follow_inner_call(
        &mut self,
        outer: NodeId,
        call: &PathMention<'a>,
        code: ZonedTokens<'a>,
    ) -> bool {
        let mut found = self.program.resolve(&call.path, call.scope, MACROS);
        let home = self.program.nodes[outer].scope;
        found.merge(self.program.resolve(&call.path, home, MACROS));
        for node in found.nodes() {
            if matches!(self.program.nodes[node].kind, NodeKind::Macro { .. }) {
                self.keep_found(&found);
                self.use_macro(node, call, code, Calls::Exact);
            }
        }
        found.is_certain || is_std_macro(code.tokens.text(call.range.end - 1))
    }

    /// Keeps the rule and returns true, unless it must first wait for a word of its pattern.
    pub(super) fn keep_rule(&mut self, used: &RuleUse) -> bool {
        let code = self.program.nodes[used.definition].code;
        if used.calls == Calls::Unknown && !self.keeps_all_rules(used.definition) {
            let words = required_words(code.tokens, used.rule.start);
            let mut events = words.into_iter().map(Event::Word);
            if let Some(event) = events.find(|&event| !self.has_happened(event)) {
                self.when(event, Task::ScanRule(used.clone()));
                return false;
            }
        }
        self.reached
            .rules
            .insert((used.definition, used.rule.start));
        self.announce_words(code, used.rule.clone());
        self.note_parameter_paths(code, used.rule.clone());
        true
    }

    /// Announces each word in `range` that a macro may be given.
    pub(super) fn announce_words(&mut self, code: ZonedTokens<'a>, range: Range<usize>) {
        for index in range {
            let (token, zone) = (code.tokens[index], code.zones[index]);
            if token.kind == Kind::Ident && (zone.arguments || zone.body) && !zone.matcher {
                self.announce(Event::Word(token.text.trim_start_matches("r#")));
            }
        }
    }

    pub(super) fn note_parameter_paths(&mut self, code: ZonedTokens<'a>, mut range: Range<usize>) {
        let tokens = code.tokens;
        let begins_path =
            |index| tokens.behind(index, 1) == "use" || tokens.text(index + 2) == "::";
        if range.any(|index| tokens.is_parameter(index) && begins_path(index)) {
            self.announce(Event::ParameterPath);
        }
    }
}

/// The words that a call must hold to match the pattern which opens at `start`.
fn required_words<'a>(tokens: &[Token<'a>], start: usize) -> Vec<&'a str> {
    let (mut words, mut index) = (Vec::new(), start + 1);
    while index < tokens.partner(start) {
        let text = tokens.text(index);
        // A doc comment matches the word `doc` without spelling it.
        if tokens.kind(index) == Kind::Ident && text != "doc" {
            words.push(text.trim_start_matches("r#"));
        }
        index = match text {
            // A repetition and its separator may be absent.
            "$" if tokens.text(index + 1) == "(" => tokens.skip(index + 1) + 1,
            "$" => index + 4,
            _ => index + 1,
        };
    }
    words
}
