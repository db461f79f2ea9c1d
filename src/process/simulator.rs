//! Steps through a model of any kind, and generates of a specification only the states that are visited.
//!
//! An inspector borrows much, and needs a large stack. So it lives on a thread of its own, which serves
//! the simulator's requests.

use std::fmt;
use std::sync::{Arc, mpsc};
use std::thread;

use super::inspect::{Configuration, Inspector, ProcessState, StepDetails};
use super::with_inspector;
use crate::base::budget::Budget;
use crate::base::collections::Reachable;
use crate::base::text::{Diagnostic, Error, Source};
use crate::model::{Model, StateId};

/// Takes single steps in a model, which may be an infinite specification.
///
/// States are numbers: those of the model or, for a specification, numbers from 0 in the order in which
/// the simulator comes across them.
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
    /// After this the inspector cannot go on.
    failure: Option<Error>,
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
            let served = with_inspector(Arc::new(source), &budget, move |inspector, warnings| {
                let states = Reachable::starting_at(inspector.initial());
                let mut visit = Visit { inspector, states, failure: None };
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

    /// The steps of a state, in the order of the model. A number that is no state has none. Once a
    /// specification has given an error, every later call gives that error too.
    pub fn steps(&mut self, state: u64) -> Result<Vec<Step>, Error> {
        let model = match &self.subject {
            Subject::Model(model) => model,
            Subject::Specification(requests) => return ask(requests, state, steps_of),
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

fn steps_of(visit: &mut Visit, state: &Configuration) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    for successor in visit.inspector.successors(state)? {
        let details = visit.inspector.details(state, &successor)?;
        let target = visit.states.number(successor.target).index() as u64;
        steps.push(Step { label: successor.label, target, details });
    }
    Ok(steps)
}

/// Has the inspector's thread answer a `question` about a state.
fn ask<T: Send + 'static>(
    requests: &mpsc::Sender<Request>,
    state: u64,
    question: fn(&mut Visit, &Configuration) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    let (reply, answer) = mpsc::channel();
    let request = move |visit: &mut Visit| {
        let result = if let Some(failure) = &visit.failure {
            Err(failure.clone())
        } else if state < visit.states.len() as u64 {
            let state = visit.states.key(StateId::new(state as usize)).clone();
            question(visit, &state)
        } else {
            Ok(Vec::new())
        };
        visit.failure = result.as_ref().err().cloned();
        let _ = reply.send(result);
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
