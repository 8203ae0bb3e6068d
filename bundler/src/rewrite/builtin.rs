//! Expands `include_str!`, `env!` and the like, whose files and variables the judge lacks, and
//! refuses code that needs a C library or a build script that failed.

use super::Pass;
use crate::Error;
use crate::cfg::{leaves, predicate_at};
use crate::error::{PASS_JUDGE, Result};
use crate::index::Program;
use crate::load::constant_string;
use crate::locate::{Crate, SOLUTION, Script};
use crate::syntax::limits::MAX_TOTAL_BYTES;
use crate::syntax::{Token, Tokens, decode, literal};

/// Conditions that the compiler sets, beyond those that begin with `target_`.
const COMPILER_CFGS: &[&str] = &[
    "unix",
    "windows",
    "debug_assertions",
    "panic",
    "proc_macro",
    "overflow_checks",
    "feature",
];

pub fn expand<'a>(
    pass: &mut Pass<'a, '_>,
    program: &mut Program<'a>,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let tokens = pass.tokens;
    let mut resume = 0;
    for index in 0..tokens.len() {
        let zone = pass.zones[index];
        if is_documentation(pass, index) {
            resume = tokens.skip(index);
        }
        if index < resume || !zone.is_code() {
            continue;
        }
        let (token, krate) = (&tokens[index], &program.crates[pass.krate]);
        if let Some(cause) = unsupported(pass, index, krate) {
            return Err(refusal(program, pass, index, &cause));
        }
        if !tokens.is_macro_call(index) || program.unit(pass.krate).macros.contains_key(token.text)
        {
            continue;
        }
        let value = match token.text {
            "include_str" | "include_bytes" | "include" => Some(included(pass, index, program)?),
            "env" | "option_env" => variable(pass, index, program, warnings)?,
            // `module_path!` and `line!` must give what they gave before the code was inlined.
            "module_path" if pass.krate != SOLUTION && !zone.body => {
                let is_around =
                    |&open: &usize| tokens.behind(open, 2) == "mod" && tokens.partner(open) > index;
                let modules: String = (0..index)
                    .filter(is_around)
                    .map(|open| format!("::{}", tokens.behind(open, 1)))
                    .collect();
                Some(literal::string(&format!("{}{modules}", krate.name)))
            }
            "line" if !token.verbatim && !zone.body => Some(format!("{}u32", token.line)),
            _ => None,
        };
        if let Some(value) = value {
            resume = tokens.skip(index + 2);
            pass.edits.replace(tokens.path_start(index)..resume, value);
        }
    }
    Ok(())
}

fn is_documentation(pass: &Pass, index: usize) -> bool {
    pass.tokens.spells(index, &["[", "doc"])
        && !pass.tokens[index].verbatim
        && !pass.zones[index].in_non_std_macro
}

/// If the crate's build script could not be run, the end of a sentence that says so.
fn script_failure(krate: &Crate) -> Option<String> {
    match &krate.script {
        Script::Failed(cause) => Some(format!("but cargo could not run it:\n{cause}")),
        _ => None,
    }
}

/// Why the code at `index` cannot be in a bundle, if it cannot.
fn unsupported(pass: &Pass, index: usize, krate: &Crate) -> Option<String> {
    let tokens = pass.tokens;
    if let Some(predicate) = predicate_at(tokens, index) {
        for leaf in leaves(tokens, predicate) {
            let Some(name) = tokens.name(leaf.start) else {
                continue;
            };
            let is_set_by_judge = name.starts_with("target_")
                || COMPILER_CFGS.contains(&name)
                || matches!(name, "ONLINE_JUDGE" | "atcoder");
            if !is_set_by_judge && let Some(failure) = script_failure(krate) {
                return Some(format!(
                    "needs its build script, which may decide `cfg({name})`, {failure}"
                ));
            }
            if tokens.spells(leaf.start, &["feature", "=", "$"])
                && !krate.config.features.is_empty()
            {
                return Some(
                    "names a feature through a macro's parameter, which the bundler cannot resolve"
                        .to_owned(),
                );
            }
        }
    }
    let body = index + 1 + usize::from(tokens.text(index + 1).starts_with('"'));
    if tokens.text(index) == "extern" && tokens.text(body) == "{" {
        let start = tokens.item_start(index - usize::from(tokens.behind(index, 1) == "unsafe"));
        let library = tokens
            .attribute(start, "link")
            .and_then(|bracket| literal::string_at(tokens, bracket + 5));
        // std links these itself.
        let is_foreign = !matches!(library.as_deref(), None | Some("c" | "m" | "kernel32"));
        let may_link = matches!(
            krate.script,
            Script::Failed(_) | Script::Ran { links: true, .. }
        );
        if is_foreign && !tokens[index].verbatim || library.is_none() && may_link {
            return Some("needs a C library, which a judge does not link".to_owned());
        }
    }
    None
}

fn refusal(program: &Program, pass: &Pass, index: usize, cause: &str) -> Error {
    let message = format!(
        "the crate {} {cause}\nhelp: the solution reaches this code; stop using that part of the crate, \
         turn off the feature that brings it in, or {PASS_JUDGE}",
        program.crates[pass.krate].title()
    );
    program.files.error(&pass.tokens[index], message)
}

/// The literal that the `include_str!` or `include_bytes!` at `index` stands for.
fn included(pass: &Pass, index: usize, program: &mut Program) -> Result<String> {
    let (tokens, krate) = (pass.tokens, &program.crates[pass.krate]);
    let token = &tokens[index];
    let Some(relative) =
        constant_string(tokens, index + 3, krate).filter(|_| token.text != "include")
    else {
        let is_generated = tokens[tokens.inside(index + 2)].has("\"OUT_DIR\"");
        let cause = match script_failure(krate).filter(|_| is_generated) {
            Some(failure) => format!("needs a file that its build script writes, {failure}"),
            None => "includes a file whose path is not a literal".to_owned(),
        };
        return Err(refusal(program, pass, index, &cause));
    };
    let files = &mut program.files;
    let path = files.beside(token, relative);
    let unreadable =
        |cause: &str| files.error(token, format!("cannot read {}: {cause}", path.display()));
    let bytes = decode::read_bytes(&path).map_err(|error| unreadable(&error.to_string()))?;
    let value = match (token.text, str::from_utf8(&bytes)) {
        ("include_bytes", _) => literal::byte_string(&bytes),
        (_, Ok(text)) => literal::string(text),
        _ => {
            return Err(unreadable(
                "it is not UTF-8: save it so, or use `include_bytes!`",
            ));
        }
    };
    files.bytes += bytes.len();
    if files.bytes > MAX_TOTAL_BYTES {
        return Err(files.error(token, "with this file the sources pass their size limit"));
    }
    files.paths.push(path);
    Ok(value)
}

/// What the `env!` or `option_env!` at `index` stands for, if cargo would set the variable.
fn variable(
    pass: &Pass,
    index: usize,
    program: &Program,
    warnings: &mut Vec<String>,
) -> Result<Option<String>> {
    let (token, krate) = (&pass.tokens[index], &program.crates[pass.krate]);
    let Some(name) = literal::string_at(pass.tokens, index + 3) else {
        return Ok(None);
    };
    if let Some(value) = cargo_variable(pass.tokens, index, krate) {
        return Ok(Some(value));
    }
    if let Some(failure) = script_failure(krate) {
        let cause = format!("needs its build script, which may set `{name}`, {failure}");
        return Err(refusal(program, pass, index, &cause));
    }
    if name == "OUT_DIR" && !matches!(krate.script, Script::None) {
        let cause = "needs the folder of its build script, which a judge does not have";
        return Err(refusal(program, pass, index, cause));
    }
    if token.text == "env" {
        let place = program.files.place(token);
        warnings.push(format!("{place}: `env!` reads `{name}` when the judge compiles, and fails if it is not set there"));
    }
    Ok(None)
}

/// What the `env!` or `option_env!` at `index` gives in `krate`, for a variable of the package.
pub fn cargo_variable(tokens: &[Token], index: usize, krate: &Crate) -> Option<String> {
    let name = literal::string_at(tokens, index + 3)?;
    let value = literal::string(krate.variable(&name)?);
    Some(match tokens.text(index) {
        "env" => value,
        _ => format!("::std::option::Option::Some({value})"),
    })
}
