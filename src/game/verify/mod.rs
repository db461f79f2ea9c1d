//! Checks a solution without solving: each region is closed under its winner's strategy and the
//! loser's every move, and no cycle of those moves favours the loser.
//!
//! So that one mistake cannot both make and pass a wrong solution, nothing here is shared with
//! the solvers: no attractor, no compressed priorities, and not even their component search.
//! Time is O(m log d) for m edges and d priorities.

mod cycles;

use std::collections::VecDeque;
use std::fmt;

use super::{NO_MOVE, Player, Solution};
use crate::base::budget::{Budget, Meter};
use crate::base::text::Error;
use crate::game::VertexId;
use cycles::{Link, find_bad_link};

/// Why a [`Solution`] is wrong. Vertices go by their ids, and `winner` is who is said to win.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Flaw {
    /// `vertex` is in neither region.
    Unsolved { vertex: u64 },
    /// `winner` owns `vertex`, and is given no move there.
    MissingMove { vertex: u64, winner: Player },
    /// `winner` owns `vertex`, and is given a move that the game does not have.
    IllegalMove { vertex: u64, winner: Player },
    /// The strategy of `winner` leaves the region, from `vertex` to `successor`.
    StrategyLeaves { vertex: u64, successor: u64, winner: Player },
    /// The opponent of `winner` can leave the region, from `vertex` to `successor`.
    OpponentLeaves { vertex: u64, successor: u64, winner: Player },
    /// The strategy of `winner` allows `cycle`, whose first vertex has its largest `priority`.
    LosingCycle { cycle: Vec<u64>, priority: u64, winner: Player },
}

impl Flaw {
    /// The vertex at which the solution goes wrong.
    pub fn vertex(&self) -> u64 {
        match *self {
            Flaw::Unsolved { vertex }
            | Flaw::MissingMove { vertex, .. }
            | Flaw::IllegalMove { vertex, .. }
            | Flaw::StrategyLeaves { vertex, .. }
            | Flaw::OpponentLeaves { vertex, .. } => vertex,
            Flaw::LosingCycle { ref cycle, .. } => cycle.first().copied().unwrap_or_default(),
        }
    }
}

/// The vertices of a cycle that its message shows.
const MAX_SHOWN: usize = 1000;

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::Unsolved { vertex } => write!(f, "vertex {vertex} is given no winner"),
            Flaw::MissingMove { vertex, winner } => {
                write!(f, "vertex {vertex} is given to its owner, {winner}, but without a move")
            }
            Flaw::IllegalMove { vertex, winner } => {
                write!(f, "{winner}'s move at vertex {vertex} is no edge of the game")
            }
            Flaw::StrategyLeaves { vertex, successor, winner } => {
                write!(
                    f,
                    "vertex {vertex} leaves {winner}'s region: {winner}'s own strategy moves to {successor}"
                )
            }
            Flaw::OpponentLeaves { vertex, successor, winner } => {
                write!(
                    f,
                    "vertex {vertex} leaves {winner}'s region: {} can move to {successor}",
                    winner.opponent()
                )
            }
            Flaw::LosingCycle { cycle, priority, winner } => {
                write!(
                    f,
                    "{} wins a cycle in {winner}'s region, with largest priority {priority}: ",
                    winner.opponent()
                )?;
                cycle.iter().take(MAX_SHOWN).try_for_each(|vertex| write!(f, "{vertex} -> "))?;
                if cycle.len() > MAX_SHOWN {
                    write!(f, "({} more) -> ", cycle.len() - MAX_SHOWN)?;
                }
                write!(f, "{}", self.vertex())
            }
        }
    }
}

impl Solution<'_> {
    /// The first flaw, or `None` if both regions and both strategies are right.
    pub fn verify(&self, budget: &Budget) -> Result<Option<Flaw>, Error> {
        budget.report("verifying", 0, None);
        let game = self.game;
        let mut winners = Vec::with_capacity(self.winners.len());
        for vertex in game.indices() {
            let Some(winner) = self.winners[vertex.index()] else {
                return Ok(Some(Flaw::Unsolved { vertex: game.id(vertex) }));
            };
            winners.push(winner);
        }
        if let Some(flaw) = game.indices().find_map(|vertex| self.local_flaw(vertex, &winners)) {
            return Ok(Some(flaw));
        }
        let links = game.indices().flat_map(|origin| {
            self.allowed(origin).iter().map(move |&to| Link {
                from: origin.to_u32(),
                to: to.to_u32(),
                origin,
            })
        });
        let is_bad = |vertex: VertexId| {
            Player::favoured_by(game.priorities[vertex.index()]) != winners[vertex.index()]
        };
        let found =
            find_bad_link(links.collect(), &game.priorities, is_bad, &mut Meter::new(budget))?;
        Ok(found.map(|top| Flaw::LosingCycle {
            cycle: self.shortest_cycle(top),
            priority: game.priorities[top.index()],
            winner: winners[top.index()],
        }))
    }

    /// The moves that a play can make at `vertex`, if its winner keeps to the strategy.
    fn allowed(&self, vertex: VertexId) -> &[VertexId] {
        match self.winners[vertex.index()] == Some(self.game.owner_at(vertex)) {
            true => std::slice::from_ref(&self.moves[vertex.index()]),
            false => &self.game.successors[vertex],
        }
    }

    fn local_flaw(&self, at: VertexId, winners: &[Player]) -> Option<Flaw> {
        let (game, winner) = (self.game, winners[at.index()]);
        let (vertex, is_winners, chosen) =
            (game.id(at), game.owner_at(at) == winner, self.moves[at.index()]);
        if is_winners && chosen == NO_MOVE {
            return Some(Flaw::MissingMove { vertex, winner });
        }
        if is_winners && !game.successors[at].contains(&chosen) {
            return Some(Flaw::IllegalMove { vertex, winner });
        }
        let successor =
            game.id(*self.allowed(at).iter().find(|&&target| winners[target.index()] != winner)?);
        Some(match is_winners {
            true => Flaw::StrategyLeaves { vertex, successor, winner },
            false => Flaw::OpponentLeaves { vertex, successor, winner },
        })
    }

    /// A shortest allowed cycle through `top` with no higher priority on it. There must be one.
    fn shortest_cycle(&self, top: VertexId) -> Vec<u64> {
        let priorities = &self.game.priorities;
        let mut reached_from = vec![None; priorities.len()];
        let mut queue = VecDeque::from([top]);
        while let Some(vertex) = queue.pop_front().filter(|_| reached_from[top.index()].is_none()) {
            for &target in self.allowed(vertex) {
                if priorities[target.index()] <= priorities[top.index()]
                    && reached_from[target.index()].is_none()
                {
                    reached_from[target.index()] = Some(vertex);
                    queue.push_back(target);
                }
            }
        }
        let back = |&vertex: &VertexId| reached_from[vertex.index()].filter(|_| vertex != top);
        let mut cycle: Vec<u64> = std::iter::successors(reached_from[top.index()], back)
            .map(|vertex| self.game.id(vertex))
            .collect();
        cycle.reverse();
        cycle
    }
}
