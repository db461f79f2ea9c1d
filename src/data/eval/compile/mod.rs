//! Compiles terms to closures over numbered slots, and equations to decision trees.
//!
//! Each term and each function is compiled once, by the first thread that needs it, in linear time.

mod equations;
mod expressions;
mod lambdas;
mod laziness;
mod operations;
mod overlap;
mod patterns;
mod strategy;

use std::sync::OnceLock;

pub(super) use equations::{Decision, Guard, Rule, Switch};
use rustc_hash::FxHashMap;

use self::equations::Definition;
use self::expressions::{Compiler, Position};
use self::laziness::Laziness;
use super::{Evaluated, Evaluator, Frame, Halt};
use crate::base::collections::IdVec;
use crate::data::types::signature::FunctionId;
use crate::data::types::term::{Operator, Program, TermId, VariableId};
use crate::data::values::{Store, Value};

/// A program with its code and its kept values. Threads can share it.
pub(crate) struct Compiled {
    pub program: Program,
    pub(super) store: Store,
    /// The first slots of a term's unit are its free variables.
    units: IdVec<TermId, OnceLock<Unit>>,
    /// The unit for the body of a binder has the binder's free variables, and then its own.
    bodies: IdVec<TermId, OnceLock<Unit>>,
    definitions: IdVec<FunctionId, OnceLock<Definition>>,
    laziness: Laziness,
    /// For each `lambda` and comprehension, the first that is written alike.
    representatives: FxHashMap<TermId, TermId>,
}

/// Code with a frame of its own.
pub(super) struct Unit {
    pub code: Code,
    pub frame_size: usize,
}

/// A place in a frame.
type Slot = usize;

/// Its error is boxed so that its result is returned in registers.
type Closure = Box<dyn Fn(&mut Evaluator, Frame) -> Result<Value, Box<Halt>> + Send + Sync>;

pub(super) enum Code {
    /// It is kept.
    Constant(Value),
    Slot(Slot),
    Closure(Closure),
}

impl Code {
    fn new(run: impl Fn(&mut Evaluator, Frame) -> Evaluated + Send + Sync + 'static) -> Code {
        Code::Closure(Box::new(move |evaluator, frame| run(evaluator, frame).map_err(Box::new)))
    }

    #[inline(always)]
    pub fn run(&self, evaluator: &mut Evaluator, frame: Frame) -> Evaluated {
        match self {
            Code::Constant(value) => Ok(*value),
            Code::Slot(slot) => evaluator.slot(frame + slot),
            Code::Closure(run) => run(evaluator, frame).map_err(|halt| *halt),
        }
    }
}

impl Compiled {
    pub fn new(program: Program) -> Compiled {
        let for_each_term = || program.terms.ids().map(|_| OnceLock::new()).collect();
        Compiled {
            store: Store::default(),
            units: for_each_term(),
            bodies: for_each_term(),
            definitions: program.signature.functions.ids().map(|_| OnceLock::new()).collect(),
            laziness: Laziness::new(&program),
            representatives: lambdas::representatives(&program),
            program,
        }
    }
}

/// Compiling can fail, at the end of the stack. Two threads may both do it, and one result stays.
#[inline]
fn once<T>(cell: &OnceLock<T>, compile: impl FnOnce() -> Result<T, Halt>) -> Result<&T, Halt> {
    #[cold]
    #[inline(never)]
    fn fill<T>(cell: &OnceLock<T>, compile: impl FnOnce() -> Result<T, Halt>) -> Result<&T, Halt> {
        let compiled = compile()?;
        Ok(cell.get_or_init(|| compiled))
    }
    cell.get().map_or_else(|| fill(cell, compile), Ok)
}

impl<'a> Evaluator<'a> {
    #[inline]
    pub(super) fn unit(&mut self, term: TermId) -> Result<&'a Unit, Halt> {
        let compiled = self.compiled;
        once(&compiled.units[term], || self.compile_unit(term, &compiled.program.terms[term].free))
    }

    #[inline]
    pub(super) fn body(&mut self, binder: TermId) -> Result<&'a Unit, Halt> {
        let compiled = self.compiled;
        once(&compiled.bodies[binder], || {
            let term = &compiled.program.terms[binder];
            let mut variables = term.free.to_vec();
            if let Operator::Binder { own, .. } = &term.operator {
                variables.extend(own.clone());
            }
            self.compile_unit(term.operands[0], &variables)
        })
    }

    #[inline]
    pub(super) fn definition(&mut self, function: FunctionId) -> Result<&'a Definition, Halt> {
        let compiled = self.compiled;
        once(&compiled.definitions[function], || Definition::new(function, self))
    }

    fn compile_unit(&mut self, term: TermId, variables: &[VariableId]) -> Result<Unit, Halt> {
        let mut compiler = Compiler::new(self, 0);
        for &variable in variables {
            let slot = compiler.new_slots(1);
            compiler.bind(variable, slot);
        }
        let code = compiler.term(term, Position::Operand)?;
        Ok(Unit { code, frame_size: compiler.frame_size })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::{Budget, Meter};
    use crate::data::syntax::Tokens;
    use crate::data::{ANY, Declarations, Expressions, Stack, Typer, parse_expression};

    const FUNCTIONS: &str = "
        map lists: Nat -> FSet(List(Nat)); var n: Nat;
        eqn lists(n) = if(n == 0, {[]}, {[n mod 3, n]} + lists(Int2Nat(n - 1)));";

    #[test]
    fn threads_share_a_program_and_get_the_same_values() {
        let text = format!("{FUNCTIONS} init lists(4)");
        let start = text.find("lists(4)").unwrap();
        let mut declarations = Declarations::default();
        let mut expressions = Expressions::default();
        declarations.parse_specification(Tokens::new(FUNCTIONS), &mut expressions).unwrap();
        let call = parse_expression(&mut Tokens::from(&text, start), &mut expressions).unwrap();
        let (compiled, term) = Stack::run(|stack| {
            let mut typer = Typer::new(&declarations, &expressions, &text, stack).unwrap();
            let term = typer.infer(call, ANY).unwrap();
            Ok((Compiled::new(typer.finish().unwrap()), term))
        })
        .unwrap();

        let budget = Budget::new();
        let evaluate = |stack| {
            let mut evaluator = Evaluator::new(&compiled, Meter::new(&budget), stack);
            let value = evaluator.value_to_store(term).ok().unwrap();
            Ok((value, evaluator.text(value, usize::MAX)))
        };
        std::thread::scope(|scope| {
            let other = scope.spawn(|| Stack::run(evaluate).unwrap());
            let own = Stack::run(evaluate).unwrap();
            assert_eq!(own.1, "{[], [0, 3], [1, 1], [1, 4], [2, 2]}");
            assert_eq!(own, other.join().unwrap());
        });
    }
}
