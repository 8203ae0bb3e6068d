//! A Kattis problem package, in the legacy format or in that of 2025-09 and its drafts.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::Request;
use crate::cases::listing::Listing;
use crate::cases::yaml::Mapping;
use crate::cases::{Suite, pairing};
use crate::compare::{Comparison, Spacing, Tolerance};
use crate::rules::{Check, Convention, Rules, Tool};
use crate::{files, values};

pub(super) const MANIFEST: &str = "problem.yaml";
const GROUP_FILES: [&str; 2] = ["test_group.yaml", "testdata.yaml"];
const VERSIONS: [&str; 5] = [
    "2023-07-draft",
    "2023-07",
    "2025-09-draft",
    "2025-09",
    "draft",
];
/// Files beside a case that only describe it.
const ANNOTATIONS: [&str; 7] = ["desc", "hint", "png", "jpg", "jpeg", "svg", "interaction"];

// Keys that cannot change whether a case passes.
const ABOUT_THE_PROBLEM: &str = "name uuid version author credits source source_url license \
    rights_owner embargo_until keywords grading scoring allow_file_writing";
const ABOUT_OTHER_PROGRAMS: &str = "time_multiplier time_multipliers time_safety_margin \
    time_resolution compilation_time compilation_memory validation_time validation_memory \
    validation_output validation_passes";
const ABOUT_A_GROUP: &str = "on_reject grading grader_flags accept_score reject_score range \
    scoring max_score score_aggregation static_validation_score require_pass full_feedback hint \
    description input_validator_flags input_validator_args static_validator_args \
    input_visualizer_args output_visualizer_args";

#[derive(Default)]
struct Package {
    root: PathBuf,
    /// Whether the package replaces Kattis's default validator.
    has_validator: bool,
    /// The arguments that every case gives to the validator first.
    flags: Vec<String>,
    /// Each `{{name}}` with its value.
    constants: Vec<(String, String)>,
    /// The validator's arguments by group or case file, so that each file is read once.
    arguments: BTreeMap<PathBuf, Option<Vec<String>>>,
    /// The suite so far. Its cases are added last.
    suite: Suite,
}

pub(super) fn read(path: &Path, _: &Request) -> Result<Option<Suite>> {
    let Some((root, folder)) = locate(path) else {
        return Ok(None);
    };
    let manifest = root.join(MANIFEST);
    let package = Package::open(root, Mapping::read(&manifest)?);
    let mut package = package.with_context(|| manifest.display().to_string())?;

    let mut listing = Listing::of(&folder)?;
    let is_files = |part: &OsStr| files::extension(part.as_ref()) == "files";
    if let Some(file) = listing.files.iter().find(|file| file.iter().any(is_files)) {
        let file = folder.join(file).display().to_string();
        bail!("{file}: input in a `.files` folder is not supported");
    }
    listing.take(|file| ANNOTATIONS.contains(&&*files::extension(file)));
    // `.out` beside `.ans` is only what the statement shows.
    listing.set_aside(|file| {
        let is_shown =
            files::extension(file) == "out" && folder.join(file).with_extension("ans").exists();
        is_shown || tests_a_validator(file)
    });
    for pair in pairing::pairs(&mut listing)? {
        let mut case = pair.read()?;
        let rules = package.rules_of(&pair.input);
        case.rules = rules.with_context(|| format!("the case {}", pair.input.display()))?;
        package.suite.cases.push(case.into());
    }
    let mut suite = package.suite;
    listing.take(|file| suite.descriptions.contains(&folder.join(file)));
    suite.warnings.extend(listing.warning());
    if !path.starts_with(&folder) {
        let mut outside = Listing::of(&package.root)?;
        let is_case = |file: &Path| matches!(&*files::extension(file), "in" | "ans" | "out");
        outside.take(|file| !is_case(file) || file.starts_with("data"));
        outside.unused.clear();
        suite.warnings.extend(outside.warning());
    }
    Ok(Some(suite))
}

/// The package's root, and the folder of the cases that `path` asks for.
fn locate(path: &Path) -> Option<(PathBuf, PathBuf)> {
    let is_root = |root: &Path| root.join(MANIFEST).is_file() && root.join("data").is_dir();
    if is_root(path) {
        return Some((path.to_owned(), path.join("data")));
    }
    let above = |folder: PathBuf| {
        let data = folder.ancestors().filter(|data| data.ends_with("data"));
        let root = data.filter_map(Path::parent).find(|root| is_root(root))?;
        Some((root.to_owned(), folder))
    };
    let folder = Some(path).filter(|path| path.is_dir())?;
    above(folder.to_owned()).or_else(|| above(dunce::canonicalize(folder).ok()?))
}

/// Whether a file is in a folder whose cases are for the package's validators, not for solutions.
pub(super) fn tests_a_validator(file: &Path) -> bool {
    let mut folders = file.strip_prefix("data").unwrap_or(file).iter();
    let top = folders.next().unwrap_or_default().to_string_lossy();
    let kind = top.trim_end_matches('s');
    let is_invalid = matches!(kind, "invalid_input" | "invalid_answer" | "invalid_output");
    folders.next().is_some() && (is_invalid || kind == "valid_output")
}

pub(super) fn validator_folder(root: &Path) -> Option<PathBuf> {
    let folders = ["output_validator", "output_validators"].map(|name| root.join(name));
    let has_files = |folder: &PathBuf| files::list(folder).is_ok_and(|found| !found.is_empty());
    folders.into_iter().find(has_files)
}

impl Package {
    fn open(root: PathBuf, mut yaml: Mapping) -> Result<Self> {
        let is_legacy = match yaml.text("problem_format_version")?.as_deref() {
            None | Some("legacy" | "legacy-icpc") => true,
            Some(version) if VERSIONS.contains(&version) => false,
            Some(other) => {
                bail!("format version `{other}` is not supported, only legacy and 2025-09")
            }
        };
        let mut package = Self {
            root,
            flags: yaml.words("validator_flags")?.unwrap_or_default(),
            ..Self::default()
        };
        package.suite.kattis_package = Some(files::absolute(&package.root.join(".")));
        package.suite.descriptions.push(package.root.join(MANIFEST));
        let mut constants = yaml.mapping("constants")?;
        for name in constants.unread() {
            let value = constants.take(&name).unwrap_or_default();
            let value = value.get("value").unwrap_or(&value).as_str().unwrap_or("");
            for use_of in [format!("{{{{{name}}}}}"), format!("{{{{{name}.value}}}}")] {
                package.constants.push((use_of, value.to_owned()));
            }
        }
        package.read_kind(&mut yaml, is_legacy)?;
        package.read_limits(yaml.mapping("limits")?)?;
        let languages = yaml.words("languages")?;
        if languages.is_some_and(|names| !names.iter().any(|name| name == "rust" || name == "all"))
        {
            package.warn("Rust is not among its `languages`");
        }
        for code in ["include/rust", "include/default"].map(|name| package.root.join(name)) {
            let (shown, is_absent) = (code.display(), !code.exists());
            ensure!(is_absent, "adding {shown} to a solution is not supported");
        }
        if package.root.join("static_validator").exists() {
            package.warn("its static validator is not run");
        }
        let unread = yaml.warning(&package.root.join(MANIFEST), ABOUT_THE_PROBLEM);
        package.suite.warnings.extend(unread);
        Ok(package)
    }

    /// Reads `type` and `validation`, and finds the validator.
    fn read_kind(&mut self, yaml: &mut Mapping, is_legacy: bool) -> Result<()> {
        let (kind, validation) = (yaml.words("type")?, yaml.words("validation")?);
        let mut is_custom = false;
        for word in kind.into_iter().chain(validation).flatten() {
            match &*word {
                "pass-fail" | "default" | "score" => {}
                "scoring" => self.warn("scores are not computed, and every case must pass"),
                "custom" => is_custom = true,
                "interactive" => self.suite.is_interactive = true,
                _ => bail!("a problem of the kind `{word}` is not supported"),
            }
        }
        is_custom |= self.suite.is_interactive;
        let found = match validator_folder(&self.root) {
            None if !is_custom => return Ok(()),
            None => Err("its output validator is missing, so it is not run".to_owned()),
            Some(folder) if folder.ends_with("output_validator") => Ok(folder),
            Some(_) if is_legacy && !is_custom => {
                self.warn("output_validators is not run, since `validation` is not `custom`");
                return Ok(());
            }
            Some(folder) => match &files::list(&folder)?[..] {
                [only] => Ok(only.clone()),
                several if several.iter().any(|path| files::extension(path) == "h") => Ok(folder),
                _ => Err("more than one output validator is not supported".to_owned()),
            },
        };
        self.has_validator = true;
        match found.and_then(|path| self.tool(path)) {
            Ok(tool) if self.suite.is_interactive => self.suite.interactor = Some(tool),
            Ok(tool) => self.suite.rules.check = Some(Check::Program(tool)),
            Err(why) if self.suite.is_interactive => self.warn(&why),
            Err(why) => self.suite.rules.check = Some(Check::Unsupported(self.about(&why))),
        }
        Ok(())
    }

    fn tool(&self, path: PathBuf) -> Result<Tool, String> {
        let has_constant = |source: &PathBuf| {
            let text = files::read_text(source).unwrap_or_default();
            self.constants.iter().any(|(name, _)| text.contains(name))
        };
        let sources = files::list(&path).unwrap_or(vec![path.clone()]);
        if !self.constants.is_empty() && sources.iter().any(has_constant) {
            return Err("`constants` in the source of a validator are not supported".to_owned());
        }
        Ok(Convention::Kattis.tool(path))
    }

    fn read_limits(&mut self, mut limits: Mapping) -> Result<()> {
        let rules = &mut self.suite.rules;
        rules.time = limits.parsed("time_limit", values::seconds)?;
        rules.memory = limits.parsed("memory", values::mebibytes)?;
        rules.output = limits.parsed("output", values::mebibytes)?;
        rules.source = limits.parsed("code", kibibytes)?;
        // Where problemtools' users and DOMjudge keep the limit of a legacy package.
        let file = self.root.join(".timelimit");
        if rules.time.is_none() && file.is_file() {
            let time = values::seconds(files::read_text(&file)?.trim());
            rules.time = Some(time.map_err(|why| anyhow!("{}: {why}", file.display()))?);
            self.suite.descriptions.push(file);
        }
        let unread = limits.warning(&self.root.join(MANIFEST), ABOUT_OTHER_PROGRAMS);
        self.suite.warnings.extend(unread);
        Ok(())
    }

    /// The rules of one case. The nearest file that gives the validator's arguments decides:
    /// the case's own, then those of its groups.
    fn rules_of(&mut self, input: &Path) -> Result<Rules> {
        let above = input.ancestors().skip(1);
        let groups = above.take_while(|group| *group != self.root);
        let mut candidates = vec![input.with_extension("yaml")];
        candidates.extend(groups.flat_map(|group| GROUP_FILES.map(|name| group.join(name))));
        let mut nearest = None;
        for file in candidates {
            if !self.arguments.contains_key(&file) {
                let found = self.read_arguments(&file)?;
                self.arguments.insert(file.clone(), found);
            }
            nearest = nearest.or_else(|| self.arguments[&file].clone());
        }
        let mut arguments = [self.flags.clone(), nearest.unwrap_or_default()].concat();
        for argument in &mut arguments {
            for (name, value) in &self.constants {
                *argument = argument.replace(name, value);
            }
        }
        let refuse = |why: String| Check::Unsupported(self.about(&why));
        let compare = || default_validator(&arguments).map_or_else(refuse, Check::Compare);
        Ok(Rules {
            check: (!self.has_validator).then(compare),
            validator_args: Some(arguments),
            ..Rules::default()
        })
    }

    fn read_arguments(&mut self, file: &Path) -> Result<Option<Vec<String>>> {
        if !file.is_file() {
            return Ok(None);
        }
        let mut yaml = Mapping::read(file)?;
        let mut read = || {
            if yaml.words("args")?.is_some_and(|args| !args.is_empty()) {
                bail!("`args` for the solution are not supported");
            }
            let old = yaml.words("output_validator_flags")?;
            Ok(yaml.words("output_validator_args")?.or(old))
        };
        let arguments = read().with_context(|| file.display().to_string())?;
        let unread = yaml.warning(file, ABOUT_A_GROUP);
        self.suite.warnings.extend(unread);
        self.suite.descriptions.push(file.to_owned());
        Ok(arguments)
    }

    fn about(&self, text: &str) -> String {
        format!("{}: {text}", self.root.join(MANIFEST).display())
    }

    fn warn(&mut self, text: &str) {
        self.suite.warnings.push(self.about(text));
    }
}

/// Parses a number of KiB into bytes.
fn kibibytes(text: &str) -> Result<u64, &'static str> {
    let bytes = values::mebibytes(text).map(|bytes| bytes >> 10);
    bytes.or(Err("expected a whole number of KiB, such as 128"))
}

/// How Kattis's default validator compares, given these arguments.
fn default_validator(arguments: &[String]) -> Result<Comparison, String> {
    let mut comparison = Comparison::by(Spacing::Tokens);
    comparison.ignore_case = true;
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(argument) = arguments.next() {
        match argument {
            "case_sensitive" => comparison.ignore_case = false,
            "space_change_sensitive" => comparison.spacing = Spacing::Exact,
            "float_tolerance" | "float_absolute_tolerance" | "float_relative_tolerance" => {
                let text = arguments.next().unwrap_or_default();
                let error =
                    values::tolerance(text).map_err(|why| format!("{argument} `{text}`: {why}"))?;
                let tolerance = comparison.tolerance.get_or_insert(Tolerance::either(0.0));
                match argument {
                    "float_absolute_tolerance" => tolerance.absolute = error,
                    "float_relative_tolerance" => tolerance.relative = error,
                    _ => *tolerance = Tolerance::either(error),
                }
            }
            _ => Err(format!(
                "the default validator's argument `{argument}` is not supported"
            ))?,
        }
    }
    Ok(comparison)
}
