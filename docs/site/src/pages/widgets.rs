//! The forms of the guide's widgets, which `assets/widgets.js` brings to life.

use anyhow::{Result, bail};
use maud::{Markup, html};

/// The widget that a comment such as `<!-- widget: window -->` asks for. Plain Markdown shows nothing.
pub fn named_in(comment: &str) -> Result<Option<Markup>> {
    let name = comment.trim().strip_prefix("<!-- widget:");
    Ok(match name.map(|name| name.trim_end_matches("-->").trim()) {
        None => None,
        Some("window") => Some(window()),
        Some("bounds") => Some(bounds()),
        Some(name) => bail!("there is no widget `{name}`, only `window` and `bounds`"),
    })
}

fn field(label: &str, name: &str, value: &str) -> Markup {
    html! {
        label.wide[name == "text"] {
            (label)
            input name=(name) value=(value) autocomplete="off" autocapitalize="off" spellcheck="false";
        }
    }
}

fn form(id: &str, title: &str, fields: Markup, outcome: Markup) -> Markup {
    html! {
        form.card.widget id=(id) aria-label=(title) {
            p.title { (title) }
            div.fields { (fields) }
            p.error role="alert" {}
            noscript { p { "This needs JavaScript." } }
            div.outcome hidden { (outcome) }
        }
    }
}

fn window() -> Markup {
    let fields = html! {
        (field("Text", "text", "abracadabra alakazam"))
        (field("Pattern", "pattern", "abra"))
        (field("Base", "base", "31"))
        (field("Modulus", "modulus", "19"))
    };
    let outcome = html! {
        div.tape {}
        div.row {
            button.button type="button" name="back" { "← Back" }
            button.button.primary type="button" name="step" { "Step →" }
            button.button type="button" name="hit" { "Next hit" }
            span.position.muted {}
        }
        div aria-live="polite" {
            ol.steps {}
            p { "The window hashes to " output.window-hash {} " and the pattern to " output.pattern-hash {} ": " b.finding {} }
        }
        p {
            "In the whole text: "
            span.good { "✓ " output.count-match {} " true" } ", "
            span.bad { "✗ " output.count-spurious {} " spurious" } "."
        }
        p.note { span.weight {} " Symbols are UTF-8 bytes. Numbers may be written as 1e9+7 or 2^61-1." }
    };
    form("window-widget", "Try it: slide a window", fields, outcome)
}

fn bounds() -> Markup {
    let fields = html! {
        (field("Length n", "symbols", "10^6"))
        (field("Number of strings m", "strings", "1000"))
    };
    let outcome = html! {
        table aria-live="polite" {
            thead { tr { th { "Scheme" } th { "One pair" } th { "Among m strings" } } }
            tbody {}
            tfoot { tr { th scope="row" { "Fixed, Wrapping" } td.poor colspan="2" { "no guarantee" } } }
        }
        p.note { "Upper bounds on the chance of a collision. Green is below one in a thousand." }
    };
    form("bounds-widget", "Try it: your own bound", fields, outcome)
}
