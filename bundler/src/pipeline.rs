//! Runs the stages in order, and again with other choices where the first result will not do.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bumpalo::Bump;

use crate::check::{Diagnostic, Mapped, Outcome, check};
use crate::emit::writer::Mark;
use crate::error::Result;
use crate::index::{NodeId, NodeKind, Program};
use crate::locate::{CrateId, Graph, Origin, Root, SOLUTION, locate};
use crate::prune::{Pruning, Reached, prune};
use crate::rewrite::Mends;
use crate::{Bundle, Edition, Error, Input, Judge, Options, Twin, emit, rewrite};

/// Codeforces' limit, the lowest known.
const COMMON_LIMIT: usize = 64_000;

struct Job<'j> {
    graph: &'j Graph,
    options: &'j Options,
    edition: Edition,
}

/// How a draft is made.
#[derive(Clone)]
struct Choices {
    on_judge: Vec<bool>,
    pruning: Pruning,
    mends: Mends,
}

struct Draft {
    text: String,
    marks: Vec<Mark>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    modules: Vec<String>,
    /// The titles of the crates that are left to the judge.
    from_judge: Vec<String>,
}

pub fn run(input: &Input, options: &Options) -> Result<Bundle> {
    let chosen = options
        .edition
        .or(options.judge.as_ref().map(|judge| judge.edition));
    let graph = locate(input, chosen.unwrap_or(Edition::E2024))?;
    let job = Job {
        graph: &graph,
        options,
        edition: chosen.unwrap_or(graph.crates[SOLUTION].edition),
    };
    let all_inlined = vec![false; graph.crates.len()];
    let on_judge = options
        .judge
        .as_ref()
        .map_or_else(|| all_inlined.clone(), |judge| judge.supplies(&graph));
    let mut choices = Choices {
        on_judge,
        pruning: Pruning::On,
        mends: Mends::default(),
    };
    let mut draft = job.draft(&choices)?;
    let mut warnings = graph.warnings.clone();

    let mut twin = (options.check && !draft.from_judge.is_empty()).then(|| {
        job.draft(&Choices {
            on_judge: all_inlined.clone(),
            ..choices.clone()
        })
    });
    if options.check {
        match &mut twin {
            None => _ = job.check(&mut draft, &mut choices, &mut warnings)?,
            Some(Ok(twin)) => {
                let mut twin_choices = Choices { on_judge: all_inlined, ..choices.clone() };
                if job.check(twin, &mut twin_choices, &mut warnings)? {
                    choices = Choices { on_judge: choices.on_judge, ..twin_choices };
                    draft = job.draft(&choices)?;
                }
            }
            Some(Err(error)) => warnings.push(format!(
                "the bundle was not checked: it uses the judge's {}, and a copy with everything inlined cannot be made:\n{}",
                draft.from_judge.join(", "),
                error.to_string().lines().next().unwrap_or_default()
            )),
        }
    }
    warnings.append(&mut draft.warnings);
    job.check_size(draft.text.len(), &mut warnings)?;
    let mut inputs = draft.files;
    inputs.extend(twin.iter().flatten().flat_map(|twin| twin.files.clone()));
    // A package's workspace may be in any folder above it.
    let packages = graph
        .crates
        .iter()
        .filter(|krate| krate.origin != Origin::Registry);
    let folders = packages
        .filter_map(|krate| krate.dir.as_deref())
        .flat_map(Path::ancestors);
    inputs.extend(folders.flat_map(|dir| ["Cargo.toml", "Cargo.lock"].map(|name| dir.join(name))));
    inputs.extend(graph.crates.iter().filter_map(|krate| match &krate.root {
        Root::File(path) => Some(path.clone()),
        _ => None,
    }));
    inputs.sort();
    inputs.dedup();
    inputs.retain(|path| path.is_file());
    Ok(Bundle {
        text: draft.text,
        edition: job.edition,
        warnings,
        modules: draft.modules,
        source: graph.source.clone(),
        inputs,
        pruned: choices.pruning == Pruning::On,
        twin: (!draft.from_judge.is_empty()).then(|| Twin {
            input: input.clone(),
            options: Options {
                judge: options.judge.as_ref().map(Judge::bare),
                ..options.clone()
            },
            text: twin.map_or_else(OnceLock::new, |twin| twin.map(|twin| twin.text).into()),
        }),
    })
}

impl Job<'_> {
    fn draft(&self, choices: &Choices) -> Result<Draft> {
        let arena = Bump::new();
        let mut on_judge = choices.on_judge.clone();
        let (mut program, reached) = loop {
            let mut program = Program::new(&arena, self.graph, self.edition, on_judge.clone())?;
            let reached = prune(&mut program, choices.pruning, &[])?;
            match must_be_inlined_too(&program, &reached) {
                Some(krate) => on_judge[krate] = false,
                None => break (program, reached),
            }
        };
        let mut rewritten = rewrite::rewrite(&mut program, &reached, &choices.mends)?;
        let (text, marks) = emit::emit(&rewritten, &program.crates, self.options.minify);
        if let Some(judge) = &self.options.judge {
            let inlined = rewritten
                .modules
                .iter()
                .map(|module| &program.crates[module.krate]);
            rewritten
                .warnings
                .extend(inlined.filter_map(|krate| judge.too_old_for(krate)));
        }
        let mut from_judge: Vec<_> = reached
            .from_judge
            .iter()
            .map(|&krate| program.crates[krate].title())
            .collect();
        from_judge.sort();
        let modules = polyroll_modules(&program, &reached);
        Ok(Draft {
            text,
            marks,
            files: program.files.paths,
            warnings: rewritten.warnings,
            modules,
            from_judge,
        })
    }

    /// Checks `draft`. Returns whether it had to be made again, with other `choices`, to pass.
    fn check(
        &self,
        draft: &mut Draft,
        choices: &mut Choices,
        warnings: &mut Vec<String>,
    ) -> Result<bool> {
        let mends_before = choices.mends.clone();
        let errors = match self.check_and_mend(draft, choices)? {
            Outcome::Passed => return Ok(choices.mends != mends_before),
            Outcome::NotRun(cause) => {
                warnings.push(format!("the bundle was not checked: {cause}"));
                return Ok(false);
            }
            Outcome::Failed(errors) => errors,
        };
        let mut whole_choices = Choices {
            pruning: Pruning::Off,
            ..choices.clone()
        };
        let Ok(mut whole) = self.draft(&whole_choices) else {
            return Err(self.failure(draft, &errors));
        };
        if whole.text == draft.text {
            return Err(self.failure(draft, &errors));
        }
        match self.check_and_mend(&mut whole, &mut whole_choices)? {
            Outcome::Passed => {
                let first = draft.mapped().describe(&errors[..1]);
                warnings.push(format!(
                    "the pruned bundle did not compile, so this one is unpruned and larger; the first error was:\n{}",
                    first.trim().lines().next().unwrap_or_default()
                ));
                (*draft, *choices) = (whole, whole_choices);
                Ok(true)
            }
            // With nothing pruned, rustc's hints can name what the solution meant.
            Outcome::Failed(all)
                if all.iter().all(|error| whole.mapped().is_in_solution(error)) =>
            {
                Err(self.failure(&whole, &all))
            }
            _ => Err(self.failure(draft, &errors)),
        }
    }

    fn check_and_mend(&self, draft: &mut Draft, choices: &mut Choices) -> Result<Outcome> {
        let optimised = ["-O".to_owned()];
        let flags = self
            .options
            .judge
            .as_ref()
            .map_or(&optimised[..], |judge| &judge.rustc_flags);
        loop {
            let outcome = check(&draft.text, self.edition, flags);
            let Outcome::Failed(errors) = &outcome else {
                return Ok(outcome);
            };
            let mut is_mended = false;
            for error in errors {
                let allowed = match draft.mapped() {
                    mapped if !mapped.is_in_solution(error) => &mut choices.mends.lints,
                    mapped if mapped.is_in_inlined_text(error) => &mut choices.mends.macro_lints,
                    _ => continue,
                };
                if let Some(lint) = error.lint().map(str::to_owned)
                    && !allowed.contains(&lint)
                {
                    allowed.push(lint);
                    is_mended = true;
                }
            }
            let fixes_of = |error| {
                draft
                    .mapped()
                    .edition_fixes(error)
                    .into_iter()
                    .map(move |fix| (error, fix))
            };
            for (error, fix) in errors.iter().flat_map(fixes_of) {
                // Code in the bundle's own edition is simply wrong.
                let written_in = self.graph.crates[fix.token.0 as usize].edition;
                let applies = if error.is_unnamed_capture() {
                    written_in > self.edition
                } else {
                    written_in < self.edition
                };
                if applies && !choices.mends.fixes.contains(&fix) {
                    choices.mends.fixes.push(fix);
                    is_mended = true;
                }
            }
            if !is_mended {
                return Ok(outcome);
            }
            *draft = self.draft(choices)?;
        }
    }

    fn failure(&self, draft: &Draft, errors: &[Diagnostic]) -> Error {
        let mapped = draft.mapped();
        let mut text = format!(
            "{} does not compile as edition {}:\n{}",
            self.graph.source.display(),
            self.edition,
            mapped.describe(errors)
        );
        let own = self.graph.crates[SOLUTION].edition;
        if own != self.edition {
            text += &format!(
                "\nhelp: its package has edition {own}; if the judge has that too, pass --edition {own}"
            );
        } else if let Some(other) = self
            .graph
            .crates
            .iter()
            .map(|krate| krate.edition)
            .filter(|&edition| edition > own)
            .max()
            && !errors.iter().any(|error| mapped.is_in_solution(error))
        {
            text += &format!("\nhelp: a dependency has edition {other}; try --edition {other}");
        } else if self.graph.manifest.is_none() && errors.iter().any(Diagnostic::is_unresolved) {
            text += "\nhelp: a file that is no target of a Cargo package can use only polyroll and proconio";
        }
        Error::Source(text.trim_end().to_owned())
    }

    fn check_size(&self, size: usize, warnings: &mut Vec<String>) -> Result<()> {
        let advice = if self.options.minify {
            "use fewer or smaller crates, or shorten the solution's own text"
        } else {
            "try --minify (where the contest's rules allow it), or use fewer or smaller crates"
        };
        let source = self.graph.source.display();
        match &self.options.judge {
            Some(judge) => match judge.source_limit.filter(|&limit| size as u64 > limit) {
                Some(limit) => Err(Error::Source(format!(
                    "{source}: the bundle has {size} bytes, over the size limit of {limit} for {}\n\
                     help: {advice}; if the limit has changed, set `source-limit` in polyroll.toml",
                    judge.name
                ))),
                None => Ok(()),
            },
            None => {
                warnings.extend((size > COMMON_LIMIT).then(|| {
                    format!(
                        "the bundle has {size} bytes, and some judges take only 64 KB: {advice}"
                    )
                }));
                Ok(())
            }
        }
    }
}

impl Draft {
    fn mapped(&self) -> Mapped<'_> {
        Mapped {
            text: &self.text,
            marks: &self.marks,
            files: &self.files,
        }
    }
}

/// A crate that the judge has, but that cannot work together with what is inlined.
fn must_be_inlined_too(program: &Program, reached: &Reached) -> Option<CrateId> {
    // Its types and traits would not be those of the inlined copy of its dependency.
    let shares_a_dependency = |&krate: &CrateId| {
        program
            .with_dependencies(krate)
            .into_iter()
            .any(|other| reached.inlines(program, other))
    };
    // `#[macro_use] extern crate` works only at the root of the bundle.
    let modules = (1..program.crates.len()).filter(|&krate| reached.inlines(program, krate));
    let mut macro_sources = modules.flat_map(|krate| program.unit(krate).macro_use.iter().copied());
    let used = reached.from_judge.iter().copied();
    used.filter(shares_a_dependency)
        .min()
        .or_else(|| macro_sources.find(|&krate| program.on_judge[krate]))
}

fn polyroll_modules(program: &Program, reached: &Reached) -> Vec<String> {
    let is_polyroll = |&krate: &CrateId| program.crates[krate].package == "polyroll";
    let crates = (1..program.crates.len())
        .filter(is_polyroll)
        .filter(|&krate| reached.inlines(program, krate));
    let items = crates.flat_map(|krate| &program.nodes[program.unit(krate).root].children);
    let is_code = |&node: &NodeId| reached.has(node) && program.nodes[node].kind != NodeKind::Use;
    let modules = items.filter(|&&node| {
        matches!(program.nodes[node].kind, NodeKind::Module(_))
            && program.nodes[node].children.iter().any(is_code)
    });
    let mut names: Vec<_> = modules
        .map(|&node| program.nodes[node].name.to_owned())
        .collect();
    names.sort();
    names.dedup();
    names
}
