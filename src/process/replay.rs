//! Decides whether a model has a trace, and finds a run with its labels.
//!
//! Invariant: layer i holds each state that the first i labels lead to, once, with one way to get there.
//! The time is linear in the transitions of all layers' states.
//!
//! Internal steps can make the layers huge, though any one run will do. So they are cut to a width at
//! first, which grows until a run is found or nothing has been cut.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::simulator::{Simulator, Step};
use crate::base::budget::Budget;
use crate::base::text::{Error, ErrorKind};
use crate::data::{LiteralId, Literals};
use crate::model::Trace;

const FIRST_WIDTH: usize = 256;
const WIDTH_FACTOR: usize = 8;
/// The values of labels are forgotten once there are so many.
const MAX_KNOWN_LABELS: usize = 100_000;

/// How far a model can follow a [`Trace`]. See [`Simulator::replay`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replay {
    /// A run from the initial state with the trace's labels, or with as many of the first as any run has.
    pub steps: Vec<Step>,
    /// The number of states in which such runs were found to end; there may be more. If the model has the
    /// trace and one of those found is a deadlock, `steps` ends in a deadlock.
    pub end_count: u64,
    /// `None` if the model has the trace.
    pub mismatch: Option<Mismatch>,
}

/// The first label of a trace that no run can take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// Its line in the trace's text, counted from 1.
    pub line: u64,
    /// The label, as the trace spells it.
    pub label: String,
    /// The labels that some run can take in its place.
    pub possible: Vec<String>,
}

/// A state of a layer, and how it is reached from the layer before.
#[derive(Clone, Copy)]
struct Arrival {
    state: u64,
    /// The index of the arrival before it.
    previous: usize,
    /// The index of the step among those of that arrival's state.
    step: usize,
}

impl Simulator {
    /// Follows a trace from the initial state, along all runs at once. Labels are compared as by
    /// [`Step::has_label`], and an internal step needs its `tau` in the trace like any other.
    ///
    /// ```
    /// use munu::{Budget, Input, Simulator, Trace};
    ///
    /// let budget = Budget::new();
    /// let mut lift = Simulator::read(Input::file("examples/lift.mcrl2"), &budget)?;
    /// let replay = lift.replay(&Trace::from_iter(["call(2)", "open(2)"]), &budget)?;
    /// assert_eq!(replay.steps.len(), 1);
    /// assert_eq!(replay.mismatch.unwrap().possible, ["call(1)", "call(3)", "up"]);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn replay(&mut self, trace: &Trace, budget: &Budget) -> Result<Replay, Error> {
        let mut width = FIRST_WIDTH;
        loop {
            if let Some(replay) = self.replay_within(width, trace, budget)? {
                return Ok(replay);
            }
            width = width.saturating_mul(WIDTH_FACTOR);
        }
    }

    /// `None` if layers of about `width` states are too narrow to tell.
    fn replay_within(
        &mut self,
        width: usize,
        trace: &Trace,
        budget: &Budget,
    ) -> Result<Option<Replay>, Error> {
        let mut is_cut = false;
        let mut values = LabelValues::default();
        // The layers, one after the other.
        let mut arrivals = vec![Arrival { state: self.initial_state(), previous: 0, step: 0 }];
        let mut layer = 0..1;
        let mut mismatch = None;
        for (entry, done) in trace.entries.iter().zip(0..) {
            budget.report("replaying", done, Some(trace.entries.len() as u64));
            let mut reached = FxHashSet::default();
            for previous in layer.clone() {
                if reached.len() >= width {
                    is_cut = true;
                    break;
                }
                budget.check_time()?;
                let steps = self.steps_without_details(arrivals[previous].state)?;
                for (index, step) in steps.iter().enumerate() {
                    if values.are_equal(&step.label, &entry.label) && reached.insert(step.target) {
                        arrivals.push(Arrival { state: step.target, previous, step: index });
                    }
                }
                budget.check_positions(arrivals.len(), 0)?;
            }
            if reached.is_empty() {
                if is_cut {
                    return Ok(None);
                }
                let possible = self.possible_labels(&arrivals[layer.clone()], budget)?;
                mismatch =
                    Some(Mismatch { line: entry.line, label: entry.label.clone(), possible });
                break;
            }
            layer = layer.end..arrivals.len();
        }

        let mut last = layer.start;
        if mismatch.is_none() && layer.len() > 1 {
            last += self.first_deadlock(&arrivals[layer.clone()], budget)?.unwrap_or(0);
        }
        let steps = self.run_to(last, &arrivals, budget)?;
        Ok(Some(Replay { steps, end_count: layer.len() as u64, mismatch }))
    }

    fn possible_labels(
        &mut self,
        layer: &[Arrival],
        budget: &Budget,
    ) -> Result<Vec<String>, Error> {
        let mut labels = IndexSet::<String>::default();
        for arrival in layer {
            budget.check_time()?;
            for step in self.steps_without_details(arrival.state)? {
                labels.insert(step.label);
            }
        }
        Ok(labels.into_iter().collect())
    }

    fn first_deadlock(
        &mut self,
        layer: &[Arrival],
        budget: &Budget,
    ) -> Result<Option<usize>, Error> {
        for (index, arrival) in layer.iter().enumerate() {
            budget.check_time()?;
            match self.steps_without_details(arrival.state) {
                Ok(steps) if steps.is_empty() => return Ok(Some(index)),
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
                // The model has the trace, whatever goes wrong after it.
                Err(_) => return Ok(None),
            }
        }
        Ok(None)
    }

    /// The steps from the initial state to the arrival with the index `last`.
    fn run_to(
        &mut self,
        mut last: usize,
        arrivals: &[Arrival],
        budget: &Budget,
    ) -> Result<Vec<Step>, Error> {
        let mut steps = Vec::new();
        while last > 0 {
            budget.check_time()?;
            let Arrival { previous, step, .. } = arrivals[last];
            let step = self.steps(arrivals[previous].state)?.into_iter().nth(step);
            steps.push(step.ok_or_else(|| Error::internal("a state has lost one of its steps"))?);
            last = previous;
        }
        steps.reverse();
        Ok(steps)
    }
}

impl Step {
    /// Whether `text` spells its label. Where both are multi-actions they are compared as values, so
    /// blanks, the order of the actions and the order in a set do not matter.
    pub fn has_label(&self, text: &str) -> bool {
        LabelValues::default().are_equal(&self.label, text)
    }
}

/// Compares labels, and parses each only once.
#[derive(Default)]
struct LabelValues {
    literals: Literals,
    known: FxHashMap<String, Option<LiteralId>>,
}

impl LabelValues {
    fn are_equal(&mut self, one: &str, other: &str) -> bool {
        if one.trim() == other.trim() {
            return true;
        }
        if self.known.len() > MAX_KNOWN_LABELS {
            *self = LabelValues::default();
        }
        let value = self.value(one);
        value.is_some() && value == self.value(other)
    }

    fn value(&mut self, label: &str) -> Option<LiteralId> {
        if let Some(&value) = self.known.get(label) {
            return value;
        }
        let value = self.literals.parse_label_or_offers(label);
        self.known.insert(label.to_owned(), value);
        value
    }
}
