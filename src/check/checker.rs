//! The options of a check, and the ways to start one.

use std::borrow::Cow;

use super::interpret::{Interpreter, is_about_state};
use super::problem::Problem;
use super::warnings::Warnings;
use super::{Outcome, Query, route};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{BitSet, Id, IdRange};
use crate::base::text::{Error, ErrorKind, Source};
use crate::logic::automaton::{Action, Alphabet, Automaton};
use crate::logic::instantiate::ModelView;
use crate::logic::property::{Property, Spellings};
use crate::model::{LabelId, Model, StateId};

/// Checks `property` in the initial state of `model`, with the defaults of [`Checker`].
pub fn check(model: &Model, property: &Property) -> Result<Outcome, Error> {
    Checker::new(model).check(property)
}

/// Checks properties on one model, with options.
///
/// ```
/// use munu::{Checker, Model, Property};
///
/// let model = Model::open("examples/lift.aut")?;
/// let checker = Checker::new(&model).tau("i").list_states(true);
/// let outcome = checker.check(&Property::parse("<open(2)>true")?)?;
/// assert!(!outcome.holds());
/// assert!(outcome.satisfying_states().is_some_and(|states| states.count() > 0));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker<'m> {
    pub(super) model: &'m Model,
    pub(super) tau: String,
    pub(super) lists_states: bool,
    pub(super) has_evidence: bool,
    pub(super) budget: Budget,
}

impl<'m> Checker<'m> {
    /// The internal action is `tau`, the budget the default, and only the initial state is decided.
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            tau: "tau".to_owned(),
            lists_states: false,
            has_evidence: false,
            budget: Budget::new(),
        }
    }

    pub(crate) fn tau_label(&self) -> &str {
        &self.tau
    }

    /// The label that `tau` in a formula matches, such as CADP's `i`.
    #[must_use]
    pub fn tau(mut self, label: impl Into<String>) -> Self {
        self.tau = label.into();
        self
    }

    /// Whether to decide every state, for [`Outcome::satisfying_states`].
    #[must_use]
    pub fn list_states(mut self, yes: bool) -> Self {
        self.lists_states = yes;
        self
    }

    /// Whether [`Query::explain`] will be called. It works without this, but is then slower, and shows
    /// the instantiated formula in place of the user's own with the values of its variables.
    #[must_use]
    pub fn with_evidence(mut self, yes: bool) -> Self {
        self.has_evidence = yes;
        self
    }

    /// Limits the work. The clock of a [timeout](Budget::timeout) starts again with each call on the
    /// checker, on a [`Query`] and on [`Evidence`](crate::Evidence).
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Decides `property`.
    pub fn check(&self, property: &Property) -> Result<Outcome, Error> {
        self.for_new_job().prepare(property)?.solve()
    }

    /// The first half of [`Self::check`], which is quick unless data must be instantiated. It finds
    /// every warning, and every fault of the input.
    pub fn prepare<'q>(&self, property: &'q Property) -> Result<Query<'q>, Error>
    where
        'm: 'q,
    {
        let property = property.for_model(self.model)?;
        let mut warnings = Warnings::default();
        let job = self.for_new_job();
        let problem = match &property {
            Cow::Borrowed(borrowed) => Problem::new(borrowed, &job, &mut warnings),
            Cow::Owned(owned) => Problem::new(owned, &job, &mut warnings).map(Problem::into_owned),
        };
        // A limit is no fault of the input, so it is left for `Query::solve` to report.
        let problem = match problem {
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            problem_or_limit => problem_or_limit,
        };
        let warnings = warnings.into_diagnostics(&property.source);
        Ok(Query::new(self.clone(), property, problem, warnings))
    }

    /// The same checker, with a clock that starts now and is not started again.
    pub(crate) fn for_new_job(&self) -> Self {
        self.clone().budget(self.budget.for_new_job())
    }

    /// The states that are to be decided.
    pub(super) fn roots(&self) -> IdRange<StateId> {
        if self.lists_states {
            self.model.outgoing.row_ids()
        } else {
            IdRange::only(self.model.initial)
        }
    }

    pub(crate) fn model(&self) -> &'m Model {
        self.model
    }

    /// The automaton of a property without data. A property of words must hold on every run.
    pub(crate) fn on_states<'p>(
        &self,
        property: &'p Property,
    ) -> Result<Cow<'p, Automaton>, Error> {
        if !property.is_on_words() {
            return property.unfolded(ModelView::None, &self.budget);
        }
        property.on_runs(|atom| is_about_state(atom, self.model), &self.budget).map(Cow::Owned)
    }

    /// The stored states at which `property` holds.
    pub(crate) fn region(&self, property: &Property) -> Result<BitSet<StateId>, Error> {
        let everywhere = self.clone().list_states(true);
        let problem = Problem::new(property, &everywhere, &mut Warnings::default())?;
        Ok(route::solve(&problem, &everywhere)?.region)
    }

    /// The model's labels that each action matches, by the action's id. Only the sets of the `wanted`
    /// actions are filled in.
    pub(crate) fn label_sets(
        &self,
        alphabet: &Alphabet,
        wanted: &[Id<Action>],
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Vec<BitSet<LabelId>>, Error> {
        let mut warnings = Warnings::default();
        let mut interpreter = Interpreter::new(alphabet, source, self, &mut warnings);
        let matched = interpreter.actions(wanted.iter().copied(), meter)?;

        let label_count = self.model.labels().len();
        let mut sets = vec![BitSet::default(); matched.len()];
        for &action in wanted {
            meter.spend(label_count)?;
            let is_matched = |label| matched[action].contains(label);
            sets[action.index()] = BitSet::from_fn(label_count, 1, is_matched);
        }
        Ok(sets)
    }

    /// Marks the texts of an alphabet that must be written with care, to keep their labels in this model.
    pub(crate) fn mark_ambiguous_texts(
        &self,
        alphabet: &mut Alphabet,
        source: &Source,
    ) -> Result<(), Error> {
        let mut warnings = Warnings::default();
        let mut interpreter = Interpreter::new(alphabet, source, self, &mut warnings);
        let ambiguous = interpreter.ambiguous_texts(&mut Meter::new(&self.budget))?;
        alphabet.quoted_actions.extend(ambiguous);
        Ok(())
    }

    /// The labels that each atomic action of `property` matches. The property has no data.
    pub(crate) fn spellings(&self, property: &Property) -> Result<Spellings, Error> {
        let automaton = property.unfolded(ModelView::None, &self.budget)?;
        let alphabet = &automaton.alphabet;
        let mut warnings = Warnings::default();
        let mut interpreter = Interpreter::new(alphabet, &property.source, self, &mut warnings);

        let mut spellings = Spellings::default();
        for (action, labels) in interpreter.atomic_actions(&mut Meter::new(&self.budget))? {
            if !labels.is_empty() {
                let texts = labels.iter().map(|&label| self.model.labels.text(label).to_owned());
                spellings.insert(action, texts.collect());
            } else if alphabet.actions[action] == Action::Tau {
                // Without a spelling, `tau` would be written as CADP's `i`, which may match a label.
                spellings.insert(action, vec![self.tau.clone()]);
            }
        }
        Ok(spellings)
    }
}
