//! The page of one module.

use maud::{Markup, html};

use super::prose::Prose;
use super::{Site, commas, copy_button, module_link, runs, rust_source, status_badge, tick_box};
use crate::evidence::Status;
use crate::library::{Entry, Item, split_cost};
use crate::page::Page;

/// Traits that tell a reader nothing new.
const ROUTINE_TRAITS: [&str; 4] = ["Clone", "Debug", "PartialEq", "PartialOrd"];

pub fn page(site: Site, entry: &Entry) -> Page {
    let prose = Prose {
        library: site.library,
        to_root: "../",
    };
    let docs = &entry.docs;
    let mut page = Page::new(entry.name, &format!("modules/{}", entry.name));
    page.heading(1, entry.name);
    page.searchable(html! { p.summary { (prose.inline(&docs.summary)) } });
    page.verbatim(copy_card(site, entry));
    page.searchable(html! {
        @if docs.task != docs.summary { p { "Use it to " (prose.inline(&docs.task)) "." } }
        (prose.blocks(&docs.introduction))
    });

    page.heading(2, "Operations");
    for item in &entry.items {
        page.heading(3, &item.name);
        page.searchable(operations(prose, item));
    }
    for (title, body) in &docs.sections {
        page.heading(2, title);
        page.searchable(prose.blocks(body));
        if body.contains("ε(") && title.starts_with("Collision") {
            page.verbatim(html! {
                p.muted { "The guide " a href="../guide.html#collision-bounds" { "explains ε and computes it" } " for your sizes." }
            });
        }
    }

    page.heading(2, "Verification");
    page.verbatim(verification(site, entry));
    page.heading(2, "Dependencies");
    page.verbatim(dependencies(site, entry));
    page.heading(2, "Source");
    page.verbatim(html! {
        @for file in &entry.files {
            details.source open[entry.needs.is_empty()] {
                summary {
                    span.module-name { (file.name) ".rs" } " "
                    span.muted { (file.source.lines().count()) " lines" }
                }
                (rust_source(file.source))
            }
        }
    });
    page
}

fn copy_card(site: Site, entry: &Entry) -> Markup {
    let first_item = entry.items.first();
    let api = first_item.map_or("api/polyroll/index.html", |item| &item.url);
    html! {
        div.card {
            div.row {
                (copy_button(entry, "primary", "Copy snippet"))
                a.state href="#verification" { (status_badge(site.evidence.status(entry.name))) }
                a.api href={ "../" (api) } { "API reference" }
            }
            p.muted {
                "Paste it below your solution."
                @if !entry.needs.is_empty() {
                    " For a smaller file, " a href="../bundler.html" { "the bundler" } " keeps only what you call."
                }
            }
            @if let Some(warning) = &entry.size_warning {
                p.poor { "Use " a href="../bundler.html" { "the bundler" } ": " (warning) "." }
            }
            details {
                summary { "Need several modules? Tick them and copy one block" }
                div.ticks {
                    @for other in &site.library.entries {
                        label { (tick_box(other)) " " (other.name) }
                    }
                }
            }
        }
    }
}

fn operations(prose: Prose, item: &Item) -> Markup {
    let notable = |name: &&String| !ROUTINE_TRAITS.contains(&name.as_str());
    let traits: Vec<_> = item.traits.iter().filter(notable).collect();
    html! {
        p {
            (prose.inline(&item.summary)) " "
            @if !traits.is_empty() {
                "Its traits include " (commas(traits.iter().map(|name| html! { code { (name) } }))) ". "
            }
            a href={ "../" (item.url) } aria-label={ "API reference of " (item.name) } { "API →" }
        }
        @if !item.operations.is_empty() {
            table.operations {
                thead { tr { th { "Operation" } th { "Cost" } } }
                tbody {
                    @for operation in &item.operations {
                        @let (summary, cost) = split_cost(&operation.summary);
                        tr {
                            td colspan=[cost.is_none().then_some(2)] {
                                div.signature {
                                    a href={ "../" (operation.url) } { (operation.name) }
                                    code { (operation.signature) }
                                }
                                p { (prose.inline(&summary)) }
                            }
                            @if let Some(cost) = cost { td.cost { (prose.inline(&cost)) } }
                        }
                    }
                }
            }
        }
    }
}

fn verification(site: Site, entry: &Entry) -> Markup {
    let records = site.evidence.containing(entry.name);
    let finding = match site.evidence.status(entry.name) {
        _ if records.is_empty() => "No solution's bundle contains this module.",
        Status::NotVerified if site.sources.report.is_none() => {
            "This site was built without the verifier's report."
        }
        Status::NotVerified => "The verifier's report has no accepted run of a problem's cases.",
        Status::Generated => "Accepted on the project's generated cases.",
        Status::Official => "Accepted on Library Checker's official cases.",
        Status::OutOfDate => "A bundle has changed since the verifier ran it.",
        Status::Failing => "A solution was not accepted.",
    };
    html! {
        p {
            (finding)
            @if !records.is_empty() { " These solutions' bundles contain the module:" }
        }
        (runs::list(&records))
    }
}

fn dependencies(site: Site, entry: &Entry) -> Markup {
    let needs = |internal| entry.needs.iter().filter(move |m| m.internal == internal);
    let modules = needs(false).map(|module| module_link(&module.name));
    let support = needs(true).map(|file| {
        html! { a href={ "../api/src/polyroll/support/" (file.name) ".rs.html" } { (file.name) } }
    });
    let entries = site.library.entries.iter();
    let users = entries.filter(|other| other.needs_file(entry.name));
    let rows: [(&str, Vec<Markup>); 3] = [
        ("Needs", modules.collect()),
        ("Support files", support.collect()),
        ("Needed by", users.map(|u| module_link(u.name)).collect()),
    ];
    html! {
        p { "The snippet includes all that it needs." }
        dl.relations {
            @for (label, links) in rows {
                dt { (label) }
                dd { @if links.is_empty() { "none" } @else { (commas(links)) } }
            }
        }
    }
}
