//! Labelled transition systems in flat arrays: 8 bytes a transition and 4 a state.

mod builder;
mod numbering;
mod summary;

use std::fmt;
use std::sync::OnceLock;

pub(crate) use builder::{Batch, Builder, Labels};
pub(crate) use numbering::Numbering;
pub use summary::ModelSummary;

use crate::base::collections::{Adjacency, Id};
use crate::base::graph::HalfEdge;
use crate::data::{Value, Values};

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

/// A state variable of an `.fsm` model.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub sort: String,
    pub domain: Vec<String>,
    /// For each state, an index into the domain.
    pub values: Vec<u32>,
}

impl Parameter {
    pub fn boolean(name: &str, values: impl Iterator<Item = bool>) -> Parameter {
        let (name, sort, domain) =
            (name.to_owned(), "Bool".to_owned(), ["false", "true"].map(String::from).into());
        Parameter { name, sort, domain, values: values.map(u32::from).collect() }
    }

    /// `true` and `false` in any case; for a parameter of sort `Bool`, also `T`, `F`, `1` and `0`.
    pub fn truth(&self, text: &str) -> Option<bool> {
        let is_declared =
            ["bool", "boolean"].iter().any(|sort| self.sort.eq_ignore_ascii_case(sort));
        let spellings = [
            ("true", true),
            ("false", false),
            ("t", true),
            ("f", false),
            ("1", true),
            ("0", false),
        ];
        let known = &spellings[..if is_declared { 6 } else { 2 }];
        known
            .iter()
            .find(|(spelling, _)| text.eq_ignore_ascii_case(spelling))
            .map(|&(_, truth)| truth)
    }

    pub fn parsed_domain(&self, values: &mut Values) -> Vec<Id<Value>> {
        let value = |text: &String| match self.truth(text) {
            Some(truth) => values.boolean(truth),
            // No constant can spell such a value, but another parameter can have it.
            None => values.parse(text).unwrap_or_else(|| values.term(text, Vec::new())),
        };
        self.domain.iter().map(value).collect()
    }
}

/// A finite state space: states, labelled transitions, and perhaps state parameters.
#[derive(Clone)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) initial: StateId,
    pub(crate) outgoing: Adjacency<StateId, Edge>,
    incoming: OnceLock<Adjacency<StateId, Edge>>,
    /// In the order of their first transitions.
    pub(crate) labels: Labels,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) numbering: Numbering,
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

    /// The distinct labels, as the file spells them, in the order in which it first does.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.labels.texts()
    }

    /// The initial state, by the model's own number.
    pub fn initial_state(&self) -> u64 {
        self.numbering.number(self.initial)
    }

    /// The names of its state parameters, which only an `.fsm` file has.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.parameters.iter().map(|parameter| &*parameter.name)
    }

    /// The same states and transitions alone.
    #[must_use]
    pub fn without_parameters(self) -> Model {
        Model { parameters: Vec::new(), ..self }
    }

    /// State 0 is the initial one.
    pub(crate) fn from_parts(
        name: String,
        outgoing: Adjacency<StateId, Edge>,
        labels: Labels,
        parameters: Vec<Parameter>,
    ) -> Model {
        let numbering =
            Numbering::dense(u64::from(!parameters.is_empty()), outgoing.row_count() as u64);
        Model {
            name,
            initial: Id::new(0),
            outgoing,
            incoming: OnceLock::new(),
            labels,
            parameters,
            numbering,
        }
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The states that are stored, which can be fewer than [`Self::state_count`].
    pub(crate) fn stored_states(&self) -> usize {
        self.outgoing.row_count()
    }

    /// The stored states but for the last, if that only stands in for those that are not stored.
    pub(crate) fn states_in_use(&self) -> usize {
        self.stored_states() - usize::from((self.stored_states() as u64) < self.state_count())
    }

    /// Built on first use: most checks only look forwards.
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
