//! Reading and writing the whitespace-separated text of cases.

use std::fmt::{Display, Write};

/// The items on one line, with a space between them.
pub(super) fn line<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::new();
    for item in items {
        let gap = if text.is_empty() { "" } else { " " };
        write!(text, "{gap}{item}").expect("a String takes any text");
    }
    text + "\n"
}
