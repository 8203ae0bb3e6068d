//! cargo-compete's `testcases/NAME.yml`: the samples, the time limit and the tolerance.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use yaml_rust2::{Yaml, YamlLoader};

use super::{Case, CaseSet};
use crate::cache::{self, Cache, Shelf};
use crate::files;
use crate::judge::Checker;
use crate::report::Data;

/// The samples of `suite`, followed by the `stored` cases from the folder beside it.
pub(super) fn cases(suite: &Path, stored: Vec<Case>, cache: &Cache) -> Result<CaseSet> {
    let text = files::read_text(suite)?;
    parse(&text, stored, cache).with_context(|| suite.display().to_string())
}

fn parse(text: &str, stored: Vec<Case>, cache: &Cache) -> Result<CaseSet> {
    let documents = YamlLoader::load_from_str(text)?;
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
        cases.push(Case::stored(name, &paths[0], &paths[1])?);
    }
    cases.extend(stored);
    ensure!(
        !cases.is_empty(),
        "no cases, here or in the folder beside it"
    );

    let mut set = CaseSet::new(Data::Local, cases);
    if let Some(limit) = scalar(&suite["timelimit"]) {
        let parsed = duration(&limit);
        set.time_limit = Some(parsed.with_context(|| format!("`{limit}` is no time like `2s`"))?);
    }
    let errors = ["absolute_error", "relative_error"]
        .into_iter()
        .filter_map(|kind| scalar(&suite["match"]["Float"][kind])?.parse().ok());
    set.checker = errors.reduce(f64::max).map(|error| Checker::Tokens {
        tolerance: Some(error),
    });
    Ok(set)
}

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        Yaml::Boolean(truth) => Some(truth.to_string()),
        _ => None,
    }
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
