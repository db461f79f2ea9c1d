//! mCRL2's formats for traces: a text with one multi-action a line, or an `.lts` file that is one path.
//!
//! Blank lines, and blanks around a label, do not count. A label may stand in double quotes, which are
//! written only where it could not be read back without them.

use std::io::{self, Write};

use super::lines::HEAD_BYTES;
use super::recognise::{format_by_signature, looks_encoded};
use super::unsupported::why_not_an_lts;
use super::{Input, lts};
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, decode, escape, quote, unquoted};
use crate::check::explanation::{Event, Explanation};
use crate::data::check_digits;
use crate::model::{Model, Trace, TraceEntry};

/// How the binary traces of mCRL2's older releases start.
const OLD_MAGIC: &[u8] = b"mCRL2Tra";

impl Trace {
    /// Reads mCRL2's text format, which has one multi-action a line, or its binary one.
    pub fn read(input: Input, budget: &Budget) -> Result<Trace, Error> {
        let mut lines = input.open(budget)?;
        let name = lines.name().to_owned();
        let head = lines.head()?;
        if lts::opens(head) {
            return only_path(&lts::read(lines, budget)?, budget);
        }
        if let Some(refusal) = why_not_a_trace(&name, head) {
            return Err(Error::input(refusal.in_file(&name)));
        }
        let mut entries = Vec::new();
        let mut bytes = 0;
        while let Some(line) = lines.next_line()? {
            let label = unquoted(decode(&line.text).trim());
            check_digits(&label, &name)?;
            bytes += label.len() + size_of::<TraceEntry>();
            entries.push(TraceEntry { label, line: line.number });
            budget.check_size(entries.len() as u64, "steps")?;
            budget.check_input_memory(bytes as u64)?;
        }
        Ok(Trace { entries })
    }

    /// Writes it as text. A label with a line break or a zero byte is an [`io::ErrorKind::InvalidInput`].
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        let quotes_all = self.looks_like_another_format();
        for label in self.labels() {
            if label.contains(['\n', '\r', '\0']) {
                let cause = format!("the label {} has a line break or a zero byte", quote(label));
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
            if quotes_all || label.is_empty() || unquoted(label.trim()) != label {
                writeln!(out, "\"{}\"", escape(label))?;
            } else {
                writeln!(out, "{label}")?;
            }
        }
        out.flush()
    }

    /// Whether the labels without quotes would be taken for something else, such as an archive or a game.
    fn looks_like_another_format(&self) -> bool {
        let bytes = self.labels().flat_map(|label| label.bytes().chain(*b"\n"));
        let head: Vec<u8> = bytes.take(HEAD_BYTES).collect();
        looks_encoded(&head) || why_not_a_trace("", &head).is_some()
    }
}

/// The labels of a model that is one path from its initial state.
fn only_path(model: &Model, budget: &Budget) -> Result<Trace, Error> {
    let mut labels = Vec::new();
    let mut state = model.initial;
    while let [edge] = model.outgoing[state]
        && (labels.len() as u64) < model.transition_count()
    {
        labels.push(model.labels.text(edge.label));
        state = edge.state;
    }
    if !model.outgoing[state].is_empty() || labels.len() as u64 != model.transition_count() {
        let cause =
            Diagnostic::new("expected a trace, but this is a model (.lts) that is not one path");
        return Err(Error::input(cause.in_file(&model.name)));
    }
    // Each step gets a copy of its label.
    budget.check_input_memory(labels.iter().map(|label| label.len() as u64).sum())?;
    Ok(Trace::from_iter(labels))
}

fn why_not_a_trace(name: &str, head: &[u8]) -> Option<Diagnostic> {
    let help =
        "write it as text with the release of mCRL2 that wrote it: tracepp BINARY.trc TEXT.trc";
    if head.starts_with(lts::MAGIC) {
        return Some(why_not_an_lts(head).with_help(help));
    }
    if head.starts_with(OLD_MAGIC) {
        let cause = "this is mCRL2's old binary format for traces, which munu does not read";
        return Some(Diagnostic::new(cause).with_help(help));
    }
    if head.contains(&0) {
        return Some(Diagnostic::new("this is a binary file, not the text of a trace"));
    }
    // A label may look like the start of any file, so a file that is named as a trace is one.
    if name.to_lowercase().ends_with(".trc") {
        return None;
    }
    let format = format_by_signature(head)?;
    let found = format.content_when_read().noun();
    Some(Diagnostic::new(format!("expected a trace, but this is {found} (.{format})")))
}

/// The main path of an explanation. Of a lasso that is the stem and one round of the loop.
impl From<&Explanation> for Trace {
    fn from(explanation: &Explanation) -> Trace {
        let mut labels = Vec::new();
        for line in &explanation.lines {
            if let Event::Step { label, .. } = &line.event
                && line.depth == 0
            {
                labels.push(label.as_str());
            }
        }
        Trace::from_iter(labels)
    }
}
