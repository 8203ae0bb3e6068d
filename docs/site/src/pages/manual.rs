//! Adapts Markdown that was written for the repository: its links, formulas and widgets.

use std::ops::Range;

use anyhow::{Context, Result, anyhow, bail, ensure};
use maud::{Markup, PreEscaped, html};
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage, push_mathml};

use super::{Site, chart, widgets};
use crate::links::{is_external, resolve};
use crate::page::Page;
use crate::sources::Document;

/// The page whose table of floors is drawn as a chart.
const BENCHMARKS: &str = "docs/performance.md";

/// A range of the source and the Markdown that replaces it.
pub type Edit = (Range<usize>, String);

pub fn parser(text: &str) -> Parser<'_> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_FOOTNOTES;
    Parser::new_ext(text, options)
}

pub fn page(site: Site, document: &Document) -> Result<Page> {
    let mut page = Page::new(&title(document), document.stem());
    let mut edits = Vec::new();
    if document.path == BENCHMARKS {
        let (at, chart) = chart::of_floors(&document.text).context(BENCHMARKS)?;
        edits.push((at..at, page.reserve_block(chart)));
    }
    adapt(site, document, page, edits)
}

/// Gives `page` the text of `document`, with `edits` and those that every page needs.
pub fn adapt(
    site: Site,
    document: &Document,
    mut page: Page,
    mut edits: Vec<Edit>,
) -> Result<Page> {
    let text = &document.text;
    let mut events = parser(text).into_offset_iter();
    while let Some((event, range)) = events.next() {
        let line = text[..range.start].matches('\n').count() + 1;
        let edit = match event {
            Event::InlineMath(tex) => formula(&tex, DisplayMode::Inline)
                .map(|html| Some((range, page.reserve_inline(html)))),
            Event::DisplayMath(tex) => formula(&tex, DisplayMode::Block).map(|html| {
                Some((
                    range,
                    page.reserve_inline(html! { span.formula { (html) } }),
                ))
            }),
            Event::Html(comment) => widgets::named_in(&comment)
                .map(|widget| widget.map(|html| (range, page.reserve_block(html)))),
            Event::Start(Tag::Link {
                link_type,
                dest_url,
                id,
                ..
            }) if link_type != LinkType::Email && !is_external(&dest_url) => {
                let definition = events.reference_definitions().get(&id);
                let definition = definition.map(|definition| definition.span.clone());
                relink(site, document, &dest_url, range, definition).map(|found| {
                    edits.extend(found);
                    None
                })
            }
            _ => Ok(None),
        };
        edits.extend(edit.with_context(|| format!("{}, line {line}", document.path))?);
    }

    edits.sort_by_key(|(range, _)| (range.start, range.end));
    // Several links may share one definition.
    edits.dedup();
    page.markdown.clone_from(text);
    for (range, replacement) in edits.into_iter().rev() {
        page.markdown.replace_range(range, &replacement);
    }
    Ok(page)
}

/// Points a relative link at the page for its file. A link to a file that has no page keeps only
/// its label, since the site does not know where the repository is hosted.
fn relink(
    site: Site,
    document: &Document,
    url: &str,
    link: Range<usize>,
    definition: Option<Range<usize>>,
) -> Result<Vec<Edit>> {
    let text = &document.text;
    let (file, fragment) = resolve(&document.path, url)
        .with_context(|| format!("the link to {url} must be relative, within the repository"))?;
    let Some(page) = page_for(site, &file) else {
        let exists = site.sources.checkout.join(&file).exists();
        ensure!(exists, "the link to {url} is dead: there is no {file}");
        let label = &text[link.clone()];
        let label_end = label.rfind("](").or_else(|| label.rfind("]["));
        let label_end = label_end.map_or(link.end - 1, |at| link.start + at);
        let brackets = [link.start..link.start + 1, label_end..link.end];
        return Ok(brackets.map(|range| (range, String::new())).into());
    };
    // Line anchors of a source file mean nothing on its page.
    let fragment = if file.ends_with(".md") { fragment } else { "" };
    let written = definition.unwrap_or(link);
    let Some(at) = text[written.clone()].rfind(url) else {
        bail!("write the link to {url} without escapes");
    };
    let start = written.start + at;
    Ok(vec![(start..start + url.len(), page + fragment)])
}

/// The address, from the site's root, of the page that shows a file of the repository.
fn page_for(site: Site, file: &str) -> Option<String> {
    let Site {
        sources, library, ..
    } = site;
    if file == sources.readme.path {
        return Some("index.html".into());
    }
    if let Some(document) = sources.manual.iter().find(|page| page.path == file) {
        return Some(format!("{}.html", document.stem()));
    }
    if file == "verify/solutions" {
        return Some("solutions/index.html".into());
    }
    if let Some(name) = file.strip_prefix("verify/solutions/") {
        let solution = sources.solutions.iter().find(|s| s.name == name)?;
        return Some(format!("solutions/{}.html", solution.stem()));
    }
    let module = file.strip_prefix("library/src/")?.strip_suffix(".rs")?;
    let module = module.trim_start_matches("support/");
    Some(format!("modules/{}.html", library.page_of(module)?))
}

fn formula(tex: &str, display_mode: DisplayMode) -> Result<Markup> {
    let storage = Storage::new();
    let events = pulldown_latex::Parser::new(tex, &storage).collect::<Result<Vec<_>, _>>();
    let events = events.map_err(|error| anyhow!("cannot render the formula `{tex}`: {error}"))?;
    let config = RenderConfig {
        display_mode,
        ..RenderConfig::default()
    };
    let mut mathml = String::new();
    let events = events.into_iter().map(Ok::<_, std::fmt::Error>);
    push_mathml(&mut mathml, events, config)?;
    Ok(PreEscaped(mark_letters(&mathml)))
}

/// Gives one-letter variables a class, so that the style sheet can slant them and leave `mod` upright.
fn mark_letters(mathml: &str) -> String {
    let mut pieces = mathml.split("<mi>");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |marked, piece| {
        let is_letter = piece.chars().nth(1) == Some('<');
        marked
            + if is_letter {
                "<mi class=\"letter\">"
            } else {
                "<mi>"
            }
            + piece
    })
}

/// The text of the first heading, else the file's name.
fn title(document: &Document) -> String {
    let heading = parser(&document.text)
        .skip_while(|event| !matches!(event, Event::Start(Tag::Heading { .. })))
        .take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    match plain_text(heading) {
        text if text.is_empty() => document.stem().to_owned(),
        text => text,
    }
}

pub fn plain_text<'t>(events: impl Iterator<Item = Event<'t>>) -> String {
    let words = events.filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(text.into_string()),
        _ => None,
    });
    words.collect()
}
