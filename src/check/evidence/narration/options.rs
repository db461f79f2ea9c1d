//! What can happen next in a play that follows a strategy, as a reader sees it: the moves within a state
//! are passed over, up to the next transition or the end of the play.

use rustc_hash::FxHashSet;

use crate::check::Evidence;
use crate::check::equations::Equation;
use crate::check::evidence::explanation::Event;
use crate::check::evidence::parts::Parts;
use crate::check::evidence::strategy::{Arc, Strategy};
use crate::check::local::Position;
use crate::game::VertexId;
use crate::logic::automaton::NodeId;
use crate::model::{Edge, StateId};

/// The operands of an equation that are searched for ones without a move.
const MAX_OPERANDS: usize = 16;

/// An arc of the strategy that takes a transition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::check::evidence) struct Step {
    pub source: VertexId,
    place: usize,
}

impl Step {
    pub fn arc(self, strategy: &Strategy) -> Arc {
        strategy.arcs[self.source][self.place]
    }

    /// Its transition, with the source of that.
    pub fn transition(self, strategy: &Strategy) -> (StateId, Edge) {
        strategy.transition(self.source, self.arc(strategy)).expect("a step takes a transition")
    }
}

/// A way in which a play ends in the present state.
#[derive(Clone)]
pub(in crate::check::evidence) struct End {
    pub event: Event,
    pub node: NodeId,
}

impl End {
    /// Why an operand gives no move in `state`.
    pub fn without_move(node: NodeId, state: StateId, evidence: &Evidence) -> End {
        // A step whose action has no label may have become a constant.
        let is_step = evidence.problem.automaton.nodes[node].is_modality()
            || Parts(evidence).action(node).is_some();
        let event = if !is_step {
            Event::Test
        } else if evidence.model.outgoing[state].is_empty() {
            Event::DeadEnd
        } else {
            Event::NoStep
        };
        End { event, node }
    }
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
            if arcs.is_empty() && !Parts(self.evidence).is_plain_constant(equation.node) {
                self.add_stuck_equation(equation, occurs);
            } else if loser_moves && occurs == Occurs::Once {
                self.add_operands_without_move(equation, arcs);
            }
        }
    }

    /// The loser has no move at all. A missing transition says more about that than a proposition.
    fn add_stuck_equation(&mut self, equation: &Equation, occurs: Occurs) {
        let nodes = equation.written_operands().chain([equation.node]);
        let mut events = nodes.map(|node| End::without_move(node, self.state, self.evidence).event);
        let event = events.find(|event| *event != Event::Test).unwrap_or(Event::Test);
        self.ends.push((occurs, End { event, node: equation.node }));
    }

    fn add_operands_without_move(&mut self, equation: &Equation, arcs: &[Arc]) {
        for node in equation.written_operands().take(MAX_OPERANDS) {
            if arcs.iter().all(|arc| arc.by.node != node) {
                self.ends.push((Occurs::Once, End::without_move(node, self.state, self.evidence)));
            }
        }
    }
}
