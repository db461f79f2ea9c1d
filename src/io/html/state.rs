//! The table of the state after each line: a row for each process, or for each parameter of the model.
//!
//! A *slot* is a place in that table. The page has each distinct row of a slot once, and hidden. A line
//! names only the rows that differ from those of the line before it, so the size follows the changes.

use std::fmt::{self, Display, Formatter};

use crate::base::collections::Interner;
use crate::base::text::Markup;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Line};
use crate::model::Model;
use crate::process::{ProcessMove, ProcessState};

/// Further actions that a process is ready for are only counted.
const MAX_OFFERS: usize = 8;

pub(super) struct StateTable {
    /// Each with its slot.
    rows: Interner<(usize, TableRow)>,
    /// For each row of the explanation, the numbers of the rows that take over their slots.
    changes: Vec<Vec<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
struct TableRow {
    class: &'static str,
    cells_html: String,
}

impl StateTable {
    /// `None` if nothing is known of the states but their numbers.
    pub fn new(model: &Model, rows: &[Row]) -> Option<StateTable> {
        let has_processes = rows.iter().filter_map(Row::line).any(|own| !own.processes.is_empty());
        if !has_processes && model.parameters.is_empty() {
            return None;
        }
        let mut table = StateTable { rows: Interner::default(), changes: Vec::new() };
        let mut shown = Vec::new();
        for row in rows {
            let mut changes = Vec::new();
            if let Some(line) = row.line() {
                let own =
                    if has_processes { process_rows(line) } else { parameter_rows(line, model) };
                let slots = [heading_row(line, model)].into_iter().chain(own).enumerate();
                let numbers: Vec<_> = slots.map(|entry| table.rows.add(entry).index()).collect();
                for (slot, &number) in numbers.iter().enumerate() {
                    if shown.get(slot) != Some(&number) {
                        changes.push(number);
                    }
                }
                shown = numbers;
            }
            table.changes.push(changes);
        }
        Some(table)
    }

    /// The rows that come into view at the row of the explanation with this `place`.
    pub fn changes_at(&self, place: usize) -> &[usize] {
        &self.changes[place]
    }
}

impl Display for StateTable {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"<div class="state pane" tabindex="0"><table>"#)?;
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|&(_, &(slot, _))| slot);
        for (id, (slot, TableRow { class, cells_html })) in rows {
            write!(f, r#"<tr hidden data-row="{}" data-slot="{slot}""#, id.index())?;
            if !class.is_empty() {
                write!(f, r#" class="{class}""#)?;
            }
            writeln!(f, ">{cells_html}")?;
        }
        writeln!(f, "</table></div>")
    }
}

fn heading_row(line: &Line, model: &Model) -> TableRow {
    let [_, after] = line.ends;
    let number = model.numbering.number(after);
    let remark = match line.event {
        Event::DeadEnd => ", a deadlock",
        _ if line.is_side_condition => ", if this step were taken",
        _ => "",
    };
    TableRow { class: "heading", cells_html: format!(r#"<th colspan="2">State {number}{remark}"#) }
}

fn parameter_rows(line: &Line, model: &Model) -> Vec<TableRow> {
    let [before, after] = line.ends;
    let mut rows = Vec::new();
    for parameter in &model.parameters {
        let name = Markup(&parameter.name);
        let value = Markup(parameter.text_in(after));
        rows.push(if parameter.index_in(before) == parameter.index_in(after) {
            TableRow { class: "", cells_html: format!("<th>{name}<td><span>{value}</span>") }
        } else {
            TableRow { class: "moved", cells_html: format!("<th>{name}<td><mark>{value}</mark>") }
        });
    }
    rows
}

fn process_rows(line: &Line) -> Vec<TableRow> {
    let moves = line.details.as_ref().map_or(&[][..], |details| &details.moves);
    let mut rows = Vec::new();
    for (place, process) in line.processes.iter().enumerate() {
        let own_move = moves.iter().find(|own| own.process == place);
        let mut cells_html = format!("<th>{}<td>", Markup(&process.name));
        cells_html += &parameters_html(process, own_move);
        if let Some(remark) = remark_html(process, own_move, &line.event) {
            cells_html += &format!("<em>{remark}</em>");
        }
        rows.push(TableRow { class: if own_move.is_some() { "moved" } else { "" }, cells_html });
    }
    rows
}

fn parameters_html(process: &ProcessState, own_move: Option<&ProcessMove>) -> String {
    let mut html = String::new();
    for parameter @ (name, value) in &process.parameters {
        let has_changed = own_move.is_some_and(|own| own.changes.contains(parameter));
        let tag = if has_changed { "mark" } else { "span" };
        html += &format!("<{tag}>{} = {}</{tag}> ", Markup(name), Markup(value));
    }
    html
}

/// What a process has just done or, where a step is missing, what it could do.
fn remark_html(
    process: &ProcessState,
    own_move: Option<&ProcessMove>,
    event: &Event,
) -> Option<String> {
    if let Some(own) = own_move {
        return Some(format!("did <code>{}</code>", Markup(&own.action)));
    }
    if process.has_terminated {
        return Some("has terminated".to_owned());
    }
    let verb = match event {
        Event::DeadEnd => "waits for",
        Event::NoStep => "is ready for",
        _ => return None,
    };
    if process.offers.is_empty() {
        return Some("can do nothing".to_owned());
    }
    let mut offers = Vec::new();
    for offer in process.offers.iter().take(MAX_OFFERS) {
        offers.push(format!("<code>{}</code>", Markup(offer)));
    }
    if process.offers.len() > MAX_OFFERS {
        offers.push(format!("{} more", process.offers.len() - MAX_OFFERS));
    }
    Some(format!("{verb} {}", offers.join(" or ")))
}
