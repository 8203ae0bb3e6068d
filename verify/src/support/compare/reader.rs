//! Reads a text as tokens and the space between them, and tracks the line and the column.

use std::io::{self, BufRead};

use super::Spacing;

/// A longer token is compared piece by piece, and never as a number.
pub(super) const PIECE: usize = 4096;
/// The most bytes in a character.
const LOOKAHEAD: usize = 4;

pub(super) struct Reader<R> {
    source: R,
    spacing: Spacing,
    /// Copied from `source`, whose own buffer may end within a character.
    buffer: Vec<u8>,
    /// How much of `buffer` has been read.
    position: usize,
    piece: Vec<u8>,
    pub line: u64,
    pub column: u64,
}

impl<R: BufRead> Reader<R> {
    /// Skips a byte-order mark.
    pub fn new(source: R, spacing: Spacing) -> io::Result<Self> {
        let mut reader = Self {
            source,
            spacing,
            buffer: Vec::new(),
            position: 0,
            piece: Vec::new(),
            line: 1,
            column: 1,
        };
        if let Some(mark @ '\u{feff}') = reader.peek()? {
            reader.position = mark.len_utf8();
        }
        Ok(reader)
    }

    /// The next character. A byte that starts none gives U+FFFD.
    #[inline]
    pub fn peek(&mut self) -> io::Result<Option<char>> {
        match self.buffer.get(self.position) {
            Some(&byte) if byte.is_ascii() => Ok(Some(byte.into())),
            _ => self.refill_and_decode(),
        }
    }

    fn refill_and_decode(&mut self) -> io::Result<Option<char>> {
        while self.buffer.len() - self.position < LOOKAHEAD
            && let chunk @ [_, ..] = self.source.fill_buf()?
        {
            self.buffer.drain(..self.position);
            self.buffer.extend_from_slice(chunk);
            let length = chunk.len();
            self.source.consume(length);
            self.position = 0;
        }
        let next = self.buffer[self.position..].chunks(LOOKAHEAD).next();
        Ok(next.and_then(|bytes| String::from_utf8_lossy(bytes).chars().next()))
    }

    /// Steps over `space`, which `peek` has just given, unless the text has ended.
    pub fn pass(&mut self, space: char) {
        self.position = self.buffer.len().min(self.position + space.len_utf8());
        match space {
            '\n' => (self.line, self.column) = (self.line + 1, 1),
            _ => self.column += 1,
        }
    }

    pub fn skip_space(&mut self) -> io::Result<()> {
        while let Some(space) = self.peek()?.filter(|&next| self.spacing.is_space(next)) {
            self.pass(space);
        }
        Ok(())
    }

    /// The next [`PIECE`] bytes of the current token, or fewer where it ends.
    pub fn piece(&mut self) -> io::Result<&[u8]> {
        self.piece.clear();
        while self.piece.len() < PIECE
            && let Some(next) = self.peek()?
            && !self.spacing.is_space(next)
        {
            self.piece.push(self.buffer[self.position]);
            self.position += 1;
        }
        self.column += self.piece.len() as u64;
        Ok(&self.piece)
    }
}
