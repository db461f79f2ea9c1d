//! The winning strategy of a refuter: the player who shows that two formulas have no common model.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::Error;
use crate::game::{GeneralizedParityGame, VertexId};

/// It is odd, because the refuter wins where a formula loses, and it lifts every priority above the
/// neutral one.
pub(super) const PRIORITY_SHIFT: u32 = 3;

/// The priority in the game that stands for this priority of a formula. The refuter is Even.
pub(crate) fn refuter_priority(priority: u32) -> u32 {
    priority + PRIORITY_SHIFT
}

/// The plays that the strategy allows, as a graph with vertices of its own.
#[derive(Debug)]
pub(crate) struct Strategy {
    pub graph: Adjacency<VertexId>,
    /// For each vertex, the one of the game that it stands for.
    pub game_vertex: IdVec<VertexId, VertexId>,
    /// For each vertex, its priority in each of the two conditions.
    pub(super) priorities: IdVec<VertexId, [u32; 2]>,
}

impl Strategy {
    pub const INITIAL: VertexId = VertexId::new(0);

    /// Solves the game. If Even wins from its initial vertex, this is her strategy, which has been
    /// checked apart from the solver.
    pub fn winning(
        game: &GeneralizedParityGame,
        meter: &mut Meter,
    ) -> Result<Option<Strategy>, Error> {
        let winnings = game.solve(meter)?;
        let Some((graph, vertices)) = game.strategy(&winnings, meter)? else { return Ok(None) };
        let priorities = vertices.iter().map(|vertex| game.priorities[vertex.index()]).collect();
        Ok(Some(Strategy { graph, game_vertex: vertices.into(), priorities }))
    }
}
