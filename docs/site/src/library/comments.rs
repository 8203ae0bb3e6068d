//! Takes doc comments apart.

use pulldown_cmark::{Event, HeadingLevel::H1, Parser, Tag};
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

/// Opens the paragraph `Use it to TASK: COST.`, which is a module's row on the front page.
const TASK_PREFIX: &str = "Use it to ";

/// A module's `//!` comment. Every field is Markdown.
pub struct ModuleDocs {
    pub summary: String,
    /// Completes "I need to".
    pub task: String,
    pub cost: String,
    /// The rest of what precedes the first heading: purpose and example.
    pub introduction: String,
    /// Each top-level heading with its text.
    pub sections: Vec<(String, String)>,
}

impl ModuleDocs {
    /// Without a task paragraph, the summary and the first cost in the `Cost` section stand in.
    pub fn parse(text: &str) -> Self {
        let mut summary = None;
        let mut task_and_cost = None;
        let mut introduction = String::new();
        let mut sections = Vec::<(String, String)>::new();
        for (tag, block) in blocks(text) {
            let line = block.trim().replace('\n', " ");
            let task = line.strip_prefix(TASK_PREFIX);
            let task = task.and_then(|task| task.trim_end_matches('.').rsplit_once(": "));
            match (tag, sections.last_mut(), task) {
                (Tag::Heading { level: H1, .. }, ..) => {
                    sections.push((line.trim_start_matches(['#', ' ']).into(), String::new()));
                }
                (_, Some((_, body)), _) => *body += block,
                (Tag::Paragraph, ..) if summary.is_none() => summary = Some(line),
                (Tag::Paragraph, _, Some((task, cost))) if task_and_cost.is_none() => {
                    task_and_cost = Some((task.to_owned(), cost.to_owned()));
                }
                _ => introduction += block,
            }
        }
        let summary = summary.unwrap_or_default();
        let (task, cost) = task_and_cost.unwrap_or_else(|| {
            let section = sections.iter().find(|(title, _)| title == "Cost");
            let cost = section.and_then(|(_, body)| split_cost(body).1);
            (summary.clone(), cost.unwrap_or_default())
        });
        Self {
            summary,
            task,
            cost,
            introduction,
            sections,
        }
    }
}

/// The top-level blocks, each with all the text up to the next one.
fn blocks(text: &str) -> Vec<(Tag<'_>, &str)> {
    let (mut starts, mut end) = (Vec::new(), 0);
    for (event, range) in Parser::new(text).into_offset_iter() {
        if let (Event::Start(tag), true) = (event, range.start >= end) {
            let line_start = text[..range.start].rfind('\n').map_or(0, |at| at + 1);
            starts.push((tag, line_start));
            end = range.end;
        }
    }
    let ends: Vec<_> = starts.iter().skip(1).map(|&(_, start)| start).collect();
    let blocks = starts.into_iter().zip(ends.into_iter().chain([text.len()]));
    let blocks = blocks.map(|((tag, start), end)| (tag, &text[start..end]));
    blocks.collect()
}

/// A file's `//!` comment. One that is pasted bare can have none, so its type's docs stand in.
pub fn header_text(file: &syn::File) -> String {
    match file.items.first() {
        Some(syn::Item::Struct(first)) if file.attrs.is_empty() => doc_text(&first.attrs),
        _ => doc_text(&file.attrs),
    }
}

/// The Markdown of the doc comments among `attributes`.
pub fn doc_text(attributes: &[Attribute]) -> String {
    let mut text = String::new();
    for attribute in attributes.iter().filter(|a| a.path().is_ident("doc")) {
        if let Meta::NameValue(pair) = &attribute.meta
            && let Expr::Lit(ExprLit { lit, .. }) = &pair.value
            && let Lit::Str(line) = lit
        {
            let line = line.value();
            text += line.strip_prefix(' ').unwrap_or(&line);
            text.push('\n');
        }
    }
    text
}

/// The first paragraph of an item's docs, on one line.
pub fn doc_summary(attributes: &[Attribute]) -> String {
    let text = doc_text(attributes);
    match blocks(&text).first() {
        Some((Tag::Paragraph, block)) => block.trim().replace('\n', " "),
        _ => String::new(),
    }
}

/// Finds the first cost with the rest of its clause, such as `amortised O(1) a symbol`. The text
/// loses it only where it follows "in", as in "The length, in O(1)."
pub fn split_cost(text: &str) -> (String, Option<String>) {
    let Some((start, end)) = find_cost(text) else {
        return (text.to_owned(), None);
    };
    let rest = match text[..start].strip_suffix(" in ") {
        Some(before) => format!("{}{}", before.trim_end_matches(','), &text[end..]),
        None => text.to_owned(),
    };
    (rest, Some(text[start..end].to_owned()))
}

fn find_cost(text: &str) -> Option<(usize, usize)> {
    let starts_word = |&at: &usize| !text[..at].ends_with(char::is_alphanumeric);
    let mut bounds = text.match_indices("O(").map(|(at, _)| at);
    let at = bounds.find(starts_word)?;
    let mut depth = 0;
    let (length, _) = text[at..].char_indices().find(|&(offset, character)| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        let mut following = text[at + offset..].chars().skip(1);
        depth == 0 && ".,:;".contains(character) && following.next().is_none_or(char::is_whitespace)
    })?;
    let qualifiers = ["amortised ", "expected ", "at most "];
    let before = qualifiers
        .into_iter()
        .fold(&text[..at], str::trim_end_matches);
    Some((before.len(), at + length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hidden_line_of_an_example_is_no_heading() {
        let docs = ModuleDocs::parse(
            "Sums.\n\nUse it to add: quickly,\ntoo: O(1).\n\n```\n# use x;\n```\n\n# Cost\n\nLow.\n",
        );
        assert_eq!(docs.summary, "Sums.");
        assert_eq!((&*docs.task, &*docs.cost), ("add: quickly, too", "O(1)"));
        assert_eq!(docs.introduction, "```\n# use x;\n```\n\n");
        assert_eq!(docs.sections, [("Cost".into(), "Low.\n".into())]);
    }

    #[test]
    fn the_summary_stands_in_for_a_missing_task() {
        let docs = ModuleDocs::parse("Sums.\n\n# Cost\n\nAbout O(n log(n)). Or O(1).\n");
        assert_eq!((&*docs.task, &*docs.cost), ("Sums.", "O(n log(n))"));
    }

    #[test]
    fn a_cost_keeps_its_unit() {
        for (text, rest, cost) in [
            ("Adds, in amortised O(1).", "Adds.", Some("amortised O(1)")),
            (
                "Adds in O(a, b) steps: 1.",
                "Adds: 1.",
                Some("O(a, b) steps"),
            ),
            ("O(n) for 1.5 n.", "O(n) for 1.5 n.", Some("O(n) for 1.5 n")),
            ("Calls IO(x).", "Calls IO(x).", None),
            ("Open O(n", "Open O(n", None),
        ] {
            assert_eq!(split_cost(text), (rest.into(), cost.map(Into::into)));
        }
    }
}
