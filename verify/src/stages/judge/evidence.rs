//! What helps a person to understand a run.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::bundle::OwnFile;
use crate::process::dialogue::Speaker;

pub(crate) struct Evidence {
    pub origin: PathBuf,
    pub input: Option<Excerpt>,
    pub expected: Option<Excerpt>,
    pub output: Option<Excerpt>,
    /// The last lines of the dialogue with an interactor.
    pub dialogue: Vec<(Speaker, String)>,
    /// The end of standard error.
    pub stderr: String,
    /// Rust's ways of reading text fail on an input in a legacy code page.
    pub input_is_utf8: bool,
    /// The file that held the input, if standard input did not.
    pub input_file: Option<String>,
    /// Whether only the letter case or a small numeric error makes the output wrong.
    pub is_near_miss: bool,
    pub hint: Option<String>,
}

/// The start of a file.
pub(crate) struct Excerpt {
    pub text: String,
    /// How many bytes follow.
    pub rest: u64,
}

impl Excerpt {
    pub(super) fn of(path: &Path, most: u64) -> Option<Self> {
        let (file, mut bytes) = (File::open(path).ok()?, Vec::new());
        let length = file.metadata().ok()?.len();
        file.take(most).read_to_end(&mut bytes).ok()?;
        Some(Self {
            rest: length.saturating_sub(bytes.len() as u64),
            text: String::from_utf8_lossy(&bytes).into_owned(),
        })
    }
}

/// If `stderr` has a panic's backtrace, takes it out and gives the message for the verdict, which
/// names the innermost place in the user's file.
pub(super) fn take_panic(stderr: &mut String, file: &OwnFile) -> Option<String> {
    let backtrace = stderr.split_off(stderr.find("stack backtrace:\n")?);
    let name = format!("{}:", file.name.trim_start_matches("./"));
    let own = |place: &str| {
        // A backtrace gives a relative path as `./PATH`, or from the compiler's folder.
        let (path, position) = place.rsplit_once(&name)?;
        let is_whole_name = path.is_empty() || path.ends_with(['/', '\\']);
        let place = file.place(position.trim_end_matches(':'));
        place.filter(|_| is_whole_name && !path.starts_with("/rustc/"))
    };
    let panic = stderr.rsplit_once(" panicked at ");
    let frames = backtrace.lines().map(str::trim_start);
    let mut frames = frames.filter_map(|line| line.strip_prefix("at "));
    let place = panic.and_then(|(_, rest)| own(rest.lines().next()?));
    let place = place.or_else(|| frames.find_map(own));
    let at = place.map_or(String::new(), |place| format!(" at {place}"));
    Some(format!("the solution panicked{at}"))
}

/// Whether an overflow check stopped the program.
pub(super) fn reports_overflow(stderr: &str) -> bool {
    let is_it = |line: &str| line.starts_with("attempt to ") && line.ends_with(" with overflow");
    stderr.lines().any(is_it)
}
