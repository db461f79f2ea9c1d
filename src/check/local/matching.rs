//! Pairs the modalities of a choice with the transitions of a state.
//!
//! A quantifier can give a choice a modality for each label, and a state can have a transition for
//! each. Trying all pairs would be quadratic, so whichever side is long is looked up by label.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::check::interpret::label_set::LabelSet;
use crate::model::{Edge, LabelId, Model, StateId};

/// Fewer modalities or transitions are scanned as quickly as they are looked up.
const INDEX_THRESHOLD: usize = 32;
/// Sorting a state's transitions costs about as much as scanning them so often.
const SCANS_BEFORE_SORTING: u32 = 16;
/// An action with more labels is not filed under each.
const MAX_FILED_LABELS: usize = 256;

/// The places of a list, such as a choice's operands or a state's transitions, sorted by label.
struct ByLabel(Vec<(LabelId, u32)>);

impl ByLabel {
    fn new(mut entries: Vec<(LabelId, u32)>) -> Self {
        entries.sort_unstable();
        Self(entries)
    }

    fn places(&self, label: LabelId) -> impl Iterator<Item = u32> {
        let rest = &self.0[self.0.partition_point(|entry| entry.0 < label)..];
        rest.iter().take_while(move |entry| entry.0 == label).map(|entry| entry.1)
    }
}

/// Choices, each under its key, with an index for those that are long.
pub(in crate::check) struct Choices<K>(FxHashMap<K, Operands>);

impl<K: Eq + Hash> Choices<K> {
    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// The places, rising, of the operands that may lead somewhere from a state with these
    /// transitions. `operands` has the labels of each that is a modality.
    #[inline]
    pub fn open_at<'a>(
        &mut self,
        choice: K,
        operands: impl ExactSizeIterator<Item = Option<&'a LabelSet>>,
        edges: &[Edge],
    ) -> Places {
        let (all, some) = if operands.len() < INDEX_THRESHOLD.max(edges.len()) {
            (0..operands.len() as u32, Vec::new())
        } else {
            (0..0, self.0.entry(choice).or_insert_with(|| Operands::new(operands)).open_at(edges))
        };
        all.chain(some)
    }
}

/// All of a short choice, which needs no list, or some of a long one.
pub(in crate::check) type Places = std::iter::Chain<std::ops::Range<u32>, std::vec::IntoIter<u32>>;

/// The operands of a long choice.
struct Operands {
    filed: ByLabel,
    /// The places of those that are no modalities, or have many labels.
    unfiled: Vec<u32>,
}

impl Operands {
    fn new<'a>(operands: impl Iterator<Item = Option<&'a LabelSet>>) -> Self {
        let (mut filed, mut unfiled) = (Vec::new(), Vec::new());
        for (labels, place) in operands.zip(0..) {
            match labels.and_then(|labels| labels.members(MAX_FILED_LABELS)) {
                Some(labels) => filed.extend(labels.map(|label| (label, place))),
                None => unfiled.push(place),
            }
        }
        Self { filed: ByLabel::new(filed), unfiled }
    }

    fn open_at(&self, edges: &[Edge]) -> Vec<u32> {
        let mut labels = Vec::from_iter(edges.iter().map(|edge| edge.label));
        labels.sort_unstable();
        labels.dedup();
        let mut places = self.unfiled.clone();
        places.extend(labels.into_iter().flat_map(|label| self.filed.places(label)));
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// A model's transitions, with an index for each state that has many and is often asked about.
pub(in crate::check) struct Transitions<'m> {
    model: &'m Model,
    scans: FxHashMap<StateId, u32>,
    sorted: FxHashMap<StateId, ByLabel>,
}

impl<'m> Transitions<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, scans: FxHashMap::default(), sorted: FxHashMap::default() }
    }

    /// Visits those from `state` that have one of `labels`, in the model's order. Returns the work.
    #[inline]
    pub fn matching(
        &mut self,
        state: StateId,
        labels: &LabelSet,
        visit: impl FnMut(Edge),
    ) -> usize {
        let edges = &self.model.outgoing[state];
        if edges.len() >= INDEX_THRESHOLD
            && let Some(places) = self.look_up(state, labels)
        {
            places.iter().map(|&place| edges[place as usize]).for_each(visit);
            return labels.size() + places.len();
        }
        edges.iter().copied().filter(|edge| labels.contains(edge.label)).for_each(visit);
        edges.len()
    }

    /// Nothing, if a scan is cheaper.
    fn look_up(&mut self, state: StateId, labels: &LabelSet) -> Option<Vec<u32>> {
        let edges = &self.model.outgoing[state];
        if labels.size() > edges.len() {
            return None;
        }
        let labels = labels.members(edges.len() / INDEX_THRESHOLD)?;
        let scans = self.scans.entry(state).or_default();
        if *scans < SCANS_BEFORE_SORTING {
            *scans += 1;
            return None;
        }
        let sort = || ByLabel::new(edges.iter().map(|edge| edge.label).zip(0..).collect());
        let sorted = self.sorted.entry(state).or_insert_with(sort);
        let mut places = Vec::from_iter(labels.flat_map(|label| sorted.places(label)));
        places.sort_unstable();
        Some(places)
    }
}
