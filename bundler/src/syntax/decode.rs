//! The one place where a file's bytes become text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::syntax::SyntaxError;
use crate::syntax::limits::MAX_FILE_BYTES;

pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(bytes)
}

/// UTF-8, UTF-16 or UTF-32 as text with no byte-order mark and with `\n` for line ends.
pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    // A source file begins with an ASCII character, so zero bytes give a wide encoding away.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Some(utf8(bytes)?.to_owned()),
    };
    let cause = "this is not text in UTF-8 or UTF-16: save the file as UTF-8".to_owned();
    Ok(normalise(&text.ok_or(SyntaxError { line: 1, cause })?))
}

/// rustc makes the same change to CRLF, inside literals too.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    match (text.contains('\r'), text.contains('\n')) {
        (false, _) => text.to_owned(),
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
    }
}

fn utf8(bytes: &[u8]) -> Result<&str, SyntaxError> {
    std::str::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        SyntaxError {
            line: 1 + valid.iter().filter(|&&byte| byte == b'\n').count() as u32,
            cause: format!(
                "byte 0x{:02X} is not UTF-8; the file's encoding seems to be a legacy code page \
                 (such as Windows-1252, Shift_JIS or GBK): save it as UTF-8",
                rest[0]
            ),
        }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let units = bytes.chunks(2).map(|chunk| chunk.try_into().ok().map(unit));
    String::from_utf16(&units.collect::<Option<Vec<_>>>()?).ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    bytes
        .chunks(4)
        .map(|chunk| char::from_u32(unit(chunk.try_into().ok()?)))
        .collect()
}
