//! Looks for an input on which a solution and a brute-force one differ.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::args::StressArgs;
use crate::bundle::{self, BuildError, Rejected};
use crate::cache::Cache;
use crate::cases::{Case, ReadyCase, Suite};
use crate::compile::{Compiler, Runnable, Tools};
use crate::display::{self, Progress, Replay};
use crate::files::{self, cannot_write};
use crate::judge::{Judge, Judgement};
use crate::machine;
use crate::plan::{self, Sources, Target, Terms};
use crate::process::{Job, Limits};
use crate::report::{Data, Verdict};
use crate::rules::Rules;
use crate::solution::Solution;

const HELPER_LIMITS: Limits = Limits::generous(60);

/// Returns whether the solution passed on every input.
pub(crate) fn run(args: &StressArgs) -> Result<bool> {
    let solution = match (&args.file, &args.bin, &args.example) {
        (Some(file), ..) => Solution::file(file)?,
        (_, Some(name), _) => Solution::bin(name)?,
        (.., name) => Solution::example(name.as_deref().unwrap_or_default())?,
    };
    let cache = Cache::open()?;
    warn(&cache.warning);
    let (target, terms) = plan(&solution, args, &cache)?;
    let compiler = Compiler::find(&cache, false)?;
    let build = || {
        let mut bundle = bundle::bundle(&solution, &target)?;
        compiler.build(&mut bundle).map(|()| bundle)
    };
    let brute = |path| compiler.tool("the brute-force solution", path, &target);
    let progress = Progress::start("compiling", 3, "program");
    let (bundle, (brute, generator)) = rayon::join(build, || {
        rayon::join(
            || args.against.as_deref().map(brute).transpose(),
            || compiler.tool("the generator", &args.generator, &target),
        )
    });
    let tools = Tools::build([&terms].into_iter(), &target, &compiler)?;
    drop(progress);
    let (brute, generator) = (brute?, generator?);
    let bundle = match bundle {
        Ok(bundle) => bundle,
        Err(BuildError::Trouble(error)) => return Err(error),
        Err(BuildError::Rejected(Rejected(message))) => {
            display::say(&display::compile_error(&solution.name, &message));
            return Ok(false);
        }
    };
    warn(&bundle.warnings);
    warn(&machine::small_stack(bundle.stack()));

    let maker = Maker {
        generator,
        brute,
        terms: &terms,
        judge: Judge {
            cache: &cache,
            bundle: &bundle,
            tools: &tools,
            seed: machine::Seed::choose()?.value,
            show: false,
        },
    };
    let count = usize::try_from(args.count.get()).unwrap_or(usize::MAX);
    let progress = Progress::start("trying", count, "input");
    let (mut different, mut unjudged) = (HashSet::new(), None);
    for seed in (0..args.count.get()).map(|round| args.seed.wrapping_add(round)) {
        let (scratch, judge) = (cache.scratch()?, &maker.judge);
        let case = maker.case(seed, scratch.path())?;
        let mut judged = judge.judge(&case, &terms)?;
        if judged.verdict == Some(Verdict::TimeLimitExceeded) {
            // A program's first start can be slow, as when a virus scanner reads it.
            judged = judge.judge(&case, &terms)?;
        }
        if judged.has_failed() {
            drop(progress);
            report(&solution, args, &case, &mut judged, judge)?;
            if let Some(advice) = judge.slow_hint(&judged, &compiler, &case, &terms) {
                display::say(display::hint(advice).trim_end());
            }
            return Ok(false);
        }
        unjudged = unjudged.or(judged.message);
        different.insert(files::HashedFile::read(&case.input)?.sha256);
        progress.advance();
    }
    if different.len() == 1 && count > 1 {
        display::warn("every input was the same: the generator must use its argument as the seed");
    }
    if let Some(why) = unjudged {
        let inputs = display::counted(count, "input");
        bail!(
            "not judged: the solution ran within the limits on {inputs}, but only a checker that accepts or rejects could refute it\n{why}"
        );
    }
    let (style, inputs) = (
        display::verdict_style(Some(Verdict::Accepted)),
        display::counted(count, "input"),
    );
    let (first, last) = (args.seed, args.seed.wrapping_add(args.count.get() - 1));
    display::say(&format!(
        "{style}No difference{style:#} on {inputs} ({} distinct), from seeds {first} to {last}",
        different.len()
    ));
    Ok(true)
}

fn warn<'a>(warnings: impl IntoIterator<Item = &'a String>) {
    warnings.into_iter().for_each(|text| display::warn(text));
}

/// A problem with a `problem.toml` keeps its judge, limits and files, though its cases are not run.
fn plan(solution: &Solution, args: &StressArgs, cache: &Cache) -> Result<(Target, Terms)> {
    let suite = plan::stress_rules(solution, cache)?.unwrap_or_else(|| Suite::new(Data::Local, []));
    let target = Target::choose(solution, Some(&suite), &args.target)?;
    let sources = Sources {
        args: &args.rules,
        solution,
        suite: &suite,
        target: &target,
    };
    if let Some(why) = sources.lacks_interactor()? {
        bail!(why);
    }
    let mut warnings: Vec<String> = solution.warnings().chain(suite.warnings.clone()).collect();
    let terms = sources.terms(&Rules::default(), &mut warnings)?;
    warn(&warnings);
    ensure!(
        terms.interactor.is_none() || args.against.is_none(),
        "the interactor judges each input itself; leave out --against"
    );
    ensure!(
        terms.interactor.is_some() || args.against.is_some(),
        "stress needs --against BRUTE, a solution that is surely right, or else an interactor"
    );
    Ok((target, terms))
}

/// Saves the failed case, and explains it.
fn report(
    solution: &Solution,
    args: &StressArgs,
    case: &ReadyCase,
    judged: &mut Judgement,
    judge: &Judge,
) -> Result<()> {
    let default = || PathBuf::from(format!("stress-{}", solution.stem()));
    let folder = args.save.clone().unwrap_or_else(default);
    let save = |folder| {
        save(case, folder).with_context(|| format!("{} failed, but was not saved", case.name))
    };
    let saved = save(&folder)?;
    // Later runs look in this folder, wherever they are started.
    let home = plan::stress_folder(solution).unwrap_or_else(|| folder.clone());
    let kept = save(&home)?;
    judged.name = files::stem(&saved);
    if let Some(evidence) = &mut judged.evidence {
        evidence.origin = saved;
    }
    let replay = Replay::new(solution, &args.rules, &args.target).on_cases(&home);
    let replay = replay
        .keyed(judge.seed, judge.bundle)
        .line(&files::stem(&kept));
    display::say(display::failure(&solution.name, judged, false, &replay).trim_end());
    let kept = display::near(&kept);
    display::say(&format!(
        "  {kept} now runs with the problem's own cases, until you delete it"
    ));
    Ok(())
}

/// Returns the input's path. No file is overwritten, and an equal case is not saved twice.
fn save(case: &ReadyCase, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
    let sources = [&case.input].into_iter().chain(&case.answer);
    let contents: Vec<_> = sources.map(fs::read).collect::<Result<_, _>>()?;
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

/// Makes cases. A failure of its programs is no verdict on the solution.
struct Maker<'a> {
    generator: Runnable,
    /// An interactive problem needs no answers.
    brute: Option<Runnable>,
    terms: &'a Terms,
    judge: Judge<'a>,
}

impl Maker<'_> {
    fn case(&self, seed: u64, scratch: &Path) -> Result<ReadyCase> {
        let [printed, input] = ["printed", "in"].map(|name| scratch.join(name));
        let mut job = self.job(&self.generator, &printed, scratch.join("generator"))?;
        job.args.push(seed.to_string().into());
        finish(&self.generator, &job, seed)?;
        files::write_clean(&printed, &input)?;

        let solve = |brute| self.solve(brute, &input, seed, scratch);
        let answer = self.brute.as_ref().map(solve).transpose()?;
        let case = Case::stored(format!("seed_{seed}"), &input, answer.as_deref())?;
        case.prepare(self.judge.cache, scratch)
    }

    /// Where the problem has named files, the brute force may use them or the standard streams.
    fn solve(&self, brute: &Runnable, input: &Path, seed: u64, scratch: &Path) -> Result<PathBuf> {
        let (printed, directory) = (scratch.join("out"), scratch.join("brute"));
        let mut job = self.job(brute, &printed, directory.clone())?;
        job.stdin = Some(input.into());
        let Terms {
            input_file,
            output_file,
            ..
        } = self.terms;
        if let Some(name) = input_file {
            files::write_clean(input, &directory.join(name))?;
        }
        finish(brute, &job, seed)?;
        let written = output_file.as_ref().map(|name| directory.join(name));
        Ok(written.filter(|path| path.is_file()).unwrap_or(printed))
    }

    fn job(&self, program: &Runnable, output: &Path, folder: PathBuf) -> Result<Job> {
        let mut job = program.job(HELPER_LIMITS, folder)?;
        job.env.extend(self.judge.environment());
        job.stdout = Some(output.into());
        Ok(job)
    }
}

fn finish(program: &Runnable, job: &Job, seed: u64) -> Result<()> {
    let outcome = job.run()?;
    let (title, ended) = (&program.title, outcome.describe(&job.limits));
    let complaint = format!("on seed {seed}, {title} {ended}\n{}", outcome.stderr);
    ensure!(outcome.succeeded(), "{}", complaint.trim_end());
    Ok(())
}
