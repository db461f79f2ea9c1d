//! The public way to make a model in memory.
//!
//! It validates what it is given as a reader does, and passes it to the readers' [`Builder`]. It
//! also refuses every text that a file could not hold, so that a built model can be written and
//! read back.

use std::fmt::{self, Display};

use rustc_hash::FxHashSet;

use super::{Builder, MAX_STATE_NUMBER, Model, Numbering, Parameter, StateId};
use crate::base::budget::Budget;
use crate::base::collections::Interner;
use crate::base::text::{Diagnostic, Error, counted, quote, visible};

/// Makes a [`Model`] from transitions, given in any order.
///
/// States are numbers, and count from 0. Unless they are set, the initial state is the first one,
/// and the number of states is the least that covers everything given. Any mistake is reported by
/// [`build`](Self::build).
///
/// ```
/// use munu::{Budget, ModelBuilder, Property};
///
/// let mut builder = ModelBuilder::new("mutex");
/// builder.transition(0, "enter", 1);
/// builder.transition(1, "leave", 0);
/// builder.parameter("busy", "Bool", [false, true]);
/// let model = builder.build(&Budget::new())?;
///
/// let property = Property::parse("[true*.enter] busy")?;
/// assert!(munu::check(&model, &property)?.holds());
/// # Ok::<(), munu::Error>(())
/// ```
pub struct ModelBuilder {
    name: String,
    /// The number of the first state.
    first: u64,
    initial: u64,
    state_count: Option<u64>,
    parts: Builder,
    /// Why a transition could not be added. Those after it are ignored.
    error: Option<Error>,
}

impl ModelBuilder {
    /// Starts a model whose states count from 0, as those of an `.aut` file do. Messages call it
    /// `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            first: 0,
            initial: 0,
            state_count: None,
            parts: Builder::default(),
            error: None,
        }
    }

    /// Starts a model whose states count from 1, as those of an `.fsm` file do. Its states keep their
    /// numbers when it is written in that format.
    pub fn numbered_from_one(name: impl Into<String>) -> Self {
        Self { first: 1, initial: 1, ..Self::new(name) }
    }

    /// Adds a transition. The label is what a file has between its quotes, such as `send(1, true)`,
    /// and cannot have a line break in it.
    pub fn transition(&mut self, source: u64, label: &str, target: u64) -> &mut Self {
        if self.error.is_none() {
            self.error = self.try_add_transition(source, label, target).err();
        }
        self
    }

    /// Makes `state` the initial state.
    pub fn initial_state(&mut self, state: u64) -> &mut Self {
        self.initial = state;
        self
    }

    /// Fixes the number of states, so that the last ones can be without transitions. Such states cost
    /// no memory, however many there are.
    pub fn state_count(&mut self, count: u64) -> &mut Self {
        self.state_count = Some(count);
        self
    }

    /// Adds a state parameter, with one value for each state, from the first state on.
    ///
    /// The sort is a name such as `Bool`, `Nat` or `Phase`. A parameter whose values are `true` and
    /// `false` is a proposition, and any other can be compared, as in `val(pc == idle)`.
    ///
    /// An `.fsm` file must be able to hold it. So the name has no blank, none of `( < ! "`, and `[` only
    /// for an index as in `fork[0]`. The sort and the values have no `"` and no blank at either end, and none has a control character.
    pub fn parameter(
        &mut self,
        name: &str,
        sort: &str,
        values: impl IntoIterator<Item = impl Display>,
    ) -> &mut Self {
        let mut domain = Interner::default();
        let values = values.into_iter().map(|value| domain.add(value.to_string()).to_u32());
        self.parts.parameters.push(Parameter {
            name: name.to_owned(),
            sort: sort.to_owned(),
            values: values.collect(),
            domain: domain.iter().map(|(_, text)| text.clone()).collect(),
        });
        self
    }

    /// Makes the model.
    ///
    /// The error is an [`ErrorKind::Input`](crate::ErrorKind::Input) for a state that is out of range,
    /// a parameter without exactly one value for each state, two parameters of one name, or a text that
    /// a file could not hold. It is an [`ErrorKind::Limit`](crate::ErrorKind::Limit) if the model is too
    /// large for the budget, or if the initial state or one on a transition is above 2^32 - 2.
    ///
    /// ```
    /// let mut builder = munu::ModelBuilder::new("ring");
    /// builder.state_count(2).transition(1, "next", 2);
    /// let error = builder.build(&munu::Budget::new()).unwrap_err();
    /// assert_eq!(error.diagnostic().message(), "state 2 is out of range: the model has 2 states");
    /// ```
    pub fn build(self, budget: &Budget) -> Result<Model, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        budget.check_time()?;
        budget.check_size(self.parts.transition_count(), "transitions")?;
        let initial = self.state_id(self.initial)?;
        let state_count = self.checked_state_count(initial)?;
        self.check_parameters(state_count)?;
        self.parts.finish(self.name, initial, Numbering::dense(self.first, state_count), budget)
    }

    fn try_add_transition(&mut self, source: u64, label: &str, target: u64) -> Result<(), Error> {
        if let Some(cause) = why_not_a_label(label) {
            return Err(self.invalid(cause));
        }
        let source = self.state_id(source)?;
        let target = self.state_id(target)?;
        self.parts.push(source, label, target);
        Ok(())
    }

    fn state_id(&self, number: u64) -> Result<StateId, Error> {
        if number < self.first {
            let cause = format!("state {number} is out of range: states count from {}", self.first);
            return Err(self.invalid(cause));
        }
        if number > MAX_STATE_NUMBER {
            let cause = format!("state {number} is above munu's limit of {MAX_STATE_NUMBER}");
            return Err(Error::limit(Diagnostic::new(cause).in_file(&self.name)));
        }
        Ok(StateId::new((number - self.first) as usize))
    }

    /// The count that was set, or else the least that covers the transitions and the first parameter.
    fn checked_state_count(&self, initial: StateId) -> Result<u64, Error> {
        let needed = self.parts.states_needed(initial);
        let Some(count) = self.state_count else {
            let first_parameter = self.parts.parameters.first();
            let with_values = first_parameter.map_or(0, |parameter| parameter.values.len());
            return Ok(needed.max(with_values as u64));
        };
        if count == 0 {
            return Err(self.invalid("a model needs at least one state".to_owned()));
        }
        if count < needed {
            let highest = self.first + needed - 1;
            let states = counted(count, "state");
            let cause = format!("state {highest} is out of range: the model has {states}");
            return Err(self.invalid(cause));
        }
        Ok(count)
    }

    fn check_parameters(&self, state_count: u64) -> Result<(), Error> {
        let mut names = FxHashSet::default();
        for parameter in &self.parts.parameters {
            if let Some(cause) = parameter.why_not_writable() {
                return Err(self.invalid(cause));
            }
            let name = quote(&parameter.name);
            if !names.insert(&parameter.name) {
                return Err(self.invalid(format!("the model has two parameters named {name}")));
            }
            let value_count = parameter.values.len() as u64;
            if value_count != state_count {
                let values = counted(value_count, "value");
                let states = counted(state_count, "state");
                let cause =
                    format!("the parameter {name} has {values}, but the model has {states}");
                return Err(self.invalid(cause));
            }
        }
        Ok(())
    }

    fn invalid(&self, cause: String) -> Error {
        Error::input(Diagnostic::new(cause).in_file(&self.name))
    }
}

/// Why no file can hold `text` as a label, if none can.
pub(super) fn why_not_a_label(text: &str) -> Option<String> {
    let has_line_break = text.contains(['\n', '\r']);
    has_line_break.then(|| format!("the label {} has a line break in it", shown(text)))
}

/// Quotes a text for a message, with its control characters escaped.
pub(super) fn shown(text: &str) -> String {
    quote(&visible(text).collect::<String>())
}

impl fmt::Debug for ModelBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModelBuilder")
            .field("name", &self.name)
            .field("transitions", &self.parts.transition_count())
            .finish_non_exhaustive()
    }
}
