//! What is kept of a compilation besides the program: rustc's warnings, and the time that it took.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::bundle::OwnFile;
use crate::process::Outcome;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Record {
    pub time: Duration,
    /// Each warning's `LINE:COLUMN` in the bundle, and its message.
    lints: Vec<(String, String)>,
}

impl Record {
    /// Takes the warnings out of rustc's `--error-format=json`, and leaves the rest of its
    /// output as plain text.
    pub fn take(outcome: &mut Outcome, file: &OwnFile) -> Self {
        let (mut lints, mut rest) = (Vec::new(), String::new());
        for line in outcome.stderr.split_inclusive('\n') {
            let said: Value = serde_json::from_str(line).unwrap_or_default();
            if said["level"] != "warning" {
                rest += said["rendered"].as_str().unwrap_or(line);
                continue;
            }
            let is_place =
                |span: &&Value| span["is_primary"] == true && span["file_name"] == file.name;
            let spans = said["spans"].as_array();
            if let Some(span) = spans.and_then(|spans| spans.iter().find(is_place)) {
                let position = format!("{}:{}", span["line_start"], span["column_start"]);
                let message = said["message"].as_str().unwrap_or_default();
                lints.push((position, message.replace('\n', " ")));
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
