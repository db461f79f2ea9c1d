//! Solves the sums of the steps that happen together, against all their constraints.
//!
//! Equations are propagated first: a term that must equal a known value is solved for its variables. A
//! variable that is left takes each value that its sort or its guards bound it to. Where that fails too,
//! all that are left are narrowed together. A sum that nothing bounds is an error.

use super::steps::Slot;
use super::{Constraint, LocalStep, Scoped};
use crate::base::text::{Fault, quote};
use crate::data::{
    Evaluated, Evaluator, Halt, Need, Outside, Restriction, TermId, Value, VariableId, decided,
};

/// The variables and the constraints of some local steps. Each step has scopes of its own.
#[derive(Clone, Default)]
pub(in crate::process) struct System {
    slots: Vec<Slot>,
    constraints: Vec<Constraint>,
    scope_count: u32,
}

/// Values for all variables of a [`System`].
#[derive(Clone, Copy)]
pub(in crate::process) struct Solution<'s>(&'s [Slot]);

type Visit<'v, 'e> = &'v mut dyn FnMut(&mut Evaluator<'e>, Solution) -> Result<(), Halt>;

/// What is found of one constraint.
enum Progress {
    Violated,
    Satisfied,
    /// It has given a variable its value.
    Advanced,
    Waiting,
}

impl Solution<'_> {
    /// Binds the variables of a scope, and unbinds those that have no value.
    pub fn bind(self, scope: u32, evaluator: &mut Evaluator) {
        let first = self.0.partition_point(|slot| slot.scope < scope);
        for slot in self.0[first..].iter().take_while(|slot| slot.scope == scope) {
            evaluator.bindings[slot.variable] = slot.value;
        }
    }

    /// The value of a term, if its variables have values. It leaves its scope bound.
    fn value(self, term: Scoped<TermId>, evaluator: &mut Evaluator) -> Result<Option<Value>, Halt> {
        self.bind(term.scope, evaluator);
        evaluator.value_if_closed(term.item)
    }

    fn evaluate(self, term: Scoped<TermId>, evaluator: &mut Evaluator) -> Evaluated {
        self.bind(term.scope, evaluator);
        evaluator.evaluate(term.item)
    }

    fn equal(
        self,
        left: Scoped<TermId>,
        right: Scoped<TermId>,
        evaluator: &mut Evaluator,
    ) -> Result<Option<bool>, Halt> {
        match (self.value(left, evaluator)?, self.value(right, evaluator)?) {
            (Some(left), Some(right)) => evaluator.equal(left, right),
            _ => Ok(None),
        }
    }
}

impl System {
    pub fn clear(&mut self) {
        self.slots.clear();
        self.constraints.clear();
        self.scope_count = 0;
    }

    /// Adds a step, and returns the number that its first scope has here.
    pub fn add_step(&mut self, step: &LocalStep) -> u32 {
        let first = self.scope_count;
        self.scope_count += step.prefix.scope + 1;
        self.slots
            .extend(step.slots.iter().map(|&slot| Slot { scope: first + slot.scope, ..slot }));
        for constraint in &step.constraints {
            self.constraints.push(match *constraint {
                Constraint::Guard(condition, value) => {
                    Constraint::Guard(condition.shifted(first), value)
                }
                Constraint::Argument(parameter, term) => {
                    Constraint::Argument(parameter.shifted(first), term.shifted(first))
                }
                ref other => other.clone(),
            });
        }
        first
    }

    pub fn add_constraint(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
    }

    /// Calls `visit` on each solution, in an order that goes by the structure of the values.
    pub fn solve<'e>(
        &mut self,
        evaluator: &mut Evaluator<'e>,
        visit: Visit<'_, 'e>,
    ) -> Result<(), Halt> {
        if !self.propagate(evaluator)? {
            return Ok(());
        }
        if self.slots.iter().all(|slot| slot.value.is_some()) {
            self.refuse_undecided(evaluator)?;
            return visit(evaluator, Solution(&self.slots));
        }
        let (places, cases) = self.cases(evaluator)?;
        let mut case = System::default();
        for values in cases.chunks(places.len()) {
            evaluator.spend(1)?;
            case.slots.clone_from(&self.slots);
            case.constraints.clone_from(&self.constraints);
            for (&place, &value) in places.iter().zip(values) {
                case.slots[place].value = Some(value);
            }
            evaluator.in_region(|evaluator| case.solve(evaluator, visit))?;
        }
        Ok(())
    }

    /// Drops the constraints that are met, and gives values to the variables that can have only one.
    /// Returns whether there may be a solution.
    fn propagate(&mut self, evaluator: &mut Evaluator) -> Result<bool, Halt> {
        let mut place = 0;
        while let Some(constraint) = self.constraints.get(place) {
            match examine(constraint, &mut self.slots, evaluator)? {
                Progress::Violated => return Ok(false),
                Progress::Satisfied => _ = self.constraints.remove(place),
                Progress::Advanced => place = 0,
                Progress::Waiting => place += 1,
            }
        }
        Ok(true)
    }

    /// With all variables known, a constraint that is left does not reduce.
    fn refuse_undecided(&self, evaluator: &mut Evaluator) -> Result<(), Halt> {
        let solution = Solution(&self.slots);
        let (left, right) = match self.constraints.first() {
            None => return Ok(()),
            Some(&Constraint::Guard(condition, _)) => {
                solution.bind(condition.scope, evaluator);
                return evaluator.holds(condition.item).map(|_| ());
            }
            Some(&Constraint::Argument(_, term)) => {
                return solution.evaluate(term, evaluator).map(|_| ());
            }
            Some(&Constraint::Equal(left, right)) => (left, right),
            Some(Constraint::Differ(pairs)) => pairs[0],
        };
        let span = evaluator.program.terms[left.item].span;
        let left = solution.evaluate(left, evaluator)?;
        let right = solution.evaluate(right, evaluator)?;
        Err(evaluator.incomparable(left, right, span))
    }

    /// The places of some variables without values, and all values that those can have, tuple after tuple.
    fn cases(&self, evaluator: &mut Evaluator) -> Result<(Vec<usize>, Vec<Value>), Halt> {
        let open: Vec<_> =
            (0..self.slots.len()).filter(|&place| self.slots[place].value.is_none()).collect();
        let mut too_many = None;
        for &place in &open {
            match self.bounded_values(self.slots[place], evaluator) {
                Ok(Some(values)) => return Ok((vec![place], values)),
                Ok(None) => {}
                Err(limit @ Halt::Undecided(_)) => too_many = too_many.or(Some(limit)),
                Err(fatal) => return Err(fatal),
            }
        }
        let is_impossible = |evaluator: &mut Evaluator, values: &[Value]| {
            let mut slots = self.slots.clone();
            for (&place, &value) in open.iter().zip(values) {
                slots[place].value = Some(value);
            }
            for constraint in &self.constraints {
                if let Progress::Violated = examine(constraint, &mut slots, evaluator)? {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        let sorts =
            evaluator.program.sorts_of(open.iter().map(|&place| self.slots[place].variable));
        match evaluator.narrow_exhaustively(&sorts, &is_impossible)? {
            Some(tuples) => Ok((open, tuples)),
            None => {
                Err(too_many.unwrap_or_else(|| unbounded(self.slots[open[0]].variable, evaluator)))
            }
        }
    }

    fn bounded_values(
        &self,
        slot: Slot,
        evaluator: &mut Evaluator,
    ) -> Result<Option<Vec<Value>>, Halt> {
        Solution(&self.slots).bind(slot.scope, evaluator);
        let mut restriction = Restriction::ALL;
        for constraint in &self.constraints {
            if let Constraint::Guard(condition, value) = *constraint
                && condition.scope == slot.scope
                && evaluator.program.mentions(condition.item, slot.variable)
            {
                let own =
                    evaluator.restriction(condition.item, slot.variable, Outside::Is(!value))?;
                restriction = restriction.meet(own, &evaluator.heap);
            }
        }
        evaluator.values_in(restriction, slot.variable)
    }
}

impl<T> Scoped<T> {
    pub fn shifted(self, scopes: u32) -> Self {
        Scoped { scope: self.scope + scopes, item: self.item }
    }
}

fn examine(
    constraint: &Constraint,
    slots: &mut [Slot],
    evaluator: &mut Evaluator,
) -> Result<Progress, Halt> {
    let known = Solution(slots);
    let holds = match *constraint {
        Constraint::Guard(condition, wanted) => known
            .value(condition, evaluator)?
            .and_then(Value::as_boolean)
            .map(|holds| holds == wanted),
        Constraint::Argument(parameter, term) => {
            return pass_argument(parameter, term, slots, evaluator);
        }
        Constraint::Equal(left, right) => {
            match (known.value(left, evaluator)?, known.value(right, evaluator)?) {
                (Some(left), Some(right)) => decided(evaluator.equal(left, right))?.flatten(),
                (Some(value), None) => return solve_term(right, value, slots, evaluator),
                (None, Some(value)) => return solve_term(left, value, slots, evaluator),
                (None, None) => None,
            }
        }
        Constraint::Differ(ref pairs) => {
            let mut differ = Some(false);
            for &(left, right) in pairs {
                match decided(known.equal(left, right, evaluator))?.flatten() {
                    Some(false) => return Ok(Progress::Satisfied),
                    Some(true) => {}
                    None => differ = None,
                }
            }
            differ
        }
    };
    Ok(match holds {
        Some(true) => Progress::Satisfied,
        Some(false) => Progress::Violated,
        None => Progress::Waiting,
    })
}

fn pass_argument(
    parameter: Scoped<VariableId>,
    term: Scoped<TermId>,
    slots: &mut [Slot],
    evaluator: &mut Evaluator,
) -> Result<Progress, Halt> {
    let argument = Solution(slots).value(term, evaluator)?;
    let is_parameter =
        |slot: &&mut Slot| slot.scope == parameter.scope && slot.variable == parameter.item;
    let Some(slot) = slots.iter_mut().find(is_parameter) else { return Ok(Progress::Satisfied) };
    Ok(match (slot.value, argument) {
        (None, None) => Progress::Waiting,
        (Some(value), None) => return solve_term(term, value, slots, evaluator),
        (None, Some(argument)) => {
            slot.value = Some(argument);
            Progress::Advanced
        }
        (Some(value), Some(argument)) => match evaluator.equal(value, argument)? {
            Some(true) => Progress::Satisfied,
            None if value.is_open() || argument.is_open() => Progress::Waiting,
            _ => Progress::Violated,
        },
    })
}

/// Gives a value to a variable of `term`, if only one can make the term `value`.
fn solve_term(
    term: Scoped<TermId>,
    value: Value,
    slots: &mut [Slot],
    evaluator: &mut Evaluator,
) -> Result<Progress, Halt> {
    Solution(slots).bind(term.scope, evaluator);
    let program = evaluator.program;
    let is_open = |slot: &&mut Slot| {
        slot.scope == term.scope
            && slot.value.is_none()
            && program.mentions(term.item, slot.variable)
    };
    for slot in slots.iter_mut().filter(is_open) {
        let candidates = match evaluator.need_to_receive(term.item, value, slot.variable)? {
            Need::Exactly(only) => vec![only],
            Need::Impossible => return Ok(Progress::Violated),
            Need::Unknown => continue,
        };
        let sort = program.variables[slot.variable].sort;
        if let Some(members) = evaluator.those_of_sort(candidates, sort)? {
            slot.value = members.first().copied();
            return Ok(if members.is_empty() { Progress::Violated } else { Progress::Advanced });
        }
    }
    Ok(Progress::Waiting)
}

fn unbounded(variable: VariableId, evaluator: &Evaluator) -> Halt {
    let own = &evaluator.program.variables[variable];
    let sort = evaluator.program.signature.sorts.name(own.sort);
    let cause = format!(
        "nothing bounds this sum: {} ranges over {sort}, which munu cannot list",
        quote(&own.name)
    );
    Fault::new(own.span, cause)
        .with_help(format!("bound it with a condition, as in `sum {0}: {sort}. ({0} in {{...}}) -> ...`", own.name))
        .with_help("or let a communication give it its value, with an `allow` that keeps the lone action out")
        .into()
}
