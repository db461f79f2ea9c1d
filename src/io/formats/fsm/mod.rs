//! mCRL2's `.fsm` files: parameters, states, transitions and, optionally, the initial
//! state, with a line `---` between them. States count from 1, and value indices from 0.
//!
//! LTSmin writes the format too, with any number of labels on a transition, and with numbers as values.

mod labels;
mod parameters;
mod states;
mod write;

pub(super) use parameters::is_parameter;
pub(super) use write::write;

use std::num::NonZeroUsize;

use super::lines::{Lines, Until};
use super::parallel::{SectionEnd, parse_section};
use super::scanner::{Scanner, number_from};
use super::transitions::{Dialect, Fields, TransitionParser, check_fits_id, probabilistic};
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Place, Span, counted};
use crate::model::{Builder, Model, Numbering, StateId};
use parameters::read_parameters;
use states::read_states;

pub(super) fn read(
    mut lines: Lines,
    edge_label: Option<NonZeroUsize>,
    budget: &Budget,
) -> Result<Model, Error> {
    let declared = read_parameters(&mut lines)?;
    let table = read_states(&mut lines, declared, budget)?;
    // If any parameter has values, every state needs its line.
    let max_state = if table.parameters.is_empty() { u64::MAX } else { table.state_count };
    let fsm = Fsm { max_state, edge_label };

    let mut builder = Builder::default();
    let new_parser = || TransitionParser::new(&fsm, budget);
    let end = parse_section(&mut lines, Until::Divider, new_parser, &mut builder, budget)?;
    // Only among transitions that have labels does a last one without look unfinished.
    if end == SectionEnd::EndOfFile
        && builder.labels.texts().len() > 1
        && fsm.lacks_label(&lines.unfinished_line)
    {
        let cause =
            Diagnostic::new("the last transition lacks its label, so the file seems to be cut off");
        return Err(Error::input(
            cause.in_file(lines.name()).at(Place::line(lines.line_number - 1)),
        ));
    }
    let initial = fsm.read_initial_state(&mut lines)?;

    let state_count = table.state_count.max(builder.states_needed(initial));
    builder.parameters = table.parameters;
    builder.finish(lines.name().to_owned(), initial, Numbering::dense(1, state_count), budget)
}

/// The error for a file that ends in a section that a divider must end.
fn cut_off(lines: &Lines, section: &str) -> Error {
    let message =
        format!("the file ends in the section of the {section}, so it seems to be cut off");
    let help = "an .fsm file has parameters, `---`, states, `---` and transitions";
    Error::input(Diagnostic::new(message).in_file(lines.name()).with_help(help))
}

/// The dialect of one file, whose states have been read.
struct Fsm {
    /// The highest state number that may be used.
    max_state: u64,
    edge_label: Option<NonZeroUsize>,
}

impl Fsm {
    fn lacks_label(&self, line: &[u8]) -> bool {
        matches!(self.split(line), Ok(Some(fields)) if line[fields.spelling.clone()].trim_ascii().is_empty())
    }

    /// Reads the last section. If there is none, the initial state is the first.
    fn read_initial_state(&self, lines: &mut Lines) -> Result<StateId, Error> {
        let Some(line) = lines.next_line()? else { return Ok(StateId::new(0)) };
        let mut scanner = Scanner::new(&line.text);
        let initial = self.state(&mut scanner).map_err(|fault| lines.error(&line, fault))?;
        scanner.expect_end().map_err(|fault| lines.error(&line, fault))?;
        if let Some(extra) = lines.next_line()? {
            let fault = Scanner::new(&extra.text).expected("nothing after the initial state");
            return Err(lines.error(&extra, fault));
        }
        Ok(initial)
    }

    /// Passes a state number, and refuses the distribution in brackets that can stand in its place.
    fn state(&self, scanner: &mut Scanner) -> Result<StateId, Fault> {
        if scanner.peek() == Some(b'[') {
            let length = scanner.rest().iter().take_while(|&&byte| byte != b']').count();
            return Err(probabilistic(Span::new(scanner.at(), scanner.at() + length + 1)));
        }
        let (state, span) = scanner.number("a state number")?;
        let out_of_range = || Fault::new(span, format!("state {state} is out of range"));
        if state == 0 {
            return Err(out_of_range().with_help("the states of an .fsm file count from 1"));
        }
        if state > self.max_state {
            let help = format!("the file gives values to {}", counted(self.max_state, "state"));
            return Err(out_of_range().with_help(help));
        }
        check_fits_id(state, span)?;
        Ok(StateId::new(state as usize - 1))
    }
}

impl Dialect for Fsm {
    /// The usual shape is `1 2 label` or `1 2`, with single blanks.
    #[inline]
    fn split_fast(&self, text: &[u8], start: usize, end: usize) -> Option<Fields> {
        let (source, first_blank) = number_from(text, start)?;
        let (target, second_blank) = number_from(text, first_blank + 1)?;
        let is_valid = second_blank <= end
            && text[first_blank] == b' '
            && matches!(text[second_blank], b' ' | b'\n')
            && u64::from(source.max(target)) <= self.max_state;
        let source = StateId::from_u32(source.checked_sub(1)?);
        let target = StateId::from_u32(target.checked_sub(1)?);
        is_valid.then_some(Fields { source, spelling: end.min(second_blank + 1)..end, target })
    }

    fn split(&self, line: &[u8]) -> Result<Option<Fields>, Fault> {
        let mut scanner = Scanner::new(line);
        if scanner.rest().is_empty() {
            return Ok(None);
        }
        let source = self.state(&mut scanner)?;
        let target = self.state(&mut scanner)?;
        Ok(Some(Fields { source, spelling: scanner.at()..line.len(), target }))
    }

    fn label<'s>(&self, spelling: &'s [u8], span: Span) -> Result<&'s [u8], Fault> {
        labels::choose(spelling, self.edge_label, span)
    }
}
