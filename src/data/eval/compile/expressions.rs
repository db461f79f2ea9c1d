//! Compiles the terms that bind, call or branch. The built-in operations are in `operations`.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Code, Slot};
use crate::base::text::Span;
use crate::data::Binding;
use crate::data::eval::{Evaluator, Frame, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::sorts::BOOL;
use crate::data::types::term::{Operator, Program, TermId, VariableId, Variables};
use crate::data::values::{Kind, Value};

/// Code that nests so deeply without a call looks at the stack itself.
const LEVELS_BETWEEN_CHECKS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Operand,
    /// The value is that of an equation's right side, so a call can be left to the running function.
    Tail,
}

/// Compiles the code of one frame.
pub(super) struct Compiler<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub program: &'a Program,
    pub frame_size: usize,
    /// The slots from here on are free.
    pub next_slot: Slot,
    slots: FxHashMap<VariableId, Slot>,
    depth: usize,
    is_inside_constant: bool,
}

/// Evaluates operands onto the slots, and returns where they start.
#[inline(always)]
fn push_all(operands: &[Code], evaluator: &mut Evaluator, frame: Frame) -> Result<Frame, Halt> {
    let first = evaluator.slots.len();
    for operand in operands {
        match operand.run(evaluator, frame) {
            Ok(value) => evaluator.slots.push(value),
            Err(halt) => {
                evaluator.slots.truncate(first);
                return Err(halt);
            }
        }
    }
    Ok(first)
}

pub(super) fn run_all(
    operands: &[Code],
    evaluator: &mut Evaluator,
    frame: Frame,
) -> Result<Vec<Value>, Halt> {
    let first = push_all(operands, evaluator, frame)?;
    Ok(evaluator.slots.split_off(first))
}

/// Code that makes a node of the values of `parts`.
fn node(kind: Kind, symbol: u32, parts: Vec<Code>) -> Code {
    if parts.is_empty() {
        return Code::Constant(Value::inline(kind, symbol));
    }
    Code::new(move |evaluator, frame| {
        let first = push_all(&parts, evaluator, frame)?;
        let value = evaluator.heap.add(kind, symbol, &evaluator.slots[first..]);
        evaluator.slots.truncate(first);
        Ok(value)
    })
}

impl<'c, 'a> Compiler<'c, 'a> {
    /// The first slots are taken by so many `arguments`.
    pub fn new(evaluator: &'c mut Evaluator<'a>, arguments: usize) -> Self {
        Compiler {
            program: evaluator.program,
            evaluator,
            frame_size: arguments,
            next_slot: arguments,
            slots: FxHashMap::default(),
            depth: 0,
            is_inside_constant: false,
        }
    }

    /// The first of `count` slots that nothing else uses.
    pub fn new_slots(&mut self, count: usize) -> Slot {
        self.next_slot += count;
        self.frame_size = self.frame_size.max(self.next_slot);
        self.next_slot - count
    }

    pub fn bind(&mut self, variable: VariableId, slot: Slot) {
        self.slots.insert(variable, slot);
    }

    pub fn term(&mut self, id: TermId, position: Position) -> Result<Code, Halt> {
        let term = &self.program.terms[id];
        let span = term.span;
        self.evaluator.stack.check(span)?;
        if term.free.is_empty() && !self.is_inside_constant {
            return self.constant(id);
        }
        self.depth += 1;
        let code = self.operator(id, position);
        self.depth -= 1;
        let code = code?;
        if (self.depth + 1).is_multiple_of(LEVELS_BETWEEN_CHECKS) {
            return Ok(Code::new(move |evaluator, frame| {
                evaluator.spend_at(1, span)?;
                code.run(evaluator, frame)
            }));
        }
        Ok(code)
    }

    pub fn operands(&mut self, operands: &[TermId]) -> Result<Vec<Code>, Halt> {
        operands.iter().map(|&operand| self.term(operand, Position::Operand)).collect()
    }

    /// A term without variables is evaluated when it is first needed, since that may never end.
    fn constant(&mut self, id: TermId) -> Result<Code, Halt> {
        self.is_inside_constant = true;
        let code = self.term(id, Position::Operand);
        self.is_inside_constant = false;
        let code = code?;
        if let Code::Constant(_) = code {
            return Ok(code);
        }
        let known = OnceLock::new();
        Ok(Code::new(move |evaluator, frame| {
            if let Some(&value) = known.get() {
                return Ok(value);
            }
            let value = code.run(evaluator, frame)?;
            let value = evaluator.heap.keep(value);
            Ok(*known.get_or_init(|| value))
        }))
    }

    fn operator(&mut self, id: TermId, position: Position) -> Result<Code, Halt> {
        let term = &self.program.terms[id];
        match &term.operator {
            &Operator::Boolean(holds) => Ok(Code::Constant(Value::boolean(holds))),
            Operator::Number(number) => {
                let value = self.evaluator.heap.add_integer(number);
                Ok(Code::Constant(self.evaluator.heap.keep(value)))
            }
            Operator::Variable(variable) => Ok(Code::Slot(self.slots[variable])),
            &Operator::Call(function) => self.call(function, &term.operands, term.span, position),
            Operator::Apply => match self.program.flat_call(id) {
                Some((function, arguments)) if !self.program.equations_of(function).is_empty() => {
                    self.call(function, &arguments, term.span, position)
                }
                _ => self.application(&term.operands, term.span),
            },
            Operator::Builtin(Builtin::If) => self.branch(id, position),
            Operator::Builtin(Builtin::And) => self.connective(id, Builtin::And, position),
            Operator::Builtin(Builtin::Or | Builtin::Implies) => {
                self.connective(id, Builtin::Or, position)
            }
            &Operator::Builtin(builtin) => self.operation(id, builtin),
            &Operator::Binder { binding, .. } => Ok(self.binder(id, binding)),
            Operator::Where(own) => self.where_clause(own.clone(), &term.operands, position),
            Operator::Free(name) => {
                let name = self.evaluator.heap.name(name);
                let mut parts = vec![Code::Constant(self.evaluator.heap.keep(name))];
                parts.extend(self.operands(&term.operands)?);
                Ok(node(Kind::Named, 0, parts))
            }
            Operator::MultiAction | Operator::Label(_) => {
                Ok(node(Kind::Tuple, 0, self.operands(&term.operands)?))
            }
        }
    }

    fn call(
        &mut self,
        function: FunctionId,
        arguments: &[TermId],
        place: Span,
        position: Position,
    ) -> Result<Code, Halt> {
        if self.program.equations_of(function).is_empty()
            && let Some(code) = self.by_role(function, arguments, place)?
        {
            return Ok(code);
        }
        let mut operands = Vec::new();
        for (index, &argument) in arguments.iter().enumerate() {
            operands.push(self.argument(function, index, argument)?);
        }
        Ok(match position {
            Position::Tail => Code::new(move |evaluator, frame| {
                let arguments = push_all(&operands, evaluator, frame)?;
                Ok(evaluator.postpone(function, arguments, place))
            }),
            Position::Operand => Code::new(move |evaluator, frame| {
                let arguments = push_all(&operands, evaluator, frame)?;
                evaluator.place = place;
                evaluator.invoke(function, arguments)
            }),
        })
    }

    /// An argument that the function may not need is delayed, if its evaluation may not end.
    fn argument(
        &mut self,
        function: FunctionId,
        index: usize,
        argument: TermId,
    ) -> Result<Code, Halt> {
        let laziness = &self.evaluator.compiled.laziness;
        if !laziness.is_lazy(function, index) {
            return self.term(argument, Position::Operand);
        }
        if laziness.may_diverge(argument) {
            return Ok(node(Kind::Thunk, argument.to_u32(), self.captured(argument)));
        }
        match self.program.terms[argument].operator {
            // The only use of a variable that may hold a thunk hands that on.
            Operator::Variable(variable) if self.program.variables[variable].uses.len() <= 2 => {
                let slot = self.slots[&variable];
                Ok(Code::new(move |evaluator, frame| Ok(evaluator.slots[frame + slot])))
            }
            _ => self.term(argument, Position::Operand),
        }
    }

    /// A constructor, a projection or a recogniser, which needs no frame.
    fn by_role(
        &mut self,
        function: FunctionId,
        arguments: &[TermId],
        place: Span,
    ) -> Result<Option<Code>, Halt> {
        Ok(Some(match (&self.program.signature.functions[function].role, arguments) {
            (Role::Constructor, _) => {
                let kind = self.program.kind_of_call(function, arguments.len());
                node(kind, function.to_u32(), self.operands(arguments)?)
            }
            (Role::Projection(fields), &[structure]) => {
                let fields = fields.clone();
                let structure = self.term(structure, Position::Operand)?;
                Code::new(move |evaluator, frame| {
                    let structure = structure.run(evaluator, frame)?;
                    evaluator.place = place;
                    Ok(evaluator.project(function, &fields, structure))
                })
            }
            (&Role::Recogniser(constructor), &[operand]) => {
                let operand = self.term(operand, Position::Operand)?;
                Code::new(move |evaluator, frame| {
                    let value = operand.run(evaluator, frame)?;
                    evaluator.place = place;
                    Ok(evaluator.recognise(function, constructor, value))
                })
            }
            _ => return Ok(None),
        }))
    }

    fn application(&mut self, operands: &[TermId], place: Span) -> Result<Code, Halt> {
        let function = self.term(operands[0], Position::Operand)?;
        if let [_, argument] = *operands {
            let argument = self.term(argument, Position::Operand)?;
            return Ok(Code::new(move |evaluator, frame| {
                let function = function.run(evaluator, frame)?;
                let argument = argument.run(evaluator, frame)?;
                evaluator.place = place;
                evaluator.apply(function, &[argument])
            }));
        }
        let arguments = self.operands(&operands[1..])?;
        Ok(Code::new(move |evaluator, frame| {
            let function = function.run(evaluator, frame)?;
            let arguments = run_all(&arguments, evaluator, frame)?;
            evaluator.place = place;
            evaluator.apply(function, &arguments)
        }))
    }

    fn branch(&mut self, site: TermId, position: Position) -> Result<Code, Halt> {
        let operands = &self.program.terms[site].operands;
        let condition = self.term(operands[0], Position::Operand)?;
        let then = self.term(operands[1], position)?;
        let otherwise = self.term(operands[2], position)?;
        Ok(Code::new(move |evaluator, frame| match condition.run(evaluator, frame)? {
            Value::TRUE => then.run(evaluator, frame),
            Value::FALSE => otherwise.run(evaluator, frame),
            other => evaluator.undecided_if(site, other, [&then, &otherwise], frame),
        }))
    }

    /// A chain of `&&`, or one of `||` and `=>`, which nests to the right.
    fn connective(
        &mut self,
        mut id: TermId,
        connective: Builtin,
        position: Position,
    ) -> Result<Code, Halt> {
        let mut operands = Vec::new();
        while let Operator::Builtin(own) = self.program.terms[id].operator
            && (own == connective || (own, connective) == (Builtin::Implies, Builtin::Or))
        {
            let sides = &self.program.terms[id].operands;
            let left = self.term(sides[0], Position::Operand)?;
            operands.push(if own == Builtin::Implies { Code::negation(left) } else { left });
            id = sides[1];
        }
        let last = operands.len();
        operands.push(self.term(id, position)?);

        let decisive = Value::boolean(connective == Builtin::Or);
        let neutral = Value::boolean(connective == Builtin::And);
        Ok(Code::new(move |evaluator, frame| {
            for (index, operand) in operands[..last].iter().enumerate() {
                match operand.run(evaluator, frame) {
                    Ok(value) if value == neutral => {}
                    Ok(value) if value == decisive => return Ok(decisive),
                    other => {
                        return evaluator.after_undecided(
                            connective,
                            other,
                            &operands[index + 1..],
                            frame,
                        );
                    }
                }
            }
            operands[last].run(evaluator, frame)
        }))
    }

    fn where_clause(
        &mut self,
        own: Variables,
        operands: &[TermId],
        position: Position,
    ) -> Result<Code, Halt> {
        let first = self.new_slots(own.len());
        let definitions = self.operands(&operands[..own.len()])?;
        for (variable, slot) in own.zip(first..) {
            self.bind(variable, slot);
        }
        let body = self.term(operands[definitions.len()], position)?;
        Ok(Code::new(move |evaluator, frame| {
            for (definition, slot) in definitions.iter().zip(first..) {
                evaluator.slots[frame + slot] = definition.run(evaluator, frame)?;
            }
            body.run(evaluator, frame)
        }))
    }

    fn binder(&mut self, id: TermId, binding: Binding) -> Code {
        let captured = self.captured(id);
        let Some(representative) = self.evaluator.compiled.representatives.get(&id) else {
            return Code::new(move |evaluator, frame| {
                let captured = run_all(&captured, evaluator, frame)?;
                evaluator.quantify(id, binding, &captured)
            });
        };
        let closure = node(Kind::Closure, representative.to_u32(), captured);
        let body = self.program.terms[id].operands[0];
        match binding {
            Binding::Comprehension if self.program.terms[body].sort == BOOL => {
                node(Kind::GeneralSet, 0, vec![closure])
            }
            Binding::Comprehension => node(Kind::GeneralBag, 0, vec![closure]),
            _ => closure,
        }
    }

    /// Code for the free variables of a term.
    fn captured(&self, id: TermId) -> Vec<Code> {
        self.program.terms[id]
            .free
            .iter()
            .map(|variable| Code::Slot(self.slots[variable]))
            .collect()
    }
}
