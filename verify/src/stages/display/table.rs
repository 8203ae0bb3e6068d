//! The table of results: a row per solution and set of cases, then each failure, then a summary.

use std::sync::OnceLock;

use super::{
    case, compile_error, counted, failure, hint, near, paint, printable, say, verdict_style, width,
    wrap,
};
use crate::judge::Judgement;
use crate::plan::Task;
use crate::report::{CaseResult, SolutionResult, Verdict};

/// How many more failed cases are named after the one that is explained.
const ALSO_NAMED: usize = 8;
/// Rows keep to the first width if the solutions' names allow it, and always to the second.
const WIDTHS: [usize; 2] = [80, 100];

pub(crate) struct Row {
    result: SolutionResult,
    pub cases: usize,
    /// Remarks at the row's end, such as where the cases are from.
    notes: Vec<String>,
    /// The cases that are shown besides the one that is explained.
    pub shown: Vec<Judgement>,
    explanation: Option<String>,
    pub explained: Option<Judgement>,
    /// A hint on the explained case, which takes time to find and so comes after the verdict.
    pub advice: OnceLock<&'static str>,
}

impl Row {
    /// With `was_found`, no flag named the cases, so the row says where they were found.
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
            advice: OnceLock::new(),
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

    pub fn compile_error(&self) -> Option<&str> {
        self.result.message.as_deref()
    }

    pub fn passed(&self) -> usize {
        let is_accepted = |case: &&CaseResult| case.verdict == Verdict::Accepted;
        self.result.cases.iter().filter(is_accepted).count()
    }

    /// In seconds. `None` if no case was run.
    pub fn slowest(&self) -> Option<f64> {
        self.runs().map(|(seconds, _)| seconds).reduce(f64::max)
    }

    /// The time and the memory of each case that was run.
    fn runs(&self) -> impl Iterator<Item = (f64, u64)> {
        let (judged, unjudged) = (self.result.cases.iter(), self.result.unjudged.iter());
        let judged = judged.map(|case| (case.seconds, case.memory_bytes));
        judged.chain(unjudged.map(|case| (case.seconds, case.memory_bytes)))
    }

    /// A row with no verdict has no place in a report.
    pub fn result(&self) -> Option<SolutionResult> {
        self.verdict().map(|_| self.result.clone())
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

    fn line(&self, table: &Table) -> String {
        let time = self.slowest();
        let memory = self.runs().map(|(_, bytes)| bytes).max();
        let memory = memory.filter(|&bytes| bytes > 0);
        let (unjudged, not_run) = (self.result.unjudged.len(), self.cases - self.runs().count());
        let mut notes = self.notes.clone();
        notes.extend((unjudged > 0).then(|| format!("{unjudged} not judged")));
        notes.extend((not_run > 0 && time.is_some()).then(|| format!("{not_run} not run")));
        notes.extend(self.result.cached.then(|| "cached".to_owned()));

        let figure = |text: Option<String>| text.unwrap_or("-".to_owned());
        let verdict = figure(self.verdict().map(|verdict| verdict.to_string()));
        let bundle = self.result.bundle.as_ref();
        table.lay_out([
            printable(self.solution()),
            self.result.data.to_string(),
            format!("{}/{}", self.passed(), self.cases),
            paint(verdict_style(self.verdict()), &format!("{verdict:<7}")),
            figure(time.map(|seconds| format!("{seconds:.3} s"))),
            figure(memory.map(|bytes| format!("{:.1} MiB", bytes as f64 / 1048576.0))),
            figure(bundle.map(|bundle| format!("{} B", bundle.bytes))),
            notes.join(", "),
        ])
    }
}

/// Prints each row as soon as all before it are known.
pub(crate) struct Table {
    name_width: usize,
    data_width: usize,
    rows: Vec<Option<Row>>,
    printed: usize,
}

impl Table {
    pub fn new<'a>(tasks: impl Iterator<Item = &'a Task<'a>>) -> Self {
        /// What the other columns leave of the widest row.
        const LONGEST_NAME: usize = 39;
        let tasks: Vec<_> = tasks.collect();
        let names = tasks.iter().map(|task| width(&task.solution.name));
        let data = tasks.iter().map(|task| task.suite.data.to_string().len());
        let fitting = names.filter(|&name| name <= LONGEST_NAME);
        Self {
            name_width: fitting.fold("solution".len(), usize::max),
            data_width: data.fold(0, usize::max),
            rows: tasks.iter().map(|_| None).collect(),
            printed: 0,
        }
    }

    /// A name or notes that do not fit get lines of their own.
    fn lay_out(&self, cells: [String; 8]) -> String {
        let [mut name, data, cases, verdict, time, memory, size, notes] = cells;
        let mut lines = Vec::new();
        if width(&name) > self.name_width {
            lines = wrap(&std::mem::take(&mut name), WIDTHS[1]);
        }
        let (padding, data_width) = (" ".repeat(self.name_width - width(&name)), self.data_width);
        let line = format!(
            "{name}{padding}  {data:<data_width$}  {cases:>7}  {verdict:<7}  \
             {time:>8}  {memory:>10}  {size:>8}"
        );
        let taken = width(&anstream::adapter::strip_str(&line).to_string());
        let limit = WIDTHS[usize::from(taken > WIDTHS[0])];
        if taken + 2 + width(&notes) <= limit {
            lines.push(format!("{line}  {notes}").trim_end().to_owned());
        } else {
            lines.push(line);
            let indent = |notes: String| format!("  {notes}");
            lines.extend(wrap(&notes, limit - 2).into_iter().map(indent));
        }
        lines.join("\n")
    }

    pub fn add(&mut self, index: usize, row: Row) {
        self.rows[index] = Some(row);
        while let Some(Some(row)) = self.rows.get(self.printed) {
            if self.printed == 0 {
                let titles = [
                    "solution", "data", "cases", "verdict", "slowest", "memory", "bundle", "",
                ];
                say(&self.lay_out(titles.map(String::from)));
            }
            say(&row.line(self));
            self.printed += 1;
        }
    }

    pub fn into_rows(self) -> Vec<Row> {
        self.rows.into_iter().flatten().collect()
    }
}

/// Prints what follows the rows. `advise` may be slow, so the failure is printed before it.
pub(crate) fn explain(
    rows: &[Row],
    in_full: bool,
    advise: impl Fn(usize, &Judgement) -> Option<&'static str>,
) {
    say("");
    for row in rows {
        for judged in &row.shown {
            say(&case(row.solution(), judged, in_full));
        }
    }
    let mut previous = None;
    for (index, row) in rows.iter().enumerate() {
        // One CE fails every row of its solution.
        if let Some(text) = &row.explanation
            && previous.replace(text) != Some(text)
        {
            say(text.trim_end());
            let advice = (row.explained.as_ref()).and_then(|judged| advise(index, judged));
            let advice = advice.map(|advice| *row.advice.get_or_init(|| advice));
            say(&advice.map(hint).unwrap_or_default());
        }
    }
    say(&summary(rows));
}

fn summary(rows: &[Row]) -> String {
    let verdicts = || rows.iter().map(Row::verdict);
    let is_failure = |verdict: &Verdict| *verdict != Verdict::Accepted;
    let failed = verdicts().flatten().filter(is_failure).count();
    let empty = verdicts().filter(Option::is_none).count();
    let judged = counted(rows.iter().map(|row| row.result.cases.len()).sum(), "case");
    let unjudged: usize = rows.iter().map(|row| row.result.unjudged.len()).sum();
    let all = counted(rows.len(), "result");
    let text = match (failed, empty, unjudged) {
        (0, 0, 0) => format!("All accepted: {all}, {judged}"),
        (0, 0, _) => format!("Accepted: {judged}; {unjudged} more not judged"),
        (0, ..) => format!("Not judged: {empty} of {all}"),
        _ => format!("Not accepted: {failed} of {all}"),
    };
    let failure = (failed > 0).then_some(Verdict::WrongAnswer);
    let verdict = failure.or((empty == 0).then_some(Verdict::Accepted));
    paint(verdict_style(verdict), &text)
}
