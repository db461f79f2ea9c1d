//! Steps through a model of any kind, and generates of a specification only the states that are visited.
//!
//! An inspector borrows much, and needs a large stack. So it lives on a thread of its own, which serves
//! the simulator's requests.

use std::fmt;
use std::sync::{Arc, mpsc};
use std::thread;

use super::inspect::{Configuration, Inspector, ProcessState, StepDetails, Successor};
use super::with_inspector;
use crate::base::budget::Budget;
use crate::base::collections::Reachable;
use crate::base::text::{Diagnostic, Error, Source};
use crate::model::{Model, StateId};

/// About the bytes that the table of states takes for each, beside the state itself.
const STATE_OVERHEAD: usize = 32;

/// Takes single steps in a model, which may be an infinite specification.
///
/// States are numbers: those of the model or, for a specification, numbers from 0 in the order in which
/// the simulator comes across them.
///
/// The simulator of a specification keeps the budget that it was read with, and that budget's clock runs
/// between calls too. See [`Budget::restart_clock`].
///
/// ```
/// use munu::{Budget, Input, Simulator};
///
/// let mut lift = Simulator::read(Input::file("examples/lift.mcrl2"), &Budget::new())?;
/// let steps = lift.steps(lift.initial_state())?;
/// assert_eq!(steps[2].label, "call(3)");
/// assert_eq!(lift.processes(steps[2].target)?[0].name, steps[2].details.moves[0].name);
/// # Ok::<(), munu::Error>(())
/// ```
pub struct Simulator {
    subject: Subject,
    warnings: Vec<Diagnostic>,
}

enum Subject {
    Model(Box<Model>),
    Specification(mpsc::Sender<Request>),
}

/// A step that a [`Simulator`] can take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its label.
    pub label: String,
    /// The state that it leads to.
    pub target: u64,
    /// What is behind it in a specification.
    pub details: StepDetails,
}

type Request = Box<dyn FnOnce(&mut Visit) + Send>;

/// The inspector, with the states that it has found.
struct Visit<'v, 'p> {
    inspector: &'v mut Inspector<'p>,
    states: Reachable<Configuration, StateId>,
    budget: Budget,
    /// Whether the last question has ended in an error.
    has_failed: bool,
}

type Question<T> = fn(&mut Visit, &Configuration) -> Result<Vec<T>, Error>;

impl Visit<'_, '_> {
    fn answer<T>(&mut self, state: u64, question: Question<T>) -> Result<Vec<T>, Error> {
        if state >= self.states.len() as u64 {
            return Ok(Vec::new());
        }
        if self.has_failed {
            self.inspector.recover()?;
        }
        let state = self.states.key(StateId::new(state as usize)).clone();
        let answer = question(self, &state);
        self.has_failed = answer.is_err();
        answer
    }

    /// Gives the successors of `state` their numbers and their details.
    fn steps(
        &mut self,
        state: &Configuration,
        successors: Vec<Successor>,
    ) -> Result<Vec<Step>, Error> {
        let mut steps = Vec::new();
        for successor in successors {
            let details = self.inspector.details(state, &successor)?;
            let target = self.number(successor.target)?;
            steps.push(Step { label: successor.label, target, details });
        }
        Ok(steps)
    }

    fn number(&mut self, state: Configuration) -> Result<u64, Error> {
        if let Some(known) = self.states.find(&state) {
            return Ok(known.index() as u64);
        }
        let count = self.states.len() as u64 + 1;
        self.budget.check_state_space(count, 0)?;
        self.budget.check_state_space_memory(count * (state.bytes() + STATE_OVERHEAD) as u64)?;
        Ok(self.states.number(state).index() as u64)
    }
}

impl Simulator {
    /// Steps through a model that is in memory.
    pub fn new(model: Model) -> Simulator {
        Simulator { warnings: model.warnings.clone(), subject: Subject::Model(Box::new(model)) }
    }

    pub(crate) fn of_specification(source: Source, budget: &Budget) -> Result<Simulator, Error> {
        let (requests, received) = mpsc::channel::<Request>();
        let (report, started) = mpsc::channel();
        let budget = budget.clone();
        let serve = move || {
            let report_start = report.clone();
            let own_budget = budget.clone();
            let served = with_inspector(Arc::new(source), &budget, move |inspector, warnings| {
                let states = Reachable::starting_at(inspector.initial());
                let mut visit = Visit { inspector, states, budget: own_budget, has_failed: false };
                let _ = report_start.send(Ok(warnings));
                for request in received {
                    request(&mut visit);
                }
                Ok(())
            });
            if let Err(error) = served {
                let _ = report.send(Err(error));
            }
        };
        if let Err(error) = thread::Builder::new().spawn(serve) {
            return Err(Error::limit(Diagnostic::new(format!("cannot start a thread: {error}"))));
        }
        let warnings = started.recv().map_err(|_| thread_has_ended())??;
        Ok(Simulator { subject: Subject::Specification(requests), warnings })
    }

    /// What is legal in the specification but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The state in which every run starts.
    pub fn initial_state(&self) -> u64 {
        match &self.subject {
            Subject::Model(model) => model.initial_state(),
            Subject::Specification(_) => 0,
        }
    }

    /// The steps of a state, in the order of the model. A number that is no state has none. After an
    /// error in one state of a specification, the others can still be visited.
    pub fn steps(&mut self, state: u64) -> Result<Vec<Step>, Error> {
        self.steps_by(state, |visit, state| {
            let successors = visit.inspector.successors(state)?;
            visit.steps(state, successors)
        })
    }

    /// The same steps in the same order, but faster.
    pub(super) fn steps_without_details(&mut self, state: u64) -> Result<Vec<Step>, Error> {
        self.steps_by(state, |visit, state| {
            let successors = visit.inspector.successors_without_details(state)?;
            visit.steps(state, successors)
        })
    }

    fn steps_by(&self, state: u64, question: Question<Step>) -> Result<Vec<Step>, Error> {
        let model = match &self.subject {
            Subject::Model(model) => model,
            Subject::Specification(requests) => return ask(requests, state, question),
        };
        let mut steps = Vec::new();
        for transition in model.successors(state) {
            let label = transition.label.to_owned();
            steps.push(Step { label, target: transition.target, details: StepDetails::default() });
        }
        Ok(steps)
    }

    /// Where each process of a specification is in a state. Any other model has no processes.
    pub fn processes(&mut self, state: u64) -> Result<Vec<ProcessState>, Error> {
        match &self.subject {
            Subject::Model(_) => Ok(Vec::new()),
            Subject::Specification(requests) => {
                ask(requests, state, |visit, state| visit.inspector.processes(state))
            }
        }
    }

    /// The state parameters of a model such as an `.fsm` file, with their values in a state.
    pub fn parameters(&self, state: u64) -> Vec<(&str, &str)> {
        match &self.subject {
            Subject::Model(model) => model.state_values(state).into_iter().flatten().collect(),
            Subject::Specification(_) => Vec::new(),
        }
    }
}

/// Has the inspector's thread answer a `question` about a state.
fn ask<T: Send + 'static>(
    requests: &mpsc::Sender<Request>,
    state: u64,
    question: Question<T>,
) -> Result<Vec<T>, Error> {
    let (reply, answer) = mpsc::channel();
    let request = move |visit: &mut Visit| {
        let _ = reply.send(visit.answer(state, question));
    };
    requests.send(Box::new(request)).map_err(|_| thread_has_ended())?;
    answer.recv().map_err(|_| thread_has_ended())?
}

fn thread_has_ended() -> Error {
    Error::internal("the simulator's thread has ended")
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").finish_non_exhaustive()
    }
}
