//! The built-in operations on values. Integers have any size; a set is finite or lacks finitely many.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, RemEuclid, SquareRoot, UnsignedAbs};

use super::evaluate::{Evaluator, Halt, attempt};
use super::value::ValueId;
use crate::base::text::{Fault, Span};
use crate::data::types::sorts::{ANY, Sort, SortId};
use crate::data::types::term::{Builtin, Operator, Term};
use crate::data::{Binary, Comparison, Unary, Value};

/// One operation on a larger number could outlast any limit.
const MAX_BITS: usize = 1 << 20;

impl Evaluator<'_> {
    /// An operator that needs the values of all its operands.
    pub(crate) fn compute(&mut self, term: &Term, arguments: &[ValueId]) -> Result<ValueId, Halt> {
        let span = term.span;
        let value = match (&term.operator, arguments) {
            (Operator::Free(name), _) => return Ok(self.values.term(name, arguments.to_vec())),
            (Operator::MultiAction, _) => return Ok(self.values.multi_action(arguments.to_vec())),
            (Operator::Apply, [function, arguments @ ..]) => {
                return self.apply(*function, arguments, span);
            }
            (Operator::Update, &[function, argument, value]) => {
                return self.update(function, argument, value, span);
            }
            (Operator::List, _) => Some(Value::List(arguments.into())),
            (Operator::Set, _) => Some(Value::set(arguments.to_vec())),
            (Operator::Bag, _) => self.values.bag(arguments),
            (&Operator::Compare(comparison, sort), &[left, right]) => {
                Some(Value::Boolean(self.compare(comparison, [left, right], sort, span)?))
            }
            (Operator::Unary(Unary::Not), &[set]) if self.values.set(set).is_some() => {
                Some(self.complement(set, term.sort, span)?)
            }
            (operator, _) => match arguments
                .iter()
                .map(|&argument| self.values.integer(argument))
                .collect::<Option<Vec<_>>>()
            {
                Some(numbers) => arithmetic(operator, &numbers, span)?.map(Value::Integer),
                None => self.on_collections(operator, arguments),
            },
        };
        let undefined = |this: &Self| {
            this.stuck(
                span,
                arguments,
                "mCRL2 leaves it undefined there; a `val` in front of it can rule that case out",
            )
        };
        let value = value.ok_or_else(|| undefined(self))?;
        self.spend(value.size() / 4, span)?;
        let value = self.values.add(value);
        if term.operator == Operator::Builtin(Builtin::Convert) && !self.belongs(value, term.sort) {
            return Err(undefined(self));
        }
        Ok(value)
    }

    fn on_collections(&self, operator: &Operator, arguments: &[ValueId]) -> Option<Value> {
        let (values, last) = (&self.values, *arguments.last()?);
        let first = arguments[0];
        Some(match (operator, &values[first], &values[last]) {
            (Operator::Unary(Unary::Not), Value::Boolean(holds), _) => Value::Boolean(!holds),
            (Operator::Unary(Unary::Size), Value::List(items) | Value::Set(items), _) => {
                Value::Integer(items.len().into())
            }
            (Operator::Unary(Unary::Size), Value::Bag(entries), _) => {
                Value::Integer(entries.iter().map(|entry| &entry.1).sum())
            }
            (Operator::Binary(Binary::In), _, Value::List(items)) => {
                Value::Boolean(items.contains(&first))
            }
            (Operator::Binary(Binary::In), _, Value::Bag(entries)) => {
                Value::Boolean(!count(entries, first).is_zero())
            }
            (Operator::Binary(Binary::In), ..) => Value::Boolean(has(values.set(last)?, first)),
            (Operator::Builtin(Builtin::Count), _, Value::Bag(entries)) => {
                Value::Integer(count(entries, first))
            }
            (Operator::Binary(Binary::Prepend), _, Value::List(items)) => {
                Value::List([&[first], &items[..]].concat().into())
            }
            (Operator::Binary(Binary::Append), Value::List(items), _) => {
                Value::List([&items[..], &[last]].concat().into())
            }
            (Operator::Binary(Binary::Concatenate), Value::List(left), Value::List(right)) => {
                Value::List([&left[..], right].concat().into())
            }
            (Operator::Binary(Binary::Index), Value::List(items), Value::Integer(place)) => {
                values[*items.get(usize::try_from(place).ok()?)?].clone()
            }
            (Operator::Builtin(Builtin::Head), Value::List(items), _) => {
                values[*items.first()?].clone()
            }
            (Operator::Builtin(Builtin::RightHead), Value::List(items), _) => {
                values[*items.last()?].clone()
            }
            (Operator::Builtin(Builtin::Tail), Value::List(items), _) => {
                Value::List(items.split_first()?.1.into())
            }
            (Operator::Builtin(Builtin::RightTail), Value::List(items), _) => {
                Value::List(items.split_last()?.1.into())
            }
            (Operator::Builtin(Builtin::SetToBag), Value::Set(items), _) => {
                Value::bag(items.iter().map(|&item| (item, IBig::ONE)).collect())
            }
            (Operator::Builtin(Builtin::BagToSet), Value::Bag(entries), _) => {
                Value::Set(entries.iter().map(|entry| entry.0).collect())
            }
            (&Operator::Binary(operator), Value::Bag(left), Value::Bag(right)) => {
                let counts = left.iter().map(|(item, own)| match operator {
                    Binary::Add => (*item, own.clone()),
                    Binary::Subtract => (*item, own - count(right, *item)),
                    _ => (*item, count(right, *item).min(own.clone())),
                });
                Value::bag(
                    counts
                        .chain(right.iter().filter(|_| operator == Binary::Add).cloned())
                        .collect(),
                )
            }
            (&Operator::Binary(operator), ..) => {
                let keeps = |a: bool, b: bool| match operator {
                    Binary::Add => a || b,
                    Binary::Subtract => a && !b,
                    _ => a && b,
                };
                combine(values.set(first)?, values.set(last)?, keeps)
            }
            _ => return None,
        })
    }

    /// Within a finite sort the complement is listed, so that each set is stored in one way.
    fn complement(&mut self, set: ValueId, sort: SortId, span: Span) -> Result<Value, Halt> {
        let element = self.program.signature.sorts.element(sort).unwrap_or(ANY);
        if element == ANY {
            return Err(Fault::new(
                span,
                "nothing tells the sort of the elements of this complement",
            )
            .into());
        }
        let all = self.enumerate(element, span)?.map(|all| Value::set(all.to_vec()));
        let all = match &all {
            Some(Value::Set(all)) => (&all[..], false),
            _ => (&[][..], true),
        };
        let Some(own) = self.values.set(set) else {
            return Err(self.stuck(span, &[set], "that is no set"));
        };
        Ok(combine(all, own, |all, own| all && !own))
    }

    /// An entry that repeats the function underneath is dropped, so that going back is no new value.
    fn update(
        &mut self,
        function: ValueId,
        argument: ValueId,
        value: ValueId,
        span: Span,
    ) -> Result<ValueId, Halt> {
        let (base, mut entries) = match &self.values[function] {
            Value::Updated(base, entries) => (*base, entries.to_vec()),
            _ => (function, Vec::new()),
        };
        self.spend(entries.len(), span)?;
        entries.retain(|entry| entry.0 != argument);
        if attempt(self.apply(base, &[argument], span))?.ok() != Some(value) {
            entries.insert(
                entries.partition_point(|entry| entry.0.index() < argument.index()),
                (argument, value),
            );
        }
        Ok(if entries.is_empty() {
            base
        } else {
            self.values.add(Value::Updated(base, entries.into()))
        })
    }

    pub(crate) fn compare(
        &mut self,
        comparison: Comparison,
        sides @ [left, right]: [ValueId; 2],
        sort: SortId,
        span: Span,
    ) -> Result<bool, Halt> {
        if left == right {
            return Ok(comparison.accepts(Ordering::Equal));
        } else if comparison.needs_order() {
            return Ok(self
                .order(sides, sort, span)?
                .is_some_and(|ordering| comparison.accepts(ordering)));
        }
        let signature = &self.program.signature;
        let is_vague = !matches!(self.values[left], Value::Integer(_) | Value::Boolean(_))
            && signature.has_vague_equality(sort);
        let are_equal = match signature.sorts[sort] {
            Sort::Function(ref from, result) => self.agree(sides, from, result, span)?,
            _ if !is_vague => false,
            _ => match signature.own_equality(sort) {
                Some(equality) => self.call(equality, &sides, span)? == self.values.boolean(true),
                None => self.have_equal_parts(sides, sort, span)?,
            },
        };
        Ok(are_equal == (comparison == Comparison::Equal))
    }

    /// Whether two lists, or two terms of a sort with constructors, are built alike of equal values.
    pub(crate) fn have_equal_parts(
        &mut self,
        sides: [ValueId; 2],
        sort: SortId,
        span: Span,
    ) -> Result<bool, Halt> {
        self.spend(1, span)?;
        let (signature, [lefts, rights]) =
            (&self.program.signature, sides.map(|side| self.values.parts(side)));
        let sorts =
            match (&signature.sorts[sort], sides.map(|side| self.constructor_of(side, sort))) {
                (Sort::List(_), _) if lefts.len() != rights.len() => return Ok(false),
                (&Sort::List(element), _) => vec![element; lefts.len()],
                (_, [Some(one), Some(other)]) if !signature.constructors_of(sort).is_empty() => {
                    if one != other {
                        return Ok(false);
                    }
                    signature.functions[one].parameters.clone()
                }
                _ => return Err(self.stuck(span, &sides, "nothing says whether these are equal")),
            };
        self.are_equal([&lefts, &rights], &sorts, span)
    }

    pub(crate) fn are_equal(
        &mut self,
        [lefts, rights]: [&[ValueId]; 2],
        sorts: &[SortId],
        span: Span,
    ) -> Result<bool, Halt> {
        for ((&left, &right), &sort) in lefts.iter().zip(rights).zip(sorts) {
            if !self.compare(Comparison::Equal, [left, right], sort, span)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Functions are compared on a finite domain, or where updates of one function make them differ.
    fn agree(
        &mut self,
        sides: [ValueId; 2],
        from: &[SortId],
        result: SortId,
        span: Span,
    ) -> Result<bool, Halt> {
        let [(base, entries), (other_base, other_entries)] =
            sides.map(|side| match &self.values[side] {
                Value::Updated(base, entries) => {
                    (*base, Vec::from_iter(entries.iter().map(|entry| vec![entry.0])))
                }
                _ => (side, Vec::new()),
            });
        let domain = if base == other_base { Some(Vec::new()) } else { self.tuples(from, span)? };
        for arguments in entries.iter().chain(&other_entries).chain(domain.iter().flatten()) {
            let results =
                [self.apply(sides[0], arguments, span)?, self.apply(sides[1], arguments, span)?];
            if !self.compare(Comparison::Equal, results, result, span)? {
                return Ok(false);
            }
        }
        domain.map(|_| true).ok_or_else(|| {
            Fault::new(
                span,
                "munu cannot tell whether these functions on an infinite sort are equal",
            )
            .into()
        })
    }

    /// Sets and bags are ordered by inclusion, constructors as declared, and the rest lexically.
    fn order(
        &mut self,
        sides @ [left, right]: [ValueId; 2],
        sort: SortId,
        span: Span,
    ) -> Result<Option<Ordering>, Halt> {
        self.spend(1, span)?;
        let (signature, values) = (&self.program.signature, &self.values);
        let by_inclusion = |is_below: bool, is_above: bool| {
            is_below.then_some(Ordering::Less).or(is_above.then_some(Ordering::Greater))
        };
        let unordered = || self.stuck(span, &sides, "these values have no order");
        let (lefts, rights, sorts) = match (&values[left], &values[right]) {
            _ if left == right => return Ok(Some(Ordering::Equal)),
            _ if signature.has_defined_equality(sort) => return Err(unordered()),
            (Value::Integer(a), Value::Integer(b)) => return Ok(Some(a.cmp(b))),
            (Value::Boolean(a), Value::Boolean(b)) => return Ok(Some(a.cmp(b))),
            (Value::Bag(a), Value::Bag(b)) => {
                let is_within = |part: &[(ValueId, IBig)], whole| {
                    part.iter().all(|(item, own)| *own <= count(whole, *item))
                };
                return Ok(by_inclusion(is_within(a, b), is_within(b, a)));
            }
            (Value::List(a), Value::List(b)) => {
                (a, b, vec![signature.sorts.element(sort).unwrap_or(ANY); a.len()])
            }
            (Value::Term(_, a), Value::Term(_, b)) if signature.structures.contains(&sort) => {
                let places = sides.map(|side| self.constructor_of(side, sort));
                let [Some(one), Some(other)] = places else { return Err(unordered()) };
                if one != other {
                    return Ok(Some(one.index().cmp(&other.index())));
                }
                (a, b, signature.functions[one].parameters.clone())
            }
            _ => {
                let (a, b) = values.set(left).zip(values.set(right)).ok_or_else(unordered)?;
                let is_within = |part, whole| {
                    combine(part, whole, |part, whole| part && !whole) == Value::set(Vec::new())
                };
                return Ok(by_inclusion(is_within(a, b), is_within(b, a)));
            }
        };
        match lefts.iter().zip(rights).zip(sorts).find(|((a, b), _)| a != b) {
            Some(((&a, &b), sort)) => self.order([a, b], sort, span),
            None => Ok(Some(lefts.len().cmp(&rights.len()))),
        }
    }
}

fn arithmetic(operator: &Operator, numbers: &[&IBig], span: Span) -> Result<Option<IBig>, Halt> {
    let bits = |number: &IBig| number.unsigned_abs().bit_len();
    let too_large = || {
        Fault::new(span, format!("this number has more than {MAX_BITS} bits")).into_limit().into()
    };
    Ok(Some(match (operator, numbers) {
        (Operator::Unary(Unary::Minus), &[a]) => -a,
        (Operator::Binary(Binary::Add), &[a, b]) => a + b,
        (Operator::Binary(Binary::Subtract), &[a, b]) => a - b,
        (Operator::Binary(Binary::Multiply), &[a, b]) if bits(a) + bits(b) > MAX_BITS => {
            return Err(too_large());
        }
        (Operator::Binary(Binary::Multiply), &[a, b]) => a * b,
        (Operator::Binary(Binary::Quotient), &[a, b]) if *b > IBig::ZERO => a.div_euclid(b),
        (Operator::Binary(Binary::Remainder), &[a, b]) if *b > IBig::ZERO => a.rem_euclid(b).into(),
        (Operator::Builtin(Builtin::Max), &[a, b]) => a.max(b).clone(),
        (Operator::Builtin(Builtin::Min), &[a, b]) => a.min(b).clone(),
        (Operator::Builtin(Builtin::Abs), &[a]) => a.clone().abs(),
        (Operator::Builtin(Builtin::Succ), &[a]) => a + 1,
        (Operator::Builtin(Builtin::Pred), &[a]) => a - 1,
        (Operator::Builtin(Builtin::Convert), &[a]) => a.clone(),
        (Operator::Builtin(Builtin::Sqrt), &[a]) if *a >= IBig::ZERO => {
            a.unsigned_abs().sqrt().into()
        }
        (Operator::Builtin(Builtin::Exp), &[a, b]) if *b >= IBig::ZERO => {
            match usize::try_from(b) {
                _ if bits(a) <= 1 && !b.is_zero() => a.pow(2 - usize::from(b.bit(0))),
                Ok(power) if bits(a).saturating_sub(1).saturating_mul(power) < MAX_BITS => {
                    a.pow(power)
                }
                _ => return Err(too_large()),
            }
        }
        _ => return Ok(None),
    }))
}

fn count(entries: &[(ValueId, IBig)], item: ValueId) -> IBig {
    entries
        .binary_search_by_key(&item.index(), |entry| entry.0.index())
        .map_or(IBig::ZERO, |place| entries[place].1.clone())
}

/// A set is its listed elements, and whether it is all but those.
fn has((listed, is_inverted): (&[ValueId], bool), item: ValueId) -> bool {
    listed.binary_search_by_key(&item.index(), |listed| listed.index()).is_ok() != is_inverted
}

fn combine(
    left: (&[ValueId], bool),
    right: (&[ValueId], bool),
    keeps: impl Fn(bool, bool) -> bool,
) -> Value {
    let is_inverted = keeps(left.1, right.1);
    let listed = left
        .0
        .iter()
        .chain(right.0)
        .copied()
        .filter(|&item| keeps(has(left, item), has(right, item)) != is_inverted);
    match Value::set(listed.collect()) {
        Value::Set(lacking) if is_inverted => Value::Cofinite(lacking),
        finite => finite,
    }
}
