//! Minimizes and compares models under each equivalence, by way of a quotient under a finer one.

use super::branching::{self, Divergence};
use super::distinguish::distinguishing_formula;
use super::formulas::Formulas;
use super::implementation::Implementation;
use super::linear::{self, Counterexample, Observation};
use super::quotient;
use super::relations::{Equivalence, Relation};
use super::union::Union;
use super::verdict::Difference;
use super::weak;
use crate::base::budget::{Budget, Meter, Metered};
use crate::base::text::{Diagnostic, Error, ErrorKind};
use crate::model::Model;

/// The steps for finding a trace that sets apart two models that are not bisimilar.
const STEPS_FOR_A_TRACE: u64 = 100_000_000;
/// The steps for a formula that sets apart two models that are not branching bisimilar.
const STEPS_FOR_A_FORMULA: u64 = 2_000_000_000;

impl Model {
    /// An equivalent model with one state for each class of reachable states. For the trace equivalences it
    /// is the smallest deterministic one, which can be exponentially larger. Only [`Equivalence::Strong`]
    /// keeps the state parameters.
    pub fn minimized_modulo(
        &self,
        equivalence: Equivalence,
        budget: &Budget,
    ) -> Result<Model, Error> {
        let meter = &mut Meter::new(budget);
        let observation = match equivalence {
            Equivalence::Strong => return self.minimized(budget),
            Equivalence::Branching | Equivalence::DivergenceBranching => {
                return reduce(self, equivalence, meter);
            }
            Equivalence::Weak => return weak::minimize(&reduce(self, equivalence, meter)?, meter),
            Equivalence::Trace => Observation::AllSteps,
            Equivalence::WeakTrace => Observation::VisibleSteps,
        };
        linear::determinise(&reduce(self, equivalence, meter)?, observation, meter)?
            .minimized(budget)
    }

    /// Whether two models are equivalent.
    ///
    /// ```
    /// use munu::{Budget, Equivalence, Input, Model};
    ///
    /// let budget = Budget::new();
    /// let read = |text| Model::read(Input::text("model", text), &budget);
    /// let slow = read("des (0, 2, 2)\n(0, a, 1)\n(1, tau, 0)\n")?;
    /// let quick = read("des (0, 1, 1)\n(0, a, 0)\n")?;
    /// assert!(slow.equivalent(&quick, Equivalence::Branching, &budget)?.holds);
    /// assert!(!slow.equivalent(&quick, Equivalence::Strong, &budget)?.holds);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn equivalent(
        &self,
        other: &Model,
        equivalence: Equivalence,
        budget: &Budget,
    ) -> Result<Relation, Error> {
        let meter = &mut Meter::new(budget);
        let models = [self, other];
        let mut relation = Relation::default();
        if equivalence == Equivalence::Strong {
            let comparison = self.compare(other, budget)?;
            relation.holds = comparison.bisimilar;
            relation.warnings = comparison.warnings;
            if let Some(formula) = comparison.difference {
                relation.warn_of_mismatch(models, meter)?;
                relation.add_difference(Ok(formula), models, meter)?;
            }
            return Ok(relation);
        }
        relation.warn_of_parameters(models);
        relation.warn_of_mismatch(models, meter)?;

        let first = reduce(self, equivalence, meter)?;
        let second = reduce(other, equivalence, meter)?;
        // Minimal models are equivalent only if they are the same but for their numbers.
        let union = Union::new(&first, &second, meter)?;
        if union.are_bisimilar() {
            relation.holds = true;
            return Ok(relation);
        }
        let formula = match equivalence {
            Equivalence::Trace => relation.compare_traces(&union, Observation::AllSteps, meter)?,
            Equivalence::WeakTrace => {
                relation.compare_traces(&union, Observation::VisibleSteps, meter)?
            }
            _ => relation.compare_branching_time(&union, equivalence, meter)?,
        };
        relation.conclude(formula, models, meter)?;
        Ok(relation)
    }
}

/// The quotient under the coarsest bisimulation that is finer than `equivalence`, and needs no saturation.
pub(super) fn reduce(
    model: &Model,
    equivalence: Equivalence,
    meter: &mut Meter,
) -> Result<Model, Error> {
    match equivalence {
        Equivalence::Strong | Equivalence::Trace => quotient::minimize(model, &[], meter),
        Equivalence::DivergenceBranching => {
            branching::minimize(model, Divergence::Preserved, meter)
        }
        _ => branching::minimize(model, Divergence::Ignored, meter),
    }
}

impl Relation {
    fn compare_traces(
        &mut self,
        union: &Union,
        observation: Observation,
        meter: &mut Meter,
    ) -> Result<Difference, Error> {
        let mut search = |one: &Model, other: &Model| {
            let implementation = Implementation::new(one, one.stored_states(), other, meter)?;
            linear::find_counterexample(&implementation, other, observation, meter)
        };
        let mut of_first = search(union.left, union.right)?;
        let of_second = match search(union.right, union.left) {
            Ok(found) => found.map(|own| Counterexample { is_of_first: false, ..own }),
            // The verdict is known, though its trace may then not be the shortest of both.
            Err(limit) if limit.kind() == ErrorKind::Limit && of_first.is_some() => {
                of_first = of_first.map(|own| Counterexample { is_shortest: false, ..own });
                None
            }
            Err(error) => return Err(error),
        };
        self.counterexample =
            of_first.into_iter().chain(of_second).min_by_key(|own| own.trace.len());
        Ok(self.counterexample.as_ref().map(|own| own.to_formula(meter)))
    }

    /// The two models are minimal under a branching bisimulation, and are not equivalent under that.
    fn compare_branching_time(
        &mut self,
        union: &Union,
        equivalence: Equivalence,
        meter: &mut Meter,
    ) -> Result<Difference, Error> {
        // A trace is the plainest reason, where there is one.
        let mut observations = vec![Observation::VisibleSteps];
        if equivalence == Equivalence::DivergenceBranching {
            observations.push(Observation::FailuresAndDivergences);
        }
        for observation in observations {
            let by_trace = |meter: &mut Meter| self.compare_traces(union, observation, meter);
            if let Some(Some(formula)) = meter.attempt_within_limits(STEPS_FOR_A_TRACE, by_trace)? {
                return Ok(Some(formula));
            }
        }
        let divergence = match equivalence {
            Equivalence::Weak => return compare_weakly(union, meter),
            Equivalence::DivergenceBranching => Divergence::Preserved,
            _ => Divergence::Ignored,
        };
        let build = |meter: &mut Meter| branching::distinguishing_formula(union, divergence, meter);
        let formula = meter.attempt(STEPS_FOR_A_FORMULA, build).transpose();
        Ok(Some(
            formula
                .unwrap_or_else(|| Err(Error::limit(Diagnostic::new("it takes too long to find")))),
        ))
    }
}

fn compare_weakly(reduced: &Union, meter: &mut Meter) -> Result<Difference, Error> {
    let first = weak::saturate(reduced.left, meter)?;
    let second = weak::saturate(reduced.right, meter)?;
    let union = Union::new(&first, &second, meter)?;
    if union.are_bisimilar() {
        return Ok(None);
    }
    Ok(Some(distinguishing_formula(&union, meter).and_then(|strong| {
        let automaton = strong
            .stored_automaton()
            .ok_or_else(|| Error::internal("a formula has no automaton"))?;
        Formulas::with_weak_steps(automaton, meter)
    })))
}
