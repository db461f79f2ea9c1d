//! Terms that do not reduce: they become values, and are explained where a truth value was needed.

use super::{Evaluated, Evaluator, Halt};
use crate::base::text::{Fault, Span, quote};
use crate::data::Comparison;
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::term::{Program, TermId};
use crate::data::values::{Kind, Value};

/// The bytes of a value that a message shows.
pub(crate) const MAX_SHOWN: usize = 200;

impl Program {
    /// The kind of value that a function with so many arguments is, if no equation applies.
    pub(super) fn kind_of_call(&self, id: FunctionId, arguments: usize) -> Kind {
        let function = &self.signature.functions[id];
        if function.role != Role::Constructor || arguments != function.parameters.len() {
            return Kind::Call;
        }
        let mut comparisons = [Comparison::Equal, Comparison::Less, Comparison::AtMost].into_iter();
        let is_compared =
            comparisons.any(|own| self.signature.own_comparison(own, function.result).is_some());
        if is_compared { Kind::Compared } else { Kind::Construction }
    }
}

impl Evaluator<'_> {
    /// A function with arguments to which no equation applies.
    pub(super) fn normal_form(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let kind = self.program.kind_of_call(function, arguments.len());
        let is_complete = !self.program.signature.lacks_arguments(function, arguments.len());
        if kind == Kind::Call && is_complete {
            return self.stuck(kind, function.to_u32(), arguments);
        }
        self.heap.add(kind, function.to_u32(), arguments)
    }

    /// A built-in that is not defined for its operands, unless the specification's equations make it so.
    #[cold]
    pub(super) fn unreduced(
        &mut self,
        site: TermId,
        builtin: Builtin,
        operands: &[Value],
    ) -> Evaluated {
        let program = self.program;
        let term = &program.terms[site];
        let sorts = &program.signature.sorts;
        for &id in program.signature.extensions_of(builtin) {
            let extension = &program.signature.functions[id];
            let mut pairs = term.operands.iter().zip(&extension.parameters);
            let is_meant = operands.len() == extension.parameters.len()
                && pairs.all(|(&operand, &sort)| sorts.fits(program.terms[operand].sort, sort))
                && sorts.fits(extension.result, term.sort);
            if is_meant && let Some(result) = self.by_equations(id, operands)? {
                return Ok(result);
            }
        }
        self.place = term.span;
        Ok(self.stuck(Kind::Unreduced, builtin.code(), operands))
    }

    pub(in crate::data) fn stuck(&mut self, kind: Kind, symbol: u32, parts: &[Value]) -> Value {
        if parts.iter().any(|part| part.is_open()) {
            return Value::UNKNOWN;
        }
        if !parts.iter().any(|&part| self.is_undefined(part)) {
            self.stuck_places.insert(Value::inline(kind, symbol), self.place);
        }
        self.heap.add(kind, symbol, parts)
    }

    /// Whether the value is a term that should have reduced. Those of a sort without constructors, and
    /// functions, are values by right.
    pub(in crate::data) fn is_undefined(&self, value: Value) -> bool {
        if !value.is(Kind::Call) {
            return value.kind().is_stuck();
        }
        let signature = &self.program.signature;
        let (symbol, arguments) = self.heap.open(value);
        let sort = signature.result_after(FunctionId::from_u32(symbol), arguments.len());
        sort.is_some_and(|sort| !signature.is_function(sort) && !signature.is_abstract(sort))
    }

    /// Whether the value is or holds a term that should have reduced.
    pub(in crate::data) fn has_undefined_part(&self, value: Value) -> bool {
        !value.is_plain()
            && self.heap.find_symbolic(&[value], |part| self.is_undefined(part)).is_some()
    }

    /// Says why `value`, which is that of the term at `place`, has not reduced: by its innermost cause.
    #[cold]
    pub(in crate::data) fn not_reduced(&self, value: Value, place: Span) -> Halt {
        let mut cause = value;
        let is_undefined = |inner| self.is_undefined(inner);
        while let Some(inner) = self.heap.find_symbolic(self.heap.parts(cause), is_undefined) {
            cause = inner;
        }
        if !cause.kind().is_stuck() {
            return Fault::new(place, "this is neither true nor false").into();
        }
        let (key, arguments) = self.heap.outermost(cause);
        let shown = |&value: &Value| quote(&self.text(value, MAX_SHOWN));
        let fault = match self.stuck_places.get(&key) {
            Some(&place) if !arguments.is_empty() => {
                let arguments = arguments.iter().map(shown).collect::<Vec<_>>().join(" and ");
                let term = quote(self.program.text(place));
                Fault::new(place, format!("{term} does not reduce for {arguments}"))
            }
            own => Fault::new(*own.unwrap_or(&place), format!("{} does not reduce", shown(&cause))),
        };
        fault.with_help(self.advice(cause)).into()
    }

    /// Says why `==` has no truth value for two values, the first of which is that of the term at `place`.
    #[cold]
    pub fn incomparable(&self, left: Value, right: Value, place: Span) -> Halt {
        if let Some(part) = self.heap.find_symbolic(&[left, right], |part| self.is_undefined(part))
        {
            return self.not_reduced(part, place);
        }
        let left = quote(&self.text(left, MAX_SHOWN));
        let right = quote(&self.text(right, MAX_SHOWN));
        let fault = Fault::new(place, format!("nothing says whether {left} and {right} are equal"));
        fault.with_help("a communication compares its arguments with `==`").into()
    }

    fn advice(&self, cause: Value) -> String {
        let symbol = self.heap.symbol(cause);
        if cause.is(Kind::Call) {
            let function = &self.program.signature.functions[FunctionId::from_u32(symbol)];
            return match function.role {
                Role::Projection(_) => "that value has no such field".to_owned(),
                _ => match undefined_in_mcl(&function.name) {
                    Some(advice) => advice.to_owned(),
                    None => format!("no equation of {} applies", quote(&function.name)),
                },
            };
        }
        match Builtin::from_code(symbol) {
            Builtin::Compare(comparison) if comparison.needs_order() => {
                "these values have no order"
            }
            Builtin::Compare(_) | Builtin::In => "nothing says whether these values are equal",
            _ => "mCRL2 leaves it undefined there; a condition or a `val` before it can rule that out",
        }
        .to_owned()
    }
}

/// Why a function of MCL's prelude has no value. Its name would mean nothing to the user.
fn undefined_in_mcl(function: &str) -> Option<&'static str> {
    match function {
        "nat'minus" => Some("a nat cannot go below 0; for an int, write `(m of int) - n`"),
        "nat'quotient" | "nat'remainder" | "int'quotient" | "int'remainder" => {
            Some("this divides by 0")
        }
        "string'prefix" | "string'suffix" | "string'nth" | "string'substr" => {
            Some("this position is outside the string; positions count from 1")
        }
        _ => None,
    }
}
