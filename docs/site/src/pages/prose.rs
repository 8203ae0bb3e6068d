//! Renders the Markdown of doc comments. HTML in it stays text.

use maud::{Markup, PreEscaped, html};
use pulldown_cmark::{
    BrokenLink, CodeBlockKind, CowStr, Event, Options, Parser, Tag, TagEnd, html::push_html,
};

use crate::library::Library;

/// A renderer for the doc comments on one page.
#[derive(Clone, Copy)]
pub struct Prose<'a> {
    pub library: &'a Library<'a>,
    /// The way from the page to the site's root, such as `../`.
    pub to_root: &'a str,
}

impl Prose<'_> {
    pub fn blocks(self, markdown: &str) -> Markup {
        render(self.events(markdown))
    }

    /// One paragraph, without its `<p>`.
    pub fn inline(self, markdown: &str) -> Markup {
        render(self.events(markdown).filter(|event| {
            !matches!(
                event,
                Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph)
            )
        }))
    }

    fn events<'t>(self, markdown: &'t str) -> impl Iterator<Item = Event<'t>> {
        // rustdoc takes [`Name`] for a link to that item.
        let item_link = |link: BrokenLink<'t>| {
            let path = link.reference.strip_prefix('`')?.strip_suffix('`')?;
            Some((path.to_owned().into(), "".into()))
        };
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
        let mut link_is_kept = false;
        let parser = Parser::new_with_broken_link_callback(markdown, options, Some(item_link));
        parser.filter_map(move |mut event| {
            match &mut event {
                Event::Html(text) | Event::InlineHtml(text) => event = Event::Text(text.clone()),
                Event::Start(Tag::CodeBlock(kind)) if is_rust(kind) => {
                    *kind = CodeBlockKind::Fenced("rust".into());
                }
                Event::Start(Tag::Link { dest_url, .. }) => {
                    let url = self.link_target(dest_url);
                    link_is_kept = url.is_some();
                    *dest_url = url?;
                }
                Event::End(TagEnd::Link) if !link_is_kept => return None,
                _ => {}
            }
            Some(event)
        })
    }

    fn link_target(self, written: &str) -> Option<CowStr<'static>> {
        if written.starts_with("https://") || written.starts_with("http://") {
            return Some(written.to_owned().into());
        }
        let url = self.library.api_url(written)?;
        Some(format!("{}{url}", self.to_root).into())
    }
}

fn is_rust(kind: &CodeBlockKind) -> bool {
    let CodeBlockKind::Fenced(info) = kind else {
        return true;
    };
    let first = info.split([',', ' ']).next().unwrap_or_default();
    [
        "",
        "rust",
        "compile_fail",
        "ignore",
        "no_run",
        "should_panic",
    ]
    .contains(&first)
}

fn render<'t>(events: impl Iterator<Item = Event<'t>>) -> Markup {
    let mut in_code = false;
    let events = events.map(|event| {
        match &event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Text(text) if !in_code => return Event::InlineHtml(raise_powers(text).0.into()),
            _ => {}
        }
        event
    });
    let mut html = String::new();
    push_html(&mut html, events);
    PreEscaped(html)
}

/// Sets the 61 of `2^61` as an exponent.
fn raise_powers(text: &str) -> Markup {
    let mut pieces = text.split('^');
    html! {
        (pieces.next().unwrap_or_default())
        @for piece in pieces {
            @let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
            @match &piece[..piece.len() - rest.len()] {
                "" => "^",
                exponent => sup { (exponent) },
            }
            (rest)
        }
    }
}
