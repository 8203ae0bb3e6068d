//! The table of results: a row per solution and set of cases, then each failure, then a summary.

use super::{case, compile_error, counted, failure, hint, near, printable, say, verdict_style};
use crate::judge::Judgement;
use crate::plan::Task;
use crate::report::{CaseResult, SolutionResult, Verdict};

/// How many more failed cases are named after the one that is explained.
const ALSO_NAMED: usize = 8;

pub(crate) struct Row {
    result: SolutionResult,
    cases: usize,
    /// Where the cases are from, and what was made of that.
    notes: Vec<String>,
    /// The cases that are shown besides the one that is explained.
    shown: Vec<String>,
    explanation: Option<String>,
    explained: Option<Judgement>,
}

impl Row {
    /// With `was_found`, no flag named the cases, so the row does.
    pub fn new(task: &Task, result: SolutionResult, was_found: bool) -> Self {
        let source = task.suite.source.as_deref().filter(|_| was_found);
        let notes = [
            result.collisions.then(|| "prepared collisions".to_owned()),
            task.note.map(str::to_owned),
            source.map(|path| format!("from {}", near(path))),
            (task.target.derived.as_ref()).map(|judge| format!("for {}", printable(judge))),
        ];
        let message = result.message.as_deref();
        Self {
            explanation: message.map(|message| compile_error(&result.solution, message)),
            cases: task.cases.len(),
            notes: notes.into_iter().flatten().collect(),
            shown: Vec::new(),
            explained: None,
            result,
        }
    }

    pub fn solution(&self) -> &str {
        &self.result.solution
    }

    /// `None` if no case was judged.
    pub fn verdict(&self) -> Option<Verdict> {
        let SolutionResult { verdict, cases, .. } = &self.result;
        Some(*verdict).filter(|&verdict| verdict != Verdict::Accepted || !cases.is_empty())
    }

    pub fn has_unjudged(&self) -> bool {
        !self.result.unjudged.is_empty()
    }

    /// A row with no verdict has no place in a report.
    pub fn into_result(self) -> Option<SolutionResult> {
        self.verdict().map(|_| self.result)
    }

    pub fn show(&mut self, judged: &Judgement, in_full: bool) {
        self.shown.push(case(self.solution(), judged, in_full));
    }

    pub fn explain(&mut self, judged: Judgement, in_full: bool, replay: &str) {
        let mut text = failure(self.solution(), &judged, in_full, replay);
        let is_other =
            |case: &&CaseResult| case.verdict != Verdict::Accepted && case.name != judged.name;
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
        (self.explanation, self.explained) = (Some(text), Some(judged));
    }

    fn line(&self, width: usize) -> String {
        let SolutionResult {
            cases, unjudged, ..
        } = &self.result;
        let accepted = cases
            .iter()
            .filter(|case| case.verdict == Verdict::Accepted);
        let runs = || {
            let judged = cases.iter().map(|case| (case.seconds, case.memory_bytes));
            judged.chain(
                unjudged
                    .iter()
                    .map(|case| (case.seconds, case.memory_bytes)),
            )
        };
        let time = runs().map(|(seconds, _)| seconds).reduce(f64::max);
        let memory = runs()
            .map(|(_, bytes)| bytes)
            .max()
            .filter(|&bytes| bytes > 0);
        let not_run = self.cases - runs().count();
        let mut notes = self.notes.clone();
        notes.extend((!unjudged.is_empty()).then(|| format!("{} not judged", unjudged.len())));
        notes.extend((not_run > 0 && time.is_some()).then(|| format!("{not_run} not run")));
        notes.extend(self.result.cached.then(|| "cached".to_owned()));

        let figure = |text: Option<String>| text.unwrap_or("-".to_owned());
        let style = verdict_style(self.verdict());
        let verdict = figure(self.verdict().map(|verdict| verdict.to_string()));
        let bundle = self.result.bundle.as_ref();
        let cells = [
            printable(self.solution()),
            self.result.data.to_string(),
            format!("{}/{}", accepted.count(), self.cases),
            format!("{style}{verdict:<7}{style:#}"),
            figure(time.map(|seconds| format!("{seconds:.3} s"))),
            figure(memory.map(|bytes| format!("{:.1} MiB", bytes as f64 / 1048576.0))),
            figure(bundle.map(|bundle| format!("{} B", bundle.bytes))),
            notes.join(", "),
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

    pub fn into_rows(self) -> Vec<Row> {
        self.rows.into_iter().flatten().collect()
    }

    pub fn finish(self, advise: impl Fn(usize, &Judgement) -> Option<&'static str>) -> Vec<Row> {
        let rows = self.into_rows();
        explain(&rows, advise);
        rows
    }
}

/// Prints what follows the rows. `advise` may be slow, so the failure is printed before it.
pub(crate) fn explain(rows: &[Row], advise: impl Fn(usize, &Judgement) -> Option<&'static str>) {
    say("");
    rows.iter()
        .flat_map(|row| &row.shown)
        .for_each(|text| say(text));
    let mut previous = None;
    for (index, row) in rows.iter().enumerate() {
        // One CE fails every row of its solution.
        let Some(text) = row
            .explanation
            .as_ref()
            .filter(|&text| previous != Some(text))
        else {
            continue;
        };
        previous = Some(text);
        say(text.trim_end());
        let advice = row
            .explained
            .as_ref()
            .and_then(|judged| advise(index, judged));
        say(&advice.map(hint).unwrap_or_default());
    }
    say(&summary(rows));
}

fn summary(rows: &[Row]) -> String {
    let verdicts = || rows.iter().map(Row::verdict);
    let failed = verdicts()
        .flatten()
        .filter(|&verdict| verdict != Verdict::Accepted)
        .count();
    let empty = verdicts().filter(Option::is_none).count();
    let judged = counted(rows.iter().map(|row| row.result.cases.len()).sum(), "case");
    let unjudged: usize = rows.iter().map(|row| row.result.unjudged.len()).sum();
    let all = counted(rows.len(), "result");
    let accepted = Some(Verdict::Accepted);
    let (verdict, text) = match (failed, empty, unjudged) {
        (0, 0, 0) => (accepted, format!("All accepted: {all}, {judged}")),
        (0, 0, _) => (
            accepted,
            format!("Accepted: {judged}; {unjudged} more not judged"),
        ),
        (0, ..) => (None, format!("Not judged: {empty} of {all}")),
        _ => (
            Some(Verdict::WrongAnswer),
            format!("Not accepted: {failed} of {all}"),
        ),
    };
    let style = verdict_style(verdict);
    format!("{style}{text}{style:#}")
}
