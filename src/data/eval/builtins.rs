//! Applies the built-ins that need all their operands.

use super::{Evaluated, Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::{ANY, SortId};
use crate::data::types::term::TermId;
use crate::data::values::{Kind, Value};

/// `None` where a built-in is not defined.
pub(super) type Computed = Result<Option<Value>, Halt>;

impl Evaluator<'_> {
    /// The value of the term at `site`, given those of its operands.
    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        site: TermId,
        builtin: Builtin,
        operands: &[Value],
    ) -> Evaluated {
        let term = &self.program.terms[site];
        self.place = term.span;
        let is_extended = self.program.unextended_builtin(term).is_none();
        if builtin.is_arithmetic()
            && is_extended
            && operands.iter().any(|operand| operand.is_open())
        {
            return Ok(Value::UNKNOWN);
        }
        match self.compute(builtin, operands, term.sort)? {
            Some(value) => Ok(value),
            None => self.unreduced(site, builtin, operands),
        }
    }

    fn compute(&mut self, builtin: Builtin, operands: &[Value], sort: SortId) -> Computed {
        if builtin.is_arithmetic() {
            return self.arithmetic(builtin, operands);
        }
        match (builtin, operands) {
            (Builtin::Not, &[operand]) => Ok(Some(self.not(operand))),
            (Builtin::Compare(comparison), &[left, right]) => {
                Ok(self.compare(comparison, left, right)?.map(Value::boolean))
            }
            (Builtin::List, items) => Ok(Some(self.heap.list(items, Value::EMPTY_LIST))),
            (Builtin::Prepend, &[head, tail]) => Ok(Some(self.heap.prepend(head, tail))),
            (Builtin::Head, &[list]) => Ok(self.heap.split(list).map(|(head, _)| head)),
            (Builtin::Tail, &[list]) => Ok(self.heap.split(list).map(|(_, tail)| tail)),
            (Builtin::RightHead, &[list]) => {
                Ok(self.whole_list(list)?.and_then(|mut items| items.pop()))
            }
            (Builtin::RightTail, &[list]) => self.without_last(list),
            (Builtin::Append, &[list, last]) => {
                let rest = self.heap.prepend(last, Value::EMPTY_LIST);
                self.concatenate(list, rest)
            }
            (Builtin::Concatenate, &[left, right]) => self.concatenate(left, right),
            (Builtin::Index, &[list, index]) => self.item_at(list, index),
            (Builtin::Size, &[list]) if list.is(Kind::List) || list.is_open() => {
                Ok(self.length(list))
            }
            (Builtin::In, &[item, list]) if list.is(Kind::List) => self.list_has(list, item),
            (Builtin::In, &[element, collection]) => self.has(collection, element),
            (Builtin::Count, &[element, bag]) => self.multiplicity(bag, element),
            // Where an element is unknown, so are the size and the order of a set.
            _ if operands.iter().any(|operand| operand.is_open()) => Ok(None),
            (Builtin::Size, &[collection]) => self.size(collection),
            (Builtin::Pick, &[collection]) => self.pick(collection),
            (Builtin::Set, elements) => self.set_of(elements.to_vec()).map(Some),
            (Builtin::Bag, entries) => self.bag_of(entries),
            (Builtin::Update, &[function, argument, result]) => {
                self.update(function, argument, result)
            }
            _ => {
                let element = self.program.signature.sorts.element(sort).unwrap_or(ANY);
                self.combine(builtin, operands, element)
            }
        }
    }
}
