//! What both tools do to the files of any system: decode them, replace them and name them.

use std::fs::{self, File};
use std::io::{self, BufRead, ErrorKind, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct WideEncoding {
    unit_bytes: usize,
    is_big_endian: bool,
}

impl WideEncoding {
    /// Goes by the byte-order mark, or else by the zero bytes that pad ASCII.
    fn detect(start: &[u8]) -> Option<Self> {
        // UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
        let all = [(4, false), (4, true), (2, false), (2, true)];
        let mut all = all.into_iter().map(|(unit_bytes, is_big_endian)| Self {
            unit_bytes,
            is_big_endian,
        });
        all.find(|encoding| {
            let units = start.chunks_exact(encoding.unit_bytes).take(1024);
            let units: Vec<u32> = units.map(|bytes| encoding.unit(bytes)).collect();
            let is_ascii = |run: &[u32]| run.iter().all(|unit| (1..128).contains(unit));
            match units.first() {
                Some(0xfeff) => true,
                // A single zero byte may be data, so ask for a run of padded characters.
                Some(1..256) => units.windows(units.len().min(4)).any(is_ascii),
                _ => false,
            }
        })
    }

    fn unit(self, bytes: &[u8]) -> u32 {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        }
    }

    fn read_char(self, from: &mut impl BufRead) -> io::Result<char> {
        let damaged = || {
            let bits = self.unit_bytes * 8;
            let cause = format!("this is not valid UTF-{bits}: save the file as UTF-8");
            io::Error::new(ErrorKind::InvalidData, cause)
        };
        let mut read_unit = || {
            let bytes = &mut [0; 4][..self.unit_bytes];
            match from.read_exact(bytes) {
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(damaged()),
                read => read.map(|()| self.unit(bytes)),
            }
        };
        let character = match read_unit()? {
            high @ 0xd800..0xdc00 if self.unit_bytes == 2 => {
                let pair = [high as u16, read_unit()? as u16];
                char::decode_utf16(pair).next().and_then(Result::ok)
            }
            unit => char::from_u32(unit),
        };
        character.ok_or_else(damaged)
    }
}

/// Whether [`decode`] would change a file that starts with these bytes.
pub fn needs_decoding(start: &[u8]) -> bool {
    start.starts_with(BYTE_ORDER_MARK.as_bytes()) || WideEncoding::detect(start).is_some()
}

/// Passes a file to `emit` piece by piece, with UTF-16 and UTF-32 turned into UTF-8 and with no
/// byte-order mark. Line ends and the bytes of any other encoding stay as they are.
pub fn decode(
    mut from: impl BufRead,
    mut emit: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let start = from.fill_buf()?;
    let encoding = WideEncoding::detect(start);
    let mark_bytes = match encoding {
        Some(wide) if wide.unit(&start[..wide.unit_bytes]) == 0xfeff => wide.unit_bytes,
        None if start.starts_with(BYTE_ORDER_MARK.as_bytes()) => BYTE_ORDER_MARK.len(),
        _ => 0,
    };
    from.consume(mark_bytes);
    while let chunk @ [_, ..] = from.fill_buf()? {
        if let Some(wide) = encoding {
            let character = wide.read_char(&mut from)?;
            emit(character.encode_utf8(&mut [0; 4]).as_bytes())?;
        } else {
            let length = chunk.len();
            emit(chunk)?;
            from.consume(length);
        }
    }
    Ok(())
}

/// Readers see the old file or the new one, never a part. The old file's permissions are kept.
/// A symbolic link is replaced, not followed.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    // tempfile's own way to create a file would leave it readable by its owner alone.
    let mut file = tempfile::Builder::new()
        .prefix(".polyroll-")
        .make_in(folder, |path| File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(old) = fs::symlink_metadata(path).ok().filter(|old| old.is_file()) {
        file.as_file().set_permissions(old.permissions())?;
    }
    let mut temporary = file.into_temp_path();
    rename(&temporary, path)?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// [`fs::rename`], retried on Windows, where a virus scanner holds each new file for a moment.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    match cfg!(windows) {
        true => retry_while_held(|| fs::rename(from, to)),
        false => fs::rename(from, to),
    }
}

/// Repeats `action` for up to two seconds while Windows says that another program holds the file.
fn retry_while_held(mut action: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    for doublings in 0..=10 {
        let result = action();
        match result.as_ref().err().and_then(io::Error::raw_os_error) {
            Some(ACCESS_DENIED | SHARING_VIOLATION) => {
                thread::sleep(Duration::from_millis(1 << doublings));
            }
            _ => return result,
        }
    }
    action()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        // An odd capacity cuts units in two.
        let reader = io::BufReader::with_capacity(63, bytes);
        decode(reader, |piece| text.write_all(piece)).map(|()| text)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in ["", "7", "//日本 😀\r\nfn main() {}\n".repeat(9).as_str()] {
            for mark in ["", BYTE_ORDER_MARK] {
                let marked = format!("{mark}{text}");
                let utf32 = || marked.chars().map(u32::from);
                let forms: [Vec<u8>; 5] = [
                    marked.clone().into(),
                    marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    utf32().flat_map(u32::to_le_bytes).collect(),
                    utf32().flat_map(u32::to_be_bytes).collect(),
                ];
                for form in forms {
                    assert_eq!(decoded(&form).unwrap(), text.as_bytes(), "{form:?}");
                    assert_eq!(needs_decoding(&form), form != text.as_bytes());
                }
            }
        }
    }

    #[test]
    fn other_bytes_pass_and_damaged_units_do_not() {
        for bytes in [&b"caf\xe9"[..], b"a\0bcdefgh", b"\0\0\0\0"] {
            assert_eq!(decoded(bytes).unwrap(), bytes);
        }
        for bytes in [&b"\xff\xfea\0b"[..], b"\xff\xfe\0\xd8a\0"] {
            assert_eq!(decoded(bytes).unwrap_err().kind(), ErrorKind::InvalidData);
        }
    }

    #[test]
    fn only_a_held_file_is_tried_again() {
        let attempts = |codes: &[i32]| {
            let mut errors = codes.iter().map(|&code| io::Error::from_raw_os_error(code));
            retry_while_held(|| errors.next().map_or(Ok(()), Err)).is_ok()
        };
        assert!(attempts(&[32, 5, 32]));
        assert!(!attempts(&[2]));
    }
}
