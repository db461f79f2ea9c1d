//! Makes the lines of an explanation: each names the part of the property that is at stake, in the
//! user's own words where there are some, with the values that matter to it.

use rustc_hash::FxHashMap;

use super::options::End;
use crate::base::text::{Span, shorten};
use crate::check::Evidence;
use crate::check::evidence::explanation::{Event, Line};
use crate::logic::automaton::{NodeId, Origin, Printer};
use crate::model::{LabelId, StateId};

/// The bytes that are shown of a part that has no text of its own.
const PART_LENGTH: usize = 72;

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
    parts: FxHashMap<NodeId, String>,
}

impl<'a> Lines<'a> {
    pub fn new(evidence: &'a Evidence) -> Self {
        Lines { evidence, lines: Vec::new(), count_in_cases: 0, parts: FxHashMap::default() }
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
            self.add_parameters(&mut line, state);
        }
        self.push(line);
    }

    /// Adds a line about a transition, which the modality `node` takes.
    pub fn add_step(
        &mut self,
        level: Level,
        source: StateId,
        label: LabelId,
        target: StateId,
        node: NodeId,
    ) {
        let Evidence { model, property, .. } = self.evidence;
        let event = Event::Step {
            label: model.labels.text(label).to_owned(),
            target: model.numbering.number(target),
        };
        let mut line = self.line(level, source, event, node);
        line.ends = [source, target];
        if let Some(origin) = self.origin(node)
            && !origin.focus.is_empty()
        {
            line.action = Some(self.text(origin.focus));
            line.span = origin.focus;
        }
        if property.is_on_words() {
            self.add_parameters(&mut line, source);
        }
        self.push(line);
    }

    fn push(&mut self, line: Line) {
        if line.depth > 0 {
            self.count_in_cases += 1;
        }
        self.lines.push(line);
    }

    fn line(&mut self, level: Level, state: StateId, event: Event, node: NodeId) -> Line {
        let origin = self.origin(node);
        Line {
            depth: level.depth,
            opens_case: level.opens_case,
            state: self.evidence.model.numbering.number(state),
            event,
            part: self.part(node),
            action: None,
            values: origin.map(|origin| origin.values.to_vec()).unwrap_or_default(),
            details: None,
            processes: Vec::new(),
            span: origin.map(|origin| origin.span).unwrap_or_default(),
            ends: [state, state],
        }
    }

    /// Adds the values in `state` of the parameters that the line's part names. A property of words
    /// looks at all its propositions in every state.
    fn add_parameters(&self, line: &mut Line, state: StateId) {
        let Evidence { model, property, problem, .. } = self.evidence;
        let names: Vec<&str> = if property.is_on_words() {
            problem.automaton.alphabet.free_names().collect()
        } else {
            line.part.split(|c: char| !c.is_alphanumeric() && c != '_').collect()
        };
        for parameter in &model.parameters {
            if names.contains(&parameter.name.as_str()) {
                line.values.push((parameter.name.clone(), parameter.text_in(state).to_owned()));
            }
        }
    }

    fn origin(&self, node: NodeId) -> Option<&'a Origin> {
        let origin = self.evidence.problem.automaton.origins.get(node.index())?;
        (!origin.span.is_empty()).then_some(origin)
    }

    fn part(&mut self, node: NodeId) -> String {
        if !self.parts.contains_key(&node) {
            self.parts.insert(node, self.describe(node));
        }
        self.parts[&node].clone()
    }

    fn describe(&self, node: NodeId) -> String {
        if self.evidence.property.is_word_automaton() {
            return "the automaton".to_owned();
        }
        match self.origin(node) {
            Some(origin) => self.text(origin.span),
            // A property that munu made has no text of its own.
            None => Printer::informal(&self.evidence.problem.automaton).describe(node, PART_LENGTH),
        }
    }

    fn text(&self, span: Span) -> String {
        shorten(&self.evidence.property.source.without_comments(span))
    }
}
