//! Indexes by label, for the operands of a variable and for the transitions of a state.
//!
//! A quantifier can give a variable a modality for each label, and a state can have a transition for
//! each. Trying all pairs would be quadratic, so whichever list is long gets an index.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::check::interpret::LabelSet;
use crate::model::{Edge, LabelId, Model, StateId};

/// Fewer modalities or transitions are scanned as quickly as they are looked up.
const INDEX_THRESHOLD: usize = 32;
/// Sorting a state's transitions costs about as much as scanning them so often.
const SCANS_BEFORE_SORTING: u32 = 16;
/// An action with more labels is not entered under each.
const MAX_INDEXED_LABELS: usize = 256;

/// The places of a list, sorted by label.
struct ByLabel(Vec<(LabelId, u32)>);

impl ByLabel {
    fn new(mut entries: Vec<(LabelId, u32)>) -> Self {
        entries.sort_unstable();
        Self(entries)
    }

    fn places(&self, wanted: LabelId) -> impl Iterator<Item = u32> {
        let first = self.0.partition_point(|&(label, _)| label < wanted);
        let entries = self.0[first..].iter().take_while(move |&&(label, _)| label == wanted);
        entries.map(|&(_, place)| place)
    }
}

/// Places in a list of operands, rising.
pub(super) enum Places {
    All(Range<usize>),
    Listed(std::vec::IntoIter<u32>),
}

impl Iterator for Places {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        match self {
            Places::All(places) => places.next(),
            Places::Listed(places) => places.next().map(|place| place as usize),
        }
    }
}

/// An index for each variable that has many operands.
pub(super) struct OperandIndexes<V>(FxHashMap<V, OperandIndex>);

impl<V> Default for OperandIndexes<V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<V: Eq + Hash> OperandIndexes<V> {
    /// The operands that may lead somewhere from a state with these transitions. `operands` has the
    /// labels of each one that is a modality.
    #[inline]
    pub fn enabled_places<'a>(
        &mut self,
        variable: V,
        operands: impl ExactSizeIterator<Item = Option<&'a LabelSet>>,
        edges: &[Edge],
    ) -> Places {
        if operands.len() < INDEX_THRESHOLD.max(edges.len()) {
            return Places::All(0..operands.len());
        }
        let index = self.0.entry(variable).or_insert_with(|| OperandIndex::new(operands));
        Places::Listed(index.enabled_places(edges).into_iter())
    }
}

struct OperandIndex {
    by_label: ByLabel,
    /// The places of the operands that are no modalities, or have many labels.
    others: Vec<u32>,
}

impl OperandIndex {
    fn new<'a>(operands: impl Iterator<Item = Option<&'a LabelSet>>) -> Self {
        let mut entries = Vec::new();
        let mut others = Vec::new();
        for (labels, place) in operands.zip(0..) {
            match labels.and_then(|labels| labels.members(MAX_INDEXED_LABELS)) {
                Some(labels) => entries.extend(labels.map(|label| (label, place))),
                None => others.push(place),
            }
        }
        Self { by_label: ByLabel::new(entries), others }
    }

    fn enabled_places(&self, edges: &[Edge]) -> Vec<u32> {
        let mut labels: Vec<_> = edges.iter().map(|edge| edge.label).collect();
        labels.sort_unstable();
        labels.dedup();

        let mut places = self.others.clone();
        for label in labels {
            places.extend(self.by_label.places(label));
        }
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// An index for each state that has many transitions and is often asked about.
pub(super) struct TransitionIndexes<'m> {
    model: &'m Model,
    scans: FxHashMap<StateId, u32>,
    indexes: FxHashMap<StateId, ByLabel>,
}

impl<'m> TransitionIndexes<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, scans: FxHashMap::default(), indexes: FxHashMap::default() }
    }

    /// Visits the transitions from `state` that have one of `labels`, in the model's order. Returns
    /// the steps that this took.
    #[inline]
    pub fn for_each_match(
        &mut self,
        state: StateId,
        labels: &LabelSet,
        mut visit: impl FnMut(Edge),
    ) -> usize {
        let edges = &self.model.outgoing[state];
        if edges.len() >= INDEX_THRESHOLD
            && let Some(places) = self.look_up(state, labels)
        {
            for &place in &places {
                visit(edges[place as usize]);
            }
            return labels.size() + places.len();
        }
        for &edge in edges {
            if labels.contains(edge.label) {
                visit(edge);
            }
        }
        edges.len()
    }

    /// The places of the matching transitions, or `None` if a scan is cheaper.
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
        let index = self.indexes.entry(state).or_insert_with(sort);
        let mut places: Vec<_> = labels.flat_map(|label| index.places(label)).collect();
        places.sort_unstable();
        Some(places)
    }
}
