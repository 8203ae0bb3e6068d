//! Pairs inputs with answers, under whichever names they have.
//!
//! Files pair up in rounds, from the strictest likeness of their names to the loosest. A file with
//! two partners in one round, or one left over for a case that is complete, is an error.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::Case;
use super::listing::Listing;
use super::naming::{self, Marked, Role};
use crate::files;

pub(super) struct Pair {
    pub name: String,
    pub input: PathBuf,
    pub answer: Option<PathBuf>,
}

struct File {
    /// Relative to the listing's root.
    path: PathBuf,
    role: Option<Role>,
    /// The name of its case.
    name: String,
    /// Its path with a blank for the role word, as in [`Marked::style`].
    style: String,
    /// Whether its name leaves no doubt that it belongs to a case.
    is_sure: bool,
}

/// A folder such as `in` or `test_out`.
struct RoleFolder {
    role: Role,
    /// The folder's name without the role word, such as `test`. The names of its cases start so.
    rest: String,
    /// Whether a folder of the other role is beside it, as `test_in` is beside `test_out`.
    has_partner: bool,
}

/// Takes the cases out of `listing`.
pub(super) fn cases(listing: &mut Listing) -> Result<Vec<Case>> {
    pairs(listing)?.par_iter().map(Pair::read).collect()
}

/// Takes the files of cases out of `listing`.
pub(super) fn pairs(listing: &mut Listing) -> Result<Vec<Pair>> {
    // Beside `1.out`, a `1.res` is what some program printed, and a `1.o` is an object file.
    let all: BTreeSet<PathBuf> = listing.files.iter().cloned().collect();
    listing.set_aside(|file| {
        let has = |extension| all.contains(&file.with_extension(extension));
        matches!(&*files::extension(file), "res" | "o") && (has("out") || has("ans"))
    });
    let folders = role_folders(&listing.files);
    let paths = mem::take(&mut listing.files).into_iter();
    let files = paths.map(|path| File::new(path, &folders));
    let (mut left, mut plain): (Vec<_>, Vec<_>) = files.partition(|file| file.role.is_some());

    let root = &listing.root;
    let mut matched = Vec::new();
    let folded: fn(&File) -> String = |file| file.name.to_lowercase();
    let rounds = [
        |file: &File| file.style.clone(),
        |file: &File| file.name.clone(),
        folded,
        |file: &File| naming::loosely(&file.name),
    ];
    for likeness in rounds {
        matched.extend(round(&mut left, likeness, root)?);
    }
    // Only its answer `01.a` tells that `01` is an input. A C compiler's `a.out` tells nothing.
    let programs = left.extract_if(.., |file| file.path.ends_with("a.out"));
    let others = plain.extract_if(.., |file| !naming::is_data(&files::name(&file.path)));
    listing
        .files
        .extend(others.chain(programs).map(|file| file.path));
    left.extend(plain);
    matched.extend(round(&mut left, folded, root)?);

    let complete = BTreeMap::from_iter(matched.iter().map(|pair| (folded(&pair[0]), pair)));
    let inputs = matched.iter().map(|[input, _]| input);
    let with_cases: BTreeSet<&str> = inputs.map(File::group).chain([""]).collect();
    let pair = |input: &File, answer: Option<&File>| Pair {
        name: input.case_name(),
        input: root.join(&input.path),
        answer: answer.map(|answer| root.join(&answer.path)),
    };
    let mut pairs: Vec<Pair> = matched.iter().map(|[a, b]| pair(a, Some(b))).collect();
    for file in left {
        match (file.role, complete.get(&folded(&file))) {
            (Some(role), Some(pair)) => bail!(ambiguous(&pair[role as usize], &file, root)),
            (Some(Role::Answer), _) if file.is_sure && with_cases.contains(file.group()) => {
                bail!(no_input(&root.join(file.path)))
            }
            (Some(Role::Input) | None, None) if file.is_sure => pairs.push(pair(&file, None)),
            _ => listing.files.push(file.path),
        }
    }
    pairs.sort_by_cached_key(|pair| (pair.name.contains('/'), naming::natural_order(&pair.name)));
    Ok(pairs)
}

/// Takes each input and answer that are alike out of `left`.
fn round(
    left: &mut Vec<File>,
    likeness: fn(&File) -> String,
    root: &Path,
) -> Result<Vec<[File; 2]>> {
    let mut groups: BTreeMap<String, [Vec<File>; 2]> = BTreeMap::new();
    for file in left.drain(..) {
        let side = file.role.unwrap_or(Role::Input) as usize;
        groups.entry(likeness(&file)).or_default()[side].push(file);
    }
    let mut matched = Vec::new();
    for [mut inputs, mut answers] in groups.into_values() {
        match (&inputs[..], &answers[..]) {
            ([], _) | (_, []) => left.extend(inputs.into_iter().chain(answers)),
            ([a, b, ..], _) | (_, [a, b, ..]) => bail!(ambiguous(a, b, root)),
            _ => matched.push([inputs.remove(0), answers.remove(0)]),
        }
    }
    Ok(matched)
}

fn ambiguous(a: &File, b: &File, root: &Path) -> String {
    two_files(&root.join(&a.path), &root.join(&b.path))
}

pub(super) fn two_files(a: &Path, b: &Path) -> String {
    let (a, b) = (a.display(), b.display());
    format!("the pairing is ambiguous: {a} and {b} are two files for the same case; move one away")
}

pub(super) fn no_input(answer: &Path) -> String {
    let answer = answer.display();
    format!("{answer} has no input file; add it, or move the answer away")
}

fn role_folders(paths: &[PathBuf]) -> BTreeMap<PathBuf, RoleFolder> {
    let mut contents: BTreeMap<&Path, BTreeSet<Role>> = BTreeMap::new();
    for file in paths {
        let name = files::name(file);
        let role = Marked::by_extension(naming::without_txt(&name)).map(|marked| marked.role);
        for folder in file.ancestors().skip(1) {
            contents.entry(folder).or_default().extend(role);
        }
    }
    // A folder with both `1.in` and `1.out` is a group of cases, even if it is called `max_out`.
    contents.retain(|_, roles| roles.len() < 2);
    let place = |folder: &Path, rest: &str| folder.with_file_name(rest.to_lowercase() + "*");
    let (mut folders, mut places) = (BTreeMap::new(), BTreeSet::new());
    for folder in contents.into_keys() {
        if let Some(marked) = Marked::by_word(&files::name(folder)) {
            places.insert((place(folder, &marked.rest()), marked.role));
            let found = RoleFolder {
                role: marked.role,
                rest: marked.rest(),
                has_partner: false,
            };
            folders.insert(folder.to_owned(), found);
        }
    }
    for (folder, found) in &mut folders {
        let is_there = |role| places.contains(&(place(folder, &found.rest), role));
        found.has_partner = is_there(Role::Input) && is_there(Role::Answer);
    }
    folders
}

impl File {
    fn new(path: PathBuf, folders: &BTreeMap<PathBuf, RoleFolder>) -> Self {
        let (mut parts, mut folder) = (Vec::new(), None);
        for above in path.ancestors().skip(1) {
            let found = folders.get(above).filter(|_| folder.is_none());
            // A lone `out` may hold anything, such as a program's own outputs.
            let is_role = |found: &&RoleFolder| found.has_partner || found.role == Role::Input;
            let rest = found.filter(is_role).map(|found| found.rest.clone());
            parts.insert(0, rest.unwrap_or_else(|| files::name(above)));
            folder = folder.or(found);
        }
        // In `in/` beside `out/`, the folder decides the role, whatever the file is called.
        let paired = folder.filter(|folder| folder.has_partner);

        let whole = files::name(&path);
        let (base, is_data) = (naming::without_txt(&whole), naming::is_data(&whole));
        let by_extension = Marked::by_extension(base);
        let by_word = || Marked::by_word(base).filter(|_| is_data && paired.is_none());
        let marked = by_extension.or_else(by_word);
        let role = (paired.map(|folder| folder.role))
            .or(marked.map(|marked| marked.role))
            .or(folder.map(|folder| folder.role))
            .filter(|_| by_extension.is_some() || !naming::is_readme(base));
        let word = by_extension.map(|marked| marked.word.to_lowercase());
        let has_answer_extension = matches!(word.as_deref(), Some("out" | "ans"));
        let is_sure = match role {
            Some(Role::Input) => is_data,
            Some(Role::Answer) => is_data && (paired.is_some() || has_answer_extension),
            None => whole.bytes().all(|byte| byte.is_ascii_digit()),
        };
        let with_parts = |last: String| {
            let parts = parts.iter().chain([&last]).filter(|part| !part.is_empty());
            parts.map(String::as_str).collect::<Vec<_>>().join("/")
        };
        let stem = base.strip_suffix(".dat").unwrap_or(base);
        Self {
            name: with_parts(marked.map_or(stem.to_owned(), |marked| marked.rest())),
            style: with_parts(marked.map_or(base.to_owned(), |marked| marked.style())),
            path,
            role,
            is_sure,
        }
    }

    fn group(&self) -> &str {
        self.name.rsplit_once('/').map_or("", |(group, _)| group)
    }

    /// Nothing is left of `input.txt` without its role word, so that case is named after the file.
    fn case_name(&self) -> String {
        match self.name.is_empty() {
            true => files::stem(&self.path),
            false => self.name.clone(),
        }
    }
}

impl Pair {
    pub fn read(&self) -> Result<Case> {
        Case::stored(self.name.clone(), &self.input, self.answer.as_deref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each case as `NAME:INPUT+ANSWER`, then each file that is left as `?FILE`.
    fn pair(files: &str) -> Result<String> {
        let mut listing = Listing::default();
        listing.files.extend(files.split(' ').map(PathBuf::from));
        let show = |pair: Pair| {
            let answer = pair.answer.unwrap_or_default();
            format!(
                "{}:{}+{}",
                pair.name,
                pair.input.display(),
                answer.display()
            )
        };
        let mut found: Vec<_> = pairs(&mut listing)?.into_iter().map(show).collect();
        let left = BTreeSet::from_iter(listing.files.iter().chain(&listing.unused));
        found.extend(left.iter().map(|file| format!("?{}", file.display())));
        Ok(found.join(" "))
    }

    #[test]
    fn the_names_that_people_use() {
        for (name, input, answer) in [
            ("1", "1.in", "1.out"),
            ("1", "1.IN.txt", "1.Ans"),
            ("1", "in1", "OUT1"),
            ("1", "Input1.TXT", "expected_output1.txt"),
            ("1", "in_1.txt", "ans-01.txt"),
            ("1", "1_in.txt", "1_out.txt"),
            ("1", "1.input", "1.expected"),
            ("1", "I.1", "O.1"),
            ("1", "1.dat", "1.sol"),
            ("1", "1.txt", "1.ans"),
            ("1", "1/input.txt", "1/output.txt"),
            ("1", "1.in", "expected/1.txt"),
            ("1", "in/1.in", "out/1.in"),
            ("1", "IN/1.txt", "Out/1.txt"),
            ("01", "01", "01.a"),
            ("a", "a.in", "a.out"),
            ("Big", "Big.in", "big.out"),
            ("a.1", "a.in1", "a.ans1"),
            ("input", "input.txt", "output.txt"),
            ("sample1", "sampleInput1.txt", "sampleOutput1.txt"),
            ("task.1a", "task.in.1a", "task.out.1a"),
            ("test/01", "test_in/01.txt", "test_out/01.txt"),
            ("input00", "input/input00.txt", "output/output00.txt"),
            ("g/1", "inputs/g/1.txt", "outputs/g/1.txt"),
            ("max_out", "max_out.in", "max_out.out"),
            ("max_out", "in/max_out.txt", "out/max_out.txt"),
            ("max_out/1", "max_out/1.in", "max_out/1.ans"),
            ("max_out/1", "max_out/in1", "max_out/out1"),
            ("readme_1", "readme_1.in", "readme_1.out"),
            ("readme_1", "in/readme_1.txt", "out/readme_1.txt"),
            ("readme", "readme.in", "readme.out"),
            ("1", "1.in", "1.res"),
            ("例1", "例1.in", "例1.out"),
        ] {
            let found = pair(&format!("{input} {answer}")).unwrap();
            assert_eq!(found, format!("{name}:{input}+{answer}"));
        }
    }

    #[test]
    fn the_closest_likeness_decides() {
        for (files, found) in [
            ("1.in 1.out in1 out1", "1:in1+out1 1:1.in+1.out"),
            ("A.in A.ans a.in a.ans", "A:A.in+A.ans a:a.in+a.ans"),
            ("1.in 1.out 01.in 01.out", "1:1.in+1.out 01:01.in+01.out"),
            ("1.in 1.o 1.out 1.res", "1:1.in+1.out ?1.o ?1.res"),
            ("in/1 in/README out/1", "1:in/1+out/1 ?in/README"),
            ("1.in 1.out out/1.out", "1:1.in+1.out ?out/1.out"),
        ] {
            assert_eq!(pair(files).unwrap(), found);
        }
    }

    #[test]
    fn what_has_no_partner_is_run_unjudged_or_left() {
        for (files, found) in [
            ("2.in 03 in4.txt", "2:2.in+ 4:in4.txt+ 03:03+"),
            ("in/0.txt in/notes.md", "0:in/0.txt+ ?in/notes.md"),
        ] {
            assert_eq!(pair(files).unwrap(), found);
        }
        let others = "1.in.bak a a.out input.rs lib.a min.txt output.txt";
        assert_eq!(pair(others).unwrap().replace('?', ""), others);
    }

    #[test]
    fn doubt_is_an_error() {
        for files in [
            "1.in 1.out 1.ans",
            "1.in 1.out ans1.txt",
            "1.in in1.txt 1.out",
            "1.in 1.IN 1.out",
            "in1 in01 001.out",
            "1 1.txt 1.a",
            "in/1 out/1 ans/1",
        ] {
            let error = pair(files).unwrap_err().to_string();
            assert!(error.contains("ambiguous"), "{files}: {error}");
        }
        for files in ["1.out", "in/1 out/1 out/2", "g/1.in g/1.ans g/2.ans"] {
            let error = pair(files).unwrap_err().to_string();
            assert!(error.contains("has no input"), "{files}: {error}");
        }
    }
}
