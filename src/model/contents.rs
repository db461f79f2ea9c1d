//! The public iterators over a model's states, transitions and parameter values.
//!
//! They speak of states by the model's own numbers, allocate nothing, and do not show which states
//! are stored.

use super::{Edge, Model};
use crate::base::collections::ids;

/// A transition of a [`Model`], between states by the model's own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// The state that it leaves.
    pub source: u64,
    /// Its label, without the quotes that a file puts around it.
    pub label: &'a str,
    /// The state that it enters.
    pub target: u64,
}

impl Model {
    /// The numbers of all states, rising. There are [`Self::state_count`] of them, which can be very
    /// many even for a small file, since the header of an `.aut` file may declare any number.
    ///
    /// ```
    /// let model = munu::Model::open("examples/lift.aut")?;
    /// let deadlocks = model.states().filter(|&state| model.successors(state).len() == 0);
    /// assert_eq!(deadlocks.count(), 0);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn states(&self) -> impl DoubleEndedIterator<Item = u64> + Clone {
        self.numbering.all_numbers()
    }

    /// All transitions, by rising source. Those of one source are in the order of the file.
    ///
    /// ```
    /// let model = munu::Model::open("examples/lift.aut")?;
    /// for transition in model.transitions() {
    ///     println!("{} -> {}: {}", transition.source, transition.target, transition.label);
    /// }
    /// assert_eq!(model.transitions().count(), 108);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        let edges = self.outgoing.entries();
        edges.map(|(source, &edge)| self.transition(self.numbering.number(source), edge))
    }

    /// The transitions that leave `state`, in the order of the file. There are none if the model has
    /// no such state.
    ///
    /// ```
    /// use munu::{Budget, Input, Model};
    ///
    /// let text = "des (0, 2, 2)\n(0, send, 1)\n(0, wait, 0)\n";
    /// let model = Model::read(Input::text("sender", text), &Budget::new())?;
    /// let steps: Vec<_> = model.successors(0).map(|step| (step.label, step.target)).collect();
    /// assert_eq!(steps, [("send", 1), ("wait", 0)]);
    /// assert_eq!(model.successors(7).len(), 0);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn successors(&self, state: u64) -> impl ExactSizeIterator<Item = Transition<'_>> {
        let edges: &[Edge] = match self.numbering.find(state) {
            Some(stored) => &self.outgoing[stored],
            None => &[],
        };
        edges.iter().map(move |&edge| self.transition(state, edge))
    }

    /// The values that a parameter is declared to range over, or `None` if there is no parameter of
    /// this name. Some may occur in no state.
    pub fn parameter_domain<'a>(
        &'a self,
        name: &str,
    ) -> Option<impl ExactSizeIterator<Item = &'a str> + use<'a>> {
        Some(self.parameter(name)?.domain.iter().map(String::as_str))
    }

    /// The value of a parameter in each state, in the order of [`Self::states`], or `None` if there
    /// is no parameter of this name.
    ///
    /// ```
    /// use munu::{Budget, Input, Model};
    ///
    /// let text = "pc(2) Phase \"idle\" \"busy\"\n---\n1\n1\n0\n---\n";
    /// let model = Model::read(Input::text("worker", text), &Budget::new())?;
    /// assert!(model.parameter_domain("pc").unwrap().eq(["idle", "busy"]));
    /// assert!(model.parameter_values("pc").unwrap().eq(["busy", "busy", "idle"]));
    /// assert!(model.parameter_values("clock").is_none());
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn parameter_values<'a>(
        &'a self,
        name: &str,
    ) -> Option<impl ExactSizeIterator<Item = &'a str> + use<'a>> {
        let parameter = self.parameter(name)?;
        Some(ids(self.stored_states()).map(|state| parameter.text_in(state)))
    }

    /// The name of each parameter with its value in `state`, in the order of [`Self::parameters`], or
    /// `None` if the model has no such state.
    ///
    /// ```
    /// use munu::{Budget, Input, Model};
    ///
    /// let text = "pc(2) Phase \"idle\" \"busy\"\n---\n1\n0\n---\n";
    /// let model = Model::read(Input::text("worker", text), &Budget::new())?;
    /// assert!(model.state_values(1).unwrap().eq([("pc", "busy")]));
    /// assert!(model.state_values(0).is_none(), "the states of an .fsm file count from 1");
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn state_values(&self, state: u64) -> Option<impl ExactSizeIterator<Item = (&str, &str)>> {
        let stored = self.numbering.find(state)?;
        let parameters = self.parameters.iter();
        Some(parameters.map(move |parameter| (parameter.name.as_str(), parameter.text_in(stored))))
    }

    fn transition(&self, source: u64, edge: Edge) -> Transition<'_> {
        Transition {
            source,
            label: self.labels.text(edge.label),
            target: self.numbering.number(edge.state),
        }
    }
}
