//! Trimming: cuts from a large bundle the impls and methods that rustc does not need.
//!
//! Pruning goes by names, so it keeps `impl Mul for Poly` in any program that has a `Poly`. Here
//! rustc tells which functions it instantiates, and all others are cut. What is needed only to
//! type-check is put back as rustc's errors name it. The result must compile to the same code as
//! the bundle did before, under every setting of the switches (see `prune::conditions`).

use bumpalo::Bump;

use super::round::{Verdict, compare};
use super::{Attempt, Choices, Job};
use crate::check::{Compiled, Diagnostic, Ir, Outcome, Purpose};
use crate::index::Program;
use crate::prune::{Instance, Pruner, Unused};
use crate::syntax::token::{TokenId, words_in};

/// Each round puts back one more layer of what is needed to type-check. Few programs take over five.
const MAX_ROUNDS: usize = 16;

/// For each operator, the traits that it can use without naming them or their methods.
const OPERATORS: [(char, &str); 14] = [
    ('+', "Add AddAssign"),
    ('-', "Sub SubAssign Neg"),
    ('*', "Mul MulAssign Deref DerefMut"),
    ('/', "Div DivAssign"),
    ('%', "Rem RemAssign"),
    ('^', "BitXor BitXorAssign"),
    ('|', "BitOr BitOrAssign"),
    ('&', "BitAnd BitAndAssign Deref DerefMut"),
    ('<', "PartialOrd Shl ShlAssign"),
    ('>', "PartialOrd Shr ShrAssign"),
    ('=', "PartialEq"),
    ('[', "Index IndexMut Deref DerefMut"),
    ('.', "Deref DerefMut From"),
    ('?', "From"),
];

/// The untrimmed bundle, compiled with some switches flipped from the judge's values.
struct Baseline {
    flipped: Vec<String>,
    compiled: Compiled,
}

/// The trimmed bundle, or why there is none.
pub fn trim(job: &mut Job, attempt: &Attempt, choices: &Choices) -> Result<Attempt, String> {
    // `traced` is the same program, laid out so that a line number identifies a function.
    let traced = Attempt {
        text: attempt.mapped().with_one_function_per_line(),
        ..attempt.clone()
    };
    let (baselines, mut unused) = find_unused(job, &traced, choices)?;
    let mut choices = choices.clone();
    for _ in 0..MAX_ROUNDS {
        choices.hints.trimmed = unused.iter().map(|item| item.token).collect();
        let trimmed = job
            .make_attempt(&choices)
            .map_err(|error| error.to_string())?;
        if trimmed.text == attempt.text || confirm(job, &trimmed, &traced, &baselines, &mut unused)?
        {
            return Ok(trimmed);
        }
    }
    Err(format!("it did not compile after {MAX_ROUNDS} attempts"))
}

fn find_unused(
    job: &Job,
    traced: &Attempt,
    choices: &Choices,
) -> Result<(Vec<Baseline>, Vec<Unused>), String> {
    let (arena, on_judge) = (Bump::new(), job.on_judge(&traced.force_inlined));
    let mut program = Program::new(&arena, &job.graph, choices.edition, on_judge, true)
        .map_err(|error| error.to_string())?;
    let mut pruner = Pruner::run(&mut program, choices.pruning, &choices.hints)
        .map_err(|error| error.to_string())?;
    let mut switches = pruner.switches();
    // The bundle may not compile with a switch flipped, as when `cfg(LOCAL)` code needs a file that
    // only the user has. Switches are then dropped from the end of the list, and whatever the code
    // under them may name is kept, as for `cfg(windows)`.
    let baselines = loop {
        match compile_baselines(job, traced, &switches) {
            Ok(baselines) => break baselines,
            Err(cause) => _ = switches.pop().ok_or(cause)?,
        }
    };
    let keywords = traced.mapped().fn_keywords_by_line();
    let mut instances = Vec::new();
    for baseline in &baselines {
        let functions = Ir::parse(&baseline.compiled.code()?).functions();
        instances.extend(functions.into_iter().map(|(path, line)| {
            let keywords = line.and_then(|line| keywords.get(&line).cloned());
            let keywords = keywords.unwrap_or_default();
            Instance { path, keywords }
        }));
    }
    Ok((baselines, pruner.unused(&instances, &switches)))
}

/// Compiles the untrimmed bundle once for each subset of the `switches`.
fn compile_baselines(
    job: &Job,
    traced: &Attempt,
    switches: &[String],
) -> Result<Vec<Baseline>, String> {
    let start = |subset: usize| {
        let chosen = (0..switches.len()).filter(|index| subset >> index & 1 == 1);
        let flipped: Vec<_> = chosen.map(|index| switches[index].clone()).collect();
        (job.start(traced, Purpose::Trimming(&flipped)), flipped)
    };
    let runs: Vec<_> = (0..1 << switches.len()).map(start).collect();
    (runs.into_iter())
        .map(|(running, flipped)| match running.finish() {
            Outcome::Passed(compiled) => Ok(Baseline { flipped, compiled }),
            Outcome::Failed(errors) => Err(traced.mapped().summarise(&errors[0])),
            Outcome::NotRun(cause) => Err(cause),
        })
        .collect()
}

/// Whether `trimmed` agrees with every baseline. If not, removes from `unused` the items that may
/// be to blame, so that the next round keeps them.
fn confirm(
    job: &Job,
    trimmed: &Attempt,
    traced: &Attempt,
    baselines: &[Baseline],
    unused: &mut Vec<Unused>,
) -> Result<bool, String> {
    let start = |baseline: &Baseline| job.start(trimmed, Purpose::Trimming(&baseline.flipped));
    let runs: Vec<_> = baselines.iter().map(start).collect();
    for (running, baseline) in runs.into_iter().zip(baselines) {
        let (needed, fault) = match running.finish() {
            Outcome::NotRun(cause) => return Err(cause),
            Outcome::Failed(errors) => {
                let needed = (errors.iter()).flat_map(|it| needed_by(it, &trimmed.text, unused));
                (needed.collect(), trimmed.mapped().summarise(&errors[0]))
            }
            Outcome::Passed(compiled) => {
                let purpose = Purpose::Trimming(&baseline.flipped);
                let pair = ((trimmed, &compiled), (traced, &baseline.compiled));
                match compare(job, pair.0, pair.1, purpose)? {
                    Verdict::Overpruned { missing, fault } => {
                        (needed_for(&missing, unused), format!("it {fault}"))
                    }
                    _ => continue,
                }
            }
        };
        if needed.is_empty() {
            return Err(fault);
        }

        unused.retain(|item| !needed.contains(&item.token));
        return Ok(false);
    }
    Ok(true)
}

/// The items whose absence may have caused `error`: those that the error quotes, or else those that
/// the code around it suggests.
fn needed_by(error: &Diagnostic, text: &str, unused: &[Unused]) -> Vec<TokenId> {
    let quoted = error.all_quoted_code();
    let code = error.code_around(text);
    let operators = OPERATORS
        .iter()
        .filter(|(operator, _)| code.contains(*operator));
    let traits: Vec<_> = operators.map(|&(_, traits)| traits).collect();
    let nearby = format!("{quoted} {code} {}", traits.join(" "));
    let guesses: [&dyn Fn(&Unused) -> bool; 3] = [
        &|item| is_described(item, &quoted),
        &|item| is_described(item, &nearby),
        &|item| has_any(&item.names, &nearby) || has_any(&item.types, &nearby),
    ];
    first_matches(unused, &guesses)
}

/// The items to put back if the trimmed bundle compiles, but to other code, which lacks `missing`.
fn needed_for(missing: &[String], unused: &[Unused]) -> Vec<TokenId> {
    let is_missing = |item: &Unused| missing.iter().any(|path| is_described(item, path));
    // An impl can steer type inference without being called.
    first_matches(unused, &[&is_missing, &|item| !item.is_method])
}

/// Tries `tests` in order, and returns the matches of the first one that has any.
fn first_matches(unused: &[Unused], tests: &[&dyn Fn(&Unused) -> bool]) -> Vec<TokenId> {
    let test = tests.iter().find(|test| unused.iter().any(test));
    let matches = unused
        .iter()
        .filter(|item| test.is_some_and(|test| test(item)));
    matches.map(|item| item.token).collect()
}

fn is_described(item: &Unused, text: &str) -> bool {
    has_any(&item.names, text) && (item.types.is_empty() || has_any(&item.types, text))
}

fn has_any(names: &[String], text: &str) -> bool {
    words_in(text).any(|word| names.iter().any(|name| name == word))
}
