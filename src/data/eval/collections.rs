//! Sets and bags.
//!
//! A finite one is sorted. Any other is a function from elements to their *multiplicity*, which is a
//! truth value in a set and a count in a bag. As in mCRL2, an operation combines the bases of those
//! functions symbolically, and their finitely many exceptions by value.

use super::builtins::Computed;
use super::comparison::Truth;
use super::{Evaluated, Evaluator, Halt};
use crate::data::Comparison;
use crate::data::quantifiers::Effort;
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::{ANY, SortId};
use crate::data::values::{Kind, Value};

/// Where an element is in a finite set.
pub(super) enum Place {
    At(usize),
    Absent,
    Undecided,
}

impl Evaluator<'_> {
    #[inline]
    pub(super) fn locate(&mut self, element: Value, set: Value) -> Result<Place, Halt> {
        if element.is_plain() && set.is_plain() {
            return Ok(self
                .heap
                .search(self.heap.parts(set), element)
                .map_or(Place::Absent, Place::At));
        }
        let mut outcome = Place::Absent;
        for place in 0..self.heap.parts(set).len() {
            self.spend(1)?;
            match self.equal(element, self.heap.parts(set)[place])? {
                Some(true) => return Ok(Place::At(place)),
                Some(false) => {}
                None => outcome = Place::Undecided,
            }
        }
        Ok(outcome)
    }

    /// Of elements that are equal by `==`, the first in structural order stays.
    pub(in crate::data) fn set_of(&mut self, mut elements: Vec<Value>) -> Evaluated {
        self.spend(elements.len())?;
        self.heap.sort(&mut elements);
        if elements.iter().all(|element| element.is_plain()) {
            return Ok(self.heap.add(Kind::Set, 0, &elements));
        }
        let mut distinct = Vec::new();
        for element in elements {
            if self.count_equal(element, &distinct)?.0 == 0 {
                distinct.push(element);
            }
        }
        Ok(self.heap.add(Kind::Set, 0, &distinct))
    }

    /// How many of the `others` equal `element`, and how many may do so.
    fn count_equal(&mut self, element: Value, others: &[Value]) -> Result<(usize, usize), Halt> {
        self.spend(others.len())?;
        let mut certain = 0;
        let mut undecided = 0;
        for &other in others {
            match self.equal(element, other)? {
                Some(true) => certain += 1,
                Some(false) => {}
                None => undecided += 1,
            }
        }
        Ok((certain, undecided))
    }

    /// Whether no two elements of a finite set can be equal.
    fn is_distinct(&mut self, set: Value) -> Result<bool, Halt> {
        let elements = if set.is_plain() { Vec::new() } else { self.heap.parts(set).to_vec() };
        for (place, &element) in elements.iter().enumerate() {
            if self.count_equal(element, &elements[..place])? != (0, 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Each element is followed by its count.
    pub(in crate::data) fn bag_of(&mut self, entries: &[Value]) -> Computed {
        let keys = self.set_of(entries.iter().copied().step_by(2).collect())?;
        if !self.is_distinct(keys)? {
            return Ok(None);
        }
        let mut counts = vec![Value::ZERO; self.heap.parts(keys).len()];
        for entry in entries.chunks_exact(2) {
            let Place::At(place) = self.locate(entry[0], keys)? else { return Ok(None) };
            match self.on_multiplicities(Builtin::BagSum, &[counts[place], entry[1]])? {
                Some(sum) => counts[place] = sum,
                None => return Ok(None),
            }
        }
        let base = self.constant_function(ANY, Value::ZERO);
        self.collection(Kind::GeneralBag, base, keys, |_, place, _| Ok(Some(counts[place])))
    }

    pub(in crate::data) fn multiplicity(&mut self, collection: Value, element: Value) -> Computed {
        match (collection.kind(), self.heap.parts(collection)) {
            (Kind::GeneralSet | Kind::GeneralBag, &[function]) => {
                self.apply(function, &[element]).map(Some)
            }
            (Kind::Set, _) => Ok(match self.locate(element, collection)? {
                Place::At(_) => Some(Value::TRUE),
                Place::Absent => Some(Value::FALSE),
                Place::Undecided => None,
            }),
            (Kind::Bag, &[keys, counts]) => Ok(match self.locate(element, keys)? {
                Place::At(place) => Some(self.heap.parts(counts)[place]),
                Place::Absent => Some(Value::ZERO),
                Place::Undecided => None,
            }),
            (Kind::Bag, _) => Ok(Some(Value::ZERO)),
            _ => Ok(None),
        }
    }

    pub(super) fn has(&mut self, collection: Value, element: Value) -> Computed {
        match self.multiplicity(collection, element)? {
            Some(count) if collection.is(Kind::Bag) || collection.is(Kind::GeneralBag) => {
                self.on_multiplicities(Builtin::BagToSet, &[count])
            }
            other => Ok(other),
        }
    }

    /// The set of the elements of a finite set or bag.
    pub(in crate::data) fn finite_elements(&self, collection: Value) -> Option<Value> {
        match collection.kind() {
            Kind::Set => Some(collection),
            Kind::Bag => {
                Some(self.heap.parts(collection).first().copied().unwrap_or(Value::EMPTY_SET))
            }
            _ => None,
        }
    }

    pub(super) fn size(&mut self, collection: Value) -> Computed {
        let collection = self.finite(collection)?;
        match (collection.kind(), self.heap.parts(collection)) {
            (Kind::Set, elements) => {
                let size = Value::count(elements.len() as u32);
                Ok(self.is_distinct(collection)?.then_some(size))
            }
            (Kind::Bag, &[_, counts]) => {
                let counts =
                    self.heap.parts(counts).iter().filter_map(|&count| self.heap.integer(count));
                Ok(Some(self.heap.add_integer(&counts.sum())))
            }
            (Kind::Bag, _) => Ok(Some(Value::ZERO)),
            _ => Ok(None),
        }
    }

    /// mCRL2 picks the least element.
    pub(super) fn pick(&mut self, collection: Value) -> Computed {
        let collection = self.finite(collection)?;
        let Some(set) = self.finite_elements(collection) else { return Ok(None) };
        let Some(mut least) = self.heap.parts(set).first().copied() else { return Ok(None) };
        // A specification's own `<` may disagree with the order in which the elements are stored.
        if !set.is_plain() {
            for element in self.heap.parts(set).to_vec() {
                if self.compare(Comparison::Less, element, least)? == Some(true) {
                    least = element;
                }
            }
        }
        Ok(Some(least))
    }

    /// An operation of the algebra of sets and bags. A complement needs the sort of its elements.
    pub(super) fn combine(
        &mut self,
        operation: Builtin,
        operands: &[Value],
        element: SortId,
    ) -> Computed {
        if let &[left, right] = operands
            && operands.iter().all(|operand| operand.is(Kind::Set) && operand.is_plain())
        {
            return self.combine_plain_sets(operation, left, right).map(Some);
        }
        let mut bases = Vec::new();
        let mut keys = Vec::new();
        for &operand in operands {
            let Some(function) = self.as_function(operand) else { return Ok(None) };
            let (base, own_keys) = self.base_and_keys(function);
            bases.push(base);
            keys.extend(self.heap.parts(own_keys));
        }
        let Some(base) = self.pointwise(operation, &bases, element)? else { return Ok(None) };
        let keys = self.set_of(keys)?;
        let kind = match operation {
            Builtin::BagSum | Builtin::BagIntersection | Builtin::BagDifference => Kind::GeneralBag,
            Builtin::SetToBag => Kind::GeneralBag,
            _ => Kind::GeneralSet,
        };
        self.collection(kind, base, keys, |this, _, key| {
            let mut multiplicities = Vec::new();
            for &operand in operands {
                multiplicities.push(this.multiplicity(operand, key)?.unwrap_or(Value::UNKNOWN));
            }
            this.on_multiplicities(operation, &multiplicities)
        })
    }

    fn combine_plain_sets(&mut self, operation: Builtin, left: Value, right: Value) -> Evaluated {
        let lefts = self.heap.parts(left);
        let rights = self.heap.parts(right);
        let steps = lefts.len() + rights.len();
        let mut elements = Vec::with_capacity(steps);
        if operation == Builtin::Union {
            let (short, mut long) =
                if lefts.len() < rights.len() { (lefts, rights) } else { (rights, lefts) };
            for &element in short {
                let found = self.heap.search(long, element);
                let (Ok(place) | Err(place)) = found;
                elements.extend_from_slice(&long[..place]);
                long = &long[place..];
                if found.is_err() {
                    elements.push(element);
                }
            }
            elements.extend_from_slice(long);
        } else {
            let keeps_common = operation == Builtin::Intersection;
            let stays =
                |&&element: &&Value| self.heap.search(rights, element).is_ok() == keeps_common;
            elements.extend(lefts.iter().filter(stays));
        }
        self.spend(1 + steps / 8)?;
        Ok(self.heap.add(Kind::Set, 0, &elements))
    }

    /// The set or bag that is `base`, but for the multiplicities that `at` gives for each place and
    /// element of the set `keys`. It is finite if the base is empty, and else of the `general` kind.
    pub(in crate::data) fn collection(
        &mut self,
        general: Kind,
        base: Value,
        keys: Value,
        mut at: impl FnMut(&mut Self, usize, Value) -> Computed,
    ) -> Computed {
        let mut exceptions = Vec::new();
        let mut multiplicities = Vec::new();
        for place in 0..self.heap.parts(keys).len() {
            let key = self.heap.parts(keys)[place];
            let Some(own) = at(self, place, key)?.filter(|own| own.is_plain()) else {
                return Ok(None);
            };
            let usual = self.apply(base, &[key])?;
            if !self.heap.same(own, usual) {
                exceptions.push(key);
                multiplicities.push(own);
            }
        }
        Ok(Some(match self.constant_result(base) {
            Some(Value::FALSE) => self.heap.add(Kind::Set, 0, &exceptions),
            Some(Value::ZERO) if exceptions.is_empty() => Value::EMPTY_BAG,
            Some(Value::ZERO) => {
                let elements = self.heap.add(Kind::Set, 0, &exceptions);
                let counts = self.heap.add(Kind::Tuple, 0, &multiplicities);
                self.heap.add(Kind::Bag, 0, &[elements, counts])
            }
            _ => {
                let function = self.updated(base, &exceptions, &multiplicities);
                self.heap.add(general, 0, &[function])
            }
        }))
    }

    /// The function from elements to their multiplicities.
    fn as_function(&mut self, collection: Value) -> Option<Value> {
        let (absent, keys, results) = match (collection.kind(), self.heap.parts(collection)) {
            (Kind::GeneralSet | Kind::GeneralBag, &[function]) => return Some(function),
            (Kind::Set, []) => return Some(self.constant_function(ANY, Value::FALSE)),
            (Kind::Bag, []) => return Some(self.constant_function(ANY, Value::ZERO)),
            (Kind::Set, elements) => {
                let results = vec![Value::TRUE; elements.len()];
                (Value::FALSE, collection, self.heap.add(Kind::Tuple, 0, &results))
            }
            (Kind::Bag, &[keys, counts]) => (Value::ZERO, keys, counts),
            _ => return None,
        };
        let base = self.constant_function(ANY, absent);
        Some(self.heap.add(Kind::Updated, 0, &[base, keys, results]))
    }

    /// The operation on functions that have no updates, simplified where one is constant.
    fn pointwise(&mut self, operation: Builtin, bases: &[Value], element: SortId) -> Computed {
        use Builtin::{
            BagDifference, BagIntersection, BagSum, Complement, Difference, Intersection, Union,
        };
        let constants: Vec<_> = bases.iter().map(|&base| self.constant_result(base)).collect();
        if let Some(constants) = constants.iter().copied().collect::<Option<Vec<_>>>() {
            let sort = if element == ANY { self.domain(bases)[0] } else { element };
            let result = self.on_multiplicities(operation, &constants)?;
            return Ok(result.map(|result| self.constant_function(sort, result)));
        }
        let first = bases[0];
        let last = bases[bases.len() - 1];
        Ok(Some(match (operation, &constants[..]) {
            (Union, [Some(Value::TRUE), _] | [_, Some(Value::FALSE)])
            | (Intersection, [Some(Value::FALSE), _] | [_, Some(Value::TRUE)])
            | (Difference, [Some(Value::FALSE), _] | [_, Some(Value::FALSE)])
            | (BagSum | BagDifference, [_, Some(Value::ZERO)])
            | (BagIntersection | BagDifference, [Some(Value::ZERO), _]) => first,
            (Union | Intersection, [Some(_), _] | [_, Some(_)])
            | (BagSum, [Some(Value::ZERO), _])
            | (BagIntersection, [_, Some(Value::ZERO)]) => last,
            (Difference, [_, Some(Value::TRUE)]) => self.constant_function(element, Value::FALSE),
            (Union | Intersection | BagIntersection, _) if self.heap.same(first, last) => first,
            (Union | Intersection | BagIntersection, _)
                if self.has_operand(first, operation, last) =>
            {
                first
            }
            (Union | Intersection | BagIntersection, _)
                if self.has_operand(last, operation, first) =>
            {
                last
            }
            (Difference, _) if self.has_subtracted(first, last) => first,
            (Difference, _) if self.heap.same(first, last) => {
                self.constant_function(element, Value::FALSE)
            }
            (Complement, _)
                if first.is(Kind::Pointwise) && self.heap.symbol(first) == Complement.code() =>
            {
                self.heap.parts(first)[0]
            }
            _ => self.heap.add(Kind::Pointwise, operation.code(), bases),
        }))
    }

    /// The operands of a function that is the result of `operation`. Any other has none.
    fn operands_of(&self, function: Value, operation: Builtin) -> &[Value] {
        if function.is(Kind::Pointwise) && self.heap.symbol(function) == operation.code() {
            self.heap.parts(function)
        } else {
            &[]
        }
    }

    fn has_operand(&self, function: Value, operation: Builtin, operand: Value) -> bool {
        self.operands_of(function, operation).iter().any(|&own| self.heap.same(own, operand))
    }

    fn has_subtracted(&self, function: Value, operand: Value) -> bool {
        let operands = self.operands_of(function, Builtin::Difference);
        operands.last().is_some_and(|&own| self.heap.same(own, operand))
    }

    /// Whether a value is a set or a bag that combines more than `limit` functions, with repetitions.
    pub fn has_more_conditions_than(&self, limit: usize, value: Value) -> bool {
        if !value.is(Kind::GeneralSet) && !value.is(Kind::GeneralBag) {
            return false;
        }
        let mut count = 0;
        let mut waiting = self.heap.parts(value).to_vec();
        while let Some(function) = waiting.pop() {
            let (base, _) = self.base_and_keys(function);
            if base.is(Kind::Pointwise) {
                waiting.extend(self.heap.parts(base));
            } else if count == limit {
                return true;
            } else {
                count += 1;
            }
        }
        false
    }

    /// What an operation on sets or bags does to the multiplicities of one element.
    pub(in crate::data) fn on_multiplicities(
        &mut self,
        operation: Builtin,
        operands: &[Value],
    ) -> Computed {
        let first = operands[0];
        let last = operands[operands.len() - 1];
        let both = |left: Option<bool>, right: Option<bool>| match (left, right) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            _ => left.and(right),
        };
        let not = |truth: Option<bool>| truth.map(|holds| !holds);
        let (left, right) = (first.as_boolean(), last.as_boolean());
        let truth = match operation {
            Builtin::Complement => not(left),
            Builtin::Intersection => both(left, right),
            Builtin::Difference => both(left, not(right)),
            Builtin::Union => not(both(not(left), not(right))),
            Builtin::BagToSet => self.compare(Comparison::Less, Value::ZERO, first)?,
            Builtin::SetToBag => return Ok(left.map(|holds| Value::count(holds.into()))),
            Builtin::BagSum => return self.arithmetic(Builtin::Add, operands),
            Builtin::BagIntersection => return self.arithmetic(Builtin::Min, operands),
            Builtin::BagDifference => {
                let Some(rest) = self.arithmetic(Builtin::Subtract, operands)? else {
                    return Ok(None);
                };
                return self.arithmetic(Builtin::Max, &[rest, Value::ZERO]);
            }
            _ => None,
        };
        Ok(truth.map(Value::boolean))
    }

    pub(super) fn equal_collections(&mut self, left: Value, right: Value) -> Truth {
        let functions: Vec<_> =
            [left, right].into_iter().filter_map(|own| self.as_function(own)).collect();
        let element = self.domain(&functions).first().copied().unwrap_or(ANY);
        let left = self.listed_over(Effort::Narrowing, left, element)?;
        let right = self.listed_over(Effort::Narrowing, right, element)?;
        match self.as_function(left).zip(self.as_function(right)) {
            Some((left, right)) => self.equal_functions(left, right),
            None => Ok(None),
        }
    }
}
