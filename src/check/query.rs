//! A check in stages: the warnings first, then the verdict, then the evidence.

use std::borrow::Cow;
use std::fmt;

use super::local::{Arena, ExplicitGame};
use super::on_the_fly::Proof;
use super::outcome::Solved;
use super::problem::Problem;
use super::{Checker, Evidence, Outcome, route};
use crate::base::budget::Meter;
use crate::base::collections::IdRange;
use crate::base::text::{Diagnostic, Error};
use crate::game::Game;
use crate::logic::property::Property;

/// A property that has been interpreted in a model, and is ready to be decided.
pub struct Query<'q> {
    checker: Checker<'q>,
    property: Cow<'q, Property>,
    /// An error here is a limit that was reached while preparing.
    problem: Result<Problem<'q>, Error>,
    solved: Option<Solved>,
    warnings: Vec<Diagnostic>,
}

impl<'q> Query<'q> {
    pub(super) fn new(
        checker: Checker<'q>,
        property: Cow<'q, Property>,
        problem: Result<Problem<'q>, Error>,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        Query { checker, property, problem, solved: None, warnings }
    }

    /// A query that has been decided on a part of its model.
    pub(super) fn proved(checker: Checker<'q>, property: Cow<'q, Property>, proof: Proof) -> Self {
        let Proof { problem, solved, warnings } = proof;
        Query { checker, property, problem: Ok(problem), solved: Some(solved), warnings }
    }

    /// Where property and model do not seem to fit, such as an action that matches no label.
    /// The warnings about the text alone are in [`Property::warnings`].
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The model-checking game, as far as it can be reached. Even wins its initial vertex if and
    /// only if the property holds. A vertex is named after its state and its part of the property.
    pub fn game(&self) -> Result<Game, Error> {
        let model = self.checker.model;
        let budget = self.checker.budget.for_new_job();
        let arena = Arena::new(model, self.problem()?);
        let game = ExplicitGame::new(arena, IdRange::only(model.initial));
        game.into_named_game(&mut Meter::new(&budget))
    }

    /// Decides the property, unless that has been done. Only a limit can make this fail.
    pub fn solve(&mut self) -> Result<Outcome, Error> {
        let solved = self.take_or_solve(&self.checker.for_new_job())?;
        let warnings = [self.property.warnings(), &self.warnings].concat();
        let outcome = Outcome::new(&solved, &self.checker, warnings);
        self.solved = Some(solved);
        Ok(outcome)
    }

    /// Finds the reason for the verdict: a counterexample, or a witness.
    ///
    /// ```
    /// use munu::{Checker, Model, Property};
    ///
    /// let lift = Model::open("examples/lift.aut")?;
    /// let never = Property::parse("[true*.open(2)]false")?;
    /// let evidence = Checker::new(&lift).with_evidence(true).prepare(&never)?.explain()?;
    /// evidence.certify()?;
    /// assert!(!evidence.holds());
    /// assert_eq!(evidence.part().0.transition_count(), 3);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn explain(self) -> Result<Evidence<'q>, Error> {
        self.explain_within(u64::MAX)
    }

    /// The same, but a limit is reached once the search has met so many places where the reason
    /// branches. That a property holds everywhere can take ten times as long to show as to decide.
    pub fn explain_within(mut self, branchings: u64) -> Result<Evidence<'q>, Error> {
        let job = self.checker.for_new_job();
        let solved = self.take_or_solve(&job)?;
        let meter = &mut Meter::new(&job.budget);
        Evidence::find(self.checker, self.property, self.problem?, &solved, branchings, meter)
    }

    fn problem(&self) -> Result<&Problem<'q>, Error> {
        self.problem.as_ref().map_err(Error::clone)
    }

    fn take_or_solve(&mut self, job: &Checker) -> Result<Solved, Error> {
        if let Some(solved) = self.solved.take() {
            return Ok(solved);
        }
        if job.lists_states {
            job.budget.check_size(job.model.state_count(), "states")?;
        }
        route::solve(self.problem()?, job)
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
