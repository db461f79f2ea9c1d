//! Solves a plan on a model, block by block from the bottom up.
//!
//! The result of a rule is its *region*: one bit for each state, set where Even wins. It is right
//! at the states that are *demanded* of the rule. Near the top of a formula these are few, and
//! a solver stops when it has decided them. A region is dropped after its last use.

use crate::base::budget::{Budget, Meter};
use crate::base::collections::BitSet;
use crate::base::text::Error;
use crate::check::equations::{EquationId, Method, Move, Plan, Rule};
use crate::check::global::block::BlockGame;
use crate::check::global::demand::Demand;
use crate::check::global::product::Product;
use crate::game::Player;
use crate::model::{Model, StateId};

/// With fewer transitions, starting a thread costs more than a pass over them.
const THREAD_THRESHOLD: u64 = 200_000;
/// With fewer positions a block fits the cache, and a search is as quick as a sweep.
const ITERATION_THRESHOLD: usize = 20_000;

/// Counts of the work that a check took. They do not depend on the machine or on threads, but a later
/// release may count otherwise.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Parts of the property without a fixpoint.
    pub plain_blocks: u64,
    /// Fixpoint blocks in which only one player has choices.
    pub one_player_blocks: u64,
    /// Two-player blocks without alternation.
    pub alternation_free_blocks: u64,
    /// Blocks that went to the parity solver.
    pub parity_blocks: u64,
    /// Pairs of a state and a part of the property, in all those blocks.
    pub positions: u64,
    /// Elementary steps, each about one edge visited.
    pub steps: u64,
}

pub(in crate::check) struct Solved {
    pub region: BitSet<StateId>,
    pub known: Vec<Option<BitSet<StateId>>>,
    pub stats: Stats,
}

pub(in crate::check) struct Engine<'a> {
    model: &'a Model,
    plan: &'a Plan,
    propositions: &'a [BitSet<StateId>],
    meter: Meter<'a>,
    threads: usize,
    demands: Vec<Demand>,
    regions: Vec<Option<BitSet<StateId>>>,
    /// For each rule, the moves from higher blocks that have yet to read its region.
    readers: Vec<u32>,
    regions_held: u64,
    stats: Stats,
}

impl<'a> Engine<'a> {
    pub fn new(
        model: &'a Model,
        plan: &'a Plan,
        propositions: &'a [BitSet<StateId>],
        budget: &'a Budget,
    ) -> Self {
        let rules = plan.rules.len();
        Self {
            model,
            plan,
            propositions,
            meter: Meter::new(budget),
            threads: if model.transition_count() < THREAD_THRESHOLD {
                1
            } else {
                budget.thread_count()
            },
            demands: vec![Demand::Few(Vec::new()); rules],
            regions: vec![None; rules],
            readers: vec![0; rules],
            regions_held: 0,
            stats: Stats::default(),
        }
    }

    /// The region of the whole property. With `keeps_regions`, also those of the rules that are
    /// right in every state.
    pub fn run(mut self, demand: Demand, keeps_regions: bool) -> Result<Solved, Error> {
        let plan = self.plan;
        (self.demands[0], self.readers[0]) = (demand, 1);
        self.spread_demand()?;
        let mut done = 0;
        for (block, &method) in plan.blocks.rows().zip(&plan.methods) {
            self.meter.budget().report("solving", done, Some(plan.rules.len() as u64));
            done += block.len() as u64;
            if !self.is_demanded(block) {
                continue;
            }
            self.count(block, method)?;
            match method {
                Method::Direct => self.solve_directly(block[0])?,
                _ => self.solve_as_game(block, method)?,
            }
            for target in
                block.iter().flat_map(|&id| exits(plan, plan.rule(id))).filter_map(Move::target)
            {
                self.readers[target.index()] -= 1;
                if self.readers[target.index()] == 0
                    && !(keeps_regions && matches!(self.demands[target.index()], Demand::All))
                    && self.regions[target.index()].take().is_some()
                {
                    self.regions_held -= 1;
                }
            }
        }
        self.stats.steps = self.meter.steps();
        let region = self.regions[0].take().unwrap_or_default();
        let known = self
            .regions
            .into_iter()
            .zip(&self.demands)
            .map(|(region, demand)| region.filter(|_| matches!(demand, Demand::All)));
        Ok(Solved { region, known: known.collect(), stats: self.stats })
    }

    fn is_demanded(&self, block: &[EquationId]) -> bool {
        block.iter().any(|&id| !self.demands[id.index()].is_empty())
    }

    /// Works out, from the top down, what each block needs of those below it.
    fn spread_demand(&mut self) -> Result<(), Error> {
        let plan = self.plan;
        for (block, &method) in plan.blocks.rows().zip(&plan.methods).rev() {
            if !self.is_demanded(block) {
                continue;
            }
            let demand = if method == Method::Direct {
                self.demands[block[0].index()].clone()
            } else {
                Demand::All
            };
            for exit in block.iter().flat_map(|&id| exits(plan, plan.rule(id))) {
                let Some(target) = exit.target() else { continue };
                self.readers[target.index()] += 1;
                let below = &mut self.demands[target.index()];
                match (&demand, exit) {
                    (Demand::All, _) => *below = Demand::All,
                    (Demand::Few(states), Move::Step(action, _)) => {
                        self.meter.spend(degree(self.model, states))?;
                        let edges = states.iter().flat_map(|&state| &self.model.outgoing[state]);
                        let edges =
                            edges.filter(|edge| plan.actions[action.index()].contains(edge.label));
                        below.add(edges.map(|edge| edge.state));
                    }
                    (Demand::Few(states), _) => below.add(states.iter().copied()),
                }
            }
        }
        Ok(())
    }

    fn count(&mut self, block: &[EquationId], method: Method) -> Result<(), Error> {
        let states = self.model.stored_states() as u64;
        let positions = block.len() as u64 * states;
        self.stats.positions += positions;
        *match method {
            Method::Direct => &mut self.stats.plain_blocks,
            Method::Solitaire(_) => &mut self.stats.one_player_blocks,
            Method::Reachability(_) => &mut self.stats.alternation_free_blocks,
            Method::Parity => &mut self.stats.parity_blocks,
        } += 1;
        // A finished position takes one bit, where one in play takes about 64.
        self.meter.budget().check_size(positions + self.regions_held * states / 64, "positions")
    }

    fn keep(&mut self, id: EquationId, region: BitSet<StateId>) {
        self.regions[id.index()] = Some(region);
        self.regions_held += 1;
    }

    /// The demanded states at which the rule's owner wins by a move out of its block.
    fn winning_exits(&mut self, rule: &Rule, demand: &Demand) -> Result<BitSet<StateId>, Error> {
        let (model, count) = (self.model, self.model.stored_states());
        let wants_true = rule.owner == Player::Even;
        let mut won = BitSet::empty(count);
        for exit in exits(self.plan, rule) {
            let (region, wanted) = match exit {
                Move::Test(proposition, value) => {
                    (Some(&self.propositions[proposition.index()]), value == wants_true)
                }
                Move::Stay(target) | Move::Step(_, target) => {
                    (self.regions[target.index()].as_ref(), wants_true)
                }
            };
            // A rule of which nothing was demanded has no region, and no move reaches it.
            let Some(region) = region else { continue };
            self.meter.spend(count / 64 + 1)?;
            let Move::Step(action, _) = exit else {
                if wanted {
                    won.union_with(region);
                } else {
                    won.union_with_complement(region);
                }
                continue;
            };
            let labels = &self.plan.actions[action.index()];
            let wins = |state: StateId| {
                model.outgoing[state].iter().any(|edge| {
                    labels.contains(edge.label) && region.contains(edge.state) == wanted
                })
            };
            match demand {
                Demand::Few(states) => {
                    states
                        .iter()
                        .filter(|&&state| wins(state))
                        .for_each(|&state| won.insert(state));
                    self.meter.spend(degree(model, states))?;
                }
                Demand::All if region.len() == if wanted { 0 } else { count } => {}
                Demand::All => {
                    won.extend_where(self.threads, wins);
                    self.meter.spend(count + model.outgoing.items().len())?;
                }
            }
        }
        Ok(won)
    }

    fn solve_directly(&mut self, id: EquationId) -> Result<(), Error> {
        let rule = self.plan.rule(id);
        let won = self.winning_exits(rule, &self.demands[id.index()].clone())?;
        self.keep(id, if rule.owner == Player::Even { won } else { won.complement() });
        Ok(())
    }

    fn solve_as_game(&mut self, block: &[EquationId], method: Method) -> Result<(), Error> {
        let rules = block.iter().map(|&id| self.plan.rule(id));
        let exits =
            rules.map(|rule| self.winning_exits(rule, &Demand::All)).collect::<Result<_, _>>()?;
        let demands = block.iter().map(|&id| self.demands[id.index()].clone()).collect();
        let product = Product::new(self.model, self.plan, block, self.threads)?;
        let game = BlockGame { product, method, exits, demands };
        let mut solution = game.solve_at_once();
        if solution.is_none() && block.len() * self.model.stored_states() >= ITERATION_THRESHOLD {
            solution = game.solve_by_sweeps(&mut self.meter)?;
        }
        let solution = solution.map_or_else(|| game.solve(&mut self.meter), Ok)?;
        for (&id, slot) in block.iter().zip(0..) {
            if self.readers[id.index()] > 0 {
                self.keep(id, game.region(&solution, slot));
            }
        }
        Ok(())
    }
}

/// The moves of a rule that leave its block.
fn exits(plan: &Plan, rule: &Rule) -> impl Iterator<Item = Move> {
    rule.merged_moves().iter().copied().filter(|&a_move| !plan.stays_inside(rule, a_move))
}

fn degree(model: &Model, states: &[StateId]) -> usize {
    states.iter().map(|&state| model.outgoing[state].len()).sum()
}
