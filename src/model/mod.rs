//! Labelled transition systems in flat arrays: 8 bytes a transition and 4 a state.

mod batch;
mod builder;
mod contents;
mod explored;
mod hiding;
mod implicit;
mod label_counts;
mod labels;
mod model_builder;
mod numbering;
mod parameter;
mod summary;
mod trace;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use batch::Batch;
pub(crate) use builder::Builder;
pub use contents::Transition;
pub(crate) use explored::{Explored, Explorer, Part};
pub use hiding::Hiding;
pub(crate) use hiding::both_internal_labels;
pub(crate) use implicit::ImplicitExplorer;
pub use implicit::ImplicitModel;
pub(crate) use labels::Labels;
pub use model_builder::ModelBuilder;
pub(crate) use numbering::{MAX_STATE_NUMBER, Numbering};
pub(crate) use parameter::Parameter;
pub use summary::ModelSummary;
pub use trace::Trace;
pub(crate) use trace::TraceEntry;

use crate::base::collections::{Adjacency, Id};
use crate::base::graph::HalfEdge;
use crate::base::text::{Diagnostic, Source};

/// What a [`StateId`] numbers.
pub(crate) enum State {}
/// What a [`LabelId`] numbers.
pub(crate) enum Label {}

/// A state's index in the arrays; [`Numbering`] knows the number that the file gives it.
pub(crate) type StateId = Id<State>;
pub(crate) type LabelId = Id<Label>;

/// A transition, seen from one of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edge {
    pub label: LabelId,
    /// The other end.
    pub state: StateId,
}

impl HalfEdge for Edge {
    type Vertex = StateId;

    fn far_end(self) -> StateId {
        self.state
    }

    fn with_far_end(self, state: StateId) -> Edge {
        Edge { state, ..self }
    }
}

/// A finite state space: states, labelled transitions, and perhaps state parameters.
///
/// [`Model::open`] reads one, and a [`ModelBuilder`] makes one in memory. States are always named
/// by the model's own numbers, which count from 1 in an `.fsm` file and from 0 in an `.aut` or `.lts` file.
#[derive(Clone)]
pub struct Model {
    /// What messages call the model.
    pub(crate) name: String,
    pub(crate) initial: StateId,
    pub(crate) outgoing: Adjacency<StateId, Edge>,
    incoming: OnceLock<Adjacency<StateId, Edge>>,
    /// In the order of their first transitions.
    pub(crate) labels: Labels,
    /// A model with parameters stores every state.
    pub(crate) parameters: Vec<Parameter>,
    /// Whether bisimilarity sees them. Those of an `.lts` file tell all its states apart, and say
    /// nothing of its behaviour.
    pub(crate) compares_parameters: bool,
    pub(crate) numbering: Numbering,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The text that it was generated from, which declares the data of its properties.
    pub(crate) specification: Option<Arc<Source>>,
    /// The names of the actions that this text declares.
    pub(crate) declared_actions: Vec<Box<str>>,
    /// What an `.lts` file declares, as a specification without processes.
    pub(crate) declarations: Option<Arc<Source>>,
}

impl Model {
    /// The number of states.
    pub fn state_count(&self) -> u64 {
        self.numbering.count()
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> u64 {
        self.outgoing.items().len() as u64
    }

    /// The distinct labels, as the file spells them, in the order of their first occurrences.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.labels.texts()
    }

    /// The initial state, by the model's own number.
    pub fn initial_state(&self) -> u64 {
        self.numbering.number(self.initial)
    }

    /// The names of its state parameters. An `.aut` file has none.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.parameters.iter().map(|parameter| parameter.name.as_str())
    }

    /// What is legal in its specification but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The same states and transitions, without the state parameters.
    #[must_use]
    pub fn without_parameters(self) -> Model {
        Model { parameters: Vec::new(), ..self }
    }

    /// A model whose first state is the initial one. Its states get the numbers that they will have
    /// in its file, which is an `.fsm` file if there are parameters, and otherwise an `.aut` file.
    pub(crate) fn from_parts(
        name: String,
        outgoing: Adjacency<StateId, Edge>,
        labels: Labels,
        parameters: Vec<Parameter>,
    ) -> Model {
        let first_number = if parameters.is_empty() { 0 } else { 1 };
        let numbering = Numbering::dense(first_number, outgoing.row_count() as u64);
        Model {
            name,
            initial: StateId::new(0),
            outgoing,
            incoming: OnceLock::new(),
            labels,
            parameters,
            compares_parameters: true,
            numbering,
            warnings: Vec::new(),
            specification: None,
            declared_actions: Vec::new(),
            declarations: None,
        }
    }

    /// The text that declares the data of its properties, if it has one.
    pub(crate) fn data(&self) -> Option<&Source> {
        self.specification.as_deref().or(self.declarations.as_deref())
    }

    /// The parameters on which bisimilar states must agree.
    pub(crate) fn compared_parameters(&self) -> &[Parameter] {
        if self.compares_parameters { &self.parameters } else { &[] }
    }

    pub(crate) fn compared_parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameter(name).filter(|_| self.compares_parameters)
    }

    /// The first parameter of this name.
    pub(crate) fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The number of states that are stored, which can be less than [`Self::state_count`].
    pub(crate) fn stored_states(&self) -> usize {
        self.outgoing.row_count()
    }

    /// The number of stored states, without the representative of the states that are not stored.
    /// If there is one, it is the last.
    pub(crate) fn states_in_use(&self) -> usize {
        let stored = self.stored_states();
        if (stored as u64) < self.state_count() { stored - 1 } else { stored }
    }

    /// The transitions by their targets. They are built on first use, since most checks only look
    /// forwards.
    pub(crate) fn incoming(&self, threads: usize) -> &Adjacency<StateId, Edge> {
        self.incoming.get_or_init(|| self.outgoing.reversed(threads))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("name", &self.name)
            .field("states", &self.state_count())
            .field("transitions", &self.transition_count())
            .finish_non_exhaustive()
    }
}
