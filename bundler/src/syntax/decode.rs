//! Reading a source or settings file as text.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::files;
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

pub fn read_text(path: &Path) -> Result<String, String> {
    let bytes = read_bytes(path).map_err(|error| error.to_string())?;
    decode(&bytes).map_err(|error| format!("line {}: {}", error.line, error.cause))
}

/// UTF-8, UTF-16 or UTF-32 as text with no byte-order mark and with `\n` for line ends.
pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    let mut decoded = Vec::new();
    let result = files::decode(bytes, |piece| decoded.write_all(piece));
    let fault = |valid: &[u8], cause| {
        SyntaxError::new(valid.split(|&byte| byte == b'\n').count() as u32, cause)
    };
    result.map_err(|error| fault(&decoded, error.to_string()))?;
    let text = str::from_utf8(&decoded).map_err(|error| {
        let (valid, rest) = decoded.split_at(error.valid_up_to());
        let cause = format!(
            "byte 0x{:02X} is not UTF-8; the file's encoding seems to be a legacy code page \
             (such as Windows-1252, Shift_JIS or GBK): save it as UTF-8",
            rest[0]
        );
        fault(valid, cause)
    })?;
    Ok(normalise(text))
}

/// Drops a byte-order mark and makes line ends `\n`. rustc does the same to CRLF, even in literals.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    match (text.contains('\r'), text.contains('\n')) {
        (false, _) => text.to_owned(),
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
    }
}
