//! A page on its way to mdBook.

use maud::Markup;

/// Markdown for mdBook, and pieces of HTML that take their places after it has run.
pub struct Page {
    /// The label in the sidebar.
    pub title: String,
    /// The address from the site's root, without `.html`.
    pub path: String,
    pub markdown: String,
    /// Pages that fold out below this one in the sidebar.
    pub children: Vec<Page>,
    pieces: Vec<Markup>,
}

impl Page {
    pub fn new(title: &str, path: &str) -> Self {
        Self {
            title: title.to_owned(),
            path: path.to_owned(),
            markdown: String::new(),
            children: Vec::new(),
            pieces: Vec::new(),
        }
    }

    /// Adds a heading that mdBook gives an anchor and an entry in the search index.
    pub fn heading(&mut self, level: usize, text: &str) {
        self.markdown += &"#".repeat(level);
        self.markdown.push(' ');
        for character in text.chars() {
            if character.is_ascii_punctuation() {
                self.markdown.push('\\');
            }
            self.markdown.push(character);
        }
        self.markdown += "\n\n";
    }

    /// Adds HTML that the search finds.
    pub fn searchable(&mut self, html: Markup) {
        // On one line, because Markdown would resume after a blank one.
        let line = html.0.replace('\r', "&#13;").replace('\n', "&#10;");
        self.markdown += &format!("<div>{line}</div>\n\n");
    }

    /// Adds HTML that mdBook neither indexes nor alters.
    pub fn verbatim(&mut self, html: Markup) {
        let block = self.reserve_block(html);
        self.markdown += &block;
    }

    /// Keeps `html` for later, and returns the Markdown that holds its place within a line.
    pub fn reserve_inline(&mut self, html: Markup) -> String {
        self.pieces.push(html);
        placeholder(self.pieces.len() - 1)
    }

    /// As [`Self::reserve_inline`], between paragraphs.
    pub fn reserve_block(&mut self, html: Markup) -> String {
        format!("<div>{}</div>\n\n", self.reserve_inline(html))
    }

    /// Puts the pieces into what mdBook rendered.
    pub fn fill(&self, mut html: String) -> String {
        for (index, piece) in self.pieces.iter().enumerate() {
            html = html.replacen(&placeholder(index), &piece.0, 1);
        }
        html
    }
}

/// Text cannot forge this, because its `<` would be escaped.
fn placeholder(index: usize) -> String {
    format!("<span data-piece=\"{index}\"></span>")
}
