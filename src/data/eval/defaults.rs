//! The value that mCRL2 takes for a global variable: the simplest of its sort.

use super::{Evaluated, Evaluator, Halt};
use crate::base::text::{Fault, quote};
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{Container, Sort, SortId};
use crate::data::types::term::VariableId;
use crate::data::values::Value;

impl Container {
    /// The list, the set or the bag without elements.
    pub(in crate::data) fn empty(self) -> Value {
        match self.widened() {
            Container::List => Value::EMPTY_LIST,
            Container::Set => Value::EMPTY_SET,
            _ => Value::EMPTY_BAG,
        }
    }
}

impl Evaluator<'_> {
    /// It is kept. Fails if the sort has no value that munu can name.
    pub fn default_value(&mut self, variable: VariableId) -> Evaluated {
        let own = &self.program.variables[variable];
        self.place = own.span;
        if let Some(value) = self.simplest(own.sort, &mut Vec::new())? {
            return Ok(self.heap.keep(value));
        }
        let sort = self.program.signature.sorts.name(own.sort);
        let cause = format!("munu finds no value of sort {sort} for {}", quote(&own.name));
        let help = "declare it with `map`, and give it a value with an equation";
        Err(Fault::new(own.span, cause).with_help(help).into())
    }

    /// The value must not hold one of the `outer` sorts, whose simplest values it is part of.
    fn simplest(&mut self, sort: SortId, outer: &mut Vec<SortId>) -> Result<Option<Value>, Halt> {
        self.spend(1)?;
        Ok(match self.program.signature.sorts[sort] {
            Sort::Bool => Some(Value::FALSE),
            Sort::Pos => Some(Value::count(1)),
            Sort::Nat | Sort::Int | Sort::Real => Some(Value::ZERO),
            Sort::Container(container, _) => Some(container.empty()),
            Sort::Function(ref from, result) if from.len() == 1 => {
                let result = self.simplest(result, outer)?;
                result.map(|result| self.constant_function(from[0], result))
            }
            Sort::Named(_) if !outer.contains(&sort) => {
                outer.push(sort);
                let value = self.simplest_term(sort, outer)?;
                outer.pop();
                value
            }
            _ => None,
        })
    }

    /// Constants go first, in the order of their names. A sort without constructors has only mappings.
    fn simplest_term(
        &mut self,
        sort: SortId,
        outer: &mut Vec<SortId>,
    ) -> Result<Option<Value>, Halt> {
        let signature = &self.program.signature;
        let functions = &signature.functions;
        let mut candidates = signature.constructors_of(sort).to_vec();
        if candidates.is_empty() {
            candidates.extend(functions.ids().filter(|&id| functions[id].result == sort));
        }
        let constants = candidates.iter().filter(|&&id| functions[id].parameters.is_empty());
        if let Some(&first) = constants.min_by_key(|&&id| &functions[id].name) {
            return self.call(first, &[]).map(Some);
        }
        for id in candidates {
            if let Some(value) = self.simplest_call(id, outer)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn simplest_call(
        &mut self,
        id: FunctionId,
        outer: &mut Vec<SortId>,
    ) -> Result<Option<Value>, Halt> {
        let mut arguments = Vec::new();
        for &sort in &self.program.signature.functions[id].parameters {
            let Some(argument) = self.simplest(sort, outer)? else { return Ok(None) };
            arguments.push(argument);
        }
        self.call(id, &arguments).map(Some)
    }
}
