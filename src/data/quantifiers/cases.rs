//! Goes through the cases of a quantifier, one at a time, so that a long range needs no memory.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use dashu_int::IBig;

use super::membership::Membership;
use super::restriction::Bounds;
use super::{Narrowing, Outside, Restriction};
use crate::base::text::{Fault, quote};
use crate::data::eval::{Evaluator, Halt, decided, with_bound};
use crate::data::types::sorts::{Container, NAT, Sort, SortId, is_integer};
use crate::data::types::term::VariableId;
use crate::data::values::Value;

/// Gives the restriction of a variable in a quantifier's body.
type RestrictionOf<'q, 'a> =
    &'q dyn Fn(&mut Evaluator<'a>, VariableId, Outside) -> Result<Restriction, Halt>;

/// `Break` once a case has decided the quantifier.
type Flow = Result<ControlFlow<()>, Halt>;

pub(crate) struct Quantifier<'q, 'a> {
    /// They are unbound.
    variables: &'q [VariableId],
    /// The value of the body that changes nothing: true for `forall`, and false for `exists`.
    neutral: bool,
    restriction: RestrictionOf<'q, 'a>,
    /// Whether the values of the body's other variables have unknown parts.
    pub(super) has_unknown_values: bool,
    /// Whether a set outside which the body is alike is likely to be the smallest.
    pub tries_alike_first: bool,
}

impl<'q, 'a> Quantifier<'q, 'a> {
    pub fn new(
        variables: &'q [VariableId],
        neutral: bool,
        restriction: RestrictionOf<'q, 'a>,
    ) -> Self {
        Quantifier {
            variables,
            neutral,
            restriction,
            has_unknown_values: false,
            tries_alike_first: false,
        }
    }
}

/// The values that one variable must take.
enum Candidates {
    Listed(Arc<[Value]>),
    Range { low: IBig, count: u64 },
}

/// How to go on with some unbound variables.
enum Plan {
    /// By the place of the variable that gets its values first.
    Bind(usize, Candidates),
    /// No rule applies. The error is for the case that narrowing fails too.
    Narrow(Halt),
}

/// Calls `visit` with the variables bound, until it breaks. In all other cases the body is neutral, or
/// is the same as in a case that was visited. The values that a visit makes are dropped after it.
///
/// If there is no such finite set of cases, a few are tried, and then it fails.
pub(crate) fn for_each_case<'a, Host: AsMut<Evaluator<'a>>>(
    host: &mut Host,
    quantifier: &Quantifier<'_, 'a>,
    visit: &mut impl FnMut(&mut Host) -> Flow,
) -> Flow {
    if quantifier.variables.is_empty() {
        return visit(host);
    }
    let (place, candidates) = match host.as_mut().plan(quantifier)? {
        Plan::Bind(place, candidates) => (place, candidates),
        Plan::Narrow(refusal) => return narrow(host, quantifier, refusal, visit),
    };
    let mut others = quantifier.variables.to_vec();
    let variable = others.remove(place);
    let rest = Quantifier { variables: &others, ..*quantifier };

    let mut flow = Ok(Continue(()));
    for index in 0..candidates.len() {
        let evaluator = host.as_mut();
        let mark = evaluator.heap.mark();
        evaluator.bindings[variable] = Some(candidates.get(index, evaluator));
        flow = match evaluator.spend(1) {
            Ok(()) if others.is_empty() => visit(host),
            Ok(()) => for_each_case(host, &rest, visit),
            Err(halt) => Err(halt),
        };
        host.as_mut().heap.release(mark);
        if !matches!(flow, Ok(Continue(()))) {
            break;
        }
    }
    host.as_mut().bindings[variable] = None;
    flow
}

fn narrow<'a, Host: AsMut<Evaluator<'a>>>(
    host: &mut Host,
    quantifier: &Quantifier<'_, 'a>,
    refusal: Halt,
    visit: &mut impl FnMut(&mut Host) -> Flow,
) -> Flow {
    let Quantifier { variables, neutral, restriction, has_unknown_values, .. } = *quantifier;
    let evaluator = host.as_mut();
    // Narrowing for each probe of an outer narrowing would be slow, and rarely finds out anything.
    if has_unknown_values {
        return Err(refusal);
    }
    let is_neutral = |evaluator: &mut Evaluator<'a>, values: &[Value]| {
        with_bound(evaluator, variables, values, |evaluator| {
            for &variable in variables {
                if restriction(evaluator, variable, Outside::Is(neutral))?.is_none() {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    };
    let sorts = evaluator.program.sorts_of(variables.iter().copied());
    let mut narrowing = Narrowing::new(evaluator, &sorts, &is_neutral)?;
    let mark = evaluator.heap.mark();
    while let Some(values) = narrowing.next(host.as_mut(), &is_neutral)? {
        if with_bound(host, variables, &values, &mut *visit)?.is_break() {
            return Ok(Break(()));
        }
        host.as_mut().heap.release(mark);
    }
    if narrowing.is_exhaustive() { Ok(Continue(())) } else { Err(refusal) }
}

impl Candidates {
    fn len(&self) -> u64 {
        match self {
            Candidates::Listed(values) => values.len() as u64,
            Candidates::Range { count, .. } => *count,
        }
    }

    #[inline]
    fn get(&self, index: u64, evaluator: &mut Evaluator) -> Value {
        match self {
            Candidates::Listed(values) => values[index as usize],
            Candidates::Range { low, .. } => {
                let small = i64::try_from(low).ok().and_then(|low| low.checked_add_unsigned(index));
                small
                    .and_then(Value::small)
                    .unwrap_or_else(|| evaluator.heap.add_integer(&(low + index)))
            }
        }
    }
}

impl<'a> Evaluator<'a> {
    /// One variable's bounds may be known only once another has a value, so each gets its turn.
    fn plan(&mut self, quantifier: &Quantifier<'_, 'a>) -> Result<Plan, Halt> {
        let Quantifier { variables, neutral, restriction, .. } = *quantifier;
        if quantifier.tries_alike_first
            && let Some(plan) = self.plan_by_likeness(quantifier)?
        {
            return Ok(plan);
        }
        let mut too_many = None;
        for (place, &variable) in variables.iter().enumerate() {
            let restriction = restriction(self, variable, Outside::Is(neutral))?;
            match self.candidates(restriction, variable) {
                Ok(Some(candidates)) => return Ok(Plan::Bind(place, candidates)),
                Ok(None) => {}
                Err(limit @ Halt::Undecided(_)) => too_many = too_many.or(Some(limit)),
                Err(fatal) => return Err(fatal),
            }
        }
        for (place, &variable) in variables.iter().enumerate() {
            if let Some(found) = self.representatives(variable)? {
                let values = [found.compared, found.fresh].concat();
                return Ok(Plan::Bind(place, Candidates::Listed(values.into())));
            }
        }
        if let Some(plan) = self.plan_by_likeness(quantifier)? {
            return Ok(plan);
        }
        Ok(Plan::Narrow(too_many.unwrap_or_else(|| self.unbounded(variables[0]))))
    }

    fn plan_by_likeness(&mut self, quantifier: &Quantifier<'_, 'a>) -> Result<Option<Plan>, Halt> {
        for (place, &variable) in quantifier.variables.iter().enumerate() {
            let relevant = (quantifier.restriction)(self, variable, Outside::Alike)?;
            if let Some(values) = self.with_one_more(relevant, variable)? {
                return Ok(Some(Plan::Bind(place, Candidates::Listed(values.into()))));
            }
        }
        Ok(None)
    }

    /// The values of a restriction, and one outside it.
    fn with_one_more(
        &mut self,
        restriction: Restriction,
        variable: VariableId,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let sort = self.program.variables[variable].sort;
        if self.program.has_vague_equality(sort) {
            return Ok(None);
        }
        let listed = decided(self.values_in(restriction, variable))?;
        let Some(mut values) = listed.flatten() else { return Ok(None) };
        self.heap.sort(&mut values);
        let Some(fresh) = self.fresh(sort, &values)? else { return Ok(None) };
        values.push(fresh);
        Ok(Some(values))
    }

    fn unbounded(&self, variable: VariableId) -> Halt {
        let own = &self.program.variables[variable];
        let name = quote(&own.name);
        let sort = self.program.signature.sorts.name(own.sort);
        let cause = format!(
            "munu cannot decide this quantifier: {name} ranges over {sort}, which it cannot list"
        );
        let example = if is_integer(own.sort) { "<= 10" } else { "in {...}" };
        let with_labels = match self.labels {
            Some(_) => {
                "or use it only as an argument of actions, and in `==` and `!=` with known values"
            }
            None => "without a model, no labels can bound it",
        };
        Fault::new(own.span, cause)
            .with_help(format!("bound it with a guard, such as `val({} {example})`", own.name))
            .with_help(with_labels)
            .into()
    }

    /// The values of a restriction that belong to the variable's sort, if they are finitely many.
    pub fn values_in(
        &mut self,
        restriction: Restriction,
        variable: VariableId,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let Some(candidates) = self.candidates(restriction, variable)? else { return Ok(None) };
        self.afford_list(candidates.len())?;
        self.spend(candidates.len() as usize)?;
        Ok(Some((0..candidates.len()).map(|index| candidates.get(index, self)).collect()))
    }

    fn candidates(
        &mut self,
        restriction: Restriction,
        variable: VariableId,
    ) -> Result<Option<Candidates>, Halt> {
        let sort = self.program.variables[variable].sort;
        self.place = self.program.variables[variable].span;
        let bounds = match restriction {
            Restriction::Among(values) => match self.those_of_sort(values, sort)? {
                Some(members) => return Ok(Some(Candidates::Listed(members.into()))),
                None => Bounds::NONE,
            },
            Restriction::Between(bounds) => bounds,
        };
        match self.program.signature.sorts[sort] {
            Sort::Pos | Sort::Nat | Sort::Int => {
                let Some((low, count)) = bounds.intersection(Bounds::of_sort(sort)).range() else {
                    return Ok(None);
                };
                self.afford(count, self.meter.budget().evaluation_steps())?;
                Ok(Some(Candidates::Range { low, count }))
            }
            Sort::Container(Container::List, element) => {
                let lists = self.lists(element, bounds.intersection(Bounds::of_sort(NAT)))?;
                Ok(lists.map(|lists| Candidates::Listed(lists.into())))
            }
            _ => Ok(self.enumerate(sort)?.map(Candidates::Listed)),
        }
    }

    /// `None` if munu cannot tell of some value whether it is one of the sort.
    pub fn those_of_sort(
        &mut self,
        values: Vec<Value>,
        sort: SortId,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let mut members = Vec::with_capacity(values.len());
        for mut value in values {
            let mut membership = self.membership(value, sort);
            if membership == Membership::Undecided {
                value = self.listed(value)?;
                membership = self.membership(value, sort);
            }
            match membership {
                Membership::Yes => members.push(value),
                Membership::No => {}
                Membership::Undecided => return Ok(None),
            }
        }
        Ok(Some(members))
    }

    /// All lists whose lengths are within bounds, if they are finitely many.
    fn lists(&mut self, element: SortId, lengths: Bounds) -> Result<Option<Vec<Value>>, Halt> {
        let Some((shortest, count)) = lengths.range() else { return Ok(None) };
        let mut lists = Vec::new();
        for offset in 0..count {
            let length = u64::try_from(&shortest + offset).unwrap_or(u64::MAX);
            self.afford_list(length.max(lists.len() as u64))?;
            let Some(tuples) = self.tuples(&vec![element; length as usize])? else {
                return Ok(None);
            };
            lists.extend(tuples.iter().map(|items| self.heap.list(items, Value::EMPTY_LIST)));
        }
        Ok(Some(lists))
    }
}
