//! Fits any text into a number of a terminal's columns.

use anstyle::Style;
use unicode_width::UnicodeWidthChar;

use super::printable;

/// In columns, of which a Chinese character takes two.
pub(crate) fn width(text: &str) -> usize {
    text.chars().filter_map(char::width).sum()
}

pub(crate) fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

/// One printable line of exactly `columns`: padded, or cut with an ellipsis.
pub(crate) fn fit(text: &str, columns: usize) -> String {
    let mut text = printable(text).replace(['\n', '\t'], " ");
    if start(&text, columns).len() < text.len() {
        text = start(&text, columns.saturating_sub(1)).to_owned() + &"…".repeat(columns.min(1));
    }
    let padding = " ".repeat(columns - width(&text));
    text + &padding
}

/// Printable lines of at most `columns`, broken at a space where there is one.
pub(crate) fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for mut rest in printable(text).replace('\t', "    ").lines() {
        // Fewer than two columns might hold no character at all.
        while let line = start(rest, columns.max(2))
            && line.len() < rest.len()
        {
            let ends_word = rest[line.len()..].starts_with(' ');
            let space = line.rfind(' ').filter(|&at| at > 0 && !ends_word);
            let (line, after) = rest.split_at(space.unwrap_or(line.len()));
            lines.push(line.to_owned());
            rest = after.strip_prefix(' ').unwrap_or(after);
        }
        lines.push(rest.to_owned());
    }
    lines
}

/// The longest start of `text` within `columns`.
fn start(text: &str, columns: usize) -> &str {
    let mut taken = 0;
    let end = text.find(|symbol: char| {
        taken += symbol.width().unwrap_or(0);
        taken > columns
    });
    &text[..end.unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_too_wide_and_wrapping_loses_nothing() {
        let text = "ab 文字列e\u{301}\tx\x1b[2J\r\u{202e} 😀 0123456789\n\nend";
        let solid = |text: &str| text.split_whitespace().collect::<String>();
        for columns in 0..70 {
            let line = fit(text, columns);
            assert_eq!(width(&line), columns);
            assert!(!line.contains(|symbol: char| symbol.is_control() || symbol == '\u{202e}'));
            let lines = wrap(text, columns);
            assert!(lines.iter().all(|line| width(line) <= columns.max(2)));
            assert_eq!(solid(&lines.concat()), solid(&printable(text)));
        }
        assert_eq!(fit("文字列", 4), "文… ");
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
    }
}
