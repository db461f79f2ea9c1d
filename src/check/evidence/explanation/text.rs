//! An explanation in words, in rows that the terminal and the page share.

use std::fmt;

use super::{Event, Explanation, Line};
use crate::base::text::{counted, visible};

/// Of a longer explanation, the text shows this many lines at each end.
const LINES_AT_EACH_END: usize = 25;
/// Parts of the formula are lined up after steps of up to this width.
const WIDEST_STEP: usize = 40;
/// What stands between two columns.
const GUTTER: &str = "   ";

pub(crate) enum Row<'a> {
    Line {
        index: usize,
        line: &'a Line,
        /// A number, if another line refers to this one.
        mark: String,
        event: String,
        /// The part with its values, unless the row before has the same.
        stake: String,
    },
    /// Stands for lines that are left out.
    Gap(String),
}

impl<'a> Row<'a> {
    pub fn line(&self) -> Option<&'a Line> {
        match *self {
            Row::Line { line, .. } => Some(line),
            Row::Gap(_) => None,
        }
    }

    /// The two columns of the text.
    fn columns(&self) -> (String, String) {
        let (line, mark, event, stake) = match self {
            Row::Gap(text) => return (format!("     ... {text}"), String::new()),
            Row::Line { line, mark, event, stake, .. } => (line, mark, event, stake),
        };
        let indent = if line.opens_case {
            "|  ".repeat(line.depth.saturating_sub(1)) + "+- "
        } else {
            "|  ".repeat(line.depth)
        };
        let event: String = visible(event).collect();
        (format!("{mark:>4} {indent}{event}"), visible(stake).collect())
    }
}

/// The indices of the lines that others refer to, rising.
struct Marks(Vec<usize>);

impl Marks {
    fn of(lines: &[Line]) -> Marks {
        let mut indices = Vec::new();
        for line in lines {
            if let Event::Loop(index) | Event::Join(index) = line.event {
                indices.push(index);
            }
        }
        indices.sort_unstable();
        indices.dedup();
        Marks(indices)
    }

    /// Empty for a line that has no mark.
    fn text(&self, index: usize) -> String {
        match self.0.binary_search(&index) {
            Ok(place) => format!("({})", place + 1),
            Err(_) => String::new(),
        }
    }
}

/// Words what is at stake in each line, without repeating the line before.
#[derive(Default)]
struct Stakes<'a> {
    last_part: String,
    last_action: Option<&'a str>,
}

impl<'a> Stakes<'a> {
    fn next(&mut self, line: &'a Line) -> String {
        if let Event::Loop(_) | Event::Join(_) = line.event {
            return String::new();
        }
        let part = line.part_with_values();
        let action = line.action.as_deref();
        let shows_part = part != self.last_part || !matches!(line.event, Event::Step { .. });

        let mut pieces = Vec::new();
        if shows_part {
            pieces.push(part.clone());
        }
        if let Some(text) = action
            && (shows_part || action != self.last_action)
        {
            pieces.push(format!("at {text}"));
        }
        *self = Stakes { last_part: part, last_action: action };
        pieces.join(GUTTER)
    }
}

impl Line {
    fn part_with_values(&self) -> String {
        if self.values.is_empty() {
            return self.part.clone();
        }
        let values: Vec<_> =
            self.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        format!("{}{GUTTER}with {}", self.part, values.join(", "))
    }
}

impl Explanation {
    pub(crate) fn title(&self) -> String {
        let kind = if self.holds { "witness" } else { "counterexample" };
        format!("{kind}, a {}", self.shape())
    }

    /// Up to `at_each_end` lines from the start and from the end, and those that others refer to.
    pub(crate) fn rows(&self, at_each_end: usize) -> Vec<Row<'_>> {
        let marks = Marks::of(&self.lines);
        let mut stakes = Stakes::default();
        let mut rows = Vec::new();
        let mut skipped = 0;
        for (index, line) in self.lines.iter().enumerate() {
            let mark = marks.text(index);
            let is_in_middle = index >= at_each_end && index + at_each_end < self.lines.len();
            if is_in_middle && mark.is_empty() {
                skipped += 1;
                continue;
            }
            if skipped > 0 {
                rows.push(Row::Gap(counted(skipped, "more line")));
                skipped = 0;
            }
            if let Some(event) = self.event_in_words(line, &marks) {
                rows.push(Row::Line { index, line, mark, event, stake: stakes.next(line) });
            } else if let Some(Row::Line { event, .. }) = rows.last_mut() {
                event.push_str(" ...");
            }
        }
        if self.omitted > 0 {
            rows.push(Row::Gap(format!("{} in other cases", counted(self.omitted, "more step"))));
        }
        rows
    }

    /// `None` for a cut, which gets no row of its own.
    fn event_in_words(&self, line: &Line, marks: &Marks) -> Option<String> {
        let state = line.state;
        Some(match line.event {
            Event::Step { ref label, target } => format!("{state} --{label}--> {target}"),
            Event::DeadEnd => format!("state {state} is a dead end"),
            Event::NoStep => format!("state {state} has no such step"),
            Event::Test => format!("state {state} decides"),
            Event::Loop(index) if self.lines[index].opens_case => {
                format!("and back to the choice at {}", marks.text(index))
            }
            Event::Loop(index) => format!("and again from {}, for ever", marks.text(index)),
            Event::Join(index) => format!("and on as from {}", marks.text(index)),
            Event::Cut(_) => return None,
        })
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.rows(LINES_AT_EACH_END).iter().map(Row::columns).collect();
        let with_stake = rows.iter().filter(|(_, stake)| !stake.is_empty());
        let widths = with_stake.map(|(event, _)| event.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_STEP).max().unwrap_or(0);

        write!(f, "{}:", self.title())?;
        for (event, stake) in &rows {
            let row = format!("{event:<width$}{GUTTER}{stake}");
            write!(f, "\n{}", row.trim_end())?;
        }
        Ok(())
    }
}
