//! mCRL2's text format for traces: one multi-action a line.
//!
//! Blank lines, and blanks around a label, do not count. A label may stand in double quotes, which are
//! written only where it could not be read back without them.

use std::io::{self, Write};

use super::Input;
use super::recognise::format_by_signature;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, decode, escape, quote, unquoted};
use crate::check::explanation::{Event, Explanation};
use crate::model::{Trace, TraceEntry};

/// How the binary traces of mCRL2's older releases start.
const OLD_MAGIC: &[u8] = b"mCRL2Tra";

impl Trace {
    /// Reads mCRL2's text format, which has one multi-action a line. Its binary format is refused.
    pub fn read(input: Input, budget: &Budget) -> Result<Trace, Error> {
        let mut lines = input.open(budget)?;
        let name = lines.name().to_owned();
        if let Some(refusal) = why_not_a_trace(&name, lines.head()?) {
            return Err(Error::input(refusal.in_file(&name)));
        }
        let mut entries = Vec::new();
        let mut bytes = 0;
        while let Some(line) = lines.next_line()? {
            let label = unquoted(decode(&line.text).trim());
            bytes += label.len() + size_of::<TraceEntry>();
            entries.push(TraceEntry { label, line: line.number });
            budget.check_size(entries.len() as u64, "steps")?;
            budget.check_state_space_memory(bytes as u64)?;
        }
        Ok(Trace { entries })
    }

    /// Writes it in that format. A label with a line break is an [`io::ErrorKind::InvalidInput`].
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        for label in self.labels().map(str::trim) {
            if label.contains('\n') {
                let cause = format!("the label {} has a line break", quote(label));
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
            if label.is_empty() || unquoted(label) != label {
                writeln!(out, "\"{}\"", escape(label))?;
            } else {
                writeln!(out, "{label}")?;
            }
        }
        out.flush()
    }
}

fn why_not_a_trace(name: &str, head: &[u8]) -> Option<Diagnostic> {
    if head.starts_with(&[0]) || head.starts_with(OLD_MAGIC) {
        let cause = "this is mCRL2's binary format for traces, which munu does not read";
        let help = "write it as text first: tracepp BINARY.trc TEXT.trc";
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
    let found = format.content().noun();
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
