//! Checking on the fly: a model is generated only until the verdicts are certain.
//!
//! The `rounds` explore breadth first, and pause as the `schedule` says. In each pause the usual engine
//! computes `bounds` on the verdict from the part so far, for each `task` that is open.

mod bounds;
mod rounds;
mod schedule;
mod task;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

pub(super) use bounds::Proof;

use super::{Checker, Outcome, Query};
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error};
use crate::logic::property::{Property, Specification};
use crate::model::{ImplicitExplorer, ImplicitModel, Model};
use crate::process::with_explorer;

/// Checks properties while a model is generated, and stops once all verdicts are certain. So it finds
/// bugs in models that are too large for the memory, or infinite.
///
/// ```
/// use munu::{Budget, Input, OnTheFly, Property, Specification};
///
/// let text = "act up, err; proc P(n: Nat) = up . P(n + 1) + (n == 5000) -> err . P(n); init P(0);";
/// let counter = Specification::read(Input::text("counter", text), &Budget::new())?;
/// let properties = [Property::parse("[true*.err] false")?];
/// let exploration = OnTheFly::new(&properties).specification(&counter)?;
/// assert!(!exploration.check(0)?.holds());
/// assert!(!exploration.is_whole());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OnTheFly<'p> {
    properties: &'p [Property],
    settings: Settings,
}

/// The options of the checkers.
#[derive(Clone, Debug)]
struct Settings {
    tau: String,
    has_evidence: bool,
    budget: Budget,
}

impl Settings {
    fn checker<'m>(&self, model: &'m Model) -> Checker<'m> {
        let checker = Checker::new(model).tau(&self.tau).with_evidence(self.has_evidence);
        checker.budget(self.budget.clone())
    }
}

impl<'p> OnTheFly<'p> {
    /// The defaults are those of a [`Checker`]. All `properties` share one exploration.
    pub fn new(properties: &'p [Property]) -> Self {
        let settings =
            Settings { tau: "tau".to_owned(), has_evidence: false, budget: Budget::new() };
        OnTheFly { properties, settings }
    }

    /// As [`Checker::tau`].
    #[must_use]
    pub fn tau(mut self, label: impl Into<String>) -> Self {
        self.settings.tau = label.into();
        self
    }

    /// As [`Checker::with_evidence`]. The exploration then goes deep enough to show that a trace is a
    /// shortest one, unless that takes over 250,000 states and 16 times those of the verdict.
    #[must_use]
    pub fn with_evidence(mut self, yes: bool) -> Self {
        self.settings.has_evidence = yes;
        self
    }

    /// Limits the work. An exploration is one job for a [timeout](Budget::timeout).
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.settings.budget = budget;
        self
    }

    /// Explores an mCRL2 specification, which also gives the properties their data.
    ///
    /// It fails for a mistake in the specification or in a property. A limit is no error here, since some
    /// verdicts may be known by then.
    pub fn specification(&self, specification: &Specification) -> Result<Exploration, Error> {
        let job = self.for_new_job();
        let source = Arc::new(specification.source.clone());
        let run = with_explorer(source, None, &job.settings.budget, |own| rounds::run(&job, own));
        Ok(Exploration { settings: self.settings.clone(), ..run? })
    }

    /// The same for a system of your own, as [`Model::explore`] takes it.
    pub fn implicit(
        &self,
        name: impl Into<String>,
        system: &impl ImplicitModel,
    ) -> Result<Exploration, Error> {
        let job = self.for_new_job();
        let mut explorer = ImplicitExplorer::new(name.into(), system, &job.settings.budget);
        Ok(Exploration { settings: self.settings.clone(), ..rounds::run(&job, &mut explorer)? })
    }

    fn for_new_job(&self) -> Self {
        self.clone().budget(self.settings.budget.for_new_job())
    }
}

/// As much of a model as some properties have needed, with what is known of each. See [`OnTheFly`].
pub struct Exploration {
    model: Arc<Model>,
    is_whole: bool,
    answers: Vec<(Property, Answer)>,
    settings: Settings,
}

enum Answer {
    Proved {
        proof: Box<Proof>,
        part: Arc<Model>,
    },
    /// It is still to be checked.
    OnWholeModel,
    Unknown {
        limit: Error,
        warnings: Vec<Diagnostic>,
    },
}

impl Exploration {
    /// All that has been explored. Unless that [is whole](Self::is_whole), its last states lack their
    /// transitions, and other properties must not be checked on it.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether every state has been expanded.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Decides the property with this `index`, or fails with the limit that has left it open.
    pub fn check(&self, index: usize) -> Result<Outcome, Error> {
        self.prepare(index)?.solve()
    }

    /// As [`Checker::prepare`], for the property with this `index`. Only a whole model gives warnings of
    /// declared actions that match no label.
    pub fn prepare(&self, index: usize) -> Result<Query<'_>, Error> {
        let Some((property, answer)) = self.answers.get(index) else {
            return Err(Error::input(Diagnostic::new(format!("there is no property {index}"))));
        };
        let checker = self.settings.checker(&self.model);
        match answer {
            Answer::OnWholeModel => checker.prepare(property),
            Answer::Proved { proof, part } => {
                // The whole model has all the warnings and the shortest traces, but may be too large.
                if self.is_whole
                    && let Ok(mut query) = checker.prepare(property)
                    && query.solve().is_ok()
                {
                    return Ok(query);
                }
                let checker = self.settings.checker(part);
                Ok(Query::proved(checker, Cow::Borrowed(property), Proof::clone(proof)))
            }
            Answer::Unknown { limit, warnings } => Ok(Query::new(
                checker,
                Cow::Borrowed(property),
                Err(limit.clone()),
                warnings.clone(),
            )),
        }
    }
}

impl fmt::Debug for Exploration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Exploration")
            .field("model", &self.model)
            .field("is_whole", &self.is_whole)
            .finish_non_exhaustive()
    }
}
