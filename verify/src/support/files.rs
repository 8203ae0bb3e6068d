//! Reading files however they were saved, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;
use sha2::{Digest, Sha256};

pub(crate) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    hex(Sha256::new_with_prefix(bytes))
}

fn hex(hasher: Sha256) -> String {
    let bytes = hasher.finalize();
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A file's checksum at the time when it was read.
#[derive(Clone, Debug)]
pub(crate) struct HashedFile {
    pub path: PathBuf,
    pub sha256: String,
    /// Whether [`write_clean`] would copy the file unchanged.
    pub is_clean: bool,
    stamp: Stamp,
}

/// A file's time of writing, length and inode. The inode tells a replaced file from the old one
/// where the clock is too coarse to.
pub(crate) type Stamp = (Option<SystemTime>, u64, u64);

pub(crate) fn stamp_of(file: &fs::Metadata) -> Stamp {
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(file);
    #[cfg(not(unix))]
    let inode = 0;
    (file.modified().ok(), file.len(), inode)
}

impl HashedFile {
    pub fn read(path: &Path) -> Result<Self> {
        Self::scan(path).with_context(|| cannot_read(path))
    }

    /// Whether the file was written to since it was read.
    pub fn has_changed(&self) -> bool {
        self.path.metadata().ok().map(|file| stamp_of(&file)) != Some(self.stamp)
    }

    fn scan(path: &Path) -> io::Result<Self> {
        let stamp = stamp_of(&path.metadata()?);
        let mut reader = open(path)?;
        let mut is_clean = !internal::needs_decoding(reader.fill_buf()?);
        let mut hasher = Sha256::new();
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hasher.update(chunk);
            is_clean &= !chunk.contains(&b'\r');
            let length = chunk.len();
            reader.consume(length);
        }
        Ok(Self {
            path: path.to_owned(),
            sha256: hex(hasher),
            is_clean,
            stamp,
        })
    }
}

pub(crate) const UTF8_BOM: &[u8] = "\u{feff}".as_bytes();

/// Opens a file with a buffer that suits large cases.
pub(crate) fn open(path: &Path) -> io::Result<BufReader<File>> {
    Ok(BufReader::with_capacity(1 << 16, File::open(path)?))
}

/// Copies a text file as a judge would hold it: UTF-16 and UTF-32 become UTF-8, a byte-order mark
/// is dropped, and lines end in `newline`.
fn copy_clean(from: &Path, newline: &str, to: &mut impl Write) -> io::Result<()> {
    let mut after_return = false;
    internal::decode(open(from)?, |bytes| {
        for &byte in bytes {
            match byte {
                b'\n' if after_return => {}
                b'\r' | b'\n' => to.write_all(newline.as_bytes())?,
                _ => to.write_all(&[byte])?,
            }
            after_return = byte == b'\r';
        }
        Ok(())
    })?;
    to.flush()
}

/// Writes a clean copy of the text file `from`, whose lines end in `newline`.
pub(crate) fn write_clean(from: &Path, to: &Path, newline: &str) -> Result<()> {
    let file = File::create(to).with_context(|| cannot_write(to))?;
    copy_clean(from, newline, &mut BufWriter::new(file))
        .with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}

/// Reads a clean copy of a small text file, which may be in a legacy code page.
pub(crate) fn read_clean(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    copy_clean(path, "\n", &mut bytes).with_context(|| cannot_read(path))?;
    Ok(bytes)
}

/// Reads a small text file. A legacy code page is refused, since the bytes do not say which it is.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    String::from_utf8(read_clean(path)?).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        anyhow!("line {line} is not UTF-8; save the file as UTF-8").context(cannot_read(path))
    })
}

/// [`read_text`] for a file of at most `limit` bytes.
pub(crate) fn read_text_within(path: &Path, limit: u64) -> Result<String> {
    let size = fs::metadata(path).with_context(|| cannot_read(path))?.len();
    let (shown, mebibytes) = (path.display(), limit >> 20);
    ensure!(
        size <= limit,
        "{shown} is over the limit of {mebibytes} MiB; keep large cases in files of their own"
    );
    read_text(path)
}

/// Checks a file line by line. An unreadable file counts as UTF-8, so that no hint blames its encoding.
pub(crate) fn is_utf8(path: &Path) -> bool {
    let is_invalid = |error: io::Error| error.kind() == io::ErrorKind::InvalidData;
    !open(path).is_ok_and(|file| file.lines().find_map(Result::err).is_some_and(is_invalid))
}

/// Replaces a file so that readers see the old file or the new one, never a part.
pub(crate) fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    internal::write_atomically(path, bytes.as_ref()).with_context(|| cannot_write(path))
}

/// Makes a file and its folder, unless something of that name is there. Tells whether it did.
pub(crate) fn write_new(path: &Path, bytes: impl AsRef<[u8]>) -> Result<bool> {
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))?;
        match File::create_new(path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            file => file?.write_all(bytes.as_ref()).map(|()| true),
        }
    };
    write().with_context(|| cannot_write(path))
}

/// What is in a folder, sorted, without hidden files such as macOS's `._NAME`.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| cannot_read(folder))? {
        let entry = entry.with_context(|| cannot_read(folder))?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// What is in a folder, hidden files too, in any order. An unreadable folder counts as empty.
pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).collect()
}

pub(crate) fn name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

/// The file's name without its extension.
pub(crate) fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// The file's extension, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

pub(crate) fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(bytes: &[u8]) -> tempfile::NamedTempFile {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, bytes).unwrap();
        file
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "2 3\nné 😀\n".repeat(3000);
        let mut forms = Vec::new();
        for ending in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{feff}"] {
                let form = mark.to_owned() + &text.replace('\n', ending);
                forms.push(form.encode_utf16().flat_map(u16::to_le_bytes).collect());
                forms.push(form.encode_utf16().flat_map(u16::to_be_bytes).collect());
                let units = || form.chars().map(u32::from);
                forms.push(units().flat_map(u32::to_le_bytes).collect());
                forms.push(units().flat_map(u32::to_be_bytes).collect());
                forms.push(form.into_bytes());
            }
        }
        for form in forms {
            let file = saved(&form);
            assert!(read_text(file.path()).unwrap() == text, "{:?}", &form[..8]);
            let is_clean = HashedFile::read(file.path()).unwrap().is_clean;
            assert_eq!(is_clean, form == text.as_bytes());
        }
    }

    #[test]
    fn files_of_a_few_bytes() {
        let forms: [(&[u8], &str); 6] = [
            (b"", ""),
            (b"\xef\xbb\xbf", ""),
            (b"\xff\xfe", ""),
            (b"\xff\xfe7\0", "7"),
            (b"7\0", "7"),
            (b"7", "7"),
        ];
        for (bytes, text) in forms {
            assert_eq!(read_text(saved(bytes).path()).unwrap(), text, "{bytes:?}");
        }
    }

    #[test]
    fn utf8_is_recognised_across_chunks() {
        let text = "€".repeat(50_000).into_bytes();
        assert!(is_utf8(saved(&text).path()));
        assert!(!is_utf8(saved(&text[..text.len() - 1]).path()));
        assert!(!is_utf8(saved(&[&text[..], b"\xe9\n"].concat()).path()));
    }

    #[test]
    fn legacy_bytes_are_kept_or_refused() {
        let file = saved(b"a\r\nn\xe9\r\n");
        assert_eq!(read_clean(file.path()).unwrap(), b"a\nn\xe9\n");
        let error = format!("{:#}", read_text(file.path()).unwrap_err());
        assert!(error.contains("line 2 is not UTF-8"), "{error}");
    }
}
