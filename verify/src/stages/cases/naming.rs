//! What the name of a file or folder says: whether it is an input or an answer, and of which case.

use std::ops::Range;

const SEPARATORS: [char; 4] = ['.', '_', '-', ' '];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Input,
    Answer,
}

/// A name, cut around the word that gives its role.
#[derive(Clone, Copy)]
pub(super) struct Marked<'a> {
    pub role: Role,
    before: &'a str,
    pub word: &'a str,
    after: &'a str,
}

impl Role {
    fn of_word(word: &str) -> Option<Self> {
        match &*word.to_ascii_lowercase() {
            "in" | "inp" | "input" | "inputs" => Some(Self::Input),
            "out" | "output" | "outputs" | "ans" | "answer" | "answers" | "expected" => {
                Some(Self::Answer)
            }
            _ => None,
        }
    }

    /// Within a name, these would be taken from too many ordinary ones.
    fn of_extension(word: &str) -> Option<Self> {
        Self::of_word(word).or(match &*word.to_ascii_lowercase() {
            "i" => Some(Self::Input),
            "a" | "o" | "ok" | "sol" | "res" | "exp" => Some(Self::Answer),
            _ => None,
        })
    }
}

impl<'a> Marked<'a> {
    fn at(name: &'a str, word: Range<usize>, role: fn(&str) -> Option<Role>) -> Option<Self> {
        Some(Self {
            role: role(&name[word.clone()])?,
            before: &name[..word.start],
            after: &name[word.end..],
            word: &name[word],
        })
    }

    /// `1.in`, `a.in1`, or USACO's `I.1`.
    pub fn by_extension(name: &'a str) -> Option<Self> {
        let (stem, extension) = name.rsplit_once('.')?;
        let word = match extension.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "" if matches!(stem, "I" | "O") => 0..1,
            letters => stem.len() + 1..stem.len() + 1 + letters.len(),
        };
        Self::at(name, word, Role::of_extension)
    }

    /// `in1`, `sample_input_1`, `task.in.1` or `test_in`. The first word decides, else the last.
    pub fn by_word(name: &'a str) -> Option<Self> {
        let words = words(name);
        let mut order = words.iter().take(1).chain(words.iter().rev());
        order.find_map(|word| Self::at(name, word.clone(), Role::of_word))
    }

    /// The name without the word.
    pub fn rest(&self) -> String {
        let after = match self.before.ends_with(SEPARATORS) {
            true => self.after.trim_start_matches(SEPARATORS),
            false => self.after,
        };
        let rest = [self.before, after].concat();
        rest.trim_matches(SEPARATORS).to_owned()
    }

    /// The name with a blank for the word, which is the same for files named in the same style.
    pub fn style(&self) -> String {
        [self.before, "\0", self.after].concat()
    }
}

/// Runs of letters and runs of digits, also cut where a capital follows a small letter.
fn words(name: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut last = ' ';
    for (at, symbol) in name.char_indices() {
        let goes_on = last.is_alphanumeric()
            && last.is_ascii_digit() == symbol.is_ascii_digit()
            && !(last.is_lowercase() && symbol.is_uppercase());
        let end = at + symbol.len_utf8();
        match words.last_mut() {
            _ if !symbol.is_alphanumeric() => {}
            Some(word) if goes_on => word.end = end,
            _ => words.push(at..end),
        }
        last = symbol;
    }
    words
}

/// A name without its role words, letter case, separators and leading zeros.
pub(super) fn loosely(name: &str) -> String {
    let words = words(name).into_iter().map(|word| &name[word]);
    let words = words.filter(|word| Role::of_word(word).is_none());
    let plain = |word: &str| word.trim_start_matches('0').to_lowercase() + " ";
    words.map(plain).collect()
}

/// Drops `.txt`, which Notepad adds to `1.in` while Explorer hides that it did.
pub(super) fn without_txt(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if extension.eq_ignore_ascii_case("txt") => stem,
        _ => name,
    }
}

/// Whether a file's extension is one that cases have, unlike that of `input.rs` or `in1.bak`.
pub(super) fn is_data(name: &str) -> bool {
    name.rsplit_once('.').is_none_or(|(_, extension)| {
        extension.starts_with(|c: char| c.is_ascii_digit())
            || ["txt", "dat"].contains(&&*extension.to_ascii_lowercase())
            || Marked::by_extension(name).is_some()
    })
}

/// `README` or `readme.en`, but not a case such as `readme_example`.
pub(super) fn is_readme(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    stem.eq_ignore_ascii_case("readme")
}

/// Puts `sample-2` before `sample-10`.
pub(super) fn natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let same_kind = |a: &u8, b: &u8| a.is_ascii_digit() == b.is_ascii_digit();
    let digits = |run: &[u8]| run.iter().filter(|byte| byte.is_ascii_digit()).count();
    let runs = name.as_bytes().chunk_by(same_kind);
    runs.map(|run| (digits(run), run.to_vec())).collect()
}
