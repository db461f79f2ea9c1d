//! Emptiness: finds a word that an alternating automaton accepts, as a lasso of its Büchi automaton.
//!
//! The Büchi automaton is built in stages that grow geometrically, and searched after each. So the
//! searches add a constant factor, and a word near the initial state is found early.

use super::subsets::SubsetConstruction;
use super::{Buchi, MARKED};
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::game::{Game, Player, VertexId};
use crate::logic::omega::alphabet::{Guard, Letters};
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::table::{EdgeId, INITIAL, Table};

/// The first stage has this many states, and each further one four times as many.
const STATES_IN_FIRST_STAGE: usize = 16;

/// The words that have a letter of each guard in turn, where the guards after the stem repeat for ever.
pub(crate) struct Lasso {
    pub guards: Vec<Guard>,
    pub stem_length: usize,
}

/// Words that are accepted, if there are any.
pub(crate) fn find_word(
    automaton: &Alternating,
    letters: &mut Letters,
) -> Result<Option<Lasso>, Error> {
    let mut construction = SubsetConstruction::new(automaton);
    let mut state_count = STATES_IN_FIRST_STAGE;
    loop {
        construction.expand_up_to(state_count, letters)?;
        let buchi = construction.automaton().into_buchi(letters)?;
        let lasso = buchi.accepting_lasso(letters)?;
        if lasso.is_some() || construction.is_complete() {
            return Ok(lasso);
        }
        state_count *= 4;
    }
}

impl Buchi {
    /// A short accepting lasso, if there is one. The automaton must be trimmed.
    fn accepting_lasso(&self, letters: &mut Letters) -> Result<Option<Lasso>, Error> {
        if self.table[INITIAL].is_empty() {
            return Ok(None);
        }
        let table = self.degeneralized(letters)?.table;
        // After trimming, every marked edge is on a cycle, so the first one that the search tries will do.
        let next_vertex = one_player_game(&table)
            .short_lasso(Player::Even, |_| true, &mut letters.meter)?
            .ok_or_else(|| Error::internal("a trimmed Büchi automaton has no accepting lasso"))?;

        let mut guards = Vec::new();
        let mut position_of = IdVec::filled(None, table.row_count());
        let mut state = INITIAL;
        loop {
            if let Some(stem_length) = position_of[state] {
                return Ok(Some(Lasso { guards, stem_length }));
            }
            position_of[state] = Some(guards.len());
            let edge_vertex = next_vertex[&state.cast()];
            let edge = table.edge(EdgeId::new(edge_vertex.index() - table.row_count()));
            guards.push(edge.guard);
            state = edge.target;
        }
    }
}

/// The game in which Even picks a run of a table with one mark. Its vertices are the states, and then
/// the edges.
fn one_player_game(table: &Table) -> Game {
    let vertex_of = |edge: EdgeId| VertexId::new(table.row_count() + edge.index());
    let mut game = Game::empty();
    for state in table.row_ids() {
        game.push(1, Player::Even, table.edge_ids_from(state).map(vertex_of));
    }
    for edge in table.items() {
        let priority = if edge.colour == MARKED { 2 } else { 1 };
        game.push(priority, Player::Even, [edge.target.cast()]);
    }
    game
}
