//! Why a verdict is what it is: a winning strategy, and the part of the model that it uses.
//!
//! The `search` finds a small `strategy`, which `verify` can check. The `narration` picks the plays
//! that an `explanation` shows, and the `cause` sums them up.

mod cause;
mod details;
pub(crate) mod explanation;
mod narration;
mod parts;
mod search;
mod strategy;
mod verify;

use std::borrow::Cow;
use std::fmt;

use super::Checker;
use super::local::{Arena, Guide};
use super::outcome::Solved;
use super::problem::Problem;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, DenseReachable, IdVec};
use crate::base::text::Error;
use crate::game::{Flaw, Player};
use crate::logic::property::Property;
use crate::model::{Edge, LabelId, Labels, Model, StateId};
use explanation::Explanation;
use strategy::Strategy;

/// The reason for a verdict. See [`Query::explain`](crate::Query::explain).
pub struct Evidence<'q> {
    model: Cow<'q, Model>,
    property: Cow<'q, Property>,
    /// The label of the internal action.
    tau: String,
    budget: Budget,
    problem: Problem<'q>,
    strategy: Strategy,
}

impl<'q> Evidence<'q> {
    /// Reaches a limit once the loser has been found to have more than `max_branchings` choices.
    pub(super) fn find(
        checker: Checker<'q>,
        property: Cow<'q, Property>,
        problem: Problem<'q>,
        solved: &Solved,
        max_branchings: u64,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let winner = solved.winner(checker.model);
        let guide = Guide { winner, regions: &solved.known };
        let arena = Arena::new(checker.model, &problem).guided_by(guide);
        let strategy = Strategy::find(arena, winner, max_branchings, meter)?;
        Ok(Evidence {
            model: Cow::Borrowed(checker.model),
            property,
            tau: checker.tau,
            budget: checker.budget,
            problem,
            strategy,
        })
    }

    /// Whether it is evidence that the property holds.
    pub fn holds(&self) -> bool {
        self.strategy.winner == Player::Even
    }

    /// A path to where the property is settled, a path into a loop, or a small tree of those.
    pub fn explanation(&self) -> Explanation {
        narration::narrate(self)
    }

    /// The same, in the terms of the specification that the model was generated from, if there is one. Of
    /// a very long explanation, only the lines near its ends get their details.
    pub fn detailed_explanation(&self) -> Result<Explanation, Error> {
        let mut explanation = self.explanation();
        details::add(&mut explanation, &self.model, &self.budget())?;
        Ok(explanation)
    }

    /// The same for a program to read. Where that leaves it to the cause to speak of all paths from a state,
    /// this shows the first steps of a few.
    pub fn explanation_with_cases(&self) -> Result<Explanation, Error> {
        let mut explanation = narration::narrate_with_cases(self);
        details::add(&mut explanation, &self.model, &self.budget())?;
        Ok(explanation)
    }

    /// The transitions that the strategy can use, and for each state there its number in the whole
    /// model. The part has no state parameters. For a property that tests none, every model between
    /// this part and the whole has the same verdict.
    pub fn part(&self) -> (Model, Vec<u64>) {
        let (part, states) = self.stored_part();
        (part, states.into_iter().map(|state| self.model.numbering.number(state)).collect())
    }

    /// Fails unless the strategy wins. A flaw is an error of kind
    /// [`Internal`](crate::ErrorKind::Internal).
    ///
    /// The moves are taken from the model again, and the priorities from the property itself. Then
    /// the verifier of parity games decides, which shares no algorithm with the solvers. This confirms
    /// the verdict in the initial state. It trusts the translation to equations, the instantiation of
    /// data, the matching of actions and propositions, and the listing of a position's moves.
    pub fn certify(&self) -> Result<(), Error> {
        match self.verify()? {
            Some(flaw) => Err(Error::internal(&format!("the strategy is wrong: {flaw}"))),
            None => Ok(()),
        }
    }

    /// The first flaw of the strategy, or `None` if the verdict is confirmed.
    ///
    /// A flaw is no error here, so `verify()?` alone accepts a wrong strategy. To stop at one, use
    /// [`Self::certify`].
    pub fn verify(&self) -> Result<Option<Flaw>, Error> {
        let arena = Arena::new(&self.model, &self.problem);
        self.strategy.verify(arena, &mut Meter::new(&self.budget()))
    }

    /// The same evidence with its own copy of the model and the property, so that it can outlive them.
    pub fn into_owned(self) -> Evidence<'static> {
        Evidence {
            model: Cow::Owned(self.model.into_owned()),
            property: Cow::Owned(self.property.into_owned()),
            tau: self.tau,
            budget: self.budget,
            problem: self.problem.into_owned(),
            strategy: self.strategy,
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn property(&self) -> &Property {
        &self.property
    }

    /// The budget of a job on this evidence that starts now.
    pub(crate) fn budget(&self) -> Budget {
        self.budget.for_new_job()
    }

    /// The part of the model that the strategy uses, and the stored state behind each of its own.
    pub(crate) fn stored_part(&self) -> (Model, Vec<StateId>) {
        let mut states = DenseReachable::<StateId, StateId>::below(self.model.stored_states());
        states.number(self.model.initial);
        let mut labels = Labels::default();
        let mut new_labels = IdVec::<LabelId, _>::filled(None, self.model.labels().len());
        let mut transitions = Vec::new();
        for (source, edge) in self.strategy.transitions() {
            let add_label = || labels.add(self.model.labels.text(edge.label));
            let label = *new_labels[edge.label].get_or_insert_with(add_label);
            transitions.push((states.number(source), states.number(edge.state), label));
        }
        transitions.sort_unstable();
        transitions.dedup();

        let outgoing = Adjacency::grouped(states.len(), || {
            transitions.iter().map(|&(source, state, label)| (source, Edge { label, state }))
        });
        let part = Model::from_parts("<evidence>".to_owned(), outgoing, labels, Vec::new());
        (part, states.into_keys())
    }
}

impl fmt::Debug for Evidence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evidence").field("holds", &self.holds()).finish_non_exhaustive()
    }
}
