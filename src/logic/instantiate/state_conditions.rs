//! Conditions on the state parameters of a model. Each becomes a proposition with a table of states.
//!
//! A condition is evaluated once for each combination of values that occurs in the model.

use rustc_hash::FxHashMap;

use super::Instances;
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::shorten;
use crate::data::{Evaluator, Halt, SortId, TermId, Value, VariableId, with_bound};
use crate::logic::automaton::Proposition;
use crate::model::{Model, Parameter, StateId};

/// The states that count as one position against the budget, since each takes a bit.
const STATES_IN_A_POSITION: usize = 32;

/// The states at which a [`Proposition::Table`] holds, and those at which it has no value.
pub(crate) struct Table {
    pub holds: BitSet<StateId>,
    /// With the reason for the first of them.
    pub faulty: Option<(BitSet<StateId>, Halt)>,
}

impl Table {
    /// The condition's value at `state`, or why it has none.
    pub fn value_at(&self, state: StateId) -> Result<bool, &Halt> {
        match &self.faulty {
            Some((states, halt)) if states.contains(state) => Err(halt),
            _ => Ok(self.holds.contains(state)),
        }
    }
}

/// A parameter of the model, with its domain as values.
pub(super) struct StateParameter<'a> {
    parameter: &'a Parameter,
    domain: Vec<Value>,
}

impl<'a> StateParameter<'a> {
    pub fn new(
        parameter: &'a Parameter,
        sort: SortId,
        evaluator: &mut Evaluator,
    ) -> Result<Self, Halt> {
        let mut domain = Vec::new();
        for literal in parameter.parsed_domain(&mut evaluator.literals) {
            evaluator.refuel();
            domain.push(
                evaluator.in_region(|evaluator| evaluator.value_of_parameter(literal, sort))?,
            );
        }
        Ok(StateParameter { parameter, domain })
    }

    fn value_in(&self, state: StateId) -> Value {
        self.domain[self.parameter.index_in(state)]
    }
}

impl Instances<'_> {
    /// The proposition for a condition on state parameters, under the present values of its other variables.
    pub(super) fn state_condition(&mut self, condition: TermId) -> Result<Id<Proposition>, Halt> {
        let program = self.evaluator.program;
        let term = &program.terms[condition];
        let is_parameter = |variable: &&VariableId| self.state_parameters.contains_key(variable);
        let (parameters, others): (Vec<_>, Vec<_>) = term.free.iter().partition(is_parameter);
        let key = (condition, self.environment(&others));
        if let Some(&known) = self.built.state_conditions.get(&key) {
            return Ok(known);
        }
        let table = self.tabulate(condition, &parameters)?;
        let text = shorten(program.text(term.span)).into();
        let proposition = Proposition::Table(self.tables.len() as u32, text);
        let proposition = self.automaton.alphabet.add_proposition(proposition, term.span);
        self.tables.push(table);
        self.built.state_conditions.insert(key, proposition);
        Ok(proposition)
    }

    fn tabulate(&mut self, condition: TermId, parameters: &[VariableId]) -> Result<Table, Halt> {
        let states = self.model.map_or(0, Model::stored_states);
        let positions = self.tables.len() * states / STATES_IN_A_POSITION;
        self.evaluator.meter.budget().check_size(positions as u64, "positions")?;

        let mut table = Table { holds: BitSet::empty(states), faulty: None };
        let mut results = FxHashMap::default();
        let mut values = Vec::new();
        for state in ids(states) {
            values.clear();
            for parameter in parameters {
                values.push(self.state_parameters[parameter].value_in(state));
            }
            if !results.contains_key(&values) {
                self.evaluator.refuel();
                let result =
                    with_bound(self, parameters, &values, |this| this.evaluator.holds(condition));
                results.insert(values.clone(), result);
            }
            match &results[&values] {
                Ok(holds) => table.holds.set(state, *holds),
                Err(fatal @ Halt::Fatal(_)) => return Err(fatal.clone()),
                Err(stuck) => {
                    let none_yet = || (BitSet::empty(states), stuck.clone());
                    table.faulty.get_or_insert_with(none_yet).0.insert(state);
                }
            }
        }
        self.evaluator.meter.spend(states)?;
        self.evaluator.refuel();
        Ok(table)
    }
}
