//! The table of results: a row per solution and set of cases, then each failure, then a summary.

use super::{compile_error, counted, failure, printable, say, verdict_style};
use crate::judge::Judgement;
use crate::plan::Task;
use crate::report::{CaseResult, SolutionResult, Verdict};

/// How many more failed cases are named after the one that is explained.
const ALSO_NAMED: usize = 8;

pub(crate) struct Row {
    result: SolutionResult,
    cases: usize,
    note: Option<&'static str>,
    explanation: Option<String>,
}

impl Row {
    pub fn new(task: &Task, result: SolutionResult) -> Self {
        let message = result.message.as_deref();
        Self {
            explanation: message.map(|message| compile_error(&result.solution, message)),
            cases: task.suite.cases.len(),
            note: task.note,
            result,
        }
    }

    pub fn explain(&mut self, judged: &Judgement, replay: &str) {
        let mut text = failure(&self.result.solution, judged, replay);
        let is_other =
            |case: &&CaseResult| case.verdict != Verdict::Accepted && **case != judged.result;
        let others = self.result.cases.iter().filter(is_other);
        let mut names: Vec<_> = others
            .map(|case| format!("{} ({})", case.name, case.verdict))
            .collect();
        if names.len() > ALSO_NAMED {
            let more = names.split_off(ALSO_NAMED).len();
            names.push(format!("and {more} more"));
        }
        if !names.is_empty() {
            text += &format!("  also failed: {}\n", printable(&names.join(", ")));
        }
        self.explanation = Some(text);
    }

    fn line(&self, width: usize) -> String {
        let result = &self.result;
        let cases = || result.cases.iter();
        let accepted = cases()
            .filter(|case| case.verdict == Verdict::Accepted)
            .count();
        let time = cases().map(|case| case.seconds).reduce(f64::max);
        let memory = cases()
            .map(|case| case.memory_bytes)
            .max()
            .filter(|&bytes| bytes > 0);
        let figure = |text: Option<String>| text.unwrap_or("-".to_owned());
        let not_run = self.cases - result.cases.len();
        let not_run = (not_run > 0 && time.is_some()).then(|| format!("{not_run} not run"));
        let notes = [
            result.collisions.then_some("prepared collisions"),
            self.note,
            not_run.as_deref(),
            result.cached.then_some("cached"),
        ];
        let style = verdict_style(result.verdict);
        let cells = [
            printable(&result.solution),
            result.data.to_string(),
            format!("{accepted}/{}", self.cases),
            format!("{style}{:<7}{style:#}", result.verdict),
            figure(time.map(|seconds| format!("{seconds:.3} s"))),
            figure(memory.map(|bytes| format!("{:.1} MiB", bytes as f64 / 1048576.0))),
            figure(
                result
                    .bundle
                    .as_ref()
                    .map(|bundle| format!("{} B", bundle.bytes)),
            ),
            notes.into_iter().flatten().collect::<Vec<_>>().join(", "),
        ];
        lay_out(cells, width)
    }
}

fn lay_out(cells: [String; 8], width: usize) -> String {
    let [solution, data, cases, verdict, time, memory, size, notes] = cells;
    let line = format!(
        "{solution:<width$}  {data:<9}  {cases:>7}  {verdict:<7}  \
         {time:>8}  {memory:>10}  {size:>8}  {notes}"
    );
    line.trim_end().to_owned()
}

/// Prints each row as soon as all before it are known.
pub(crate) struct Table {
    width: usize,
    rows: Vec<Option<Row>>,
    printed: usize,
}

impl Table {
    pub fn new<'a>(tasks: impl Iterator<Item = &'a Task<'a>>) -> Self {
        let widths: Vec<usize> = tasks
            .map(|task| task.solution.name.chars().count())
            .collect();
        Self {
            rows: widths.iter().map(|_| None).collect(),
            width: widths.into_iter().fold("solution".len(), usize::max),
            printed: 0,
        }
    }

    pub fn add(&mut self, index: usize, row: Row) {
        self.rows[index] = Some(row);
        while let Some(Some(row)) = self.rows.get(self.printed) {
            if self.printed == 0 {
                let titles = [
                    "solution", "data", "cases", "verdict", "slowest", "memory", "bundle", "",
                ];
                say(&lay_out(titles.map(String::from), self.width));
            }
            say(&row.line(self.width));
            self.printed += 1;
        }
    }

    pub fn finish(self) -> Vec<SolutionResult> {
        let rows: Vec<Row> = self.rows.into_iter().flatten().collect();
        let mut explanations: Vec<&String> = rows.iter().flat_map(|row| &row.explanation).collect();
        // One CE fails every row of its solution.
        explanations.dedup();
        say("");
        explanations.into_iter().for_each(|text| say(text));

        let results: Vec<SolutionResult> = rows.into_iter().map(|row| row.result).collect();
        let failed = results
            .iter()
            .filter(|result| result.verdict != Verdict::Accepted)
            .count();
        let cases = counted(
            results.iter().map(|result| result.cases.len()).sum(),
            "case",
        );
        let all = counted(results.len(), "result");
        let (verdict, summary) = match failed {
            0 => (Verdict::Accepted, format!("All accepted: {all}, {cases}")),
            _ => (
                Verdict::WrongAnswer,
                format!("Not accepted: {failed} of {all}"),
            ),
        };
        let style = verdict_style(verdict);
        say(&format!("{style}{summary}{style:#}"));
        results
    }
}
