//! An explanation in words, in rows that the terminal and the page share.

use std::ops::Range;

use super::layout::GUTTER;
use super::{Event, Explanation, Line};
use crate::base::text::counted;

/// A shorter run of steps is not folded.
const MIN_FOLDED: usize = 3;

/// Whether runs of steps that the property does not mention become one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Folding {
    Off,
    On,
}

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
        format!("{}{GUTTER}with {}", self.part, equations(&self.values))
    }
}

/// As in `b = true, n = 1`.
pub(super) fn equations(values: &[(String, String)]) -> String {
    let texts: Vec<_> = values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    texts.join(", ")
}

impl Explanation {
    pub(crate) fn title(&self) -> String {
        let kind = if self.holds { "witness" } else { "counterexample" };
        if self.may_be_shorter {
            format!("{kind}, the shortest trace among the states explored")
        } else if self.ends_exhaustively() {
            kind.to_owned()
        } else {
            format!("{kind}, a {}", self.shape())
        }
    }

    /// Whether the main path stops where its cause speaks of all that can be reached.
    fn ends_exhaustively(&self) -> bool {
        self.lines.last().is_some_and(|line| line.depth == 0 && matches!(line.event, Event::Cut(_)))
    }

    /// Up to `at_each_end` lines from the start and from the end, and those that others refer to.
    pub(crate) fn rows(&self, at_each_end: usize) -> Vec<Row<'_>> {
        self.rows_with(at_each_end, Folding::Off)
    }

    pub(super) fn rows_with(&self, at_each_end: usize, folding: Folding) -> Vec<Row<'_>> {
        let marks = Marks::of(&self.lines);
        let passages = self.passages(&marks, folding);
        let mut stakes = Stakes::default();
        let mut rows = Vec::new();
        let mut skipped = 0;
        for (place, passage) in passages.iter().enumerate() {
            let index = passage.start;
            let line = &self.lines[index];
            let mark = marks.text(index);
            let is_in_middle = place >= at_each_end && place + at_each_end < passages.len();
            if is_in_middle && mark.is_empty() {
                skipped += passage.len() as u64;
                continue;
            }
            if skipped > 0 {
                rows.push(Row::Gap(counted(skipped, "more line")));
                skipped = 0;
            }
            if passage.len() > 1 {
                let steps = counted(passage.len() as u64, "step");
                rows.push(Row::Gap(format!("{steps} that the property does not mention")));
            } else if let Some(event) = self.event_in_words(line, &marks) {
                rows.push(Row::Line { index, line, mark, event, stake: stakes.next(line) });
            } else if let Some(Row::Line { event, .. }) = rows.last_mut() {
                event.push_str(" ...");
            }
        }
        if self.omitted > 0 && !self.ends_exhaustively() {
            rows.push(Row::Gap(format!("{} in other cases", counted(self.omitted, "more step"))));
        }
        rows
    }

    /// Divides the lines into single ones, and runs that are folded.
    fn passages(&self, marks: &Marks, folding: Folding) -> Vec<Range<usize>> {
        let can_be_folded = |&index: &usize| {
            let line = &self.lines[index];
            folding == Folding::On
                && !line.is_mentioned
                && line.depth == 0
                && marks.text(index).is_empty()
        };
        let mut passages = Vec::new();
        let mut start = 0;
        while start < self.lines.len() {
            let run = (start..self.lines.len()).take_while(can_be_folded).count();
            let end = start + if run >= MIN_FOLDED { run } else { 1 };
            passages.push(start..end);
            start = end;
        }
        passages
    }

    /// `None` for the cut of a case, which gets no row of its own.
    fn event_in_words(&self, line: &Line, marks: &Marks) -> Option<String> {
        let state = line.state;
        Some(match line.event {
            Event::Step { ref label, .. } if line.is_side_condition => {
                format!("({label} is enabled in state {state})")
            }
            Event::Step { ref label, target } => {
                match line.details.as_ref().and_then(|details| details.hidden.as_ref()) {
                    Some(hidden) => format!("{state} --{label} [{hidden}]--> {target}"),
                    None => format!("{state} --{label}--> {target}"),
                }
            }
            Event::DeadEnd => format!("state {state} is a deadlock"),
            Event::NoStep => format!("state {state} has no such step"),
            Event::Test => format!("state {state} decides"),
            Event::Loop(index) if self.lines[index].opens_case => {
                format!("and back to the choice at {}", marks.text(index))
            }
            Event::Loop(index) => format!("and again from {}, for ever", marks.text(index)),
            Event::Join(index) => format!("and on as from {}", marks.text(index)),
            Event::Cut(_) if line.depth == 0 => format!("all paths from state {state}"),
            Event::Cut(_) => return None,
        })
    }
}
