//! Ever new values of an infinite sort.

use crate::data::eval::{Evaluator, Halt};
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{Container, Sort, SortId};
use crate::data::values::Value;

/// The search for a fresh value ends at a sample of this size.
const MAX_SIZE: u32 = 1 << 30;

impl Evaluator<'_> {
    /// A value that differs from all those `taken`, which are sorted.
    pub(super) fn fresh(&mut self, sort: SortId, taken: &[Value]) -> Result<Option<Value>, Halt> {
        let symbolic: Vec<_> = taken.iter().copied().filter(|value| !value.is_plain()).collect();
        let mut size = 1;
        while size < MAX_SIZE
            && let Some(sample) = self.sample(sort, size)?
        {
            let mut is_new = self.heap.search(taken, sample).is_err();
            for &other in &symbolic {
                match self.equal(sample, other)? {
                    Some(true) => is_new = false,
                    // A term that does not reduce is no rival, since it matches only itself.
                    None if !self.has_undefined_part(other) => return Ok(None),
                    _ => {}
                }
            }
            if is_new {
                return Ok(Some(sample));
            }
            size *= 2;
        }
        Ok(None)
    }

    /// A value that grows with `size`. A finite sort has only that of size 0.
    pub(super) fn sample(&mut self, sort: SortId, size: u32) -> Result<Option<Value>, Halt> {
        self.sample_below(sort, size, &mut Vec::new())
    }

    /// A least value must not hold one of the `outer` sorts, whose least values it is part of.
    fn sample_below(
        &mut self,
        sort: SortId,
        size: u32,
        outer: &mut Vec<SortId>,
    ) -> Result<Option<Value>, Halt> {
        self.spend(1)?;
        match self.program.signature.sorts[sort] {
            Sort::Bool => Ok((size == 0).then_some(Value::FALSE)),
            Sort::Pos | Sort::Nat | Sort::Int | Sort::Real => Ok(Some(Value::count(size + 1))),
            Sort::Container(container, element) => {
                self.sample_container(container, element, size, outer)
            }
            Sort::Function(ref from, result) if from.len() == 1 => {
                let result = self.sample_below(result, size, outer)?;
                Ok(result.map(|result| self.constant_function(from[0], result)))
            }
            Sort::Named(_) if size > 0 || !outer.contains(&sort) => {
                for &constructor in self.program.signature.constructors_of(sort) {
                    let depth = outer.len();
                    if size == 0 {
                        outer.push(sort);
                    }
                    let sample = self.sample_construction(constructor, size, outer)?;
                    outer.truncate(depth);
                    if sample.is_some() {
                        return Ok(sample);
                    }
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    fn sample_container(
        &mut self,
        container: Container,
        element: SortId,
        size: u32,
        outer: &mut Vec<SortId>,
    ) -> Result<Option<Value>, Halt> {
        let container = container.widened();
        if size == 0 {
            return Ok(Some(container.empty()));
        }
        let item_size = if container == Container::Set { size - 1 } else { 0 };
        let Some(item) = self.sample_below(element, item_size, outer)? else { return Ok(None) };
        match container {
            Container::List => {
                self.spend(size as usize)?;
                Ok(Some(self.heap.list(&vec![item; size as usize], Value::EMPTY_LIST)))
            }
            Container::Set => self.set_of(vec![item]).map(Some),
            _ => self.bag_of(&[item, Value::count(size)]),
        }
    }

    /// The first field of an infinite sort gets the size, and the others their least values.
    fn sample_construction(
        &mut self,
        constructor: FunctionId,
        size: u32,
        outer: &mut Vec<SortId>,
    ) -> Result<Option<Value>, Halt> {
        if !self.program.is_free_constructor(constructor) {
            return Ok(None);
        }
        let mut fields = Vec::new();
        let mut growth = size;
        for &sort in &self.program.signature.functions[constructor].parameters {
            let mut own_size = 0;
            if growth > 0 && !self.is_finite(sort)? {
                own_size = growth - 1;
                growth = 0;
            }
            let Some(field) = self.sample_below(sort, own_size, outer)? else { return Ok(None) };
            fields.push(field);
        }
        if growth > 0 {
            return Ok(None);
        }
        self.call(constructor, &fields).map(Some)
    }
}
