//! What the parts of an equation's left side ask of a value.

use crate::data::types::builtins::Builtin;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::sorts::{ANY, INT, NAT, SortId};
use crate::data::types::term::{Equation, Operator, Program, TermId, VariableId};
use crate::data::values::{Kind, Value};

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub term: TermId,
    /// The items of a list in brackets that are no longer part of the pattern.
    skipped: usize,
    /// The sort of the values that come to this place.
    expected: SortId,
}

pub(super) enum Shape {
    Variable(VariableId),
    /// The value must have this outermost part, and parts that match.
    Node(Value, Vec<Pattern>),
    /// Such as `n + 1` or `N`. It is solved for its variables, and then evaluated.
    Computed,
}

impl Pattern {
    pub fn new(term: TermId, expected: SortId) -> Pattern {
        Pattern { term, skipped: 0, expected }
    }

    pub fn arguments(
        program: &Program,
        function: FunctionId,
        equation: &Equation,
    ) -> impl Iterator<Item = Pattern> {
        Pattern::of_call(program, function, equation.patterns.clone())
    }

    fn of_call(
        program: &Program,
        function: FunctionId,
        arguments: Vec<TermId>,
    ) -> impl Iterator<Item = Pattern> {
        let sorts = program.signature.flat_parameters(function);
        arguments.into_iter().zip(sorts).map(|(term, sort)| Pattern::new(term, sort))
    }

    /// `defined` is the function that the equation is for.
    pub fn shape(self, program: &Program, defined: FunctionId) -> Shape {
        let term = &program.terms[self.term];
        let element = program.signature.sorts.element(self.expected).unwrap_or(ANY);
        let leaf = |key| Shape::Node(key, Vec::new());
        match (&term.operator, &term.operands[self.skipped..]) {
            (&Operator::Variable(variable), _) => Shape::Variable(variable),
            (&Operator::Boolean(holds), _) => leaf(Value::boolean(holds)),
            (Operator::Number(number), _) => {
                i64::try_from(number).ok().and_then(Value::small).map_or(Shape::Computed, leaf)
            }
            (Operator::Builtin(Builtin::Set), []) => leaf(Value::EMPTY_SET),
            (Operator::Builtin(Builtin::Bag), []) => leaf(Value::EMPTY_BAG),
            (Operator::Builtin(Builtin::List), []) => leaf(Value::EMPTY_LIST),
            (Operator::Builtin(Builtin::List), &[first, ..]) => {
                let rest = Pattern { skipped: self.skipped + 1, ..self };
                Shape::Node(Value::not_empty(Kind::List), vec![Pattern::new(first, element), rest])
            }
            (Operator::Builtin(Builtin::Prepend), &[head, tail]) => Shape::Node(
                Value::not_empty(Kind::List),
                vec![Pattern::new(head, element), Pattern::new(tail, self.expected)],
            ),
            _ => match program.flat_call(self.term) {
                Some((function, _))
                    if term.free.is_empty() && is_computed(program, function, defined) =>
                {
                    Shape::Computed
                }
                Some((function, arguments)) => {
                    let key = Value::inline(
                        program.kind_of_call(function, arguments.len()),
                        function.to_u32(),
                    );
                    Shape::Node(key, Pattern::of_call(program, function, arguments).collect())
                }
                None => Shape::Computed,
            },
        }
    }

    /// Whether it is a variable whose sort lacks some of the values that come here.
    pub fn is_narrower_variable(self, program: &Program) -> bool {
        let term = &program.terms[self.term];
        matches!(term.operator, Operator::Variable(_))
            && !program.signature.sorts.fits(self.expected, term.sort)
    }

    /// For a pattern without parts. Of the conversions, only that from `Nat` to `Int` is a constructor there.
    pub fn is_matched_by_mcrl2(self, program: &Program) -> bool {
        let term = &program.terms[self.term];
        match term.operator {
            Operator::Variable(_) => {
                !self.is_narrower_variable(program) || (term.sort, self.expected) == (NAT, INT)
            }
            Operator::Number(_) => true,
            _ => false,
        }
    }
}

/// Whether a closed application of `function` in a pattern stands for its value.
fn is_computed(program: &Program, function: FunctionId, defined: FunctionId) -> bool {
    let is_constructor = program.signature.functions[function].role == Role::Constructor;
    !is_constructor && function != defined && !program.equations_of(function).is_empty()
}
