//! Decides refinements. The specification is reduced first, and the implementation is followed as it is, or
//! as far as it has been explored: what a part of it does, the whole does too.

use std::sync::Arc;

use super::equivalence::reduce;
use super::implementation::Implementation;
use super::linear::{self, Observation};
use super::relations::{Equivalence, Refinement, Relation};
use super::simulation;
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Error, ErrorKind};
use crate::logic::property::Specification;
use crate::model::{Explorer, Model};
use crate::process::with_explorer;

/// The states that are expanded before the first comparison, and the factor between two comparisons.
const FIRST_PART: usize = 1024;
const GROWTH: usize = 4;
/// Once the verdict is known, the search for a shorter trace ends with a part of so many states.
const STATES_FOR_A_TRACE: usize = 65_536;

impl Model {
    /// Whether this model is a refinement of `specification`.
    ///
    /// ```
    /// use munu::{Budget, Input, Model, Refinement};
    ///
    /// let budget = Budget::new();
    /// let read = |text| Model::read(Input::text("model", text), &budget);
    /// let once = read("des (0, 1, 2)\n(0, a, 1)\n")?;
    /// let always = read("des (0, 1, 1)\n(0, a, 0)\n")?;
    /// assert!(once.refines(&always, Refinement::WeakTrace, &budget)?.holds);
    /// let stops = once.refines(&always, Refinement::Failures, &budget)?;
    /// assert_eq!(stops.counterexample.unwrap().trace, ["a"]);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn refines(
        &self,
        specification: &Model,
        refinement: Refinement,
        budget: &Budget,
    ) -> Result<Relation, Error> {
        let meter = &mut Meter::new(budget);
        let check = Check::new(specification, refinement, meter)?;
        check.on_part(self, self.stored_states(), meter)
    }
}

impl Specification {
    /// As [`Model::refines`], but this side is explored only until a difference is found. So it may be
    /// infinite. The result has the warnings about this side too.
    pub fn refines(
        &self,
        specification: &Model,
        refinement: Refinement,
        budget: &Budget,
    ) -> Result<Relation, Error> {
        let check = Check::new(specification, refinement, &mut Meter::new(budget))?;
        with_explorer(Arc::new(self.source.clone()), None, budget, |explorer| {
            let mut relation = check.on_the_fly(explorer, &mut Meter::new(budget))?;
            relation.warnings.splice(0..0, explorer.explored().model.warnings.clone());
            Ok(relation)
        })
    }
}

struct Check<'m> {
    specification: &'m Model,
    reduced: Model,
    /// `None` for simulation.
    observation: Option<Observation>,
}

impl<'m> Check<'m> {
    fn new(
        specification: &'m Model,
        refinement: Refinement,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let observation = match refinement {
            Refinement::Simulation => None,
            Refinement::Trace => Some(Observation::AllSteps),
            Refinement::WeakTrace => Some(Observation::VisibleSteps),
            Refinement::Failures => Some(Observation::StableFailures),
            Refinement::FailuresDivergences => Some(Observation::FailuresAndDivergences),
        };
        let equivalence = match refinement {
            Refinement::Simulation | Refinement::Trace => Equivalence::Strong,
            Refinement::WeakTrace => Equivalence::Branching,
            Refinement::Failures | Refinement::FailuresDivergences => {
                Equivalence::DivergenceBranching
            }
        };
        let reduced = reduce(specification, equivalence, meter)?;
        Ok(Check { specification, reduced, observation })
    }

    fn on_the_fly(
        &self,
        explorer: &mut dyn Explorer,
        meter: &mut Meter,
    ) -> Result<Relation, Error> {
        let mut state_count = FIRST_PART;
        let mut relation = loop {
            let relation = self.up_to(state_count, explorer, meter)?;
            if !relation.holds || explorer.explored().is_whole() {
                break relation;
            }
            state_count = state_count.saturating_mul(GROWTH);
        };
        while state_count < STATES_FOR_A_TRACE
            && relation.counterexample.as_ref().is_some_and(|own| !own.is_shortest)
        {
            state_count *= GROWTH;
            match self.up_to(state_count, explorer, meter) {
                Ok(deeper) => relation = deeper,
                Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
                // The verdict stands.
                Err(_) => break,
            }
        }
        Ok(relation)
    }

    /// Explores until so many states have been expanded, and compares. A difference that lies before a
    /// limit is still found.
    fn up_to(
        &self,
        state_count: usize,
        explorer: &mut dyn Explorer,
        meter: &mut Meter,
    ) -> Result<Relation, Error> {
        let result = explorer.explore_up_to(state_count);
        let explored = explorer.explored();
        let mut compare =
            || explored.with_part(|part| self.on_part(part.model, part.expanded_count, meter));
        match result {
            Ok(()) => compare(),
            Err(limit) if limit.kind() == ErrorKind::Limit => match compare() {
                Ok(relation) if !relation.holds => Ok(relation),
                _ => Err(limit),
            },
            Err(error) => Err(error),
        }
    }

    /// Only the first `expanded_count` states of `model` have their transitions. If there are others, that
    /// the relation holds says nothing.
    fn on_part(
        &self,
        model: &Model,
        expanded_count: usize,
        meter: &mut Meter,
    ) -> Result<Relation, Error> {
        let models = [model, self.specification];
        let mut relation = Relation::default();
        relation.warn_of_parameters(models);
        if expanded_count == model.stored_states() {
            relation.warn_of_mismatch(models, meter)?;
        }
        let implementation = Implementation::new(model, expanded_count, &self.reduced, meter)?;
        let formula = if let Some(observation) = self.observation {
            relation.counterexample =
                linear::find_counterexample(&implementation, &self.reduced, observation, meter)?;
            relation.counterexample.as_ref().map(|own| own.to_formula(meter))
        } else {
            let difference = simulation::find_difference(&implementation, &self.reduced, meter)?;
            difference.map(|own| own.into_formula([model, &self.reduced], meter))
        };
        relation.conclude(formula, models, meter)?;
        Ok(relation)
    }
}
