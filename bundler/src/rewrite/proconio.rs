//! proconio's two procedural macros, written out in place without adding a line.

use super::{ModuleNames, Pass, root_path};
use crate::error::Result;
use crate::index::Program;
use crate::index::proconio::Attribute;
use crate::syntax::extent::{closure_at, function_at, group_end, item_end};
use crate::syntax::{Token, Tokens, Zone};

/// The code around the body of a `#[fastout]` function, under the `cfg` attributes in `condition`.
///
/// `return` leaves through the writer's `Drop`, which flushes; `process::exit` does not.
fn fastout_wrapper(condition: &str) -> [String; 2] {
    let shadow = |name, write| {
        let body =
            format!("use ::std::io::Write as _; ::std::{write}!(__fastout, $($t)*).unwrap();");
        format!(
            "{condition}#[allow(unused_macros)] macro_rules! {name} {{ ($($t:tt)*) => {{{{ {body} }}}} }}"
        )
    };
    let writer = format!(
        "{condition}let mut __fastout = ::std::io::BufWriter::new(::std::io::stdout().lock());"
    );
    let (print, println) = (shadow("print", "write"), shadow("println", "writeln"));
    let flush = format!("{condition}::std::io::Write::flush(&mut __fastout).unwrap();");
    [
        format!(
            " {writer} {print} {println} #[allow(unused_variables, unused_braces)] let __result = {{"
        ),
        format!("; #[allow(unreachable_code)] {{ {flush} __result }} }}"),
    ]
}

pub fn expand(pass: &mut Pass, program: &Program, names: &ModuleNames) -> Result<()> {
    let tokens = pass.tokens;
    for (index, token) in tokens.iter().enumerate() {
        let all = [Attribute::Fastout, Attribute::DeriveReadable];
        let Some(attribute) = all.into_iter().find(|it| it.marker() == token.text) else {
            continue;
        };
        let mut close = group_end(tokens, index);
        let mut condition = String::new();
        if tokens.text(close) == "]" {
            pass.edits.remove(tokens.partner(close) - 1..close + 1);
        } else {
            // The attribute is inside `cfg_attr`, so the generated code goes under the same
            // conditions.
            pass.edits.set(index, "allow()");
            while tokens.text(close) == ")" {
                if let Some(predicate) = tokens.arguments(tokens.partner(close)).first() {
                    condition += &format!("#[cfg({})] ", tokens.source(predicate.clone()));
                }
                close = group_end(tokens, close + 1);
            }
        }
        let head = tokens.item_head(close + 1);
        let expanded = match attribute {
            Attribute::Fastout => fastout(pass, head, &condition),
            Attribute::DeriveReadable => {
                let proconio = program.unit(pass.krate).externs.get("proconio");
                let missing = "#[derive_readable] needs a dependency named `proconio`";
                let root = proconio.and_then(|&krate| root_path(program, names, krate?));
                root.map_or(Err((index, missing)), |it| derive_readable(pass, head, &it))
            }
        };
        expanded.map_err(|(index, cause)| program.files.error(&tokens[index], cause))?;
    }
    Ok(())
}

/// An error holds the index of the token at fault, and the cause.
type Expanded<T = ()> = std::result::Result<T, (usize, &'static str)>;

fn fastout(pass: &mut Pass, head: usize, condition: &str) -> Expanded {
    let tokens = pass.tokens;
    let body = fastout_body(tokens, &pass.zones, head)?;
    let last_inner_attribute = tokens.after_inner_attributes(body + 1) - 1;
    let [opener, closer] = fastout_wrapper(condition);
    pass.edits.after(last_inner_attribute, &opener);
    pass.edits.after(tokens.partner(body), &closer);
    Ok(())
}

/// The `{` of the function at `head`, unless the real `#[fastout]` would refuse it.
pub fn fastout_body(tokens: &[Token], zones: &[Zone], head: usize) -> Expanded<usize> {
    // In a macro's body, parameters such as `$vis` may come before the `fn`.
    let keyword = tokens.find(head, &["fn", "{", ";"]);
    let body = keyword.and_then(|it| function_at(tokens, it)?.body);
    let body = body.ok_or((head, "#[fastout] applies only to a function"))?;
    let cause = "closures in a #[fastout] function cannot contain `print!` or `println!`: \
                 move that code into a function of its own";
    print_in_closure(tokens, zones, body).map_or(Ok(body), |index| Err((index, cause)))
}

/// The first `print!` or `println!` in a closure. As in proconio, the arguments of macros are
/// skipped.
fn print_in_closure(tokens: &[Token], zones: &[Zone], body: usize) -> Option<usize> {
    let is_seen = |index: usize| zones[index] == zones[body];
    let is_print = |&index: &usize| {
        matches!(tokens.text(index), "print" | "println")
            && tokens.is_macro_call(index)
            && tokens.behind(index, 1) != "::"
            && is_seen(index)
    };
    let mut closures = tokens
        .inside(body)
        .filter(|&index| is_seen(index))
        .filter_map(|index| closure_at(tokens, index));
    closures.find_map(|mut closure| closure.find(is_print))
}

fn derive_readable(pass: &mut Pass, head: usize, proconio: &str) -> Expanded {
    let tokens = pass.tokens;
    let end = item_end(tokens, head)
        .filter(|_| tokens.text(head) == "struct")
        .ok_or((head, "#[derive_readable] applies only to a struct"))?;
    // In a macro, a name may be a parameter.
    let after_name = |start: usize| start + 1 + usize::from(tokens.text(start) == "$");
    let fields = after_name(head + 1);
    let name = tokens.source(head + 1..fields);
    if let Some(index) = (fields..end).find(|&index| tokens.spells(index, &["$", "("])) {
        return Err((
            index,
            "the bundler cannot write #[derive_readable] for fields that a macro repeats: write the struct out, or implement `Readable` yourself",
        ));
    }
    if tokens.text(fields) == "<" {
        return Err((fields, "#[derive_readable] does not take a generic struct"));
    }
    let readable = format!("{proconio}::source::Readable");
    let mut values = String::new();
    let parts = tokens.split_types(tokens.inside(fields));
    for (position, field) in parts.into_iter().enumerate() {
        let start = tokens.item_head(field.start);
        let (member, start) = match tokens.text(fields) {
            "{" => (
                tokens.source(start..after_name(start)),
                after_name(start) + 1,
            ),
            _ => (position.to_string(), start),
        };
        values += &format!(
            "{member}: <{} as {readable}>::read(source), ",
            tokens.source(start..field.end)
        );
        pass.edits.before(start, "<");
        pass.edits
            .after(field.end - 1, &format!(" as {readable}>::Output"));
    }
    let conditions = tokens.conditions(tokens.item_start(head));
    let read = format!(
        "#[allow(unused_variables)] fn read<__R: ::std::io::BufRead, __S: {proconio}::source::Source<__R>>(source: &mut __S) -> {name} {{ {name} {{ {values}}} }}"
    );
    pass.edits.after(
        end - 1,
        &format!(" {conditions}impl {readable} for {name} {{ type Output = {name}; {read} }}"),
    );
    Ok(())
}
