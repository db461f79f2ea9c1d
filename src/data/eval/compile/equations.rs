//! Compiles the equations of a function to a decision tree that backtracks.
//!
//! Equations that follow each other and test the same part of an argument share one switch on it, so
//! the last of many costs what the first does. No equation is copied, and the tree is linear in the
//! text. Source: Augustsson, "Compiling pattern matching" (1985).

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::expressions::{Compiler, Position};
use super::patterns::{Pattern, Shape};
use super::strategy::in_order;
use super::{Code, Slot};
use crate::data::Comparison;
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{ANY, SortId};
use crate::data::types::term::{Equation, Operator, Program, TermId, VariableId, Variables};
use crate::data::values::Value;

/// So many terms take about as long as a call does.
const TERMS_IN_A_STEP: usize = 12;

pub(in crate::data::eval) struct Definition {
    /// By ascending arity.
    pub stages: Vec<Stage>,
    pub frame_size: usize,
}

/// The equations with one number of arguments.
pub(in crate::data::eval) struct Stage {
    pub arity: usize,
    pub decisions: Vec<Decision>,
}

/// Decisions are tried in their order, until one gives a result.
pub(in crate::data::eval) enum Decision {
    Switch(Switch),
    Rule(Rule),
}

/// Goes on by the outermost part of the value in `slot`, with its parts in the slots from `fields` on.
pub(in crate::data::eval) struct Switch {
    pub slot: Slot,
    pub fields: Slot,
    pub cases: FxHashMap<Value, Vec<Decision>>,
}

/// What is left of an equation once its constructors have been matched.
pub(in crate::data::eval) struct Rule {
    pub guards: Vec<Guard>,
    pub result: Code,
    /// A long equation counts for more than the one step of its call.
    pub steps: usize,
}

pub(in crate::data::eval) enum Guard {
    Condition(Code),
    Same(Slot, Code),
    Belongs(Slot, SortId),
    /// Finds the value of a variable for which a computed pattern is the value in `slot`.
    Solve {
        slot: Slot,
        pattern: TermId,
        variable: VariableId,
        scope: Variables,
        into: Slot,
    },
}

/// An equation whose left side is partly matched.
struct Row<'p> {
    equation: &'p Equation,
    tests: VecDeque<Test>,
    /// The variables and the computed patterns.
    leaves: Vec<(Slot, Pattern)>,
}

struct Test {
    slot: Slot,
    key: Value,
    parts: Vec<Pattern>,
}

impl Definition {
    pub(super) fn new(function: FunctionId, evaluator: &mut Evaluator) -> Result<Definition, Halt> {
        Definition::of(function, &in_order(evaluator.program, function), evaluator)
    }

    /// For some equations of the function, in the order in which they are to be tried.
    pub(super) fn of<'a>(
        function: FunctionId,
        equations: &[&'a Equation],
        evaluator: &mut Evaluator<'a>,
    ) -> Result<Definition, Halt> {
        let program = evaluator.program;
        let compiler =
            Compiler::new(evaluator, program.signature.flat_parameters(function).count());
        let mut builder = TreeBuilder { compiler, program, function };
        let mut stages = Vec::new();
        for group in equations.chunk_by(|one, other| one.patterns.len() == other.patterns.len()) {
            let mut rows = VecDeque::new();
            for &equation in group {
                let mut row = Row { equation, tests: VecDeque::new(), leaves: Vec::new() };
                builder.add_patterns(&mut row, 0, Pattern::arguments(program, function, equation));
                rows.push_back(row);
            }
            stages.push(Stage {
                arity: group[0].patterns.len(),
                decisions: builder.decisions(rows)?,
            });
        }
        Ok(Definition { stages, frame_size: builder.compiler.frame_size })
    }
}

struct TreeBuilder<'c, 'a> {
    compiler: Compiler<'c, 'a>,
    program: &'a Program,
    function: FunctionId,
}

impl<'a> TreeBuilder<'_, 'a> {
    /// Adds the patterns for the slots from `first` on.
    fn add_patterns(
        &self,
        row: &mut Row,
        first: Slot,
        patterns: impl IntoIterator<Item = Pattern>,
    ) {
        for (pattern, slot) in patterns.into_iter().zip(first..) {
            match pattern.shape(self.program, self.function) {
                Shape::Node(key, parts) => row.tests.push_back(Test { slot, key, parts }),
                Shape::Computed => row.leaves.push((slot, pattern)),
                Shape::Variable(variable) => {
                    row.leaves.push((slot, pattern));
                    if let Some(key) = self.required_value(row.equation, variable) {
                        row.tests.push_back(Test { slot, key, parts: Vec::new() });
                    }
                }
            }
        }
    }

    /// The constant that the condition starts by requiring of a variable, as `n == 3` does.
    fn required_value(&self, equation: &Equation, variable: VariableId) -> Option<Value> {
        let terms = &self.program.terms;
        let mut first = &terms[equation.condition?];
        if first.operator == Operator::Builtin(Builtin::And) {
            first = &terms[first.operands[0]];
        }
        let is_equation = first.operator == Operator::Builtin(Builtin::Compare(Comparison::Equal));
        if !is_equation || terms[first.operands[0]].operator != Operator::Variable(variable) {
            return None;
        }
        let constant = &terms[first.operands[1]];
        let is_final = matches!(constant.operator, Operator::Number(_))
            || self.program.is_construction(constant);
        match Pattern::new(first.operands[1], ANY).shape(self.program, self.function) {
            Shape::Node(key, parts) if is_final && parts.is_empty() && key.is_plain() => Some(key),
            _ => None,
        }
    }

    fn decisions(&mut self, mut rows: VecDeque<Row<'a>>) -> Result<Vec<Decision>, Halt> {
        let mut decisions = Vec::new();
        let free_slot = self.compiler.next_slot;
        while let Some(row) = rows.pop_front() {
            self.compiler.evaluator.stack.check(self.program.terms[row.equation.left].span)?;
            decisions.push(match row.tests.front().map(|test| test.slot) {
                Some(slot) => {
                    rows.push_front(row);
                    self.switch(slot, &mut rows)?
                }
                None => self.rule(&row)?,
            });
            self.compiler.next_slot = free_slot;
        }
        Ok(decisions)
    }

    /// Takes the first rows, as far as each has a test on `slot`.
    fn switch(&mut self, slot: Slot, rows: &mut VecDeque<Row<'a>>) -> Result<Decision, Halt> {
        let fields = self.compiler.next_slot;
        let mut groups = IndexMap::<_, VecDeque<_>, FxBuildHasher>::default();
        let mut widest = 0;
        while let Some(place) =
            rows.front().and_then(|row| row.tests.iter().position(|test| test.slot == slot))
            && let Some(mut row) = rows.pop_front()
            && let Some(test) = row.tests.remove(place)
        {
            widest = widest.max(test.parts.len());
            self.add_patterns(&mut row, fields, test.parts);
            groups.entry(test.key).or_default().push_back(row);
        }
        self.compiler.new_slots(widest);
        let mut cases = FxHashMap::default();
        for (key, group) in groups {
            cases.insert(key, self.decisions(group)?);
        }
        Ok(Decision::Switch(Switch { slot, fields, cases }))
    }

    fn rule(&mut self, row: &Row) -> Result<Decision, Halt> {
        let mut guards = Vec::new();
        let mut slots = FxHashMap::default();
        let mut computed = Vec::new();
        for &(slot, pattern) in &row.leaves {
            let term = &self.program.terms[pattern.term];
            let Operator::Variable(variable) = term.operator else {
                computed.push((slot, pattern.term));
                continue;
            };
            let first = *slots.entry(variable).or_insert(slot);
            self.compiler.bind(variable, first);
            if first != slot {
                guards.push(Guard::Same(slot, Code::Slot(first)));
            }
            if pattern.is_narrower_variable(self.program) {
                guards.push(Guard::Belongs(slot, term.sort));
            }
        }
        let mut bound: FxHashSet<_> = slots.into_keys().collect();
        for (slot, pattern) in computed {
            for &variable in
                self.program.terms[pattern].free.iter().filter(|&&own| bound.insert(own))
            {
                let into = self.compiler.new_slots(1);
                self.compiler.bind(variable, into);
                guards.push(Guard::Solve {
                    slot,
                    pattern,
                    variable,
                    scope: row.equation.scope.clone(),
                    into,
                });
                guards.push(Guard::Belongs(into, self.program.variables[variable].sort));
            }
            guards.push(Guard::Same(slot, self.compiler.term(pattern, Position::Operand)?));
        }
        if let Some(condition) = row.equation.condition {
            guards.push(Guard::Condition(self.compiler.term(condition, Position::Operand)?));
        }
        let parts = row.equation.condition.into_iter().chain([row.equation.result]);
        let steps = parts.flat_map(|part| self.program.subterms(part)).count() / TERMS_IN_A_STEP;
        let result = self.compiler.term(row.equation.result, Position::Tail)?;
        Ok(Decision::Rule(Rule { guards, result, steps }))
    }
}
