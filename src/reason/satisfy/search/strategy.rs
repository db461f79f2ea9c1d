//! Keeps the verdicts and Even's winning moves from each round, and reads a model off those moves.

use super::arena::{Arena, Position};
use super::{Search, Verdict};
use crate::base::collections::Reachable;
use crate::game::{Player, Solution, VertexId};
use crate::logic::automaton::Node;
use crate::model::{Edge, LabelId, StateId};
use crate::reason::satisfy::Structure;
use crate::reason::satisfy::tableau::State;

/// How Even wins from a state.
pub(super) struct WinningMove {
    /// The index of the move among those of the state's set.
    index: u32,
    /// For each obligation of the move, the label and the target of the step that meets it.
    successors: Box<[(LabelId, State)]>,
}

impl Search<'_> {
    /// In `solution`, Even does not win by reaching the frontier.
    pub(super) fn record_wins(&mut self, arena: &Arena, solution: &Solution) {
        for (vertex, &position) in arena.positions.iter() {
            if let Position::State(state) = position
                && solution.winners[vertex.index()] == Some(Player::Even)
                && let Some(winning_move) = winning_move(arena, solution, vertex)
            {
                self.strategy.insert(state, winning_move);
                self.tableau.memory_words += 10;
                self.known[state.set].verdict = Verdict::Satisfiable(state.traces);
            }
        }
    }

    /// In `solution`, Odd does not win by reaching the frontier.
    pub(super) fn record_losses(&mut self, arena: &Arena, solution: &Solution) {
        for (vertex, &position) in arena.positions.iter() {
            if let Position::State(state) = position
                && solution.winners[vertex.index()] == Some(Player::Odd)
            {
                self.known[state.set].verdict = Verdict::Unsatisfiable;
            }
        }
    }

    /// The states that Even's strategy reaches from `start`, whose set is satisfiable.
    pub(super) fn model(&self, start: State) -> Structure {
        let mut model = Structure::default();
        let mut states = Reachable::<State, StateId>::starting_at(self.with_winning_move(start));
        while let Some((_, state)) = states.next_to_expand() {
            let WinningMove { index, successors } = &self.strategy[&state];
            let saturated = &self.known[state.set].expansion.found[*index as usize];
            let truths = saturated.literals.iter().filter_map(|&literal| {
                match self.tableau.automaton.nodes[literal] {
                    Node::Literal(proposition, true) => Some(proposition),
                    _ => None,
                }
            });
            let edges = successors.iter().map(|&(label, target)| Edge {
                label,
                state: states.number(self.with_winning_move(target)),
            });
            model.push_state(truths, edges);
        }
        model
    }

    /// A state with the same set for which a winning move is known.
    ///
    /// A state has none if its round stopped there, because an earlier round had won its set. The play
    /// then switches to the strategy of that earlier round. That can happen only finitely often, so
    /// it does not change who wins.
    fn with_winning_move(&self, state: State) -> State {
        match self.known[state.set].verdict {
            Verdict::Satisfiable(traces) if !self.strategy.contains_key(&state) => {
                State { traces, ..state }
            }
            _ => state,
        }
    }
}

/// The move that the solution makes at the vertex of a state that Even wins. `None` if that does not
/// lead to one of the state's own moves.
fn winning_move(arena: &Arena, solution: &Solution, vertex: VertexId) -> Option<WinningMove> {
    let position = |vertex: VertexId| *arena.positions.key(vertex);
    let chosen = solution.moves[vertex.index()];
    let Position::Move { index, .. } = position(chosen) else { return None };

    let mut successors = Vec::new();
    for &next in &arena.game.successors[chosen] {
        // Where an obligation can be met by several steps, Even has a vertex to choose one.
        let step = match position(next) {
            Position::Obligation { .. } => solution.moves[next.index()],
            _ => next,
        };
        if let Position::Step { label, arrival } = position(step) {
            successors.push((label, arrival.state));
        }
    }
    Some(WinningMove { index, successors: successors.into() })
}
