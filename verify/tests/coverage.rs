//! A module that no solution uses is one that the verifier says nothing about.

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
