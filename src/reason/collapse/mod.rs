//! Removes fixpoint alternation, on a class of structures or on one model.
//!
//! `on_class` and `on_model` choose a construction. The direct method is `rounds` for an
//! alternation-free result and `resets` for one in Σ2 or Π2; `ranking` and `lists` follow the papers.
//! `transitive` has a construction for its class, and `proved` a search where there is none.

mod class;
mod direct;
mod lists;
mod on_class;
mod on_model;
mod options;
mod proved;
mod ranking;
mod resets;
mod rounds;
mod transitive;

pub use class::Class;
pub(crate) use direct::with_rounds;
pub use options::{Method, Target};

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error};
use crate::check::Checker;
use crate::logic::automaton::Automaton;
use crate::logic::property::Property;
use crate::reason::prover::Prover;

/// Finds an equivalent property with less alternation.
///
/// ```
/// use munu::{Budget, Class, Collapse, Property};
///
/// let often = Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
/// let collapsed = Collapse::new().over(&often, Class::Fvs(2))?;
/// assert!(collapsed.property.summary(&Budget::new())?.is_alternation_free());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Collapse {
    target: Option<Target>,
    method: Method,
    simplifying: Simplifying,
    budget: Budget,
}

/// Whether the input and the result are simplified by proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Simplifying {
    #[default]
    ByProof,
    Off,
}

impl Simplifying {
    fn apply(
        self,
        automaton: Automaton,
        prover: Prover,
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        match self {
            Simplifying::ByProof => prover.reduce(automaton, meter),
            Simplifying::Off => Ok(automaton),
        }
    }
}

/// The result of a [`Collapse`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Collapsed {
    /// Its text opens with a comment that says where it is valid.
    pub property: Property,
    /// Where it is sure to be equivalent to the original.
    pub class: Class,
    /// The fragment that it is in.
    pub target: Target,
    /// After [`Collapse::like`]: the rounds that the model needed.
    pub rounds: Option<u64>,
    /// The number of its fixpoints.
    pub equations: u64,
}

impl Collapse {
    /// The direct method, and the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// By default the result is alternation-free, or on [`Class::Scc`] the smaller of Σ2 and Π2.
    #[must_use]
    pub fn target(mut self, target: Target) -> Self {
        self.target = Some(target);
        self
    }

    /// Chooses the construction.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Whether the direct method [simplifies](crate::Reasoner::simplify) its input and its result by
    /// proof, as by default. Without that, the construction shows as it is.
    #[must_use]
    pub fn simplify(mut self, yes: bool) -> Self {
        self.simplifying = if yes { Simplifying::ByProof } else { Simplifying::Off };
        self
    }

    /// Limits the work. A timeout applies to each call of [`Self::over`] or [`Self::like`] afresh.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// A property that is equivalent to `property` on every structure of `class`.
    pub fn over(&self, property: &Property, class: Class) -> Result<Collapsed, Error> {
        self.for_new_job().on_class(property, class)
    }

    /// The result of the direct method with the fewest rounds, but at least one, that keep the verdict of
    /// every state of the checker's model. Its warnings say which actions match no label there.
    ///
    /// More rounds can do worse before they do better. Every number is tried up to results of some
    /// hundreds or thousands of equations; beyond, it is only sure that one round less would not do.
    pub fn like(&self, original: &Property, checker: &Checker) -> Result<Collapsed, Error> {
        self.for_new_job().on_model(original, checker)
    }

    /// The same settings, with a timeout that starts at this moment.
    fn for_new_job(&self) -> Collapse {
        Collapse { budget: self.budget.for_new_job(), ..*self }
    }
}

impl Collapsed {
    /// `automaton` as the collapse of `original` on `class`.
    fn new(
        original: &Property,
        automaton: Automaton,
        class: Class,
        caption: String,
        meter: &mut Meter,
    ) -> Result<Collapsed, Error> {
        let level = automaton.level(meter)?;
        let lowest_target = Target::ALL.iter().copied().find(|target| target.admits(level));
        let target = lowest_target.unwrap_or(Target::Pi2);
        let equations = automaton.equation_count();
        let mut property = original.rewritten(automaton);
        property.labels.clear();
        property.caption = Some(caption);
        Ok(Collapsed { property, class, target, rounds: None, equations })
    }
}

/// The error for settings that do not go together.
fn refusal(cause: impl Into<String>, help: &str) -> Error {
    Error::input(Diagnostic::new(cause).with_help(help))
}
