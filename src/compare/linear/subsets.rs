//! The subset construction, on demand: the states in which a model can be after each trace.

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::Error;
use crate::compare::weak::Closure;
use crate::model::{Edge, LabelId, Model, StateId};

pub(super) type SubsetId = Id<Box<[StateId]>>;

pub(super) struct Subsets<'m> {
    pub model: &'m Model,
    /// `None` if every step is visible.
    pub tau: Option<LabelId>,
    closure: Closure<'m>,
    /// Each is sorted, is not empty, and is closed under internal steps.
    sets: Interner<Box<[StateId]>>,
    member_count: usize,
    successors: FxHashMap<(SubsetId, LabelId), Option<SubsetId>>,
}

impl<'m> Subsets<'m> {
    pub const INITIAL: SubsetId = Id::new(0);

    /// The model's labels are canonical.
    pub fn new(model: &'m Model, tau: Option<LabelId>, meter: &mut Meter) -> Result<Self, Error> {
        let mut subsets = Subsets {
            model,
            tau,
            closure: Closure::new(model, tau),
            sets: Interner::default(),
            member_count: 0,
            successors: FxHashMap::default(),
        };
        subsets.add(&[model.initial], meter)?;
        Ok(subsets)
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn members(&self, id: SubsetId) -> &[StateId] {
        &self.sets[id]
    }

    fn add(&mut self, starts: &[StateId], meter: &mut Meter) -> Result<SubsetId, Error> {
        let mut members = self.closure.of(starts.iter().copied(), meter)?.to_vec();
        members.sort_unstable();
        let size = members.len();
        let known = self.sets.len();
        let id = self.sets.add(members.into());
        if id.index() == known {
            self.member_count += size;
            meter.budget().check_subsets(self.sets.len(), self.member_count)?;
        }
        Ok(id)
    }

    /// The set after a visible step. `None` if no member has that step.
    #[inline]
    pub fn after(
        &mut self,
        id: SubsetId,
        label: LabelId,
        meter: &mut Meter,
    ) -> Result<Option<SubsetId>, Error> {
        if let Some(&known) = self.successors.get(&(id, label)) {
            return Ok(known);
        }
        let mut targets = Vec::new();
        for &state in &self.sets[id] {
            let edges = &self.model.outgoing[state];
            meter.spend(1 + edges.len())?;
            targets.extend(edges.iter().filter(|edge| edge.label == label).map(|edge| edge.state));
        }
        let found = if targets.is_empty() { None } else { Some(self.add(&targets, meter)?) };
        self.successors.insert((id, label), found);
        Ok(found)
    }

    /// Whether every member of `small` is one of `large`.
    pub fn is_subset(&self, small: SubsetId, large: SubsetId) -> bool {
        let (small, large) = (self.members(small), self.members(large));
        let mut candidates = large.iter();
        small.len() <= large.len()
            && small.iter().all(|member| candidates.find(|own| *own >= member) == Some(member))
    }

    /// The deterministic model with the same traces.
    pub fn into_model(mut self, meter: &mut Meter) -> Result<Model, Error> {
        let model = self.model;
        let mut outgoing = Adjacency::default();
        while outgoing.row_count() < self.len() {
            let members = self.members(Id::new(outgoing.row_count()));
            let mut edges: Vec<Edge> =
                members.iter().flat_map(|&own| &model.outgoing[own]).copied().collect();
            edges.retain(|edge| Some(edge.label) != self.tau);
            edges.sort_unstable_by_key(|edge| edge.label);
            for run in edges.chunk_by(|one, other| one.label == other.label) {
                let targets: Vec<_> = run.iter().map(|edge| edge.state).collect();
                let state = self.add(&targets, meter)?.cast();
                outgoing.push_item(Edge { label: run[0].label, state });
            }
            outgoing.push_row([]);
            meter.budget().check_size(outgoing.items().len() as u64, "transitions")?;
        }
        Ok(Model::from_parts(model.name.clone(), outgoing, model.labels.clone(), Vec::new()))
    }
}
