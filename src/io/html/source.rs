//! The text of a specification as HTML. A page has it once, in a template that the script copies.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use super::formula::escape_keeping_layout;
use crate::base::text::Source;
use crate::check::explanation::{Event, Line};

/// Of a longer text, only the lines near those that can be lit are shown.
const MAX_BYTES: usize = 200_000;
/// How many lines are then shown on either side.
const CONTEXT: u64 = 10;
/// The rest of a longer line is left out.
const MAX_LINE_BYTES: usize = 5000;

#[derive(Clone, Debug)]
pub(super) struct Listing {
    source: Arc<Source>,
    /// The numbers of the lines that some explanation lights.
    pub lit_lines: BTreeSet<u64>,
}

/// The numbers of the source lines that belong to a line of an explanation: those of the actions of a step,
/// and otherwise those at which the processes are.
pub(super) fn source_lines(line: &Line) -> BTreeSet<u64> {
    match (&line.event, &line.details) {
        (Event::Step { .. }, Some(details)) => details.moves.iter().map(|own| own.line).collect(),
        _ => line.processes.iter().filter_map(|process| process.line).collect(),
    }
}

impl Listing {
    pub fn new(source: Arc<Source>) -> Listing {
        Listing { source, lit_lines: BTreeSet::new() }
    }

    fn shows(&self, number: u64) -> bool {
        let mut near = self.lit_lines.range(number.saturating_sub(CONTEXT)..=number + CONTEXT);
        self.source.own_text().len() <= MAX_BYTES || near.next().is_some()
    }
}

impl Display for Listing {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"<template id="source">"#)?;
        let mut is_in_gap = false;
        for (text, number) in self.source.own_text().trim_end().lines().zip(1..) {
            let is_shown = self.shows(number);
            if is_shown {
                write_line(text, number, f)?;
            } else if !is_in_gap {
                writeln!(f, "<p><code><i>...</i></code></p>")?;
            }
            is_in_gap = !is_shown;
        }
        writeln!(f, "</template>")
    }
}

fn write_line(text: &str, number: u64, f: &mut Formatter) -> fmt::Result {
    let mut end = text.len().min(MAX_LINE_BYTES);
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    let shown = &text[..end];
    let (code, comment) = shown.split_at(shown.find('%').unwrap_or(end));
    write!(f, r#"<p data-number="{number}"><code>{}"#, escape_keeping_layout(code))?;
    if !comment.is_empty() {
        write!(f, "<i>{}</i>", escape_keeping_layout(comment))?;
    }
    if end < text.len() {
        f.write_str("<i> ...</i>")?;
    }
    writeln!(f, "</code></p>")
}
