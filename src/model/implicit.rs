//! Models that a Rust program gives by an initial state and a successor function.

use std::fmt::{Display, Write};
use std::hash::Hash;

use super::model_builder::why_not_a_label;
use super::{Edge, Explored, Explorer, Model, StateId};
use crate::base::budget::Budget;
use crate::base::collections::Reachable;
use crate::base::text::{Diagnostic, Error};

/// The clock and the memory are looked at after so many states.
const STATES_BETWEEN_LOOKS: usize = 64;
/// About the bytes that the table of states takes for each, beside the state itself.
const STATE_OVERHEAD: usize = 24;

/// A transition system that is given by its initial state and the steps of each state.
///
/// ```
/// use munu::{Budget, ImplicitModel, Model, Property};
///
/// /// A counter that goes up to a limit, and can be reset.
/// struct Counter {
///     limit: u32,
/// }
///
/// impl ImplicitModel for Counter {
///     type State = u32;
///     type Label = String;
///
///     fn initial_state(&self) -> u32 {
///         0
///     }
///
///     fn successors(&self, &count: &u32, steps: &mut Vec<(String, u32)>) {
///         if count < self.limit {
///             steps.push(("up".to_owned(), count + 1));
///         }
///         steps.push((format!("reset({count})"), 0));
///     }
/// }
///
/// let model = Model::explore("counter", &Counter { limit: 3 }, &Budget::new())?;
/// assert_eq!((model.state_count(), model.transition_count()), (4, 7));
/// assert!(munu::check(&model, &Property::parse("<true*.reset(3)>true")?)?.holds());
/// # Ok::<(), munu::Error>(())
/// ```
pub trait ImplicitModel {
    /// Equal states are one state of the model.
    type State: Clone + Eq + Hash;
    /// It prints as a label, such as `send(1, true)` or `tau`, without a line break.
    type Label: Display;

    /// The state in which every run starts.
    fn initial_state(&self) -> Self::State;

    /// Adds each step of `state` to `steps`, which is empty. The same state must always give the same
    /// steps in the same order. A step that is given twice counts once.
    fn successors(&self, state: &Self::State, steps: &mut Vec<(Self::Label, Self::State)>);
}

impl Model {
    /// Generates all reachable states of `system`, breadth first and on one thread. They are numbered from
    /// 0 as they turn up. Messages call the model `name`.
    ///
    /// The budget's estimate of the memory does not see what a state holds on the heap. If that is much,
    /// give it a [`Budget::max_size`].
    pub fn explore(
        name: impl Into<String>,
        system: &impl ImplicitModel,
        budget: &Budget,
    ) -> Result<Model, Error> {
        let mut explorer = ImplicitExplorer::new(name.into(), system, budget);
        explorer.explore_up_to(usize::MAX)?;
        Ok(explorer.explored.take_model())
    }
}

pub(crate) struct ImplicitExplorer<'a, System: ImplicitModel> {
    system: &'a System,
    budget: &'a Budget,
    states: Reachable<System::State, StateId>,
    explored: Explored,
}

impl<'a, System: ImplicitModel> ImplicitExplorer<'a, System> {
    pub fn new(name: String, system: &'a System, budget: &'a Budget) -> Self {
        let states = Reachable::starting_at(system.initial_state());
        ImplicitExplorer { system, budget, states, explored: Explored::new(name) }
    }

    fn edge(&mut self, label: &str, target: System::State) -> Result<Edge, Error> {
        if let Some(cause) = why_not_a_label(label) {
            return Err(Error::input(Diagnostic::new(cause).in_file(&self.explored.model.name)));
        }
        Ok(Edge { label: self.explored.add_label(label), state: self.states.number(target) })
    }

    fn push_row(&mut self, row: &[Edge]) -> Result<(), Error> {
        self.explored.push_row(row, self.states.len(), self.budget)?;
        if self.explored.expanded_count().is_multiple_of(STATES_BETWEEN_LOOKS) {
            let bytes = self.states.len() * (size_of::<System::State>() + STATE_OVERHEAD);
            self.explored.check_resources(bytes as u64, self.budget)?;
        }
        Ok(())
    }
}

impl<System: ImplicitModel> Explorer for ImplicitExplorer<'_, System> {
    fn explore_up_to(&mut self, state_count: usize) -> Result<(), Error> {
        let mut steps = Vec::new();
        let mut text = String::new();
        let mut row = Vec::new();
        while self.explored.expanded_count() < state_count
            && let Some((_, state)) = self.states.next_to_expand()
        {
            self.system.successors(&state, &mut steps);
            row.clear();
            for (label, target) in steps.drain(..) {
                text.clear();
                if write!(text, "{label}").is_err() {
                    return Err(Error::input(Diagnostic::new("a label could not be printed")));
                }
                row.push(self.edge(&text, target)?);
            }
            if let Err(limit) = self.push_row(&row) {
                return Err(Error::limit(self.explored.with_extent(limit.diagnostic().clone())));
            }
        }
        Ok(())
    }

    fn explored(&mut self) -> &mut Explored {
        &mut self.explored
    }
}
