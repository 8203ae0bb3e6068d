//! Projects that print, from a pruned bundle of edition 2024, what they print under cargo.

use polyroll_bundle::{Bundle, Edition, Options};

use crate::support::*;

/// The checked bundle, and what `cargo run` prints.
fn bundled(name: &str) -> (Bundle, String) {
    let project = Scratch::of_fixture(&format!("projects/{name}"));
    let mut options = Options::default();
    options.edition = Some(Edition::E2024);
    let bundle = project.bundle("src/main.rs", &options).unwrap();
    assert!(bundle.pruned, "{name}: {:?}", bundle.warnings);
    (bundle, project.read("expected.out"))
}

macro_rules! print_the_same {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let (bundle, expected) = bundled(stringify!($name));
            assert_eq!(run(&bundle, ""), expected);
        }
    )*};
}

print_the_same! {
    bitvec
    bound_from_num
    bound_from_other_crate
    bound_from_other_crate_silent
    check_cfg_only
    crate_name_as_macro_argument
    debug_of_captured_const
    pruned_impl_changes_inference
    raw_const_only_mention
    seeded_stdrng
    write_macro_renamed
}

#[test]
fn unused_imports_cost_nothing() {
    for name in ["unused_import_of_bigint", "unused_import_of_rng"] {
        let (bundle, expected) = bundled(name);
        assert_lacks(&bundle.text, &["mod "]);
        assert_eq!(bundle.warnings, [""; 0]);
        assert_eq!(run(&bundle, ""), expected);
    }
}

#[test]
fn drop_order_library_type() {
    let (bundle, _) = bundled("drop_order_library_type");
    assert_eq!(bundle.warnings.len(), 1);
    assert_has(&bundle.warnings[0], &["main.rs:6: ", "drop order"]);
}

/// The numbers are what `cargo run` prints.
#[test]
fn a_seeded_generator_of_other_versions_of_rand() {
    for (version, method, expected) in
        [("0.8", "gen_range", "416"), ("0.10", "random_range", "416")]
    {
        let main = format!(
            "use rand::prelude::*; fn main() {{ print!(\"{{}}\", StdRng::seed_from_u64(7).{method}(0..1000_u32)); }}"
        );
        let manifest = manifest("2024", &format!("rand = '{version}'"));
        let project = Scratch::new(&[("Cargo.toml", &manifest), ("src/main.rs", &main)]);
        let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
        assert_eq!(run(&bundle, ""), expected, "rand {version}");
    }
}
