//! The verifier's results, each folding out into a table of cases.

use maud::{Markup, html};
use polyroll_verify::{CaseResult, Data, Verdict};

use super::status_badge;
use crate::evidence::{Record, Run, Status};
use crate::sources::Solution;

/// Official results first. For a page that is one folder below the site's root.
pub fn list(records: &[&Record]) -> Markup {
    let mut runs = Vec::new();
    for record in records {
        runs.extend(record.runs.iter().map(|run| (record.solution, run)));
    }
    runs.sort_by_key(|(_, run)| (run.result.data != Data::Official, run.result.collisions));
    html! {
        @for (solution, run) in runs { (result(solution, run)) }
        @for record in records.iter().filter(|record| record.runs.is_empty()) {
            div.run { p { span.badge { "not run" } " " (names(record.solution)) } }
        }
    }
}

fn names(solution: &Solution) -> Markup {
    let page = format!("../solutions/{}.html", solution.stem());
    let statement = format!("{page}#problem");
    html! {
        span {
            a.solution href=(page) { (solution.name) }
            span.muted { " on " }
            a.problem href=(solution.problem_url.as_ref().unwrap_or(&statement)) title=(solution.statement) {
                (solution.problem)
            }
        }
    }
}

fn result(solution: &Solution, run: &Run) -> Markup {
    let cases = &run.result.cases;
    let slowest = cases.iter().map(|case| case.seconds).fold(0.0, f64::max);
    let peak = cases.iter().map(|case| case.memory_bytes).max();
    html! {
        details.run {
            summary {
                @if run.current {
                    span class={ "badge " (verdict_class(run.verdict())) } { (run.verdict()) }
                } @else {
                    (status_badge(Status::OutOfDate))
                }
                " " (names(solution)) " "
                span.badge { (run.result.data) @if run.result.collisions { " collisions" } } " "
                @if let Some(peak) = peak {
                    span.figures {
                        (cases.len()) (if cases.len() == 1 { " case · " } else { " cases · " })
                        (time(slowest)) " · " (memory(peak))
                    }
                }
            }
            @if !run.current {
                p.poor { "These cases ran on an earlier bundle, and say nothing of today's." }
            }
            // Not the result's message: the compiler's words hold paths of the machine that ran it.
            @if cases.is_empty() { p { "No case ran." } } @else { (table(cases)) }
        }
    }
}

fn table(cases: &[CaseResult]) -> Markup {
    html! {
        table.cases {
            thead { tr { th { "Case" } th { "Verdict" } th.number { "Time" } th.number { "Memory" } } }
            tbody {
                @for case in cases {
                    tr {
                        td { (case.name) }
                        td class=(verdict_class(case.verdict)) { (case.verdict) }
                        td.number { (time(case.seconds)) }
                        td.number { (memory(case.memory_bytes)) }
                    }
                }
            }
        }
    }
}

fn verdict_class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Accepted => "good",
        Verdict::CheckerFailed => "poor",
        _ => "bad",
    }
}

fn time(seconds: f64) -> String {
    format!("{:.0} ms", seconds * 1000.0)
}

fn memory(bytes: u64) -> String {
    match bytes {
        0 => "not measured".into(),
        _ => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
    }
}
