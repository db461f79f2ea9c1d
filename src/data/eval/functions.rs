//! Functions as values: applying them, updating them, and comparing them.
//!
//! An updated function is a *base* and a sorted table of the arguments at which it differs from that.
//! So undoing an update gives the old value back, and not a new one. The base is an update itself only
//! where two arguments may or may not be equal, so that their order matters.

use super::builtins::Computed;
use super::collections::Place;
use super::comparison::Truth;
use super::{Evaluated, Evaluator, Halt, decided};
use crate::base::text::Fault;
use crate::data::Binding;
use crate::data::quantifiers::Narrowing;
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{ANY, BOOL, Sort, SortId, is_number};
use crate::data::types::term::{Operator, TermId};
use crate::data::values::{Kind, Value};

impl Evaluator<'_> {
    /// Applies a function to the arguments of one application or of several, as in `f(x)(y)`.
    pub(in crate::data) fn apply(
        &mut self,
        mut function: Value,
        mut arguments: &[Value],
    ) -> Evaluated {
        while let Some(&first) = arguments.first() {
            self.spend(1)?;
            let (result, taken) = match function.kind() {
                Kind::Call => {
                    let (symbol, earlier) = self.heap.open(function);
                    let frame = self.slots.len();
                    self.slots.extend(earlier.iter().chain(arguments));
                    return self.invoke(FunctionId::from_u32(symbol), frame);
                }
                Kind::Closure => self.apply_closure(function, arguments)?,
                Kind::Updated => (self.apply_updated(function, first)?, 1),
                Kind::Constant => (self.heap.parts(function)[0], 1),
                Kind::Pointwise => (self.apply_pointwise(function, first)?, 1),
                _ => {
                    return Ok(self.stuck(
                        Kind::Application,
                        0,
                        &[&[function], arguments].concat(),
                    ));
                }
            };
            function = result;
            arguments = &arguments[taken..];
        }
        Ok(function)
    }

    /// The result, and the number of arguments that the closure has taken.
    fn apply_closure(
        &mut self,
        closure: Value,
        arguments: &[Value],
    ) -> Result<(Value, usize), Halt> {
        let id = TermId::from_u32(self.heap.symbol(closure));
        let term = &self.program.terms[id];
        let Operator::Binder { binding, own, .. } = &term.operator else { return Ok((closure, 1)) };
        // A set of `Pos` may be asked for 0, once it has been widened.
        if *binding == Binding::Comprehension
            && let [sort] = self.program.sorts_of(own.clone())[..]
            && is_number(sort)
            && !self.belongs(arguments[0], sort)
        {
            let is_set = self.program.terms[term.operands[0]].sort == BOOL;
            let absent = if is_set { Value::FALSE } else { Value::ZERO };
            return Ok((if arguments[0].is_open() { Value::UNKNOWN } else { absent }, 1));
        }
        let body = self.body(id)?;
        let frame = self.slots.len();
        self.slots.extend(self.heap.parts(closure).iter().chain(&arguments[..own.len()]));
        Ok((self.run_unit(body, frame)?, own.len()))
    }

    fn apply_updated(&mut self, function: Value, argument: Value) -> Evaluated {
        let (base, keys) = self.base_and_keys(function);
        match self.locate(argument, keys)? {
            Place::At(place) => Ok(self.heap.parts(self.heap.parts(function)[2])[place]),
            Place::Absent => self.apply(base, &[argument]),
            Place::Undecided => Ok(self.stuck(Kind::Application, 0, &[function, argument])),
        }
    }

    fn apply_pointwise(&mut self, function: Value, argument: Value) -> Evaluated {
        let (code, operands) = self.heap.open(function);
        let mut results = operands.to_vec();
        for result in &mut results {
            *result = self.apply(*result, &[argument])?;
        }
        let combined = self.on_multiplicities(Builtin::from_code(code), &results)?;
        Ok(combined.unwrap_or_else(|| self.stuck(Kind::Unreduced, code, &results)))
    }

    pub(super) fn update(&mut self, function: Value, argument: Value, result: Value) -> Computed {
        let (base, keys) = self.base_and_keys(function);
        let mut arguments = self.heap.parts(keys).to_vec();
        let mut results = match *self.heap.parts(function) {
            [_, _, results] if function.is(Kind::Updated) => self.heap.parts(results).to_vec(),
            _ => Vec::new(),
        };
        self.spend(1 + arguments.len())?;
        match self.locate(argument, keys)? {
            Place::At(place) => {
                arguments.remove(place);
                results.remove(place);
            }
            Place::Absent => {}
            Place::Undecided => return Ok(Some(self.updated(function, &[argument], &[result]))),
        }
        let usual = self.apply(base, &[argument])?;
        if decided(self.equal(usual, result))? != Some(Some(true)) {
            let (Ok(place) | Err(place)) = self.heap.search(&arguments, argument);
            arguments.insert(place, argument);
            results.insert(place, result);
        }
        Ok(Some(self.updated(base, &arguments, &results)))
    }

    /// `base` with other results for the `arguments`, which are sorted.
    pub(in crate::data) fn updated(
        &mut self,
        base: Value,
        arguments: &[Value],
        results: &[Value],
    ) -> Value {
        if arguments.is_empty() {
            return base;
        }
        let arguments = self.heap.add(Kind::Set, 0, arguments);
        let results = self.heap.add(Kind::Tuple, 0, results);
        self.heap.add(Kind::Updated, 0, &[base, arguments, results])
    }

    pub(in crate::data) fn constant_function(&mut self, domain: SortId, result: Value) -> Value {
        self.heap.add(Kind::Constant, domain.to_u32(), &[result])
    }

    /// The result of a function that is made to have only one.
    pub(in crate::data) fn constant_result(&self, function: Value) -> Option<Value> {
        function.is(Kind::Constant).then(|| self.heap.parts(function)[0])
    }

    /// The function without its updates, and the set of their arguments.
    pub(in crate::data) fn base_and_keys(&self, function: Value) -> (Value, Value) {
        match *self.heap.parts(function) {
            [base, keys, _] if function.is(Kind::Updated) => (base, keys),
            _ => (function, Value::EMPTY_SET),
        }
    }

    pub(super) fn is_function(&self, value: Value) -> bool {
        !self.domain(&[value]).is_empty()
    }

    /// The sorts of the arguments of some functions of one sort. There are none if those are no functions.
    pub(in crate::data) fn domain(&self, functions: &[Value]) -> Vec<SortId> {
        let signature = &self.program.signature;
        let mut widest = Vec::new();
        let mut waiting = functions.to_vec();
        while let Some(function) = waiting.pop() {
            let (symbol, parts) = self.heap.open(function);
            let own = match function.kind() {
                Kind::Updated => {
                    waiting.push(parts[0]);
                    continue;
                }
                Kind::Pointwise => {
                    waiting.extend(parts);
                    continue;
                }
                Kind::Constant => vec![SortId::from_u32(symbol)],
                Kind::Closure => match &self.program.terms[TermId::from_u32(symbol)].operator {
                    Operator::Binder { own, .. } => self.program.sorts_of(own.clone()),
                    _ => continue,
                },
                Kind::Call => {
                    let id = FunctionId::from_u32(symbol);
                    match signature.result_after(id, parts.len()).map(|sort| &signature.sorts[sort])
                    {
                        None => signature.functions[id].parameters.clone(),
                        Some(Sort::Function(from, _)) => from.to_vec(),
                        Some(_) => continue,
                    }
                }
                _ => continue,
            };
            let mut pairs = widest.iter().zip(&own);
            if pairs.all(|(&known, &sort)| sort != ANY && signature.sorts.fits(known, sort)) {
                widest = own;
            }
        }
        widest
    }

    /// Functions are equal if they agree everywhere. Fails if that cannot be told.
    pub(super) fn equal_functions(&mut self, left: Value, right: Value) -> Truth {
        let agree = |this: &mut Self, arguments: &[Value]| {
            let own = this.apply(left, arguments)?;
            let other = this.apply(right, arguments)?;
            this.equal(own, other)
        };
        let place = self.place;
        let (left_base, left_keys) = self.base_and_keys(left);
        let (right_base, right_keys) = self.base_and_keys(right);
        let mut all = Some(true);
        for key in [self.heap.parts(left_keys), self.heap.parts(right_keys)].concat() {
            match agree(self, &[key])? {
                Some(false) => return Ok(Some(false)),
                own => all = all.and(own),
            }
        }
        let constants = self.constant_result(left_base).zip(self.constant_result(right_base));
        let (one, other) = constants.unwrap_or((left_base, right_base));
        if self.heap.same(one, other) {
            return Ok(all);
        }

        let is_irrelevant =
            |this: &mut Self, arguments: &[Value]| Ok(agree(this, arguments)? == Some(true));
        let domain = self.domain(&[left, right]);
        let mut narrowing = Narrowing::new(self, &domain, &is_irrelevant)?;
        while let Some(arguments) = narrowing.next(self, &is_irrelevant)? {
            match agree(self, &arguments)? {
                Some(false) => return Ok(Some(false)),
                own => all = all.and(own),
            }
        }
        if !narrowing.is_exhaustive() {
            let cause =
                "munu cannot tell whether these functions or sets on an infinite sort are equal";
            return Err(Fault::new(place, cause).into());
        }
        Ok(all)
    }
}
