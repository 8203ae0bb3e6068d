//! Looks for an input on which a solution and a brute-force one differ.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use crate::args::{StressArgs, TargetArgs};
use crate::bundle::{self, Rejected};
use crate::cache::Cache;
use crate::cases::{Case, ReadyCase};
use crate::compile::Compiler;
use crate::display::{self, Progress, Replay};
use crate::files::{self, cannot_write};
use crate::judge::{Judge, Program};
use crate::process::{Host, Job, Limits, System};
use crate::report::Verdict;
use crate::solution::Solution;
use crate::{machine, plan};

const HELPER_LIMITS: Limits = Limits::generous(60);

/// Returns whether the two agreed on every input.
pub(crate) fn run(args: &StressArgs) -> Result<bool> {
    let solution = match (&args.file, &args.bin) {
        (Some(file), _) => Solution::file(file)?,
        (None, bin) => Solution::bin(bin.as_deref().unwrap_or_default())?,
    };
    let rules = plan::rules(&solution, None, &args.rules, &args.target, &mut Vec::new())?;
    let cache = Cache::open()?;
    cache.warning.iter().for_each(|text| display::warn(text));
    let judge = Judge {
        cache: &cache,
        seed: machine::Seed::choose()?.value,
    };
    let compiler = Compiler::find()?;
    let build = |solution: &Solution, target: &TargetArgs| match bundle::bundle(solution, target)? {
        Ok(mut bundle) => {
            let warnings = bundle.warnings.iter();
            warnings.for_each(|warning| display::warn(warning));
            compiler.build(&mut bundle, &cache, false)
        }
        Err(rejected) => Ok(Err(rejected)),
    };
    let helper = |role, path| Helper::new(role, path, |solution| build(solution, &args.target));
    let progress = Progress::start("compiling", 3, "program");
    let (program, (brute, generator)) = rayon::join(
        || build(&solution, &args.target),
        || {
            rayon::join(
                || helper("the brute-force solution", &args.against),
                || helper("the generator", &args.generator),
            )
        },
    );
    drop(progress);
    let (brute, generator) = (brute?, generator?);
    let program = match program? {
        Ok(program) => program,
        Err(Rejected(message)) => {
            display::say(&display::compile_error(&solution.name, &message));
            return Ok(false);
        }
    };
    machine::small_stack(program.stack).inspect(|text| display::warn(text));

    let count = usize::try_from(args.count.get()).unwrap_or(usize::MAX);
    let progress = Progress::start("trying", count, "input");
    let mut different = HashSet::new();
    for seed in (0..args.count.get()).map(|round| args.seed.wrapping_add(round)) {
        let scratch = cache.scratch()?;
        let case = make_case(seed, &generator, &brute, &judge, scratch.path())?;
        let mut judged = judge.judge(&program, &case, &rules)?;
        if judged.result.verdict != Verdict::Accepted {
            let default = || PathBuf::from(format!("stress-{}", solution.stem()));
            let folder = args.save.clone().unwrap_or_else(default);
            let saved = save(&case, &folder).with_context(|| {
                format!(
                    "{} on seed {seed}, but the case was not saved",
                    judged.result.verdict
                )
            })?;
            judged.result.name = files::stem(&saved);
            if let Some(evidence) = &mut judged.evidence {
                evidence.origin = saved;
            }
            let replay = Replay::new(&solution, &args.rules, &args.target).on_cases(&folder);
            let replay = replay.command(judge.seed, &judged.result.name);
            display::say(display::failure(&solution.name, &judged, &replay).trim_end());
            return Ok(false);
        }
        different.insert(files::HashedFile::read(&case.input)?.sha256);
        progress.advance();
    }
    if different.len() == 1 && count > 1 {
        display::warn("every input was the same: the generator must use its argument as the seed");
    }
    let (style, inputs) = (
        display::verdict_style(Verdict::Accepted),
        display::counted(count, "input"),
    );
    let (first, last) = (args.seed, args.seed.wrapping_add(args.count.get() - 1));
    display::say(&format!(
        "{style}No difference{style:#} on {inputs} ({} distinct), from seeds {first} to {last}",
        different.len()
    ));
    Ok(true)
}

fn make_case(
    seed: u64,
    generator: &Helper,
    brute: &Helper,
    judge: &Judge,
    scratch: &Path,
) -> Result<ReadyCase> {
    let [printed, input, answer] = ["printed", "in", "out"].map(|name| scratch.join(name));
    let mut job = generator.job(judge, &printed);
    job.args.push(seed.to_string().into());
    generator.run(&job, seed)?;
    files::write_clean(&printed, &input)?;

    let mut job = brute.job(judge, &answer);
    job.stdin = Some(input.clone().into());
    brute.run(&job, seed)?;
    Case::stored(format!("seed_{seed}"), &input, Some(&answer))?.prepare(judge.cache, scratch)
}

/// Returns the input's path. No file is overwritten, and an equal case is not saved twice.
fn save(case: &ReadyCase, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
    let contents = [
        fs::read(&case.input)?,
        fs::read(case.answer.as_ref().context("no answer")?)?,
    ];
    let mut name = case.name.clone();
    for attempt in 2.. {
        let paths = ["in", "out"].map(|kind| folder.join(format!("{name}.{kind}")));
        let files = || paths.iter().zip(&contents);
        let is_free = |path: &PathBuf| path.symlink_metadata().is_err();
        if files()
            .all(|(path, bytes)| is_free(path) || fs::read(path).is_ok_and(|old| old == *bytes))
        {
            files().try_for_each(|(path, bytes)| files::write_atomically(path, bytes))?;
            break;
        }
        name = format!("{}_{attempt}", case.name);
    }
    Ok(folder.join(name + ".in"))
}

/// The generator or the brute-force solution. Its failure is no verdict on the solution.
struct Helper {
    title: String,
    program: OsString,
    script: Option<PathBuf>,
}

impl Helper {
    fn new(
        role: &str,
        path: &Path,
        build: impl Fn(&Solution) -> Result<Result<Program, Rejected>>,
    ) -> Result<Self> {
        let title = format!("{role} {}", path.display());
        ensure!(path.is_file(), "{title} is not a file");
        let absolute = files::absolute(path);
        let (program, script) = match path.extension().and_then(|kind| kind.to_str()) {
            Some("rs") => {
                let built = build(&Solution::file(path)?)?;
                let built =
                    built.map_err(|Rejected(why)| anyhow!("{title} does not compile:\n{why}"));
                (built?.path.into(), None)
            }
            Some("py") if cfg!(windows) => ("python".into(), Some(absolute)),
            Some("py") => ("python3".into(), Some(absolute)),
            _ => {
                let is_executable = Host::is_executable(path);
                ensure!(
                    is_executable,
                    "{title} is neither a .rs or .py file nor executable"
                );
                (absolute.into(), None)
            }
        };
        Ok(Self {
            title,
            program,
            script,
        })
    }

    fn job(&self, judge: &Judge, output: &Path) -> Job {
        let mut job = Job::new(&self.program, HELPER_LIMITS);
        job.args.extend(self.script.clone().map(OsString::from));
        job.env = judge.environment();
        job.stdout = Some(output.into());
        job
    }

    fn run(&self, job: &Job, seed: u64) -> Result<()> {
        let outcome = job.run()?;
        let (title, ended) = (&self.title, outcome.describe(&job.limits));
        let complaint = format!("on seed {seed}, {title} {ended}\n{}", outcome.stderr);
        ensure!(outcome.succeeded(), "{}", complaint.trim_end());
        Ok(())
    }
}
