//! The values of a sort: all of them, whether one is among them, and ever new ones.
//!
//! All of this goes by the declaration, never by what the labels happen to show.

use std::rc::Rc;

use crate::base::text::{Fault, Remedy, Span};
use crate::data::Value;
use crate::data::eval::evaluate::{Evaluator, Halt};
use crate::data::eval::value::ValueId;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{Sort, SortId};

impl Evaluator<'_> {
    pub(crate) fn constructor_of(&self, value: ValueId, sort: SortId) -> Option<FunctionId> {
        let (signature, Value::Term(name, fields)) = (&self.program.signature, &self.values[value])
        else {
            return None;
        };
        signature.by_name.get(&**name)?.iter().copied().find(|&id| {
            let function = &signature.functions[id];
            function.result == sort
                && function.parameters.len() == fields.len()
                && (function.role == crate::data::types::signature::Role::Constructor
                    || signature.constructors_of(sort).is_empty())
        })
    }

    pub(crate) fn belongs(&self, value: ValueId, sort: SortId) -> bool {
        let (signature, mut rest, mut next) =
            (&self.program.signature, Vec::new(), Some((value, sort)));
        while let Some((value, sort)) = next {
            match (&self.values[value], &signature.sorts[sort]) {
                (_, Sort::Any)
                | (Value::Boolean(_), Sort::Bool)
                | (Value::Integer(_), Sort::Int) => {}
                (
                    Value::Function(_) | Value::Closure(..) | Value::Updated(..),
                    Sort::Function(..),
                ) => {}
                (Value::Integer(number), Sort::Nat) if *number >= 0.into() => {}
                (Value::Integer(number), Sort::Pos) if *number >= 1.into() => {}
                (Value::List(_), &Sort::List(element))
                | (Value::Set(_) | Value::Cofinite(_), &Sort::Set(element))
                | (Value::Bag(_), &Sort::Bag(element)) => {
                    rest.extend(self.values.parts(value).into_iter().map(|part| (part, element)));
                }
                (Value::Term(_, fields), _) => match self.constructor_of(value, sort) {
                    Some(id) => rest.extend(
                        fields
                            .iter()
                            .copied()
                            .zip(signature.functions[id].parameters.iter().copied()),
                    ),
                    None => return false,
                },
                _ => return false,
            }
            next = rest.pop();
        }
        true
    }

    /// Fails if `count` values are too many to go through.
    pub(crate) fn afford(&self, count: u64, span: Span) -> Result<(), Halt> {
        let limit = self.meter.budget().instance_limit();
        let too_many = || {
            Fault::new(span, format!("this has more than {limit} values to go through"))
                .with_help("bound it more tightly")
                .with_help(Remedy::RaiseMaxSize)
        };
        if count <= limit { Ok(()) } else { Err(too_many().into_limit().into()) }
    }

    /// Every value, if the sort is finite.
    pub(crate) fn enumerate(
        &mut self,
        sort: SortId,
        span: Span,
    ) -> Result<Option<Rc<[ValueId]>>, Halt> {
        if let Some(known) = self.enumerations.get(&sort) {
            return Ok(known.clone());
        }
        // A sort that is met again on the way is recursive, and so infinite.
        self.enumerations.insert(sort, None);
        let all = self
            .list_all(sort, span)
            .inspect_err(|_| _ = self.enumerations.remove(&sort))?
            .map(Rc::from);
        self.enumerations.insert(sort, all.clone());
        Ok(all)
    }

    fn list_all(&mut self, sort: SortId, span: Span) -> Result<Option<Vec<ValueId>>, Halt> {
        self.spend(1, span)?;
        let signature = &self.program.signature;
        Ok(Some(match signature.sorts[sort] {
            Sort::Bool => [false, true].map(|holds| self.values.boolean(holds)).into(),
            Sort::Named(_) if !signature.constructors_of(sort).is_empty() => {
                let mut all = Vec::new();
                for &constructor in signature.constructors_of(sort) {
                    let Some(tuples) =
                        self.tuples(&signature.functions[constructor].parameters, span)?
                    else {
                        return Ok(None);
                    };
                    for fields in tuples {
                        all.push(self.call(constructor, &fields, span)?);
                    }
                }
                all
            }
            Sort::Set(element) => {
                let Some(elements) = self.enumerate(element, span)? else { return Ok(None) };
                self.afford(2u64.saturating_pow(elements.len() as u32), span)?;
                let subset = |mask: u64| {
                    Value::set(
                        elements
                            .iter()
                            .zip(0..)
                            .filter(|(_, bit)| mask >> bit & 1 == 1)
                            .map(|(&item, _)| item)
                            .collect(),
                    )
                };
                (0..1 << elements.len()).map(|mask| self.values.add(subset(mask))).collect()
            }
            Sort::Function(ref from, result) if from.len() == 1 => {
                let Some(arguments) = self.enumerate(from[0], span)? else { return Ok(None) };
                let Some(tables) = self.tuples(&vec![result; arguments.len()], span)? else {
                    return Ok(None);
                };
                let nowhere = self.values.add(Value::Boolean(false));
                let function = |results: Vec<ValueId>| {
                    let mut entries = Box::from_iter(arguments.iter().copied().zip(results));
                    entries.sort_unstable_by_key(|entry| entry.0.index());
                    Value::Updated(nowhere, entries)
                };
                tables.into_iter().map(|table| self.values.add(function(table))).collect()
            }
            _ => return Ok(None),
        }))
    }

    /// Every choice of one value of each sort, if those are finite.
    pub(crate) fn tuples(
        &mut self,
        sorts: &[SortId],
        span: Span,
    ) -> Result<Option<Vec<Vec<ValueId>>>, Halt> {
        let columns = sorts
            .iter()
            .map(|&sort| self.enumerate(sort, span))
            .collect::<Result<Option<Vec<_>>, _>>()?;
        let Some(columns) = columns else { return Ok(None) };
        let count =
            columns.iter().fold(1u64, |count, column| count.saturating_mul(column.len() as u64));
        self.afford(count, span)?;
        self.spend((count as usize).saturating_mul(sorts.len()), span)?;
        let tuple = |mut number: usize| {
            let digits = columns.iter().map(|column| {
                let place = number % column.len();
                number /= column.len();
                column[place]
            });
            Vec::from_iter(digits)
        };
        Ok(Some((0..count as usize).map(tuple).collect()))
    }

    /// A value that grows with `size`, if the sort is infinite. `open` are the sorts on the way here.
    pub(crate) fn sample(
        &mut self,
        sort: SortId,
        size: usize,
        open: &mut Vec<SortId>,
        span: Span,
    ) -> Result<Option<ValueId>, Halt> {
        self.spend(1 + size / 8, span)?;
        let signature = &self.program.signature;
        let value = match signature.sorts[sort] {
            Sort::Bool => Some(Value::Boolean(false)),
            Sort::Pos | Sort::Nat | Sort::Int => Some(Value::Integer((size + 1).into())),
            Sort::List(_) if size == 0 => Some(Value::List([].into())),
            Sort::Set(_) if size == 0 => Some(Value::set(Vec::new())),
            Sort::Bag(_) if size == 0 => Some(Value::bag(Vec::new())),
            Sort::List(element) => self
                .sample(element, 0, open, span)?
                .map(|item| Value::List(vec![item; size].into())),
            Sort::Set(element) => {
                self.sample(element, size - 1, open, span)?.map(|item| Value::set(vec![item]))
            }
            Sort::Bag(element) => self
                .sample(element, 0, open, span)?
                .map(|item| Value::bag(vec![(item, size.into())])),
            Sort::Named(_) if size > 0 || !open.contains(&sort) => {
                return self.sample_term(sort, size, open, span);
            }
            _ => None,
        };
        Ok(value.map(|value| self.values.add(value)))
    }

    /// The first field of an infinite sort gets the size, and the others the least values.
    fn sample_term(
        &mut self,
        sort: SortId,
        size: usize,
        open: &mut Vec<SortId>,
        span: Span,
    ) -> Result<Option<ValueId>, Halt> {
        let signature = &self.program.signature;
        for &id in signature
            .constructors_of(sort)
            .iter()
            .filter(|&&id| self.program.equations_of(id).is_empty())
        {
            let (function, mut fields, mut growth) = (&signature.functions[id], Vec::new(), size);
            open.extend((size == 0).then_some(sort));
            for &field in &function.parameters {
                let own = if growth > 0 && self.enumerate(field, span)?.is_none() {
                    std::mem::take(&mut growth) - 1
                } else {
                    0
                };
                fields.extend(self.sample(field, own, open, span)?);
            }
            open.pop_if(|_| size == 0);
            if growth == 0 && fields.len() == function.parameters.len() {
                return Ok(Some(self.values.term(&function.name, fields)));
            }
        }
        Ok(None)
    }
}
