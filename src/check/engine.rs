//! Solves a plan on a model, block by block from the bottom up.
//!
//! The result of a rule is its *region*: one bit for each state, set where Even wins. It is right
//! at the states that are *demanded* of the rule. Near the top of a formula these are few, and
//! a solver stops when it has decided them. A region is dropped after its last use.

use super::plan::{Method, Move, Plan, Rule, RuleId};
use super::product::Product;
use crate::budget::{Budget, Meter};
use crate::game::{Player, Regions, Strategies, all_decided, solve_parity, solve_solitaire};
use crate::graph::{BitSet, Graph, Vertex};
use crate::model::{Model, State};
use crate::text::Error;

/// Counts of the work that a check took. They do not depend on the machine or on threads.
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

/// The states at which a rule's value is needed.
#[derive(Clone, Debug)]
pub(super) enum Demand {
    Few(Vec<State>),
    All,
}

impl Demand {
    const FEW: usize = 64;

    fn add(&mut self, states: impl Iterator<Item = State>) {
        let Demand::Few(few) = self else { return };
        for state in states {
            if !few.contains(&state) {
                few.push(state);
            }
            if few.len() > Self::FEW {
                *self = Demand::All;
                return;
            }
        }
    }

    fn is_empty(&self) -> bool {
        matches!(self, Demand::Few(few) if few.is_empty())
    }

    fn states(&self, count: usize) -> impl Iterator<Item = State> + Clone {
        let (few, all) = match self {
            Demand::Few(few) => (&few[..], 0..0),
            Demand::All => (&[][..], 0..count as State),
        };
        few.iter().copied().chain(all)
    }
}

pub(super) struct Engine<'a> {
    model: &'a Model,
    plan: &'a Plan,
    propositions: &'a [BitSet],
    meter: Meter<'a>,
    threads: usize,
    demands: Vec<Demand>,
    regions: Vec<Option<BitSet>>,
    /// For each rule, the moves from higher blocks that have yet to read its region.
    readers: Vec<u32>,
    regions_held: u64,
    stats: Stats,
}

impl<'a> Engine<'a> {
    pub fn new(
        model: &'a Model,
        plan: &'a Plan,
        propositions: &'a [BitSet],
        budget: &'a Budget,
    ) -> Self {
        // Below this, starting a thread costs more than a pass over the transitions.
        const WORTH_THREADS: u64 = 200_000;
        let rules = plan.rules.len();
        Self {
            model,
            plan,
            propositions,
            meter: Meter::new(budget),
            threads: if model.transition_count() < WORTH_THREADS {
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

    /// The region of the whole property.
    pub fn run(mut self, demand: Demand) -> Result<(BitSet, Stats), Error> {
        let plan = self.plan;
        (self.demands[0], self.readers[0]) = (demand, 1);
        self.spread_demand();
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
                self.readers[target as usize] -= 1;
                if self.readers[target as usize] == 0
                    && self.regions[target as usize].take().is_some()
                {
                    self.regions_held -= 1;
                }
            }
        }
        self.stats.steps = self.meter.steps();
        Ok((self.regions[0].take().unwrap_or_default(), self.stats))
    }

    fn is_demanded(&self, block: &[RuleId]) -> bool {
        block.iter().any(|&id| !self.demands[id as usize].is_empty())
    }

    /// Works out, from the top down, what each block needs of those below it.
    fn spread_demand(&mut self) {
        let plan = self.plan;
        for (block, &method) in plan.blocks.rows().zip(&plan.methods).rev() {
            if !self.is_demanded(block) {
                continue;
            }
            let demand = if method == Method::Direct {
                self.demands[block[0] as usize].clone()
            } else {
                Demand::All
            };
            for exit in block.iter().flat_map(|&id| exits(plan, plan.rule(id))) {
                let Some(target) = exit.target() else { continue };
                self.readers[target as usize] += 1;
                let below = &mut self.demands[target as usize];
                match (&demand, exit) {
                    (Demand::All, _) => *below = Demand::All,
                    (Demand::Few(states), Move::Step(action, _)) => {
                        let edges = states.iter().flat_map(|&state| &self.model.outgoing[state]);
                        let edges =
                            edges.filter(|edge| plan.actions[action.index()].contains(edge.label));
                        below.add(edges.map(|edge| edge.state));
                    }
                    (Demand::Few(states), _) => below.add(states.iter().copied()),
                }
            }
        }
    }

    fn count(&mut self, block: &[RuleId], method: Method) -> Result<(), Error> {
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

    fn keep(&mut self, id: RuleId, region: BitSet) {
        self.regions[id as usize] = Some(region);
        self.regions_held += 1;
    }

    /// The demanded states at which the rule's owner wins by a move out of its block.
    fn winning_exits(&mut self, rule: &Rule, demand: &Demand) -> Result<BitSet, Error> {
        let (model, count) = (self.model, self.model.stored_states());
        let wants_true = rule.owner == Player::Even;
        let mut won = BitSet::empty(count);
        for exit in exits(self.plan, rule) {
            let (region, wanted) = match exit {
                Move::Test(proposition, value) => {
                    (Some(&self.propositions[proposition.index()]), value == wants_true)
                }
                Move::Stay(target) | Move::Step(_, target) => {
                    (self.regions[target as usize].as_ref(), wants_true)
                }
            };
            // A rule of which nothing was demanded has no region, and no move reaches it.
            let Some(region) = region else { continue };
            self.meter.spend(count / 64 + 1)?;
            let Move::Step(action, _) = exit else {
                won.union_with(region, wanted);
                continue;
            };
            let labels = &self.plan.actions[action.index()];
            let wins = |state: State| {
                model.outgoing[state].iter().any(|edge| {
                    labels.contains(edge.label) && region.contains(edge.state) == wanted
                })
            };
            match demand {
                Demand::Few(states) => {
                    states.iter().filter(|&&state| wins(state)).for_each(|&state| won.insert(state))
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

    fn solve_directly(&mut self, id: RuleId) -> Result<(), Error> {
        let rule = self.plan.rule(id);
        let won = self.winning_exits(rule, &self.demands[id as usize].clone())?;
        self.keep(id, if rule.owner == Player::Even { won } else { won.complement() });
        Ok(())
    }

    fn solve_as_game(&mut self, block: &[RuleId], method: Method) -> Result<(), Error> {
        let (plan, count) = (self.plan, self.model.stored_states());
        let product = Product::new(self.model, plan, block)?;
        let mut regions = Regions::new(product.vertex_bound(), Strategies::Skip);
        let decided = self.settle_ends(block, method, &product, &mut regions)?;

        let demands: Vec<_> = block.iter().map(|&id| self.demands[id as usize].clone()).collect();
        let wanted = demands.iter().zip(0..).flat_map(|(demand, slot)| {
            let base = product.vertex(slot, 0);
            demand.states(count).map(move |state| base + state)
        });
        // Whatever a solver leaves open among the wanted is won by the player who wins all cycles.
        let by_default = Player::favoured_by(*product.priorities().start());
        let is_one_sided =
            product.priorities().count() == 1 && !decided[by_default.opponent() as usize];
        match method {
            Method::Solitaire(player) if player != by_default && is_one_sided => {}
            Method::Solitaire(player) => {
                let (priorities, vertices) = (product.priorities(), product.vertices());
                solve_solitaire(
                    &product,
                    player,
                    priorities,
                    vertices,
                    wanted,
                    &mut regions,
                    &mut self.meter,
                )?;
            }
            Method::Reachability(_) => {
                regions.attract_until(&product, &mut self.meter, all_decided(wanted))?
            }
            _ => solve_parity(&product, wanted, &mut regions, &mut self.meter)?,
        }

        for &id in block {
            if self.readers[id as usize] > 0 {
                let base = product.vertex(plan.rule(id).slot, 0);
                let even_wins =
                    |state| regions.winner(base + state).unwrap_or(by_default) == Player::Even;
                self.keep(id, BitSet::from_fn(count, self.threads, even_wins));
            }
        }
        Ok(())
    }

    /// Decides the positions with a winning exit, and those with no move in the block.
    /// Returns, for each player, whether that player got any.
    fn settle_ends(
        &mut self,
        block: &[RuleId],
        method: Method,
        product: &Product,
        regions: &mut Regions,
    ) -> Result<[bool; 2], Error> {
        let mut decided = [false; 2];
        let mut give = |vertex: Vertex, winner: Player| {
            decided[winner as usize] = true;
            if method == Method::Parity || method == Method::Reachability(winner) {
                regions.claim(vertex, winner);
            } else {
                regions.award(vertex, winner);
            }
        };
        for rule in block.iter().map(|&id| self.plan.rule(id)) {
            let base = product.vertex(rule.slot, 0);
            let won = self.winning_exits(rule, &Demand::All)?;
            won.iter().for_each(|state| give(base + state, rule.owner));
            // The other methods take a dead end of the player who has to get somewhere in their stride.
            let needs_dead_ends =
                method == Method::Parity || method == Method::Reachability(rule.owner.opponent());
            if needs_dead_ends && !product.can_always_move(rule.slot) {
                let is_stuck = |state| {
                    !won.contains(state)
                        && product.first_successor(base + state, |_| true).is_none()
                };
                let stuck = BitSet::from_fn(self.model.stored_states(), self.threads, is_stuck);
                stuck.iter().for_each(|state| give(base + state, rule.owner.opponent()));
            }
            self.meter.spend(self.model.stored_states())?;
        }
        Ok(decided)
    }
}

/// The moves of a rule that leave its block.
fn exits(plan: &Plan, rule: &Rule) -> impl Iterator<Item = Move> {
    rule.moves.iter().copied().filter(|&a_move| !plan.stays_inside(rule, a_move))
}
