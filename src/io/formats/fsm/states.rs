//! The second section of an `.fsm` file: a table with a row for each state and a column for each
//! parameter. A cell is an index into the parameter's domain.

use super::cut_off;
use crate::base::budget::Budget;
use crate::base::text::{Error, Fault, counted, quote};
use crate::io::formats::lines::{Lines, Until};
use crate::io::formats::parallel::{BlockParser, SectionEnd, parse_section};
use crate::io::formats::scanner::{Scanner, for_each_line};
use crate::model::Parameter;

pub(super) struct StateTable {
    pub parameters: Vec<Parameter>,
    pub state_count: u64,
}

/// Reads the section and its divider. The table has only the parameters that get values, which leaves
/// out those with an empty domain, and all of them if the section is empty.
pub(super) fn read_states(
    lines: &mut Lines,
    columns: &[Parameter],
    budget: &Budget,
) -> Result<StateTable, Error> {
    let mut table = StateTable { parameters: columns.to_vec(), state_count: 0 };
    let new_parser = || StateParser { columns, budget, cells: Vec::new(), row_count: 0 };
    let end = parse_section(lines, Until::Divider, new_parser, &mut table, budget)?;
    if end != SectionEnd::Divider {
        return Err(cut_off(lines, "states"));
    }
    table.parameters.retain(|parameter| !parameter.values.is_empty());
    Ok(table)
}

struct StateParser<'a> {
    columns: &'a [Parameter],
    budget: &'a Budget,
    /// The rows of the current block, one after the other.
    cells: Vec<u32>,
    row_count: u64,
}

impl StateParser<'_> {
    fn parse_row(&mut self, mut scanner: Scanner) -> Result<(), Fault> {
        for Parameter { name, domain, .. } in self.columns {
            if scanner.rest().is_empty() {
                return Err(scanner.expected(&format!("a value for {}", quote(name))));
            }
            let (index, span) = scanner.number("the index of a value")?;
            // A parameter with an empty domain keeps its column, but the column means nothing.
            if !domain.is_empty() && index >= domain.len() as u64 {
                let message = format!("value {index} of {} is out of range", quote(name));
                let size = counted(domain.len() as u64, "value");
                let help = format!("it has {size}, and they count from 0");
                return Err(Fault::new(span, message).with_help(help));
            }
            self.cells.push(index as u32);
        }
        self.row_count += 1;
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

    fn commit(&mut self, table: &mut StateTable, _first_line: u64) -> Result<(), Error> {
        table.state_count += self.row_count;
        self.budget.check_size(table.state_count, "states")?;
        for (column, parameter) in table.parameters.iter_mut().enumerate() {
            if !parameter.domain.is_empty() {
                let cells = self.cells.iter().skip(column).step_by(self.columns.len());
                parameter.values.extend(cells);
            }
        }
        self.cells.clear();
        self.row_count = 0;
        Ok(())
    }
}
