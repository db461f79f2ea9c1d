//! Solves the game of one block, given the positions that are won by leaving it.
//!
//! [`BlockGame::solve`] always succeeds, by the method of the plan: in linear time, unless both
//! players have choices and the fixpoints alternate. The other two ways are shortcuts.

use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, ids};
use crate::base::graph::Graph;
use crate::base::text::Error;
use crate::check::equations::Method;
use crate::check::global::demand::Demand;
use crate::check::global::product::{Product, at};
use crate::game::{
    Arena, Level, Player, Regions, Solver, Strategies, VertexId, all_decided, iterate,
    solve_parity, solve_solitaire,
};
use crate::model::StateId;

/// Nested iteration is exponential in the number of priorities.
const MAX_SWEPT_PRIORITIES: usize = 5;

pub(in crate::check) struct BlockGame<'a> {
    pub product: Product<'a>,
    pub method: Method,
    /// For each slot, the states at which its owner has a winning move out of the block.
    pub exits: Vec<BitSet<StateId>>,
    pub demands: Vec<Demand>,
}

/// The winners of the demanded positions.
pub(in crate::check) enum Solution {
    All(Player),
    WonByEven(BitSet<VertexId>),
    /// What is left open is won by this player, who wins every cycle.
    Regions(Regions, Player),
}

impl BlockGame<'_> {
    fn slots(&self) -> impl DoubleEndedIterator<Item = u32> + Clone + use<> {
        0..self.exits.len() as u32
    }

    fn owner(&self, slot: u32) -> Player {
        self.product.owner(self.product.vertex(slot, Id::new(0)))
    }

    fn wanted(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.demands.iter().zip(0..).flat_map(move |(demand, slot)| {
            demand.states(self.product.states()).map(move |state| self.product.vertex(slot, state))
        })
    }

    fn favoured_by_lowest(&self) -> Player {
        Player::favoured_by(*self.product.priorities().start())
    }

    /// If one player wins every cycle and can never get stuck, and the other has no way out.
    pub fn solve_at_once(&self) -> Option<Solution> {
        let player = self.favoured_by_lowest();
        let is_safe = |slot| match self.owner(slot) == player {
            true => self.product.can_always_move(slot),
            false => self.exits[slot as usize].len() == 0,
        };
        (self.product.priorities().count() == 1 && self.slots().all(is_safe))
            .then_some(Solution::All(player))
    }

    /// Gives up at about the cost of [`Self::solve`], so a linear method stays linear.
    pub fn solve_by_sweeps(&self, meter: &mut Meter) -> Result<Option<Solution>, Error> {
        let product = &self.product;
        if product.priorities().count() > MAX_SWEPT_PRIORITIES {
            return Ok(None);
        }
        let mut won_by_even = BitSet::empty(product.vertex_bound());
        for slot in self.slots().filter(|&slot| self.owner(slot) == Player::Even) {
            self.exits[slot as usize]
                .iter()
                .for_each(|state| won_by_even.insert(product.vertex(slot, state)));
        }
        let levels = product.priorities().rev().map(|priority| {
            let slots: Vec<u32> = self
                .slots()
                .rev()
                .filter(|&slot| product.priority(product.vertex(slot, Id::new(0))) == priority)
                .collect();
            (Player::favoured_by(priority), slots)
        });
        let levels: Vec<_> = levels.collect();
        // Tools number states as they find them, so this sweeps most successors before their source.
        let levels = levels.iter().map(|(player, slots)| {
            let vertices = ids(product.states()).rev().flat_map(move |state| {
                let open =
                    slots.iter().filter(move |&&slot| !self.exits[slot as usize].contains(state));
                open.map(move |&slot| product.vertex(slot, state))
            });
            Level { player: *player, vertices }
        });
        let passes = if self.method == Method::Parity { 12 } else { 4 };
        let last_step = meter.steps() + passes * product.size();
        let (levels, wanted) = (Vec::from_iter(levels), Some(self.wanted()));
        let is_solved = iterate(product, &levels, wanted, &mut won_by_even, last_step, meter)?;
        Ok(is_solved.then_some(Solution::WonByEven(won_by_even)))
    }

    pub fn solve(&self, meter: &mut Meter) -> Result<Solution, Error> {
        let product = &self.product;
        let strategies =
            if self.method == Method::Parity { Strategies::Record } else { Strategies::Skip };
        let mut regions = Regions::new(product.vertex_bound(), strategies);
        self.settle_ends(&mut regions, meter)?;
        let wanted = self.wanted();
        match self.method {
            Method::Solitaire(player) => {
                solve_solitaire(
                    product,
                    player,
                    product.priorities(),
                    product.vertices(),
                    wanted,
                    &mut regions,
                    meter,
                )?;
            }
            Method::Reachability(_) => regions.attract(product, meter, all_decided(wanted))?,
            Method::Direct | Method::Parity => {
                solve_parity(product, Solver::Auto, None, wanted, &mut regions, meter)?
            }
        }
        Ok(Solution::Regions(regions, self.favoured_by_lowest()))
    }

    /// Decides the positions with a winning exit, and those with no move in the block.
    fn settle_ends(&self, regions: &mut Regions, meter: &mut Meter) -> Result<(), Error> {
        let attracts =
            |player| self.method == Method::Parity || self.method == Method::Reachability(player);
        let mut give = |vertex: VertexId, winner: Player| match attracts(winner) {
            true => regions.claim(vertex, winner),
            false => regions.award(vertex, winner),
        };
        for (slot, exits) in self.slots().zip(&self.exits) {
            let (owner, base) = (self.owner(slot), self.product.vertex(slot, Id::new(0)));
            exits.iter().for_each(|state| give(at(base, state), owner));
            if attracts(owner.opponent()) && !self.product.can_always_move(slot) {
                let is_stuck = |state| {
                    !exits.contains(state)
                        && self.product.first_successor(at(base, state), |_| true).is_none()
                };
                let stuck = BitSet::from_fn(self.product.states(), self.product.threads, is_stuck);
                stuck.iter().for_each(|state| give(at(base, state), owner.opponent()));
            }
            meter.spend(self.product.states())?;
        }
        Ok(())
    }

    /// The states at which Even wins a slot.
    pub fn region(&self, solution: &Solution, slot: u32) -> BitSet<StateId> {
        let (states, base) = (self.product.states(), self.product.vertex(slot, Id::new(0)));
        match solution {
            Solution::All(Player::Odd) => BitSet::empty(states),
            Solution::All(Player::Even) => BitSet::empty(states).complement(),
            Solution::WonByEven(won) => {
                BitSet::from_fn(states, 1, |state| won.contains(at(base, state)))
            }
            Solution::Regions(regions, otherwise) => BitSet::from_fn(states, 1, |state| {
                regions.winner(at(base, state)).unwrap_or(*otherwise) == Player::Even
            }),
        }
    }
}
