//! Reads a text as tokens and the space between them, and knows where it is.

use std::io::{self, BufRead};

use crate::files::UTF8_BOM;

/// A longer token is compared piece by piece, and never as a number.
pub(super) const PIECE: usize = 4096;

/// C's `isspace`, by which checkers split.
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(super) struct Reader<R> {
    source: R,
    piece: Vec<u8>,
    pub line: u64,
    pub column: u64,
}

impl<R: BufRead> Reader<R> {
    pub fn new(mut source: R) -> io::Result<Self> {
        if source.fill_buf()?.starts_with(UTF8_BOM) {
            source.consume(UTF8_BOM.len());
        }
        Ok(Self {
            source,
            piece: Vec::new(),
            line: 1,
            column: 1,
        })
    }

    pub fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.source.fill_buf()?.first().copied())
    }

    /// Steps over `byte`, which is the next one unless the text has ended.
    pub fn pass(&mut self, byte: u8) -> io::Result<()> {
        let count = usize::from(self.peek()?.is_some());
        self.source.consume(count);
        match byte {
            b'\n' => (self.line, self.column) = (self.line + 1, 1),
            _ => self.column += 1,
        }
        Ok(())
    }

    pub fn skip_space(&mut self) -> io::Result<()> {
        loop {
            let buffer = self.source.fill_buf()?;
            let mut count = 0;
            while count < buffer.len() && is_space(buffer[count]) {
                if buffer[count] == b'\n' {
                    (self.line, self.column) = (self.line + 1, 0);
                }
                self.column += 1;
                count += 1;
            }
            let done = count < buffer.len() || buffer.is_empty();
            self.source.consume(count);
            if done {
                return Ok(());
            }
        }
    }

    /// The next [`PIECE`] bytes of the current token, or fewer where it ends.
    pub fn piece(&mut self) -> io::Result<&[u8]> {
        self.piece.clear();
        loop {
            let buffer = self.source.fill_buf()?;
            let room = &buffer[..buffer.len().min(PIECE - self.piece.len())];
            let end = room.iter().position(|&byte| is_space(byte));
            let count = end.unwrap_or(room.len());
            self.piece.extend_from_slice(&room[..count]);
            self.source.consume(count);
            self.column += count as u64;
            if end.is_some() || count == 0 {
                return Ok(&self.piece);
            }
        }
    }
}
