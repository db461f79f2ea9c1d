//! Solves the equations on a model, block by block from the bottom up.
//!
//! The result of an equation is its *region*: one bit for each state, set where Even wins. It is right
//! at the states that are demanded of the equation. A region is dropped after its last use.

use super::block::BlockGame;
use super::demand::{Demand, Demands, out_degree};
use super::product::BlockProduct;
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, IdRange, IdVec};
use crate::base::text::Error;
use crate::check::equations::{Equation, EquationId, Equations, Method, Operand};
use crate::check::interpret::PropositionStates;
use crate::check::outcome::{KnownRegions, Solved};
use crate::check::problem::{Frontier, Problem};
use crate::check::{Checker, Stats};
use crate::game::Player;
use crate::model::{Model, StateId};

/// With fewer transitions, starting a thread costs more than a pass over them.
const THREAD_THRESHOLD: u64 = 200_000;

pub(in crate::check) struct Engine<'a> {
    checker: &'a Checker<'a>,
    model: &'a Model,
    equations: &'a Equations,
    propositions: &'a PropositionStates,
    frontier: Option<Frontier>,
    meter: Meter<'a>,
    threads: usize,
    regions: KnownRegions,
    regions_held: u64,
    /// For each equation, the number of operands in later blocks that have yet to read its region.
    readers: IdVec<EquationId, u32>,
    stats: Stats,
}

impl<'a> Engine<'a> {
    pub fn new(problem: &'a Problem, checker: &'a Checker) -> Self {
        let is_small = checker.model.transition_count() < THREAD_THRESHOLD;
        Self {
            checker,
            model: checker.model,
            equations: &problem.equations,
            propositions: &problem.propositions,
            frontier: problem.frontier,
            meter: Meter::new(&checker.budget),
            threads: if is_small { 1 } else { checker.budget.thread_count() },
            regions: IdVec::filled(None, problem.equations.len()),
            regions_held: 0,
            readers: IdVec::filled(0, problem.equations.len()),
            stats: Stats::default(),
        }
    }

    pub fn run(mut self) -> Result<Solved, Error> {
        let equations = self.equations;
        let initial_demand = if self.checker.lists_states {
            Demand::All
        } else {
            Demand::Few(vec![self.model.initial])
        };
        let demands = Demands::new(initial_demand, equations, self.model, &mut self.meter)?;
        self.count_readers(&demands);

        let mut done = 0;
        for (block, members) in equations.blocks.iter() {
            self.meter.budget().report("solving", done, Some(equations.len() as u64));
            done += members.len() as u64;
            if !demands.wants_any(members) {
                continue;
            }
            let method = equations.methods[block];
            self.account_for(members, method)?;
            match method {
                Method::Direct => self.solve_directly(members[0], &demands)?,
                _ => self.solve_as_game(members, method, &demands)?,
            }
            self.drop_used_regions(members, &demands);
        }
        Ok(self.finish(&demands))
    }

    /// The variables that a block reads from earlier blocks, once for each operand.
    fn inputs(&self, members: &'a [EquationId]) -> impl Iterator<Item = EquationId> + use<'a> {
        let equations = self.equations;
        let exits = members.iter().flat_map(move |&id| equations.exits(&equations[id]));
        exits.filter_map(Operand::variable)
    }

    fn count_readers(&mut self, demands: &Demands) {
        // The caller reads the region of the whole property.
        self.readers[Equations::INITIAL] = 1;
        for members in self.equations.blocks.rows().filter(|members| demands.wants_any(members)) {
            for input in self.inputs(members) {
                self.readers[input] += 1;
            }
        }
    }

    fn drop_used_regions(&mut self, members: &'a [EquationId], demands: &Demands) {
        for input in self.inputs(members) {
            self.readers[input] -= 1;
            let guides_evidence = self.checker.has_evidence && demands.wants_every_state(input);
            if self.readers[input] == 0 && !guides_evidence && self.regions[input].is_some() {
                self.regions[input] = None;
                self.regions_held -= 1;
            }
        }
    }

    fn keep(&mut self, id: EquationId, region: BitSet<StateId>) {
        self.regions[id] = Some(region);
        self.regions_held += 1;
    }

    fn finish(mut self, demands: &Demands) -> Solved {
        let region = self.regions[Equations::INITIAL].take().unwrap_or_default();
        for (id, region) in self.regions.iter_mut() {
            if !demands.wants_every_state(id) {
                *region = None;
            }
        }
        let stats = Stats { steps: self.meter.steps(), ..self.stats };
        Solved { region, known: self.regions, stats }
    }

    /// Adds a block to the statistics, and fails if it is too large for the budget.
    fn account_for(&mut self, members: &[EquationId], method: Method) -> Result<(), Error> {
        match method {
            Method::Direct => self.stats.plain_blocks += 1,
            Method::OnePlayer(_) => self.stats.one_player_blocks += 1,
            Method::Reachability(_) => self.stats.alternation_free_blocks += 1,
            Method::Parity => self.stats.parity_blocks += 1,
        }
        let states = self.model.stored_states() as u64;
        let positions = members.len() as u64 * states;
        self.stats.positions += positions;
        // A solved position takes one bit, and one that is being solved takes about 64.
        let size = positions + self.regions_held * states / 64;
        self.meter.budget().check_size(size, "positions")
    }

    fn solve_directly(&mut self, id: EquationId, demands: &Demands) -> Result<(), Error> {
        let equation = &self.equations[id];
        let won_by_owner = self.winning_exits(equation, demands.of(id))?;
        let region = match equation.owner {
            Player::Even => won_by_owner,
            Player::Odd => won_by_owner.complement(),
        };
        self.keep(id, region);
        Ok(())
    }

    fn solve_as_game(
        &mut self,
        members: &[EquationId],
        method: Method,
        demands: &Demands,
    ) -> Result<(), Error> {
        let mut exits = Vec::new();
        for &id in members {
            exits.push(self.winning_exits(&self.equations[id], &Demand::All)?);
        }
        let game = BlockGame {
            product: BlockProduct::new(self.model, self.equations, members, self.threads)?,
            method,
            exits,
            demands: members.iter().map(|&id| demands.of(id)).collect(),
        };
        let winners = game.solve(&mut self.meter)?;
        for (&id, slot) in members.iter().zip(0..) {
            if self.readers[id] > 0 {
                self.keep(id, game.region(&winners, slot));
            }
        }
        Ok(())
    }

    /// The demanded states at which the equation's owner wins by a move out of its block.
    fn winning_exits(
        &mut self,
        equation: &Equation,
        demand: &Demand,
    ) -> Result<BitSet<StateId>, Error> {
        let model = self.model;
        let state_count = model.stored_states();
        let mut won = BitSet::empty(state_count);
        if let Some(frontier) = self.frontier
            && frontier.decides(equation)
        {
            for state in IdRange::new(frontier.first.index()..state_count) {
                won.insert(state);
            }
        }
        for exit in self.equations.exits(equation) {
            let Some(goal) = self.goal(exit, equation.owner) else { continue };
            let mut steps = state_count / 64 + 1;
            if let Operand::Modality(action, _) = exit {
                let labels = &self.equations.actions[action];
                let can_reach_goal = |state: StateId| {
                    let mut edges = model.outgoing[state].iter();
                    edges.any(|edge| labels.contains(edge.label) && goal.contains(edge.state))
                };
                match demand {
                    Demand::Few(states) => {
                        for &state in states.iter().filter(|&&state| can_reach_goal(state)) {
                            won.insert(state);
                        }
                        steps += out_degree(model, states);
                    }
                    Demand::All if goal.is_empty(state_count) => {}
                    Demand::All => {
                        won.extend_where(self.threads, can_reach_goal);
                        steps += state_count + model.outgoing.items().len();
                    }
                }
            } else {
                goal.add_to(&mut won);
            }
            self.meter.spend(steps)?;
        }
        Ok(won)
    }

    /// The states at which `player` wins once the play has left by `exit`. `None` if nothing was
    /// demanded of the exit's variable, which means that no play gets there.
    fn goal(&self, exit: Operand, player: Player) -> Option<Goal<'_>> {
        let is_even = player == Player::Even;
        match exit {
            Operand::Literal(proposition, value) => {
                Some(Goal { set: &self.propositions[proposition], membership: value == is_even })
            }
            Operand::Variable(variable) | Operand::Modality(_, variable) => {
                Some(Goal { set: self.regions[variable].as_ref()?, membership: is_even })
            }
        }
    }
}

/// A set of states or its complement, without a copy.
#[derive(Clone, Copy)]
struct Goal<'a> {
    set: &'a BitSet<StateId>,
    /// What `set.contains` says of the goal's states.
    membership: bool,
}

impl Goal<'_> {
    #[inline]
    fn contains(self, state: StateId) -> bool {
        self.set.contains(state) == self.membership
    }

    fn is_empty(self, state_count: usize) -> bool {
        self.set.len() == if self.membership { 0 } else { state_count }
    }

    fn add_to(self, states: &mut BitSet<StateId>) {
        if self.membership {
            states.union_with(self.set);
        } else {
            states.union_with_complement(self.set);
        }
    }
}
