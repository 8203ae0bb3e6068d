//! Reading result files.

use polyroll_verify::{Data, Report, ReportError, Verdict};

fn read(text: &str) -> Result<Report, ReportError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Report::read(&file)
}

#[test]
fn minimal_form_with_unknown_fields() {
    let report = read(
        r#"{"version": 1, "later": [], "results": [{"solution": "zalgorithm.rs",
        "problem": "zalgorithm", "data": "official", "verdict": "AC", "later": 1, "cases":
        [{"name": "example_00", "verdict": "TLE", "seconds": 0.002, "memory_bytes": 2097152}]}]}"#,
    )
    .unwrap();
    let result = &report.results[0];
    assert_eq!(result.data, Data::Official);
    assert_eq!(result.bundle, None);
    assert!(!result.cached && !result.collisions);
    assert_eq!(result.cases[0].verdict, Verdict::TimeLimitExceeded);
    assert_eq!(result.cases[0].memory_bytes, 2 << 20);
}

#[test]
fn another_version_is_named_even_if_its_results_do_not_parse() {
    let error = read(r#"{"version": 2, "results": 7}"#).unwrap_err();
    assert!(error.to_string().contains("version 2"), "{error}");
}

#[test]
fn truncated_file() {
    let error = read(r#"{"version": 1, "res"#).unwrap_err();
    assert!(error.to_string().contains("--json"), "{error}");
}

#[test]
fn a_report_of_the_first_release_opens_whole() {
    let text = include_str!("fixtures/report-v1.json");
    let report = read(text).unwrap();
    let stored: serde_json::Value = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_value(&report).unwrap(), stored);
    assert_eq!(report.results[1].verdict, Verdict::CompileError);
}
