//! The plays of a winning strategy, for a person to read: as lines, as text, and as a page.

mod layout;
pub(crate) mod text;

pub use layout::Layout;

use crate::base::text::Span;
use crate::model::StateId;
use crate::process::{ProcessState, StepDetails};

/// Why a property holds or fails. See [`Evidence::explanation`](crate::Evidence::explanation).
///
/// It prints as the text that the command line shows, without control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether it is a witness, and not a counterexample.
    pub holds: bool,
    /// In the order of reading.
    pub lines: Vec<Line>,
    /// The steps of the strategy that no line shows.
    pub omitted: u64,
    /// The cause in the property's own words, as one sentence that starts with `because`.
    pub cause: String,
    /// Whether a shorter trace may pass through states that have not been explored.
    pub(crate) may_be_shorter: bool,
}

/// One line of an [`Explanation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// 0 on the main path, and one more in each case that branches off.
    pub depth: usize,
    /// Whether it is the first line of such a case. Any other continues the last line of its depth.
    pub opens_case: bool,
    /// Whether it is a step that only has to be possible, and that no run goes on from.
    pub is_side_condition: bool,
    /// Where it happens, by the model's own number.
    pub state: u64,
    /// What happens.
    pub event: Event,
    /// The part of the property that is at stake, perhaps shortened.
    pub part: String,
    /// For one step of a regular formula, the action that it matches.
    pub action: Option<String>,
    /// The variables and the state parameters of that part, with their values.
    pub values: Vec<(String, String)>,
    /// In an explanation [with details](crate::Evidence::detailed_explanation): what is behind a step.
    pub details: Option<StepDetails>,
    /// In such an explanation: where each process is after the line.
    pub processes: Vec<ProcessState>,
    pub(crate) span: Span,
    /// The stored states before and after it.
    pub(crate) ends: [StateId; 2],
    /// False for a step whose label the property treats like any that it does not name.
    pub(crate) is_mentioned: bool,
}

/// What a [`Line`] tells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A transition is taken.
    #[non_exhaustive]
    Step {
        /// Its label.
        label: String,
        /// The state that it leads to.
        target: u64,
    },
    /// The part asks for a transition, and the state has none at all.
    DeadEnd,
    /// The part asks for a transition, and none of the state's fits.
    NoStep,
    /// The part is settled by the state alone.
    Test,
    /// It goes on for ever, from where the line with this index starts.
    Loop(usize),
    /// It goes on as from the line with this index, which is in another case.
    Join(usize),
    /// It goes on in so many ways, which are not shown.
    Cut(u64),
}

impl Explanation {
    /// The steps of its main path, if it is a trace.
    pub(crate) fn trace_length(&self) -> Option<u64> {
        let is_main_step =
            |line: &&Line| line.depth == 0 && matches!(line.event, Event::Step { .. });
        (self.shape() == "trace").then(|| self.lines.iter().filter(is_main_step).count() as u64)
    }

    /// `trace` or `lasso` if it is all shown and ends on the main path, and else `tree`.
    pub fn shape(&self) -> &'static str {
        let Some(last) = self.lines.last() else { return "tree" };
        let depth = if last.is_side_condition { last.depth - 1 } else { last.depth };
        let has_cases = self.lines.iter().any(|line| line.depth > 0 && !line.is_side_condition);
        if depth > 0 || self.omitted > 0 || (last.is_side_condition && has_cases) {
            return "tree";
        }
        match last.event {
            Event::Join(_) | Event::Cut(_) => "tree",
            Event::Loop(_) => "lasso",
            _ => "trace",
        }
    }
}
