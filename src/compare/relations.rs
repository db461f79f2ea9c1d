//! The equivalences and refinements between models, and the result of a comparison.

use super::linear::Counterexample;
use crate::base::text::{Diagnostic, named_options};
use crate::logic::property::Property;

/// When two models count as the same. The label `tau` is the internal step.
///
/// Only [`Self::Strong`] looks at state parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Equivalence {
    /// Strong bisimilarity: each step is matched by one with the same label.
    #[default]
    Strong,
    /// Branching bisimilarity: internal steps are not seen unless they take away a possibility.
    Branching,
    /// The same, but a model that can take internal steps for ever differs from one that cannot.
    DivergenceBranching,
    /// Weak bisimilarity: a step may be matched with any internal steps before and after it.
    Weak,
    /// The models have the same sequences of labels, internal ones included.
    Trace,
    /// The models have the same sequences of visible labels.
    WeakTrace,
}

/// When an implementation counts as doing only what its specification allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refinement {
    /// The specification can match each step, and go on doing so. Internal steps count like any others.
    Simulation,
    /// The specification has each sequence of labels, internal ones included.
    Trace,
    /// The specification has each sequence of visible labels.
    #[default]
    WeakTrace,
    /// Beyond that, it can refuse whatever the implementation refuses in a state without internal steps.
    Failures,
    /// Beyond that, it can take internal steps for ever wherever the implementation can. Once it can, it
    /// allows anything.
    FailuresDivergences,
}

named_options!(
    Equivalence, "an equivalence",
    Strong => "strong", Branching => "branching", DivergenceBranching => "divergence-branching",
    Weak => "weak", Trace => "trace", WeakTrace => "weak-trace"
);
named_options!(
    Refinement, "a refinement",
    Simulation => "simulation", Trace => "trace", WeakTrace => "weak-trace", Failures => "failures",
    FailuresDivergences => "failures-divergences"
);

/// Whether two models are related, and why not.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Relation {
    /// Whether they are.
    pub holds: bool,
    /// If not: a formula that the first satisfies and the second does not, as the checker has confirmed.
    /// Equivalent models agree on it. It is missing only if it is too large for the budget.
    pub difference: Option<Property>,
    /// If not, and the relation is linear or a trace shows the difference all the same.
    pub counterexample: Option<Counterexample>,
    /// Warnings of what was not compared, of models that do not seem to fit, and of a missing formula.
    pub warnings: Vec<Diagnostic>,
}
