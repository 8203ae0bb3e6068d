//! The front page: the README, with buttons and the table of modules.

use anyhow::Result;
use maud::{Markup, html};
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

use super::prose::Prose;
use super::{Site, copy_button, manual, status_badge, tick_box};
use crate::page::Page;

pub fn page(site: Site) -> Result<Page> {
    let readme = &site.sources.readme;
    let (buttons_at, table_at) = places(&readme.text);
    let mut page = Page::new("Start here", "index");
    let buttons = format!("\n{}", page.reserve_block(buttons(site)));
    let table = format!(
        "\n\n## Find a module\n\n{}",
        page.reserve_block(table(site))
    );
    let edits = vec![
        (buttons_at..buttons_at, buttons),
        (table_at..table_at, table),
    ];
    manual::adapt(site, readme, page, edits)
}

/// The end of the first paragraph, and of the section that has the first Rust example.
fn places(readme: &str) -> (usize, usize) {
    let mut events = manual::parser(readme).into_offset_iter();
    let first_paragraph = events.find(|(event, _)| *event == Event::End(TagEnd::Paragraph));
    let next_section = events
        .skip_while(|(event, _)| {
            !matches!(event, Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) if info.starts_with("rust"))
        })
        .find(|(event, _)| matches!(event, Event::Start(Tag::Heading { level, .. }) if *level <= HeadingLevel::H2));
    (
        first_paragraph.map_or(readme.len(), |(_, range)| range.end),
        next_section.map_or(readme.len(), |(_, range)| range.start),
    )
}

fn buttons(site: Site) -> Markup {
    let pocket = site.library.entries.iter().find(|e| e.name == "pocket");
    html! {
        p.row {
            @if let Some(pocket) = pocket { (copy_button(pocket, "primary", "Copy the pocket hash")) }
            a.button href="#find-a-module" { "Find a module" }
            a.button href="recipes.html" { "Recipes" }
            a.button href="api/polyroll/index.html" { "API reference" }
        }
    }
}

fn table(site: Site) -> Markup {
    let prose = Prose {
        library: site.library,
        to_root: "",
    };
    html! {
        p {
            "Copy a module and paste it below your solution, or tick several and copy them as one block. "
            "Modules are verified on Library Checker's " b { "official" } " cases or on "
            b { "generated" } " ones."
        }
        table.modules {
            thead { tr { th {} th { "I need to …" } th { "Module" } th { "Cost" } th { "Verified" } th { "Snippet" } } }
            tbody {
                @for entry in &site.library.entries {
                    @let page = format!("modules/{}.html", entry.name);
                    tr {
                        td.tick { (tick_box(entry)) }
                        td.task { label for={ "tick-" (entry.name) } { (prose.inline(&entry.docs.task)) } }
                        td.name { a.module-name href=(page) { (entry.name) } }
                        td.cost { (prose.inline(&entry.docs.cost)) }
                        td.state { a href={ (page) "#verification" } { (status_badge(site.evidence.status(entry.name))) } }
                        td.take { (copy_button(entry, "", "Copy")) }
                    }
                }
            }
        }
    }
}
