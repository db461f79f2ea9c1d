//! Evaluates an automaton by Knaster and Tarski's iteration, and records each step.
//!
//! A fixpoint in scope stands for its present approximant, and any other is iterated where it is met.
//! That takes those of lower priority out of scope, which gives an equation system its nesting. A
//! result is used again while the variables that it has read are unchanged. The time is exponential
//! in the nesting, so steps, approximants and the depth of the recursion all have a limit.

use super::{Approximant, Approximants, Iteration, too_large};
use crate::base::budget::{Meter, Metered};
use crate::base::collections::{BitSet, Id, IdVec};
use crate::base::text::{Error, shorten};
use crate::check::problem::Problem;
use crate::logic::automaton::{Action, Node, NodeId, Notation, Printer, fixpoint_names};
use crate::logic::property::{Language, Polarity, Property};
use crate::model::{Model, StateId};

const MAX_APPROXIMANTS: usize = 2000;
const MAX_DEPTH: usize = 200;
const MAX_STEPS: u64 = 200_000_000;
/// In bytes.
const MAX_EQUATION_LENGTH: usize = 400;

/// A bit for each stored state.
type States = u128;

/// The present approximant of a fixpoint in scope.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Binding {
    /// The number of approximants, of any fixpoint, before this one.
    time: usize,
    index: usize,
    states: States,
}

/// A fixpoint that a computation has met, and its binding at that time.
type Reading = (NodeId, Option<Binding>);

#[derive(Clone)]
struct Solved {
    states: States,
    readings: Vec<Reading>,
}

struct Evaluator<'a> {
    property: &'a Property,
    problem: &'a Problem<'a>,
    model: &'a Model,
    printer: Printer<'a>,
    all: States,
    scope: IdVec<NodeId, Option<Binding>>,
    solved: IdVec<NodeId, Option<Solved>>,
    /// The readings of the iterations that are under way, innermost last.
    readings: Vec<Reading>,
    /// The finished iterations that have read no variable around them.
    closed: Vec<Iteration>,
    /// The others, until the approximant that they lead to takes them.
    inner: Vec<Iteration>,
    time: usize,
}

/// The model must have fewer stored states than [`States`] has bits.
pub(super) fn approximants(
    property: &Property,
    problem: &Problem,
    model: &Model,
    meter: &mut Meter,
) -> Result<Approximants, Error> {
    let automaton = &*problem.automaton;
    let names = fixpoint_names(automaton, Notation::Mcrl2);
    let mut evaluator = Evaluator {
        property,
        problem,
        model,
        printer: Printer::new(automaton, Notation::Mcrl2, names),
        all: (1 << model.outgoing.row_count()) - 1,
        scope: IdVec::filled(None, automaton.nodes.len()),
        solved: IdVec::filled(None, automaton.nodes.len()),
        readings: Vec::new(),
        closed: Vec::new(),
        inner: Vec::new(),
        time: 0,
    };
    let states = meter
        .attempt(MAX_STEPS, |meter| evaluator.evaluate(automaton.initial, 0, meter))?
        .ok_or_else(|| too_large(&format!("{MAX_STEPS} steps of work, and this takes more")))?;
    Ok(Approximants { satisfying_states: evaluator.numbers(states), fixpoints: evaluator.closed })
}

fn only(state: StateId) -> States {
    1 << state.index()
}

impl Evaluator<'_> {
    fn evaluate(&mut self, id: NodeId, depth: usize, meter: &mut Meter) -> Result<States, Error> {
        if depth > MAX_DEPTH {
            return Err(too_large(&format!("{MAX_DEPTH} nested operators, and this has more")));
        }
        meter.spend(1 + self.model.outgoing.row_count())?;
        let problem = self.problem;
        let mut states = 0;
        match problem.automaton.nodes[id] {
            Node::Literal(proposition, holds) => {
                for state in self.model.outgoing.row_ids() {
                    if problem.propositions[proposition].contains(state) == holds {
                        states |= only(state);
                    }
                }
            }
            Node::Or(ref operands) => {
                for &operand in operands {
                    states |= self.evaluate(operand, depth + 1, meter)?;
                }
            }
            Node::And(ref operands) => {
                states = self.all;
                for &operand in operands {
                    states &= self.evaluate(operand, depth + 1, meter)?;
                }
            }
            Node::Diamond(action, then) => {
                let targets = self.evaluate(then, depth + 1, meter)?;
                states = self.predecessors(action, targets, meter)?;
            }
            Node::Box(action, then) => {
                let targets = self.evaluate(then, depth + 1, meter)?;
                states = self.all & !self.predecessors(action, !targets, meter)?;
            }
            Node::Fixpoint { priority, body, .. } => {
                self.readings.push((id, self.scope[id]));
                states = match self.scope[id] {
                    Some(binding) => binding.states,
                    None => self.solve(id, priority, body, depth, meter)?,
                };
            }
        }
        Ok(states)
    }

    fn predecessors(
        &self,
        action: Id<Action>,
        targets: States,
        meter: &mut Meter,
    ) -> Result<States, Error> {
        meter.spend(self.model.outgoing.items().len())?;
        let labels = &self.problem.equations.actions[action];
        let mut states = 0;
        for (source, transition) in self.model.outgoing.entries() {
            if targets & only(transition.state) != 0 && labels.contains(transition.label) {
                states |= only(source);
            }
        }
        Ok(states)
    }

    /// The value of a fixpoint that is not in scope.
    fn solve(
        &mut self,
        id: NodeId,
        priority: u32,
        body: NodeId,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<States, Error> {
        meter.spend(self.scope.len())?;
        let outer_scope = self.scope.clone();
        for (other, node) in self.problem.automaton.nodes.iter() {
            if node.priority().is_some_and(|own| own < priority) {
                self.scope[other] = None;
            }
        }
        let is_current = |solved: &Solved| {
            solved.readings.iter().all(|&(variable, binding)| self.scope[variable] == binding)
        };
        let solved = match self.solved[id].clone().filter(is_current) {
            Some(solved) => solved,
            None => self.iterate(id, priority, body, depth, meter)?,
        };
        self.scope = outer_scope;
        self.readings.extend(&solved.readings);
        let states = solved.states;
        self.solved[id] = Some(solved);
        Ok(states)
    }

    fn iterate(
        &mut self,
        id: NodeId,
        priority: u32,
        body: NodeId,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Solved, Error> {
        let start_time = self.time;
        let first_reading = self.readings.len();
        let first_inner = self.inner.len();
        let is_least = priority % 2 == 1;
        let mut states = if is_least { 0 } else { self.all };
        let mut approximants = Vec::new();
        let mut previous = None;
        loop {
            self.scope[id] = Some(Binding { time: self.time, index: approximants.len(), states });
            self.time += 1;
            if self.time > MAX_APPROXIMANTS {
                return Err(too_large(&format!("{MAX_APPROXIMANTS} sets, and this takes more")));
            }
            let inner = self.inner.split_off(first_inner);
            approximants.push(Approximant { inner, states: self.numbers(states) });
            if previous == Some(states) {
                break;
            }
            previous = Some(states);
            states = self.evaluate(body, depth + 1, meter)?;
        }

        let mut readings = self.readings.split_off(first_reading);
        readings.retain(|(_, binding)| binding.is_none_or(|binding| binding.time < start_time));
        readings.sort_unstable_by_key(|&(variable, binding)| (binding, variable));
        readings.dedup();
        let mut given = Vec::new();
        for &(variable, binding) in &readings {
            if let Some(binding) = binding {
                given.push((self.printer.name(variable).to_owned(), binding.index));
            }
        }
        let iteration = Iteration {
            variable: self.printer.name(id).to_owned(),
            is_least,
            equation: self.printer.describe(id, MAX_EQUATION_LENGTH),
            stands_for: self.text_without_binder(id),
            given,
            approximants,
        };
        if iteration.given.is_empty() {
            self.closed.push(iteration);
        } else {
            self.inner.push(iteration);
        }
        Ok(Solved { states, readings })
    }

    /// The user's text for a fixpoint that the user has not written as one.
    fn text_without_binder(&self, id: NodeId) -> Option<String> {
        let automaton = &self.problem.automaton;
        let written = self.property.written()?;
        let origin = automaton.origins.get(id.index())?;
        let has_binder =
            automaton.nodes[id].name().is_some() && written.language != Language::TemporalLogic;
        if has_binder || !origin.is_whole {
            return None;
        }
        let text = shorten(&self.property.source.without_comments(origin.span));
        let is_negated = origin.is_negated != (written.polarity == Polarity::Negative);
        let mut text = if is_negated { format!("!({text})") } else { text };
        for (position, (name, value)) in origin.values.iter().enumerate() {
            let opening = if position == 0 { " where" } else { " and" };
            text += &format!("{opening} {name} = {value}");
        }
        Some(text)
    }

    fn numbers(&self, states: States) -> Vec<u64> {
        let is_member = |state| states & only(state) != 0;
        let set = BitSet::from_fn(self.model.outgoing.row_count(), 1, is_member);
        self.model.numbering.numbers(&set).collect()
    }
}
