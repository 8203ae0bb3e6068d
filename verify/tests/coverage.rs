//! Nothing is left out: every module is verified, and every solution is linted.

#[test]
fn every_module_is_in_the_bundle_of_a_solution() {
    let mut unused: Vec<_> = polyroll_bundle::modules().iter().collect();
    assert!(!unused.is_empty());
    for solution in polyroll_verify::project_solutions() {
        let used = solution.bundle().unwrap().modules;
        unused.retain(|module| !used.contains(&module.name));
    }
    let unused: Vec<_> = unused.iter().map(|module| &module.name).collect();
    assert!(unused.is_empty(), "add a solution that uses {unused:?}");
}

#[test]
fn every_solution_is_an_example() {
    let manifest: toml::Table = include_str!("../Cargo.toml").parse().unwrap();
    let examples = manifest["example"].as_array().unwrap();
    let solutions = polyroll_verify::project_solutions();
    assert!(!solutions.is_empty());
    for solution in solutions {
        let name = solution.name().trim_end_matches(".rs");
        let path = format!("solutions/{name}.rs");
        assert!(
            (examples.iter()).any(|example| example["path"].as_str() == Some(&path)),
            "add to `example` in verify/Cargo.toml: {{ name = {name:?}, path = {path:?} }}"
        );
    }
}
