//! Makes a disjunctive automaton smaller without changing what it accepts.
//!
//! Both reductions see the automaton as a graph whose vertices are the states, and after them the
//! disjuncts. One solves a parity game on that graph, and the other refines a partition of it.

use rustc_hash::FxHashMap;

use super::{Cover, Disjunct, DisjunctId, Disjunctive};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Interner, Reachable};
use crate::base::graph::{BlockId, Nesting, Partition};
use crate::base::text::Error;
use crate::game::{Game, Player, Solver, VertexId};
use crate::logic::automaton::Proposition;
use crate::model::{Edge, LabelId, StateId};

/// What two vertices must have in common to be bisimilar, apart from their edges.
#[derive(PartialEq, Eq, Hash)]
enum Colour<'a> {
    State { priority: u32 },
    Disjunct { literals: &'a [(Id<Proposition>, bool)] },
}

impl Disjunctive {
    /// Drops the disjuncts that no structure satisfies, and the states that only they reach. The
    /// successors of a disjunct are independent of each other, so a plain parity game decides that.
    pub(super) fn without_empty_states(self, meter: &mut Meter) -> Result<Disjunctive, Error> {
        let mut game = Game::empty();
        for (state, disjuncts) in self.transitions.iter() {
            let targets = disjuncts.iter().map(|&id| VertexId::new(self.vertex_index(id)));
            game.push(self.priorities[state].into(), Player::Even, targets);
        }
        for (_, disjunct) in self.disjuncts.iter() {
            let required = disjunct.covers.items().iter().flat_map(|cover| &cover.required);
            game.push(0, Player::Odd, required.map(|state| state.cast()));
        }
        let winners = game.solve(Solver::Auto, meter.budget())?.winners;
        let is_satisfiable = |id| winners[self.vertex_index(id)] == Some(Player::Even);
        Ok(self.rebuilt(|state| state, is_satisfiable, &self.priorities))
    }

    /// Lowers the priorities as far as possible, and then takes the quotient by bisimilarity.
    pub(super) fn with_bisimilar_states_merged(
        self,
        meter: &mut Meter,
    ) -> Result<Disjunctive, Error> {
        let graph = self.graph();
        let priorities = self.lowest_priorities(&graph, meter)?;

        let mut palette = Interner::default();
        let mut colours = Vec::new();
        for &priority in priorities.items() {
            colours.push(palette.add(Colour::State { priority }).to_u32());
        }
        for (_, Disjunct { literals, .. }) in self.disjuncts.iter() {
            colours.push(palette.add(Colour::Disjunct { literals }).to_u32());
        }
        let incoming = graph.reversed(1);
        let partition =
            Partition::coarsest(&incoming, |edge| edge.label.to_u32(), &colours, meter)?;

        let mut representatives =
            IdVec::<BlockId, StateId>::filled(Disjunctive::INITIAL, partition.block_count());
        for state in self.states() {
            representatives[partition.block_of(state)] = state;
        }
        let representative = |state| representatives[partition.block_of(state)];
        Ok(self.rebuilt(representative, |_| true, &priorities))
    }

    /// The lowest priorities that keep the parity of every cycle.
    ///
    /// A state on no cycle can have any priority. It takes that of a state with the same disjuncts that
    /// is on a cycle, so that the two will be merged.
    fn lowest_priorities(
        &self,
        graph: &Adjacency<StateId, Edge>,
        meter: &mut Meter,
    ) -> Result<IdVec<StateId, u32>, Error> {
        let priority = |vertex| self.priorities.get(vertex).copied();
        let nesting = Nesting::new(graph, |_| true, priority, meter)?;
        let mut level_by_disjuncts = FxHashMap::default();
        for (state, disjuncts) in self.transitions.iter() {
            if let Some(level) = nesting.level(state) {
                level_by_disjuncts.insert(disjuncts, level);
            }
        }
        let lowest = self.transitions.iter().map(|(state, disjuncts)| {
            let borrowed = || level_by_disjuncts.get(disjuncts).copied();
            nesting.level(state).or_else(borrowed).unwrap_or(0)
        });
        Ok(lowest.collect())
    }

    fn vertex_index(&self, disjunct: DisjunctId) -> usize {
        self.priorities.len() + disjunct.index()
    }

    /// The label of an edge from a disjunct tells both the class of the cover, and whether the target is
    /// required or allowed there.
    fn graph(&self) -> Adjacency<StateId, Edge> {
        let mut graph = Adjacency::default();
        for disjuncts in self.transitions.rows() {
            graph.push_row(disjuncts.iter().map(|&id| Edge {
                label: LabelId::new(0),
                state: StateId::new(self.vertex_index(id)),
            }));
        }
        for (_, disjunct) in self.disjuncts.iter() {
            let mut edges = Vec::new();
            for (class, cover) in disjunct.covers.iter() {
                let as_allowed = LabelId::new(2 * class.index());
                let as_required = LabelId::new(2 * class.index() + 1);
                edges
                    .extend(cover.required.iter().map(|&state| Edge { label: as_required, state }));
                edges.push(Edge { label: as_allowed, state: cover.allowed });
            }
            graph.push_row(edges);
        }
        graph
    }

    /// The part that the initial state reaches through the disjuncts that are kept, with each state
    /// replaced by its representative.
    fn rebuilt(
        &self,
        representative: impl Fn(StateId) -> StateId,
        is_kept: impl Fn(DisjunctId) -> bool,
        priorities: &IdVec<StateId, u32>,
    ) -> Disjunctive {
        let mut result = Disjunctive::default();
        let mut reached =
            Reachable::<StateId, StateId>::starting_at(representative(Disjunctive::INITIAL));
        while let Some((_, state)) = reached.next_to_expand() {
            let mut disjuncts = Vec::new();
            for &id in self.transitions[state].iter().filter(|&&id| is_kept(id)) {
                let renamed = self.disjuncts[id].renamed(|old| reached.number(representative(old)));
                disjuncts.push(result.add_disjunct(renamed));
            }
            result.push_state(priorities[state], disjuncts);
        }
        result
    }
}

impl Disjunct {
    fn renamed(&self, mut rename: impl FnMut(StateId) -> StateId) -> Disjunct {
        let covers = self.covers.items().iter().map(|cover| Cover {
            required: cover.required.iter().map(|&state| rename(state)).collect(),
            allowed: rename(cover.allowed),
        });
        Disjunct { literals: self.literals.clone(), covers: covers.collect() }
    }
}
