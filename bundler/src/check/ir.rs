//! Compares the unoptimised LLVM code of two programs.
//!
//! Sets of names would miss a call that goes to another function of the set, a constant with another
//! value, and a literal that gets another type. So both programs are walked side by side from their
//! entry points, through every function, constant, static, vtable and type that is referred to, and
//! must agree in each instruction and byte. Only the places in panic messages may differ.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CRATE_NAME, FILE_NAME};

/// One program in LLVM's intermediate representation.
#[derive(Default)]
pub struct Ir<'t> {
    /// By name, with its `@` or `%`.
    definitions: FxHashMap<&'t str, Definition<'t>>,
    /// The entry points: what the linker or the runtime uses, though no code refers to it.
    roots: BTreeSet<&'t str>,
    /// The debug records by their `!number`.
    records: FxHashMap<&'t str, &'t str>,
}

#[derive(Clone, Copy)]
struct Definition<'t> {
    text: &'t str,
    /// A nameless constant or a type, of which LLVM may hold one copy or several.
    is_shared: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Piece<'t> {
    Text(&'t str),
    /// `@global`, `%Type` or `%local`.
    Name(&'t str),
}

impl<'t> Ir<'t> {
    pub fn parse(mut text: &'t str) -> Self {
        let mut code = Self::default();
        while !text.is_empty() {
            let is_function = text.starts_with("define ");
            let end = if is_function { "\n}" } else { "\n" };
            let item;
            (item, text) = text.split_once(end).unwrap_or((text, ""));
            code.add(item);
        }
        code
    }

    fn add(&mut self, item: &'t str) {
        if item.starts_with('!') {
            return self.records.extend(item.split_once(" = "));
        }
        let is_declaration = item.starts_with("declare ");
        let start = if is_declaration || item.starts_with("define ") {
            item.find('@')
        } else {
            item.starts_with(['@', '%']).then_some(0)
        };
        let Some(start) = start else {
            return;
        };
        let (name, text) = item[start..].split_at(name_length(&item[start..]));
        let is_shared = name.starts_with('%') || text.starts_with(" = private ");
        let is_foreign = is_declaration || text.starts_with(" = extern");
        // The entry points are `main`, `#[used]` and `#[no_mangle]` items, and the allocator.
        let is_internal = item.starts_with("define internal ") || text.starts_with(" = internal ");
        let is_exported = !(is_internal || is_shared || name.starts_with("@_R"));
        if !is_foreign && (is_exported || name.contains("___rustc")) {
            self.roots.insert(name);
        }
        // Linkage depends on what else the program holds, so it is not compared.
        let mut text = text.trim_start_matches(" = ");
        for linkage in ["internal ", "hidden ", "dso_local "] {
            text = text.trim_start_matches(linkage);
        }
        let text = if is_foreign { name } else { text };
        self.definitions
            .insert(name, Definition { text, is_shared });
    }

    /// Whether the two programs do the same.
    pub fn is_same_as(&self, other: &Self) -> bool {
        // With no entry points nothing would be compared, and any two programs would agree.
        if self.roots != other.roots || self.roots.is_empty() {
            return false;
        }
        let mut queue: Vec<_> = self.roots.iter().map(|&root| (root, root)).collect();
        let mut seen: FxHashSet<_> = queue.iter().copied().collect();
        let mut partners = [FxHashMap::default(), FxHashMap::default()];
        while let Some((left, right)) = queue.pop() {
            let (ours, theirs) = (self.definitions[left], other.definitions[right]);
            if self.is_location(ours) && other.is_location(theirs) {
                continue;
            }
            // Functions and statics must pair off one to one, since equal statics can diverge later.
            if !ours.is_shared
                && (*partners[0].entry(left).or_insert(right) != right
                    || *partners[1].entry(right).or_insert(left) != left)
            {
                return false;
            }
            // A declaration's text is just its name, which must be the same in both programs.
            if ours.text == left || theirs.text == right {
                if ours.text != theirs.text {
                    return false;
                }
                continue;
            }
            let (mut ours, mut theirs) = (pieces(ours.text), pieces(theirs.text));
            loop {
                match (ours.next(), theirs.next()) {
                    (None, None) => break,
                    (Some(Piece::Name(left)), Some(Piece::Name(right)))
                        if self.definitions.contains_key(left)
                            && other.definitions.contains_key(right) =>
                    {
                        queue.extend(seen.insert((left, right)).then_some((left, right)));
                    }
                    (left, right) if left == right => {}
                    _ => return false,
                }
            }
        }
        true
    }

    /// Whether `definition` is a `panic::Location` that points into the bundle.
    fn is_location(&self, definition: Definition<'t>) -> bool {
        let is_file_name = |name: &str| {
            let definition = self.definitions.get(name);
            let bytes = definition.and_then(|it| it.text.split_once(" c\""));
            bytes.is_some_and(|(_, bytes)| bytes.starts_with(FILE_NAME))
        };
        definition.is_shared && names(definition.text).next().is_some_and(is_file_name)
    }

    /// The bundle's functions and statics that the program uses, such as `<bundle::kit::Heap<u8>>::pop`.
    pub fn used(&self) -> BTreeSet<String> {
        let mut queue: Vec<_> = self.roots.iter().copied().collect();
        let mut seen: FxHashSet<_> = queue.iter().copied().collect();
        while let Some(name) = queue.pop() {
            let referred = names(self.definitions[name].text);
            queue.extend(
                referred.filter(|name| self.definitions.contains_key(name) && seen.insert(name)),
            );
        }
        let paths = seen.into_iter().filter_map(demangle);
        // An impl is the bundle's only if its trait or type is.
        let own = format!("{CRATE_NAME}::");
        let is_own = |path: &String| {
            path.trim_start_matches(['<', '(', '['])
                .trim_start_matches("dyn ")
                .starts_with(&own)
                || path.starts_with('<') && path.contains(" as ") && path.contains(&own)
        };
        paths.filter(is_own).collect()
    }

    /// The path of each function, with its line if it is the bundle's and lines were recorded.
    pub fn functions(&self) -> Vec<(String, Option<usize>)> {
        let line = |text: &str| {
            let record = self.records.get(field(text.lines().next()?, " !dbg ")?)?;
            let file = self.records.get(field(record, " file: ")?)?;
            let line = field(record, " line: ")?.parse().ok();
            line.filter(|_| file.contains(&format!("{FILE_NAME}\"")))
        };
        (self.definitions.iter())
            .filter_map(|(name, definition)| Some((demangle(name)?, line(definition.text))))
            .collect()
    }
}

fn demangle(name: &str) -> Option<String> {
    let path = rustc_demangle::try_demangle(name[1..].trim_matches('"')).ok()?;
    Some(format!("{path:#}"))
}

/// The value that follows `key` in a line of LLVM text.
fn field<'t>(line: &'t str, key: &str) -> Option<&'t str> {
    line.split_once(key)?.1.split([' ', ',', ')']).next()
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter_map(|piece| match piece {
        Piece::Name(name) => Some(name),
        Piece::Text(_) => None,
    })
}

/// `text` without comments, and without the numbers of attributes and metadata.
fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    let next = move || {
        let length = match text.bytes().next()? {
            b'@' | b'%' => name_length(text),
            b'"' => quoted_length(text),
            b';' => text.find('\n').unwrap_or(text.len()),
            b'#' | b'!' => 1 + text[1..].bytes().take_while(u8::is_ascii_digit).count(),
            _ => (text.bytes().position(|byte| b"@%\";#!".contains(&byte))).unwrap_or(text.len()),
        };
        let piece;
        (piece, text) = text.split_at(length);
        Some(match piece.as_bytes()[0] {
            b'@' | b'%' => Piece::Name(piece),
            b';' | b'#' | b'!' => Piece::Text(""),
            _ => Piece::Text(piece),
        })
    };
    std::iter::from_fn(next)
}

fn name_length(text: &str) -> usize {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-$._".contains(byte);
    match &text[1..] {
        quoted if quoted.starts_with('"') => 1 + quoted_length(quoted),
        plain => 1 + plain.bytes().take_while(is_plain).count(),
    }
}

/// LLVM writes a quote inside a string as `\22`.
fn quoted_length(text: &str) -> usize {
    text[1..].find('"').map_or(text.len(), |end| end + 2)
}
