//! Gathers transitions that arrive in batches, in any order, into a [`Model`].
//!
//! Sources are kept as runs. Tools write transitions by source, and then the edges are already
//! where they belong; any other order costs one counting sort.

use std::sync::OnceLock;

use super::{Edge, LabelId, Model, Numbering, Parameter, StateId};
use crate::base::budget::Budget;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::Error;

/// The distinct labels of a model.
#[derive(Clone, Default)]
pub(crate) struct Labels(Interner<Box<str>>);

impl Labels {
    pub fn add(&mut self, text: &str) -> LabelId {
        LabelId::new(self.0.find(text).unwrap_or_else(|| self.0.add(text.into())).index())
    }

    /// A label for the steps of a witness that no property names.
    pub fn unlike(is_taken: impl Fn(&str) -> bool) -> String {
        let numbered = (2..).map(|number| format!("other{number}"));
        ["other".to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|label| !is_taken(label))
            .unwrap_or_default()
    }

    pub fn find(&self, text: &str) -> Option<LabelId> {
        self.0.find(text).map(|id| LabelId::new(id.index()))
    }

    pub fn text(&self, label: LabelId) -> &str {
        &self.0[Id::new(label.index())]
    }

    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.0.len()).map(|index| &*self.0[Id::new(index)])
    }
}

/// Transitions in the order of their arrival.
#[derive(Default)]
pub(crate) struct Batch {
    /// A source, and the index of the first of the consecutive edges that have it.
    runs: Vec<(StateId, u32)>,
    edges: Vec<Edge>,
}

impl Batch {
    #[inline]
    pub fn push(&mut self, source: StateId, label: LabelId, target: StateId) {
        if self.runs.last().is_none_or(|&(last, _)| last != source) {
            self.runs.push((source, self.edges.len() as u32));
        }
        self.edges.push(Edge { label, state: target });
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    fn transitions(&self) -> impl Iterator<Item = (StateId, Edge)> {
        let ends = self.runs.iter().skip(1).map(|&(_, start)| start).chain([self.len() as u32]);
        self.runs.iter().zip(ends).flat_map(|(&(source, start), end)| {
            self.edges[start as usize..end as usize].iter().map(move |&edge| (source, edge))
        })
    }

    fn states(&self) -> impl Iterator<Item = StateId> {
        self.runs.iter().map(|&(source, _)| source).chain(self.edges.iter().map(|edge| edge.state))
    }
}

#[derive(Default)]
pub(crate) struct Builder {
    all: Batch,
    pub labels: Labels,
    pub parameters: Vec<Parameter>,
}

impl Builder {
    /// So many states without transitions are stored all the same.
    const IDLE_STATES: u64 = 1 << 16;

    /// Growing a large array stalls every thread, so it pays to reserve it.
    pub fn with_room(transitions: u64, budget: &Budget) -> Self {
        let mut builder = Self::default();
        builder.all.edges.reserve_exact(transitions.min(budget.size_limit()) as usize);
        builder
    }

    pub fn transition_count(&self) -> u64 {
        self.all.len() as u64
    }

    /// One more than the highest state on any transition.
    pub fn states_used(&self) -> u64 {
        self.all.states().max().map_or(0, |highest| highest.index() as u64 + 1)
    }

    /// The caller keeps the number of transitions within the budget.
    pub fn push(&mut self, source: StateId, label: &str, target: StateId) {
        self.all.push(source, self.labels.add(label), target);
    }

    /// Empties `batch`, whose labels are indices into `labels`, into the model.
    pub fn append(
        &mut self,
        batch: &mut Batch,
        labels: &[LabelId],
        budget: &Budget,
    ) -> Result<(), Error> {
        budget.check_size(self.transition_count() + batch.len() as u64, "transitions")?;
        let offset = self.all.len() as u32;
        self.all.runs.extend(batch.runs.drain(..).map(|(source, start)| (source, offset + start)));
        let edges = batch.edges.drain(..);
        self.all.edges.extend(edges.map(|edge| Edge { label: labels[edge.label.index()], ..edge }));
        Ok(())
    }

    /// States count from 0 here, and all are below the count of `numbering`.
    pub fn finish(
        self,
        name: String,
        mut initial: StateId,
        mut numbering: Numbering,
        budget: &Budget,
    ) -> Result<Model, Error> {
        let Self { mut all, labels, parameters } = self;
        if parameters.is_empty() && numbering.count() > 2 * all.len() as u64 + Self::IDLE_STATES {
            numbering.keep_only(all.states().chain([initial]).map(StateId::to_u32).collect());
            let sources = all.runs.iter_mut().map(|(source, _)| source);
            let targets = all.edges.iter_mut().map(|edge| &mut edge.state);
            for state in sources.chain(targets).chain([&mut initial]) {
                *state = numbering.state(state.index() as u64);
            }
        }
        budget.check_size(numbering.stored(), "states")?;
        let outgoing = by_source(all, numbering.stored() as usize);
        Ok(Model {
            name,
            initial,
            outgoing,
            incoming: OnceLock::new(),
            labels,
            parameters,
            numbering,
        })
    }
}

fn by_source(batch: Batch, states: usize) -> Adjacency<StateId, Edge> {
    if !batch.runs.is_sorted_by_key(|&(source, _)| source) {
        return Adjacency::grouped(states, || batch.transitions());
    }
    let mut bounds = Vec::with_capacity(states + 1);
    for &(source, start) in &batch.runs {
        bounds.resize(source.index() + 1, start);
    }
    bounds.resize(states + 1, batch.len() as u32);
    Adjacency::from_parts(bounds, batch.edges)
}
