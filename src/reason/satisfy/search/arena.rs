//! The part of the satisfiability game that one round solves, built breadth first.

use super::moves::ObligationId;
use super::{Search, Verdict};
use crate::base::budget::Meter;
use crate::base::collections::Reachable;
use crate::base::text::Error;
use crate::game::{Game, Player, VertexId};
use crate::model::LabelId;
use crate::reason::satisfy::tableau::{Arrival, State, StepId, Tableau, TraceStateId};

const POSITIONS_BETWEEN_REPORTS: usize = 1 << 14;

/// The first vertices of every arena. Each has one edge, to itself.
const SINKS: [Position; 3] = [Position::Won, Position::Lost, Position::Frontier];
const FRONTIER: VertexId = VertexId::new(2);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Position {
    Won,
    Lost,
    /// It stands for all the states and moves that this round leaves out.
    Frontier,
    /// Even picks a move.
    State(State),
    /// Odd picks an obligation of the move with this index among those of the state's set.
    Move {
        state: State,
        index: u32,
    },
    /// Even picks one of the obligation's steps.
    Obligation {
        traces: TraceStateId,
        obligation: ObligationId,
    },
    /// A step has been taken, and its priority is seen.
    Step {
        label: LabelId,
        arrival: Arrival,
    },
}

impl Position {
    fn owner(self) -> Player {
        match self {
            Position::Move { .. } => Player::Odd,
            _ => Player::Even,
        }
    }

    fn priority(self) -> u32 {
        match self {
            Position::Lost | Position::Frontier => 1,
            Position::Step { arrival, .. } => arrival.priority,
            _ => 0,
        }
    }
}

/// How much of the game a round builds.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub states: usize,
    pub moves_per_state: usize,
}

pub(super) struct Arena {
    /// At first, Even loses at the frontier.
    pub game: Game,
    pub positions: Reachable<Position, VertexId>,
    /// Whether the bound on the states was reached.
    pub has_used_all_states: bool,
}

impl Arena {
    /// If not, the arena is the whole game.
    pub fn reaches_frontier(&self) -> bool {
        self.game.successors.items()[SINKS.len()..].contains(&FRONTIER)
    }

    pub fn let_even_win_frontier(&mut self) {
        self.game.priorities[FRONTIER.index()] = 0;
    }
}

impl Search<'_> {
    pub(super) fn build_arena(
        &mut self,
        start: State,
        bounds: Bounds,
        meter: &mut Meter,
    ) -> Result<Arena, Error> {
        let mut game = Game::empty();
        let mut positions = Reachable::<Position, VertexId>::default();
        for sink in SINKS {
            positions.number(sink);
        }
        positions.number(Position::State(start));

        let mut remaining = bounds;
        let mut successors = Vec::new();
        while let Some((_, position)) = positions.next_to_expand() {
            self.add_successors(position, &mut remaining, &mut successors, meter)?;
            meter.spend(8 + 4 * successors.len())?;
            let targets = successors.drain(..).map(|next| positions.number(next));
            game.push(position.priority().into(), position.owner(), targets);

            let words = self.tableau.memory_words + game.successors.items().len();
            meter.budget().check_positions(positions.len(), words)?;
            if positions.expanded_count().is_multiple_of(POSITIONS_BETWEEN_REPORTS) {
                meter.budget().report("deciding", positions.len() as u64, None);
            }
        }
        Ok(Arena { game, positions, has_used_all_states: remaining.states == 0 })
    }

    /// Fills the empty list `successors`. A state that gets its moves is counted off `remaining`.
    fn add_successors(
        &mut self,
        position: Position,
        remaining: &mut Bounds,
        successors: &mut Vec<Position>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        match position {
            Position::Won | Position::Lost | Position::Frontier => successors.push(position),
            Position::State(_) if remaining.states == 0 => successors.push(Position::Frontier),
            Position::State(state) => {
                remaining.states -= 1;
                self.add_moves(state, remaining.moves_per_state, successors, meter)?;
            }
            Position::Move { state: State { set, traces }, index } => {
                for &obligation in &self.known[set].obligations[index as usize] {
                    // Most obligations leave Even no choice, and need no vertex of their own.
                    successors.push(match *self.obligations[obligation] {
                        [only] => take_step(&mut self.tableau, traces, only, meter)?,
                        _ => Position::Obligation { traces, obligation },
                    });
                }
            }
            Position::Obligation { traces, obligation } => {
                for &step in &self.obligations[obligation] {
                    successors.push(take_step(&mut self.tableau, traces, step, meter)?);
                }
            }
            Position::Step { arrival: Arrival { state, .. }, .. } => {
                successors.push(match self.known[state.set].verdict {
                    Verdict::Open => Position::State(state),
                    Verdict::Satisfiable(_) => Position::Won,
                    Verdict::Unsatisfiable => Position::Lost,
                });
            }
        }
        Ok(())
    }

    /// Adds up to `limit` moves that are not known to lose, and the frontier if there may be more.
    fn add_moves(
        &mut self,
        state: State,
        limit: usize,
        successors: &mut Vec<Position>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut index = 0;
        while successors.len() < limit {
            if !self.has_move(state.set, index, meter)? {
                return Ok(());
            }
            if self.is_viable(state.set, index, meter)? {
                successors.push(Position::Move { state, index: index as u32 });
            }
            index += 1;
        }
        let expansion = &self.known[state.set].expansion;
        if index < expansion.found.len() || !expansion.is_complete() {
            successors.push(Position::Frontier);
        }
        Ok(())
    }
}

fn take_step(
    tableau: &mut Tableau,
    traces: TraceStateId,
    step: StepId,
    meter: &mut Meter,
) -> Result<Position, Error> {
    let arrival = tableau.follow(traces, step, meter)?;
    Ok(Position::Step { label: tableau.steps[step].label, arrival })
}
