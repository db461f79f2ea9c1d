//! Picks the plays of a strategy that an explanation shows.
//!
//! The main path is shown whole. Where the loser has a choice, a few cases follow, each a little way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evidence;
use super::listing::{Play, Position};
use super::plan::{Move, Rule};
use crate::automaton::{Node, Printer};
use crate::explanation::{Event, Explanation, Line};
use crate::graph::{Id, Vertex};
use crate::model::State;
use crate::text::{Span, shorten};

const MOST_CASES: usize = 3;
const MOST_DEPTH: usize = 2;
const MOST_STEPS_IN_A_CASE: usize = 8;
const MOST_LINES_IN_CASES: usize = 20;

/// A transition that a play can take: a position, and the index of its move.
type Step = (Vertex, usize);

pub(super) fn narrate(evidence: &Evidence) -> Explanation {
    let (lines, told, path, parts) = Default::default();
    let mut narrator = Narrator { evidence, lines, told, path, parts, lines_in_cases: 0 };
    narrator.follow(0, 0);
    let shown = FxHashSet::from_iter(narrator.told.values().flat_map(|(_, steps)| steps));
    let steps = evidence.strategy.moves.items().iter().filter(|(_, play)| play.label.is_some());
    let omitted = (steps.count() - shown.len()) as u64;
    Explanation { holds: evidence.holds(), lines: narrator.lines, omitted }
}

struct Narrator<'a> {
    evidence: &'a Evidence<'a>,
    lines: Vec<Line>,
    lines_in_cases: usize,
    /// For each choice of steps that has come up: its first line, and the steps that are shown.
    told: FxHashMap<Vec<Step>, (usize, Vec<Step>)>,
    /// The first lines of the choices on the way to the present one, rising.
    path: Vec<usize>,
    parts: FxHashMap<Id<Node>, String>,
}

impl<'a> Narrator<'a> {
    fn rule(&self, vertex: Vertex) -> Option<(&'a Rule, State)> {
        match self.evidence.strategy.positions[vertex as usize] {
            Position::Rule(id, state) => Some((self.evidence.prepared.plan.rule(id), state)),
            Position::Sink(_) => None,
        }
    }

    fn play(&self, (vertex, index): Step) -> (Vertex, Play) {
        self.evidence.strategy.moves[vertex][index]
    }

    /// Tells the play from `vertex` on. The recursion is no deeper than the cases are.
    fn follow(&mut self, mut vertex: Vertex, depth: usize) {
        let (outer_path, first_line) = (self.path.len(), self.lines.len());
        while let Some((rule, state)) = self.rule(vertex) {
            let (steps, (end, node)) = self.next_steps(vertex, rule, state);
            let main = self.main_step(&steps);
            let is_spent = depth > 0
                && (self.lines.len() - first_line >= MOST_STEPS_IN_A_CASE
                    || self.lines_in_cases >= MOST_LINES_IN_CASES);
            let last = match self.told.get(&steps) {
                _ if steps.is_empty() => Some(end),
                Some(&(line, _)) if self.path.binary_search(&line).is_ok() => {
                    Some(Event::Loop(line))
                }
                Some(&(line, _)) => Some(Event::Join(line)),
                None if is_spent || depth == MOST_DEPTH && steps.len() > 1 => {
                    Some(Event::Cut(steps.len() as u64))
                }
                None => None,
            };
            if let Some(event) = last {
                // After a step, `true` or `false` needs no line.
                let is_constant = self.evidence.prepared.automaton.nodes[node].is_constant()
                    && event == Event::Test;
                if !is_constant || self.lines.is_empty() {
                    self.add(depth, [state; 2], event, node);
                }
                break;
            }
            let line = self.lines.len();
            self.told.insert(steps.clone(), (line, Vec::new()));
            self.path.push(line);
            let mut shown = Vec::from_iter(main);
            for &step in steps.iter().filter(|&&step| Some(step) != main).take(MOST_CASES) {
                if self.lines_in_cases < MOST_LINES_IN_CASES || main.is_none() && shown.is_empty() {
                    let target = self.take(step, state, depth + 1, true);
                    self.follow(target, depth + 1);
                    shown.push(step);
                }
            }
            self.told.insert(steps, (line, shown));
            let Some(main) = main else { break };
            vertex = self.take(main, state, depth, false);
        }
        self.path.truncate(outer_path);
    }

    /// The only step, or the only one that stays in its fixpoint.
    fn main_step(&self, steps: &[Step]) -> Option<Step> {
        let block = |vertex| self.rule(vertex).map(|(rule, _)| rule.block);
        let mut candidates = steps
            .iter()
            .filter(|&&step| steps.len() == 1 || block(step.0) == block(self.play(step).0));
        candidates.next().copied().filter(|_| candidates.next().is_none())
    }

    /// The steps that can come next, and how the play ends if there are none.
    fn next_steps(
        &self,
        vertex: Vertex,
        rule: &Rule,
        state: State,
    ) -> (Vec<Step>, (Event, Id<Node>)) {
        let Evidence { strategy, prepared, checker, .. } = self.evidence;
        let (mut steps, mut end) = (Vec::new(), None);
        let (mut seen, mut stack) = (FxHashSet::default(), vec![vertex]);
        while let Some(vertex) = stack.pop() {
            let (Some((rule, _)), true) = (self.rule(vertex), seen.insert(vertex)) else {
                continue;
            };
            for (index, &(target, play)) in strategy.moves[vertex].iter().enumerate().rev() {
                match (play.label, play.target) {
                    (Some(_), _) => steps.push((vertex, index)),
                    (None, Position::Rule(..)) => stack.push(target),
                    (None, Position::Sink(_)) => end = end.or(Some((Event::Test, play.node))),
                }
            }
            if strategy.moves[vertex].is_empty() {
                let asks_for_a_step = prepared.automaton.nodes[rule.node].action().is_some()
                    || rule.moves.iter().any(|a_move| matches!(a_move, Move::Step(..)));
                let event = match asks_for_a_step {
                    true if checker.model.outgoing[state].is_empty() => Event::DeadEnd,
                    true => Event::NoStep,
                    false => Event::Test,
                };
                end = end.or(Some((event, rule.node)));
            }
        }
        steps.sort_unstable();
        (steps, end.unwrap_or((Event::Test, rule.node)))
    }

    /// Tells one step, and returns where it leads.
    fn take(&mut self, step: Step, source: State, depth: usize, opens_case: bool) -> Vertex {
        let ((target, play), model) = (self.play(step), self.evidence.checker.model);
        if let (Some(label), Position::Rule(_, state)) = (play.label, play.target) {
            let event = Event::Step {
                label: model.labels.text(label).to_owned(),
                target: model.numbering.number(state),
            };
            self.add(depth, [source, state], event, play.node).opens_case = opens_case;
        }
        target
    }

    fn add(&mut self, depth: usize, ends: [State; 2], event: Event, node: Id<Node>) -> &mut Line {
        let Evidence { checker, prepared, property, .. } = self.evidence;
        let origin =
            prepared.automaton.origins.get(node.index()).filter(|origin| !origin.span.is_empty());
        let part = self.parts.entry(node).or_insert_with(|| match origin {
            Some(origin) => shorten(&property.source.without_comments(origin.span)),
            // A property that munu made has no text of its own.
            None => Printer::informal(&prepared.automaton).describe(node, 72),
        });
        let mut values = origin.map_or(Vec::new(), |origin| origin.values.to_vec());
        if event == Event::Test {
            let words = Vec::from_iter(part.split(|c: char| !c.is_alphanumeric() && c != '_'));
            let tested = checker
                .model
                .parameters
                .iter()
                .filter(|parameter| words.contains(&&*parameter.name));
            values.extend(tested.map(|parameter| {
                (
                    parameter.name.clone(),
                    parameter.domain[parameter.values[ends[0] as usize] as usize].clone(),
                )
            }));
        }
        let (state, span) = (
            checker.model.numbering.number(ends[0]),
            origin.map_or(Span::default(), |origin| origin.span),
        );
        self.lines_in_cases += usize::from(depth > 0);
        let index = self.lines.len();
        self.lines.push(Line {
            depth,
            opens_case: false,
            state,
            event,
            part: part.clone(),
            values,
            span,
            ends,
        });
        &mut self.lines[index]
    }
}
