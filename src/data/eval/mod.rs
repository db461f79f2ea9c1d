//! Evaluates typed terms as mCRL2's rewriter does.
//!
//! A [`Compiled`] program is shared by all threads, and each has an [`Evaluator`]. Terms are compiled
//! to closures when they are first needed. A term that does not reduce, such as `head([])`, is a value
//! like any other; it is an error only where a truth value is needed. Steps, memory and the depth of
//! recursion are bounded, and passing a bound is a limit error.
//!
//! A value may have [unknown](crate::data::values::Kind::Unknown) parts. The result then holds for
//! every way to fill them in, or is unknown itself. Quantifiers are narrowed by that.

mod arithmetic;
mod bindings;
mod builtins;
mod calls;
mod collections;
mod comparison;
mod compile;
mod connectives;
mod defaults;
mod functions;
mod intervals;
mod lists;
mod stuck;

use std::sync::Arc;

pub(crate) use bindings::with_bound;
pub(crate) use compile::Compiled;
use rustc_hash::FxHashMap;
pub(super) use stuck::MAX_SHOWN;

use self::calls::PendingCall;
use self::compile::Code;
use super::labels::LabelIndex;
use super::literals::Literals;
use super::quantifiers::Memory;
use super::stack::Stack;
use super::types::term::{Operator, Program, TermId, VariableId};
use super::values::{Heap, Kind, Value};
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::text::{Error, Fault, Remedy, Source, Span};

/// Why there is no result.
#[derive(Clone)]
pub(crate) enum Halt {
    /// munu cannot tell the value. That matters only if the value is needed.
    Undecided(Arc<Fault>),
    Fatal(Error),
}

impl Halt {
    /// `source` is the text of the program.
    pub fn into_error(self, source: &Source) -> Error {
        match self {
            Halt::Undecided(fault) => source.error(Fault::clone(&fault)),
            Halt::Fatal(error) => error,
        }
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Undecided(Arc::new(fault))
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Fatal(error)
    }
}

pub(crate) type Evaluated = Result<Value, Halt>;

/// `None` in place of what is only undecided.
pub(crate) fn decided<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Undecided(_)) => Ok(None),
        Err(fatal) => Err(fatal),
    }
}

/// Where the slots of the running code start.
type Frame = usize;

pub(crate) struct Evaluator<'a> {
    pub program: &'a Program,
    pub heap: Heap<'a>,
    pub meter: Meter<'a>,
    pub stack: Stack,
    /// The values of the free variables for [`Self::evaluate`]. Compiled code does not look here.
    pub bindings: IdVec<VariableId, Option<Value>>,
    /// The model's labels, if there is a model.
    pub labels: Option<LabelIndex>,
    /// The constants of the model, and those that have been made for a property without data.
    pub literals: Literals,
    pub(super) memory: Memory,
    /// The term at hand, for messages.
    pub(super) place: Span,
    compiled: &'a Compiled,
    /// The frames of all running code, with arguments first.
    slots: Vec<Value>,
    pending_call: PendingCall,
    /// The operands in evaluation whose need is not known, since a condition before them has no truth value.
    speculation: u32,
    /// For each function and built-in, where it has last failed to reduce.
    stuck_places: FxHashMap<Value, Span>,
    last_step: u64,
    /// The limits on the nursery and on the store.
    max_words: u64,
    max_kept_words: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(compiled: &'a Compiled, meter: Meter<'a>, stack: Stack) -> Self {
        let program = &compiled.program;
        let mut evaluator = Evaluator {
            program,
            heap: Heap::new(&compiled.store),
            max_words: meter.budget().value_words(),
            max_kept_words: meter.budget().value_words(),
            meter,
            stack,
            bindings: IdVec::filled(None, program.variables.len()),
            labels: None,
            literals: Literals::default(),
            memory: Memory::default(),
            place: Span::default(),
            compiled,
            slots: Vec::new(),
            pending_call: PendingCall::default(),
            speculation: 0,
            stuck_places: FxHashMap::default(),
            last_step: 0,
        };
        evaluator.refuel();
        evaluator
    }

    /// The value of a term whose free variables are all bound. It is not kept.
    #[inline]
    pub fn evaluate(&mut self, id: TermId) -> Evaluated {
        // Most arguments of a process only pass a parameter on.
        if let Operator::Variable(variable) = self.program.terms[id].operator
            && let Some(value) = self.bindings[variable]
            && !value.is(Kind::Thunk)
        {
            return Ok(value);
        }
        self.evaluate_compiled(id)
    }

    fn evaluate_compiled(&mut self, id: TermId) -> Evaluated {
        let unit = self.unit(id)?;
        if let Code::Constant(value) = unit.code {
            return Ok(value);
        }
        let frame = self.slots.len();
        for &variable in &self.program.terms[id].free {
            self.slots.push(self.bindings[variable].unwrap_or(Value::UNKNOWN));
        }
        self.run_unit(unit, frame)
    }

    /// The kept value of a term, with a set listed where it can be. If munu cannot tell it, the result
    /// stands for the term, and fails when it is used.
    pub fn value_to_store(&mut self, id: TermId) -> Evaluated {
        let value = match self.evaluate(id) {
            Err(Halt::Undecided(fault)) if !fault.is_limit() => {
                let free = self.program.terms[id].free.iter();
                let captured: Vec<_> =
                    free.filter_map(|&variable| self.bindings[variable]).collect();
                self.heap.add(Kind::Thunk, id.to_u32(), &captured)
            }
            other => self.listed(other?)?,
        };
        Ok(self.heap.keep(value))
    }

    /// The truth value of a condition whose free variables are all bound. Fails if it has none.
    pub fn holds(&mut self, condition: TermId) -> Result<bool, Halt> {
        self.in_region(|this| {
            let value = this.evaluate(condition)?;
            let span = this.program.terms[condition].span;
            value.as_boolean().ok_or_else(|| this.not_reduced(value, span))
        })
    }

    /// Runs `work`, and drops the values that it has made and not kept.
    pub fn in_region<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.heap.mark();
        let result = work(self);
        self.heap.release(mark);
        result
    }

    /// The text of a value, cut off after about `length` bytes.
    pub fn text(&self, value: Value, length: usize) -> String {
        self.heap.text(value, self.program, length)
    }

    /// Leaves it to the caller to limit [`Self::kept_bytes`], as far as addresses reach.
    pub fn keep_without_limit(&mut self) {
        self.max_kept_words = u32::MAX.into();
    }

    /// About the memory of the values that all threads have kept.
    pub fn kept_bytes(&self) -> u64 {
        8 * self.compiled.store.words()
    }

    /// Gives the next evaluation its full number of steps.
    pub fn refuel(&mut self) {
        self.last_step = self.meter.steps().saturating_add(self.meter.budget().evaluation_steps());
    }

    /// `None` if `work` is undecided, or needs more than `steps`.
    pub(super) fn try_within<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = self.last_step;
        self.last_step = outer.min(self.meter.steps().saturating_add(steps));
        let result = work(self);
        self.last_step = outer;
        self.spend(0)?;
        decided(result)
    }

    /// Counts steps for the term at `place`.
    pub fn spend_at(&mut self, steps: usize, place: Span) -> Result<(), Halt> {
        self.place = place;
        self.spend(steps)?;
        if self.compiled.store.words() > self.max_kept_words {
            return Err(self.exhausted());
        }
        Ok(())
    }

    /// Counts steps, and fails at the end of the steps, the nursery or the stack.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.meter.spend(steps)?;
        let is_spent = self.meter.steps() > self.last_step;
        if is_spent || self.heap.words() as u64 > self.max_words || self.stack.is_full() {
            return Err(self.exhausted());
        }
        Ok(())
    }

    #[cold]
    fn exhausted(&self) -> Halt {
        const HINT: &str = "a function may call itself without end";
        if let Err(fault) = self.stack.check(self.place) {
            return fault.with_help(HINT).into();
        }
        let cause = if self.meter.steps() > self.last_step {
            format!("evaluating takes more than {} steps", self.meter.budget().evaluation_steps())
        } else {
            format!("the values take more than {} MB", self.max_words * 8 / 1_000_000)
        };
        let fault = Fault::new(self.place, cause).with_help(HINT).with_help(Remedy::RaiseMaxSize);
        fault.into_limit().into()
    }
}

impl<'a> AsMut<Evaluator<'a>> for Evaluator<'a> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}
