//! Looks for an input on which a solution and a brute-force one differ.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::warn_once;
use crate::args::StressArgs;
use crate::cache::Cache;
use crate::cases::{Case, ReadyCase, Suite};
use crate::compile::{Compiler, Runnable, Tools};
use crate::display::{self, Progress, Replay};
use crate::files::{self, cannot_write};
use crate::judge::{Judge, Judgement};
use crate::plan::{self, Sources, Target, Terms};
use crate::process::{Job, Limits};
use crate::report::{Data, Verdict};
use crate::rules::Rules;
use crate::solution::Solution;
use crate::{bundle, machine};

/// For the generator and the brute force.
const HELPER_LIMITS: Limits = Limits::generous(60);

/// Returns whether the solution passed on every input.
pub(crate) fn run(args: &StressArgs) -> Result<bool> {
    let solution = match (&args.file, &args.bin, &args.example) {
        (Some(file), ..) => Solution::file(file)?,
        (_, Some(name), _) => Solution::bin(name)?,
        (.., name) => Solution::example(name.as_deref().unwrap_or_default())?,
    };
    let cache = Cache::open()?;
    warn_once(&cache.warning);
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
        Err(error) => {
            let message = error.into_rejection()?;
            display::say(&display::compile_error(&solution.name, &message));
            return Ok(false);
        }
    };
    warn_once(&bundle.warnings);
    warn_once(machine::small_stack(bundle.stack()));

    let judge = &Judge {
        cache: &cache,
        bundle: &bundle,
        tools: &tools,
        seed: machine::Seed::choose()?.value,
        show: false,
    };
    let count = usize::try_from(args.count.get()).unwrap_or(usize::MAX);
    let progress = Progress::start("trying", count, "input");
    let (mut different, mut unjudged) = (HashSet::new(), None);
    for seed in (0..args.count.get()).map(|round| args.seed.wrapping_add(round)) {
        let scratch = cache.scratch()?;
        let (folder, brute) = (scratch.path(), brute.as_ref());
        let case = make_case(&generator, brute, seed, &terms, judge, folder)?;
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
    let inputs = display::counted(count, "input");
    if let Some(why) = unjudged {
        bail!(
            "not judged: the solution ran within the limits on {inputs}, but only a checker that \
             accepts or rejects could refute it\n{why}"
        );
    }
    let style = display::verdict_style(Some(Verdict::Accepted));
    let (first, last) = (args.seed, args.seed.wrapping_add(args.count.get() - 1));
    display::say(&format!(
        "{style}No difference{style:#} on {inputs} ({} distinct), from seeds {first} to {last}",
        different.len()
    ));
    Ok(true)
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
    warn_once(warnings);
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
    let replay = replay.keyed(judge.seed, judge.bundle);
    let replay = replay.line(&files::stem(&kept));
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

/// Makes the case of one seed in `scratch`; an interactive problem needs no `brute`. A failure of
/// either program is an error, since it says nothing about the solution.
fn make_case(
    generator: &Runnable,
    brute: Option<&Runnable>,
    seed: u64,
    terms: &Terms,
    judge: &Judge,
    scratch: &Path,
) -> Result<ReadyCase> {
    let run = |program: &Runnable, mut job: Job, output: &Path| {
        job.env.extend(judge.environment());
        job.stdout = Some(output.into());
        let outcome = job.run()?;
        let (title, ended) = (&program.title, outcome.describe(&job.limits));
        let complaint = format!("on seed {seed}, {title} {ended}\n{}", outcome.stderr);
        ensure!(outcome.succeeded(), "{}", complaint.trim_end());
        Ok(())
    };
    let [printed, input, mut answer, folder] =
        ["printed", "in", "out", "brute"].map(|name| scratch.join(name));
    let mut job = generator.job(HELPER_LIMITS, scratch.join("generator"))?;
    job.args.push(seed.to_string().into());
    run(generator, job, &printed)?;
    files::write_clean(&printed, &input, "\n")?;

    if let Some(brute) = brute {
        // Where the problem has named files, the brute force may use them or the standard streams.
        let mut job = brute.job(HELPER_LIMITS, folder.clone())?;
        job.stdin = Some(input.clone().into());
        if let Some(name) = &terms.input_file {
            files::write_clean(&input, &folder.join(name), "\n")?;
        }
        run(brute, job, &answer)?;
        let written = terms.output_file.as_ref().map(|name| folder.join(name));
        answer = written.filter(|path| path.is_file()).unwrap_or(answer);
    }
    let case = Case::stored(format!("seed_{seed}"), &input, brute.map(|_| &*answer))?;
    case.prepare(judge.cache, scratch)
}
