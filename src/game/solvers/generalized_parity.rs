//! Games with two parity conditions, of which Even needs only one. Even has positional strategies.
//!
//! Zielonka's recursion, component by component. If one condition's highest priority is even, it goes
//! on as for parity. If both are odd, Odd must see both for ever, so Even wins wherever Odd can be kept
//! from one of them. The time is polynomial for a fixed number of priorities.
//! Source: Chatterjee, Henzinger and Piterman, "Generalized parity games", 2007.

use super::explicit_arena::Board;
use super::subgame::Subgame;
use super::{Game, Player, Regions, Strategies};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Interner, ids};
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::{Diagnostic, Error};
use crate::game::VertexId;

/// The lowest priority, for a vertex that is nothing to a condition.
pub(crate) const NEUTRAL: u32 = 1;
/// The recursion is on the call stack.
const MAX_LEVELS: u32 = 1000;

/// No vertex is its own successor, and vertex 0 is the initial one.
pub(crate) struct Biparity {
    game: Game,
    pub priorities: Vec<[u32; 2]>,
}

/// What Even wins, and how.
pub(crate) struct Winnings {
    pub is_won: Vec<bool>,
    moves: Vec<VertexId>,
}

impl Biparity {
    pub fn new() -> Self {
        Biparity { game: Game::empty(), priorities: Vec::new() }
    }

    pub fn push(
        &mut self,
        priorities: [u32; 2],
        owner: Player,
        successors: impl IntoIterator<Item = VertexId>,
    ) {
        self.game.push(0, owner, successors);
        self.priorities.push(priorities);
    }

    pub fn edge_count(&self) -> usize {
        self.game.successors.items().len()
    }

    pub fn solve(&self, meter: &mut Meter) -> Result<Winnings, Error> {
        meter.budget().report("solving", 0, None);
        let board = Board::new(&self.game, meter.budget());
        let mut regions = Regions::new(board.vertex_bound(), Strategies::Record);
        let components =
            ComponentSearch::default().components(&board, self.game.indices(), |_| true, meter)?;
        regions.hide_all_open();
        let mut subgame = Subgame::new(&board, &mut regions);
        for component in components.rows() {
            subgame.enter_component(component, 0, meter)?;
            let (rest, regions) = (std::mem::take(&mut subgame.order), &mut *subgame.regions);
            regions.hide(&rest);
            let [even, odd] =
                Recursion { game: self, board: &board, regions, meter }.solve(rest, 0)?;
            even.into_iter().for_each(|vertex| regions.claim(vertex, Player::Even));
            odd.into_iter().for_each(|vertex| regions.claim(vertex, Player::Odd));
        }
        let is_won = self
            .game
            .indices()
            .map(|vertex| regions.winner(vertex) == Some(Player::Even))
            .collect();
        Ok(Winnings { is_won, moves: regions.into_moves() })
    }

    /// The plays that Even's strategy allows from the initial vertex: a graph that starts at 0, and for
    /// each of its vertices the one of the game. `None` if Even loses there. The strategy is checked.
    pub fn strategy(
        &self,
        winnings: &Winnings,
        meter: &mut Meter,
    ) -> Result<Option<(Adjacency<VertexId>, Vec<VertexId>)>, Error> {
        if !winnings.is_won[0] {
            return Ok(None);
        }
        let (mut reached, mut graph, mut is_legal) =
            (Interner::default(), Adjacency::default(), true);
        reached.add(VertexId::new(0));
        while let Some(&vertex) = reached.get(graph.row_count()) {
            let mut targets = &self.game.successors[vertex];
            meter.spend(1 + targets.len())?;
            if self.game.owner_at(vertex) == Player::Even {
                is_legal &= targets.contains(&winnings.moves[vertex.index()]);
                targets = std::slice::from_ref(&winnings.moves[vertex.index()]);
            }
            graph.push_row(targets.iter().map(|&target| reached.add(target).cast()));
        }
        let vertices = Vec::from_iter(reached.iter().map(|(_, &vertex)| vertex));
        if is_legal
            && !has_a_lost_cycle(
                &graph,
                |vertex| self.priorities[vertices[vertex.index()].index()],
                meter,
            )?
        {
            return Ok(Some((graph, vertices)));
        }
        Err(Error::internal("the strategy has failed its check"))
    }
}

/// A component with two odd maxima has such a cycle. In any other, the even maximum is on none.
fn has_a_lost_cycle(
    graph: &Adjacency<VertexId>,
    priorities: impl Fn(VertexId) -> [u32; 2],
    meter: &mut Meter,
) -> Result<bool, Error> {
    let (mut search, mut is_inside) = (ComponentSearch::default(), vec![true; graph.row_count()]);
    loop {
        let components = search.components(
            graph,
            ids(graph.row_count()),
            |vertex| is_inside[vertex.index()],
            meter,
        )?;
        if components.row_count() == 0 {
            return Ok(false);
        }
        for members in components.rows() {
            let highest = maxima(members.iter().map(|&vertex| priorities(vertex)));
            let good = (0..2).find(|&side| highest[side] % 2 == 0);
            match good {
                _ if !graph.is_cyclic(members) => is_inside[members[0].index()] = false,
                None => return Ok(true),
                Some(side) => members.iter().for_each(|&vertex| {
                    is_inside[vertex.index()] = priorities(vertex)[side] < highest[side]
                }),
            }
        }
    }
}

pub(crate) fn maxima(priorities: impl Iterator<Item = [u32; 2]>) -> [u32; 2] {
    priorities.fold([NEUTRAL; 2], |highest, own| [highest[0].max(own[0]), highest[1].max(own[1])])
}

/// Between its calls, all that is undecided is hidden.
struct Recursion<'a, 'm> {
    game: &'a Biparity,
    board: &'a Board<'a>,
    regions: &'a mut Regions,
    meter: &'a mut Meter<'m>,
}

impl Recursion<'_, '_> {
    /// The regions of Even and of Odd in a subgame without dead ends.
    fn solve(&mut self, mut rest: Vec<VertexId>, level: u32) -> Result<[Vec<VertexId>; 2], Error> {
        if level == MAX_LEVELS {
            return Err(Error::limit(Diagnostic::new(format!(
                "the two properties alternate more than {MAX_LEVELS} times together"
            ))));
        }
        let (mut won, priorities) = ([Vec::new(), Vec::new()], &self.game.priorities);
        'again: while !rest.is_empty() {
            let highest = maxima(rest.iter().map(|&vertex| priorities[vertex.index()]));
            let (player, sides) = match (0..2).find(|&side| highest[side] % 2 == 0) {
                Some(side) => (Player::Even, side..side + 1),
                None => (Player::Odd, 0..2),
            };
            let opponent = player.opponent();
            for side in sides {
                let is_head = |vertex: &VertexId| priorities[vertex.index()][side] == highest[side];
                let heads = Vec::from_iter(rest.iter().copied().filter(is_head));
                let below = self.attract(&rest, player, &heads, true)?.1;
                let lost = std::mem::take(&mut self.solve(below, level + 1)?[opponent as usize]);
                if !lost.is_empty() {
                    let (attracted, others) = self.attract(&rest, opponent, &lost, false)?;
                    won[opponent as usize].extend(attracted);
                    rest = others;
                    continue 'again;
                }
            }
            won[player as usize].append(&mut rest);
        }
        Ok(won)
    }

    /// Splits a subgame into the attractor of `goal` and the rest. From heads, any move in it will do.
    fn attract(
        &mut self,
        subgame: &[VertexId],
        player: Player,
        goal: &[VertexId],
        are_heads: bool,
    ) -> Result<(Vec<VertexId>, Vec<VertexId>), Error> {
        let (start, regions) = (self.regions.trail().len(), &mut *self.regions);
        self.meter.spend(subgame.len())?;
        regions.open(subgame);
        for &vertex in goal {
            if are_heads
                && let Some(target) =
                    self.board.first_successor(vertex, |target| regions.is_in_play(target))
            {
                regions.choose(vertex, target);
            }
            regions.claim(vertex, player);
        }
        regions.attract(self.board, self.meter, |regions| {
            regions.trail().len() == start + subgame.len()
        })?;
        let rest =
            Vec::from_iter(subgame.iter().copied().filter(|&vertex| regions.is_open(vertex)));
        let attracted = regions.trail()[start..].to_vec();
        regions.hide_from(start);
        regions.hide(&rest);
        Ok((attracted, rest))
    }
}
