//! The steps that a component offers in a local state, by one walk from its control point to each action.
//!
//! Conditions are decided on the way where their variables have values. Those of a sum have none yet,
//! since a communication may give them. So a step keeps the rest as *constraints*, as it does a condition
//! that does not reduce: that is an error only if the step is otherwise possible.
//!
//! Each call on the way opens a *scope*, because the callee may have the same variables as its caller.
//!
//! Calls can lead to one node in exponentially many ways. A call that only repeats an earlier one is
//! skipped, and a walk that is too long even so ends at a limit.

use rustc_hash::FxHashSet;

use super::Frames;
use super::frames::Frame;
use crate::base::text::{Fault, quote};
use crate::data::{Evaluator, Halt, TermId, Value, VariableId};
use crate::process::typed::{Node, NodeId};

/// A walk may make so many more visits than there are nodes.
const MAX_EXTRA_VISITS: usize = 1_000_000;
/// A set or a bag in a state may be combined from so many conditions. Each use of it evaluates them all,
/// so one that keeps growing would take hours to reach the limit on memory.
const MAX_CONDITIONS: usize = 1000;

/// A variable in a scope, with its kept value if it has one.
#[derive(Clone, Copy)]
pub(in crate::process) struct Slot {
    pub scope: u32,
    pub variable: VariableId,
    pub value: Option<Value>,
}

/// A term or a node, with the scope of its variables.
#[derive(Clone, Copy)]
pub(in crate::process) struct Scoped<T> {
    pub scope: u32,
    pub item: T,
}

#[derive(Clone)]
pub(in crate::process) enum Constraint {
    /// The condition must have this value.
    Guard(Scoped<TermId>, bool),
    /// A parameter has the value of an argument.
    Argument(Scoped<VariableId>, Scoped<TermId>),
    Equal(Scoped<TermId>, Scoped<TermId>),
    /// In some pair the terms differ.
    Differ(Vec<(Scoped<TermId>, Scoped<TermId>)>),
}

#[derive(Clone)]
pub(in crate::process) struct LocalStep {
    /// The node with its actions. Its scope is the last one.
    pub prefix: Scoped<NodeId>,
    /// Sorted by scope. Those without a value all matter.
    pub slots: Vec<Slot>,
    pub constraints: Vec<Constraint>,
    /// Where the calls on the way return to, the outermost first.
    pub returns: Vec<Scoped<NodeId>>,
    /// The stack below the frame that offers the step.
    pub below: Value,
}

/// Calls `offer` on each step of some `summands` of a local state's control point, in the order of the
/// text, with its last scope bound.
pub(in crate::process) fn local_steps<'e>(
    frames: Frames,
    state: Value,
    summands: &[NodeId],
    evaluator: &mut Evaluator<'e>,
    offer: &mut dyn FnMut(&mut Evaluator<'e>, &LocalStep) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let Some(frame) = frames.top(state, &evaluator.heap) else { return Ok(()) };
    refuse_growing_collections(&frame, evaluator)?;
    let slot = |(&variable, &value)| Slot { scope: 0, variable, value: Some(value) };
    let path = LocalStep {
        prefix: Scoped { scope: 0, item: frame.node },
        slots: frame.variables.iter().zip(frame.values).map(slot).collect(),
        constraints: Vec::new(),
        returns: Vec::new(),
        below: frame.below,
    };
    let mut walk = Walk { frames, evaluator, path, offer, visits: 0, followed: Calls::default() };
    walk.bind_scope(0);
    summands.iter().try_for_each(|&summand| walk.visit(summand, 0))
}

fn refuse_growing_collections(frame: &Frame, evaluator: &Evaluator) -> Result<(), Fault> {
    for (&variable, &value) in frame.variables.iter().zip(frame.values) {
        if evaluator.has_more_conditions_than(MAX_CONDITIONS, value) {
            let parameter = &evaluator.program.variables[variable];
            let cause = format!(
                "the parameter {} keeps growing: it combines more than {MAX_CONDITIONS} conditions",
                quote(&parameter.name)
            );
            let help = "a set or a bag that is given by a condition stays a term; list its elements, as in `{0, 1, 2}`";
            return Err(Fault::new(parameter.span, cause).with_help(help).into_limit());
        }
    }
    Ok(())
}

/// The bodies of some processes, each with the kept values of its parameters.
type Calls = FxHashSet<(NodeId, Vec<Option<Value>>)>;

struct Walk<'w, 'e> {
    frames: Frames<'w>,
    evaluator: &'w mut Evaluator<'e>,
    /// What has been collected on the way to the present node.
    path: LocalStep,
    offer: &'w mut dyn FnMut(&mut Evaluator<'e>, &LocalStep) -> Result<(), Halt>,
    visits: usize,
    /// Calls that have been followed with just the present constraints and returns.
    followed: Calls,
}

impl Walk<'_, '_> {
    fn bind_scope(&mut self, scope: u32) {
        for slot in self.path.slots.iter().filter(|slot| slot.scope == scope) {
            self.evaluator.bindings[slot.variable] = slot.value;
        }
    }

    /// The variables of `scope` are bound before and after.
    fn visit(&mut self, id: NodeId, scope: u32) -> Result<(), Halt> {
        let processes = self.frames.processes;
        self.evaluator.spend_at(1, processes.spans[id])?;
        self.visits += 1;
        if self.visits > processes.nodes.len() + MAX_EXTRA_VISITS {
            let cause =
                "a process has too many alternatives in one state, through calls that lead here";
            let help =
                "calls before any action multiply their alternatives; choose with `sum` instead";
            return Err(Fault::new(processes.spans[id], cause).with_help(help).into_limit().into());
        }
        match processes.nodes[id] {
            Node::Prefix { .. } => self.finish(Scoped { scope, item: id }),
            Node::Choice(ref operands) => {
                operands.iter().try_for_each(|&operand| self.visit(operand, scope))
            }
            Node::Condition { condition, then, otherwise } => {
                match self.evaluator.value_if_closed(condition)? {
                    Some(Value::TRUE) => self.visit(then, scope),
                    Some(Value::FALSE) => self.visit(otherwise, scope),
                    _ => {
                        let condition = Scoped { scope, item: condition };
                        self.visit_if(Constraint::Guard(condition, true), then, scope)?;
                        self.visit_if(Constraint::Guard(condition, false), otherwise, scope)
                    }
                }
            }
            Node::Sum { ref variables, body } => {
                let count = self.path.slots.len();
                for &variable in variables {
                    self.path.slots.push(Slot { scope, variable, value: None });
                    self.evaluator.bindings[variable] = None;
                }
                self.visit(body, scope)?;
                self.path.slots.truncate(count);
                Ok(())
            }
            Node::Call { process, ref arguments, next } => {
                self.call(processes.definitions[process].body, arguments, next, scope)
            }
            Node::Delta | Node::Parallel(_) | Node::Operator(..) => Ok(()),
        }
    }

    fn visit_if(&mut self, guard: Constraint, id: NodeId, scope: u32) -> Result<(), Halt> {
        self.path.constraints.push(guard);
        self.visit_afresh(id, scope)?;
        self.path.constraints.pop();
        Ok(())
    }

    /// Visits a node after the path has got a constraint or a return, which makes all its steps new.
    fn visit_afresh(&mut self, id: NodeId, scope: u32) -> Result<(), Halt> {
        let followed = std::mem::take(&mut self.followed);
        self.visit(id, scope)?;
        self.followed = followed;
        Ok(())
    }

    /// Notes a call whose arguments are the slots from `first_slot` on, and says whether it is new.
    fn is_new_call(&mut self, body: NodeId, first_slot: usize) -> bool {
        // Most walks are short, and noting their calls would cost more than it saves.
        if self.visits <= self.frames.processes.nodes.len() {
            return true;
        }
        let values = self.path.slots[first_slot..].iter().map(|slot| slot.value).collect();
        self.followed.insert((body, values))
    }

    fn call(
        &mut self,
        body: NodeId,
        arguments: &[(VariableId, TermId)],
        next: Option<NodeId>,
        scope: u32,
    ) -> Result<(), Halt> {
        let slot_count = self.path.slots.len();
        let constraint_count = self.path.constraints.len();
        let return_count = self.path.returns.len();
        let inner = scope + 1;
        for &(variable, term) in arguments {
            let value =
                self.evaluator.value_if_closed(term)?.map(|value| self.evaluator.heap.keep(value));
            self.path.slots.push(Slot { scope: inner, variable, value });
            if value.is_none() {
                let parameter = Scoped { scope: inner, item: variable };
                self.path
                    .constraints
                    .push(Constraint::Argument(parameter, Scoped { scope, item: term }));
            }
        }
        self.path.returns.extend(next.map(|item| Scoped { scope, item }));

        self.bind_scope(inner);
        if next.is_some() || self.path.constraints.len() > constraint_count {
            self.visit_afresh(body, inner)?;
        } else if self.is_new_call(body, slot_count) {
            self.visit(body, inner)?;
        }

        self.path.slots.truncate(slot_count);
        self.path.constraints.truncate(constraint_count);
        self.path.returns.truncate(return_count);
        self.bind_scope(scope);
        Ok(())
    }

    fn finish(&mut self, prefix: Scoped<NodeId>) -> Result<(), Halt> {
        self.path.prefix = prefix;
        if self.path.slots.iter().all(|slot| slot.value.is_some()) {
            (self.offer)(self.evaluator, &self.path)?;
        } else {
            let step = self.without_idle_variables();
            (self.offer)(self.evaluator, &step)?;
        }
        self.bind_scope(prefix.scope);
        Ok(())
    }

    /// The path without the variables that have no value and matter only in other branches.
    fn without_idle_variables(&self) -> LocalStep {
        let terms = &self.evaluator.program.terms;
        let mut step = self.path.clone();
        let mut needed = Vec::new();
        for node in step.returns.iter().chain([&step.prefix]) {
            needed
                .extend(self.frames.processes.live[node.item].iter().map(|&own| (node.scope, own)));
        }
        // A parameter is used only after its argument, so one pass backwards finds all that is needed.
        step.constraints.reverse();
        step.constraints.retain(|constraint| {
            let term = match constraint {
                Constraint::Argument(parameter, _)
                    if !needed.contains(&(parameter.scope, parameter.item)) =>
                {
                    return false;
                }
                Constraint::Guard(term, _) | Constraint::Argument(_, term) => term,
                Constraint::Equal(..) | Constraint::Differ(_) => return true,
            };
            needed.extend(terms[term.item].free.iter().map(|&own| (term.scope, own)));
            true
        });
        step.constraints.reverse();
        step.slots
            .retain(|slot| slot.value.is_some() || needed.contains(&(slot.scope, slot.variable)));
        step
    }
}
