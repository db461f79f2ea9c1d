//! Evaluates terms, with functions given by their equations: the first that applies is used.
//!
//! A term that does not reduce is no error until its value is needed. It can be held as an argument,
//! and `&&`, `||` and `=>` do without an operand on either side.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::value::ValueId;
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Remedy, Span, quote};
use crate::data::quantifiers::label_index::LabelIndex;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::sorts::{Sort, SortId, is_number};
use crate::data::types::term::{Builtin, Equation, Operator, Program, Term, TermId, VariableId};
use crate::data::{Binary, Binding, Comparison, Stack, Unary, Value, Values};

/// Why there is no value.
#[derive(Clone)]
pub(crate) enum Halt {
    /// It matters only if the value is needed.
    Stuck(Rc<Fault>),
    Fatal(Error),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Stuck(Rc::new(fault))
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Fatal(error)
    }
}

/// Separates what may be ignored, inside, from what ends the run.
pub(crate) fn attempt<T>(result: Result<T, Halt>) -> Result<Result<T, Halt>, Halt> {
    match result {
        Err(fatal @ Halt::Fatal(_)) => Err(fatal),
        other => Ok(other),
    }
}

pub(crate) struct Evaluator<'a> {
    pub program: &'a Program<'a>,
    pub values: Values,
    /// The value of each variable that is bound.
    pub slots: Vec<Option<ValueId>>,
    /// The actions of the model's labels, if there is a model.
    pub offers: Option<LabelIndex>,
    pub meter: Meter<'a>,
    pub stack: Stack,
    last_step: u64,
    held: FxHashMap<Span, Halt>,
    constants: FxHashMap<FunctionId, ValueId>,
    pub(crate) enumerations: FxHashMap<SortId, Option<Rc<[ValueId]>>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        program: &'a Program,
        values: Values,
        offers: Option<LabelIndex>,
        meter: Meter<'a>,
        stack: Stack,
    ) -> Self {
        let (slots, (held, constants, enumerations)) =
            (vec![None; program.variables.len()], Default::default());
        Evaluator {
            program,
            values,
            slots,
            offers,
            meter,
            stack,
            last_step: 0,
            held,
            constants,
            enumerations,
        }
    }

    /// Gives the next evaluation its full number of steps.
    pub fn refuel(&mut self) {
        self.last_step = self.meter.steps().saturating_add(self.meter.budget().evaluation_steps());
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Halt> {
        self.meter.spend(steps)?;
        self.stack
            .check(span)
            .map_err(|fault| fault.with_help("a function may call itself without end"))?;
        let limit = self.meter.budget().evaluation_steps();
        let cause = match (self.meter.steps() > self.last_step, self.values.size() / 4 > limit) {
            (true, _) => format!("evaluating takes more than {limit} steps"),
            (_, true) => format!("the values computed so far have more than {} parts", 4 * limit),
            _ => return Ok(()),
        };
        Err(Fault::new(span, cause)
            .with_help("a function may call itself without end")
            .with_help(Remedy::RaiseMaxSize)
            .into_limit()
            .into())
    }

    pub fn is_closed(&self, term: TermId) -> bool {
        self.program.terms[term]
            .free
            .iter()
            .all(|&variable| self.slots[variable as usize].is_some())
    }

    /// Runs `work` with `variables` unbound at first, and as they were afterwards.
    pub fn scoped<T>(
        &mut self,
        variables: Range<VariableId>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let range = variables.start as usize..variables.end as usize;
        let saved = Vec::from_iter(self.slots[range.clone()].iter_mut().map(Option::take));
        let result = work(self);
        self.slots[range].copy_from_slice(&saved);
        result
    }

    pub fn bind(&mut self, variables: impl IntoIterator<Item = VariableId>, values: &[ValueId]) {
        variables
            .into_iter()
            .zip(values)
            .for_each(|(variable, &value)| self.slots[variable as usize] = Some(value));
    }

    /// The value, or one that stands for the reason why there is none.
    pub fn hold(&mut self, term: TermId) -> Result<ValueId, Halt> {
        match self.evaluate(term) {
            Err(Halt::Stuck(fault)) if !fault.is_limit() => {
                self.held.entry(fault.span()).or_insert(Halt::Stuck(Rc::clone(&fault)));
                Ok(self.values.add(Value::Stuck(fault.span())))
            }
            other => other,
        }
    }

    fn need(&self, value: ValueId) -> Result<ValueId, Halt> {
        match self.values[value] {
            Value::Stuck(span) => Err(self.held[&span].clone()),
            _ => Ok(value),
        }
    }

    pub fn holds(&mut self, term: TermId) -> Result<bool, Halt> {
        match self.evaluate(term).map(|value| &self.values[value])? {
            Value::Boolean(holds) => Ok(*holds),
            _ => {
                Err(Fault::new(self.program.terms[term].span, "this is neither true nor false")
                    .into())
            }
        }
    }

    pub(crate) fn stuck(&self, span: Span, arguments: &[ValueId], help: &str) -> Halt {
        let shown =
            Vec::from_iter(arguments.iter().map(|&value| quote(&self.values.text(value, 200))));
        let with =
            if shown.is_empty() { String::new() } else { format!(" for {}", shown.join(" and ")) };
        Fault::new(span, format!("{} does not reduce{with}", quote(span.of(self.program.text))))
            .with_help(help)
            .into()
    }

    pub fn evaluate(&mut self, id: TermId) -> Result<ValueId, Halt> {
        let term @ &Term { ref operator, ref operands, span, .. } = &self.program.terms[id];
        self.spend(1, span)?;
        match *operator {
            Operator::Constant(value) => Ok(value),
            Operator::Variable(variable) => {
                let unbound = || {
                    self.stuck(
                        span,
                        &[],
                        "the left side of its equation gives this variable no value",
                    )
                };
                self.need(self.slots[variable as usize].ok_or_else(unbound)?)
            }
            Operator::Call(function) => {
                let arguments = operands
                    .iter()
                    .map(|&operand| self.hold(operand))
                    .collect::<Result<Vec<_>, _>>()?;
                self.call(function, &arguments, span)
            }
            Operator::Function(function) => self.function_value(function),
            Operator::Builtin(Builtin::If) => {
                let branch = if self.holds(operands[0])? { 1 } else { 2 };
                self.evaluate(operands[branch])
            }
            Operator::Binary(connective @ (Binary::And | Binary::Or | Binary::Implies)) => {
                let decisive = connective != Binary::And;
                let left = attempt(self.holds(operands[0]))?
                    .map(|holds| holds != (connective == Binary::Implies));
                let holds = match left {
                    Ok(left) if left == decisive => decisive,
                    Err(Halt::Stuck(fault)) if fault.is_limit() => return Err(Halt::Stuck(fault)),
                    _ if self.holds(operands[1])? == decisive => decisive,
                    undecided => undecided?,
                };
                Ok(self.values.boolean(holds))
            }
            Operator::Binary(Binary::In) if self.is_comprehension(operands[1]) => {
                self.satisfies(operands[0], operands[1])
            }
            Operator::Binder(Binding::Lambda, ..) => {
                let captured = term
                    .free
                    .iter()
                    .filter_map(|&variable| self.slots[variable as usize])
                    .collect();
                Ok(self.values.add(Value::Closure(id.to_u32(), captured)))
            }
            Operator::Binder(binding, ref own, _) => self.quantify(binding, own.clone(), term),
            Operator::Where(first) => {
                let (definitions, body) = operands.split_at(operands.len() - 1);
                let values = definitions
                    .iter()
                    .map(|&operand| self.hold(operand))
                    .collect::<Result<Vec<_>, _>>()?;
                self.scoped(first..first + values.len() as VariableId, |this| {
                    this.bind(first.., &values);
                    this.evaluate(body[0])
                })
            }
            _ => {
                let arguments = operands
                    .iter()
                    .map(|&operand| self.evaluate(operand))
                    .collect::<Result<Vec<_>, _>>()?;
                self.compute(term, &arguments)
            }
        }
    }

    fn is_comprehension(&self, term: TermId) -> bool {
        let Term { operator, sort, .. } = &self.program.terms[term];
        matches!(
            (operator, &self.program.signature.sorts[*sort]),
            (Operator::Binder(Binding::Comprehension, ..), Sort::Set(_))
        )
    }

    /// Membership in a comprehension needs no list of its elements.
    fn satisfies(&mut self, item: TermId, comprehension: TermId) -> Result<ValueId, Halt> {
        let (value, Term { operator, operands, .. }) =
            (self.evaluate(item)?, &self.program.terms[comprehension]);
        match operator {
            Operator::Binder(_, own, _)
                if self.belongs(value, self.program.variable(own.start).sort) =>
            {
                self.scoped(own.clone(), |this| {
                    this.bind(own.clone(), &[value]);
                    this.evaluate(operands[0])
                })
            }
            _ => Ok(self.values.boolean(false)),
        }
    }

    fn function_value(&mut self, function: FunctionId) -> Result<ValueId, Halt> {
        match self
            .program
            .equations_of(function)
            .iter()
            .find(|equation| equation.patterns.is_empty())
        {
            Some(whole) if whole.condition.is_none() => {
                self.scoped(whole.variables.clone(), |this| this.evaluate(whole.result))
            }
            _ => Ok(self.values.add(Value::Function(function.to_u32()))),
        }
    }

    pub(crate) fn apply(
        &mut self,
        function: ValueId,
        arguments: &[ValueId],
        span: Span,
    ) -> Result<ValueId, Halt> {
        match self.values[function] {
            Value::Function(id) => self.call(Id::new(id as usize), arguments, span),
            Value::Updated(base, ref entries) => {
                match entries.binary_search_by_key(&arguments[0].index(), |entry| entry.0.index()) {
                    Ok(place) => Ok(entries[place].1),
                    Err(_) => self.apply(base, arguments, span),
                }
            }
            Value::Closure(id, ref captured) => {
                let (captured, Term { operator, operands, free, .. }) =
                    (captured.clone(), &self.program.terms[Id::new(id as usize)]);
                let &Operator::Binder(_, ref own, end) = operator else { return Ok(function) };
                let saved =
                    Vec::from_iter(free.iter().map(|&variable| self.slots[variable as usize]));
                self.bind(free.iter().copied(), &captured);
                let result = self.scoped(own.start..end, |this| {
                    this.bind(own.clone(), arguments);
                    this.evaluate(operands[0])
                });
                free.iter()
                    .zip(saved)
                    .for_each(|(&variable, value)| self.slots[variable as usize] = value);
                result
            }
            _ => Err(self.stuck(span, &[function], "that is no function")),
        }
    }

    pub(crate) fn call(
        &mut self,
        id: FunctionId,
        arguments: &[ValueId],
        span: Span,
    ) -> Result<ValueId, Halt> {
        if let Some(&known) = self.constants.get(&id).filter(|_| arguments.is_empty()) {
            return Ok(known);
        }
        for equation in self.program.equations_of(id) {
            if let Some(value) = self.scoped(equation.variables.clone(), |this| {
                this.rewrite(equation, arguments, span)
            })? {
                self.constants.extend(arguments.is_empty().then_some((id, value)));
                return Ok(value);
            }
        }
        arguments.iter().try_for_each(|&argument| self.need(argument).map(drop))?;
        let signature = &self.program.signature;
        let function = &signature.functions[id];
        let fields_if = |constructor: FunctionId| {
            let constructor = &signature.functions[constructor];
            self.values
                .fields(arguments[0], &constructor.name)
                .filter(|fields| fields.len() == constructor.parameters.len())
        };
        let is_abstract = matches!(signature.sorts[function.result], Sort::Named(_))
            && signature.constructors_of(function.result).is_empty();
        match function.role {
            Role::Constructor => Ok(self.values.term(&function.name, arguments.to_vec())),
            // Such a term is as far as the model's own labels can go.
            Role::Mapping if is_abstract => {
                Ok(self.values.term(&function.name, arguments.to_vec()))
            }
            Role::Recogniser(constructor) => {
                Ok(self.values.boolean(fields_if(constructor).is_some()))
            }
            Role::Projection(ref places) => {
                let field = places
                    .iter()
                    .find_map(|&(constructor, place)| Some(fields_if(constructor)?[place]));
                field.ok_or_else(|| self.stuck(span, arguments, "that value has no such field"))
            }
            Role::Comparison(comparison) if arguments[0] == arguments[1] => {
                Ok(self.values.boolean(comparison.accepts(Ordering::Equal)))
            }
            Role::Comparison(Comparison::Equal) => self
                .have_equal_parts([arguments[0], arguments[1]], function.parameters[0], span)
                .map(|holds| self.values.boolean(holds)),
            _ => Err(self.stuck(
                span,
                arguments,
                &format!("no equation of {} applies", quote(&function.name)),
            )),
        }
    }

    fn rewrite(
        &mut self,
        equation: &Equation,
        arguments: &[ValueId],
        span: Span,
    ) -> Result<Option<ValueId>, Halt> {
        for (&pattern, &argument) in equation.patterns.iter().zip(arguments) {
            if !self.matches(pattern, argument)? {
                return Ok(None);
            }
        }
        if !equation.condition.map_or(Ok(true), |condition| self.holds(condition))? {
            return Ok(None);
        }
        let result = self.evaluate(equation.result)?;
        if equation.patterns.len() == arguments.len() {
            Ok(Some(result))
        } else {
            self.apply(result, arguments, span).map(Some)
        }
    }

    /// Binds the variables of a left side, if `value` has its shape.
    fn matches(&mut self, pattern: TermId, value: ValueId) -> Result<bool, Halt> {
        let term = &self.program.terms[pattern];
        self.spend(1, term.span)?;
        // A constructor may have equations itself, so evaluating it here could go on for ever.
        let is_built = matches!(term.operator, Operator::Call(id) if self.program.signature.functions[id].role == Role::Constructor);
        if self.is_closed(pattern) && !is_built {
            return Ok(self.evaluate(pattern)? == self.need(value)?);
        } else if let Operator::Variable(variable) = term.operator {
            let sort = self.program.variable(variable).sort;
            self.slots[variable as usize] = Some(value);
            return Ok(!is_number(sort) || self.need(value).is_err() || self.belongs(value, sort));
        }
        let unknown = || {
            Fault::new(term.span, "munu cannot match this part of a left side")
                .with_help(
                    "it matches variables, constants, constructors, lists, `succ`, `+` and `*`",
                )
                .into()
        };
        let Some(parts) =
            self.take_apart(term, self.need(value)?)?.ok_or_else::<Halt, _>(unknown)?
        else {
            return Ok(false);
        };
        for (&operand, part) in term.operands.iter().zip(parts) {
            if !self.matches(operand, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// If the term's operator can be undone: the values that its operands need for it to be `value`, if any do.
    pub(crate) fn take_apart(
        &mut self,
        term: &Term,
        value: ValueId,
    ) -> Result<Option<Option<Vec<ValueId>>>, Halt> {
        let count = term.operands.len();
        let name = match &term.operator {
            Operator::Free(name) => Some(&**name),
            &Operator::Call(id) => Some(&self.program.signature.functions[id])
                .filter(|f| f.role == Role::Constructor)
                .map(|f| &*f.name),
            _ => None,
        };
        if let Some(name) = name {
            return Ok(Some(
                self.values
                    .fields(value, name)
                    .filter(|fields| fields.len() == count)
                    .map(<[_]>::to_vec),
            ));
        }
        let (list, number) = (self.values.list(value), self.values.integer(value).cloned());
        Ok(Some(match term.operator {
            Operator::List => list.filter(|items| items.len() == count).map(<[_]>::to_vec),
            Operator::Binary(Binary::Prepend) => {
                let parts = list
                    .and_then(<[_]>::split_first)
                    .map(|(&first, rest)| (first, Box::from(rest)));
                parts.map(|(first, rest)| vec![first, self.values.add(Value::List(rest))])
            }
            Operator::Binary(Binary::Append) => {
                let parts =
                    list.and_then(<[_]>::split_last).map(|(&last, rest)| (last, Box::from(rest)));
                parts.map(|(last, rest)| vec![self.values.add(Value::List(rest)), last])
            }
            Operator::Builtin(Builtin::Convert) => number.map(|_| vec![value]),
            Operator::Builtin(Builtin::Succ) => {
                number.map(|number| vec![self.values.number(number - 1)])
            }
            Operator::Unary(Unary::Minus) => number.map(|number| vec![self.values.number(-number)]),
            Operator::Binary(operator @ (Binary::Add | Binary::Subtract | Binary::Multiply))
                if is_number(term.sort) =>
            {
                let Some(side) = term.operands.iter().position(|&operand| self.is_closed(operand))
                else {
                    return Ok(None);
                };
                let known = self.evaluate(term.operands[side])?;
                let Some((whole, part)) = number.zip(self.values.integer(known).cloned()) else {
                    return Ok(Some(None));
                };
                let other = match (operator, side) {
                    (Binary::Multiply, _) if part.is_zero() => return Ok(None),
                    (Binary::Multiply, _) => (&whole % &part).is_zero().then(|| whole / part),
                    (Binary::Add, _) => Some(whole - part),
                    (_, 0) => Some(part - whole),
                    _ => Some(whole + part),
                };
                other
                    .map(|other| self.values.number(other))
                    .map(|other| if side == 0 { vec![known, other] } else { vec![other, known] })
            }
            _ => return Ok(None),
        }))
    }
}
