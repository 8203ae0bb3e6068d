//! Reads YAML within limits, since aliases let a few lines stand for gigabytes.

use std::collections::HashMap;
use std::path::Path;
use std::str::Chars;

use anyhow::{Context, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use yaml_rust2::Yaml;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

use crate::{files, values};

const MAX_FILE: u64 = 16 << 20;
const MAX_DEPTH: usize = 32;
/// `MAX_VALUES` and `MAX_TEXT` are counted with every alias expanded.
const MAX_VALUES: usize = 250_000;
const MAX_TEXT: usize = 64 << 20;
/// The most `,`, `:`, `[` and `{`. The parser buffers a whole `[…]` before its values can be
/// counted.
const MAX_MARKS: usize = 1_000_000;

/// A mapping whose scalars are the text that was typed, so that `007` does not become `7`. Reading
/// a key removes it, so that a warning can name the keys that are left.
#[derive(Default)]
pub(super) struct Mapping(Map<String, Value>);

impl Mapping {
    pub fn read(path: &Path) -> Result<Self> {
        let text = files::read_text_within(path, MAX_FILE)?;
        (parse(&text).and_then(Self::of)).with_context(|| files::cannot_read(path))
    }

    pub fn of(value: Value) -> Result<Self> {
        match value {
            Value::Null => Ok(Self::default()),
            Value::Object(map) => Ok(Self(map)),
            _ => bail!("expected lines of `key: value`"),
        }
    }

    /// A null counts as absent.
    pub fn take(&mut self, key: &str) -> Option<Value> {
        self.0.remove(key).filter(|value| !value.is_null())
    }

    /// The value of `key`, which must be of the `kind` that `T` stands for.
    fn typed<T: DeserializeOwned>(&mut self, key: &str, kind: &str) -> Result<Option<T>> {
        let value = serde_json::from_value(self.take(key).unwrap_or_default()).ok();
        value.with_context(|| format!("`{key}` {kind}"))
    }

    pub fn text(&mut self, key: &str) -> Result<Option<String>> {
        self.typed(key, "must be a text or a number")
    }

    pub fn parsed<T>(&mut self, key: &str, parse: values::Parse<T>) -> Result<Option<T>> {
        let parse = |text: String| parse(text.trim()).or_else(|why| bail!("{key} `{text}`: {why}"));
        self.text(key)?.map(parse).transpose()
    }

    /// A list of texts, or one text of words.
    pub fn words(&mut self, key: &str) -> Result<Option<Vec<String>>> {
        if let Some(value) = self.0.get_mut(key)
            && let Some(text) = value.as_str()
        {
            *value = text.split_whitespace().collect();
        }
        self.typed(key, "is supported only as a text or a list of texts")
    }

    pub fn mapping(&mut self, key: &str) -> Result<Self> {
        Self::of(self.take(key).unwrap_or_default()).with_context(|| format!("`{key}`"))
    }

    pub fn list(&mut self, key: &str) -> Result<Vec<Value>> {
        Ok(self.typed(key, "must be a list")?.unwrap_or_default())
    }

    /// The keys that were not taken.
    pub fn unread(&self) -> Vec<String> {
        self.0.keys().cloned().collect()
    }

    /// A warning about the keys of `file` that were not taken, apart from the words of `harmless`.
    pub fn warning(&self, file: &Path, harmless: &str) -> Option<String> {
        let mut keys = self.unread();
        keys.retain(|key| !harmless.split_whitespace().any(|word| word == key));
        let (file, keys) = (file.display(), keys.join("`, `"));
        (!keys.is_empty()).then(|| format!("{file}: `{keys}` has no effect here"))
    }
}

/// A number of values, and the bytes of their text.
type Size = [usize; 2];

struct Loader<'a> {
    parser: Parser<Chars<'a>>,
    /// Each anchor's value, with its size and its depth.
    anchors: HashMap<usize, (Value, Size, usize)>,
    spent: Size,
    line: usize,
}

fn parse(text: &str) -> Result<Value> {
    let marks = text.matches([',', ':', '[', '{']).count();
    ensure!(
        marks <= MAX_MARKS,
        "it has more than the limit of {MAX_MARKS} commas, colons and brackets; keep large cases in files"
    );
    let mut loader = Loader {
        parser: Parser::new_from_str(text),
        anchors: HashMap::new(),
        spent: [0, 0],
        line: 1,
    };
    let mut found = Value::Null;
    loop {
        match loader.next()? {
            Event::StreamEnd => return Ok(found),
            Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => {}
            event => match loader.value(event, 0) {
                Ok((Value::Null, _)) => {}
                Ok((value, _)) if found.is_null() => found = value,
                Ok(_) => bail!("it holds a second document, after `---`; keep one"),
                Err(error) if error.is::<yaml_rust2::ScanError>() => return Err(error),
                Err(error) => return Err(error.context(format!("line {}", loader.line))),
            },
        }
    }
}

impl Loader<'_> {
    fn next(&mut self) -> Result<Event> {
        let (event, mark) = self.parser.next_token()?;
        self.line = mark.line();
        Ok(event)
    }

    /// The next value of a list or a mapping, or `None` at its end.
    fn member(&mut self, depth: usize, height: &mut usize) -> Result<Option<Value>> {
        match self.next()? {
            Event::SequenceEnd | Event::MappingEnd => Ok(None),
            event => {
                let (value, below) = self.value(event, depth + 1)?;
                *height = (below + 1).max(*height);
                Ok(Some(value))
            }
        }
    }

    /// The value that starts with `event`, and how many levels it has below it.
    fn value(&mut self, event: Event, depth: usize) -> Result<(Value, usize)> {
        let (before, mut height) = (self.spent, 0);
        self.spend([1, 0], depth)?;
        let (value, anchor) = match event {
            Event::Scalar(text, style, anchor, _) => {
                self.spend([0, text.len()], depth)?;
                match style == TScalarStyle::Plain && Yaml::from_str(&text).is_null() {
                    true => (Value::Null, anchor),
                    false => (Value::String(text), anchor),
                }
            }
            Event::SequenceStart(anchor, _) => {
                let mut list = Vec::new();
                while let Some(value) = self.member(depth, &mut height)? {
                    list.push(value);
                }
                (Value::Array(list), anchor)
            }
            Event::MappingStart(anchor, _) => {
                let mut map = Map::new();
                while let Some(key) = self.member(depth, &mut height)? {
                    let key = key.as_str().context("a key must be a text")?;
                    ensure!(key != "<<", "`<<` is not supported; write the keys out");
                    ensure!(!map.contains_key(key), "`{key}` is given twice; remove one");
                    let value = self.member(depth, &mut height)?.unwrap_or_default();
                    map.insert(key.to_owned(), value);
                }
                (Value::Object(map), anchor)
            }
            Event::Alias(anchor) => {
                let found = self.anchors.get(&anchor);
                let &(_, size, height) = found.context("an alias is inside its own anchor")?;
                self.spend(size, depth + height)?;
                return Ok((self.anchors[&anchor].0.clone(), height));
            }
            _ => bail!("a value is missing"),
        };
        if anchor != 0 {
            let size = [0, 1].map(|i| self.spent[i] - before[i]);
            self.spend(size, depth)?;
            self.anchors.insert(anchor, (value.clone(), size, height));
        }
        Ok((value, height))
    }

    /// Counts a value against the limits.
    fn spend(&mut self, size: Size, depth: usize) -> Result<()> {
        self.spent = [0, 1].map(|i| self.spent[i] + size[i]);
        ensure!(
            depth <= MAX_DEPTH,
            "it is nested more deeply than the limit of {MAX_DEPTH} levels"
        );
        ensure!(
            self.spent[0] <= MAX_VALUES && self.spent[1] <= MAX_TEXT,
            "with its aliases written out it is over the limit of {MAX_VALUES} values or {} MiB; \
             use fewer aliases, or keep the cases in files",
            MAX_TEXT >> 20
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn scalars_stay_as_typed_and_aliases_work() {
        let value = parse("a: &x [007, 0x10, 'null', ~]\nb: *x\nc:\n").unwrap();
        let list = json!(["007", "0x10", "null", null]);
        assert_eq!(value, json!({"a": list, "b": list, "c": null}));
    }

    #[test]
    fn refusals() {
        let chain = |first: &str, link: &str| {
            let line =
                |n: usize| format!("- &a{} {}\n", n + 1, link.replace('@', &format!("*a{n}")));
            format!("- &a0 {first}\n{}", (0..50).map(line).collect::<String>())
        };
        for (text, cause) in [
            (chain("x", "[@, @, @]"), "aliases written out"),
            (chain(&"x".repeat(100_000), "[@, @]"), "aliases written out"),
            (chain("x", "[@]"), "32 levels"),
            ("- ".repeat(100_000), "32 levels"),
            ("[".repeat(100_000), "limit"),
            (format!("[{}]", "x,".repeat(MAX_MARKS + 1)), "commas"),
            (format!("[{}]", "[]".repeat(MAX_MARKS)), "brackets"),
            ("&a [*a]".into(), "its own anchor"),
            ("a: 1\na: 2".into(), "line 2: `a` is given twice"),
            ("a: 1\n---\na: 2".into(), "second document"),
            ("<<: {a: 1}".into(), "`<<` is not supported"),
        ] {
            let error = format!("{:#}", parse(&text).unwrap_err());
            assert!(error.contains(cause), "{cause}: {error}");
        }
    }
}
