//! What is kept of a compilation besides the program: rustc's warnings, and the time that it took.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::bundle::OwnFile;
use crate::process::Outcome;

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    pub time: Duration,
    /// Each warning's `LINE:COLUMN` in the bundle, and its message.
    lints: Vec<(String, String)>,
}

/// One line of rustc's `--error-format=json`.
#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    message: String,
    rendered: Option<String>,
    spans: Vec<Span>,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    is_primary: bool,
    line_start: usize,
    column_start: usize,
}

impl Record {
    /// Takes the warnings out of rustc's JSON, and leaves the rest of its output as plain text.
    pub fn take(outcome: &mut Outcome, file: &OwnFile) -> Self {
        let (mut lints, mut rest) = (Vec::new(), String::new());
        for line in outcome.stderr.split_inclusive('\n') {
            match serde_json::from_str::<Diagnostic>(line) {
                Ok(said) if said.level == "warning" => {
                    let is_place = |span: &&Span| span.is_primary && span.file_name == file.name;
                    lints.extend(said.spans.iter().find(is_place).map(|span| {
                        let position = format!("{}:{}", span.line_start, span.column_start);
                        (position, said.message.replace('\n', " "))
                    }));
                }
                Ok(said) => rest += &said.rendered.unwrap_or(said.message),
                Err(_) => rest += line,
            }
        }
        outcome.stderr = rest;
        let time = outcome.time;
        Self { time, lints }
    }

    /// The warnings about the user's own code, one line each.
    pub fn lints(&self, file: &OwnFile) -> Vec<String> {
        let line = |(position, message): &(String, String)| {
            Some(format!("{}: {message}", file.place(position)?))
        };
        self.lints.iter().filter_map(line).collect()
    }
}
