//! The list of the project's solutions, and a page for each.

use maud::html;

use super::{Site, commas, kibibytes, module_link, runs, rust_source};
use crate::evidence::Record;
use crate::page::Page;

pub fn page(site: Site) -> Page {
    let records: Vec<_> = site.evidence.records.iter().collect();
    let mut page = Page::new("Solutions", "solutions/index");
    page.heading(1, "Solutions");
    page.verbatim(html! {
        p {
            "Each solution is bundled, compiled and judged as a submission would be. "
            "A row gives the slowest time and the peak memory, and opens into its cases."
        }
        (runs::list(&records))
    });
    page.children = records.iter().map(|r| solution_page(site, r)).collect();
    page
}

fn solution_page(site: Site, record: &Record) -> Page {
    let solution = record.solution;
    let mut page = Page::new(solution.stem(), &format!("solutions/{}", solution.stem()));
    page.heading(1, &solution.name);
    page.heading(2, "Problem");
    page.searchable(html! { p { (solution.statement) } });
    page.verbatim(html! {
        p {
            @match &solution.problem_url {
                Some(url) => { "The full statement is " a href=(url) { "on Library Checker" } "." }
                None => { "This is one of " a href="../problems.html" { "the project's own problems" } "." }
            }
        }
    });

    page.heading(2, "Source");
    let names = site.library.entries.iter().map(|entry| entry.name);
    let used = names.filter(|name| solution.bundle.modules.iter().any(|m| m == name));
    page.verbatim(html! {
        (rust_source(&solution.text))
        p { "Its bundle is " (kibibytes(solution.bundle.bytes)) ", with code from " (commas(used.map(module_link))) "." }
    });
    page.heading(2, "Results");
    page.verbatim(runs::list(&[record]));
    page
}
