//! A winning strategy, cut down to the positions that can come up when the winner follows it.

use std::iter::successors;

use super::search::{Choices, no_winning_strategy, search};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdRange, IdVec, Reachable};
use crate::base::text::Error;
use crate::check::local::{Arena, ExplicitGame, Move, Position, Vertices};
use crate::game::{Player, VertexId};
use crate::model::{Edge, StateId};

pub(super) struct Strategy {
    pub winner: Player,
    pub positions: IdVec<VertexId, Position>,
    /// One move where the winner is to move, and all of them where the loser is.
    pub arcs: Adjacency<VertexId, Arc>,
}

/// A move, with the vertex of the strategy that it leads to.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub by: Move,
    pub to: VertexId,
}

impl Strategy {
    /// The vertex of the whole property in the initial state.
    pub const ROOT: VertexId = VertexId::new(0);

    /// Reaches a limit once the loser has been found to have more than `max_branchings` choices.
    pub fn find(
        arena: Arena,
        winner: Player,
        max_branchings: u64,
        meter: &mut Meter,
    ) -> Result<Strategy, Error> {
        meter.budget().report("explaining", 0, None);
        let roots = IdRange::only(arena.model.initial);
        let mut explicit = ExplicitGame::new(arena, roots);
        let choices = search(&mut explicit, winner, max_branchings, meter)?;
        Strategy::following(&choices, explicit, winner, meter)
    }

    fn following(
        choices: &Choices,
        explicit: ExplicitGame,
        winner: Player,
        meter: &mut Meter,
    ) -> Result<Strategy, Error> {
        let ExplicitGame { mut arena, vertices, .. } = explicit;
        let mut reached = Reachable::<_, VertexId>::starting_at(vertices.position(Vertices::ROOT));
        let mut arcs = Adjacency::default();
        let mut moves = Vec::new();
        while let Some((_, position)) = reached.next_to_expand() {
            if let Position::Pair(id, state) = position {
                arena.for_each_move(id, state, meter, |next| moves.push(next))?;
                if arena.problem.equations[id].owner == winner {
                    let chosen = vertices.find(position).and_then(|vertex| choices.at(vertex));
                    let target = vertices.position(chosen.ok_or_else(no_winning_strategy)?);
                    let best = shortest_move_to(target, &moves).ok_or_else(no_winning_strategy)?;
                    moves.clear();
                    moves.push(best);
                }
            }
            meter.spend(1 + moves.len())?;
            arcs.push_row(moves.drain(..).map(|by| Arc { by, to: reached.number(by.target) }));
        }
        Ok(Strategy { winner, positions: reached.keys().copied().collect(), arcs })
    }

    /// The only move of a vertex, if that stays in its state.
    pub fn forced_move(&self, vertex: VertexId) -> Option<VertexId> {
        match self.arcs[vertex] {
            [Arc { by: Move { label: None, target: Position::Pair(..), .. }, to }] => Some(to),
            _ => None,
        }
    }

    /// The vertices of a shortest way without a transition, from its end back to its start.
    pub fn way_in_state(&self, start: VertexId, end: VertexId) -> Vec<VertexId> {
        let mut reached = Reachable::<_, u32>::starting_at(start);
        let mut parents = vec![0];
        while let Some((place, vertex)) = reached.next_to_expand()
            && vertex != end
        {
            for arc in self.arcs[vertex].iter().filter(|arc| arc.by.label.is_none()) {
                reached.number(arc.to);
                parents.resize(reached.len(), place);
            }
        }
        let places =
            successors(reached.find(&end), |&place| (place > 0).then(|| parents[place as usize]));
        places.map(|place| *reached.key(place)).collect()
    }

    /// The transition of each move that takes one, with its source.
    pub fn transitions(&self) -> impl Iterator<Item = (StateId, Edge)> {
        self.arcs.entries().filter_map(|(vertex, &arc)| self.transition(vertex, arc))
    }

    pub fn transition(&self, vertex: VertexId, arc: Arc) -> Option<(StateId, Edge)> {
        match (self.positions[vertex], arc.by.target, arc.by.label) {
            (Position::Pair(_, source), Position::Pair(_, state), Some(label)) => {
                Some((source, Edge { label, state }))
            }
            _ => None,
        }
    }
}

/// A transition back to the same state is a longer way than staying there.
fn shortest_move_to(target: Position, moves: &[Move]) -> Option<Move> {
    let candidates = moves.iter().copied().filter(|candidate| candidate.target == target);
    candidates.min_by_key(|candidate| candidate.label.is_some())
}
