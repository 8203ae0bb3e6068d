//! cargo-compete's `testcases/NAME.yml`: the samples, the time limit and the tolerance.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use yaml_rust2::parser::{Event, MarkedEventReceiver, Parser};
use yaml_rust2::scanner::{Marker, TScalarStyle};
use yaml_rust2::{Yaml, YamlLoader};

use super::{Case, Suite, local};
use crate::cache::{self, Cache, Shelf};
use crate::compare::{Comparison, Tolerance};
use crate::report::Data;
use crate::rules::Check;
use crate::{files, values};

/// The suite that `path` is, or whose folder it is: `NAME.yml` has its other cases in `NAME/`.
pub(super) fn suite_of(path: &Path) -> Option<PathBuf> {
    if matches!(&*local::extension(path), "yml" | "yaml") && path.is_file() {
        return Some(path.to_owned());
    }
    let mut beside = path.components().as_path().as_os_str().to_owned();
    beside.push(".yml");
    // A `test.yml` beside `test/` may belong to any tool.
    let text = files::read_clean(Path::new(&beside)).ok()?;
    let mut lines = text.split(|&byte| byte == b'\n');
    let is_suite = lines.any(|line| line.starts_with(b"type:")) || !path.is_dir();
    is_suite.then(|| beside.into())
}

/// The samples of the suite at `path`, followed by the cases in its folders.
pub(super) fn cases(path: &Path, cache: &Cache) -> Result<Suite> {
    let text = files::read_text(path)?;
    parse(path, &text, cache).with_context(|| path.display().to_string())
}

/// Loads every scalar but a null as the text that was typed, so that `007` does not become `7`.
#[derive(Default)]
struct Verbatim(YamlLoader);

impl MarkedEventReceiver for Verbatim {
    fn on_event(&mut self, mut event: Event, mark: Marker) {
        if let Event::Scalar(text, style, ..) = &mut event
            && !Yaml::from_str(text).is_null()
        {
            *style = TScalarStyle::DoubleQuoted;
        }
        self.0.on_event(event, mark);
    }
}

fn parse(path: &Path, text: &str, cache: &Cache) -> Result<Suite> {
    // Only this call reports a key that is given twice.
    YamlLoader::load_from_str(text)?;
    let mut loader = Verbatim::default();
    Parser::new_from_str(text).load(&mut loader, true)?;
    let documents = loader.0.documents();
    let suite = documents.first().unwrap_or(&Yaml::Null);
    ensure!(
        suite["type"].as_str() == Some("Batch"),
        "only cargo-compete's suites of `type: Batch` can be judged"
    );
    let mut cases = Vec::new();
    for (index, case) in suite["cases"].as_vec().into_iter().flatten().enumerate() {
        let name = scalar(&case["name"]).unwrap_or_else(|| format!("case{}", index + 1));
        let (Some(input), Some(answer)) = (scalar(&case["in"]), scalar(&case["out"])) else {
            bail!("the case {name} needs both `in` and `out`");
        };
        let folder = cache.entry(Shelf::Cases, &cache::key(&(&input, &answer)))?;
        let paths = ["sample.in", "sample.out"].map(|file| folder.join(file));
        files::write_atomically(&paths[0], input)?;
        files::write_atomically(&paths[1], answer)?;
        cases.push(Case::stored(name, &paths[0], Some(&paths[1]))?);
    }
    let extensions = suite["extend"].as_vec().into_iter().flatten();
    let named = extensions.filter_map(|source| Some(path.parent()?.join(source["path"].as_str()?)));
    let mut seen = BTreeSet::new();
    // cargo-compete names a folder before there is one.
    for folder in [path.with_extension("")].into_iter().chain(named) {
        if folder.is_dir() && seen.insert(folder.canonicalize()?) {
            cases.extend(local::in_folder(&folder)?);
        }
    }
    ensure!(
        !cases.is_empty(),
        "no cases, here or in the folder beside it"
    );

    let mut set = Suite::new(Data::Local, cases);
    if let Some(limit) = scalar(&suite["timelimit"]) {
        let parsed = duration(&limit);
        set.rules.time = Some(parsed.with_context(|| format!("`{limit}` is no time like `2s`"))?);
    }
    let error = |kind: &str| {
        let text = suite["match"]["Float"][kind].as_str();
        let read = |text| values::tolerance(text).map_err(|why| anyhow!("{kind} `{text}`: {why}"));
        text.map(read).transpose()
    };
    let (absolute, relative) = (error("absolute_error")?, error("relative_error")?);
    set.rules.check = absolute.or(relative).map(|_| {
        Check::Compare(Comparison {
            tolerance: Some(Tolerance {
                absolute: absolute.unwrap_or(0.0),
                relative: relative.unwrap_or(0.0),
            }),
            ..Comparison::default()
        })
    });
    if suite["match"]["Checker"].is_hash() {
        set.unusable_checker = Some(format!("the checker of {} is not run", path.display()));
    }
    Ok(set)
}

fn scalar(value: &Yaml) -> Option<String> {
    value.as_str().map(str::to_owned)
}

/// Reads the likes of `2s` and `2s 500ms`.
fn duration(text: &str) -> Option<Duration> {
    let seconds = |part: &str| {
        let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0)];
        let (unit, scale) = units.into_iter().find(|(unit, _)| part.ends_with(unit))?;
        Some(part.strip_suffix(unit)?.parse::<f64>().ok()? * scale)
    };
    let total = text.split_whitespace().map(seconds).sum::<Option<f64>>()?;
    let total = Duration::try_from_secs_f64(total).ok();
    total.filter(|total| !total.is_zero())
}
