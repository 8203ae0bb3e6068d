//! Expands macro calls that stand in the place of items, to learn what they define.
//!
//! The bundle holds the call, never the expansion. Pruning assumes that a call which cannot be
//! expanded may define any name.

use std::ops::Range;

use super::collect::Place;
use super::macro_rules::Matching::{Certain, Likely};
use super::{MACROS, NodeId, NodeKind, Path, Program, UNRESOLVED_CALL, ZonedTokens, macro_rules};
use crate::cfg;
use crate::locate::CrateId;
use crate::syntax::extent::{can_leave_macro, item_end};
use crate::syntax::limits::check_nesting;

use crate::syntax::{Kind, Token, Tokens};

/// rustc's default `recursion_limit`.
const MAX_DEPTH: usize = 128;
/// How many tokens one call in the source may expand to, and how many all calls together.
const CALL_BUDGET: usize = 150_000;
const TOTAL_BUDGET: usize = 3_000_000;
/// How many tokens `expand_exactly` may use in all. It *follows* the calls inside items, only to learn
/// which rules of a macro they match.
const FOLLOWING_BUDGET: usize = 100_000;
/// The tokens that each expansion is charged on top of its own.
const OVERHEAD: usize = 50;

impl<'a> Program<'a> {
    pub(super) fn expand_all(&mut self, calls: Vec<NodeId>) {
        let Some(krate) = calls.first().map(|&call| self.nodes[call].krate) else {
            return;
        };
        // A call may come before the one that defines or imports its macro.
        let mut postponed = Vec::new();
        self.expand_each(calls, 0, &mut postponed);
        self.forget_failures(krate);
        let is_unresolved = |&call: &NodeId| self.nodes[call].kind == UNRESOLVED_CALL;
        let (postponed, mut failed) = postponed.into_iter().partition(is_unresolved);
        self.expand_each(postponed, 0, &mut failed);
        self.forget_failures(krate);
        for call in failed {
            let written = self.nodes[call].made_by.unwrap_or(call);
            let unexpanded = &mut self.scopes[self.nodes[call].scope].unexpanded;
            if unexpanded.last() != Some(&written) {
                unexpanded.push(written);
            }
        }
    }

    fn expand_each(&mut self, calls: Vec<NodeId>, depth: usize, failed: &mut Vec<NodeId>) {
        for call in calls {
            if self.nodes[call].made_by.is_none() {
                self.budget_end = TOTAL_BUDGET.min(self.expanded_tokens + CALL_BUDGET);
            }
            match self.expand(call, depth) {
                Some(inner) => self.expand_each(inner, depth + 1, failed),
                None => failed.push(call),
            }
        }
    }

    /// Expands `call` and records its items. Returns the calls in the expansion; `None` if it
    /// failed.
    fn expand(&mut self, call: NodeId, depth: usize) -> Option<Vec<NodeId>> {
        let node = &self.nodes[call];
        let (written, scope, made_by) = (node.code.tokens, node.scope, node.made_by.or(Some(call)));
        let start = written.after_attributes(node.range.start);
        let bang = written.find_in(start..node.range.end, &["!"])?;
        let segments = (start..bang).filter_map(|index| written.name(index));
        let path = Path::new(&written[start], segments.collect());
        let found = self.resolve(&path, scope, MACROS);
        self.nodes[call].kind = NodeKind::Call {
            is_macro_rules: found.nodes().next().is_some(),
        };
        let definition = self.definition_in_force(call, found.nodes().collect())?;
        let budget = self.budget_end.checked_sub(self.expanded_tokens);
        let budget = budget.filter(|_| depth < MAX_DEPTH)?;

        let arguments = &written[bang + 1..written.skip(bang + 1)];
        let expansion = macro_rules::expand(&self.nodes[definition], arguments, budget, Likely);
        let size = expansion
            .as_ref()
            .map_or(arguments.len() - 1, |(_, tokens)| tokens.len());
        self.expanded_tokens += OVERHEAD + size;
        let mut tokens = complete(expansion?.1, written[start])?;
        tokens.iter_mut().for_each(|token| token.verbatim = false);
        let config = &self.crates[self.nodes[call].krate].config;
        let code = self.store(&cfg::resolve(tokens, config, self.arena));

        self.nodes[call].kind = NodeKind::Expanded {
            needs: found.via.into_iter().chain([definition]).collect(),
        };
        let place = Place {
            code,
            scope,
            parent: Some(call),
            made_by,
        };
        Some(self.collect_items(0, place))
    }

    /// Expands the call whose arguments open at `open`. Returns the rule that matched
    /// and the expansion, or `None` if rustc might choose another rule.
    pub fn expand_exactly(
        &mut self,
        definition: NodeId,
        call: ZonedTokens<'a>,
        open: usize,
    ) -> Option<(Range<usize>, ZonedTokens<'a>)> {
        let arguments = &call.tokens[open..call.tokens.skip(open)];
        self.followed_tokens += OVERHEAD + arguments.len();
        let budget = FOLLOWING_BUDGET.checked_sub(self.followed_tokens)?;
        // rustc matches a doc comment as an attribute, and this lexer skips it. Only the solution's
        // doc comments matter, since no others reach the bundle.
        const DOCS: [&str; 4] = ["///", "//!", "/**", "/*!"];
        let has_doc =
            |token: &Token| token.verbatim && DOCS.iter().any(|doc| token.lead.contains(doc));
        if arguments[1..].iter().any(has_doc) {
            return None;
        }
        let (rule, tokens) =
            macro_rules::expand(&self.nodes[definition], arguments, budget, Certain)?;
        self.followed_tokens += tokens.len();
        Some((rule, self.store(&complete(tokens, arguments[0])?)))
    }

    /// The tokens in a macro's body that expand to `member`, or to an impl, if cutting them
    /// removes nothing else.
    pub fn text_in_macro(&self, member: NodeId) -> Option<(CrateId, Range<usize>)> {
        let node = &self.nodes[member];
        let indices = [node.range.start, node.generics? - 1, node.range.end - 1];
        let [first, ident, last] = indices.map(|index| node.code.tokens[index]);
        let krate = first.krate as CrateId;
        let ZonedTokens { tokens, zones } = self.unit(krate).code;
        let [start, name_index, last_index] =
            [first, ident, last].map(|token| token.position as usize);
        let is_whole = [ident, last].iter().all(|token| token.krate == first.krate)
            && (start..last_index).contains(&name_index)
            && tokens.name(name_index).unwrap_or_default() == node.name
            && item_end(tokens, start) == Some(last_index + 1)
            && matches!(tokens.behind(start, 1), "{" | "}" | ";");
        if !is_whole
            || !zones[start].body
            || zones[start].in_non_std_macro
            || tokens[start].verbatim
        {
            return None;
        }
        can_leave_macro(tokens, zones, start..last_index + 1)
            .then_some((krate, start..last_index + 1))
    }

    /// Of several macros with one name, the last one before the call. `None` if it is under a
    /// `cfg`.
    fn definition_in_force(&self, call: NodeId, candidates: Vec<NodeId>) -> Option<NodeId> {
        if let [only] = candidates[..] {
            return Some(only);
        }
        let nodes = &self.nodes;
        let position = |node: NodeId| nodes[nodes[node].made_by.unwrap_or(node)].range.start;
        let is_earlier = |&node: &NodeId| {
            nodes[node].krate == nodes[call].krate && position(node) <= position(call)
        };
        let earlier = candidates.into_iter().filter(is_earlier);
        let last = earlier.max_by_key(|&node| position(node))?;
        (!self.nodes[last].conditional).then_some(last)
    }
}

/// Appends the `End` token to an expansion. `None` if the expansion is unbalanced or too deep.
fn complete<'a>(mut tokens: Vec<Token<'a>>, call: Token<'a>) -> Option<Vec<Token<'a>>> {
    tokens.push(call.with(Kind::End, ""));
    let is_visible = |token: &Token| !token.text.is_empty() || token.kind == Kind::End;
    let visible: Vec<_> = tokens.iter().copied().filter(is_visible).collect();
    check_nesting(&visible).ok()?;
    Some(tokens)
}
