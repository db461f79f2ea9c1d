//! Searches for a shortest trace on which an implementation does what its specification cannot.
//!
//! The search goes through the pairs of a state of the implementation and the set of states that the
//! specification can be in, one visible step at a time. A pair is left out if one with the same state and a
//! smaller set has been found, so the sets of each state form an antichain. Source: Laveaux, Groote and
//! Willemse, "Correct and efficient antichain algorithms for refinement checking", 2021.

use super::subsets::{SubsetId, Subsets};
use super::{Counterexample, Ending, Observation};
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, IdVec, Pool};
use crate::base::text::Error;
use crate::compare::branching::internal_components;
use crate::compare::implementation::Implementation;
use crate::model::{LabelId, StateId};

type PairId = Id<Pair>;

#[derive(Clone, Copy)]
struct Pair {
    state: StateId,
    set: SubsetId,
    /// The pair from which it was found, or [`Id::NONE`], and the label of that step.
    parent: PairId,
    label: LabelId,
    /// The next pair in the antichain of its state, or [`Id::NONE`].
    next: PairId,
}

pub(super) struct Search<'s, 'm> {
    implementation: &'s Implementation<'s>,
    subsets: &'s mut Subsets<'m>,
    observation: Observation,
    /// The states of the implementation that lie on a cycle of internal steps.
    divergent: BitSet<StateId>,
    pairs: Pool<Pair>,
    antichains: IdVec<StateId, PairId>,
    /// The least length of a counterexample that goes on from a state that has not been expanded.
    unseen_length: usize,
}

impl<'s, 'm> Search<'s, 'm> {
    /// The specification's only cycles of internal steps are loops.
    pub fn new(
        implementation: &'s Implementation<'s>,
        subsets: &'s mut Subsets<'m>,
        observation: Observation,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let outgoing = &implementation.model.outgoing;
        let mut divergent = BitSet::empty(outgoing.row_count());
        if observation == Observation::FailuresAndDivergences {
            let is_internal = |label| implementation.is_internal(label);
            for members in internal_components(outgoing, &is_internal, meter)?.rows() {
                let has_loop = |&state: &StateId| {
                    outgoing[state]
                        .iter()
                        .any(|edge| is_internal(edge.label) && edge.state == state)
                };
                for state in members.iter().filter(|state| members.len() > 1 || has_loop(state)) {
                    divergent.insert(*state);
                }
            }
        }
        let antichains = IdVec::filled(Id::NONE, outgoing.row_count());
        Ok(Search {
            implementation,
            subsets,
            observation,
            divergent,
            pairs: Pool::default(),
            antichains,
            unseen_length: usize::MAX,
        })
    }

    pub fn run(mut self, meter: &mut Meter) -> Result<Option<Counterexample>, Error> {
        let model = self.implementation.model;
        self.add(model.initial, Subsets::INITIAL, Id::NONE, Id::NONE, meter)?;
        let mut level_start = 0;
        let mut length = 0;
        while level_start < self.pairs.len() {
            meter.budget().report("comparing", self.pairs.len() as u64, None);
            // The pairs of one level have traces of one length, so internal steps add to the level.
            let mut place = level_start;
            while let Some(&Pair { state, set, .. }) = self.pairs.get(Id::new(place)) {
                if let Some(ending) = self.violation_at(state, set, meter)? {
                    return Ok(Some(self.counterexample(Id::new(place), None, ending)));
                }
                if !self.implementation.is_expanded(state) {
                    let least = if self.sees_refusals() { length } else { length + 1 };
                    self.unseen_length = self.unseen_length.min(least);
                }
                meter.spend(1 + model.outgoing[state].len())?;
                for edge in &model.outgoing[state] {
                    if self.is_silent(edge.label) {
                        self.add(edge.state, set, Id::new(place), edge.label, meter)?;
                    }
                }
                place += 1;
            }

            let level_end = self.pairs.len();
            for id in (level_start..level_end).map(Id::new) {
                let Pair { state, set, .. } = self.pairs[id];
                for edge in &model.outgoing[state] {
                    if self.is_silent(edge.label) {
                        continue;
                    }
                    let next = match self.implementation.counterpart(edge.label) {
                        Some(label) => self.subsets.after(set, label, meter)?,
                        None => None,
                    };
                    let Some(next) = next else {
                        let ending = Ending::Impossible { possible: self.possible_in(set) };
                        return Ok(Some(self.counterexample(id, Some(edge.label), ending)));
                    };
                    self.add(edge.state, next, id, edge.label, meter)?;
                }
            }
            level_start = level_end;
            length += 1;
        }
        Ok(None)
    }

    fn sees_refusals(&self) -> bool {
        matches!(
            self.observation,
            Observation::StableFailures | Observation::FailuresAndDivergences
        )
    }

    #[inline]
    fn is_silent(&self, label: LabelId) -> bool {
        self.observation != Observation::AllSteps && self.implementation.is_internal(label)
    }

    /// Adds a pair, unless one with a smaller set is known, or the specification allows anything from here.
    #[inline]
    fn add(
        &mut self,
        state: StateId,
        set: SubsetId,
        parent: PairId,
        label: LabelId,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut previous = None;
        let mut id = self.antichains[state];
        while let Some(&Pair { set: known, next, .. }) = self.pairs.get(id) {
            if known == set {
                return Ok(());
            }
            meter.spend(self.subsets.members(known).len())?;
            if self.subsets.is_subset(known, set) {
                return Ok(());
            }
            if !self.subsets.is_subset(set, known) {
                previous = Some(id);
            } else if let Some(previous) = previous {
                self.pairs[previous].next = next;
            } else {
                self.antichains[state] = next;
            }
            id = next;
        }
        if self.observation == Observation::FailuresAndDivergences && self.can_diverge(set) {
            return Ok(());
        }
        let next = self.antichains[state];
        self.antichains[state] = self.pairs.add(Pair { state, set, parent, label, next });
        meter.budget().check_size(self.pairs.len() as u64, "pairs of states")
    }

    fn can_diverge(&self, set: SubsetId) -> bool {
        let Subsets { model, tau, .. } = &*self.subsets;
        self.subsets.members(set).iter().any(|&state| {
            model.outgoing[state].iter().any(|edge| Some(edge.label) == *tau && edge.state == state)
        })
    }

    /// A divergence or a refusal of `state` that no member of the set has.
    fn violation_at(
        &self,
        state: StateId,
        set: SubsetId,
        meter: &mut Meter,
    ) -> Result<Option<Ending>, Error> {
        if !self.sees_refusals() {
            return Ok(None);
        }
        if self.divergent.contains(state) {
            return Ok(Some(Ending::Divergence));
        }
        let edges = &self.implementation.model.outgoing[state];
        if !self.implementation.is_expanded(state)
            || edges.iter().any(|edge| self.is_silent(edge.label))
        {
            return Ok(None);
        }
        let mut enabled: Vec<_> =
            edges.iter().filter_map(|edge| self.implementation.counterpart(edge.label)).collect();
        enabled.sort_unstable();

        // Each stable member must offer something that the state refuses.
        let Subsets { model, tau, .. } = &*self.subsets;
        let mut refused = Vec::new();
        for &member in self.subsets.members(set) {
            meter.spend(1 + model.outgoing[member].len())?;
            let mut offers = model.outgoing[member].iter().map(|edge| edge.label);
            if offers.clone().any(|label| Some(label) == *tau || refused.contains(&label)) {
                continue;
            }
            match offers.find(|label| enabled.binary_search(label).is_err()) {
                Some(label) => refused.push(label),
                None => return Ok(None),
            }
        }
        Ok(Some(Ending::Refusal { refused: self.texts(refused) }))
    }

    fn possible_in(&self, set: SubsetId) -> Vec<String> {
        let Subsets { model, tau, .. } = &*self.subsets;
        let edges = self.subsets.members(set).iter().flat_map(|&state| &model.outgoing[state]);
        self.texts(edges.map(|edge| edge.label).filter(|&label| Some(label) != *tau).collect())
    }

    /// The texts of some labels of the specification, sorted.
    fn texts(&self, mut labels: Vec<LabelId>) -> Vec<String> {
        labels.sort_unstable();
        labels.dedup();
        let mut texts: Vec<_> = labels
            .into_iter()
            .map(|label| self.subsets.model.labels.text(label).to_owned())
            .collect();
        texts.sort_unstable();
        texts
    }

    fn counterexample(
        &self,
        mut id: PairId,
        last: Option<LabelId>,
        ending: Ending,
    ) -> Counterexample {
        let mut labels = Vec::from_iter(last);
        while self.pairs[id].parent != Id::NONE {
            labels.push(self.pairs[id].label);
            id = self.pairs[id].parent;
        }
        labels.retain(|&label| !self.is_silent(label));
        let texts = &self.implementation.model.labels;
        let trace: Vec<_> =
            labels.iter().rev().map(|&label| texts.text(label).to_owned()).collect();
        let is_shortest = trace.len() <= self.unseen_length;
        Counterexample {
            is_of_first: true,
            trace,
            is_shortest,
            ending,
            observation: self.observation,
        }
    }
}
