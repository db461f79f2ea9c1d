//! Makes the lines of an explanation: each names the part of the property that is at stake, in the
//! user's own words where there are some, with the values that matter to it.

use rustc_hash::FxHashMap;

use super::options::{End, Step};
use crate::base::text::shorten;
use crate::check::Evidence;
use crate::check::evidence::explanation::{Event, Line};
use crate::check::evidence::parts::Parts;
use crate::logic::automaton::NodeId;
use crate::logic::formula::{Formula, Part};
use crate::model::{LabelId, StateId};

/// Where a line stands among the cases.
#[derive(Clone, Copy)]
pub(super) struct Level {
    depth: usize,
    opens_case: bool,
}

impl Level {
    /// The first line of a case.
    pub fn opening(depth: usize) -> Level {
        Level { depth, opens_case: true }
    }

    /// A line that goes on from the last one of its depth.
    pub fn continuing(depth: usize) -> Level {
        Level { depth, opens_case: false }
    }
}

pub(super) struct Lines<'a> {
    evidence: &'a Evidence<'a>,
    lines: Vec<Line>,
    count_in_cases: usize,
    /// The text of each node that has come up.
    texts: FxHashMap<NodeId, String>,
    /// For each label that has come up, whether the property mentions it.
    mentions: FxHashMap<LabelId, bool>,
}

impl<'a> Lines<'a> {
    pub fn new(evidence: &'a Evidence) -> Self {
        Lines {
            evidence,
            lines: Vec::new(),
            count_in_cases: 0,
            texts: FxHashMap::default(),
            mentions: FxHashMap::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// The number of lines that are not on the main path.
    pub fn count_in_cases(&self) -> usize {
        self.count_in_cases
    }

    pub fn into_lines(self) -> Vec<Line> {
        self.lines
    }

    /// Adds a line about one state.
    pub fn add_remark(&mut self, level: Level, state: StateId, End { event, node }: End) {
        let is_test = event == Event::Test;
        let mut line = self.line(level, state, event, node);
        if is_test {
            line.values.extend(Parts(self.evidence).parameters(node, state));
        }
        self.push(line);
    }

    pub fn add_step(&mut self, level: Level, step: Step) {
        let line = self.step_line(level, step);
        self.push(line);
    }

    /// Adds a step that only has to be possible, beside the path of this `depth`.
    pub fn add_side_condition(&mut self, depth: usize, step: Step) {
        let line = self.step_line(Level::opening(depth + 1), step);
        self.push(Line { is_side_condition: true, ..line });
    }

    fn step_line(&mut self, level: Level, step: Step) -> Line {
        let Evidence { model, property, problem, strategy, .. } = self.evidence;
        let parts = Parts(self.evidence);
        let (source, edge) = step.transition(strategy);
        let node = step.arc(strategy).by.node;
        let event = Event::Step {
            label: model.labels.text(edge.label).to_owned(),
            target: model.numbering.number(edge.state),
        };
        let mut line = self.line(level, source, event, node);
        line.ends = [source, edge.state];
        line.is_mentioned = *self
            .mentions
            .entry(edge.label)
            .or_insert_with(|| problem.equations.mentions(edge.label));

        if let (Some(tree), Some(action)) = (parts.tree(), parts.action(node)) {
            let span = tree.span(Part::Regular(action));
            let is_whole_path =
                matches!(parts.formula(node), Some(&Formula::Modal(_, path, _)) if path == action);
            if !span.is_empty() && !is_whole_path {
                line.action = Some(shorten(&parts.text(span)));
                line.span = property.source.written_at(span);
            }
        }
        if property.is_on_words() {
            line.values.extend(parts.parameters(node, source));
        }
        line
    }

    fn push(&mut self, line: Line) {
        if line.depth > 0 {
            self.count_in_cases += 1;
        }
        self.lines.push(line);
    }

    fn line(&mut self, level: Level, state: StateId, event: Event, node: NodeId) -> Line {
        let parts = Parts(self.evidence);
        let span = parts.origin(node).map(|origin| origin.span).unwrap_or_default();
        Line {
            depth: level.depth,
            opens_case: level.opens_case,
            is_side_condition: false,
            state: self.evidence.model.numbering.number(state),
            event,
            part: self.texts.entry(node).or_insert_with(|| parts.describe(node)).clone(),
            action: None,
            values: parts.values(node),
            details: None,
            processes: Vec::new(),
            span: self.evidence.property.source.written_at(span),
            ends: [state, state],
            is_mentioned: true,
        }
    }
}
