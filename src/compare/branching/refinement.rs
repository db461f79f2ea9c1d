//! The coarsest branching bisimulation of a condensed graph.
//!
//! Blocks of states are grouped in *constellations*. An internal step is *inert* if it stays in its block,
//! and a *bottom state* has no inert step. The invariant is that every bottom state has a transition in
//! every bundle of its block, but for the internal steps within a constellation. Each round takes a small
//! block out of its constellation, and restores the invariant. All work is charged to the smaller half of a
//! split, or to a state that becomes a bottom state, which happens once.
//!
//! So the time is O(m log n), plus the degree of a new bottom state for each split that this state causes.
//! Source: Groote and Jansen, "A state-based O(m log n) partitioning algorithm for branching bisimilarity",
//! 2025.

use super::bundles::{BundleId, Bundles, TransitionId};
use super::condense::Condensed;
use super::counters::Counters;
use super::lists::Lists;
use super::split::{Candidates, Search};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdRange, IdVec};
use crate::base::graph::{BlockId, Partition};
use crate::base::text::Error;
use crate::model::{Edge, StateId};

/// A transition, seen from its target.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrival {
    pub source: StateId,
    transition: TransitionId,
}

/// The graph, with all that is needed to walk it backwards.
pub(super) struct Steps<'g> {
    pub outgoing: &'g Adjacency<StateId, Edge>,
    pub sources: IdVec<TransitionId, StateId>,
    pub internal_incoming: Adjacency<StateId, Arrival>,
    visible_incoming: Adjacency<StateId, Arrival>,
}

impl<'g> Steps<'g> {
    fn new(outgoing: &'g Adjacency<StateId, Edge>) -> Self {
        let mut sources = IdVec::default();
        for (state, row) in outgoing.iter() {
            sources.resize(sources.len() + row.len(), state);
        }
        let incoming = |is_internal: bool| {
            Adjacency::grouped(outgoing.row_count(), || {
                let all = sources.iter().zip(outgoing.items());
                let own =
                    all.filter(move |(_, edge)| (edge.label == Condensed::TAU) == is_internal);
                own.map(|((transition, &source), edge)| {
                    (edge.state, Arrival { source, transition })
                })
            })
        };
        let (internal_incoming, visible_incoming) = (incoming(true), incoming(false));
        Steps { outgoing, sources, internal_incoming, visible_incoming }
    }

    #[inline]
    pub fn edge(&self, transition: TransitionId) -> Edge {
        self.outgoing.items()[transition.index()]
    }

    #[inline]
    pub fn from(&self, state: StateId) -> IdRange<TransitionId> {
        let start = self.outgoing.start(state) as usize;
        IdRange::new(start..start + self.outgoing[state].len())
    }
}

pub(super) struct Refinement<'g> {
    pub steps: Steps<'g>,
    pub partition: Partition<StateId>,
    pub bundles: Bundles,
    /// For each state, the number of its inert steps.
    pub inert_count: IdVec<StateId, u32>,
    /// The bottom states for which the invariant holds, and those of which that is still to be checked.
    pub bottom_states: Lists<StateId>,
    pub new_bottom_states: Lists<StateId>,
    /// Every new bottom state is in here.
    unchecked: Vec<StateId>,
    /// The bundles that are not empty. A block of one state keeps no lists.
    bundles_of: Lists<BundleId>,
    counters: Counters,
    splitters: Vec<BundleId>,
    constellation_of: IdVec<BlockId, u32>,
    /// Only those with several blocks have their list.
    constellations: Vec<Vec<BlockId>>,
    compound: Vec<u32>,
    /// Counts the splits, which is the time in the partition's history.
    clock: u32,
}

/// Each split is a round of its own in the history of the result.
pub(in crate::compare) fn coarsest(
    graph: &Condensed,
    meter: &mut Meter,
) -> Result<Partition<StateId>, Error> {
    let mut refinement = Refinement::new(graph);
    let mut search = Search::new(graph.outgoing.row_count());
    loop {
        while let Some(splitter) = refinement.splitters.pop() {
            refinement.split_by(splitter, &mut search, meter)?;
        }
        refinement.check_new_bottom_states(&mut search, meter)?;
        refinement.bundles.reuse_empty_ones();

        let Some((small, old_constellation)) = refinement.take_small_block() else {
            return Ok(refinement.partition);
        };
        meter.budget().report("refining", refinement.partition.block_count() as u64, None);
        refinement.split_bundles_into(small, old_constellation, meter)?;
    }
}

impl<'g> Refinement<'g> {
    /// One block in one constellation, which is to be split by each visible label.
    fn new(graph: &'g Condensed) -> Self {
        let outgoing = &graph.outgoing;
        let whole = BlockId::new(0);
        let inert = outgoing.row_ids().map(|state| graph.internal_successors(state).count() as u32);
        let mut this = Refinement {
            steps: Steps::new(outgoing),
            partition: Partition::whole(outgoing.row_count()),
            bundles: Bundles::by_label(outgoing),
            inert_count: inert.collect(),
            bottom_states: Lists::new(),
            new_bottom_states: Lists::new(),
            unchecked: Vec::new(),
            bundles_of: Lists::new(),
            counters: Counters::new(outgoing),
            splitters: Vec::new(),
            constellation_of: vec![0].into(),
            constellations: vec![Vec::new()],
            compound: Vec::new(),
            clock: 0,
        };
        for state in outgoing.row_ids().filter(|&state| this.inert_count[state] == 0) {
            this.bottom_states.add(whole, state);
        }
        for bundle in this.bundles.all.ids() {
            this.bundles_of.add(whole, bundle);
            if !this.is_exempt(bundle) {
                this.add_splitter(bundle, Id::NONE);
            }
        }
        this
    }

    fn add_splitter(&mut self, id: BundleId, rest: BundleId) {
        self.bundles.all[id].is_splitter = true;
        self.bundles.all[id].rest = rest;
        self.splitters.push(id);
    }

    /// The block that a bundle leaves. `None` if the bundle is empty, or the block cannot split.
    fn block_to_split(&self, id: BundleId) -> Option<BlockId> {
        let source = self.steps.sources[*self.bundles.transitions(id).first()?];
        (!self.partition.is_alone(source)).then(|| self.partition.block_of(source))
    }

    /// Whether a bundle, which is not empty, has internal steps within one constellation.
    fn is_exempt(&self, id: BundleId) -> bool {
        let transition = self.bundles.transitions(id)[0];
        let edge = self.steps.edge(transition);
        let constellation = |state| self.constellation_of[self.partition.block_of(state)];
        edge.label == Condensed::TAU
            && constellation(self.steps.sources[transition]) == constellation(edge.state)
    }

    /// Makes a constellation of a block that has at most half the states of its old one. Returns the block,
    /// and that old constellation.
    fn take_small_block(&mut self) -> Option<(BlockId, u32)> {
        let old = *self.compound.last()?;
        let blocks = &mut self.constellations[old as usize];
        let last = blocks.len() - 1;
        let size = |place: usize| self.partition.members(blocks[place]).len();
        let place = if size(last) <= size(last - 1) { last } else { last - 1 };
        let small = blocks.swap_remove(place);
        if blocks.len() == 1 {
            *blocks = Vec::new();
            self.compound.pop();
        }
        self.constellation_of[small] = self.constellations.len() as u32;
        self.constellations.push(Vec::new());
        Some((small, old))
    }

    /// Gives the transitions into a new constellation their own bundles, which are the new splitters.
    fn split_bundles_into(
        &mut self,
        small: BlockId,
        old_constellation: u32,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        // Internal steps from the small block into its old constellation have been exempt so far.
        let own_bundles = self.bundles_of.of(small);
        meter.spend(own_bundles.len())?;
        let was_exempt = own_bundles.iter().copied().find(|&id| {
            let edge = self.steps.edge(self.bundles.transitions(id)[0]);
            let target = self.partition.block_of(edge.state);
            edge.label == Condensed::TAU
                && (target == small || self.constellation_of[target] == old_constellation)
        });

        for &target in self.partition.members(small) {
            for incoming in [&self.steps.internal_incoming, &self.steps.visible_incoming] {
                meter.spend(1 + incoming[target].len())?;
                for &Arrival { source, transition } in &incoming[target] {
                    if !self.partition.is_alone(source) {
                        self.bundles.move_to_twin(transition);
                        self.counters.move_to_smaller_part(transition);
                    }
                }
            }
        }
        self.counters.finish_moving();

        for place in 0..self.bundles.with_twins().len() {
            let old = self.bundles.with_twins()[place];
            let new = self.bundles.twin(old);
            let Some(block) = self.block_to_split(new) else { continue };
            self.bundles_of.add(block, new);
            let is_emptied = self.bundles.transitions(old).is_empty();
            if is_emptied {
                self.bundles_of.remove(block, old);
            }
            let is_from_old = self.constellation_of[block] == old_constellation;
            let is_internal =
                self.steps.edge(self.bundles.transitions(new)[0]).label == Condensed::TAU;
            if is_internal && is_from_old {
                self.add_splitter(new, Id::NONE);
            } else if !is_emptied && !self.is_exempt(new) {
                self.add_splitter(new, old);
            }
        }
        self.bundles.forget_twins();
        if let Some(id) = was_exempt {
            self.add_splitter(id, Id::NONE);
        }
        Ok(())
    }

    /// Splits a block by a splitter, and then the part that reaches it by the rest of the old bundle.
    fn split_by(
        &mut self,
        id: BundleId,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let rest = self.bundles.all[id].rest;
        self.bundles.all[id].is_splitter = false;
        let Some(block) = self.block_to_split(id) else { return Ok(()) };
        let witness = self.bundles.transitions(id)[0];
        let rest_witness =
            self.split(block, id, Candidates::AllBottomStates, rest, search, meter)?;

        // The splitter has moved as a whole, if at all.
        let id = self.bundles.of(witness);
        let Some(rest) = rest_witness.filter(|_| self.block_to_split(id).is_some()) else {
            return Ok(());
        };
        let Some(block) = self.block_to_split(rest) else { return Ok(()) };
        let mut lacking = Vec::new();
        for &transition in self.bundles.transitions(id) {
            let source = self.steps.sources[transition];
            if !self.counters.has_rest(transition) && self.bottom_states.contains(source) {
                lacking.push(source);
            }
        }
        self.split(block, rest, Candidates::Only(&lacking), Id::NONE, search, meter)?;
        Ok(())
    }

    /// Splits blocks until each new bottom state has a transition in every bundle of its own.
    fn check_new_bottom_states(
        &mut self,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut own = Vec::new();
        while let Some(state) = self.unchecked.pop() {
            while !self.partition.is_alone(state) {
                let block = self.partition.block_of(state);
                own.clear();
                own.extend(self.steps.from(state).map(|transition| self.bundles.of(transition)));
                meter.spend(1 + own.len())?;
                own.sort_unstable();
                let is_lacked =
                    |&id: &BundleId| own.binary_search(&id).is_err() && !self.is_exempt(id);
                let Some(lacked) = self.bundles_of.of(block).iter().copied().find(is_lacked) else {
                    self.new_bottom_states.remove(block, state);
                    self.bottom_states.add(block, state);
                    break;
                };
                self.split(block, lacked, Candidates::Only(&[]), Id::NONE, search, meter)?;
            }
        }
        Ok(())
    }

    /// Parts the states that reach `splitter` by inert steps from the others. Returns what is left of the
    /// bundle `tracked` in the block of the former, if that is anything.
    fn split(
        &mut self,
        block: BlockId,
        splitter: BundleId,
        candidates: Candidates,
        tracked: BundleId,
        search: &mut Search,
        meter: &mut Meter,
    ) -> Result<Option<BundleId>, Error> {
        let reaching = self.steps.sources[self.bundles.transitions(splitter)[0]];
        for &state in search.smaller_side(self, block, splitter, candidates, meter)? {
            self.partition.mark(state);
        }
        let new = BlockId::new(self.partition.block_count());
        self.clock += 1;
        self.partition.split_marked(self.clock);

        let mut tracked = tracked;
        if new.index() < self.partition.block_count() {
            self.add_to_constellation(block, new);
            self.move_states(block, new, meter)?;
            if self.partition.block_of(reaching) == new {
                tracked = self.bundles.twin(tracked);
            }
            self.list_twins(block, new);
        }
        Ok((tracked != Id::NONE).then_some(tracked))
    }

    fn add_to_constellation(&mut self, old: BlockId, new: BlockId) {
        let constellation = self.constellation_of[old];
        self.constellation_of.add(constellation);
        let blocks = &mut self.constellations[constellation as usize];
        if blocks.is_empty() {
            blocks.push(old);
            self.compound.push(constellation);
        }
        blocks.push(new);
    }

    /// Moves the bottom states and the transitions of a new block out of the lists and bundles of the old
    /// one. Internal steps between the two are no longer inert.
    fn move_states(&mut self, old: BlockId, new: BlockId, meter: &mut Meter) -> Result<(), Error> {
        let Refinement { steps, partition, inert_count, bottom_states, new_bottom_states, .. } =
            self;
        let members = partition.members(new);
        for &state in members {
            for lists in [&mut *bottom_states, &mut *new_bottom_states] {
                if lists.remove(old, state) && members.len() > 1 {
                    lists.add(new, state);
                }
            }
        }
        let mut lose_inert_step = |state: StateId| {
            inert_count[state] -= 1;
            if inert_count[state] == 0 && !partition.is_alone(state) {
                new_bottom_states.add(partition.block_of(state), state);
                self.unchecked.push(state);
            }
        };
        for &state in members {
            let arrivals = &steps.internal_incoming[state];
            meter.spend(1 + steps.outgoing[state].len() + arrivals.len())?;
            for (transition, edge) in steps.from(state).zip(&steps.outgoing[state]) {
                self.bundles.move_to_twin(transition);
                if edge.label == Condensed::TAU && partition.block_of(edge.state) == old {
                    lose_inert_step(state);
                }
            }
            for arrival in arrivals.iter().filter(|own| partition.block_of(own.source) == old) {
                lose_inert_step(arrival.source);
            }
        }
        Ok(())
    }

    /// Enters the bundles of a new block in its list. The twin of a splitter is one too.
    fn list_twins(&mut self, old: BlockId, new: BlockId) {
        let can_split = self.partition.members(new).len() > 1;
        for place in 0..self.bundles.with_twins().len() {
            let id = self.bundles.with_twins()[place];
            let twin = self.bundles.twin(id);
            if self.bundles.transitions(id).is_empty() {
                self.bundles_of.remove(old, id);
            }
            if can_split {
                self.bundles_of.add(new, twin);
                if self.bundles.all[id].is_splitter {
                    self.add_splitter(twin, self.bundles.twin(self.bundles.all[id].rest));
                }
            }
        }
        self.bundles.forget_twins();
    }
}
