//! An explanation in words, in rows that the terminal and the page share.

use std::fmt;

use super::{Event, Explanation, Line};
use crate::base::text::{counted, visible};

/// Of a longer explanation, the text shows this many lines at each end.
const ENDS: usize = 25;
/// Parts of the formula are lined up after steps of up to this width.
const WIDEST_STEP: usize = 40;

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
        if let Row::Line { line, .. } = *self { Some(line) } else { None }
    }
}

impl Line {
    fn stake(&self) -> String {
        let values =
            Vec::from_iter(self.values.iter().map(|(name, value)| format!("{name} = {value}")));
        if values.is_empty() {
            self.part.clone()
        } else {
            format!("{}   with {}", self.part, values.join(", "))
        }
    }
}

impl Explanation {
    pub(crate) fn title(&self) -> String {
        format!("{}, a {}", if self.holds { "witness" } else { "counterexample" }, self.shape())
    }

    /// Up to `ends` lines at each end, and those that they refer to.
    pub(crate) fn rows(&self, ends: usize) -> Vec<Row<'_>> {
        let mut named = Vec::from_iter(self.lines.iter().filter_map(|line| match line.event {
            Event::Loop(index) | Event::Join(index) => Some(index),
            _ => None,
        }));
        named.sort_unstable();
        named.dedup();
        let mark = |index| {
            named.binary_search(&index).map(|place| format!("({})", place + 1)).unwrap_or_default()
        };
        let (mut rows, mut next, mut last_stake) = (Vec::new(), 0, (String::new(), None));
        for (index, line) in self.lines.iter().enumerate() {
            if index >= ends && index + ends < self.lines.len() && mark(index).is_empty() {
                continue;
            }
            rows.extend(
                (index > next).then(|| Row::Gap(counted((index - next) as u64, "more line"))),
            );
            next = index + 1;
            let state = line.state;
            let (event, has_stake) = match &line.event {
                Event::Step { label, target } => (format!("{state} --{label}--> {target}"), true),
                Event::DeadEnd => (format!("state {state} is a dead end"), true),
                Event::NoStep => (format!("state {state} has no such step"), true),
                Event::Test => (format!("state {state} decides"), true),
                Event::Loop(index) if self.lines[*index].opens_case => {
                    (format!("and back to the choice at {}", mark(*index)), false)
                }
                Event::Loop(index) => (format!("and again from {}, for ever", mark(*index)), false),
                Event::Join(index) => (format!("and on as from {}", mark(*index)), false),
                Event::Cut(_) => {
                    if let Some(Row::Line { event, .. }) = rows.last_mut() {
                        event.push_str(" ...");
                    }
                    continue;
                }
            };
            let stake = match (line.stake(), &line.action) {
                _ if !has_stake => String::new(),
                (part, action) => {
                    let is_new = part != last_stake.0 || !matches!(line.event, Event::Step { .. });
                    let at = action
                        .as_ref()
                        .filter(|_| is_new || *action != last_stake.1)
                        .map(|action| format!("at {action}"));
                    last_stake = (part.clone(), action.clone());
                    Vec::from_iter(is_new.then_some(part).into_iter().chain(at)).join("   ")
                }
            };
            rows.push(Row::Line { index, line, mark: mark(index), event, stake });
        }
        rows.extend(
            (self.omitted > 0).then(|| {
                Row::Gap(format!("{} in other cases", counted(self.omitted, "more step")))
            }),
        );
        rows
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.rows(ENDS).into_iter().map(|row| match row {
            Row::Gap(text) => (format!("     ... {text}"), String::new()),
            Row::Line { line, mark, event, stake, .. } => {
                let branch = if line.opens_case { "+- " } else { "|  " };
                let indent = line
                    .depth
                    .checked_sub(1)
                    .map_or(String::new(), |outer| "|  ".repeat(outer) + branch);
                (
                    format!("{mark:>4} {indent}{}", String::from_iter(visible(&event))),
                    String::from_iter(visible(&stake)),
                )
            }
        });
        let rows = Vec::from_iter(rows);
        let widths = rows
            .iter()
            .filter(|(_, stake)| !stake.is_empty())
            .map(|(event, _)| event.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_STEP).max().unwrap_or(0);
        write!(f, "{}:", self.title())?;
        rows.iter().try_for_each(|(event, stake)| {
            write!(f, "\n{}", format!("{event:<width$}   {stake}").trim_end())
        })
    }
}
