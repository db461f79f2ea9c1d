//! Aldebaran `.aut` files, as mCRL2, CADP and LTSmin write them.
//!
//! After the header `des (initial, transitions, states)` each line is `(from, label, to)`. The
//! label is whatever stands between the first and the last comma, which covers the quoting rules
//! of all three tools. The header's counts are checked, and never used to allocate.

use std::io::{self, Write};

use memchr::memrchr;

use super::lines::{Line, Lines, Until};
use super::output::Output;
use super::parallel::parse_section;
use super::scanner::{Scanner, number_from, number_until};
use super::transitions::{Dialect, Transition, TransitionParser, narrow, probabilistic};
use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Span, counted};
use crate::model::{Builder, Model, Numbering, StateId};

const SHORTEST_LINE: u64 = "(0,a,0)\n".len() as u64;
/// Up to so many transitions, a file whose header promises too many is more likely cut off.
const ENOUGH_TO_BELIEVE_THE_HEADER: u64 = 1 << 20;

pub(super) fn read(mut lines: Lines, budget: &Budget) -> Result<Model, Error> {
    let line = lines.next_line()?.unwrap_or(Line { text: Vec::new(), number: 1 });
    let header = Header::parse(&line.text).map_err(|fault| lines.error(&line, fault))?;
    let name = lines.name().to_owned();
    let aut = Aut { header, line, name };

    // Only the file's own size calls for room: the header can at most lower the estimate.
    let mut builder =
        Builder::with_room((lines.file_size / SHORTEST_LINE).min(header.transitions), budget);
    parse_section(
        &mut lines,
        Until::End,
        || TransitionParser::new(&aut, budget),
        &mut builder,
        budget,
    )?;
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
                .with_help("a model is an .aut or an .fsm file, and comes before its properties"));
        }
        if let Some(at) = line.iter().position(|&byte| byte == b'?') {
            return Err(Fault::new(
                Span::new(at, at + 1),
                "the header's counts were never filled in",
            )
            .with_help("the tool that wrote this file was stopped early; generate it again"));
        }
        scanner.expect("(")?;
        let initial = single_state(&mut scanner, "the initial state")?;
        scanner.expect(",")?;
        let (transitions, transitions_span) = scanner.number("the number of transitions")?;
        scanner.expect(",")?;
        let (states, states_span) = scanner.number("the number of states")?;
        scanner.expect(")")?;
        scanner.expect_end()?;
        if states == 0 {
            return Err(Fault::new(states_span, "a model needs at least one state"));
        }
        Ok(Header { initial: in_range(initial, states)?, transitions, transitions_span, states })
    }
}

/// mCRL2 can write a distribution `s0 n/m s1` where a state belongs.
fn single_state(scanner: &mut Scanner, what: &str) -> Result<(u64, Span), Fault> {
    let state = scanner.number(what)?;
    let mut ahead = scanner.clone();
    if scanner.peek().is_some_and(|byte| byte.is_ascii_digit())
        && ahead.number(what).is_ok()
        && ahead.eat("/")
    {
        let length = ahead.rest().iter().take_while(|byte| !b",)".contains(byte)).count();
        return Err(probabilistic(Span::new(state.1.start(), ahead.at() + length)));
    }
    Ok(state)
}

fn in_range((state, span): (u64, Span), states: u64) -> Result<StateId, Fault> {
    if state < states {
        return narrow(state, span);
    }
    let help = format!(
        "the header declares {}, so the highest is {}",
        counted(states, "state"),
        states - 1
    );
    Err(Fault::new(span, format!("state {state} is out of range")).with_help(help))
}

struct Aut {
    header: Header,
    /// The header's line.
    line: Line,
    name: String,
}

impl Aut {
    fn wrong_count(&self, found: &str, help: &str) -> Error {
        let promised = counted(self.header.transitions, "transition");
        let message = format!("the header promises {promised}, but the file has {found}");
        let fault = Fault::new(self.header.transitions_span, message).with_help(help);
        Error::input(fault.locate(&self.name, &self.line.text, self.line.number))
    }

    fn cut_parenthesised(&self, mut scanner: Scanner) -> Result<Transition, Fault> {
        let source = in_range(scanner.number("a state number")?, self.header.states)?;
        let start = scanner.at() + 1;
        scanner.expect(",")?;
        let Some(end) = memrchr(b',', scanner.rest()).map(|comma| scanner.at() + comma) else {
            scanner.skip(scanner.rest().len());
            return Err(scanner.expected("`,` and a state number"));
        };
        let spelling = start..end;
        scanner.skip(end + 1 - scanner.at());
        let target = single_state(&mut scanner, "a state number")?;
        scanner.expect(")")?;
        scanner.expect_end()?;
        Ok(Transition { source, spelling, target: in_range(target, self.header.states)? })
    }
}

impl Dialect for Aut {
    #[inline]
    fn cut_quickly(&self, text: &[u8], start: usize, end: usize) -> Option<Transition> {
        let close = end.checked_sub(1 + usize::from(*text.get(end.wrapping_sub(1))? == b'\r'))?;
        let (source, first_comma) = number_from(text, start + 1)?;
        let (target, digits) = number_until(text, close)?;
        let last_comma =
            digits.checked_sub(1 + usize::from(*text.get(digits.wrapping_sub(1))? == b' '))?;
        let is_valid = first_comma < last_comma
            && [text[start], text[first_comma], text[last_comma], text[close]] == *b"(,,)"
            && u64::from(source.max(target)) < self.header.states;
        is_valid.then_some(Transition {
            source: Id::from_u32(source),
            spelling: first_comma + 1..last_comma,
            target: Id::from_u32(target),
        })
    }

    fn cut(&self, line: &[u8]) -> Result<Option<Transition>, Fault> {
        let mut scanner = Scanner::new(line);
        // mCRL2 ends a model with 0x04, and DOS a text with 0x1a.
        if matches!(scanner.rest(), [] | [0x04 | 0x1a]) {
            return Ok(None);
        }
        if scanner.rest().starts_with(b"des") || scanner.rest().starts_with(b"\x04des") {
            return Err(Fault::new(scanner.rest_span(), "a second model starts here")
                .with_help("munu reads one model from a file"));
        }
        if !scanner.eat("(") {
            return Err(scanner.expected("a transition `(from, label, to)`"));
        }
        let is_unfinished = !scanner.rest().ends_with(b")");
        self.cut_parenthesised(scanner).map(Some).map_err(|fault| match is_unfinished {
            true => fault
                .with_help("the line does not end in `)`; if it is the last, the file is cut off"),
            false => fault,
        })
    }

    fn check_count(&self, count: u64, budget: &Budget) -> Result<(), Error> {
        if count > ENOUGH_TO_BELIEVE_THE_HEADER {
            budget.check_size(self.header.transitions, "transitions")?;
        }
        if count <= self.header.transitions {
            return Ok(());
        }
        Err(self.wrong_count(
            "more",
            "the header is `des (initial, transitions, states)`, in that order",
        ))
    }
}

/// Labels are always quoted, and otherwise written as they were read.
pub(super) fn write(model: &Model, out: &mut Output<impl Write>) -> io::Result<()> {
    let number = |state| model.numbering.offset(state);
    writeln!(
        out,
        "des ({},{},{})",
        number(model.initial),
        model.transition_count(),
        model.state_count()
    )?;
    let labels: Vec<String> = model.labels().map(|label| format!(",\"{label}\",")).collect();
    for (source, edge) in model.outgoing.entries() {
        out.text("(")
            .number(number(source))
            .text(&labels[edge.label.index()])
            .number(number(edge.state));
        out.text(")").end_line()?;
    }
    Ok(())
}
