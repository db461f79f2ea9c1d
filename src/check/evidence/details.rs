//! Adds to the lines of an explanation what they mean in a specification, by taking their steps again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::explanation::{Event, Explanation, Line};
use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::model::{Model, StateId};
use crate::process::{Configuration, Inspector, with_inspector};

/// The lines at each end that get their details.
const LINES_AT_EACH_END: usize = 500;

pub(super) fn add(
    explanation: &mut Explanation,
    model: &Model,
    budget: &Budget,
) -> Result<(), Error> {
    let Some(source) = &model.specification else { return Ok(()) };
    with_inspector(Arc::clone(source), budget, |inspector, _| {
        let mut known = FxHashMap::default();
        known.insert(model.initial, inspector.initial());
        let mut replay = Replay { inspector, model, known };
        let count = explanation.lines.len();
        for (index, line) in explanation.lines.iter_mut().enumerate() {
            budget.check_time()?;
            let is_near_an_end = index < LINES_AT_EACH_END || index + LINES_AT_EACH_END >= count;
            replay.follow(line, is_near_an_end)?;
        }
        Ok(())
    })
}

struct Replay<'r, 'p> {
    inspector: &'r mut Inspector<'p>,
    model: &'r Model,
    /// The states that the lines so far have come to. Each line starts at one of them.
    known: FxHashMap<StateId, Configuration>,
}

impl Replay<'_, '_> {
    fn follow(&mut self, line: &mut Line, wants_details: bool) -> Result<(), Error> {
        let [source, target] = line.ends;
        let mut state = self.known.get(&source).ok_or_else(not_of_the_specification)?.clone();
        if let Event::Step { label, .. } = &line.event {
            let edges = &self.model.outgoing[source];
            let successors = if wants_details {
                self.inspector.successors(&state)?
            } else {
                self.inspector.successors_without_details(&state)?
            };
            let mut steps = successors.into_iter().zip(edges);
            let (step, _) = steps
                .find(|(step, edge)| edge.state == target && step.label == *label)
                .ok_or_else(not_of_the_specification)?;
            if wants_details {
                line.details = Some(self.inspector.details(&state, &step)?);
            }
            state = step.target;
            self.known.insert(target, state.clone());
        }
        if wants_details {
            line.processes = self.inspector.processes(&state)?;
        }
        Ok(())
    }
}

fn not_of_the_specification() -> Error {
    Error::internal("a step of the explanation is no step of the specification")
}
