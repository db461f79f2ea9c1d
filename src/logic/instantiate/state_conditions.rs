//! Conditions on the state parameters of a model. Each becomes a proposition with a table of states.
//!
//! A condition is evaluated once for each combination of values that occurs in the model.

use rustc_hash::FxHashMap;

use super::Instances;
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::shorten;
use crate::data::{Halt, TermId, ValueId, Values, VariableId};
use crate::logic::automaton::Proposition;
use crate::model::{Parameter, StateId};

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
    domain: Vec<ValueId>,
}

impl<'a> StateParameter<'a> {
    pub fn new(parameter: &'a Parameter, values: &mut Values) -> Self {
        StateParameter { parameter, domain: parameter.parsed_domain(values) }
    }

    fn value_in(&self, state: StateId) -> ValueId {
        self.domain[self.parameter.index_in(state)]
    }
}

impl Instances<'_> {
    /// The proposition for a condition on state parameters, under the present values of its other variables.
    pub(super) fn state_condition(&mut self, condition: TermId) -> Result<Id<Proposition>, Halt> {
        let program = self.evaluator.program;
        let term = &program.terms[condition];
        // The state parameters are the first variables.
        let count = self.state_parameters.len() as VariableId;
        let (parameters, others) = term.free.split_at(term.free.partition_point(|&id| id < count));
        let key = (condition, self.environment(others));
        if let Some(&known) = self.built.state_conditions.get(&key) {
            return Ok(known);
        }
        let table = self.tabulate(condition, parameters)?;
        let text = shorten(term.span.of(program.text)).into();
        let proposition = Proposition::Table(self.tables.len() as u32, text);
        let proposition = self.automaton.alphabet.add_proposition(proposition, term.span);
        self.tables.push(table);
        self.built.state_conditions.insert(key, proposition);
        Ok(proposition)
    }

    fn tabulate(&mut self, condition: TermId, parameters: &[VariableId]) -> Result<Table, Halt> {
        let states = self.state_parameters.first().map_or(0, |first| first.parameter.values.len());
        let positions = self.tables.len() * states / STATES_IN_A_POSITION;
        self.evaluator.meter.budget().check_size(positions as u64, "positions")?;

        let mut table = Table { holds: BitSet::empty(states), faulty: None };
        let mut results = FxHashMap::default();
        let mut values = Vec::new();
        for state in ids(states) {
            values.clear();
            for &parameter in parameters {
                values.push(self.state_parameters[parameter as usize].value_in(state));
            }
            if !results.contains_key(&values) {
                self.evaluator.refuel();
                let result =
                    self.with_bound(parameters, &values, |this| this.evaluator.holds(condition));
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
