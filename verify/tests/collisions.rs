//! The prepared collisions bite: a right solution fails once its hash has known parameters.

use std::fs;
use std::process::Command;

use polyroll_verify::{Data, Report, Verdict};

const THROUGH_LCP: &str = include_str!("../solutions/zalgorithm_double_mod.rs");
const THROUGH_A_MAP: &str = include_str!("../solutions/distinct_windows.rs");

/// `solution` with `scheme` in place of `old`, and no other change.
fn swap(solution: &str, old: &str, scheme: &str) -> String {
    let (head, body) = solution.split_once("fn main").unwrap();
    assert!(body.contains(old));
    let body = body.replace(old, &format!("polyroll::{scheme}"));
    format!("{head}fn main{body}")
}

/// The solution through LCP and the one through a map, with `scheme` as their only change.
fn under(scheme: &str) -> [String; 2] {
    let windows = format!("Windows::with_scheme(&s, width, polyroll::{scheme})");
    [
        swap(THROUGH_LCP, "DoubleMod", scheme),
        swap(THROUGH_A_MAP, "windows(&s, width)", &windows),
    ]
}

/// Runs the verifier on the prepared collisions, and gives the cases that got `WA`.
/// All the others must be accepted.
fn broken_by(solution: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.rs"), solution).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_polyroll-verify"))
        .args(["main.rs", "--collisions-only", "--json", "report.json"])
        .args(["--time-limit", "100"])
        .current_dir(&folder)
        .env("XDG_CONFIG_HOME", folder.path())
        .env_remove("POLYROLL_CONFIG")
        .env("POLYROLL_CACHE", folder.path().join("cache"))
        .env_remove("POLYROLL_DATA")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");

    let report = Report::read(folder.path().join("report.json")).unwrap();
    let [result] = &report.results[..] else {
        panic!("expected one result: {report:?}");
    };
    assert!(result.collisions && result.data == Data::Generated);
    assert_eq!(result.verdict, Verdict::WrongAnswer, "{result:?}");
    let mut names = Vec::new();
    for case in result
        .cases
        .iter()
        .filter(|c| c.verdict != Verdict::Accepted)
    {
        assert_eq!(case.verdict, Verdict::WrongAnswer, "{case:?}");
        names.push(case.name.replace("collide_", ""));
    }
    names.sort();
    names
}

#[test]
fn wrapping_falls_to_thue_morse() {
    for wrapping in under("Wrapping::<131>") {
        assert_eq!(broken_by(&wrapping), ["thue_morse"]);
    }
}

#[test]
fn a_fixed_base_falls_to_a_birthday() {
    let solutions = under("Fixed::<31, 1_000_000_007>");
    let [through_lcp, through_a_map] = solutions.map(|solution| broken_by(&solution));
    assert_eq!(through_lcp, ["birthday_31", "double"]);
    // So many windows meet in the map that other cases may collide by chance.
    assert!(through_a_map.contains(&"birthday_31".into()));
}

#[test]
fn a_fixed_double_hash_falls_to_the_composition() {
    let solution = "// verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm
        use polyroll::{Fixed, RollingHash};

        fn main() {
            proconio::input! { s: String }
            let first = RollingHash::with_scheme(&s, Fixed::<31, 1_000_000_007>);
            let second = RollingHash::with_scheme(&s, Fixed::<37, 1_000_000_009>);
            for i in 0..s.len() {
                let len = first.slice(..).lcp(first.slice(i..));
                print!(\"{} \", len.min(second.slice(..).lcp(second.slice(i..))));
            }
        }";
    assert_eq!(broken_by(solution), ["double"]);
}

#[test]
fn a_large_modulus_falls_to_the_tree_method_and_to_zeros() {
    let solution = include_str!("../solutions/distinct_sequences.rs");
    let fixed = swap(solution, "Mersenne61x2", "Fixed::<131, { (1 << 61) - 1 }>");
    assert_eq!(broken_by(&fixed), ["congruent", "leading_zeros", "tree"]);
}
