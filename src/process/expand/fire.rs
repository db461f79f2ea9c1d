//! From a step of the whole network to its transitions: solves its data, and computes each label and
//! each new local state.
//!
//! A label is a kept tuple of actions, each a tuple of its arguments with its name for a symbol.

use super::offers::{Cache, Occurrence, Party, Step};
use super::{Change, Context, Expander, Slice, Transition, Transitions};
use crate::base::collections::Pool;
use crate::base::text::{Diagnostic, Error};
use crate::data::{Evaluator, Halt, Kind, TermId, Value};
use crate::process::local::{Constraint, Scoped, Solution};
use crate::process::network::ComponentId;
use crate::process::typed::{Name, NodeId, Processes};

/// The symbols of labels. Each has one more part, so that it has an address even if it has no action.
const MULTI_ACTION: u32 = 0;
const TERMINATION: u32 = 1;

const MAX_LABEL_LENGTH: usize = 1 << 24;

/// How a transition has come about.
pub(in crate::process) struct Firing {
    pub parties: Vec<FiringParty>,
    /// The label of the actions that have been hidden, if there are any.
    pub hidden: Option<u32>,
}

pub(in crate::process) struct FiringParty {
    pub component: ComponentId,
    pub prefix: NodeId,
    /// The label of its own actions.
    pub label: u32,
}

/// The parties of a step, with the number that the first scope of each has in their system.
struct Joint<'f> {
    context: Context<'f>,
    step: &'f Step,
    parties: &'f Pool<Party>,
    first_scopes: Vec<u32>,
}

impl Expander<'_> {
    /// Adds the transitions of the `steps` to the cache.
    pub(super) fn fire(&mut self, steps: &[Step]) -> Result<Slice, Halt> {
        let Expander { context, cache, system, evaluator, .. } = self;
        let Cache { parties, transitions: out, firings, .. } = cache;
        let first_transition = out.list.len() as u32;
        let first_change = out.changes.len() as u32;
        for step in steps {
            system.clear();
            let first_scopes =
                step.parties.iter().map(|&party| system.add_step(&parties[party].step)).collect();
            let joint = Joint { context: *context, step, parties, first_scopes };
            for &(one, other) in &step.equal {
                for (left, right) in joint.argument_pairs(one, other) {
                    system.add_constraint(Constraint::Equal(left, right));
                }
            }
            for actions in &step.apart {
                let pairs =
                    actions[1..].iter().flat_map(|&other| joint.argument_pairs(actions[0], other));
                system.add_constraint(Constraint::Differ(pairs.collect()));
            }
            let mut add = |evaluator: &mut Evaluator, solution: Solution| {
                if let Some(firings) = firings {
                    firings.push(joint.firing(solution, evaluator)?);
                }
                joint.add_transition(solution, evaluator, out)
            };
            evaluator.in_region(|evaluator| system.solve(evaluator, &mut add))?;
        }
        Ok(Slice {
            list: first_transition..out.list.len() as u32,
            changes: first_change..out.changes.len() as u32,
        })
    }

    /// Once all components have terminated, one last step leads to a deadlock.
    pub(super) fn terminate(&mut self, out: &mut Transitions) {
        let component = ComponentId::new(0);
        let deadlock = self.context.frames.after_termination(&mut self.evaluator);
        out.changes
            .push(Change { component, local: self.context.locals.number(component, deadlock) });
        let label = self.evaluator.kept_tuple(TERMINATION, &[], Value::ZERO).address();
        out.list.push(Transition { label, change_count: 1 });
    }
}

impl Joint<'_> {
    fn arguments(&self, occurrence: Occurrence) -> Scoped<&[TermId]> {
        let prefix = self.parties[occurrence.party].step.prefix;
        let index =
            self.step.parties.iter().take_while(|&&party| party != occurrence.party).count();
        let action = &self.context.frames.processes.actions(prefix.item)[occurrence.place as usize];
        Scoped { scope: self.first_scopes[index] + prefix.scope, item: &action.arguments }
    }

    fn argument_pairs(
        &self,
        one: Occurrence,
        other: Occurrence,
    ) -> impl Iterator<Item = (Scoped<TermId>, Scoped<TermId>)> {
        let each = |Scoped { scope, item }: Scoped<&[TermId]>| -> Vec<_> {
            item.iter().map(|&item| Scoped { scope, item }).collect()
        };
        each(self.arguments(one)).into_iter().zip(each(self.arguments(other)))
    }

    fn add_transition(
        &self,
        solution: Solution,
        evaluator: &mut Evaluator,
        out: &mut Transitions,
    ) -> Result<(), Halt> {
        let Context { frames, locals, .. } = self.context;
        evaluator.meter.budget().check_size(out.list.len() as u64, "transitions")?;
        let label = self.label(&self.step.actions, solution, evaluator)?;
        for (&party, &first_scope) in self.step.parties.iter().zip(&self.first_scopes) {
            let Party { component, step, .. } = &self.parties[party];
            let mut stack = step.below;
            for node in &step.returns {
                solution.bind(first_scope + node.scope, evaluator);
                stack = frames.push(node.item, stack, evaluator);
            }
            solution.bind(first_scope + step.prefix.scope, evaluator);
            let state =
                frames.enter(frames.processes.nodes[step.prefix.item].next(), stack, evaluator)?;
            out.changes
                .push(Change { component: *component, local: locals.number(*component, state) });
        }
        out.list.push(Transition { label, change_count: self.step.parties.len() as u32 });
        Ok(())
    }

    fn firing(&self, solution: Solution, evaluator: &mut Evaluator) -> Result<Firing, Halt> {
        let mut parties = Vec::new();
        for &party in &self.step.parties {
            let Party { component, ref step, .. } = self.parties[party];
            let prefix = step.prefix.item;
            let mut actions = Vec::new();
            for (action, place) in self.context.frames.processes.actions(prefix).iter().zip(0..) {
                actions.push((action.name, Occurrence { party, place }));
            }
            let label = self.label(&actions, solution, evaluator)?;
            parties.push(FiringParty { component, prefix, label });
        }
        let hidden = match &self.step.hidden[..] {
            [] => None,
            actions => Some(self.label(actions, solution, evaluator)?),
        };
        Ok(Firing { parties, hidden })
    }

    /// The address of the label that these actions make.
    fn label(
        &self,
        named: &[(Name, Occurrence)],
        solution: Solution,
        evaluator: &mut Evaluator,
    ) -> Result<u32, Halt> {
        let mut actions = Vec::with_capacity(named.len() + 1);
        for &(name, occurrence) in named {
            let Scoped { scope, item: terms } = self.arguments(occurrence);
            solution.bind(scope, evaluator);
            let values = terms
                .iter()
                .map(|&term| evaluator.evaluate(term))
                .collect::<Result<Vec<_>, _>>()?;
            let action = evaluator.heap.add(Kind::Tuple, name.to_u32(), &values);
            actions.push(evaluator.heap.keep(action));
        }
        let heap = &mut evaluator.heap;
        actions.sort_by(|&one, &other| heap.order(one, other));
        actions.push(Value::ZERO);
        let label = heap.add(Kind::Tuple, MULTI_ACTION, &actions);
        Ok(heap.keep(label).address())
    }
}

/// The text of the label at an address, as mCRL2 spells it.
pub(in crate::process) fn label_text(
    address: u32,
    processes: &Processes,
    evaluator: &Evaluator,
) -> Result<String, Error> {
    let heap = &evaluator.heap;
    let (symbol, parts) = heap.open(Value::tuple_at(address));
    if symbol == TERMINATION {
        return Ok(name_for_termination(processes));
    }
    let mut actions = Vec::new();
    for &action in &parts[..parts.len() - 1] {
        let (name, values) = heap.open(action);
        let mut text = processes.names[Name::from_u32(name)].to_string();
        if !values.is_empty() {
            let texts: Vec<_> =
                values.iter().map(|&value| evaluator.text(value, MAX_LABEL_LENGTH)).collect();
            text += &format!("({})", texts.join(", "));
        }
        actions.push(text);
    }
    let text = if actions.is_empty() { "tau".to_owned() } else { actions.join("|") };
    if text.len() > MAX_LABEL_LENGTH {
        let cause = format!("a label is longer than {MAX_LABEL_LENGTH} bytes");
        return Err(Error::limit(Diagnostic::new(cause)));
    }
    Ok(text)
}

/// `Terminate`, with a number if that is the name of an action.
fn name_for_termination(processes: &Processes) -> String {
    let mut name = "Terminate".to_owned();
    let mut number = 0;
    while processes.names.items().iter().any(|taken| **taken == name) {
        number += 1;
        name = format!("Terminate{number}");
    }
    name
}
