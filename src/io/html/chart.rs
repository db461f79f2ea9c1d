//! A sequence chart: a lane for each process, and a row for each step, which joins the lanes that move.
//!
//! The browser lays it out as a grid, whose first and last columns are margins for the labels. The rows of
//! all cases are there, and the script shows those of one path.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use super::paths::Position;
use crate::base::text::{Markup, counted};
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Line};
use crate::process::{ProcessState, StepDetails};

/// Of more processes than this, only those that move get lanes.
const MAX_IDLE_LANES: usize = 6;
/// More lanes than this are narrow, and have upright names.
const MAX_WIDE_LANES: usize = 8;
/// The grid counts from 1, and starts with a margin.
const FIRST_COLUMN: usize = 2;

pub(super) struct Chart<'a> {
    rows: &'a [Row<'a>],
    positions: &'a [Position],
    processes: &'a [ProcessState],
    /// The places of the processes that have lanes, rising.
    lanes: Vec<usize>,
    /// The indices of the lines that the main path repeats for ever.
    repeated: Range<usize>,
}

/// The details of a line that is a step of its path.
fn step_of(line: &Line) -> Option<&StepDetails> {
    line.details.as_ref().filter(|_| !line.is_side_condition)
}

impl<'a> Chart<'a> {
    /// `None` if no process moves.
    pub fn new(rows: &'a [Row<'a>], positions: &'a [Position]) -> Option<Chart<'a>> {
        let lines = || rows.iter().filter_map(Row::line);
        let processes = &lines().find(|line| !line.processes.is_empty())?.processes;
        let moves = lines().filter_map(step_of).flat_map(|details| &details.moves);
        let mut lanes: BTreeSet<_> = moves.map(|own| own.process).collect();
        if lanes.is_empty() {
            return None;
        }
        if processes.len() <= MAX_IDLE_LANES {
            lanes.extend(0..processes.len());
        }

        let mut repeated = 0..0;
        for row in rows {
            if let Row::Line { index, line, .. } = row
                && let Event::Loop(start) = line.event
                && line.depth == 0
            {
                repeated = start..index + 1;
            }
        }
        Some(Chart { rows, positions, processes, lanes: lanes.into_iter().collect(), repeated })
    }

    fn column_of(&self, process: usize) -> usize {
        FIRST_COLUMN + self.lanes.partition_point(|&lane| lane < process)
    }

    fn write_names(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, r#"<p class="names"><span></span>"#)?;
        for process in self.lanes.iter().filter_map(|&lane| self.processes.get(lane)) {
            write!(f, "<b>{}</b>", Markup(&process.name))?;
        }
        writeln!(f, "</p>")
    }

    fn write_row(&self, row: &Row, position: Position, f: &mut Formatter) -> fmt::Result {
        let case = position.case;
        let (index, line, mark, event) = match row {
            Row::Gap(text) => {
                return writeln!(f, r#"<p data-case="{case}"><em>... {}</em></p>"#, Markup(text));
            }
            Row::Line { line, .. } if line.is_side_condition => return Ok(()),
            Row::Line { index, line, mark, event, .. } => (index, line, mark, event),
        };
        let is_repeated = line.depth == 0 && self.repeated.contains(index);
        let class = if is_repeated { r#" class="loop""# } else { "" };
        write!(f, r#"<p data-of="{index}" data-case="{case}"{class}>"#)?;
        if !mark.is_empty() {
            write!(f, "<small>{}</small>", Markup(mark))?;
        }
        match (&line.event, step_of(line)) {
            (Event::Step { label, .. }, Some(details)) if !details.moves.is_empty() => {
                self.write_step(label, details, f)?;
            }
            _ => write!(f, "<em>{}</em>", Markup(event))?,
        }
        writeln!(f, "</p>")
    }

    fn write_step(&self, label: &str, details: &StepDetails, f: &mut Formatter) -> fmt::Result {
        let columns = || details.moves.iter().map(|own| self.column_of(own.process));
        let first = columns().min().unwrap_or(FIRST_COLUMN);
        let end = columns().max().unwrap_or(FIRST_COLUMN) + 1;

        write!(f, r#"<code style="grid-column:{first}/{end}">"#)?;
        match &details.hidden {
            Some(hidden) => write!(f, "<span>{} [{}]</span>", Markup(label), Markup(hidden))?,
            None => write!(f, "<span>{}</span>", Markup(label))?,
        }
        f.write_str("</code>")?;

        let width = end - first;
        if width > 1 {
            // The margins take half a lane each, so that the connection ends on the lanes' lines.
            write!(f, r#"<b style="grid-column:{first}/{end};margin:0 calc(50%/{width})"></b>"#)?;
        }
        for (column, own) in columns().zip(&details.moves) {
            write!(f, r#"<i style="grid-column:{column}" role="img""#)?;
            write!(f, r#" title="{}: {}"></i>"#, Markup(&own.name), Markup(&own.action))?;
        }
        Ok(())
    }
}

impl Display for Chart<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let count = self.lanes.len();
        let narrow = if count > MAX_WIDE_LANES { " narrow" } else { "" };
        write!(f, r#"<figure data-view="0"><div class="chart pane{narrow}" tabindex="0">"#)?;
        writeln!(f, r#"<div class="lanes" data-lanes="{count}">"#)?;
        self.write_names(f)?;
        for (row, &position) in self.rows.iter().zip(self.positions) {
            self.write_row(row, position, f)?;
        }
        f.write_str("</div></div>")?;
        let idle = self.processes.len().saturating_sub(count);
        if idle > 0 {
            let idle = counted(idle as u64, "lane");
            write!(f, "<figcaption>Left out: {idle} without a step.</figcaption>")?;
        }
        writeln!(f, "</figure>")
    }
}
