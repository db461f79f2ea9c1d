//! Lays the rows of an explanation out as text: the steps, and beside them the parts of the property.

use std::fmt::{self, Display, Formatter};

use textwrap::core::{Word, display_width};
use textwrap::{WordSeparator, WordSplitter};

use super::text::{Folding, Row, equations};
use super::{Event, Explanation, Line};
use crate::base::text::{counted, is_in_word, visible};
use crate::process::{ProcessMove, ProcessState};

/// Of a longer explanation, the text shows this many lines at each end.
const LINES_AT_EACH_END: usize = 25;
/// Parts of the formula are lined up after steps of up to this width.
const WIDEST_STEP: usize = 40;
/// What stands between two columns.
pub(super) const GUTTER: &str = "   ";
/// A longer run without a blank may be broken after a sign.
const MAX_UNBROKEN: usize = 24;
const MIN_WIDTH: usize = 20;
/// Without details, a deadlock lists so many processes, and so many actions of each.
const MAX_PROCESSES: usize = 24;
const MAX_OFFERS: usize = 6;

/// An [`Explanation`] with options for its text. It prints as that text, without control characters.
///
/// ```
/// use munu::{Checker, Model, Property};
///
/// let lift = Model::open("examples/lift.mcrl2")?;
/// let served = Property::open("examples/lift-served.mcf")?;
/// let evidence = Checker::new(&lift).with_evidence(true).prepare(&served)?.explain()?;
/// let text = evidence.detailed_explanation()?.layout().width(60).details(true).to_string();
/// assert!(text.lines().all(|line| line.len() <= 60));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Layout<'e> {
    explanation: &'e Explanation,
    width: usize,
    has_details: bool,
    folding: Folding,
}

impl Explanation {
    /// Its text as it prints, for options to be set.
    pub fn layout(&self) -> Layout<'_> {
        Layout { explanation: self, width: usize::MAX, has_details: false, folding: Folding::Off }
    }
}

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.layout().fmt(f)
    }
}

impl Layout<'_> {
    /// Breaks lines so that they fit so many columns, but never inside a name or a number.
    #[must_use]
    pub fn width(self, columns: usize) -> Self {
        Layout { width: columns.max(MIN_WIDTH), ..self }
    }

    /// Shows below each step the processes that move, where the explanation
    /// [has that](crate::Evidence::detailed_explanation).
    #[must_use]
    pub fn details(self, yes: bool) -> Self {
        Layout { has_details: yes, ..self }
    }

    /// Shows a long run of steps that the property does not mention as one line.
    #[must_use]
    pub fn fold(self, yes: bool) -> Self {
        Layout { folding: if yes { Folding::On } else { Folding::Off }, ..self }
    }

    /// Writes `text` on new lines. Those after the first start with `indent`.
    fn write_wrapped(&self, text: &str, indent: &str, f: &mut Formatter) -> fmt::Result {
        let text: String = visible(text.trim_end()).collect();
        if display_width(&text) <= self.width {
            return write!(f, "\n{text}");
        }
        let options = textwrap::Options::new(self.width)
            .subsequent_indent(indent)
            .break_words(false)
            .word_separator(WordSeparator::Custom(words))
            .word_splitter(WordSplitter::NoHyphenation);
        for line in textwrap::wrap(&text, options) {
            write!(f, "\n{}", line.trim_end())?;
        }
        Ok(())
    }

    fn write_row(&self, row: &Row, step_width: usize, f: &mut Formatter) -> fmt::Result {
        let step = first_column(row);
        let Row::Line { line, stake, .. } = row else {
            return self.write_wrapped(&step, "         ", f);
        };
        let indent = format!("     {}    ", "|  ".repeat(line.depth));
        let padding = " ".repeat(step_width.saturating_sub(display_width(&step)));
        let stake: String = visible(stake).collect();
        let whole = format!("{step}{padding}{GUTTER}{stake}");
        if stake.is_empty() || display_width(&whole) <= self.width {
            self.write_wrapped(&whole, &indent, f)?;
        } else {
            self.write_wrapped(&step, &indent, f)?;
            self.write_wrapped(&format!("{indent}{stake}"), &indent, f)?;
        }

        let further = format!("{indent}  ");
        for text in self.lines_below(line) {
            self.write_wrapped(&format!("{indent}{text}"), &further, f)?;
        }
        Ok(())
    }

    /// The processes that move in a step, or that are stuck in a deadlock of the main path.
    fn lines_below(&self, line: &Line) -> Vec<String> {
        match (&line.event, &line.details) {
            (Event::Step { .. }, Some(details)) if self.has_details && !line.is_side_condition => {
                details.moves.iter().map(move_in_words).collect()
            }
            (Event::DeadEnd, _) if line.depth == 0 => {
                let limit = if self.has_details { usize::MAX } else { MAX_PROCESSES };
                let shown = line.processes.iter().take(limit);
                let mut texts: Vec<_> = shown.map(|own| self.waiting_in_words(own)).collect();
                if line.processes.len() > limit {
                    texts.push(format!("and {} more processes", line.processes.len() - limit));
                }
                texts
            }
            _ => Vec::new(),
        }
    }

    fn waiting_in_words(&self, process: &ProcessState) -> String {
        let name = &process.name;
        let mut offers = process.offers.clone();
        if !self.has_details && offers.len() > MAX_OFFERS {
            let left_out = offers.drain(MAX_OFFERS - 1..).count();
            offers.push(counted(left_out as u64, "other action"));
        }
        let mut text = match process.line {
            None if process.has_terminated => format!("{name} has terminated"),
            None => format!("{name} has stopped"),
            Some(line) if offers.is_empty() => {
                format!("{name} has no action enabled at line {line}")
            }
            Some(line) => format!("{name} waits at line {line} for {}", offers.join(" or ")),
        };
        if (self.has_details || offers.is_empty()) && !process.parameters.is_empty() {
            text += &format!(", with {}", equations(&process.parameters));
        }
        text
    }
}

impl Display for Layout<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let explanation = self.explanation;
        let rows = explanation.rows_with(LINES_AT_EACH_END, self.folding);
        let mut step_width = 0;
        for row in &rows {
            let width = display_width(&first_column(row));
            if matches!(row, Row::Line { stake, .. } if !stake.is_empty()) && width <= WIDEST_STEP {
                step_width = step_width.max(width);
            }
        }

        write!(f, "{}:", explanation.title())?;
        for row in &rows {
            self.write_row(row, step_width, f)?;
        }
        self.write_wrapped(&explanation.cause, "  ", f)
    }
}

fn first_column(row: &Row) -> String {
    let (line, mark, event) = match row {
        Row::Gap(text) => return format!("     ... {text}"),
        Row::Line { line, mark, event, .. } => (line, mark, event),
    };
    let indent = if line.is_side_condition {
        "|  ".repeat(line.depth - 1)
    } else if line.opens_case {
        "|  ".repeat(line.depth.saturating_sub(1)) + "+- "
    } else {
        "|  ".repeat(line.depth)
    };
    format!("{mark:>4} {indent}{}", visible(event).collect::<String>())
}

fn move_in_words(own: &ProcessMove) -> String {
    let text = format!("{}, line {}: {}", own.name, own.line, own.action);
    if own.changes.is_empty() { text } else { format!("{text}, then {}", equations(&own.changes)) }
}

/// The pieces between which a line may break.
fn words(line: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    let mut pieces = Vec::new();
    for run in line.split_inclusive(' ') {
        let mut start = 0;
        if run.len() > MAX_UNBROKEN {
            for (place, c) in run.char_indices().skip(1) {
                if is_in_word(c) && !run[..place].ends_with(is_in_word) {
                    pieces.push(Word::from(&run[start..place]));
                    start = place;
                }
            }
        }
        pieces.push(Word::from(&run[start..]));
    }
    Box::new(pieces.into_iter())
}
