//! Solves the game of one block, given the positions that are won by leaving it.
//!
//! The block's method always succeeds. It takes linear time, unless both players have choices and the
//! fixpoints alternate. Two shortcuts are tried before it.

use super::demand::Demand;
use super::product::{BlockProduct, Slot, in_state};
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, ids};
use crate::base::graph::Graph;
use crate::base::text::Error;
use crate::check::equations::Method;
use crate::game::{
    Arena, Level, Player, Regions, Solver, Strategies, VertexId, all_decided, iterate,
    solve_one_player, solve_parity,
};
use crate::model::StateId;

/// With fewer positions a block fits into the cache, and a search is as quick as fixpoint iteration.
const ITERATION_THRESHOLD: usize = 20_000;
/// Nested fixpoint iteration is exponential in the number of priorities.
const MAX_ITERATED_PRIORITIES: usize = 5;
/// The passes over the product that fixpoint iteration gets, which cost about as much as the method.
const PASSES_BEFORE_LINEAR_METHOD: u64 = 4;
const PASSES_BEFORE_PARITY_SOLVER: u64 = 12;

pub(super) struct BlockGame<'a> {
    pub product: BlockProduct<'a>,
    pub method: Method,
    /// For each slot, the states at which its owner has a winning move out of the block.
    pub exits: Vec<BitSet<StateId>>,
    /// For each slot.
    pub demands: Vec<&'a Demand>,
}

/// The winners of the demanded positions.
pub(super) enum Winners {
    Everywhere(Player),
    WonByEven(BitSet<VertexId>),
    /// The positions that the regions leave undecided are won by `otherwise`, who wins every cycle.
    Regions {
        regions: Regions,
        otherwise: Player,
    },
}

impl BlockGame<'_> {
    pub fn solve(&self, meter: &mut Meter) -> Result<Winners, Error> {
        if let Some(player) = self.trivial_winner() {
            return Ok(Winners::Everywhere(player));
        }
        if let Some(won_by_even) = self.try_fixpoint_iteration(meter)? {
            return Ok(Winners::WonByEven(won_by_even));
        }
        let regions = self.solve_by_method(meter)?;
        Ok(Winners::Regions { regions, otherwise: self.favoured_by_lowest() })
    }

    /// The states at which Even wins a slot.
    pub fn region(&self, winners: &Winners, slot: Slot) -> BitSet<StateId> {
        let states = self.product.state_count();
        let base = self.product.base(slot);
        match winners {
            Winners::Everywhere(Player::Odd) => BitSet::empty(states),
            Winners::Everywhere(Player::Even) => BitSet::empty(states).complement(),
            Winners::WonByEven(won) => {
                BitSet::from_fn(states, 1, |state| won.contains(in_state(base, state)))
            }
            Winners::Regions { regions, otherwise } => BitSet::from_fn(states, 1, |state| {
                regions.winner(in_state(base, state)).unwrap_or(*otherwise) == Player::Even
            }),
        }
    }

    fn exits_of(&self, slot: Slot) -> &BitSet<StateId> {
        &self.exits[slot as usize]
    }

    fn owner_of(&self, slot: Slot) -> Player {
        self.product.owner(self.product.base(slot))
    }

    fn favoured_by_lowest(&self) -> Player {
        Player::favoured_by(*self.product.priorities().start())
    }

    fn demanded_positions(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.product.slots().zip(&self.demands).flat_map(move |(slot, demand)| {
            let base = self.product.base(slot);
            demand.states(self.product.state_count()).map(move |state| in_state(base, state))
        })
    }

    /// A player who wins every cycle and can always move, while the opponent has no winning exit.
    fn trivial_winner(&self) -> Option<Player> {
        if self.product.priorities().count() > 1 {
            return None;
        }
        let player = self.favoured_by_lowest();
        let is_safe = |slot| {
            if self.owner_of(slot) == player {
                self.product.can_always_move(slot)
            } else {
                self.exits_of(slot).len() == 0
            }
        };
        self.product.slots().all(is_safe).then_some(player)
    }

    /// The positions that Even wins. Gives up after a fixed number of passes, so that a linear method
    /// stays linear.
    fn try_fixpoint_iteration(&self, meter: &mut Meter) -> Result<Option<BitSet<VertexId>>, Error> {
        let product = &self.product;
        let is_small = product.slots().len() * product.state_count() < ITERATION_THRESHOLD;
        if is_small || product.priorities().count() > MAX_ITERATED_PRIORITIES {
            return Ok(None);
        }

        let mut won_by_even = BitSet::empty(product.vertex_bound());
        for slot in product.slots().filter(|&slot| self.owner_of(slot) == Player::Even) {
            for state in self.exits_of(slot).iter() {
                won_by_even.insert(in_state(product.base(slot), state));
            }
        }

        let slots_by_priority: Vec<(u32, Vec<Slot>)> = product
            .priorities()
            .rev()
            .map(|priority| (priority, self.slots_with(priority)))
            .collect();
        let mut levels = Vec::new();
        for (priority, slots) in &slots_by_priority {
            let player = Player::favoured_by(*priority);
            levels.push(Level { player, vertices: self.positions_without_exit(slots) });
        }

        let passes = match self.method {
            Method::Parity => PASSES_BEFORE_PARITY_SOLVER,
            _ => PASSES_BEFORE_LINEAR_METHOD,
        };
        let last_step = meter.steps() + passes * product.size();
        let wanted = Some(self.demanded_positions());
        let is_solved = iterate(product, &levels, wanted, &mut won_by_even, last_step, meter)?;
        Ok(is_solved.then_some(won_by_even))
    }

    /// The slots with this priority, the last one first.
    fn slots_with(&self, priority: u32) -> Vec<Slot> {
        let slots = self.product.slots().rev();
        slots.filter(|&slot| self.product.priority(self.product.base(slot)) == priority).collect()
    }

    /// The positions of `slots` whose owner has no winning exit, by falling state. Tools number states
    /// as they find them, so in this order most successors come before their predecessors.
    fn positions_without_exit(&self, slots: &[Slot]) -> impl Iterator<Item = VertexId> + Clone {
        ids(self.product.state_count()).rev().flat_map(move |state| {
            let open = slots.iter().filter(move |&&slot| !self.exits_of(slot).contains(state));
            open.map(move |&slot| in_state(self.product.base(slot), state))
        })
    }

    fn solve_by_method(&self, meter: &mut Meter) -> Result<Regions, Error> {
        let product = &self.product;
        let strategies = match self.method {
            Method::Parity => Strategies::Record,
            _ => Strategies::Skip,
        };
        let mut regions = Regions::new(product.vertex_bound(), strategies);
        self.decide_exits_and_deadlocks(&mut regions, meter)?;
        let wanted = self.demanded_positions();
        match self.method {
            Method::OnePlayer(player) => {
                let priorities = product.priorities();
                let vertices = product.vertices();
                solve_one_player(
                    product,
                    player,
                    priorities,
                    vertices,
                    wanted,
                    &mut regions,
                    meter,
                )?;
            }
            Method::Reachability(_) => regions.attract(product, meter, all_decided(wanted))?,
            // A direct block never comes here, but the parity solver would be right for it too.
            Method::Direct | Method::Parity => {
                solve_parity(product, Solver::Auto, None, wanted, &mut regions, meter)?;
            }
        }
        Ok(regions)
    }

    /// Whether the method computes the attractor of this player's wins.
    fn attracts_for(&self, player: Player) -> bool {
        self.method == Method::Parity || self.method == Method::Reachability(player)
    }

    /// Decides the positions with a winning exit, and those with no move in the block.
    fn decide_exits_and_deadlocks(
        &self,
        regions: &mut Regions,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let product = &self.product;
        for slot in product.slots() {
            let owner = self.owner_of(slot);
            let base = product.base(slot);
            let exits = self.exits_of(slot);
            if self.attracts_for(owner) {
                exits.iter().for_each(|state| regions.claim(in_state(base, state), owner));
            } else {
                exits.iter().for_each(|state| regions.award(in_state(base, state), owner));
            }
            if self.attracts_for(owner.opponent()) && !product.can_always_move(slot) {
                let is_stuck = |state| {
                    !exits.contains(state)
                        && product.first_successor(in_state(base, state), |_| true).is_none()
                };
                let stuck = BitSet::from_fn(product.state_count(), product.threads, is_stuck);
                stuck
                    .iter()
                    .for_each(|state| regions.claim(in_state(base, state), owner.opponent()));
            }
            meter.spend(product.state_count())?;
        }
        Ok(())
    }
}
