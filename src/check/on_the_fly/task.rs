//! What is known of one property, and how each larger part of the model adds to that.
//!
//! A trace in a part is a shortest one of the whole model once the part is as deep as the trace is long. So
//! if evidence is wanted, a property may ask for a deeper part even after it has been settled.

use std::borrow::Cow;
use std::sync::Arc;

use super::bounds::{Finding, Proof, Prospect, examine};
use super::{Answer, Settings};
use crate::base::text::{Diagnostic, Error, ErrorKind};
use crate::check::{Checker, Query};
use crate::game::Player;
use crate::logic::property::Property;
use crate::model::{Model, Part};

/// For the sake of a shorter trace the part may grow by this factor, or else to so many states.
const MAX_GROWTH_FOR_A_TRACE: usize = 16;
const STATES_FOR_A_TRACE: usize = 250_000;
/// Evidence that branches more often than this is not searched for a trace.
const MAX_BRANCHINGS: u64 = 20_000;

pub(super) struct Task {
    pub property: Property,
    progress: Progress,
}

enum Progress {
    Open(Open),
    Settled(Settled),
}

#[derive(Default)]
struct Open {
    /// Of the largest part that has been solved.
    expanded_count: usize,
    extent: Option<(u64, Prospect)>,
    warnings: Vec<Diagnostic>,
    /// What has kept a larger part from being solved.
    limit: Option<Error>,
}

struct Settled {
    proof: Box<Proof>,
    /// `None` as long as that is the explorer's own model.
    model: Option<Arc<Model>>,
    /// Set while a deeper part may have a shorter trace.
    deepening: Option<Deepening>,
}

#[derive(Clone, Copy)]
pub(super) struct Deepening {
    pub depth: u64,
    pub max_states: usize,
}

impl Task {
    pub fn new(property: Property) -> Task {
        Task { property, progress: Progress::Open(Open::default()) }
    }

    pub fn is_open(&self) -> bool {
        matches!(self.progress, Progress::Open(_))
    }

    pub fn deepening(&self) -> Option<Deepening> {
        match &self.progress {
            Progress::Settled(settled) => settled.deepening,
            Progress::Open(_) => None,
        }
    }

    /// Gives a proof about the explorer's own model a `copy` of that, before it grows.
    pub fn keep_model(&mut self, copy: impl FnOnce() -> Arc<Model>) {
        if let Progress::Settled(Settled { model: model @ None, .. }) = &mut self.progress {
            *model = Some(copy());
        }
    }

    /// Examines a larger part than before, and adds the work to `steps`.
    pub fn attempt(
        &mut self,
        part: Part,
        settings: &Settings,
        steps: &mut u64,
    ) -> Result<(), Error> {
        let mut size = match &self.progress {
            Progress::Open(open) if open.limit.is_some() => return Ok(()),
            Progress::Open(open) => 2 * open.expanded_count,
            Progress::Settled(settled) if settled.deepening.is_none() => return Ok(()),
            Progress::Settled(_) => 0,
        };
        if self.examine(part, settings, steps)? {
            return Ok(());
        }
        // A part between the last one and this may still be within the limits.
        while size > 0 && size < part.expanded_count && self.is_open() {
            let (model, depth) = part.start(size);
            let smaller = Part { model: &model, expanded_count: size, depth };
            if !self.examine(smaller, settings, steps)? {
                break;
            }
            self.keep_model(|| Arc::new(model));
            size *= 2;
        }
        Ok(())
    }

    /// Returns false if the part is too large to be solved.
    fn examine(&mut self, part: Part, settings: &Settings, steps: &mut u64) -> Result<bool, Error> {
        let checker = settings.checker(part.model);
        let max_states = match &mut self.progress {
            Progress::Settled(settled) => settled.deepening.take().map_or(0, |own| own.max_states),
            Progress::Open(_) => {
                STATES_FOR_A_TRACE.max(MAX_GROWTH_FOR_A_TRACE * part.expanded_count)
            }
        };
        match (examine(&self.property, &checker, part, steps)?, &mut self.progress) {
            (Finding::Settled(proof), _) => {
                let mut deepening = None;
                if checker.has_evidence
                    && part.expanded_count < max_states
                    && let Some(length) = self.trace_length(&proof, &checker)
                    && length > part.depth
                {
                    deepening = Some(Deepening { depth: length, max_states });
                }
                self.progress = Progress::Settled(Settled { proof, model: None, deepening });
            }
            (Finding::Open { prospect, warnings }, Progress::Open(open)) => {
                open.expanded_count = part.expanded_count;
                open.extent = Some((part.depth, prospect));
                open.warnings = warnings;
            }
            (Finding::Inconclusive(limit), Progress::Open(open))
                if limit.kind() == ErrorKind::Limit =>
            {
                open.limit = Some(limit);
                return Ok(false);
            }
            _ => {}
        }
        Ok(true)
    }

    /// The steps of the evidence, if that is a trace. A failure shows again when it is explained.
    fn trace_length(&self, proof: &Proof, checker: &Checker) -> Option<u64> {
        let query = Query::proved(checker.clone(), Cow::Borrowed(&self.property), proof.clone());
        query.explain_within(MAX_BRANCHINGS).ok()?.explanation().trace_length()
    }

    /// The exploration has ended with `model`, and perhaps at a `limit`.
    pub fn finish(self, model: &Arc<Model>, limit: Option<&Error>) -> (Property, Answer) {
        let answer = match (self.progress, limit) {
            (Progress::Settled(Settled { proof, model: own, .. }), _) => {
                Answer::Proved { proof, part: own.unwrap_or_else(|| Arc::clone(model)) }
            }
            (Progress::Open(open), Some(limit)) => {
                Answer::Unknown { limit: open.explain(limit), warnings: open.warnings }
            }
            (Progress::Open(_), None) => Answer::OnWholeModel,
        };
        (self.property, answer)
    }
}

impl Open {
    /// The limit of the exploration, with what is known of the property.
    fn explain(&self, limit: &Error) -> Error {
        let mut diagnostic = limit.diagnostic().clone();
        if let Some((depth, prospect)) = self.extent {
            // The states at that depth may still turn out to be deadlocks.
            let depth = depth.saturating_sub(1);
            diagnostic = diagnostic.with_help(match prospect {
                Prospect::Only(Player::Odd) => {
                    format!("the property holds up to depth {depth}: those states have no counterexample")
                }
                Prospect::Only(Player::Even) => {
                    format!("the states up to depth {depth} have no witness for the property")
                }
                Prospect::Both => {
                    format!("the states up to depth {depth} have neither a counterexample nor a witness")
                }
            });
        }
        if let Some(own) = &self.limit {
            let cause = own.diagnostic().message();
            diagnostic =
                diagnostic.with_help(format!("a larger part could not be solved: {cause}"));
        }
        Error::limit(diagnostic)
    }
}
