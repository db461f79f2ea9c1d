//! Checks a solution without solving: each region is closed under its winner's strategy and the
//! loser's every move, and no cycle of those moves favours the loser.
//!
//! So that one mistake cannot both make and pass a wrong solution, nothing here is shared with
//! the solvers: no attractor, no compressed priorities, and not even their component search.
//! Time is O(m log d) for m edges and d priorities.

mod cycles;
mod flaw;

pub use flaw::Flaw;

use std::collections::VecDeque;

use super::solution::Origin;
use super::{Game, NO_MOVE, Parity, Player, Solution, VertexId};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::IdVec;
use crate::base::text::{Diagnostic, Error};
use cycles::{Link, find_bad_link};

impl Solution<'_> {
    /// Fails unless both regions and both strategies are right.
    ///
    /// A flaw is an error of kind [`Input`](crate::ErrorKind::Input) in a solution that was
    /// [read](Self::read), and [`Internal`](crate::ErrorKind::Internal) in one that munu has found.
    pub fn certify(&self, budget: &Budget) -> Result<(), Error> {
        let Some(flaw) = self.verify(budget)? else { return Ok(()) };
        let message = format!("the solution is wrong: {flaw}");
        Err(match self.origin {
            Origin::File => Error::input(Diagnostic::new(message)),
            Origin::Munu => Error::internal(&message),
        })
    }

    /// The first flaw, or `None` if both regions and both strategies are right.
    ///
    /// A flaw is no error here, so `verify(..)?` alone accepts a wrong solution. To stop at one, use
    /// [`Self::certify`].
    pub fn verify(&self, budget: &Budget) -> Result<Option<Flaw>, Error> {
        budget.report("verifying", 0, None);
        let game = self.game();
        let mut winners = Vec::with_capacity(self.winners.len());
        for vertex in game.indices() {
            match self.winner_at(vertex) {
                Some(winner) => winners.push(winner),
                None => return Ok(Some(Flaw::Unsolved { vertex: game.id(vertex) })),
            }
        }
        let verifier = Verifier { game, winners: winners.into(), moves: &self.moves };
        for vertex in game.indices() {
            if let Some(flaw) = verifier.local_flaw(vertex) {
                return Ok(Some(flaw));
            }
        }
        verifier.losing_cycle(&mut Meter::new(budget))
    }
}

/// A solution in which every vertex has a winner.
struct Verifier<'a> {
    game: &'a Game,
    winners: IdVec<VertexId, Player>,
    moves: &'a [VertexId],
}

impl Verifier<'_> {
    fn owner_wins(&self, vertex: VertexId) -> bool {
        self.winners[vertex] == self.game.owner_at(vertex)
    }

    /// The moves that a play can make at `vertex`, if its winner keeps to the strategy.
    fn allowed(&self, vertex: VertexId) -> &[VertexId] {
        if self.owner_wins(vertex) {
            std::slice::from_ref(&self.moves[vertex.index()])
        } else {
            &self.game.successors[vertex]
        }
    }

    /// A move at `source` that is missing, is no edge, or leaves the region.
    fn local_flaw(&self, source: VertexId) -> Option<Flaw> {
        let vertex = self.game.id(source);
        let winner = self.winners[source];
        if self.owner_wins(source) {
            let chosen = self.moves[source.index()];
            if chosen == NO_MOVE {
                return Some(Flaw::MissingMove { vertex, winner });
            }
            if !self.game.successors[source].contains(&chosen) {
                return Some(Flaw::IllegalMove { vertex, winner });
            }
        }
        let outside =
            self.allowed(source).iter().find(|&&target| self.winners[target] != winner)?;
        let successor = self.game.id(*outside);
        if self.owner_wins(source) {
            Some(Flaw::StrategyLeaves { vertex, successor, winner })
        } else {
            Some(Flaw::OpponentLeaves { vertex, successor, winner })
        }
    }

    /// A cycle of allowed moves that the loser of its region wins. There must be no local flaw.
    fn losing_cycle(&self, meter: &mut Meter) -> Result<Option<Flaw>, Error> {
        let game = self.game;
        let mut links = Vec::new();
        for source in game.indices() {
            links.extend(self.allowed(source).iter().map(|&target| Link::new(source, target)));
        }
        let is_bad = |vertex| Player::favoured_by(game.priority_at(vertex)) != self.winners[vertex];
        let Some(top) = find_bad_link(links, &game.priorities, is_bad, meter)? else {
            return Ok(None);
        };
        let cycle = self.shortest_cycle(top).into_iter().map(|vertex| game.id(vertex)).collect();
        let priority = game.as_given(game.priority_at(top));
        let winner = self.winners[top];
        Ok(Some(match game.parity() {
            Parity::Max => Flaw::LosingCycle { cycle, priority, winner },
            Parity::Min => Flaw::LosingMinParityCycle { cycle, priority, winner },
        }))
    }

    /// A shortest allowed cycle from `top` on, with no higher priority on it. There must be one.
    fn shortest_cycle(&self, top: VertexId) -> Vec<VertexId> {
        let ceiling = self.game.priority_at(top);
        let mut parents = IdVec::filled(None, self.winners.len());
        let mut queue = VecDeque::from([top]);
        while parents[top].is_none()
            && let Some(vertex) = queue.pop_front()
        {
            for &target in self.allowed(vertex) {
                if self.game.priority_at(target) <= ceiling && parents[target].is_none() {
                    parents[target] = Some(vertex);
                    queue.push_back(target);
                }
            }
        }
        let mut cycle = Vec::new();
        let mut current = top;
        while let Some(parent) = parents[current] {
            cycle.push(parent);
            if parent == top {
                break;
            }
            current = parent;
        }
        cycle.reverse();
        cycle
    }
}

#[cfg(test)]
mod tests {
    use crate::base::budget::Budget;
    use crate::base::text::ErrorKind;
    use crate::game::{GameBuilder, Player, Solver};

    #[test]
    fn a_flaw_in_a_solvers_solution_is_an_internal_error() {
        let game = GameBuilder::new().vertex(0, Player::Even, 2).edge(0, 0).build().unwrap();
        let budget = Budget::new();
        let mut solution = game.solve(Solver::Auto, &budget).unwrap();
        solution.winners[0] = Some(Player::Odd);
        assert_eq!(solution.certify(&budget).unwrap_err().kind(), ErrorKind::Internal);
    }
}
