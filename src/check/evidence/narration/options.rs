//! What can happen next in a play that follows a strategy, as a reader sees it: the moves within a state
//! are passed over, up to the next transition or the end of the play.

use rustc_hash::FxHashSet;

use crate::check::Evidence;
use crate::check::equations::Equation;
use crate::check::evidence::explanation::Event;
use crate::check::evidence::strategy::{Arc, Strategy};
use crate::check::local::Position;
use crate::game::VertexId;
use crate::logic::automaton::NodeId;
use crate::model::StateId;

/// The operands of an equation that are searched for ones without a move.
const MAX_OPERANDS: usize = 16;

/// An arc of the strategy that takes a transition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Step {
    pub source: VertexId,
    place: usize,
}

impl Step {
    pub fn arc(self, strategy: &Strategy) -> Arc {
        strategy.arcs[self.source][self.place]
    }
}

/// A way in which a play ends in the present state.
pub(super) struct End {
    pub event: Event,
    pub node: NodeId,
}

pub(super) struct Options {
    /// Sorted, so that equal choices have equal lists.
    pub steps: Vec<Step>,
    pub ends: Vec<End>,
}

/// How often the loser has a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Occurs {
    Once,
    /// In every round of a fixpoint, so that its ends would only clutter the path.
    EveryRound,
}

impl Options {
    /// The options at a `vertex` of `state`.
    pub fn at(vertex: VertexId, state: StateId, evidence: &Evidence) -> Options {
        let mut collector = Collector { evidence, state, steps: Vec::new(), ends: Vec::new() };
        collector.collect(vertex);

        let Collector { mut steps, mut ends, .. } = collector;
        steps.sort_unstable();
        if !steps.is_empty() {
            // A run is told by its steps alone, each with the values that it passes.
            let is_run = evidence.property.is_on_words();
            ends.retain(|&(occurs, _)| occurs == Occurs::Once && !is_run);
        }
        Options { steps, ends: ends.into_iter().map(|(_, end)| end).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.ends.is_empty()
    }
}

struct Collector<'a> {
    evidence: &'a Evidence<'a>,
    state: StateId,
    steps: Vec<Step>,
    ends: Vec<(Occurs, End)>,
}

impl Collector<'_> {
    /// Searches depth first, through the moves that take no transition.
    fn collect(&mut self, start: VertexId) {
        let Evidence { strategy, problem, .. } = self.evidence;
        let mut seen = FxHashSet::default();
        let mut stack = vec![(start, Occurs::Once)];
        while let Some((vertex, mut occurs)) = stack.pop() {
            let Position::Pair(id, _) = strategy.positions[vertex] else { continue };
            if !seen.insert(vertex) {
                continue;
            }
            let equation = &problem.equations[id];
            let loser_moves = equation.owner != strategy.winner;
            if loser_moves && problem.equations.is_recursive(equation) {
                occurs = Occurs::EveryRound;
            }

            let arcs = &strategy.arcs[vertex];
            for (place, arc) in arcs.iter().enumerate().rev() {
                match (arc.by.label, arc.by.target) {
                    (Some(_), _) => self.steps.push(Step { source: vertex, place }),
                    (None, Position::Pair(..)) => stack.push((arc.to, occurs)),
                    (None, Position::Sink(_)) => {
                        self.ends.push((occurs, End { event: Event::Test, node: arc.by.node }));
                    }
                }
            }
            if arcs.is_empty() && !problem.automaton.nodes[equation.node].is_constant() {
                self.add_stuck_equation(equation, occurs);
            } else if loser_moves && occurs == Occurs::Once {
                self.add_operands_without_move(equation, arcs);
            }
        }
    }

    /// The loser has no move at all. A missing transition says more about that than a proposition.
    fn add_stuck_equation(&mut self, equation: &Equation, occurs: Occurs) {
        let mut events = operand_nodes(equation).map(|node| self.why_no_move(node));
        let event = events.find(|event| *event != Event::Test).unwrap_or(Event::Test);
        self.ends.push((occurs, End { event, node: equation.node }));
    }

    fn add_operands_without_move(&mut self, equation: &Equation, arcs: &[Arc]) {
        for node in operand_nodes(equation).take(MAX_OPERANDS) {
            if arcs.iter().all(|arc| arc.by.node != node) {
                self.ends.push((Occurs::Once, End { event: self.why_no_move(node), node }));
            }
        }
    }

    fn why_no_move(&self, operand: NodeId) -> Event {
        if !self.evidence.problem.automaton.nodes[operand].is_modality() {
            Event::Test
        } else if self.evidence.model.outgoing[self.state].is_empty() {
            Event::DeadEnd
        } else {
            Event::NoStep
        }
    }
}

/// All operands as they were written, with those that match no label.
fn operand_nodes(equation: &Equation) -> impl Iterator<Item = NodeId> {
    equation.operand_nodes.iter().chain(&equation.unmatched).copied()
}
