//! mCRL2's `.fsm` files: parameters, states, transitions and, optionally, the initial
//! state, with a line `---` between them. States count from 1, and value indices from 0.

use std::io::{self, Write};

use super::lines::{Lines, Until};
use super::output::Output;
use super::parallel::{BlockParser, parse_section};
use super::scanner::{Scanner, for_each_line, number_from};
use super::transitions::{Dialect, Transition, TransitionParser, narrow, probabilistic};
use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Diagnostic, Error, Fault, Span, counted, decode, quote};
use crate::model::{Builder, Model, Numbering, Parameter, StateId};

pub(super) fn read(mut lines: Lines, budget: &Budget) -> Result<Model, Error> {
    let mut table = StateTable { parameters: read_parameters(&mut lines)?, rows: 0 };
    let columns = table.parameters.clone();
    let new_parser = || StateParser { columns: &columns, budget, cells: Vec::new(), rows: 0 };
    if !parse_section(&mut lines, Until::Divider, new_parser, &mut table, budget)? {
        return Err(cut_off(&lines, "states"));
    }
    // Without state lines no parameter has a value. With them, no state may lack its line.
    table.parameters.retain(|parameter| !parameter.values.is_empty());
    let fsm = Fsm { described: if table.parameters.is_empty() { u64::MAX } else { table.rows } };

    let mut builder = Builder::default();
    parse_section(
        &mut lines,
        Until::Divider,
        || TransitionParser::new(&fsm, budget),
        &mut builder,
        budget,
    )?;
    let mut initial = StateId::new(0);
    if let Some(line) = lines.next_line()? {
        let mut scanner = Scanner::new(&line.text);
        let state = fsm.state(&mut scanner).and_then(|state| scanner.expect_end().map(|()| state));
        initial = state.map_err(|fault| lines.error(&line, fault))?;
    }
    if let Some(line) = lines.next_line()? {
        return Err(lines
            .error(&line, Scanner::new(&line.text).expected("nothing after the initial state")));
    }
    let count = table.rows.max(builder.states_used()).max(initial.index() as u64 + 1);
    builder.parameters = table.parameters;
    builder.finish(lines.name().to_owned(), initial, Numbering::dense(1, count), budget)
}

fn cut_off(lines: &Lines, section: &str) -> Error {
    let message =
        format!("the file ends in the section of the {section}, so it seems to be cut off");
    let help = "an .fsm file has parameters, `---`, states, `---` and transitions";
    Error::input(Diagnostic::new(message).in_file(lines.name()).with_help(help))
}

fn read_parameters(lines: &mut Lines) -> Result<Vec<Parameter>, Error> {
    let mut parameters = Vec::new();
    while let Some(line) = lines.next_line()? {
        if line.text.trim_ascii() == b"---" {
            return Ok(parameters);
        }
        parameters.push(parse_parameter(&line.text).map_err(|fault| lines.error(&line, fault))?);
    }
    Err(cut_off(lines, "parameters"))
}

/// Whether a line starts like a parameter, `name(size)`.
pub(super) fn is_parameter(line: &[u8]) -> bool {
    let mut scanner = Scanner::new(line);
    parse_name_and_size(&mut scanner).is_ok()
        && scanner.rest().contains(&b'"')
        && !line.contains(&b'%')
}

fn parse_name_and_size(scanner: &mut Scanner) -> Result<(String, (u64, Span)), Fault> {
    let rest = scanner.rest();
    let length = rest
        .iter()
        .take_while(|byte| !byte.is_ascii_whitespace() && !b"([<!".contains(byte))
        .count();
    if length == 0 {
        return Err(
            scanner.expected("a parameter such as `busy(2) Bool \"false\" \"true\"`, or `---`")
        );
    }
    scanner.skip(length);
    scanner.expect("(")?;
    let size = scanner.number("the number of values")?;
    scanner.expect(")")?;
    Ok((decode(&rest[..length]).into_owned(), size))
}

fn parse_parameter(line: &[u8]) -> Result<Parameter, Fault> {
    let mut scanner = Scanner::new(line);
    let (name, (size, size_span)) = parse_name_and_size(&mut scanner)?;
    let up_to_quote = |scanner: &mut Scanner| {
        let text = scanner.rest().split(|&byte| byte == b'"').next().unwrap_or_default();
        scanner.skip(text.len());
        decode(text.trim_ascii()).into_owned()
    };
    let sort = up_to_quote(&mut scanner);
    let mut domain = Vec::new();
    while scanner.eat("\"") {
        domain.push(up_to_quote(&mut scanner));
        scanner.expect("\"")?;
    }
    scanner.expect_end()?;
    if domain.len() as u64 != size {
        let message = format!(
            "{} promises {}, but lists {}",
            quote(&name),
            counted(size, "value"),
            domain.len()
        );
        let (fault, is_pasted) = (Fault::new(size_span, message), sort.contains(['“', '„']));
        return Err(if is_pasted {
            fault.with_help("its values have typographic quotes: use plain ones")
        } else {
            fault
        });
    }
    Ok(Parameter { name, sort, domain, values: Vec::new() })
}

struct StateTable {
    parameters: Vec<Parameter>,
    rows: u64,
}

struct StateParser<'a> {
    columns: &'a [Parameter],
    budget: &'a Budget,
    /// The rows of this block, one after the other.
    cells: Vec<u32>,
    rows: u64,
}

impl StateParser<'_> {
    fn parse_row(&mut self, mut scanner: Scanner) -> Result<(), Fault> {
        for Parameter { name, domain, .. } in self.columns {
            if scanner.rest().is_empty() {
                return Err(scanner.expected(&format!("a value for {}", quote(name))));
            }
            let (index, span) = scanner.number("the index of a value")?;
            // A parameter without values keeps its column, but the column means nothing.
            if !domain.is_empty() && index >= domain.len() as u64 {
                let size = counted(domain.len() as u64, "value");
                return Err(Fault::new(
                    span,
                    format!("value {index} of {} is out of range", quote(name)),
                )
                .with_help(format!("it has {size}, and they count from 0")));
            }
            self.cells.push(index as u32);
        }
        self.rows += 1;
        scanner.expect_end()
    }
}

impl BlockParser for StateParser<'_> {
    type Sink = StateTable;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        for_each_line(text, |start, end| {
            let scanner = Scanner::new(&text[start..end]);
            if scanner.rest().is_empty() { Ok(()) } else { self.parse_row(scanner) }
        })
    }

    fn commit(&mut self, table: &mut StateTable, _: u64) -> Result<(), Error> {
        table.rows += std::mem::take(&mut self.rows);
        self.budget.check_size(table.rows, "states")?;
        let columns = table.parameters.iter_mut().enumerate();
        for (column, parameter) in columns.filter(|(_, parameter)| !parameter.domain.is_empty()) {
            parameter.values.extend(self.cells.iter().skip(column).step_by(self.columns.len()));
        }
        self.cells.clear();
        Ok(())
    }
}

struct Fsm {
    /// The highest state that may be used.
    described: u64,
}

impl Fsm {
    fn state(&self, scanner: &mut Scanner) -> Result<StateId, Fault> {
        if scanner.peek() == Some(b'[') {
            let length = scanner.rest().iter().take_while(|&&byte| byte != b']').count();
            return Err(probabilistic(Span::new(scanner.at(), scanner.at() + length + 1)));
        }
        let (state, span) = scanner.number("a state number")?;
        let help = match state {
            0 => "the states of an .fsm file count from 1".to_owned(),
            _ if state > self.described => {
                format!("the file gives values to {}", counted(self.described, "state"))
            }
            _ => return narrow(state, span).map(|state| StateId::new(state.index() - 1)),
        };
        Err(Fault::new(span, format!("state {state} is out of range")).with_help(help))
    }
}

impl Dialect for Fsm {
    #[inline]
    fn cut_quickly(&self, text: &[u8], start: usize, end: usize) -> Option<Transition> {
        let (source, first_blank) = number_from(text, start)?;
        let (target, second_blank) = number_from(text, first_blank + 1)?;
        let is_valid = second_blank < end
            && [text[first_blank], text[second_blank]] == *b"  "
            && u64::from(source.max(target)) <= self.described;
        let (source, target) = (source.checked_sub(1)?, target.checked_sub(1)?);
        is_valid.then_some(Transition {
            source: Id::from_u32(source),
            spelling: second_blank + 1..end,
            target: Id::from_u32(target),
        })
    }

    fn cut(&self, line: &[u8]) -> Result<Option<Transition>, Fault> {
        let mut scanner = Scanner::new(line);
        if scanner.rest().is_empty() {
            return Ok(None);
        }
        let (source, target) = (self.state(&mut scanner)?, self.state(&mut scanner)?);
        let spelling = scanner.at()..line.len();
        if scanner.rest().iter().filter(|&&byte| byte == b'"').count() > 2 {
            return Err(Fault::new(
                scanner.rest_span(),
                "a transition has one label, with no `\"` inside",
            )
            .with_help("LTSmin can write several; convert such a model to .aut instead"));
        }
        Ok(Some(Transition { source, spelling, target }))
    }
}

/// Without parameters there are no state lines, so states after the last one in use are lost.
pub(super) fn write(model: &Model, out: &mut Output<impl Write>) -> io::Result<()> {
    if let Some(label) = model.labels().find(|label| label.contains('"')) {
        let cause =
            format!("an .fsm file cannot hold the label {}, which has a `\"` in it", quote(label));
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    if let Some(name) = model.parameters().find(|name| {
        name.is_empty() || name.contains(|c: char| c.is_whitespace() || "([<!".contains(c))
    }) {
        let cause = format!("an .fsm file cannot have a parameter called {}", quote(name));
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    for Parameter { name, sort, domain, .. } in &model.parameters {
        write!(out, "{name}({}) {sort}", domain.len())?;
        domain.iter().try_for_each(|value| write!(out, " \"{value}\""))?;
        out.end_line()?;
    }
    out.text("---").end_line()?;
    for state in 0..model.parameters.first().map_or(0, |first| first.values.len()) {
        for (column, parameter) in model.parameters.iter().enumerate() {
            out.text(if column == 0 { "" } else { " " }).number(parameter.values[state].into());
        }
        out.end_line()?;
    }
    out.text("---").end_line()?;
    let number = |state| model.numbering.offset(state) + 1;
    let labels = Vec::from_iter(model.labels().map(|label| format!(" \"{label}\"")));
    for (source, edge) in model.outgoing.entries() {
        out.number(number(source))
            .text(" ")
            .number(number(edge.state))
            .text(&labels[edge.label.index()])
            .end_line()?;
    }
    if number(model.initial) == 1 {
        Ok(())
    } else {
        writeln!(out, "---\n{}", number(model.initial))
    }
}
