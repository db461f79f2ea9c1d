//! The second section of an `.fsm` file: a table with a row for each state and a column for each
//! parameter. A cell is an index into the parameter's domain.
//!
//! A parameter with an empty domain keeps its column. For mCRL2 that means nothing. LTSmin writes the values
//! of its integers there, and is told by its sorts, such as `int` and `byte`, which start in lower case.

use super::cut_off;
use crate::base::budget::Budget;
use crate::base::collections::Interner;
use crate::base::text::{Error, Fault, counted, quote};
use crate::io::formats::lines::{Lines, Until};
use crate::io::formats::parallel::{BlockParser, SectionEnd, parse_section};
use crate::io::formats::scanner::{Scanner, for_each_line};
use crate::model::Parameter;

/// What an integer in a domain takes: its text, and its place in a table.
const BYTES_FOR_AN_INTEGER: usize = 96;

pub(super) struct StateTable {
    pub parameters: Vec<Parameter>,
    pub state_count: u64,
}

/// Reads the section and its divider. The table has only the parameters that get values, which leaves
/// out those that are ignored, and all of them if the section is empty.
pub(super) fn read_states(
    lines: &mut Lines,
    declared: Vec<Parameter>,
    budget: &Budget,
) -> Result<StateTable, Error> {
    let mut table = Table { columns: declared.iter().map(Column::new).collect(), row_count: 0 };
    let new_parser =
        || StateParser { declared: &declared, budget, cells: Vec::new(), row_count: 0 };
    let end = parse_section(lines, Until::Divider, new_parser, &mut table, budget)?;
    if end != SectionEnd::Divider {
        return Err(cut_off(lines, "states"));
    }

    let mut parameters = Vec::new();
    for (mut parameter, column) in declared.into_iter().zip(table.columns) {
        if !column.values.is_empty() {
            parameter.domain.extend(column.integers.iter().map(|(_, value)| value.to_string()));
            parameter.values = column.values;
            parameters.push(parameter);
        }
    }
    Ok(StateTable { parameters, state_count: table.row_count })
}

struct Table {
    columns: Vec<Column>,
    row_count: u64,
}

enum Cells {
    Indices,
    Integers,
    Ignored,
}

struct Column {
    cells: Cells,
    /// The domain, if the cells are integers.
    integers: Interner<i64>,
    values: Vec<u32>,
}

impl Column {
    fn new(parameter: &Parameter) -> Column {
        let cells = if !parameter.domain.is_empty() {
            Cells::Indices
        } else if parameter.sort.starts_with(char::is_lowercase) {
            Cells::Integers
        } else {
            Cells::Ignored
        };
        Column { cells, integers: Interner::default(), values: Vec::new() }
    }

    fn extend(&mut self, cells: impl Iterator<Item = i64>) {
        match self.cells {
            Cells::Indices => self.values.extend(cells.map(|index| index as u32)),
            Cells::Integers => {
                self.values.extend(cells.map(|value| self.integers.add(value).to_u32()))
            }
            Cells::Ignored => {}
        }
    }

    /// An ignored column counts too, since it takes as long to read.
    fn bytes(&self, row_count: u64) -> u64 {
        row_count * size_of::<u32>() as u64 + (self.integers.len() * BYTES_FOR_AN_INTEGER) as u64
    }
}

struct StateParser<'a> {
    declared: &'a [Parameter],
    budget: &'a Budget,
    /// The rows of the current block, one after the other.
    cells: Vec<i64>,
    row_count: u64,
}

impl StateParser<'_> {
    fn parse_row(&mut self, mut scanner: Scanner) -> Result<(), Fault> {
        for Parameter { name, domain, .. } in self.declared {
            if scanner.rest().is_empty() {
                return Err(scanner.expected(&format!("a value for {}", quote(name))));
            }
            if domain.is_empty() {
                self.cells.push(integer(&mut scanner)?);
                continue;
            }
            let (index, span) = scanner.number("the index of a value")?;
            if index >= domain.len() as u64 {
                let message = format!("value {index} of {} is out of range", quote(name));
                let size = counted(domain.len() as u64, "value");
                let help = format!("it has {size}, and they count from 0");
                return Err(Fault::new(span, message).with_help(help));
            }
            self.cells.push(index as i64);
        }
        self.row_count += 1;
        scanner.expect_end()
    }
}

fn integer(scanner: &mut Scanner) -> Result<i64, Fault> {
    let is_negative = scanner.eat("-");
    let (magnitude, span) = scanner.number("a number")?;
    let magnitude =
        i64::try_from(magnitude).map_err(|_| Fault::new(span, "this number is too large"))?;
    Ok(if is_negative { -magnitude } else { magnitude })
}

impl BlockParser for StateParser<'_> {
    type Sink = Table;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        for_each_line(text, |start, end| {
            let scanner = Scanner::new(&text[start..end]);
            if scanner.rest().is_empty() { Ok(()) } else { self.parse_row(scanner) }
        })
    }

    fn commit(&mut self, table: &mut Table, _first_line: u64) -> Result<(), Error> {
        table.row_count += self.row_count;
        self.budget.check_size(table.row_count, "states")?;
        let mut bytes = 0;
        for (index, column) in table.columns.iter_mut().enumerate() {
            column.extend(self.cells.iter().copied().skip(index).step_by(self.declared.len()));
            bytes += column.bytes(table.row_count);
        }
        self.cells.clear();
        self.row_count = 0;
        self.budget.check_input_memory(bytes)
    }
}
