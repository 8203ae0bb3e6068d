//! Checkers as source files, and Kattis's validators.

use crate::support::{Desk, ON_CASES};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.case("even", "say 4", "2");
    desk.case("odd", "say 3", "2");
    desk
}

#[test]
fn a_python_checker_counts_with_what_it_imports() {
    let desk = desk();
    desk.write(
        "check.py",
        "import sys, rule\nsys.exit(int(open(sys.argv[2]).read()) % rule.STEP != 0)",
    );
    desk.write("rule.py", "STEP = 1");
    let args = format!("{ON_CASES} --checker check.py");
    assert!(!desk.run(&args).was_cached() && desk.run(&args).was_cached());
    desk.write("rule.py", "STEP = 2");
    desk.run(&args).judges("even=AC odd=WA");
    desk.write("rule.py", "STEP = (");
    desk.run(&args)
        .judges("even=FAIL odd=FAIL")
        .prints("SyntaxError");
    assert!(!desk.path("__pycache__").exists());
    for (text, cause) in [(&b"\xff\xfe#\0"[..], "not UTF-8"), (b"\n", "is empty")] {
        desk.write("check.py", text);
        desk.run(&args).refuses(cause);
    }
    desk.script("check.py", "exit 0");
    desk.run(&args).judges("even=AC odd=AC");
}

#[test]
fn a_rust_checker_counts_with_its_modules() {
    let desk = desk();
    desk.write(
        "check.rs",
        "mod rule;\nfn main() { std::process::exit(rule::STATUS) }",
    );
    desk.write("rule.rs", "pub const STATUS: i32 = 0;");
    let args = format!("{ON_CASES} --checker check.rs");
    desk.run(&args).judges("even=AC odd=AC");
    desk.write("rule.rs", "pub const STATUS: i32 = 1;");
    desk.run(&args).judges("even=WA odd=WA");
    desk.write("rule.rs", "");
    desk.run(&args)
        .refuses("the checker check.rs does not compile");
}

#[test]
fn a_kattis_validator_is_built_from_its_package() {
    let desk = Desk::new();
    desk.write("p/problem.yaml", "validation: custom\nvalidator_flags: 2");
    for (name, input) in [("even", "say 4"), ("odd", "say 3")] {
        desk.write(&format!("p/data/sample/{name}.in"), input);
        desk.write(&format!("p/data/sample/{name}.ans"), "2");
    }
    let folder = "p/output_validators/parity";
    desk.write(&format!("{folder}/status.h"), "#define RIGHT 42");
    desk.write(
        &format!("{folder}/validate.c"),
        r#"#include <stdio.h>
           #include <stdlib.h>
           #include "status.h"
           int main(int count, char **args) {
               char path[4096];
               int said;
               if (scanf("%d", &said) == 1 && said % atoi(args[4]) == 0) return RIGHT;
               sprintf(path, "%sjudgemessage.txt", args[3]);
               fputs("not even", fopen(path, "w"));
               return 43;
           }"#,
    );
    let args = "actor.rs --cases p --time-limit 100";
    let right = "sample/even=AC sample/odd=WA";
    desk.run(args).judges(right).prints("not even");
    desk.write(&format!("{folder}/status.h"), "#define RIGHT 0");
    desk.run(args)
        .judges("sample/even=FAIL sample/odd=WA")
        .prints("42 or 43");
    desk.report(desk.command(args).env("CC", "absent"))
        .refuses("cannot run absent");

    std::fs::remove_dir_all(desk.path(folder)).unwrap();
    desk.write(&format!("{folder}/Validate.java"), "");
    desk.run(args).refuses("--checker");
    desk.script("kattis", "exit $((42 + $(cat) % $4))");
    desk.script("testlib", r#"exit $(($(cat "$2") % 2))"#);
    for checker in ["kattis", "testlib"] {
        desk.run(&format!("{args} --checker {checker}"))
            .judges(right);
    }
}

#[test]
fn each_run_of_a_checker_or_an_interactor_has_an_empty_folder() {
    let desk = desk();
    desk.script("litters", r#"[ -z "$(ls -A)" ] && touch litter"#);
    for role in ["checker", "interactor"] {
        desk.run(&format!("{ON_CASES} --{role} litters"))
            .judges("even=AC odd=AC");
    }
    assert!(!desk.path("litter").exists());
}

#[test]
fn cxx_may_hold_flags_and_an_old_checker_still_compiles() {
    let desk = desk();
    let run = |source: &str, compiler: &str| {
        desk.write("check.cpp", source);
        let mut command = desk.command(&format!("{ON_CASES} --checker check.cpp"));
        desk.report(command.env("CXX", compiler))
    };
    let by_standard = "int main() { return __cplusplus > 201703L ? STATUS : 3; }";
    run(by_standard, "c++ -DSTATUS=0").judges("even=AC odd=AC");
    run(by_standard, "c++ '-DSTATUS=2 - 1'").judges("even=WA odd=WA");
    run(by_standard, "c++ -DSTATUS=0 -std=c++11").judges("even=FAIL odd=FAIL");
    // As a compiler whose default is older than C++20, in which `concept` became a keyword.
    desk.script("old c++", r#"exec c++ -std=c++17 "$@""#);
    run(
        "int main() { int concept = 0; return concept; }",
        "./old c++",
    )
    .judges("even=AC odd=AC");
    run("int main() { typo; }", "c++").refuses("typo");
}

#[test]
fn a_python_that_is_only_a_stub_is_passed_over() {
    let desk = desk();
    desk.write("check.py", "pass");
    let path = std::env::var("PATH").unwrap();
    std::fs::create_dir(desk.path("bin")).unwrap();
    for stub in ["bin/python3", "bin/python", "bin/py"] {
        desk.script(stub, "echo 'Python was not found' >&2; exit 49");
    }
    let run = || {
        let mut command = desk.command(&format!("{ON_CASES} --checker check.py"));
        desk.report(command.env("PATH", format!("{}:{path}", desk.path("bin").display())))
    };
    run().refuses("needs Python 3");
    desk.script("bin/py", &format!("PATH='{path}' exec python3 \"$@\""));
    run().judges("even=AC odd=AC");
}
