//! Explores and solves in turn, until every property is settled, the model is whole, or a limit is reached.
//!
//! A trace in the explored part is a shortest one of the whole model once the part is as deep as the
//! trace is long. So if evidence is wanted, the search goes on to that depth, within a limit.

use std::borrow::Cow;
use std::sync::Arc;

use super::bounds::{Finding, Proof, Prospect, examine};
use super::{Answer, Exploration, OnTheFly, schedule};
use crate::base::text::{Error, ErrorKind};
use crate::check::{Checker, Query};
use crate::game::Player;
use crate::logic::property::Property;
use crate::model::{Explored, Explorer, Model, StateId};

/// For the sake of a shorter trace the part may grow by this factor, or else to so many states.
const MAX_GROWTH_FOR_A_TRACE: usize = 16;
const STATES_FOR_A_TRACE: usize = 250_000;
/// Evidence that branches more often than this is not searched for a trace.
const MAX_BRANCHINGS: u64 = 20_000;
/// After a limit a larger part is not solved again, since the memory may have run out.
const MAX_TRANSITIONS_AFTER_A_LIMIT: u64 = 50_000_000;

struct Task {
    property: Property,
    progress: Progress,
}

enum Progress {
    /// With the last depth at which it was found to be so.
    Open(Option<(u64, Prospect)>),
    Settled(Settled),
}

struct Settled {
    proof: Box<Proof>,
    /// `None` as long as that is the explorer's own model.
    part: Option<Arc<Model>>,
    /// Set while a deeper part may have a shorter trace.
    deepening: Option<Deepening>,
}

#[derive(Clone, Copy)]
struct Deepening {
    depth: u64,
    max_states: usize,
}

pub(super) fn run(options: &OnTheFly, explorer: &mut dyn Explorer) -> Result<Exploration, Error> {
    let mut tasks = Vec::new();
    for property in options.properties {
        let property = property.for_model(&explorer.explored().model)?.into_owned();
        tasks.push(Task { property, progress: Progress::Open(None) });
    }
    let mut rounds = Rounds { options, tasks };
    let mut result = explorer.explore_up_to(schedule::FIRST_ATTEMPT);
    let limit = loop {
        let explored = explorer.explored();
        match result {
            Ok(()) if explored.is_whole() => break None,
            Ok(()) => {}
            Err(limit) if limit.kind() == ErrorKind::Limit => {
                if explored.model.transition_count() <= MAX_TRANSITIONS_AFTER_A_LIMIT {
                    rounds.attempt(explored)?;
                }
                break Some(limit);
            }
            Err(error) => return Err(error),
        }

        let steps = rounds.attempt(explored)?;
        if rounds.tasks.iter().any(|task| matches!(task.progress, Progress::Open(_))) {
            rounds.keep_part(explored);
            let state_count = schedule::next_attempt(explored, steps);
            result = schedule::explore_to_attempt(explorer, state_count);
        } else if let Some(Deepening { depth, max_states }) = rounds.deepening() {
            rounds.keep_part(explored);
            result = schedule::explore_to_depth(explorer, depth, max_states);
        } else {
            break None;
        }
    };
    Ok(rounds.finish(explorer.explored(), limit))
}

struct Rounds<'a> {
    options: &'a OnTheFly<'a>,
    tasks: Vec<Task>,
}

impl Rounds<'_> {
    /// Examines each property that the part may tell more of, and returns the steps that this took.
    fn attempt(&mut self, explored: &mut Explored) -> Result<u64, Error> {
        let expanded = explored.expanded_count();
        let depth = explored.depth();
        let mut steps = 0;
        explored.with_frontier(|part| {
            let checker = self.options.settings.checker(part);
            for task in &mut self.tasks {
                task.attempt(&checker, expanded, depth, &mut steps)?;
            }
            Ok(steps)
        })
    }

    fn deepening(&self) -> Option<Deepening> {
        self.tasks.iter().find_map(|task| match &task.progress {
            Progress::Settled(settled) => settled.deepening,
            Progress::Open(_) => None,
        })
    }

    /// Gives the proofs about the present part a copy of it, before it grows.
    fn keep_part(&mut self, explored: &mut Explored) {
        let mut copy = None;
        for task in &mut self.tasks {
            if let Progress::Settled(Settled { part: part @ None, .. }) = &mut task.progress {
                let copy =
                    copy.get_or_insert_with(|| Arc::new(explored.with_frontier(Model::clone)));
                *part = Some(Arc::clone(copy));
            }
        }
    }

    fn finish(self, explored: &mut Explored, limit: Option<Error>) -> Exploration {
        let is_whole = explored.is_whole() && limit.is_none();
        let model = Arc::new(explored.take_model());
        let mut answers = Vec::new();
        for Task { property, progress } in self.tasks {
            let answer = match (progress, &limit) {
                (Progress::Settled(Settled { proof, part, .. }), _) if !is_whole => {
                    Answer::Proved { proof, part: part.unwrap_or_else(|| Arc::clone(&model)) }
                }
                (Progress::Open(extent), Some(limit)) => Answer::Unknown(unknown(limit, extent)),
                _ => Answer::OnWholeModel,
            };
            answers.push((property, answer));
        }
        Exploration { model, is_whole, answers, settings: self.options.settings.clone() }
    }
}

impl Task {
    fn attempt(
        &mut self,
        checker: &Checker,
        expanded: usize,
        depth: u64,
        steps: &mut u64,
    ) -> Result<(), Error> {
        let max_states = match &mut self.progress {
            Progress::Open(_) => STATES_FOR_A_TRACE.max(MAX_GROWTH_FOR_A_TRACE * expanded),
            Progress::Settled(settled) => match settled.deepening.take() {
                Some(deepening) => deepening.max_states,
                None => return Ok(()),
            },
        };
        match examine(&self.property, checker, StateId::new(expanded), depth, steps)? {
            Finding::Settled(proof) => {
                let mut deepening = None;
                if checker.has_evidence
                    && expanded < max_states
                    && let Some(length) = self.trace_length(&proof, checker)
                    && length > depth
                {
                    deepening = Some(Deepening { depth: length, max_states });
                }
                self.progress = Progress::Settled(Settled { proof, part: None, deepening });
            }
            Finding::Open(prospect) => {
                if let Progress::Open(extent) = &mut self.progress {
                    *extent = Some((depth, prospect));
                }
            }
            Finding::Inconclusive => {}
        }
        Ok(())
    }

    /// The steps of the evidence, if that is a trace. A failure shows again when it is explained.
    fn trace_length(&self, proof: &Proof, checker: &Checker) -> Option<u64> {
        let query = Query::proved(checker.clone(), Cow::Borrowed(&self.property), proof.clone());
        query.explain_within(MAX_BRANCHINGS).ok()?.explanation().trace_length()
    }
}

/// The limit, with what is known of a property that is open up to some depth.
fn unknown(limit: &Error, extent: Option<(u64, Prospect)>) -> Error {
    let Some((depth, prospect)) = extent else { return limit.clone() };
    // The states at that depth may still turn out to be deadlocks.
    let depth = depth.saturating_sub(1);
    let known = match prospect {
        Prospect::Only(Player::Odd) => {
            format!("the property holds up to depth {depth}: those states have no counterexample")
        }
        Prospect::Only(Player::Even) => {
            format!("the states up to depth {depth} have no witness for the property")
        }
        Prospect::Both => {
            format!("the states up to depth {depth} have neither a counterexample nor a witness")
        }
    };
    Error::limit(limit.diagnostic().clone().with_help(known))
}
