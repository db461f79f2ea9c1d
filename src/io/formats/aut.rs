//! Aldebaran `.aut` files, as mCRL2, CADP and LTSmin write them.
//!
//! After the header `des (initial, transitions, states)` each line is `(from, label, to)`. The
//! label is whatever stands between the first and the last comma, which covers the quoting rules
//! of all three tools. The header's counts are checked, and never make munu allocate more.

use std::io::{self, Write};

use memchr::memrchr;

use super::lines::{Line, Lines, Until};
use super::output::Output;
use super::parallel::parse_section;
use super::scanner::{Scanner, number_from, number_until};
use super::transitions::{Dialect, Fields, TransitionParser, check_fits_id, probabilistic};
use crate::base::budget::Budget;
use crate::base::collections::IdVec;
use crate::base::text::{Error, Fault, Span, counted};
use crate::model::{Builder, LabelId, Model, Numbering, StateId};

const MIN_LINE_BYTES: u64 = "(0,a,0)\n".len() as u64;
/// A header that promises more transitions than the budget allows is believed, and the file refused,
/// once this many have been read. A shorter file is more likely cut off, and is reported as such.
const TRUST_HEADER_THRESHOLD: u64 = 1 << 20;
/// mCRL2 ends a model with this byte.
const END_OF_TRANSMISSION: u8 = 0x04;
/// DOS ends a text with this byte.
const DOS_END_OF_FILE: u8 = 0x1a;

pub(super) fn read(mut lines: Lines, budget: &Budget) -> Result<Model, Error> {
    let header_line = lines.next_line()?.unwrap_or(Line { text: Vec::new(), number: 1 });
    let header =
        Header::parse(&header_line.text).map_err(|fault| lines.error(&header_line, fault))?;
    let aut = Aut { header, header_line, name: lines.name().to_owned() };

    // What is reserved follows the file's size. The header can only lower it.
    let capacity = (lines.file_size / MIN_LINE_BYTES).min(header.transitions);
    let mut builder = Builder::with_capacity(capacity, budget);
    let new_parser = || TransitionParser::new(&aut, budget);
    parse_section(&mut lines, Until::End, new_parser, &mut builder, budget)?;

    let count = builder.transition_count();
    if count < header.transitions {
        return Err(aut.wrong_count(&format!("only {count}"), "the file seems to be cut off"));
    }
    builder.finish(aut.name, header.initial, Numbering::dense(0, header.states), budget)
}

#[derive(Clone, Copy)]
struct Header {
    initial: StateId,
    transitions: u64,
    transitions_span: Span,
    states: u64,
}

impl Header {
    fn parse(line: &[u8]) -> Result<Header, Fault> {
        let mut scanner = Scanner::new(line);
        if !scanner.eat("des") {
            return Err(scanner
                .expected("the header `des (initial, transitions, states)`")
                .with_help(
                    "a model is an .aut, .fsm, .lts, .dot or .mcrl2 file, and comes before its properties",
                ));
        }
        if let Some(at) = line.iter().position(|&byte| byte == b'?') {
            return Err(Fault::new(
                Span::new(at, at + 1),
                "the header's counts were never filled in",
            )
            .with_help("the tool that wrote this file was stopped early; generate it again"));
        }
        scanner.expect("(")?;
        let (initial, initial_span) = single_state(&mut scanner, "the initial state")?;
        scanner.expect(",")?;
        let (transitions, transitions_span) = scanner.number("the number of transitions")?;
        scanner.expect(",")?;
        let (states, states_span) = scanner.number("the number of states")?;
        scanner.expect(")")?;
        scanner.expect_end()?;
        if states == 0 {
            return Err(Fault::new(states_span, "a model needs at least one state"));
        }
        let initial = state_id(initial, initial_span, states)?;
        Ok(Header { initial, transitions, transitions_span, states })
    }
}

/// Passes a state number, and refuses the distribution `s0 n/m s1` that mCRL2 can write in its place.
fn single_state(scanner: &mut Scanner, what: &str) -> Result<(u64, Span), Fault> {
    let (state, span) = scanner.number(what)?;
    let mut ahead = scanner.clone();
    // Looking at the next byte first saves making a fault on every ordinary line.
    let has_digit = ahead.peek().is_some_and(|byte| byte.is_ascii_digit());
    if has_digit && ahead.number(what).is_ok() && ahead.eat("/") {
        let length = ahead.rest().iter().take_while(|byte| !b",)".contains(byte)).count();
        return Err(probabilistic(Span::new(span.start(), ahead.at() + length)));
    }
    Ok((state, span))
}

/// The id of a state, if its number is below the header's count of states.
fn state_id(state: u64, span: Span, state_count: u64) -> Result<StateId, Fault> {
    if state >= state_count {
        let declared = counted(state_count, "state");
        let help = format!("the header declares {declared}, so the highest is {}", state_count - 1);
        return Err(Fault::new(span, format!("state {state} is out of range")).with_help(help));
    }
    check_fits_id(state, span)?;
    Ok(StateId::new(state as usize))
}

/// The dialect of one file, whose header has been read.
struct Aut {
    header: Header,
    header_line: Line,
    name: String,
}

impl Aut {
    fn wrong_count(&self, found: &str, help: &str) -> Error {
        let promised = counted(self.header.transitions, "transition");
        let message = format!("the header promises {promised}, but the file has {found}");
        let fault = Fault::new(self.header.transitions_span, message).with_help(help);
        Error::input(fault.locate(&self.name, &self.header_line.text, self.header_line.number))
    }

    /// Splits the rest of a line, after its opening parenthesis.
    fn split_rest(&self, mut scanner: Scanner) -> Result<Fields, Fault> {
        let (source, source_span) = scanner.number("a state number")?;
        let source = state_id(source, source_span, self.header.states)?;
        let first_comma = scanner.at();
        scanner.expect(",")?;

        let Some(label_length) = memrchr(b',', scanner.rest()) else {
            scanner.skip(scanner.rest().len());
            return Err(scanner.expected("`,` and a state number"));
        };
        let last_comma = scanner.at() + label_length;
        scanner.skip(label_length + 1);

        let (target, target_span) = single_state(&mut scanner, "a state number")?;
        scanner.expect(")")?;
        scanner.expect_end()?;
        let target = state_id(target, target_span, self.header.states)?;
        Ok(Fields { source, spelling: first_comma + 1..last_comma, target })
    }
}

/// The position just before `end`, or one further back if the byte there is `optional`.
#[inline]
fn last_before(text: &[u8], end: usize, optional: u8) -> Option<usize> {
    let is_present = *text.get(end.wrapping_sub(1))? == optional;
    end.checked_sub(if is_present { 2 } else { 1 })
}

impl Dialect for Aut {
    /// The usual shape is `(1,label,2)`, perhaps with a blank before the target and a carriage return
    /// at the end. The line is read from both ends, so the label need not be scanned.
    #[inline]
    fn split_fast(&self, text: &[u8], start: usize, end: usize) -> Option<Fields> {
        let close = last_before(text, end, b'\r')?;
        let (source, first_comma) = number_from(text, start + 1)?;
        let (target, target_start) = number_until(text, close)?;
        let last_comma = last_before(text, target_start, b' ')?;
        let is_valid = first_comma < last_comma
            && [text[start], text[first_comma], text[last_comma], text[close]] == *b"(,,)"
            && u64::from(source.max(target)) < self.header.states;
        is_valid.then_some(Fields {
            source: StateId::from_u32(source),
            spelling: first_comma + 1..last_comma,
            target: StateId::from_u32(target),
        })
    }

    fn split(&self, line: &[u8]) -> Result<Option<Fields>, Fault> {
        let mut scanner = Scanner::new(line);
        let text = scanner.rest();
        if matches!(text, [] | [END_OF_TRANSMISSION | DOS_END_OF_FILE]) {
            return Ok(None);
        }
        if text.strip_prefix(&[END_OF_TRANSMISSION]).unwrap_or(text).starts_with(b"des") {
            return Err(Fault::new(scanner.rest_span(), "a second model starts here")
                .with_help("munu reads one model from a file"));
        }
        if !scanner.eat("(") {
            return Err(scanner.expected("a transition `(from, label, to)`"));
        }
        match self.split_rest(scanner) {
            Ok(fields) => Ok(Some(fields)),
            Err(fault) if text.ends_with(b")") => Err(fault),
            Err(fault) => {
                let help = "the line does not end in `)`; if it is the last, the file is cut off";
                Err(fault.with_help(help))
            }
        }
    }

    fn check_count(&self, count: u64, budget: &Budget) -> Result<(), Error> {
        if count > TRUST_HEADER_THRESHOLD {
            budget.check_size(self.header.transitions, "transitions")?;
        }
        if count > self.header.transitions {
            let help = "the header is `des (initial, transitions, states)`, in that order";
            return Err(self.wrong_count("more", help));
        }
        Ok(())
    }
}

/// Labels are always quoted, and otherwise written as they were read.
pub(super) fn write(model: &Model, threads: usize, out: &mut Output<impl Write>) -> io::Result<()> {
    let number = |state| model.numbering.offset(state);
    let initial = number(model.initial);
    writeln!(out, "des ({initial},{},{})", model.transition_count(), model.state_count())?;
    // Each label is formatted once, with the punctuation around it.
    let labels: IdVec<LabelId, String> =
        model.labels().map(|label| format!(",\"{label}\",")).collect();
    out.transitions(model, threads, |line, source, edge| {
        line.text("(").number(number(source));
        line.text(&labels[edge.label]);
        line.number(number(edge.state)).text(")\n");
    })
}
