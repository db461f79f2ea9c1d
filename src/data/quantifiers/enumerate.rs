//! The values of a sort: whether they are finitely many, and all of them.
//!
//! All of this goes by the declaration, never by what the labels happen to show.

use std::sync::Arc;

use crate::base::text::{Fault, Remedy};
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::sorts::{Container, Sort, SortId};
use crate::data::values::Value;

impl Evaluator<'_> {
    /// Whether the sort has finitely many values, which munu can list.
    pub(super) fn is_finite(&mut self, sort: SortId) -> Result<bool, Halt> {
        if let Some(&known) = self.memory.is_finite.get(&sort) {
            return Ok(known);
        }
        // A sort that is met again on the way is recursive, and so infinite.
        self.memory.is_finite.insert(sort, false);
        let found = self.has_finite_parts(sort);
        match found {
            Ok(is_finite) => self.memory.is_finite.insert(sort, is_finite),
            Err(_) => self.memory.is_finite.remove(&sort),
        };
        found
    }

    fn has_finite_parts(&mut self, sort: SortId) -> Result<bool, Halt> {
        self.spend(1)?;
        let signature = &self.program.signature;
        let parts = match signature.sorts[sort] {
            Sort::Bool => Vec::new(),
            Sort::Named(_) if !signature.is_abstract(sort) => {
                let constructors = signature.constructors_of(sort).iter();
                constructors.flat_map(|&id| signature.functions[id].parameters.clone()).collect()
            }
            Sort::Container(Container::Set | Container::FSet, element) => vec![element],
            Sort::Function(ref from, result) if from.len() == 1 => vec![from[0], result],
            _ => return Ok(false),
        };
        for part in parts {
            if !self.is_finite(part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Fails if `count` values are more than `limit`.
    pub(super) fn afford(&self, count: u64, limit: u64) -> Result<(), Halt> {
        if count <= limit {
            return Ok(());
        }
        let fault =
            Fault::new(self.place, format!("this has more than {limit} values to go through"))
                .with_help("bound it more tightly")
                .with_help(Remedy::RaiseMaxSize);
        Err(fault.into_limit().into())
    }

    /// Fails if `count` values are too many to hold in a list.
    pub(super) fn afford_list(&self, count: u64) -> Result<(), Halt> {
        self.afford(count, self.meter.budget().instance_limit())
    }

    /// Every value, if the sort is finite. They are kept.
    pub(super) fn enumerate(&mut self, sort: SortId) -> Result<Option<Arc<[Value]>>, Halt> {
        if let Some(known) = self.memory.enumerations.get(&sort) {
            return Ok(Some(Arc::clone(known)));
        }
        if !self.is_finite(sort)? {
            return Ok(None);
        }
        let mut all = self.values_of_finite(sort)?;
        // Equations for constructors can make two terms one value.
        self.heap.sort(&mut all);
        let all: Arc<[Value]> = all.into_iter().map(|value| self.heap.keep(value)).collect();
        self.memory.enumerations.insert(sort, Arc::clone(&all));
        Ok(Some(all))
    }

    fn values_of_finite(&mut self, sort: SortId) -> Result<Vec<Value>, Halt> {
        self.spend(1)?;
        let signature = &self.program.signature;
        let mut all = Vec::new();
        match signature.sorts[sort] {
            Sort::Bool => all.extend([Value::FALSE, Value::TRUE]),
            Sort::Container(_, element) => return self.subsets(element),
            Sort::Function(ref from, result) => return self.functions(from[0], result),
            _ => {
                for &constructor in signature.constructors_of(sort) {
                    let parameters = &signature.functions[constructor].parameters;
                    for fields in self.tuples(parameters)?.unwrap_or_default() {
                        all.push(self.call(constructor, &fields)?);
                    }
                    self.afford_list(all.len() as u64)?;
                }
            }
        }
        Ok(all)
    }

    fn subsets(&mut self, element: SortId) -> Result<Vec<Value>, Halt> {
        let elements = self.enumerate(element)?.unwrap_or_default();
        self.afford_list(2u64.saturating_pow(elements.len() as u32))?;
        let mut subsets = Vec::new();
        for mask in 0..1u64 << elements.len() {
            let places = (0..elements.len()).filter(|place| (mask >> place) & 1 == 1);
            subsets.push(self.set_of(places.map(|place| elements[place]).collect())?);
        }
        Ok(subsets)
    }

    /// Each is a constant function with updates.
    fn functions(&mut self, from: SortId, result: SortId) -> Result<Vec<Value>, Halt> {
        let arguments = self.enumerate(from)?.unwrap_or_default();
        let tables = self.tuples(&vec![result; arguments.len()])?.unwrap_or_default();
        let Some(&usual) = tables.first().and_then(|table| table.first()) else {
            return Ok(Vec::new());
        };
        let base = self.constant_function(from, usual);
        let mut functions = Vec::new();
        for table in tables {
            let entries = arguments.iter().copied().zip(table);
            let (keys, results): (Vec<_>, Vec<_>) =
                entries.filter(|&(_, own)| own != usual).unzip();
            functions.push(self.updated(base, &keys, &results));
        }
        Ok(functions)
    }

    /// Every choice of one value of each sort, if those are finite.
    pub(super) fn tuples(&mut self, sorts: &[SortId]) -> Result<Option<Vec<Vec<Value>>>, Halt> {
        let mut columns = Vec::new();
        let mut count = 1u64;
        for &sort in sorts {
            let Some(column) = self.enumerate(sort)? else { return Ok(None) };
            count = count.saturating_mul(column.len() as u64);
            columns.push(column);
        }
        self.afford_list(count)?;
        self.spend((count as usize).saturating_mul(sorts.len()))?;

        // The digits of a tuple's number are the places of its values.
        let mut tuples = Vec::new();
        for mut number in 0..count as usize {
            let mut tuple = Vec::with_capacity(columns.len());
            for column in &columns {
                tuple.push(column[number % column.len()]);
                number /= column.len();
            }
            tuples.push(tuple);
        }
        Ok(Some(tuples))
    }
}
