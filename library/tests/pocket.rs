//! The pocket files against slices, and pasted below a solution as they are.

mod common;

use common::*;
use std::process::Command;
use std::{env, fs, path::Path};

macro_rules! pocket_tests {
    ($module:ident, $hash:ident) => {
        mod $module {
            use super::*;
            use polyroll::$hash;

            #[test]
            fn design_example() {
                let s = $hash::new(b"abracadabra");
                assert_eq!(s.get(0..4), s.get(7..11));
                assert_eq!(s.lcp(0..11, &s, 7..11), 4);
                assert!(s.compare(7..11, &s, 0..11).is_lt());
            }

            #[test]
            fn agrees_with_slices_within_and_across_texts() {
                let (mut rng, texts) = (rng(3), texts::<u8>(3000));
                let neighbours = texts.iter().zip(&texts[1..]);
                for (s, t) in texts.iter().zip(&texts).chain(neighbours) {
                    let (left, right) = ($hash::new(s), $hash::new(t));
                    for _ in 0..200 {
                        let a = random_range(&mut rng, s.len());
                        let b = random_range(&mut rng, t.len());
                        let (x, y) = (&s[a.clone()], &t[b.clone()]);
                        assert_eq!(left.get(a.clone()) == right.get(b.clone()), x == y);
                        assert_eq!(left.lcp(a.clone(), &right, b.clone()), naive_lcp(x, y));
                        assert_eq!(left.compare(a, &right, b), x.cmp(y));
                    }
                }
            }

            /// A `new` that also took a `&String` would be generic, and would refuse these.
            #[test]
            fn new_takes_whatever_coerces_to_bytes() {
                let (text, shared) = (String::from("ab"), std::rc::Rc::new(b"ab".to_vec()));
                let tables = [$hash::new(text.as_ref()), $hash::new(&shared)];
                assert_eq!(tables[0].get(0..2), tables[1].get(0..2));
            }

            #[test]
            fn prepared_collisions_differ() {
                let whole = |text: &str| $hash::new(text.as_bytes()).get(0..text.len());
                for row in include_str!("data/collisions.tsv").lines().skip(1) {
                    let columns: Vec<&str> = row.split('\t').collect();
                    assert_ne!(whole(columns[1]), whole(columns[2]), "{}", columns[0]);
                }
            }

            #[test]
            #[allow(clippy::reversed_empty_ranges)]
            fn a_bad_range_panics_even_where_it_is_not_read() {
                let s = $hash::new(b"abc");
                assert_refuses("1..4 is not in 0..3", || s.get(1..4));
                assert_refuses("2..1 is not in 0..3", || s.get(2..1));
                assert_refuses("1..4 is not in 0..3", || s.lcp(0..0, &s, 1..4));
                assert_refuses("4..4 is not in 0..3", || s.compare(4..4, &s, 0..1));
            }

            #[test]
            fn runs_pasted_below_a_solution_with_a_new_key_each_time() {
                let file = include_str!(concat!("../src/", stringify!($module), ".rs"));
                assert_runs_pasted(stringify!($hash), file);
            }
        }
    };
}

pocket_tests!(pocket, PocketHash);
pocket_tests!(pocket_double_mod, PocketDoubleHash);

/// It has the names that a pasted hash is most likely to clash with.
const SOLUTION: &str = r#"
use std::{cmp::Ordering, collections::hash_map::RandomState, ops::Range, sync::OnceLock};
const MOD: usize = 11;
static KEY: OnceLock<RandomState> = OnceLock::new();
fn main() {
    let (s, all): (_, Range<usize>) = (HASH::new(b"abracadabra"), 0..MOD);
    assert_eq!(s.compare(7..11, &s, all.clone()), Ordering::Less);
    assert!(KEY.get().is_none());
    print!("{} {}", s.lcp(all.clone(), &s, 7..11), s.get(all));
}
"#;

fn assert_runs_pasted(name: &str, file: &str) {
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.rs"));
    let program = source.with_extension("exe");
    fs::write(&source, SOLUTION.replace("HASH", name) + file).unwrap();
    let outputs = ["2021", "2024"].map(|edition| {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["-Dwarnings", "--edition", edition, "-o"]);
        assert!(rustc.args([&program, &source]).status().unwrap().success());
        [(); 2].map(|()| Command::new(&program).output().unwrap().stdout)
    });
    for [first, second] in outputs {
        assert!(first.starts_with(b"4 ") && second.starts_with(b"4 "));
        assert_ne!(first, second);
    }
}
