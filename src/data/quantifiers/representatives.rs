//! A few values that stand for all, for a variable that is only compared: with labels, with known
//! values, or with other variables of that kind.
//!
//! The body behaves alike at all values that the variable is never compared with. Source: Wolper,
//! "Expressing interesting properties of programs in propositional temporal logic" (1986), on data
//! independence.

use dashu_int::IBig;

use super::Restriction;
use super::restriction::Bounds;
use crate::data::Comparison;
use crate::data::eval::{Evaluator, Halt, decided, with_bound};
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::{SortId, is_integer, least_integer};
use crate::data::types::term::{Binder, Operator, Term, TermId, VariableId};
use crate::data::values::Value;

pub(super) struct Representatives {
    /// All that the variable is compared with.
    pub compared: Vec<Value>,
    /// Values for the rest.
    pub fresh: Vec<Value>,
}

/// What one occurrence of a variable is compared with.
enum Use {
    WithValues(Vec<Value>),
    /// One that has no value yet.
    WithVariable(VariableId),
    /// It is not only compared.
    Other,
}

impl From<Option<Vec<Value>>> for Use {
    fn from(values: Option<Vec<Value>>) -> Use {
        values.map_or(Use::Other, Use::WithValues)
    }
}

impl Evaluator<'_> {
    /// If the variable is compared with another, all that the other is compared with counts too.
    pub(super) fn representatives(
        &mut self,
        variable: VariableId,
    ) -> Result<Option<Representatives>, Halt> {
        let variables = &self.program.variables;
        let sort = variables[variable].sort;
        if self.program.has_vague_equality(sort) {
            return Ok(None);
        }
        let mut class = vec![variable];
        let mut compared = Vec::new();
        let mut next = 0;
        while let Some(&member) = class.get(next) {
            next += 1;
            for &occurrence in &variables[member].uses {
                match self.use_of(occurrence, member)? {
                    Use::WithValues(values) => compared.extend(values),
                    Use::WithVariable(other) if class.contains(&other) => {}
                    Use::WithVariable(other) if self.is_quantified_like(other, sort) => {
                        class.push(other)
                    }
                    _ => return Ok(None),
                }
            }
        }
        // Whether an integer is positive shows when it is compared with a variable of a narrower sort.
        let has_several_sorts = class.iter().any(|&member| variables[member].sort != sort);
        if has_several_sorts {
            compared.push(Value::ZERO);
        }
        self.heap.sort(&mut compared);
        let Some(first_fresh) = self.fresh(sort, &compared)? else { return Ok(None) };
        let mut fresh = vec![first_fresh];
        if has_several_sorts {
            let least = compared.iter().filter_map(|&value| self.heap.integer(value)).min();
            fresh.push(self.heap.add_integer(&(least.unwrap_or_default() - IBig::ONE)));
        }
        let Some(compared) = self.those_of_sort(compared, sort)? else { return Ok(None) };
        fresh.retain(|&value| self.belongs(value, sort));
        Ok(Some(Representatives { compared, fresh }))
    }

    fn is_quantified_like(&self, variable: VariableId, sort: SortId) -> bool {
        let own = &self.program.variables[variable];
        let is_alike = own.sort == sort || (is_integer(own.sort) && is_integer(sort));
        own.binder == Binder::Quantifier && is_alike
    }

    fn use_of(&mut self, occurrence: TermId, variable: VariableId) -> Result<Use, Halt> {
        let terms = &self.program.terms;
        let mut side = occurrence;
        while let Some(parent) = terms[side].parent
            && self.can_be_undone(&terms[parent])
        {
            side = parent;
        }
        let Some(parent) = terms[side].parent else { return Ok(Use::Other) };
        let (builtin, left, right) = match (&terms[parent].operator, &terms[parent].operands[..]) {
            (Operator::MultiAction, _) => return Ok(self.offered(side, variable)?.into()),
            (&Operator::Builtin(builtin), &[left, right]) => (builtin, left, right),
            _ => return Ok(Use::Other),
        };
        let other = if left == side { right } else { left };
        let is_bare = side == occurrence;
        let compared = match builtin {
            Builtin::Compare(Comparison::Equal | Comparison::Unequal) => {
                if let Operator::Variable(open) = terms[other].operator
                    && !self.is_closed(other)
                    && !self.is_finite(terms[other].sort)?
                {
                    return Ok(if is_bare { Use::WithVariable(open) } else { Use::Other });
                }
                self.possible_values(other)?
            }
            Builtin::Compare(_) if is_bare => return self.up_to_limit(variable, other),
            Builtin::In if left == side => match self.known(right)? {
                Some(collection) => {
                    self.members_or_others(collection, terms[left].sort)?.map(|(_, values)| values)
                }
                None => None,
            },
            _ => None,
        };
        let Some(compared) = compared else { return Ok(Use::Other) };
        Ok(self.solutions_of_equality(side, &compared, variable)?.into())
    }

    /// Whether solving for a variable can get past this term.
    fn can_be_undone(&self, term: &Term) -> bool {
        match self.program.unextended_builtin(term) {
            Some(Builtin::List | Builtin::Prepend | Builtin::Append | Builtin::Succ) => true,
            Some(Builtin::Add | Builtin::Subtract | Builtin::Multiply) => {
                term.operands.iter().any(|&operand| self.is_closed(operand))
            }
            _ => self.program.is_construction(term),
        }
    }

    /// Above a known integer, all natural numbers compare alike with it.
    fn up_to_limit(&mut self, variable: VariableId, limit: TermId) -> Result<Use, Halt> {
        let limit = self.known(limit)?.and_then(|value| self.heap.integer(value));
        let is_natural = least_integer(self.program.variables[variable].sort).is_some();
        let Some(limit) = limit.filter(|_| is_natural) else {
            return Ok(Use::Other);
        };
        let up_to = Restriction::Between(Bounds::up_to(limit));
        Ok(decided(self.values_in(up_to, variable))?.flatten().into())
    }

    /// Every value of a term, if its variables are bound, or quantified over finite sorts.
    fn possible_values(&mut self, term: TermId) -> Result<Option<Vec<Value>>, Halt> {
        let program = self.program;
        let mut open = program.terms[term].free.to_vec();
        open.retain(|&variable| self.bindings[variable].is_none());
        if open.iter().any(|&variable| program.variables[variable].binder == Binder::Other) {
            return Ok(None);
        }
        let Some(cases) = self.tuples(&program.sorts_of(open.iter().copied()))? else {
            return Ok(None);
        };
        cases.iter().map(|case| with_bound(self, &open, case, |this| this.known(term))).collect()
    }
}
