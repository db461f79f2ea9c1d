//! The finitely many cases that decide a quantifier exactly, or the refusal to guess.
//!
//! Outside a variable's restriction the body is neutral, so a finite restriction is all that is needed. So
//! is a finite sort. Failing both, a variable that is only compared, with labels or with other values,
//! behaves alike at all values that it is never compared with, and one of those stands for the rest.
//! So does one value outside a finite set beyond which the body does not depend on the variable.

use std::ops::Range;

use dashu_int::IBig;

use super::range::{Outside, Restriction};
use crate::base::text::{Fault, Span, quote};
use crate::data::eval::evaluate::{Evaluator, Halt, attempt};
use crate::data::eval::value::ValueId;
use crate::data::types::sorts::{NAT, POS, Sort, SortId, is_number};
use crate::data::types::term::{Builtin, Operator, Term, TermId, VariableId};
use crate::data::{Binary, Binding, Comparison, Value};

/// Gives the restriction of a variable in a quantifier's body.
pub(crate) type RestrictionOf<'s, 'a> =
    &'s dyn Fn(&mut Evaluator<'a>, VariableId, Outside) -> Result<Restriction, Halt>;

impl<'a> Evaluator<'a> {
    /// Values for `variables`, which are unbound: the body is neutral or the same in all other cases.
    pub fn cases(
        &mut self,
        variables: &[VariableId],
        neutral: bool,
        restriction: RestrictionOf<'_, 'a>,
    ) -> Result<Vec<Vec<ValueId>>, Halt> {
        let mut cases = Vec::new();
        self.add_cases(variables, neutral, restriction, &mut cases).map(|()| cases)
    }

    fn add_cases(
        &mut self,
        variables: &[VariableId],
        neutral: bool,
        restriction: RestrictionOf<'_, 'a>,
        cases: &mut Vec<Vec<ValueId>>,
    ) -> Result<(), Halt> {
        let open = Vec::from_iter(
            variables.iter().copied().filter(|&variable| self.slots[variable as usize].is_none()),
        );
        let span = self.program.variable(variables[0]).span;
        self.spend(variables.len(), span)?;
        if open.is_empty() {
            cases.push(
                variables.iter().filter_map(|&variable| self.slots[variable as usize]).collect(),
            );
            return self.afford(cases.len() as u64, span);
        }
        let (variable, values) = self.next_variable(&open, neutral, restriction)?;
        let result = values.into_iter().try_for_each(|value| {
            self.slots[variable as usize] = Some(value);
            self.add_cases(variables, neutral, restriction, cases)
        });
        self.slots[variable as usize] = None;
        result
    }

    /// One variable's bounds may be known only once another has a value.
    fn next_variable(
        &mut self,
        open: &[VariableId],
        neutral: bool,
        restriction: RestrictionOf<'_, 'a>,
    ) -> Result<(VariableId, Vec<ValueId>), Halt> {
        let mut too_many = None;
        for &variable in open {
            let restriction = restriction(self, variable, Outside::Is(neutral))?;
            match attempt(self.listed(variable, restriction))? {
                Ok(Some(values)) => return Ok((variable, values)),
                Ok(None) => {}
                Err(limit) => too_many = too_many.or(Some(limit)),
            }
        }
        for &variable in open {
            if let Some([mut values, fresh]) = self.representatives(variable)? {
                values.extend(fresh);
                return Ok((variable, values));
            }
        }
        for &variable in open {
            let (own, restriction) =
                (self.program.variable(variable), restriction(self, variable, Outside::Alike)?);
            if !self.program.signature.has_vague_equality(own.sort)
                && let Ok(Some(mut values)) = attempt(self.listed(variable, restriction))?
                && let Some(fresh) = self.fresh(own.sort, &values, own.span)?
            {
                values.push(fresh);
                return Ok((variable, values));
            }
        }
        Err(too_many.unwrap_or_else(|| self.unbounded(open[0])))
    }

    fn unbounded(&self, variable: VariableId) -> Halt {
        let own = self.program.variable(variable);
        let (name, sort) = (quote(&own.name), self.program.signature.sorts.name(own.sort));
        let fault = Fault::new(
            own.span,
            format!(
                "munu cannot decide this quantifier: {name} ranges over {sort}, which it cannot list"
            ),
        );
        let example = if is_number(own.sort) { "<= 10" } else { "in {...}" };
        let fault = fault
            .with_help(format!("bound it with a guard, such as `val({} {example})`", own.name));
        match self.offers {
            Some(_) => fault
                .with_help("or use it only as an argument of actions, and in `==` and `!=` with known values")
                .into(),
            None => fault.with_help("without a model, no labels can bound it").into(),
        }
    }

    /// The values of a restriction that belong to the variable's sort, if they are finitely many.
    fn listed(
        &mut self,
        variable: VariableId,
        restriction: Restriction,
    ) -> Result<Option<Vec<ValueId>>, Halt> {
        let (sort, span) =
            (self.program.variable(variable).sort, self.program.variable(variable).span);
        let (low, high) = match restriction {
            Restriction::Among(values) => {
                return Ok(Some(
                    values.into_iter().filter(|&value| self.belongs(value, sort)).collect(),
                ));
            }
            Restriction::Between(low, high) => (low, high),
        };
        let list = matches!(self.program.signature.sorts[sort], Sort::List(_))
            .then(|| self.program.signature.sorts.element(sort))
            .flatten();
        let least = if sort == POS {
            Some(IBig::ONE)
        } else {
            (sort == NAT || list.is_some()).then_some(IBig::ZERO)
        };
        let Some((low, high)) = low.max(least).zip(high) else {
            return Ok(self.enumerate(sort, span)?.map(|all| all.to_vec()));
        };
        let count = u64::try_from((high - &low + IBig::ONE).max(IBig::ZERO)).unwrap_or(u64::MAX);
        self.afford(count, span)?;
        let Some(element) = list else {
            return Ok(Some((0..count).map(|offset| self.values.number(&low + offset)).collect()));
        };
        let mut lists = Vec::new();
        for offset in 0..count {
            let length = u64::try_from(&low + offset).unwrap_or(u64::MAX);
            self.afford(length.max(lists.len() as u64), span)?;
            let Some(tuples) = self.tuples(&vec![element; length as usize], span)? else {
                return Ok(None);
            };
            lists
                .extend(tuples.into_iter().map(|items| self.values.add(Value::List(items.into()))));
        }
        Ok(Some(lists))
    }

    /// For a variable that is only compared: all that it is compared with, and values for the rest.
    ///
    /// If it is compared with another open variable, that one must be of this kind too, and all that
    /// the other is compared with counts.
    fn representatives(&mut self, variable: VariableId) -> Result<Option<[Vec<ValueId>; 2]>, Halt> {
        let (program, own) = (self.program, self.program.variable(variable));
        if program.signature.has_vague_equality(own.sort) {
            return Ok(None);
        }
        let (mut class, mut values, mut next) = (vec![variable], Vec::new(), 0);
        while let Some(&member) = class.get(next) {
            next += 1;
            for &place in &program.variable(member).uses {
                match self.compared_with(place, member)? {
                    Some(Ok(compared)) => values.extend(compared),
                    Some(Err(other)) if class.contains(&other) => {}
                    Some(Err(other)) if self.is_like(other, own.sort) => class.push(other),
                    _ => return Ok(None),
                }
            }
        }
        // Whether a number is a `Pos` or a `Nat` shows when it is compared with a variable of that sort.
        let are_mixed = class.iter().any(|&member| program.variable(member).sort != own.sort);
        values.extend(are_mixed.then(|| self.values.number(IBig::ZERO)));
        let Restriction::Among(mut values) = Restriction::among(values) else { return Ok(None) };
        let Some(fresh) = self.fresh(own.sort, &values, own.span)? else { return Ok(None) };
        let mut fresh = vec![fresh];
        if are_mixed {
            let least =
                values.iter().filter_map(|&value| self.values.integer(value)).min().cloned();
            fresh.push(self.values.number(least.unwrap_or_default() - 1));
        }
        [&mut values, &mut fresh]
            .into_iter()
            .for_each(|list| list.retain(|&value| self.belongs(value, own.sort)));
        Ok(Some([values, fresh]))
    }

    fn is_like(&self, variable: VariableId, sort: SortId) -> bool {
        let other = self.program.variable(variable);
        other.is_quantified && (other.sort == sort || is_number(other.sort) && is_number(sort))
    }

    /// What one occurrence is compared with: values, or an open variable. Any other use gives nothing.
    fn compared_with(
        &mut self,
        place: TermId,
        variable: VariableId,
    ) -> Result<Option<Result<Vec<ValueId>, VariableId>>, Halt> {
        let (terms, mut side) = (&self.program.terms, place);
        let is_wrapper = |term: &Term| match term.operator {
            Operator::List
            | Operator::Binary(Binary::Prepend | Binary::Append)
            | Operator::Builtin(Builtin::Succ) => true,
            Operator::Binary(Binary::Add | Binary::Subtract | Binary::Multiply) => {
                is_number(term.sort) && term.operands.iter().any(|&operand| self.is_closed(operand))
            }
            _ => self.program.constructor_name(term).is_some(),
        };
        while let Some(parent) = terms[side].parent.filter(|&parent| is_wrapper(&terms[parent])) {
            side = parent;
        }
        let Some(Term { operator, operands, .. }) = terms[side].parent.map(|parent| &terms[parent])
        else {
            return Ok(None);
        };
        let other = operands[usize::from(operands[0] == side && operands.len() > 1)];
        let own = self.program.variable(variable);
        let is_infinite = self.enumerate(terms[other].sort, own.span)?.is_none();
        let compared = match (operator, &terms[other].operator) {
            (Operator::MultiAction, _) => self.offered(side, variable)?,
            (
                Operator::Compare(Comparison::Equal | Comparison::Unequal, _),
                &Operator::Variable(open),
            ) if !self.is_closed(other) && is_infinite => {
                return Ok((side == place).then_some(Err(open)));
            }
            (Operator::Compare(Comparison::Equal | Comparison::Unequal, _), _) => self
                .possible(other)?
                .map(|values| self.solutions(side, &values, variable))
                .transpose()?
                .flatten(),
            // Above a known number, all values compare alike with it.
            (Operator::Compare(..), _) if side == place && [POS, NAT].contains(&own.sort) => {
                match self.known(other)?.and_then(|limit| self.values.integer(limit).cloned()) {
                    Some(limit) => {
                        attempt(self.listed(variable, Restriction::Between(None, Some(limit))))?
                            .ok()
                            .flatten()
                    }
                    None => None,
                }
            }
            (Operator::Binary(Binary::In), _) if operands[0] == side => self
                .known(other)?
                .map(|set| self.solutions(side, &self.values.parts(set), variable))
                .transpose()?
                .flatten(),
            _ => None,
        };
        Ok(compared.map(Ok))
    }

    /// Every value of a term, if its open variables are quantified over finite sorts.
    fn possible(&mut self, id: TermId) -> Result<Option<Vec<ValueId>>, Halt> {
        let (program, term) = (self.program, &self.program.terms[id]);
        let open = Vec::from_iter(
            term.free.iter().copied().filter(|&variable| self.slots[variable as usize].is_none()),
        );
        let sorts = Vec::from_iter(open.iter().map(|&variable| program.variable(variable).sort));
        let are_quantified = open.iter().all(|&variable| program.variable(variable).is_quantified);
        let Some(cases) = self.tuples(&sorts, term.span)?.filter(|_| are_quantified) else {
            return Ok(None);
        };
        cases.iter().map(|case| self.with(&open, case, |this| this.known(id))).collect()
    }

    /// A value that is not among those `taken`.
    fn fresh(
        &mut self,
        sort: SortId,
        taken: &[ValueId],
        span: Span,
    ) -> Result<Option<ValueId>, Halt> {
        let mut size = 1;
        loop {
            let sample = self.sample(sort, size, &mut Vec::new(), span)?;
            if sample.is_none_or(|value| !taken.contains(&value)) {
                return Ok(sample);
            }
            size *= 2;
        }
    }

    /// A quantifier or a comprehension in a data expression.
    pub(crate) fn quantify(
        &mut self,
        binding: Binding,
        own: Range<VariableId>,
        term: &Term,
    ) -> Result<ValueId, Halt> {
        if binding == Binding::Comprehension {
            return self
                .comprehend(own.start, term.operands[0], term.span)
                .map(|value| self.values.add(value));
        }
        let (variables, body) = self.program.quantifier_block(term);
        let (neutral, mut stuck) = (binding == Binding::Forall, None);
        for case in self.cases(&variables, neutral, &|this, variable, outside| {
            this.restriction(body, variable, outside)
        })? {
            match attempt(self.with(&variables, &case, |this| this.holds(body)))? {
                Ok(holds) if holds != neutral => return Ok(self.values.boolean(holds)),
                Ok(_) => {}
                Err(halt) => stuck = stuck.or(Some(halt)),
            }
        }
        stuck.map_or_else(|| Ok(self.values.boolean(neutral)), Err)
    }

    /// Runs `work` with `variables`, which are unbound, bound to `values`.
    fn with<T>(
        &mut self,
        variables: &[VariableId],
        values: &[ValueId],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.bind(variables.iter().copied(), values);
        let result = work(self);
        variables.iter().for_each(|&variable| self.slots[variable as usize] = None);
        result
    }

    fn comprehend(
        &mut self,
        variable: VariableId,
        body: TermId,
        span: Span,
    ) -> Result<Value, Halt> {
        let at = |this: &mut Self, value: ValueId| {
            this.with(&[variable], &[value], |this| this.evaluate(body))
        };
        let term = &self.program.terms[body];
        if term.sort != crate::data::types::sorts::BOOL {
            let is_zero = |this: &mut Self, branch: TermId| {
                Ok::<_, Halt>(
                    this.known(branch)?
                        .is_some_and(|value| this.values.integer(value).is_some_and(IBig::is_zero)),
                )
            };
            let restriction = match term.operator {
                Operator::Builtin(Builtin::If) if is_zero(self, term.operands[2])? => {
                    self.restriction(term.operands[0], variable, Outside::Is(false))?
                }
                Operator::Builtin(Builtin::If) if is_zero(self, term.operands[1])? => {
                    self.restriction(term.operands[0], variable, Outside::Is(true))?
                }
                _ => Restriction::ALL,
            };
            let items =
                self.listed(variable, restriction)?.ok_or_else(|| self.unbounded(variable))?;
            let entries = items
                .into_iter()
                .map(|item| Ok([item, at(self, item)?]))
                .collect::<Result<Vec<_>, Halt>>()?;
            return self
                .values
                .bag(entries.as_flattened())
                .ok_or_else(|| self.stuck(span, &[], "a count is no number"));
        }
        // The set is finite if the body is false outside some values, and lacks finitely many if it is true there.
        let mut found = None;
        for outside in [false, true] {
            let restriction = self.restriction(body, variable, Outside::Is(outside))?;
            found = found.map_or_else(
                || Ok::<_, Halt>(self.listed(variable, restriction)?.map(|items| (items, outside))),
                |found| Ok(Some(found)),
            )?;
        }
        if found.is_none()
            && let Some([items, fresh]) = self.representatives(variable)?
            && let [fresh] = fresh[..]
        {
            found = Some((items, at(self, fresh)? == self.values.boolean(true)));
        }
        let (items, outside) = found.ok_or_else(|| self.unbounded(variable))?;
        let (usual, mut unusual) = (self.values.boolean(outside), Vec::new());
        for item in items {
            unusual.extend((at(self, item)? != usual).then_some(item));
        }
        Ok(match Value::set(unusual) {
            Value::Set(lacking) if outside => Value::Cofinite(lacking),
            finite => finite,
        })
    }
}
